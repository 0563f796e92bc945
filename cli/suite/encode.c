#include "suite/encode.h"

#include <math.h>
#include <string.h>

/* Truncates, and flushes what is tiny: any half will do, since the reference reads the same one. */
static uint16_t to_half(float value)
{
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    const uint32_t sign = bits >> 16 & 0x8000, magnitude = (bits & 0x7fffffff) >> 13;
    const uint32_t rebias = (127 - 15) << 10;
    if (!isfinite(value))
        return (uint16_t)(sign | (isnan(value) ? 0x7e00 : 0x7c00));
    return (uint16_t)(sign | (magnitude > rebias + 0x400 ? magnitude - rebias : 0));
}

void encode_element(vlit_format format, const float v[4], uint8_t *element)
{
    union {
        float floats[4];
        uint16_t shorts[4];
        uint8_t bytes[4];
        uint32_t word;
    } out = {{0}};
    for (int i = 0; i < 4; i++) {
        switch (format) {
        case VLIT_FORMAT_HALF2:
        case VLIT_FORMAT_HALF4: out.shorts[i] = to_half(v[i]); break;
        case VLIT_FORMAT_SINT16X2:
        case VLIT_FORMAT_SINT16X3:
        case VLIT_FORMAT_SINT16X4:
        case VLIT_FORMAT_UINT16X4: out.shorts[i] = (uint16_t)lroundf(v[i]); break;
        case VLIT_FORMAT_SNORM16X2:
        case VLIT_FORMAT_SNORM16X3:
        case VLIT_FORMAT_SNORM16X4: out.shorts[i] = (uint16_t)lroundf(v[i] * 32767); break;
        case VLIT_FORMAT_UINT8X4: out.bytes[i] = (uint8_t)lroundf(v[i]); break;
        case VLIT_FORMAT_UINT8X4_BGRA:
            out.bytes[i == 3 ? 3 : 2 - i] = (uint8_t)lroundf(v[i]);
            break;
        case VLIT_FORMAT_UNORM16X2:
        case VLIT_FORMAT_UNORM16X3:
        case VLIT_FORMAT_UNORM16X4: out.shorts[i] = (uint16_t)lroundf(v[i] * 65535); break;
        case VLIT_FORMAT_SNORM8X3:
        case VLIT_FORMAT_SNORM8X4: out.bytes[i] = (uint8_t)lroundf(v[i] * 127); break;
        case VLIT_FORMAT_RGB8:
        case VLIT_FORMAT_RGBA8: out.bytes[i] = (uint8_t)lroundf(v[i] * 255); break;
        case VLIT_FORMAT_BGRA8: out.bytes[i == 3 ? 3 : 2 - i] = (uint8_t)lroundf(v[i] * 255); break;
        case VLIT_FORMAT_SNORM10X3:
            out.word |= ((uint32_t)lroundf(v[i] * 511) & 1023) << 10 * i;
            break;
        default: out.floats[i] = v[i];
        }
    }
    memcpy(element, &out, vlit_format_size(format));
}
