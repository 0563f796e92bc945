/* A vkGetInstanceProcAddr above the loader that notes which pipelines are dispatched. Unlike
 * tests/shim it changes nothing but, if asked, the type of the device. */
#ifndef VLIT_TESTS_CLI_SUITE_SPY_H
#define VLIT_TESTS_CLI_SUITE_SPY_H

#include "kernel/layout.h"

#include <vlit/vulkan.h>

typedef struct spy_pipeline {
    VkPipeline handle;
    char name[80];
    uint32_t constants[VLIT_IDS];
    unsigned dispatches; /* but for the one that warms it up */
} spy_pipeline;

typedef struct spy_record {
    bool discrete;               /* the device claims to be a discrete GPU */
    spy_pipeline pipelines[256]; /* all that were ever made, the latest last */
    size_t count;
} spy_record;

extern spy_record spy;

VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL spy_get_instance_proc_addr(VkInstance instance,
                                                                    const char *name);

#endif
