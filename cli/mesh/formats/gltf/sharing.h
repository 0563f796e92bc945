/* Primitives that each use a part of one list of vertices, as a mesh that is cut up by material. */
#ifndef VLIT_CLI_MESH_FORMATS_GLTF_SHARING_H
#define VLIT_CLI_MESH_FORMATS_GLTF_SHARING_H

#include "mesh/formats/gltf/accessors.h"

/* Looks through all the file's primitives. */
bool sharing_find(gltf *g);
/* Whether another primitive has the same positions and other indices. */
bool sharing_applies(gltf *g, const json_t *primitive);
/* Lists the vertices that `indices` uses, and makes each index a place in that list. */
bool sharing_select(reader *r, const accessor *indices, accessor_rows *used);

#endif
