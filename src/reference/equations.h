/* The lighting equations in double, named as docs/model.md names them. Nothing here is shared with
 * the plan or another backend, or a mistake there would verify itself. */
#ifndef VLIT_REFERENCE_EQUATIONS_H
#define VLIT_REFERENCE_EQUATIONS_H

#include "model/backend.h"
#include "reference/matrix.h"

#include <vlit/verify.h>

/* The output channels: diffuse r, g, b, a, then specular r, g, b, a. */
enum {
    DIFFUSE = 0,
    SPECULAR = 4,
    ALPHA = 3,
    CHANNELS = 8
};

/* Apart from the rest of a light, so that passing over a far one reads little memory. */
typedef struct ref_reach {
    vec3 position; /* camera space */
    double range;  /* infinite if unlimited; negative if the light is disabled */
} ref_reach;

typedef struct ref_light {
    vlit_light_type type;
    vec3 direction;       /* camera space; unit, or zero */
    vec3 direction_terms; /* the sizes of the terms that each of its components sums */
    double La[3], Ld[3], Ls[3];
    double a0, a1, a2;
    double ci, co, falloff;
} ref_light;

/* A job's lights, at the job's indices. Zero is an empty scene. */
typedef struct ref_scene {
    bool d3d6, opengl;
    mat4 view;
    size_t light_count, enabled_count;
    VLIT_ARRAY(ref_reach) reaches;
    VLIT_ARRAY(ref_light) lights;
} ref_scene;

/* What takes a vertex to camera space: WV, or one M[j]. */
typedef struct ref_transform {
    mat4 M, normal_matrix;
    double cancellation; /* in the normal matrix */
} ref_transform;

typedef struct ref_draw {
    const ref_scene *scene;
    const vlit_draw *draw;
    const vlit_vertices *vertices;
    vlit_format formats[VLIT_ALL_ATTRIBUTES]; /* none for one that the pose does not use */
    bool used[VLIT_ALL_ATTRIBUTES];           /* it reaches an output */
    bool reads_unused;                        /* to explain them; they still spoil no vertex */
    vlit_pose pose;                           /* all zero without one */
    vlit_state state;                         /* after the dialect has had its say */
    bool lit;
    bool highlights;      /* whether lights give any */
    int highlight_output; /* DIFFUSE or SPECULAR */
    ref_transform WV;
    size_t light_count; /* to pass to ref_light_index; disabled ones included */
} ref_draw;

typedef struct ref_influence {
    double w;
    uint32_t j;
} ref_influence;

typedef struct ref_vertex {
    bool valid;
    bool doubtful; /* a weight of a missing matrix is within rounding of making it invalid */
    float stored[VLIT_ALL_ATTRIBUTES][4];
    ref_influence influences[4];
    vec3 P, N, V;
    double N_length; /* before it is made unit */
    vlit_selected_color Cd, Cs, Ca, Ce;
} ref_vertex;

/* One light at one vertex. */
typedef struct ref_incidence {
    vec3 L;
    double d, rho, n_dot_l, n_dot_h;
    bool in_range, in_cone;
    double attenuation, spot;
    double k, diffuse, specular; /* the factors of La, Ld and Ls */
} ref_incidence;

/* The terms of the two outputs, unclamped. */
typedef struct ref_terms {
    double ambient[3], diffuse[3], specular[3];
} ref_terms;

vlit_result vlit_ref_scene_load(ref_scene *scene, const vlit_job *job,
                                const vlit_allocator *allocator, vlit_error *error);
void vlit_ref_scene_release(ref_scene *scene, const vlit_allocator *allocator);

/* The lights that a vertex of the draw has to be tried against. */
size_t vlit_ref_light_count(const ref_scene *scene, const vlit_draw *draw);

/* The result points to all three arguments. */
ref_draw vlit_ref_draw(const ref_scene *scene, const vlit_draw *draw,
                       const vlit_vertices *vertices);
/* M[j], for an index within the pose's matrices. */
ref_transform vlit_ref_blend_transform(const ref_draw *draw, uint32_t j);

/* For a source other than the material. */
static inline unsigned ref_source_attribute(vlit_source source)
{
    return VLIT_COLOR1 + (unsigned)source - VLIT_SOURCE_COLOR1;
}

static inline size_t ref_light_index(const ref_draw *draw, size_t place)
{
    return draw->draw->own_lights ? draw->draw->light_indices[place] : place;
}

/* Whether a light is disabled, or P lies more than `margin` past its range. */
static inline bool ref_beyond(const ref_reach *reach, vec3 P, double margin)
{
    const vec3 D = subtract(reach->position, P);
    /* The slack leaves a vertex on the very edge to the exact test. */
    const double limit = (reach->range + margin) * (1 + 1e-5);
    return dot(D, D) > limit * limit || reach->range < 0;
}

ref_incidence vlit_ref_incidence(const ref_draw *draw, const ref_vertex *vertex, size_t light);
ref_terms vlit_ref_terms(const ref_draw *draw, const ref_vertex *vertex);

/* 1 / (a0 + a1 d + a2 d^2), and base ^ exponent, each capped at VLIT_SATURATED. */
double vlit_ref_attenuation(const ref_light *light, double d);
double vlit_ref_power(double base, double exponent);

/* The fog's distance f, and its factor there. */
double vlit_ref_fog_distance(const vlit_fog *fog, vec3 P);
double vlit_ref_fog(const vlit_fog *fog, double f);

/* The eight channels, unclamped. */
void vlit_ref_light_vertex(const ref_draw *draw, const ref_vertex *vertex, double color[CHANNELS]);
/* Clamps them to what the draw's outputs hold. */
void vlit_ref_clamp(const vlit_draw *draw, double color[CHANNELS]);
/* What VLIT_POSITION_OUTPUT or VLIT_NORMAL_OUTPUT gets, clamped to what its format holds. */
void vlit_ref_geometry(const ref_draw *draw, const ref_vertex *vertex, unsigned output,
                       double value[4]);

#endif
