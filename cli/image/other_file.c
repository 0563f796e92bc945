#include "image/other_file.h"

#include "mesh/guard.h"

#include <stb_image.h>
#include <stdlib.h>
#include <string.h>

bool other_file_measure(const byte_array *bytes, image *measured)
{
    const stbi_uc *data = (const stbi_uc *)bytes->data;
    int width, height;
    /* stb_image 2.27 overruns its buffer on a PPM of 16 bits. */
    if (!stbi_info_from_memory(data, (int)bytes->size, &width, &height, NULL) ||
        (data[0] == 'P' && stbi_is_16_bit_from_memory(data, (int)bytes->size)))
        return false;
    /* A BMP that is stored top row first has a negative height. */
    *measured =
        (image){(uint32_t)width, height < 0 ? 0 - (uint32_t)height : (uint32_t)height, NULL};
    return true;
}

/* stb_image reads zeros past the end of a file, so it is fed through callbacks that notice. */
typedef struct feed {
    const byte_array *bytes;
    size_t used;
    int buffer_size; /* what it first asks for: it can do with less only when it fills that */
    bool overrun;
} feed;

static int feed_read(void *user, char *data, int size)
{
    feed *from = user;
    const size_t left = from->bytes->size - from->used;
    const size_t count = (size_t)size < left ? (size_t)size : left;
    if (!from->buffer_size)
        from->buffer_size = size;
    from->overrun |= count < (size_t)size && (count == 0 || size != from->buffer_size);
    memcpy(data, from->bytes->data + from->used, count);
    from->used += count;
    return (int)count;
}

static void feed_skip(void *user, int size)
{
    feed *from = user;
    const size_t left = from->bytes->size - from->used;
    from->used += (size_t)size < left ? (size_t)size : left;
}

static int feed_ended(void *user)
{
    const feed *from = user;
    return from->used == from->bytes->size;
}

typedef struct request {
    const byte_array *bytes;
    const image *expected;
} request;

static bool decode(const void *input, byte_array *pixels)
{
    const request *asked = input;
    const stbi_io_callbacks calls = {feed_read, feed_skip, feed_ended};
    feed from = {.bytes = asked->bytes};
    int width = 0, height = 0, channels = 0;
    pixels->data = (char *)stbi_load_from_callbacks(&calls, &from, &width, &height, &channels, 4);
    pixels->size = (size_t)width * (size_t)height * 4;
    return pixels->data && !from.overrun && (uint32_t)width == asked->expected->width &&
           (uint32_t)height == asked->expected->height;
}

bool other_file_read(const byte_array *bytes, image *pixels)
{
    byte_array decoded;
    if (!guard_run(decode, &(request){bytes, pixels}, &decoded))
        return false;
    free(pixels->pixels);
    pixels->pixels = (uint8_t *)decoded.data;
    return true;
}
