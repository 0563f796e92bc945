/* Lighting by the draw list. The vertex shader only passes the colours on. */
#include "lighting.h"

#include <vlit/draw_list.h>

static const uint32_t code[] =
#include "d3d_list_vertex.inc"
    ;

static vlit_context *context;
static vlit_buffer *registered;
static vlit_draw_list *list;
static VkPipeline pipeline;

void lighting_create(renderer *gfx, const buffer *vertices)
{
    const vlit_vulkan_device device = {vkGetInstanceProcAddr, gfx->instance,
                                       gfx->physical,         gfx->device,
                                       VK_API_VERSION_1_1,    gfx->queue_family};
    const vlit_buffer_desc desc = {vertices->handle, vertices->size, vertices->usage};
    VLIT(vlit_vulkan_import(NULL, &device, &context, &error));
    VLIT(vlit_buffer_register(context, &desc, &registered, &error));
    VLIT(vlit_draw_list_create(context, NULL, &list, &error));

    layout_create(gfx, NULL);
    pipeline = pipeline_create(gfx, (vertex_stage){code, sizeof code, .reads_lit_colors = true});
}

void lighting_begin_frame(const renderer *gfx)
{
    VLIT(vlit_draw_list_begin(list, gfx->frame_index, &error));
    vkCmdBindPipeline(gfx->commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
}

bool lighting_bind(const renderer *gfx, const vlit_d3d *d3d, const draw_call *draw)
{
    const vlit_d3d_input input = {.buffer = registered, .fvf = VERTEX_FVF};
    vlit_draw_bindings lit;
    if (vlit_draw_list_add_d3d(list, d3d, &input, draw->base_vertex, draw->min_index,
                               draw->vertex_count, &lit, &error) != VLIT_OK)
        return false;
    vkCmdBindVertexBuffers(gfx->commands, 1, 1, &lit.colors.buffer, &lit.colors.offset);
    return true;
}

void lighting_end_frame(const renderer *gfx)
{
    VLIT(vlit_draw_list_record(list, gfx->setup, &error));
}

void lighting_destroy(const renderer *gfx)
{
    vkDestroyPipeline(gfx->device, pipeline, NULL);
    vlit_draw_list_destroy(list);
    vlit_buffer_release(registered);
    vlit_context_destroy(context);
}
