/* A `wide` is several of the processor's vectors, its parts, worked on in step. One light is a long
 * chain of dependent instructions, and it takes a few such chains to keep a core busy. */
#ifndef VLIT_CPU_KERNEL_WIDE_H
#define VLIT_CPU_KERNEL_WIDE_H

#include "cpu/kernel.h"

/* Keeps the parts interleaved, as they are written, and loads near their uses. As options, these
 * would stop clang's tools from reading a GCC build's commands. */
#if defined(VLIT_FLATTENED) && !defined(__clang__) && __GNUC__ >= 12
#pragma GCC optimize("no-tree-ter", "no-code-hoisting", "no-tree-pre")
#endif

enum {
    GROUP_PARTS = VLIT_GROUP_VERTICES / LANES,
    SLOTS = PARTS / GROUP_PARTS, /* groups in a wide */
    STEP_VERTICES = SLOTS * VLIT_GROUP_VERTICES
};

_Static_assert(SLOTS >= 1 && VLIT_STEP_GROUPS % SLOTS == 0, "a wide is a few whole groups");

/* Vectors stay in registers only if their loops are unrolled; scalars are left to be vectorised. */
#if defined(VLIT_FLATTENED) && LANES > 1
#define UNROLLED _Pragma("GCC unroll 16")
#else
#define UNROLLED
#endif
#define EACH_PART(i) UNROLLED for (size_t i = 0; (i) < PARTS; (i)++)

typedef struct wide {
    part parts[PARTS];
} wide;

typedef struct mask {
    part_mask parts[PARTS];
} mask;

/* Defines a function of wides from what it does to part i. */
#define LIFT(type, name, parameters, expression)                                                   \
    VLIT_INLINE type name parameters                                                               \
    {                                                                                              \
        type result;                                                                               \
        EACH_PART (i)                                                                              \
            result.parts[i] = expression;                                                          \
        return result;                                                                             \
    }
#define LIFT_UNARY(name) LIFT(wide, name, (wide a), part_##name(a.parts[i]))
#define LIFT_BINARY(type, name)                                                                    \
    LIFT(type, name, (wide a, wide b), part_##name(a.parts[i], b.parts[i]))
#define LIFT_SHIFT(name) LIFT(wide, name, (wide a, unsigned count), part_##name(a.parts[i], count))

/* clang-format off */
LIFT(wide, splat, (float value), part_splat(value))
LIFT(wide, splat_bits, (uint32_t bits), part_splat_bits(bits))
LIFT_BINARY(wide, add)
LIFT_BINARY(wide, subtract)
LIFT_BINARY(wide, multiply)
LIFT_BINARY(wide, divide)
LIFT(wide, multiply_add, (wide a, wide b, wide c),
     part_multiply_add(a.parts[i], b.parts[i], c.parts[i]))
LIFT_UNARY(inverse_root)
LIFT_BINARY(wide, minimum)
LIFT_BINARY(wide, maximum)

LIFT_BINARY(wide, bits_and)
LIFT_BINARY(wide, bits_or)
LIFT_BINARY(wide, bits_add)
LIFT_BINARY(wide, bits_subtract)
LIFT_SHIFT(shift_left)
LIFT_SHIFT(shift_right)
LIFT_SHIFT(shift_signed)
LIFT_UNARY(from_integer)

LIFT_BINARY(mask, less)
LIFT_BINARY(mask, at_most)
LIFT(mask, both, (mask a, mask b), part_both(a.parts[i], b.parts[i]))
LIFT(wide, keep, (mask where, wide a), part_keep(where.parts[i], a.parts[i]))
LIFT(wide, choose, (mask where, wide a, wide b),
     part_choose(where.parts[i], a.parts[i], b.parts[i]))
/* clang-format on */

VLIT_INLINE bool everywhere(mask where)
{
    part_mask all = where.parts[0];
    EACH_PART (i)
        all = part_both(all, where.parts[i]);
    return part_mask_bits(all) == (1U << LANES) - 1;
}

/* The rows of each group in a wide. */
typedef struct slots {
    vlit_row *rows[SLOTS];
} slots;

VLIT_INLINE slots slots_from(vlit_row *first, size_t rows_in_group)
{
    slots at;
    UNROLLED
    for (size_t slot = 0; slot < SLOTS; slot++)
        at.rows[slot] = first + slot * rows_in_group;
    return at;
}

VLIT_INLINE uint32_t *part_address(slots at, size_t row, size_t i)
{
    return &at.rows[i / GROUP_PARTS][row].lanes[i % GROUP_PARTS * LANES];
}

VLIT_INLINE wide load(slots at, size_t row)
{
    wide result;
    EACH_PART (i)
        result.parts[i] = part_load(part_address(at, row, i));
    return result;
}

VLIT_INLINE void store(slots at, size_t row, wide value)
{
    EACH_PART (i)
        part_store(part_address(at, row, i), value.parts[i]);
}

#endif
