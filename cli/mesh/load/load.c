#include "mesh/load/load.h"

#include "text/files.h"

#include <stdlib.h>

bool mesh_load(const char *path, const mesh_options *options, mesh_model *model, cli_error *error)
{
    *model = (mesh_model){0};
    reader r = {path, .options = options, .error = error, .model = model};
    const bool done = file_read(path, MESH_MAX_BYTES, false, &r.bytes, error) && mesh_read(&r);
    free(r.bytes.data);
    return done;
}
