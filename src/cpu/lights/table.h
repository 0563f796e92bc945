/* All of a job's lights, converted to camera space once for its draws to share. */
#ifndef VLIT_CPU_LIGHTS_TABLE_H
#define VLIT_CPU_LIGHTS_TABLE_H

#include "cpu/lights/tree.h"
#include "model/pool.h"
#include "plan/plan.h"

/* All zero is a valid, empty table. It keeps its memory from one job to the next. */
typedef struct vlit_light_table {
    vlit_plan plan;
    bool culls; /* VLIT_FEATURE_CULLING is on */

    bool filled;
    VLIT_ARRAY(vlit_plan_light) lights; /* numbered as the job's */
    VLIT_ARRAY(vlit_light_summary) summaries;
    VLIT_ARRAY(uint32_t) enabled; /* the numbers of the enabled lights */
    uint32_t needs;               /* the VLIT_NEEDS bits of any of them */

    bool has_tree;
    vlit_tree tree;
} vlit_light_table;

/* Converts no lights yet, since a job may hold all of a level's lights for one draw that takes a
 * few. */
void vlit_light_table_begin(vlit_light_table *table, const vlit_options *options,
                            const vlit_job *job);
/* Each does nothing if it was done for this job. The tree needs a filled table, and is not built
 * for a handful of lights. */
vlit_result vlit_light_table_fill(vlit_light_table *table, vlit_pool *pool, vlit_error *error);
vlit_result vlit_light_table_add_tree(vlit_light_table *table, vlit_error *error);
void vlit_light_table_release(vlit_light_table *table, const vlit_allocator *allocator);

/* The numbers of the lights that a draw lists. Some of them may be disabled. */
typedef struct vlit_light_list {
    const uint32_t *numbers; /* null means 0 to count - 1 */
    size_t count;
} vlit_light_list;

static inline vlit_light_list vlit_listed_lights(const vlit_light_table *table,
                                                 const vlit_draw *draw)
{
    if (draw->own_lights)
        return (vlit_light_list){draw->light_indices, draw->light_index_count};
    return table->filled ? (vlit_light_list){table->enabled.items, table->enabled.count}
                         : (vlit_light_list){NULL, table->plan.job->light_count};
}

static inline uint32_t vlit_listed_number(vlit_light_list list, size_t index)
{
    return list.numbers ? list.numbers[index] : (uint32_t)index;
}

#endif
