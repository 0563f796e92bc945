#include "bake/bake_file.h"
#include "commands/commands.h"
#include "console/message.h"
#include "console/output.h"
#include "flags/device.h"
#include "flags/scene.h"
#include "text/files.h"

#include <string.h>

/* In the order of bake_format. */
static const char *const format_names[] = {"csv", "ply", "glb", NULL};
static const char *const off_on[] = {"off", "on", NULL};

static exit_status choose_format(const arguments *args, const char *path, bake_format *format)
{
    int chosen = arguments_choice(args, "format", strchr(path_name(path), '.') ? -1 : BAKE_CSV);
    for (int i = 0; chosen < 0 && format_names[i]; i++)
        if (path_has_extension(path, format_names[i]))
            chosen = i;
    if (chosen < 0)
        return message_error(STATUS_BAD_INPUT, "%s: the output must end in .csv, .ply or .glb; %s",
                             path,
                             path_has_extension(path, "png") ? "'vlit render' draws pictures"
                                                             : "--format overrides the name");
    *format = (bake_format)chosen;
    if (chosen != BAKE_CSV && output_is_stdout(path) && stream_is_terminal(stdout))
        return message_error(STATUS_BAD_INPUT, "%s is binary, and standard output is a terminal",
                             format_names[chosen]);
    return STATUS_DONE;
}

static exit_status run(const arguments *args)
{
    bake_request request = {.path = arguments_text(args, "output", NULL),
                            .fog_color = {0, 0, 0, 1},
                            .raw = arguments_has(args, "raw")};
    scene loaded = {0};
    exit_status status = choose_format(args, request.path, &request.format);
    if (!status)
        status = load_color(args, "--fog-color", &request.fog_color);
    if (!status)
        status = device_options(args, &request.device);
    if (!status)
        status = load_scene(args, args->inputs[0], &loaded);
    if (!status) {
        request.mirror_z = arguments_choice(args, "mirror-z", !loaded.right_handed);
        status = bake_file(&loaded, &request);
    }
    scene_free(&loaded);
    return status;
}

static const flag flags[] = {
    {"output", FLAG_FILE, "FILE", "a .csv, .ply or .glb file, or - for standard output",
     .letter = 'o', .required = true},
    {"format", FLAG_CHOICE, "FORMAT", "the format, whatever the output is called",
     .choices = format_names},
    {"fog-color", FLAG_TEXT, "COLOR", "what fog fades a baked mesh to; black by default"},
    {"mirror-z", FLAG_CHOICE, "on|off",
     "negate z in a baked mesh, which makes a left-handed scene right-handed, as viewers expect; "
     "on by default for a .x file and for any left-handed scene",
     .choices = off_on},
    {0}};

static const flag_group output_flags = {"Output", flags};

static const example examples[] = {
    {"vlit light bunny.obj -o -", "Print each vertex's colours under the default lights."},
    {"vlit light scene.json -o baked.glb", "Bake a scene's lighting into its vertex colours."},
    {"vlit light bunny.obj -o lit.ply --light type=directional,direction=0,-1,0,diffuse=1,0.9,0.7",
     "Bake one warm light from above, with no scene file."},
    {"vlit light lit.ply -o - --emissive-source color1", "Light a baked mesh by its own colours."},
    {0}};

const command light_command = {
    .name = "light",
    .summary = "light a scene or a mesh, and write its colours or a baked mesh",
    .usage = "INPUT -o OUT.{csv,ply,glb} [FLAG...]",
    .description =
        "Lights a JSON scene, or a bare mesh (OBJ, PLY, STL, glTF, GLB or .x) under default "
        "lights.\n"
        "CSV has the columns object,vertex,diffuse,specular, with colours as 0xAARRGGBB. PLY and "
        "GLB hold the mesh with the colours that 'vlit render' shows: diffuse, plus any "
        "highlights, blended with any fog.",
    .least_inputs = 1,
    .most_inputs = 1,
    .groups = {&output_flags, &scene_flags, &device_flags},
    .examples = examples,
    .run = run};
