/* Making a workload's job at one size, and moving it from frame to frame. */
#ifndef VLIT_BENCH_WORKLOADS_JOB_H
#define VLIT_BENCH_WORKLOADS_JOB_H

#include "workloads/workload.h"

/* A job that lights `vertex_count` vertices into `colors`. A `light_count` of 0 means the
 * workload's own. Only LAYOUT_SURFACE reads `vertices`. Both arrays are null for a stream. A level
 * starts with everything in view. False if memory ran out; release it either way. */
bool workload_job_init(workload_job *work, const workload *kind, uint64_t vertex_count,
                       uint64_t light_count, const surface_vertex *vertices, color_pair *colors);
void workload_job_release(workload_job *work);

/* Moves every light and bone, and changes the global ambient colour, so much that the colours of
 * one frame fail the comparison in the next. After frame 0, a level keeps only what is in view. */
void workload_job_animate(workload_job *work, uint64_t frame);

#endif
