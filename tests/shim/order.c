/* Running commands in the worst order that their barriers allow. Lavapipe runs them one by one as
 * they were recorded, so on it no missing barrier could change a colour. Here each command is put
 * off until the end of its command buffer, and the latest one that no barrier holds back goes
 * first. Unlike the validation layer this judges by the bytes, so it sees accesses by address. */
#include "shim/internal.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_COMMANDS = 4096,
    COMPUTE = VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT,
    TRANSFER = VK_PIPELINE_STAGE_TRANSFER_BIT
};

static shim_order order;
static shim_command commands[MOST_COMMANDS];
static size_t command_count;
static unsigned dispatch_barriers, dropped;

void shim_set_order(shim_order chosen)
{
    order = chosen;
    command_count = 0;
}

void shim_drop_barrier(unsigned number)
{
    dropped = number;
    dispatch_barriers = 0;
}

static bool is_between_dispatches(const shim_command *command)
{
    return command->kind == SHIM_BARRIER && command->from & command->to & COMPUTE;
}

bool shim_takes(const shim_command *command)
{
    if (is_between_dispatches(command)) {
        shim_count("barrier between dispatches");
        if (++dispatch_barriers == dropped)
            return true;
    }
    if (order == SHIM_ORDER_UNTOUCHED)
        return false;
    if (command_count == MOST_COMMANDS)
        abort();
    commands[command_count++] = *command;
    return true;
}

static VkPipelineStageFlags stage_of(const shim_command *command)
{
    return command->kind == SHIM_DISPATCH ? COMPUTE : command->kind == SHIM_COPY ? TRANSFER : 0;
}

/* The barrier after it is for the layer, and keeps the real device to the order that was chosen. */
static void record(VkCommandBuffer buffer, const shim_command *command)
{
    if (command->kind == SHIM_COPY) {
        vkCmdCopyBuffer(buffer, command->source, command->target, 1, &command->region);
    } else {
        const shim_bound *bound = &command->bound;
        vkCmdBindPipeline(buffer, VK_PIPELINE_BIND_POINT_COMPUTE, bound->pipeline);
        vkCmdBindDescriptorSets(buffer, VK_PIPELINE_BIND_POINT_COMPUTE, bound->layout, 0, 1,
                                &bound->set, 1, &bound->offset);
        vkCmdDispatch(buffer, command->groups[0], command->groups[1], command->groups[2]);
    }
    const VkMemoryBarrier all = {VK_STRUCTURE_TYPE_MEMORY_BARRIER, NULL, VK_ACCESS_MEMORY_WRITE_BIT,
                                 VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT};
    vkCmdPipelineBarrier(buffer, COMPUTE | TRANSFER,
                         COMPUTE | TRANSFER | VK_PIPELINE_STAGE_HOST_BIT, 0, 1, &all, 0, NULL, 0,
                         NULL);
}

/* Records what the command must wait for, latest first, and then the command. */
static void record_after_its_sources(VkCommandBuffer buffer, size_t index, bool *recorded)
{
    const VkPipelineStageFlags stage = stage_of(&commands[index]);
    VkPipelineStageFlags awaited = order == SHIM_ORDER_WORST ? 0 : COMPUTE | TRANSFER;
    for (size_t i = index; i-- > 0;) {
        if (commands[i].kind == SHIM_BARRIER && commands[i].to & stage)
            awaited |= commands[i].from;
        else if (!recorded[i] && stage_of(&commands[i]) & awaited)
            record_after_its_sources(buffer, i, recorded);
    }
    record(buffer, &commands[index]);
    recorded[index] = true;
}

void shim_record_reordered(VkCommandBuffer buffer)
{
    if (order == SHIM_ORDER_UNTOUCHED)
        return;
    static bool recorded[MOST_COMMANDS];
    memset(recorded, 0, sizeof recorded);
    VkPipelineStageFlags shown = 0;
    for (size_t i = command_count; i-- > 0;) {
        const shim_command *command = &commands[i];
        if (command->kind == SHIM_BARRIER) {
            shown |= command->access & VK_ACCESS_HOST_READ_BIT ? command->from : 0;
            continue;
        }
        if (!(stage_of(command) & shown))
            shim_count("write that the host cannot see");
        if (!recorded[i])
            record_after_its_sources(buffer, i, recorded);
    }
    command_count = 0;
}
