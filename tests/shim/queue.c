/* Command buffers, submissions and fences. */
#include "shim/internal.h"

#include <string.h>

static int label_depth;
static shim_bound bound;

static uint32_t real_family(uint32_t presented)
{
    if (presented != shim_compute_family())
        shim_complain("queue family %u is not the one for compute", presented);
    return 0;
}

SHIM_WRAP(void, GetDeviceQueue)(VkDevice device, uint32_t family, uint32_t index, VkQueue *queue)
{
    vkGetDeviceQueue(device, real_family(family), index, queue);
}

SHIM_PLAIN_OBJECT(Fence, FENCE, shim_inspect_nothing)
SHIM_DESTROYER(CommandPool, COMMAND_POOL)

SHIM_WRAP(VkResult, CreateCommandPool)
(VkDevice device, const VkCommandPoolCreateInfo *info, const VkAllocationCallbacks *callbacks,
 VkCommandPool *pool)
{
    SHIM_TRY(shim_enter_create("vkCreateCommandPool", pool));
    VkCommandPoolCreateInfo changed = *info;
    changed.queueFamilyIndex = real_family(info->queueFamilyIndex);
    shim_expose_callbacks("vkCreateCommandPool");
    const VkResult result = vkCreateCommandPool(device, &changed, callbacks, pool);
    shim_expose_callbacks(NULL);
    if (result == VK_SUCCESS)
        SHIM_ADD(CommandPool, COMMAND_POOL, *pool, device, callbacks);
    return result;
}

SHIM_WRAP(VkResult, ResetCommandPool)
(VkDevice device, VkCommandPool pool, VkCommandPoolResetFlags flags)
{
    SHIM_TRY(shim_enter("vkResetCommandPool"));
    return vkResetCommandPool(device, pool, flags);
}

SHIM_WRAP(VkResult, AllocateCommandBuffers)
(VkDevice device, const VkCommandBufferAllocateInfo *info, VkCommandBuffer *buffers)
{
    memset(buffers, 0, info->commandBufferCount * sizeof(VkCommandBuffer));
    SHIM_TRY(shim_enter("vkAllocateCommandBuffers"));
    return vkAllocateCommandBuffers(device, info, buffers);
}

SHIM_WRAP(VkResult, BeginCommandBuffer)
(VkCommandBuffer commands, const VkCommandBufferBeginInfo *info)
{
    SHIM_TRY(shim_enter("vkBeginCommandBuffer"));
    return vkBeginCommandBuffer(commands, info);
}

SHIM_WRAP(VkResult, EndCommandBuffer)(VkCommandBuffer commands)
{
    shim_record_reordered(commands);
    SHIM_TRY(vkEndCommandBuffer(commands));
    return shim_enter("vkEndCommandBuffer");
}

SHIM_WRAP(VkResult, QueueSubmit)
(VkQueue queue, uint32_t count, const VkSubmitInfo *submissions, VkFence fence)
{
    SHIM_TRY(shim_enter_queue("vkQueueSubmit"));
    return vkQueueSubmit(queue, count, submissions, fence);
}

SHIM_WRAP(VkResult, ResetFences)(VkDevice device, uint32_t count, const VkFence *fences)
{
    SHIM_TRY(shim_enter("vkResetFences"));
    return vkResetFences(device, count, fences);
}

SHIM_WRAP(VkResult, WaitForFences)
(VkDevice device, uint32_t count, const VkFence *fences, VkBool32 all, uint64_t timeout)
{
    SHIM_TRY(shim_enter_queue("vkWaitForFences"));
    /* Only a hang times out, so that a test's short timeout holds on a busy machine too. */
    if (!shim_hangs("vkWaitForFences"))
        return vkWaitForFences(device, count, fences, all, UINT64_MAX);
    shim_sleep_in_hang(timeout);
    return VK_TIMEOUT;
}

/* ---- Commands ---- */

SHIM_WRAP(void, CmdBindPipeline)
(VkCommandBuffer commands, VkPipelineBindPoint point, VkPipeline pipeline)
{
    shim_count("vkCmdBindPipeline");
    bound.pipeline = pipeline;
    vkCmdBindPipeline(commands, point, pipeline);
}

VkPipeline shim_last_bound_pipeline(void)
{
    return bound.pipeline;
}

void shim_note_set(VkPipelineLayout layout, VkDescriptorSet set, uint32_t offset)
{
    bound = (shim_bound){bound.pipeline, layout, set, offset};
}

SHIM_WRAP(void, CmdDispatch)(VkCommandBuffer commands, uint32_t x, uint32_t y, uint32_t z)
{
    shim_count("vkCmdDispatch");
    if (label_depth == 0)
        shim_count("unlabelled dispatch");
    SHIM_CHECK_LIMIT(x, maxComputeWorkGroupCount[0]);
    SHIM_CHECK_LIMIT(y, maxComputeWorkGroupCount[1]);
    SHIM_CHECK_LIMIT(z, maxComputeWorkGroupCount[2]);
    if (!shim_takes(&(shim_command){SHIM_DISPATCH, bound, {x, y, z}}))
        vkCmdDispatch(commands, x, y, z);
}

SHIM_WRAP(void, CmdCopyBuffer)
(VkCommandBuffer commands, VkBuffer from, VkBuffer to, uint32_t count, const VkBufferCopy *regions)
{
    shim_count("vkCmdCopyBuffer");
    for (const VkBufferCopy *region = regions; region < regions + count; region++) {
        if (!shim_takes(
                &(shim_command){SHIM_COPY, .source = from, .target = to, .region = *region}))
            vkCmdCopyBuffer(commands, from, to, 1, region);
    }
}

SHIM_WRAP(void, CmdPipelineBarrier)
(VkCommandBuffer commands, VkPipelineStageFlags from, VkPipelineStageFlags to,
 VkDependencyFlags flags, uint32_t count, const VkMemoryBarrier *barriers, uint32_t buffer_count,
 const VkBufferMemoryBarrier *buffers, uint32_t image_count, const VkImageMemoryBarrier *images)
{
    const VkPipelineStageFlags without_graphics =
        VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT | VK_PIPELINE_STAGE_DRAW_INDIRECT_BIT |
        VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT | VK_PIPELINE_STAGE_TRANSFER_BIT |
        VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT | VK_PIPELINE_STAGE_HOST_BIT |
        VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
    shim_count("vkCmdPipelineBarrier");
    if (shim_presented()->compute_only && (from | to) & ~without_graphics)
        shim_complain("a barrier names a graphics stage on a queue without graphics");
    if (to & VK_PIPELINE_STAGE_HOST_BIT)
        shim_count("barrier to the host");
    if (from & VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT && to == VK_PIPELINE_STAGE_TRANSFER_BIT)
        shim_count("barrier before a copy");
    if (from == VK_PIPELINE_STAGE_TRANSFER_BIT && to & VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT)
        shim_count("barrier after a copy");
    const shim_command command = {SHIM_BARRIER, .from = from, .to = to,
                                  .access = count > 0 ? barriers->dstAccessMask : 0};
    if (!shim_takes(&command))
        vkCmdPipelineBarrier(commands, from, to, flags, count, barriers, buffer_count, buffers,
                             image_count, images);
}

SHIM_WRAP(void, CmdResetQueryPool)
(VkCommandBuffer commands, VkQueryPool pool, uint32_t first, uint32_t count)
{
    shim_count("vkCmdResetQueryPool");
    vkCmdResetQueryPool(commands, pool, first, count);
}

SHIM_WRAP(void, CmdWriteTimestamp)
(VkCommandBuffer commands, VkPipelineStageFlagBits stage, VkQueryPool pool, uint32_t query)
{
    shim_count("vkCmdWriteTimestamp");
    if (shim_presented()->no_timestamps)
        shim_complain("vkCmdWriteTimestamp on a queue without timestamps");
    vkCmdWriteTimestamp(commands, stage, pool, query);
}

SHIM_WRAP(void, CmdBeginDebugUtilsLabelEXT)
(VkCommandBuffer commands, const VkDebugUtilsLabelEXT *label)
{
    shim_count("vkCmdBeginDebugUtilsLabelEXT");
    label_depth++;
    SHIM_REAL(vkCmdBeginDebugUtilsLabelEXT)(commands, label);
}

SHIM_WRAP(void, CmdEndDebugUtilsLabelEXT)(VkCommandBuffer commands)
{
    shim_count("vkCmdEndDebugUtilsLabelEXT");
    label_depth--;
    SHIM_REAL(vkCmdEndDebugUtilsLabelEXT)(commands);
}

/* Waiting for an idle queue or device has no timeout, so it has no wrapper, and is a complaint. */
const shim_entry shim_queue_entries[] = {
    SHIM_ENTRY(GetDeviceQueue),
    SHIM_ENTRY(CreateFence),
    SHIM_ENTRY(DestroyFence),
    SHIM_ENTRY(CreateCommandPool),
    SHIM_ENTRY(DestroyCommandPool),
    SHIM_ENTRY(ResetCommandPool),
    SHIM_ENTRY(AllocateCommandBuffers),
    SHIM_ENTRY(BeginCommandBuffer),
    SHIM_ENTRY(EndCommandBuffer),
    SHIM_ENTRY(QueueSubmit),
    SHIM_ENTRY(ResetFences),
    SHIM_ENTRY(WaitForFences),
    SHIM_ENTRY(CmdBindPipeline),
    SHIM_ENTRY(CmdDispatch),
    SHIM_ENTRY(CmdCopyBuffer),
    SHIM_ENTRY(CmdPipelineBarrier),
    SHIM_ENTRY(CmdResetQueryPool),
    SHIM_ENTRY(CmdWriteTimestamp),
    SHIM_ENTRY(CmdBeginDebugUtilsLabelEXT),
    SHIM_ENTRY(CmdEndDebugUtilsLabelEXT),
    {0},
};
