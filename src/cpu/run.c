/* Cutting draws into pieces, which tasks take in turn. The cuts depend on the job alone, so the
 * colours are the same bytes at any thread count. */
#include "cpu/run.h"

#include "cpu/context.h"
#include "cpu/draw.h"
#include "cpu/mesh.h"
#include "model/float_mode.h"
#include "model/prefetch.h"

#include <stdatomic.h>

/* Short runs are split while they take this share of the caller's time, averaged over this long.
 * They then come often enough to keep a worker awake, and an occasional one never wakes it. */
#define BUSY_LOAD 0.25
#define LOAD_SECONDS 2e-3

/* Work is counted in what one light costs one vertex. */
enum {
    VERTEX_WORK = 2,
    DRAW_WORK = 512,
    PIECE_WORK = 1 << 17, /* enough to be worth waking a thread for */
    SHORT_WORK = 1 << 11, /* enough to be worth handing to one that is awake */
    MOST_PIECES = 1024,   /* of one draw */
    LARGE_DRAW = 1 << 14  /* vertices: enough to be cut only between clusters */
};

typedef struct run {
    vlit_cpu_context *context;
    const vlit_job *job; /* the plan's, which a worker would reach one cache miss later */
    const vlit_draw *draws;
    size_t draw_count;
    double work;
    uint64_t listed; /* the lights that small draws have listed so far */
    vlit_cpu_room room;
    atomic_size_t next_piece;
    uint64_t middle; /* the place where a short run is cut in two */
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
    for (size_t i = take_piece(self); i < count; i = take_piece(self))
        light_piece(self, space, &work, pieces[i], pieces[i + 1]);
}

static void light_half(void *data, uint32_t index)
{
    run *self = data;
    if (index == 1) { /* the caller has just written these, and each would be missed in turn */
        VLIT_PREFETCH_BYTES(self->draws, sizeof *self->draws);
        VLIT_PREFETCH_BYTES(&self->context->lights, sizeof self->context->lights);
        VLIT_PREFETCH_BYTES(self->job->lights, VLIT_MIN(self->job->light_count, VLIT_SWEEP_LIGHTS) *
                                                   sizeof(vlit_light));
    }
    const vlit_piece ends[] = {{0, 0}, {0, self->middle}, {1, 0}};
    vlit_cpu_draw work;
    vlit_cpu_forget_draws(&work);
    light_piece(self, &self->context->workspaces.items[index], &work, ends[index], ends[index + 1]);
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
    const uint64_t step =
        vlit_round_up(VLIT_MAX(PIECE_WORK / each, route.places / MOST_PIECES + 1),
                      route.places < LARGE_DRAW ? VLIT_TILE_VERTICES : VLIT_CLUSTER_VERTICES);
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

/* One draw of a call, as code that was written for ProcessVertices makes them. A caller's own job
 * system is left out, since it may count on being left alone for so little. */
static bool is_short(const run *self)
{
    const vlit_context *base = &self->context->base;
    return self->draw_count == 1 && self->room.lights == 0 &&
           self->work >= SHORT_WORK + DRAW_WORK && self->work < 2 * PIECE_WORK &&
           base->device.threads > 1 && !base->options.threads.run;
}

/* A draw of few lights gives the same bytes wherever it is cut between steps. The caller takes the
 * larger part, since the worker starts later by about what planning a draw costs. */
static void cut_in_two(run *self)
{
    const double places = (double)vlit_route_for(self->draws, 0).places;
    const double lighting = self->work - DRAW_WORK;
    const double steps = places * self->work / (2 * lighting * VLIT_STEP_VERTICES);
    self->middle = (uint64_t)(steps + 0.5) * VLIT_STEP_VERTICES;
}

/* An exponential moving average. */
static void add_short_load(vlit_cpu_context *context, double started, double ended)
{
    const double period = ended - context->short_run_ended;
    const double kept = VLIT_MAX(LOAD_SECONDS - period, 0);
    context->short_load =
        (context->short_load * kept + ended - started) / VLIT_MAX(period, LOAD_SECONDS);
    context->short_run_ended = ended;
}

static uint32_t count_tasks(const run *self)
{
    const uint64_t most =
        VLIT_MIN(self->context->base.device.threads, self->context->pieces.count - 1);
    return self->work < 2 * PIECE_WORK ? 1
                                       : (uint32_t)VLIT_MIN(self->work / PIECE_WORK, (double)most);
}

vlit_result vlit_cpu_start(vlit_context *base, const vlit_draw *draws, size_t count,
                           vlit_error *error)
{
    vlit_cpu_context *context = (vlit_cpu_context *)base;
    /* One draw of few lights is planned in less time than reading the clock takes. */
    const bool plans = count > 1 || context->lights.plan.job->light_count > VLIT_SWEEP_LIGHTS;
    const double started = plans ? vlit_seconds() : 0;
    run self = {
        .context = context, .job = context->lights.plan.job, .draws = draws, .draw_count = count};
    VLIT_TRY(cut_draws(&self, error));
    const bool split = context->short_load > BUSY_LOAD && is_short(&self);
    const uint32_t tasks = split ? 2 : count_tasks(&self);
    if (split)
        cut_in_two(&self);
    VLIT_TRY(vlit_cpu_reserve(context, tasks, self.room, error));

    const double planned = vlit_seconds();
    vlit_pool_run(&context->pool, tasks, split ? light_half : light_pieces, &self);
    const double ended = vlit_seconds();
    for (uint32_t i = 0; i < (split ? 1 : tasks); i++) { /* a first half counts for both */
        base->stats.vertex_lights += context->workspaces.items[i].vertex_lights;
        context->workspaces.items[i].vertex_lights = 0;
    }
    if (is_short(&self))
        add_short_load(context, planned, ended);
    base->stats.plan_seconds += plans ? planned - started : 0;
    base->stats.dispatch_seconds += ended - planned;
    return VLIT_OK;
}
