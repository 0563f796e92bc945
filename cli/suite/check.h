/* One comparison with the reference, of an input or of a case of the built-in suite. */
#ifndef VLIT_CLI_SUITE_CHECK_H
#define VLIT_CLI_SUITE_CHECK_H

#include "console/status.h"

#include <vlit/verify.h>

typedef struct checker {
    vlit_context *context;
    vlit_options device; /* that it was made with */
    vlit_compare_options options;
    uint64_t spoil; /* how many vertices to make wrong on purpose */
} checker;

typedef struct check {
    const char *name;
    exit_status status;
    bool skipped;       /* the device cannot do this, and need not */
    char problem[1024]; /* why, or what went wrong other than colours; or empty */
    vlit_stats stats;   /* of a case's run */
    vlit_comparison comparison;
    bool geometry; /* positions or normals were compared too */
    /* Where `comparison.worst` is, as the CSV numbers it. */
    size_t object;
    uint64_t vertex;
    double seconds;
} check;

/* Records a library call's failure, if it is one. True if it is not. */
bool check_result(check *c, vlit_result result, const vlit_error *error);

/* Compares what is in the job's outputs. */
void check_outputs(const checker *by, const vlit_job *job, check *c);

/* Where an output's element lies. */
uint8_t *output_element(const vlit_output *out, uint64_t index);

#endif
