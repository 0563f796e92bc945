/* The colours of one run, kept to hold against another's. */
#ifndef VLIT_TESTS_PROPERTIES_SNAPSHOT_H
#define VLIT_TESTS_PROPERTIES_SNAPSHOT_H

#include "support/check.h"
#include "support/scene.h"

typedef struct snapshot {
    size_t count;
    float (*colors)[8];
    uint8_t *verdicts;
} snapshot;

/* Runs a job with float outputs. Fails the test if a vertex is wrong, or more than one in a hundred
 * lies on an edge, where a run proves little. */
snapshot snapshot_take(vlit_context *context, const vlit_job *job);
void snapshot_release(snapshot *taken);

/* Two runs may land on either side of an edge; every other vertex must agree. */
void assert_agree(const snapshot *a, const snapshot *b);
/* Takes a snapshot only to hold it against `earlier`. */
void assert_unchanged(const snapshot *earlier, vlit_context *context, const vlit_job *job);

#endif
