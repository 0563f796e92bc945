/* The modes that call vlit_job_run. */
#include "modes/modes.h"

static vlit_result run_job(contestant *self, vlit_error *error)
{
    const vlit_result result = vlit_job_run(self->context, &self->work.job, error);
    contestant_count_call(self);
    return result;
}

const runner resident_runner = {
    .mode = "resident", .open = contestant_make_resident, .run = run_job};

const runner roundtrip_runner = {.mode = "roundtrip", .in_place = true, .run = run_job};

/* A call has only the lights that are enabled for its draw, as a Direct3D device has. */
static vlit_result run_alone(vlit_context *context, vlit_job job, vlit_draw draw, vlit_error *error)
{
    vlit_light enabled[MOST_OWN_LIGHTS];
    if (draw.own_lights) {
        for (size_t i = 0; i < draw.light_index_count; i++)
            enabled[i] = job.lights[draw.light_indices[i]];
        job.lights = enabled;
        job.light_count = draw.light_index_count;
        draw.own_lights = false;
        draw.light_indices = NULL;
        draw.light_index_count = 0;
    }
    job.draws = &draw;
    job.draw_count = 1;
    return vlit_job_run(context, &job, error);
}

/* On the processor, a call can be so short that counting it would show in the time. */
static vlit_result run_each_draw(contestant *self, vlit_error *error)
{
    const vlit_job *job = &self->work.job;
    const bool counted = self->result.device.backend == VLIT_BACKEND_VULKAN;
    vlit_result result = VLIT_OK;
    for (size_t i = 0; !result && i < job->draw_count; i++) {
        result = run_alone(self->context, *job, job->draws[i], error);
        if (counted)
            contestant_count_call(self);
    }
    return result;
}

const runner calls_runner = {.mode = "calls", .in_place = true, .run = run_each_draw};
