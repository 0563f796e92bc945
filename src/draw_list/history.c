#include "draw_list/history.h"

#include "vulkan/record/states.h"

static bool same_bytes(const void *a, const void *b, size_t size)
{
    return memcmp(a, b, size) == 0;
}

/* In two chains, since each step waits for the one before. The size is a multiple of 16. */
static uint64_t hash_bytes(uint64_t seed, const void *bytes, size_t size)
{
    uint64_t hashes[2] = {seed, ~seed};
    for (size_t at = 0; at < size; at += sizeof hashes) {
        uint64_t words[2];
        memcpy(words, (const uint8_t *)bytes + at, sizeof words);
        hashes[0] = vlit_hash_step(hashes[0], words[0]);
        hashes[1] = vlit_hash_step(hashes[1], words[1]);
    }
    return vlit_hash_step(hashes[0], hashes[1] << 1);
}

_Static_assert(offsetof(vlit_shading, state) % 16 == 0, "hash_bytes takes 16 bytes at a time");

vlit_result vlit_history_add(vlit_history *history, const vlit_allocator *allocator,
                             const vlit_shading *shading, const float world[16], vlit_error *error)
{
    VLIT_TRY(VLIT_RESERVE(allocator, &history->states, history->states.count + 1, error));
    if (shading) {
        VLIT_TRY(VLIT_RESERVE(allocator, &history->shadings, history->shadings.count + 1, error));
        history->shadings.items[history->shadings.count++] = *shading;
        const uint64_t numbers = hash_bytes(0, &shading->state.ambient, sizeof(vlit_color));
        history->shading_hash = hash_bytes(numbers, shading, offsetof(vlit_shading, state));
    }
    vlit_listed_state *added = &history->states.items[history->states.count++];
    memcpy(added->world, world, sizeof added->world);
    added->shading = (uint32_t)history->shadings.count - 1;
    history->hash = hash_bytes(history->shading_hash, world, sizeof added->world);
    return VLIT_OK;
}

bool vlit_history_is_current(const vlit_history *history, uint32_t index)
{
    const vlit_listed_state *state = &history->states.items[index];
    const vlit_listed_state *current = &history->states.items[history->states.count - 1];
    const vlit_shading *a = &history->shadings.items[state->shading];
    const vlit_shading *b = &history->shadings.items[current->shading];
    return same_bytes(state->world, current->world, sizeof state->world) &&
           (a == b || (same_bytes(a, b, offsetof(vlit_shading, state)) &&
                       vlit_same_switches(&a->state, &b->state)));
}

void vlit_history_release(vlit_history *history, const vlit_allocator *allocator)
{
    vlit_release(allocator, history->shadings.items);
    vlit_release(allocator, history->states.items);
}
