/* One run of a contestant. */
#ifndef VLIT_BENCH_TIMING_RUN_H
#define VLIT_BENCH_TIMING_RUN_H

#include "timing/contestant.h"

/* Moves the lights, times one run into `last`, and compares its colours as `check` says. Wrong
 * colours make the outcome OUTCOME_WRONG, and a failed call OUTCOME_FAILED. A level's run is a walk
 * through it, and its time is the mean of the frames that compile nothing. */
exit_status contestant_run(contestant *self);

#endif
