/* Reading and writing one element of an attribute or an output. */
#ifndef VLIT_MODEL_FORMAT_H
#define VLIT_MODEL_FORMAT_H

#include <vlit/vlit.h>

enum {
    VLIT_ATTRIBUTES = 6,
    VLIT_OUTPUTS = 2
};

/* Position, normal, then color1 to color4. */
static inline const vlit_attribute *vlit_attribute_at(const vlit_vertices *vertices, unsigned index)
{
    return index == 0   ? &vertices->position
           : index == 1 ? &vertices->normal
                        : &vertices->colors[index - 2];
}

static inline vlit_attribute *vlit_attribute_edit(vlit_vertices *vertices, unsigned index)
{
    return (vlit_attribute *)vlit_attribute_at(vertices, index);
}

static inline const vlit_output *vlit_output_at(const vlit_draw *draw, unsigned index)
{
    return index == 0 ? &draw->diffuse : &draw->specular;
}

/* The two are addressed alike. */
static inline vlit_attribute vlit_output_as_attribute(const vlit_output *output)
{
    return (vlit_attribute){output->data, output->stride, output->format, output->buffer,
                            output->offset};
}

/* As a message names them: "position", "colors[0]", "diffuse". */
const char *vlit_attribute_name(unsigned index);
const char *vlit_output_name(unsigned index);

static inline uint32_t vlit_stride(uint32_t stride, vlit_format format)
{
    return stride ? stride : vlit_format_size(format);
}

static inline const uint8_t *vlit_attribute_address(const vlit_attribute *attribute, uint64_t index)
{
    return (const uint8_t *)attribute->data + attribute->offset +
           index * vlit_stride(attribute->stride, attribute->format);
}

static inline uint8_t *vlit_output_address(const vlit_output *output, uint64_t index)
{
    return (uint8_t *)output->data + output->offset +
           index * vlit_stride(output->stride, output->format);
}

/* Gives x, y, z, w or r, g, b, a. The fourth is 1 where the format has three. */
void vlit_format_read(vlit_format format, const void *element, float value[4]);
/* Rounds to nearest. Eight-bit formats clamp to 0..1, and half to its finite range. */
void vlit_format_write(vlit_format format, const float value[4], void *element);

/* Copies `count` elements of `size` bytes between two strides. */
void vlit_copy_strided(void *to, size_t to_stride, const void *from, size_t from_stride,
                       size_t size, size_t count);

#endif
