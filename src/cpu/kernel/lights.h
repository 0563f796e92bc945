/* What one light gives a vertex, named as docs/model.md names it. */
#ifndef VLIT_CPU_KERNEL_LIGHTS_H
#define VLIT_CPU_KERNEL_LIGHTS_H

#include "cpu/kernel/arithmetic.h"

/* A light's terms are the scalars that its diffuse, specular and ambient colours are multiplied by.
 * They are in the same order as those colours in vlit_plan_light. */
enum {
    TERM_DIFFUSE,
    TERM_SPECULAR,
    TERM_AMBIENT,
    TERMS
};

/* What each row of a group in vlit_workspace::groups holds. A vector takes three rows. */
enum {
    ROW_P = 0,
    ROW_N = 3,
    ROW_V = 6,
    ROW_N_DOT_V = 9,
    ROW_POISON = 10, /* 0, or NaN for a bad vertex, whose outputs are all zero */
    ROW_FOG = 11,
    ROW_SUMS = 12, /* red, green and blue of each term, summed over the lights */
    ROW_DIFFUSE = ROW_SUMS + 3 * TERM_DIFFUSE,
    ROW_SPECULAR = ROW_SUMS + 3 * TERM_SPECULAR,
    ROW_AMBIENT = ROW_SUMS + 3 * TERM_AMBIENT,
    SUM_ROWS = 3 * TERMS,
    ROW_LOST = ROW_SUMS + SUM_ROWS /* the rounding error of each sum, if compensated */
};

_Static_assert(ROW_LOST + SUM_ROWS == VLIT_WORKING_ROWS, "the workspace has these rows");

VLIT_INLINE batch unless_poisoned(batch_rows at, batch value)
{
    return keep(at_most(load(at, ROW_POISON), splat(0)), value);
}

/* The choices that are the same for every light of a tile. */
typedef struct shading {
    bool specular, d3d6, compensated;
    bool from_square; /* raise (N.H)^2 to half the power, which saves a square root */
    float power, floor;
    uint32_t whole_power, top_bit; /* zero unless squaring is the faster way */
} shading;

static shading shading_of(const vlit_draw_plan *planned)
{
    const float power = planned->constants.power;
    shading how = {.specular = planned->model.specular, .d3d6 = planned->model.d3d6};
    how.floor = planned->constants.highlight_floor;
    /* With a power below 2, an (N.H)^2 that underflows would still have been visible. */
    how.from_square = power >= 2 && is_small_integer(power) == is_small_integer(power / 2);
    how.power = how.from_square ? power / 2 : power;
    if (is_small_integer(how.power)) {
        how.whole_power = (uint32_t)how.power;
        how.top_bit = top_bit_of(how.power);
    }
    return how;
}

/* One light for each group of a batch. If they are all the same, the compiler merges the loads. */
typedef struct group_lights {
    const vlit_plan_light *lights[BATCH_GROUPS];
} group_lights;

/* One evaluation of the light equation: a batch of vertices, a light for each of its groups, and
 * the rows that receive the terms. */
typedef struct batch_light {
    batch_rows at;
    group_lights from;
    uint32_t needs; /* of any of the lights */
    batch_rows terms;
} batch_light;

VLIT_INLINE batch light_float(group_lights from, size_t offset)
{
    batch result;
    EACH_VECTOR (i) {
        const char *light = (const char *)from.lights[i / GROUP_VECTORS];
        result.vectors[i] = simd_splat(*(const float *)(light + offset));
    }
    return result;
}

VLIT_INLINE vec3 light_vec3(group_lights from, size_t offset)
{
    return (vec3){light_float(from, offset), light_float(from, offset + sizeof(float)),
                  light_float(from, offset + 2 * sizeof(float))};
}

#define FIELD(from, name) light_float(from, offsetof(vlit_plan_light, name))
#define VEC3(from, name) light_vec3(from, offsetof(vlit_plan_light, name))

VLIT_INLINE batch light_color(group_lights from, size_t term, size_t channel)
{
    const size_t first = offsetof(vlit_plan_light, diffuse);
    const size_t apart = offsetof(vlit_plan_light, specular) - first;
    return light_float(from, first + term * apart + channel * sizeof(float));
}

VLIT_INLINE batch saturated(batch k)
{
    return clamp(k, (float)-VLIT_SATURATED, (float)VLIT_SATURATED);
}

VLIT_INLINE batch quadratic(group_lights from, batch x)
{
    return multiply_add(multiply_add(FIELD(from, a2), x, FIELD(from, a1)), x, FIELD(from, a0));
}

VLIT_INLINE batch attenuation(group_lights from, batch d, bool d3d6)
{
    if (!d3d6)
        return divide(splat(1), quadratic(from, d));
    return saturated(quadratic(from, subtract(splat(1), multiply(d, FIELD(from, cone_floor)))));
}

VLIT_INLINE batch within_cone(batch_light light, vec3 L, batch k, bool d3d6)
{
    const batch rho = minimum(dot(L, VEC3(light.from, axis)), splat(1));
    const batch inside = subtract(rho, FIELD(light.from, cone_cosine));
    const batch ramp = multiply(inside, FIELD(light.from, cone_scale));
    const batch t = clamp(d3d6 ? ramp : add(ramp, FIELD(light.from, cone_floor)), 0, 1);
    const mask lit = less(splat(0), ramp);
    if (!(light.needs & VLIT_NEEDS_FALLOFF))
        return multiply(k, keep(lit, t));
    const float falloff = light.from.lights[0]->falloff;
    bool squares = is_small_integer(falloff);
    UNROLLED
    for (size_t group = 1; group < BATCH_GROUPS; group++)
        squares &= light.from.lights[group]->falloff == falloff;
    if (squares)
        return multiply(k, whole_power(keep(lit, t), (uint32_t)falloff, top_bit_of(falloff)));
    return keep(lit, saturated(multiply(k, real_power(t, FIELD(light.from, falloff)))));
}

/* The base of the specular power: N.H or its square, and zero where there is no highlight. */
VLIT_INLINE batch highlight_base(batch_rows at, vec3 L, batch n_dot_l, bool from_square)
{
    const vec3 halfway = sum(L, load_vec3(at, ROW_V));
    const batch squared = dot(halfway, halfway);
    const batch along = add(n_dot_l, load(at, ROW_N_DOT_V));
    const batch longer = subtract(squared, splat((float)(VLIT_LEAST_HALFWAY * VLIT_LEAST_HALFWAY)));
    const mask shines = less(splat(0), minimum(longer, minimum(along, n_dot_l)));
    return keep(shines, from_square ? divide(multiply(along, along), squared)
                                    : multiply(along, inverse_root(squared)));
}

VLIT_INLINE void find_surface_terms(batch_light light, vec3 L, const shading *how)
{
    const batch n_dot_l = dot(load_vec3(light.at, ROW_N), L);
    const batch k = load(light.terms, TERM_AMBIENT);
    store(light.terms, TERM_DIFFUSE, multiply(k, maximum(n_dot_l, splat(0))));
    if (how->specular)
        store(light.terms, TERM_SPECULAR, highlight_base(light.at, L, n_dot_l, how->from_square));
}

/* A light is evaluated in three stages. Each runs for several lights before the next starts, since
 * a core overlaps several short dependency chains better than one long one.
 *
 * The first stage leaves 1 / d in the diffuse term's row, and the attenuation in the ambient's. */
VLIT_INLINE void find_attenuation(batch_light light, const shading *how)
{
    if (light.needs & VLIT_NEEDS_DISTANT)
        return;
    const vec3 D = difference(VEC3(light.from, position), load_vec3(light.at, ROW_P));
    const batch squared = dot(D, D);
    const batch inverse = inverse_root(maximum(squared, splat(FLT_MIN)));
    store(light.terms, TERM_DIFFUSE, inverse);
    const batch k = attenuation(light.from, multiply(squared, inverse), how->d3d6);
    store(light.terms, TERM_AMBIENT, keep(at_most(squared, FIELD(light.from, range_squared)), k));
}

/* The second stage completes the ambient and diffuse terms, and leaves the specular one's base. */
VLIT_INLINE void find_angles(batch_light light, const shading *how)
{
    if (light.needs & VLIT_NEEDS_DISTANT) {
        store(light.terms, TERM_AMBIENT, splat(1));
        find_surface_terms(light, VEC3(light.from, position), how);
        return;
    }
    const vec3 D = difference(VEC3(light.from, position), load_vec3(light.at, ROW_P));
    const vec3 L = scaled(D, load(light.terms, TERM_DIFFUSE));
    if (light.needs & VLIT_NEEDS_CONE)
        store(light.terms, TERM_AMBIENT,
              within_cone(light, L, load(light.terms, TERM_AMBIENT), how->d3d6));
    find_surface_terms(light, L, how);
}

/* The floor is for OpenGL's 0^0 = 1: a power of 0 gives a highlight wherever N.L is positive. */
VLIT_INLINE batch real_highlight(batch_rows terms, const shading *how)
{
    const batch base = load(terms, TERM_SPECULAR);
    if (how->floor > 0)
        return keep(less(splat(0), load(terms, TERM_DIFFUSE)),
                    real_power(maximum(base, splat(how->floor)), splat(how->power)));
    return keep(less(splat(0), base), real_power(base, splat(how->power)));
}

/* The third stage raises that base to the material's power. */
VLIT_INLINE void raise_highlight(batch_rows terms, const shading *how)
{
    const batch factor =
        how->whole_power
            ? minimum(whole_power(load(terms, TERM_SPECULAR), how->whole_power, how->top_bit),
                      splat((float)VLIT_SATURATED))
            : real_highlight(terms, how);
    store(terms, TERM_SPECULAR, multiply(load(terms, TERM_AMBIENT), factor));
}

#endif
