/* vlit_job_compare: judges a sample of a job's vertices on every core. */
#include "model/pool.h"
#include "model/validate.h"
#include "reference/judge.h"
#include "reference/sample.h"

#include <float.h>
#include <string.h>

enum {
    DEFAULT_WORK = 1 << 26, /* vertices times lights: a few seconds if every light is in range */
    TASK_WORK = 1 << 15,
    ROUND_TASKS = 128 /* between two reports of progress */
};

typedef struct tally {
    uint64_t on_edge, wrong, wrong_positions, wrong_normals;
    double largest_error, position_share, normal_share;
    double badness; /* of the worst vertex; negative until there is one */
    uint64_t worst;
} tally;

typedef struct comparer {
    const vlit_job *job;
    vlit_compare_options options;
    ref_scene scene;
    ref_sample sample;
    vlit_pool pool;        /* its own, since several threads may compare with one context */
    uint64_t first, share; /* the round's first place in the sample, and the places for each task */
    tally tallies[ROUND_TASKS];
} comparer;

vlit_compare_options vlit_compare_options_default(void)
{
    return (vlit_compare_options){.max_work = DEFAULT_WORK};
}

/* The earlier vertex wins a tie, so the result does not depend on the threads. */
static void merge(tally *into, const tally *later)
{
    into->on_edge += later->on_edge;
    into->wrong += later->wrong;
    into->wrong_positions += later->wrong_positions;
    into->wrong_normals += later->wrong_normals;
    into->position_share = VLIT_MAX(into->position_share, later->position_share);
    into->normal_share = VLIT_MAX(into->normal_share, later->normal_share);
    into->largest_error = VLIT_MAX(into->largest_error, later->largest_error);
    if (later->badness > into->badness) {
        into->badness = later->badness;
        into->worst = later->worst;
    }
}

static ref_draw load_draw(const comparer *self, size_t index)
{
    const vlit_draw *draw = &self->job->draws[index];
    return vlit_ref_draw(&self->scene, draw, &draw->vertices);
}

static void judge_share(void *data, uint32_t task)
{
    comparer *self = data;
    const ref_sample *sample = &self->sample;
    const uint64_t first = self->first + task * self->share;
    const uint64_t end = VLIT_MIN(first + self->share, sample->count);
    tally sum = {.badness = -1};
    ref_draw draw = {0};
    uint64_t draw_start = 0;
    for (uint64_t place = first; place < end; place++) {
        const uint64_t vertex = vlit_ref_sample_vertex(sample, place);
        if (!draw.draw || vertex < draw_start || vertex - draw_start >= draw.draw->vertex_count) {
            const size_t index = vlit_ref_sample_draw(sample, vertex);
            draw = load_draw(self, index);
            draw_start = sample->starts[index];
        }
        const ref_judgement judgement = vlit_ref_judge(&draw, vertex - draw_start);
        const bool on_edge = judgement.verdict == VLIT_VERDICT_ON_EDGE;
        merge(&sum, &(tally){.on_edge = on_edge,
                             .wrong = judgement.verdict == VLIT_VERDICT_WRONG,
                             .wrong_positions = judgement.position_share > 1,
                             .wrong_normals = judgement.normal_share > 1,
                             .largest_error = on_edge ? 0 : judgement.error,
                             .position_share = judgement.position_share,
                             .normal_share = judgement.normal_share,
                             .badness = judgement.badness,
                             .worst = vertex});
        if (self->options.verdicts)
            self->options.verdicts[vertex] = (uint8_t)judgement.verdict;
    }
    self->tallies[task] = sum;
}

static vlit_result judge_sample(comparer *self, tally *sum, vlit_error *error)
{
    const vlit_compare_options *options = &self->options;
    const uint64_t count = self->sample.count;
    self->share = (uint64_t)ceil(TASK_WORK / self->sample.work_per_vertex);
    while (self->first < count) {
        const uint64_t wanted = vlit_divide_up(count - self->first, self->share);
        const uint32_t tasks = (uint32_t)VLIT_MIN(wanted, ROUND_TASKS);
        vlit_pool_run(&self->pool, tasks, judge_share, self);
        for (uint32_t i = 0; i < tasks; i++)
            merge(sum, &self->tallies[i]);
        self->first = VLIT_MIN(self->first + tasks * self->share, count);
        if (options->progress && !options->progress(options->user, self->first, count))
            return VLIT_FAIL(error, VLIT_ERROR_CANCELLED,
                             "the progress callback cancelled the comparison");
    }
    return VLIT_OK;
}

static vlit_result compare(comparer *self, const vlit_context *context, const vlit_options *host,
                           vlit_comparison *comparison, vlit_error *error)
{
    const ref_sample *sample = &self->sample;
    VLIT_TRY(vlit_ref_scene_load(&self->scene, self->job, &host->allocator, error));
    VLIT_TRY(vlit_ref_sample_choose(&self->sample, context, self->job, &self->scene, &self->options,
                                    &host->allocator, error));
    const uint64_t vertices = sample->starts[sample->draw_count];
    if (self->options.verdicts)
        memset(self->options.verdicts, 0, (size_t)vertices);
    tally sum = {.badness = -1};
    VLIT_TRY(judge_sample(self, &sum, error));

    *comparison = (vlit_comparison){
        .vertices = vertices,
        .compared = sample->count,
        .on_edge = sum.on_edge,
        .wrong = sum.wrong,
        .largest_error = sum.largest_error,
        .wrong_positions = sum.wrong_positions,
        .wrong_normals = sum.wrong_normals,
        .largest_position_share = (float)fmin(sum.position_share, FLT_MAX),
        .largest_normal_share = (float)fmin(sum.normal_share, FLT_MAX),
    };
    if (sample->count > 0) {
        const size_t index = vlit_ref_sample_draw(sample, sum.worst);
        const ref_draw draw = load_draw(self, index);
        comparison->worst = vlit_ref_difference(&draw, sum.worst - sample->starts[index]);
        comparison->worst.draw = index;
    }
    return VLIT_OK;
}

vlit_result vlit_job_compare(const vlit_context *context, const vlit_job *job,
                             const vlit_compare_options *options, vlit_comparison *comparison,
                             vlit_error *error)
{
    VLIT_REQUIRE(comparison, error);
    *comparison = (vlit_comparison){0};
    comparer self = {.job = job, .options = options ? *options : vlit_compare_options_default()};
    VLIT_TRY(vlit_validate_reserved(self.options.reserved, sizeof self.options.reserved,
                                    "options.reserved", error));
    VLIT_TRY(vlit_validate_with(&(vlit_validator){NULL, job, VLIT_PLACE_HOST}, error));
    for (size_t i = 0; i < job->draw_count; i++)
        VLIT_TRY(vlit_ref_validate_vertices(job, i, error));

    const vlit_options host = context ? context->options : vlit_options_default();
    self.pool = vlit_pool_make(&host);
    const vlit_result result = compare(&self, context, &host, comparison, error);
    vlit_pool_release(&self.pool);
    vlit_ref_sample_release(&self.sample, &host.allocator);
    vlit_ref_scene_release(&self.scene, &host.allocator);
    return result;
}
