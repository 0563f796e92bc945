/* Reading the Mesh and Material objects of a .x file. */
#ifndef VLIT_CLI_MESH_FORMATS_X_MESHES_H
#define VLIT_CLI_MESH_FORMATS_X_MESHES_H

#include "mesh/formats/x/mesh.h"
#include "mesh/formats/x/tokens.h"

/* These read from just after the object's brace to its end. */
bool x_read_material(x_tokens *in, x_material *material);
bool x_read_mesh(x_tokens *in, x_mesh *mesh);
/* One of a type that is not read is named in the warning, unless it is known to do no harm. */
bool x_pass_over(x_tokens *in, const x_object *object);

#endif
