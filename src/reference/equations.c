#include "reference/equations.h"

#include "model/format.h"

#include <float.h>
#include <string.h>

static double saturate(double value)
{
    return clamp(value, -VLIT_SATURATED, VLIT_SATURATED);
}

double vlit_ref_power(double base, double exponent)
{
    return saturate(pow(exponent < 0 ? fmax(base, FLT_MIN) : base, exponent));
}

double vlit_ref_attenuation(const ref_light *light, double d)
{
    const double denominator = light->a0 + light->a1 * d + light->a2 * d * d;
    return denominator > 0 ? saturate(1 / denominator) : VLIT_SATURATED;
}

static double d3d6_attenuation(const ref_light *light, double d, double range)
{
    const double u = isinf(range) ? 1 : (range - d) / range;
    return light->a0 + light->a1 * u + light->a2 * u * u;
}

static double spot_factor(const ref_light *light, double rho)
{
    if (rho > light->ci)
        return 1;
    if (rho <= light->co)
        return 0;
    return vlit_ref_power((rho - light->co) / (light->ci - light->co), light->falloff);
}

/* L, and the factors of k. */
static ref_incidence arrive(const ref_draw *draw, vec3 P, size_t index)
{
    const ref_light *light = &draw->scene->lights.items[index];
    const ref_reach *reach = &draw->scene->reaches.items[index];
    ref_incidence at = {.in_range = true, .in_cone = true, .attenuation = 1, .spot = 1};
    if (light->type == VLIT_LIGHT_DIRECTIONAL) {
        at.L = scale(light->direction, -1);
        return at;
    }
    if (light->type == VLIT_LIGHT_PARALLEL_POINT) {
        at.L = unit(subtract(reach->position, transform((vec3){0, 0, 0}, 1, &draw->WV.M)));
        return at;
    }
    const vec3 D = subtract(reach->position, P);
    at.d = length(D);
    at.L = unit(D);
    if (draw->scene->d3d6) {
        at.in_range = at.d < reach->range;
        at.attenuation = at.in_range ? d3d6_attenuation(light, at.d, reach->range) : 0;
    } else {
        at.in_range = at.d <= reach->range;
        at.attenuation = at.in_range ? vlit_ref_attenuation(light, at.d) : 0;
    }
    if (light->type != VLIT_LIGHT_SPOT)
        return at;
    at.rho = clamp(-dot(at.L, light->direction), -1, 1);
    if (draw->scene->opengl) {
        at.in_cone = at.rho >= light->co;
        at.spot = at.in_cone ? vlit_ref_power(at.rho > 0 ? at.rho : 0, light->falloff) : 0;
    } else {
        at.in_cone = at.rho > light->ci || at.rho > light->co;
        at.spot = spot_factor(light, at.rho);
    }
    return at;
}

ref_incidence vlit_ref_incidence(const ref_draw *draw, const ref_vertex *vertex, size_t light)
{
    ref_incidence at = arrive(draw, vertex->P, light);
    at.k = saturate(at.attenuation * at.spot);
    at.n_dot_l = dot(vertex->N, at.L);
    const vec3 halfway = add(at.L, vertex->V);
    at.n_dot_h = length(halfway) > VLIT_LEAST_HALFWAY ? dot(vertex->N, unit(halfway)) : 0;
    if (at.n_dot_l > 0)
        at.diffuse = at.k * at.n_dot_l;
    if (draw->highlights && at.n_dot_l > 0 && (at.n_dot_h > 0 || draw->scene->opengl))
        at.specular =
            at.k * vlit_ref_power(at.n_dot_h > 0 ? at.n_dot_h : 0, draw->draw->material.power);
    return at;
}

ref_terms vlit_ref_terms(const ref_draw *draw, const ref_vertex *vertex)
{
    const vlit_color Ga = draw->state.ambient;
    ref_terms terms = {.ambient = {Ga.r, Ga.g, Ga.b}};
    for (size_t place = 0; place < draw->light_count; place++) {
        const size_t index = ref_light_index(draw, place);
        if (ref_beyond(&draw->scene->reaches.items[index], vertex->P, 0))
            continue;
        const ref_light *light = &draw->scene->lights.items[index];
        const ref_incidence at = vlit_ref_incidence(draw, vertex, index);
        for (int c = 0; c < 3; c++) {
            terms.ambient[c] += at.k * light->La[c];
            terms.diffuse[c] += at.diffuse * light->Ld[c];
            terms.specular[c] += at.specular * light->Ls[c];
        }
    }
    for (int c = 0; c < 3; c++) {
        terms.ambient[c] *= vertex->Ca.rgba[c];
        terms.diffuse[c] *= vertex->Cd.rgba[c];
        terms.specular[c] *= vertex->Cs.rgba[c];
    }
    return terms;
}

double vlit_ref_fog_distance(const vlit_fog *fog, vec3 P)
{
    return fog->radial ? length(P) : fabs(P.z);
}

double vlit_ref_fog(const vlit_fog *fog, double f)
{
    const double start = fog->start;
    const double end = fog->end;
    const double depth = f * fog->density;
    switch (fog->mode) {
    case VLIT_FOG_LINEAR: return start == end ? f < end : clamp((end - f) / (end - start), 0, 1);
    case VLIT_FOG_EXP: return clamp(exp(-depth), 0, 1);
    case VLIT_FOG_EXP2: return exp(-depth * depth);
    case VLIT_FOG_NONE: break;
    }
    return 1;
}

void vlit_ref_light_vertex(const ref_draw *draw, const ref_vertex *vertex, double color[CHANNELS])
{
    /* color1 or white, then color2 or zero. All zero for an invalid vertex. */
    for (int c = 0; c < CHANNELS; c++)
        color[c] = vertex->stored[VLIT_COLOR1 + c / 4][c % 4];
    if (!vertex->valid)
        return;
    if (draw->lit) {
        const ref_terms terms = vlit_ref_terms(draw, vertex);
        for (int c = 0; c < 3; c++)
            color[DIFFUSE + c] = vertex->Ce.rgba[c] + terms.ambient[c] + terms.diffuse[c];
        color[DIFFUSE + ALPHA] = vertex->Cd.rgba[ALPHA];
        if (draw->state.specular_enable) {
            memset(&color[SPECULAR], 0, sizeof terms.specular);
            for (int c = 0; c < 3; c++)
                color[draw->highlight_output + c] += terms.specular[c];
            color[SPECULAR + ALPHA] = draw->scene->d3d6     ? 0
                                      : draw->scene->opengl ? 1
                                                            : vertex->Cs.rgba[ALPHA];
        }
    }
    const vlit_fog *fog = &draw->state.fog;
    if (fog->mode != VLIT_FOG_NONE)
        color[SPECULAR + ALPHA] = vlit_ref_fog(fog, vlit_ref_fog_distance(fog, vertex->P));
}

static double largest_in(vlit_format format)
{
    return format == VLIT_FORMAT_HALF4 ? 65504 : FLT_MAX;
}

void vlit_ref_clamp(const vlit_draw *draw, double color[CHANNELS])
{
    for (unsigned output = 0; output < VLIT_OUTPUTS; output++) {
        const vlit_format format = vlit_output_at(draw, output)->format;
        const bool wide =
            draw->unclamped && format != VLIT_FORMAT_BGRA8 && format != VLIT_FORMAT_RGBA8;
        const double most = wide ? largest_in(format) : 1;
        for (unsigned c = 4 * output; c < 4 * output + 4; c++)
            color[c] = clamp(color[c], wide ? -most : 0, most);
    }
}

void vlit_ref_geometry(const ref_draw *draw, const ref_vertex *vertex, unsigned output,
                       double value[4])
{
    const vec3 P = vertex->P;
    const double N[4] = {vertex->N.x, vertex->N.y, vertex->N.z, 0};
    const double most = largest_in(vlit_output_at(draw->draw, output)->format);
    for (int c = 0; c < 4; c++) {
        const float *column = &draw->draw->geometry->projection[c];
        const double exact = !vertex->valid ? 0
                             : output == VLIT_NORMAL_OUTPUT
                                 ? N[c]
                                 : P.x * column[0] + P.y * column[4] + P.z * column[8] + column[12];
        value[c] = clamp(exact, -most, most);
    }
}
