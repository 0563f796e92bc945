#include "model/format.h"

#include <math.h>
#include <string.h>

const char *vlit_attribute_name(unsigned index)
{
    static const char *const names[VLIT_ALL_ATTRIBUTES] = {
        "position",  "normal",        "colors[0]",     "colors[1]",       "colors[2]",
        "colors[3]", "pose->weights", "pose->indices", "pose->position2", "pose->normal2"};
    return names[index];
}

const char *vlit_output_name(unsigned index)
{
    static const char *const names[VLIT_ALL_OUTPUTS] = {"diffuse", "specular", "geometry->position",
                                                        "geometry->normal"};
    return names[index];
}

uint32_t vlit_format_size(vlit_format format)
{
    return vlit_element_size(format);
}

static uint8_t byte_from_float(float value)
{
    /* In this order, NaN gives 0. */
    return value > 0 ? (value < 1 ? (uint8_t)lrint((double)value * 255) : 255) : 0;
}

vlit_color vlit_color_unpack(uint32_t argb)
{
    return (vlit_color){(float)(argb >> 16 & 255) / 255, (float)(argb >> 8 & 255) / 255,
                        (float)(argb & 255) / 255, (float)(argb >> 24) / 255};
}

uint32_t vlit_color_pack(vlit_color color)
{
    return (uint32_t)byte_from_float(color.a) << 24 | (uint32_t)byte_from_float(color.r) << 16 |
           (uint32_t)byte_from_float(color.g) << 8 | byte_from_float(color.b);
}

static float float_from_half(uint32_t half)
{
    const int exponent = (int)(half >> 10 & 31);
    const float fraction = (float)(half & 1023);
    const float magnitude = exponent == 31  ? (fraction > 0 ? NAN : INFINITY)
                            : exponent == 0 ? fraction * 0x1p-24F
                                            : (1024 + fraction) * (float)(1 << exponent) * 0x1p-25F;
    return half & 0x8000 ? -magnitude : magnitude;
}

static uint16_t half_from_float(float value)
{
    const float magnitude = fminf(fabsf(value), 65504);
    /* Subnormals share the smallest exponent, and a fraction that rounds up carries into it. */
    const int exponent = magnitude < 0x1p-14F ? -14 : ilogbf(magnitude);
    const long bits = (exponent + 14) * 1024L + lrintf(ldexpf(magnitude, 10 - exponent));
    return (uint16_t)(bits | (signbit(value) ? 0x8000 : 0));
}

static float float_from_snorm(uint32_t field, unsigned bits)
{
    const int32_t sign = 1 << (bits - 1);
    const int32_t value = ((int32_t)(field & ((1U << bits) - 1)) ^ sign) - sign;
    return value == -sign ? -1 : (float)value / (float)(sign - 1);
}

static uint16_t halfword_at(const uint8_t *element, size_t index)
{
    uint16_t halfword = 0;
    memcpy(&halfword, element + 2 * index, sizeof halfword);
    return halfword;
}

/* Where a D3DCOLOR keeps r, g, b or a. */
static size_t bgra_place(size_t index)
{
    return index < 3 ? 2 - index : 3;
}

static float read_component(vlit_format format, const uint8_t *element, size_t index)
{
    uint32_t word = 0;
    float number = 0;
    switch (format) {
    case VLIT_FORMAT_HALF2:
    case VLIT_FORMAT_HALF4: return float_from_half(halfword_at(element, index));
    case VLIT_FORMAT_UNORM16X2:
    case VLIT_FORMAT_UNORM16X3:
    case VLIT_FORMAT_UNORM16X4: return (float)halfword_at(element, index) / 65535;
    case VLIT_FORMAT_SNORM16X2:
    case VLIT_FORMAT_SNORM16X3:
    case VLIT_FORMAT_SNORM16X4: return float_from_snorm(halfword_at(element, index), 16);
    case VLIT_FORMAT_SINT16X2:
    case VLIT_FORMAT_SINT16X3:
    case VLIT_FORMAT_SINT16X4: return (float)((halfword_at(element, index) ^ 0x8000) - 0x8000);
    case VLIT_FORMAT_UINT16X4: return halfword_at(element, index);
    case VLIT_FORMAT_SNORM8X3:
    case VLIT_FORMAT_SNORM8X4: return float_from_snorm(element[index], 8);
    case VLIT_FORMAT_BGRA8: return (float)element[bgra_place(index)] / 255;
    case VLIT_FORMAT_RGB8:
    case VLIT_FORMAT_RGBA8: return (float)element[index] / 255;
    case VLIT_FORMAT_UINT8X4_BGRA: return element[bgra_place(index)];
    case VLIT_FORMAT_UINT8X4: return element[index];
    case VLIT_FORMAT_SNORM10X3:
        memcpy(&word, element, sizeof word);
        return float_from_snorm(word >> 10 * index, 10);
    default: memcpy(&number, element + 4 * index, sizeof number); return number;
    }
}

void vlit_format_read(vlit_format format, const void *element, float value[4])
{
    if (format == VLIT_FORMAT_FLOAT3) { /* the usual one, in a hurry */
        memcpy(value, element, 3 * sizeof *value);
        value[3] = 1;
        return;
    }
    const size_t components = vlit_format_components(format);
    for (size_t i = 0; i < 4; i++)
        value[i] = i < components ? read_component(format, element, i) : i == 3 ? 1.0F : 0.0F;
}

void vlit_format_write(vlit_format format, const float value[4], void *element)
{
    uint8_t *bytes = element;
    if (format == VLIT_FORMAT_FLOAT3 || format == VLIT_FORMAT_FLOAT4) {
        memcpy(bytes, value, vlit_element_size(format));
        return;
    }
    for (size_t i = 0; i < 4; i++) {
        if (format == VLIT_FORMAT_HALF4) {
            const uint16_t half = half_from_float(value[i]);
            memcpy(bytes + 2 * i, &half, sizeof half);
        } else {
            bytes[format == VLIT_FORMAT_BGRA8 ? bgra_place(i) : i] = byte_from_float(value[i]);
        }
    }
}

static inline void copy_each(uint8_t *to, size_t to_stride, const uint8_t *from, size_t from_stride,
                             size_t size, size_t count)
{
    for (size_t i = 0; i < count; i++)
        memcpy(to + i * to_stride, from + i * from_stride, size);
}

void vlit_copy_strided(void *to, size_t to_stride, const void *from, size_t from_stride,
                       size_t size, size_t count)
{
    if (to_stride == size && from_stride == size) {
        memcpy(to, from, size * count);
        return;
    }
    /* A constant size turns each memcpy into a move or two. */
    switch (size) {
    case 3: copy_each(to, to_stride, from, from_stride, 3, count); break;
    case 4: copy_each(to, to_stride, from, from_stride, 4, count); break;
    case 6: copy_each(to, to_stride, from, from_stride, 6, count); break;
    case 8: copy_each(to, to_stride, from, from_stride, 8, count); break;
    case 12: copy_each(to, to_stride, from, from_stride, 12, count); break;
    case 16: copy_each(to, to_stride, from, from_stride, 16, count); break;
    default: copy_each(to, to_stride, from, from_stride, size, count); break;
    }
}

/* An influence at a time: GCC 12 for AArch64 vectorises four maxima in one loop wrongly. */
vlit_highest_indices vlit_find_highest_indices(const vlit_attribute *indices, uint64_t first,
                                               uint64_t count)
{
    const uint8_t *element = vlit_attribute_address(indices, first);
    const size_t stride = vlit_stride(indices->stride, indices->format);
    const bool wide = indices->format == VLIT_FORMAT_UINT16X4;
    uint16_t highest[4];
    for (size_t c = 0; c < 4; c++) {
        uint16_t most = 0;
        for (size_t i = 0; i < count; i++) {
            uint16_t index = element[i * stride + c];
            if (wide)
                memcpy(&index, element + i * stride + c * sizeof index, sizeof index);
            most = index > most ? index : most;
        }
        highest[c] = most;
    }
    const size_t red = indices->format == VLIT_FORMAT_UINT8X4_BGRA ? 2 : 0;
    return (vlit_highest_indices){{highest[red], highest[1], highest[2 - red], highest[3]}};
}
