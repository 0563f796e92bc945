#include "modes/geometry.h"

#include <stdlib.h>
#include <string.h>

enum {
    SPARE_BYTES = 4096 /* a driver may ask for a little more memory than a buffer's size */
};

vlit_result register_buffer(vlit_context *context, const gpu_buffer *buffer,
                            vlit_buffer **registered, vlit_error *error)
{
    const vlit_buffer_desc desc = {buffer->handle, buffer->size, buffer->usage};
    return vlit_buffer_register(context, &desc, registered, error);
}

static void move_to_buffer(vlit_attribute *attribute, const mesh_place *place)
{
    attribute->data = NULL;
    attribute->buffer = place->registered;
    attribute->offset += place->offset;
}

/* A skin follows the vertices, since some devices can bind only one buffer for both. */
static vlit_result open_one_buffer(geometry *placed, contestant *self, vlit_error *error)
{
    gpu_device *gpu = &((rig *)self->state)->gpu;
    const workload_job *work = &self->work;
    const size_t skin_offset = (size_t)work->vertex_count * sizeof(surface_vertex);
    const size_t skin_size = work->body ? (size_t)work->vertex_count * sizeof(skin_vertex) : 0;
    vlit_result result = rig_create_buffer(self, skin_offset + skin_size, rig_engine_usage(self),
                                           &placed->whole, error);
    if (!result)
        result = register_buffer(self->context, &placed->whole, &placed->registered, error);
    if (!result)
        result = gpu_buffer_write(gpu, &placed->whole, 0, work->vertices, skin_offset, error);
    for (size_t i = 0; i < work->mesh_count; i++)
        placed->meshes[i] = (mesh_place){placed->whole.handle, placed->registered,
                                         work->meshes[i].first * sizeof(surface_vertex)};
    if (result || !work->body)
        return result;

    const mesh_place skin = {placed->whole.handle, placed->registered, skin_offset};
    placed->skin = work->body->attributes;
    move_to_buffer(&placed->skin.weights, &skin);
    move_to_buffer(&placed->skin.indices, &skin);
    return gpu_buffer_write(gpu, &placed->whole, skin_offset, work->body->skin, skin_size, error);
}

static vlit_result create_part(const geometry *placed, const contestant *self, VkDeviceSize offset,
                               VkDeviceSize size, mesh_place *part, vlit_error *error)
{
    const gpu_device *gpu = &((const rig *)self->state)->gpu;
    const VkBufferCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = size, .usage = placed->whole.usage};
    vlit_result result = GPU_CREATE(gpu, Buffer, &info, &part->handle, error);
    if (result)
        return result;
    VkMemoryRequirements requirements; /* validation warns if they are not asked for */
    gpu->vk.GetBufferMemoryRequirements(gpu->handles.device, part->handle, &requirements);
    result = gpu_check(gpu->vk.BindBufferMemory(gpu->handles.device, part->handle,
                                                placed->whole.memory.handle, offset),
                       "vkBindBufferMemory", error);
    const vlit_buffer_desc desc = {part->handle, size, info.usage};
    return result ? result : vlit_buffer_register(self->context, &desc, &part->registered, error);
}

/* They share one allocation, as an engine's do: a driver may allow only 4,096. */
static vlit_result open_separate_buffers(geometry *placed, contestant *self, vlit_error *error)
{
    rig *r = self->state;
    const workload_job *work = &self->work;
    const size_t alignment = (size_t)r->colors.alignment;
    const size_t room = (size_t)work->vertex_count * sizeof(surface_vertex) +
                        work->mesh_count * alignment + SPARE_BYTES;
    char *image = calloc(room, 1);
    vlit_result result =
        image ? rig_create_buffer(self, room, rig_engine_usage(self), &placed->whole, error)
              : gpu_out_of_memory(error);
    size_t offset = 0;
    for (size_t i = 0; image && !result && i < work->mesh_count; i++) {
        const size_t size = (size_t)work->meshes[i].count * sizeof(surface_vertex);
        memcpy(image + offset, work->vertices + work->meshes[i].first, size);
        result = create_part(placed, self, offset, size, &placed->meshes[i], error);
        offset += (size + alignment - 1) / alignment * alignment;
    }
    if (!result)
        result = gpu_buffer_write(&r->gpu, &placed->whole, 0, image, offset, error);
    free(image);
    return result;
}

vlit_result geometry_open(geometry *placed, contestant *self, bool separate, vlit_error *error)
{
    placed->meshes = calloc(self->work.mesh_count, sizeof *placed->meshes);
    if (!placed->meshes)
        return gpu_out_of_memory(error);
    placed->separate = separate && self->work.mesh_count > 1;
    return placed->separate ? open_separate_buffers(placed, self, error)
                            : open_one_buffer(placed, self, error);
}

void geometry_close(geometry *placed, const contestant *self, bool alive)
{
    const gpu_device *gpu = &((const rig *)self->state)->gpu;
    for (size_t i = 0; alive && placed->separate && i < self->work.mesh_count; i++) {
        vlit_buffer_release(placed->meshes[i].registered);
        if (placed->meshes[i].handle)
            gpu->vk.DestroyBuffer(gpu->handles.device, placed->meshes[i].handle, NULL);
    }
    if (alive) {
        vlit_buffer_release(placed->registered);
        gpu_buffer_destroy(gpu, &placed->whole);
    }
    free(placed->meshes);
}

void geometry_bind(const geometry *placed, uint32_t mesh, vlit_draw *draw)
{
    const mesh_place *place = &placed->meshes[mesh];
    move_to_buffer(&draw->vertices.position, place);
    move_to_buffer(&draw->vertices.normal, place);
    move_to_buffer(&draw->vertices.colors[0], place);
    move_to_buffer(&draw->vertices.colors[1], place);
    if (draw->vertices.pose)
        draw->vertices.pose = &placed->skin;
}
