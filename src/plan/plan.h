/* From a valid job to what a kernel takes: prepared lights, and each draw's model and constants.
 * The arithmetic here is in double, and each result is rounded to float once. */
#ifndef VLIT_PLAN_PLAN_H
#define VLIT_PLAN_PLAN_H

#include "layout.h"
#include "model/backend.h"
#include "model/format.h"
#include "plan/matrix.h"
#include "plan/tree.h"

/* Up to this many lights are all evaluated for every vertex: culling them would not pay. */
enum {
    VLIT_RIG_LIGHTS = 8
};

/* A job's lights. Zero is an empty plan; it keeps its memory from one job to the next. */
typedef struct vlit_plan {
    const vlit_options *options;
    const vlit_job *job;
    vlit_matrix view;
    VLIT_ARRAY(vlit_plan_light) lights; /* in camera space, numbered as the job's */
    VLIT_ARRAY(uint32_t) enabled;       /* the numbers of the enabled ones, the only ones set */
    uint32_t traits;                    /* of all the enabled lights */
    bool has_parallel;
    bool culls; /* the option is on; with more than a rig's lights, `tree` is then built */
    vlit_tree tree;
} vlit_plan;

/* `threads` is null to stay on the calling thread. The options and the job must outlive its use. */
vlit_result vlit_plan_lights(vlit_plan *plan, const vlit_options *options, const vlit_job *job,
                             const vlit_threads *threads, vlit_error *error);
void vlit_plan_release(vlit_plan *plan, const vlit_allocator *allocator);

uint32_t vlit_light_traits(const vlit_plan_light *light);

/* A draw's state with every fallback and dialect rule resolved. It has no padding, so draws that
 * can share a kernel compare equal as bytes. */
typedef struct vlit_model {
    uint8_t lit;      /* if not, diffuse = Cd */
    uint8_t specular; /* if not, specular = Cs */
    uint8_t d3d6;     /* the attenuation formula, and a specular alpha of 0 where `specular` */
    uint8_t diffuse_source, specular_source, ambient_source, emissive_source; /* vlit_source */
    uint8_t local_viewer;
    uint8_t normalize; /* N is made unit; constants.normal is then scaled to near 1 */
    uint8_t fog_curve, radial_fog;
    uint8_t unclamped;
    /* P = position and N = normal * normal_scale. The matrices say the same, so a kernel is free
     * to ignore this. */
    uint8_t object_space;
    uint8_t inputs[VLIT_ATTRIBUTES], outputs[VLIT_OUTPUTS]; /* vlit_format */
} vlit_model;

typedef struct vlit_draw_plan {
    vlit_model model;
    vlit_constants constants;
    vlit_matrix world_view;
} vlit_draw_plan;

/* The rest reads the plan and allocates nothing, so any thread may call it. */

/* The model alone, in camera space. */
vlit_model vlit_plan_model(const vlit_plan *plan, const vlit_draw *draw);
/* In camera space, for plan->lights. */
void vlit_plan_draw(const vlit_plan *plan, const vlit_draw *draw, vlit_draw_plan *planned);

/* The draw's lights, if it has no more than VLIT_RIG_LIGHTS: directional, then point, then spot.
 * Parallel-point lights have become directional, and the directional lights' ambient colours have
 * moved to `ambient`, which is the same for every vertex. */
typedef struct vlit_rig {
    uint32_t directional, point, spot;
    uint32_t traits;
    double ambient[3];
    vlit_plan_light lights[VLIT_RIG_LIGHTS];
} vlit_rig;

/* How many lights the draw takes; none if it is not lit. */
size_t vlit_plan_light_count(const vlit_plan *plan, const vlit_draw *draw, const vlit_model *model);

/* Plans a draw of few lights, whole. If the options allow it and world * view keeps shapes, the
 * lights move to object space, which spares transforming the vertices. */
void vlit_plan_rig(const vlit_plan *plan, const vlit_draw *draw, vlit_draw_plan *planned,
                   vlit_rig *rig);

/* A camera-space rig of all the enabled lights, for many draws to share. There must be few, and
 * none parallel-point. Each draw then adds the rig's ambient colour to its own plan. */
void vlit_plan_shared_rig(const vlit_plan *plan, vlit_rig *rig);
void vlit_plan_add_ambient(const vlit_draw *draw, const double ambient[3], vlit_draw_plan *planned);

#endif
