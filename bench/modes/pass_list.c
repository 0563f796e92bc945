/* The route through the draw list. */
#include "modes/pass.h"
#include "modes/replay.h"

#include "console/progress.h"

#include <vlit/draw_list.h>

typedef struct list_pass {
    pass base;
    vlit_draw_list *list;
} list_pass;

static vlit_result begin_list(contestant *self, vlit_error *error)
{
    return vlit_draw_list_begin(((const list_pass *)self->state)->list, 0, error);
}

static vlit_result add_to_list(contestant *self, size_t draw, bool changed, draw_lighting *lighting,
                               vlit_error *error)
{
    (void)changed;
    const list_pass *state = self->state;
    const vlit_draw *range = &self->work.draws[draw];
    const mesh_place *mesh = &state->base.vertices.meshes[self->work.details[draw].mesh];
    const vlit_d3d_input input = {
        .fvf = REPLAY_FVF, .buffer = mesh->registered, .offset = mesh->offset};
    vlit_draw_bindings bindings;
    const vlit_result result = vlit_draw_list_add_d3d(
        state->list, state->base.d3d, &input, 0, (uint32_t)range->first_vertex,
        (uint32_t)range->vertex_count, &bindings, error);
    lighting->colors = bindings.colors.buffer;
    lighting->offset = bindings.colors.offset + range->first_vertex * bindings.colors.stride;
    return result;
}

static vlit_result record_list(contestant *self, vlit_error *error)
{
    const list_pass *state = self->state;
    const vlit_result result =
        vlit_draw_list_record(state->list, state->base.base.gpu.commands, error);
    contestant_count_call(self);
    return result;
}

static vlit_result prepare_list(contestant *self, vlit_error *error)
{
    const list_pass *state = self->state;
    const vlit_job *job = &self->work.job;
    const double start = clock_seconds();
    vlit_result result = vlit_draw_list_begin_prepare(state->list, error);
    for (size_t i = 0; !result && i < job->draw_count; i++) {
        replay_changes changes;
        result = replay_draw(state->base.d3d, job, i, &changes, error);
        if (!result)
            result = add_to_list(self, i, changes.any, &(draw_lighting){0}, error);
    }
    if (!result)
        result = vlit_draw_list_end_prepare(state->list, error);
    self->prepare_seconds = clock_seconds() - start;
    return result;
}

static vlit_result open_list(contestant *self, const route *way, vlit_error *error)
{
    vlit_result result = pass_open(self, way, sizeof(list_pass), error);
    if (!result)
        result = pass_open_canvas(self, false, error);
    if (!result)
        result =
            vlit_draw_list_create(self->context, NULL, &((list_pass *)self->state)->list, error);
    return result || self->unprepared ? result : prepare_list(self, error);
}

static vlit_result open_separate(contestant *self, vlit_error *error)
{
    static const route way = {false, begin_list, add_to_list, record_list};
    return open_list(self, &way, error);
}

static vlit_result open_packed(contestant *self, vlit_error *error)
{
    static const route way = {true, begin_list, add_to_list, record_list};
    return open_list(self, &way, error);
}

static void close_list(contestant *self)
{
    if (rig_may_close(self))
        vlit_draw_list_destroy(((list_pass *)self->state)->list);
    pass_close(self);
}

const runner pass_runner = {
    .mode = "pass", PASS_RUNNER, .open = open_separate, .close = close_list};
const runner packed_pass_runner = {
    .mode = "packed-pass", PASS_RUNNER, .open = open_packed, .close = close_list};
