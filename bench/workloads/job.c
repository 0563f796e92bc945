#include "workloads/job.h"

#include "workloads/layouts.h"

#include <cglm/clipspace/view_lh.h>
#include <stdlib.h>
#include <string.h>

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
    const vlit_color ambient = {0.02f + step, 0.1f, 0.18f - step, 1};
    for (size_t i = 0; i < work->job.draw_count; i++)
        work->draws[i].state.ambient = ambient;
}
