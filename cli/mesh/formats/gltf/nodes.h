/* A glTF's nodes, as the file or the chosen animation places them. */
#ifndef VLIT_CLI_MESH_FORMATS_GLTF_NODES_H
#define VLIT_CLI_MESH_FORMATS_GLTF_NODES_H

#include "mesh/formats/gltf/document.h"
#include "mesh/read/animation.h"

typedef struct gltf_node {
    const json_t *json;
    size_t parent; /* or READER_NONE */
    placement place;
    wide_matrix local; /* its translation has digits that `place` lacks */
    float *weights;    /* of morph targets; null for the mesh's own */
    size_t weight_count;
    bool open; /* for a walk through the scene: it is among the ancestors */
} gltf_node;

/* One for each of the file's, in scratch memory; or null. */
gltf_node *gltf_read_nodes(gltf *g);
bool gltf_node_world(gltf *g, const gltf_node *nodes, size_t index, wide_matrix *world);
/* The "weights" of a node or a mesh, or null. */
float *gltf_read_weights(gltf *g, const json_t *owner, size_t *count);

#endif
