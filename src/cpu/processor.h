/* What this processor can run. */
#ifndef VLIT_CPU_PROCESSOR_H
#define VLIT_CPU_PROCESSOR_H

#include "cpu/kernel.h"

/* Picks the kernel for `isa`, and fills in the device's name and driver. */
vlit_result vlit_processor_open(vlit_isa isa, const vlit_kernel **kernel, vlit_device_info *device,
                                vlit_error *error);

#endif
