/* `vlit bench --ratios`: each shape of work beside its baseline, and what the ratio must reach. */
#ifndef VLIT_BENCH_HARNESS_RATIOS_H
#define VLIT_BENCH_HARNESS_RATIOS_H

#include "harness/selection.h"

/* A group's benchmarks are one race. */
/* clang-format off */
#define RATIO_GROUPS(X) \
    X(PORT, "port") X(INVOCATIONS, "invocations") X(PARTS, "parts") X(BUNNIES, "bunnies") \
    X(UNSORTED, "unsorted") X(CROWD, "crowd") X(CLUSTERS, "clusters") X(LAMPS, "lamps") \
    X(MILLIONS, "millions") X(MEMORY, "memory") X(SPOTS, "spots") X(LEVEL, "level") \
    X(FLOOR, "floor")
/* clang-format on */

/* Theirs, then "all", and null. */
extern const char *const ratio_group_names[];

/* Runs the chosen groups on the chosen devices. The caller frees `results->items`. */
exit_status ratios_run(const selection *chosen, race_rules rules, result_list *results);

#endif
