/* Whether an output shares a byte with something else that is read or written. */
#ifndef VLIT_MODEL_OVERLAP_H
#define VLIT_MODEL_OVERLAP_H

#include "model/error.h"
#include "model/format.h"

/* What an access is of: an attribute by its number, the pose's matrices, or an output. */
enum {
    VLIT_MATRICES_ACCESS = VLIT_ALL_ATTRIBUTES,
    VLIT_OUTPUT_ACCESS,
    VLIT_MOST_ACCESSES = VLIT_OUTPUT_ACCESS + VLIT_ALL_OUTPUTS
};

/* The elements that a draw takes of one field. Host memory and all buffers share one range of
 * addresses, where a buffer starts at a hash of its pointer. So accesses whose addresses are apart
 * cannot overlap, and only the others need a closer look. */
typedef struct vlit_field_access {
    uint64_t start, end;
    const vlit_buffer *buffer;
    uint32_t stride;
    uint16_t size, field;
} vlit_field_access;

/* The outputs come first. */
typedef struct vlit_draw_accesses {
    unsigned outputs, count;
    vlit_field_access items[VLIT_MOST_ACCESSES];
} vlit_draw_accesses;

/* Of a draw whose fields are valid. One that has neither data nor a buffer is left out, except for
 * the outputs of a stream, which share a record. */
void vlit_find_accesses(const vlit_draw *draw, bool streamed, vlit_draw_accesses *accesses);

/* Refuses an output over another, or over anything that the draw reads. */
vlit_result vlit_check_own_overlaps(const vlit_draw *draw, vlit_dialect dialect,
                                    const vlit_draw_accesses *accesses, vlit_error *error);
/* The same for the outputs of each of two of the job's draws, against the other draw. */
vlit_result vlit_check_draw_pair(const vlit_job *job, size_t first, size_t second,
                                 vlit_error *error);

#endif
