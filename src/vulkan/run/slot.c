#include "vulkan/run/slot.h"

#include "vulkan/device/barriers.h"

#include <string.h>

enum {
    STARTED,
    UPLOADED,
    DISPATCHED,
    READ_BACK,
    TIMESTAMPS
};

static vlit_result reserve(vlit_mirror *mirror, vlit_device *device, vlit_store_desc desc,
                           vlit_error *error)
{
    const VkDeviceSize held = mirror->host.buffer.size;
    if (desc.size <= held)
        return VLIT_OK;
    desc.size = VLIT_MAX(desc.size, VLIT_MIN(held + held / 2, device->budget.staging));
    desc.size = vlit_round_up(desc.size, 256);
    vlit_mirror_destroy(mirror);
    return vlit_mirror_create(mirror, device, &desc, error);
}

vlit_result vlit_slot_reserve(vlit_slot *slot, vlit_error *error)
{
    vlit_device *device = slot->frame.device;
    const vlit_store_desc inputs = {"vlit vertices", slot->input_bytes, vlit_kernel_usage(device),
                                    VLIT_ACCESS_UPLOAD};
    const vlit_store_desc outputs = {"vlit colours", slot->output_bytes,
                                     VK_BUFFER_USAGE_STORAGE_BUFFER_BIT, VLIT_ACCESS_READBACK};
    VLIT_TRY(reserve(&slot->inputs, device, inputs, error));
    return reserve(&slot->outputs, device, outputs, error);
}

vlit_result vlit_slot_watch(vlit_slot *slot, bool watched, vlit_error *error)
{
    const vlit_store_desc desc = {"vlit overflow flag", sizeof(uint32_t),
                                  VK_BUFFER_USAGE_TRANSFER_DST_BIT, VLIT_ACCESS_READBACK};
    slot->watched = watched;
    if (!watched || slot->overflow_flag.buffer.handle)
        return VLIT_OK;
    VLIT_TRY(vlit_frame_need_scratch(&slot->frame, error));
    return vlit_store_create(&slot->overflow_flag, slot->frame.device, &desc, error);
}

static vlit_result begin(vlit_slot *slot, vlit_error *error)
{
    vlit_device *device = slot->frame.device;
    if (slot->timed && !slot->timestamps) {
        const VkQueryPoolCreateInfo info = {.sType = VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO,
                                            .queryType = VK_QUERY_TYPE_TIMESTAMP,
                                            .queryCount = TIMESTAMPS};
        VLIT_TRY(VLIT_CREATE(device, error, QueryPool, &info, &slot->timestamps));
        VLIT_NAME(device, QUERY_POOL, slot->timestamps, "vlit timestamps");
    }
    VLIT_TRY(vlit_store_flush(&slot->inputs.host, 0, slot->input_bytes, error));
    VLIT_TRY(vlit_submission_begin(&slot->submission, device, error));
    if (slot->timed)
        device->vk.CmdResetQueryPool(slot->submission.commands, slot->timestamps, 0, TIMESTAMPS);
    return VLIT_OK;
}

static void stamp(const vlit_slot *slot, uint32_t moment)
{
    if (slot->timed)
        slot->frame.device->vk.CmdWriteTimestamp(slot->submission.commands,
                                                 VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT,
                                                 slot->timestamps, moment);
}

static void record_readback(const vlit_slot *slot, VkCommandBuffer commands)
{
    const vlit_device *device = slot->frame.device;
    const VkBufferCopy flag = {.size = sizeof(uint32_t)};
    vlit_record_barrier(device, commands, VLIT_BARRIER_BEFORE_READBACK);
    vlit_mirror_record_copy(&slot->outputs, commands, 0, slot->output_bytes);
    if (slot->watched)
        device->vk.CmdCopyBuffer(commands, slot->frame.scratch.buffer.handle,
                                 slot->overflow_flag.buffer.handle, 1, &flag);
}

static vlit_result submit(vlit_slot *slot, bool last, vlit_error *error)
{
    vlit_device *device = slot->frame.device;
    VLIT_TRY(begin(slot, error));
    VkCommandBuffer commands = slot->submission.commands;
    stamp(slot, STARTED);
    if (!device->unified && slot->input_bytes > 0) {
        vlit_mirror_record_copy(&slot->inputs, commands, 0, slot->input_bytes);
        vlit_record_barrier(device, commands, VLIT_BARRIER_AFTER_UPLOAD);
    }
    stamp(slot, UPLOADED);
    VLIT_TRY(vlit_frame_emit(&slot->frame, commands, error));
    stamp(slot, DISPATCHED);
    if (last && (!device->unified || slot->watched))
        record_readback(slot, commands);
    vlit_record_barrier(device, commands, VLIT_BARRIER_TO_HOST);
    stamp(slot, READ_BACK);

    slot->input_bytes = 0;
    slot->submission.in_place = vlit_imports_any(&slot->imports);
    slot->submitted_at = vlit_seconds();
    slot->stats->submissions++;
    return vlit_submission_submit(&slot->submission, device, error);
}

vlit_result vlit_slot_submit(vlit_slot *slot, vlit_error *error)
{
    VLIT_TRY(submit(slot, true, error));
    slot->owes = true;
    return VLIT_OK;
}

static vlit_result add_device_times(vlit_slot *slot, vlit_error *error)
{
    vlit_device *device = slot->frame.device;
    uint64_t ticks[TIMESTAMPS];
    VLIT_TRY(VLIT_CALL(device, error, GetQueryPoolResults, slot->timestamps, 0, TIMESTAMPS,
                       sizeof ticks, ticks, sizeof *ticks,
                       VK_QUERY_RESULT_64_BIT | VK_QUERY_RESULT_WAIT_BIT));
    const uint64_t valid = UINT64_MAX >> (64 - device->timestamp_bits);
    const double tick = device->properties.limits.timestampPeriod * 1e-9;
    vlit_stats *stats = slot->stats;
    double *phases[] = {&stats->upload_seconds, &stats->dispatch_seconds, &stats->readback_seconds};
    for (size_t i = 0; i < VLIT_COUNT(phases); i++)
        *phases[i] += (double)((ticks[i + 1] - ticks[i]) & valid) * tick;
    stats->device_timed = true;
    return VLIT_OK;
}

static vlit_result wait_and_time(vlit_slot *slot, vlit_error *error)
{
    if (!slot->submission.pending)
        return VLIT_OK;
    VLIT_TRY(vlit_submission_wait(&slot->submission, slot->frame.device, error));
    if (slot->timed)
        return add_device_times(slot, error);
    slot->stats->dispatch_seconds += vlit_seconds() - slot->submitted_at;
    return VLIT_OK;
}

vlit_result vlit_slot_run_part(void *user, vlit_error *error)
{
    vlit_slot *slot = user;
    const double start = vlit_seconds();
    VLIT_TRY(submit(slot, false, error));
    VLIT_TRY(wait_and_time(slot, error));
    slot->stats->plan_seconds -= vlit_seconds() - start; /* the encoding around it is timed whole */
    return VLIT_OK;
}

vlit_result vlit_slot_read_overflow(vlit_slot *slot, uint32_t *token, vlit_error *error)
{
    VLIT_TRY(wait_and_time(slot, error));
    VLIT_TRY(vlit_store_invalidate(&slot->overflow_flag, sizeof *token, error));
    memcpy(token, slot->overflow_flag.allocation.mapped, sizeof *token);
    return VLIT_OK;
}

static vlit_result deliver_colors(vlit_slot *slot, vlit_error *error)
{
    VLIT_TRY(wait_and_time(slot, error));
    const double start = vlit_seconds();
    VLIT_TRY(vlit_store_invalidate(&slot->outputs.host, slot->output_bytes, error));
    for (size_t i = 0; i < slot->deliveries.count; i++) {
        const vlit_delivery *delivery = &slot->deliveries.items[i];
        const vlit_packing packing = vlit_packing_of(delivery->outputs, VLIT_ALL_OUTPUTS, 4);
        vlit_unpack(&packing, delivery->outputs, (size_t)delivery->count,
                    vlit_mirror_bytes(&slot->outputs) + delivery->offset);
    }
    slot->stats->readback_seconds += vlit_seconds() - start;
    return VLIT_OK;
}

vlit_result vlit_slot_retire(vlit_slot *slot, bool deliver, vlit_error *error)
{
    const vlit_result result =
        deliver && slot->owes ? deliver_colors(slot, error)
                              : vlit_submission_wait(&slot->submission, slot->frame.device, error);
    vlit_frame_reset(&slot->frame);
    vlit_imports_destroy(&slot->imports);
    slot->owes = false;
    slot->deliveries.count = 0;
    slot->input_bytes = slot->output_bytes = 0;
    return result;
}

void vlit_slot_destroy(vlit_slot *slot)
{
    vlit_device *device = slot->frame.device;
    if (!device)
        return;
    vlit_submission_destroy(&slot->submission, device);
    VLIT_DESTROY(device, QueryPool, slot->timestamps);
    vlit_mirror_destroy(&slot->inputs);
    vlit_mirror_destroy(&slot->outputs);
    vlit_store_destroy(&slot->overflow_flag);
    vlit_release(device->allocator, slot->deliveries.items);
    vlit_frame_release(&slot->frame);
}
