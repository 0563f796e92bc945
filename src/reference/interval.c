/* The equations again, in interval arithmetic. docs/model.md derives each constant: change one
 * only together with its derivation, and never to make a result pass. */
#include "reference/interval.h"

#include "reference/rounding.h"

static const double DOT = 3 * EPSILON;         /* a dot product, of the two lengths */
static const double POLYNOMIAL = 20 * EPSILON; /* d3d6's attenuation, of its coefficients */
static const double LOGARITHM = 3 * EPSILON;   /* log2 near 1, as a change in its argument */
static const double PRODUCTS = 16 * EPSILON;   /* from a light's factors to the output */

typedef struct span {
    double low, high;
} span;

/* A direction, and how far from it a float evaluation may point, as a chord of the unit sphere. All
 * zeros is a vector that every evaluation finds to be zero. */
typedef struct bearing {
    vec3 along;
    double turn;
} bearing;

typedef struct blurred_vertex {
    vec3 P;
    double P_error;
    bearing N, V;
    span N_length;
    vec3 N_terms; /* the sizes of the terms that each of its components sums */
    span Cd[3], Cs[3], Ca[3];
} blurred_vertex;

/* A running sum, and the sizes of its terms, which its own rounding follows. */
typedef struct total {
    span value;
    double size;
} total;

static span around(double value, double error)
{
    return (span){value - error, value + error};
}

static span hull(span a, span b)
{
    return (span){fmin(a.low, b.low), fmax(a.high, b.high)};
}

static span between(double a, double b)
{
    return a < b ? (span){a, b} : (span){b, a};
}

static span times(span a, double factor)
{
    return between(a.low * factor, a.high * factor);
}

static span product(span a, span b)
{
    return hull(times(a, b.low), times(a, b.high));
}

static span widened(span a, double error)
{
    return (span){a.low - error, a.high + error};
}

static span limited(span a, double low, double high)
{
    return (span){clamp(a.low, low, high), clamp(a.high, low, high)};
}

static double size_of(span a)
{
    return fmax(fabs(a.low), fabs(a.high));
}

static void accumulate(total *sum, span term)
{
    sum->value.low += term.low;
    sum->value.high += term.high;
    sum->size += size_of(term);
}

/* The direction of a vector that is known to within `error`. */
static bearing bearing_of(vec3 vector, double error)
{
    return (bearing){unit(vector), ref_turn(length(vector), error)};
}

/* As bearing_of, for a vector that may have been formed in object space. */
static bearing placed_bearing(vec3 vector, double error)
{
    return bearing_of(vector, error + DISTORTION * length(vector));
}

/* A turn changes a cosine by its product with the sine, so hardly at all near 1. */
static span cosine(bearing a, bearing b)
{
    if (length(a.along) + a.turn == 0 || length(b.along) + b.turn == 0)
        return (span){0, 0};
    const double value = dot(a.along, b.along);
    const double turn = a.turn + b.turn;
    const double error = turn * sqrt(fmax(0, 1 - value * value)) + turn * turn / 2;
    return widened(limited(around(value, error), -1, 1), UNIT + DOT);
}

/* For a base that is not negative, evaluated as exp2(exponent * log2(base)) or by squaring. */
static span power(span base, double exponent)
{
    const span value = between(vlit_ref_power(base.low * (1 - LOGARITHM), exponent),
                               vlit_ref_power(base.high * (1 + LOGARITHM), exponent));
    const double octaves = fmin(fabs(log2(size_of(value))), FLT_MAX_EXP);
    const double error = (3 + 5 * octaves) * EPSILON;
    return (span){value.low * (1 - error), value.high * (1 + error)};
}

static void blur_normal(const ref_draw *draw, const ref_vertex *vertex, blurred_vertex *blurred)
{
    const ref_rounding rounding = vlit_ref_normal_rounding(draw, vertex);
    if (rounding.size == 0)
        return;
    const bool posed = draw->pose.influences > 0 || draw->pose.tweened;
    const mat4 sizes = vlit_ref_sizes(&draw->WV.normal_matrix);
    blurred->N_terms = posed ? (vec3){1, 1, 1}
                             : transform(absolute(vec3_of(vertex->stored[VLIT_NORMAL])), 0, &sizes);
    const double size = vertex->N_length;
    const double error = rounding.error + DISTORTION * size;
    blurred->N = (bearing){unit(vertex->N), ref_turn(size, error)};
    if (draw->state.normalize_normals)
        blurred->N_length = (span){rounding.error < size ? 1 - UNIT : 0, 1 + UNIT};
    else
        blurred->N_length = limited(around(size, error), 0, INFINITY);
}

static void blur_color(const ref_draw *draw, const vlit_selected_color *color, span rgb[3])
{
    const vlit_format format = color->source == VLIT_SOURCE_MATERIAL
                                   ? VLIT_FORMAT_FLOAT4
                                   : draw->formats[ref_source_attribute(color->source)];
    for (int c = 0; c < 3; c++) {
        const double value = color->rgba[c];
        rgb[c] = between(ref_may_flush(format, value) ? 0 : value, value);
    }
}

static blurred_vertex blur(const ref_draw *draw, const ref_vertex *vertex)
{
    blurred_vertex blurred = {.P = vertex->P};
    const ref_rounding P = vlit_ref_position_rounding(draw, vertex);
    blurred.P_error = P.error;
    if (!draw->state.local_viewer)
        blurred.V = placed_bearing(vertex->V, EPSILON);
    else if (P.size > 0) /* otherwise the vertex is exactly at the eye */
        blurred.V = placed_bearing(scale(vertex->P, -1), P.error);
    blur_normal(draw, vertex, &blurred);
    blur_color(draw, &vertex->Cd, blurred.Cd);
    blur_color(draw, &vertex->Cs, blurred.Cs);
    blur_color(draw, &vertex->Ca, blurred.Ca);
    return blurred;
}

static span attenuation(const ref_scene *scene, const ref_light *light, span d, double range)
{
    const span inside = limited(d, 0, range);
    span value;
    if (scene->d3d6) {
        const span u = range > 0 && isfinite(range)
                           ? (span){1 - inside.high / range, 1 - inside.low / range}
                           : (span){1, 1};
        total sum = {{light->a0, light->a0}, 0};
        accumulate(&sum, times(u, light->a1));
        accumulate(&sum, times(product(u, u), light->a2));
        value =
            widened(sum.value, POLYNOMIAL * (fabs(light->a0) + fabs(light->a1) + fabs(light->a2)));
    } else {
        value = (span){vlit_ref_attenuation(light, inside.high),
                       vlit_ref_attenuation(light, inside.low)};
    }
    return d.high >= range ? hull(value, (span){0, 0}) : value;
}

/* Against the way that a directional or spot light shines. */
static bearing axis_of(const ref_light *light)
{
    return length(light->direction_terms) > 0 ? placed_bearing(scale(light->direction, -1), EPSILON)
                                              : (bearing){0};
}

static span spot(const ref_scene *scene, const ref_light *light, bearing L)
{
    /* Rounding the two cosines, and scaling rho between them, move it a little further. */
    const span rho = widened(cosine(L, axis_of(light)), 3 * EPSILON);
    const double ci = light->ci;
    const double co = light->co;
    span value = {INFINITY, -INFINITY};
    if (rho.high > ci)
        value = scene->opengl ? power(limited(rho, 0, INFINITY), light->falloff) : (span){1, 1};
    if (rho.low <= fmin(ci, co))
        value = hull(value, (span){0, 0});
    if (co < ci && rho.low <= ci && rho.high > co) {
        const span t = {(rho.low - co) / (ci - co), (rho.high - co) / (ci - co)};
        value = hull(value, power(limited(t, 0, 1), light->falloff));
    }
    return value;
}

/* Gives k, and L unless the light is surely out of range. */
static span arrive(const ref_draw *draw, const blurred_vertex *vertex, size_t index, bearing *L)
{
    const ref_light *light = &draw->scene->lights.items[index];
    const ref_reach *reach = &draw->scene->reaches.items[index];
    if (light->type == VLIT_LIGHT_DIRECTIONAL) {
        *L = axis_of(light);
        return (span){1, 1};
    }
    const double light_error = EPSILON * length(reach->position);
    if (light->type == VLIT_LIGHT_PARALLEL_POINT) {
        const vec3 origin = transform((vec3){0, 0, 0}, 1, &draw->WV.M);
        const vec3 D = subtract(reach->position, origin);
        /* Equal positions round alike. */
        if (length(D) > 0)
            *L = placed_bearing(D, light_error + EPSILON * (length(origin) + length(D)));
        return (span){1, 1};
    }
    const vec3 D = subtract(reach->position, vertex->P);
    const double error = vertex->P_error + light_error + EPSILON * length(D);
    const span d = around(length(D), error + (UNIT + DISTORTION) * length(D));
    if (d.low > reach->range)
        return (span){0, 0};
    *L = placed_bearing(D, error);
    span k = attenuation(draw->scene, light, d, reach->range);
    if (light->type == VLIT_LIGHT_SPOT)
        k = product(k, spot(draw->scene, light, *L));
    return limited(k, -VLIT_SATURATED, VLIT_SATURATED);
}

/* The cosine between N and H. */
static span halfway_cosine(const blurred_vertex *vertex, bearing L)
{
    const vec3 sum = add(L.along, vertex->V.along);
    const double error = L.turn + vertex->V.turn + 2 * (UNIT + EPSILON);
    const span size = around(length(sum), error + UNIT * length(sum));
    if (size.high <= VLIT_LEAST_HALFWAY)
        return (span){0, 0};
    span angle = cosine(vertex->N, bearing_of(sum, error));
    /* As (N.L + N.V) / |L + V|, a short sum magnifies the rounding of the two products. */
    if (error < length(sum))
        angle = widened(angle, 2 * (DOT + 2 * EPSILON) / length(sum));
    return size.low > VLIT_LEAST_HALFWAY ? angle : hull(angle, (span){0, 0});
}

static span highlight(const ref_draw *draw, const blurred_vertex *vertex, bearing L, span n_dot_l)
{
    const span angle = halfway_cosine(vertex, L);
    const span n_dot_h = product(angle, vertex->N_length);
    const bool opengl = draw->scene->opengl;
    if (n_dot_l.high <= 0 || (n_dot_h.high <= 0 && !opengl))
        return (span){0, 0};
    const span value = power(limited(n_dot_h, 0, INFINITY), draw->draw->material.power);
    return n_dot_l.low > 0 && (n_dot_h.low > 0 || opengl) ? value : hull(value, (span){0, 0});
}

/* Adds one light to the two outputs. */
static void add_light(const ref_draw *draw, const blurred_vertex *blurred, size_t index,
                      total sums[CHANNELS])
{
    bearing L = {0};
    const span k = arrive(draw, blurred, index, &L);
    if (size_of(k) == 0)
        return;
    const ref_light *light = &draw->scene->lights.items[index];
    /* A wall under a light from straight above: N.L has no term that could round. */
    const bool across =
        light->type == VLIT_LIGHT_DIRECTIONAL && dot(blurred->N_terms, light->direction_terms) == 0;
    const span n_dot_l = across ? (span){0, 0} : product(cosine(blurred->N, L), blurred->N_length);
    const span diffuse = product(k, limited(n_dot_l, 0, INFINITY));
    span specular = {0, 0};
    if (draw->highlights)
        specular = product(k, highlight(draw, blurred, L, n_dot_l));
    for (int c = 0; c < 3; c++) {
        accumulate(&sums[DIFFUSE + c], product(k, times(blurred->Ca[c], light->La[c])));
        accumulate(&sums[DIFFUSE + c], product(diffuse, times(blurred->Cd[c], light->Ld[c])));
        accumulate(&sums[draw->highlight_output + c],
                   product(specular, times(blurred->Cs[c], light->Ls[c])));
    }
}

static void light_spans(const ref_draw *draw, const ref_vertex *vertex,
                        const blurred_vertex *blurred, span spans[CHANNELS])
{
    const vlit_color ambient = draw->state.ambient;
    const double Ga[3] = {ambient.r, ambient.g, ambient.b};
    total sums[CHANNELS] = {0};
    for (int c = 0; c < 3; c++) {
        accumulate(&sums[DIFFUSE + c], around(vertex->Ce.rgba[c], 0));
        accumulate(&sums[DIFFUSE + c], times(blurred->Ca[c], Ga[c]));
    }
    /* A light that matters lies within its range of P, and ref_beyond's slack covers the errors
     * that follow the range. These are the rest. */
    const double margin = blurred->P_error + EPSILON * length(blurred->P);
    for (size_t place = 0; place < draw->light_count; place++) {
        const size_t index = ref_light_index(draw, place);
        if (!ref_beyond(&draw->scene->reaches.items[index], blurred->P, margin))
            add_light(draw, blurred, index, sums);
    }
    const size_t lights = vlit_ref_light_count(draw->scene, draw->draw);
    const double rounding = PRODUCTS + EPSILON * (double)VLIT_MIN(lights, VLIT_PLAIN_SUM_LIGHTS);
    for (int c = 0; c < (draw->highlights ? SPECULAR + ALPHA : ALPHA); c++) {
        if (c != DIFFUSE + ALPHA)
            spans[c] = hull(spans[c], widened(sums[c].value, rounding * sums[c].size));
    }
}

static span fog_span(const vlit_fog *fog, const blurred_vertex *vertex)
{
    const double f = vlit_ref_fog_distance(fog, vertex->P);
    double error = vertex->P_error + (UNIT + DISTORTION) * f;
    if (fog->mode == VLIT_FOG_LINEAR)
        error += DOT * fabs((double)fog->end);
    return between(vlit_ref_fog(fog, fmax(f - error, 0)), vlit_ref_fog(fog, f + error));
}

void vlit_ref_interval(const ref_draw *draw, const ref_vertex *vertex, const double color[CHANNELS],
                       double low[CHANNELS], double high[CHANNELS])
{
    span spans[CHANNELS];
    for (int c = 0; c < CHANNELS; c++)
        spans[c] = around(color[c], 0);
    if (vertex->valid) {
        const blurred_vertex blurred = blur(draw, vertex);
        if (draw->lit)
            light_spans(draw, vertex, &blurred, spans);
        if (draw->state.fog.mode != VLIT_FOG_NONE)
            spans[SPECULAR + ALPHA] = fog_span(&draw->state.fog, &blurred);
    }
    for (int c = 0; c < CHANNELS; c++) {
        low[c] = spans[c].low;
        high[c] = spans[c].high;
    }
}
