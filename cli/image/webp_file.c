#include "image/webp_file.h"

#include <webp/decode.h>

bool webp_file_measure(const byte_array *bytes, image *measured)
{
    int width = 0, height = 0;
    const bool known = WebPGetInfo((const uint8_t *)bytes->data, bytes->size, &width, &height);
    *measured = (image){(uint32_t)width, (uint32_t)height, NULL};
    return known;
}

bool webp_file_read(const byte_array *bytes, image *pixels)
{
    const size_t pitch = (size_t)pixels->width * 4;
    return WebPDecodeRGBAInto((const uint8_t *)bytes->data, bytes->size, pixels->pixels,
                              pitch * pixels->height, (int)pitch) != NULL;
}
