/* Uniforms from a vlit_d3d, whose generation tells at once that nothing has changed. */
#include "d3d/describe.h"
#include "d3d/errors.h"
#include "model/float_mode.h"
#include "model/numbers.h"
#include "shader/buffer.h"
#include "shader/uniforms.h"

enum {
    STREAMS = 16, /* the most that Direct3D has */
    MOST_ELEMENTS = 64,
    END_STREAM = 0xff
};

typedef struct d3d_inputs {
    uint32_t tag, fvf;
    vlit_d3d_generation generation;
    /* A declaration, with its end. Each Offset is replaced by whether the stream is bound. */
    vlit_d3d_element elements[MOST_ELEMENTS + 1];
} d3d_inputs;

_Static_assert(sizeof(d3d_inputs) <= VLIT_MOST_INPUT_BYTES, "the buffer can keep them");

static bool is_bound(const vlit_d3d_declaration *declaration, uint32_t stream)
{
    if (declaration->stream_count == 0)
        return true;
    return stream < declaration->stream_count &&
           (declaration->streams[stream].data || declaration->streams[stream].buffer);
}

/* Returns the bytes that it filled, or 0 for a declaration that is going to be refused. */
static size_t gather(const vlit_d3d *d3d, const vlit_d3d_input *input, d3d_inputs *inputs)
{
    inputs->tag = VLIT_INPUTS_OF_D3D;
    inputs->fvf = input->fvf;
    inputs->generation = d3d->generation;
    const vlit_d3d_declaration *declaration = input->declaration;
    if (!declaration)
        return offsetof(d3d_inputs, elements);
    if (!declaration->elements || (declaration->stream_count > 0 && !declaration->streams) ||
        !all_zero(declaration->reserved, sizeof declaration->reserved))
        return 0;
    for (size_t i = 0; i <= MOST_ELEMENTS; i++) {
        vlit_d3d_element *element = &inputs->elements[i];
        memcpy(element, &declaration->elements[i], sizeof *element);
        if (element->Stream == END_STREAM)
            return offsetof(d3d_inputs, elements) + (i + 1) * sizeof *element;
        element->Offset = is_bound(declaration, element->Stream);
    }
    return 0;
}

/* The shader fetches the vertices, so only the formats of their fields matter. Any pointer will do
 * to mark a stream as bound. */
static vlit_result lay_out(const vlit_d3d *d3d, const vlit_d3d_input *given,
                           vlit_d3d_layout *layout, vlit_error *error)
{
    vlit_d3d_input input = {.fvf = given->fvf, .declaration = given->declaration};
    vlit_d3d_declaration declaration;
    vlit_d3d_stream streams[STREAMS];
    if (given->declaration && given->declaration->stream_count == 0) {
        declaration = *given->declaration;
        for (uint32_t i = 0; i < STREAMS; i++)
            streams[i] = (vlit_d3d_stream){.data = streams};
        declaration.streams = streams;
        declaration.stream_count = STREAMS;
        input.declaration = &declaration;
    }
    VLIT_TRY(vlit_d3d_lay_out_input(d3d, &input, 1, layout, error));
    for (int i = 0; i < VLIT_D3D_FIELDS; i++)
        layout->fields[i] = (vlit_attribute){.format = layout->fields[i].format};
    return VLIT_OK;
}

static vlit_result write_block(const vlit_d3d *d3d, const vlit_d3d_input *input,
                               vlit_uniform_buffer *buffer, vlit_shader_state *state,
                               vlit_error *error)
{
    vlit_d3d_layout layout;
    VLIT_TRY(lay_out(d3d, input, &layout, error));
    vlit_job job;
    vlit_draw draw;
    vlit_d3d_pose pose;
    VLIT_TRY(vlit_d3d_describe_layouts(d3d, &layout, NULL, 1, &job, &draw, &pose, error));
    vlit_shader_set_outputs(&draw);
    /* A vlit_d3d holds only valid lights, so they need no check. */
    const vlit_result result = vlit_shader_check(&job, &draw, "", error);
    if (result != VLIT_OK) {
        vlit_d3d_reword(input, error);
        return result;
    }
    return vlit_shader_write(&job, &draw, buffer, state, error);
}

vlit_result vlit_d3d_write_uniforms(const vlit_d3d *d3d, const vlit_d3d_input *input,
                                    vlit_uniform_buffer *buffer, vlit_shader_state *state,
                                    vlit_error *error)
{
    VLIT_REQUIRE(d3d, error);
    VLIT_REQUIRE(input, error);
    VLIT_REQUIRE(buffer, error);
    VLIT_REQUIRE(state, error);
    VLIT_TRY(RESERVED(input, "input.reserved"));
    d3d_inputs inputs;
    const size_t size = gather(d3d, input, &inputs);
    if (vlit_uniform_buffer_reuse(buffer, &inputs, size, state))
        return VLIT_OK;

    const vlit_float_mode callers = vlit_float_mode_reset();
    const vlit_result result = write_block(d3d, input, buffer, state, error);
    vlit_float_mode_restore(callers);
    if (result == VLIT_OK)
        vlit_uniform_buffer_remember(buffer, &inputs, size, state);
    return result;
}
