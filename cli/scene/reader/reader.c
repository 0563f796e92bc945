/* The top level of a scene, and the order in which its pieces are put together. */
#include "scene/reader/reader.h"

#include "scene/posed.h"
#include "scene/reader/bare_mesh.h"
#include "scene/reader/objects.h"
#include "scene/reader/space.h"
#include "text/files.h"
#include "text/json_text.h"
#include "text/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    VERSION,
    DIALECT,
    VIEW,
    CAMERA,
    STATE,
    MATERIAL,
    BACK_MATERIAL,
    TIME,
    ANIMATION,
    FILE_LIGHTS,
    FILE_LIGHT_SCALE,
    LIGHTS,
    OBJECTS,
    SCHEMA,
    SCENE_KEYS
};

static const char *const KEYS[SCENE_KEYS] = {
    "version",          "dialect",       "view",    "camera",    "state",
    "material",         "back_material", "time",    "animation", "file_lights",
    "file_light_scale", "lights",        "objects", "$schema"};

/* Before any other key, since a newer scene may well have some that are unknown here. */
static bool check_version(const node *root)
{
    const node at = node_member(root, "version");
    float version = 1;
    TRY(node_number(&at, &version));
    if (version > 1)
        return NODE_FAIL(&at, "is %g, which is newer than the version 1 that this vlit reads",
                         (double)version);
    return version == 1 || node_refuse(&at, "1");
}

static bool read_light_scale(objects_builder *builder, const node *at)
{
    TRY(node_number(at, &builder->file_lights.scale));
    return !at->json || builder->file_lights.scale > 0 || node_refuse(at, "more than 0");
}

/* The keys that are the same for the whole scene, from the file and then from each setting. */
static bool read_globals(objects_builder *builder, const node member[SCENE_KEYS],
                         space_camera *camera, bool *written_for_d3d6)
{
    scene *loaded = builder->scene;
    TRY(lighting_read_dialect(&member[DIALECT], &loaded->dialect) &&
        node_exclusive(&member[VIEW], &member[CAMERA]) &&
        node_matrix(&member[VIEW], loaded->view) && space_read_camera(&member[CAMERA], camera) &&
        read_light_scale(builder, &member[FILE_LIGHT_SCALE]));
    *written_for_d3d6 = loaded->dialect == VLIT_DIALECT_D3D6;
    for (size_t i = 0; i < builder->options->setting_count; i++) {
        const setting *given = &builder->settings[i];
        node set[SCENE_KEYS];
        TRY(given->is_light || (node_members(&given->root, KEYS, SCENE_KEYS, set) &&
                                lighting_read_dialect(&set[DIALECT], &loaded->dialect) &&
                                space_read_camera(&set[CAMERA], camera) &&
                                read_light_scale(builder, &set[FILE_LIGHT_SCALE])));
    }
    loaded->camera = camera->given;
    loaded->camera.matrix = member[VIEW].json && !camera->given.given;
    loaded->camera.given |= loaded->camera.matrix || loaded->bare;
    return true;
}

static bool read_lights(const objects_builder *builder, const node *list, bool written_for_d3d6)
{
    scene *loaded = builder->scene;
    const size_t setting_count = builder->options->setting_count;
    size_t count = 0;
    TRY(node_array(list, SCENE_MAX_LIGHTS, &count));
    loaded->lights = calloc(count + setting_count + BARE_MESH_LIGHTS, sizeof(vlit_light));
    if (!loaded->lights)
        return ERROR_NO_MEMORY(builder->error, loaded->path);
    const lighting_rules in_file = {loaded->dialect, .one_color = written_for_d3d6};
    for (size_t i = 0; i < count; i++) {
        const node item = node_item(list, i);
        TRY(lighting_read_light(&item, in_file, &loaded->lights[loaded->light_count++]));
    }
    const lighting_rules typed = {loaded->dialect, .one_color = true, .white = true};
    for (size_t i = 0; i < setting_count; i++) {
        const setting *given = &builder->settings[i];
        TRY(!given->is_light ||
            lighting_read_light(&given->root, typed, &loaded->lights[loaded->light_count++]));
    }
    return true;
}

/* A matrix was made for a handedness, which only the state can tell. A camera has none yet, so it
 * takes that of the meshes, which shows them the right way round and changes no colour. */
static void choose_handedness(objects_builder *builder, const lighting_style *whole,
                              const node *objects)
{
    scene *loaded = builder->scene;
    const bool opengl = loaded->dialect == VLIT_DIALECT_OPENGL && !loaded->bare;
    if (whole->has_right_handed || loaded->camera.matrix || opengl) {
        loaded->right_handed = whole->state.right_handed;
        return;
    }
    loaded->right_handed =
        loaded->bare ? mesh_format_of(loaded->path) != MESH_X : objects_are_right_handed(objects);
    builder->style.lighting.state.right_handed = loaded->right_handed && loaded->camera.given;
}

static vlit_state default_state(const scene *loaded)
{
    if (loaded->bare)
        return bare_mesh_state();
    return loaded->dialect == VLIT_DIALECT_OPENGL ? vlit_state_default_opengl()
                                                  : vlit_state_default();
}

/* Lights that were asked for and are not there, or are there and were likely meant. */
static void warn_of_file_lights(const objects_builder *builder, bool wanted)
{
    const scene *loaded = builder->scene;
    const mesh_options *options = &builder->options->mesh;
    const size_t unused = loaded->bare && !wanted ? builder->meshes.models[0].light_count : 0;
    if (wanted && builder->file_lights.count == 0)
        mesh_warn(options,
                  "%s: there are no file lights to use; Blender writes them to glTF only "
                  "if \"Punctual Lights\" is ticked",
                  loaded->path);
    if (unused > 0 && loaded->light_count == 0)
        mesh_warn(options, "%s: it has %zu light%s of its own, which --file-lights would use",
                  loaded->path, unused, unused == 1 ? "" : "s");
}

/* For a bare mesh, `root` is absent, and so are all its keys. */
static bool assemble(objects_builder *builder, const node *root)
{
    scene *loaded = builder->scene;
    node member[SCENE_KEYS];
    space_camera camera = space_camera_default();
    bool written_for_d3d6 = false;
    TRY(check_version(root) && node_members(root, KEYS, SCENE_KEYS, member) &&
        read_globals(builder, member, &camera, &written_for_d3d6));
    builder->style.lighting = lighting_style_from(default_state(loaded));
    TRY(objects_read_style(root, &builder->style));
    objects_style whole = builder->style;
    TRY(objects_apply_settings(builder, &whole) &&
        read_lights(builder, &member[LIGHTS], written_for_d3d6));
    choose_handedness(builder, &whole.lighting, &member[OBJECTS]);
    TRY(loaded->bare ? objects_add_bare_mesh(builder) : objects_read(builder, &member[OBJECTS]));
    TRY(posed_place_parts(loaded, builder->error));
    if (loaded->camera.given && !loaded->camera.matrix)
        TRY(space_aim(&camera, loaded, builder->error));
    warn_of_file_lights(builder, whole.file_lights || builder->file_lights.wanted);
    TRY(file_lights_add(&builder->file_lights, loaded, builder->error));
    if (loaded->bare)
        bare_mesh_light(loaded, &whole.lighting);
    return true;
}

static bool build(const node *root, scene *loaded)
{
    const node_source *source = root->source;
    const scene_options *options = source->options;
    *loaded = (scene){.path = strdup(source->name), .bare = !root->json};
    memcpy(loaded->view, vlit_job_default().view, sizeof loaded->view);
    setting *settings = calloc(options->setting_count + 1, sizeof *settings);
    objects_builder builder = {loaded,
                               options,
                               source->error,
                               settings,
                               .file_lights.scale = NAN,
                               .meshes = {loaded, &options->mesh, source->error}};

    bool done = (loaded->path && settings) || ERROR_NO_MEMORY(source->error, source->name);
    for (size_t i = 0; done && i < options->setting_count; i++)
        done = setting_parse(&options->settings[i], options, &settings[i], source->error);
    done = done && assemble(&builder, root);

    mesh_files_free(&builder.meshes);
    free(builder.file_lights.lights);
    for (size_t i = 0; settings && i < options->setting_count; i++)
        json_decref(settings[i].root.json);
    free(settings);
    if (!done)
        scene_free(loaded);
    return done;
}

/* Takes over `text`. */
static bool parse(node_source *source, byte_array text, scene *loaded)
{
    node root = {.source = source};
    text_code_page page = {source->options->mesh.encoding};
    const bool decoded = text_decode_with(&page, source->name, &text, source->error);
    if (decoded)
        root.json = json_text_parse(source->name, &text, JSON_REJECT_DUPLICATES, source->error);
    source->text = text.data;
    const bool done = root.json && build(&root, loaded);
    const bool like_json = decoded && text.data[strspn(text.data, " \t\n")] == '{';
    if (!done && !like_json && !path_has_extension(source->name, "json"))
        error_describe(source->error,
                       "%s: this is neither a scene in JSON nor a mesh file (" MESH_EXTENSIONS ")",
                       source->name);
    json_decref(root.json);
    free(text.data);
    return done;
}

static const scene_options NO_OPTIONS;

bool scene_parse(const char *path, const void *bytes, size_t size, const scene_options *options,
                 scene *loaded, cli_error *error)
{
    *loaded = (scene){0};
    node_source source = {.name = path, .options = options ? options : &NO_OPTIONS, .error = error};
    byte_array text;
    if (!byte_array_copy(bytes, size, &text))
        return ERROR_NO_MEMORY(error, path);
    return parse(&source, text, loaded);
}

bool scene_load(const char *path, const scene_options *options, scene *loaded, cli_error *error)
{
    *loaded = (scene){0};
    char *found = path_find("", path);
    if (!found)
        return ERROR_NO_MEMORY(error, path);
    node_source source = {found, .options = options ? options : &NO_OPTIONS, .error = error};
    byte_array text;
    const bool done =
        mesh_format_of(found) != MESH_NONE
            ? build(&(node){.source = &source}, loaded)
            : file_read(found, SCENE_MAX_BYTES, true, &text, error) && parse(&source, text, loaded);
    free(found);
    return done;
}
