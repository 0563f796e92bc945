/* A `batch` is one float for each of 16 to 64 vertices, held in several SIMD registers. One light
 * is a long chain of dependent instructions, so it takes several independent chains, interleaved,
 * to keep a core busy. The arithmetic on batches is built here from the primitives in isa/. */
#ifndef VLIT_CPU_KERNEL_BATCH_H
#define VLIT_CPU_KERNEL_BATCH_H

#include "cpu/kernel.h"

/* These passes would undo the interleaving, and move loads away from their uses. They are turned
 * off here because clang's tools cannot read a GCC build's commands that have them as options. */
#if defined(VLIT_FLATTENED) && !defined(__clang__) && __GNUC__ >= 12
#pragma GCC optimize("no-tree-ter", "no-code-hoisting", "no-tree-pre")
#endif

enum {
    GROUP_VECTORS = VLIT_GROUP_VERTICES / LANES,
    BATCH_VERTICES = BATCH_VECTORS * LANES,
    BATCH_GROUPS = (BATCH_VERTICES + VLIT_GROUP_VERTICES - 1) / VLIT_GROUP_VERTICES,
    GROUP_LANES = BATCH_VERTICES / BATCH_GROUPS /* all sixteen, except in a short kernel */
};

_Static_assert(VLIT_MOST_BATCH_GROUPS % BATCH_GROUPS == 0, "a workspace holds whole batches");

/* A batch stays in registers only if the loop over them is unrolled. In plain C, that loop is left
 * for the compiler to vectorise. */
#if defined(VLIT_FLATTENED) && LANES > 1
#define UNROLLED _Pragma("GCC unroll 16")
#else
#define UNROLLED
#endif
#define EACH_VECTOR(i) UNROLLED for (size_t i = 0; (i) < BATCH_VECTORS; (i)++)

typedef struct batch {
    simd vectors[BATCH_VECTORS];
} batch;

typedef struct mask {
    simd_mask vectors[BATCH_VECTORS];
} mask;

/* Defines a function on batches, from an expression for register i. */
#define LIFT(type, name, parameters, expression)                                                   \
    VLIT_INLINE type name parameters                                                               \
    {                                                                                              \
        type result;                                                                               \
        EACH_VECTOR (i)                                                                            \
            result.vectors[i] = expression;                                                        \
        return result;                                                                             \
    }
#define LIFT_UNARY(name) LIFT(batch, name, (batch a), simd_##name(a.vectors[i]))
#define LIFT_BINARY(type, name)                                                                    \
    LIFT(type, name, (batch a, batch b), simd_##name(a.vectors[i], b.vectors[i]))
#define LIFT_SHIFT(name)                                                                           \
    LIFT(batch, name, (batch a, unsigned count), simd_##name(a.vectors[i], count))

/* clang-format off */
LIFT(batch, splat, (float value), simd_splat(value))
LIFT(batch, splat_bits, (uint32_t bits), simd_splat_bits(bits))
LIFT_BINARY(batch, add)
LIFT_BINARY(batch, subtract)
LIFT_BINARY(batch, multiply)
LIFT_BINARY(batch, divide)
LIFT(batch, multiply_add, (batch a, batch b, batch c),
     simd_multiply_add(a.vectors[i], b.vectors[i], c.vectors[i]))
LIFT_UNARY(inverse_root)
LIFT_BINARY(batch, minimum)
LIFT_BINARY(batch, maximum)

LIFT_BINARY(batch, bits_and)
LIFT_BINARY(batch, bits_or)
LIFT_BINARY(batch, bits_add)
LIFT_BINARY(batch, bits_subtract)
LIFT_SHIFT(shift_left)
LIFT_SHIFT(shift_right)
LIFT_SHIFT(shift_signed)
LIFT_UNARY(from_integer)

LIFT_BINARY(mask, less)
LIFT_BINARY(mask, at_most)
LIFT(mask, both, (mask a, mask b), simd_both(a.vectors[i], b.vectors[i]))
LIFT(batch, keep, (mask where, batch a), simd_keep(where.vectors[i], a.vectors[i]))
LIFT(batch, choose, (mask where, batch a, batch b),
     simd_choose(where.vectors[i], a.vectors[i], b.vectors[i]))
/* clang-format on */

VLIT_INLINE bool everywhere(mask where)
{
    simd_mask all = where.vectors[0];
    EACH_VECTOR (i)
        all = simd_both(all, where.vectors[i]);
    return simd_mask_bits(all) == (1U << LANES) - 1;
}

/* Where a batch lies in memory: the first row of each of its groups. `load` and `store` take a row
 * number from there. */
typedef struct batch_rows {
    vlit_row *rows[BATCH_GROUPS];
} batch_rows;

VLIT_INLINE batch_rows rows_from(vlit_row *first, size_t rows_in_group)
{
    batch_rows at;
    UNROLLED
    for (size_t group = 0; group < BATCH_GROUPS; group++)
        at.rows[group] = first + group * rows_in_group;
    return at;
}

VLIT_INLINE uint32_t *simd_address(batch_rows at, size_t row, size_t i)
{
    return &at.rows[i / GROUP_VECTORS][row].lanes[i % GROUP_VECTORS * LANES];
}

VLIT_INLINE batch load(batch_rows at, size_t row)
{
    batch result;
    EACH_VECTOR (i)
        result.vectors[i] = simd_load(simd_address(at, row, i));
    return result;
}

VLIT_INLINE void store(batch_rows at, size_t row, batch value)
{
    EACH_VECTOR (i)
        simd_store(simd_address(at, row, i), value.vectors[i]);
}

#endif
