#include "render/render.h"
#include "commands/commands.h"
#include "console/message.h"
#include "console/output.h"
#include "flags/device.h"
#include "flags/scene.h"
#include "text/files.h"

#include <string.h>

enum {
    SHEET_WIDTH = 1600,
    SHEET_HEIGHT = 600
};

static bool read_side(const char *text, size_t length, uint32_t *side)
{
    char number[32];
    uint64_t value = 0;
    snprintf(number, sizeof number, "%.*s", (int)length, text);
    if (length >= sizeof number || !count_parse(number, &value))
        return false;
    *side = (uint32_t)value;
    return value >= 1 && value <= RENDER_MAX_SIZE;
}

static exit_status read_size(const char *text, render_options *options)
{
    const size_t width_length = strcspn(text, "xX,");
    const char *height = text[width_length] ? text + width_length + 1 : text;
    if (read_side(text, width_length, &options->width) &&
        read_side(height, strlen(height), &options->height))
        return STATUS_DONE;
    return message_error(STATUS_BAD_INPUT,
                         "--size is '%s'; it must be WIDTHxHEIGHT, such as 1280x720, or one "
                         "number for a square, each from 1 to %d",
                         text, RENDER_MAX_SIZE);
}

static exit_status read_options(const arguments *args, render_options *options)
{
    options->textures = !arguments_has(args, "no-textures");
    options->two_sided = arguments_has(args, "two-sided");
    options->terms = arguments_has(args, "terms");
    if (options->terms) {
        options->width = SHEET_WIDTH;
        options->height = SHEET_HEIGHT;
    }
    const double point_size = arguments_number(args, "point-size", 0);
    if (point_size > RENDER_MAX_POINT_SIZE)
        return message_error(STATUS_BAD_INPUT, "--point-size is %g; the largest is %d", point_size,
                             RENDER_MAX_POINT_SIZE);
    options->point_size = (float)point_size;

    const char *size = arguments_text(args, "size", NULL);
    exit_status status = size ? read_size(size, options) : STATUS_DONE;
    if (!status)
        status = load_color(args, "--background", &options->background);
    if (!status)
        status = load_color(args, "--fog-color", &options->fog_color);
    return status;
}

static exit_status open_png(output *out, const char *path)
{
    const char *folder = strrchr(path, '/');
    if (strchr(folder ? folder : path, '.') && !path_has_extension(path, "png"))
        return message_error(STATUS_BAD_INPUT, "%s: pictures are PNG, so the name must end in .png",
                             path);
    if (output_is_stdout(path) && stream_is_terminal(stdout))
        return message_error(STATUS_BAD_INPUT, "standard output is a terminal; name a .png file");
    return output_open(out, path);
}

static exit_status run(const arguments *args)
{
    vlit_options device = vlit_options_default();
    render_options options = render_options_default(NULL, &device);
    scene loaded = {0};
    output out = {0};
    exit_status status = read_options(args, &options);
    if (!status)
        status = device_options(args, &device);
    if (!status)
        status = load_scene(args, args->inputs[0], &loaded);
    options.zoom = loaded.bare && !arguments_has(args, "camera");
    if (!status)
        status = open_png(&out, arguments_text(args, "output", NULL));
    if (!status)
        status = device_create(&device, &options.context);
    if (!status)
        status = render_png(&loaded, &options, out.stream);
    vlit_context_destroy(options.context);
    scene_free(&loaded);
    return output_close(&out, validation_status(status));
}

static const char *const colors[] = {"black", "white", "transparent", NULL};

static const flag flags[] = {
    {"output", FLAG_FILE, "FILE", "the PNG file to write, or - for standard output", .letter = 'o',
     .required = true},
    {"size", FLAG_TEXT, "WxH", "the size in pixels; 1024x768 by default, or 1600x600 with --terms"},
    {"background", FLAG_TEXT, "COLOR", "a colour such as #20242c, or black, white or transparent",
     .choices = colors},
    {"fog-color", FLAG_TEXT, "COLOR", "what vertex fog fades to; black by default",
     .choices = colors},
    {"point-size", FLAG_NUMBER, "PIXELS",
     "the width of a point cloud's points; by default it suits their number"},
    {"no-textures", FLAG_SWITCH, NULL, "draw the lit colours alone: no textures, and all opaque"},
    {"textures", FLAG_SWITCH, NULL, "draw textures and transparency, which is the default"},
    {"two-sided", FLAG_SWITCH, NULL,
     "light the backs of faces too, with their normals turned round and the back material"},
    {"terms", FLAG_SWITCH, NULL,
     "one labelled sheet of the ambient, diffuse, specular and emissive terms and their sum"},
    {0}};

static const flag_group picture_flags = {"Picture", flags};

static const example examples[] = {
    {"vlit render bunny.obj -o bunny.png", "draw a mesh under the default lights"},
    {"vlit render scene.json -o scene.png --size 1920x1080 --background white",
     "choose the size and the background"},
    {"vlit render fox.glb -o fox.png --no-textures", "see a textured model's lighting alone"},
    {"vlit render scene.json -o terms.png --terms", "see what each term adds"},
    {0}};

const command render_command = {
    .name = "render",
    .summary = "draw the lit scene as a PNG picture",
    .usage = "INPUT -o OUT.png",
    .description =
        "Draws the lit vertices as Direct3D would: Gouraud shading, times the texture, the "
        "specular colour added, then fog. Both sides of a face are drawn. Pixels hold the "
        "computed colours, with no sRGB conversion. No display is needed.\n"
        "A scene with no camera and no view is framed, and gets the highlights and fog of that "
        "viewpoint. With --device cpu or reference, that backend lights and the best Vulkan "
        "device draws.",
    .least_inputs = 1,
    .most_inputs = 1,
    .groups = {&picture_flags, &scene_flags, &device_flags},
    .examples = examples,
    .run = run};
