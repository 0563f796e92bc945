#include "modes/pass.h"

#include "modes/replay.h"
#include "reports/machine.h"

#include <cglm/cglm.h>
#include <cglm/clipspace/persp_lh_zo.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_DRAW_VERTICES = 4096 /* in any workload that can be drawn */
};

const char *pass_obstacle(const contestant *self)
{
    const workload *kind = self->work.kind;
    if (kind->layout != LAYOUT_PORT && !kind->varied_draws.most_vertices)
        return "only port, game and tiny are drawn in a render pass";
    if (self->field->vertex_count > (uint64_t)PROBE_WIDTH * PROBE_WIDTH)
        return "a render pass is compared in an image, which holds 16777216 vertices";
    const char *obstacle = rig_obstacle(self);
    return obstacle || device_can_draw(self->context) ? obstacle : "the device's queue cannot draw";
}

/* Every draw is a strip, so they can all use the same indices. */
static vlit_result create_indices(contestant *self, vlit_error *error)
{
    pass *state = self->state;
    uint16_t indices[MOST_DRAW_VERTICES];
    for (size_t i = 0; i < MOST_DRAW_VERTICES; i++)
        indices[i] = (uint16_t)i;
    const vlit_result result = rig_create_buffer(
        self, sizeof indices, VK_BUFFER_USAGE_INDEX_BUFFER_BIT, &state->indices, error);
    return result ? result
                  : gpu_buffer_write(&state->base.gpu, &state->indices, 0, indices, sizeof indices,
                                     error);
}

static vlit_result allocate_draws(pass *state, vlit_error *error)
{
    const gpu_device *gpu = &state->base.gpu;
    const VkCommandBufferAllocateInfo info = {.sType =
                                                  VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                              .commandPool = gpu->pool,
                                              .level = VK_COMMAND_BUFFER_LEVEL_SECONDARY,
                                              .commandBufferCount = 1};
    return gpu_check(gpu->vk.AllocateCommandBuffers(gpu->handles.device, &info, &state->draws),
                     "vkAllocateCommandBuffers", error);
}

vlit_result pass_open(contestant *self, const route *way, size_t size, vlit_error *error)
{
    pass *state = contestant_allocate_state(self, size, error);
    if (!state)
        return VLIT_ERROR_MEMORY;
    state->way = way;
    self->result.drawn = true;
    state->lightings = calloc(self->work.job.draw_count, sizeof *state->lightings);
    if (!state->lightings)
        return gpu_out_of_memory(error);
    vlit_result result = vlit_d3d_create(NULL, &state->d3d, error);
    if (!result)
        result = rig_open(self, error);
    if (!result)
        result = rig_import(self, error);
    if (!result)
        result = rig_create_buffer(self, canvas_probe_bytes(self->field->vertex_count),
                                   rig_engine_usage(self), &state->base.colors, error);
    if (!result)
        result = geometry_open(&state->vertices, self, !way->packed, error);
    if (!result)
        result = create_indices(self, error);
    return result ? result : allocate_draws(state, error);
}

vlit_result pass_open_canvas(contestant *self, bool shader_lights, vlit_error *error)
{
    pass *state = self->state;
    return canvas_open(&state->paint, &state->base.gpu, self->field->vertex_count,
                       shader_lights ? state->written.local.handle : VK_NULL_HANDLE, error);
}

void pass_close(contestant *self)
{
    pass *state = self->state;
    if (!state)
        return;
    free(state->lightings);
    vlit_d3d_destroy(state->d3d);
    const bool alive = rig_may_close(self);
    geometry_close(&state->vertices, self, alive);
    if (!alive)
        return;
    canvas_close(&state->paint, &state->base.gpu);
    dynamic_destroy(&state->base.gpu, &state->written);
    gpu_buffer_destroy(&state->base.gpu, &state->indices);
    rig_close(self);
}

/* D3DRS_AMBIENT has eight bits a channel, so the reference must have no more. */
vlit_result pass_begin(contestant *self, vlit_error *error)
{
    workload_job *work = &self->work;
    const vlit_color ambient = vlit_color_unpack(vlit_color_pack(work->draws->state.ambient));
    for (size_t i = 0; i < work->job.draw_count; i++)
        work->draws[i].state.ambient = ambient;
    return rig_begin(self, error);
}

/* Binds at the first vertex of the draw's range, and skips what is bound already. */
static vlit_result bind_draw(contestant *self, VkCommandBuffer commands, target_kind kind,
                             size_t index, vlit_error *error)
{
    pass *state = self->state;
    const gpu_device *gpu = &state->base.gpu;
    const draw_lighting *now = &state->lightings[index];
    if (index == 0 || now->shader.key != now[-1].shader.key) {
        VkPipeline pipeline;
        const vlit_result result =
            canvas_pipeline(&state->paint, gpu, kind, &now->shader, &pipeline, error);
        if (result)
            return result;
        gpu->vk.CmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
    }
    if (state->paint.lights && (index == 0 || now->shader.offset != now[-1].shader.offset))
        gpu->vk.CmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS,
                                      state->paint.layout, 0, 1, &state->paint.set, 1,
                                      &now->shader.offset);

    const mesh_place *mesh = &state->vertices.meshes[self->work.details[index].mesh];
    const VkBuffer buffers[] = {mesh->handle, now->colors};
    const VkDeviceSize offsets[] = {
        mesh->offset + self->work.draws[index].first_vertex * sizeof(surface_vertex), now->offset};
    gpu->vk.CmdBindVertexBuffers(commands, 0, state->paint.lights ? 1 : 2, buffers, offsets);
    return VLIT_OK;
}

static void push(const pass *state, VkCommandBuffer commands, const canvas_push *constants)
{
    state->base.gpu.vk.CmdPushConstants(commands, state->paint.layout, VK_SHADER_STAGE_VERTEX_BIT,
                                        0, sizeof *constants, constants);
}

static void push_transform(const pass *state, const vlit_job *job, const vlit_draw *draw)
{
    mat4 projection, view, world, to_clip;
    glm_perspective_lh_zo(1, 4.0f / 3, 1, 1000, projection);
    memcpy(view, job->view, sizeof view);
    memcpy(world, draw->world, sizeof world);
    glm_mat4_mulN((mat4 *[]){&projection, &view, &world}, 3, to_clip);
    canvas_push constants = {0};
    memcpy(constants.to_clip, to_clip, sizeof to_clip);
    push(state, state->draws, &constants);
}

/* An indexed draw uses the last vertices of its range. */
static vlit_result record_draw(contestant *self, size_t index, vlit_error *error)
{
    pass *state = self->state;
    const workload_job *work = &self->work;
    draw_lighting *lighting = &state->lightings[index];
    *lighting = index ? lighting[-1] : (draw_lighting){.shader.key = 1};
    replay_changes changes;
    vlit_result result = replay_draw(state->d3d, &work->job, index, &changes, error);
    if (!result)
        result = state->way->light(self, index, changes.any, lighting, error);
    if (!result)
        result = bind_draw(self, state->draws, TARGET_PICTURE, index, error);
    if (result)
        return result;

    if (changes.world)
        push_transform(state, &work->job, &work->draws[index]);
    const uint32_t range = (uint32_t)work->draws[index].vertex_count;
    const uint32_t used =
        work->details[index].used_vertices ? work->details[index].used_vertices : range;
    state->base.gpu.vk.CmdDrawIndexed(state->draws, used, 1, 0, (int32_t)(range - used), 0);
    return VLIT_OK;
}

static vlit_result record_draws(contestant *self, vlit_error *error)
{
    const pass *state = self->state;
    const gpu_functions *vk = &state->base.gpu.vk;
    const canvas_target *picture = &state->paint.targets[TARGET_PICTURE];
    const VkCommandBufferInheritanceInfo inside = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_INFO,
        .renderPass = picture->pass,
        .framebuffer = picture->framebuffer};
    const VkCommandBufferBeginInfo begin = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
                                            .flags =
                                                VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT |
                                                VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT,
                                            .pInheritanceInfo = &inside};
    vlit_result result =
        gpu_check(vk->BeginCommandBuffer(state->draws, &begin), "vkBeginCommandBuffer", error);
    if (!result)
        vk->CmdBindIndexBuffer(state->draws, state->indices.handle, 0, VK_INDEX_TYPE_UINT16);
    for (size_t i = 0; !result && i < self->work.job.draw_count; i++)
        result = record_draw(self, i, error);
    return result ? result
                  : gpu_check(vk->EndCommandBuffer(state->draws), "vkEndCommandBuffer", error);
}

vlit_result pass_run(contestant *self, vlit_error *error)
{
    const pass *state = self->state;
    const gpu_device *gpu = &state->base.gpu;
    const double start = machine_processor_seconds();
    vlit_result result = state->way->begin ? state->way->begin(self, error) : VLIT_OK;
    if (!result)
        result = record_draws(self, error);
    if (!result && state->way->end)
        result = state->way->end(self, error);
    if (result)
        return result;
    canvas_begin(&state->paint, gpu, TARGET_PICTURE, VK_SUBPASS_CONTENTS_SECONDARY_COMMAND_BUFFERS);
    gpu->vk.CmdExecuteCommands(gpu->commands, 1, &state->draws);
    gpu->vk.CmdEndRenderPass(gpu->commands);
    self->last.host_seconds = machine_processor_seconds() - start;
    return rig_submit(self, error);
}

static vlit_result draw_points(contestant *self, vlit_error *error)
{
    const pass *state = self->state;
    const gpu_device *gpu = &state->base.gpu;
    const VkExtent2D extent = state->paint.targets[TARGET_PROBE].extent;
    canvas_push constants = {.width = extent.width, .height = extent.height};
    for (size_t i = 0; i < self->work.job.draw_count; i++) {
        const vlit_result result = bind_draw(self, gpu->commands, TARGET_PROBE, i, error);
        if (result)
            return result;
        const uint32_t count = (uint32_t)self->work.draws[i].vertex_count;
        push(state, gpu->commands, &constants);
        gpu->vk.CmdDraw(gpu->commands, count, 1, 0, 0);
        constants.first_pixel += count;
    }
    return VLIT_OK;
}

vlit_result pass_probe(contestant *self, vlit_error *error)
{
    pass *state = self->state;
    gpu_device *gpu = &state->base.gpu;
    vlit_result result = gpu_begin(gpu, error);
    if (result)
        return result;
    canvas_begin(&state->paint, gpu, TARGET_PROBE, VK_SUBPASS_CONTENTS_INLINE);
    result = draw_points(self, error);
    if (result)
        return result;
    gpu->vk.CmdEndRenderPass(gpu->commands);
    canvas_read_probe(&state->paint, gpu, state->base.colors.handle);
    result = gpu_finish(gpu, error);
    return result ? result : rig_read(self, error);
}
