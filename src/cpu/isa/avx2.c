/* The kernel for AVX2 with FMA. baseline.c says what each primitive means. */
#include "cpu/kernel.h"

#if VLIT_HAS_AVX

#include <immintrin.h>
#include <string.h>

#if defined(__clang__)
#pragma clang attribute push(__attribute__((target("avx2,fma"))), apply_to = function)
#elif defined(__GNUC__)
#pragma GCC target("avx2,fma")
#endif

#define KERNEL vlit_kernel_avx2
#define LANES 8
#define PARTS 4

typedef __m256 part;
typedef __m256 part_mask;

#define INTEGERS _mm256_castps_si256
#define FLOATS _mm256_castsi256_ps

#define part_load(from) _mm256_loadu_ps((const void *)(from))
#define part_store(to, a) _mm256_storeu_ps((void *)(to), a)
#define part_splat _mm256_set1_ps
#define part_splat_bits(bits) FLOATS(_mm256_set1_epi32((int)(bits)))
#define part_add _mm256_add_ps
#define part_subtract _mm256_sub_ps
#define part_multiply _mm256_mul_ps
#define part_divide _mm256_div_ps
#define part_multiply_add _mm256_fmadd_ps
#define part_minimum _mm256_min_ps
#define part_maximum _mm256_max_ps

#define part_bits_and _mm256_and_ps
#define part_bits_or _mm256_or_ps
#define part_bits_add(a, b) FLOATS(_mm256_add_epi32(INTEGERS(a), INTEGERS(b)))
#define part_bits_subtract(a, b) FLOATS(_mm256_sub_epi32(INTEGERS(a), INTEGERS(b)))
#define part_shift_left(a, count) FLOATS(_mm256_slli_epi32(INTEGERS(a), (int)(count)))
#define part_shift_right(a, count) FLOATS(_mm256_srli_epi32(INTEGERS(a), (int)(count)))
#define part_shift_signed(a, count) FLOATS(_mm256_srai_epi32(INTEGERS(a), (int)(count)))
#define part_from_integer(a) _mm256_cvtepi32_ps(INTEGERS(a))

#define part_less(a, b) _mm256_cmp_ps(a, b, _CMP_LT_OQ)
#define part_at_most(a, b) _mm256_cmp_ps(a, b, _CMP_LE_OQ)
#define part_both _mm256_and_ps
#define part_keep _mm256_and_ps
#define part_choose(mask, a, b) _mm256_blendv_ps(b, a, mask)
#define part_mask_bits(mask) ((uint32_t)_mm256_movemask_ps(mask))

/* One Newton step. Halving through the exponent spares the multipliers, which are the busiest. */
VLIT_INLINE part part_inverse_root(part a)
{
    const part estimate = _mm256_rsqrt_ps(a);
    const part error = _mm256_fnmadd_ps(part_multiply(a, estimate), estimate, part_splat(1));
    const part half = part_bits_subtract(estimate, part_splat_bits(1 << 23));
    return part_multiply_add(half, error, estimate);
}

/* Within each 128 bits. */
VLIT_INLINE void transpose(const part from[4], part to[4])
{
    const part low01 = _mm256_unpacklo_ps(from[0], from[1]);
    const part low23 = _mm256_unpacklo_ps(from[2], from[3]);
    const part high01 = _mm256_unpackhi_ps(from[0], from[1]);
    const part high23 = _mm256_unpackhi_ps(from[2], from[3]);
    to[0] = _mm256_shuffle_ps(low01, low23, 0x44);
    to[1] = _mm256_shuffle_ps(low01, low23, 0xee);
    to[2] = _mm256_shuffle_ps(high01, high23, 0x44);
    to[3] = _mm256_shuffle_ps(high01, high23, 0xee);
}

VLIT_INLINE void part_load_quads(const uint8_t *from, size_t stride, part words[4])
{
    part quads[4];
    for (size_t i = 0; i < 4; i++, from += stride)
        quads[i] = _mm256_loadu2_m128((const void *)(from + 4 * stride), (const void *)from);
    transpose(quads, words);
}

VLIT_INLINE void part_store_quads(uint8_t *to, size_t stride, const part words[4])
{
    part quads[4];
    transpose(words, quads);
    for (size_t i = 0; i < 4; i++, to += stride)
        _mm256_storeu2_m128((void *)(to + 4 * stride), (void *)to, quads[i]);
}

VLIT_INLINE void part_store_pairs(uint8_t *to, part a, part b)
{
    const part low = _mm256_unpacklo_ps(a, b);
    const part high = _mm256_unpackhi_ps(a, b);
    part_store(to, _mm256_permute2f128_ps(low, high, 0x20));
    part_store(to + sizeof a, _mm256_permute2f128_ps(low, high, 0x31));
}

#include "cpu/kernel/tiles.h"

#ifdef __clang__
#pragma clang attribute pop
#endif

#endif
