#include "mesh/formats/gltf/unpacked.h"

#include "mesh/guard.h"

bool unpacked_create(reader *r, byte_array packed, draco_mesh **mesh)
{
    byte_array block;
    const bool decoded = guard_run(draco_decode, &packed, &block);
    *mesh = (void *)block.data;
    return (decoded && !*(*mesh)->problem) ||
           READER_FAIL(r, "KHR_draco_mesh_compression cannot be unpacked: %s",
                       decoded ? (*mesh)->problem : "it is damaged, or memory ran out");
}

const uint32_t *unpacked_indices(const draco_mesh *mesh)
{
    return (const void *)(mesh + 1);
}

const float *unpacked_attribute(const draco_mesh *mesh, size_t id, size_t width)
{
    const void *next = unpacked_indices(mesh) + 3 * (size_t)mesh->triangle_count;
    for (size_t i = 0; i < mesh->attribute_count; i++) {
        const draco_attribute *attribute = next;
        const float *values = (const void *)(attribute + 1);
        if (attribute->id == id)
            return attribute->width == width ? values : NULL;
        next = values + (size_t)attribute->width * mesh->vertex_count;
    }
    return NULL;
}
