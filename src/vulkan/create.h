#ifndef VLIT_VULKAN_CREATE_H
#define VLIT_VULKAN_CREATE_H

#include <vlit/vlit.h>

/* A context on the Vulkan device that options->device selects, through the system's loader. */
vlit_result vlit_vulkan_open(const vlit_options *options, bool gpu_only, vlit_context **context,
                             vlit_error *error);

#endif
