/* What happens to a vertex before its lights. */
#ifndef VLIT_CPU_KERNEL_VERTEX_H
#define VLIT_CPU_KERNEL_VERTEX_H

#include "cpu/kernel/pose.h"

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
    } else if (c->normal_scale != 1) {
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

VLIT_INLINE slots positions_of(vlit_workspace *space, const vlit_cpu_draw *work, vlit_row *inputs)
{
    if (work->planned.model.tweened)
        return tween(space, work, inputs, VLIT_POSITION, VLIT_POSITION2);
    return decode_vector(&work->inputs, VLIT_POSITION, inputs, space->decoded[VLIT_POSITION]);
}

VLIT_INLINE slots normals_of(vlit_workspace *space, const vlit_cpu_draw *work, vlit_row *inputs)
{
    const vlit_model *model = &work->planned.model;
    vlit_row *room = space->decoded[VLIT_NORMAL];
    if (model->inputs[VLIT_NORMAL] == VLIT_FORMAT_NONE) {
        const wide z = splat(work->planned.constants.missing_normal_z);
        store_vector(slots_from(room, 4), 0, (vector){splat(0), splat(0), z});
        return slots_from(room, 4);
    }
    if (model->tweened)
        return tween(space, work, inputs, VLIT_NORMAL, VLIT_NORMAL2);
    return decode_normal(&work->inputs, VLIT_NORMAL, inputs, room);
}

/* Fills the working rows of one step's groups, all but the sums. */
static void prepare(vlit_workspace *space, const vlit_cpu_draw *work, vlit_row *inputs,
                    vlit_row *groups, bool has_lights)
{
    const vlit_draw_plan *planned = &work->planned;
    const bool has_fog = planned->model.fog_curve != VLIT_CURVE_NONE;
    const bool placed = has_lights || vlit_model_has_geometry(&planned->model);
    const slots at = slots_from(groups, VLIT_WORKING_ROWS);
    if (planned->model.inputs[VLIT_POSITION] == VLIT_FORMAT_NONE) { /* the colours pass through */
        store(at, ROW_POISON, splat(0));
        return;
    }
    const slots positions = positions_of(space, work, inputs);
    const slots normals = normals_of(space, work, inputs);
    store(at, ROW_POISON, taint_vector(splat(0), load_vector(positions, 0)));
    if (planned->model.influences > 0) {
        const slots unblended[] = {positions, normals}; /* so that those stay in registers */
        blend(space, work, inputs, &unblended[0], &unblended[1], groups);
    } else {
        if (placed || has_fog)
            store_vector(at, ROW_P, place_position(planned, load_vector(positions, 0)));
        if (placed)
            store_vector(at, ROW_N, place_normal(planned, load_vector(normals, 0)));
    }
    if (has_lights && planned->model.specular) {
        const vector V = viewer(planned, load_vector(at, ROW_P));
        store_vector(at, ROW_V, V);
        store(at, ROW_N_DOT_V, dot(load_vector(at, ROW_N), V));
    }
    if (has_fog)
        find_fog(planned, groups);
}

#endif
