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
#define LANES 16
#define PARTS 4

typedef __m512 part;
typedef __mmask16 part_mask;

#define INTEGERS _mm512_castps_si512
#define FLOATS _mm512_castsi512_ps

#define part_load(from) _mm512_loadu_ps((const void *)(from))
#define part_store(to, a) _mm512_storeu_ps((void *)(to), a)
#define part_splat _mm512_set1_ps
#define part_splat_bits(bits) FLOATS(_mm512_set1_epi32((int)(bits)))
#define part_add _mm512_add_ps
#define part_subtract _mm512_sub_ps
#define part_multiply _mm512_mul_ps
#define part_divide _mm512_div_ps
#define part_multiply_add _mm512_fmadd_ps
#define part_minimum _mm512_min_ps
#define part_maximum _mm512_max_ps

#define part_bits_and _mm512_and_ps
#define part_bits_or _mm512_or_ps
#define part_bits_add(a, b) FLOATS(_mm512_add_epi32(INTEGERS(a), INTEGERS(b)))
#define part_bits_subtract(a, b) FLOATS(_mm512_sub_epi32(INTEGERS(a), INTEGERS(b)))
#define part_shift_left(a, count) FLOATS(_mm512_slli_epi32(INTEGERS(a), count))
#define part_shift_right(a, count) FLOATS(_mm512_srli_epi32(INTEGERS(a), count))
#define part_shift_signed(a, count) FLOATS(_mm512_srai_epi32(INTEGERS(a), count))
#define part_from_integer(a) _mm512_cvtepi32_ps(INTEGERS(a))

#define part_less(a, b) _mm512_cmp_ps_mask(a, b, _CMP_LT_OQ)
#define part_at_most(a, b) _mm512_cmp_ps_mask(a, b, _CMP_LE_OQ)
#define part_both _kand_mask16
#define part_keep _mm512_maskz_mov_ps
#define part_choose(mask, a, b) _mm512_mask_blend_ps(mask, b, a)
#define part_mask_bits(mask) ((uint32_t)(mask))

/* One Newton step. Halving through the exponent spares the multipliers, which are the busiest. */
VLIT_INLINE part part_inverse_root(part a)
{
    const part estimate = _mm512_rsqrt14_ps(a);
    const part error = _mm512_fnmadd_ps(part_multiply(a, estimate), estimate, part_splat(1));
    const part half = part_bits_subtract(estimate, part_splat_bits(1 << 23));
    return part_multiply_add(half, error, estimate);
}

/* Within each 128 bits. */
VLIT_INLINE void transpose(const part from[4], part to[4])
{
    const part low01 = _mm512_unpacklo_ps(from[0], from[1]);
    const part low23 = _mm512_unpacklo_ps(from[2], from[3]);
    const part high01 = _mm512_unpackhi_ps(from[0], from[1]);
    const part high23 = _mm512_unpackhi_ps(from[2], from[3]);
    to[0] = _mm512_shuffle_ps(low01, low23, 0x44);
    to[1] = _mm512_shuffle_ps(low01, low23, 0xee);
    to[2] = _mm512_shuffle_ps(high01, high23, 0x44);
    to[3] = _mm512_shuffle_ps(high01, high23, 0xee);
}

VLIT_INLINE void part_load_quads(const uint8_t *from, size_t stride, part words[4])
{
    part quads[4];
    for (size_t i = 0; i < 4; i++, from += stride) {
        part four = _mm512_castps128_ps512(_mm_loadu_ps((const void *)from));
        four = _mm512_insertf32x4(four, _mm_loadu_ps((const void *)(from + 4 * stride)), 1);
        four = _mm512_insertf32x4(four, _mm_loadu_ps((const void *)(from + 8 * stride)), 2);
        quads[i] = _mm512_insertf32x4(four, _mm_loadu_ps((const void *)(from + 12 * stride)), 3);
    }
    transpose(quads, words);
}

VLIT_INLINE void part_store_quads(uint8_t *to, size_t stride, const part words[4])
{
    part quads[4];
    transpose(words, quads);
    for (size_t i = 0; i < 4; i++, to += stride) {
        _mm_storeu_ps((void *)to, _mm512_castps512_ps128(quads[i]));
        _mm_storeu_ps((void *)(to + 4 * stride), _mm512_extractf32x4_ps(quads[i], 1));
        _mm_storeu_ps((void *)(to + 8 * stride), _mm512_extractf32x4_ps(quads[i], 2));
        _mm_storeu_ps((void *)(to + 12 * stride), _mm512_extractf32x4_ps(quads[i], 3));
    }
}

VLIT_INLINE void part_store_pairs(uint8_t *to, part a, part b)
{
    const __m512i low = _mm512_setr_epi32(0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
    const __m512i high = _mm512_add_epi32(low, _mm512_set1_epi32(8));
    part_store(to, _mm512_permutex2var_ps(a, low, b));
    part_store(to + sizeof a, _mm512_permutex2var_ps(a, high, b));
}

#include "cpu/kernel/tiles.h"

#ifdef __clang__
#pragma clang attribute pop
#endif

#endif
