/* The linker sends these calls here, so that a fuzzed path reaches no file. */
#include "fuzz.h"

#include "mesh/load/load.h"
#include "scene/shapes.h"

char *__wrap_path_find(const char *beside, const char *name);
bool __wrap_mesh_load(const char *path, const mesh_options *options, mesh_model *model,
                      cli_error *error);

/* Half of all names exist. */
char *__wrap_path_find(const char *beside, const char *name)
{
    (void)beside;
    return strdup(strlen(name) % 2 ? "." : "");
}

bool __wrap_mesh_load(const char *path, const mesh_options *options, mesh_model *model,
                      cli_error *error)
{
    (void)options;
    *model = (mesh_model){0};
    if (!*path)
        return ERROR_FAIL(error, "no such mesh");
    *model =
        (mesh_model){calloc(1, sizeof(mesh_geometry *)), 1, calloc(1, sizeof(mesh_instance)), 1};
    FUZZ_REQUIRE(model->geometries && model->instances);
    model->geometries[0] = shape_create(SHAPE_CUBE, 1);
    model->instances[0] =
        (mesh_instance){.name = "cube", .world = {{[0] = 2, [5] = 2, [10] = 2, [15] = 1}}};
    return true;
}
