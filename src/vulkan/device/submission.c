#include "vulkan/device/submission.h"

#include <math.h>

vlit_result vlit_check_queue(const vlit_device *device, vlit_error *error)
{
    if (!device->handles.queue)
        return VLIT_FAIL(error, VLIT_ERROR_UNSUPPORTED,
                         "device.queue is null; lend a queue, or use vlit_frame_record and "
                         "vlit_frame_record_upload");
    return vlit_check_alive(device, error);
}

/* Each part is made if it is missing, so a call after a failure carries on from there. */
static vlit_result complete(vlit_submission *submission, vlit_device *device, vlit_error *error)
{
    if (!submission->pool) {
        const VkCommandPoolCreateInfo info = {
            .sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
            .flags = VK_COMMAND_POOL_CREATE_TRANSIENT_BIT,
            .queueFamilyIndex = device->handles.queue_family,
        };
        VLIT_TRY(VLIT_CREATE(device, error, CommandPool, &info, &submission->pool));
        VLIT_NAME(device, COMMAND_POOL, submission->pool, "vlit commands");
    }
    if (!submission->commands) {
        const VkCommandBufferAllocateInfo info = {
            .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
            .commandPool = submission->pool,
            .commandBufferCount = 1,
        };
        VkCommandBuffer commands = NULL;
        VLIT_TRY(VLIT_CALL(device, error, AllocateCommandBuffers, &info, &commands));
        submission->commands = commands;
        VLIT_NAME(device, COMMAND_BUFFER, (uintptr_t)commands, "vlit commands");
    }
    if (!submission->fence) {
        const VkFenceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
        VLIT_TRY(VLIT_CREATE(device, error, Fence, &info, &submission->fence));
        VLIT_NAME(device, FENCE, submission->fence, "vlit submission");
    }
    return VLIT_OK;
}

vlit_result vlit_submission_begin(vlit_submission *submission, vlit_device *device,
                                  vlit_error *error)
{
    const VkCommandBufferBeginInfo info = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
        .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT,
    };
    VLIT_TRY(vlit_check_alive(device, error));
    VLIT_TRY(complete(submission, device, error));
    VLIT_TRY(VLIT_CALL(device, error, ResetFences, 1, &submission->fence));
    VLIT_TRY(VLIT_CALL(device, error, ResetCommandPool, submission->pool, 0));
    return vlit_check(device, device->vk.BeginCommandBuffer(submission->commands, &info),
                      "vkBeginCommandBuffer", error);
}

vlit_result vlit_submission_submit(vlit_submission *submission, vlit_device *device,
                                   vlit_error *error)
{
    const vlit_vulkan_device *handles = &device->handles;
    const VkSubmitInfo info = {
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
        .commandBufferCount = 1,
        .pCommandBuffers = &submission->commands,
    };
    VLIT_TRY(vlit_check(device, device->vk.EndCommandBuffer(submission->commands),
                        "vkEndCommandBuffer", error));

    vlit_lock(&device->queue_lock);
    if (handles->lock_queue)
        handles->lock_queue(handles->queue_user);
    const VkResult result = device->vk.QueueSubmit(handles->queue, 1, &info, submission->fence);
    if (handles->unlock_queue)
        handles->unlock_queue(handles->queue_user);
    vlit_unlock(&device->queue_lock);

    submission->pending = result == VK_SUCCESS;
    return vlit_check(device, result, "vkQueueSubmit", error);
}

static bool has_ended(VkResult result)
{
    return result == VK_SUCCESS || result == VK_ERROR_DEVICE_LOST;
}

/* The clock goes on while the process is stopped by Ctrl-Z or a debugger, and a software device
 * does not. So the wait is made in short slices, and no slice counts for much more than it asked.
 * Running out of memory while waiting says nothing of the work, so then the wait goes on. */
static VkResult wait_for(const vlit_device *device, VkFence fence, double seconds)
{
    const double slice = VLIT_MIN(seconds / 32, 0.05);
    double left = seconds;
    VkResult result = VK_TIMEOUT;
    do {
        const double start = vlit_seconds();
        result = device->vk.WaitForFences(device->handles.device, 1, &fence, VK_TRUE,
                                          (uint64_t)(VLIT_MIN(left, slice) * 1e9));
        const double taken = vlit_seconds() - start;
        left -= VLIT_MIN(taken, 2 * slice);
    } while (!has_ended(result) && left > 0 && slice > 0);
    return result;
}

vlit_result vlit_submission_wait(vlit_submission *submission, vlit_device *device,
                                 vlit_error *error)
{
    if (!submission->pending)
        return VLIT_OK;
    submission->pending = false;
    const double timeout = device->options->timeout_seconds;
    const bool was_lost = device->lost; /* one timeout is enough for a call */
    const VkResult result = wait_for(device, submission->fence, was_lost ? 0 : timeout);
    if (has_ended(result))
        return vlit_check(device, result, "vkWaitForFences", error);

    device->lost = true;
    if (submission->in_place)
        wait_for(device, submission->fence, HUGE_VAL);
    else
        vlit_note_overdue(device, submission->fence);
    if (was_lost)
        return vlit_check_alive(device, error);
    return VLIT_FAIL(error, VLIT_ERROR_LOST,
                     "vkWaitForFences timed out: the device did not finish within "
                     "options.timeout_seconds (%g)",
                     timeout);
}

void vlit_submission_destroy(vlit_submission *submission, vlit_device *device)
{
    VLIT_DESTROY(device, Fence, submission->fence);
    VLIT_DESTROY(device, CommandPool, submission->pool);
}
