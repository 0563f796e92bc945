#include "flags/scene.h"

#include "console/message.h"
#include "console/progress.h"
#include "scene/reader/reader.h"
#include "scene/reader/settings.h"
#include "text/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Only offered for completion: the scene reader takes Direct3D's spellings too. */
static const char *const sources[] = {"material", "color1", "color2", "color3", "color4", NULL};
static const char *const dialects[] = {"d3d9", "d3d8", "d3d7", "d3d6", "opengl", NULL};
static const char *const encodings[] = {"cp932", "cp936", "cp949", "cp950", "cp1251", NULL};

static const flag flags[] = {
    {"ambient", FLAG_TEXT, "COLOR",
     "the global ambient colour: 0.2,0.2,0.3, #33334d or 0xAARRGGBB"},
    {"light", FLAG_TEXT, "KEYS",
     "add a light, such as type=point,position=0,4,-4,diffuse=#ffe0c0; these replace the "
     "default lights of a bare mesh",
     .repeats = true},
    {"material", FLAG_TEXT, "KEYS", "material keys, such as diffuse=#c00000,power=20",
     .repeats = true},
    {"back-material", FLAG_TEXT, "KEYS",
     "the material keys that differ on the back, in a two-sided picture", .repeats = true},
    {"state", FLAG_TEXT, "KEYS", "state keys, such as specular_enable=on,local_viewer=off",
     .repeats = true},
    {"fog", FLAG_TEXT, "KEYS", "vertex fog, such as mode=linear,start=2,end=9"},
    {"camera", FLAG_TEXT, "KEYS", "the viewer, such as eye=0,1,-5,target=0,0,0,fov=45"},
    {"dialect", FLAG_TEXT, "NAME", "d3d9, d3d8, d3d7, d3d6 or opengl", .choices = dialects},
    {"diffuse-source", FLAG_TEXT, "SOURCE",
     "where the diffuse colour comes from: material, or color1 to color4", .choices = sources},
    {"specular-source", FLAG_TEXT, "SOURCE", "the same for the specular colour",
     .choices = sources},
    {"ambient-source", FLAG_TEXT, "SOURCE", "the same for the ambient colour", .choices = sources},
    {"emissive-source", FLAG_TEXT, "SOURCE",
     "the same for the emissive colour; color1 shows a baked mesh as it was baked",
     .choices = sources},
    {"time", FLAG_TEXT, "SECONDS", "pose an animated glTF or .x model as it is at this time"},
    {"animation", FLAG_TEXT, "NAME", "which animation, by name or index; the first by default"},
    {"file-lights", FLAG_SWITCH, NULL,
     "use a glTF's own lights, scaled so that the brightest vertices come out near full"},
    {"file-light-scale", FLAG_TEXT, "FACTOR", "use them with their intensities times this instead"},
    {"crease-angle", FLAG_NUMBER, "DEGREES",
     "where a mesh has no normals, edges that bend more than this stay sharp; 55 by default, and "
     "180 adds no vertices"},
    {"encoding", FLAG_TEXT, "NAME",
     "the code page of any text that is not Unicode, as iconv names it; windows-1252 by default, "
     "and cp932 for Japanese files",
     .choices = encodings},
    {"raw", FLAG_SWITCH, NULL, "read and write glTF's colours as stored, with no sRGB conversion"},
    {0}};

const flag_group scene_flags = {"Scene", flags};

/* The scene key that each flag sets. */
static const struct {
    const char *flag, *key;
} keys[] = {{"--light", "light"},
            {"--material", "material"},
            {"--back-material", "back_material"},
            {"--state", "state"},
            {"--camera", "camera"},
            {"--dialect", "dialect"},
            {"--time", "time"},
            {"--animation", "animation"},
            {"--file-lights", "file_lights"},
            {"--file-light-scale", "file_light_scale"},
            {"--ambient", "state.ambient"},
            {"--fog", "state.fog"},
            {"--diffuse-source", "state.diffuse_source"},
            {"--specular-source", "state.specular_source"},
            {"--ambient-source", "state.ambient_source"},
            {"--emissive-source", "state.emissive_source"}};

static void warn(void *user, const char *message)
{
    (void)user;
    message_warning("%s", message);
}

bool load_scene_quietly(const arguments *args, const char *path, scene *loaded, cli_error *error)
{
    *loaded = (scene){0};
    const char *encoding = arguments_text(args, "encoding", NULL);
    if (encoding && !text_knows_encoding(encoding))
        return ERROR_FAIL(error,
                          "--encoding is '%s', which this system does not know; 'iconv -l' lists "
                          "the names, such as cp932",
                          encoding);
    scene_setting *settings = calloc(args->given_count + 1, sizeof *settings);
    if (!settings) {
        *error = (cli_error){"out of memory"};
        return false;
    }
    scene_options options = {
        .settings = settings,
        .mesh = {.raw_colors = arguments_has(args, "raw"),
                 .has_crease_angle = arguments_has(args, "crease-angle"),
                 .crease_angle = (float)fmin(arguments_number(args, "crease-angle", 0), 180),
                 .encoding = encoding,
                 .warn = warn}};
    for (size_t i = 0; i < args->given_count; i++)
        for (size_t k = 0; k < COUNT_OF(keys); k++)
            if (strcmp(args->given[i].flag->name, keys[k].flag + 2) == 0)
                settings[options.setting_count++] = (scene_setting){
                    keys[k].flag, keys[k].key,
                    args->given[i].flag->kind == FLAG_SWITCH ? "on" : args->given[i].text};

    progress_begin("reading");
    bool done = scene_load(path, &options, loaded, error);
    progress_end();
    free(settings);
    return done;
}

exit_status load_scene(const arguments *args, const char *path, scene *loaded)
{
    cli_error error;
    if (!load_scene_quietly(args, path, loaded, &error))
        return message_error(STATUS_BAD_INPUT, "%s", error.message);
    return STATUS_DONE;
}

exit_status load_color(const arguments *args, const char *name, vlit_color *color)
{
    static const struct {
        const char *name;
        uint32_t argb;
    } known[] = {{"black", 0xff000000}, {"white", 0xffffffff}, {"transparent", 0}};
    const char *text = arguments_text(args, name + strlen("--"), NULL);
    if (!text)
        return STATUS_DONE;
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        if (strcasecmp(text, known[i].name) == 0) {
            *color = vlit_color_unpack(known[i].argb);
            return STATUS_DONE;
        }
    }
    cli_error error;
    if (!scene_parse_color(name, text, color, &error))
        return message_error(STATUS_BAD_INPUT, "%s", error.message);
    if (color->r > 1 || color->g > 1 || color->b > 1)
        message_warning("%s is '%s', but 1 is full; write #rrggbb for bytes", name, text);
    return STATUS_DONE;
}
