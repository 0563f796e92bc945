/* Reading and writing one element of an attribute or an output. */
#ifndef VLIT_MODEL_FORMAT_H
#define VLIT_MODEL_FORMAT_H

#include <vlit/vlit.h>

/* The attributes and the outputs by number. Those of vlit_vertices and vlit_draw come first. */
enum {
    VLIT_POSITION,
    VLIT_NORMAL,
    VLIT_COLOR1,
    VLIT_ATTRIBUTES = VLIT_COLOR1 + 4,
    VLIT_WEIGHTS = VLIT_ATTRIBUTES,
    VLIT_INDICES,
    VLIT_POSITION2,
    VLIT_NORMAL2,
    VLIT_ALL_ATTRIBUTES
};

enum {
    VLIT_DIFFUSE_OUTPUT,
    VLIT_SPECULAR_OUTPUT,
    VLIT_OUTPUTS,
    VLIT_POSITION_OUTPUT = VLIT_OUTPUTS,
    VLIT_NORMAL_OUTPUT,
    VLIT_ALL_OUTPUTS
};

static inline const vlit_attribute *vlit_attribute_at(const vlit_vertices *vertices, unsigned index)
{
    static const vlit_pose_attributes absent = {0};
    const vlit_pose_attributes *pose = vertices->pose ? vertices->pose : &absent;
    switch (index) {
    case VLIT_POSITION: return &vertices->position;
    case VLIT_NORMAL: return &vertices->normal;
    case VLIT_WEIGHTS: return &pose->weights;
    case VLIT_INDICES: return &pose->indices;
    case VLIT_POSITION2: return &pose->position2;
    case VLIT_NORMAL2: return &pose->normal2;
    default: return &vertices->colors[index - VLIT_COLOR1];
    }
}

/* From VLIT_ATTRIBUTES on, `vertices->pose` must point at a struct of the caller's own. */
static inline vlit_attribute *vlit_attribute_edit(vlit_vertices *vertices, unsigned index)
{
    return (vlit_attribute *)vlit_attribute_at(vertices, index);
}

static inline const vlit_output *vlit_output_at(const vlit_draw *draw, unsigned index)
{
    static const vlit_geometry_outputs absent = {0};
    const vlit_geometry_outputs *geometry = draw->geometry ? draw->geometry : &absent;
    switch (index) {
    case VLIT_DIFFUSE_OUTPUT: return &draw->diffuse;
    case VLIT_SPECULAR_OUTPUT: return &draw->specular;
    case VLIT_POSITION_OUTPUT: return &geometry->position;
    default: return &geometry->normal;
    }
}

/* From VLIT_OUTPUTS on, `draw->geometry` must point at a struct of the caller's own. */
static inline vlit_output *vlit_output_edit(vlit_draw *draw, unsigned index)
{
    return (vlit_output *)vlit_output_at(draw, index);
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

/* vlit_format_size, without a call through the library's exports. */
static inline uint32_t vlit_element_size(vlit_format format)
{
    static const uint8_t sizes[] = {
        [VLIT_FORMAT_FLOAT1] = 4,    [VLIT_FORMAT_FLOAT2] = 8,       [VLIT_FORMAT_FLOAT3] = 12,
        [VLIT_FORMAT_FLOAT4] = 16,   [VLIT_FORMAT_HALF2] = 4,        [VLIT_FORMAT_HALF4] = 8,
        [VLIT_FORMAT_SNORM8X4] = 4,  [VLIT_FORMAT_SNORM10X3] = 4,    [VLIT_FORMAT_SNORM16X4] = 8,
        [VLIT_FORMAT_BGRA8] = 4,     [VLIT_FORMAT_RGBA8] = 4,        [VLIT_FORMAT_UNORM16X2] = 4,
        [VLIT_FORMAT_UNORM16X4] = 8, [VLIT_FORMAT_UINT8X4_BGRA] = 4, [VLIT_FORMAT_UINT8X4] = 4,
        [VLIT_FORMAT_UINT16X4] = 8,  [VLIT_FORMAT_SINT16X2] = 4,     [VLIT_FORMAT_SINT16X3] = 6,
        [VLIT_FORMAT_SINT16X4] = 8,  [VLIT_FORMAT_SNORM16X2] = 4,    [VLIT_FORMAT_SNORM16X3] = 6,
        [VLIT_FORMAT_SNORM8X3] = 3,  [VLIT_FORMAT_UNORM16X3] = 6,    [VLIT_FORMAT_RGB8] = 3};
    return (unsigned)format < sizeof sizes ? sizes[format] : 0;
}

/* Rounded up to whole 32-bit words, which is what a shader reads. */
static inline uint32_t vlit_padded_size(vlit_format format)
{
    return (vlit_element_size(format) + 3) & ~3U;
}

/* The numbers in one element of a format that exists. */
static inline unsigned vlit_format_components(vlit_format format)
{
    switch (format) {
    case VLIT_FORMAT_FLOAT1: return 1;
    case VLIT_FORMAT_FLOAT2:
    case VLIT_FORMAT_HALF2:
    case VLIT_FORMAT_SINT16X2:
    case VLIT_FORMAT_SNORM16X2:
    case VLIT_FORMAT_UNORM16X2: return 2;
    case VLIT_FORMAT_FLOAT3:
    case VLIT_FORMAT_SINT16X3:
    case VLIT_FORMAT_SNORM16X3:
    case VLIT_FORMAT_UNORM16X3:
    case VLIT_FORMAT_SNORM8X3:
    case VLIT_FORMAT_RGB8:
    case VLIT_FORMAT_SNORM10X3: return 3;
    default: return 4;
    }
}

/* The bytes from one element to the next, which is 0 for a constant attribute. The result is no
 * longer a `stride` of the public structs, where 0 means tightly packed. */
static inline uint32_t vlit_stride(uint32_t stride, vlit_format format)
{
    return stride == VLIT_STRIDE_CONSTANT ? 0 : stride ? stride : vlit_element_size(format);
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

/* A pose's matrices as an attribute of `4 * matrix_count` rows. */
static inline vlit_attribute vlit_matrices_as_attribute(const vlit_pose *pose)
{
    return (vlit_attribute){pose->matrices, 16, VLIT_FORMAT_FLOAT4, pose->matrix_buffer,
                            pose->matrix_offset};
}

/* In host memory. */
static inline const float *vlit_pose_matrix(const vlit_pose *pose, size_t index)
{
    return pose->matrices + pose->matrix_offset / sizeof(float) + 16 * index;
}

/* Gives x, y, z, w or r, g, b, a, and indices as whole numbers. What the format lacks comes from
 * (0, 0, 0, 1). */
void vlit_format_read(vlit_format format, const void *element, float value[4]);
/* Rounds to nearest. Eight-bit formats clamp to 0..1, and half to its finite range. */
void vlit_format_write(vlit_format format, const float value[4], void *element);

/* The highest bone index of each influence, over a range of vertices. */
typedef struct vlit_highest_indices {
    uint16_t of_influence[4];
} vlit_highest_indices;

vlit_highest_indices vlit_find_highest_indices(const vlit_attribute *indices, uint64_t first,
                                               uint64_t count);

/* Copies `count` elements of `size` bytes between two strides. */
void vlit_copy_strided(void *to, size_t to_stride, const void *from, size_t from_stride,
                       size_t size, size_t count);

#endif
