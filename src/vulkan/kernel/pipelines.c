#include "vulkan/kernel/pipelines.h"

#include "vulkan/kernel/spirv.h"

#include <string.h>

/* On failure the handle may still need destroying. */
static vlit_result compile(vlit_pipelines *pipelines, bool warm, vlit_pipeline *pipeline,
                           vlit_error *error)
{
    vlit_device *device = pipelines->device;
    VkSpecializationMapEntry entries[VLIT_IDS];
    uint32_t values[VLIT_IDS];
    for (uint32_t id = 0; id < VLIT_IDS; id++) {
        entries[id] = (VkSpecializationMapEntry){id, id * (uint32_t)sizeof *values, sizeof *values};
        values[id] = ((const uint8_t *)&pipeline->variant)[id];
    }
    const VkSpecializationInfo specialization = {VLIT_IDS, entries, sizeof values, values};
    VkComputePipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
        .stage = {.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                  .stage = VK_SHADER_STAGE_COMPUTE_BIT,
                  .pName = "main",
                  .pSpecializationInfo = &specialization},
        .layout = pipelines->layout.pipeline,
    };
    VLIT_TRY(vlit_module_create(device, &pipeline->variant, &info.stage.module, error));
    VkPipeline handle = VK_NULL_HANDLE;
    const vlit_result result =
        VLIT_CALL(device, error, CreateComputePipelines, device->handles.pipeline_cache, 1, &info,
                  device->handles.allocation_callbacks, &handle);
    VLIT_DESTROY(device, ShaderModule, info.stage.module);
    VLIT_TRY(result);
    pipeline->handle = handle;
    pipeline->warm = warm;
    char name[VLIT_VARIANT_NAME_SIZE];
    vlit_variant_name(&pipeline->variant, name);
    VLIT_NAME(device, PIPELINE, handle, name);
    return warm ? vlit_warm_up_run(&pipelines->warm_up, handle, error) : VLIT_OK;
}

static vlit_result hold_fallbacks(vlit_pipelines *pipelines, bool addresses, vlit_error *error)
{
    const vlit_device *device = pipelines->device;
    const bool warm = device->handles.queue != VK_NULL_HANDLE;
    double seconds = 0;
    vlit_pipeline *held = NULL;
    for (uint8_t kernel = VLIT_KERNEL_KEYS; kernel <= VLIT_KERNEL_PALETTE; kernel++) {
        const vlit_variant variant = {
            .kernel = kernel, .inputs_by_address = addresses && kernel == VLIT_KERNEL_PALETTE};
        VLIT_TRY(vlit_pipeline_acquire(pipelines, &variant, warm, &held, &seconds, error));
    }
    const vlit_variant ubershader = vlit_ubershader(device->lanes, addresses);
    return vlit_pipeline_acquire(pipelines, &ubershader, warm, &pipelines->ubershaders[addresses],
                                 &seconds, error);
}

vlit_result vlit_pipelines_equip(vlit_pipelines *pipelines, vlit_error *error)
{
    const vlit_device *device = pipelines->device;
    if (!device->handles.stand_in)
        return VLIT_OK;
    if (device->swiftshader)
        return VLIT_FAIL(error, VLIT_ERROR_UNSUPPORTED,
                         "device.stand_in is set, but SwiftShader takes minutes to compile the "
                         "stand-in pipeline; use vlit_vulkan_prepare");
    if (!pipelines->ubershaders[0])
        VLIT_TRY(hold_fallbacks(pipelines, false, error));
    if (!pipelines->ubershaders[1] && device->address_feature)
        VLIT_TRY(hold_fallbacks(pipelines, true, error));
    return VLIT_OK;
}

vlit_result vlit_pipelines_create(vlit_pipelines *pipelines, vlit_device *device, vlit_error *error)
{
    pipelines->device = device;
    vlit_mutex_init(&pipelines->lock);
    VLIT_TRY(vlit_layout_create(&pipelines->layout, device, error));
    VLIT_TRY(vlit_warm_up_create(&pipelines->warm_up, device, &pipelines->layout, error));
    return vlit_pipelines_equip(pipelines, error);
}

static void destroy_pipeline(vlit_device *device, vlit_pipeline *pipeline)
{
    if (pipeline)
        VLIT_DESTROY(device, Pipeline, pipeline->handle);
    vlit_release(device->allocator, pipeline);
}

void vlit_pipelines_destroy(vlit_pipelines *pipelines)
{
    vlit_device *device = pipelines->device;
    if (!device)
        return;
    vlit_warm_up_destroy(&pipelines->warm_up);
    for (size_t i = 0; i < pipelines->kept.count; i++)
        destroy_pipeline(device, pipelines->kept.items[i]);
    vlit_release(device->allocator, pipelines->kept.items);
    vlit_layout_destroy(&pipelines->layout, device);
    vlit_mutex_destroy(&pipelines->lock);
}

static vlit_pipeline *hold(vlit_pipelines *pipelines, vlit_pipeline *pipeline)
{
    pipeline->users++;
    pipeline->last_used = ++pipelines->clock;
    return pipeline;
}

static vlit_pipeline *find_locked(vlit_pipelines *pipelines, const vlit_variant *variant)
{
    for (size_t i = 0; i < pipelines->kept.count; i++) {
        if (memcmp(&pipelines->kept.items[i]->variant, variant, sizeof *variant) == 0)
            return hold(pipelines, pipelines->kept.items[i]);
    }
    return NULL;
}

vlit_pipeline *vlit_pipeline_find(vlit_pipelines *pipelines, const vlit_variant *variant)
{
    vlit_lock(&pipelines->lock);
    vlit_pipeline *pipeline = find_locked(pipelines, variant);
    vlit_unlock(&pipelines->lock);
    return pipeline;
}

/* While too many are kept and some are idle, the one unused for longest goes. */
static void evict_locked(vlit_pipelines *pipelines)
{
    vlit_pipeline **kept = pipelines->kept.items;
    while (pipelines->kept.count >= pipelines->device->budget.pipelines) {
        vlit_pipeline **oldest = NULL;
        for (size_t i = 0; i < pipelines->kept.count; i++) {
            if (kept[i]->users == 0 && (!oldest || kept[i]->last_used < (*oldest)->last_used))
                oldest = &kept[i];
        }
        if (!oldest)
            return;
        destroy_pipeline(pipelines->device, *oldest);
        *oldest = kept[--pipelines->kept.count];
    }
}

/* If another thread got there first, `*pipeline` is that thread's. */
static vlit_result publish(vlit_pipelines *pipelines, vlit_pipeline *made, vlit_pipeline **pipeline,
                           vlit_error *error)
{
    vlit_result result = VLIT_OK;
    vlit_lock(&pipelines->lock);
    pipelines->compiled++;
    *pipeline = find_locked(pipelines, &made->variant);
    if (!*pipeline) {
        evict_locked(pipelines);
        result = VLIT_RESERVE(pipelines->device->allocator, &pipelines->kept,
                              pipelines->kept.count + 1, error);
        if (result == VLIT_OK)
            *pipeline = pipelines->kept.items[pipelines->kept.count++] = hold(pipelines, made);
    }
    vlit_unlock(&pipelines->lock);
    return result;
}

vlit_result vlit_pipeline_acquire(vlit_pipelines *pipelines, const vlit_variant *variant, bool warm,
                                  vlit_pipeline **pipeline, double *seconds, vlit_error *error)
{
    *pipeline = vlit_pipeline_find(pipelines, variant);
    if (*pipeline)
        return VLIT_OK;

    const double start = vlit_seconds();
    vlit_pipeline *made =
        vlit_allocate_zeroed(pipelines->device->allocator, 1, sizeof *made, error);
    if (!made)
        return VLIT_ERROR_MEMORY;
    made->variant = *variant;
    vlit_result result = compile(pipelines, warm, made, error);
    if (result == VLIT_OK)
        result = publish(pipelines, made, pipeline, error);
    if (*pipeline != made)
        destroy_pipeline(pipelines->device, made);
    *seconds += vlit_seconds() - start;
    return result;
}

void vlit_pipeline_release(vlit_pipelines *pipelines, vlit_pipeline *pipeline)
{
    vlit_lock(&pipelines->lock);
    pipeline->users--;
    vlit_unlock(&pipelines->lock);
}

size_t vlit_pipelines_acquire_cold(vlit_pipelines *pipelines, vlit_pipeline **cold, size_t capacity)
{
    size_t count = 0;
    vlit_lock(&pipelines->lock);
    for (size_t i = 0; i < pipelines->kept.count && count < capacity; i++) {
        vlit_pipeline *pipeline = pipelines->kept.items[i];
        if (!pipeline->warm) {
            pipeline->warm = true;
            cold[count++] = hold(pipelines, pipeline);
        }
    }
    vlit_unlock(&pipelines->lock);
    return count;
}

void vlit_pipelines_note_missed(vlit_pipelines *pipelines, const vlit_variant *variant)
{
    vlit_lock(&pipelines->lock);
    uint32_t at = 0;
    while (at < pipelines->missed_count &&
           memcmp(&pipelines->missed[at], variant, sizeof *variant) != 0)
        at++;
    if (at == pipelines->missed_count && at < VLIT_MOST_MISSED)
        pipelines->missed[pipelines->missed_count++] = *variant;
    vlit_unlock(&pipelines->lock);
}

bool vlit_pipelines_take_missed(vlit_pipelines *pipelines, vlit_variant *variant)
{
    vlit_lock(&pipelines->lock);
    const bool any = pipelines->missed_count > 0;
    if (any)
        *variant = pipelines->missed[--pipelines->missed_count];
    vlit_unlock(&pipelines->lock);
    return any;
}

void vlit_pipelines_count(vlit_pipelines *pipelines, vlit_stats *stats)
{
    vlit_lock(&pipelines->lock);
    stats->pipelines = pipelines->kept.count;
    stats->pipelines_compiled = pipelines->compiled;
    vlit_unlock(&pipelines->lock);
}
