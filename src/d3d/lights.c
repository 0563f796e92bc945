/* Lights by sparse index, and what Direct3D makes of those that vlit_job_run would refuse. */
#include "d3d/state.h"
#include "model/backend.h"
#include "model/validate_lights.h"

#include <inttypes.h>
#include <math.h>

enum {
    FIRST_CAPACITY = 8
};

const vlit_d3d_light vlit_d3d_implied_light = {
    .Type = VLIT_LIGHT_DIRECTIONAL, .Diffuse = {1, 1, 1, 0}, .Direction = {0, 0, 1}};

/* The entry that holds `index`, or the empty one where it belongs. The table is at most half full,
 * and its size is a power of two. */
static uint32_t *table_entry(const vlit_d3d_lights *lights, uint32_t index)
{
    const size_t mask = 2 * lights->capacity - 1;
    size_t at = (size_t)(index * UINT64_C(0x9e3779b97f4a7c15) >> 32) & mask;
    while (lights->table[at] && lights->given[lights->table[at] - 1].index != index)
        at = (at + 1) & mask;
    return &lights->table[at];
}

/* The light's place plus one, or 0 if it does not exist. */
static uint32_t find(const vlit_d3d_lights *lights, uint32_t index)
{
    return lights->items && lights->given ? *table_entry(lights, index) : 0;
}

const vlit_d3d_given_light *vlit_d3d_lights_find(const vlit_d3d_lights *lights, uint32_t index)
{
    const uint32_t entry = find(lights, index);
    return entry ? &lights->given[entry - 1] : NULL;
}

static void append(vlit_d3d_lights *lights, const vlit_d3d_given_light *given,
                   const vlit_light *light)
{
    lights->items[lights->count] = *light;
    lights->given[lights->count] = *given;
    lights->count++;
    *table_entry(lights, given->index) = (uint32_t)lights->count;
}

/* `to` has room. */
static void refill(vlit_d3d_lights *to, const vlit_d3d_lights *from)
{
    to->count = 0;
    if (to->capacity)
        memset(to->table, 0, 2 * to->capacity * sizeof *to->table);
    for (size_t i = 0; i < from->count; i++)
        append(to, &from->given[i], &from->items[i]);
}

vlit_result vlit_d3d_lights_reserve(const vlit_allocator *allocator, vlit_d3d_lights *lights,
                                    size_t wanted, vlit_error *error)
{
    if (wanted == 0 || (lights->items && wanted <= lights->capacity))
        return VLIT_OK;
    if (wanted > INT32_MAX)
        return VLIT_FAIL(error, VLIT_ERROR_LIMIT, "the lights pass the limit of %" PRId32,
                         INT32_MAX);
    vlit_d3d_lights grown = {.capacity = FIRST_CAPACITY};
    while (grown.capacity < wanted)
        grown.capacity *= 2;
    const size_t each = sizeof *grown.items + sizeof *grown.given + 2 * sizeof *grown.table;
    grown.items = vlit_allocate(allocator, grown.capacity, each, error);
    if (!grown.items)
        return VLIT_ERROR_MEMORY;
    grown.given = (vlit_d3d_given_light *)(grown.items + grown.capacity);
    grown.table = (uint32_t *)(grown.given + grown.capacity);
    refill(&grown, lights);
    vlit_release(allocator, lights->items);
    *lights = grown;
    return VLIT_OK;
}

bool vlit_d3d_lights_equal(const vlit_d3d_lights *a, const vlit_d3d_lights *b)
{
    bool equal = a->count == b->count;
    for (size_t i = 0; i < a->count && equal; i++) {
        const vlit_d3d_given_light *left = &a->given[i], *right = &b->given[i];
        equal = left->index == right->index && left->enabled == right->enabled &&
                vlit_d3d_same_bytes(&left->light, &right->light, sizeof left->light);
    }
    return equal;
}

vlit_result vlit_d3d_lights_copy(const vlit_allocator *allocator, vlit_d3d_lights *to,
                                 const vlit_d3d_lights *from, vlit_error *error)
{
    VLIT_TRY(vlit_d3d_lights_reserve(allocator, to, from->count, error));
    refill(to, from);
    return VLIT_OK;
}

static vlit_light translate(const vlit_d3d_light *given)
{
    return (vlit_light){
        .type = (vlit_light_type)given->Type,
        .diffuse = given->Diffuse,
        .specular = given->Specular,
        .ambient = given->Ambient,
        .position = given->Position,
        .direction = given->Direction,
        .range = given->Range,
        .falloff = given->Falloff,
        .attenuation = {given->Attenuation0, given->Attenuation1, given->Attenuation2},
        .theta = given->Theta,
        .phi = given->Phi,
    };
}

static vlit_color scaled(vlit_color color, float factor)
{
    return (vlit_color){color.r * factor, color.g * factor, color.b * factor, color.a};
}

/* Without a direction, L or rho is zero at every vertex. So a directional light is only its
 * ambient colour, and a spot is a point light that its cones dim by one factor. */
static void do_without_direction(vlit_light *light)
{
    if (light->type == VLIT_LIGHT_DIRECTIONAL) {
        light->diffuse = light->specular = (vlit_color){0};
        return;
    }
    const double ci = cos((double)light->theta / 2);
    const double co = cos((double)light->phi / 2);
    const double spot = ci < 0 ? 1 : co >= 0 ? 0 : pow(-co / (ci - co), light->falloff);
    const float factor = (float)fmin(spot, VLIT_SATURATED);
    light->type = VLIT_LIGHT_POINT;
    light->diffuse = scaled(light->diffuse, factor);
    light->specular = scaled(light->specular, factor);
    light->ambient = scaled(light->ambient, factor);
}

/* Makes `light` a valid one with the same effect, or gives false if it has none. */
static bool make_valid(const vlit_d3d *d3d, uint32_t index, vlit_light *light)
{
    const bool aimless =
        (light->type == VLIT_LIGHT_DIRECTIONAL || light->type == VLIT_LIGHT_SPOT) &&
        light->direction.x == 0 && light->direction.y == 0 && light->direction.z == 0;
    if (aimless)
        light->direction.z = 1;
    vlit_error fault;
    vlit_result result = vlit_validate_light(light, VLIT_DIALECT_D3D9, &fault);
    if (result == VLIT_OK && aimless) {
        VLIT_D3D_WARN(d3d, "light %" PRIu32 ": direction is zero, so it points nowhere", index);
        do_without_direction(light);
        result = vlit_validate_light(light, VLIT_DIALECT_D3D9, &fault); /* for overflow */
    }
    if (result != VLIT_OK)
        VLIT_D3D_WARN(d3d, "light %" PRIu32 " has no effect: %s", index, fault.message);
    return result == VLIT_OK;
}

static vlit_result store(vlit_d3d *d3d, uint32_t index, const vlit_d3d_light *from, bool enabled,
                         vlit_error *error)
{
    vlit_d3d_lights *lights = &d3d->lights;
    vlit_light light = translate(from);
    const vlit_d3d_given_light given = {index, *from, enabled, make_valid(d3d, index, &light)};
    light.enabled = enabled && given.effective;
    const uint32_t entry = find(lights, index);
    if (entry) {
        lights->items[entry - 1] = light;
        lights->given[entry - 1] = given;
    } else {
        VLIT_TRY(vlit_d3d_lights_reserve(&d3d->allocator, lights, lights->count + 1, error));
        append(lights, &given, &light);
    }
    vlit_d3d_lights_changed(d3d);
    return VLIT_OK;
}

static vlit_result check_attenuation(uint32_t index, const vlit_d3d_light *light, vlit_error *error)
{
    const float attenuation[3] = {light->Attenuation0, light->Attenuation1, light->Attenuation2};
    const bool used = light->Type == VLIT_LIGHT_POINT || light->Type == VLIT_LIGHT_SPOT;
    for (int i = 0; i < 3 && used; i++) {
        if (attenuation[i] < 0)
            return VLIT_FAIL(error, VLIT_ERROR_INVALID,
                             "light %" PRIu32 ": Attenuation%d is %g; it must not be negative",
                             index, i, (double)attenuation[i]);
    }
    return VLIT_OK;
}

vlit_result vlit_d3d_set_light(vlit_d3d *d3d, uint32_t index, const vlit_d3d_light *light,
                               vlit_error *error)
{
    VLIT_REQUIRE(d3d, error);
    VLIT_REQUIRE(light, error);
    vlit_d3d_light given;
    memcpy(&given, light, sizeof given);
    VLIT_TRY(check_attenuation(index, &given, error));
    if (d3d->recording)
        return vlit_d3d_record(d3d->recording, VLIT_D3D_SET_LIGHT, index, &given, sizeof given,
                               error);
    const vlit_d3d_given_light *existing = vlit_d3d_lights_find(&d3d->lights, index);
    if (existing && vlit_d3d_same_bytes(&existing->light, &given, sizeof given))
        return VLIT_OK;
    return store(d3d, index, &given, existing && existing->enabled, error);
}

vlit_result vlit_d3d_light_enable(vlit_d3d *d3d, uint32_t index, bool enable, vlit_error *error)
{
    VLIT_REQUIRE(d3d, error);
    if (d3d->recording)
        return vlit_d3d_record(d3d->recording, VLIT_D3D_LIGHT_ENABLE, index, &enable, sizeof enable,
                               error);
    const uint32_t entry = find(&d3d->lights, index);
    if (!entry)
        return store(d3d, index, &vlit_d3d_implied_light, enable, error);
    vlit_d3d_given_light *given = &d3d->lights.given[entry - 1];
    if (given->enabled != enable)
        vlit_d3d_lights_changed(d3d);
    given->enabled = enable;
    d3d->lights.items[entry - 1].enabled = enable && given->effective;
    return VLIT_OK;
}

static vlit_result find_existing(const vlit_d3d *d3d, uint32_t index,
                                 const vlit_d3d_given_light **given, vlit_error *error)
{
    VLIT_REQUIRE(d3d, error);
    *given = vlit_d3d_lights_find(&d3d->lights, index);
    return *given ? VLIT_OK
                  : VLIT_FAIL(error, VLIT_ERROR_INVALID,
                              "light %" PRIu32 " was never set or enabled", index);
}

vlit_result vlit_d3d_get_light(const vlit_d3d *d3d, uint32_t index, vlit_d3d_light *light,
                               vlit_error *error)
{
    VLIT_REQUIRE(light, error);
    const vlit_d3d_given_light *given = NULL;
    VLIT_TRY(find_existing(d3d, index, &given, error));
    memcpy(light, &given->light, sizeof *light);
    return VLIT_OK;
}

vlit_result vlit_d3d_get_light_enable(const vlit_d3d *d3d, uint32_t index, bool *enabled,
                                      vlit_error *error)
{
    VLIT_REQUIRE(enabled, error);
    const vlit_d3d_given_light *given = NULL;
    VLIT_TRY(find_existing(d3d, index, &given, error));
    *enabled = given->enabled;
    return VLIT_OK;
}

vlit_result vlit_d3d_list_lights(const vlit_d3d *d3d, uint32_t *indices, size_t capacity,
                                 size_t *count, vlit_error *error)
{
    VLIT_REQUIRE(d3d, error);
    VLIT_REQUIRE(count, error);
    if (capacity > 0)
        VLIT_REQUIRE(indices, error);
    *count = d3d->lights.count;
    for (size_t i = 0; i < d3d->lights.count && i < capacity; i++)
        indices[i] = d3d->lights.given[i].index;
    return VLIT_OK;
}
