/* Reads a scene file, or makes a scene of a bare mesh. */
#ifndef VLIT_CLI_SCENE_READER_READER_H
#define VLIT_CLI_SCENE_READER_READER_H

#include "scene/reader/options.h"
#include "scene/scene.h"

/* `path` is a mesh if it ends in .obj, .ply, .stl, .gltf, .glb or .x in any case, else a scene. A
 * loaded scene has passed vlit_job_validate. Null `options` means none. On failure there is
 * nothing to free. */
bool scene_load(const char *path, const scene_options *options, scene *loaded, cli_error *error);
/* The same for the bytes of a scene file. `path` names it and anchors its meshes. */
bool scene_parse(const char *path, const void *bytes, size_t size, const scene_options *options,
                 scene *loaded, cli_error *error);

#endif
