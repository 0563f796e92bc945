/* Draco's decoder, whose own interface is C++. It runs under the guard, so its result is one block
 * of memory: a draco_mesh, three indices a triangle, and then each attribute. */
#ifndef VLIT_CLI_MESH_FORMATS_GLTF_DRACO_H
#define VLIT_CLI_MESH_FORMATS_GLTF_DRACO_H

#include "text/array.h"

typedef struct draco_mesh {
    char problem[200]; /* empty on success */
    uint32_t vertex_count, triangle_count, attribute_count;
} draco_mesh;

/* It is followed by `width` floats a vertex, not normalized. */
typedef struct draco_attribute {
    uint32_t id, width;
} draco_attribute;

#ifdef __cplusplus
extern "C" {
#endif

/* A guard_decoder, whose input is a byte_array. */
bool draco_decode(const void *packed, byte_array *block);

#ifdef __cplusplus
}
#endif

#endif
