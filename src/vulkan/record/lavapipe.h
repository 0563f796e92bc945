/* Every choice that is made for lavapipe's own kernel, shaders/lavapipe/light.comp. None is known
 * to help a GPU. docs/performance.md says what in that driver each one answers. */
#ifndef VLIT_VULKAN_RECORD_LAVAPIPE_H
#define VLIT_VULKAN_RECORD_LAVAPIPE_H

#include "plan/plan.h"
#include "vulkan/record/bindings.h"

enum {
    /* A processor gains nothing from many invocations, so each merges about so many lights. */
    VLIT_LAVAPIPE_MERGED_LIGHTS = 64
};

/* A run with so few vertices takes the pipelines that are quickest to compile, and fewest. */
bool vlit_lavapipe_is_brief(const vlit_job *job);

/* Texels are quicker to read than addresses, which repays a dispatch for each large buffer. */
static inline bool vlit_lavapipe_prefers_descriptor(const vlit_buffer *buffer, bool is_input)
{
    return buffer->size >= 1 << 20 && (buffer->words || !is_input);
}

/* The bytes of interleaved vertices that are read at once. */
static inline uint64_t vlit_lavapipe_fetch_size(const vlit_variant *variant)
{
    return variant->inputs_by_address ? 8 : 16;
}

/* How much of a buffer can be read so. */
static inline uint64_t vlit_lavapipe_fetchable(const vlit_buffer *buffer,
                                               const vlit_variant *variant)
{
    return buffer->size & ~(vlit_lavapipe_fetch_size(variant) - 1);
}

/* Sets `power` and `whole_power`. */
static inline void vlit_lavapipe_choose_power(vlit_size_class size_class, float power,
                                              vlit_variant *variant)
{
    const bool large = size_class == VLIT_LARGE_DRAW;
    const bool fits = power >= 1 && power < (large ? VLIT_DYNAMIC : VLIT_WHOLE_POWERS) &&
                      power == (float)(int)power;
    const bool whole = fits & variant->model.specular;
    variant->power = large && whole ? (uint8_t)power : 0;
    variant->whole_power = whole & !large;
}

/* Sets `fetch`, `vertex_words` and `paired`, and gives whether any has changed. */
bool vlit_lavapipe_choose_access(const vlit_field fields[VLIT_FIELDS], const vlit_field_list *used,
                                 uint32_t count, vlit_variant *variant);

/* Shapes the general variant, which is all that the choice holds, and adds the faster ones. */
void vlit_lavapipe_tune(const vlit_device *device, const vlit_group *group,
                        const vlit_group_key *key, vlit_choice *choice);

/* `steps` is the most that a round can take through nodes and lights. */
uint32_t vlit_lavapipe_block_vertices(const vlit_device *device, const vlit_group *group,
                                      const vlit_variant *variant, uint32_t steps);

#endif
