/* The kernel for any processor: in GNU C's vectors, which the compiler maps to whatever it targets,
 * or else in plain C11. The comments here say what each primitive means for every instruction set.
 */
#include "cpu/kernel.h"

#include <math.h>
#include <string.h>

#define KERNEL vlit_kernel_baseline

/* A part is LANES 32-bit words: floats or integers, as the operation has it. PARTS of them are
 * worked on side by side, and make a whole number of groups. */
#if defined(__GNUC__) && !defined(VLIT_PLAIN_C) && (defined(__SSE2__) || defined(__aarch64__))
#define LANES 4
#define PARTS 4
typedef uint32_t part __attribute__((vector_size(16)));
typedef int32_t integers __attribute__((vector_size(16)));
typedef float floats __attribute__((vector_size(16)));
#define AS_FLOATS(a) ((floats)(a))
#define AS_PART(a) ((part)(a))
#define AS_MASK(comparison) ((part)(comparison))
#define part_from_integer(a) AS_PART(__builtin_convertvector((integers)(a), floats))
#else
#define LANES 1
#define PARTS 16
typedef uint32_t part;
typedef int32_t integers;
typedef float floats;
typedef union either {
    part bits;
    floats value;
} either;
#define AS_FLOATS(a) ((either){.bits = (a)}.value)
#define AS_PART(a) ((either){.value = (a)}.bits)
#define AS_MASK(comparison) (0U - (comparison))
#define part_from_integer(a) AS_PART((floats)(integers)(a))
#endif

typedef part part_mask;

/* Memory needs no alignment. */
VLIT_INLINE part part_load(const void *from)
{
    part a;
    memcpy(&a, from, sizeof a);
    return a;
}

VLIT_INLINE void part_store(void *to, part a)
{
    memcpy(to, &a, sizeof a);
}

#define part_splat_bits(bits) ((part){0} | (bits))
#define part_splat(value) AS_PART((value) - (floats){0})
#define part_add(a, b) AS_PART(AS_FLOATS(a) + AS_FLOATS(b))
#define part_subtract(a, b) AS_PART(AS_FLOATS(a) - AS_FLOATS(b))
#define part_multiply(a, b) AS_PART(AS_FLOATS(a) * AS_FLOATS(b))
#define part_divide(a, b) AS_PART(AS_FLOATS(a) / AS_FLOATS(b))
#define part_multiply_add(a, b, c) part_add(part_multiply(a, b), c) /* fused or not */

#define part_bits_and(a, b) ((a) & (b))
#define part_bits_or(a, b) ((a) | (b))
#define part_bits_add(a, b) ((a) + (b))
#define part_bits_subtract(a, b) ((a) - (b))
#define part_shift_left(a, count) ((a) << (count))
#define part_shift_right(a, count) ((a) >> (count))
#define part_shift_signed(a, count) ((part)((integers)(a) >> (count)))

/* Both are false of NaN. */
#define part_less(a, b) AS_MASK(AS_FLOATS(a) < AS_FLOATS(b))
#define part_at_most(a, b) AS_MASK(AS_FLOATS(a) <= AS_FLOATS(b))
#define part_both(a, b) ((a) & (b))
#define part_keep(mask, a) ((mask) & (a)) /* else zero */

VLIT_INLINE part part_choose(part_mask mask, part a, part b)
{
    return (mask & a) | (~mask & b);
}

/* Both give b where a is NaN. */
VLIT_INLINE part part_minimum(part a, part b)
{
    return part_choose(part_less(a, b), a, b);
}

VLIT_INLINE part part_maximum(part a, part b)
{
    return part_choose(part_less(b, a), a, b);
}

/* A bit for each lane. */
VLIT_INLINE uint32_t part_mask_bits(part_mask mask)
{
    uint32_t lanes[LANES];
    uint32_t bits = 0;
    part_store(lanes, mask);
    for (size_t i = 0; i < LANES; i++)
        bits |= lanes[i] & 1U << i;
    return bits;
}

/* To within about 2 ulp. */
VLIT_INLINE part part_inverse_root(part a)
{
    float lanes[LANES];
    part_store(lanes, a);
    for (size_t i = 0; i < LANES; i++)
        lanes[i] = 1 / sqrtf(lanes[i]);
    return part_load(lanes);
}

/* Between lane i of four parts, and the four words at `i * stride` bytes. */
VLIT_INLINE void part_load_quads(const uint8_t *from, size_t stride, part words[4])
{
    for (size_t i = 0; i < (size_t)4 * LANES; i++)
        memcpy((uint8_t *)words + 4 * i, from + i % LANES * stride + 4 * (i / LANES), 4);
}

VLIT_INLINE void part_store_quads(uint8_t *to, size_t stride, const part words[4])
{
    for (size_t i = 0; i < (size_t)4 * LANES; i++)
        memcpy(to + i % LANES * stride + 4 * (i / LANES), (const uint8_t *)words + 4 * i, 4);
}

/* Stores a lane of a, then that lane of b, and so on. */
VLIT_INLINE void part_store_pairs(uint8_t *to, part a, part b)
{
    for (size_t i = 0; i < LANES; i++) {
        memcpy(to + 8 * i, (const uint8_t *)&a + 4 * i, 4);
        memcpy(to + 8 * i + 4, (const uint8_t *)&b + 4 * i, 4);
    }
}

#include "cpu/kernel/tiles.h"
