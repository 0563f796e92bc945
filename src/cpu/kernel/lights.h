/* What one light adds to a vertex, named as docs/model.md names it. */
#ifndef VLIT_CPU_KERNEL_LIGHTS_H
#define VLIT_CPU_KERNEL_LIGHTS_H

#include "cpu/kernel/arithmetic.h"

#include <string.h>

/* The working rows of a group. */
enum {
    ROW_P = 0,
    ROW_N = 3,
    ROW_V = 6,
    ROW_POISON = 9, /* NaN if the position or the normal is not finite, else zero */
    ROW_FOG = 10,
    ROW_DIFFUSE = 11, /* the sums over the lights, each r, g, b */
    ROW_SPECULAR = 14,
    ROW_AMBIENT = 17,
    SUM_ROWS = 9,
    ROW_LOST = ROW_DIFFUSE + SUM_ROWS /* what rounding took from each compensated sum */
};

_Static_assert(ROW_LOST + SUM_ROWS == VLIT_WORKING_ROWS, "the workspace has these rows");

/* An L + V shorter than 2^-20 is only the rounding of two opposite vectors, so it counts as zero.
 */
#define LEAST_HALFWAY_SQUARED 0x1p-40F

/* What is the same for all the lights of a tile. */
typedef struct shading {
    bool specular, d3d6, compensated;
    float power;
    uint32_t whole_power, top_bit; /* zero unless squaring is the faster way */
} shading;

static shading shading_of(const vlit_draw_plan *planned)
{
    const float power = planned->constants.power;
    shading how = {planned->model.specular, planned->model.d3d6, false, power};
    if (power >= 1 && power <= 1024 && power == (float)(uint32_t)power)
        how.whole_power = how.top_bit = (uint32_t)power;
    while (how.top_bit & (how.top_bit - 1))
        how.top_bit &= how.top_bit - 1;
    return how;
}

/* The light for each group of a wide. Where they are one light, the compiler merges the loads. */
typedef struct lamps {
    const vlit_plan_light *lights[SLOTS];
} lamps;

VLIT_INLINE lamps lamps_of(const vlit_plan_light *light)
{
    lamps same;
    UNROLLED
    for (size_t slot = 0; slot < SLOTS; slot++)
        same.lights[slot] = light;
    return same;
}

VLIT_INLINE wide lamp_float(lamps from, size_t offset)
{
    wide result;
    EACH_PART (i) {
        const char *light = (const char *)from.lights[i / GROUP_PARTS];
        result.parts[i] = part_splat(*(const float *)(light + offset));
    }
    return result;
}

VLIT_INLINE vector lamp_vector(lamps from, size_t offset)
{
    return (vector){lamp_float(from, offset), lamp_float(from, offset + sizeof(float)),
                    lamp_float(from, offset + 2 * sizeof(float))};
}

#define FIELD(from, name) lamp_float(from, offsetof(vlit_plan_light, name))
#define VECTOR(from, name) lamp_vector(from, offsetof(vlit_plan_light, name))

/* Part by part, since two slots may hold the same group. */
VLIT_INLINE void add_plainly(slots at, size_t row, wide factor, wide channel)
{
    EACH_PART (i) {
        uint32_t *total = part_address(at, row, i);
        part_store(total, part_multiply_add(factor.parts[i], channel.parts[i], part_load(total)));
    }
}

/* Kahan's summation. A sum that has overflowed must not turn into NaN by it. */
VLIT_INLINE void add_compensated(slots at, size_t row, wide factor, wide channel)
{
    EACH_PART (i) {
        uint32_t *total = part_address(at, row, i);
        uint32_t *lost = part_address(at, row + SUM_ROWS, i);
        const part before = part_load(total);
        const part term = part_multiply_add(factor.parts[i], channel.parts[i], part_load(lost));
        const part after = part_add(before, term);
        const part rest = part_subtract(term, part_subtract(after, before));
        part_store(total, after);
        part_store(lost, part_keep(part_at_most(part_subtract(rest, rest), part_splat(0)), rest));
    }
}

VLIT_INLINE void accumulate(slots at, size_t row, wide factor, lamps from, size_t color_offset,
                            bool compensated)
{
    UNROLLED
    for (size_t c = 0; c < 3; c++) {
        const wide channel = lamp_float(from, color_offset + c * sizeof(float));
        if (compensated)
            add_compensated(at, row + c, factor, channel);
        else
            add_plainly(at, row + c, factor, channel);
    }
}

VLIT_INLINE wide highlight(slots at, vector L, wide n_dot_l, const shading *how)
{
    const vector halfway = sum(L, load_vector(at, ROW_V));
    const wide squared = dot(halfway, halfway);
    const wide along = dot(load_vector(at, ROW_N), halfway);
    const wide n_dot_h = multiply(along, inverse_root(squared));
    const mask shines = both(less(splat(LEAST_HALFWAY_SQUARED), squared),
                             both(less(splat(0), n_dot_l), less(splat(0), along)));
    return keep(shines, how->whole_power ? whole_power(n_dot_h, how->whole_power, how->top_bit)
                                         : real_power(n_dot_h, splat(how->power)));
}

/* Adds the light that arrives from L with strength k. */
VLIT_INLINE void reflect(slots at, lamps from, vector L, wide k, uint32_t traits,
                         const shading *how, bool compensated)
{
    const wide n_dot_l = dot(load_vector(at, ROW_N), L);
    if (how->specular)
        accumulate(at, ROW_SPECULAR, multiply(k, highlight(at, L, n_dot_l, how)), from,
                   offsetof(vlit_plan_light, specular), compensated);
    accumulate(at, ROW_DIFFUSE, multiply(k, maximum(n_dot_l, splat(0))), from,
               offsetof(vlit_plan_light, diffuse), compensated);
    if (traits & VLIT_TRAIT_AMBIENT)
        accumulate(at, ROW_AMBIENT, k, from, offsetof(vlit_plan_light, ambient), compensated);
}

VLIT_INLINE wide saturated(wide k)
{
    return clamp(k, (float)-VLIT_SATURATED, (float)VLIT_SATURATED);
}

VLIT_INLINE wide quadratic(lamps from, wide x)
{
    return multiply_add(multiply_add(FIELD(from, a2), x, FIELD(from, a1)), x, FIELD(from, a0));
}

VLIT_INLINE wide attenuation(lamps from, wide d, bool d3d6)
{
    if (!d3d6)
        return divide(splat(1), quadratic(from, d));
    return saturated(quadratic(from, subtract(splat(1), multiply(d, FIELD(from, inverse_range)))));
}

VLIT_INLINE wide within_cone(lamps from, vector L, wide k, uint32_t traits)
{
    const wide rho = minimum(dot(L, VECTOR(from, axis)), splat(1));
    const wide t =
        clamp(multiply(subtract(rho, FIELD(from, cone_cosine)), FIELD(from, cone_scale)), 0, 1);
    if (!(traits & VLIT_TRAIT_FALLOFF))
        return multiply(k, t);
    return keep(less(splat(0), t), saturated(multiply(k, real_power(t, FIELD(from, falloff)))));
}

/* Point and spot lights. `traits` has those of all of them. */
VLIT_INLINE void shine_local(slots at, lamps from, uint32_t traits, const shading *how,
                             bool compensated)
{
    const vector D = difference(VECTOR(from, position), load_vector(at, ROW_P));
    const wide squared = dot(D, D);
    const wide inverse = inverse_root(maximum(squared, splat(FLT_MIN)));
    const vector L = scaled(D, inverse);
    wide k = keep(at_most(squared, FIELD(from, range_squared)),
                  attenuation(from, multiply(squared, inverse), how->d3d6));
    if (traits & VLIT_TRAIT_CONE)
        k = within_cone(from, L, k, traits);
    reflect(at, from, L, k, traits, how, compensated);
}

VLIT_INLINE void shine(slots at, const vlit_plan_light *light, uint32_t traits, const shading *how,
                       bool compensated)
{
    const lamps from = lamps_of(light);
    if (traits & VLIT_TRAIT_DISTANT)
        reflect(at, from, VECTOR(from, position), splat(1), traits, how, compensated);
    else
        shine_local(at, from, traits, how, compensated);
}

#endif
