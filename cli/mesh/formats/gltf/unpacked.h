/* The vertices and triangles of a primitive that was compressed with Draco. */
#ifndef VLIT_CLI_MESH_FORMATS_GLTF_UNPACKED_H
#define VLIT_CLI_MESH_FORMATS_GLTF_UNPACKED_H

#include "mesh/formats/gltf/draco.h"
#include "mesh/read/reader.h"

/* Free the result whether it succeeds or not. */
bool unpacked_create(reader *r, byte_array packed, draco_mesh **mesh);
const uint32_t *unpacked_indices(const draco_mesh *mesh);
/* `width` numbers a vertex, not normalized; or null if it has no such attribute. */
const float *unpacked_attribute(const draco_mesh *mesh, size_t id, size_t width);

#endif
