/* The exact test of whether an output shares a byte with something else that is read or written.
 * The draws' fields must be valid. One that has neither data nor a buffer is left out, except for
 * the outputs of a stream, which share a struct. */
#ifndef VLIT_MODEL_OVERLAP_H
#define VLIT_MODEL_OVERLAP_H

#include "model/error.h"

/* A pose may give its matrices both in host memory and in a buffer. This is the copy that the
 * draw's outputs could overlap, as an attribute of rows. */
vlit_attribute vlit_matrices_beside_outputs(const vlit_draw *draw);

/* Refuses an output over another, or over anything that the draw reads. */
vlit_result vlit_check_own_overlaps(const vlit_draw *draw, vlit_dialect dialect, bool streamed,
                                    vlit_error *error);
/* The same for the outputs of each of two of the job's draws, against the other draw. */
vlit_result vlit_check_draw_pair(const vlit_job *job, size_t first, size_t second,
                                 vlit_error *error);

#endif
