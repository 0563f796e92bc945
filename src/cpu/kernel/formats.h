/* Between rows of words as a format has them, and rows of floats. Words are little-endian. */
#ifndef VLIT_CPU_KERNEL_FORMATS_H
#define VLIT_CPU_KERNEL_FORMATS_H

#include "cpu/kernel/arithmetic.h"

/* A half's fraction is this much narrower than a float's, and its exponent has this much less bias.
 */
#define HALF_SHIFT 13
#define HALF_REBIAS ((127U - 15) << FRACTION_WIDTH)

VLIT_INLINE wide unsigned_field(wide word, unsigned first_bit, unsigned bits)
{
    return bits_and(shift_right(word, first_bit), splat_bits((1U << bits) - 1));
}

VLIT_INLINE wide from_unorm(wide word, unsigned first_bit, unsigned bits)
{
    const float full = (float)((1U << bits) - 1);
    return multiply(from_integer(unsigned_field(word, first_bit, bits)), splat(1 / full));
}

VLIT_INLINE wide from_signed(wide word, unsigned first_bit, unsigned bits)
{
    return from_integer(shift_signed(shift_left(word, 32 - bits - first_bit), 32 - bits));
}

VLIT_INLINE wide from_snorm(wide word, unsigned first_bit, unsigned bits)
{
    const uint32_t full = (1U << (bits - 1)) - 1;
    return maximum(multiply(from_signed(word, first_bit, bits), splat(1 / (float)full)), splat(-1));
}

VLIT_INLINE wide from_half(wide word, unsigned first_bit)
{
    const wide half = shift_left(shift_right(word, first_bit), 16);
    const wide normal =
        bits_add(shift_right(magnitude(half), 16 - HALF_SHIFT), splat_bits(HALF_REBIAS));
    const wide subnormal = multiply_add(normal, splat(2), splat(-0x1p-14F));
    const wide finite = choose(less(normal, splat(0x1p-14F)), subnormal, normal);
    const wide value = choose(less(normal, splat(65536)), finite, splat_bits(EXPONENT_BITS));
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

/* Of a channel that the format has. */
VLIT_INLINE wide decode_channel(vlit_format format, slots words, unsigned c)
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

/* Puts `channels` of an attribute of one step's groups in `room`, which has four rows a group. What
 * the format lacks comes from (0, 0, 0, 1). */
static void decode(const vlit_layout *layout, unsigned attribute, vlit_row *inputs, vlit_row *room,
                   unsigned channels)
{
    const vlit_format format = layout->formats[attribute];
    const unsigned stored = vlit_format_components(format);
    const slots words = slots_from(inputs + layout->first_row[attribute], layout->rows);
    for (unsigned c = 0; c < channels; c++)
        store(slots_from(room, 4), c,
              c < stored ? decode_channel(format, words, c) : splat(c == 3 ? 1 : 0));
}

/* A position or a normal, where it lies if it is of floats already, else in `room`. */
VLIT_INLINE slots decode_vector(const vlit_layout *layout, unsigned attribute, vlit_row *inputs,
                                vlit_row *room)
{
    const vlit_format format = layout->formats[attribute];
    if (format == VLIT_FORMAT_FLOAT3 || format == VLIT_FORMAT_FLOAT4)
        return slots_from(inputs + layout->first_row[attribute], layout->rows);
    decode(layout, attribute, inputs, room, 3);
    return slots_from(room, 4);
}

/* Stays zero if the channel is finite, and becomes NaN if not. */
VLIT_INLINE wide taint(wide poison, wide channel)
{
    return multiply_add(channel, splat(0), poison);
}

VLIT_INLINE wide taint_vector(wide poison, vector a)
{
    return taint(taint(taint(poison, a.x), a.y), a.z);
}

static void zero_where_not_finite(const slots *vectors, vlit_row *room)
{
    const vector a = load_vector(*vectors, 0);
    const mask finite = at_most(taint_vector(splat(0), a), splat(0));
    store_vector(slots_from(room, 4), 0,
                 (vector){keep(finite, a.x), keep(finite, a.y), keep(finite, a.z)});
}

/* As decode_vector, but one that is not finite is zero. */
VLIT_INLINE slots decode_normal(const vlit_layout *layout, unsigned attribute, vlit_row *inputs,
                                vlit_row *room)
{
    const slots normals = decode_vector(layout, attribute, inputs, room);
    if (everywhere(at_most(taint_vector(splat(0), load_vector(normals, 0)), splat(0))))
        return normals;
    const slots copy = normals; /* so that those stay in registers */
    zero_where_not_finite(&copy, room);
    return slots_from(room, 4);
}

/* Rounds into the low byte. The two bytes above it are zero. */
VLIT_INLINE wide to_byte(wide channel)
{
    return multiply_add(clamp(channel, 0, 1), splat(255), splat(0x1p23F));
}

/* Of a value within a half's range. Rounds to nearest, and ties to even. */
VLIT_INLINE wide to_half(wide channel)
{
    const wide size = magnitude(channel);
    const wide odd = bits_and(shift_right(size, HALF_SHIFT), splat_bits(1));
    const wide nudge = bits_add(odd, splat_bits((1U << (HALF_SHIFT - 1)) - 1 - HALF_REBIAS));
    const wide normal = shift_right(bits_add(size, nudge), HALF_SHIFT);
    /* The last place of 0.5 is that of a subnormal half. */
    const wide subnormal = bits_subtract(add(size, splat(0.5F)), splat(0.5F));
    const wide sign = shift_right(bits_and(channel, splat_bits(SIGN_BIT)), 16);
    return bits_or(choose(less(size, splat(0x1p-14F)), subnormal, normal), sign);
}

/* NaN gives zero. */
VLIT_INLINE wide limited(wide channel, float low, float high)
{
    return keep(at_most(channel, channel), clamp(channel, low, high));
}

static void encode_floats(const vlit_layout *layout, unsigned output, bool unclamped,
                          vlit_row *values, vlit_row *outputs)
{
    const vlit_format format = layout->formats[output];
    const slots channels = slots_from(values, 4);
    const slots words = slots_from(outputs + layout->first_row[output], layout->rows);
    const float high = !unclamped ? 1 : format == VLIT_FORMAT_HALF4 ? 65504 : FLT_MAX;
    const float low = unclamped ? -high : 0;
    for (size_t pair = 0; pair < 2; pair++) {
        const wide first = limited(load(channels, 2 * pair), low, high);
        const wide second = limited(load(channels, 2 * pair + 1), low, high);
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
