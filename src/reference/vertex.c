#include "reference/vertex.h"

#include "reference/rounding.h"

#include <string.h>

/* Leaves the values of absent attributes alone. One that is not finite becomes zero, and unless it
 * is a normal or is not used, the result is false. */
static bool read_attributes(const ref_draw *draw, uint64_t index, float (*stored)[4])
{
    bool valid = true;
    for (unsigned i = 0; i < VLIT_ALL_ATTRIBUTES; i++) {
        if (draw->formats[i] == VLIT_FORMAT_NONE || !(draw->used[i] || draw->reads_unused))
            continue;
        const vlit_attribute *attribute = vlit_attribute_at(draw->vertices, i);
        vlit_format_read(attribute->format, vlit_attribute_address(attribute, index), stored[i]);
        const bool color = i >= VLIT_COLOR1 && i < VLIT_ATTRIBUTES;
        const uint32_t count = i == VLIT_WEIGHTS ? draw->pose.weight_count : color ? 4 : 3;
        bool finite = true;
        for (uint32_t c = 0; c < count; c++)
            finite = finite && isfinite(stored[i][c]);
        if (finite)
            continue;
        memset(stored[i], 0, sizeof stored[i]);
        valid = valid && (i == VLIT_NORMAL || i == VLIT_NORMAL2 || !draw->used[i]);
    }
    return valid;
}

/* False if an index past the matrices has a weight. A derived weight is seldom exactly 0 where that
 * is meant, so there a small one counts as 0. */
static bool read_influences(const ref_draw *draw, ref_vertex *vertex)
{
    static const double NEGLIGIBLE = 0.006;
    double rest = 1;
    for (uint32_t i = 0; i < draw->pose.influences; i++) {
        ref_influence *influence = &vertex->influences[i];
        const bool stored = i < draw->pose.weight_count;
        influence->w = stored ? vertex->stored[VLIT_WEIGHTS][i] : rest;
        influence->j = draw->formats[VLIT_INDICES] ? (uint32_t)vertex->stored[VLIT_INDICES][i] : i;
        rest -= influence->w;
        if (influence->j < draw->pose.matrix_count || !draw->used[VLIT_INDICES])
            continue;
        const double excess = fabs(influence->w) - (stored ? 0 : NEGLIGIBLE);
        const double error = vlit_ref_weight_error(draw, vertex, i);
        if (excess > error)
            return false;
        vertex->doubtful = vertex->doubtful || excess > -error;
    }
    return true;
}

static vec3 tween(const ref_draw *draw, const ref_vertex *vertex, unsigned first, unsigned second)
{
    const vec3 from = vec3_of(vertex->stored[first]);
    if (draw->formats[second] == VLIT_FORMAT_NONE)
        return from;
    const double t = draw->pose.tween;
    return add(scale(from, 1 - t), scale(vec3_of(vertex->stored[second]), t));
}

static void place(const ref_draw *draw, ref_vertex *vertex)
{
    const vec3 position = tween(draw, vertex, VLIT_POSITION, VLIT_POSITION2);
    const vec3 normal = tween(draw, vertex, VLIT_NORMAL, VLIT_NORMAL2);
    if (draw->pose.influences == 0) {
        vertex->P = transform(position, 1, &draw->WV.M);
        vertex->N = transform(normal, 0, &draw->WV.normal_matrix);
    }
    for (uint32_t i = 0; i < draw->pose.influences; i++) {
        const ref_influence influence = vertex->influences[i];
        if (influence.w == 0 || influence.j >= draw->pose.matrix_count)
            continue;
        const ref_transform by = vlit_ref_blend_transform(draw, influence.j);
        vertex->P = add(vertex->P, scale(transform(position, 1, &by.M), influence.w));
        vertex->N = add(vertex->N, scale(transform(normal, 0, &by.normal_matrix), influence.w));
    }
    vertex->N_length = length(vertex->N);
    if (draw->state.normalize_normals)
        vertex->N = unit(vertex->N);
    if (draw->state.back_face)
        vertex->N = scale(vertex->N, -1);
}

/* A number of the material that is not finite is one that the draw does not use. */
static vlit_selected_color select_color(const ref_draw *draw, const ref_vertex *vertex,
                                        vlit_source source, vlit_color material)
{
    const unsigned attribute = ref_source_attribute(source);
    if (source != VLIT_SOURCE_MATERIAL && !(draw->state.color_vertex && draw->formats[attribute]))
        source = VLIT_SOURCE_MATERIAL;
    const float own[4] = {material.r, material.g, material.b, material.a};
    const float *color = source == VLIT_SOURCE_MATERIAL ? own : vertex->stored[attribute];
    vlit_selected_color selected = {.source = source};
    for (int c = 0; c < 4; c++)
        selected.rgba[c] = isfinite(color[c]) ? color[c] : 0;
    return selected;
}

ref_vertex vlit_ref_vertex(const ref_draw *draw, uint64_t element)
{
    ref_vertex vertex = {
        .valid = true,
        .stored = {[VLIT_NORMAL] = {0, 0, draw->scene->opengl}, [VLIT_COLOR1] = {1, 1, 1, 1}},
    };
    if (!read_attributes(draw, draw->draw->first_vertex + element, vertex.stored) ||
        !read_influences(draw, &vertex))
        return (ref_vertex){.valid = false};

    const vlit_state *state = &draw->state;
    const vlit_material *material = &draw->draw->material;
    place(draw, &vertex);
    vertex.V = state->local_viewer ? unit(scale(vertex.P, -1))
                                   : (vec3){0, 0, state->right_handed ? 1 : -1};
    vertex.Cd = select_color(draw, &vertex, state->diffuse_source, material->diffuse);
    vertex.Cs = select_color(draw, &vertex, state->specular_source, material->specular);
    vertex.Ca = select_color(draw, &vertex, state->ambient_source, material->ambient);
    vertex.Ce = select_color(draw, &vertex, state->emissive_source, material->emissive);
    return vertex;
}
