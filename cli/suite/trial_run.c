#include "suite/trial_run.h"

#include "suite/block.h"

#if VLIT_HAS_VULKAN
#include "suite/recording.h"
#include "suite/second_context.h"
#endif

#include <stdio.h>
#include <string.h>

static bool read_chunk(void *user, uint64_t first, size_t count, void *vertices)
{
    const block *b = user;
    const vlit_attribute *field = &b->fields[0];
    memcpy(vertices, b->bytes + field->offset + first * field->stride, count * field->stride);
    return true;
}

static bool write_chunk(void *user, uint64_t first, size_t count, const void *colors)
{
    const block *b = user;
    const vlit_attribute *field = &b->fields[ATTRIBUTES];
    memcpy(b->bytes + field->offset + first * field->stride, colors, count * field->stride);
    return true;
}

/* For one interleaved draw. The budget is small, to make several chunks. */
static vlit_result stream(vlit_context *context, const trial *t, block *b, vlit_error *error)
{
    vlit_draw draw;
    draw_extras extras;
    const draw_fields of = draw_copy(&b->draws[0], &draw, &extras);
    for (int k = 0; k < ATTRIBUTES; k++)
        of.attributes[k]->data = NULL;
    for (int k = 0; k < OUTPUTS; k++) {
        of.outputs[k]->data = NULL;
        of.outputs[k]->offset -= of.outputs[k]->format ? b->fields[ATTRIBUTES].offset : 0;
    }
    vlit_job job = t->job;
    job.draws = &draw;
    const vlit_stream callbacks = {
        .read = read_chunk, .write = write_chunk, .user = b, .memory_budget = 1 << 20};
    return vlit_job_stream(context, &job, &callbacks, NULL, error);
}

static vlit_result light(const checker *by, const trial *t, block *b, vlit_error *error)
{
#if VLIT_HAS_VULKAN
    if (trial_is_recorded(t))
        return recording_light(by, t, b, error);
#endif
    if (t->route == TRIAL_STREAM)
        return stream(by->context, t, b, error);
    if (t->route == TRIAL_RESIDENT) {
        const vlit_result result =
            vlit_mesh_create(by->context, &b->draws[0].vertices, t->vertex_count, &b->mesh, error);
        if (result != VLIT_OK)
            return result;
        for (size_t i = 0; i < t->draw_count; i++)
            b->draws[i].mesh = b->mesh;
    }
    return vlit_job_run(by->context, &t->job, error);
}

static void run_on(const checker *by, trial *t, check *c)
{
    block b;
    vlit_error error = {"out of memory"};
    if (check_result(c, block_create(&b, t) ? light(by, t, &b, &error) : VLIT_ERROR_MEMORY,
                     &error)) {
        c->stats = vlit_context_stats(by->context);
        check_outputs(by, &t->job, c);
        if (c->status <= STATUS_DIFFERENT && !block_is_intact(&b, t)) {
            c->status = STATUS_DIFFERENT;
            snprintf(c->problem, sizeof c->problem, "bytes outside the outputs were written");
        }
    }
    block_destroy(&b);
}

#if VLIT_HAS_VULKAN
static void skip(check *c, const char *reason)
{
    c->skipped = true;
    snprintf(c->problem, sizeof c->problem, "%s", reason);
}

static void run_on_second_context(const checker *by, trial *t, check *c)
{
    checker second = *by;
    vlit_error error;
    const vlit_result result = second_context_create(by, &t->demands, &second.context, &error);
    if (result == VLIT_ERROR_UNSUPPORTED && t->demands.stand_in)
        skip(c, error.message);
    else if (check_result(c, result, &error))
        run_on(&second, t, c);
    vlit_context_destroy(second.context);
}

static void run_on_vulkan(const checker *by, trial *t, check *c)
{
    if (t->by_address && !recording_has_addresses(by))
        skip(c, "buffers on this device have no addresses");
    else if (second_context_needed(&t->demands))
        run_on_second_context(by, t, c);
    else
        run_on(by, t, c);
}
#endif

void trial_run(trial *t, const checker *by, check *c)
{
#if VLIT_HAS_VULKAN
    if (vlit_context_device(by->context)->backend == VLIT_BACKEND_VULKAN) {
        run_on_vulkan(by, t, c);
        return;
    }
#endif
    run_on(by, t, c);
}
