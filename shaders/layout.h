/* What the host and the kernel agree on. Both C and GLSL include this file.
 *
 * Everything that the kernel reads, vertices apart, is an array of quads: four 32-bit words. A
 * record is then the same whether it comes from a uniform, a storage or a texel buffer. */
#ifndef VLIT_LAYOUT_H
#define VLIT_LAYOUT_H

/* vlit_plan_light.kind */
#define VLIT_KIND_LOCAL 0       /* point or spot */
#define VLIT_KIND_DIRECTIONAL 1 /* `position` is L */
#define VLIT_KIND_PARALLEL 2    /* L is from the draw's origin to `position` */

/* What some light of a set needs; a kernel leaves out the rest. */
#define VLIT_TRAIT_AMBIENT 1 /* an ambient colour */
#define VLIT_TRAIT_CONE 2    /* a spot factor */
#define VLIT_TRAIT_FALLOFF 4 /* a falloff other than 1 */
#define VLIT_TRAIT_DISTANT 8 /* a kind other than VLIT_KIND_LOCAL */
#define VLIT_TRAITS_ALL 15

/* The fog factor, clamped to 0..1, at distance f. */
#define VLIT_CURVE_NONE 0
#define VLIT_CURVE_EXP 1    /* 2^-(f fog_scale) */
#define VLIT_CURVE_EXP2 2   /* 2^-((f fog_scale)^2) */
#define VLIT_CURVE_LINEAR 3 /* (fog_end - f) fog_scale */
#define VLIT_CURVE_STEP 4   /* f < fog_end */

#define VLIT_LIGHT_QUADS 6
#define VLIT_CONSTANT_QUADS 13

/* Vertices that share a light list. */
#define VLIT_BLOCK_VERTICES 64

#ifndef VULKAN /* which a GLSL compiler defines */

#include <stdint.h>

/* A light in the space that its draw is lit in. One formula serves every type: a light without a
 * cone has a spot factor of 1, and a distant one has unlimited range and a k of 1. */
typedef struct vlit_plan_light {
    float position[3], range_squared; /* lit where d^2 <= range_squared */
    float diffuse[3], a0;             /* d3d9: k = 1 / (a0 + a1 d + a2 d^2), with a0 above zero */
    float specular[3], a1;            /* d3d6: k = a0 + a1 u + a2 u^2, u = 1 - d inverse_range */
    float ambient[3], a2;
    float axis[3], cone_cosine; /* t = (min(L.axis, 1) - cone_cosine) cone_scale */
    float cone_scale, falloff;  /* k *= t > 0 ? min(t, 1)^falloff : 0 */
    float inverse_range;
    uint32_t kind;
} vlit_plan_light;

/* What is the same for every vertex of a draw. */
typedef struct vlit_constants {
    struct {
        float axis[3], offset; /* P[i] = position . axis + offset */
    } position[3];
    struct {
        float axis[3]; /* N[i] = normal . axis */
        float eye;     /* component i of the eye's position */
    } normal[3];
    float diffuse[4], specular[4]; /* the material's */
    /* diffuse.rgb = base + Ce if a vertex gives it + Cd * sum + the ambient part, which is
     * `ambient` * sum if the material gives Ca, and Ca * (`ambient` + sum) if a vertex does. */
    float ambient[3], power;
    float base[3], highlight_limit;    /* the N.H at which a power of 1 or more saturates */
    float depth_axis[3], depth_offset; /* the camera's z = P . depth_axis + depth_offset */
    float fog_end, fog_scale;
    float viewer_sign;  /* the infinite viewer: V = viewer_sign * depth_axis */
    float normal_scale; /* in object space, N = normal * normal_scale */
    float origin[3], unused;
} vlit_constants;

_Static_assert(sizeof(vlit_plan_light) == VLIT_LIGHT_QUADS * sizeof(float[4]), "whole quads");
_Static_assert(sizeof(vlit_constants) == VLIT_CONSTANT_QUADS * sizeof(float[4]), "whole quads");

#endif
#endif
