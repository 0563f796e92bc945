#include "timing/run.h"

#include "reports/machine.h"
#include "timing/judge.h"

#include "console/progress.h"

#include <math.h>
#include <string.h>

static vlit_result timed_run(contestant *self, vlit_error *error)
{
    timing *last = &self->last;
    *last = (timing){0};
    const double processor_start = machine_processor_seconds();
    const double start = clock_seconds();
    const vlit_result result = self->how->run(self, error);
    const double seconds = clock_seconds() - start;
    last->processor_seconds = machine_processor_seconds() - processor_start;
    if (last->seconds == 0)
        last->seconds = seconds;
    if (last->stats.device_timed)
        last->device_seconds = last->stats.dispatch_seconds;
    self->result.compile_seconds += last->stats.compile_seconds;
    self->result.peak_device_bytes = vlit_context_stats(self->context).peak_device_bytes;
    return result;
}

static vlit_result run_frame(contestant *self, vlit_error *error)
{
    const runner *how = self->how;
    workload_job_animate(&self->work, ++self->frame);
    if (self->meshes && self->work.whole)
        contestant_use_meshes(self);
    if (!how->streams)
        memset(self->field->colors, 0, (size_t)contestant_lit_vertices(self) * sizeof(color_pair));

    vlit_result result = how->before ? how->before(self, error) : VLIT_OK;
    if (!result)
        result = timed_run(self, error);
    if (!result && how->after)
        result = how->after(self, error);
    return result || how->unexecuted ? result : contestant_judge(self, error);
}

/* Sums over the frames of a walk that compiled nothing. */
typedef struct walk_sums {
    double frames, vertices, pairs, draws;
    timing times;
} walk_sums;

static void add_frame(walk_sums *sums, const contestant *self)
{
    const workload_job *work = &self->work;
    sums->frames++;
    sums->vertices += (double)work->lit_vertices;
    sums->pairs += (double)work->lit_vertices * work->lights_per_vertex;
    sums->draws += (double)work->job.draw_count;
    sums->times.seconds += self->last.seconds;
    sums->times.processor_seconds += self->last.processor_seconds;
    sums->times.host_seconds += self->last.host_seconds;
    sums->times.device_seconds += self->last.device_seconds;
}

static void take_means(contestant *self, const walk_sums *sums)
{
    self->result.lit_vertices = sums->vertices / sums->frames;
    self->result.lights_per_vertex = sums->pairs / sums->vertices;
    self->result.draws = (uint64_t)ceil(sums->draws / sums->frames);
    self->last.seconds = sums->times.seconds / sums->frames;
    self->last.processor_seconds = sums->times.processor_seconds / sums->frames;
    self->last.host_seconds = sums->times.host_seconds / sums->frames;
    self->last.device_seconds = sums->times.device_seconds / sums->frames;
}

/* The frames share the run's sample. */
static vlit_result walk_level(contestant *self, vlit_error *error)
{
    const uint32_t frames = self->work.kind->frames;
    const bool first_walk = self->frame == 0;
    const scrutiny whole = self->check;
    if (whole.vertices != UINT64_MAX)
        self->check.vertices = whole.vertices / frames + 2;
    walk_sums sums = {0};
    vlit_result result = VLIT_OK;
    for (uint32_t i = 0; !result && self->result.outcome == OUTCOME_TIMED && i < frames; i++) {
        const uint64_t before = vlit_context_stats(self->context).pipelines_compiled;
        self->check.seed = whole.seed * frames + i;
        result = run_frame(self, error);
        const uint64_t made = vlit_context_stats(self->context).pipelines_compiled - before;
        if (made == 0)
            add_frame(&sums, self);
        self->result.frames += first_walk;
        self->result.compiling_frames += first_walk && made > 0;
        self->result.late_pipelines += first_walk ? made : 0;
    }
    self->check = whole;
    if (sums.frames > 0)
        take_means(self, &sums);
    return result;
}

exit_status contestant_run(contestant *self)
{
    vlit_error error;
    const bool walks = self->work.kind->frames > 0;
    return contestant_note_failure(self, walks ? walk_level(self, &error) : run_frame(self, &error),
                                   &error);
}
