/* A contestant is one workload, lit one way. Those of a race share an arena. */
#ifndef VLIT_BENCH_TIMING_CONTESTANT_H
#define VLIT_BENCH_TIMING_CONTESTANT_H

#include "reports/result.h"
#include "workloads/job.h"

typedef struct contestant contestant;

/* A way of lighting. Only `run` is timed, and only it is required. */
typedef struct runner {
    const char *backend; /* its name in results; null for that of the context's backend */
    const char *mode;
    bool streams;    /* it takes no arrays from the arena */
    bool in_place;   /* it keeps no copy of the vertices */
    bool records;    /* the time is that of recording the draws, not of lighting them */
    bool unexecuted; /* nothing is lit, so nothing is compared */
    /* Why it cannot do this contestant's work, or null if it can. */
    const char *(*obstacle)(const contestant *self);
    vlit_result (*open)(contestant *self, vlit_error *error);
    vlit_result (*before)(contestant *self, vlit_error *error);
    vlit_result (*run)(contestant *self, vlit_error *error);
    /* Brings the colours to the arena, if `run` left them elsewhere. */
    vlit_result (*after)(contestant *self, vlit_error *error);
    /* Instead of comparing the arena's colours. */
    vlit_result (*compare)(contestant *self, vlit_comparison *comparison, vlit_error *error);
    /* Called once `open` has been, whatever it returned. */
    void (*close)(contestant *self);
} runner;

typedef vlit_result (*context_maker)(const vlit_options *options, vlit_context **context,
                                     vlit_error *error);

typedef struct entry {
    const workload *kind;
    const runner *how;
    vlit_options options; /* of the contestant's own context, so that first use is its own too */
    uint64_t light_count; /* 0 for the workload's own */
    const char *backend;  /* optional: another name for it in results */
    bool unprepared;      /* a mode that records does not call vlit_vulkan_prepare */
    context_maker create; /* optional: instead of vlit_context_create */
} entry;

typedef struct arena {
    uint64_t vertex_count;
    surface *grid;
    surface_vertex *ordered, *shuffled; /* made when first needed, as `colors` is */
    color_pair *colors;
} arena;

/* How the colours of the current run are to be compared with the reference. */
typedef struct scrutiny {
    uint64_t vertices; /* the size of the sample, or UINT64_MAX for all */
    uint64_t seed;
    const vlit_context *judge; /* lends its threads */
} scrutiny;

struct contestant {
    const runner *how;
    arena *field;
    vlit_context *context;
    vlit_options options; /* of the context */
    workload_job work;
    vlit_mesh **meshes; /* for each of the workload's, once they are resident */
    void *state;        /* the runner's */
    bool opened, unprepared;
    double prepare_seconds;    /* what `open` spent on compiling ahead */
    uint64_t warm_up_vertices; /* `open` may set it, to spare a long job its first run's length */

    uint64_t frame;
    scrutiny check;
    timing last; /* a runner that times itself sets `seconds` */
    bench_result result;
};

/* Zero the arena and set its count. It then gets what its contestants need. */
void arena_release(arena *field);

/* A contestant that cannot do the work is opened as OUTCOME_SKIPPED. Close it either way. */
exit_status contestant_open(contestant *self, const entry *wanted, arena *field);
/* It keeps its result, and may be closed again. */
void contestant_close(contestant *self);

/* Unless `result` is VLIT_OK, the outcome becomes OUTCOME_FAILED, as it does if opening fails.
 * Nothing is printed until results_verdict. */
exit_status contestant_note_failure(contestant *self, vlit_result result, const vlit_error *error);

/* For runners. */
/* Makes each of the workload's meshes resident. Its draws then light those. */
vlit_result contestant_make_resident(contestant *self, vlit_error *error);
/* Call it again whenever the draws have been replaced. */
void contestant_use_meshes(contestant *self);
void contestant_destroy_meshes(contestant *self);
/* Adds the statistics of the context's last call to the run's. */
void contestant_count_call(contestant *self);
/* How many pairs of colours this run writes. */
uint64_t contestant_lit_vertices(const contestant *self);
vlit_result runner_fail(vlit_result result, const char *message, vlit_error *error);
/* Gives the contestant a zeroed state, which contestant_close frees. Null, with `error` set, if
 * memory ran out. */
void *contestant_allocate_state(contestant *self, size_t size, vlit_error *error);

#endif
