/* The formats that can be read. */
#ifndef VLIT_CLI_MESH_LOAD_FORMATS_H
#define VLIT_CLI_MESH_LOAD_FORMATS_H

#include "mesh/read/reader.h"

#define MESH_EXTENSIONS ".obj, .ply, .stl, .gltf, .glb or .x"

typedef enum mesh_format {
    MESH_NONE,
    MESH_OBJ,
    MESH_PLY,
    MESH_STL,
    MESH_GLTF,
    MESH_X
} mesh_format;

/* By its extension. */
mesh_format mesh_format_of(const char *path);

/* Fills the reader's model from its bytes, and closes the reader. */
bool mesh_read(reader *r);

#endif
