#include "vulkan/record/frame.h"

#include "vulkan/device/barriers.h"

void vlit_frame_init(vlit_frame *frame, vlit_pipelines *pipelines)
{
    vlit_device *device = pipelines->device;
    *frame = (vlit_frame){
        .device = device,
        .pipelines = pipelines,
        .table = vlit_table_pages(device),
        .lights = {vlit_light_pages(device)},
    };
}

void vlit_frame_discard(vlit_frame *frame)
{
    frame->preparing.count = frame->lighting.count = 0;
    vlit_light_store_end_call(&frame->lights);
}

void vlit_frame_reuse_pages(vlit_frame *frame)
{
    vlit_frame_discard(frame);
    vlit_light_store_reset(&frame->lights);
    frame->table.used = frame->sets_used = 0;
    frame->has_emitted = frame->has_bound_sink = false;
}

void vlit_frame_reset(vlit_frame *frame)
{
    if (!frame)
        return;
    for (size_t i = 0; i < frame->held.count; i++)
        vlit_pipeline_release(frame->pipelines, frame->held.items[i]);
    for (size_t i = 0; i < frame->staging.count; i++)
        vlit_store_destroy(&frame->staging.items[i]);
    frame->held.count = frame->staging.count = 0;
    vlit_frame_reuse_pages(frame);
}

void vlit_frame_release(vlit_frame *frame)
{
    vlit_device *device = frame->device;
    if (!device)
        return;
    vlit_frame_reset(frame);
    for (size_t i = 0; i < frame->pools.count; i++)
        VLIT_DESTROY(device, DescriptorPool, frame->pools.items[i]);
    vlit_pages_release(&frame->table);
    vlit_light_store_release(&frame->lights);
    vlit_store_destroy(&frame->scratch);
    vlit_store_destroy(&frame->sink);
    vlit_release(device->allocator, frame->pools.items);
    vlit_release(device->allocator, frame->sets.items);
    vlit_release(device->allocator, frame->held.items);
    vlit_release(device->allocator, frame->staging.items);
    vlit_release(device->allocator, frame->preparing.items);
    vlit_release(device->allocator, frame->lighting.items);
}

vlit_result vlit_frame_next_set(vlit_frame *frame, VkDescriptorSet *set, vlit_error *error)
{
    if (frame->sets_used == frame->sets.count) {
        const vlit_allocator *allocator = frame->device->allocator;
        VLIT_TRY(VLIT_RESERVE(allocator, &frame->pools, frame->pools.count + 1, error));
        VLIT_TRY(
            VLIT_RESERVE(allocator, &frame->sets, frame->sets.count + VLIT_SETS_PER_POOL, error));
        VLIT_TRY(vlit_sets_create(frame->device, &frame->pipelines->layout, VLIT_SETS_PER_POOL,
                                  &frame->pools.items[frame->pools.count],
                                  &frame->sets.items[frame->sets.count], error));
        frame->pools.count++;
        frame->sets.count += VLIT_SETS_PER_POOL;
    }
    *set = frame->sets.items[frame->sets_used++];
    return VLIT_OK;
}

static vlit_result need_store(vlit_frame *frame, vlit_store *store, const char *name,
                              VkDeviceSize size, vlit_error *error)
{
    const vlit_store_desc desc = {
        name, size, vlit_kernel_usage(frame->device) | VK_BUFFER_USAGE_TRANSFER_SRC_BIT,
        VLIT_ACCESS_DEVICE};
    return store->buffer.handle ? VLIT_OK : vlit_store_create(store, frame->device, &desc, error);
}

vlit_result vlit_frame_need_scratch(vlit_frame *frame, vlit_error *error)
{
    const VkDeviceSize size =
        VLIT_SCRATCH_SUMS + (VkDeviceSize)frame->device->budget.span * VLIT_SUMS_SIZE;
    return need_store(frame, &frame->scratch, "vlit scratch", size * sizeof(vlit_uvec4), error);
}

vlit_result vlit_frame_need_sink(vlit_frame *frame, vlit_error *error)
{
    frame->has_bound_sink = true;
    return need_store(frame, &frame->sink, "vlit sink", sizeof(vlit_uvec4), error);
}

vlit_result vlit_frame_hold(vlit_frame *frame, vlit_pipeline *pipeline, vlit_error *error)
{
    const vlit_result result =
        VLIT_RESERVE(frame->device->allocator, &frame->held, frame->held.count + 1, error);
    if (result == VLIT_OK)
        frame->held.items[frame->held.count++] = pipeline;
    else
        vlit_pipeline_release(frame->pipelines, pipeline);
    return result;
}

static vlit_result flush_pages(const vlit_frame *frame, vlit_error *error)
{
    VLIT_TRY(vlit_pages_flush(&frame->table, error));
    VLIT_TRY(vlit_pages_flush(&frame->lights.pages, error));
    return frame->job_lights ? vlit_pages_flush(&frame->job_lights->pages, error) : VLIT_OK;
}

static void record_uploads(vlit_frame *frame, VkCommandBuffer commands)
{
    bool copied = vlit_light_store_record_upload(&frame->lights, commands);
    if (frame->job_lights)
        copied |= vlit_light_store_record_upload(frame->job_lights, commands);
    copied |= vlit_pages_record_upload(&frame->table, commands);
    if (copied)
        vlit_record_barrier(frame->device, commands, VLIT_BARRIER_AFTER_UPLOAD);
}

/* `follows` is whether the first may bind a buffer of ours that an earlier call bound too. */
static void record_dispatches(const vlit_frame *frame, VkCommandBuffer commands,
                              const vlit_dispatches *dispatches, bool follows)
{
    const vlit_functions *vk = &frame->device->vk;
    VkPipeline bound = VK_NULL_HANDLE;
    for (size_t i = 0; i < dispatches->count; i++) {
        const vlit_dispatch *dispatch = &dispatches->items[i];
        if (dispatch->depends)
            vlit_record_barrier(frame->device, commands, VLIT_BARRIER_DISPATCHES);
        else if (i > 0 || follows)
            vlit_record_validator_barrier(frame->device, commands, VLIT_BARRIER_DISPATCHES);
        if (dispatch->pipeline != bound)
            vk->CmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, dispatch->pipeline);
        bound = dispatch->pipeline;
        vk->CmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_COMPUTE,
                                  frame->pipelines->layout.pipeline, 0, 1, &dispatch->set, 1,
                                  &dispatch->header_offset);
        vk->CmdDispatch(commands, dispatch->groups, 1, 1);
    }
}

static void record_commands(vlit_frame *frame, VkCommandBuffer commands)
{
    vlit_label_begin(frame->device, commands, "vlit lighting");
    if (frame->owns_barriers)
        vlit_record_barrier(frame->device, commands, VLIT_BARRIER_BEFORE_LIST);
    record_uploads(frame, commands);
    if (frame->preparing.count > 0) {
        record_dispatches(frame, commands, &frame->preparing, frame->has_emitted);
        vlit_record_barrier(frame->device, commands, VLIT_BARRIER_AFTER_PREPARING);
    }
    record_dispatches(frame, commands, &frame->lighting, frame->has_bound_sink);
    if (frame->owns_barriers)
        vlit_record_barrier(frame->device, commands, VLIT_BARRIER_AFTER_LIST);
    vlit_label_end(frame->device, commands);
    frame->has_emitted = true;
}

vlit_result vlit_frame_emit(vlit_frame *frame, VkCommandBuffer commands, vlit_error *error)
{
    if (frame->preparing.count + frame->lighting.count == 0)
        return VLIT_OK;
    const vlit_result result = flush_pages(frame, error);
    if (result == VLIT_OK)
        record_commands(frame, commands);
    vlit_frame_discard(frame);
    return result;
}
