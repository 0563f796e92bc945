#include "vulkan/record/lavapipe.h"

#include <string.h>

enum {
    LONGEST_BLOCK = 1024,
    TINY_WORKGROUP_BLOCKS = 8, /* at 16 lanes, the 128 invocations that Vulkan promises */
    WIDEST_VERTEX = 256        /* bytes that are fetched as one */
};

bool vlit_lavapipe_is_brief(const vlit_job *job)
{
    uint64_t vertices = 0;
    for (size_t i = 0; i < job->draw_count && vertices < VLIT_LARGE_VERTICES; i++)
        vertices += VLIT_MIN(job->draws[i].vertex_count, VLIT_LARGE_VERTICES);
    return vertices < VLIT_LARGE_VERTICES;
}

/* Whole texels or pairs are fetched, so they must lie inside the buffer and hold nothing that is
 * written. */
static bool is_interleaved(const vlit_field *fields, const vlit_field_list *used, uint32_t count,
                           uint64_t lowest, const vlit_variant *variant)
{
    const vlit_buffer *buffer = fields[VLIT_POSITION].buffer;
    const uint32_t stride = fields[VLIT_POSITION].stride;
    const uint64_t base = variant->inputs_by_address ? buffer->address : 0;
    const uint64_t end = vlit_lavapipe_fetchable(buffer, variant);
    bool fits = ((base | stride) & (vlit_lavapipe_fetch_size(variant) - 1)) == 0;
    for (unsigned i = 0; i < used->inputs; i++) {
        const vlit_field *field = &fields[used->fields[i]];
        fits &= field->buffer == buffer && field->stride == stride &&
                field->offset - lowest < VLIT_MIN(stride, WIDEST_VERTEX) &&
                vlit_field_end(field, count) <= end;
    }
    for (unsigned i = used->inputs; i < used->count; i++)
        fits &= fields[used->fields[i]].buffer != buffer;
    return fits;
}

static bool is_paired(const vlit_field *diffuse, const vlit_field *specular)
{
    return diffuse->buffer && diffuse->buffer == specular->buffer && diffuse->size == 4 &&
           specular->size == 4 && diffuse->stride == specular->stride &&
           specular->offset == diffuse->offset + 4 && (diffuse->offset | diffuse->stride) % 8 == 0;
}

bool vlit_lavapipe_choose_access(const vlit_field fields[VLIT_FIELDS], const vlit_field_list *used,
                                 uint32_t count, vlit_variant *variant)
{
    bool has_views = !variant->inputs_by_address;
    uint64_t lowest = UINT64_MAX;
    for (unsigned i = 0; i < used->inputs; i++) {
        const vlit_field *field = &fields[used->fields[i]];
        has_views &= field->buffer->words != VK_NULL_HANDLE;
        lowest = VLIT_MIN(lowest, field->offset);
    }
    const uint64_t vertex = lowest & ~(vlit_lavapipe_fetch_size(variant) - 1);
    const bool interleaved = (has_views || variant->inputs_by_address) && used->inputs > 0 &&
                             used->fields[0] == VLIT_POSITION &&
                             is_interleaved(fields, used, count, lowest, variant);
    const uint8_t fetch = interleaved ? VLIT_FETCH_VERTICES
                          : has_views ? VLIT_FETCH_WORDS
                                      : VLIT_FETCH_STORAGE;
    const bool paired = is_paired(&fields[VLIT_INPUTS + VLIT_DIFFUSE_OUTPUT],
                                  &fields[VLIT_INPUTS + VLIT_SPECULAR_OUTPUT]);
    bool changed = fetch != variant->fetch || paired != variant->paired;
    variant->fetch = fetch;
    variant->paired = paired;
    for (unsigned i = 0; i < used->inputs; i++) {
        const unsigned field = used->fields[i];
        const uint8_t word = interleaved ? (uint8_t)((fields[field].offset - vertex) / 4) : 0;
        changed |= word != variant->vertex_words[field];
        variant->vertex_words[field] = word;
    }
    return changed;
}

/* Enough vectors to overlap their waits and to share each light's load. But a draw takes whole
 * rounds, so tiny ones take few, and share a workgroup. */
static void shape(const vlit_device *device, vlit_size_class size_class, vlit_variant *variant)
{
    const bool tiny = size_class == VLIT_TINY_DRAW;
    variant->lanes = (uint8_t)device->lanes;
    variant->vectors = tiny ? 1 : variant->ordered ? 8 : 4;
    variant->workgroup_blocks = tiny ? TINY_WORKGROUP_BLOCKS : 1;
    if (size_class == VLIT_SMALL_DRAW)
        variant->blocks = VLIT_BLOCKS_LISTED;
}

static vlit_variant unroll(const vlit_exact_lights *exact, vlit_variant variant)
{
    variant.model.object_space = exact->object_space;
    variant.omits &= VLIT_NEEDS_AMBIENT | VLIT_NEEDS_FALLOFF;
    variant.unrolled = true;
    variant.directional_lights = exact->directional;
    variant.point_lights = exact->point;
    variant.spot_lights = exact->spot;
    variant.vectors = exact->directional + exact->point + exact->spot <= 2 ? 4 : 2;
    return variant;
}

void vlit_lavapipe_tune(const vlit_device *device, const vlit_group *group,
                        const vlit_group_key *key, vlit_choice *choice)
{
    vlit_variant general = choice->variants[0];
    shape(device, key->size_class, &general);
    vlit_variant lean = general;
    lean.omits = general.model.lit ? VLIT_NEEDS_ALL & ~group->needs : 0;

    choice->count = 0;
    if (group->exact.known && vlit_is_alone(key))
        choice->variants[choice->count++] = unroll(&group->exact, lean);
    if (lean.omits != 0)
        choice->variants[choice->count++] = lean;
    choice->variants[choice->count++] = general;
}

/* Long enough to repay starting a vector, and short enough for Mesa 22's limit on loops. */
uint32_t vlit_lavapipe_block_vertices(const vlit_device *device, const vlit_group *group,
                                      const vlit_variant *variant, uint32_t steps)
{
    if (variant->blocks == VLIT_BLOCKS_PACKED)
        return VLIT_WORKGROUP_SIZE;
    const vlit_budget *budget = &device->budget;
    const uint32_t round = device->lanes * variant->vectors;
    const uint64_t longest = VLIT_MIN(VLIT_MIN(LONGEST_BLOCK, budget->span), budget->work / steps);
    const uint64_t most = VLIT_MIN(budget->pass / (steps + 8), longest / round);
    uint32_t rounds = 1; /* a power of two, so that blocks fill a budget or a span exactly */
    while (2 * rounds <= most && rounds * round < group->most_vertices)
        rounds *= 2;
    return round * rounds;
}
