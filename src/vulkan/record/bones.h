/* Putting palettes in the table: the host's bones, or room for palette.comp to make them from the
 * caller's buffers. One dispatch makes all of a page's, if one binding or addresses reach them. */
#ifndef VLIT_VULKAN_RECORD_BONES_H
#define VLIT_VULKAN_RECORD_BONES_H

#include "vulkan/record/palettes.h"

typedef struct vlit_matrix_task {
    uint32_t palette, index;
} vlit_matrix_task;

/* The matrices that wait for a dispatch. Zero is empty. */
typedef struct vlit_bone_queue {
    VLIT_ARRAY(vlit_matrix_task) tasks;
    VkDescriptorBufferInfo binding; /* of them all; zero if they are reached by address */
} vlit_bone_queue;

/* Unless the table has it already. There must be room for vlit_palette_bytes. */
vlit_result vlit_palette_write(vlit_table *table, vlit_bone_queue *queue,
                               const vlit_palettes *palettes, vlit_batch_palette *palette,
                               vlit_error *error);
/* Before the table goes on to another page, and at the end. */
vlit_result vlit_bones_dispatch(vlit_table *table, vlit_bone_queue *queue, vlit_error *error);

#endif
