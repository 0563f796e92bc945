/* Timing contestants side by side. They take turns, round after round, so that whatever else slows
 * the machine slows them all. */
#ifndef VLIT_BENCH_TIMING_RACE_H
#define VLIT_BENCH_TIMING_RACE_H

#include "timing/contestant.h"

enum {
    RACE_MOST_ROUNDS = 1000
};

typedef struct race_rules {
    uint64_t vertex_count;
    /* The least number of rounds. 0 is five, or as many as a slow contestant needs for ten seconds
     * of runs. */
    uint64_t rounds;
    double seconds;   /* after those, go on until times are stable or each has had this long */
    bool compare_all; /* every vertex of the first run, instead of a sample */
} race_rules;

/* Adds a result for each entry; free `results->items`. Wrong colours and a contestant's failure are
 * outcomes, and do not fail the call. */
exit_status race_run(const entry *entries, size_t count, const race_rules *rules,
                     result_list *results);

#endif
