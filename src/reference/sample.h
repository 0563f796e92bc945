/* Which vertices of a job are compared. They are numbered as one run over all the draws. */
#ifndef VLIT_REFERENCE_SAMPLE_H
#define VLIT_REFERENCE_SAMPLE_H

#include "reference/equations.h"

/* One seeded vertex from each stratum of `stride`, then the boundaries that those missed. */
typedef struct ref_sample {
    uint64_t *starts; /* the number of each draw's first vertex, then of all vertices */
    size_t draw_count;
    uint64_t seed, stride, strata;
    uint64_t *boundaries;
    uint64_t count;
    double work_per_vertex;
} ref_sample;

/* `context` may be null. Release the sample whatever the result. */
vlit_result vlit_ref_sample_choose(ref_sample *sample, const vlit_context *context,
                                   const vlit_job *job, const ref_scene *scene,
                                   const vlit_compare_options *options,
                                   const vlit_allocator *allocator, vlit_error *error);
void vlit_ref_sample_release(ref_sample *sample, const vlit_allocator *allocator);

/* The vertex at a place below `count`. No two places give the same one. */
uint64_t vlit_ref_sample_vertex(const ref_sample *sample, uint64_t place);
size_t vlit_ref_sample_draw(const ref_sample *sample, uint64_t vertex);

#endif
