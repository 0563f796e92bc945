/* The routes that the draw list is set against: no lighting, a vertex shader, and the processor. */
#include "modes/pass.h"
#include "modes/replay.h"

#include <string.h>

/* ---- Colours that the host writes ---- */

static VkDeviceSize color_bytes(const contestant *self)
{
    return self->field->vertex_count * sizeof(color_pair);
}

static vlit_result open_with_colors(contestant *self, const route *way, size_t size,
                                    vlit_error *error)
{
    vlit_result result = pass_open(self, way, size, error);
    if (!result)
        result = dynamic_create(self, color_bytes(self), VK_BUFFER_USAGE_VERTEX_BUFFER_BIT,
                                &((pass *)self->state)->written, error);
    return result ? result : pass_open_canvas(self, false, error);
}

/* Each draw's colours follow those of the draw before. */
static vlit_result place_colors(contestant *self, size_t draw, bool changed,
                                draw_lighting *lighting, vlit_error *error)
{
    (void)changed;
    (void)error;
    lighting->colors = ((const pass *)self->state)->written.local.handle;
    if (draw > 0)
        lighting->offset += self->work.draws[draw - 1].vertex_count * sizeof(color_pair);
    return VLIT_OK;
}

/* ---- The floor: the colours are there already ---- */

static color_pair numbered_colors(uint64_t vertex)
{
    return (color_pair){(uint32_t)vertex + 1, ~(uint32_t)vertex};
}

static vlit_result open_floor(contestant *self, vlit_error *error)
{
    static const route way = {.light = place_colors};
    const vlit_result result = open_with_colors(self, &way, sizeof(pass), error);
    if (result)
        return result;
    self->result.is_floor = true;
    self->result.lights = 0;
    self->result.lights_per_vertex = 0;
    pass *state = self->state;
    for (uint64_t i = 0; i < self->field->vertex_count; i++)
        self->field->colors[i] = numbered_colors(i);
    return gpu_buffer_write(&state->base.gpu, &state->written.local, 0, self->field->colors,
                            (size_t)color_bytes(self), error);
}

static vlit_result compare_floor(contestant *self, vlit_comparison *comparison, vlit_error *error)
{
    (void)error;
    comparison->compared = self->field->vertex_count;
    for (uint64_t i = 0; i < comparison->compared; i++) {
        const color_pair wanted = numbered_colors(i);
        comparison->wrong += memcmp(&self->field->colors[i], &wanted, sizeof wanted) != 0;
    }
    return VLIT_OK;
}

const runner pass_floor_runner = {"floor",
                                  "pass",
                                  PASS_RUNNER,
                                  .open = open_floor,
                                  .compare = compare_floor,
                                  .close = pass_close};

/* ---- The processor: vlit_d3d_process_vertices at each draw ---- */

typedef struct cpu_pass {
    pass base;
    vlit_context *processor;
} cpu_pass;

static vlit_result process_vertices(contestant *self, size_t draw, bool changed,
                                    draw_lighting *lighting, vlit_error *error)
{
    const cpu_pass *state = self->state;
    const vlit_draw *range = &self->work.draws[draw];
    place_colors(self, draw, changed, lighting, error);
    const vlit_d3d_input input = {range->vertices.position.data, REPLAY_FVF,
                                  .first = range->first_vertex};
    const vlit_d3d_output output = {state->base.written.data,
                                    VLIT_D3DFVF_DIFFUSE | VLIT_D3DFVF_SPECULAR,
                                    .offset = lighting->offset};
    return vlit_d3d_process_vertices(state->base.d3d, state->processor, &input, &output,
                                     range->vertex_count, 0, error);
}

static vlit_result hand_over_colors(contestant *self, vlit_error *error)
{
    const pass *state = self->state;
    return dynamic_hand_over(&state->base.gpu, &state->written, color_bytes(self), error);
}

static vlit_result open_cpu(contestant *self, vlit_error *error)
{
    static const route way = {.light = process_vertices, .end = hand_over_colors};
    vlit_options options = self->options;
    options.device = "cpu";
    options.validate = false;
    const vlit_result result = open_with_colors(self, &way, sizeof(cpu_pass), error);
    return result ? result
                  : vlit_context_create(&options, &((cpu_pass *)self->state)->processor, error);
}

static void close_cpu(contestant *self)
{
    if (self->state)
        vlit_context_destroy(((cpu_pass *)self->state)->processor);
    pass_close(self);
}

const runner pass_cpu_runner = {"cpu", "pass", PASS_RUNNER, .open = open_cpu, .close = close_cpu};

/* ---- The vertex shader, which lights only the vertices that the indices name ---- */

typedef struct shader_pass {
    pass base;
    vlit_uniform_buffer uniforms;
} shader_pass;

static vlit_result begin_uniforms(contestant *self, vlit_error *error)
{
    (void)error;
    shader_pass *state = self->state;
    const VkPhysicalDeviceLimits *limits = &state->base.base.gpu.properties.limits;
    state->uniforms =
        (vlit_uniform_buffer){.version = VLIT_SHADER_VERSION,
                              .alignment = (uint32_t)limits->minUniformBufferOffsetAlignment,
                              .data = state->base.written.data,
                              .end = state->base.written.local.size};
    return VLIT_OK;
}

/* It is spared even the call at a draw that changes nothing. */
static vlit_result write_uniforms(contestant *self, size_t draw, bool changed,
                                  draw_lighting *lighting, vlit_error *error)
{
    (void)draw;
    shader_pass *state = self->state;
    if (!changed)
        return VLIT_OK;
    return vlit_d3d_write_uniforms(state->base.d3d, &(vlit_d3d_input){.fvf = REPLAY_FVF},
                                   &state->uniforms, &lighting->shader, error);
}

static vlit_result hand_over_uniforms(contestant *self, vlit_error *error)
{
    const shader_pass *state = self->state;
    return dynamic_hand_over(&state->base.base.gpu, &state->base.written, state->uniforms.next,
                             error);
}

static vlit_result open_shader(contestant *self, vlit_error *error)
{
    static const route way = {
        .begin = begin_uniforms, .light = write_uniforms, .end = hand_over_uniforms};
    vlit_result result = pass_open(self, &way, sizeof(shader_pass), error);
    if (!result)
        result = dynamic_create(
            self, (VkDeviceSize)self->work.job.draw_count * VLIT_SHADER_UNIFORM_RANGE,
            VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT, &((pass *)self->state)->written, error);
    return result ? result : pass_open_canvas(self, true, error);
}

const runner pass_shader_runner = {"shader", "pass", PASS_RUNNER, .open = open_shader,
                                   .close = pass_close};
