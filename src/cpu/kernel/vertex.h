/* The work on a vertex that does not depend on lights: its transform, view vector and fog. */
#ifndef VLIT_CPU_KERNEL_VERTEX_H
#define VLIT_CPU_KERNEL_VERTEX_H

#include "cpu/kernel/pose.h"

VLIT_INLINE vec3 transform_position(const vlit_draw_plan *planned, vec3 position)
{
    const vlit_constants *c = &planned->constants;
    if (planned->model.object_space)
        return position;
    return (vec3){dot_plus(position, c->position[0].axis, c->position[0].offset),
                  dot_plus(position, c->position[1].axis, c->position[1].offset),
                  dot_plus(position, c->position[2].axis, c->position[2].offset)};
}

VLIT_INLINE vec3 transform_normal(const vlit_draw_plan *planned, vec3 normal)
{
    const vlit_constants *c = &planned->constants;
    const vlit_model *model = &planned->model;
    if (!model->object_space) {
        if (model->normalize)
            normal = safely_scaled(normal);
        normal = (vec3){dot(normal, splat_vec3(c->normal[0].axis)),
                        dot(normal, splat_vec3(c->normal[1].axis)),
                        dot(normal, splat_vec3(c->normal[2].axis))};
    } else if (c->normal_scale != 1) {
        normal = scaled(normal, splat(c->normal_scale));
    }
    return model->normalize ? unit(normal) : normal;
}

VLIT_INLINE vec3 towards_eye(const vlit_constants *c, vec3 P)
{
    const vec3 eye = {splat(c->normal[0].eye), splat(c->normal[1].eye), splat(c->normal[2].eye)};
    return difference(eye, P);
}

VLIT_INLINE vec3 viewer(const vlit_draw_plan *planned, vec3 P)
{
    const vlit_constants *c = &planned->constants;
    return planned->model.local_viewer ? unit(towards_eye(c, P))
                                       : scaled(splat_vec3(c->depth_axis), splat(c->viewer_sign));
}

VLIT_INLINE batch fog_distance(const vlit_draw_plan *planned, vec3 P)
{
    const vlit_constants *c = &planned->constants;
    if (!planned->model.radial_fog)
        return magnitude(dot_plus(P, c->depth_axis, c->depth_offset));
    const vec3 ray = towards_eye(c, P);
    return dot(ray, unit(ray));
}

static void find_fog(const vlit_draw_plan *planned, vlit_row *groups)
{
    const batch_rows at = rows_from(groups, VLIT_WORKING_ROWS);
    const batch f = minimum(fog_distance(planned, load_vec3(at, ROW_P)), splat(FLT_MAX));
    const batch end = splat(planned->constants.fog_end);
    const batch scale = splat(planned->constants.fog_scale);
    const batch depth = multiply(f, scale);
    batch factor;
    switch (planned->model.fog_curve) {
    case VLIT_CURVE_EXP: factor = exponential2(subtract(splat(0), depth)); break;
    case VLIT_CURVE_EXP2: factor = exponential2(subtract(splat(0), multiply(depth, depth))); break;
    case VLIT_CURVE_LINEAR: factor = multiply(subtract(end, f), scale); break;
    default: factor = keep(less(f, end), splat(1)); break;
    }
    store(at, ROW_FOG, clamp(factor, 0, 1));
}

VLIT_INLINE batch_rows positions_of(vlit_workspace *space, const vlit_cpu_draw *work,
                                    vlit_row *inputs)
{
    if (work->planned.model.tweened)
        return tween(space, work, inputs, VLIT_POSITION, VLIT_POSITION2);
    return decode_vec3(&work->inputs, VLIT_POSITION, inputs, space->decoded[VLIT_POSITION]);
}

VLIT_INLINE batch_rows normals_of(vlit_workspace *space, const vlit_cpu_draw *work,
                                  vlit_row *inputs)
{
    const vlit_model *model = &work->planned.model;
    vlit_row *scratch = space->decoded[VLIT_NORMAL];
    if (model->inputs[VLIT_NORMAL] == VLIT_FORMAT_NONE) {
        const batch z = splat(work->planned.constants.missing_normal_z);
        store_vec3(rows_from(scratch, 4), 0, (vec3){splat(0), splat(0), z});
        return rows_from(scratch, 4);
    }
    if (model->tweened)
        return tween(space, work, inputs, VLIT_NORMAL, VLIT_NORMAL2);
    return decode_normal(&work->inputs, VLIT_NORMAL, inputs, scratch);
}

/* Fills the working rows of one batch, all but the sums. */
static void prepare(vlit_workspace *space, const vlit_cpu_draw *work, vlit_row *inputs,
                    vlit_row *groups, bool has_lights)
{
    const vlit_draw_plan *planned = &work->planned;
    const bool has_fog = planned->model.fog_curve != VLIT_CURVE_NONE;
    const bool needs_geometry = has_lights || vlit_model_has_geometry(&planned->model);
    const batch_rows at = rows_from(groups, VLIT_WORKING_ROWS);
    if (planned->model.inputs[VLIT_POSITION] == VLIT_FORMAT_NONE) { /* unlit, with no fog */
        store(at, ROW_POISON, splat(0));
        return;
    }
    const batch_rows positions = positions_of(space, work, inputs);
    const batch_rows normals = normals_of(space, work, inputs);
    store(at, ROW_POISON, poison_vec3(splat(0), load_vec3(positions, 0)));
    if (planned->model.influences > 0) {
        const batch_rows unblended[] = {positions,
                                        normals}; /* a copy lets those stay in registers */
        blend(space, work, inputs, &unblended[0], &unblended[1], groups);
    } else {
        if (needs_geometry || has_fog)
            store_vec3(at, ROW_P, transform_position(planned, load_vec3(positions, 0)));
        if (needs_geometry)
            store_vec3(at, ROW_N, transform_normal(planned, load_vec3(normals, 0)));
    }
    if (has_lights && planned->model.specular) {
        const vec3 V = viewer(planned, load_vec3(at, ROW_P));
        store_vec3(at, ROW_V, V);
        store(at, ROW_N_DOT_V, dot(load_vec3(at, ROW_N), V));
    }
    if (has_fog)
        find_fog(planned, groups);
}

#endif
