/* The caller's buffers, and recording into the caller's command buffers. */
#include "vulkan/context.h"
#include "vulkan/record/registered.h"
#include "vulkan/record/upload.h"

#include <inttypes.h>

vlit_result vlit_buffer_register(vlit_context *context, const vlit_buffer_desc *desc,
                                 vlit_buffer **buffer, vlit_error *error)
{
    VLIT_REQUIRE(buffer, error);
    *buffer = NULL;
    VLIT_TRY(vlit_check_vulkan(context, error));
    VLIT_REQUIRE(desc, error);
    VLIT_REQUIRE(desc->buffer, error);
    VLIT_TRY(vlit_validate_reserved(desc->reserved, sizeof desc->reserved, "desc.reserved", error));
    if (desc->size == 0 || desc->size == VK_WHOLE_SIZE)
        return VLIT_FAIL(error, VLIT_ERROR_INVALID, "desc.size must be the buffer's size in bytes");
    if (!(desc->usage & VK_BUFFER_USAGE_STORAGE_BUFFER_BIT))
        return VLIT_FAIL(error, VLIT_ERROR_INVALID,
                         "desc.usage lacks VK_BUFFER_USAGE_STORAGE_BUFFER_BIT");

    vlit_device *device = &((vlit_vulkan *)context)->device;
    VkMemoryRequirements needs; /* the nearest that Vulkan comes to telling a buffer's size */
    device->vk.GetBufferMemoryRequirements(device->handles.device, desc->buffer, &needs);
    if (desc->size > needs.size)
        return VLIT_FAIL(error, VLIT_ERROR_INVALID,
                         "desc.size is %" PRIu64 ", but the buffer has at most %" PRIu64 " bytes",
                         (uint64_t)desc->size, (uint64_t)needs.size);

    vlit_buffer *made = vlit_allocate(device->allocator, 1, sizeof *made, error);
    if (!made)
        return VLIT_ERROR_MEMORY;
    *made = (vlit_buffer){
        .device = device, .handle = desc->buffer, .size = desc->size, .registered = true};
    vlit_buffer_find_address(made, desc->usage);
    vlit_result result = vlit_buffer_create_views(made, desc->usage, error);
    if (result == VLIT_OK) /* this buffer may have shown that addresses are on */
        result = vlit_pipelines_equip(&((vlit_vulkan *)context)->pipelines, error);
    if (result == VLIT_OK)
        *buffer = made;
    else
        vlit_buffer_release(made);
    return result;
}

void vlit_buffer_release(vlit_buffer *buffer)
{
    if (!buffer)
        return;
    vlit_buffer_destroy_views(buffer);
    vlit_release(buffer->device->allocator, buffer);
}

static vlit_vulkan *owner_of(const vlit_frame *frame)
{
    return (vlit_vulkan *)(void *)((char *)frame->device - offsetof(vlit_vulkan, device));
}

vlit_result vlit_frame_create(vlit_context *context, vlit_frame **frame, vlit_error *error)
{
    VLIT_REQUIRE(frame, error);
    *frame = NULL;
    VLIT_TRY(vlit_check_vulkan(context, error));
    VLIT_TRY(vlit_uploader_make_immediate(&((vlit_vulkan *)context)->uploader, error));
    *frame = vlit_allocate(&context->options.allocator, 1, sizeof **frame, error);
    if (!*frame)
        return VLIT_ERROR_MEMORY;
    vlit_frame_init(*frame, &((vlit_vulkan *)context)->pipelines);
    return VLIT_OK;
}

void vlit_frame_destroy(vlit_frame *frame)
{
    if (!frame)
        return;
    vlit_frame_release(frame);
    vlit_release(frame->device->allocator, frame);
}

vlit_result vlit_frame_record(vlit_frame *frame, VkCommandBuffer commands, const vlit_job *job,
                              vlit_error *error)
{
    VLIT_REQUIRE(frame, error);
    VLIT_REQUIRE(commands, error);
    VLIT_TRY(vlit_check_alive(frame->device, error));
    vlit_vulkan *vulkan = owner_of(frame);
    const double start = vlit_seconds();
    VLIT_TRY(vlit_batch_registered(&vulkan->batch, &vulkan->base, frame->device, job,
                                   &vulkan->base.footprint, error));

    vlit_stats stats = {0};
    const vlit_result result =
        vlit_batch_record(&vulkan->batch, &vulkan->encoder, frame, commands, &stats, error);
    stats.plan_seconds = vlit_seconds() - start - stats.compile_seconds;
    vulkan->base.stats = stats;
    return result;
}

vlit_result vlit_frame_record_upload(vlit_frame *frame, VkCommandBuffer commands,
                                     const vlit_vertices *vertices, uint64_t vertex_count,
                                     vlit_mesh **mesh, vlit_error *error)
{
    VLIT_REQUIRE(mesh, error);
    *mesh = NULL;
    VLIT_REQUIRE(frame, error);
    VLIT_REQUIRE(commands, error);
    VLIT_REQUIRE(vertices, error);
    VLIT_TRY(vlit_validate_vertices(vertices, vertex_count, VLIT_PLACE_HOST, error));
    VLIT_TRY(vlit_check_alive(frame->device, error));

    vlit_vulkan *vulkan = owner_of(frame);
    vlit_resident *made = NULL;
    vlit_result result = vlit_resident_create(&vulkan->base, frame->device, &vulkan->heap, vertices,
                                              vertex_count, &made, error);
    if (result == VLIT_OK && !frame->device->unified)
        result = vlit_record_upload(frame, commands, made, vertices, 0, made->segment_count, error);
    return vlit_resident_hand_over(result, made, mesh);
}

vlit_result vlit_frame_record_warm_up(vlit_frame *frame, VkCommandBuffer commands,
                                      vlit_error *error)
{
    VLIT_REQUIRE(frame, error);
    VLIT_REQUIRE(commands, error);
    VLIT_TRY(vlit_check_alive(frame->device, error));
    vlit_stats counts;
    vlit_pipelines_count(frame->pipelines, &counts);
    const size_t most = (size_t)counts.pipelines;
    if (most == 0)
        return VLIT_OK;
    VLIT_TRY(VLIT_RESERVE(frame->device->allocator, &frame->held, frame->held.count + most, error));

    vlit_pipeline **cold = frame->held.items + frame->held.count;
    const size_t count = vlit_pipelines_acquire_cold(frame->pipelines, cold, most);
    frame->held.count += count;
    vlit_label_begin(frame->device, commands, "vlit warm-up");
    for (size_t i = 0; i < count; i++)
        vlit_warm_up_record(&frame->pipelines->warm_up, commands, cold[i]->handle);
    vlit_label_end(frame->device, commands);
    return VLIT_OK;
}
