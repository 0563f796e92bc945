#include "suite/recording.h"

#include "gpu/gpu.h"

#include <stdlib.h>

/* The draws take turns among several copies of the block. Each copy starts at another offset, so
 * the right offset in the wrong buffer gives wrong colours. */
enum {
    COPIES = 3,
    MATRICES = COPIES, /* the last buffer */
    BUFFERS,
    LEAD = 68
};

typedef struct recording {
    gpu_device gpu;
    VkBufferUsageFlags usage;
    gpu_buffer buffers[BUFFERS];
    vlit_buffer *registered[BUFFERS];
    vlit_frame *frame;
    vlit_draw *draws;
    draw_extras *extras;
    uint8_t *read_back;
} recording;

static VkDeviceSize lead_of(size_t buffer)
{
    return LEAD * (VkDeviceSize)buffer;
}

static vlit_result add_buffer(recording *r, vlit_context *context, size_t index, const void *bytes,
                              size_t size, vlit_error *error)
{
    VkBufferUsageFlags usage = r->usage;
    if (index > 0) /* it is optional, and changes how a software driver reads */
        usage |= VK_BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT;
    gpu_buffer *buffer = &r->buffers[index];
    vlit_result result =
        gpu_buffer_create(&r->gpu, lead_of(index) + size, usage, GPU_PLACE_DEVICE, buffer, error);
    if (!result)
        result = gpu_buffer_write(&r->gpu, buffer, lead_of(index), bytes, size, error);
    const vlit_buffer_desc desc = {buffer->handle, buffer->size, buffer->usage};
    return result ? result : vlit_buffer_register(context, &desc, &r->registered[index], error);
}

static vlit_result open_recording(recording *r, const checker *by, const trial *t, const block *b,
                                  vlit_error *error)
{
    r->draws = calloc(t->draw_count, sizeof *r->draws);
    r->extras = calloc(t->draw_count, sizeof *r->extras);
    r->read_back = malloc(b->size);
    if (!r->draws || !r->extras || !r->read_back)
        return gpu_out_of_memory(error);
    vlit_vulkan_device handles;
    vlit_result result = vlit_vulkan_handles(by->context, &handles, error);
    if (!result)
        result = gpu_open(&r->gpu, &handles, error);
    r->gpu.timeout_seconds = by->device.timeout_seconds;
    for (size_t i = 0; i < COPIES && !result; i++)
        result = add_buffer(r, by->context, i, b->bytes, b->size, error);
    if (!result)
        result = add_buffer(r, by->context, MATRICES, t->matrices, sizeof t->matrices, error);
    return result ? result : vlit_frame_create(by->context, &r->frame, error);
}

static void close_recording(recording *r)
{
    if (!r->gpu.lost)
        vlit_frame_destroy(r->frame);
    for (size_t i = 0; i < BUFFERS && !r->gpu.lost; i++) {
        vlit_buffer_release(r->registered[i]);
        gpu_buffer_destroy(&r->gpu, &r->buffers[i]);
    }
    gpu_close(&r->gpu);
    free(r->read_back);
    free(r->extras);
    free(r->draws);
}

static void move_to_buffers(recording *r, const block *b, size_t index)
{
    const size_t copy = index % COPIES;
    vlit_draw *draw = &r->draws[index];
    const draw_fields of = draw_copy(&b->draws[index], draw, &r->extras[index]);
    for (int k = 0; k < ATTRIBUTES; k++) {
        vlit_attribute *in = of.attributes[k];
        if (in->format)
            *in = (vlit_attribute){NULL, in->stride, in->format, r->registered[copy],
                                   in->offset + lead_of(copy)};
    }
    for (int k = 0; k < OUTPUTS; k++) {
        vlit_output *out = of.outputs[k];
        if (out->format)
            *out = (vlit_output){NULL, out->stride, out->format, r->registered[copy],
                                 out->offset + lead_of(copy)};
    }
    vlit_pose *pose = &r->extras[index].pose;
    if (pose->matrices) {
        pose->matrices = NULL;
        pose->matrix_buffer = r->registered[MATRICES];
        pose->matrix_offset += lead_of(MATRICES);
    }
    draw->mesh = b->mesh;
}

static vlit_result submit(recording *r, const trial *t, block *b, vlit_error *error)
{
    vlit_result result = gpu_begin(&r->gpu, error);
    if (!result && t->route == TRIAL_RECORDED_UPLOAD)
        result = vlit_frame_record_upload(r->frame, r->gpu.commands, &b->draws[0].vertices,
                                          t->vertex_count, &b->mesh, error);
    for (size_t i = 0; i < t->draw_count; i++)
        move_to_buffers(r, b, i);
    vlit_job job = t->job;
    job.draws = r->draws;
    if (!result)
        result = vlit_frame_record(r->frame, r->gpu.commands, &job, error);
    return result ? result : gpu_finish(&r->gpu, error);
}

static vlit_result take_changes(recording *r, size_t copy, block *b, vlit_error *error)
{
    const vlit_result result =
        gpu_buffer_read(&r->gpu, &r->buffers[copy], lead_of(copy), r->read_back, b->size, error);
    for (size_t i = 0; i < b->size && !result; i++) {
        if (r->read_back[i] != b->before[i])
            b->bytes[i] = r->read_back[i];
    }
    return result;
}

bool recording_has_addresses(const checker *by)
{
    vlit_vulkan_device handles;
    return vlit_vulkan_handles(by->context, &handles, NULL) == VLIT_OK &&
           handles.buffer_device_address;
}

vlit_result recording_light(const checker *by, const trial *t, block *b, vlit_error *error)
{
    recording r = {.usage = VK_BUFFER_USAGE_STORAGE_BUFFER_BIT};
    if (t->by_address)
        r.usage |= VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT;
    vlit_result result = open_recording(&r, by, t, b, error);
    if (!result)
        result = submit(&r, t, b, error);
    for (size_t copy = 0; copy < COPIES && !result; copy++)
        result = take_changes(&r, copy, b, error);
    close_recording(&r);
    return result;
}
