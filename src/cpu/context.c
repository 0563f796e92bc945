#include "cpu/context.h"

#include <string.h>

vlit_result vlit_cpu_reserve(vlit_cpu_context *context, size_t count, vlit_cpu_room room,
                             vlit_error *error)
{
    const vlit_allocator *allocator = &context->base.options.allocator;
    VLIT_TRY(VLIT_RESERVE(allocator, &context->workspaces, count, error));
    for (; context->workspaces.count < count; context->workspaces.count++)
        memset(&context->workspaces.items[context->workspaces.count], 0, sizeof(vlit_workspace));
    for (size_t i = 0; i < count; i++) {
        vlit_workspace *space = &context->workspaces.items[i];
        if (room.lights > 0)
            VLIT_TRY(vlit_culler_reserve(&space->culler, allocator, room.lights, error));
        VLIT_TRY(VLIT_RESERVE(allocator, &space->reaching, room.lights, error));
        VLIT_TRY(VLIT_RESERVE(allocator, &space->bones, room.bones + (room.bones > 0), error));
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
    }
    vlit_release(&allocator, context->workspaces.items);
    vlit_release(&allocator, context->pieces.items);
    vlit_light_table_release(&context->lights, &allocator);
    vlit_release(&allocator, context);
}
