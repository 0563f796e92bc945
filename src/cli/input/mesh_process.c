#include "mesh.h"

bool mesh_load(const char *path, const scene_options *options, mesh_model *model,
               scene_error *error)
{
    (void)options;
    *model = (mesh_model){0};
    return INPUT_FAIL(error, "%s: this build reads no mesh files", path);
}
