/* The extensions that a glTF uses and the reader does not know. */
#ifndef VLIT_CLI_MESH_FORMATS_GLTF_EXTENSIONS_H
#define VLIT_CLI_MESH_FORMATS_GLTF_EXTENSIONS_H

#include "mesh/formats/gltf/document.h"

/* Fails for one that is required and could change the geometry. Names the rest in the warning. */
bool gltf_check_extensions(gltf *g);
bool gltf_requires(gltf *g, const char *extension);

#endif
