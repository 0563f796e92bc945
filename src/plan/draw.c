/* Resolving a draw's state into a model and constants, so that kernels know no special cases. */
#include "plan/draw.h"

#include "plan/placement.h"

#include <string.h>

#define LOG2_E 1.4426950408889634

static const vlit_material black_material = {.power = 0};

static uint8_t fog_curve(const vlit_fog *fog)
{
    return (uint8_t)(fog->mode == VLIT_FOG_LINEAR && fog->start == fog->end ? VLIT_CURVE_STEP
                                                                            : (int)fog->mode);
}

static inline void resolve_formats(const vlit_draw *draw, unsigned used, vlit_model *model)
{
    for (unsigned i = 0; i < VLIT_ATTRIBUTES; i++)
        model->inputs[i] = (uint8_t)((used >> i & 1) * vlit_draw_format(draw, i));
    for (unsigned i = 0; i < VLIT_ALL_OUTPUTS; i++)
        model->outputs[i] = (uint8_t)vlit_output_at(draw, i)->format;
    if (!draw->pose || !model->inputs[VLIT_POSITION])
        return;
    for (unsigned i = VLIT_ATTRIBUTES; i < VLIT_ALL_ATTRIBUTES; i++)
        model->inputs[i] = (uint8_t)(used >> i & 1 ? vlit_draw_format(draw, i) : VLIT_FORMAT_NONE);
    model->influences = (uint8_t)draw->pose->influences;
    model->weight_count = (uint8_t)draw->pose->weight_count;
    model->tweened = draw->pose->tweened;
}

/* Without highlights, the specular output is Cs: a vertex's colour, or an unlit black material. */
static inline void resolve_highlights(const vlit_draw *draw, vlit_dialect dialect, bool asked,
                                      vlit_model *model)
{
    const bool from_vertex = model->specular_source != VLIT_SOURCE_MATERIAL;
    model->specular = asked;
    if (dialect == VLIT_DIALECT_OPENGL && asked) {
        /* OpenGL has no switch for highlights. Programs go without by a black material. */
        const vlit_color Cs = draw->material.specular;
        model->specular = from_vertex || fabsf(Cs.r) + fabsf(Cs.g) + fabsf(Cs.b) > 0;
        model->adds_highlights = model->specular && !draw->state.separate_specular;
    }
    model->fixed_alpha = asked & from_vertex & (dialect != VLIT_DIALECT_D3D9);
    model->local_viewer = model->specular & (draw->state.local_viewer | model->d3d6);
}

/* In place: copying a model just after its bytes were written would stall. Switches that differ
 * from draw to draw are combined by & and |, since a branch on them would be mispredicted. */
void vlit_plan_model(const vlit_plan *plan, const vlit_draw *restrict draw,
                     vlit_model *restrict model)
{
    const vlit_state *state = &draw->state;
    const vlit_dialect dialect = plan->job->dialect;
    const vlit_usage usage = vlit_usage_of(draw, dialect);
    *model = (vlit_model){.lit = usage.lit,
                          .d3d6 = usage.lit && dialect == VLIT_DIALECT_D3D6,
                          .diffuse_source = usage.diffuse_source,
                          .specular_source = usage.specular_source,
                          .ambient_source = usage.ambient_source,
                          .emissive_source = usage.emissive_source,
                          .unclamped = draw->unclamped};
    resolve_formats(draw, usage.attributes, model);
    resolve_highlights(draw, dialect, usage.highlights, model);
    const bool has_normal = model->inputs[VLIT_NORMAL] || dialect == VLIT_DIALECT_OPENGL;
    const bool uses_normal = model->lit || model->outputs[VLIT_NORMAL_OUTPUT];
    model->normalize =
        uses_normal & has_normal & (state->normalize_normals | (dialect == VLIT_DIALECT_D3D6));
    model->fog_curve = draw->specular.format ? fog_curve(&state->fog) : VLIT_CURVE_NONE;
    model->radial_fog = model->fog_curve != VLIT_CURVE_NONE && state->fog.radial;
}

VLIT_FORCED_INLINE void plan_matrices(const vlit_plan *plan, const vlit_draw *draw,
                                      const vlit_model *model, vlit_constants *constants)
{
    vlit_placement placed;
    vlit_place_through(draw->world, &plan->view, plan->job->dialect, &draw->state, &placed);
    const double divisors[] = {placed.divisor, vlit_moderate_divisor(&placed)};
    const double scale = 1 / divisors[model->normalize];
    for (int i = 0; i < 3; i++) {
        const double *row = placed.normal[i];
        const double normal[4] = {row[0] * scale, row[1] * scale, row[2] * scale, 0};
        vlit_narrow_vec4(placed.position[i], &constants->position[i]);
        vlit_narrow_vec4(normal, &constants->normal[i]);
    }
}

/* `scale` is the camera-space length of a unit of the space that the draw is lit in. */
static void plan_fog(const vlit_fog *fog, uint8_t curve, double scale, vlit_constants *constants)
{
    constants->fog_end = constants->fog_scale = 0;
    if (curve == VLIT_CURVE_EXP)
        constants->fog_scale = vlit_narrow(scale * fog->density * LOG2_E);
    if (curve == VLIT_CURVE_EXP2)
        constants->fog_scale = vlit_narrow(scale * fog->density * sqrt(LOG2_E));
    if (curve == VLIT_CURVE_LINEAR)
        constants->fog_scale = vlit_narrow(scale / ((double)fog->end - fog->start));
    if (curve == VLIT_CURVE_LINEAR || curve == VLIT_CURVE_STEP)
        constants->fog_end = vlit_narrow(fog->end / scale);
}

static inline void plan_material(const vlit_draw *draw, vlit_dialect dialect,
                                 const vlit_model *model, vlit_constants *constants)
{
    static const vlit_color white = {1, 1, 1, 1};
    const vlit_material *const materials[] = {&black_material, &draw->material};
    const vlit_material *shiny = materials[model->specular];
    memcpy(constants->diffuse, model->lit ? &draw->material.diffuse : &white, sizeof white);
    memcpy(constants->specular, &shiny->specular, sizeof shiny->specular);
    constants->power = shiny->power;
    constants->highlight_floor = 0;
    if (model->d3d6)
        constants->specular[3] = 0;
    if (dialect == VLIT_DIALECT_OPENGL && model->lit) {
        constants->specular[3] = 1;
        constants->highlight_floor = shiny->power > 0 ? 0 : FLT_MIN; /* for 0^0 = 1 */
    }
}

VLIT_FORCED_INLINE void plan_ambient(const vlit_draw *draw, const vlit_model *model,
                                     const double ambient[3], vlit_constants *constants)
{
    const vlit_material *const materials[] = {&black_material, &draw->material};
    const bool constant_ca = model->ambient_source == VLIT_SOURCE_MATERIAL;
    const vlit_color ca = materials[constant_ca]->ambient;
    const vlit_color ce = materials[model->emissive_source == VLIT_SOURCE_MATERIAL]->emissive;
    const vlit_color ga = draw->state.ambient;
    const double light[4] = {ga.r + ambient[0], ga.g + ambient[1], ga.b + ambient[2], 0};
    const double base[4] = {ce.r + ca.r * light[0], ce.g + ca.g * light[1], ce.b + ca.b * light[2]};
    float rounded[3][4];
    vlit_narrow_vec4(light, rounded[0]);
    memcpy(rounded[1], &ca, sizeof ca);
    vlit_narrow_vec4(base, rounded[2]);
    memcpy(constants->ambient, rounded[constant_ca], sizeof constants->ambient);
    memcpy(constants->base, rounded[2], sizeof constants->base);
}

void vlit_plan_add_ambient(const vlit_draw *draw, const double ambient[3], vlit_draw_plan *planned)
{
    plan_ambient(draw, &planned->model, ambient, &planned->constants);
}

void vlit_plan_constants(const vlit_plan *plan, const vlit_draw *draw, const vlit_model *model,
                         vlit_constants *constants)
{
    const double no_ambient[3] = {-0.0, -0.0, -0.0}; /* a compiler may leave out adding these */
    const bool opengl = plan->job->dialect == VLIT_DIALECT_OPENGL;
    plan_matrices(plan, draw, model, constants);
    plan_material(draw, plan->job->dialect, model, constants);
    plan_ambient(draw, model, no_ambient, constants);
    constants->depth_axis[0] = constants->depth_axis[1] = constants->depth_offset = 0;
    constants->depth_axis[2] = 1;
    plan_fog(&draw->state.fog, model->fog_curve, 1, constants);
    constants->viewer_sign = draw->state.right_handed || opengl ? 1.0F : -1.0F;
    constants->normal_scale = 0;
    constants->missing_normal_z = opengl ? 1.0F : 0.0F;
    constants->tween = model->tweened ? draw->pose->tween : 0;
    constants->matrix_count = vlit_bone_count(draw);
    constants->palette = 0;
}

void vlit_plan_matrices(const vlit_plan *plan, const vlit_draw *draw, const vlit_model *model,
                        vlit_constants *constants)
{
    plan_matrices(plan, draw, model, constants);
}

void vlit_plan_draw(const vlit_plan *plan, const vlit_draw *draw, vlit_draw_plan *planned)
{
    vlit_plan_model(plan, draw, &planned->model);
    vlit_plan_constants(plan, draw, &planned->model, &planned->constants);
}

void vlit_plan_to_object_space(const vlit_draw *draw, const vlit_matrix *world_view, double scale,
                               vlit_draw_plan *planned)
{
    vlit_matrix inverse;
    vlit_matrix_invert(world_view, &inverse);
    const vlit_vector origin = {{world_view->m[3][0], world_view->m[3][1], world_view->m[3][2]}};
    const vlit_vector from_eye = vlit_transform(origin, 0, &inverse);

    vlit_constants *constants = &planned->constants;
    const bool keeps_length = planned->model.normalize || draw->state.rescale_normals;
    constants->normal_scale =
        (float)((draw->state.back_face ? -1 : 1) / (keeps_length ? 1 : scale));
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 3; j++) {
            constants->position[i].axis[j] = i == j ? 1 : 0;
            constants->normal[i].axis[j] = i == j ? constants->normal_scale : 0;
        }
        constants->position[i].offset = 0;
        constants->normal[i].eye = vlit_narrow(-from_eye.v[i]);
        constants->depth_axis[i] = (float)(world_view->m[i][2] / scale);
    }
    constants->depth_offset = vlit_narrow(origin.v[2] / scale);
    plan_fog(&draw->state.fog, planned->model.fog_curve, scale, constants);
    planned->model.object_space = true;
}
