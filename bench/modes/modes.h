/* The ways of lighting that `vlit bench` times. A new mode also needs a name in
 * harness/selection.c, and a line in harness/schedule.c. */
#ifndef VLIT_BENCH_MODES_MODES_H
#define VLIT_BENCH_MODES_MODES_H

#include "timing/contestant.h"

extern const runner resident_runner, roundtrip_runner, calls_runner, stream_runner;

/* The rest need a build with Vulkan. */
extern const runner record_runner, mesh_runner, buffer_runner, buffers_runner;
/* They only record, for a driver that cannot execute. */
extern const runner unexecuted_record_runner, unexecuted_buffer_runner, unexecuted_buffers_runner;
/* The baselines, which are shaders of the benchmark's own. */
extern const runner plain_runner, floor_runner;
/* A frame in a render pass, lit through the draw list, and its baselines. */
extern const runner pass_runner, packed_pass_runner;
extern const runner pass_floor_runner, pass_shader_runner, pass_cpu_runner;

/* The size of the largest device-local heap of a Vulkan context's device. */
uint64_t device_heap_bytes(const vlit_context *context);

#endif
