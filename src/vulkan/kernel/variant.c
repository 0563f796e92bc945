#include "vulkan/kernel/variant.h"

#include <stdio.h>
#include <string.h>

vlit_variant vlit_ubershader(uint32_t lanes, bool addresses)
{
    /* The tree's walk serves for a few lights too, and carried sums for a single pass. */
    vlit_variant variant = {
        .blocks = VLIT_BLOCKS_LISTED,
        .culled = true,
        .carried = true,
        .ordered = true,
        .inputs_by_address = addresses ? VLIT_DYNAMIC : 0,
        .outputs_by_address = addresses ? VLIT_DYNAMIC : 0,
        .lanes = (uint8_t)lanes,
        .vectors = lanes > 0,
        .workgroup_blocks = lanes > 0,
    };
    memset(&variant.model, VLIT_DYNAMIC, sizeof variant.model);
    variant.model.object_space = false;
    return variant;
}

void vlit_variant_name(const vlit_variant *variant, char name[VLIT_VARIANT_NAME_SIZE])
{
    static const char *const kernels[] = {"lighting", "light keys", "light merge", "light nodes",
                                          "palette"};
    const bool tuned = !vlit_variant_is_ubershader(variant);
    snprintf(name, VLIT_VARIANT_NAME_SIZE, "vlit %s%s%s%s%s%s%s", kernels[variant->kernel],
             tuned ? "" : ", ubershader", variant->blocks == VLIT_BLOCKS_PACKED ? ", packed" : "",
             tuned && variant->culled ? ", culled" : "",
             tuned && variant->carried ? ", carried" : "",
             vlit_variant_has_addresses(variant) ? ", by address" : "",
             variant->omits || variant->unrolled ? ", specialized" : "");
}
