#include "mesh/read/parts.h"

#include "console/progress.h"
#include "mesh/color.h"
#include "mesh/normals.h"
#include "text/files.h"
#include "text/text.h"

#include <stdlib.h>
#include <string.h>

mesh_geometry *parts_add_geometry(reader *r, size_t vertex_count, size_t triangle_count,
                                  unsigned attributes)
{
    progress_update(NULL, 0, 0);
    mesh_model *model = r->model;
    mesh_geometry **grown =
        array_grow(model->geometries, model->geometry_count, sizeof(mesh_geometry *));
    model->geometries = grown ? grown : model->geometries;
    mesh_geometry *made = grown ? geometry_create(vertex_count, triangle_count, attributes) : NULL;
    if (made)
        grown[model->geometry_count++] = made;
    else
        (void)READER_NO_MEMORY(r);
    return made;
}

static bool mend(reader *r, mesh_geometry *geometry, bool corners)
{
    const mesh_options *options = r->options;
    const float crease = options->has_crease_angle ? options->crease_angle : MESH_CREASE_ANGLE;
    normals_clear_broken(geometry);
    return ((!corners || geometry_weld(geometry)) && normals_complete(geometry, corners, crease)) ||
           READER_NO_MEMORY(r);
}

bool parts_mend_listed(reader *r, mesh_geometry *geometry)
{
    return mend(r, geometry, false);
}

bool parts_mend_corners(reader *r, mesh_geometry *geometry)
{
    return mend(r, geometry, true);
}

mesh_instance parts_instance(const reader *r)
{
    return (mesh_instance){.geometry = r->model->geometry_count - 1, .world = MATRIX_IDENTITY};
}

bool parts_within_limits(reader *r, size_t parts, uint64_t vertices, uint64_t triangles)
{
    return (parts <= MESH_MAX_PARTS && vertices <= MESH_MAX_VERTICES &&
            triangles <= MESH_MAX_TRIANGLES) ||
           READER_FAIL(r, "it passes the limit of %d parts, %d vertices or %d triangles",
                       MESH_MAX_PARTS, MESH_MAX_VERTICES, MESH_MAX_TRIANGLES);
}

bool parts_add_instance(reader *r, const mesh_instance *instance, const char *name)
{
    mesh_model *model = r->model;
    const mesh_geometry *geometry = model->geometries[instance->geometry];
    r->vertex_count += geometry->vertex_count;
    r->triangle_count += geometry->triangle_count;
    TRY(parts_within_limits(r, model->instance_count + 1, r->vertex_count, r->triangle_count));
    mesh_instance *grown = array_grow(model->instances, model->instance_count, sizeof *grown);
    if (!grown)
        return READER_NO_MEMORY(r);
    model->instances = grown;
    mesh_instance *added = &grown[model->instance_count++];
    *added = *instance;
    text_copy(added->name, sizeof added->name, *name ? name : path_name(r->path));
    if (added->surface.textured && !geometry->texcoords) {
        reader_leave_out(r, "the texture of a part that has no texture coordinates");
        added->surface.textured = false;
    }
    return true;
}

mesh_texture parts_texture(size_t image)
{
    return (mesh_texture){image, MESH_WRAP_REPEAT, MESH_WRAP_REPEAT, .scale = {1, 1}};
}

static mesh_image_type image_type(byte_array bytes)
{
    static const struct {
        mesh_image_type type;
        size_t offset;
        const char *signature;
    } known[] = {{MESH_IMAGE_PNG, 0, "\x89PNG\r\n\x1a\n"},
                 {MESH_IMAGE_JPEG, 0, "\xff\xd8\xff"},
                 {MESH_IMAGE_DDS, 0, "DDS "},
                 {MESH_IMAGE_KTX2, 0, "\xabKTX 20\xbb\r\n\x1a\n"},
                 {MESH_IMAGE_WEBP, 8, "WEBP"}};
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        const size_t length = strlen(known[i].signature);
        if (known[i].offset + length <= bytes.size &&
            memcmp(bytes.data + known[i].offset, known[i].signature, length) == 0)
            return known[i].type;
    }
    return MESH_IMAGE_OTHER;
}

size_t parts_add_image(reader *r, const char *name, byte_array bytes)
{
    if (bytes.size == 0) {
        reader_miss_file(r, "%s: the image \"%.300s\" is empty; its texture is left out", r->path,
                         name);
        return READER_NONE;
    }
    mesh_model *model = r->model;
    mesh_image *grown = array_grow(model->images, model->image_count, sizeof *grown);
    model->images = grown ? grown : model->images;
    mesh_image image = {.type = image_type(bytes)};
    if (!grown || !byte_array_copy(bytes.data, bytes.size, &image.bytes)) {
        (void)READER_NO_MEMORY(r);
        return READER_NONE;
    }
    text_copy(image.name, sizeof image.name, name);
    grown[model->image_count] = image;
    return model->image_count++;
}

static size_t read_image(reader *r, const char *path)
{
    byte_array bytes;
    cli_error problem;
    if (!file_read(path, MESH_MAX_BYTES, false, &bytes, &problem)) {
        reader_miss_file(r, "%s: %s; its texture is left out", r->path, problem.message);
        return READER_NONE;
    }
    const size_t index = parts_add_image(r, path_name(path), bytes);
    free(bytes.data);
    return index;
}

size_t parts_add_image_file(reader *r, const char *beside, const char *name)
{
    const char *path = reader_find_file(r, beside, name);
    if (!path && beside != r->path)
        path = reader_find_file(r, r->path, name);
    const char *key = path ? path : name;
    if (!json_object_get(r->image_names, key)) {
        if (!path)
            reader_miss_file(r, "%s: cannot find the image \"%.300s\"; its texture is left out%s",
                             r->path, name, reader_encoding_advice(r, name));
        reader_map(r, &r->image_names, key, path ? read_image(r, path) : READER_NONE);
    }
    return reader_look_up(r->image_names, key);
}

void parts_brighten_under_texture(vlit_color *diffuse)
{
    if (color_is_black(*diffuse))
        *diffuse = (vlit_color){0.8F, 0.8F, 0.8F, diffuse->a};
}
