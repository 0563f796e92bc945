#include "vulkan/memory/mesh.h"

enum {
    LARGEST_SEGMENT_BITS = 20
};

static bool keeps_order(const vlit_device *device)
{
    return !(device->options->disabled & VLIT_FEATURE_CULLING);
}

static uint64_t bytes_for(const vlit_device *device, const vlit_resident *mesh, uint64_t count)
{
    return count * (mesh->packing.stride + (keeps_order(device) ? sizeof(uint32_t) : 0));
}

static void list_attributes(const vlit_vertices *vertices, vlit_attribute *list)
{
    for (unsigned i = 0; i < VLIT_ALL_ATTRIBUTES; i++)
        list[i] = *vlit_attribute_at(vertices, i);
}

vlit_result vlit_resident_fill(const vlit_resident *mesh, size_t segment,
                               const vlit_vertices *vertices, const vlit_store *store,
                               VkDeviceSize offset, vlit_error *error)
{
    const vlit_device *device = store->buffer.device;
    const uint32_t count = mesh->segments[segment].count;
    const uint64_t first = (uint64_t)segment << mesh->segment_bits;
    uint8_t *bytes = (uint8_t *)store->allocation.mapped + offset;
    vlit_attribute attributes[VLIT_ALL_ATTRIBUTES];
    list_attributes(vertices, attributes);
    vlit_pack(&mesh->packing, attributes, first, count, bytes);
    void *order = bytes + (size_t)count * mesh->packing.stride;
    if (keeps_order(device))
        VLIT_TRY(vlit_part_orders_create(&mesh->segments[segment].parts, device->allocator,
                                         &vertices->position, first, count, order, error));
    return vlit_store_flush(store, offset, mesh->segments[segment].extent.size, error);
}

vlit_result vlit_resident_create(vlit_context *context, vlit_device *device, vlit_heap *heap,
                                 const vlit_vertices *vertices, uint64_t count,
                                 vlit_resident **made, vlit_error *error)
{
    vlit_resident *mesh = *made = vlit_allocate_zeroed(device->allocator, 1, sizeof *mesh, error);
    if (!mesh)
        return VLIT_ERROR_MEMORY;
    vlit_mesh_describe(&mesh->base, context, vertices, count);
    vlit_attribute attributes[VLIT_ALL_ATTRIBUTES];
    list_attributes(vertices, attributes);
    mesh->heap = heap;
    mesh->packing = vlit_packing_of(attributes, VLIT_ALL_ATTRIBUTES, vlit_vertex_alignment(device));
    const uint64_t largest = VLIT_MIN(device->budget.extent, device->budget.staging);
    mesh->segment_bits = LARGEST_SEGMENT_BITS;
    while (bytes_for(device, mesh, (uint64_t)1 << mesh->segment_bits) > largest)
        mesh->segment_bits--;

    const uint64_t full = (uint64_t)1 << mesh->segment_bits;
    const uint64_t segments = vlit_divide_up(count, full);
    mesh->segments = vlit_allocate_zeroed(device->allocator, segments, sizeof(vlit_segment), error);
    if (!mesh->segments)
        return VLIT_ERROR_MEMORY;
    mesh->segment_count = (size_t)segments;
    for (size_t i = 0; i < mesh->segment_count; i++) {
        vlit_segment *segment = &mesh->segments[i];
        const vlit_extent *extent = &segment->extent;
        segment->count = (uint32_t)VLIT_MIN(full, count - i * full);
        VLIT_TRY(vlit_heap_take(heap, device, bytes_for(device, mesh, segment->count),
                                &segment->extent, error));
        if (device->unified)
            VLIT_TRY(vlit_resident_fill(mesh, i, vertices, &extent->arena->store, extent->offset,
                                        error));
    }
    return VLIT_OK;
}

vlit_result vlit_resident_hand_over(vlit_result result, vlit_resident *made, vlit_mesh **mesh)
{
    if (result == VLIT_OK)
        *mesh = &made->base;
    else if (made)
        vlit_resident_destroy(&made->base);
    return result;
}

void vlit_resident_destroy(vlit_mesh *mesh)
{
    vlit_resident *resident = (vlit_resident *)mesh;
    const vlit_allocator *allocator = &mesh->context->options.allocator;
    for (size_t i = 0; i < resident->segment_count; i++) {
        vlit_heap_give_back(resident->heap, &resident->segments[i].extent);
        vlit_part_orders_release(&resident->segments[i].parts, allocator);
    }
    vlit_release(allocator, resident->segments);
    vlit_release(allocator, resident);
}
