/* Lights a scene into a file. */
#ifndef VLIT_CLI_BAKE_BAKE_FILE_H
#define VLIT_CLI_BAKE_BAKE_FILE_H

#include "console/status.h"
#include "scene/scene.h"

typedef enum bake_format {
    BAKE_CSV,
    BAKE_PLY,
    BAKE_GLB
} bake_format;

typedef struct bake_request {
    const char *path;
    bake_format format;
    vlit_options device;
    vlit_color fog_color;
    bool raw, mirror_z; /* as in lit_scene */
} bake_request;

exit_status bake_file(const scene *s, const bake_request *request);

#endif
