/* A mesh of a .x file, as the file has it. All is in scratch memory. */
#ifndef VLIT_CLI_MESH_FORMATS_X_MESH_H
#define VLIT_CLI_MESH_FORMATS_X_MESH_H

#include "mesh/read/reader.h"

typedef struct x_material {
    const char *reference; /* if set, it stands for the material of that name */
    vlit_material colors;
    const char *texture; /* or null */
} x_material;

typedef struct x_faces {
    uint32_t count;
    uint32_t *sizes;
    READER_LIST(uint32_t) corners;
} x_faces;

typedef struct x_bone {
    const char *frame;
    uint32_t count;
    uint32_t *vertices;
    float *weights;
    wide_matrix offset; /* from the mesh's space to the frame's */
} x_bone;

typedef struct x_mesh {
    const char *name;
    uint32_t vertex_count;
    wide_point *positions;
    x_faces faces;
    vlit_vec3 *normals;       /* or null */
    uint32_t *normal_corners; /* beside the faces' own; null for one normal a vertex */
    float *texcoords;         /* with v = 0 at the top; or null */
    float *packed_texcoords;  /* those of DeclData or FVFData, which serve if it has no others */
    vlit_color *colors[GEOMETRY_COLORS];
    uint32_t *face_materials; /* or null */
    READER_LIST(x_material) materials;
    READER_LIST(x_bone) bones;
} x_mesh;

#endif
