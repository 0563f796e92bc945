/* The built-in suite: what 'vlit verify' runs when it is given no input. */
#ifndef VLIT_CLI_SUITE_SUITE_H
#define VLIT_CLI_SUITE_SUITE_H

#include "suite/trial.h"

/* Large and small draws take different kernels, so most cases are run as both. Each size is a
 * little over a multiple of any workgroup. */
enum {
    SUITE_SMALL = 1027,
    SUITE_LARGE = 16384 + 259
};

typedef struct suite_case {
    const char *name;
    void (*prepare)(trial *t);
    int variant;
    size_t vertex_count; /* 0 for once small and once large */
} suite_case;

/* Each ends with {0}. The last is of what only the Vulkan backend has. */
extern const suite_case model_cases[], format_cases[], pose_cases[], corner_cases[],
    workload_cases[], path_cases[];

/* Blends the trial, and shares it out among draws that have several lists of matrices. */
void suite_make_crowd(trial *t);

typedef struct suite_entry {
    char name[64]; /* such as "lights/spot/large" */
    const suite_case *source;
    size_t vertex_count;
} suite_entry;

/* The backend's entries whose names contain `filter`, to be freed. Null if memory ran out. */
suite_entry *suite_list(vlit_backend backend, const char *filter, size_t *count);

/* False if memory ran out. Destroy the trial either way. */
bool suite_prepare(const suite_entry *entry, trial *t);

#endif
