/* The modes that call vlit_frame_record on an imported device, as an engine does. `record` times
 * only the host's part, and the others wait for the fence. The colours stay on the device. */
#include "modes/geometry.h"

#include "console/progress.h"

#include <stdlib.h>
#include <string.h>

typedef struct engine {
    rig base;
    geometry vertices; /* unless they are resident meshes */
    gpu_buffer matrices;
    vlit_buffer *registered_colors, *registered_matrices;
    vlit_frame *frame;

    /* The workload's frame, but in the buffers. */
    vlit_draw *draws;
    vlit_pose *poses;
    vlit_job *calls;
    size_t call_count;
    char *job_copy; /* room for its lights and draws */
} engine;

static void move_draw(contestant *self, size_t index)
{
    const engine *state = self->state;
    const workload_job *work = &self->work;
    vlit_draw *draw = &state->draws[index];
    *draw = work->draws[index];
    const uint64_t start = (uint64_t)((char *)draw->diffuse.data - (char *)work->colors);
    draw_set_colors(draw, NULL);
    draw->diffuse.buffer = draw->specular.buffer = state->registered_colors;
    draw->diffuse.offset += start;
    draw->specular.offset += start;
    if (!draw->mesh)
        geometry_bind(&state->vertices, work->details[index].mesh, draw);
    if (state->poses)
        draw->pose = state->poses + (draw->pose - work->poses);
}

/* Where a call is made for each lighting, a draw's own lights are consecutive, and become the
 * call's. */
static void add_to_calls(engine *state, const workload_job *work, vlit_draw *draw)
{
    vlit_job call = work->job;
    call.draws = draw;
    call.draw_count = 1;
    if (work->kind->calls == CALL_FOR_EACH_LIGHTING) {
        call.lights += draw->light_indices[0];
        call.light_count = draw->light_index_count;
        draw->own_lights = false;
        draw->light_indices = NULL;
        draw->light_index_count = 0;
    }
    vlit_job *next = &state->calls[state->call_count];
    if (state->call_count > 0 && work->kind->calls != CALL_FOR_EACH_DRAW &&
        next[-1].lights == call.lights) {
        next[-1].draw_count++;
    } else {
        *next = call;
        state->call_count++;
    }
}

static void describe_frame(contestant *self)
{
    engine *state = self->state;
    state->call_count = 0;
    for (size_t i = 0; i < self->work.job.draw_count; i++) {
        move_draw(self, i);
        add_to_calls(state, &self->work, &state->draws[i]);
    }
}

/* A level is still whole at this point. */
static vlit_result prepare(contestant *self, vlit_error *error)
{
    const engine *state = self->state;
    if (self->unprepared || self->how->unexecuted)
        return VLIT_OK;
    describe_frame(self);
    const double start = clock_seconds();
    vlit_result result = VLIT_OK;
    for (size_t i = 0; !result && i < state->call_count; i++)
        result = vlit_vulkan_prepare(self->context, &state->calls[i], error);
    self->prepare_seconds = clock_seconds() - start;
    return result;
}

static vlit_result create_registered(contestant *self, VkDeviceSize size, gpu_buffer *buffer,
                                     vlit_buffer **registered, vlit_error *error)
{
    const vlit_result result = rig_create_buffer(self, size, rig_engine_usage(self), buffer, error);
    return result ? result : register_buffer(self->context, buffer, registered, error);
}

static vlit_result open_matrices(contestant *self, vlit_error *error)
{
    engine *state = self->state;
    const workload_job *work = &self->work;
    state->poses = calloc(work->object_count, sizeof *state->poses);
    if (!state->poses)
        return gpu_out_of_memory(error);
    const vlit_result result =
        create_registered(self, work->object_count * sizeof *work->matrices, &state->matrices,
                          &state->registered_matrices, error);
    for (size_t i = 0; i < work->object_count; i++) {
        state->poses[i] = work->poses[i];
        state->poses[i].matrices = NULL;
        state->poses[i].matrix_buffer = state->registered_matrices;
        state->poses[i].matrix_offset = i * sizeof *work->matrices;
    }
    return result;
}

static vlit_result open_engine(contestant *self, vlit_error *error)
{
    engine *state = contestant_allocate_state(self, sizeof *state, error);
    if (!state)
        return VLIT_ERROR_MEMORY;
    const vlit_job *job = &self->work.job;
    state->draws = calloc(job->draw_count, sizeof *state->draws);
    state->calls = calloc(job->draw_count, sizeof *state->calls);
    state->job_copy =
        malloc(job->light_count * sizeof *job->lights + job->draw_count * sizeof *job->draws);
    if (!state->draws || !state->calls || !state->job_copy)
        return gpu_out_of_memory(error);

    vlit_result result = rig_open(self, error);
    if (!result)
        result = rig_import(self, error);
    if (!result)
        result = vlit_frame_create(self->context, &state->frame, error);
    if (!result)
        result = create_registered(self, self->field->vertex_count * sizeof(color_pair),
                                   &state->base.colors, &state->registered_colors, error);
    return result || !self->work.kind->matrices_in_buffer ? result : open_matrices(self, error);
}

static vlit_result open_with_meshes(contestant *self, vlit_error *error)
{
    vlit_result result = open_engine(self, error);
    if (!result)
        result = contestant_make_resident(self, error);
    return result ? result : prepare(self, error);
}

static vlit_result open_in_buffers(contestant *self, bool separate, vlit_error *error)
{
    vlit_result result = open_engine(self, error);
    if (!result)
        result = geometry_open(&((engine *)self->state)->vertices, self, separate, error);
    return result ? result : prepare(self, error);
}

static vlit_result open_with_buffer(contestant *self, vlit_error *error)
{
    return open_in_buffers(self, false, error);
}

static vlit_result open_with_buffers(contestant *self, vlit_error *error)
{
    return open_in_buffers(self, true, error);
}

static void close_engine(contestant *self)
{
    engine *state = self->state;
    if (!state)
        return;
    free(state->draws);
    free(state->poses);
    free(state->calls);
    free(state->job_copy);
    const bool alive = rig_may_close(self);
    geometry_close(&state->vertices, self, alive);
    if (!alive)
        return;
    vlit_frame_destroy(state->frame);
    vlit_buffer_release(state->registered_colors);
    vlit_buffer_release(state->registered_matrices);
    gpu_buffer_destroy(&state->base.gpu, &state->matrices);
    rig_close(self);
}

/* Matrices in a buffer are as if the device had animated them, so putting them there is free. */
static vlit_result begin_frame(contestant *self, vlit_error *error)
{
    engine *state = self->state;
    describe_frame(self);
    const vlit_result result =
        self->how->unexecuted
            ? VLIT_OK
            : gpu_buffer_write(&state->base.gpu, &state->matrices, 0, self->work.matrices,
                               (size_t)state->matrices.size, error);
    return result ? result : rig_begin(self, error);
}

/* The validation layer cannot tell that two calls write different parts of one buffer. */
static void separate_calls(const gpu_device *gpu)
{
    const VkPipelineStageFlags stage = VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT;
    const VkMemoryBarrier barrier = {.sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER,
                                     .srcAccessMask = VK_ACCESS_SHADER_WRITE_BIT,
                                     .dstAccessMask = VK_ACCESS_SHADER_WRITE_BIT};
    gpu->vk.CmdPipelineBarrier(gpu->commands, stage, stage, 0, 1, &barrier, 0, NULL, 0, NULL);
}

static vlit_result record_frame(contestant *self, vlit_error *error)
{
    const engine *state = self->state;
    const double start = clock_seconds();
    vlit_frame_reset(state->frame);
    vlit_result result = VLIT_OK;
    for (size_t i = 0; !result && i < state->call_count; i++) {
        if (i > 0 && self->options.validate)
            separate_calls(&state->base.gpu);
        result = vlit_frame_record(state->frame, state->base.gpu.commands, &state->calls[i], error);
        contestant_count_call(self);
    }
    self->last.host_seconds = clock_seconds() - start;
    return result;
}

static vlit_result record_and_submit(contestant *self, vlit_error *error)
{
    const vlit_result result = record_frame(self, error);
    return result ? result : rig_submit(self, error);
}

/* The least that recording could cost, since it must copy the job. Repeating warms the caches. */
static vlit_result time_copy(contestant *self, vlit_error *error)
{
    (void)error;
    const engine *state = self->state;
    const vlit_job *job = &self->work.job;
    const size_t light_bytes = job->light_count * sizeof *job->lights;
    double *best = &self->result.copy_seconds;
    for (int attempt = 0; attempt < 3; attempt++) {
        const double start = clock_seconds();
        memcpy(state->job_copy, job->lights, light_bytes);
        memcpy(state->job_copy + light_bytes, state->draws, job->draw_count * sizeof *job->draws);
        const double seconds = clock_seconds() - start;
        *best = *best > 0 && *best < seconds ? *best : seconds;
    }
    return VLIT_OK;
}

static vlit_result read_colors(contestant *self, vlit_error *error)
{
    time_copy(self, error);
    return rig_read(self, error);
}

static vlit_result submit_and_read(contestant *self, vlit_error *error)
{
    const vlit_result result = rig_submit(self, error);
    return result ? result : read_colors(self, error);
}

#define ENGINE(name, opener)                                                                       \
    .mode = (name), .obstacle = rig_obstacle, .open = (opener), .before = begin_frame,             \
    .close = close_engine
#define TO_THE_FENCE .run = record_and_submit, .after = read_colors
#define UNEXECUTED                                                                                 \
    .backend = "unexecuted", .records = true, .unexecuted = true, .run = record_frame,             \
    .after = time_copy

const runner record_runner = {ENGINE("record", open_with_meshes), .records = true,
                              .run = record_frame, .after = submit_and_read};
const runner mesh_runner = {ENGINE("mesh", open_with_meshes), TO_THE_FENCE};
const runner buffer_runner = {ENGINE("buffer", open_with_buffer), TO_THE_FENCE};
const runner buffers_runner = {ENGINE("buffers", open_with_buffers), TO_THE_FENCE};

const runner unexecuted_record_runner = {ENGINE("record", open_with_meshes), UNEXECUTED};
const runner unexecuted_buffer_runner = {ENGINE("buffer", open_with_buffer), UNEXECUTED};
const runner unexecuted_buffers_runner = {ENGINE("buffers", open_with_buffers), UNEXECUTED};
