/* The vectorised backend's life, and its table of calls. */
#include "cpu/context.h"

#include "cpu/mesh.h"
#include "cpu/processor.h"

#include <string.h>

vlit_result vlit_cpu_reserve(vlit_cpu_context *context, size_t count, size_t lights,
                             vlit_error *error)
{
    const vlit_allocator *allocator = &context->base.options.allocator;
    VLIT_TRY(VLIT_RESERVE(allocator, &context->workspaces, count, error));
    for (; context->workspaces.count < count; context->workspaces.count++)
        memset(&context->workspaces.items[context->workspaces.count], 0, sizeof(vlit_workspace));
    for (size_t i = 0; i < count && lights > 0; i++) {
        vlit_workspace *space = &context->workspaces.items[i];
        VLIT_TRY(vlit_culler_reserve(&space->culler, allocator, lights, error));
        VLIT_TRY(VLIT_RESERVE(allocator, &space->reaching, lights, error));
    }
    return VLIT_OK;
}

static vlit_result begin(vlit_context *base, const vlit_job *job, vlit_error *error)
{
    vlit_cpu_context *context = (vlit_cpu_context *)base;
    const double started = vlit_seconds();
    const vlit_result result =
        vlit_plan_lights(&context->plan, &base->options, job, &base->options.threads, error);
    base->stats.plan_seconds += vlit_seconds() - started;
    return result;
}

static void destroy(vlit_context *base)
{
    vlit_cpu_context *context = (vlit_cpu_context *)base;
    const vlit_allocator allocator = base->options.allocator;
    for (size_t i = 0; i < context->workspaces.count; i++) {
        vlit_culler_release(&context->workspaces.items[i].culler, &allocator);
        vlit_release(&allocator, context->workspaces.items[i].reaching.items);
    }
    vlit_release(&allocator, context->workspaces.items);
    vlit_release(&allocator, context->pieces.items);
    vlit_plan_release(&context->plan, &allocator);
    vlit_release(&allocator, context);
}

vlit_result vlit_cpu_create(const vlit_options *options, vlit_context **context, vlit_error *error)
{
    static const vlit_backend_calls calls = {
        .begin = begin,
        .start = vlit_cpu_start,
        .mesh_create = vlit_cpu_mesh_create,
        .mesh_destroy = vlit_cpu_mesh_destroy,
        .destroy = destroy,
    };
    const vlit_kernel *kernel = NULL;
    vlit_device_info device = {
        .backend = VLIT_BACKEND_CPU,
        .threads = vlit_thread_count(&options->threads),
    };
    VLIT_TRY(vlit_processor_open(options->isa, &kernel, &device, error));
    vlit_cpu_context *made = vlit_allocate_zeroed(&options->allocator, 1, sizeof *made, error);
    if (!made)
        return VLIT_ERROR_MEMORY;
    made->base.calls = &calls;
    made->base.options = *options;
    made->base.device = device;
    made->kernel = kernel;
    *context = &made->base;
    return VLIT_OK;
}
