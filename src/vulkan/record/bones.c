#include "vulkan/record/bones.h"

#include <string.h>

static vlit_palette_record record_for(const vlit_batch_palette *palette)
{
    const vlit_palette_key *key = &palette->key;
    const uint64_t start = palette->buffer->address + key->offset;
    vlit_palette_record record = {
        .matrices = {(uint32_t)start, (uint32_t)(start >> 32)},
        .bones = palette->written.offset,
        .side = key->back_face ? -1.0F : 1.0F,
        .inverts_4x4 = key->dialect == VLIT_DIALECT_D3D9,
        .rescales =
            key->rescale_normals && !key->normalize_normals && key->dialect != VLIT_DIALECT_D3D6,
    };
    const vlit_matrix world = vlit_matrix_from(key->world);
    const vlit_matrix view = vlit_matrix_from(key->view);
    const vlit_matrix world_view = vlit_matrix_multiply(&world, &view);
    for (int row = 0; row < 4; row++) {
        for (int column = 0; column < 4; column++) {
            const double exact = world_view.m[row][column];
            const float rounded = record.world_view[row][column] = vlit_narrow(exact);
            record.world_view_rest[row][column] = vlit_narrow(exact - rounded);
        }
    }
    return record;
}

/* Whole windows are bound, so that the characters in one buffer share a dispatch. */
static VkDescriptorBufferInfo binding_for(const vlit_device *device, const vlit_buffer *buffer,
                                          uint64_t offset)
{
    const uint32_t bits = device->budget.window_bits;
    const uint64_t origin = offset >> bits << bits;
    if (buffer->address)
        return (VkDescriptorBufferInfo){VK_NULL_HANDLE, 0, 0};
    return (VkDescriptorBufferInfo){buffer->handle, origin,
                                    VLIT_MIN(buffer->size - origin, (uint64_t)2 << bits)};
}

vlit_result vlit_bones_dispatch(vlit_table *table, vlit_bone_queue *queue, vlit_error *error)
{
    const size_t count = queue->tasks.count;
    if (count == 0)
        return VLIT_OK;
    queue->tasks.count = table->reserved = 0;
    vlit_palette_header header = {.origin = (uint32_t)queue->binding.offset};
    memcpy(vlit_page_append(table->page, count * sizeof(vlit_matrix_task), &header.matrices),
           queue->tasks.items, count * sizeof(vlit_matrix_task));

    const vlit_buffer *page = vlit_mirror_buffer(&table->page->mirror);
    vlit_bindings bindings = vlit_bindings_to(page, page);
    bindings.lights = &table->frame->pipelines->warm_up.zeros.buffer;
    if (queue->binding.buffer)
        bindings.fields[0] = queue->binding;
    const vlit_preparation work = {
        {.kernel = VLIT_KERNEL_PALETTE, .inputs_by_address = !queue->binding.buffer},
        &header,
        sizeof header,
        (uint32_t)count};
    return vlit_table_prepare(table, &work, &bindings, error);
}

static vlit_result queue_matrices(vlit_table *table, vlit_bone_queue *queue,
                                  const vlit_batch_palette *palette, vlit_error *error)
{
    const vlit_device *device = table->frame->device;
    const uint32_t count = palette->key.count;
    const vlit_palette_record record = record_for(palette);
    uint32_t offset = 0;
    memcpy(vlit_page_append(table->page, sizeof record, &offset), &record, sizeof record);
    VLIT_TRY(VLIT_RESERVE(device->allocator, &queue->tasks, queue->tasks.count + count, error));
    for (uint32_t i = 0; i < count; i++) {
        const VkDescriptorBufferInfo binding = binding_for(
            device, palette->buffer, palette->key.offset + (uint64_t)i * sizeof(float[16]));
        if (binding.buffer != queue->binding.buffer || binding.offset != queue->binding.offset)
            VLIT_TRY(vlit_bones_dispatch(table, queue, error));
        queue->binding = binding;
        queue->tasks.items[queue->tasks.count++] = (vlit_matrix_task){offset, i};
    }
    table->reserved = (queue->tasks.count + 1) * sizeof(vlit_matrix_task);
    return VLIT_OK;
}

vlit_result vlit_palette_write(vlit_table *table, vlit_bone_queue *queue,
                               const vlit_palettes *palettes, vlit_batch_palette *palette,
                               vlit_error *error)
{
    if (palette->written.generation == table->generation)
        return VLIT_OK;
    const size_t bytes = palette->key.count * sizeof(vlit_bone);
    void *bones = vlit_page_append(table->page, bytes, &palette->written.offset);
    palette->written.generation = table->generation;
    if (palette->buffer)
        return queue_matrices(table, queue, palette, error);
    memcpy(bones, palettes->bones.items + palette->first, bytes);
    return VLIT_OK;
}
