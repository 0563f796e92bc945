/* Which pipeline a draw gets. It follows from the draw alone: its layout, its state, its size
 * class, and whether its lights are few, many, or too many for one pass. docs/architecture.md has
 * the table.
 */
#ifndef VLIT_VULKAN_RECORD_VARIANTS_H
#define VLIT_VULKAN_RECORD_VARIANTS_H

#include "vulkan/record/groups.h"
#include "vulkan/record/table.h"

/* The states that draws below the large class may differ in. Each costs a vertex only a selection.
 * Highlights and fog as such cost more. */
static inline void vlit_make_states_dynamic(vlit_model *model)
{
    model->diffuse_source = model->specular_source = VLIT_DYNAMIC;
    model->ambient_source = model->emissive_source = VLIT_DYNAMIC;
    model->normalize = model->fixed_alpha = VLIT_DYNAMIC;
    model->local_viewer = model->adds_highlights = (uint8_t)(model->specular * VLIT_DYNAMIC);
    model->fog_curve = model->radial_fog = model->fog_curve == VLIT_CURVE_NONE ? 0 : VLIT_DYNAMIC;
}

/* For the group's draws, were `key` theirs. */
vlit_choice vlit_choose(const vlit_device *device, const vlit_group *group,
                        const vlit_group_key *key, bool carried);

/* The first of the choice's variants that it pays to make, for a job of so many vertices. */
static inline uint32_t vlit_first_to_make(const vlit_choice *choice, uint64_t vertices)
{
    return vertices < VLIT_LARGE_VERTICES ? choice->count - 1 : 0;
}

/* vlit_job_run takes variant `first`. A recording takes the fastest that is ready. If none is, it
 * takes the ubershader where there is one, and otherwise makes those from `first` on. The frame
 * holds the pipeline. */
vlit_result vlit_take_pipeline(vlit_table *table, const vlit_choice *choice, uint32_t first,
                               const vlit_pipeline **pipeline, vlit_error *error);

#endif
