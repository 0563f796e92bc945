/* From the state and two FVF codes to a job, and the rest of what ProcessVertices writes. */
#include "d3d/fvf.h"
#include "d3d/state.h"
#include "model/format.h"
#include "model/validate.h"

#include <inttypes.h>
#include <string.h>

/* The vertices that one call reads or writes, as bytes from `data` or the start of `buffer`. */
typedef struct span {
    vlit_fvf fvf;
    uint32_t stride;
    uint64_t begin, end;
} span;

/* The message is to follow "input." or "output.". */
static vlit_result measure(const vlit_d3d_input *vertices, uint64_t count, span *measured,
                           vlit_error *error)
{
    VLIT_TRY(
        vlit_validate_reserved(vertices->reserved, sizeof vertices->reserved, "reserved", error));
    VLIT_TRY(vlit_fvf_parse(vertices->fvf, &measured->fvf, error));
    const uint32_t size = measured->fvf.size;
    const uint32_t stride = vertices->stride ? vertices->stride : size;
    if (stride < size)
        return VLIT_FAIL(error, VLIT_ERROR_INVALID,
                         "stride is %" PRIu32 "; its fvf takes %" PRIu32 " bytes", stride, size);
    const uint64_t most = PTRDIFF_MAX;
    const uint64_t room = (most - VLIT_MIN(vertices->offset, most)) / stride;
    if (vertices->offset > most || vertices->first > room || count > room - vertices->first)
        return VLIT_FAIL(error, VLIT_ERROR_LIMIT,
                         "offset, first and the count pass the limit of %" PRIu64 " bytes", most);
    measured->stride = stride;
    measured->begin = vertices->offset + vertices->first * stride;
    measured->end = measured->begin + (count ? (count - 1) * stride + size : 0);
    return VLIT_OK;
}

static vlit_result measure_input(const vlit_d3d_input *input, uint64_t count, span *measured,
                                 vlit_error *error)
{
    const vlit_result result = measure(input, count, measured, error);
    if (result != VLIT_OK) {
        vlit_error_prefix(error, "input.");
        return result;
    }
    switch (measured->fvf.position) {
    case 0: return VLIT_FAIL(error, VLIT_ERROR_INVALID, "input.fvf has no position");
    case VLIT_D3DFVF_XYZRHW:
        return VLIT_FAIL(error, VLIT_ERROR_INVALID,
                         "input.fvf has D3DFVF_XYZRHW; such vertices are already lit");
    case VLIT_FVF_XYZW:
        return VLIT_FAIL(error, VLIT_ERROR_UNSUPPORTED,
                         "input.fvf has D3DFVF_XYZW; vlit lights only positions whose w is 1");
    default: return VLIT_OK;
    }
}

static vlit_result measure_output(const vlit_d3d_output *output, uint64_t count, span *measured,
                                  vlit_error *error)
{
    vlit_d3d_input same = {output->data,  output->fvf,    output->stride,
                           output->first, output->buffer, output->offset};
    memcpy(same.reserved, output->reserved, sizeof same.reserved);
    const vlit_result result = measure(&same, count, measured, error);
    if (result != VLIT_OK)
        vlit_error_prefix(error, "output.");
    return result;
}

static vlit_attribute attribute(const vlit_d3d_input *input, const span *in, int element,
                                vlit_format format)
{
    if (!in->fvf.sizes[element])
        return (vlit_attribute){0};
    return (vlit_attribute){input->data, in->stride, format, input->buffer,
                            in->begin + in->fvf.offsets[element]};
}

static vlit_output color_output(const vlit_d3d_output *output, const span *out, int element)
{
    if (!out->fvf.sizes[element])
        return (vlit_output){0};
    return (vlit_output){output->data, out->stride, VLIT_FORMAT_BGRA8, output->buffer,
                         out->begin + out->fvf.offsets[element]};
}

vlit_result vlit_d3d_describe(const vlit_d3d *d3d, const vlit_d3d_input *input,
                              const vlit_d3d_output *output, uint64_t count, vlit_job *job,
                              vlit_draw *draw, vlit_error *error)
{
    VLIT_REQUIRE(d3d, error);
    VLIT_REQUIRE(job, error);
    VLIT_REQUIRE(draw, error);
    span in = {0}, out = {0};
    if (input)
        VLIT_TRY(measure_input(input, count, &in, error));
    if (output)
        VLIT_TRY(measure_output(output, count, &out, error));

    const vlit_d3d_material *material = &d3d->values.material;
    *draw = (vlit_draw){
        .vertex_count = count,
        .material = {material->Diffuse, material->Ambient, material->Specular, material->Emissive,
                     material->Power},
        .state = vlit_d3d_render_states_translate(d3d->values.render_states),
    };
    memcpy(draw->world, d3d->values.transforms[VLIT_D3D_WORLD], sizeof draw->world);
    if (input) {
        draw->vertices.position = attribute(input, &in, VLIT_FVF_POSITION, VLIT_FORMAT_FLOAT3);
        draw->vertices.normal = attribute(input, &in, VLIT_FVF_NORMAL, VLIT_FORMAT_FLOAT3);
        draw->vertices.colors[0] = attribute(input, &in, VLIT_FVF_DIFFUSE, VLIT_FORMAT_BGRA8);
        draw->vertices.colors[1] = attribute(input, &in, VLIT_FVF_SPECULAR, VLIT_FORMAT_BGRA8);
    }
    if (output) {
        draw->diffuse = color_output(output, &out, VLIT_FVF_DIFFUSE);
        draw->specular = color_output(output, &out, VLIT_FVF_SPECULAR);
    }
    *job = (vlit_job){
        .lights = d3d->lights.items,
        .light_count = d3d->lights.count,
        .draws = draw,
        .draw_count = 1,
    };
    memcpy(job->view, d3d->values.transforms[VLIT_D3D_VIEW], sizeof job->view);
    return VLIT_OK;
}

static vlit_result check_destination(const vlit_d3d *d3d, const void *from, const span *in,
                                     const void *to, const span *out, vlit_error *error)
{
    const uint32_t position = out->fvf.position;
    if (position && position != VLIT_D3DFVF_XYZ && position != VLIT_D3DFVF_XYZRHW)
        return VLIT_FAIL(error, VLIT_ERROR_INVALID,
                         "output.fvf must have D3DFVF_XYZRHW, D3DFVF_XYZ or no position");
    if (position && !(d3d->values.viewport.Width && d3d->values.viewport.Height))
        return VLIT_FAIL(error, VLIT_ERROR_INVALID,
                         "output.fvf has a position, but the viewport is empty; set one");
    if (in->begin == in->end)
        return VLIT_OK;
    if (!from || !to)
        return VLIT_FAIL(error, VLIT_ERROR_INVALID, "%s.data is null; this call needs host memory",
                         from ? "output" : "input");
    const uint64_t source = (uintptr_t)from, destination = (uintptr_t)to;
    if (source + in->begin < destination + out->end && destination + out->begin < source + in->end)
        return VLIT_FAIL(error, VLIT_ERROR_INVALID, "output overlaps input");
    return VLIT_OK;
}

static void project(const vlit_d3d_values *values, const uint8_t *from, const span *in, uint8_t *to,
                    const span *out, uint64_t count)
{
    float matrix[16];
    vlit_d3d_matrix_multiply(values->transforms[VLIT_D3D_WORLD], values->transforms[VLIT_D3D_VIEW],
                             matrix);
    vlit_d3d_matrix_multiply(matrix, values->transforms[VLIT_D3D_PROJECTION], matrix);
    const vlit_d3d_viewport port = values->viewport;
    const float half_width = (float)port.Width / 2, half_height = (float)port.Height / 2;
    for (uint64_t i = 0; i < count; i++) {
        float p[3], clip[4];
        memcpy(p, from + i * in->stride, sizeof p);
        for (int c = 0; c < 4; c++)
            clip[c] =
                p[0] * matrix[c] + p[1] * matrix[4 + c] + p[2] * matrix[8 + c] + matrix[12 + c];
        const float rhw = 1 / clip[3];
        const float screen[4] = {
            (float)port.X + (1 + clip[0] * rhw) * half_width,
            (float)port.Y + (1 - clip[1] * rhw) * half_height,
            port.MinZ + clip[2] * rhw * (port.MaxZ - port.MinZ),
            rhw,
        };
        if (out->fvf.position == VLIT_D3DFVF_XYZRHW)
            memcpy(to + i * out->stride, screen, sizeof(float[4]));
        else
            memcpy(to + i * out->stride, screen, sizeof(float[3]));
    }
}

static void copy_unlit(const uint8_t *from, const span *in, uint8_t *to, const span *out,
                       uint64_t count)
{
    for (int i = VLIT_FVF_NORMAL; i < VLIT_FVF_ELEMENTS; i++) {
        const uint32_t size = VLIT_MIN(in->fvf.sizes[i], out->fvf.sizes[i]);
        if (size && i != VLIT_FVF_DIFFUSE && i != VLIT_FVF_SPECULAR)
            vlit_copy_strided(to + out->fvf.offsets[i], out->stride, from + in->fvf.offsets[i],
                              in->stride, size, (size_t)count);
    }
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
        return VLIT_FAIL(error, VLIT_ERROR_INVALID,
                         "flags is 0x%" PRIx32 "; it must be 0 or D3DPV_DONOTCOPYDATA", flags);
    span in, out;
    VLIT_TRY(measure_input(input, count, &in, error));
    VLIT_TRY(measure_output(output, count, &out, error));
    VLIT_TRY(check_destination(d3d, input->data, &in, output->data, &out, error));
    if (count == 0)
        return VLIT_OK;

    vlit_job job;
    vlit_draw draw;
    VLIT_TRY(vlit_d3d_describe(d3d, input, output, count, &job, &draw, error));
    const bool colored = draw.diffuse.format || draw.specular.format;
    VLIT_TRY(colored ? vlit_job_run(context, &job, error) : vlit_job_validate(&job, error));

    const uint8_t *from = (const uint8_t *)input->data + in.begin;
    uint8_t *to = (uint8_t *)output->data + out.begin;
    if (out.fvf.position)
        project(&d3d->values, from, &in, to, &out, count);
    if (!(flags & VLIT_D3DPV_DONOTCOPYDATA))
        copy_unlit(from, &in, to, &out, count);
    return VLIT_OK;
}
