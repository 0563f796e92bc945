#include "vulkan/memory/store.h"

enum {
    LOCAL = VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT,
    VISIBLE = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT,
    COHERENT = VK_MEMORY_PROPERTY_HOST_COHERENT_BIT,
    CACHED = VK_MEMORY_PROPERTY_HOST_CACHED_BIT,
    NO_TYPE = VK_MAX_MEMORY_TYPES,
};

/* Negative if the type will not do. Other flags mean protected or special-purpose memory. */
static int score_type(const vlit_device *device, VkMemoryPropertyFlags flags, vlit_access access)
{
    if (flags & ~(unsigned)(LOCAL | VISIBLE | COHERENT | CACHED))
        return -1;
    if (access == VLIT_ACCESS_DEVICE)
        return (flags & LOCAL ? 2 : 0) + (flags & VISIBLE ? 0 : 1);
    if (!(flags & VISIBLE))
        return -1;
    /* Reading uncached memory is very slow, and staging should leave a GPU's own memory alone. */
    const bool wants_local = device->unified || access == VLIT_ACCESS_DIRECT;
    return (access == VLIT_ACCESS_READBACK && flags & CACHED ? 4 : 0) +
           ((flags & LOCAL) != 0) * (wants_local ? 2 : -2) + 2 + (flags & COHERENT ? 1 : 0);
}

static uint32_t best_type(const vlit_device *device, uint32_t allowed, vlit_access access)
{
    uint32_t best = NO_TYPE;
    int best_score = -1;
    for (uint32_t i = 0; i < device->memory.memoryTypeCount; i++) {
        const int score = score_type(device, device->memory.memoryTypes[i].propertyFlags, access);
        if (allowed >> i & 1 && score > best_score) {
            best = i;
            best_score = score;
        }
    }
    return best;
}

static vlit_result allocate_own(vlit_store *store, const VkMemoryAllocateInfo *info, bool mapped,
                                vlit_error *error)
{
    vlit_device *device = store->buffer.device;
    VkDeviceMemory memory = VK_NULL_HANDLE;
    VLIT_TRY(VLIT_CALL(device, error, AllocateMemory, info, device->handles.allocation_callbacks,
                       &memory));
    VLIT_NAME(device, DEVICE_MEMORY, memory, "vlit memory");
    void *address = NULL;
    const vlit_result result =
        mapped ? VLIT_CALL(device, error, MapMemory, memory, 0, VK_WHOLE_SIZE, 0, &address)
               : VLIT_OK;
    if (result == VLIT_OK)
        store->allocation = (vlit_vulkan_allocation){.memory = memory, .mapped = address};
    else
        device->vk.FreeMemory(device->handles.device, memory, device->handles.allocation_callbacks);
    return result;
}

static vlit_result allocate_type(vlit_store *store, VkMemoryRequirements needs, uint32_t type,
                                 bool mapped, vlit_error *error)
{
    vlit_device *device = store->buffer.device;
    store->coherent = device->memory.memoryTypes[type].propertyFlags & COHERENT;
    needs.memoryTypeBits = 1U << type;
    if (mapped && !store->coherent) {
        const VkDeviceSize atom = device->properties.limits.nonCoherentAtomSize;
        needs.alignment = VLIT_MAX(needs.alignment, atom);
        needs.size = vlit_round_up(needs.size, atom);
    }
    const vlit_vulkan_allocator *callers = &device->handles.memory_allocator;
    if (callers->allocate) {
        vlit_vulkan_allocation allocation = {0};
        VLIT_TRY(vlit_check(device,
                            callers->allocate(callers->user, &needs, type, mapped, &allocation),
                            "memory_allocator.allocate", error));
        store->allocation = allocation;
    } else {
        const VkMemoryAllocateFlagsInfo flags = {
            .sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_FLAGS_INFO,
            .flags = VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT,
        };
        const VkMemoryAllocateInfo info = {.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
                                           .pNext = store->addressed ? &flags : NULL,
                                           .allocationSize = needs.size,
                                           .memoryTypeIndex = type};
        VLIT_TRY(allocate_own(store, &info, mapped, error));
    }

    store->allocated = needs.size;
    const uint64_t bytes = atomic_fetch_add(&device->bytes, needs.size) + needs.size;
    uint64_t peak = device->peak_bytes;
    while (peak < bytes && !atomic_compare_exchange_weak(&device->peak_bytes, &peak, bytes)) {
    }
    if (mapped && !store->allocation.mapped)
        return VLIT_FAIL(error, VLIT_ERROR_INVALID,
                         "memory_allocator.allocate did not map the memory as it was asked to");
    return VLIT_OK;
}

/* When the best heap is full, a slower one is better than failing. */
static vlit_result allocate(vlit_store *store, vlit_access access, vlit_error *error)
{
    vlit_device *device = store->buffer.device;
    VkMemoryRequirements needs;
    device->vk.GetBufferMemoryRequirements(device->handles.device, store->buffer.handle, &needs);
    vlit_error reason = {"no memory heap of the device can hold the buffer"};
    vlit_result result = VLIT_ERROR_MEMORY;
    uint32_t type = best_type(device, needs.memoryTypeBits, access);
    while (result == VLIT_ERROR_MEMORY && type != NO_TYPE) {
        const uint32_t heap = device->memory.memoryTypes[type].heapIndex;
        if (needs.size <= device->memory.memoryHeaps[heap].size)
            result = allocate_type(store, needs, type, access != VLIT_ACCESS_DEVICE, &reason);
        for (uint32_t i = 0; i < device->memory.memoryTypeCount; i++) {
            if (device->memory.memoryTypes[i].heapIndex == heap)
                needs.memoryTypeBits &= ~(1U << i);
        }
        type = best_type(device, needs.memoryTypeBits, access);
    }
    return result == VLIT_OK ? VLIT_OK : VLIT_FAIL(error, result, "%s", reason.message);
}

static vlit_result allocate_imported(vlit_store *store, void *memory, vlit_error *error)
{
    const VkExternalMemoryHandleTypeFlagBits kind =
        VK_EXTERNAL_MEMORY_HANDLE_TYPE_HOST_ALLOCATION_BIT_EXT;
    vlit_device *device = store->buffer.device;
    VkMemoryHostPointerPropertiesEXT pointer = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_HOST_POINTER_PROPERTIES_EXT};
    VLIT_TRY(VLIT_CALL(device, error, GetMemoryHostPointerPropertiesEXT, kind, memory, &pointer));
    VkMemoryRequirements needs;
    device->vk.GetBufferMemoryRequirements(device->handles.device, store->buffer.handle, &needs);
    const uint32_t type =
        best_type(device, needs.memoryTypeBits & pointer.memoryTypeBits, VLIT_ACCESS_UPLOAD);
    if (type == NO_TYPE || !(device->memory.memoryTypes[type].propertyFlags & COHERENT) ||
        needs.size > store->buffer.size)
        return VLIT_FAIL(error, VLIT_ERROR_UNSUPPORTED, "no coherent memory type takes it");

    const VkImportMemoryHostPointerInfoEXT import = {
        .sType = VK_STRUCTURE_TYPE_IMPORT_MEMORY_HOST_POINTER_INFO_EXT,
        .handleType = kind,
        .pHostPointer = memory,
    };
    const VkMemoryAllocateInfo info = {.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
                                       .pNext = &import,
                                       .allocationSize = store->buffer.size,
                                       .memoryTypeIndex = type};
    return allocate_own(store, &info, false, error);
}

static vlit_result build(vlit_store *store, const vlit_store_desc *desc, void *host_memory,
                         vlit_error *error)
{
    vlit_device *device = store->buffer.device;
    const VkExternalMemoryBufferCreateInfo external = {
        .sType = VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_BUFFER_CREATE_INFO,
        .handleTypes = VK_EXTERNAL_MEMORY_HANDLE_TYPE_HOST_ALLOCATION_BIT_EXT,
    };
    const VkBufferCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
        .pNext = host_memory ? &external : NULL,
        .size = desc->size,
        .usage = desc->usage | (store->addressed ? VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT : 0U),
    };
    VLIT_TRY(VLIT_CREATE(device, error, Buffer, &info, &store->buffer.handle));
    VLIT_NAME(device, BUFFER, store->buffer.handle, desc->name);
    VLIT_TRY(host_memory ? allocate_imported(store, host_memory, error)
                         : allocate(store, desc->access, error));
    VLIT_TRY(VLIT_CALL(device, error, BindBufferMemory, store->buffer.handle,
                       store->allocation.memory, store->allocation.offset));
    vlit_buffer_find_address(&store->buffer, info.usage);
    return vlit_buffer_create_views(&store->buffer, desc->usage, error);
}

static vlit_result create(vlit_store *store, vlit_device *device, const vlit_store_desc *desc,
                          void *host_memory, vlit_error *error)
{
    *store = (vlit_store){.buffer = {.device = device, .size = desc->size},
                          .imported = host_memory != NULL};
    store->addressed = vlit_stores_get_addresses(device) && !host_memory &&
                       desc->usage & VK_BUFFER_USAGE_STORAGE_BUFFER_BIT;
    const vlit_result result = build(store, desc, host_memory, error);
    if (result != VLIT_OK)
        vlit_store_destroy(store);
    return result;
}

vlit_result vlit_store_create(vlit_store *store, vlit_device *device, const vlit_store_desc *desc,
                              vlit_error *error)
{
    return create(store, device, desc, NULL, error);
}

vlit_result vlit_store_import(vlit_store *store, vlit_device *device, void *memory, size_t size,
                              vlit_error *error)
{
    const vlit_store_desc desc = {
        .name = "vlit host memory", .size = size, .usage = vlit_kernel_usage(device)};
    return create(store, device, &desc, memory, error);
}

void vlit_store_destroy(vlit_store *store)
{
    vlit_device *device = store->buffer.device;
    if (device && vlit_may_destroy(device)) {
        const vlit_vulkan_allocator *callers = &device->handles.memory_allocator;
        vlit_buffer_destroy_views(&store->buffer);
        VLIT_DESTROY(device, Buffer, store->buffer.handle);
        if (store->allocation.memory && callers->release && !store->imported)
            callers->release(callers->user, &store->allocation);
        else if (store->allocation.memory)
            device->vk.FreeMemory(device->handles.device, store->allocation.memory,
                                  device->handles.allocation_callbacks);
        device->bytes -= store->allocated;
    }
    *store = (vlit_store){0};
}

/* The allocation starts and ends on an atom, so the widened range stays inside it. */
static VkMappedMemoryRange atoms_around(const vlit_store *store, VkDeviceSize offset,
                                        VkDeviceSize size)
{
    const VkDeviceSize atom = store->buffer.device->properties.limits.nonCoherentAtomSize;
    const VkDeviceSize start = offset - offset % atom;
    return (VkMappedMemoryRange){
        .sType = VK_STRUCTURE_TYPE_MAPPED_MEMORY_RANGE,
        .memory = store->allocation.memory,
        .offset = store->allocation.offset + start,
        .size = vlit_round_up(offset + size, atom) - start,
    };
}

vlit_result vlit_store_flush(const vlit_store *store, VkDeviceSize offset, VkDeviceSize size,
                             vlit_error *error)
{
    if (store->coherent || size == 0)
        return VLIT_OK;
    const VkMappedMemoryRange range = atoms_around(store, offset, size);
    return VLIT_CALL(store->buffer.device, error, FlushMappedMemoryRanges, 1, &range);
}

vlit_result vlit_store_invalidate(const vlit_store *store, VkDeviceSize size, vlit_error *error)
{
    if (store->coherent || size == 0)
        return VLIT_OK;
    const VkMappedMemoryRange range = atoms_around(store, 0, size);
    return VLIT_CALL(store->buffer.device, error, InvalidateMappedMemoryRanges, 1, &range);
}

vlit_result vlit_mirror_create(vlit_mirror *mirror, vlit_device *device,
                               const vlit_store_desc *desc, vlit_error *error)
{
    /* A discrete GPU may map only 256 MiB, which the caller needs too. */
    const bool direct = desc->access == VLIT_ACCESS_DIRECT;
    *mirror = (vlit_mirror){.access = direct ? VLIT_ACCESS_UPLOAD : desc->access};
    if (device->unified || (direct && desc->size <= device->mapped_local_heap / 16))
        return vlit_store_create(&mirror->host, device, desc, error);

    const VkBufferUsageFlags copies =
        VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT;
    const vlit_store_desc host = {desc->name, desc->size, copies, mirror->access};
    const vlit_store_desc twin = {desc->name, desc->size, desc->usage | copies, VLIT_ACCESS_DEVICE};
    VLIT_TRY(vlit_store_create(&mirror->host, device, &host, error));
    const vlit_result result = vlit_store_create(&mirror->twin, device, &twin, error);
    if (result != VLIT_OK)
        vlit_store_destroy(&mirror->host);
    return result;
}

void vlit_mirror_destroy(vlit_mirror *mirror)
{
    vlit_store_destroy(&mirror->host);
    vlit_store_destroy(&mirror->twin);
}

void vlit_mirror_record_copy(const vlit_mirror *mirror, VkCommandBuffer commands,
                             VkDeviceSize offset, VkDeviceSize size)
{
    const vlit_buffer *host = &mirror->host.buffer;
    const vlit_buffer *twin = &mirror->twin.buffer;
    const bool upload = mirror->access == VLIT_ACCESS_UPLOAD;
    const VkBufferCopy region = {offset, offset, size};
    if (twin->handle && size > 0)
        host->device->vk.CmdCopyBuffer(commands, (upload ? host : twin)->handle,
                                       (upload ? twin : host)->handle, 1, &region);
}
