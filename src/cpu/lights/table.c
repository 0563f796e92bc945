#include "cpu/lights/table.h"

enum {
    LIGHTS_PER_TASK = 4096,
    MOST_WITHOUT_TREE = 16
};

void vlit_light_table_begin(vlit_light_table *table, const vlit_options *options,
                            const vlit_job *job)
{
    vlit_plan_begin(&table->plan, options, job);
    table->culls = !(options->disabled & VLIT_FEATURE_CULLING);
    table->filled = table->has_tree = false;
}

static void prepare_range(void *data, uint32_t task)
{
    vlit_light_table *table = data;
    const size_t first = (size_t)task * LIGHTS_PER_TASK;
    const size_t count = VLIT_MIN(table->plan.job->light_count - first, LIGHTS_PER_TASK);
    vlit_plan_light_range(&table->plan, first, count, table->lights.items + first,
                          table->summaries.items + first);
}

vlit_result vlit_light_table_fill(vlit_light_table *table, vlit_pool *pool, vlit_error *error)
{
    if (table->filled)
        return VLIT_OK;
    const vlit_options *options = table->plan.options;
    const size_t count = table->plan.job->light_count;
    table->enabled.count = 0;
    VLIT_TRY(VLIT_RESERVE(&options->allocator, &table->lights, count, error));
    VLIT_TRY(VLIT_RESERVE(&options->allocator, &table->summaries, count, error));
    VLIT_TRY(VLIT_RESERVE(&options->allocator, &table->enabled, count, error));
    vlit_pool_run(pool, (uint32_t)vlit_divide_up(count, LIGHTS_PER_TASK), prepare_range, table);

    const vlit_light_summary *summaries = table->summaries.items;
    uint32_t *numbers = table->enabled.items;
    size_t enabled = 0;
    uint32_t needs = 0;
    for (uint32_t i = 0; i < count; i++) {
        needs |= summaries[i].needs;
        numbers[enabled] = i;
        enabled += summaries[i].type != 0;
    }
    table->enabled.count = enabled;
    table->needs = needs;
    table->filled = true;
    return VLIT_OK;
}

vlit_result vlit_light_table_add_tree(vlit_light_table *table, vlit_error *error)
{
    if (table->has_tree || !table->culls || table->enabled.count <= MOST_WITHOUT_TREE)
        return VLIT_OK;
    VLIT_TRY(vlit_tree_build(&table->tree, &table->plan.options->allocator, table->lights.items,
                             table->enabled.items, (uint32_t)table->enabled.count, error));
    table->has_tree = true;
    return VLIT_OK;
}

void vlit_light_table_release(vlit_light_table *table, const vlit_allocator *allocator)
{
    vlit_release(allocator, table->lights.items);
    vlit_release(allocator, table->summaries.items);
    vlit_release(allocator, table->enabled.items);
    vlit_tree_release(&table->tree, allocator);
}
