/* Powers, logarithms and 3D vectors, on batches. */
#ifndef VLIT_CPU_KERNEL_ARITHMETIC_H
#define VLIT_CPU_KERNEL_ARITHMETIC_H

#include "cpu/kernel/batch.h"

#include <string.h>

#define SIGN_BIT 0x80000000U
#define EXPONENT_BITS 0x7f800000U
#define FRACTION_BITS 0x007fffffU
#define FRACTION_WIDTH 23

VLIT_INLINE batch magnitude(batch a)
{
    return bits_and(a, splat_bits(~SIGN_BIT));
}

/* NaN gives `low`. */
VLIT_INLINE batch clamp(batch a, float low, float high)
{
    return minimum(maximum(a, splat(low)), splat(high));
}

/* log2 of a positive number. It splits that into 2^e m with m near 1, and sums a series in s = (m -
 * 1) / (m + 1). */
VLIT_INLINE batch logarithm2(batch a)
{
    const uint32_t root_of_half = 0x3f3504f3;
    const batch above = bits_subtract(a, splat_bits(root_of_half));
    const batch e = from_integer(shift_signed(above, FRACTION_WIDTH));
    const batch m = bits_add(bits_and(above, splat_bits(FRACTION_BITS)), splat_bits(root_of_half));
    const batch s = divide(subtract(m, splat(1)), add(m, splat(1)));
    const batch square = multiply(s, s);
    batch series = multiply_add(square, splat(0.59897388F), splat(0.96147063F));
    series = multiply_add(square, series, splat(2.8853913F));
    return multiply_add(s, series, e);
}

/* 2^exponent, capped at VLIT_SATURATED. A polynomial gives 2^fraction, and the whole part is added
 * to the exponent bits of that. */
VLIT_INLINE batch exponential2(batch exponent)
{
    const batch rounder = splat(0x1.8p23F); /* adding this rounds into the low bits */
    const batch limited = clamp(exponent, -127, 50);
    const batch whole = add(limited, rounder);
    const batch f = subtract(limited, subtract(whole, rounder));
    batch series = multiply_add(f, splat(0.0013264727F), splat(0.009671513F));
    series = multiply_add(f, series, splat(0.055507336F));
    series = multiply_add(f, series, splat(0.24022242F));
    series = multiply_add(f, series, splat(0.693147F));
    series = multiply_add(f, series, splat(1));
    return bits_add(series, shift_left(whole, FRACTION_WIDTH));
}

/* For a base above zero. Capped at VLIT_SATURATED. */
VLIT_INLINE batch real_power(batch base, batch exponent)
{
    return exponential2(multiply(exponent, logarithm2(base)));
}

/* Such an exponent is applied by repeated squaring, which is faster than log2 and exp2. */
VLIT_INLINE bool is_small_integer(float value)
{
    return value >= 1 && value <= 1024 && value == (float)(int32_t)value;
}

/* The highest set bit of a small integer, read from the float's exponent. */
VLIT_INLINE uint32_t top_bit_of(float value)
{
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return 1U << ((bits >> FRACTION_WIDTH) - 127);
}

/* Exponentiation by squaring. `top_bit` is the highest bit that is set in the exponent. */
VLIT_INLINE batch whole_power(batch base, uint32_t exponent, uint32_t top_bit)
{
    batch result = base;
    for (uint32_t bit = top_bit >> 1; bit != 0; bit >>= 1) {
        result = multiply(result, result);
        if (exponent & bit)
            result = multiply(result, base);
    }
    return result;
}

typedef struct vec3 {
    batch x, y, z;
} vec3;

VLIT_INLINE vec3 splat_vec3(const float value[3])
{
    return (vec3){splat(value[0]), splat(value[1]), splat(value[2])};
}

VLIT_INLINE vec3 load_vec3(batch_rows at, size_t row)
{
    return (vec3){load(at, row), load(at, row + 1), load(at, row + 2)};
}

VLIT_INLINE void store_vec3(batch_rows at, size_t row, vec3 a)
{
    store(at, row, a.x);
    store(at, row + 1, a.y);
    store(at, row + 2, a.z);
}

VLIT_INLINE vec3 sum(vec3 a, vec3 b)
{
    return (vec3){add(a.x, b.x), add(a.y, b.y), add(a.z, b.z)};
}

VLIT_INLINE vec3 difference(vec3 a, vec3 b)
{
    return (vec3){subtract(a.x, b.x), subtract(a.y, b.y), subtract(a.z, b.z)};
}

VLIT_INLINE vec3 scaled(vec3 a, batch factor)
{
    return (vec3){multiply(a.x, factor), multiply(a.y, factor), multiply(a.z, factor)};
}

VLIT_INLINE batch dot(vec3 a, vec3 b)
{
    return multiply_add(a.z, b.z, multiply_add(a.y, b.y, multiply(a.x, b.x)));
}

VLIT_INLINE batch dot_plus(vec3 a, const float axis[3], float offset)
{
    const vec3 b = splat_vec3(axis);
    return multiply_add(a.z, b.z, multiply_add(a.y, b.y, multiply_add(a.x, b.x, splat(offset))));
}

VLIT_INLINE batch largest_component(vec3 a)
{
    return maximum(maximum(magnitude(a.x), magnitude(a.y)), magnitude(a.z));
}

/* Multiplies by 2^100 in the masked lanes. The processor is set to treat subnormal operands as
 * zero, so a subnormal is rebuilt from its bits. */
VLIT_INLINE batch enlarged(mask where, batch a)
{
    const batch steps = from_integer(bits_and(a, splat_bits(FRACTION_BITS)));
    const batch subnormal =
        bits_or(multiply(steps, splat(0x1p-49F)), bits_and(a, splat_bits(SIGN_BIT)));
    const mask is_subnormal = less(magnitude(a), splat(FLT_MIN));
    return choose(where, choose(is_subnormal, subnormal, multiply(a, splat(0x1p100F))), a);
}

/* Brings a vector's length near 1. It scales by a power of two, so the direction stays exact. */
static void rescale(vec3 *a)
{
    const mask small = less(largest_component(*a), splat(0x1p-60F));
    *a = (vec3){enlarged(small, a->x), enlarged(small, a->y), enlarged(small, a->z)};
    const batch largest = maximum(largest_component(*a), splat(FLT_MIN));
    const batch exponent = bits_and(largest, splat_bits(EXPONENT_BITS));
    *a = scaled(*a, bits_subtract(splat_bits(EXPONENT_BITS), exponent));
}

VLIT_INLINE bool has_safe_length(batch squared)
{
    return everywhere(both(less(splat(0x1p-60F), squared), less(squared, splat(0x1p60F))));
}

/* The same direction, rescaled if need be so that its squared length cannot overflow or vanish. */
VLIT_INLINE vec3 safely_scaled(vec3 a)
{
    if (has_safe_length(dot(a, a)))
        return a;
    vec3 copy = a;
    rescale(&copy);
    return copy;
}

/* Normalises any finite vector, however long or short. Zero stays zero. */
VLIT_INLINE vec3 unit(vec3 a)
{
    const batch squared = dot(a, a);
    if (has_safe_length(squared))
        return scaled(a, inverse_root(squared));
    vec3 copy = a;
    rescale(&copy);
    return scaled(copy, inverse_root(maximum(dot(copy, copy), splat(FLT_MIN))));
}

#endif
