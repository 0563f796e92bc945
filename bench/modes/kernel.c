#include "modes/kernel.h"

#include <stdlib.h>
#include <string.h>

enum {
    BINDINGS = 4,
    UNIFORM_BINDING = 2,
    GROUP_SIZE = 256,
    /* What fits the smallest storage buffer range that Vulkan allows. */
    MOST_SLICE_VERTICES = (1 << 27) / sizeof(surface_vertex)
};

const char *kernel_obstacle(const contestant *self)
{
    if (self->result.device.backend != VLIT_BACKEND_VULKAN)
        return "the baselines are Vulkan shaders";
    return workload_has_one_draw(self->work.kind) ? NULL : "a baseline makes one draw";
}

static uint64_t divide_up(uint64_t count, uint64_t unit)
{
    return (count + unit - 1) / unit;
}

static vlit_result create_buffers(contestant *self, const kernel_desc *desc, vlit_error *error)
{
    kernel *k = self->state;
    const VkBufferUsageFlags storage = VK_BUFFER_USAGE_STORAGE_BUFFER_BIT;
    const uint64_t count = self->field->vertex_count;
    const uint64_t padded = divide_up(count, k->group_size) * k->group_size;
    const size_t parameters =
        desc->parameter_size ? desc->parameter_size : 2 * KERNEL_UNIFORM_BYTES;
    vlit_result result =
        rig_create_buffer(self, padded * sizeof(surface_vertex),
                          k->texel_vertices ? VK_BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT : storage,
                          &k->vertices, error);
    if (!result)
        result =
            rig_create_buffer(self, padded * sizeof(color_pair), storage, &k->base.colors, error);
    if (!result)
        result = dynamic_create(self, parameters, storage | VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT,
                                &k->parameters, error);
    return result ? result
                  : gpu_buffer_write(&k->base.gpu, &k->vertices, 0, self->work.vertices,
                                     (size_t)count * sizeof(surface_vertex), error);
}

static VkDescriptorType binding_type(const kernel *k, uint32_t binding)
{
    if (binding == UNIFORM_BINDING)
        return VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER;
    return binding == 0 && k->texel_vertices ? VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER
                                             : VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;
}

static vlit_result create_pool(kernel *k, vlit_error *error)
{
    VkDescriptorSetLayoutBinding bindings[BINDINGS];
    VkDescriptorPoolSize sizes[BINDINGS];
    for (uint32_t i = 0; i < BINDINGS; i++) {
        bindings[i] =
            (VkDescriptorSetLayoutBinding){i, binding_type(k, i), 1, VK_SHADER_STAGE_COMPUTE_BIT};
        sizes[i] = (VkDescriptorPoolSize){binding_type(k, i), k->slice_count};
    }
    const VkDescriptorSetLayoutCreateInfo layout = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
        .bindingCount = BINDINGS,
        .pBindings = bindings};
    const VkDescriptorPoolCreateInfo pool = {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                             .maxSets = k->slice_count,
                                             .poolSizeCount = BINDINGS,
                                             .pPoolSizes = sizes};
    const vlit_result result =
        GPU_CREATE(&k->base.gpu, DescriptorSetLayout, &layout, &k->set_layout, error);
    return result ? result : GPU_CREATE(&k->base.gpu, DescriptorPool, &pool, &k->pool, error);
}

static VkDescriptorBufferInfo slice_range(const kernel *k, const gpu_buffer *buffer, uint32_t index,
                                          size_t element_size)
{
    const VkDeviceSize size = k->slice_vertices * element_size, offset = index * size;
    const VkDeviceSize rest = buffer->size - offset;
    return (VkDescriptorBufferInfo){buffer->handle, offset, rest < size ? rest : size};
}

static void write_set(const kernel *k, const kernel_slice *slice,
                      const VkDescriptorBufferInfo ranges[BINDINGS])
{
    for (uint32_t i = 0; i < BINDINGS; i++) {
        const VkWriteDescriptorSet write = {.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                            .dstSet = slice->set,
                                            .dstBinding = i,
                                            .descriptorCount = 1,
                                            .descriptorType = binding_type(k, i),
                                            .pBufferInfo = &ranges[i],
                                            .pTexelBufferView = &slice->texels};
        k->base.gpu.vk.UpdateDescriptorSets(k->base.gpu.handles.device, 1, &write, 0, NULL);
    }
}

static vlit_result create_slice(kernel *k, uint32_t index, vlit_error *error)
{
    const gpu_device *gpu = &k->base.gpu;
    kernel_slice *slice = &k->slices[index];
    const VkDescriptorBufferInfo ranges[BINDINGS] = {
        slice_range(k, &k->vertices, index, sizeof(surface_vertex)),
        slice_range(k, &k->base.colors, index, sizeof(color_pair)),
        {k->parameters.local.handle, 0, KERNEL_UNIFORM_BYTES},
        {k->parameters.local.handle, KERNEL_UNIFORM_BYTES,
         k->parameters.local.size - KERNEL_UNIFORM_BYTES},
    };
    const VkBufferViewCreateInfo view = {.sType = VK_STRUCTURE_TYPE_BUFFER_VIEW_CREATE_INFO,
                                         .buffer = k->vertices.handle,
                                         .format = VK_FORMAT_R32G32B32A32_UINT,
                                         .offset = ranges[0].offset,
                                         .range = ranges[0].range};
    const VkDescriptorSetAllocateInfo set = {.sType =
                                                 VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                             .descriptorPool = k->pool,
                                             .descriptorSetCount = 1,
                                             .pSetLayouts = &k->set_layout};
    vlit_result result =
        k->texel_vertices ? GPU_CREATE(gpu, BufferView, &view, &slice->texels, error) : VLIT_OK;
    if (!result)
        result = gpu_check(gpu->vk.AllocateDescriptorSets(gpu->handles.device, &set, &slice->set),
                           "vkAllocateDescriptorSets", error);
    if (!result)
        write_set(k, slice, ranges);
    return result;
}

static vlit_result create_pipeline(kernel *k, const kernel_desc *desc, vlit_error *error)
{
    VkDevice device = k->base.gpu.handles.device;
    const VkPipelineLayoutCreateInfo layout = {.sType =
                                                   VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                               .setLayoutCount = 1,
                                               .pSetLayouts = &k->set_layout};
    VkShaderModule module = VK_NULL_HANDLE;
    vlit_result result = GPU_CREATE(&k->base.gpu, PipelineLayout, &layout, &k->layout, error);
    if (!result)
        result = gpu_shader_create(&k->base.gpu, desc->code, desc->code_size, &module, error);
    if (result)
        return result;

    const VkSpecializationMapEntry size = {0, 0, sizeof k->group_size};
    const VkSpecializationInfo constants = {1, &size, sizeof k->group_size, &k->group_size};
    const VkComputePipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
        .stage = {.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                  .stage = VK_SHADER_STAGE_COMPUTE_BIT,
                  .module = module,
                  .pName = "main",
                  .pSpecializationInfo = &constants},
        .layout = k->layout};
    result = gpu_check(
        k->base.gpu.vk.CreateComputePipelines(device, VK_NULL_HANDLE, 1, &info, NULL, &k->pipeline),
        "vkCreateComputePipelines", error);
    k->base.gpu.vk.DestroyShaderModule(device, module, NULL);
    return result;
}

static bool plan_slices(kernel *k, uint64_t vertex_count)
{
    const VkPhysicalDeviceLimits *limits = &k->base.gpu.properties.limits;
    const bool roomy = limits->maxComputeWorkGroupInvocations >= GROUP_SIZE &&
                       limits->maxComputeWorkGroupSize[0] >= GROUP_SIZE;
    k->group_size = roomy ? GROUP_SIZE : GROUP_SIZE / 2;
    k->slice_vertices = MOST_SLICE_VERTICES;
    while (k->texel_vertices && 2 * k->slice_vertices > limits->maxTexelBufferElements)
        k->slice_vertices /= 2;
    k->slice_count = (uint32_t)divide_up(vertex_count, k->slice_vertices);
    k->slices = calloc(k->slice_count, sizeof *k->slices);
    return k->slices;
}

vlit_result kernel_open(contestant *self, const kernel_desc *desc, vlit_error *error)
{
    kernel *k = self->state;
    k->texel_vertices = desc->texel_vertices;
    vlit_result result = rig_open(self, error);
    if (result)
        return result;
    if (!plan_slices(k, self->field->vertex_count))
        return gpu_out_of_memory(error);
    result = create_buffers(self, desc, error);
    if (!result)
        result = create_pool(k, error);
    for (uint32_t i = 0; !result && i < k->slice_count; i++)
        result = create_slice(k, i, error);
    return result ? result : create_pipeline(k, desc, error);
}

static vlit_result hand_over(const kernel *k, const void *parameters, vlit_error *error)
{
    const VkDeviceSize size = k->parameters.local.size;
    memcpy(k->parameters.data, parameters, (size_t)size);
    return dynamic_hand_over(&k->base.gpu, &k->parameters, size, error);
}

vlit_result kernel_run(contestant *self, const void *parameters, vlit_error *error)
{
    kernel *k = self->state;
    const vlit_result result = parameters ? hand_over(k, parameters, error) : VLIT_OK;
    if (result)
        return result;

    const gpu_functions *vk = &k->base.gpu.vk;
    VkCommandBuffer commands = k->base.gpu.commands;
    vk->CmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, k->pipeline);
    uint64_t rest = contestant_lit_vertices(self);
    for (const kernel_slice *slice = k->slices; rest > 0; slice++) {
        const uint64_t count = rest < k->slice_vertices ? rest : k->slice_vertices;
        vk->CmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_COMPUTE, k->layout, 0, 1,
                                  &slice->set, 0, NULL);
        vk->CmdDispatch(commands, (uint32_t)divide_up(count, k->group_size), 1, 1);
        rest -= count;
    }
    return rig_submit(self, error);
}

static void destroy_objects(kernel *k)
{
    const gpu_device *gpu = &k->base.gpu;
    VkDevice device = gpu->handles.device;
    gpu->vk.DestroyPipeline(device, k->pipeline, NULL);
    gpu->vk.DestroyPipelineLayout(device, k->layout, NULL);
    gpu->vk.DestroyDescriptorPool(device, k->pool, NULL);
    gpu->vk.DestroyDescriptorSetLayout(device, k->set_layout, NULL);
    for (uint32_t i = 0; k->slices && i < k->slice_count; i++)
        gpu->vk.DestroyBufferView(device, k->slices[i].texels, NULL);
    gpu_buffer_destroy(gpu, &k->vertices);
    dynamic_destroy(gpu, &k->parameters);
}

void kernel_close(contestant *self)
{
    kernel *k = self->state;
    if (!k)
        return;
    if (rig_may_close(self)) {
        destroy_objects(k);
        rig_close(self);
    }
    free(k->slices);
}
