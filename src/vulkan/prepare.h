#ifndef VLIT_VULKAN_PREPARE_H
#define VLIT_VULKAN_PREPARE_H

#include "vulkan/context.h"

/* Makes every pipeline that the batch's draws need, under any subset of their lights. */
vlit_result vlit_prepare_batch(vlit_vulkan *vulkan, const vlit_batch *batch, vlit_error *error);

#endif
