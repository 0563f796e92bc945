#include "suite/verification.h"

#include "console/message.h"
#include "console/output.h"
#include "console/progress.h"
#include "flags/device.h"
#include "flags/scene.h"
#include "scene/darkness.h"
#include "suite/report.h"
#include "suite/suite.h"
#include "suite/trial_run.h"

#include <stdlib.h>
#include <string.h>

static const char *const output_flag_names[VERIFICATION_OUTPUTS] = {"junit", "json", "error-image"};
typedef struct session {
    const verification *asked;
    checker by;
    report found;
    suite_entry *entries; /* which hold the suite's names */
    output outputs[VERIFICATION_OUTPUTS];
    FILE *text; /* standard error, if a report has taken standard output */
    exit_status image_status;
} session;

static exit_status open_outputs(session *s)
{
    const char *const *paths = s->asked->paths;
    exit_status status = STATUS_DONE;
    for (int i = 0; i < VERIFICATION_OUTPUTS && !status; i++) {
        if (!paths[i])
            continue;
        for (int earlier = 0; earlier < i; earlier++)
            if (paths[earlier] && strcmp(paths[earlier], paths[i]) == 0)
                return message_error(STATUS_BAD_INPUT, "--%s and --%s both name %s",
                                     output_flag_names[earlier], output_flag_names[i], paths[i]);
        for (size_t k = 0; k < s->asked->args->input_count && !status; k++)
            status = output_protect(paths[i], s->asked->args->inputs[k]);
        if (!status)
            status = output_open(&s->outputs[i], paths[i]);
        if (s->outputs[i].stream == stdout)
            s->text = stderr;
    }
    return status;
}

/* Not before the first input has loaded, so that a bad one is refused at once. */
static exit_status open_device(session *s)
{
    if (s->by.context)
        return STATUS_DONE;
    const exit_status status = device_create(&s->asked->device, &s->by.context);
    if (!status) {
        s->found.device = *vlit_context_device(s->by.context);
        report_print_device(&s->found, s->text);
    }
    return status;
}

static check *begin_check(session *s, const char *name)
{
    check *c = &s->found.checks[s->found.count++];
    *c = (check){.name = name, .seconds = -clock_seconds()};
    return c;
}

/* False if the device is in no state to go on. */
static bool end_check(session *s, check *c, unsigned earlier_messages, bool worst)
{
    const bool device_failed = c->status == STATUS_DEVICE;
    c->seconds += clock_seconds();
    if (!c->status && validation_count() > earlier_messages) {
        c->status = STATUS_DEVICE;
        c->skipped = false;
        snprintf(c->problem, sizeof c->problem, "%s: the validation layer objected", c->name);
    }
    report_print_check(c, worst, s->text);
    return !device_failed;
}

/* For the first input that fails; the file is left alone if none does. */
static void draw_errors(session *s, const scene *loaded, const uint8_t *verdicts)
{
    if (!s->asked->draw_errors) {
        s->image_status =
            message_error(STATUS_DEVICE, "--error-image needs a vlit built with Vulkan");
        return;
    }
    output *image = &s->outputs[VERIFICATION_IMAGE];
    const char *path = image->path;
    s->image_status = output_close(image, s->asked->draw_errors(s->by.context, &s->asked->device,
                                                                loaded, verdicts, image->stream));
    if (!s->image_status)
        message_note("%s shows where the errors in %s are", path, loaded->path);
}

/* A pose's errors can hide in the colours, so posed parts write their positions and normals too. */
static bool add_geometry_outputs(scene *loaded, scene_job *work)
{
    cli_error ignored;
    for (vlit_draw *draw = work->draws; draw < work->draws + loaded->part_count; draw++) {
        if (!draw->pose)
            continue;
        const size_t count = (size_t)draw->vertex_count;
        vlit_geometry_outputs *outputs = scene_allocate(loaded, 1, sizeof *outputs, &ignored);
        float *values = scene_allocate(loaded, count, sizeof(float[4 + 3]), &ignored);
        TRY(outputs && values);
        *outputs = vlit_geometry_outputs_default();
        outputs->position = (vlit_output){values, .format = VLIT_FORMAT_FLOAT4};
        outputs->normal = (vlit_output){values + 4 * count, .format = VLIT_FORMAT_FLOAT3};
        draw->geometry = outputs;
    }
    return true;
}

static void check_scene(session *s, scene *loaded, check *c)
{
    const vlit_format format = s->asked->color_format;
    const bool drawing = s->outputs[VERIFICATION_IMAGE].stream != NULL;
    checker by = s->by;
    by.options.verdicts = drawing ? malloc((size_t)loaded->vertex_count) : NULL;
    by.options.progress = progress_update;
    scene_job work;
    cli_error ignored;
    vlit_error error = {"out of memory"};
    const bool ready = scene_job_create(loaded, format, &work, &ignored) &&
                       add_geometry_outputs(loaded, &work) && (!drawing || by.options.verdicts);
    if (check_result(c, ready ? vlit_job_run(by.context, &work.job, &error) : VLIT_ERROR_MEMORY,
                     &error)) {
        progress_begin("comparing");
        check_outputs(&by, &work.job, c);
        progress_end();
        c->object = loaded->parts[c->comparison.worst.draw].object;
        c->vertex += loaded->parts[c->comparison.worst.draw].first_vertex;
    }
    if (c->status == STATUS_DONE)
        scene_warn_if_black(loaded, &work, format);
    if (c->status == STATUS_DIFFERENT && drawing)
        draw_errors(s, loaded, by.options.verdicts);
    scene_job_free(&work);
    free(by.options.verdicts);
}

static exit_status check_inputs(session *s)
{
    s->found.kind = "inputs";
    s->found.checks = calloc(s->asked->args->input_count + 1, sizeof(check));
    if (!s->found.checks)
        return message_out_of_memory();
    exit_status status = STATUS_DONE;
    for (size_t i = 0; i < s->asked->args->input_count && !status; i++) {
        const unsigned messages = validation_count();
        check *c = begin_check(s, s->asked->args->inputs[i]);
        scene loaded;
        cli_error error;
        if (load_scene_quietly(s->asked->args, c->name, &loaded, &error)) {
            for (int k = 0; k < VERIFICATION_OUTPUTS && !status; k++)
                status = output_check(s->outputs[k].path);
            if (!status && !(status = open_device(s)))
                check_scene(s, &loaded, c);
        } else {
            c->status = STATUS_BAD_INPUT;
            snprintf(c->problem, sizeof c->problem, "%s", error.message);
        }
        scene_free(&loaded);
        if (!status && !end_check(s, c, messages, true))
            break;
    }
    return status;
}

static exit_status list_cases(session *s, vlit_backend backend, size_t *count)
{
    const char *filter = s->asked->only;
    free(s->entries);
    free(s->found.checks);
    s->entries = suite_list(backend, filter, count);
    s->found.checks = calloc(*count + 1, sizeof(check));
    if (!s->entries || !s->found.checks)
        return message_out_of_memory();
    if (*count == 0)
        return message_error(
            STATUS_BAD_INPUT, "no case of the suite has '%s' in its name%s", filter,
            backend == VLIT_BACKEND_VULKAN ? "" : ", but for those that need Vulkan");
    return STATUS_DONE;
}

static exit_status check_suite(session *s)
{
    size_t count = 0;
    s->found.kind = "suite";
    /* Vulkan has every case, so a mistyped name is refused before a device is opened. */
    exit_status status = list_cases(s, VLIT_BACKEND_VULKAN, &count);
    if (!status)
        status = open_device(s);
    if (!status && s->found.device.backend != VLIT_BACKEND_VULKAN)
        status = list_cases(s, s->found.device.backend, &count);
    s->by.options.max_work = UINT64_MAX;
    progress_begin("checking");
    for (size_t i = 0; i < count && !status; i++) {
        const unsigned messages = validation_count();
        check *c = begin_check(s, s->entries[i].name);
        trial t;
        if (suite_prepare(&s->entries[i], &t))
            trial_run(&t, &s->by, c);
        else
            check_result(c, VLIT_ERROR_MEMORY, &(vlit_error){"out of memory"});
        trial_destroy(&t);
        if (!end_check(s, c, messages, s->asked->verbose))
            break;
        progress_update(NULL, i + 1, count);
    }
    progress_end();
    if (!status && report_total(&s->found).skipped == count)
        return message_error(STATUS_DEVICE, "the device can run none of these cases");
    return status;
}

/* The layer may also speak while the context is made or destroyed, outside every check. The list
 * has room for this one more. */
static void note_stray_validation(session *s)
{
    if (s->found.count > 0 && validation_count() > 0 && !report_total(&s->found).errors)
        end_check(s, begin_check(s, "context"), 0, false);
}

/* Reports tell of failed checks too. They are left alone only if nothing could be checked. */
static exit_status finish(session *s, exit_status status)
{
    const report_totals totals = report_total(&s->found);
    exit_status written = status ? status : s->found.device.name[0] ? STATUS_DONE : totals.status;
    if (!written && s->found.count > 1)
        report_print_totals(&s->found, s->text);
    if (!written && s->outputs[VERIFICATION_JSON].stream)
        written = report_write_json(&s->found, s->outputs[VERIFICATION_JSON].stream);
    written = output_close(&s->outputs[VERIFICATION_JSON], written);
    if (!written && s->outputs[VERIFICATION_JUNIT].stream)
        report_write_junit(&s->found, s->outputs[VERIFICATION_JUNIT].stream);
    written = output_close(&s->outputs[VERIFICATION_JUNIT], written);
    output_close(&s->outputs[VERIFICATION_IMAGE],
                 STATUS_BAD_INPUT); /* still open only if nothing failed */
    if (written > totals.status)
        return written;
    return totals.status ? totals.status : s->image_status;
}

exit_status verification_run(const verification *asked)
{
    session s = {.asked = asked,
                 .by = {.device = asked->device, .options = asked->compare, .spoil = asked->spoil},
                 .text = stdout};
    exit_status status = open_outputs(&s);
    if (!status)
        status = asked->args->input_count ? check_inputs(&s) : check_suite(&s);
    vlit_context_destroy(s.by.context);
    note_stray_validation(&s);
    status = finish(&s, status);
    free(s.found.checks);
    free(s.entries);
    return status;
}
