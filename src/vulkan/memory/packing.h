/* Where a draw's fields are on the device, and how we lay out the ones that we copy there. */
#ifndef VLIT_VULKAN_MEMORY_PACKING_H
#define VLIT_VULKAN_MEMORY_PACKING_H

#include "kernel/layout.h"
#include "model/backend.h"
#include "vulkan/memory/buffer.h"

/* One attribute or output, from some vertex on. An absent one is all zero. A constant attribute
 * has a stride of 0. `size` is what the kernel reads or writes of an element, in whole words. */
typedef struct vlit_field {
    const vlit_buffer *buffer;
    uint64_t offset;
    uint32_t stride, size;
} vlit_field;

/* Unrolled, so that each field's case is chosen when compiling: this is done for every draw. */
/* NOLINTBEGIN(bugprone-macro-parentheses): a declaration */
#ifdef __GNUC__
#define VLIT_EACH_FIELD(i) _Pragma("GCC unroll 12") for (unsigned i = 0; (i) < VLIT_FIELDS; (i)++)
#else
#define VLIT_EACH_FIELD(i) for (unsigned i = 0; (i) < VLIT_FIELDS; (i)++)
#endif
/* NOLINTEND(bugprone-macro-parentheses) */

/* The attribute that an input field is. A draw blends or tweens, so two fields serve for both. */
static inline unsigned vlit_input_attribute(const vlit_draw *draw, unsigned field)
{
    return field >= VLIT_ATTRIBUTES && draw->pose && draw->pose->tweened ? field + 2 : field;
}

/* What the draw says of a field, from element `first` of its outputs on. It is all zero if the draw
 * does not use it, or has it in a mesh. */
static inline vlit_attribute vlit_field_given(const vlit_draw *draw, unsigned field, uint64_t first)
{
    vlit_attribute given = {0};
    if (field >= VLIT_INPUTS) {
        given = vlit_output_as_attribute(vlit_output_at(draw, field - VLIT_INPUTS));
    } else if (!draw->mesh && vlit_attribute_used(draw, vlit_input_attribute(draw, field))) {
        given = *vlit_attribute_at(&draw->vertices, vlit_input_attribute(draw, field));
        first += draw->first_vertex;
    }
    if (given.format == VLIT_FORMAT_NONE)
        return (vlit_attribute){0};
    given.stride = given.stride ? given.stride : vlit_element_size(given.format);
    given.offset += first * vlit_stride(given.stride, given.format);
    return given;
}

/* Of an attribute in a registered buffer. */
static inline vlit_field vlit_field_of(const vlit_attribute *given)
{
    return (vlit_field){given->buffer, given->offset, vlit_stride(given->stride, given->format),
                        vlit_padded_size(given->format)};
}

/* Elements interleaved in the formats that they came in, each starting on a word. A constant
 * attribute is repeated for every vertex. */
typedef struct vlit_packing {
    uint32_t stride;
    uint8_t count, offsets[VLIT_ALL_ATTRIBUTES], sizes[VLIT_ALL_ATTRIBUTES];
} vlit_packing;

/* The stride is a multiple of `alignment`. */
vlit_packing vlit_packing_of(const vlit_attribute *elements, unsigned count, uint32_t alignment);

/* Whole uvec4s take lavapipe the fewest fetches. */
static inline uint32_t vlit_vertex_alignment(const vlit_device *device)
{
    return device->lanes ? 16 : 4;
}

/* Element `index` of the records that start at `offset`. */
static inline vlit_field vlit_packed_field(const vlit_packing *packing, unsigned index,
                                           const vlit_buffer *buffer, uint64_t offset)
{
    const vlit_field field = {buffer, offset + packing->offsets[index], packing->stride,
                              (packing->sizes[index] + 3U) & ~3U};
    return field.size ? field : (vlit_field){0};
}

/* Each copies `count` records. Packing starts at number `first` of the elements. */
void vlit_pack(const vlit_packing *packing, const vlit_attribute *elements, uint64_t first,
               size_t count, uint8_t *to);
void vlit_unpack(const vlit_packing *packing, const vlit_attribute *outputs, size_t count,
                 const uint8_t *from);

#endif
