/* What the plan hands to a kernel. Each record is whole quads: four 32-bit words. GLSL includes
 * this file too, for the numbers. */
#ifndef VLIT_PLAN_RECORDS_H
#define VLIT_PLAN_RECORDS_H

/* vlit_plan_light.kind */
#define VLIT_KIND_LOCAL 0       /* point or spot */
#define VLIT_KIND_DIRECTIONAL 1 /* `position` is L */
#define VLIT_KIND_PARALLEL 2    /* L is from the draw's origin, its P of (0, 0, 0), to `position` */

/* What some light of a set needs; a kernel leaves out the rest. */
#define VLIT_NEEDS_AMBIENT 1 /* an ambient colour */
#define VLIT_NEEDS_CONE 2    /* a spot factor */
#define VLIT_NEEDS_FALLOFF 4 /* a falloff other than 1 */
#define VLIT_NEEDS_DISTANT 8 /* a kind other than VLIT_KIND_LOCAL */
#define VLIT_NEEDS_ALL 15

/* The fog factor, clamped to 0..1, at distance f. */
#define VLIT_CURVE_NONE 0
#define VLIT_CURVE_EXP 1    /* 2^-(f fog_scale) */
#define VLIT_CURVE_EXP2 2   /* 2^-((f fog_scale)^2) */
#define VLIT_CURVE_LINEAR 3 /* (fog_end - f) fog_scale */
#define VLIT_CURVE_STEP 4   /* f < fog_end */

/* A derived last weight that is smaller than this counts as 0 if its matrix is missing or not
 * finite. It is between one and two steps of a byte, so bytes that sum to 254, 255 or 256 pass. */
#define VLIT_NEGLIGIBLE_WEIGHT 0.006F

#define VLIT_LIGHT_QUADS 6
#define VLIT_CONSTANT_QUADS 13
#define VLIT_BONE_QUADS 6

#ifndef VULKAN /* which a GLSL compiler defines */

#include <stdint.h>

/* A light in the space that its draw is lit in. One formula serves every type: a light without a
 * cone has a spot factor of 1, and a distant one has unlimited range and a k of 1.
 *
 *   rho = min(L.axis, 1)
 *   t   = min((rho - cone_cosine) cone_scale + cone_floor, 1)
 *   k  *= rho > cone_cosine ? t^falloff : 0
 */
typedef struct vlit_plan_light {
    float position[3], range_squared; /* lit where d^2 <= range_squared */
    float diffuse[3], a0;             /* k = 1 / (a0 + a1 d + a2 d^2), with a0 above zero */
    float specular[3], a1;            /* d3d6: k = a0 + a1 u + a2 u^2, u = 1 - d inverse_range */
    float ambient[3], a2;
    float axis[3], cone_cosine;
    float cone_scale, falloff;
    union {
        float inverse_range; /* d3d6, where cone_floor is 0 */
        float cone_floor;
    };
    uint32_t kind;
} vlit_plan_light;

/* Component i of a transformed position is position . axis + offset. */
typedef struct vlit_position_row {
    float axis[3], offset;
} vlit_position_row;

/* What is the same for every vertex of a draw. */
typedef struct vlit_constants {
    vlit_position_row position[3];
    struct {
        float axis[3]; /* N[i] = normal . axis */
        float eye;     /* component i of the eye's position */
    } normal[3];
    float diffuse[4], specular[4]; /* the material's */
    /* diffuse.rgb = base + Ce if a vertex gives it + Cd * sum + the ambient part, which is
     * `ambient` * sum if the material gives Ca, and Ca * (`ambient` + sum) if a vertex does. */
    float ambient[3], power;
    float base[3], highlight_floor;    /* N.H is raised to this, before it is tested for > 0 */
    float depth_axis[3], depth_offset; /* the camera's z = P . depth_axis + depth_offset */
    float fog_end, fog_scale;
    float viewer_sign;      /* the infinite viewer: V = viewer_sign * depth_axis */
    float normal_scale;     /* in object space, N = normal * normal_scale, before it is made unit */
    float missing_normal_z; /* vertices without a normal have (0, 0, this) */
    float tween;
    uint32_t matrix_count, unused;
} vlit_constants;

/* One of a pose's matrices, times world and view. It stands in for those of vlit_constants. */
typedef struct vlit_bone {
    vlit_position_row position[3];
    struct {
        float axis[3];
        float scale; /* the same in each row: see vlit_palette_shape */
    } normal[3];
} vlit_bone;

_Static_assert(sizeof(vlit_plan_light) == VLIT_LIGHT_QUADS * sizeof(float[4]), "whole quads");
_Static_assert(sizeof(vlit_constants) == VLIT_CONSTANT_QUADS * sizeof(float[4]), "whole quads");
_Static_assert(sizeof(vlit_bone) == VLIT_BONE_QUADS * sizeof(float[4]), "whole quads");

#endif
#endif
