/* vlit_job_explain: the reference's working for one vertex. */
#include "model/validate.h"
#include "reference/judge.h"
#include "reference/vertex.h"

#include <inttypes.h>

static bool is_black(const double rgb[3])
{
    return rgb[0] == 0 && rgb[1] == 0 && rgb[2] == 0;
}

static void set_reason(vlit_light_share *share, vlit_reason reason)
{
    share->ambient.reason = share->diffuse.reason = share->specular.reason = reason;
}

/* Why no light reaches the vertex, if none does. */
static vlit_reason vertex_reason(const ref_draw *draw, const ref_vertex *vertex)
{
    return !vertex->valid          ? VLIT_REASON_INVALID_VERTEX
           : !draw->state.lighting ? VLIT_REASON_LIGHTING_OFF
           : !draw->lit            ? VLIT_REASON_NO_NORMAL
                                   : VLIT_REASON_NONE;
}

static vlit_reason arrival_reason(const ref_incidence *at)
{
    return !at->in_range  ? VLIT_REASON_OUT_OF_RANGE
           : !at->in_cone ? VLIT_REASON_OUTSIDE_CONE
           : at->k == 0   ? VLIT_REASON_ATTENUATED
                          : VLIT_REASON_NONE;
}

static vlit_reason diffuse_reason(const ref_vertex *vertex, const ref_incidence *at)
{
    return arrival_reason(at)       ? arrival_reason(at)
           : length(vertex->N) == 0 ? VLIT_REASON_NO_NORMAL
           : at->n_dot_l <= 0       ? VLIT_REASON_FACING_AWAY
                                    : VLIT_REASON_NONE;
}

static vlit_reason specular_reason(const ref_draw *draw, const ref_vertex *vertex,
                                   const ref_incidence *at)
{
    return arrival_reason(at)             ? arrival_reason(at)
           : !draw->state.specular_enable ? VLIT_REASON_SPECULAR_OFF
           : diffuse_reason(vertex, at)   ? diffuse_reason(vertex, at)
           : at->specular == 0            ? VLIT_REASON_NO_HIGHLIGHT
                                          : VLIT_REASON_NONE;
}

/* Adds, because a draw may list a light twice. `reason` says why `factor` is zero, if it is. */
static void add_term(vlit_light_term *term, double factor, vlit_reason reason,
                     const double light[3], const vlit_selected_color *material)
{
    for (int c = 0; c < 3; c++)
        term->rgb[c] += factor * light[c] * material->rgba[c];
    term->reason = reason                ? reason
                   : is_black(light)     ? VLIT_REASON_BLACK_LIGHT
                   : is_black(term->rgb) ? VLIT_REASON_BLACK_MATERIAL
                                         : VLIT_REASON_NONE;
}

static void add_share(const ref_draw *draw, const ref_vertex *vertex, size_t index,
                      vlit_light_share *share)
{
    const ref_light *light = &draw->scene->lights.items[index];
    const ref_incidence at = vlit_ref_incidence(draw, vertex, index);
    share->distance = at.d;
    share->attenuation = at.attenuation;
    share->rho = at.rho;
    share->spot = at.spot;
    share->n_dot_l = at.n_dot_l;
    share->n_dot_h = at.n_dot_h;
    add_term(&share->ambient, at.k, arrival_reason(&at), light->La, &vertex->Ca);
    add_term(&share->diffuse, at.diffuse, diffuse_reason(vertex, &at), light->Ld, &vertex->Cd);
    add_term(&share->specular, at.specular, specular_reason(draw, vertex, &at), light->Ls,
             &vertex->Cs);
}

static void explain_lights(const vlit_job *job, const ref_draw *draw, const ref_vertex *vertex,
                           vlit_light_share *shares)
{
    const vlit_reason unlit = vertex_reason(draw, vertex);
    for (size_t i = 0; i < job->light_count; i++) {
        shares[i] = (vlit_light_share){0};
        set_reason(&shares[i], unlit                    ? unlit
                               : job->lights[i].enabled ? VLIT_REASON_NOT_CHOSEN
                                                        : VLIT_REASON_DISABLED);
    }
    for (size_t place = 0; place < draw->light_count && !unlit; place++) {
        const size_t index = ref_light_index(draw, place);
        if (job->lights[index].enabled)
            add_share(draw, vertex, index, &shares[index]);
    }
}

static vlit_explanation explain_vertex(const ref_draw *draw, const ref_vertex *vertex)
{
    const vlit_fog *fog = &draw->state.fog;
    vlit_explanation result = {
        .valid = vertex->valid,
        .lit = vertex->valid && draw->lit,
        .position = {vertex->P.x, vertex->P.y, vertex->P.z},
        .normal = {vertex->N.x, vertex->N.y, vertex->N.z},
        .diffuse_color = vertex->Cd,
        .specular_color = vertex->Cs,
        .ambient_color = vertex->Ca,
        .emissive_color = vertex->Ce,
        .fog = vertex->valid ? vlit_ref_fog(fog, vlit_ref_fog_distance(fog, vertex->P)) : 1,
    };
    if (result.lit) {
        const ref_terms terms = vlit_ref_terms(draw, vertex);
        const double Ga[3] = {draw->state.ambient.r, draw->state.ambient.g, draw->state.ambient.b};
        for (int c = 0; c < 3; c++) {
            result.global_ambient[c] = vertex->Ca.rgba[c] * Ga[c];
            result.ambient[c] = terms.ambient[c];
            result.diffuse[c] = terms.diffuse[c];
            result.specular[c] = terms.specular[c];
            result.emissive[c] = vertex->Ce.rgba[c];
        }
    }
    vlit_ref_light_vertex(draw, vertex, result.output);
    vlit_ref_clamp(draw->draw, result.output);
    return result;
}

vlit_result vlit_job_explain(const vlit_job *job, size_t draw, uint64_t vertex,
                             vlit_explanation *explanation, vlit_light_share *shares,
                             vlit_error *error)
{
    VLIT_REQUIRE(explanation, error);
    VLIT_TRY(vlit_job_validate(job, error));
    if (draw >= job->draw_count)
        return VLIT_FAIL(error, VLIT_ERROR_INVALID, "draw is %zu, but the job has %zu", draw,
                         job->draw_count);
    const vlit_draw *from = &job->draws[draw];
    if (vertex >= from->vertex_count)
        return VLIT_FAIL(error, VLIT_ERROR_INVALID,
                         "vertex is %" PRIu64 ", but draws[%zu] has %" PRIu64, vertex, draw,
                         from->vertex_count);
    VLIT_TRY(vlit_ref_validate_vertices(job, draw, error));

    const vlit_allocator allocator = {0};
    ref_scene scene = {0};
    const vlit_result result = vlit_ref_scene_load(&scene, job, &allocator, error);
    if (result == VLIT_OK) {
        ref_draw loaded = vlit_ref_draw(&scene, from, &from->vertices);
        loaded.reads_unused = true;
        const ref_vertex subject = vlit_ref_vertex(&loaded, vertex);
        *explanation = explain_vertex(&loaded, &subject);
        if (shares)
            explain_lights(job, &loaded, &subject, shares);
    }
    vlit_ref_scene_release(&scene, &allocator);
    return result;
}
