/* What one light gives a vertex, named as docs/model.md names it. */
#ifndef VLIT_CPU_KERNEL_LIGHTS_H
#define VLIT_CPU_KERNEL_LIGHTS_H

#include "cpu/kernel/arithmetic.h"

/* The factors of a light's three colours, in the order that the light has those. */
enum {
    TERM_DIFFUSE,
    TERM_SPECULAR,
    TERM_AMBIENT,
    TERMS
};

/* The working rows of a group. */
enum {
    ROW_P = 0,
    ROW_N = 3,
    ROW_V = 6,
    ROW_N_DOT_V = 9,
    ROW_POISON = 10, /* NaN if the vertex is not valid, else zero */
    ROW_FOG = 11,
    ROW_SUMS = 12, /* over the lights: r, g and b of each term */
    ROW_DIFFUSE = ROW_SUMS + 3 * TERM_DIFFUSE,
    ROW_SPECULAR = ROW_SUMS + 3 * TERM_SPECULAR,
    ROW_AMBIENT = ROW_SUMS + 3 * TERM_AMBIENT,
    SUM_ROWS = 3 * TERMS,
    ROW_LOST = ROW_SUMS + SUM_ROWS /* what rounding took from each compensated sum */
};

_Static_assert(ROW_LOST + SUM_ROWS == VLIT_WORKING_ROWS, "the workspace has these rows");

VLIT_INLINE wide unless_poisoned(slots at, wide value)
{
    return keep(at_most(load(at, ROW_POISON), splat(0)), value);
}

/* What is the same for all the lights of a tile. */
typedef struct shading {
    bool specular, d3d6, compensated;
    bool from_square; /* the base is (N.H)^2, which takes no root, and `power` is halved */
    float power, floor;
    uint32_t whole_power, top_bit; /* zero unless squaring is the faster way */
} shading;

static shading shading_of(const vlit_draw_plan *planned)
{
    const float power = planned->constants.power;
    shading how = {.specular = planned->model.specular, .d3d6 = planned->model.d3d6};
    how.floor = planned->constants.highlight_floor;
    /* Under a lower power, it would show when the square leaves the range of a float. */
    how.from_square = power >= 2 && is_small_integer(power) == is_small_integer(power / 2);
    how.power = how.from_square ? power / 2 : power;
    if (is_small_integer(how.power)) {
        how.whole_power = (uint32_t)how.power;
        how.top_bit = top_bit_of(how.power);
    }
    return how;
}

/* The light for each group of a wide. Where they are one light, the compiler merges the loads. */
typedef struct lamps {
    const vlit_plan_light *lights[SLOTS];
} lamps;

/* Lights on their way to the groups of a wide. */
typedef struct beam {
    slots at;
    lamps from;
    uint32_t needs; /* of any of the lights */
    slots terms;
} beam;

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

VLIT_INLINE wide lamp_color(lamps from, size_t term, size_t channel)
{
    const size_t first = offsetof(vlit_plan_light, diffuse);
    const size_t apart = offsetof(vlit_plan_light, specular) - first;
    return lamp_float(from, first + term * apart + channel * sizeof(float));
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

VLIT_INLINE wide within_cone(beam ray, vector L, wide k, bool d3d6)
{
    const wide rho = minimum(dot(L, VECTOR(ray.from, axis)), splat(1));
    const wide inside = subtract(rho, FIELD(ray.from, cone_cosine));
    const wide ramp = multiply(inside, FIELD(ray.from, cone_scale));
    const wide t = clamp(d3d6 ? ramp : add(ramp, FIELD(ray.from, cone_floor)), 0, 1);
    const mask lit = less(splat(0), ramp);
    if (!(ray.needs & VLIT_NEEDS_FALLOFF))
        return multiply(k, keep(lit, t));
    const float falloff = ray.from.lights[0]->falloff;
    bool squares = is_small_integer(falloff);
    UNROLLED
    for (size_t slot = 1; slot < SLOTS; slot++)
        squares &= ray.from.lights[slot]->falloff == falloff;
    if (squares)
        return multiply(k, whole_power(keep(lit, t), (uint32_t)falloff, top_bit_of(falloff)));
    return keep(lit, saturated(multiply(k, real_power(t, FIELD(ray.from, falloff)))));
}

/* N.H or its square, and zero where there is no highlight. */
VLIT_INLINE wide highlight_base(slots at, vector L, wide n_dot_l, bool from_square)
{
    const vector halfway = sum(L, load_vector(at, ROW_V));
    const wide squared = dot(halfway, halfway);
    const wide along = add(n_dot_l, load(at, ROW_N_DOT_V));
    const wide longer = subtract(squared, splat((float)(VLIT_LEAST_HALFWAY * VLIT_LEAST_HALFWAY)));
    const mask shines = less(splat(0), minimum(longer, minimum(along, n_dot_l)));
    return keep(shines, from_square ? divide(multiply(along, along), squared)
                                    : multiply(along, inverse_root(squared)));
}

VLIT_INLINE void reflect(beam ray, vector L, const shading *how)
{
    const wide n_dot_l = dot(load_vector(ray.at, ROW_N), L);
    const wide k = load(ray.terms, TERM_AMBIENT);
    store(ray.terms, TERM_DIFFUSE, multiply(k, maximum(n_dot_l, splat(0))));
    if (how->specular)
        store(ray.terms, TERM_SPECULAR, highlight_base(ray.at, L, n_dot_l, how->from_square));
}

/* A beam goes through three stages, since a core overlaps short chains better than a long one. The
 * first leaves 1 / d in the diffuse term's row, and the attenuation in the ambient one's. */
VLIT_INLINE void travel(beam ray, const shading *how)
{
    if (ray.needs & VLIT_NEEDS_DISTANT)
        return;
    const vector D = difference(VECTOR(ray.from, position), load_vector(ray.at, ROW_P));
    const wide squared = dot(D, D);
    const wide inverse = inverse_root(maximum(squared, splat(FLT_MIN)));
    store(ray.terms, TERM_DIFFUSE, inverse);
    const wide k = attenuation(ray.from, multiply(squared, inverse), how->d3d6);
    store(ray.terms, TERM_AMBIENT, keep(at_most(squared, FIELD(ray.from, range_squared)), k));
}

/* The second fills the terms, but leaves only the base of the specular one. */
VLIT_INLINE void arrive(beam ray, const shading *how)
{
    if (ray.needs & VLIT_NEEDS_DISTANT) {
        store(ray.terms, TERM_AMBIENT, splat(1));
        reflect(ray, VECTOR(ray.from, position), how);
        return;
    }
    const vector D = difference(VECTOR(ray.from, position), load_vector(ray.at, ROW_P));
    const vector L = scaled(D, load(ray.terms, TERM_DIFFUSE));
    if (ray.needs & VLIT_NEEDS_CONE)
        store(ray.terms, TERM_AMBIENT,
              within_cone(ray, L, load(ray.terms, TERM_AMBIENT), how->d3d6));
    reflect(ray, L, how);
}

/* With a floor, there is a highlight wherever there is diffuse light. */
VLIT_INLINE wide real_highlight(slots terms, const shading *how)
{
    const wide base = load(terms, TERM_SPECULAR);
    if (how->floor > 0)
        return keep(less(splat(0), load(terms, TERM_DIFFUSE)),
                    real_power(maximum(base, splat(how->floor)), splat(how->power)));
    return keep(less(splat(0), base), real_power(base, splat(how->power)));
}

/* The third raises that to the power. */
VLIT_INLINE void sharpen(slots terms, const shading *how)
{
    const wide factor =
        how->whole_power
            ? minimum(whole_power(load(terms, TERM_SPECULAR), how->whole_power, how->top_bit),
                      splat((float)VLIT_SATURATED))
            : real_highlight(terms, how);
    store(terms, TERM_SPECULAR, multiply(load(terms, TERM_AMBIENT), factor));
}

#endif
