/* Blending, tweening and the geometry outputs. Most cases blend alike, and so share pipelines. */
#include "suite/suite.h"

#include <math.h>

enum {
    USUAL_BLEND = 0, /* rows of the table */
    D3DCOLOR_BLEND = 4
};

/* Each turns, shifts and scales unevenly, so that a normal needs its inverse transpose. */
static void make_matrices(trial *t)
{
    for (size_t i = 0; i < TRIAL_MATRICES; i++) {
        float *matrix = t->matrices[i];
        const float angle = trial_random(t, -0.4f, 0.4f);
        trial_place(matrix, angle, trial_random(t, 0.8f, 1.2f), 0);
        matrix[5] *= trial_random(t, 0.7f, 1.3f);
        for (int k = 12; k < 15; k++)
            matrix[k] = trial_random(t, -0.2f, 0.2f);
    }
}

/* Over the variants: each count of influences, given and derived last weights, and each format. */
static void blend_as(trial *t, int variant)
{
#define F(name) VLIT_FORMAT_##name
    static const struct {
        uint32_t influences, weight_count, matrix_count;
        vlit_format weights, indices;
        trial_layout layout;
    } rows[] = {{4, 4, TRIAL_MATRICES, F(FLOAT4), F(UINT16X4), TRIAL_INTERLEAVED},
                {1, 0, 256, F(NONE), F(UINT8X4), TRIAL_INTERLEAVED},
                {2, 1, 2, F(FLOAT1), F(NONE), TRIAL_PLANAR},
                {3, 2, 40, F(HALF2), F(UINT8X4), TRIAL_UNALIGNED},
                {4, 3, 40, F(BGRA8), F(UINT8X4_BGRA), TRIAL_IN_PLACE},
                {3, 3, 3, F(UNORM16X4), F(NONE), TRIAL_INTERLEAVED},
                {2, 2, 40, F(UNORM16X2), F(UINT16X4), TRIAL_PLANAR}};
#undef F
    make_matrices(t);
    vlit_pose *pose = t->poses;
    *pose = (vlit_pose){rows[variant].influences, rows[variant].weight_count, t->matrices[0],
                        .matrix_count = rows[variant].matrix_count};
    t->pose_attributes.weights.format = rows[variant].weights;
    t->pose_attributes.indices.format = rows[variant].indices;
    t->layout = rows[variant].layout;
    t->draw.pose = pose;
    t->draw.vertices.pose = &t->pose_attributes;
    /* The weights add up to about 1, and nothing may make that exact. */
    for (trial_vertex *v = t->vertices; v < t->vertices + t->vertex_count; v++) {
        for (int i = 0; i < 4; i++) {
            v->weights[i] = trial_random(t, 0.7f, 1.3f) / (float)pose->influences;
            v->indices[i] = floorf(trial_random(t, 0, (float)pose->matrix_count - 0.01f));
        }
    }
}

static void blend(trial *t)
{
    blend_as(t, t->variant);
}

/* With a weight of 0 it is ignored, and otherwise the vertex is not valid. */
static void index_past_the_list(trial *t)
{
    blend_as(t, USUAL_BLEND);
    for (size_t i = 0; i + 2 < t->vertex_count; i += 41) {
        trial_vertex *v = &t->vertices[i];
        v[0].indices[i % 4] = TRIAL_MATRICES;
        v[1].indices[i % 4] = UINT16_MAX;
        v[1].weights[i % 4] = 0;
        v[2].weights[i % 4] = NAN;
    }
}

/* The given weights add up to 1, so the derived one is at most a rounding residue, and exporters
 * leave its index at 255. The variant is the weights' format. */
static void unused_last_index(trial *t)
{
    blend_as(t, D3DCOLOR_BLEND);
    t->pose_attributes.weights.format = (vlit_format)t->variant;
    for (size_t i = 0; i < t->vertex_count; i++) {
        trial_vertex *v = &t->vertices[i];
        const float first = i % 8 ? floorf(trial_random(t, 0, 255)) : 255;
        const float second = floorf(trial_random(t, 0, 255 - first));
        v->weights[0] = first / 255;
        v->weights[1] = second / 255;
        v->weights[2] = (255 - first - second) / 255;
        v->indices[3] = 255;
    }
}

static void opengl_rescaled(trial *t)
{
    blend_as(t, USUAL_BLEND);
    t->job.dialect = VLIT_DIALECT_OPENGL;
    t->draw.state.rescale_normals = true;
}

static void vary_pose(trial *t, size_t index, vlit_draw *draw)
{
    draw->pose = &t->poses[index % TRIAL_POSES];
}

/* Each draw has one of several lists of matrices. The first list does not scale and the second
 * scales evenly, which spares their normals the inverse transpose. */
void suite_make_crowd(trial *t)
{
    const uint32_t bones = TRIAL_MATRICES / TRIAL_POSES;
    blend_as(t, USUAL_BLEND);
    for (trial_vertex *v = t->vertices; v < t->vertices + t->vertex_count; v++) {
        for (int i = 0; i < 4; i++)
            v->indices[i] = fmodf(v->indices[i], (float)bones);
    }
    for (uint32_t i = 0; i < 2 * bones; i++) {
        const float angle = trial_random(t, -0.4f, 0.4f);
        trial_place(t->matrices[i], angle, i < bones ? 1 : trial_random(t, 0.8f, 1.2f), angle / 2);
    }
    t->poses->matrix_count = bones;
    for (size_t i = 1; i < TRIAL_POSES; i++) {
        t->poses[i] = t->poses[0];
        t->poses[i].matrix_offset = i * bones * sizeof t->matrices[0];
    }
    t->draw_count = 60;
    t->vary = vary_pose;
}

/* The variant is the route. The lights reach the vertices only where the pose has put them. */
static void blend_culled(trial *t)
{
    blend_as(t, USUAL_BLEND);
    for (size_t i = 0; i < t->vertex_count; i++)
        t->vertices[i].position.z += 3;
    for (size_t i = 0; i < TRIAL_MATRICES; i++) {
        for (int k = 0; k < 3; k++)
            t->matrices[i][12 + k] -= 3 * t->matrices[i][8 + k];
    }
    trial_scatter_lights(t);
    t->route = (trial_route)t->variant;
}

static void tween_by(trial *t, float factor)
{
    t->poses[0] = (vlit_pose){.tweened = true, .tween = factor};
    t->pose_attributes.position2.format = t->pose_attributes.normal2.format = VLIT_FORMAT_FLOAT3;
    t->draw.pose = t->poses;
    t->draw.vertices.pose = &t->pose_attributes;
    for (trial_vertex *v = t->vertices; v < t->vertices + t->vertex_count; v++) {
        v->position2 = (vlit_vec3){0.9f * v->position.x, 0.6f * v->position.y, -v->position.z};
        v->normal2 = trial_random_vector(t, 0.3f, -0.6f);
    }
}

/* The variant is the factor, in tenths. */
static void tween(trial *t)
{
    tween_by(t, (float)t->variant / 10);
}

static void tween_packed(trial *t)
{
    tween(t);
    t->pose_attributes.position2.format = VLIT_FORMAT_HALF4;
    t->pose_attributes.normal2.format = VLIT_FORMAT_SNORM8X4;
}

static void tween_culled(trial *t)
{
    tween_by(t, 0.75f);
    for (trial_vertex *v = t->vertices; v < t->vertices + t->vertex_count; v++) {
        v->position.z += 3;
        v->position2.z -= 1;
    }
    trial_scatter_lights(t);
    t->route = (trial_route)t->variant;
}

static void write_geometry(trial *t, vlit_format normal)
{
    t->geometry.position.format = VLIT_FORMAT_FLOAT4;
    t->geometry.normal.format = normal;
    float *projection = t->geometry.projection;
    projection[0] = 1.5f;
    projection[5] = -2;
    projection[10] = 1.01f;
    projection[11] = 1;
    projection[14] = -0.101f;
    projection[15] = 0;
    t->draw.geometry = &t->geometry;
}

static void geometry_blended(trial *t)
{
    index_past_the_list(t);
    write_geometry(t, VLIT_FORMAT_FLOAT3);
    t->route = (trial_route)t->variant;
}

static void geometry_unposed(trial *t)
{
    trial_place(t->draw.world, 0.2f, 1.3f, 0.1f);
    t->draw.state.normalize_normals = t->draw.state.back_face = true;
    write_geometry(t, VLIT_FORMAT_HALF4);
    t->layout = TRIAL_IN_PLACE;
}

/* As a shadow pass has it. */
static void positions_only(trial *t)
{
    tween_by(t, 0.4f);
    write_geometry(t, VLIT_FORMAT_NONE);
    t->draw.diffuse.format = t->draw.specular.format = VLIT_FORMAT_NONE;
}

const suite_case pose_cases[] = {
    {"blend/four-indexed", blend, USUAL_BLEND},
    {"blend/one-index", blend, 1, SUITE_SMALL},
    {"blend/two-planar", blend, 2, SUITE_SMALL},
    {"blend/three-half-unaligned", blend, 3, SUITE_SMALL},
    {"blend/four-d3dcolor-in-place", blend, D3DCOLOR_BLEND, SUITE_SMALL},
    {"blend/three-16-bit", blend, 5, SUITE_SMALL},
    {"blend/two-16-bit", blend, 6, SUITE_SMALL},
    {"blend/index-past-the-list", index_past_the_list},
    {"blend/unused-last-index-bytes", unused_last_index, VLIT_FORMAT_BGRA8, SUITE_SMALL},
    {"blend/unused-last-index-floats", unused_last_index, VLIT_FORMAT_FLOAT3, SUITE_SMALL},
    {"blend/opengl-rescaled", opengl_rescaled, 0, SUITE_SMALL},
    {"blend/crowd", suite_make_crowd, 0, SUITE_LARGE},
    {"blend/culled", blend_culled, TRIAL_HOST, SUITE_LARGE},
    {"blend/culled-resident", blend_culled, TRIAL_RESIDENT, SUITE_LARGE},
    {"tween/between", tween, 3},
    {"tween/beyond", tween, 14, SUITE_SMALL},
    {"tween/packed", tween_packed, 6, SUITE_SMALL},
    {"tween/culled-resident", tween_culled, TRIAL_RESIDENT, SUITE_LARGE},
    {"geometry/blended", geometry_blended, TRIAL_HOST},
    {"geometry/blended-stream", geometry_blended, TRIAL_STREAM, (size_t)2 * SUITE_LARGE},
    {"geometry/unposed-half-normals", geometry_unposed, 0, SUITE_SMALL},
    {"geometry/positions-only", positions_only, 0, SUITE_SMALL},
    {0}};
