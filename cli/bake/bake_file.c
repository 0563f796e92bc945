#include "bake/bake_file.h"

#include "bake/lit_scene.h"
#include "console/message.h"
#include "console/output.h"
#include "console/progress.h"
#include "flags/device.h"
#include "scene/darkness.h"

static exit_status light(const scene *s, const vlit_options *device, scene_job *work)
{
    cli_error error;
    if (!scene_job_create(s, VLIT_FORMAT_BGRA8, work, &error))
        return message_error(STATUS_BAD_INPUT, "%s", error.message);
    vlit_context *context = NULL;
    exit_status status = device_create(device, &context);
    if (!status)
        status = scene_job_run(context, s, work);
    vlit_context_destroy(context);
    return validation_status(status);
}

exit_status bake_file(const scene *s, const bake_request *request)
{
    static exit_status (*const writers[])(const lit_scene *, FILE *) = {
        [BAKE_CSV] = write_csv, [BAKE_PLY] = write_ply, [BAKE_GLB] = write_glb};
    output out = {0};
    scene_job work = {0};
    exit_status status = output_open(&out, request->path);
    if (!status)
        status = light(s, &request->device, &work);
    if (!status) {
        const lit_scene lit = {.scene = s,
                               .diffuse = work.diffuse,
                               .specular = work.specular,
                               .fog_color = vlit_color_pack(request->fog_color),
                               .raw = request->raw,
                               .mirror_z = request->mirror_z};
        scene_warn_if_black(s, &work, VLIT_FORMAT_BGRA8);
        progress_begin(stream_is_terminal(out.stream) ? NULL : "writing");
        status = writers[request->format](&lit, out.stream);
        progress_end();
    }
    scene_job_free(&work);
    return output_close(&out, status);
}
