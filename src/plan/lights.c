/* Turning lights into the one form that kernels evaluate. */
#include "plan/lights.h"

#include <string.h>

#define HARD_EDGE 1e30F /* takes any difference of cosines past 1 */
#define FURTHEST 0x1p56 /* a distance whose square still fits a float, with room to spare */

/* A colour fills a vec4, but for the number that takes the place of its alpha. */
VLIT_FORCED_INLINE void store_color(vlit_color color, float fourth, vlit_plan_light *prepared,
                                    size_t offset)
{
    color.a = fourth;
    memcpy((char *)prepared + offset, &color, sizeof color);
}

/* (vector, w) * from_world. */
VLIT_FORCED_INLINE void transform(const double vector[3], bool w, const vlit_space *space,
                                  double result[4])
{
    const double(*m)[4] = space->from_world.m;
    for (int i = 0; i < 4; i++)
        result[i] =
            vector[0] * m[0][i] + vector[1] * m[1][i] + vector[2] * m[2][i] + (w ? m[3][i] : -0.0);
}

VLIT_FORCED_INLINE void store_towards(const vlit_light *light, const vlit_space *space,
                                      float fourth, void *vec4)
{
    double way[4];
    transform(vlit_vector_from(light->direction).v, false, space, way);
    const double squared = vlit_dot(way, way);
    const double scale = squared > 0 ? -1 / sqrt(squared) : 0;
    const float towards[4] = {(float)(way[0] * scale), (float)(way[1] * scale),
                              (float)(way[2] * scale), fourth};
    memcpy(vec4, towards, sizeof towards);
}

/* Gives the camera-space length of a unit of the light's distances. That is the space's, unless the
 * light is too far for a float to square. It is then pulled in, and fades so much the faster. */
VLIT_FORCED_INLINE double place(const vlit_light *light, const vlit_space *space, double vec4[4])
{
    vlit_vector from_origin = vlit_vector_from(light->position);
    for (int i = 0; i < 3; i++)
        from_origin.v[i] -= space->origin.v[i];
    transform(from_origin.v, true, space, vec4);
    const double squared = vlit_dot(vec4, vec4);
    if (squared <= FURTHEST * FURTHEST)
        return space->scale;
    const double excess = sqrt(squared) / FURTHEST;
    for (int i = 0; i < 3; i++)
        vec4[i] /= excess;
    return space->scale * excess;
}

/* The next float towards minus infinity, of a number that is neither zero nor subnormal. */
static float just_below(float value)
{
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    bits = value > 0 ? bits - 1 : bits + 1;
    memcpy(&value, &bits, sizeof bits);
    return value;
}

/* cos(angle / 2). Taylor's series is good to 1e-12 for any cone that opens less than flat. */
static inline double cone_cosine(float angle)
{
    const double x = (double)angle * angle / 4;
    if (x > 2.5)
        return cos((double)angle / 2);
    const double x2 = x * x;
    const double low = -1.0 / 2 + x * (1.0 / 24) + x2 * (-1.0 / 720 + x * (1.0 / 40320));
    const double high = -1.0 / 3628800 + x * (1.0 / 479001600) +
                        x2 * (-1.0 / 87178291200 + x * (1.0 / 20922789888000));
    return 1 + x * (low + x2 * x2 * high);
}

/* How a light fades with distance and with angle. */
typedef struct fading {
    double range_squared;
    float a0, a1, a2;
    float cone_cosine, cone_scale, falloff, range_or_floor;
} fading;

VLIT_FORCED_INLINE void fade_with_distance(const vlit_light *light, vlit_dialect dialect,
                                           double scale, fading *fade)
{
    const bool unlimited = light->range >= FLT_MAX;
    const double range = light->range / scale;
    fade->range_squared = unlimited ? FLT_MAX : range * range;
    fade->a0 = light->attenuation[0];
    fade->a1 = light->attenuation[1];
    fade->a2 = light->attenuation[2];
    if (dialect != VLIT_DIALECT_D3D6) {
        fade->a0 = VLIT_MAX(fade->a0, (float)(1 / VLIT_SATURATED));
        if (scale != 1) {
            fade->a1 = vlit_narrow(fade->a1 * scale);
            fade->a2 = vlit_narrow(fade->a2 * scale * scale);
        }
    } else if (!unlimited) {
        /* Here d = range is dark. A subnormal would not do, since a device may flush it to zero. */
        const float squared = vlit_narrow(range * range);
        fade->range_squared = squared > FLT_MIN ? just_below(squared) : -1;
        fade->range_or_floor = range == 0 ? 0 : vlit_narrow(1 / range);
    }
}

VLIT_FORCED_INLINE void fade_as_direct3d_cone(const vlit_light *light, fading *fade)
{
    const double inner = cone_cosine(light->theta);
    const double outer = cone_cosine(light->phi);
    const bool is_soft = inner > outer && light->falloff != 0;
    const float cosine = (float)VLIT_MIN(inner, outer);
    /* Cones too narrow for a float cosine must still light their axis. */
    fade->cone_cosine = cosine == 1 && VLIT_MIN(inner, outer) < 1 ? just_below(1) : cosine;
    fade->cone_scale = is_soft ? (float)(1 / (inner - outer)) : HARD_EDGE;
    fade->falloff = is_soft ? light->falloff : 1;
}

/* The edge itself is lit, and t comes to rho. */
VLIT_FORCED_INLINE void fade_as_opengl_cone(const vlit_light *light, fading *fade)
{
    fade->cone_cosine = just_below((float)cone_cosine(light->phi));
    if (light->falloff == 0) {
        fade->cone_scale = HARD_EDGE;
        return;
    }
    fade->cone_cosine = fade->range_or_floor = VLIT_MAX(fade->cone_cosine, 0);
    fade->falloff = light->falloff;
}

static const vlit_plan_light dark = {
    .range_squared = -1, .a0 = 1, .cone_cosine = -1, .cone_scale = 1, .falloff = 1};

VLIT_FORCED_INLINE void store_colors(const vlit_light *light, vlit_dialect dialect,
                                     const fading *fade, vlit_plan_light *prepared)
{
    static const vlit_color black = {0};
    const bool d3d6 = dialect == VLIT_DIALECT_D3D6;
    const vlit_color *specular = !d3d6                ? &light->specular
                                 : light->no_specular ? &black
                                                      : &light->diffuse;
    const vlit_color *ambient = d3d6 ? &black : &light->ambient;
    store_color(light->diffuse, fade->a0, prepared, offsetof(vlit_plan_light, diffuse));
    store_color(*specular, fade->a1, prepared, offsetof(vlit_plan_light, specular));
    store_color(*ambient, fade->a2, prepared, offsetof(vlit_plan_light, ambient));
}

/* Without a branch on the type, where that is not a constant. */
VLIT_FORCED_INLINE uint32_t needs_of(vlit_light_type type, const vlit_light *light,
                                     vlit_dialect dialect)
{
    const vlit_color La = light->ambient;
    const bool ambient =
        (dialect != VLIT_DIALECT_D3D6) & (fabsf(La.r) + fabsf(La.g) + fabsf(La.b) > 0);
    const bool cone = type == VLIT_LIGHT_SPOT;
    const bool falloff = cone & (light->falloff != 0) & (light->falloff != 1);
    const bool distant = type >= VLIT_LIGHT_DIRECTIONAL;
    return ambient * (uint32_t)VLIT_NEEDS_AMBIENT | cone * (uint32_t)VLIT_NEEDS_CONE |
           falloff * (uint32_t)VLIT_NEEDS_FALLOFF | distant * (uint32_t)VLIT_NEEDS_DISTANT;
}

/* `type` is the light's, and a constant. */
VLIT_FORCED_INLINE uint32_t prepare_as(vlit_light_type type, const vlit_light *light,
                                       vlit_dialect dialect, const vlit_space *space,
                                       vlit_plan_light *prepared)
{
    const bool local = type == VLIT_LIGHT_POINT || type == VLIT_LIGHT_SPOT;
    void *axis = (char *)prepared + offsetof(vlit_plan_light, axis);
    fading fade = {FLT_MAX, .a0 = 1, .cone_cosine = -1, .cone_scale = 1, .falloff = 1};
    double position[4] = {0};
    const double scale = type == VLIT_LIGHT_DIRECTIONAL ? 1 : place(light, space, position);
    if (local)
        fade_with_distance(light, dialect, scale, &fade);
    if (type == VLIT_LIGHT_SPOT && dialect == VLIT_DIALECT_OPENGL)
        fade_as_opengl_cone(light, &fade);
    else if (type == VLIT_LIGHT_SPOT)
        fade_as_direct3d_cone(light, &fade);

    position[3] = fade.range_squared;
    if (type == VLIT_LIGHT_DIRECTIONAL)
        store_towards(light, space, FLT_MAX, prepared);
    else
        vlit_narrow_vec4(position, prepared);
    store_colors(light, dialect, &fade, prepared);
    if (type == VLIT_LIGHT_SPOT)
        store_towards(light, space, fade.cone_cosine, axis);
    else
        memcpy(axis, (const float[4]){0, 0, 0, fade.cone_cosine}, sizeof(float[4]));
    prepared->cone_scale = fade.cone_scale;
    prepared->falloff = fade.falloff;
    prepared->cone_floor = fade.range_or_floor;
    prepared->kind = local                            ? VLIT_KIND_LOCAL
                     : type == VLIT_LIGHT_DIRECTIONAL ? VLIT_KIND_DIRECTIONAL
                                                      : VLIT_KIND_PARALLEL;
    return needs_of(type, light, dialect);
}

VLIT_FORCED_INLINE uint32_t prepare(const vlit_light *light, vlit_dialect dialect,
                                    const vlit_space *space, vlit_plan_light *prepared)
{
    if (light->type == VLIT_LIGHT_POINT)
        return prepare_as(VLIT_LIGHT_POINT, light, dialect, space, prepared);
    if (light->type == VLIT_LIGHT_SPOT)
        return prepare_as(VLIT_LIGHT_SPOT, light, dialect, space, prepared);
    if (light->type == VLIT_LIGHT_DIRECTIONAL)
        return prepare_as(VLIT_LIGHT_DIRECTIONAL, light, dialect, space, prepared);
    return prepare_as(VLIT_LIGHT_PARALLEL_POINT, light, dialect, space, prepared);
}

uint32_t vlit_light_prepare(const vlit_light *light, vlit_dialect dialect, const vlit_space *space,
                            vlit_plan_light *prepared)
{
    return prepare(light, dialect, space, prepared);
}

void vlit_plan_light_range(const vlit_plan *plan, size_t first, size_t count,
                           vlit_plan_light *lights, vlit_light_summary *summaries)
{
    const vlit_light *given = plan->job->lights;
    const vlit_dialect dialect = plan->job->dialect;
    const vlit_space camera = {.from_world = plan->view, .scale = 1};
    for (size_t i = 0; i < count; i++) {
        const vlit_light *light = &given[first + i];
        if (!light->enabled) {
            lights[i] = dark;
            summaries[i] = (vlit_light_summary){0};
            continue;
        }
        const uint32_t needs = prepare(light, dialect, &camera, &lights[i]);
        summaries[i] = (vlit_light_summary){(uint8_t)light->type, (uint8_t)needs};
    }
}

void vlit_plan_begin(vlit_plan *plan, const vlit_options *options, const vlit_job *job)
{
    plan->options = options;
    plan->job = job;
    plan->view = vlit_matrix_from(job->view);
}
