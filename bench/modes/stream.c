/* Vertices are made chunk by chunk. Of the colours, only a sample is kept: the first and last of
 * every chunk, and seeded ones between. Their vertices are made again for the comparison. */
#include "modes/modes.h"

#include "timing/judge.h"
#include "workloads/random.h"

#include "console/progress.h"

#include <stdlib.h>

enum {
    WARM_UP_VERTICES = 1 << 22,
    BLOCK = 1 << 14,       /* vertices compared in one call */
    MOST_SAMPLES = 1 << 20 /* past this they are compared at once, so that memory stays bounded */
};

typedef struct sample {
    uint64_t vertex;
    color_pair colors;
} sample;

typedef struct stream_state {
    uint64_t written, next_sampled;
    sample *samples;
    size_t sample_count;
    vlit_comparison comparison;
    vlit_result failure; /* of a callback, with its message in `error` */
    vlit_error error;
    surface_vertex block_vertices[BLOCK];
    color_pair block_colors[BLOCK];
} stream_state;

static const char *stream_obstacle(const contestant *self)
{
    if (self->work.kind->skinned)
        return "the streamed vertices have no weights";
    return workload_has_one_draw(self->work.kind) ? NULL : "a stream has one draw";
}

static vlit_result open_stream(contestant *self, vlit_error *error)
{
    stream_state *state = contestant_allocate_state(self, sizeof *state, error);
    if (!state)
        return VLIT_ERROR_MEMORY;
    self->warm_up_vertices = WARM_UP_VERTICES;
    state->samples = malloc(MOST_SAMPLES * sizeof *state->samples);
    return state->samples ? VLIT_OK : runner_fail(VLIT_ERROR_MEMORY, "out of memory", error);
}

static void close_stream(contestant *self)
{
    const stream_state *state = self->state;
    if (state)
        free(state->samples);
}

static vlit_result compare_kept(contestant *self, const vlit_context *judge, vlit_error *error)
{
    stream_state *state = self->state;
    vlit_result result = VLIT_OK;
    while (!result && state->sample_count > 0) {
        const size_t count = state->sample_count < BLOCK ? state->sample_count : BLOCK;
        state->sample_count -= count;
        for (size_t i = 0; i < count; i++) {
            const sample *kept = &state->samples[state->sample_count + i];
            surface_generate(self->field->grid, self->work.kind->shuffled, kept->vertex, 1,
                             &state->block_vertices[i]);
            state->block_colors[i] = kept->colors;
        }
        result = compare_sample(&self->work.job, state->block_vertices, state->block_colors, count,
                                judge, &state->comparison, error);
    }
    return result;
}

static bool generate(void *user, uint64_t first, size_t count, void *vertices)
{
    contestant *self = user;
    const double start = clock_seconds();
    surface_generate(self->field->grid, self->work.kind->shuffled, first, count, vertices);
    self->last.generate_seconds += clock_seconds() - start;
    return true;
}

static void keep(contestant *self, uint64_t vertex, color_pair colors)
{
    stream_state *state = self->state;
    /* A callback must not use the context, so the reference finds its own threads. */
    if (state->sample_count == MOST_SAMPLES && !state->failure)
        state->failure = compare_kept(self, NULL, &state->error);
    if (!state->failure)
        state->samples[state->sample_count++] = (sample){vertex, colors};
}

static bool take_sample(void *user, uint64_t first, size_t count, const void *colors)
{
    contestant *self = user;
    stream_state *state = self->state;
    const color_pair *pairs = colors;
    if (first != state->written || count == 0) {
        state->failure =
            runner_fail(VLIT_ERROR_DEVICE, "a chunk's colours came out of turn", &state->error);
        return false;
    }
    state->written += count;

    const uint64_t last = first + count - 1;
    const uint64_t gap = self->work.draws[0].vertex_count / self->check.vertices;
    keep(self, first, pairs[0]);
    while (state->next_sampled < last) {
        if (state->next_sampled > first)
            keep(self, state->next_sampled, pairs[state->next_sampled - first]);
        state->next_sampled +=
            gap > 1 ? 1 + random_bits(self->check.seed, state->next_sampled) % (2 * gap - 1) : 1;
    }
    if (last > first)
        keep(self, last, pairs[count - 1]);
    return !state->failure;
}

static vlit_result run_stream(contestant *self, vlit_error *error)
{
    stream_state *state = self->state;
    state->written = state->next_sampled = 0;
    state->comparison = (vlit_comparison){0};

    /* Other runs are over too soon to need a bar of their own. */
    const bool long_run = self->work.draws[0].vertex_count >= 100000000;
    const vlit_stream stream = {.read = generate,
                                .write = take_sample,
                                .progress = long_run ? progress_update : NULL,
                                .user = self,
                                .memory_budget = self->options.limits.staging_memory};
    const vlit_result result =
        vlit_job_stream(self->context, &self->work.job, &stream, NULL, error);
    contestant_count_call(self);
    return state->failure ? runner_fail(state->failure, state->error.message, error) : result;
}

static vlit_result compare_stream(contestant *self, vlit_comparison *comparison, vlit_error *error)
{
    const stream_state *state = self->state;
    if (state->written != self->work.draws[0].vertex_count)
        return runner_fail(VLIT_ERROR_DEVICE, "the stream ended at the wrong vertex", error);
    const vlit_result result = compare_kept(self, self->check.judge, error);
    *comparison = state->comparison;
    return result;
}

const runner stream_runner = {.mode = "stream",
                              .streams = true,
                              .obstacle = stream_obstacle,
                              .open = open_stream,
                              .run = run_stream,
                              .compare = compare_stream,
                              .close = close_stream};
