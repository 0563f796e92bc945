/* Summing the lights that survived culling for a tile. A light that reaches all of its groups joins
 * a sweep. One that reaches only some is queued as (light, group) pairs. */
#ifndef VLIT_CPU_KERNEL_LISTS_H
#define VLIT_CPU_KERNEL_LISTS_H

#include "cpu/kernel/reach.h"
#include "cpu/kernel/sums.h"

/* Queues a pair for each bit of `groups`. A loop over the set bits would be mispredicted, so this
 * takes four bits at a time through a table. */
VLIT_INLINE void append_pairs(pair_list *list, const vlit_plan_light *light, uint32_t groups)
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

static void add_pairs(vlit_workspace *space, pair_list *list, const shading *how)
{
    light_set set = {.paired = true, .needs = space->culler.table->needs, .pairs = list};
    for (size_t i = 0; i < BATCH_GROUPS; i++)
        list->pairs[list->count + i] = VLIT_TILE_GROUPS;
    for (; set.first < list->count; set.first += (size_t)SET_LIGHTS * BATCH_GROUPS) {
        set.count =
            VLIT_MIN((list->count - set.first + BATCH_GROUPS - 1) / BATCH_GROUPS, SET_LIGHTS);
        find_terms(space, set, *how);
        if (how->compensated)
            add_in_memory(space, set, how, true);
        else
            add_in_memory(space, set, how, false);
    }
}

/* Zeroes the sums, unless `*started` says that they hold something already. */
static void start_sums(vlit_workspace *space, size_t groups, bool compensated, bool *started)
{
    const size_t end = compensated ? ROW_LOST + SUM_ROWS : ROW_LOST;
    for (size_t group = 0; group < groups && !*started; group += BATCH_GROUPS) {
        for (size_t row = ROW_SUMS; row < end; row += 3)
            store_vec3(rows_from(space->groups[group], VLIT_WORKING_ROWS), row,
                       (vec3){splat(0), splat(0), splat(0)});
    }
    *started = true;
}

/* Fills the sums of the tile's first `groups` groups, which `prepare` has been through. */
static void sum_lights(vlit_workspace *space, const vlit_cpu_draw *work, const tile_lights *found,
                       size_t groups, shading how)
{
    const vlit_light_table *table = space->culler.table;
    bool started = false; /* if a sweep comes first, it need not load zeroed sums */
    for (size_t group = 0; group < groups; group++)
        how.compensated |= found->light_counts[group] > VLIT_PLAIN_SUM_LIGHTS;
    if (how.compensated || found->count == 0)
        start_sums(space, groups, how.compensated, &started);

    pair_list pairs;
    vlit_sweep sweep;
    vlit_plan_light aimed[SET_LIGHTS];
    pairs.light_count = pairs.count = 0;
    vlit_sweep_empty(&sweep);
    for (uint32_t i = 0; i < found->count; i++) {
        const vlit_reaching reaching = space->reaching.items[i];
        const vlit_plan_light *light = &table->lights.items[reaching.number];
        const bool last = i + 1 == found->count;
        if (light->kind == VLIT_KIND_PARALLEL)
            light = vlit_aim_parallel(light, &work->planned.constants, &aimed[sweep.count]);
        if (reaching.groups == found->groups || light->kind != VLIT_KIND_LOCAL)
            vlit_sweep_add(&sweep, light, table->summaries.items[reaching.number].needs);
        else
            append_pairs(&pairs, light, reaching.groups);
        if (sweep.count == SET_LIGHTS || (last && sweep.count > 0)) {
            sweep.ambient_count = sweep.count;
            add_sweep(space, &sweep, groups, &how, !started);
            started = true;
            vlit_sweep_empty(&sweep);
        }
        if (pairs.light_count == PAIR_LIGHTS || (last && pairs.light_count > 0)) {
            start_sums(space, groups, false, &started);
            add_pairs(space, &pairs, &how);
            pairs.light_count = pairs.count = 0;
        }
    }
}

#endif
