#include "d3d/project.h"

#include "model/format.h"

static void read_field(const vlit_attribute *field, uint64_t vertex, float value[4])
{
    vlit_format_read(field->format, vlit_attribute_address(field, vertex), value);
}

static void add_product(const float vector[4], const float matrix[16], float weight, float sum[4])
{
    for (int c = 0; c < 4; c++)
        sum[c] += weight * (vector[0] * matrix[c] + vector[1] * matrix[4 + c] +
                            vector[2] * matrix[8 + c] + vector[3] * matrix[12 + c]);
}

static void blend(const vlit_draw *draw, uint64_t vertex, float position[4])
{
    const vlit_pose *pose = draw->pose;
    float weights[4] = {0};
    float indices[4] = {0, 1, 2, 3};
    if (pose->weight_count > 0)
        read_field(&draw->vertices.pose->weights, vertex, weights);
    if (draw->vertices.pose->indices.format)
        read_field(&draw->vertices.pose->indices, vertex, indices);
    float sum[4] = {0};
    float rest = 1;
    for (uint32_t i = 0; i < pose->influences; i++) {
        const float weight = i < pose->weight_count ? weights[i] : rest;
        rest -= weight;
        if (indices[i] < (float)pose->matrix_count)
            add_product(position, vlit_pose_matrix(pose, (size_t)indices[i]), weight, sum);
    }
    memcpy(position, sum, sizeof sum);
}

/* After the pose, and before `world`. */
static void read_position(const vlit_draw *draw, uint64_t vertex, float position[4])
{
    read_field(&draw->vertices.position, vertex, position);
    position[3] = 1;
    if (draw->pose && draw->pose->tweened) {
        float second[4];
        read_field(&draw->vertices.pose->position2, vertex, second);
        for (int c = 0; c < 3; c++)
            position[c] = (1 - draw->pose->tween) * position[c] + draw->pose->tween * second[c];
    } else if (draw->pose) {
        blend(draw, vertex, position);
    }
}

void vlit_d3d_project(const vlit_d3d_values *values, const vlit_draw *draw,
                      const vlit_attribute *to)
{
    float matrix[16];
    vlit_d3d_matrix_multiply(draw->world, values->transforms[VLIT_D3D_VIEW], matrix);
    vlit_d3d_matrix_multiply(matrix, values->transforms[VLIT_D3D_PROJECTION], matrix);
    const vlit_d3d_viewport port = values->viewport;
    const float half_width = (float)port.Width / 2, half_height = (float)port.Height / 2;
    for (uint64_t i = 0; i < draw->vertex_count; i++) {
        float position[4], clip[4] = {0};
        read_position(draw, i, position);
        add_product(position, matrix, 1, clip);
        const float rhw = 1 / clip[3];
        const float screen[4] = {
            (float)port.X + (1 + clip[0] * rhw) * half_width,
            (float)port.Y + (1 - clip[1] * rhw) * half_height,
            port.MinZ + clip[2] * rhw * (vlit_d3d_max_z(&port) - port.MinZ),
            rhw,
        };
        vlit_format_write(to->format, screen, (void *)vlit_attribute_address(to, i));
    }
}

void vlit_d3d_copy_field(const vlit_attribute *from, const vlit_attribute *to, uint64_t count)
{
    const size_t size = sizeof(float) * VLIT_MIN(vlit_format_components(from->format),
                                                 vlit_format_components(to->format));
    if (from->format == to->format) {
        vlit_copy_strided((void *)vlit_attribute_address(to, 0), to->stride,
                          vlit_attribute_address(from, 0), vlit_stride(from->stride, from->format),
                          size, (size_t)count);
        return;
    }
    for (uint64_t i = 0; i < count; i++) {
        float value[4];
        read_field(from, i, value);
        memcpy((void *)vlit_attribute_address(to, i), value, size);
    }
}
