#include "cpu/context.h"

#include <string.h>

/* Growing the array moves the workspaces. Their plans point into themselves, so those are lost. */
static vlit_result add_workspaces(vlit_cpu_context *context, size_t count, vlit_error *error)
{
    VLIT_TRY(VLIT_RESERVE(&context->base.options.allocator, &context->workspaces, count, error));
    vlit_workspace *spaces = context->workspaces.items;
    for (size_t i = 0; i < context->workspaces.count; i++)
        spaces[i].draws[0].draw = spaces[i].draws[1].draw = NULL;
    for (; context->workspaces.count < count; context->workspaces.count++)
        memset(&spaces[context->workspaces.count], 0, sizeof *spaces);
    return VLIT_OK;
}

vlit_result vlit_cpu_reserve(vlit_cpu_context *context, size_t count, vlit_cpu_needs needs,
                             vlit_error *error)
{
    const vlit_allocator *allocator = &context->base.options.allocator;
    if (count > context->workspaces.count)
        VLIT_TRY(add_workspaces(context, count, error));
    for (size_t i = 0; i < count; i++) {
        vlit_workspace *space = &context->workspaces.items[i];
        if (needs.lights > 0)
            VLIT_TRY(vlit_culler_reserve(&space->culler, allocator, needs.lights, error));
        VLIT_TRY(VLIT_RESERVE(allocator, &space->reaching, needs.lights, error));
        if (needs.bones > 0 && needs.bones >= space->bones.capacity) {
            space->planned_bones.draw = NULL;
            VLIT_TRY(VLIT_RESERVE(allocator, &space->bones, needs.bones + 1, error));
        }
        VLIT_TRY(VLIT_RESERVE(allocator, &space->points, needs.sorted_vertices, error));
        VLIT_TRY(VLIT_RESERVE(allocator, &space->sorted_rows, needs.sorted_rows, error));
    }
    return VLIT_OK;
}

void vlit_cpu_release(vlit_cpu_context *context)
{
    const vlit_allocator allocator = context->base.options.allocator;
    vlit_pool_release(&context->pool);
    for (size_t i = 0; i < context->workspaces.count; i++) {
        vlit_workspace *space = &context->workspaces.items[i];
        vlit_culler_release(&space->culler, &allocator);
        vlit_release(&allocator, space->reaching.items);
        vlit_release(&allocator, space->bones.items);
        vlit_release(&allocator, space->points.items);
        vlit_release(&allocator, space->sorted_rows.items);
    }
    vlit_release(&allocator, context->workspaces.items);
    vlit_release(&allocator, context->pieces.items);
    vlit_light_table_release(&context->lights, &allocator);
    vlit_release(&allocator, context);
}
