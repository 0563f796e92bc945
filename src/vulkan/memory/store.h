/* Buffers of our own, with their memory. */
#ifndef VLIT_VULKAN_MEMORY_STORE_H
#define VLIT_VULKAN_MEMORY_STORE_H

#include "vulkan/memory/buffer.h"

typedef enum vlit_access {
    VLIT_ACCESS_DEVICE,   /* not mapped */
    VLIT_ACCESS_UPLOAD,   /* the host writes it */
    VLIT_ACCESS_DIRECT,   /* the same, but the device's own memory is wanted if it can be mapped */
    VLIT_ACCESS_READBACK, /* the host reads it */
} vlit_access;

/* Zero is an empty store, which destroying leaves behind too. */
typedef struct vlit_store {
    vlit_buffer buffer;
    vlit_vulkan_allocation allocation;
    VkDeviceSize allocated;
    bool coherent;
    bool imported;
    bool addressed; /* its memory allows a device address */
} vlit_store;

typedef struct vlit_store_desc {
    const char *name;
    VkDeviceSize size;
    VkBufferUsageFlags usage;
    vlit_access access;
} vlit_store_desc;

/* An address needs a flag on the allocation, which the caller's allocator may not set. */
static inline bool vlit_stores_get_addresses(const vlit_device *device)
{
    return device->address_feature && !device->handles.memory_allocator.allocate;
}

/* On failure the store is empty. */
vlit_result vlit_store_create(vlit_store *store, vlit_device *device, const vlit_store_desc *desc,
                              vlit_error *error);
/* Wraps host memory, whose address and size are multiples of the device's import_alignment. */
vlit_result vlit_store_import(vlit_store *store, vlit_device *device, void *memory, size_t size,
                              vlit_error *error);
void vlit_store_destroy(vlit_store *store);

/* After the host has written, and before it reads. */
vlit_result vlit_store_flush(const vlit_store *store, VkDeviceSize offset, VkDeviceSize size,
                             vlit_error *error);
vlit_result vlit_store_invalidate(const vlit_store *store, VkDeviceSize size, vlit_error *error);

/* Memory that the host and the kernel both use: one store where memory is unified, and otherwise a
 * mapped one with a device-local twin, between which the user of the mirror records copies. */
typedef struct vlit_mirror {
    vlit_store host, twin;
    vlit_access access;
} vlit_mirror;

vlit_result vlit_mirror_create(vlit_mirror *mirror, vlit_device *device,
                               const vlit_store_desc *desc, vlit_error *error);
void vlit_mirror_destroy(vlit_mirror *mirror);
/* Copies in the direction of the mirror's access. Without a twin it records nothing. */
void vlit_mirror_record_copy(const vlit_mirror *mirror, VkCommandBuffer commands,
                             VkDeviceSize offset, VkDeviceSize size);

static inline bool vlit_mirror_has_twin(const vlit_mirror *mirror)
{
    return mirror->twin.buffer.handle != VK_NULL_HANDLE;
}

static inline const vlit_buffer *vlit_mirror_buffer(const vlit_mirror *mirror)
{
    return vlit_mirror_has_twin(mirror) ? &mirror->twin.buffer : &mirror->host.buffer;
}

static inline uint8_t *vlit_mirror_bytes(const vlit_mirror *mirror)
{
    return mirror->host.allocation.mapped;
}

#endif
