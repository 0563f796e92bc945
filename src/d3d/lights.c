/* Lights by sparse index. */
#include "d3d/state.h"
#include "model/validate.h"

#include <inttypes.h>
#include <string.h>

enum {
    FIRST_CAPACITY = 8
};

/* The entry that holds `index`, or the empty one where it belongs. The table is at most half full,
 * and its size is a power of two. */
static uint32_t *table_entry(const vlit_d3d_lights *lights, uint32_t index)
{
    const size_t mask = 2 * lights->capacity - 1;
    size_t at = (size_t)(index * UINT64_C(0x9e3779b97f4a7c15) >> 32) & mask;
    while (lights->table[at] && lights->indices[lights->table[at] - 1] != index)
        at = (at + 1) & mask;
    return &lights->table[at];
}

static vlit_light *find(const vlit_d3d_lights *lights, uint32_t index)
{
    const uint32_t entry = lights->items ? *table_entry(lights, index) : 0;
    return entry ? &lights->items[entry - 1] : NULL;
}

static void append(vlit_d3d_lights *lights, uint32_t index, const vlit_light *light)
{
    lights->items[lights->count] = *light;
    lights->indices[lights->count] = index;
    lights->count++;
    *table_entry(lights, index) = (uint32_t)lights->count;
}

/* `to` has room. */
static void refill(vlit_d3d_lights *to, const vlit_d3d_lights *from)
{
    to->count = 0;
    if (to->capacity)
        memset(to->table, 0, 2 * to->capacity * sizeof *to->table);
    for (size_t i = 0; i < from->count; i++)
        append(to, from->indices[i], &from->items[i]);
}

static vlit_result grow(const vlit_allocator *allocator, vlit_d3d_lights *lights, size_t wanted,
                        vlit_error *error)
{
    if (wanted > INT32_MAX)
        return VLIT_FAIL(error, VLIT_ERROR_LIMIT, "the lights pass the limit of %" PRId32,
                         INT32_MAX);
    vlit_d3d_lights grown = {.capacity = FIRST_CAPACITY};
    while (grown.capacity < wanted)
        grown.capacity *= 2;
    grown.items =
        vlit_allocate(allocator, grown.capacity, sizeof(vlit_light) + 3 * sizeof(uint32_t), error);
    if (!grown.items)
        return VLIT_ERROR_MEMORY;
    grown.indices = (uint32_t *)(grown.items + grown.capacity);
    grown.table = grown.indices + grown.capacity;
    refill(&grown, lights);
    vlit_release(allocator, lights->items);
    *lights = grown;
    return VLIT_OK;
}

vlit_result vlit_d3d_lights_copy(const vlit_allocator *allocator, vlit_d3d_lights *to,
                                 const vlit_d3d_lights *from, vlit_error *error)
{
    if (to->capacity < from->count)
        VLIT_TRY(grow(allocator, to, from->count, error));
    refill(to, from);
    return VLIT_OK;
}

static vlit_result add(vlit_d3d *d3d, uint32_t index, const vlit_light *light, vlit_error *error)
{
    if (!d3d->lights.items || d3d->lights.count == d3d->lights.capacity)
        VLIT_TRY(grow(&d3d->allocator, &d3d->lights, d3d->lights.count + 1, error));
    append(&d3d->lights, index, light);
    return VLIT_OK;
}

static vlit_result find_existing(const vlit_d3d *d3d, uint32_t index, const vlit_light **light,
                                 vlit_error *error)
{
    VLIT_REQUIRE(d3d, error);
    *light = find(&d3d->lights, index);
    return *light ? VLIT_OK
                  : VLIT_FAIL(error, VLIT_ERROR_INVALID,
                              "light %" PRIu32 " was never set or enabled", index);
}

vlit_result vlit_d3d_set_light(vlit_d3d *d3d, uint32_t index, const vlit_d3d_light *light,
                               vlit_error *error)
{
    VLIT_REQUIRE(d3d, error);
    VLIT_REQUIRE(light, error);
    vlit_d3d_light given;
    memcpy(&given, light, sizeof given);
    vlit_light *existing = find(&d3d->lights, index);
    const vlit_light ours = {
        .type = (vlit_light_type)given.Type,
        .enabled = existing && existing->enabled,
        .diffuse = given.Diffuse,
        .specular = given.Specular,
        .ambient = given.Ambient,
        .position = given.Position,
        .direction = given.Direction,
        .range = given.Range,
        .falloff = given.Falloff,
        .attenuation = {given.Attenuation0, given.Attenuation1, given.Attenuation2},
        .theta = given.Theta,
        .phi = given.Phi,
    };
    /* Checked now, while the message can name the caller's own index. */
    if (vlit_validate_light(&ours, VLIT_DIALECT_D3D9, error) != VLIT_OK) {
        vlit_error_prefix(error, "light %" PRIu32 ": ", index);
        return VLIT_ERROR_INVALID;
    }
    if (!existing)
        return add(d3d, index, &ours, error);
    *existing = ours;
    return VLIT_OK;
}

vlit_result vlit_d3d_get_light(const vlit_d3d *d3d, uint32_t index, vlit_d3d_light *light,
                               vlit_error *error)
{
    VLIT_REQUIRE(light, error);
    const vlit_light *ours = NULL;
    VLIT_TRY(find_existing(d3d, index, &ours, error));
    const vlit_d3d_light result = {
        .Type = (uint32_t)ours->type,
        .Diffuse = ours->diffuse,
        .Specular = ours->specular,
        .Ambient = ours->ambient,
        .Position = ours->position,
        .Direction = ours->direction,
        .Range = ours->range,
        .Falloff = ours->falloff,
        .Attenuation0 = ours->attenuation[0],
        .Attenuation1 = ours->attenuation[1],
        .Attenuation2 = ours->attenuation[2],
        .Theta = ours->theta,
        .Phi = ours->phi,
    };
    memcpy(light, &result, sizeof result);
    return VLIT_OK;
}

vlit_result vlit_d3d_light_enable(vlit_d3d *d3d, uint32_t index, bool enable, vlit_error *error)
{
    VLIT_REQUIRE(d3d, error);
    vlit_light *existing = find(&d3d->lights, index);
    if (existing) {
        existing->enabled = enable;
        return VLIT_OK;
    }
    const vlit_light implied = {
        .type = VLIT_LIGHT_DIRECTIONAL,
        .enabled = enable,
        .diffuse = {1, 1, 1, 0},
        .direction = {0, 0, 1},
    };
    return add(d3d, index, &implied, error);
}

vlit_result vlit_d3d_get_light_enable(const vlit_d3d *d3d, uint32_t index, bool *enabled,
                                      vlit_error *error)
{
    VLIT_REQUIRE(enabled, error);
    const vlit_light *light = NULL;
    VLIT_TRY(find_existing(d3d, index, &light, error));
    *enabled = light->enabled;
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
        indices[i] = d3d->lights.indices[i];
    return VLIT_OK;
}
