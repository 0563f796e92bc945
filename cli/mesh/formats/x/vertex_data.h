/* The objects that give a .x mesh colours and further attributes. */
#ifndef VLIT_CLI_MESH_FORMATS_X_VERTEX_DATA_H
#define VLIT_CLI_MESH_FORMATS_X_VERTEX_DATA_H

#include "mesh/formats/x/mesh.h"
#include "mesh/formats/x/tokens.h"

/* MeshVertexColors. */
bool x_read_colors(x_tokens *in, x_mesh *mesh);
/* DeclData and FVFData: a vertex declaration or an FVF code, and then the vertices as words. */
bool x_read_declared(x_tokens *in, x_mesh *mesh);
bool x_read_fvf(x_tokens *in, x_mesh *mesh);

#endif
