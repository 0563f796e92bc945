/* What was measured of one contestant, and the ways of showing it. */
#ifndef VLIT_BENCH_REPORTS_RESULT_H
#define VLIT_BENCH_REPORTS_RESULT_H

#include "console/status.h"

#include <vlit/verify.h>

#include <stdio.h>

typedef enum outcome {
    OUTCOME_TIMED,
    OUTCOME_WRONG,   /* a run failed the comparison, so no time may be shown */
    OUTCOME_SKIPPED, /* this contestant cannot do this workload */
    OUTCOME_FAILED   /* a call failed, and the others went on without it */
} outcome;

/* A time that was not taken is 0. */
typedef struct timing {
    double seconds;
    double processor_seconds; /* of all this process's threads */
    double generate_seconds;  /* a stream's time in making vertices */
    double host_seconds;      /* in recording the frame */
    double device_seconds;    /* between timestamps, without copies to or from the host */
    bool has_stats;
    vlit_stats stats; /* summed over the run's calls */
} timing;

typedef struct bench_result {
    char name[96]; /* WORKLOAD/BACKEND/MODE */
    vlit_device_info device;
    uint64_t vertices, lights, draws;
    double lit_vertices;  /* in a frame; fewer than `vertices` in a level */
    double used_vertices; /* of those, how many the draws' indices name */
    double lights_per_vertex;
    uint32_t bytes_per_vertex; /* read and written */
    bool is_floor;
    bool drawn;      /* its times include a render pass */
    bool records;    /* the time is that of recording the draws, not of lighting them */
    bool unexecuted; /* no colours were made, so none were compared */
    outcome outcome;
    char reason[256];    /* why it has no time */
    exit_status failure; /* with OUTCOME_FAILED */

    timing best;
    double least_host_seconds, least_device_seconds; /* of any timed run */
    double least_processor_seconds;                  /* of any round, as the mean of its runs */
    double median_seconds, worst_seconds; /* among the rounds, each of which counts its best run */
    uint64_t runs, rounds;
    bool stable;
    double first_seconds; /* the first run, which is never the best */
    double compile_seconds;
    double copy_seconds; /* the best memcpy of the lights and draws, where they are recorded */
    uint64_t peak_device_bytes, peak_process_bytes;
    /* In the first walk through a level: its frames, those that compiled, and what they made. */
    uint64_t frames, compiling_frames, late_pipelines;

    uint64_t compared, on_edge; /* over all runs */
    double largest_error;
} bench_result;

/* A figure from one race, beside what it should be. A negative limit is none. */
typedef struct ratio_result {
    const char *group, *label, *unit;
    double must, goal;
    bool measured;
    double value;
} ratio_result;

enum {
    MOST_RATIOS = 128
};

typedef struct result_list {
    bench_result *items;
    size_t count;
    ratio_result ratios[MOST_RATIOS];
    size_t ratio_count;
} result_list;

/* STATUS_DIFFERENT, with a message for each, if any result had wrong colours. A failure's status
 * comes before that. */
exit_status results_verdict(const result_list *results);

/* The bytes of vertices and colours that it moves in a second of the device's time. 0 if that time
 * is unknown. */
double result_bytes_per_second(const bench_result *result);
/* Its device time over that of a floor of the same size on the same device. 0 if there is none. */
double result_over_floor(const result_list *results, const bench_result *result);

/* "goal", "reached", "MISSED", or empty if there is nothing to say. */
const char *ratio_verdict(const ratio_result *ratio);

void results_print(FILE *stream, const result_list *results);

/* In Google Benchmark's format. */
exit_status results_write_json(FILE *stream, const result_list *results);

/* An earlier run's file. Free it with earlier_destroy, which ignores null. */
typedef struct earlier_run earlier_run;
exit_status earlier_load(const char *path, earlier_run **earlier);
void earlier_destroy(earlier_run *earlier);
/* The size of its largest benchmark; 0 if none gives one. */
uint64_t earlier_most_vertices(const earlier_run *earlier);

/* Prints each change. STATUS_DIFFERENT if a time grew by more than `percent`, and STATUS_BAD_INPUT
 * if the two runs have no benchmark in common. */
exit_status earlier_compare(const earlier_run *earlier, const result_list *results, double percent,
                            FILE *stream);

#endif
