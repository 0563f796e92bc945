/* One command buffer of our own, with the fence that tells when it has run. */
#ifndef VLIT_VULKAN_DEVICE_SUBMISSION_H
#define VLIT_VULKAN_DEVICE_SUBMISSION_H

#include "vulkan/device/device.h"

/* Zero is one that is not yet made: the first `begin` makes it. */
typedef struct vlit_submission {
    VkCommandPool pool;
    VkCommandBuffer commands;
    VkFence fence;
    bool pending;
    bool in_place; /* the commands use host memory that is not the driver's */
} vlit_submission;

vlit_result vlit_submission_begin(vlit_submission *submission, vlit_device *device,
                                  vlit_error *error);
vlit_result vlit_submission_submit(vlit_submission *submission, vlit_device *device,
                                   vlit_error *error);
/* If this fails the device is lost. Work in place has ended even then, however long that took.
 * Other work may still be running, and keeps what it uses: see vlit_may_destroy. */
vlit_result vlit_submission_wait(vlit_submission *submission, vlit_device *device,
                                 vlit_error *error);
void vlit_submission_destroy(vlit_submission *submission, vlit_device *device);

/* That the device is alive and has lent a queue. */
vlit_result vlit_check_queue(const vlit_device *device, vlit_error *error);

#endif
