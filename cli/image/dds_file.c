#include "image/dds_file.h"

#include "image/squish_block.h"
#include "mesh/read/reader.h"

#include <string.h>

/* Offsets in the file, named after the fields of DDS_HEADER and DDS_HEADER_DXT10. */
enum {
    AT_HEIGHT = 12,
    AT_WIDTH = 16,
    AT_FORMAT_FLAGS = 80,
    AT_FOURCC = 84,
    AT_BIT_COUNT = 88,
    AT_MASKS = 92,
    HEADER_BYTES = 128,
    AT_DXGI_FORMAT = HEADER_BYTES,
    DX10_HEADER_BYTES = 148
};

enum {
    DDPF_ALPHAPIXELS = 0x1,
    DDPF_FOURCC = 0x4,
    DDPF_RGB = 0x40,
    DDPF_LUMINANCE = 0x20000
};

typedef struct layout {
    unsigned dxt;      /* 1 to 5; 0 for uncompressed pixels, which the next two describe */
    size_t pixel_size; /* in bytes */
    uint32_t masks[4]; /* red, green, blue and alpha */
    size_t start;
} layout;

static uint32_t word_at(const byte_array *bytes, size_t offset)
{
    return reader_integer(bytes->data + offset, 4, false);
}

static bool read_dxgi_format(uint32_t format, layout *found)
{
    static const struct {
        uint32_t first, last; /* the typeless, UNORM and sRGB forms are stored alike */
        layout stored;
    } known[] = {{27, 29, {0, 4, {0xff, 0xff00, 0xff0000, 0xff000000}}},
                 {70, 72, {1}},
                 {73, 75, {3}},
                 {76, 78, {5}},
                 {87, 87, {0, 4, {0xff0000, 0xff00, 0xff, 0xff000000}}},
                 {88, 88, {0, 4, {0xff0000, 0xff00, 0xff}}},
                 {90, 91, {0, 4, {0xff0000, 0xff00, 0xff, 0xff000000}}},
                 {92, 93, {0, 4, {0xff0000, 0xff00, 0xff}}}};
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        if (format >= known[i].first && format <= known[i].last) {
            *found = known[i].stored;
            found->start = DX10_HEADER_BYTES;
            return true;
        }
    }
    return false;
}

static bool read_layout(const byte_array *bytes, layout *found)
{
    TRY(bytes->size >= HEADER_BYTES);
    *found = (layout){.start = HEADER_BYTES};
    const uint32_t flags = word_at(bytes, AT_FORMAT_FLAGS);
    const char *code = bytes->data + AT_FOURCC;
    if (flags & DDPF_FOURCC && memcmp(code, "DX10", 4) == 0)
        return bytes->size >= DX10_HEADER_BYTES &&
               read_dxgi_format(word_at(bytes, AT_DXGI_FORMAT), found);
    if (flags & DDPF_FOURCC) {
        found->dxt = (unsigned)(code[3] - '0');
        return memcmp(code, "DXT", 3) == 0 && found->dxt >= 1 && found->dxt <= 5;
    }
    const uint32_t bits = word_at(bytes, AT_BIT_COUNT);
    found->pixel_size = bits / 8;
    for (size_t i = 0; i < 3; i++)
        found->masks[i] = word_at(bytes, AT_MASKS + (flags & DDPF_LUMINANCE ? 0 : 4 * i));
    found->masks[3] = flags & DDPF_ALPHAPIXELS ? word_at(bytes, AT_MASKS + 12) : 0;
    return flags & (DDPF_RGB | DDPF_LUMINANCE) && bits % 8 == 0 && bits >= 8 && bits <= 32;
}

bool dds_file_measure(const byte_array *bytes, image *measured)
{
    layout found;
    TRY(read_layout(bytes, &found) && (VLIT_HAS_SQUISH || !found.dxt));
    *measured = (image){word_at(bytes, AT_WIDTH), word_at(bytes, AT_HEIGHT), NULL};
    return true;
}

static bool read_pixels(const layout *stored, byte_array data, const image *pixels)
{
    const size_t count = (size_t)pixels->width * pixels->height;
    TRY(count <= data.size / stored->pixel_size);
    for (size_t i = 0; i < count; i++) {
        const uint32_t bits =
            reader_integer(data.data + i * stored->pixel_size, stored->pixel_size, false);
        for (size_t c = 0; c < 4; c++) {
            const uint64_t mask = stored->masks[c];
            const uint64_t absent = c == 3 ? 255 : 0;
            pixels->pixels[4 * i + c] =
                (uint8_t)(mask ? ((bits & mask) * 255 + mask / 2) / mask : absent);
        }
    }
    return true;
}

/* DXT2 and DXT4 are DXT3 and DXT5 with their colours multiplied by alpha. */
static void put_pixel(const uint8_t from[4], bool premultiplied, uint8_t to[4])
{
    memcpy(to, from, 4);
    for (size_t c = 0; premultiplied && from[3] > 0 && c < 3; c++)
        to[c] = (uint8_t)(from[c] < from[3] ? from[c] * 255 / from[3] : 255);
}

static bool read_blocks(unsigned dxt, byte_array data, const image *pixels)
{
    const size_t block_size = dxt == 1 ? 8 : 16;
    const uint32_t across = (pixels->width + 3) / 4;
    const uint32_t count = across * ((pixels->height + 3) / 4);
    TRY(count <= data.size / block_size);
    for (uint32_t i = 0; i < count; i++) {
        uint8_t block[64] = {0};
#if VLIT_HAS_SQUISH
        squish_block_decode(dxt | 1, data.data + i * block_size, block);
#endif
        for (uint32_t k = 0; k < 16; k++) {
            const uint32_t x = i % across * 4 + k % 4;
            const uint32_t y = i / across * 4 + k / 4;
            if (x < pixels->width && y < pixels->height)
                put_pixel(block + (size_t)4 * k, dxt % 2 == 0, image_pixel(pixels, x, y));
        }
    }
    return true;
}

bool dds_file_read(const byte_array *bytes, image *pixels)
{
    layout stored;
    TRY(read_layout(bytes, &stored));
    const byte_array data = {bytes->data + stored.start, bytes->size - stored.start};
    return stored.dxt ? read_blocks(stored.dxt, data, pixels) : read_pixels(&stored, data, pixels);
}
