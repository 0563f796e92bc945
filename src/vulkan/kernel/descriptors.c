#include "vulkan/kernel/descriptors.h"

#include "vulkan/kernel/records.h"

enum {
    MOST_BINDINGS = VLIT_BINDING_TEXELS + 1
};

/* Indexed by binding number. */
static uint32_t list_bindings(const vlit_device *device,
                              VkDescriptorSetLayoutBinding list[MOST_BINDINGS])
{
    const VkDescriptorPoolSize shapes[MOST_BINDINGS] = {
        [VLIT_BINDING_HEADER] = {VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC, 1},
        [VLIT_BINDING_TABLE] = {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1},
        [VLIT_BINDING_LIGHTS] = {device->light_texels ? VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER
                                                      : VK_DESCRIPTOR_TYPE_STORAGE_BUFFER,
                                 device->light_texels ? 2 : 1},
        [VLIT_BINDING_SCRATCH] = {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1},
        [VLIT_BINDING_INPUTS] = {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, device->input_bindings},
        [VLIT_BINDING_OUTPUTS] = {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, device->output_bindings},
        [VLIT_BINDING_PAIRS] = {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1},
        [VLIT_BINDING_TEXELS] = {VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER, VLIT_TEXELS},
    };
    for (uint32_t i = 0; i < MOST_BINDINGS; i++)
        list[i] = (VkDescriptorSetLayoutBinding){i, shapes[i].type, shapes[i].descriptorCount,
                                                 VK_SHADER_STAGE_COMPUTE_BIT, NULL};
    return device->lanes ? MOST_BINDINGS : VLIT_BINDING_PAIRS;
}

vlit_result vlit_layout_create(vlit_layout *layout, vlit_device *device, vlit_error *error)
{
    VkDescriptorSetLayoutBinding bindings[MOST_BINDINGS];
    const VkDescriptorSetLayoutCreateInfo set = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
        .bindingCount = list_bindings(device, bindings),
        .pBindings = bindings,
    };
    VLIT_TRY(VLIT_CREATE(device, error, DescriptorSetLayout, &set, &layout->set));
    VLIT_NAME(device, DESCRIPTOR_SET_LAYOUT, layout->set, "vlit layout");

    const VkPipelineLayoutCreateInfo pipeline = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
        .setLayoutCount = 1,
        .pSetLayouts = &layout->set,
    };
    VLIT_TRY(VLIT_CREATE(device, error, PipelineLayout, &pipeline, &layout->pipeline));
    VLIT_NAME(device, PIPELINE_LAYOUT, layout->pipeline, "vlit layout");
    return VLIT_OK;
}

void vlit_layout_destroy(vlit_layout *layout, vlit_device *device)
{
    VLIT_DESTROY(device, PipelineLayout, layout->pipeline);
    VLIT_DESTROY(device, DescriptorSetLayout, layout->set);
}

vlit_result vlit_sets_create(vlit_device *device, const vlit_layout *layout, uint32_t count,
                             VkDescriptorPool *pool, VkDescriptorSet *sets, vlit_error *error)
{
    VkDescriptorSetLayoutBinding bindings[MOST_BINDINGS];
    VkDescriptorPoolSize sizes[MOST_BINDINGS];
    const uint32_t binding_count = list_bindings(device, bindings);
    for (uint32_t i = 0; i < binding_count; i++)
        sizes[i] =
            (VkDescriptorPoolSize){bindings[i].descriptorType, bindings[i].descriptorCount * count};
    const VkDescriptorPoolCreateInfo pool_info = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
        .maxSets = count,
        .poolSizeCount = binding_count,
        .pPoolSizes = sizes,
    };
    VLIT_TRY(VLIT_CREATE(device, error, DescriptorPool, &pool_info, pool));
    VLIT_NAME(device, DESCRIPTOR_POOL, *pool, "vlit descriptors");

    VkDescriptorSetLayout layouts[VLIT_SETS_PER_POOL];
    for (uint32_t i = 0; i < count; i++)
        layouts[i] = layout->set;
    const VkDescriptorSetAllocateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
        .descriptorPool = *pool,
        .descriptorSetCount = count,
        .pSetLayouts = layouts,
    };
    const vlit_result result = VLIT_CALL(device, error, AllocateDescriptorSets, &info, sets);
    if (result != VLIT_OK) {
        VLIT_DESTROY(device, DescriptorPool, *pool);
        *pool = VK_NULL_HANDLE;
    }
    return result;
}

vlit_bindings vlit_bindings_to(const vlit_buffer *source, const vlit_buffer *target)
{
    vlit_bindings bindings = {source, source, source, vlit_whole_buffer(target)};
    for (unsigned i = 0; i < VLIT_FIELDS; i++)
        bindings.fields[i] = vlit_whole_buffer(i < VLIT_INPUTS ? source : target);
    return bindings;
}

void vlit_set_write(const vlit_device *device, VkDescriptorSet set, const vlit_bindings *bindings)
{
    const vlit_buffer *table = bindings->table;
    const VkDescriptorBufferInfo header = {bindings->headers->handle, 0, sizeof(vlit_header)};
    const VkDescriptorBufferInfo whole_table = vlit_whole_buffer(table);
    const VkDescriptorBufferInfo lights = vlit_whole_buffer(bindings->lights);
    const VkDescriptorBufferInfo *buffers[MOST_BINDINGS] = {
        [VLIT_BINDING_HEADER] = &header,
        [VLIT_BINDING_TABLE] = &whole_table,
        [VLIT_BINDING_LIGHTS] = device->light_texels ? NULL : &lights,
        [VLIT_BINDING_SCRATCH] = &bindings->scratch,
        [VLIT_BINDING_INPUTS] = bindings->fields,
        [VLIT_BINDING_OUTPUTS] = bindings->fields + VLIT_INPUTS,
        [VLIT_BINDING_PAIRS] = bindings->fields + VLIT_INPUTS,
    };
    const VkBufferView light_texels[] = {bindings->lights->words, bindings->lights->uvec4s};
    VkBufferView texels[VLIT_TEXELS];
    for (uint32_t i = 0; i < VLIT_TEXELS; i++) {
        const bool words = i < VLIT_INPUTS || i == VLIT_TEXELS_TABLE_WORDS;
        const bool given = i < VLIT_COUNT(bindings->texels) && bindings->texels[i];
        texels[i] = given ? bindings->texels[i] : words ? table->words : table->uvec4s;
    }

    VkDescriptorSetLayoutBinding list[MOST_BINDINGS];
    VkWriteDescriptorSet writes[MOST_BINDINGS];
    const uint32_t count = list_bindings(device, list);
    for (uint32_t i = 0; i < count; i++) {
        writes[i] = (VkWriteDescriptorSet){
            .sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
            .dstSet = set,
            .dstBinding = i,
            .descriptorCount = list[i].descriptorCount,
            .descriptorType = list[i].descriptorType,
            .pBufferInfo = buffers[i],
            .pTexelBufferView = i == VLIT_BINDING_LIGHTS ? light_texels : texels,
        };
    }
    device->vk.UpdateDescriptorSets(device->handles.device, count, writes, 0, NULL);
}
