#include "scene/reader/objects.h"

#include "scene/reader/bare_mesh.h"
#include "scene/reader/space.h"
#include "scene/reader/vertices.h"
#include "text/files.h"
#include "text/text.h"

#include <stdlib.h>
#include <string.h>

enum {
    MESH,
    SHAPE,
    VERTICES,
    SEGMENTS,
    NAME,
    WORLD,
    SCALE,
    ROTATE,
    TRANSLATE,
    LIGHTS,
    BLEND,
    TWEEN,
    STATE,
    MATERIAL,
    BACK_MATERIAL,
    TIME,
    ANIMATION,
    FILE_LIGHTS,
    OBJECT_KEYS
};

/* What the parts of one object have in common. */
typedef struct object {
    const node *at;
    const char *name; /* or null */
    objects_style style;
    wide_matrix world; /* that of `next`, before it was rounded */
    scene_part next;
} object;

static bool no_memory(const objects_builder *builder)
{
    return ERROR_NO_MEMORY(builder->error, builder->scene->path);
}

bool objects_read_style(const node *owner, objects_style *style)
{
    const node lights = node_member(owner, "file_lights");
    style->file_lights |= node_member(owner, "file_light_scale").json != NULL;
    return lighting_read_style(owner, &style->lighting) &&
           mesh_files_read_pose(owner, &style->pose) && node_bool(&lights, &style->file_lights);
}

bool objects_apply_settings(const objects_builder *builder, objects_style *style)
{
    for (size_t i = 0; i < builder->options->setting_count; i++) {
        const setting *given = &builder->settings[i];
        TRY(given->is_light || objects_read_style(&given->root, style));
    }
    return true;
}

bool objects_are_right_handed(const node *list)
{
    bool any = false;
    for (size_t i = 0; i < json_array_size(list->json); i++) {
        const node item = node_item(list, i);
        const char *path = json_string_value(node_member(&item, "mesh").json);
        if (path && mesh_format_of(path) == MESH_X)
            return false;
        any |= path != NULL;
    }
    return any;
}

static void set_material(scene_part *part, const lighting_style *style, vlit_material base)
{
    part->material = lighting_material(&style->material, base);
    part->back_material = lighting_material(&style->back_material, part->material);
}

/* Null on failure. */
static scene_part *add_part(objects_builder *builder, object *owner, size_t geometry_index,
                            const char *name)
{
    scene *loaded = builder->scene;
    const mesh_geometry *geometry = loaded->geometries[geometry_index];
    if (loaded->part_count == MESH_MAX_PARTS ||
        loaded->vertex_count + geometry->vertex_count > MESH_MAX_VERTICES) {
        node_describe(owner->at, "takes the scene past the limit of %d parts or %d vertices",
                      MESH_MAX_PARTS, MESH_MAX_VERTICES);
        return NULL;
    }
    scene_part *grown = array_grow(loaded->parts, loaded->part_count, sizeof *grown);
    if (!grown) {
        (void)no_memory(builder);
        return NULL;
    }
    loaded->parts = grown;
    scene_part *part = &grown[loaded->part_count++];
    *part = owner->next;
    part->geometry_index = geometry_index;
    part->geometry = geometry;
    part->state = owner->style.lighting.state;
    set_material(part, &owner->style.lighting,
                 loaded->dialect == VLIT_DIALECT_OPENGL ? vlit_material_default_opengl()
                                                        : (vlit_material){0});
    text_copy(part->name, sizeof part->name, owner->name ? owner->name : name);
    owner->next.first_vertex += geometry->vertex_count;
    loaded->vertex_count += geometry->vertex_count;
    return part;
}

static bool add_shape(objects_builder *builder, object *owner, const node member[OBJECT_KEYS])
{
    unsigned choice = 0;
    TRY(node_choice(&member[SHAPE], shape_names, SHAPE_KINDS, &choice));
    const shape_kind kind = (shape_kind)choice;
    const shape_info info = shape_describe(kind);
    uint32_t segments = info.default_segments;
    TRY(node_whole(&member[SEGMENTS], info.least_segments, SCENE_MAX_SEGMENTS, &segments));
    uint32_t *known = &builder->shapes[kind][segments];
    if (*known == 0) {
        builder->shape_vertices += shape_vertex_count(kind, segments);
        if (builder->shape_vertices > SCENE_MAX_SHAPE_VERTICES)
            return NODE_FAIL(owner->at, "takes the different shapes past the limit of %d vertices",
                             SCENE_MAX_SHAPE_VERTICES);
        TRY(scene_add_geometry(builder->scene, shape_create(kind, segments), builder->error));
        *known = (uint32_t)builder->scene->geometry_count;
    }
    return add_part(builder, owner, *known - 1, shape_names[kind]) != NULL;
}

static bool add_vertices(objects_builder *builder, object *owner, const node member[OBJECT_KEYS])
{
    const node *list = &member[VERTICES];
    size_t count = 0;
    TRY(node_array(list, MESH_MAX_VERTICES, &count));
    if (count == 0)
        return NODE_FAIL(list, "is empty; there are no vertices to light");
    vlit_pose pose;
    TRY(vertices_read_pose(&member[BLEND], &member[TWEEN], builder->scene, &pose));
    for (size_t first = 0; first < count; first = (size_t)owner->next.first_vertex) {
        TRY(vertices_read_run(list, first, &pose, builder->scene, &owner->next.pose));
        TRY(add_part(builder, owner, builder->scene->geometry_count - 1, "vertices"));
    }
    return true;
}

static bool add_instances(objects_builder *builder, object *owner, size_t file)
{
    const scene *loaded = builder->scene;
    const lighting_style *style = &owner->style.lighting;
    const mesh_model *model = &builder->meshes.models[file];
    const bool foreign =
        (mesh_format_of(loaded->mesh_files[file]) != MESH_X) != loaded->right_handed;
    for (size_t i = 0; i < model->instance_count; i++) {
        const mesh_instance *instance = &model->instances[i];
        scene_part *part = add_part(builder, owner, instance->geometry, instance->name);
        TRY(part);
        part->mirrored = foreign && !matrix_mirrors(part->world);
        const wide_matrix in_file =
            matrix_product(matrix_translation(part->geometry->origin), instance->world);
        matrix_narrow(matrix_product(in_file, owner->world), part->world);
        if (!matrix_is_finite(part->world))
            return NODE_FAIL(owner->at, "places \"%s\" with a matrix that is not finite",
                             instance->name);
        const vlit_material *own = instance->has_material ? &instance->material : NULL;
        if (loaded->bare ||
            (!own && !style->has_material && loaded->dialect != VLIT_DIALECT_OPENGL))
            set_material(part, style, bare_mesh_material(own, style));
        else if (own)
            set_material(part, style, *own);
        part->surface = instance->surface;
        /* Nobody expects the units of a file's own nodes to change its brightness. */
        float node_world[16];
        matrix_narrow(instance->world, node_world);
        if (!lighting_expects_scale(style) && matrix_scales(node_world))
            part->state.normalize_normals = true;
    }
    return !owner->style.file_lights ||
           file_lights_gather(&builder->file_lights, model, owner->world, loaded, builder->error);
}

static bool add_mesh(objects_builder *builder, object *owner, const node *at)
{
    const char *name = "";
    TRY(node_string(at, &name));
    if (mesh_format_of(name) == MESH_NONE) {
        const bool itself = strcmp(path_name(name), path_name(at->source->name)) == 0;
        return node_refuse(at, itself ? "a mesh file, not the scene itself"
                                      : "a mesh file: " MESH_EXTENSIONS);
    }
    size_t file = 0;
    if (!mesh_files_find(&builder->meshes, builder->scene->path, name, &owner->style.pose, &file))
        return NODE_FAIL(at, ": %s", builder->error->message);
    return add_instances(builder, owner, file);
}

static bool read_light_list(objects_builder *builder, const node *list, scene_part *part)
{
    const size_t light_count = builder->scene->light_count;
    size_t count = 0;
    TRY(node_array(list, SCENE_MAX_LIGHTS, &count));
    part->own_lights = list->json != NULL;
    if (count == 0)
        return true;
    uint32_t *indices = scene_allocate(builder->scene, count, sizeof *indices, builder->error);
    TRY(indices);
    part->light_indices = indices;
    part->light_index_count = (uint32_t)count;
    for (size_t i = 0; i < count; i++) {
        const node item = node_item(list, i);
        if (light_count == 0)
            return NODE_FAIL(&item, "names a light, but the scene has none");
        TRY(node_whole(&item, 0, (uint32_t)light_count - 1, &indices[i]));
    }
    return true;
}

static bool read_world(const node member[OBJECT_KEYS], object *owner)
{
    float *world = owner->next.world;
    for (size_t key = SCALE; key <= TRANSLATE; key++)
        TRY(node_exclusive(&member[WORLD], &member[key]));
    TRY(member[WORLD].json ? node_wide_matrix(&member[WORLD], &owner->world)
                           : space_read_placement(&member[SCALE], &member[ROTATE],
                                                  &member[TRANSLATE], &owner->world));
    matrix_narrow(owner->world, world);
    if (member[WORLD].json)
        return true;
    if (matrix_scales(world) && !lighting_expects_scale(&owner->style.lighting))
        node_warn(&member[SCALE], NODE_SCALED_NORMALS,
                  "changes the length of normals, and so the brightness, as in Direct3D; set "
                  "state.normalize_normals to true to avoid that, or to false to keep it");
    return matrix_is_finite(world) || NODE_FAIL(&member[SCALE], "is more than a float can hold");
}

static bool goes_with(const node *key, const node *needed)
{
    return !key->json || needed->json || NODE_FAIL(key, "goes only with \"%s\"", needed->key);
}

static bool read_object(objects_builder *builder, const node *at)
{
    static const char *const keys[OBJECT_KEYS] = {
        "mesh",  "shape",    "vertices",      "segments", "name",      "world",
        "scale", "rotate",   "translate",     "lights",   "blend",     "tween",
        "state", "material", "back_material", "time",     "animation", "file_lights"};
    node member[OBJECT_KEYS];
    object owner = {.at = at, .style = builder->style, .next = {.object = at->index}};
    TRY(node_members(at, keys, OBJECT_KEYS, member) &&
        node_exclusive(&member[MESH], &member[SHAPE]) &&
        node_exclusive(&member[MESH], &member[VERTICES]) &&
        node_exclusive(&member[SHAPE], &member[VERTICES]) &&
        node_string(&member[NAME], &owner.name) && objects_read_style(at, &owner.style) &&
        objects_apply_settings(builder, &owner.style) && read_world(member, &owner) &&
        read_light_list(builder, &member[LIGHTS], &owner.next));
    TRY(goes_with(&member[SEGMENTS], &member[SHAPE]) &&
        goes_with(&member[BLEND], &member[VERTICES]) &&
        goes_with(&member[TWEEN], &member[VERTICES]));
    for (size_t key = TIME; key <= FILE_LIGHTS; key++)
        TRY(goes_with(&member[key], &member[MESH]));
    if (member[SHAPE].json)
        return add_shape(builder, &owner, member);
    if (member[MESH].json)
        return add_mesh(builder, &owner, &member[MESH]);
    if (member[VERTICES].json)
        return add_vertices(builder, &owner, member);
    return NODE_FAIL(at, "needs a \"mesh\", a \"shape\" or \"vertices\"");
}

bool objects_read(objects_builder *builder, const node *list)
{
    size_t count = 0;
    TRY(node_array(list, MESH_MAX_PARTS, &count));
    if (count == 0)
        return NODE_FAIL(list, "is %s; there are no vertices to light",
                         list->json ? "empty" : "missing");
    TRY(mesh_files_check_count(list));
    builder->scene->object_count = count;
    for (size_t i = 0; i < count; i++) {
        const node item = node_item(list, i);
        TRY(read_object(builder, &item));
    }
    return true;
}

bool objects_add_bare_mesh(objects_builder *builder)
{
    const char *path = builder->scene->path;
    node_source source = {.name = path, .options = builder->options, .error = builder->error};
    object owner = {
        .at = &(node){.source = &source}, .style = builder->style, .world = MATRIX_IDENTITY};
    matrix_narrow(owner.world, owner.next.world);
    builder->scene->object_count = 1;
    size_t file = 0;
    return objects_apply_settings(builder, &owner.style) &&
           mesh_files_find(&builder->meshes, "", path, &owner.style.pose, &file) &&
           add_instances(builder, &owner, file);
}
