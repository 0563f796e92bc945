/* Moving a geometry's vertices with their joints, by the library's own blending. */
#ifndef VLIT_CLI_MESH_READ_SKIN_H
#define VLIT_CLI_MESH_READ_SKIN_H

#include "mesh/read/reader.h"

typedef struct skin_influence {
    float weight;
    uint32_t joint; /* less than the joint count, unless the weight is 0 */
} skin_influence;

typedef struct skin {
    /* From the geometry's space to the model's: one a joint, and then one more for the vertices
     * that have no weight. */
    wide_matrix *matrices;
    size_t joint_count;
    const skin_influence *influences; /* `width` a vertex; their sum is made 1 */
    size_t width;
} skin;

/* Influences with no weight, in scratch memory; or null. */
skin_influence *skin_allocate(reader *r, size_t vertex_count, size_t width);
bool skin_apply(reader *r, const skin *joints, mesh_geometry *geometry);

#endif
