/* ProcessVertices. A game calls it thousands of times a frame, mostly for a few vertices and with
 * the state of the call before. So a context keeps its last call as a valid job, and the next call
 * redoes only what has changed: the addresses, the draw, or the lights too. */
#include "d3d/describe.h"
#include "d3d/errors.h"
#include "d3d/project.h"
#include "model/numbers.h"
#include "model/validate.h"

#include <inttypes.h>

/* How an FVF code's vertices were given, and where the first one was. */
typedef struct fvf_array {
    uint32_t fvf, stride; /* as the caller gave them; the code is 0 if there was none */
    uint32_t vertex_size; /* the stride in bytes */
    uint64_t start;       /* from `data` */
    uint32_t field_count;
    uint8_t fields[VLIT_D3D_FIELDS]; /* those that the code has */
} fvf_array;

/* All zero before a context's first call. */
typedef struct vlit_d3d_last_call {
    fvf_array input, output;
    uint32_t flags;
    uint32_t copied; /* a bit for each field that is copied from the input to the output */
    vlit_d3d_layout in, out;

    bool described; /* the job is valid, and has the formats of `in` and `out` */
    vlit_d3d_generation generation;
    vlit_job job;
    vlit_draw draw;
    vlit_d3d_pose posed;
} last_call;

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

static vlit_result check_layouts(const vlit_d3d_layout *in, const vlit_d3d_layout *out,
                                 bool copying, vlit_error *error)
{
    if (in->transformed)
        return INVALID("input has D3DFVF_XYZRHW or D3DDECLUSAGE_POSITIONT; such vertices are "
                       "already processed");
    const vlit_format position = out->fields[VLIT_D3D_POSITION].format;
    if (out->fields[VLIT_D3D_WEIGHTS].format || out->fields[VLIT_D3D_INDICES].format ||
        (position == VLIT_FORMAT_FLOAT4 && !out->transformed))
        return INVALID("output.fvf must have D3DFVF_XYZRHW, D3DFVF_XYZ or no position");
    for (int i = 0; i < VLIT_D3D_FIELDS && copying; i++) {
        if (out->fields[i].format && (in->unreadable >> i & 1))
            return VLIT_FAIL(error, VLIT_ERROR_UNSUPPORTED,
                             "input has a point size or texture coordinates of a type "
                             "that vlit cannot copy; pass D3DPV_DONOTCOPYDATA");
    }
    return VLIT_OK;
}

static bool have_same_formats(const vlit_d3d_layout *a, const vlit_d3d_layout *b)
{
    bool same = true;
    for (int i = 0; i < VLIT_D3D_FIELDS; i++)
        same &= a->fields[i].format == b->fields[i].format &&
                a->fields[i].stride == b->fields[i].stride &&
                a->fields[i].buffer == b->fields[i].buffer;
    return same;
}

static fvf_array describe_array(const vlit_d3d_layout *layout, uint32_t fvf, uint32_t stride,
                                uint64_t offset, uint64_t first)
{
    fvf_array array = {fvf, stride};
    for (int i = 0; i < VLIT_D3D_FIELDS; i++) {
        if (!layout->fields[i].format)
            continue;
        array.fields[array.field_count++] = (uint8_t)i;
        array.vertex_size = layout->fields[i].stride;
    }
    array.start = offset + first * array.vertex_size;
    return array;
}

static uint32_t find_copied_fields(const vlit_d3d_layout *in, const vlit_d3d_layout *out)
{
    uint32_t copied = 0;
    for (int i = VLIT_D3D_NORMAL; i < VLIT_D3D_FIELDS; i++) {
        if (i != VLIT_D3D_DIFFUSE && i != VLIT_D3D_SPECULAR && in->fields[i].format &&
            out->fields[i].format)
            copied |= 1U << i;
    }
    return copied;
}

/* Checks all the arguments, and finds the fields. */
static vlit_result lay_out(last_call *last, const vlit_d3d *d3d, const vlit_d3d_input *input,
                           const vlit_d3d_output *output, uint64_t count, uint32_t flags,
                           vlit_error *error)
{
    if (flags & ~(uint32_t)VLIT_D3DPV_DONOTCOPYDATA)
        return INVALID("flags is 0x%" PRIx32 "; it must be 0 or D3DPV_DONOTCOPYDATA", flags);
    vlit_d3d_layout in, out;
    VLIT_TRY(vlit_d3d_lay_out_input(d3d, input, count, &in, error));
    VLIT_TRY(vlit_d3d_lay_out_output(output, count, &out, error));
    VLIT_TRY(check_layouts(&in, &out, flags == 0, error));
    if (count > 0)
        VLIT_TRY(check_memory(&in, &out, count, error));

    last->described &= have_same_formats(&in, &last->in) && have_same_formats(&out, &last->out);
    last->in = in;
    last->out = out;
    last->input = describe_array(&in, input->fvf, input->stride, input->offset, input->first);
    last->output = describe_array(&out, output->fvf, output->stride, output->offset, output->first);
    if (input->buffer || output->buffer) /* the job's validation will say what is wrong */
        last->input.fvf = 0;
    last->flags = flags;
    last->copied = flags == 0 ? find_copied_fields(&in, &out) : 0;
    return VLIT_OK;
}

static void move_fields(fvf_array *array, vlit_d3d_layout *layout, const void *data, uint64_t start)
{
    for (uint32_t i = 0; i < array->field_count; i++) {
        vlit_attribute *field = &layout->fields[array->fields[i]];
        field->data = data;
        field->offset += start - array->start;
    }
    array->start = start;
}

/* Does what lay_out would, if the call has the FVF codes of the last one and is plainly valid. */
static bool move_layouts(last_call *last, const vlit_d3d_input *input,
                         const vlit_d3d_output *output, uint64_t count, uint32_t flags)
{
    const bool same = input->fvf == last->input.fvf && input->stride == last->input.stride &&
                      output->fvf == last->output.fvf && output->stride == last->output.stride &&
                      flags == last->flags && input->fvf != 0;
    const bool plain = input->data && output->data && !input->buffer && !output->buffer &&
                       !input->declaration && all_zero(input->reserved, sizeof input->reserved) &&
                       all_zero(output->reserved, sizeof output->reserved);
    const uint64_t numbers = count | input->first | input->offset | output->first | output->offset;
    if (!same || !plain || numbers > INT32_MAX) /* so that nothing below overflows */
        return false;

    const uint64_t from = input->offset + input->first * last->input.vertex_size;
    const uint64_t to = output->offset + output->first * last->output.vertex_size;
    const uint64_t from_end = from + count * last->input.vertex_size;
    const uint64_t to_end = to + count * last->output.vertex_size;
    const uintptr_t read = (uintptr_t)input->data, written = (uintptr_t)output->data;
    if (from_end > PTRDIFF_MAX || to_end > PTRDIFF_MAX ||
        (read + from < written + to_end && written + to < read + from_end))
        return false;
    move_fields(&last->input, &last->in, input->data, from);
    move_fields(&last->output, &last->out, output->data, to);
    return true;
}

/* A backend prepares every matrix that it is given, and a draw seldom picks many of the 256. */
static void drop_unpicked_matrices(vlit_d3d_pose *posed, uint64_t count)
{
    const vlit_highest_indices highest =
        vlit_find_highest_indices(&posed->attributes.indices, 0, count);
    uint32_t picked = 1;
    for (uint32_t i = 0; i < posed->pose.influences; i++)
        picked = VLIT_MAX(picked, highest.of_influence[i] + 1U);
    posed->pose.matrix_count = VLIT_MIN(picked, VLIT_D3D_WORLDS);
}

static bool has_colors(const vlit_draw *draw)
{
    return draw->diffuse.format || draw->specular.format;
}

static bool has_indices(const vlit_draw *draw)
{
    return draw->pose && draw->vertices.pose->indices.format;
}

/* Whether the backend holds the job's lights, and can light another draw under them. */
static bool can_run_next(const last_call *last, const vlit_context *context)
{
    return context->begun == &last->job && context->calls->run_next;
}

/* Makes a job of the state, and validates it unless vlit_job_run is the first to use it. */
static vlit_result describe(last_call *last, const vlit_d3d *d3d, vlit_context *context,
                            uint64_t count, vlit_error *error)
{
    if (!vlit_d3d_same_lights(&last->generation, &d3d->generation))
        context->begun = NULL;
    last->generation = d3d->generation;
    last->described = true;
    VLIT_TRY(vlit_d3d_describe_layouts(d3d, &last->in, &last->out, count, &last->job, &last->draw,
                                       &last->posed, error));
    if (can_run_next(last, context))
        return vlit_validate_draw(&(vlit_validator){context, &last->job, VLIT_PLACE_ANY}, 0, error);
    return has_colors(&last->draw) && !has_indices(&last->draw)
               ? VLIT_OK
               : vlit_job_validate(&last->job, error);
}

static vlit_result light(last_call *last, vlit_context *context, bool same_state, vlit_error *error)
{
    if (!can_run_next(last, context))
        return vlit_job_run(context, &last->job, error);
    vlit_context_forget_run(context);
    context->stats.vertices = last->draw.vertex_count;
    return context->calls->run_next(context, &last->draw, same_state, error);
}

static vlit_result process(last_call *last, const vlit_d3d *d3d, vlit_context *context,
                           uint64_t count, vlit_error *error)
{
    const vlit_draw *draw = &last->draw;
    const bool same_state =
        last->described && vlit_d3d_same_colors(&last->generation, &d3d->generation);
    if (same_state)
        vlit_d3d_move_draw(&last->in, &last->out, count, &last->draw, &last->posed);
    else
        VLIT_TRY(describe(last, d3d, context, count, error));
    last->job.lights = d3d->lights.items; /* reserving room moves them, and changes no colour */
    if (has_indices(draw))
        drop_unpicked_matrices(&last->posed, count);
    if (has_colors(draw))
        VLIT_TRY(light(last, context, same_state, error));

    if (last->out.fields[VLIT_D3D_POSITION].format)
        vlit_d3d_project(&d3d->values, draw, &last->out.fields[VLIT_D3D_POSITION]);
    for (int i = 0; last->copied >> i; i++) {
        if (last->copied >> i & 1)
            vlit_d3d_copy_field(&last->in.fields[i], &last->out.fields[i], count);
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
    if (!context->last_d3d_call)
        context->last_d3d_call =
            vlit_allocate_zeroed(&context->options.allocator, 1, sizeof(last_call), error);
    last_call *last = context->last_d3d_call;
    if (!last)
        return VLIT_ERROR_MEMORY;
    if (!move_layouts(last, input, output, count, flags))
        VLIT_TRY(lay_out(last, d3d, input, output, count, flags, error));
    const vlit_d3d_viewport *viewport = &d3d->values.viewport;
    if (last->out.fields[VLIT_D3D_POSITION].format && !(viewport->Width && viewport->Height))
        return INVALID("output.fvf has a position, but the viewport is empty; set one");
    if (count == 0)
        return VLIT_OK;
    const vlit_result result = process(last, d3d, context, count, error);
    if (result != VLIT_OK) {
        last->described = false;
        context->begun = NULL;
        vlit_d3d_reword(input, error);
    }
    return result;
}
