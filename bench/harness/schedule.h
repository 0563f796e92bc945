/* The races that a selection stands for. */
#ifndef VLIT_BENCH_HARNESS_SCHEDULE_H
#define VLIT_BENCH_HARNESS_SCHEDULE_H

#include "harness/selection.h"

/* Runs them, each with its own size in `rules`. The caller frees `results->items`. */
exit_status schedule_run(const selection *chosen, race_rules rules, result_list *results);

/* A workload on one of the devices, with no runner yet. */
entry schedule_entry(const selection *chosen, const workload *kind, const chosen_device *device);
/* A workload's size where none is asked for. */
uint64_t schedule_vertices(const selection *chosen, const workload *kind);

#endif
