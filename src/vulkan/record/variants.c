#include "vulkan/record/variants.h"

#include "vulkan/record/lavapipe.h"

vlit_choice vlit_choose(const vlit_device *device, const vlit_group *group,
                        const vlit_group_key *key, bool carried)
{
    vlit_choice choice = {{key->variant}, 1};
    vlit_variant *general = &choice.variants[0];
    general->carried = carried;
    general->ordered &= general->culled;
    /* A block is culled as a whole, so it keeps to one range. */
    general->blocks = general->culled      ? VLIT_BLOCKS_LISTED
                      : vlit_is_alone(key) ? VLIT_BLOCKS_IMPLICIT
                                           : VLIT_BLOCKS_PACKED;
    if (device->lanes)
        vlit_lavapipe_tune(device, group, key, &choice);
    return choice;
}

/* A variant that leaves out less serves as well. */
static vlit_pipeline *find_ready(vlit_pipelines *pipelines, const vlit_choice *choice)
{
    vlit_variant variant = choice->variants[0];
    vlit_pipeline *ready = vlit_pipeline_find(pipelines, &variant);
    if (ready || choice->count == 1)
        return ready;
    variant = choice->variants[choice->count - 1];
    const uint8_t most = choice->variants[choice->count - 2].omits;
    for (variant.omits = most;; variant.omits = (variant.omits - 1) & most) {
        ready = vlit_pipeline_find(pipelines, &variant);
        if (ready || variant.omits == 0)
            return ready;
    }
}

vlit_result vlit_take_pipeline(vlit_table *table, const vlit_choice *choice, uint32_t first,
                               const vlit_pipeline **pipeline, vlit_error *error)
{
    vlit_pipelines *pipelines = table->frame->pipelines;
    if (table->target.submit)
        return vlit_table_acquire(table, &choice->variants[first], pipeline, error);
    vlit_pipeline *ready = find_ready(pipelines, choice);
    *pipeline = ready;
    if (ready)
        return vlit_frame_hold(table->frame, ready, error);

    *pipeline = pipelines->ubershaders[vlit_variant_has_addresses(&choice->variants[0])];
    if (*pipeline) {
        for (uint32_t i = first; i < choice->count; i++)
            vlit_pipelines_note_missed(pipelines, &choice->variants[i]);
        return VLIT_OK;
    }
    /* The slower ones are for later frames, so that other lights need no more. */
    for (uint32_t i = first + 1; i < choice->count; i++) {
        VLIT_TRY(vlit_pipeline_acquire(pipelines, &choice->variants[i], false, &ready,
                                       &table->target.stats->compile_seconds, error));
        vlit_pipeline_release(pipelines, ready);
    }
    return vlit_table_acquire(table, &choice->variants[first], pipeline, error);
}
