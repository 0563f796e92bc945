/* Evaluating lights and adding them to the sums, in sets of up to eight evaluations. */
#ifndef VLIT_CPU_KERNEL_SUMS_H
#define VLIT_CPU_KERNEL_SUMS_H

#include "cpu/kernel/lights.h"
#include "cpu/kernel/prefetch.h"

enum {
    SET_LIGHTS = VLIT_SWEEP_LIGHTS, /* evaluations in a set */
    PAIR_LIGHTS = 64,
    PAIR_GROUP_BITS = 5
};

/* The lights that reach only some groups of a tile, as (light, group) pairs. The high bits of a
 * pair index `lights`, and the low bits are the group. A batch is filled with any pairs that come
 * next, so its lanes stay busy even if some groups have more lights than others. */
typedef struct pair_list {
    const vlit_plan_light *lights[PAIR_LIGHTS];
    uint16_t pairs[PAIR_LIGHTS * VLIT_TILE_GROUPS + VLIT_MOST_BATCH_GROUPS];
    size_t light_count, count;
} pair_list;

/* Evaluations that go through the three stages together. They are either all of a sweep's lights on
 * the batch at `groups`, or, if `paired`, the pairs from `first` on. */
typedef struct light_set {
    bool paired;
    size_t count;
    uint32_t needs; /* of any of its lights */
    const vlit_sweep *sweep;
    vlit_row *groups;
    const pair_list *pairs;
    size_t first;
} light_set;

VLIT_INLINE batch_light light_in_set(vlit_workspace *space, light_set set, size_t index)
{
    batch_light light;
    light.terms = rows_from(space->terms[index], TERMS);
    light.needs = set.paired ? set.needs & ~(uint32_t)VLIT_NEEDS_DISTANT : set.sweep->needs[index];
    UNROLLED
    for (size_t group = 0; group < BATCH_GROUPS; group++) {
        if (set.paired) {
            const unsigned pair = set.pairs->pairs[set.first + index * BATCH_GROUPS + group];
            light.at.rows[group] = space->groups[pair % (1U << PAIR_GROUP_BITS)];
            light.from.lights[group] = set.pairs->lights[pair >> PAIR_GROUP_BITS];
        } else {
            light.at.rows[group] = set.groups + group * VLIT_WORKING_ROWS;
            light.from.lights[group] = set.sweep->lights[index];
        }
    }
    return light;
}

VLIT_INLINE void find_terms(vlit_workspace *space, light_set set, shading how)
{
    for (size_t i = 0; i < set.count; i++) {
        prefetch_some(&space->ahead);
        find_attenuation(light_in_set(space, set, i), &how);
    }
    for (size_t i = 0; i < set.count; i++)
        find_angles(light_in_set(space, set, i), &how);
    for (size_t i = 0; i < set.count && how.specular; i++)
        raise_highlight(rows_from(space->terms[i], TERMS), &how);
}

VLIT_INLINE bool has_term(light_set set, const shading *how, size_t term)
{
    return term == TERM_DIFFUSE ||
           (term == TERM_SPECULAR ? how->specular : set.needs & VLIT_NEEDS_AMBIENT);
}

/* Kahan summation. If the sum has overflowed, the error term is dropped, or it would make NaN. */
VLIT_INLINE void add_compensated(uint32_t *total, uint32_t *lost, simd factor, simd channel)
{
    const simd before = simd_load(total);
    const simd term = simd_multiply_add(factor, channel, simd_load(lost));
    const simd after = simd_add(before, term);
    const simd rest = simd_subtract(term, simd_subtract(after, before));
    simd_store(total, after);
    simd_store(lost, simd_keep(simd_at_most(simd_subtract(rest, rest), simd_splat(0)), rest));
}

/* Adds one register at a time through memory, since a batch of pairs may hold one group twice. */
VLIT_INLINE void add_term(batch_light light, size_t term, bool compensated)
{
    const batch factor = load(light.terms, term);
    UNROLLED
    for (size_t c = 0; c < 3; c++) {
        const batch channel = light_color(light.from, term, c);
        EACH_VECTOR (i) {
            uint32_t *total = simd_address(light.at, ROW_SUMS + 3 * term + c, i);
            if (compensated)
                add_compensated(total, simd_address(light.at, ROW_LOST + 3 * term + c, i),
                                factor.vectors[i], channel.vectors[i]);
            else
                simd_store(total, simd_multiply_add(factor.vectors[i], channel.vectors[i],
                                                    simd_load(total)));
        }
    }
}

VLIT_INLINE void add_in_memory(vlit_workspace *space, light_set set, const shading *how,
                               bool compensated)
{
    for (size_t i = 0; i < set.count; i++) {
        const batch_light light = light_in_set(space, set, i);
        for (size_t term = 0; term < TERMS; term++) {
            if (has_term(set, how, term))
                add_term(light, term, compensated);
        }
    }
}

/* All the lights of a sweep fall on the same vertices, so the sums can stay in registers. */
VLIT_INLINE void add_in_registers(vlit_workspace *space, light_set set, const shading *how,
                                  bool from_zero)
{
    const batch_rows at = rows_from(set.groups, VLIT_WORKING_ROWS);
    for (size_t term = 0; term < TERMS; term++) {
        vec3 total = {splat(0), splat(0), splat(0)};
        if (!from_zero)
            total = load_vec3(at, ROW_SUMS + 3 * term);
        const size_t lights = term == TERM_AMBIENT ? set.sweep->ambient_count : set.count;
        const size_t count = has_term(set, how, term) ? lights : 0;
        for (size_t i = 0; i < count; i++) {
            const batch_light light = light_in_set(space, set, i);
            const batch factor = load(light.terms, term);
            total.x = multiply_add(factor, light_color(light.from, term, 0), total.x);
            total.y = multiply_add(factor, light_color(light.from, term, 1), total.y);
            total.z = multiply_add(factor, light_color(light.from, term, 2), total.z);
        }
        store_vec3(at, ROW_SUMS + 3 * term, total);
    }
}

/* Adds a sweep to the sums of the first `groups` groups. With `from_zero`, it overwrites the sums
 * instead, which is not allowed if they are compensated. */
static void add_sweep(vlit_workspace *space, const vlit_sweep *list, size_t groups,
                      const shading *how, bool from_zero)
{
    light_set set = {.count = list->count, .needs = list->any_needs, .sweep = list};
    for (size_t group = 0; group < groups; group += BATCH_GROUPS) {
        set.groups = space->groups[group];
        find_terms(space, set, *how);
        if (how->compensated)
            add_in_memory(space, set, how, true);
        else
            add_in_registers(space, set, how, from_zero);
    }
}

#endif
