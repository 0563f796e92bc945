/* How the fields of a range, and then of a group, fit the device's bindings. */
#ifndef VLIT_VULKAN_RECORD_BINDINGS_H
#define VLIT_VULKAN_RECORD_BINDINGS_H

#include "vulkan/memory/packing.h"
#include "vulkan/record/frame.h"
#include "vulkan/record/groups.h"

/* The fields that a kernel reads or writes for some draw, in order, so the inputs come first. */
typedef struct vlit_field_list {
    uint8_t inputs, count, fields[VLIT_FIELDS];
} vlit_field_list;

static inline uint64_t vlit_field_end(const vlit_field *field, uint32_t count)
{
    return field->offset + (uint64_t)(count - 1) * field->stride + field->size;
}

/* The first of the fields that share this one's binding, which is then that of all the rest of the
 * inputs, or of the outputs. */
static inline unsigned vlit_binding_of(const vlit_device *device, unsigned field)
{
    return field < VLIT_INPUTS ? VLIT_MIN(field, device->input_bindings - 1)
                               : VLIT_MIN(field, VLIT_INPUTS + device->output_bindings - 1);
}

/* Moves each window that is shared to that of the lowest field in it. Fails if fields that share a
 * binding cannot. */
vlit_result vlit_share_bindings(const vlit_device *device, const vlit_field fields[VLIT_FIELDS],
                                uint32_t windows[VLIT_FIELDS], vlit_error *error);

/* Binds just the bytes that the group reaches, and gives the byte of each field's buffer at which
 * its binding starts. It sets the header's flags and strides. The lights and the scratch buffer get
 * placeholders, and the table nothing. With `texels`, the inputs are read through their views. */
vlit_result vlit_bind_group(vlit_frame *frame, const vlit_group *group, bool texels,
                            vlit_bindings *bindings, uint64_t origins[VLIT_FIELDS],
                            vlit_header *header, vlit_error *error);

#endif
