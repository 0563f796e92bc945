/* The kernel for any processor: in GNU C's vectors, which the compiler maps to whatever it targets,
 * or else in plain C11. The comments here say what each primitive means for every instruction set.
 */
#include "cpu/kernel.h"

#include <math.h>
#include <string.h>

#define KERNEL vlit_kernel_baseline

/* A `simd` is one register of LANES 32-bit words, which each operation treats as floats or as
 * integers. The kernel works on BATCH_VECTORS of them at once: see kernel/batch.h. */
#if defined(__GNUC__) && !defined(VLIT_PLAIN_C) && (defined(__SSE2__) || defined(__aarch64__))
#define LANES 4
#define BATCH_VECTORS 4
typedef uint32_t simd __attribute__((vector_size(16)));
typedef int32_t integers __attribute__((vector_size(16)));
typedef float floats __attribute__((vector_size(16)));
#define AS_FLOATS(a) ((floats)(a))
#define AS_PART(a) ((simd)(a))
#define AS_MASK(comparison) ((simd)(comparison))
#define simd_from_integer(a) AS_PART(__builtin_convertvector((integers)(a), floats))
#else
#define LANES 1
#define BATCH_VECTORS 16
typedef uint32_t simd;
typedef int32_t integers;
typedef float floats;
typedef union either {
    simd bits;
    floats value;
} either;
#define AS_FLOATS(a) ((either){.bits = (a)}.value)
#define AS_PART(a) ((either){.value = (a)}.bits)
#define AS_MASK(comparison) (0U - (comparison))
#define simd_from_integer(a) AS_PART((floats)(integers)(a))
#endif

typedef simd simd_mask;

/* Memory needs no alignment. */
VLIT_INLINE simd simd_load(const void *from)
{
    simd a;
    memcpy(&a, from, sizeof a);
    return a;
}

VLIT_INLINE void simd_store(void *to, simd a)
{
    memcpy(to, &a, sizeof a);
}

#define simd_splat_bits(bits) ((simd){0} | (bits))
#define simd_splat(value) AS_PART((value) - (floats){0})
#define simd_add(a, b) AS_PART(AS_FLOATS(a) + AS_FLOATS(b))
#define simd_subtract(a, b) AS_PART(AS_FLOATS(a) - AS_FLOATS(b))
#define simd_multiply(a, b) AS_PART(AS_FLOATS(a) * AS_FLOATS(b))
#define simd_divide(a, b) AS_PART(AS_FLOATS(a) / AS_FLOATS(b))
#define simd_multiply_add(a, b, c) simd_add(simd_multiply(a, b), c) /* fused or not */

#define simd_bits_and(a, b) ((a) & (b))
#define simd_bits_or(a, b) ((a) | (b))
#define simd_bits_add(a, b) ((a) + (b))
#define simd_bits_subtract(a, b) ((a) - (b))
#define simd_shift_left(a, count) ((a) << (count))
#define simd_shift_right(a, count) ((a) >> (count))
#define simd_shift_signed(a, count) ((simd)((integers)(a) >> (count)))

/* Both comparisons are false if either operand is NaN. */
#define simd_less(a, b) AS_MASK(AS_FLOATS(a) < AS_FLOATS(b))
#define simd_at_most(a, b) AS_MASK(AS_FLOATS(a) <= AS_FLOATS(b))
#define simd_both(a, b) ((a) & (b))
#define simd_keep(mask, a) ((mask) & (a)) /* zero where the mask is clear */

VLIT_INLINE simd simd_choose(simd_mask mask, simd a, simd b)
{
    return (mask & a) | (~mask & b);
}

/* Both give b where a is NaN. */
VLIT_INLINE simd simd_minimum(simd a, simd b)
{
    return simd_choose(simd_less(a, b), a, b);
}

VLIT_INLINE simd simd_maximum(simd a, simd b)
{
    return simd_choose(simd_less(b, a), a, b);
}

/* Packs a mask into an integer, with one bit for each lane. */
VLIT_INLINE uint32_t simd_mask_bits(simd_mask mask)
{
    uint32_t lanes[LANES];
    uint32_t bits = 0;
    simd_store(lanes, mask);
    for (size_t i = 0; i < LANES; i++)
        bits |= lanes[i] & 1U << i;
    return bits;
}

/* 1 / sqrt(a), to within about 2 ulp. */
VLIT_INLINE simd simd_inverse_root(simd a)
{
    float lanes[LANES];
    simd_store(lanes, a);
    for (size_t i = 0; i < LANES; i++)
        lanes[i] = 1 / sqrtf(lanes[i]);
    return simd_load(lanes);
}

/* These two convert between an array of structures and a structure of arrays. Lane i of the four
 * registers corresponds to the four words that start at `i * stride` bytes. */
VLIT_INLINE void simd_load_transposed(const uint8_t *from, size_t stride, simd words[4])
{
    for (size_t i = 0; i < (size_t)4 * LANES; i++)
        memcpy((uint8_t *)words + 4 * i, from + i % LANES * stride + 4 * (i / LANES), 4);
}

VLIT_INLINE void simd_store_transposed(uint8_t *to, size_t stride, const simd words[4])
{
    for (size_t i = 0; i < (size_t)4 * LANES; i++)
        memcpy(to + i % LANES * stride + 4 * (i / LANES), (const uint8_t *)words + 4 * i, 4);
}

/* Stores a and b interleaved: a[0], b[0], a[1], b[1] and so on. */
VLIT_INLINE void simd_store_pairs(uint8_t *to, simd a, simd b)
{
    for (size_t i = 0; i < LANES; i++) {
        memcpy(to + 8 * i, (const uint8_t *)&a + 4 * i, 4);
        memcpy(to + 8 * i + 4, (const uint8_t *)&b + 4 * i, 4);
    }
}

#include "cpu/kernel/tiles.h"
