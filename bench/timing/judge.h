/* Comparing a run's colours with the reference. */
#ifndef VLIT_BENCH_TIMING_JUDGE_H
#define VLIT_BENCH_TIMING_JUDGE_H

#include "timing/contestant.h"

/* Compares as the contestant's `check` says, and adds to its result. Wrong colours make the outcome
 * OUTCOME_WRONG. */
vlit_result contestant_judge(contestant *self, vlit_error *error);

/* Compares all of `count` vertices with `colors`, under a job of one draw, and adds to `total`. */
vlit_result compare_sample(const vlit_job *job, const surface_vertex *vertices, color_pair *colors,
                           size_t count, const vlit_context *judge, vlit_comparison *total,
                           vlit_error *error);

#endif
