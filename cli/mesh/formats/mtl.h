/* An OBJ's material libraries. */
#ifndef VLIT_CLI_MESH_FORMATS_MTL_H
#define VLIT_CLI_MESH_FORMATS_MTL_H

#include "mesh/color.h"
#include "mesh/read/words.h"

typedef struct mtl_material {
    const char *name;
    const char *library; /* its path */
    vlit_material colors;
    mesh_texture texture;
    const char *texture_name, *alpha_map_name; /* or null */
    bool has_diffuse, has_opacity, has_emissive_map, matte;
} mtl_material;

typedef struct mtl_materials {
    READER_LIST(mtl_material) list;
    json_t *names; /* a map into the list */
    color_scale diffuse_scale, ambient_scale, specular_scale;
} mtl_materials;

/* Adds those of one library. */
bool mtl_read(words *in, mtl_materials *materials);
/* Only now is its texture read, so that one which nothing uses is not missed. */
void mtl_apply(reader *r, const mtl_materials *materials, size_t index, mesh_instance *instance);

#endif
