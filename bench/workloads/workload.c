#include "workloads/workload.h"

#include "workloads/layouts.h"
#include "workloads/random.h"

#include <cglm/clipspace/view_lh.h>
#include <stdlib.h>
#include <string.h>

#define WORKLOAD_FIELDS(id, ...) {__VA_ARGS__},
#define WORKLOAD_NAME(id, name, ...) name,
const workload workloads[WORKLOAD_COUNT] = {WORKLOADS(WORKLOAD_FIELDS)};
const char *const workload_names[WORKLOAD_COUNT + 1] = {WORKLOADS(WORKLOAD_NAME)};

bool workload_has_one_draw(const workload *kind)
{
    return kind->layout == LAYOUT_SURFACE && !kind->parts && !kind->equal_draws &&
           !kind->varied_draws.most_vertices;
}

double workload_extra_bytes(const workload *kind)
{
    const double least = kind->varied_draws.least_vertices, most = kind->varied_draws.most_vertices;
    double draws = most > 0 ? log(most / least) / (most - least) : 0;
    if (kind->layout == LAYOUT_PORT)
        draws = 0.1;
    return 4 * draws * sizeof(vlit_draw) + (kind->skinned ? 2.0 * sizeof(skin_vertex) : 0);
}

bool allocate_layout(workload_job *work, size_t draws, size_t meshes, uint64_t vertices)
{
    work->job.draws = work->draws = calloc(draws, sizeof *work->draws);
    work->details = calloc(draws, sizeof *work->details);
    work->meshes = calloc(meshes, sizeof *work->meshes);
    work->mesh_count = meshes;
    if (vertices > SIZE_MAX / sizeof(surface_vertex))
        return false;
    if (vertices) {
        work->vertices = work->own_vertices = calloc((size_t)vertices, sizeof(surface_vertex));
        work->vertex_count = vertices;
    }
    return work->draws && work->details && work->meshes && (!vertices || work->own_vertices);
}

/* Every object has bones of its own, over the one mesh that they share. */
static bool add_skeleton(workload_job *work)
{
    work->body = skeleton_create(work->vertices, (size_t)work->vertex_count);
    work->poses = calloc(work->object_count, sizeof *work->poses);
    work->matrices = calloc(work->object_count, sizeof *work->matrices);
    if (!work->body || !work->poses || !work->matrices)
        return false;
    for (size_t i = 0; i < work->object_count; i++) {
        work->poses[i] = (vlit_pose){.influences = INFLUENCES,
                                     .weight_count = INFLUENCES,
                                     .matrices = (const float *)&work->matrices[i],
                                     .matrix_count = BONES};
    }
    for (size_t i = 0; i < work->job.draw_count; i++) {
        work->draws[i].vertices.pose = &work->body->attributes;
        work->draws[i].pose = &work->poses[i * work->object_count / work->job.draw_count];
    }
    return true;
}

static double mean_lights(const workload_job *work)
{
    double pairs = 0;
    for (const vlit_draw *draw = work->draws; draw < work->draws + work->job.draw_count; draw++)
        pairs += (double)draw->vertex_count *
                 (double)(draw->own_lights ? draw->light_index_count : work->job.light_count);
    return pairs / (double)work->lit_vertices;
}

bool workload_job_init(workload_job *work, const workload *kind, uint64_t vertex_count,
                       uint64_t light_count, const surface_vertex *vertices, color_pair *colors)
{
    static bool (*const lay_out[])(workload_job *, uint64_t) = {[LAYOUT_SURFACE] = lay_out_surface,
                                                                [LAYOUT_SURFACES] = lay_out_copies,
                                                                [LAYOUT_BUNNIES] = lay_out_copies,
                                                                [LAYOUT_LEVEL] = lay_out_level,
                                                                [LAYOUT_PORT] = lay_out_port};
    *work = (workload_job){.kind = kind,
                           .job = vlit_job_default(),
                           .colors = colors,
                           .vertices = vertices,
                           .vertex_count = vertex_count,
                           .object_count =
                               (size_t)at_most(kind->objects + !kind->objects, vertex_count)};
    vlit_job *job = &work->job;
    const bool fixed_lights = kind->mix == LIGHTS_NONE || kind->mix == LIGHTS_PORT;
    job->dialect = kind->dialect;
    job->light_count = light_count && !fixed_lights ? (size_t)light_count : kind->lights;
    job->lights = work->lights = calloc(job->light_count + 1, sizeof *work->lights);
    if (!work->lights)
        return false;
    make_lights(work);

    mat4 view;
    glm_lookat_lh((vec3){20, 60, -90}, GLM_VEC3_ZERO, GLM_YUP, view);
    memcpy(job->view, view, sizeof job->view);
    if (!lay_out[kind->layout](work, vertex_count))
        return false;
    if (kind->skinned && work->vertices && !add_skeleton(work))
        return false;
    work->lights_per_vertex = mean_lights(work);
    workload_job_animate(work, 0);
    return true;
}

void workload_job_release(workload_job *work)
{
    free(work->lights);
    free(work->draws);
    free(work->details);
    free(work->own_vertices);
    free(work->meshes);
    free(work->body);
    free(work->poses);
    free(work->matrices);
    level_destroy(work->whole);
    *work = (workload_job){0};
}

void workload_job_animate(workload_job *work, uint64_t frame)
{
    if (work->whole) {
        level_look(work, frame);
        work->lights_per_vertex = mean_lights(work);
    } else {
        move_lights(work, frame);
    }
    for (size_t i = 0; work->body && i < work->object_count; i++)
        skeleton_animate(frame + (i << 32), work->matrices[i]);

    const float step = (float)(frame % 5) * 0.04f;
    vlit_color ambient = {0.02f + step, 0.1f, 0.18f - step, 1};
    if (work->kind->layout == LAYOUT_PORT) /* D3DRS_AMBIENT has eight bits a channel */
        ambient = vlit_color_unpack(vlit_color_pack(ambient));
    for (size_t i = 0; i < work->job.draw_count; i++)
        work->draws[i].state.ambient = ambient;
}
