/* Decoding rows of vertex formats to floats, and encoding outputs. Words are little-endian. */
#ifndef VLIT_CPU_KERNEL_FORMATS_H
#define VLIT_CPU_KERNEL_FORMATS_H

#include "cpu/kernel/arithmetic.h"

/* How a half differs from a float: the width of its fraction, and the bias of its exponent. */
#define HALF_SHIFT 13
#define HALF_REBIAS ((127U - 15) << FRACTION_WIDTH)

VLIT_INLINE batch unsigned_field(batch word, unsigned first_bit, unsigned bits)
{
    return bits_and(shift_right(word, first_bit), splat_bits((1U << bits) - 1));
}

VLIT_INLINE batch from_unorm(batch word, unsigned first_bit, unsigned bits)
{
    const float full = (float)((1U << bits) - 1);
    return multiply(from_integer(unsigned_field(word, first_bit, bits)), splat(1 / full));
}

VLIT_INLINE batch from_signed(batch word, unsigned first_bit, unsigned bits)
{
    return from_integer(shift_signed(shift_left(word, 32 - bits - first_bit), 32 - bits));
}

VLIT_INLINE batch from_snorm(batch word, unsigned first_bit, unsigned bits)
{
    const uint32_t full = (1U << (bits - 1)) - 1;
    return maximum(multiply(from_signed(word, first_bit, bits), splat(1 / (float)full)), splat(-1));
}

VLIT_INLINE batch from_half(batch word, unsigned first_bit)
{
    const batch half = shift_left(shift_right(word, first_bit), 16);
    const batch normal =
        bits_add(shift_right(magnitude(half), 16 - HALF_SHIFT), splat_bits(HALF_REBIAS));
    const batch subnormal = multiply_add(normal, splat(2), splat(-0x1p-14F));
    const batch finite = choose(less(normal, splat(0x1p-14F)), subnormal, normal);
    const batch value = choose(less(normal, splat(65536)), finite, splat_bits(EXPONENT_BITS));
    return bits_or(value, bits_and(half, splat_bits(SIGN_BIT)));
}

VLIT_INLINE bool is_of_bytes(vlit_format format)
{
    return format == VLIT_FORMAT_BGRA8 || format == VLIT_FORMAT_RGBA8;
}

/* Which byte of a D3DCOLOR holds red, green, blue or alpha. */
VLIT_INLINE unsigned bgra_byte(unsigned channel)
{
    return channel == 3 ? 3 : 2 - channel;
}

/* The format must have channel c. */
VLIT_INLINE batch decode_channel(vlit_format format, batch_rows words, unsigned c)
{
    switch (format) {
    case VLIT_FORMAT_HALF2:
    case VLIT_FORMAT_HALF4: return from_half(load(words, c / 2), c % 2 * 16);
    case VLIT_FORMAT_SINT16X2:
    case VLIT_FORMAT_SINT16X3:
    case VLIT_FORMAT_SINT16X4: return from_signed(load(words, c / 2), c % 2 * 16, 16);
    case VLIT_FORMAT_SNORM16X2:
    case VLIT_FORMAT_SNORM16X3:
    case VLIT_FORMAT_SNORM16X4: return from_snorm(load(words, c / 2), c % 2 * 16, 16);
    case VLIT_FORMAT_UNORM16X2:
    case VLIT_FORMAT_UNORM16X3:
    case VLIT_FORMAT_UNORM16X4: return from_unorm(load(words, c / 2), c % 2 * 16, 16);
    case VLIT_FORMAT_SNORM8X3:
    case VLIT_FORMAT_SNORM8X4: return from_snorm(load(words, 0), 8 * c, 8);
    case VLIT_FORMAT_SNORM10X3: return from_snorm(load(words, 0), 10 * c, 10);
    case VLIT_FORMAT_BGRA8: return from_unorm(load(words, 0), 8 * bgra_byte(c), 8);
    case VLIT_FORMAT_RGB8:
    case VLIT_FORMAT_RGBA8: return from_unorm(load(words, 0), 8 * c, 8);
    default: return load(words, c);
    }
}

/* Decodes the first `channels` of one batch's attribute into `scratch`, which has four rows for
 * each group. Channels that the format lacks come from (0, 0, 0, 1). */
static void decode(const vlit_layout *layout, unsigned attribute, vlit_row *inputs,
                   vlit_row *scratch, unsigned channels)
{
    const vlit_format format = layout->formats[attribute];
    const unsigned stored = vlit_format_components(format);
    const batch_rows words = rows_from(inputs + layout->first_row[attribute], layout->rows);
    for (unsigned c = 0; c < channels; c++)
        store(rows_from(scratch, 4), c,
              c < stored ? decode_channel(format, words, c) : splat(c == 3 ? 1 : 0));
}

/* The rows of a position or a normal as floats: the inputs themselves, or decoded into
 * `scratch`. */
VLIT_INLINE batch_rows decode_vec3(const vlit_layout *layout, unsigned attribute, vlit_row *inputs,
                                   vlit_row *scratch)
{
    const vlit_format format = layout->formats[attribute];
    if (format == VLIT_FORMAT_FLOAT3 || format == VLIT_FORMAT_FLOAT4)
        return rows_from(inputs + layout->first_row[attribute], layout->rows);
    decode(layout, attribute, inputs, scratch, 3);
    return rows_from(scratch, 4);
}

/* A vertex's poison is 0 while it is valid, and NaN once it is not. Since 0 * x is NaN for an
 * infinite or NaN x, one multiply-add checks a channel. */
VLIT_INLINE batch poison_channel(batch poison, batch channel)
{
    return multiply_add(channel, splat(0), poison);
}

VLIT_INLINE batch poison_vec3(batch poison, vec3 a)
{
    return poison_channel(poison_channel(poison_channel(poison, a.x), a.y), a.z);
}

static void zero_where_not_finite(const batch_rows *vectors, vlit_row *scratch)
{
    const vec3 a = load_vec3(*vectors, 0);
    const mask finite = at_most(poison_vec3(splat(0), a), splat(0));
    store_vec3(rows_from(scratch, 4), 0,
               (vec3){keep(finite, a.x), keep(finite, a.y), keep(finite, a.z)});
}

/* As decode_vec3, but a normal that is not finite becomes zero. */
VLIT_INLINE batch_rows decode_normal(const vlit_layout *layout, unsigned attribute,
                                     vlit_row *inputs, vlit_row *scratch)
{
    const batch_rows normals = decode_vec3(layout, attribute, inputs, scratch);
    if (everywhere(at_most(poison_vec3(splat(0), load_vec3(normals, 0)), splat(0))))
        return normals;
    const batch_rows copy = normals; /* its own address would force `normals` into memory */
    zero_where_not_finite(&copy, scratch);
    return rows_from(scratch, 4);
}

/* Converts 0..1 to 0..255 in the low byte, by adding 2^23. The two bytes above it are zero. */
VLIT_INLINE batch to_byte(batch channel)
{
    return multiply_add(clamp(channel, 0, 1), splat(255), splat(0x1p23F));
}

/* Converts to half, rounding to nearest even. The value must be within a half's range. */
VLIT_INLINE batch to_half(batch channel)
{
    const batch size = magnitude(channel);
    const batch odd = bits_and(shift_right(size, HALF_SHIFT), splat_bits(1));
    const batch nudge = bits_add(odd, splat_bits((1U << (HALF_SHIFT - 1)) - 1 - HALF_REBIAS));
    const batch normal = shift_right(bits_add(size, nudge), HALF_SHIFT);
    /* Adding 0.5 rounds to multiples of 2^-24, which is the spacing of subnormal halves. */
    const batch subnormal = bits_subtract(add(size, splat(0.5F)), splat(0.5F));
    const batch sign = shift_right(bits_and(channel, splat_bits(SIGN_BIT)), 16);
    return bits_or(choose(less(size, splat(0x1p-14F)), subnormal, normal), sign);
}

/* As clamp, but NaN gives zero. */
VLIT_INLINE batch limited(batch channel, float low, float high)
{
    return keep(at_most(channel, channel), clamp(channel, low, high));
}

static void encode_floats(const vlit_layout *layout, unsigned output, bool unclamped,
                          vlit_row *values, vlit_row *outputs)
{
    const vlit_format format = layout->formats[output];
    const batch_rows channels = rows_from(values, 4);
    const batch_rows words = rows_from(outputs + layout->first_row[output], layout->rows);
    const float high = !unclamped ? 1 : format == VLIT_FORMAT_HALF4 ? 65504 : FLT_MAX;
    const float low = unclamped ? -high : 0;
    for (size_t pair = 0; pair < 2; pair++) {
        const batch first = limited(load(channels, 2 * pair), low, high);
        const batch second = limited(load(channels, 2 * pair + 1), low, high);
        if (format == VLIT_FORMAT_HALF4) {
            store(words, pair, bits_or(to_half(first), shift_left(to_half(second), 16)));
        } else {
            store(words, 2 * pair, first);
            if (pair == 0 || format == VLIT_FORMAT_FLOAT4)
                store(words, 2 * pair + 1, second);
        }
    }
}

#endif
