#ifndef VLIT_VULKAN_CONTEXT_H
#define VLIT_VULKAN_CONTEXT_H

#include "vulkan/device/selection.h"
#include "vulkan/record/encoder.h"
#include "vulkan/run/runner.h"
#include "vulkan/run/uploader.h"

typedef struct vlit_vulkan {
    vlit_context base;
    vlit_instance instance; /* with the device and the cache, ours only if `owns_device` */
    bool owns_device;
    vlit_device device;
    vlit_pipelines pipelines;
    vlit_heap heap;
    vlit_uploader uploader;
    vlit_runner runner;

    /* Working memory for one job at a time. */
    vlit_batch batch;
    vlit_encoder encoder;
} vlit_vulkan;

/* A context with no device yet. Whatever follows, its `destroy` call cleans up. */
vlit_result vlit_vulkan_allocate(const vlit_options *options, vlit_vulkan **vulkan,
                                 vlit_error *error);
/* Given `instance.vk` and `device.handles`, loads the device's functions and examines it. The
 * candidate's extensions are those that were enabled. */
vlit_result vlit_vulkan_attach(vlit_vulkan *vulkan, const vlit_candidate *candidate,
                               vlit_error *error);
/* Then makes what lighting needs. */
vlit_result vlit_vulkan_equip(vlit_vulkan *vulkan, vlit_error *error);

/* That the context is not null, is Vulkan's, and is not lost. */
vlit_result vlit_check_vulkan(const vlit_context *context, vlit_error *error);

#endif
