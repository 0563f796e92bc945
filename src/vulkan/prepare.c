/* Compiling ahead, and keeping what was compiled. It shares only the pipelines with the thread that
 * records. */
#include "vulkan/context.h"
#include "vulkan/kernel/pipeline_cache.h"
#include "vulkan/record/registered.h"

/* `compiled` is set if the pipeline did not exist. */
static vlit_result make(vlit_vulkan *vulkan, const vlit_variant *variant, bool *compiled,
                        vlit_error *error)
{
    const vlit_on_miss on_miss =
        vulkan->device.handles.queue ? VLIT_MISS_COMPILE_AND_WARM : VLIT_MISS_COMPILE;
    vlit_pipeline *pipeline = NULL;
    double seconds = 0;
    VLIT_TRY(
        vlit_pipeline_acquire(&vulkan->pipelines, variant, on_miss, &pipeline, &seconds, error));
    vlit_pipeline_release(&vulkan->pipelines, pipeline);
    *compiled = seconds > 0;
    return VLIT_OK;
}

/* Moving things must need no other pipeline, and it decides whether a palette is rigid. */
static vlit_result make_for_group(vlit_vulkan *vulkan, const vlit_batch *batch,
                                  const vlit_group *group, vlit_error *error)
{
    vlit_choice choice;
    vlit_choose(batch, group, &choice);
    bool compiled = false;
    VLIT_TRY(make(vulkan, &choice.variant, &compiled, error));
    if (choice.variant.model.influences > 0) {
        choice.variant.rigid = !choice.variant.rigid;
        VLIT_TRY(make(vulkan, &choice.variant, &compiled, error));
        VLIT_TRY(make(vulkan, &(vlit_variant){.kernel = VLIT_KERNEL_PALETTE}, &compiled, error));
    }
    const bool sorts = choice.variant.culls == VLIT_CULL_TREE;
    for (uint8_t kernel = VLIT_KERNEL_KEYS; sorts && kernel <= VLIT_KERNEL_NODES; kernel++)
        VLIT_TRY(make(vulkan, &(vlit_variant){.kernel = kernel}, &compiled, error));
    return VLIT_OK;
}

vlit_result vlit_vulkan_prepare(vlit_context *context, const vlit_job *job, vlit_error *error)
{
    VLIT_TRY(vlit_check_vulkan(context, error));
    vlit_vulkan *vulkan = (vlit_vulkan *)context;
    vlit_batch batch = {0};
    vlit_result result = vlit_batch_registered(&batch, context, &vulkan->device, job, NULL, error);
    for (size_t i = 0; i < batch.groups.count && result == VLIT_OK; i++)
        result = make_for_group(vulkan, &batch, &batch.groups.items[i], error);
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
         i < VLIT_MOST_MISSED && vlit_pipelines_take_missed(&vulkan->pipelines, &variant); i++) {
        bool compiled = false;
        VLIT_TRY(make(vulkan, &variant, &compiled, error));
        if (made)
            *made += compiled;
    }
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
