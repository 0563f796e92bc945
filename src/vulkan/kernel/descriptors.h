/* The kernels' one descriptor set: its layout, pools of it, and filling one in. */
#ifndef VLIT_VULKAN_KERNEL_DESCRIPTORS_H
#define VLIT_VULKAN_KERNEL_DESCRIPTORS_H

#include "kernel/layout.h"
#include "vulkan/memory/buffer.h"

typedef struct vlit_layout {
    VkDescriptorSetLayout set;
    VkPipelineLayout pipeline;
} vlit_layout;

/* Destroy it even if this fails. */
vlit_result vlit_layout_create(vlit_layout *layout, vlit_device *device, vlit_error *error);
void vlit_layout_destroy(vlit_layout *layout, vlit_device *device);

/* Makes a pool and allocates all its sets. They are rewritten, never freed. */
vlit_result vlit_sets_create(vlit_device *device, const vlit_layout *layout, uint32_t count,
                             VkDescriptorPool *pool, VkDescriptorSet *sets, vlit_error *error);
enum {
    VLIT_SETS_PER_POOL = 32
};

/* Every descriptor must be valid, even one that the variant does not use. */
typedef struct vlit_bindings {
    const vlit_buffer *headers, *table, *lights;
    VkDescriptorBufferInfo scratch;
    VkDescriptorBufferInfo fields[VLIT_FIELDS];
    VkBufferView texels[VLIT_TEXELS_TABLE_WORDS]; /* lavapipe's; null where any will do */
} vlit_bindings;

static inline VkDescriptorBufferInfo vlit_whole_buffer(const vlit_buffer *buffer)
{
    return (VkDescriptorBufferInfo){buffer->handle, 0, buffer->size};
}

/* All that is read is `source`, and all that is written is `target`. */
vlit_bindings vlit_bindings_to(const vlit_buffer *source, const vlit_buffer *target);

void vlit_set_write(const vlit_device *device, VkDescriptorSet set, const vlit_bindings *bindings);

#endif
