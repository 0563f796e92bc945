/* Where a run's ranges lie, and how the kernel reaches them: the part of a group's key that follows
 * from their fields. It seldom changes from one range to the next, even when the state does. */
#ifndef VLIT_VULKAN_RECORD_PLACEMENT_H
#define VLIT_VULKAN_RECORD_PLACEMENT_H

#include "vulkan/record/bindings.h"

/* Where each field of a range starts: a device address, or bytes into its buffer. */
typedef struct vlit_starts {
    uint64_t of[VLIT_FIELDS];
} vlit_starts;

typedef struct vlit_placed_field {
    const vlit_buffer *buffer;
    uint64_t base;   /* what the kernel's start adds to an offset: the buffer's address, or 0 */
    uint64_t window; /* the offset's bits that choose it; 0 by address */
    uint64_t offset; /* of the last range */
    uint32_t stride, size;
} vlit_placed_field;

typedef struct vlit_run_placement {
    uint32_t mask; /* a bit for each field that is used */
    vlit_field_list used;
    vlit_placed_field fields[VLIT_FIELDS];
    uint32_t strides; /* at least the longest */
} vlit_run_placement;

/* Starts afresh with these fields, and clears the key's. */
void vlit_placement_reset(vlit_run_placement *placement, uint32_t mask, vlit_group_key *key);

/* Takes these buffers and strides into the placement and the key, and sets the range's starts.
 * Addresses are used only where `may_address`. Gives whether the key has changed. */
bool vlit_placement_move(vlit_run_placement *placement, const vlit_device *device,
                         const vlit_field *fields, bool may_address, vlit_group_key *key,
                         vlit_starts *starts);

/* Follows a move, on a device with few bindings. It fails if the fields do not fit them. */
vlit_result vlit_placement_share(vlit_run_placement *placement, const vlit_device *device,
                                 const vlit_field *fields, vlit_group_key *key, vlit_error *error);

typedef enum vlit_movement {
    VLIT_SLID,    /* the inputs together by a multiple of 16 bytes, and the outputs of 8 */
    VLIT_SHIFTED, /* otherwise within the same windows */
    VLIT_MOVED    /* to other buffers, windows or strides */
} vlit_movement;

/* How the fields lie, against the last range's. Unless they have moved, it sets the starts. */
VLIT_FORCED_INLINE vlit_movement vlit_placement_follow(vlit_run_placement *restrict placement,
                                                       const vlit_field *restrict fields,
                                                       vlit_starts *restrict starts)
{
    const uint32_t mask = placement->mask;
    /* Without a position or a diffuse output these stay 0, and any other distance is a shift. */
    uint64_t distances[2] = {0, 0};
    uint64_t shifted = 0;
    VLIT_EACH_FIELD (i) {
        if (!(mask >> i & 1))
            continue;
        const vlit_field *field = &fields[i];
        vlit_placed_field *placed = &placement->fields[i];
        if (field->buffer != placed->buffer || field->stride != placed->stride ||
            field->size != placed->size || ((field->offset ^ placed->offset) & placed->window))
            return VLIT_MOVED;
        if (i == VLIT_POSITION || i == VLIT_INPUTS)
            distances[i / VLIT_INPUTS] = field->offset - placed->offset;
        shifted |= field->offset - placed->offset - distances[i / VLIT_INPUTS];
        placed->offset = field->offset;
        starts->of[i] = placed->base + field->offset;
    }
    return shifted | distances[0] % 16 | distances[1] % 8 ? VLIT_SHIFTED : VLIT_SLID;
}

/* How many of `count` vertices one binding, or a 32-bit offset from an address, can reach. */
uint32_t vlit_placement_reach(const vlit_run_placement *placement, uint64_t extent, uint64_t count);

#endif
