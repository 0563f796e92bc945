/* Writing a group's ranges to the table, with their states, and cutting them into blocks. */
#ifndef VLIT_VULKAN_RECORD_BLOCKS_H
#define VLIT_VULKAN_RECORD_BLOCKS_H

#include "vulkan/record/batch.h"
#include "vulkan/record/bones.h"

typedef struct vlit_block_shape {
    uint8_t kind; /* VLIT_BLOCKS_ */
    uint32_t vertices;
    uint32_t most_blocks;          /* to write at once */
    uint64_t origins[VLIT_FIELDS]; /* to take off the ranges' starts */
} vlit_block_shape;

/* Zero is empty; it keeps its memory from one use to the next. */
typedef struct vlit_block_writer {
    vlit_table *table;
    vlit_batch *batch;
    uint64_t likely_bytes; /* of the table, for the whole batch */
    vlit_bone_queue bones;

    /* How far the group has got. It is done when the range is VLIT_NO_INDEX. */
    uint32_t range, vertex;
    uint64_t order_generation; /* of the table, when that range's order was written */

    /* What has been taken, but not yet written. The blocks count ranges from the first of these. */
    uint32_t ranges;
    VLIT_ARRAY(vlit_block) blocks;
    uint32_t packed_vertices, packed_state; /* of the last block */
} vlit_block_writer;

void vlit_blocks_begin(vlit_block_writer *writer, vlit_table *table, vlit_batch *batch);
void vlit_blocks_release(vlit_block_writer *writer, const vlit_allocator *allocator);

static inline void vlit_blocks_begin_group(vlit_block_writer *writer, const vlit_group *group)
{
    writer->range = group->first;
    writer->vertex = 0;
}

/* Writes as much of the rest of the group as fits the table's page, or else its next one. Gives the
 * header's `blocks`, and how many there are, which may be none. */
vlit_result vlit_blocks_write(vlit_block_writer *writer, const vlit_block_shape *shape,
                              uint32_t *offset, uint32_t *count, vlit_error *error);

#endif
