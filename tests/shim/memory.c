/* Memory of the presented types, all of it made of the real device's first type. The host sees
 * non-coherent memory through a copy, which only flushing and invalidating bring into step. */
#include "shim/internal.h"

#include <stdlib.h>
#include <string.h>

enum {
    LARGE_BUFFER_ALIGNMENT = 4096,
    SPARE_BYTES = 1 << 20, /* so that the host can still read all that it expects */
    RUBBISH = 0xdb
};

static VkMemoryType type_of(uint32_t index)
{
    return shim_memory_properties().memoryTypes[index];
}

static shim_object *find_memory(const char *call, VkDeviceMemory handle)
{
    shim_object *memory = shim_find(VK_OBJECT_TYPE_DEVICE_MEMORY, handle);
    if (!memory)
        shim_complain("%s on memory that is not vlit's", call);
    return memory;
}

static bool has_room(const VkMemoryAllocateInfo *info)
{
    const uint32_t heap = type_of(info->memoryTypeIndex).heapIndex;
    const VkDeviceSize size = shim_memory_properties().memoryHeaps[heap].size;
    VkDeviceSize used = info->allocationSize;
    uint32_t count = 1;
    for (const shim_object *object = shim_newest(); object; object = object->older) {
        if (object->type == VK_OBJECT_TYPE_DEVICE_MEMORY) {
            used += type_of(object->memory_type).heapIndex == heap ? object->size : 0;
            count++;
        }
    }
    SHIM_CHECK_LIMIT(count, maxMemoryAllocationCount);
    shim_check_limit("the size of the heap", info->allocationSize, size);
    return used <= size;
}

static const VkImportMemoryHostPointerInfoEXT *find_import(const VkMemoryAllocateInfo *info)
{
    const VkBaseInStructure *next = info->pNext;
    while (next && next->sType != VK_STRUCTURE_TYPE_IMPORT_MEMORY_HOST_POINTER_INFO_EXT)
        next = next->pNext;
    return (const void *)next;
}

static uint32_t importable_types(void)
{
    const VkPhysicalDeviceMemoryProperties memory = shim_memory_properties();
    for (uint32_t i = 0; i < memory.memoryTypeCount; i++) {
        if (memory.memoryTypes[i].propertyFlags & VK_MEMORY_PROPERTY_HOST_COHERENT_BIT)
            return 1U << i;
    }
    return 0;
}

static void check_import(const VkMemoryAllocateInfo *info, const void *pointer)
{
    const char *const name = "minImportedHostPointerAlignment";
    shim_check_multiple(name, (uintptr_t)pointer, shim_import_alignment());
    shim_check_multiple(name, info->allocationSize, shim_import_alignment());
    if (!(importable_types() >> info->memoryTypeIndex & 1))
        shim_complain("host memory cannot be imported as type %u", info->memoryTypeIndex);
}

static void destroy_Memory(const shim_object *object)
{
    vkFreeMemory(object->parent, object->handle, object->callbacks);
}

SHIM_WRAP(VkResult, AllocateMemory)
(VkDevice device, const VkMemoryAllocateInfo *info, const VkAllocationCallbacks *callbacks,
 VkDeviceMemory *handle)
{
    SHIM_TRY(shim_enter_create("vkAllocateMemory", handle));
    shim_check_limit("the last memory type", info->memoryTypeIndex,
                     shim_memory_properties().memoryTypeCount - 1);
    const VkImportMemoryHostPointerInfoEXT *import = find_import(info);
    if (import)
        check_import(info, import->pHostPointer);
    if (!has_room(info))
        return VK_ERROR_OUT_OF_DEVICE_MEMORY;

    VkMemoryAllocateInfo changed = *info;
    changed.memoryTypeIndex = 0;
    shim_expose_callbacks("vkAllocateMemory");
    const VkResult result = vkAllocateMemory(device, &changed, callbacks, handle);
    shim_expose_callbacks(NULL);
    SHIM_TRY(result);
    shim_object *memory = SHIM_ADD(Memory, DEVICE_MEMORY, *handle, device, callbacks);
    memory->size = info->allocationSize;
    memory->memory_type = info->memoryTypeIndex;
    memory->imported = import != NULL;
    void *mapped = NULL;
    if (vkMapMemory(device, *handle, 0, VK_WHOLE_SIZE, 0, &mapped) != VK_SUCCESS)
        abort();
    memory->mapped = import ? mapped : memset(mapped, RUBBISH, memory->size);
    return VK_SUCCESS;
}

SHIM_WRAP(void, FreeMemory)
(VkDevice device, VkDeviceMemory memory, const VkAllocationCallbacks *callbacks)
{
    (void)device;
    shim_destroy("vkFreeMemory", VK_OBJECT_TYPE_DEVICE_MEMORY, memory, callbacks);
}

SHIM_WRAP(VkResult, MapMemory)
(VkDevice device, VkDeviceMemory handle, VkDeviceSize offset, VkDeviceSize size,
 VkMemoryMapFlags flags, void **address)
{
    (void)device;
    (void)flags;
    SHIM_TRY(shim_enter_create("vkMapMemory", address));
    shim_object *memory = find_memory("vkMapMemory", handle);
    const VkMemoryPropertyFlags properties =
        memory ? type_of(memory->memory_type).propertyFlags : 0;
    if (!(properties & VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT) || memory->mapped_to > 0) {
        shim_complain("vkMapMemory of memory that is not host-visible, or is mapped already");
        return VK_ERROR_MEMORY_MAP_FAILED;
    }
    memory->mapped_from = offset;
    memory->mapped_to = size == VK_WHOLE_SIZE ? memory->size : offset + size;
    shim_check_limit("the size of the memory", memory->mapped_to, memory->size);
    if (!(properties & VK_MEMORY_PROPERTY_HOST_COHERENT_BIT) && !memory->copy) {
        if (posix_memalign(&memory->copy, shim_limits()->minMemoryMapAlignment, memory->size) != 0)
            abort();
        memset(memory->copy, RUBBISH, memory->size);
    }
    *address = (memory->copy ? (uint8_t *)memory->copy : memory->mapped) + offset;
    return VK_SUCCESS;
}

SHIM_WRAP(void, UnmapMemory)(VkDevice device, VkDeviceMemory handle)
{
    (void)device;
    shim_count("vkUnmapMemory");
    shim_object *memory = find_memory("vkUnmapMemory", handle);
    if (memory && memory->mapped_to == 0)
        shim_complain("vkUnmapMemory of memory that is not mapped");
    if (memory)
        memory->mapped_to = 0;
}

static void synchronise(const VkMappedMemoryRange *range, bool flush)
{
    const shim_object *memory = find_memory("a flush or an invalidation", range->memory);
    if (!memory)
        return;
    const VkDeviceSize from = range->offset;
    const VkDeviceSize to = range->size == VK_WHOLE_SIZE ? memory->mapped_to : from + range->size;
    if (from < memory->mapped_from || from > to || to > memory->mapped_to) {
        shim_complain("a flush or an invalidation leaves the mapped range");
        return;
    }
    SHIM_CHECK_ALIGNED(from, nonCoherentAtomSize);
    if (to != memory->size)
        SHIM_CHECK_ALIGNED(to, nonCoherentAtomSize);
    uint8_t *seen = memory->copy;
    if (seen && flush && !shim_is_making(SHIM_MISTAKE_NO_FLUSH))
        memcpy(memory->mapped + from, seen + from, to - from);
    if (seen && !flush && !shim_is_making(SHIM_MISTAKE_NO_INVALIDATE))
        memcpy(seen + from, memory->mapped + from, to - from);
}

SHIM_WRAP(VkResult, FlushMappedMemoryRanges)
(VkDevice device, uint32_t count, const VkMappedMemoryRange *ranges)
{
    (void)device;
    SHIM_TRY(shim_enter("vkFlushMappedMemoryRanges"));
    for (uint32_t i = 0; i < count; i++)
        synchronise(&ranges[i], true);
    return VK_SUCCESS;
}

SHIM_WRAP(VkResult, InvalidateMappedMemoryRanges)
(VkDevice device, uint32_t count, const VkMappedMemoryRange *ranges)
{
    (void)device;
    SHIM_TRY(shim_enter("vkInvalidateMappedMemoryRanges"));
    for (uint32_t i = 0; i < count; i++)
        synchronise(&ranges[i], false);
    return VK_SUCCESS;
}

SHIM_WRAP(void, GetBufferMemoryRequirements)
(VkDevice device, VkBuffer buffer, VkMemoryRequirements *requirements)
{
    vkGetBufferMemoryRequirements(device, buffer, requirements);
    requirements->memoryTypeBits = (1U << shim_memory_properties().memoryTypeCount) - 1;
    if (shim_is_making(SHIM_MISTAKE_SHORT_BUFFERS))
        requirements->size += SPARE_BYTES;
    if (shim_presented()->large_alignments) {
        requirements->alignment = LARGE_BUFFER_ALIGNMENT;
        requirements->size += -requirements->size % LARGE_BUFFER_ALIGNMENT;
    }
}

SHIM_WRAP(VkResult, BindBufferMemory)
(VkDevice device, VkBuffer buffer, VkDeviceMemory handle, VkDeviceSize offset)
{
    SHIM_TRY(shim_enter("vkBindBufferMemory"));
    VkMemoryRequirements requirements;
    wrap_GetBufferMemoryRequirements(device, buffer, &requirements);
    shim_check_multiple("the buffer's alignment", offset, requirements.alignment);
    const shim_object *memory = find_memory("vkBindBufferMemory", handle);
    if (memory)
        shim_check_limit("the size of the memory", offset + requirements.size, memory->size);
    return vkBindBufferMemory(device, buffer, handle, offset);
}

SHIM_WRAP(VkResult, GetMemoryHostPointerPropertiesEXT)
(VkDevice device, VkExternalMemoryHandleTypeFlagBits type, const void *pointer,
 VkMemoryHostPointerPropertiesEXT *properties)
{
    SHIM_TRY(shim_enter("vkGetMemoryHostPointerPropertiesEXT"));
    shim_check_multiple("minImportedHostPointerAlignment", (uintptr_t)pointer,
                        shim_import_alignment());
    SHIM_TRY(SHIM_REAL(vkGetMemoryHostPointerPropertiesEXT)(device, type, pointer, properties));
    properties->memoryTypeBits = importable_types();
    return VK_SUCCESS;
}

const shim_entry shim_memory_entries[] = {
    SHIM_ENTRY(AllocateMemory),
    SHIM_ENTRY(FreeMemory),
    SHIM_ENTRY(MapMemory),
    SHIM_ENTRY(UnmapMemory),
    SHIM_ENTRY(FlushMappedMemoryRanges),
    SHIM_ENTRY(InvalidateMappedMemoryRanges),
    SHIM_ENTRY(GetBufferMemoryRequirements),
    SHIM_ENTRY(BindBufferMemory),
    SHIM_ENTRY(GetMemoryHostPointerPropertiesEXT),
    {0},
};
