/* Shaders and pipelines, whose workgroups are held to the presented limits. */
#include "shim/internal.h"
#include "support/scene.h"

#include <stdlib.h>
#include <string.h>

static VkPipelineCache last_cache;

/* Drivers have been known to crash on another's cache, so none may be handed on. */
static void inspect_cache(shim_object *cache, const VkPipelineCacheCreateInfo *info)
{
    const shim_object *device = shim_find(VK_OBJECT_TYPE_DEVICE, cache->parent);
    if (info->initialDataSize == 0 || !device)
        return;
    shim_count("pipeline cache with data");
    VkPhysicalDeviceProperties properties;
    vkGetPhysicalDeviceProperties(device->parent, &properties);
    VkPipelineCacheHeaderVersionOne header = {sizeof header, VK_PIPELINE_CACHE_HEADER_VERSION_ONE,
                                              properties.vendorID, properties.deviceID};
    memcpy(header.pipelineCacheUUID, properties.pipelineCacheUUID, VK_UUID_SIZE);
    if (info->initialDataSize < sizeof header ||
        memcmp(info->pInitialData, &header, sizeof header) != 0)
        shim_complain("a damaged or foreign pipeline cache reached the driver");
}

SHIM_DESTROYER(ShaderModule, SHADER_MODULE)
SHIM_PLAIN_OBJECT(PipelineCache, PIPELINE_CACHE, inspect_cache)
SHIM_DESTROYER(Pipeline, PIPELINE)

SHIM_WRAP(VkResult, CreateShaderModule)
(VkDevice device, const VkShaderModuleCreateInfo *info, const VkAllocationCallbacks *callbacks,
 VkShaderModule *made)
{
    SHIM_TRY(shim_enter_create("vkCreateShaderModule", made));
    if (shim_code_uses_addresses(info->pCode, info->codeSize))
        shim_use_addresses(device, "shader with addresses");
    VkShaderModuleCreateInfo changed = *info;
    uint32_t *code = shim_presented()->gpu_assisted
                         ? shim_empty_loop_headers(info->pCode, &changed.codeSize)
                         : memcpy(test_allocate(info->codeSize, 1), info->pCode, info->codeSize);
    changed.pCode = code;
    shim_expose_callbacks("vkCreateShaderModule");
    const VkResult result = vkCreateShaderModule(device, &changed, callbacks, made);
    shim_expose_callbacks(NULL);
    if (result != VK_SUCCESS) {
        free(code);
        return result;
    }
    shim_object *module = SHIM_ADD(ShaderModule, SHADER_MODULE, *made, device, callbacks);
    module->size = changed.codeSize;
    module->copy = code;
    return VK_SUCCESS;
}

SHIM_WRAP(VkResult, CreateComputePipelines)
(VkDevice device, VkPipelineCache cache, uint32_t count, const VkComputePipelineCreateInfo *infos,
 const VkAllocationCallbacks *callbacks, VkPipeline *pipelines)
{
    memset(pipelines, 0, count * sizeof(VkPipeline));
    SHIM_TRY(shim_enter("vkCreateComputePipelines"));
    last_cache = cache;
    for (uint32_t i = 0; i < count; i++) {
        shim_check_workgroup(&infos[i].stage);
        const bool lent = shim_lends_on(device);
        if (lent)
            pipelines[i] = shim_borrow(&infos[i]);
        else
            SHIM_TRY(
                vkCreateComputePipelines(device, cache, 1, &infos[i], callbacks, &pipelines[i]));
        shim_object *made = SHIM_ADD(Pipeline, PIPELINE, pipelines[i], device, callbacks);
        if (lent)
            made->destroy = shim_give_back;
    }
    return VK_SUCCESS;
}

SHIM_WRAP(VkResult, GetPipelineCacheData)
(VkDevice device, VkPipelineCache cache, size_t *size, void *data)
{
    SHIM_TRY(shim_enter("vkGetPipelineCacheData"));
    return vkGetPipelineCacheData(device, cache, size, data);
}

VkPipelineCache shim_last_pipeline_cache(void)
{
    return last_cache;
}

const shim_entry shim_pipeline_entries[] = {
    SHIM_ENTRY(CreateShaderModule),   SHIM_ENTRY(DestroyShaderModule),
    SHIM_ENTRY(CreatePipelineCache),  SHIM_ENTRY(DestroyPipelineCache),
    SHIM_ENTRY(GetPipelineCacheData), SHIM_ENTRY(CreateComputePipelines),
    SHIM_ENTRY(DestroyPipeline),      {0},
};
