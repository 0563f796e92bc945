/* What this processor can run, and its floating-point mode. */
#ifndef VLIT_CPU_PROCESSOR_H
#define VLIT_CPU_PROCESSOR_H

#include "cpu/kernel.h"

/* Picks the kernel for `isa`, and fills in the device's name and driver. */
vlit_result vlit_processor_open(vlit_isa isa, const vlit_kernel **kernel, vlit_device_info *device,
                                vlit_error *error);

/* Of the calling thread. Whatever the caller's threads have set, ours round to nearest and never
 * trap, so that it does not matter which of them takes a piece of work. */
typedef uint64_t vlit_float_mode;

vlit_float_mode vlit_float_mode_save(void);
void vlit_float_mode_restore(vlit_float_mode mode);
/* Subnormals are slow, and a high power makes them all the time, so kernels have them flushed. */
void vlit_float_mode_set(bool flush_subnormals);

#endif
