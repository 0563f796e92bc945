/* What a Vulkan context is made of, whoever made the device. */
#include "vulkan/context.h"

#include "vulkan/device/capabilities.h"

static vlit_result begin(vlit_context *context, const vlit_job *job, vlit_error *error)
{
    vlit_vulkan *vulkan = (vlit_vulkan *)context;
    VLIT_TRY(vlit_runner_begin(&vulkan->runner, job, error));
    return vlit_uploader_flush(&vulkan->uploader, error);
}

static vlit_result start(vlit_context *context, const vlit_draw *draws, size_t count,
                         vlit_error *error)
{
    return vlit_runner_start(&((vlit_vulkan *)context)->runner, draws, count, error);
}

static vlit_result finish(vlit_context *context, uint32_t keep, vlit_error *error)
{
    return vlit_runner_finish(&((vlit_vulkan *)context)->runner, keep, error);
}

static vlit_result mesh_create(vlit_context *context, const vlit_vertices *vertices, uint64_t count,
                               vlit_mesh **mesh, vlit_error *error)
{
    vlit_vulkan *vulkan = (vlit_vulkan *)context;
    VLIT_TRY(vlit_check_queue(&vulkan->device, error));
    vlit_resident *made = NULL;
    vlit_result result = vlit_resident_create(context, &vulkan->device, &vulkan->heap, vertices,
                                              count, &made, error);
    if (result == VLIT_OK && !vulkan->device.unified)
        result = vlit_uploader_add(&vulkan->uploader, made, vertices, error);
    return vlit_resident_hand_over(result, made, mesh);
}

static void mesh_destroy(vlit_mesh *mesh)
{
    vlit_uploader_forget(&((vlit_vulkan *)mesh->context)->uploader, (vlit_resident *)mesh);
    vlit_resident_destroy(mesh);
}

static void count_resources(const vlit_context *context, vlit_stats *stats)
{
    vlit_vulkan *vulkan = (vlit_vulkan *)context; /* only its lock changes */
    vlit_pipelines_count(&vulkan->pipelines, stats);
    stats->device_bytes = vulkan->device.bytes;
    stats->peak_device_bytes = vulkan->device.peak_bytes;
}

static void destroy(vlit_context *context)
{
    vlit_vulkan *vulkan = (vlit_vulkan *)context;
    vlit_device *device = &vulkan->device;
    const vlit_allocator allocator = context->options.allocator;
    vlit_uploader_release(&vulkan->uploader);
    vlit_runner_release(&vulkan->runner, &allocator);
    vlit_encoder_release(&vulkan->encoder, &allocator);
    vlit_batch_release(&vulkan->batch, &allocator);
    vlit_pipelines_destroy(&vulkan->pipelines);

    if (vulkan->owns_device) {
        VLIT_DESTROY(device, PipelineCache, device->handles.pipeline_cache);
        const bool idle = vlit_may_destroy(device);
        if (device->handles.device && idle)
            vulkan->instance.vk.DestroyDevice(device->handles.device, vulkan->instance.callbacks);
        vlit_instance_destroy(&vulkan->instance, !idle);
    }
    vlit_mutex_destroy(&device->queue_lock);
    vlit_release(&allocator, vulkan);
}

static const vlit_backend_calls CALLS = {
    .begin = begin,
    .start = start,
    .finish = finish,
    .mesh_create = mesh_create,
    .mesh_destroy = mesh_destroy,
    .count_resources = count_resources,
    .destroy = destroy,
};

vlit_result vlit_vulkan_allocate(const vlit_options *options, vlit_vulkan **vulkan,
                                 vlit_error *error)
{
    vlit_vulkan *made = *vulkan = vlit_allocate_zeroed(&options->allocator, 1, sizeof *made, error);
    if (!made)
        return VLIT_ERROR_MEMORY;
    made->base.calls = &CALLS;
    made->base.options = *options;
    made->base.options.device = NULL;
    made->device.options = &made->base.options;
    made->device.allocator = &made->base.options.allocator;
    vlit_mutex_init(&made->device.queue_lock);
    return VLIT_OK;
}

static vlit_result enable_addresses(vlit_device *device, const vlit_candidate *candidate,
                                    vlit_error *error)
{
    const vlit_vulkan_device *handles = &device->handles;
    device->addresses = (candidate->addresses || handles->buffer_device_address) &&
                        !(device->options->disabled & VLIT_FEATURE_DEVICE_ADDRESS);
    if (!device->addresses)
        return VLIT_OK;
    device->address_feature = handles->buffer_device_address;
    const uint32_t version = VLIT_MIN(handles->api_version, candidate->info.api_version);
    return vlit_functions_load_addresses(&device->vk, handles->device,
                                         !candidate->addresses && version >= VK_API_VERSION_1_2,
                                         error);
}

vlit_result vlit_vulkan_attach(vlit_vulkan *vulkan, const vlit_candidate *candidate,
                               vlit_error *error)
{
    vlit_device *device = &vulkan->device;
    vulkan->base.device = candidate->info;
    device->vk = vulkan->instance.vk;
    device->validated =
        device->options->validate || vlit_is_validated(&vulkan->instance, candidate);
    VLIT_TRY(vlit_functions_load_device(&device->vk, device->handles.device, candidate->host_memory,
                                        error));
    VLIT_TRY(enable_addresses(device, candidate, error));
    return vlit_device_examine(device, error);
}

vlit_result vlit_vulkan_equip(vlit_vulkan *vulkan, vlit_error *error)
{
    VLIT_TRY(vlit_pipelines_create(&vulkan->pipelines, &vulkan->device, error));
    vulkan->uploader.device = &vulkan->device;
    vlit_runner_init(&vulkan->runner, &vulkan->base, &vulkan->pipelines, &vulkan->batch,
                     &vulkan->encoder);
    return VLIT_OK;
}

vlit_result vlit_check_vulkan(const vlit_context *context, vlit_error *error)
{
    VLIT_REQUIRE(context, error);
    if (context->calls != &CALLS)
        return VLIT_FAIL(error, VLIT_ERROR_UNSUPPORTED, "context is not a Vulkan context");
    return vlit_check_alive(&((const vlit_vulkan *)context)->device, error);
}

vlit_result vlit_vulkan_handles(const vlit_context *context, vlit_vulkan_device *device,
                                vlit_error *error)
{
    VLIT_TRY(vlit_check_vulkan(context, error));
    VLIT_REQUIRE(device, error);
    *device = ((const vlit_vulkan *)context)->device.handles;
    return VLIT_OK;
}
