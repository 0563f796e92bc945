#include "mesh/load/formats.h"

#include "mesh/color.h"
#include "mesh/formats/gltf/gltf.h"
#include "mesh/formats/obj.h"
#include "mesh/formats/ply.h"
#include "mesh/formats/stl.h"
#include "mesh/formats/x/x.h"
#include "text/files.h"
#include "text/text.h"

#include <string.h>

/* A new format is a file or a folder in mesh/formats, and a row here. */
static const struct format {
    const char *extension;
    mesh_format format;
    bool (*read)(reader *r);
} FORMATS[] = {
    {"obj", MESH_OBJ, obj_read},    {"ply", MESH_PLY, ply_read},   {"stl", MESH_STL, stl_read},
    {"gltf", MESH_GLTF, gltf_read}, {"glb", MESH_GLTF, gltf_read}, {"x", MESH_X, x_read},
};

static const struct format *find_format(const char *path)
{
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++) {
        if (path_has_extension(path, FORMATS[i].extension))
            return &FORMATS[i];
    }
    return NULL;
}

mesh_format mesh_format_of(const char *path)
{
    const struct format *found = find_format(path);
    return found ? found->format : MESH_NONE;
}

static const vlit_color *find_byte_color(const mesh_model *model)
{
    for (size_t i = 0; i < model->geometry_count * GEOMETRY_COLORS; i++) {
        const mesh_geometry *geometry = model->geometries[i / GEOMETRY_COLORS];
        const vlit_color *colors = geometry->colors[i % GEOMETRY_COLORS];
        for (size_t k = 0; colors && k < geometry->vertex_count; k++) {
            const vlit_color *color = &colors[k];
            if ((color->r > 1 || color->g > 1 || color->b > 1) && color_looks_like_bytes(*color))
                return color;
        }
    }
    for (size_t i = 0; i < model->instance_count; i++) {
        if (color_looks_like_bytes(model->instances[i].material.diffuse))
            return &model->instances[i].material.diffuse;
    }
    return NULL;
}

/* The library's own checks, which a file's numbers may fail. */
static bool check_instance(reader *r, const mesh_instance *instance)
{
    vlit_draw draw = vlit_draw_default();
    draw.material = instance->material;
    matrix_narrow(instance->world, draw.world);
    vlit_job job = vlit_job_default();
    job.draws = &draw;
    job.draw_count = 1;
    vlit_error problem;
    return vlit_job_validate(&job, &problem) == VLIT_OK ||
           READER_FAIL(r, "in \"%s\", %s", instance->name, problem.message + strlen("draws[0]."));
}

static void warn(const reader *r)
{
    const vlit_color *color = find_byte_color(r->model);
    if (color)
        mesh_warn(r->options, "%s: the colour %g, %g, %g is used as typed, but 1 is full, not 255",
                  r->path, (double)color->r, (double)color->g, (double)color->b);
    if ((r->options->has_time || r->options->animation) && !r->animated)
        mesh_warn(r->options, "%s: it has no animation to be posed by", r->path);
    if (r->unread[0])
        mesh_warn(r->options, "%s: ignored:%s", r->path, r->unread + strlen(";"));
}

static bool read_format(reader *r)
{
    const struct format *format = find_format(r->path);
    if (!format)
        return READER_FAIL(r, "a mesh file ends in " MESH_EXTENSIONS);
    if (r->bytes.size == 0)
        return READER_FAIL(r, "the file is empty, so there are no vertices to light");
    if (text_starts_with(r->bytes.data, "version https://git-lfs"))
        return READER_FAIL(r, "this is a Git LFS pointer; `git lfs pull` fetches the mesh");
    TRY(format->read(r) && !r->failed);
    if (r->model->instance_count == 0)
        return READER_FAIL(r, "there are no vertices to light%s%s",
                           r->unread[0] ? "; ignored:" : "", r->unread + (r->unread[0] != 0));
    for (size_t i = 0; i < r->model->instance_count; i++)
        TRY(check_instance(r, &r->model->instances[i]));
    for (size_t i = 0; i < r->model->geometry_count; i++) {
        /* Joining vertices leaves much room unused. */
        mesh_geometry *geometry = r->model->geometries[i];
        TRY(geometry_reserve(geometry, geometry->vertex_count) || READER_NO_MEMORY(r));
        geometry_bound(geometry);
    }
    warn(r);
    return true;
}

bool mesh_read(reader *r)
{
    r->code_page.name = r->options->encoding;
    const bool done = read_format(r);
    reader_close(r);
    return done;
}
