#include "render/render.h"

#include "console/message.h"
#include "image/png_file.h"
#include "render/lit.h"
#include "render/verdicts.h"
#include "scene/darkness.h"

render_options render_options_default(vlit_context *context, const vlit_options *context_options)
{
    /* Not black, so that a surface that no light reaches still has an outline. */
    const vlit_color slate = vlit_color_unpack(0xff20242c);
    return (render_options){.context = context,
                            .context_options = context_options,
                            .width = 1024,
                            .height = 768,
                            .background = slate,
                            .fog_color = {0, 0, 0, 1}};
}

static void warn_of_surprises(const scene *loaded, const picture *drawn)
{
    const scene_part *mirrored = NULL;
    for (size_t i = 0; i < loaded->part_count && !mirrored; i++)
        mirrored = loaded->parts[i].mirrored ? &loaded->parts[i] : NULL;
    if (drawn->empty)
        message_warning("%s: nothing is in view; check the camera, or leave it out to frame the "
                        "whole scene",
                        loaded->path);
    else if (drawn->black)
        explain_darkness(loaded);
    if (mirrored)
        message_warning("%s: objects[%zu] appears mirrored, since its file has the other "
                        "handedness; \"scale\": [1, 1, -1] mends that",
                        loaded->path, mirrored->object);
}

exit_status render_png(const scene *loaded, const render_options *options, FILE *png)
{
    picture drawn;
    if (!picture_create(options->width, options->height, options->background, &drawn))
        return message_out_of_memory();
    vlit_error error;
    const vlit_result result = options->verdicts ? verdicts_draw(loaded, options, &drawn, &error)
                                                 : lit_draw(loaded, options, &drawn, &error);
    exit_status status = message_result(result, &error, loaded->path);
    if (!status && !options->verdicts)
        warn_of_surprises(loaded, &drawn);
    if (!status && !png_file_write(&drawn.image, png) && !ferror(png))
        status = message_out_of_memory();
    image_free(&drawn.image);
    return status;
}

exit_status render_verdicts_png(vlit_context *context, const vlit_options *context_options,
                                const scene *loaded, const uint8_t *verdicts, FILE *png)
{
    render_options options = render_options_default(context, context_options);
    options.verdicts = verdicts;
    return render_png(loaded, &options, png);
}
