/* Summing a tile's list of lights. One that reaches the whole tile sweeps over it. The rest become
 * pairs of a light and a group, of which a wide takes any few, so no lane waits on another's list.
 */
#ifndef VLIT_CPU_KERNEL_LISTS_H
#define VLIT_CPU_KERNEL_LISTS_H

#include "cpu/kernel/lights.h"
#include "cpu/kernel/reach.h"

enum {
    BATCH_LIGHTS = 64,
    PAIR_GROUP_BITS = 5
};

/* A pair is a place in `lights`, and below that, a group. */
typedef struct pair_list {
    const vlit_plan_light *lights[BATCH_LIGHTS];
    uint16_t pairs[BATCH_LIGHTS * VLIT_TILE_GROUPS + VLIT_STEP_GROUPS];
    size_t light_count, count;
} pair_list;

/* Four groups at a time, from a table, since a loop over the set bits is always mispredicted. */
VLIT_INLINE void add_pairs(pair_list *list, const vlit_plan_light *light, uint32_t groups)
{
    static const uint16_t set_bits[16][4] = {
        {0}, {0},    {1},    {0, 1},    {2},    {0, 2},    {1, 2},    {0, 1, 2},
        {3}, {0, 3}, {1, 3}, {0, 1, 3}, {2, 3}, {0, 2, 3}, {1, 2, 3}, {0, 1, 2, 3},
    };
    static const uint8_t set_count[16] = {0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4};
    const uint64_t each = 0x0001000100010001;
    const uint64_t place = (list->light_count << PAIR_GROUP_BITS) * each;
    size_t count = list->count;
    list->lights[list->light_count++] = light;
    UNROLLED
    for (unsigned first = 0; first < VLIT_TILE_GROUPS; first += 4) {
        uint64_t four;
        memcpy(&four, set_bits[groups >> first & 15], sizeof four);
        four += place + first * each;
        memcpy(&list->pairs[count], &four, sizeof four);
        count += set_count[groups >> first & 15];
    }
    list->count = count;
}

VLIT_INLINE void shine_pairs_as(vlit_workspace *space, const pair_list *list, shading how,
                                bool compensated)
{
    const uint32_t traits = space->culler.plan->traits;
    for (size_t first = 0; first < list->count; first += SLOTS) {
        slots at;
        lamps from;
        UNROLLED
        for (size_t slot = 0; slot < SLOTS; slot++) {
            const unsigned pair = list->pairs[first + slot];
            at.rows[slot] = space->groups[pair % (1U << PAIR_GROUP_BITS)];
            from.lights[slot] = list->lights[pair >> PAIR_GROUP_BITS];
        }
        shine_local(at, from, traits, &how, compensated);
    }
}

/* Empties the list. */
static void shine_pairs(vlit_workspace *space, pair_list *list, const shading *how)
{
    for (size_t i = 0; i < SLOTS; i++)
        list->pairs[list->count + i] = VLIT_TILE_GROUPS;
    if (how->compensated)
        shine_pairs_as(space, list, *how, true);
    else
        shine_pairs_as(space, list, *how, false);
    list->light_count = list->count = 0;
}

VLIT_INLINE void sweep_as(vlit_workspace *space, const vlit_plan_light *light, uint32_t traits,
                          size_t groups, shading how, bool compensated)
{
    for (size_t group = 0; group < groups; group += SLOTS)
        shine(slots_from(space->groups[group], VLIT_WORKING_ROWS), light, traits, &how,
              compensated);
}

/* Adds one light to the first `groups` groups. */
static void sweep(vlit_workspace *space, const vlit_plan_light *light, uint32_t traits,
                  size_t groups, const shading *how)
{
    if (how->compensated)
        sweep_as(space, light, traits, groups, *how, true);
    else
        sweep_as(space, light, traits, groups, *how, false);
}

static vlit_plan_light aimed_from_origin(const vlit_plan_light *light,
                                         const vlit_constants *constants)
{
    vlit_plan_light aimed = *light;
    vlit_vector towards;
    for (size_t a = 0; a < 3; a++)
        towards.v[a] = (double)light->position[a] - constants->origin[a];
    vlit_vector_store(vlit_with_length(towards, 1), aimed.position);
    return aimed;
}

static void shine_list(vlit_workspace *space, const vlit_cpu_draw *work, const tile_lights *found,
                       size_t groups, const shading *how)
{
    const vlit_plan_light *lights = space->culler.plan->lights.items;
    pair_list list;
    list.light_count = list.count = 0;
    for (uint32_t i = 0; i < found->count; i++) {
        const vlit_reaching reaching = space->reaching.items[i];
        const vlit_plan_light *light = &lights[reaching.number];
        if (light->kind == VLIT_KIND_PARALLEL) {
            const vlit_plan_light aimed = aimed_from_origin(light, &work->planned.constants);
            sweep(space, &aimed, vlit_light_traits(light), groups, how);
        } else if (reaching.groups == found->groups || light->kind != VLIT_KIND_LOCAL) {
            sweep(space, light, vlit_light_traits(light), groups, how);
        } else {
            add_pairs(&list, light, reaching.groups);
            if (list.light_count == BATCH_LIGHTS)
                shine_pairs(space, &list, how);
        }
    }
    shine_pairs(space, &list, how);
}

/* Fills the sums of the first `groups` groups, which are prepared. */
static void sum_lights(vlit_workspace *space, const vlit_cpu_draw *work, const tile_lights *found,
                       size_t groups, shading how)
{
    for (size_t group = 0; group < groups; group++)
        how.compensated |= found->depth[group] > VLIT_PLAIN_SUM_LIGHTS;
    for (size_t group = 0; group < groups && how.compensated; group++)
        memset(&space->groups[group][ROW_LOST], 0, SUM_ROWS * sizeof(vlit_row));
    shine_list(space, work, found, groups, &how);
}

#endif
