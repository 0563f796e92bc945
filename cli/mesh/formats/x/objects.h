/* The objects of a .x file, gathered before any is used, since they may name later ones. */
#ifndef VLIT_CLI_MESH_FORMATS_X_OBJECTS_H
#define VLIT_CLI_MESH_FORMATS_X_OBJECTS_H

#include "mesh/formats/x/meshes.h"

/* A mesh in a frame, or one outside all frames. */
typedef struct x_use {
    const char *reference; /* if set, it stands for the mesh of that name */
    size_t mesh;
} x_use;

/* Each comes after its parent. The first is the file itself. */
typedef struct x_frame {
    const char *name;
    size_t parent;
    wide_matrix local, world;
    READER_LIST(x_use) meshes;
} x_frame;

typedef enum x_key_type {
    X_ROTATION, /* w, x, y, z, of the inverse rotation */
    X_SCALE,
    X_POSITION,
    X_MATRIX
} x_key_type;

typedef struct x_keys {
    uint32_t count;
    float *ticks, *values;
} x_keys;

/* What an animation does to one frame. */
typedef struct x_track {
    size_t animation;
    const char *frame;
    x_keys keys[X_MATRIX + 1];
} x_track;

typedef struct x_objects {
    READER_LIST(x_frame) frames;
    READER_LIST(x_mesh) meshes;
    READER_LIST(x_material) materials;
    READER_LIST(const char *) animations;
    READER_LIST(x_track) tracks;
    json_t *frame_names, *mesh_names, *material_names; /* maps into the lists */
    float ticks_a_second;
} x_objects;

bool x_read_objects(reader *r, x_objects *objects);

#endif
