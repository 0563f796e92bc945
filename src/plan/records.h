/* What the plan hands to a kernel. Each record is one list of fields, from which both C and GLSL
 * make a struct. Sizes are counted in uvec4s, of 16 bytes. */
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

#define VLIT_LIGHT_SIZE 6
#define VLIT_CONSTANTS_SIZE 13
#define VLIT_MODEL_SIZE 2
#define VLIT_BONE_SIZE 6

/* clang-format off */

/* A light in the space that its draw is lit in. One formula serves every type: a light without a
 * cone has a spot factor of 1, and a distant one has unlimited range and a k of 1.
 *
 *   rho = min(L.axis, 1)
 *   t   = min((rho - cone_cosine) cone_scale + cone_floor, 1)
 *   k  *= rho > cone_cosine ? t^falloff : 0
 *
 * d3d6 has no floor, and keeps 1 / range in that field: k = a0 + a1 u + a2 u^2, u = 1 - d / range. */
#define VLIT_LIGHT(X) \
    X(vec3, position) X(float, range_squared) /* lit where d^2 <= range_squared */ \
    X(vec3, diffuse) X(float, a0)             /* k = 1 / (a0 + a1 d + a2 d^2), with a0 above zero */ \
    X(vec3, specular) X(float, a1) \
    X(vec3, ambient) X(float, a2) \
    X(vec3, axis) X(float, cone_cosine) \
    X(float, cone_scale) X(float, falloff) X(float, cone_floor) X(uint, kind)

/* The numbers that are the same for every vertex of a draw.
 *
 * diffuse.rgb = base + Ce if a vertex gives it + Cd * sum + the ambient part, which is
 * `ambient` * sum if the material gives Ca, and Ca * (`ambient` + sum) if a vertex does. */
#define VLIT_CONSTANTS(X) \
    X(position_rows, position) \
    X(normal_rows, normal) \
    X(vec4, diffuse) X(vec4, specular)         /* the material's */ \
    X(vec3, ambient) X(float, power) \
    X(vec3, base) X(float, highlight_floor)    /* N.H is raised to this before its test for > 0 */ \
    X(vec3, depth_axis) X(float, depth_offset) /* the camera's z = P . depth_axis + depth_offset */ \
    X(float, fog_end) X(float, fog_scale) \
    X(float, viewer_sign)                      /* the infinite viewer is at this * depth_axis */ \
    X(float, normal_scale)                     /* in object space or rigid, N is scaled by this */ \
    X(float, missing_normal_z)                 /* vertices without a normal have (0, 0, this) */ \
    X(float, tween) \
    X(uint, matrix_count) \
    X(uint, palette)                           /* Vulkan: the offset of the bones in the table */

/* A draw's state with every fallback and dialect rule resolved. Each entry is a byte, and gives its
 * offset, which is also the id of its specialization constant. */
#define VLIT_MODEL_STATES(X) \
    X(uint, diffuse_source, 0)    /* each a vlit_source */ \
    X(uint, specular_source, 1) \
    X(uint, ambient_source, 2) \
    X(uint, emissive_source, 3) \
    X(bool, local_viewer, 4) \
    X(bool, normalize, 5)         /* N is made unit; the normal matrices are then scaled to near 1 */ \
    X(uint, fog_curve, 6) \
    X(bool, radial_fog, 7) \
    X(bool, adds_highlights, 8)   /* Cs * sum goes to diffuse.rgb, and specular.rgb is 0 */ \
    X(bool, fixed_alpha, 9)       /* Cs.a is the material's, though a vertex gives Cs.rgb */ \
    X(bool, specular, 10)         /* highlights are summed; if not, specular = Cs */ \
    X(bool, lit, 11)              /* if not, diffuse = Cd */ \
    X(bool, d3d6, 12)             /* the attenuation formula */ \
    X(bool, unclamped, 13) \
    /* P = position and N = normal * normal_scale. The matrices say the same, so a kernel is free \
     * to ignore this. Never with blending or a geometry output. */ \
    X(bool, object_space, 14) \
    X(bool, tweened, 15) \
    X(uint, influences, 16) \
    X(uint, weight_count, 17)
#define VLIT_FORMAT_ID(number) (16 * VLIT_MODEL_SIZE - 14 + (number)) /* the formats come last */
#define VLIT_MODEL_INPUTS(X)      /* each a vlit_format; none if it reaches no output */ \
    X(uint, position_format, VLIT_FORMAT_ID(0)) X(uint, normal_format, VLIT_FORMAT_ID(1)) \
    X(uint, color1_format, VLIT_FORMAT_ID(2)) X(uint, color2_format, VLIT_FORMAT_ID(3)) \
    X(uint, color3_format, VLIT_FORMAT_ID(4)) X(uint, color4_format, VLIT_FORMAT_ID(5)) \
    X(uint, weights_format, VLIT_FORMAT_ID(6)) X(uint, indices_format, VLIT_FORMAT_ID(7)) \
    X(uint, position2_format, VLIT_FORMAT_ID(8)) X(uint, normal2_format, VLIT_FORMAT_ID(9))
#define VLIT_MODEL_OUTPUTS(X) \
    X(uint, diffuse_output, VLIT_FORMAT_ID(10)) X(uint, specular_output, VLIT_FORMAT_ID(11)) \
    X(uint, position_output, VLIT_FORMAT_ID(12)) X(uint, normal_output, VLIT_FORMAT_ID(13))
#define VLIT_MODEL(X) VLIT_MODEL_STATES(X) VLIT_MODEL_INPUTS(X) VLIT_MODEL_OUTPUTS(X)

/* clang-format on */

#ifndef VULKAN /* which a GLSL compiler defines */

#include "model/format.h"

#include <stddef.h>
#include <stdint.h>

/* Component i of a transformed position is position . axis + offset. */
typedef struct vlit_position_row {
    float axis[3], offset;
} vlit_position_row;

typedef struct vlit_normal_row {
    float axis[3]; /* N[i] = normal . axis */
    float eye;     /* component i of the eye's position */
} vlit_normal_row;

typedef uint32_t vlit_glsl_uint, vlit_glsl_uvec2[2];
typedef float vlit_glsl_float, vlit_glsl_vec3[3], vlit_glsl_vec4[4];
typedef vlit_position_row vlit_glsl_position_rows[3];
typedef vlit_normal_row vlit_glsl_normal_rows[3];

#define VLIT_MEMBER(type, name) vlit_glsl_##type name;
#define VLIT_RECORD(name, FIELDS, size)                                                            \
    typedef struct name {                                                                          \
        FIELDS(VLIT_MEMBER)                                                                        \
    } name; /* NOLINT(bugprone-macro-parentheses) */                                               \
    _Static_assert(sizeof(name) == sizeof(uint32_t[size][4]), #name " is as long as GLSL reads")

VLIT_RECORD(vlit_plan_light, VLIT_LIGHT, VLIT_LIGHT_SIZE);
VLIT_RECORD(vlit_constants, VLIT_CONSTANTS, VLIT_CONSTANTS_SIZE);

/* What cannot matter is zero and there is no padding, so draws that can share a kernel compare
 * equal as bytes. */
#define VLIT_BYTE(type, name, id) uint8_t name;
typedef struct vlit_model {
    VLIT_MODEL_STATES(VLIT_BYTE)
    union {
        struct {
            VLIT_MODEL_INPUTS(VLIT_BYTE)
        };
        uint8_t inputs[VLIT_ALL_ATTRIBUTES];
    };
    union {
        struct {
            VLIT_MODEL_OUTPUTS(VLIT_BYTE)
        };
        uint8_t outputs[VLIT_ALL_OUTPUTS];
    };
} vlit_model;

#define VLIT_AT_ITS_ID(type, name, id) _Static_assert(offsetof(vlit_model, name) == (id), #name);
VLIT_MODEL(VLIT_AT_ITS_ID)
_Static_assert(sizeof(vlit_model) == sizeof(uint32_t[VLIT_MODEL_SIZE][4]), "whole uvec4s");

/* One of a pose's matrices, times world and view. It takes the place of those of vlit_constants. */
typedef struct vlit_bone {
    vlit_position_row position[3];
    struct {
        float axis[3];
        float scale; /* the same in each row: see vlit_palette_shape */
    } normal[3];
} vlit_bone;

_Static_assert(sizeof(vlit_bone) == sizeof(uint32_t[VLIT_BONE_SIZE][4]), "as long as GLSL reads");

#endif
#endif
