#include "timing/contestant.h"

#include "console/message.h"
#include "flags/device.h"

#include <stdlib.h>

vlit_result runner_fail(vlit_result result, const char *message, vlit_error *error)
{
    snprintf(error->message, sizeof error->message, "%s", message);
    return result;
}

void *contestant_allocate_state(contestant *self, size_t size, vlit_error *error)
{
    self->state = calloc(1, size);
    if (!self->state)
        runner_fail(VLIT_ERROR_MEMORY, "out of memory", error);
    return self->state;
}

/* Whole pages, as an engine's allocator gives for buffers of this size. */
static void *allocate_pages(uint64_t count, size_t size)
{
    enum {
        PAGE = 4096
    };
    if (count > (SIZE_MAX - PAGE) / size)
        return NULL;
    return aligned_alloc(PAGE, ((size_t)count * size + PAGE - 1) / PAGE * PAGE);
}

static const surface_vertex *arena_vertices(arena *field, bool shuffled)
{
    surface_vertex **vertices = shuffled ? &field->shuffled : &field->ordered;
    if (*vertices)
        return *vertices;
    *vertices = allocate_pages(field->vertex_count, sizeof **vertices);
    if (*vertices)
        surface_generate(field->grid, shuffled, 0, (size_t)field->vertex_count, *vertices);
    return *vertices;
}

void arena_release(arena *field)
{
    surface_destroy(field->grid);
    free(field->ordered);
    free(field->shuffled);
    free(field->colors);
    *field = (arena){0};
}

static bool describe_work(contestant *self, const entry *wanted)
{
    const workload *kind = wanted->kind;
    arena *field = self->field;
    if (!field->grid)
        field->grid = surface_create(field->vertex_count);
    if (!field->grid)
        return false;
    if (self->how->streams) {
        /* Many draws will be refused, and at a stream's size they would fill the memory first. */
        const uint64_t count = workload_has_one_draw(kind) ? field->vertex_count : 1;
        return workload_job_init(&self->work, kind, count, wanted->light_count, NULL, NULL);
    }
    if (!field->colors)
        field->colors = allocate_pages(field->vertex_count, sizeof *field->colors);
    const bool shares = kind->layout == LAYOUT_SURFACE;
    const surface_vertex *vertices = shares ? arena_vertices(field, kind->shuffled) : NULL;
    return (vertices || !shares) && field->colors &&
           workload_job_init(&self->work, kind, field->vertex_count, wanted->light_count, vertices,
                             field->colors);
}

exit_status contestant_note_failure(contestant *self, vlit_result result, const vlit_error *error)
{
    if (result == VLIT_OK)
        return STATUS_DONE;
    self->result.outcome = OUTCOME_FAILED;
    self->result.failure = result_status(result);
    snprintf(self->result.reason, sizeof self->result.reason, "%.255s", error->message);
    return self->result.failure;
}

static void name_result(bench_result *result, const entry *wanted)
{
    const char *backend = wanted->backend ? wanted->backend : wanted->how->backend;
    snprintf(result->name, sizeof result->name, "%s/%s/%s", wanted->kind->name,
             backend ? backend : backend_name(result->device.backend), wanted->how->mode);
}

static void describe_result(bench_result *result, const workload_job *work)
{
    result->lights = work->job.light_count;
    result->lights_per_vertex = work->lights_per_vertex;
    result->draws = work->job.draw_count;
    result->lit_vertices = (double)result->vertices;
    for (size_t i = 0; i < work->job.draw_count; i++)
        result->used_vertices += work->details[i].used_vertices;
    result->bytes_per_vertex = (uint32_t)(sizeof(surface_vertex) + sizeof(color_pair) +
                                          (work->body ? sizeof(skin_vertex) : 0));
}

exit_status contestant_open(contestant *self, const entry *wanted, arena *field)
{
    const runner *how = wanted->how;
    *self = (contestant){.how = how,
                         .field = field,
                         .options = wanted->options,
                         .unprepared = wanted->unprepared,
                         .result = {.vertices = field->vertex_count,
                                    .records = how->records,
                                    .unexecuted = how->unexecuted}};
    bench_result *result = &self->result;
    vlit_error error;
    const context_maker create = wanted->create ? wanted->create : vlit_context_create;
    vlit_result opened = create(&wanted->options, &self->context, &error);
    if (!opened)
        result->device = *vlit_context_device(self->context);
    name_result(result, wanted);
    if (!opened && !describe_work(self, wanted))
        opened = runner_fail(VLIT_ERROR_MEMORY, "out of memory", &error);
    if (opened)
        return contestant_note_failure(self, opened, &error);
    describe_result(result, &self->work);

    const char *obstacle = how->obstacle ? how->obstacle(self) : NULL;
    if (obstacle) {
        result->outcome = OUTCOME_SKIPPED;
        snprintf(result->reason, sizeof result->reason, "%s", obstacle);
        return STATUS_DONE;
    }
    self->opened = true;
    opened = how->open ? how->open(self, &error) : VLIT_OK;
    result->compile_seconds = self->prepare_seconds;
    return contestant_note_failure(self, opened, &error);
}

void contestant_close(contestant *self)
{
    if (self->opened && self->how->close)
        self->how->close(self);
    free(self->state);
    contestant_destroy_meshes(self);
    vlit_context_destroy(self->context);
    workload_job_release(&self->work);
    *self = (contestant){.result = self->result};
}

void contestant_use_meshes(contestant *self)
{
    workload_job *work = &self->work;
    for (size_t i = 0; i < work->job.draw_count; i++)
        work->draws[i].mesh = self->meshes[work->details[i].mesh];
}

vlit_result contestant_make_resident(contestant *self, vlit_error *error)
{
    const workload_job *work = &self->work;
    self->meshes = calloc(work->mesh_count, sizeof(vlit_mesh *));
    if (!self->meshes)
        return runner_fail(VLIT_ERROR_MEMORY, "out of memory", error);
    vlit_result result = VLIT_OK;
    for (size_t i = 0; !result && i < work->mesh_count; i++) {
        vlit_vertices vertices = surface_attributes(work->vertices + work->meshes[i].first);
        vertices.pose = work->draws->vertices.pose;
        result = vlit_mesh_create(self->context, &vertices, work->meshes[i].count, &self->meshes[i],
                                  error);
    }
    contestant_use_meshes(self);
    return result;
}

/* A runner that has lost its device leaves no context, and then its meshes must stay too. */
void contestant_destroy_meshes(contestant *self)
{
    for (size_t i = 0; self->context && self->meshes && i < self->work.mesh_count; i++)
        vlit_mesh_destroy(self->meshes[i]);
    free(self->meshes);
    self->meshes = NULL;
}

void contestant_count_call(contestant *self)
{
    const vlit_stats before = self->last.stats;
    vlit_stats *sum = &self->last.stats;
    *sum = vlit_context_stats(self->context);
    sum->plan_seconds += before.plan_seconds;
    sum->upload_seconds += before.upload_seconds;
    sum->dispatch_seconds += before.dispatch_seconds;
    sum->readback_seconds += before.readback_seconds;
    sum->compile_seconds += before.compile_seconds;
    sum->device_timed &= before.device_timed || !self->last.has_stats;
    sum->vertices += before.vertices;
    sum->vertex_lights += before.vertex_lights;
    sum->invocations += before.invocations;
    sum->dispatches += before.dispatches;
    sum->submissions += before.submissions;
    self->last.has_stats = true;
}

/* A first run may have shortened a lone draw. */
uint64_t contestant_lit_vertices(const contestant *self)
{
    const workload_job *work = &self->work;
    return work->job.draw_count == 1 ? work->draws->vertex_count : work->lit_vertices;
}
