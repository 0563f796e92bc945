/* Choosing a backend, and the calls that every context answers alike. */
#include "model/validate.h"

#include <string.h>

#if VLIT_HAS_VULKAN
#include "vulkan/create.h"
#else
static vlit_result vlit_vulkan_open(const vlit_options *options, bool gpu_only,
                                    vlit_context **context, vlit_error *error)
{
    (void)options;
    (void)gpu_only;
    (void)context;
    return VLIT_FAIL(error, VLIT_ERROR_NO_DEVICE, "this vlit was built without Vulkan; use cpu");
}

vlit_result vlit_device_list(vlit_device_info *devices, size_t capacity, size_t *count,
                             vlit_error *error)
{
    (void)devices;
    (void)capacity;
    VLIT_REQUIRE(count, error);
    *count = 0;
    return vlit_vulkan_open(NULL, false, NULL, error);
}
#endif

static vlit_result open_gpu_else_cpu(const vlit_options *options, vlit_context **context,
                                     vlit_error *error)
{
    vlit_options any_gpu = *options;
    any_gpu.device = NULL;
    vlit_error reason = {{0}};
    if (vlit_vulkan_open(&any_gpu, true, context, &reason) == VLIT_OK)
        return VLIT_OK;
    vlit_log(&options->logger, VLIT_LOG_INFO, "auto: %s", reason.message);
    return vlit_cpu_create(options, context, error);
}

static vlit_result open_backend(const vlit_options *options, vlit_context **context,
                                vlit_error *error)
{
    const char *name = options->device ? options->device : "";
    if (strcmp(name, "reference") == 0)
        return vlit_reference_create(options, context, error);
    if (strcmp(name, "cpu") == 0)
        return vlit_cpu_create(options, context, error);
    if (strcmp(name, "auto") == 0)
        return open_gpu_else_cpu(options, context, error);
    return vlit_vulkan_open(options, false, context, error);
}

vlit_result vlit_context_create(const vlit_options *options, vlit_context **context,
                                vlit_error *error)
{
    VLIT_REQUIRE(context, error);
    *context = NULL;
    const vlit_options chosen = options ? *options : vlit_options_default();
    VLIT_TRY(vlit_validate_options(&chosen, error));
    VLIT_TRY(open_backend(&chosen, context, error));
    (*context)->options.device = NULL; /* the caller's string is not ours to keep */
    vlit_log(&chosen.logger, VLIT_LOG_INFO, "using %s (%s)", (*context)->device.name,
             (*context)->device.driver);
    return VLIT_OK;
}

void vlit_context_destroy(vlit_context *context)
{
    if (!context)
        return;
    vlit_release(&context->options.allocator, context->last_d3d_call);
    vlit_release(&context->options.allocator, context->cuts.items);
    vlit_footprint_release(&context->footprint, &context->options.allocator);
    vlit_release(&context->options.allocator, context->stream_memory);
    context->calls->destroy(context);
}

const vlit_device_info *vlit_context_device(const vlit_context *context)
{
    return context ? &context->device : NULL;
}

vlit_stats vlit_context_stats(const vlit_context *context)
{
    vlit_stats stats = context ? context->stats : (vlit_stats){0};
    if (context && context->calls->count_resources)
        context->calls->count_resources(context, &stats);
    return stats;
}
