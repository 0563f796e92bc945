/* Comparing colours with the reference, and asking it why a vertex has the colour that it has.
 * The reference reads host memory, so set a draw's `vertices` even beside a `mesh`, and a pose's
 * `matrices` even beside a `matrix_buffer`. */
#ifndef VLIT_VERIFY_H
#define VLIT_VERIFY_H

#include "vlit.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum vlit_verdict {
    VLIT_VERDICT_RIGHT = 1,   /* within the tolerance of the reference's value */
    VLIT_VERDICT_ON_EDGE = 2, /* within it only of the interval that float rounding allows */
    VLIT_VERDICT_WRONG = 3
} vlit_verdict;

typedef struct vlit_compare_options {
    /* A job of more vertices times lights than this is sampled: seeded random vertices up to this
     * cost, and the first and last of every draw and chunk. UINT64_MAX compares them all. */
    uint64_t max_work;
    uint64_t seed;
    /* Optional: one byte for each vertex of each draw in turn, which gets its vlit_verdict, or 0 if
     * it was not compared. */
    uint8_t *verdicts;
    /* Optional: called now and then on the calling thread. Returning false cancels. */
    bool (*progress)(void *user, uint64_t finished, uint64_t total);
    void *user;
    uint64_t reserved[4];
} vlit_compare_options;

/* Channels are diffuse r, g, b, a, then specular r, g, b, a. An absent output is not compared, and
 * its `actual` repeats `expected`. */
typedef struct vlit_difference {
    size_t draw;
    uint64_t vertex; /* the element of the draw's outputs */
    uint32_t channel;
    double error;     /* how far that channel lies outside its interval; infinite for NaN */
    double tolerance; /* how far it may */
    double actual[8], expected[8], low[8], high[8];
} vlit_difference;

typedef struct vlit_comparison {
    uint64_t vertices; /* in the job */
    uint64_t compared;
    uint64_t on_edge;
    uint64_t wrong; /* the comparison passed if this is 0 */
    /* The largest distance from the reference's value (relative above 1), edges left out.
     * Infinite if an output holds NaN. */
    double largest_error;
    /* Set if any vertex was compared: the wrong one with the most error for its tolerance, or, if
     * none is wrong, the one that used most of its tolerance. */
    vlit_difference worst;

    /* The geometry outputs have no tolerance but their rounding bound. A vertex that passes it
     * also counts in `wrong`, once, and may be the `worst`, whose channels are still colours. */
    uint64_t wrong_positions, wrong_normals;
    float largest_position_share, largest_normal_share; /* of the bound: above 1 is wrong */
    uint64_t reserved[1];
} vlit_comparison;

/* A `max_work` of 2^26, which is a million vertices under 64 lights, and seed 0. */
VLIT_API vlit_compare_options vlit_compare_options_default(void);

/* Compares what is now in the job's outputs with the reference. Wrong colours are not a failure
 * of the call: see `comparison->wrong`. `context` lends its threads and tells where its last run
 * was cut into chunks. It may be null, and so may `options`. */
VLIT_API vlit_result vlit_job_compare(const vlit_context *context, const vlit_job *job,
                                      const vlit_compare_options *options,
                                      vlit_comparison *comparison, vlit_error *error);

/* Why a light, or one of its terms, gave a vertex nothing. */
typedef enum vlit_reason {
    VLIT_REASON_NONE = 0, /* it gave something */
    VLIT_REASON_INVALID_VERTEX = 1,
    VLIT_REASON_LIGHTING_OFF = 2,
    VLIT_REASON_DISABLED = 3,
    VLIT_REASON_NOT_CHOSEN = 4, /* not among the draw's own lights */
    VLIT_REASON_OUT_OF_RANGE = 5,
    VLIT_REASON_OUTSIDE_CONE = 6,
    VLIT_REASON_NO_NORMAL = 7,    /* absent or zero */
    VLIT_REASON_FACING_AWAY = 8,  /* N.L <= 0 */
    VLIT_REASON_NO_HIGHLIGHT = 9, /* N.H <= 0, or the power leaves nothing */
    VLIT_REASON_SPECULAR_OFF = 10,
    VLIT_REASON_BLACK_LIGHT = 11,
    VLIT_REASON_BLACK_MATERIAL = 12, /* or no channel in common with the light */
    VLIT_REASON_ATTENUATED = 13      /* k is zero for another reason */
} vlit_reason;

typedef struct vlit_light_term {
    double rgb[3]; /* times the material's colour, unclamped */
    vlit_reason reason;
} vlit_light_term;

/* All zero but the reasons, for a light that the vertex does not take. `distance` is zero for a
 * directional or parallel-point light, and `rho` for any but a spot light. */
typedef struct vlit_light_share {
    double distance, attenuation, rho, spot, n_dot_l, n_dot_h;
    vlit_light_term ambient, diffuse, specular;
    uint64_t reserved[4];
} vlit_light_share;

typedef struct vlit_selected_color {
    double rgba[4];
    vlit_source source; /* after the fallback to the material */
} vlit_selected_color;

typedef struct vlit_explanation {
    bool valid;                    /* false if it gets all zeros: see vlit_vertices */
    bool lit;                      /* false if its colours pass through */
    double position[3], normal[3]; /* P and N: after the pose, in camera space */
    vlit_selected_color diffuse_color, specular_color, ambient_color, emissive_color;
    double global_ambient[3];                                /* Ca * Ga */
    double ambient[3], diffuse[3], specular[3], emissive[3]; /* whole terms, unclamped */
    double fog;                                              /* 1 if it is off */
    double output[8];                                        /* as vlit_difference has them */
    uint64_t reserved[4];
} vlit_explanation;

/* Takes apart element `vertex` of a draw's outputs, which need not be set. `shares` is null, or
 * has room for one entry for each of the job's lights. It reads every attribute of the vertex, even
 * one that the draw does not use. */
VLIT_API vlit_result vlit_job_explain(const vlit_job *job, size_t draw, uint64_t vertex,
                                      vlit_explanation *explanation, vlit_light_share *shares,
                                      vlit_error *error);

#ifdef __cplusplus
}
#endif

#endif
