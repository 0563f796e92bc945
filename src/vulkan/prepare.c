/* Compiling ahead, and keeping what was compiled. It shares only the pipelines with the thread that
 * records. */
#include "vulkan/prepare.h"

#include "vulkan/kernel/pipeline_cache.h"
#include "vulkan/record/light_tree.h"
#include "vulkan/record/registered.h"
#include "vulkan/record/variants.h"

/* `compiled`, if not null, counts the pipeline if it did not exist. */
static vlit_result make(vlit_vulkan *vulkan, const vlit_variant *variant, uint32_t *compiled,
                        vlit_error *error)
{
    vlit_pipeline *pipeline = NULL;
    double seconds = 0;
    VLIT_TRY(vlit_pipeline_acquire(&vulkan->pipelines, variant,
                                   vulkan->device.handles.queue != VK_NULL_HANDLE, &pipeline,
                                   &seconds, error));
    vlit_pipeline_release(&vulkan->pipelines, pipeline);
    if (compiled)
        *compiled += seconds > 0;
    return VLIT_OK;
}

/* Moving things must need no other pipeline, and it decides whether a palette is rigid. */
static vlit_result make_class(vlit_vulkan *vulkan, const vlit_batch *batch, const vlit_group *group,
                              vlit_group_key key, bool carried, vlit_error *error)
{
    for (int turn = 0; turn <= (key.variant.model.influences > 0); turn++) {
        const vlit_choice choice = vlit_choose(&vulkan->device, group, &key, carried);
        for (uint32_t i = vlit_first_to_make(&choice, batch->vertices); i < choice.count; i++)
            VLIT_TRY(make(vulkan, &choice.variants[i], NULL, error));
        key.variant.rigid = !key.variant.rigid;
    }
    return VLIT_OK;
}

/* Every class of light count that the group's draws reach as their lights come and go. */
static vlit_result make_for_group(vlit_vulkan *vulkan, const vlit_batch *batch,
                                  const vlit_group *group, vlit_error *error)
{
    vlit_group_key key = group->key;
    key.variant.culled = false;
    VLIT_TRY(make_class(vulkan, batch, group, key, false, error));
    key.variant.culled = true;
    if (vlit_lights_are_culled(&vulkan->device, group->most_listed))
        VLIT_TRY(make_class(vulkan, batch, group, key, false, error));
    if (group->most_listed > vulkan->device.budget.pass)
        VLIT_TRY(make_class(vulkan, batch, group, key, true, error));

    const bool sorts = group->most_listed > VLIT_UNSORTED_LIGHTS;
    for (uint8_t kernel = VLIT_KERNEL_KEYS; sorts && kernel <= VLIT_KERNEL_NODES; kernel++)
        VLIT_TRY(make(vulkan, &(vlit_variant){.kernel = kernel}, NULL, error));
    for (uint8_t addressed = 0; addressed < 2; addressed++) {
        const vlit_variant palette = {.kernel = VLIT_KERNEL_PALETTE,
                                      .inputs_by_address = addressed};
        if (group->has_matrix_buffer[addressed])
            VLIT_TRY(make(vulkan, &palette, NULL, error));
    }
    return VLIT_OK;
}

vlit_result vlit_prepare_batch(vlit_vulkan *vulkan, const vlit_batch *batch, vlit_error *error)
{
    for (size_t i = 0; i < batch->groups.all.count; i++)
        VLIT_TRY(make_for_group(vulkan, batch, &batch->groups.all.items[i], error));
    return VLIT_OK;
}

vlit_result vlit_vulkan_prepare(vlit_context *context, const vlit_job *job, vlit_error *error)
{
    VLIT_TRY(vlit_check_vulkan(context, error));
    vlit_vulkan *vulkan = (vlit_vulkan *)context;
    vlit_batch batch = {0};
    vlit_result result = vlit_batch_registered(&batch, context, &vulkan->device, job, NULL, error);
    if (result == VLIT_OK)
        result = vlit_prepare_batch(vulkan, &batch, error);
    vlit_batch_release(&batch, &context->options.allocator);
    return result;
}

vlit_result vlit_vulkan_prepare_missed(vlit_context *context, uint32_t *made, vlit_error *error)
{
    if (made)
        *made = 0;
    VLIT_TRY(vlit_check_vulkan(context, error));
    vlit_vulkan *vulkan = (vlit_vulkan *)context;
    vlit_variant variant;
    /* Bounded, since the recording thread may keep missing new ones. */
    for (int i = 0;
         i < VLIT_MOST_MISSED && vlit_pipelines_take_missed(&vulkan->pipelines, &variant); i++)
        VLIT_TRY(make(vulkan, &variant, made, error));
    return VLIT_OK;
}

vlit_result vlit_vulkan_save_cache(vlit_context *context, void *data, size_t capacity, size_t *size,
                                   vlit_error *error)
{
    VLIT_REQUIRE(size, error);
    *size = 0;
    VLIT_TRY(vlit_check_vulkan(context, error));
    return vlit_cache_save(&((vlit_vulkan *)context)->device, data, capacity, size, error);
}
