/* The readers of mesh files. Each sees every input, at rest and posed. */
#include "accepted.h"

#include "mesh/formats/mtl.h"
#include "mesh/load/formats.h"

/* A small file may ask for much memory and stay within the limits. Here it is refused that. */
const char *__asan_default_options(void);
const char *__asan_default_options(void)
{
    return "allocator_may_return_null=1:max_allocation_size_mb=32";
}

static void check_model(const mesh_model *model)
{
    FUZZ_REQUIRE(model->instance_count > 0 && model->geometry_count <= model->instance_count);
    for (size_t i = 0; i < model->instance_count; i++) {
        const mesh_instance *instance = &model->instances[i];
        FUZZ_REQUIRE(instance->geometry < model->geometry_count);
        FUZZ_REQUIRE(!instance->surface.textured ||
                     (instance->surface.texture.image < model->image_count &&
                      model->geometries[instance->geometry]->texcoords));
    }
    for (size_t i = 0; i < model->geometry_count; i++) {
        const mesh_geometry *geometry = model->geometries[i];
        FUZZ_REQUIRE(geometry->vertex_count > 0);
        for (size_t k = 0; k < 3 * geometry->triangle_count; k++)
            FUZZ_REQUIRE(geometry->indices[k] < geometry->vertex_count);
    }
}

static void read_as(const char *path, const uint8_t *data, size_t size)
{
    const mesh_options options = {.has_time = size % 2, .time = 0.5F, .warn = fuzz_check_message};
    cli_error error = {""};
    mesh_model model = {0};
    reader r = {path, .options = &options, .error = &error, .model = &model};
    FUZZ_REQUIRE(byte_array_copy(data, size, &r.bytes));
    if (strcmp(path, "m.mtl") == 0) {
        words in;
        if (words_begin(&r, true, &in))
            mtl_read(&in, &(mtl_materials){0});
        reader_close(&r);
    } else if (mesh_read(&r)) {
        check_model(&model);
    } else {
        fuzz_check_message(NULL, error.message);
    }
    mesh_model_free(&model);
    free(r.bytes.data);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const paths[] = {"m.obj", "m.mtl", "m.ply", "m.stl", "m.gltf", "m.x"};
    for (size_t i = 0; i < COUNT_OF(paths); i++)
        read_as(paths[i], data, size);
    return 0;
}
