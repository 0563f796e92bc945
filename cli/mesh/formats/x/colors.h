/* The scale of a .x file's colours. */
#ifndef VLIT_CLI_MESH_FORMATS_X_COLORS_H
#define VLIT_CLI_MESH_FORMATS_X_COLORS_H

#include "mesh/formats/x/objects.h"

/* Divides by 255 those kinds of colour that the file writes from 0 to 255. */
void x_scale_colors(x_objects *objects);

#endif
