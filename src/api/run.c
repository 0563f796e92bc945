#include "api/run.h"

/* Reading the clock twice takes about as long as checking this many draws and lights. */
enum {
    MOST_UNTIMED = 16
};

vlit_result vlit_run_begin(vlit_context *context, const vlit_job *job, vlit_place place,
                           vlit_error *error)
{
    VLIT_REQUIRE(job, error);
    const bool timed = job->draw_count + job->light_count > MOST_UNTIMED;
    const double start = timed ? vlit_seconds() : 0;
    VLIT_TRY(vlit_validate_job(context, job, place, error));
    vlit_context_forget_run(context);
    if (timed)
        context->stats.plan_seconds = vlit_seconds() - start;
    context->begun = job;
    return context->calls->begin(context, job, error);
}

vlit_result vlit_run_finish(vlit_context *context, uint32_t keep, vlit_error *error)
{
    return context->calls->finish ? context->calls->finish(context, keep, error) : VLIT_OK;
}

vlit_result vlit_job_run(vlit_context *context, const vlit_job *job, vlit_error *error)
{
    VLIT_REQUIRE(context, error);
    VLIT_TRY(vlit_run_begin(context, job, VLIT_PLACE_HOST, error));
    VLIT_TRY(context->calls->start(context, job->draws, job->draw_count, error));
    VLIT_TRY(vlit_run_finish(context, 0, error));
    context->stats.vertices = 0;
    for (size_t i = 0; i < job->draw_count; i++)
        context->stats.vertices += job->draws[i].vertex_count;
    return VLIT_OK;
}
