/* Cutting draws into pieces, which tasks take in turn. The cuts depend on the job alone, so the
 * colours are the same bytes at any thread count. */
#include "cpu/run.h"

#include "cpu/context.h"
#include "cpu/draw.h"
#include "cpu/mesh.h"
#include "model/float_mode.h"

#include <stdatomic.h>

/* Work is counted in what one light costs one vertex. */
enum {
    VERTEX_WORK = 2,
    DRAW_WORK = 512,
    PIECE_WORK = 1 << 17, /* enough to be worth waking a thread for */
    SPLIT_WORK = 1 << 12, /* enough to be worth sharing with one that is probably awake */
    MOST_PIECES = 1024,   /* of one draw */
    LARGE_DRAW = 1 << 14  /* vertices: enough to be cut only between clusters */
};

typedef struct run {
    vlit_cpu_context *context;
    const vlit_draw *draws;
    size_t draw_count;
    double work;
    uint64_t listed; /* the lights that small draws have listed so far */
    vlit_cpu_room room;
    atomic_size_t next_piece;
    _Atomic uint64_t vertex_lights;
} run;

static void light_piece(const run *self, vlit_workspace *space, vlit_cpu_draw *work,
                        vlit_piece from, vlit_piece to)
{
    for (size_t i = from.draw; i < to.draw + (to.place > 0); i++) {
        const vlit_draw *draw = &self->draws[i];
        if (draw->vertex_count == 0)
            continue;
        if (work->draw != draw) {
            vlit_flush_subnormals(false); /* subnormals in a matrix or a light count */
            vlit_cpu_take_draw(&self->context->lights, draw, i > 0 ? draw - 1 : NULL, space, work);
            vlit_flush_subnormals(true);
        }
        self->context->kernel->light(space, work, i == from.draw ? from.place : 0,
                                     i == to.draw ? to.place : work->route.places);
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
    vlit_cpu_draw work;
    vlit_cpu_forget_draws(&work);
    space->vertex_lights = 0;
    for (size_t i = take_piece(self); i < count; i = take_piece(self))
        light_piece(self, space, &work, pieces[i], pieces[i + 1]);
    atomic_fetch_add_explicit(&self->vertex_lights, space->vertex_lights, memory_order_relaxed);
}

static vlit_result add_piece(vlit_cpu_context *context, size_t draw, uint64_t place,
                             vlit_error *error)
{
    VLIT_TRY(VLIT_RESERVE(&context->base.options.allocator, &context->pieces,
                          context->pieces.count + 1, error));
    context->pieces.items[context->pieces.count++] = (vlit_piece){draw, place};
    return VLIT_OK;
}

/* Tells the comparison where a draw was cut. */
static vlit_result note_cut(const run *self, size_t index, const vlit_route *route, uint64_t place,
                            vlit_error *error)
{
    vlit_context *base = &self->context->base;
    const vlit_draw *draw = &self->draws[index];
    const uint32_t *order = route->tiles ? route->tiles->order : NULL;
    const uint64_t element = (order ? order[place] : route->origin + place) - draw->first_vertex;
    if (element >= draw->vertex_count)
        return VLIT_OK;
    VLIT_TRY(VLIT_RESERVE(&base->options.allocator, &base->cuts, base->cuts.count + 1, error));
    base->cuts.items[base->cuts.count++] = (vlit_cut){index, element};
    return VLIT_OK;
}

/* How many lights survive culling is not known yet: this guesses a few, and a small share. */
static uint64_t work_per_vertex(const vlit_light_table *table, const vlit_draw *draw, size_t lights)
{
    const size_t few = 16;
    return VERTEX_WORK + (draw->pose ? draw->pose->influences : 0) +
           (table->culls && lights > few ? few + lights / 128 : lights);
}

/* Draws prepare their own few lights, until so many have that filling the table costs less. */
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

/* How many vertices each piece of a draw has. A run of one small draw is cut in two, since code that
 * was written for ProcessVertices makes thousands of those in a row. The calling thread starts
 * sooner than a worker, so the first piece is the larger. */
static uint64_t piece_size(const run *self, uint64_t vertices, uint64_t each, size_t lights)
{
    const uint64_t usual =
        vlit_round_up(VLIT_MAX(PIECE_WORK / each, vertices / MOST_PIECES + 1),
                      vertices < LARGE_DRAW ? VLIT_TILE_VERTICES : VLIT_CLUSTER_VERTICES);
    if (self->draw_count > 1 || lights > VLIT_SWEEP_LIGHTS || self->work < SPLIT_WORK)
        return usual;
    const uint64_t half = vlit_round_up((vertices + DRAW_WORK / each) / 2, VLIT_STEP_VERTICES);
    return VLIT_MIN(usual, half);
}

/* `*open` is the work in the last piece so far. Small draws join it. */
static vlit_result cut_draw(run *self, size_t index, uint64_t *open, vlit_error *error)
{
    vlit_cpu_context *context = self->context;
    const vlit_draw *draw = &self->draws[index];
    VLIT_TRY(prepare_lights(self, draw, error));
    const size_t lights = vlit_cpu_most_lights(&context->lights, draw);
    const vlit_route route = vlit_route_for(draw, lights);
    const uint64_t each = work_per_vertex(&context->lights, draw, lights);
    self->work += (double)route.places * (double)each + DRAW_WORK;
    if (lights > VLIT_SWEEP_LIGHTS)
        self->room.lights =
            VLIT_MAX(self->room.lights, draw->own_lights ? draw->light_index_count : lights);
    self->room.bones = VLIT_MAX(self->room.bones, vlit_bone_count(draw));

    if (*open >= PIECE_WORK) {
        VLIT_TRY(add_piece(context, index, 0, error));
        *open = 0;
    }
    *open += VLIT_MIN(route.places, PIECE_WORK) * each + DRAW_WORK;
    if (route.places <= VLIT_TILE_VERTICES)
        return VLIT_OK;
    const uint64_t step = piece_size(self, route.places, each, lights);
    for (uint64_t place = step; place < route.places; place += step) {
        VLIT_TRY(add_piece(context, index, place, error));
        VLIT_TRY(note_cut(self, index, &route, place, error));
    }
    return VLIT_OK;
}

/* A last piece marks the end. */
static vlit_result cut_draws(run *self, vlit_error *error)
{
    uint64_t open = 0;
    self->context->pieces.count = 0;
    VLIT_TRY(add_piece(self->context, 0, 0, error));
    for (size_t i = 0; i < self->draw_count; i++)
        VLIT_TRY(cut_draw(self, i, &open, error));
    return add_piece(self->context, self->draw_count, 0, error);
}

/* The caller's job system is only given long runs, since we do not know what a task costs there. */
static uint32_t count_tasks(const run *self)
{
    const vlit_context *base = &self->context->base;
    const uint64_t most = VLIT_MIN(base->device.threads, self->context->pieces.count - 1);
    const double least = base->options.threads.run ? 1 : 2;
    return (uint32_t)VLIT_MIN(VLIT_MAX(self->work / PIECE_WORK, least), (double)most);
}

vlit_result vlit_cpu_start(vlit_context *base, const vlit_draw *draws, size_t count,
                           vlit_error *error)
{
    vlit_cpu_context *context = (vlit_cpu_context *)base;
    /* One draw of few lights is planned in less time than reading the clock takes. */
    const bool plans = count > 1 || context->lights.plan.job->light_count > VLIT_SWEEP_LIGHTS;
    const double started = plans ? vlit_seconds() : 0;
    run self = {.context = context, .draws = draws, .draw_count = count};
    VLIT_TRY(cut_draws(&self, error));
    const uint32_t tasks = count_tasks(&self);
    VLIT_TRY(vlit_cpu_reserve(context, tasks, self.room, error));

    const double planned = vlit_seconds();
    vlit_pool_run(&context->pool, tasks, light_pieces, &self);
    const double ended = vlit_seconds();
    base->stats.vertex_lights += self.vertex_lights;
    base->stats.plan_seconds += plans ? planned - started : 0;
    base->stats.dispatch_seconds += ended - planned;
    return VLIT_OK;
}
