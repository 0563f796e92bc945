/* A resident mesh: packed vertices in segments that each fit a binding. */
#ifndef VLIT_VULKAN_MEMORY_MESH_H
#define VLIT_VULKAN_MEMORY_MESH_H

#include "plan/part_order.h"
#include "vulkan/memory/heap.h"
#include "vulkan/memory/packing.h"

typedef struct vlit_segment {
    vlit_extent extent; /* the vertices, then their spatial order if lights are culled */
    uint32_t count;
    vlit_part_orders parts; /* for draws that take only some of the vertices */
    VkBuffer staged_in;     /* between staging it and recording its copy */
    VkDeviceSize staged_at;
} vlit_segment;

typedef struct vlit_resident {
    vlit_mesh base;
    vlit_heap *heap;
    vlit_packing packing;  /* of all the attributes */
    uint32_t segment_bits; /* every segment but the last has 2^segment_bits vertices */
    size_t segment_count;
    vlit_segment *segments;
} vlit_resident;

/* Where memory is unified the mesh is then complete. Elsewhere its segments are yet to be uploaded.
 * Whatever the result, hand it over next. */
vlit_result vlit_resident_create(vlit_context *context, vlit_device *device, vlit_heap *heap,
                                 const vlit_vertices *vertices, uint64_t count,
                                 vlit_resident **made, vlit_error *error);
/* Gives the mesh to the caller if `result` is good, and otherwise destroys what there is of it. */
vlit_result vlit_resident_hand_over(vlit_result result, vlit_resident *made, vlit_mesh **mesh);
void vlit_resident_destroy(vlit_mesh *mesh);

/* Writes a segment into mapped memory. */
vlit_result vlit_resident_fill(const vlit_resident *mesh, size_t segment,
                               const vlit_vertices *vertices, const vlit_store *store,
                               VkDeviceSize offset, vlit_error *error);

#endif
