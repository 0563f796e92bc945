/* Device memory for resident meshes. Small ones share a buffer, so that thousands of them neither
 * pass the limit on allocations nor need a dispatch each. */
#ifndef VLIT_VULKAN_MEMORY_HEAP_H
#define VLIT_VULKAN_MEMORY_HEAP_H

#include "vulkan/memory/store.h"

typedef struct vlit_arena vlit_arena;

/* A part of an arena. It is linked to its neighbours, so it must not move while it is taken. */
typedef struct vlit_extent {
    vlit_arena *arena;
    VkDeviceSize offset, size;
    struct vlit_extent *previous, *next;
} vlit_extent;

struct vlit_arena {
    vlit_store store; /* mapped if the host can write all device-local memory */
    vlit_extent ends; /* closes the ring of extents, which is in order of offset */
    VkDeviceSize taken;
    vlit_arena *next;
};

typedef struct vlit_heap {
    vlit_arena *arenas;
} vlit_heap;

vlit_result vlit_heap_take(vlit_heap *heap, vlit_device *device, VkDeviceSize size,
                           vlit_extent *extent, vlit_error *error);
/* An arena goes with its last extent. An extent that is still zero is ignored. */
void vlit_heap_give_back(vlit_heap *heap, vlit_extent *extent);

#endif
