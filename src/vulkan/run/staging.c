#include "vulkan/run/staging.h"

/* A chunk's fields in host memory, and how they would be staged. */
typedef struct host_fields {
    vlit_attribute given[VLIT_FIELDS];
    vlit_packing inputs, outputs;
} host_fields;

static inline vlit_attribute given_field(const vlit_chunk *chunk, unsigned field)
{
    const bool used =
        field >= VLIT_INPUTS || chunk->used >> vlit_input_attribute(chunk->draw, field) & 1;
    return used ? vlit_field_given(chunk->draw, field, chunk->first) : (vlit_attribute){0};
}

static void describe(const vlit_device *device, const vlit_chunk *chunk, host_fields *host)
{
    VLIT_EACH_FIELD (i)
        host->given[i] = given_field(chunk, i);
    host->inputs = vlit_packing_of(host->given, VLIT_INPUTS, vlit_vertex_alignment(device));
    host->outputs = vlit_packing_of(host->given + VLIT_INPUTS, VLIT_ALL_OUTPUTS, 4);
}

uint32_t vlit_staged_size(const vlit_device *device, const vlit_draw *draw, uint32_t used)
{
    const vlit_chunk chunk = {draw, used};
    uint32_t sizes[2] = {0};
    VLIT_EACH_FIELD (i)
        sizes[i >= VLIT_INPUTS] += vlit_padded_size(given_field(&chunk, i).format);
    const uint32_t spare = vlit_vertex_alignment(device) - 1;
    return VLIT_MAX((sizes[0] + spare) & ~spare, VLIT_MAX(sizes[1], 4));
}

/* Finds the chunk's fields among the imports, and gives the rest a place in staging memory. */
static void place_chunk(vlit_slot *slot, vlit_chunk *chunk)
{
    VLIT_EACH_FIELD (i) {
        const vlit_attribute given = given_field(chunk, i);
        if (!vlit_imports_find(&slot->imports, &given, chunk->count, &chunk->fields[i]))
            *(i < VLIT_INPUTS ? &chunk->stages_inputs : &chunk->stages_outputs) = true;
    }
    if (!chunk->stages_inputs && !chunk->stages_outputs)
        return;
    host_fields host;
    describe(slot->frame.device, chunk, &host);
    chunk->input_offset = slot->input_bytes;
    chunk->output_offset = slot->output_bytes;
    if (chunk->stages_inputs)
        slot->input_bytes += vlit_round_up(chunk->count * host.inputs.stride, VLIT_CHUNK_ALIGNMENT);
    if (chunk->stages_outputs)
        slot->output_bytes +=
            vlit_round_up(chunk->count * host.outputs.stride, VLIT_CHUNK_ALIGNMENT);
}

static void stage_chunk(vlit_slot *slot, vlit_chunk *chunk)
{
    host_fields host;
    describe(slot->frame.device, chunk, &host);
    if (chunk->stages_inputs) {
        vlit_pack(&host.inputs, host.given, 0, (size_t)chunk->count,
                  vlit_mirror_bytes(&slot->inputs) + chunk->input_offset);
        for (unsigned i = 0; i < VLIT_INPUTS; i++)
            chunk->fields[i] = vlit_packed_field(&host.inputs, i, vlit_mirror_buffer(&slot->inputs),
                                                 chunk->input_offset);
    }
    if (chunk->stages_outputs) {
        vlit_delivery *delivery = &slot->deliveries.items[slot->deliveries.count++];
        delivery->count = chunk->count;
        delivery->offset = chunk->output_offset;
        for (unsigned i = 0; i < VLIT_ALL_OUTPUTS; i++) {
            delivery->outputs[i] = host.given[VLIT_INPUTS + i];
            chunk->fields[VLIT_INPUTS + i] = vlit_packed_field(
                &host.outputs, i, vlit_mirror_buffer(&slot->outputs), chunk->output_offset);
        }
    }
}

vlit_result vlit_stage_chunks(vlit_slot *slot, vlit_chunk *chunks, size_t count, vlit_error *error)
{
    vlit_device *device = slot->frame.device;
    for (size_t c = 0; c < count && device->import_alignment; c++) {
        VLIT_EACH_FIELD (i) {
            const vlit_attribute given = given_field(&chunks[c], i);
            if (given.format)
                vlit_imports_note(&slot->imports, device, &given, chunks[c].count);
        }
    }
    VLIT_TRY(vlit_imports_create(&slot->imports, device, error));
    for (size_t c = 0; c < count; c++)
        place_chunk(slot, &chunks[c]);
    VLIT_TRY(vlit_slot_reserve(slot, error));
    VLIT_TRY(VLIT_RESERVE(device->allocator, &slot->deliveries, count, error));
    for (size_t c = 0; c < count; c++) {
        if (chunks[c].stages_inputs || chunks[c].stages_outputs)
            stage_chunk(slot, &chunks[c]);
    }
    return VLIT_OK;
}
