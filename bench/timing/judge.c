#include "timing/judge.h"

#include <inttypes.h>
#include <math.h>

static vlit_result compare_arena(contestant *self, vlit_comparison *comparison, vlit_error *error)
{
    const uint64_t lights = (uint64_t)ceil(fmax(self->work.lights_per_vertex, 1));
    vlit_compare_options options = vlit_compare_options_default();
    options.seed = self->check.seed;
    options.max_work =
        self->check.vertices == UINT64_MAX ? UINT64_MAX : self->check.vertices * lights;
    const vlit_result result =
        vlit_job_compare(self->check.judge, &self->work.job, &options, comparison, error);
    if (result || comparison->wrong)
        return result;

    /* A sample could miss a few vertices that were never written. Those are still zero, which no
     * lit vertex is: its alpha is that of color1. */
    const uint64_t count = contestant_lit_vertices(self);
    for (uint64_t i = 0; i < count; i++)
        comparison->wrong += self->field->colors[i].diffuse == 0;
    if (comparison->wrong)
        comparison->worst = (vlit_difference){0};
    return VLIT_OK;
}

vlit_result compare_sample(const vlit_job *job, const surface_vertex *vertices, color_pair *colors,
                           size_t count, const vlit_context *judge, vlit_comparison *total,
                           vlit_error *error)
{
    vlit_draw draw = job->draws[0];
    draw.vertices = surface_attributes(vertices);
    draw.vertex_count = count;
    draw_set_colors(&draw, colors);
    vlit_job sample = *job;
    sample.draws = &draw;
    vlit_compare_options all = vlit_compare_options_default();
    all.max_work = UINT64_MAX;

    vlit_comparison part;
    const vlit_result result = vlit_job_compare(judge, &sample, &all, &part, error);
    if (result)
        return result;
    if (part.wrong && !total->wrong)
        total->worst = part.worst;
    total->compared += part.compared;
    total->on_edge += part.on_edge;
    total->wrong += part.wrong;
    total->largest_error = fmax(total->largest_error, part.largest_error);
    return VLIT_OK;
}

static void record_verdict(bench_result *result, const vlit_comparison *comparison)
{
    result->compared += comparison->compared;
    result->on_edge += comparison->on_edge;
    result->largest_error = fmax(result->largest_error, comparison->largest_error);
    if (comparison->wrong == 0 && comparison->compared > 0)
        return;

    result->outcome = OUTCOME_WRONG;
    const vlit_difference *worst = &comparison->worst;
    const size_t length =
        (size_t)snprintf(result->reason, sizeof result->reason,
                         "wrong colours in %" PRIu64 " vertices, of %" PRIu64 " compared",
                         comparison->wrong, comparison->compared);
    if (worst->error > worst->tolerance)
        snprintf(result->reason + length, sizeof result->reason - length,
                 "; one has %s %c = %.4f where the reference has %.4f",
                 worst->channel < 4 ? "diffuse" : "specular", "rgba"[worst->channel % 4],
                 worst -> actual[worst->channel], worst -> expected[worst->channel]);
}

vlit_result contestant_judge(contestant *self, vlit_error *error)
{
    vlit_comparison comparison = {0};
    const vlit_result result =
        (self->how->compare ? self->how->compare : compare_arena)(self, &comparison, error);
    if (!result)
        record_verdict(&self->result, &comparison);
    return result;
}
