/* Creating the cpu backend, and its table of calls. */
#include "cpu/context.h"
#include "cpu/mesh.h"
#include "cpu/processor.h"
#include "cpu/run.h"

static vlit_result begin(vlit_context *base, const vlit_job *job, vlit_error *error)
{
    (void)error;
    vlit_light_table_begin(&((vlit_cpu_context *)base)->lights, &base->options, job);
    return VLIT_OK;
}

static void destroy(vlit_context *base)
{
    vlit_cpu_release((vlit_cpu_context *)base);
}

vlit_result vlit_cpu_create(const vlit_options *options, vlit_context **context, vlit_error *error)
{
    static const vlit_backend_calls calls = {
        .begin = begin,
        .start = vlit_cpu_start,
        .run_next = vlit_cpu_run_next,
        .mesh_create = vlit_cpu_mesh_create,
        .mesh_destroy = vlit_cpu_mesh_destroy,
        .destroy = destroy,
    };
    const vlit_kernel *kernel = NULL;
    vlit_device_info device = {.backend = VLIT_BACKEND_CPU};
    VLIT_TRY(vlit_processor_open(options->isa, &kernel, &device, error));
    vlit_cpu_context *made = vlit_allocate_zeroed(&options->allocator, 1, sizeof *made, error);
    if (!made)
        return VLIT_ERROR_MEMORY;
    made->base.calls = &calls;
    made->base.options = *options;
    made->pool = vlit_pool_make(&made->base.options);
    made->base.device = device;
    made->base.device.threads = made->pool.size;
    made->kernel = kernel;
    *context = &made->base;
    return VLIT_OK;
}
