/* The three kinds of allocator that a caller can give. */
#include "shim/internal.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

static void free_block(const shim_object *block)
{
    free(block->handle);
}

static void *allocate_host(void *user, size_t size)
{
    (void)user;
    shim_count("vlit_allocator");
    if (shim_strikes(SHIM_FAULT_HOST_ALLOCATOR, "vlit_allocator", size))
        return NULL;
    void *block = malloc(size);
    if (!block)
        abort();
    memset(block, 0xdb, size);
    shim_add((shim_object){.handle = block, .destroy = free_block, .size = size});
    return block;
}

static void release_host(void *user, void *memory)
{
    (void)user;
    shim_destroy("release", VK_OBJECT_TYPE_UNKNOWN, memory, NULL);
}

vlit_allocator shim_host_allocator(void)
{
    return (vlit_allocator){allocate_host, release_host};
}

/* ---- Device memory ---- */

#define THROUGH_SHIM(name) ((PFN_##name)find_memory_function(#name))

static PFN_vkVoidFunction find_memory_function(const char *name)
{
    const shim_entry *entry = shim_memory_entries;
    while (strcmp(entry->name, name) != 0)
        entry++;
    return entry->function;
}

static void release_device(void *user, const vlit_vulkan_allocation *allocation)
{
    if (allocation->handle != allocation->memory)
        shim_complain("an allocation came back with another handle");
    THROUGH_SHIM(vkFreeMemory)(user, allocation->memory, &shim_callbacks);
}

static VkResult allocate_device(void *user, const VkMemoryRequirements *requirements,
                                uint32_t memory_type, bool mapped,
                                vlit_vulkan_allocation *allocation)
{
    shim_count("vlit_vulkan_allocator");
    if (requirements->memoryTypeBits != 1U << memory_type)
        shim_complain("memoryTypeBits is not the one bit of the memory type");
    if (shim_strikes(SHIM_FAULT_DEVICE_ALLOCATOR, "vlit_vulkan_allocator", requirements->size))
        return VK_ERROR_OUT_OF_DEVICE_MEMORY;

    /* The range lies at the least alignment asked for, with a neighbour's bytes on each side. */
    const VkDeviceSize offset = 3 * requirements->alignment;
    const VkMemoryAllocateInfo info = {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, NULL,
                                       2 * offset + requirements->size, memory_type};
    VkDeviceMemory memory = NULL;
    SHIM_TRY(THROUGH_SHIM(vkAllocateMemory)(user, &info, &shim_callbacks, &memory));
    const vlit_vulkan_allocation made = {memory, offset, NULL, memory};
    void *start = NULL;
    const VkResult result =
        mapped ? THROUGH_SHIM(vkMapMemory)(user, memory, 0, VK_WHOLE_SIZE, 0, &start) : VK_SUCCESS;
    if (result != VK_SUCCESS) {
        release_device(user, &made);
        return result;
    }
    *allocation = made;
    allocation->mapped = mapped ? (char *)start + offset : NULL;
    return VK_SUCCESS;
}

vlit_vulkan_allocator shim_device_allocator(VkDevice device)
{
    return (vlit_vulkan_allocator){allocate_device, release_device, device};
}

/* ---- VkAllocationCallbacks, which a driver may call from threads of its own ---- */

typedef struct block_header {
    void *start;
    size_t size;
} block_header;

static atomic_int_least64_t callback_blocks;
static _Thread_local const char *exposed_call;

void shim_expose_callbacks(const char *name)
{
    exposed_call = name;
}

int64_t shim_callback_blocks(void)
{
    return callback_blocks;
}

static VKAPI_ATTR void *VKAPI_CALL allocate_block(void *user, size_t size, size_t alignment,
                                                  VkSystemAllocationScope scope)
{
    (void)user;
    (void)scope;
    const char *call = exposed_call;
    exposed_call = NULL;
    if (call && shim_strikes(SHIM_FAULT_CALLBACKS, call, 0))
        return NULL;
    const size_t lead = alignment > sizeof(block_header) ? alignment : sizeof(block_header);
    void *start = NULL;
    if (posix_memalign(&start, lead, lead + size) != 0)
        abort();
    block_header *block = (void *)((char *)start + lead);
    block[-1] = (block_header){start, size};
    callback_blocks++;
    return block;
}

static VKAPI_ATTR void VKAPI_CALL free_callback_block(void *user, void *memory)
{
    (void)user;
    if (memory) {
        free(((block_header *)memory)[-1].start);
        callback_blocks--;
    }
}

static VKAPI_ATTR void *VKAPI_CALL reallocate_block(void *user, void *old, size_t size,
                                                    size_t alignment, VkSystemAllocationScope scope)
{
    exposed_call = NULL;
    void *block = size ? allocate_block(user, size, alignment, scope) : NULL;
    if (block && old) {
        const size_t old_size = ((block_header *)old)[-1].size;
        memcpy(block, old, old_size < size ? old_size : size);
    }
    free_callback_block(user, old);
    return block;
}

const VkAllocationCallbacks shim_callbacks = {NULL, allocate_block, reallocate_block,
                                              free_callback_block};
