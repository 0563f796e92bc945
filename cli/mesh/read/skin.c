/* The library blends four influences at a time. Blending is a sum, so a vertex that has more goes
 * through it several times. */
#include "mesh/read/skin.h"

#include "mesh/finite.h"
#include "mesh/matrix.h"
#include "mesh/normals.h"

#include <math.h>

enum {
    AT_ONCE = 4
};

typedef struct blended {
    float weights[AT_ONCE];
    uint16_t joints[AT_ONCE];
    float position[4]; /* of one pass */
    vlit_vec3 normal;

    vlit_vec3 position_sum, normal_sum;
    bool mirrored;
} blended;

static void take_influences(const skin *s, size_t vertex, size_t first, blended *to)
{
    const skin_influence *from = s->influences + vertex * s->width;
    float sum = 0;
    for (size_t i = 0; i < s->width; i++)
        sum += from[i].weight;
    for (size_t i = 0; i < AT_ONCE; i++) {
        const bool used = sum > 0 && first + i < s->width && from[first + i].weight != 0;
        to->weights[i] = used ? from[first + i].weight / sum : 0;
        to->joints[i] = (uint16_t)(used ? from[first + i].joint : s->joint_count);
    }
    if (first == 0 && !(sum > 0))
        to->weights[0] = 1;
}

static bool blend(reader *r, vlit_context *context, const skin *s, const float *palette,
                  const mesh_geometry *geometry, blended *vertices)
{
    const uint32_t stride = sizeof *vertices;
    const vlit_pose_attributes attributes = {
        .weights = {vertices->weights, stride, VLIT_FORMAT_FLOAT4},
        .indices = {vertices->joints, stride, VLIT_FORMAT_UINT16X4}};
    const vlit_pose pose = {AT_ONCE, AT_ONCE, palette,
                            .matrix_count = (uint32_t)s->joint_count + 1};
    vlit_geometry_outputs outputs = vlit_geometry_outputs_default();
    outputs.position = (vlit_output){vertices->position, stride, VLIT_FORMAT_FLOAT4};
    vlit_draw draw = vlit_draw_default();
    draw.vertices.position =
        (vlit_attribute){geometry->positions, sizeof(vlit_vec3), VLIT_FORMAT_FLOAT3};
    if (geometry->normals) {
        draw.vertices.normal =
            (vlit_attribute){geometry->normals, sizeof(vlit_vec3), VLIT_FORMAT_FLOAT3};
        outputs.normal = (vlit_output){&vertices->normal, stride, VLIT_FORMAT_FLOAT3};
    }
    draw.vertices.pose = &attributes;
    draw.vertex_count = geometry->vertex_count;
    draw.pose = &pose;
    draw.geometry = &outputs;
    vlit_job job = vlit_job_default();
    job.draws = &draw;
    job.draw_count = 1;
    vlit_error problem;
    return vlit_job_run(context, &job, &problem) == VLIT_OK ||
           READER_FAIL(r, "a skin cannot be posed: %s", problem.message);
}

static void add(vlit_vec3 *sum, float x, float y, float z)
{
    *sum = (vlit_vec3){sum->x + x, sum->y + y, sum->z + z};
}

static bool blend_all(reader *r, const skin *s, const float *palette, const mesh_geometry *geometry,
                      blended *vertices)
{
    vlit_options options = vlit_options_default();
    options.device = "reference";
    options.threads.count = 1; /* a file may have thousands of small skins */
    vlit_context *context = NULL;
    vlit_error problem;
    if (vlit_context_create(&options, &context, &problem) != VLIT_OK)
        return READER_FAIL(r, "a skin cannot be posed: %s", problem.message);
    bool done = true;
    for (size_t first = 0; done && (first == 0 || first < s->width); first += AT_ONCE) {
        for (size_t i = 0; i < geometry->vertex_count; i++)
            take_influences(s, i, first, &vertices[i]);
        done = blend(r, context, s, palette, geometry, vertices);
        for (blended *v = vertices; done && v < vertices + geometry->vertex_count; v++) {
            add(&v->position_sum, v->position[0], v->position[1], v->position[2]);
            add(&v->normal_sum, v->normal.x, v->normal.y, v->normal.z);
            for (size_t k = 0; first == 0 && k < AT_ONCE; k++) {
                if (v->weights[k] > 0) {
                    v->mirrored = matrix_mirrors(palette + 16 * (size_t)v->joints[k]);
                    break;
                }
            }
        }
    }
    vlit_context_destroy(context);
    return done;
}

skin_influence *skin_allocate(reader *r, size_t vertex_count, size_t width)
{
    if ((uint64_t)vertex_count * width <= MESH_MAX_WEIGHTS)
        return reader_allocate(r, vertex_count, width * sizeof(skin_influence));
    (void)READER_FAIL(
        r, "a skin of %zu vertices with up to %zu weights passes the limit of %d weights",
        vertex_count, width, MESH_MAX_WEIGHTS);
    return NULL;
}

/* The matrices as floats, or null. Where the joints put the geometry far out, it gets a new origin
 * there, and the matrices lead from its old origin to that. */
static float *make_palette(reader *r, const skin *s, mesh_geometry *geometry)
{
    const wide_matrix old = matrix_translation(geometry->origin);
    origin_range range = {{{.rounded = true}, {.rounded = true}, {.rounded = true}}};
    for (size_t i = 0; i < s->joint_count; i++)
        origin_include(&range, matrix_offset(matrix_product(old, s->matrices[i])));
    geometry->origin = origin_of(&range);
    float *palette = reader_allocate(r, s->joint_count + 1, 16 * sizeof *palette);
    for (size_t i = 0; palette && i <= s->joint_count; i++) {
        wide_matrix moved = matrix_product(old, s->matrices[i]);
        for (size_t axis = 0; axis < 3; axis++)
            moved.m[12 + axis] -= geometry->origin.xyz[axis];
        matrix_narrow(moved, palette + 16 * i);
        if (!matrix_is_finite(palette + 16 * i)) {
            (void)READER_FAIL(r, "joint %zu of a skin has a matrix that is not finite", i);
            return NULL;
        }
    }
    return palette;
}

bool skin_apply(reader *r, const skin *joints, mesh_geometry *geometry)
{
    if (joints->joint_count >= VLIT_MAX_MATRICES)
        return READER_FAIL(r, "a skin has more joints than the limit of %d", VLIT_MAX_MATRICES - 1);
    float *palette = make_palette(r, joints, geometry);
    TRY(palette);
    for (size_t i = 0; i < geometry->vertex_count * joints->width; i++)
        TRY(isfinite(joints->influences[i].weight) ||
            READER_FAIL(r, "a skin has a weight that is not finite"));
    normals_clear_broken(geometry);
    blended *vertices = reader_allocate(r, geometry->vertex_count, sizeof *vertices);
    TRY(vertices && blend_all(r, joints, palette, geometry, vertices));

    for (size_t i = 0; i < geometry->vertex_count; i++) {
        /* The library gives zeros for one that is not finite, which would hide the fault. */
        if (vector_is_finite(geometry->positions[i]))
            geometry->positions[i] = vertices[i].position_sum;
        if (geometry->normals)
            geometry->normals[i] = vertices[i].normal_sum;
    }
    normals_make_unit(geometry);
    /* A mirroring joint turns its faces inside out, and no matrix is left to tell of that. */
    for (size_t i = 0; i < geometry->triangle_count; i++) {
        uint32_t *corners = geometry->indices + 3 * i;
        if (vertices[corners[0]].mirrored) {
            const uint32_t second = corners[1];
            corners[1] = corners[2];
            corners[2] = second;
        }
    }
    reader_free(vertices);
    reader_free(palette);
    return true;
}
