#ifndef VLIT_VULKAN_RECORD_REGISTERED_H
#define VLIT_VULKAN_RECORD_REGISTERED_H

#include "model/validate.h"
#include "vulkan/record/batch.h"

/* Validates a job whose fields are in the caller's buffers, and batches all its draws. It changes
 * nothing in the context, so any thread may call it with a batch of its own. Without a footprint,
 * draws may overlap each other. */
vlit_result vlit_batch_registered(vlit_batch *batch, const vlit_context *context,
                                  const vlit_device *device, const vlit_job *job,
                                  vlit_footprint *footprint, vlit_error *error);

#endif
