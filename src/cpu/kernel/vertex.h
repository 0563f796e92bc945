/* What happens to a vertex before its lights, and after them. */
#ifndef VLIT_CPU_KERNEL_VERTEX_H
#define VLIT_CPU_KERNEL_VERTEX_H

#include "cpu/kernel/formats.h"
#include "cpu/kernel/lights.h"

VLIT_INLINE vector place_position(const vlit_draw_plan *planned, vector position)
{
    const vlit_constants *c = &planned->constants;
    if (planned->model.object_space)
        return position;
    return (vector){dot_plus(position, c->position[0].axis, c->position[0].offset),
                    dot_plus(position, c->position[1].axis, c->position[1].offset),
                    dot_plus(position, c->position[2].axis, c->position[2].offset)};
}

VLIT_INLINE vector place_normal(const vlit_draw_plan *planned, vector normal)
{
    const vlit_constants *c = &planned->constants;
    const vlit_model *model = &planned->model;
    if (!model->object_space) {
        if (model->normalize)
            normal = moderated(normal);
        normal = (vector){dot(normal, splat_vector(c->normal[0].axis)),
                          dot(normal, splat_vector(c->normal[1].axis)),
                          dot(normal, splat_vector(c->normal[2].axis))};
    } else if (!model->normalize) {
        normal = scaled(normal, splat(c->normal_scale));
    }
    return model->normalize ? unit(normal) : normal;
}

VLIT_INLINE vector towards_eye(const vlit_constants *c, vector P)
{
    const vector eye = {splat(c->normal[0].eye), splat(c->normal[1].eye), splat(c->normal[2].eye)};
    return difference(eye, P);
}

VLIT_INLINE vector viewer(const vlit_draw_plan *planned, vector P)
{
    const vlit_constants *c = &planned->constants;
    return planned->model.local_viewer ? unit(towards_eye(c, P))
                                       : scaled(splat_vector(c->depth_axis), splat(c->viewer_sign));
}

VLIT_INLINE wide fog_distance(const vlit_draw_plan *planned, vector P)
{
    const vlit_constants *c = &planned->constants;
    if (!planned->model.radial_fog)
        return magnitude(dot_plus(P, c->depth_axis, c->depth_offset));
    const vector ray = towards_eye(c, P);
    return dot(ray, unit(ray));
}

static void find_fog(const vlit_draw_plan *planned, vlit_row *groups)
{
    const slots at = slots_from(groups, VLIT_WORKING_ROWS);
    const wide f = minimum(fog_distance(planned, load_vector(at, ROW_P)), splat(FLT_MAX));
    const wide end = splat(planned->constants.fog_end);
    const wide scale = splat(planned->constants.fog_scale);
    const wide depth = multiply(f, scale);
    wide factor;
    switch (planned->model.fog_curve) {
    case VLIT_CURVE_EXP: factor = exponential2(subtract(splat(0), depth)); break;
    case VLIT_CURVE_EXP2: factor = exponential2(subtract(splat(0), multiply(depth, depth))); break;
    case VLIT_CURVE_LINEAR: factor = multiply(subtract(end, f), scale); break;
    default: factor = keep(less(f, end), splat(1)); break;
    }
    store(at, ROW_FOG, clamp(factor, 0, 1));
}

/* Fills the working rows of one step's groups, and empties their sums. */
static void prepare(vlit_workspace *space, const vlit_cpu_draw *work, vlit_row *inputs,
                    vlit_row *groups, bool has_lights)
{
    const vlit_draw_plan *planned = &work->planned;
    const slots at = slots_from(groups, VLIT_WORKING_ROWS);
    const slots positions = decode(&work->inputs, 0, inputs, space->decoded[0]);
    const slots normals = decode(&work->inputs, 1, inputs, space->decoded[1]);
    const wide poison = taint_vector(splat(0), load_vector(positions, 0));
    store(at, ROW_POISON, taint_vector(poison, load_vector(normals, 0)));
    if (has_lights || planned->model.fog_curve != VLIT_CURVE_NONE) {
        const vector P = place_position(planned, load_vector(positions, 0));
        store_vector(at, ROW_P, P);
        if (planned->model.specular)
            store_vector(at, ROW_V, viewer(planned, P));
    }
    if (has_lights)
        store_vector(at, ROW_N, place_normal(planned, load_vector(normals, 0)));
    if (planned->model.fog_curve != VLIT_CURVE_NONE)
        find_fog(planned, groups);
    UNROLLED
    for (size_t row = 0; row < SUM_ROWS; row++)
        store(at, ROW_DIFFUSE + row, splat(0));
}

/* Lets the material's colours be read as a vertex's are. */
static void spread_material(vlit_workspace *space, const vlit_constants *constants)
{
    for (size_t c = 0; c < 4; c++) {
        store(slots_from(space->material[0], 0), c, splat(constants->diffuse[c]));
        store(slots_from(space->material[1], 0), c, splat(constants->specular[c]));
    }
}

/* Where one of a step's colours is. */
typedef struct source {
    vlit_row *rows;
    size_t rows_in_group;
} source;

VLIT_INLINE wide channel_of(source from, size_t c)
{
    return load(slots_from(from.rows, from.rows_in_group), c);
}

/* Decodes the vertex colours that are used or may not be finite, numbered as vlit_source. */
VLIT_INLINE wide decode_colors(vlit_workspace *space, const vlit_cpu_draw *work, vlit_row *inputs,
                               wide poison, source sources[])
{
    const vlit_model *model = &work->planned.model;
    const unsigned used = 1U << model->diffuse_source | 1U << model->specular_source |
                          1U << model->ambient_source | 1U << model->emissive_source;
    const unsigned floating =
        1U << VLIT_FORMAT_FLOAT3 | 1U << VLIT_FORMAT_FLOAT4 | 1U << VLIT_FORMAT_HALF4;
    for (unsigned i = VLIT_SOURCE_COLOR1; i <= VLIT_SOURCE_COLOR4; i++) {
        const bool is_floating = floating >> model->inputs[1 + i] & 1;
        if (!is_floating && !(used >> i & 1))
            continue;
        vlit_row *room = space->decoded[1 + i];
        vlit_row *rows = decode(&work->inputs, 1 + i, inputs, room).rows[0];
        sources[i] = (source){rows, rows == room ? 4 : work->inputs.rows};
        for (size_t c = 0; c < 4 && is_floating; c++)
            poison = taint(poison, channel_of(sources[i], c));
    }
    return poison;
}

VLIT_INLINE wide diffuse_channel(const vlit_draw_plan *planned, const source sources[], slots at,
                                 size_t c)
{
    const vlit_model *model = &planned->model;
    const wide Cd = channel_of(sources[model->diffuse_source], c);
    if (!model->lit)
        return Cd;
    const wide ambient = splat(planned->constants.ambient[c]);
    wide total = splat(planned->constants.base[c]);
    if (model->emissive_source != VLIT_SOURCE_MATERIAL)
        total = add(total, channel_of(sources[model->emissive_source], c));
    if (model->ambient_source != VLIT_SOURCE_MATERIAL)
        total = multiply_add(channel_of(sources[model->ambient_source], c),
                             add(ambient, load(at, ROW_AMBIENT + c)), total);
    else
        total = multiply_add(ambient, load(at, ROW_AMBIENT + c), total);
    return multiply_add(Cd, load(at, ROW_DIFFUSE + c), total);
}

VLIT_INLINE color diffuse_color(const vlit_draw_plan *planned, const source sources[], slots at)
{
    return (color){diffuse_channel(planned, sources, at, 0),
                   diffuse_channel(planned, sources, at, 1),
                   diffuse_channel(planned, sources, at, 2),
                   channel_of(sources[planned->model.diffuse_source], 3)};
}

VLIT_INLINE color specular_color(const vlit_model *model, source Cs, slots at)
{
    color result = {channel_of(Cs, 0), channel_of(Cs, 1), channel_of(Cs, 2), channel_of(Cs, 3)};
    if (model->specular) {
        result.r = multiply(result.r, load(at, ROW_SPECULAR));
        result.g = multiply(result.g, load(at, ROW_SPECULAR + 1));
        result.b = multiply(result.b, load(at, ROW_SPECULAR + 2));
    }
    if (model->fog_curve != VLIT_CURVE_NONE)
        result.a = load(at, ROW_FOG);
    else if (model->specular && model->d3d6)
        result.a = splat(0);
    return result;
}

/* From the sums of one step's groups to the words of their outputs. */
static void finish(vlit_workspace *space, const vlit_cpu_draw *work, vlit_row *inputs,
                   vlit_row *groups, vlit_row *outputs)
{
    const vlit_model *model = &work->planned.model;
    const slots at = slots_from(groups, VLIT_WORKING_ROWS);
    source sources[VLIT_SOURCE_COLOR4 + 1] = {{space->material[0], 0}};
    const wide poison = decode_colors(space, work, inputs, load(at, ROW_POISON), sources);
    const mask valid = at_most(poison, splat(0));
    if (model->outputs[0] != VLIT_FORMAT_NONE)
        encode(space, work, 0, diffuse_color(&work->planned, sources, at), valid, outputs);
    sources[VLIT_SOURCE_MATERIAL].rows = space->material[1];
    if (model->outputs[1] != VLIT_FORMAT_NONE)
        encode(space, work, 1, specular_color(model, sources[model->specular_source], at), valid,
               outputs);
}

#endif
