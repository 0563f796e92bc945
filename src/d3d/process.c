/* ProcessVertices: the colours from a job, and the positions and the rest on the calling thread. */
#include "d3d/describe.h"
#include "d3d/errors.h"
#include "model/format.h"
#include "model/numbers.h"

#include <inttypes.h>

/* Addresses, as numbers. */
typedef struct span {
    uint64_t begin, end;
} span;

static span span_of(const vlit_attribute *field, uint64_t count)
{
    const uint64_t begin = (uintptr_t)field->data + field->offset;
    const uint32_t stride = vlit_stride(field->stride, field->format);
    return (span){begin, begin + (count - 1) * stride + vlit_element_size(field->format)};
}

static vlit_result check_memory(const vlit_d3d_layout *in, const vlit_d3d_layout *out,
                                uint64_t count, vlit_error *error)
{
    span written = {UINT64_MAX, 0};
    for (int i = 0; i < VLIT_D3D_FIELDS; i++) {
        if (!out->fields[i].format)
            continue;
        if (!out->fields[i].data)
            return INVALID("output.data is null; this call needs host memory");
        const span field = span_of(&out->fields[i], count);
        written = (span){VLIT_MIN(written.begin, field.begin), VLIT_MAX(written.end, field.end)};
    }
    for (int i = 0; i < VLIT_D3D_FIELDS; i++) {
        if (!in->fields[i].format)
            continue;
        if (!in->fields[i].data)
            return INVALID("input.data is null, or a stream's; this call needs host memory");
        const span read = span_of(&in->fields[i], count);
        if (read.begin < written.end && written.begin < read.end)
            return INVALID("output overlaps input");
    }
    return VLIT_OK;
}

static vlit_result check_layouts(const vlit_d3d *d3d, const vlit_d3d_layout *in,
                                 const vlit_d3d_layout *out, bool copying, vlit_error *error)
{
    if (in->transformed)
        return INVALID("input has D3DFVF_XYZRHW or D3DDECLUSAGE_POSITIONT; such vertices are "
                       "already processed");
    const vlit_format position = out->fields[VLIT_D3D_POSITION].format;
    if (out->fields[VLIT_D3D_WEIGHTS].format || out->fields[VLIT_D3D_INDICES].format ||
        (position == VLIT_FORMAT_FLOAT4 && !out->transformed))
        return INVALID("output.fvf must have D3DFVF_XYZRHW, D3DFVF_XYZ or no position");
    if (position && !(d3d->values.viewport.Width && d3d->values.viewport.Height))
        return INVALID("output.fvf has a position, but the viewport is empty; set one");
    for (int i = 0; i < VLIT_D3D_FIELDS && copying; i++) {
        if (out->fields[i].format && (in->unreadable >> i & 1))
            return VLIT_FAIL(error, VLIT_ERROR_UNSUPPORTED,
                             "input has a point size or texture coordinates of a type "
                             "that vlit cannot copy; pass D3DPV_DONOTCOPYDATA");
    }
    return VLIT_OK;
}

static void read_field(const vlit_attribute *field, uint64_t vertex, float value[4])
{
    vlit_format_read(field->format, vlit_attribute_address(field, vertex), value);
}

/* A backend prepares every matrix that it is given, and a draw seldom picks many of the 256. */
static void drop_unpicked_matrices(vlit_d3d_pose *posed, uint64_t count)
{
    uint32_t picked = 1;
    for (uint64_t vertex = 0; vertex < count && picked < VLIT_D3D_WORLDS; vertex++) {
        float indices[4];
        read_field(&posed->attributes.indices, vertex, indices);
        for (uint32_t i = 0; i < posed->pose.influences; i++)
            picked = VLIT_MAX(picked, (uint32_t)indices[i] + 1);
    }
    posed->pose.matrix_count = VLIT_MIN(picked, VLIT_D3D_WORLDS);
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

static void project(const vlit_d3d_values *values, const vlit_draw *draw, const vlit_attribute *to)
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

/* As many floats as both have. */
static void copy_field(const vlit_attribute *from, const vlit_attribute *to, uint64_t count)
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

static vlit_result process(const vlit_d3d *d3d, vlit_context *context, const vlit_d3d_layout *in,
                           const vlit_d3d_layout *out, uint64_t count, bool copying,
                           vlit_error *error)
{
    vlit_job job;
    vlit_draw draw;
    vlit_d3d_pose posed;
    VLIT_TRY(vlit_d3d_describe_layouts(d3d, in, out, count, &job, &draw, &posed, error));
    if (draw.pose && posed.attributes.indices.format) {
        VLIT_TRY(vlit_job_validate(&job, error));
        drop_unpicked_matrices(&posed, count);
    }
    const bool colored = draw.diffuse.format || draw.specular.format;
    VLIT_TRY(colored ? vlit_job_run(context, &job, error) : vlit_job_validate(&job, error));

    if (out->fields[VLIT_D3D_POSITION].format)
        project(&d3d->values, &draw, &out->fields[VLIT_D3D_POSITION]);
    for (int i = VLIT_D3D_NORMAL; i < VLIT_D3D_FIELDS && copying; i++) {
        if (i != VLIT_D3D_DIFFUSE && i != VLIT_D3D_SPECULAR && in->fields[i].format &&
            out->fields[i].format)
            copy_field(&in->fields[i], &out->fields[i], count);
    }
    return VLIT_OK;
}

vlit_result vlit_d3d_process_vertices(const vlit_d3d *d3d, vlit_context *context,
                                      const vlit_d3d_input *input, const vlit_d3d_output *output,
                                      uint64_t count, uint32_t flags, vlit_error *error)
{
    VLIT_REQUIRE(d3d, error);
    VLIT_REQUIRE(context, error);
    VLIT_REQUIRE(input, error);
    VLIT_REQUIRE(output, error);
    if (flags & ~(uint32_t)VLIT_D3DPV_DONOTCOPYDATA)
        return INVALID("flags is 0x%" PRIx32 "; it must be 0 or D3DPV_DONOTCOPYDATA", flags);
    const bool copying = flags == 0;
    vlit_d3d_layout in, out;
    VLIT_TRY(vlit_d3d_lay_out_input(d3d, input, count, &in, error));
    VLIT_TRY(vlit_d3d_lay_out_output(output, count, &out, error));
    VLIT_TRY(check_layouts(d3d, &in, &out, copying, error));
    if (count == 0)
        return VLIT_OK;
    VLIT_TRY(check_memory(&in, &out, count, error));
    const vlit_result result = process(d3d, context, &in, &out, count, copying, error);
    if (result != VLIT_OK)
        vlit_d3d_reword(input, error);
    return result;
}
