/* One submission's worth of a run: its staging memory, its commands, and the colours that it owes.
 */
#ifndef VLIT_VULKAN_RUN_SLOT_H
#define VLIT_VULKAN_RUN_SLOT_H

#include "vulkan/memory/host_import.h"
#include "vulkan/record/frame.h"

/* Colours to copy from staging memory to the caller's. */
typedef struct vlit_delivery {
    vlit_attribute outputs[VLIT_ALL_OUTPUTS];
    uint64_t count, offset;
} vlit_delivery;

typedef struct vlit_slot {
    vlit_frame frame;
    vlit_submission submission;
    VkQueryPool timestamps;
    bool timed; /* this submission writes them */
    vlit_mirror inputs, outputs;
    vlit_store overflow_flag; /* a copy of it, made when it is first needed */
    bool watched;             /* this submission has a step budget, so it makes that copy */
    vlit_imports imports;
    VLIT_ARRAY(vlit_delivery) deliveries;
    uint64_t input_bytes, output_bytes; /* staged; the inputs' only until they are submitted */
    uint64_t ticket;                    /* of the `start` call that it serves */
    bool owes;                          /* it has been submitted, and not yet delivered */
    double submitted_at;
    vlit_stats *stats;
} vlit_slot;

/* Grows the staging memory to input_bytes and output_bytes. */
vlit_result vlit_slot_reserve(vlit_slot *slot, vlit_error *error);
/* Submits the frame with the staged inputs before it and the outputs after it. */
vlit_result vlit_slot_submit(vlit_slot *slot, vlit_error *error);
/* Runs what the frame holds so far, with more to follow. `user` is the slot. */
vlit_result vlit_slot_run_part(void *user, vlit_error *error);
/* Sets `watched`, and makes what that needs. */
vlit_result vlit_slot_watch(vlit_slot *slot, bool watched, vlit_error *error);
/* Waits, and gives the token that the last block to pass its step budget wrote. */
vlit_result vlit_slot_read_overflow(vlit_slot *slot, uint32_t *token, vlit_error *error);
/* Waits, delivers the colours if `deliver`, and leaves the slot empty whatever the result. */
vlit_result vlit_slot_retire(vlit_slot *slot, bool deliver, vlit_error *error);
void vlit_slot_destroy(vlit_slot *slot);

#endif
