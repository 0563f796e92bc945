/* Layouts, pools and sets, held to the presented limits and alignments. */
#include "shim/internal.h"

#include <string.h>

static bool is_uniform(VkDescriptorType type)
{
    return type == VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER ||
           type == VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC;
}

static bool is_storage(VkDescriptorType type)
{
    return type == VK_DESCRIPTOR_TYPE_STORAGE_BUFFER ||
           type == VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC;
}

static void add_binding(shim_layout *layout, const VkDescriptorSetLayoutBinding *binding)
{
    const VkDescriptorType type = binding->descriptorType;
    layout->bindings[layout->binding_count++] = *binding;
    layout->counts[type] += binding->descriptorCount;
    if (type != VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC &&
        type != VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC)
        return;
    for (uint32_t i = 0; i < binding->descriptorCount; i++)
        layout->dynamic_is_uniform[layout->dynamic_count++ % SHIM_MOST_DYNAMIC] = is_uniform(type);
}

static void inspect_set_layout(shim_object *object, const VkDescriptorSetLayoutCreateInfo *info)
{
    for (uint32_t number = 0; number < SHIM_MOST_BINDINGS; number++) {
        for (uint32_t i = 0; i < info->bindingCount; i++) {
            if (info->pBindings[i].binding == number)
                add_binding(&object->layout, &info->pBindings[i]);
        }
    }
}

static void inspect_pipeline_layout(shim_object *object, const VkPipelineLayoutCreateInfo *info)
{
    if (info->setLayoutCount != 1 || info->pushConstantRangeCount != 0) {
        shim_complain("vulkan.h promises to use set 0 alone, and no push constants");
        return;
    }
    object->layout = shim_find(VK_OBJECT_TYPE_DESCRIPTOR_SET_LAYOUT, info->pSetLayouts[0])->layout;
    const uint32_t *counts = object->layout.counts;
    const uint32_t dynamic_uniforms = counts[VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC];
    const uint32_t dynamic_storage = counts[VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC];
    SHIM_CHECK_LIMIT(dynamic_uniforms, maxDescriptorSetUniformBuffersDynamic);
    SHIM_CHECK_LIMIT(dynamic_storage, maxDescriptorSetStorageBuffersDynamic);
    SHIM_CHECK_LIMIT(dynamic_uniforms + counts[VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER],
                     maxPerStageDescriptorUniformBuffers);
    SHIM_CHECK_LIMIT(dynamic_storage + counts[VK_DESCRIPTOR_TYPE_STORAGE_BUFFER],
                     maxPerStageDescriptorStorageBuffers);
    SHIM_CHECK_LIMIT(counts[VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER],
                     maxPerStageDescriptorSampledImages);
    SHIM_CHECK_LIMIT(counts[VK_DESCRIPTOR_TYPE_STORAGE_TEXEL_BUFFER],
                     maxPerStageDescriptorStorageImages);
}

SHIM_PLAIN_OBJECT(DescriptorSetLayout, DESCRIPTOR_SET_LAYOUT, inspect_set_layout)
SHIM_PLAIN_OBJECT(PipelineLayout, PIPELINE_LAYOUT, inspect_pipeline_layout)
SHIM_PLAIN_OBJECT(DescriptorPool, DESCRIPTOR_POOL, shim_inspect_nothing)

SHIM_WRAP(VkResult, ResetDescriptorPool)
(VkDevice device, VkDescriptorPool pool, VkDescriptorPoolResetFlags flags)
{
    shim_count("vkResetDescriptorPool"); /* which has no failure codes */
    return vkResetDescriptorPool(device, pool, flags);
}

SHIM_WRAP(VkResult, AllocateDescriptorSets)
(VkDevice device, const VkDescriptorSetAllocateInfo *info, VkDescriptorSet *sets)
{
    memset(sets, 0, info->descriptorSetCount * sizeof(VkDescriptorSet));
    SHIM_TRY(shim_enter("vkAllocateDescriptorSets"));
    return vkAllocateDescriptorSets(device, info, sets);
}

static void check_range(VkDevice device, VkDescriptorType type, const VkDescriptorBufferInfo *info)
{
    VkMemoryRequirements whole;
    vkGetBufferMemoryRequirements(device, info->buffer, &whole);
    const VkDeviceSize range =
        info->range == VK_WHOLE_SIZE ? whole.size - info->offset : info->range;
    if (is_uniform(type)) {
        SHIM_CHECK_ALIGNED(info->offset, minUniformBufferOffsetAlignment);
        SHIM_CHECK_LIMIT(range, maxUniformBufferRange);
    } else {
        SHIM_CHECK_ALIGNED(info->offset, minStorageBufferOffsetAlignment);
        SHIM_CHECK_LIMIT(range, maxStorageBufferRange);
    }
}

SHIM_WRAP(void, UpdateDescriptorSets)
(VkDevice device, uint32_t count, const VkWriteDescriptorSet *writes, uint32_t copy_count,
 const VkCopyDescriptorSet *copies)
{
    shim_count("vkUpdateDescriptorSets");
    vkUpdateDescriptorSets(device, count, writes, copy_count, copies);
    for (const VkWriteDescriptorSet *write = writes; write < writes + count; write++) {
        const VkDescriptorType type = write->descriptorType;
        for (uint32_t i = 0; i < write->descriptorCount && (is_uniform(type) || is_storage(type));
             i++)
            check_range(device, type, &write->pBufferInfo[i]);
    }
}

SHIM_WRAP(void, CmdBindDescriptorSets)
(VkCommandBuffer commands, VkPipelineBindPoint point, VkPipelineLayout layout, uint32_t first,
 uint32_t count, const VkDescriptorSet *sets, uint32_t offset_count, const uint32_t *offsets)
{
    shim_count("vkCmdBindDescriptorSets");
    const shim_layout *known = &shim_find(VK_OBJECT_TYPE_PIPELINE_LAYOUT, layout)->layout;
    for (uint32_t i = 0; i < offset_count; i++) {
        if (known->dynamic_is_uniform[i % SHIM_MOST_DYNAMIC])
            SHIM_CHECK_ALIGNED(offsets[i], minUniformBufferOffsetAlignment);
        else
            SHIM_CHECK_ALIGNED(offsets[i], minStorageBufferOffsetAlignment);
    }
    shim_note_set(layout, *sets, offset_count > 0 ? *offsets : 0);
    vkCmdBindDescriptorSets(commands, point, layout, first, count, sets, offset_count, offsets);
}

const shim_entry shim_descriptor_entries[] = {
    SHIM_ENTRY(CreateDescriptorSetLayout),
    SHIM_ENTRY(DestroyDescriptorSetLayout),
    SHIM_ENTRY(CreatePipelineLayout),
    SHIM_ENTRY(DestroyPipelineLayout),
    SHIM_ENTRY(CreateDescriptorPool),
    SHIM_ENTRY(DestroyDescriptorPool),
    SHIM_ENTRY(ResetDescriptorPool),
    SHIM_ENTRY(AllocateDescriptorSets),
    SHIM_ENTRY(UpdateDescriptorSets),
    SHIM_ENTRY(CmdBindDescriptorSets),
    {0},
};
