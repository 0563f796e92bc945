/* A run's draws are cut into pieces of about equal work, which tasks take in turn. The cuts depend
 * on the job alone, so the colours are the same bytes at any thread count. */
#include "cpu/run.h"

#include "cpu/draw.h"
#include "cpu/incoherent.h"
#include "cpu/route.h"
#include "model/float_mode.h"

#include <stdatomic.h>

/* Work is counted in units of what one light costs one vertex: about a nanosecond. */
enum {
    VERTEX_WORK = 2,
    DRAW_WORK = 512,
    PIECE_WORK = 1 << 17, /* enough to be worth waking a thread for */
    SPLIT_WORK = 1 << 12, /* enough to be worth sharing with one that is probably awake */
    MOST_PIECES = 1024,   /* of one draw */
    LARGE_DRAW = 1 << 14  /* vertices: enough to be cut only between clusters */
};

_Static_assert(DRAW_WORK + VLIT_TILE_VERTICES * (VERTEX_WORK + VLIT_SWEEP_LIGHTS) < SPLIT_WORK,
               "vlit_cpu_run_next gives no thread a share of one tile");

typedef struct run {
    vlit_cpu_context *context;
    const vlit_draw *draws;
    size_t draw_count;
    double work;
    uint64_t last_piece_work;
    uint64_t listed; /* the lights that small draws have listed so far */
    vlit_cpu_needs needs;
    atomic_size_t next_piece;
    _Atomic uint64_t vertex_lights;
} run;

static void light_piece(const run *self, vlit_workspace *space, vlit_piece from, vlit_piece to)
{
    const vlit_kernel *kernel = self->context->kernel;
    for (size_t i = from.draw; i < to.draw + (to.offset > 0); i++) {
        const vlit_draw *draw = &self->draws[i];
        if (draw->vertex_count == 0)
            continue;
        const vlit_cpu_draw *work =
            vlit_cpu_take_draw(self->context, draw, i > 0 ? draw - 1 : NULL, space);
        const uint64_t first = i == from.draw ? from.offset : 0;
        const uint64_t end = i == to.draw ? to.offset : work->route.length;
        if (i == from.draw && from.sorts)
            vlit_light_sorted(kernel, space, work, first, end);
        else
            kernel->light(space, work, first, end);
    }
}

static size_t take_piece(run *self)
{
    return atomic_fetch_add_explicit(&self->next_piece, 1, memory_order_relaxed);
}

static void light_pieces(void *data, uint32_t index)
{
    run *self = data;
    const vlit_piece *pieces = self->context->pieces.items;
    const size_t count = self->context->pieces.count - 1;
    vlit_workspace *space = &self->context->workspaces.items[index];
    space->vertex_lights = 0;
    for (size_t i = take_piece(self); i < count; i = take_piece(self))
        light_piece(self, space, pieces[i], pieces[i + 1]);
    atomic_fetch_add_explicit(&self->vertex_lights, space->vertex_lights, memory_order_relaxed);
}

static vlit_result add_piece(vlit_cpu_context *context, vlit_piece piece, vlit_error *error)
{
    VLIT_TRY(VLIT_RESERVE(&context->base.options.allocator, &context->pieces,
                          context->pieces.count + 1, error));
    context->pieces.items[context->pieces.count++] = piece;
    return VLIT_OK;
}

/* Tells vlit_job_compare where a draw was cut, so that it samples the vertices there. */
static vlit_result note_cut(const run *self, size_t index, const vlit_route *route, uint64_t offset,
                            vlit_error *error)
{
    vlit_context *base = &self->context->base;
    const vlit_draw *draw = &self->draws[index];
    const uint32_t *order = route->tiles ? route->tiles->order : NULL;
    const uint64_t element = (order ? order[offset] : route->origin + offset) - draw->first_vertex;
    if (element >= draw->vertex_count)
        return VLIT_OK;
    VLIT_TRY(VLIT_RESERVE(&base->options.allocator, &base->cuts, base->cuts.count + 1, error));
    base->cuts.items[base->cuts.count++] = (vlit_cut){index, element};
    return VLIT_OK;
}

/* How many lights survive culling is not known yet, so this guesses a few plus a small share. */
static uint64_t work_per_vertex(const vlit_light_table *table, const vlit_draw *draw, size_t lights)
{
    const size_t few = 16;
    return VERTEX_WORK + (draw->pose ? draw->pose->influences : 0) +
           (table->culls && lights > few ? few + lights / 128 : lights);
}

/* A draw of few lights converts them itself. Once the draws have listed more lights than the job
 * has, it is cheaper to convert them all once, into the table. */
static vlit_result prepare_lights(run *self, const vlit_draw *draw, vlit_error *error)
{
    vlit_light_table *table = &self->context->lights;
    if (!draw->state.lighting)
        return VLIT_OK;
    const size_t listed = vlit_listed_lights(table, draw).count;
    if (draw->vertex_count < VLIT_OBJECT_SPACE_VERTICES)
        self->listed += listed;
    if (!table->filled &&
        (listed > VLIT_SWEEP_LIGHTS || self->listed > table->plan.job->light_count))
        VLIT_TRY(vlit_light_table_fill(table, &self->context->pool, error));
    return draw->own_lights || !table->filled ? VLIT_OK : vlit_light_table_add_tree(table, error);
}

/* Does all that allocates for a draw, or notes it in `needs`, since tasks may not allocate. */
static vlit_result prepare_draw(run *self, const vlit_draw *draw, size_t *lights, bool *sorts,
                                vlit_error *error)
{
    VLIT_TRY(prepare_lights(self, draw, error));
    *lights = vlit_cpu_most_lights(&self->context->lights, draw);
    self->needs.bones = VLIT_MAX(self->needs.bones, vlit_bone_count(draw));
    if (*lights <= VLIT_SWEEP_LIGHTS)
        return VLIT_OK;
    self->needs.lights =
        VLIT_MAX(self->needs.lights, draw->own_lights ? draw->light_index_count : *lights);
    VLIT_TRY(vlit_route_prepare(self->context, draw, *lights, error));
    return vlit_detect_incoherence(self->context, draw, *lights, &self->needs, sorts, error);
}

/* The vertices in each piece of a draw. A run of one small draw is cut in two, since code that was
 * written for ProcessVertices makes thousands of those in a row. The calling thread starts sooner
 * than a worker does, so the first piece is the larger. */
static uint64_t piece_size(const run *self, uint64_t vertices, uint64_t each, size_t lights)
{
    const uint64_t usual =
        vlit_round_up(VLIT_MAX(PIECE_WORK / each, vertices / MOST_PIECES + 1),
                      vertices < LARGE_DRAW ? VLIT_TILE_VERTICES : VLIT_CLUSTER_VERTICES);
    if (self->draw_count > 1 || lights > VLIT_SWEEP_LIGHTS || self->work < SPLIT_WORK)
        return usual;
    const uint64_t half =
        vlit_round_up((vertices + DRAW_WORK / each) / 2, VLIT_MOST_BATCH_VERTICES);
    return VLIT_MIN(usual, half);
}

/* Equal pieces, as large as may be, since more vertices sort into smaller boxes. */
static uint64_t sorted_piece_size(uint64_t vertices)
{
    return vlit_divide_up(vertices, vlit_divide_up(vertices, VLIT_SORTED_PIECE_VERTICES));
}

/* A draw joins the last piece if that has room, so many small draws make one piece. */
static vlit_result cut_draw(run *self, size_t index, vlit_error *error)
{
    vlit_cpu_context *context = self->context;
    const vlit_draw *draw = &self->draws[index];
    size_t lights = 0;
    bool sorts = false;
    VLIT_TRY(prepare_draw(self, draw, &lights, &sorts, error));
    const vlit_route route = vlit_route_for(context, draw, lights);
    const uint64_t each = work_per_vertex(&context->lights, draw, lights);
    self->work += (double)route.length * (double)each + DRAW_WORK;

    if (sorts || self->last_piece_work >= PIECE_WORK) {
        VLIT_TRY(add_piece(context, (vlit_piece){index, 0, sorts}, error));
        self->last_piece_work = 0;
    }
    self->last_piece_work += VLIT_MIN(route.length, PIECE_WORK) * each + DRAW_WORK;
    if (route.length <= VLIT_TILE_VERTICES)
        return VLIT_OK;
    const uint64_t size =
        sorts ? sorted_piece_size(route.length) : piece_size(self, route.length, each, lights);
    for (uint64_t offset = size; offset < route.length; offset += size) {
        VLIT_TRY(add_piece(context, (vlit_piece){index, offset, sorts}, error));
        VLIT_TRY(note_cut(self, index, &route, offset, error));
    }
    return VLIT_OK;
}

/* An extra piece marks the end of the last. */
static vlit_result cut_draws(run *self, vlit_error *error)
{
    self->context->pieces.count = 0;
    self->last_piece_work = PIECE_WORK; /* so that the first draw starts a piece */
    for (size_t i = 0; i < self->draw_count; i++)
        VLIT_TRY(cut_draw(self, i, error));
    return add_piece(self->context, (vlit_piece){self->draw_count}, error);
}

/* The caller's job system is only given long runs, since we do not know what a task costs there. */
static uint32_t count_tasks(const run *self)
{
    const vlit_context *base = &self->context->base;
    const uint64_t most = VLIT_MIN(base->device.threads, self->context->pieces.count - 1);
    const double least = base->options.threads.run ? 1 : 2;
    return (uint32_t)VLIT_MIN(VLIT_MAX(self->work / PIECE_WORK, least), (double)most);
}

static vlit_result light_draws(vlit_cpu_context *context, const vlit_draw *draws, size_t count,
                               vlit_error *error)
{
    /* One draw of few lights is prepared in less time than reading the clock takes. */
    const bool times_plan = count > 1 || context->lights.plan.job->light_count > VLIT_SWEEP_LIGHTS;
    const double started = times_plan ? vlit_seconds() : 0;
    run self = {.context = context, .draws = draws, .draw_count = count};
    const vlit_float_mode callers = vlit_float_mode_reset();
    const vlit_result result = cut_draws(&self, error);
    vlit_float_mode_restore(callers);
    VLIT_TRY(result);
    const uint32_t tasks = count_tasks(&self);
    VLIT_TRY(vlit_cpu_reserve(context, tasks, self.needs, error));

    const double planned = vlit_seconds();
    vlit_pool_run(&context->pool, tasks, light_pieces, &self);
    vlit_stats *stats = &context->base.stats;
    stats->dispatch_seconds += vlit_seconds() - planned;
    stats->plan_seconds += times_plan ? planned - started : 0;
    stats->vertex_lights += self.vertex_lights;
    return VLIT_OK;
}

vlit_result vlit_cpu_start(vlit_context *base, const vlit_draw *draws, size_t count,
                           vlit_error *error)
{
    vlit_cpu_context *context = (vlit_cpu_context *)base;
    context->generation++;
    return light_draws(context, draws, count, error);
}

/* Most draws of a real game have about five vertices. Cutting such a draw, and timing it, would
 * take longer than lighting it, so it goes straight to the kernel. */
vlit_result vlit_cpu_run_next(vlit_context *base, const vlit_draw *draw, bool same_state,
                              vlit_error *error)
{
    vlit_cpu_context *context = (vlit_cpu_context *)base;
    context->generation += !same_state;
    if (!context->lights.filled) /* they have lasted for two draws, and may for many */
        VLIT_TRY(vlit_light_table_fill(&context->lights, &context->pool, error));
    if (draw->vertex_count > VLIT_TILE_VERTICES || draw->pose ||
        context->lights.enabled.count > VLIT_SWEEP_LIGHTS)
        return light_draws(context, draw, 1, error);

    vlit_workspace *space = context->workspaces.items;
    const vlit_float_mode callers = vlit_float_mode_reset();
    space->vertex_lights = 0;
    context->kernel->light(space, vlit_cpu_take_draw(context, draw, NULL, space), 0,
                           draw->vertex_count);
    vlit_float_mode_restore(callers);
    base->stats.vertex_lights = space->vertex_lights;
    return VLIT_OK;
}
