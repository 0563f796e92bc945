#include "vulkan/memory/heap.h"

enum {
    ALIGNMENT =
        256, /* the largest non-coherent atom, so that flushing one extent spares the next */
    SMALLEST_ARENA = 1 << 20,
    LARGEST_SHARED_ARENA = 32 << 20,
};

/* With a resizable BAR the host can write all of a discrete GPU's memory, so nothing is staged. */
static vlit_access access_for(const vlit_device *device)
{
    for (uint32_t i = 0; i < device->memory.memoryHeapCount && !device->unified; i++) {
        const VkMemoryHeap *heap = &device->memory.memoryHeaps[i];
        if (heap->flags & VK_MEMORY_HEAP_DEVICE_LOCAL_BIT && heap->size > device->mapped_local_heap)
            return VLIT_ACCESS_DEVICE;
    }
    return VLIT_ACCESS_DIRECT;
}

/* Tries the gaps from the end, where a run of new meshes finds room at once. */
static bool fit(vlit_arena *arena, VkDeviceSize size, vlit_extent *extent)
{
    if (arena->store.buffer.size - arena->taken < size)
        return false;
    vlit_extent *after = &arena->ends;
    do {
        vlit_extent *before = after->previous;
        const VkDeviceSize start = before->offset + before->size;
        const VkDeviceSize end = after == &arena->ends ? arena->store.buffer.size : after->offset;
        if (end - start >= size) {
            *extent = (vlit_extent){arena, start, size, before, after};
            before->next = after->previous = extent;
            arena->taken += size;
            return true;
        }
        after = before;
    } while (after != &arena->ends);
    return false;
}

vlit_result vlit_heap_take(vlit_heap *heap, vlit_device *device, VkDeviceSize size,
                           vlit_extent *extent, vlit_error *error)
{
    size = vlit_round_up(size, ALIGNMENT);
    VkDeviceSize held = 0;
    for (vlit_arena *arena = heap->arenas; arena; arena = arena->next) {
        if (fit(arena, size, extent))
            return VLIT_OK;
        held += arena->store.buffer.size;
    }

    /* Arenas double, so a few small meshes cost little and many need few. */
    const VkDeviceSize largest = VLIT_MIN(LARGEST_SHARED_ARENA, device->budget.staging);
    const VkDeviceSize shared = VLIT_MIN(VLIT_MAX(held, SMALLEST_ARENA), largest);
    const vlit_store_desc desc = {
        .name = "vlit meshes",
        .size = size > largest / 4 ? size : vlit_round_up(VLIT_MAX(size, shared), ALIGNMENT),
        .usage = vlit_kernel_usage(device) | VK_BUFFER_USAGE_TRANSFER_DST_BIT,
        .access = access_for(device),
    };
    vlit_arena *arena = vlit_allocate_zeroed(device->allocator, 1, sizeof *arena, error);
    if (!arena)
        return VLIT_ERROR_MEMORY;
    const vlit_result result = vlit_store_create(&arena->store, device, &desc, error);
    if (result != VLIT_OK) {
        vlit_release(device->allocator, arena);
        return result;
    }
    arena->ends.previous = arena->ends.next = &arena->ends;
    arena->next = heap->arenas;
    heap->arenas = arena;
    fit(arena, size, extent);
    return VLIT_OK;
}

void vlit_heap_give_back(vlit_heap *heap, vlit_extent *extent)
{
    vlit_arena *arena = extent->arena;
    if (!arena)
        return;
    extent->previous->next = extent->next;
    extent->next->previous = extent->previous;
    arena->taken -= extent->size;
    if (arena->taken > 0)
        return;

    vlit_arena **link = &heap->arenas;
    while (*link != arena)
        link = &(*link)->next;
    *link = arena->next;
    const vlit_allocator *allocator = arena->store.buffer.device->allocator;
    vlit_store_destroy(&arena->store);
    vlit_release(allocator, arena);
}
