/* The kernel for AVX-512 F and DQ. baseline.c says what each primitive means. */
#include "cpu/kernel.h"

#if VLIT_HAS_AVX

#include <immintrin.h>
#include <string.h>

#if defined(__clang__)
#pragma clang attribute push(__attribute__((target("avx512f,avx512dq,fma"))), apply_to = function)
#elif defined(__GNUC__)
#pragma GCC target("avx512f,avx512dq,fma")
#endif

#define KERNEL vlit_kernel_avx512
#define SHORT_KERNEL vlit_light_short_avx512
#define LANES 16
#ifndef BATCH_VECTORS
#define BATCH_VECTORS 4
#endif

typedef __m512 simd;
typedef __mmask16 simd_mask;

#define INTEGERS _mm512_castps_si512
#define FLOATS _mm512_castsi512_ps

#define simd_load(from) _mm512_loadu_ps((const void *)(from))
#define simd_store(to, a) _mm512_storeu_ps((void *)(to), a)
#define simd_splat _mm512_set1_ps
#define simd_splat_bits(bits) FLOATS(_mm512_set1_epi32((int)(bits)))
#define simd_add _mm512_add_ps
#define simd_subtract _mm512_sub_ps
#define simd_multiply _mm512_mul_ps
#define simd_divide _mm512_div_ps
#define simd_multiply_add _mm512_fmadd_ps
#define simd_minimum _mm512_min_ps
#define simd_maximum _mm512_max_ps

#define simd_bits_and _mm512_and_ps
#define simd_bits_or _mm512_or_ps
#define simd_bits_add(a, b) FLOATS(_mm512_add_epi32(INTEGERS(a), INTEGERS(b)))
#define simd_bits_subtract(a, b) FLOATS(_mm512_sub_epi32(INTEGERS(a), INTEGERS(b)))
#define simd_shift_left(a, count) FLOATS(_mm512_slli_epi32(INTEGERS(a), count))
#define simd_shift_right(a, count) FLOATS(_mm512_srli_epi32(INTEGERS(a), count))
#define simd_shift_signed(a, count) FLOATS(_mm512_srai_epi32(INTEGERS(a), count))
#define simd_from_integer(a) _mm512_cvtepi32_ps(INTEGERS(a))

#define simd_less(a, b) _mm512_cmp_ps_mask(a, b, _CMP_LT_OQ)
#define simd_at_most(a, b) _mm512_cmp_ps_mask(a, b, _CMP_LE_OQ)
#define simd_both _kand_mask16
#define simd_keep _mm512_maskz_mov_ps
#define simd_choose(mask, a, b) _mm512_mask_blend_ps(mask, b, a)
#define simd_mask_bits(mask) ((uint32_t)(mask))

/* One Newton step. It halves by decrementing the exponent, since the multipliers are the
 * bottleneck. */
VLIT_INLINE simd simd_inverse_root(simd a)
{
    const simd estimate = _mm512_rsqrt14_ps(a);
    const simd error = _mm512_fnmadd_ps(simd_multiply(a, estimate), estimate, simd_splat(1));
    const simd half = simd_bits_subtract(estimate, simd_splat_bits(1 << 23));
    return simd_multiply_add(half, error, estimate);
}

/* Transposes the 4x4 matrix in each 128-bit lane of four registers. */
VLIT_INLINE void transpose(const simd from[4], simd to[4])
{
    const simd low01 = _mm512_unpacklo_ps(from[0], from[1]);
    const simd low23 = _mm512_unpacklo_ps(from[2], from[3]);
    const simd high01 = _mm512_unpackhi_ps(from[0], from[1]);
    const simd high23 = _mm512_unpackhi_ps(from[2], from[3]);
    to[0] = _mm512_shuffle_ps(low01, low23, 0x44);
    to[1] = _mm512_shuffle_ps(low01, low23, 0xee);
    to[2] = _mm512_shuffle_ps(high01, high23, 0x44);
    to[3] = _mm512_shuffle_ps(high01, high23, 0xee);
}

VLIT_INLINE void simd_load_transposed(const uint8_t *from, size_t stride, simd words[4])
{
    simd elements[4];
    for (size_t i = 0; i < 4; i++, from += stride) {
        simd four = _mm512_castps128_ps512(_mm_loadu_ps((const void *)from));
        four = _mm512_insertf32x4(four, _mm_loadu_ps((const void *)(from + 4 * stride)), 1);
        four = _mm512_insertf32x4(four, _mm_loadu_ps((const void *)(from + 8 * stride)), 2);
        elements[i] = _mm512_insertf32x4(four, _mm_loadu_ps((const void *)(from + 12 * stride)), 3);
    }
    transpose(elements, words);
}

VLIT_INLINE void simd_store_transposed(uint8_t *to, size_t stride, const simd words[4])
{
    simd elements[4];
    transpose(words, elements);
    for (size_t i = 0; i < 4; i++, to += stride) {
        _mm_storeu_ps((void *)to, _mm512_castps512_ps128(elements[i]));
        _mm_storeu_ps((void *)(to + 4 * stride), _mm512_extractf32x4_ps(elements[i], 1));
        _mm_storeu_ps((void *)(to + 8 * stride), _mm512_extractf32x4_ps(elements[i], 2));
        _mm_storeu_ps((void *)(to + 12 * stride), _mm512_extractf32x4_ps(elements[i], 3));
    }
}

VLIT_INLINE void simd_store_pairs(uint8_t *to, simd a, simd b)
{
    const __m512i low = _mm512_setr_epi32(0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
    const __m512i high = _mm512_add_epi32(low, _mm512_set1_epi32(8));
    simd_store(to, _mm512_permutex2var_ps(a, low, b));
    simd_store(to + sizeof a, _mm512_permutex2var_ps(a, high, b));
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
