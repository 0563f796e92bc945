/* Bringing chunks of draws within the device's reach. */
#ifndef VLIT_VULKAN_RUN_STAGING_H
#define VLIT_VULKAN_RUN_STAGING_H

#include "vulkan/run/slot.h"

enum {
    VLIT_CHUNK_ALIGNMENT = 16
};

/* A part of a draw. Its inputs are imported or else staged, and so are its outputs. */
typedef struct vlit_chunk {
    const vlit_draw *draw;
    uint32_t used; /* its attributes that are read: see vlit_usage */
    uint64_t first, count;
    vlit_field fields[VLIT_FIELDS];
    bool stages_inputs, stages_outputs;
    uint64_t input_offset, output_offset;
} vlit_chunk;

/* The bytes that staging takes for a vertex's inputs or its outputs, whichever is more. */
uint32_t vlit_staged_size(const vlit_device *device, const vlit_draw *draw, uint32_t used);

/* Sets every chunk's fields, and notes what the slot must deliver. */
vlit_result vlit_stage_chunks(vlit_slot *slot, vlit_chunk *chunks, size_t count, vlit_error *error);

#endif
