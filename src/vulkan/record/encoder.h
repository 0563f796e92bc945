/* From a batch to a frame's table and dispatches. A group is one dispatch, unless the table's page,
 * the workgroup count, the lights of one pass or the work of one submission would pass its limit.
 */
#ifndef VLIT_VULKAN_RECORD_ENCODER_H
#define VLIT_VULKAN_RECORD_ENCODER_H

#include "vulkan/record/blocks.h"

/* Zero is an empty encoder; it keeps its memory from one batch to the next. */
typedef struct vlit_encoder {
    vlit_table table;
    vlit_block_writer writer;
    uint64_t light_generation; /* of the sets that are in the frame's own pages */

    /* Of the group. */
    const vlit_group *group;
    const vlit_pipeline *pipeline;
    uint32_t pass_lights;   /* the most that one pass takes of a light set */
    uint32_t passes, steps; /* the second is the most that a block takes in one of them */
    uint32_t step_budget;   /* 0 unless they are bounded by that */
    vlit_bindings bindings;
    vlit_header header;
} vlit_encoder;

/* The most lights of a long list that vlit_job_run adds in one pass over so many vertices. */
uint32_t vlit_run_pass_lights(const vlit_budget *budget, uint64_t vertices);

/* Records nothing; vlit_frame_emit does. On failure the frame is left with nothing to emit. It adds
 * to the target's `dispatches`, `invocations`, `vertex_lights` and `compile_seconds`. */
vlit_result vlit_encode(vlit_encoder *encoder, vlit_batch *batch, const vlit_encode_target *target,
                        vlit_error *error);
void vlit_encoder_release(vlit_encoder *encoder, const vlit_allocator *allocator);

/* Encodes and emits a batch for the caller's command buffer. It sets `vertices` too. */
vlit_result vlit_batch_record(vlit_batch *batch, vlit_encoder *encoder, vlit_frame *frame,
                              VkCommandBuffer commands, vlit_stats *stats, vlit_error *error);

#endif
