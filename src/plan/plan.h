/* From a valid job to what a kernel takes: prepared lights, and each draw's model and constants.
 * The arithmetic here is in double, and each result is rounded to float once. */
#ifndef VLIT_PLAN_PLAN_H
#define VLIT_PLAN_PLAN_H

#include "model/backend.h"
#include "model/format.h"
#include "model/usage.h"
#include "plan/matrix.h"
#include "plan/records.h"

/* The most lights that a kernel evaluates for every vertex without a thought of culling. */
enum {
    VLIT_FEW_LIGHTS = 16
};

typedef struct vlit_plan {
    const vlit_options *options;
    const vlit_job *job;
    vlit_matrix view;
} vlit_plan;

/* The options and the job must outlive the plan's use. The calls below only read the plan, and
 * allocate nothing, so any thread may make them. */
void vlit_plan_begin(vlit_plan *plan, const vlit_options *options, const vlit_job *job);

/* ---- Lights ---- */

typedef struct vlit_light_summary {
    uint8_t type; /* a vlit_light_type, or 0 if it is not enabled */
    uint8_t needs;
} vlit_light_summary;

/* Prepares `count` of the job's lights from number `first`, in camera space. `lights` is written
 * once and never read, so it may be a device's memory. One that is not enabled is black, and has a
 * range_squared of -1. Both arrays start at light `first`. */
void vlit_plan_light_range(const vlit_plan *plan, size_t first, size_t count,
                           vlit_plan_light *lights, vlit_light_summary *summaries);

/* ---- Draws ---- */

static inline bool vlit_model_is_posed(const vlit_model *model)
{
    return model->influences | model->tweened;
}

static inline bool vlit_model_has_geometry(const vlit_model *model)
{
    return model->outputs[VLIT_POSITION_OUTPUT] | model->outputs[VLIT_NORMAL_OUTPUT];
}

/* Its model's `lit`. */
static inline bool vlit_plan_is_lit(const vlit_plan *plan, const vlit_draw *draw)
{
    return vlit_draw_is_lit(draw, plan->job->dialect);
}

typedef struct vlit_draw_plan {
    vlit_model model;
    vlit_constants constants;
} vlit_draw_plan;

static inline vlit_matrix vlit_plan_world_view(const vlit_plan *plan, const vlit_draw *draw)
{
    const vlit_matrix world = vlit_matrix_from(draw->world);
    return vlit_matrix_multiply(&world, &plan->view);
}

/* In camera space. `constants` is written and never read. The last call does both. */
void vlit_plan_model(const vlit_plan *plan, const vlit_draw *draw, vlit_model *model);
void vlit_plan_constants(const vlit_plan *plan, const vlit_draw *draw, const vlit_model *model,
                         vlit_constants *constants);
void vlit_plan_draw(const vlit_plan *plan, const vlit_draw *draw, vlit_draw_plan *planned);
/* Just the part of those constants that depends on the world matrix. */
void vlit_plan_matrices(const vlit_plan *plan, const vlit_draw *draw, const vlit_model *model,
                        vlit_constants *constants);

/* ---- Blending ---- */

/* How much of a bone's normal matrix follows from its other one, as far as floats can tell. */
typedef enum vlit_palette_shape {
    VLIT_PALETTE_RIGID,  /* normal[i].axis = position[i].axis * scale, with one scale for all */
    VLIT_PALETTE_SCALED, /* the same, with each bone's own scale */
    VLIT_PALETTE_GENERAL
} vlit_palette_shape;

typedef struct vlit_palette {
    vlit_palette_shape shape;
    float scale; /* of the first bone */
} vlit_palette;

/* The matrices that the draw's vertices can pick, which is its constants' matrix_count. */
static inline uint32_t vlit_bone_count(const vlit_draw *draw)
{
    if (!draw->pose || draw->pose->influences == 0)
        return 0;
    return vlit_draw_format(draw, VLIT_INDICES) ? draw->pose->matrix_count : draw->pose->influences;
}

/* Writes that many bones, and never reads them, for a pose with matrices in host memory. */
vlit_palette vlit_plan_palette(const vlit_plan *plan, const vlit_draw *draw, vlit_bone *bones);

/* ---- Draws of few lights ---- */

/* The draw's lights, if it has no more than VLIT_FEW_LIGHTS: directional, then point, then spot.
 * Parallel-point lights have become directional, and the directional lights' ambient colours have
 * moved to `ambient`, which is the same for every vertex. */
typedef struct vlit_few_lights {
    uint32_t directional, point, spot;
    uint32_t needs; /* of any of them */
    double ambient[3];
    vlit_plan_light lights[VLIT_FEW_LIGHTS];
    uint8_t each_needs[VLIT_FEW_LIGHTS];
} vlit_few_lights;

/* Plans a draw of few lights, whole. If the options allow it and world * view keeps shapes, the
 * lights move to object space, which spares transforming the vertices. */
void vlit_plan_few_lights(const vlit_plan *plan, const vlit_draw *draw, vlit_draw_plan *planned,
                          vlit_few_lights *few);
/* Adds light that is the same for every vertex to the constants. */
void vlit_plan_add_ambient(const vlit_draw *draw, const double ambient[3], vlit_draw_plan *planned);

#endif
