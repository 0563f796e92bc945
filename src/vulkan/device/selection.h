/* Describing physical devices, and choosing one. */
#ifndef VLIT_VULKAN_DEVICE_SELECTION_H
#define VLIT_VULKAN_DEVICE_SELECTION_H

#include "vulkan/device/instance.h"

typedef struct vlit_candidate {
    VkPhysicalDevice physical;
    vlit_device_info info;
    uint32_t queue_family;
    int rank;
    bool host_memory, portability, addresses; /* it offers these extensions */
    bool lists_tools;
} vlit_candidate;

#define VLIT_PORTABILITY_SUBSET "VK_KHR_portability_subset"

/* `selector` is as vlit_options::device. */
vlit_result vlit_select_device(const vlit_instance *instance, const char *selector, bool gpu_only,
                               vlit_candidate *chosen, vlit_error *error);
vlit_result vlit_describe_device(const vlit_instance *instance, VkPhysicalDevice physical,
                                 vlit_candidate *candidate, vlit_error *error);

/* Whether a validation layer is between us and the driver. */
bool vlit_is_validated(const vlit_instance *instance, const vlit_candidate *candidate);

#endif
