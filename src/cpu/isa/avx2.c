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
#define SHORT_KERNEL vlit_light_short_avx2
#define LANES 8
#ifndef BATCH_VECTORS
#define BATCH_VECTORS 4
#endif

typedef __m256 simd;
typedef __m256 simd_mask;

#define INTEGERS _mm256_castps_si256
#define FLOATS _mm256_castsi256_ps

#define simd_load(from) _mm256_loadu_ps((const void *)(from))
#define simd_store(to, a) _mm256_storeu_ps((void *)(to), a)
#define simd_splat _mm256_set1_ps
#define simd_splat_bits(bits) FLOATS(_mm256_set1_epi32((int)(bits)))
#define simd_add _mm256_add_ps
#define simd_subtract _mm256_sub_ps
#define simd_multiply _mm256_mul_ps
#define simd_divide _mm256_div_ps
#define simd_multiply_add _mm256_fmadd_ps
#define simd_minimum _mm256_min_ps
#define simd_maximum _mm256_max_ps

#define simd_bits_and _mm256_and_ps
#define simd_bits_or _mm256_or_ps
#define simd_bits_add(a, b) FLOATS(_mm256_add_epi32(INTEGERS(a), INTEGERS(b)))
#define simd_bits_subtract(a, b) FLOATS(_mm256_sub_epi32(INTEGERS(a), INTEGERS(b)))
#define simd_shift_left(a, count) FLOATS(_mm256_slli_epi32(INTEGERS(a), (int)(count)))
#define simd_shift_right(a, count) FLOATS(_mm256_srli_epi32(INTEGERS(a), (int)(count)))
#define simd_shift_signed(a, count) FLOATS(_mm256_srai_epi32(INTEGERS(a), (int)(count)))
#define simd_from_integer(a) _mm256_cvtepi32_ps(INTEGERS(a))

#define simd_less(a, b) _mm256_cmp_ps(a, b, _CMP_LT_OQ)
#define simd_at_most(a, b) _mm256_cmp_ps(a, b, _CMP_LE_OQ)
#define simd_both _mm256_and_ps
#define simd_keep _mm256_and_ps
#define simd_choose(mask, a, b) _mm256_blendv_ps(b, a, mask)
#define simd_mask_bits(mask) ((uint32_t)_mm256_movemask_ps(mask))

/* One Newton step. It halves by decrementing the exponent, since the multipliers are the
 * bottleneck. */
VLIT_INLINE simd simd_inverse_root(simd a)
{
    const simd estimate = _mm256_rsqrt_ps(a);
    const simd error = _mm256_fnmadd_ps(simd_multiply(a, estimate), estimate, simd_splat(1));
    const simd half = simd_bits_subtract(estimate, simd_splat_bits(1 << 23));
    return simd_multiply_add(half, error, estimate);
}

/* Transposes the 4x4 matrix in each 128-bit lane of four registers. */
VLIT_INLINE void transpose(const simd from[4], simd to[4])
{
    const simd low01 = _mm256_unpacklo_ps(from[0], from[1]);
    const simd low23 = _mm256_unpacklo_ps(from[2], from[3]);
    const simd high01 = _mm256_unpackhi_ps(from[0], from[1]);
    const simd high23 = _mm256_unpackhi_ps(from[2], from[3]);
    to[0] = _mm256_shuffle_ps(low01, low23, 0x44);
    to[1] = _mm256_shuffle_ps(low01, low23, 0xee);
    to[2] = _mm256_shuffle_ps(high01, high23, 0x44);
    to[3] = _mm256_shuffle_ps(high01, high23, 0xee);
}

VLIT_INLINE void simd_load_transposed(const uint8_t *from, size_t stride, simd words[4])
{
    simd elements[4];
    for (size_t i = 0; i < 4; i++, from += stride)
        elements[i] = _mm256_loadu2_m128((const void *)(from + 4 * stride), (const void *)from);
    transpose(elements, words);
}

VLIT_INLINE void simd_store_transposed(uint8_t *to, size_t stride, const simd words[4])
{
    simd elements[4];
    transpose(words, elements);
    for (size_t i = 0; i < 4; i++, to += stride)
        _mm256_storeu2_m128((void *)(to + 4 * stride), (void *)to, elements[i]);
}

VLIT_INLINE void simd_store_pairs(uint8_t *to, simd a, simd b)
{
    const simd low = _mm256_unpacklo_ps(a, b);
    const simd high = _mm256_unpackhi_ps(a, b);
    simd_store(to, _mm256_permute2f128_ps(low, high, 0x20));
    simd_store(to + sizeof a, _mm256_permute2f128_ps(low, high, 0x31));
}

#if BATCH_VECTORS == 1
#include "cpu/kernel/short.h"
#else
#include "cpu/kernel/tiles.h"
#endif

#ifdef __clang__
#pragma clang attribute pop
#endif

#endif
