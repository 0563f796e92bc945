/* glTF's materials, as Direct3D's. */
#ifndef VLIT_CLI_MESH_FORMATS_GLTF_MATERIALS_H
#define VLIT_CLI_MESH_FORMATS_GLTF_MATERIALS_H

#include "mesh/formats/gltf/document.h"

/* What a material says of its primitive's attributes. */
typedef struct gltf_paint {
    size_t texcoord_set; /* that its texture is read at */
    float tint[4];       /* the base colour, still linear, which multiplies COLOR_0 */
} gltf_paint;

/* Gives `instance` the primitive's material and surface. */
gltf_paint gltf_read_material(gltf *g, const json_t *primitive, mesh_instance *instance);

#endif
