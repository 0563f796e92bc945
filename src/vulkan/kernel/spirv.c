#include "vulkan/kernel/spirv.h"

#include <string.h>

/* clang-format off */
static const uint32_t LIGHT[] =
#include "light.inc"
, LIGHT_ADDRESSES[] =
#include "light_addresses.inc"
, LIGHT_14_BUFFERS[] =
#include "light_14_buffers.inc"
, LIGHT_11_BUFFERS[] =
#include "light_11_buffers.inc"
, LIGHT_4_BUFFERS[] =
#include "light_4_buffers.inc"
, LIGHT_LAVAPIPE[] =
#include "light_lavapipe.inc"
, LIGHT_LAVAPIPE_ADDRESSES[] =
#include "light_lavapipe_addresses.inc"
, LIGHT_TREE[] =
#include "light_tree.inc"
, LIGHT_TREE_TEXELS[] =
#include "light_tree_texels.inc"
, PALETTE[] =
#include "palette.inc"
, PALETTE_ADDRESSES[] =
#include "palette_addresses.inc"
;
/* clang-format on */

#define CODE(words)                                                                                \
    (VkShaderModuleCreateInfo)                                                                     \
    {                                                                                              \
        .sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, .codeSize = sizeof(words),           \
        .pCode = (words)                                                                           \
    }

static VkShaderModuleCreateInfo code_for(const vlit_device *device, const vlit_variant *variant)
{
    const bool addresses = vlit_variant_has_addresses(variant);
    if (variant->kernel == VLIT_KERNEL_PALETTE)
        return addresses ? CODE(PALETTE_ADDRESSES) : CODE(PALETTE);
    if (variant->kernel != VLIT_KERNEL_LIGHT)
        return device->light_texels ? CODE(LIGHT_TREE_TEXELS) : CODE(LIGHT_TREE);
    if (device->lanes)
        return addresses ? CODE(LIGHT_LAVAPIPE_ADDRESSES) : CODE(LIGHT_LAVAPIPE);
    if (!device->light_texels)
        return addresses ? CODE(LIGHT_ADDRESSES) : CODE(LIGHT);
    if (device->input_bindings == VLIT_INPUTS)
        return CODE(LIGHT_14_BUFFERS);
    return device->input_bindings == 1 ? CODE(LIGHT_4_BUFFERS) : CODE(LIGHT_11_BUFFERS);
}

/* From the SPIR-V specification. */
enum {
    HEADER_WORDS = 5,
    OP_CONSTANT = 43,
    OP_SPEC_CONSTANT = 50,
    OP_DECORATE = 71,
    DECORATION_SPEC_ID = 1,
};

/* SwiftShader gives specialization constants their values but never folds them. It then compiles
 * every branch of the kernel, which takes minutes, so for it they are made plain constants first.
 * Gives the words written. */
static size_t make_constants_plain(const uint32_t *module, size_t words, const uint8_t *values,
                                   uint32_t *plain)
{
    uint32_t results[VLIT_IDS] = {0}; /* decorations come before the constants that they decorate */
    size_t written = HEADER_WORDS;
    memcpy(plain, module, HEADER_WORDS * sizeof *module);
    for (size_t at = HEADER_WORDS; at < words; at += module[at] >> 16) {
        const uint32_t *instruction = module + at;
        const uint32_t length = instruction[0] >> 16;
        const uint32_t opcode = instruction[0] & 0xffff;
        if (opcode == OP_DECORATE && instruction[2] == DECORATION_SPEC_ID) {
            results[instruction[3]] = instruction[1];
            continue;
        }
        memcpy(plain + written, instruction, length * sizeof *module);
        for (size_t id = 0; id < VLIT_IDS && opcode == OP_SPEC_CONSTANT; id++) {
            if (results[id] == instruction[2]) {
                plain[written] = length << 16 | OP_CONSTANT;
                plain[written + 3] = values[id];
            }
        }
        written += length;
    }
    return written;
}

vlit_result vlit_module_create(vlit_device *device, const vlit_variant *variant,
                               VkShaderModule *module, vlit_error *error)
{
    VkShaderModuleCreateInfo info = code_for(device, variant);
    uint32_t *plain = NULL;
    if (device->swiftshader) {
        plain = vlit_allocate(device->allocator, info.codeSize, 1, error);
        if (!plain)
            return VLIT_ERROR_MEMORY;
        info.codeSize =
            sizeof *plain * make_constants_plain(info.pCode, info.codeSize / sizeof *plain,
                                                 (const uint8_t *)variant, plain);
        info.pCode = plain;
    }
    const vlit_result result = VLIT_CREATE(device, error, ShaderModule, &info, module);
    vlit_release(device->allocator, plain);
    if (result == VLIT_OK)
        VLIT_NAME(device, SHADER_MODULE, *module, "vlit kernel");
    return result;
}
