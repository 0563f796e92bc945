/* Resolving a draw's state into a model and constants, so that kernels know no special cases. */
#include "plan/draw.h"

#include <string.h>

#define LOG2_E 1.4426950408889634

static bool has_color(const vlit_model *model, vlit_source source)
{
    return source != VLIT_SOURCE_MATERIAL && model->inputs[1 + source] != VLIT_FORMAT_NONE;
}

static uint8_t resolve(const vlit_model *model, bool allowed, vlit_source source)
{
    return (uint8_t)(allowed && has_color(model, source) ? source : VLIT_SOURCE_MATERIAL);
}

static uint8_t fog_curve(const vlit_fog *fog)
{
    return (uint8_t)(fog->mode == VLIT_FOG_LINEAR && fog->start == fog->end ? VLIT_CURVE_STEP
                                                                            : (int)fog->mode);
}

static void resolve_sources(const vlit_draw *draw, bool d3d6, vlit_model *model)
{
    const vlit_state *state = &draw->state;
    const bool vertex = state->color_vertex;
    model->diffuse_source = resolve(model, true, VLIT_SOURCE_COLOR1);
    model->specular_source = resolve(model, true, VLIT_SOURCE_COLOR2);
    if (!model->lit)
        return;
    model->diffuse_source =
        resolve(model, vertex, d3d6 ? VLIT_SOURCE_COLOR1 : state->diffuse_source);
    model->ambient_source = resolve(model, vertex && !d3d6, state->ambient_source);
    model->emissive_source = resolve(model, vertex && !d3d6, state->emissive_source);
    /* Without a highlight, d3d6's specular output is all zero: an unlit black material. */
    if (state->specular_enable)
        model->specular_source = resolve(model, vertex && model->specular,
                                         d3d6 ? VLIT_SOURCE_COLOR2 : state->specular_source);
}

vlit_model vlit_plan_model(const vlit_plan *plan, const vlit_draw *draw)
{
    const vlit_state *state = &draw->state;
    const bool d3d6 = plan->job->dialect == VLIT_DIALECT_D3D6;
    vlit_model model = {
        .outputs = {(uint8_t)draw->diffuse.format, (uint8_t)draw->specular.format},
    };
    for (unsigned i = 0; i < VLIT_ATTRIBUTES; i++)
        model.inputs[i] = (uint8_t)(draw->mesh ? draw->mesh->formats[i]
                                               : vlit_attribute_at(&draw->vertices, i)->format);
    const bool has_normal = model.inputs[1] != VLIT_FORMAT_NONE;
    const bool has_specular = draw->specular.format != VLIT_FORMAT_NONE;

    /* What cannot matter stays zero, so that fewer models are distinct. */
    model.lit = state->lighting && (has_normal || !d3d6);
    model.d3d6 = model.lit && d3d6;
    model.specular =
        model.lit && state->specular_enable && has_specular && !(d3d6 && draw->material.power == 0);
    model.local_viewer = model.specular && (state->local_viewer || d3d6);
    model.normalize = model.lit && has_normal && (state->normalize_normals || d3d6);
    model.fog_curve = has_specular ? fog_curve(&state->fog) : VLIT_CURVE_NONE;
    model.radial_fog = model.fog_curve != VLIT_CURVE_NONE && state->fog.radial;
    model.unclamped = draw->unclamped;
    resolve_sources(draw, d3d6, &model);
    return model;
}

static void plan_normals(const vlit_draw_plan *planned, vlit_constants *constants)
{
    vlit_matrix inverse;
    if (!vlit_matrix_invert(&planned->world_view, !planned->model.d3d6, &inverse))
        inverse = planned->world_view;

    /* Normalising forgets the scale, so choose one whose square cannot overflow. */
    double scale = 1;
    if (planned->model.normalize) {
        double largest = 0;
        for (int i = 0; i < 9; i++)
            largest = VLIT_MAX(largest, fabs(inverse.m[i / 3][i % 3]));
        scale = largest > 0 ? 1 / largest : 1;
    }
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 3; j++)
            constants->normal[i].axis[j] = vlit_narrow(inverse.m[i][j] * scale);
    }
}

/* `scale` is the camera-space length of a unit of the space that the draw is lit in. */
static void plan_fog(const vlit_fog *fog, uint8_t curve, double scale, vlit_constants *constants)
{
    if (curve == VLIT_CURVE_EXP)
        constants->fog_scale = vlit_narrow(scale * fog->density * LOG2_E);
    if (curve == VLIT_CURVE_EXP2)
        constants->fog_scale = vlit_narrow(scale * fog->density * sqrt(LOG2_E));
    if (curve == VLIT_CURVE_LINEAR)
        constants->fog_scale = vlit_narrow(scale / ((double)fog->end - fog->start));
    if (curve == VLIT_CURVE_LINEAR || curve == VLIT_CURVE_STEP)
        constants->fog_end = vlit_narrow(fog->end / scale);
}

static void plan_material(const vlit_draw *draw, const vlit_model *model, vlit_constants *constants)
{
    static const vlit_color white = {1, 1, 1, 1};
    const vlit_material *material = &draw->material;
    memcpy(constants->diffuse, model->lit ? &material->diffuse : &white, sizeof white);
    if (model->specular) {
        memcpy(constants->specular, &material->specular, sizeof material->specular);
        constants->power = material->power;
        constants->highlight_limit = material->power >= 1 ? exp2f(50 / material->power) : FLT_MAX;
    }
}

void vlit_plan_add_ambient(const vlit_draw *draw, const double ambient[3], vlit_draw_plan *planned)
{
    const vlit_color ga = draw->state.ambient;
    const vlit_color ca = draw->material.ambient;
    const vlit_color ce = draw->material.emissive;
    const double light[3] = {ga.r + ambient[0], ga.g + ambient[1], ga.b + ambient[2]};
    const double reflected[3] = {ca.r, ca.g, ca.b};
    const double emitted[3] = {ce.r, ce.g, ce.b};
    const bool constant_ca = planned->model.ambient_source == VLIT_SOURCE_MATERIAL;
    const bool constant_ce = planned->model.emissive_source == VLIT_SOURCE_MATERIAL;
    for (int i = 0; i < 3; i++) {
        planned->constants.ambient[i] = vlit_narrow(constant_ca ? reflected[i] : light[i]);
        planned->constants.base[i] = vlit_narrow((constant_ce ? emitted[i] : 0) +
                                                 (constant_ca ? reflected[i] * light[i] : 0));
    }
}

void vlit_plan_draw(const vlit_plan *plan, const vlit_draw *draw, vlit_draw_plan *planned)
{
    const vlit_matrix world = vlit_matrix_from(draw->world);
    planned->model = vlit_plan_model(plan, draw);
    planned->world_view = vlit_matrix_multiply(&world, &plan->view);

    vlit_constants *constants = &planned->constants;
    *constants = (vlit_constants){
        .depth_axis = {0, 0, 1},
        .viewer_sign = draw->state.right_handed ? 1.0F : -1.0F,
    };
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 3; j++)
            constants->position[i].axis[j] = vlit_narrow(planned->world_view.m[j][i]);
        constants->position[i].offset = vlit_narrow(planned->world_view.m[3][i]);
        constants->origin[i] = constants->position[i].offset;
    }
    plan_normals(planned, constants);
    plan_fog(&draw->state.fog, planned->model.fog_curve, 1, constants);
    plan_material(draw, &planned->model, constants);
    vlit_plan_add_ambient(draw, (const double[3]){0}, planned);
}

void vlit_plan_to_object_space(const vlit_draw *draw, double scale, vlit_draw_plan *planned)
{
    const vlit_matrix *world_view = &planned->world_view;
    vlit_matrix inverse = {{{0}}};
    vlit_matrix_invert(world_view, false, &inverse);
    const vlit_vector origin = {{world_view->m[3][0], world_view->m[3][1], world_view->m[3][2]}};
    const vlit_vector from_eye = vlit_transform(origin, 0, &inverse);

    vlit_constants *constants = &planned->constants;
    constants->normal_scale = planned->model.normalize ? 1 : (float)(1 / scale);
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 3; j++) {
            constants->position[i].axis[j] = i == j ? 1 : 0;
            constants->normal[i].axis[j] = i == j ? constants->normal_scale : 0;
        }
        constants->position[i].offset = constants->origin[i] = 0;
        constants->normal[i].eye = vlit_narrow(-from_eye.v[i]);
        constants->depth_axis[i] = (float)(world_view->m[i][2] / scale);
    }
    constants->depth_offset = vlit_narrow(origin.v[2] / scale);
    plan_fog(&draw->state.fog, planned->model.fog_curve, scale, constants);
    planned->model.object_space = true;
}

size_t vlit_plan_light_count(const vlit_plan *plan, const vlit_draw *draw, const vlit_model *model)
{
    if (!model->lit)
        return 0;
    if (!draw->own_lights)
        return plan->enabled.count;
    size_t count = 0;
    for (uint32_t i = 0; i < draw->light_index_count; i++)
        count += plan->job->lights[draw->light_indices[i]].enabled;
    return count;
}
