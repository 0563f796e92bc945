/* The kernel for AArch64's NEON. baseline.c says what each primitive means. */
#include "cpu/kernel.h"

#if VLIT_HAS_NEON

#include <arm_neon.h>

#define KERNEL vlit_kernel_neon
#define LANES 4
#define BATCH_VECTORS 4

typedef float32x4_t simd;
typedef uint32x4_t simd_mask;

#define INTEGERS vreinterpretq_u32_f32
#define SIGNED vreinterpretq_s32_f32
#define FLOATS vreinterpretq_f32_u32

#define simd_load(from) vreinterpretq_f32_u8(vld1q_u8((const uint8_t *)(from)))
#define simd_store(to, a) vst1q_u8((uint8_t *)(to), vreinterpretq_u8_f32(a))
#define simd_splat vdupq_n_f32
#define simd_splat_bits(bits) FLOATS(vdupq_n_u32(bits))
#define simd_add vaddq_f32
#define simd_subtract vsubq_f32
#define simd_multiply vmulq_f32
#define simd_divide vdivq_f32
#define simd_multiply_add(a, b, c) vfmaq_f32(c, a, b)
#define simd_minimum vminnmq_f32
#define simd_maximum vmaxnmq_f32

#define simd_bits_and(a, b) FLOATS(vandq_u32(INTEGERS(a), INTEGERS(b)))
#define simd_bits_or(a, b) FLOATS(vorrq_u32(INTEGERS(a), INTEGERS(b)))
#define simd_bits_add(a, b) FLOATS(vaddq_u32(INTEGERS(a), INTEGERS(b)))
#define simd_bits_subtract(a, b) FLOATS(vsubq_u32(INTEGERS(a), INTEGERS(b)))
#define simd_shift_left(a, count) FLOATS(vshlq_u32(INTEGERS(a), vdupq_n_s32((int)(count))))
#define simd_shift_right(a, count) FLOATS(vshlq_u32(INTEGERS(a), vdupq_n_s32(-(int)(count))))
#define simd_shift_signed(a, count)                                                                \
    vreinterpretq_f32_s32(vshlq_s32(SIGNED(a), vdupq_n_s32(-(int)(count))))
#define simd_from_integer(a) vcvtq_f32_s32(SIGNED(a))

#define simd_less vcltq_f32
#define simd_at_most vcleq_f32
#define simd_both vandq_u32
#define simd_keep(mask, a) FLOATS(vandq_u32(mask, INTEGERS(a)))
#define simd_choose vbslq_f32

VLIT_INLINE uint32_t simd_mask_bits(simd_mask mask)
{
    static const uint32_t bits[LANES] = {1, 2, 4, 8};
    return vaddvq_u32(vandq_u32(mask, vld1q_u32(bits)));
}

/* The estimate has eight bits, so it takes two Newton steps. */
VLIT_INLINE simd simd_inverse_root(simd a)
{
    const simd rough = vrsqrteq_f32(a);
    const simd estimate = vmulq_f32(rough, vrsqrtsq_f32(vmulq_f32(a, rough), rough));
    const simd error = vfmsq_f32(simd_splat(1), vmulq_f32(a, estimate), estimate);
    return vfmaq_f32(estimate, vmulq_n_f32(estimate, 0.5F), error);
}

VLIT_INLINE void transpose(const simd from[4], simd to[4])
{
    const float32x4x2_t even = vzipq_f32(from[0], from[2]);
    const float32x4x2_t odd = vzipq_f32(from[1], from[3]);
    for (size_t i = 0; i < 2; i++) {
        to[2 * i] = vzip1q_f32(even.val[i], odd.val[i]);
        to[2 * i + 1] = vzip2q_f32(even.val[i], odd.val[i]);
    }
}

VLIT_INLINE void simd_load_transposed(const uint8_t *from, size_t stride, simd words[4])
{
    simd elements[4];
    for (size_t i = 0; i < 4; i++)
        elements[i] = simd_load(from + i * stride);
    transpose(elements, words);
}

VLIT_INLINE void simd_store_transposed(uint8_t *to, size_t stride, const simd words[4])
{
    simd elements[4];
    transpose(words, elements);
    for (size_t i = 0; i < 4; i++)
        simd_store(to + i * stride, elements[i]);
}

VLIT_INLINE void simd_store_pairs(uint8_t *to, simd a, simd b)
{
    simd_store(to, vzip1q_f32(a, b));
    simd_store(to + sizeof a, vzip2q_f32(a, b));
}

#include "cpu/kernel/tiles.h"

#endif
