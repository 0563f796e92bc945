#include "vulkan/record/groups.h"

#include <string.h>

enum {
    LONGEST_SEARCH = 32 /* along one hash, so that thousands of buffers stay linear */
};

_Static_assert(sizeof(vlit_group_key) == VLIT_FIELDS * (sizeof(void *) + 8) + 12 + VLIT_IDS,
               "no padding");

/* Of the parts of a key that usually differ. */
static uint32_t *latest_of(vlit_groups *groups, const vlit_group_key *key)
{
    if (groups->all.count == 0) {
        for (size_t i = 0; i < VLIT_COUNT(groups->latest); i++)
            groups->latest[i] = VLIT_NO_INDEX;
    }
    uint64_t words[sizeof(vlit_model) / 8];
    memcpy(words, &key->variant.model, sizeof words);
    uint64_t hash = (uintptr_t)key->buffers[VLIT_POSITION] +
                    3 * (uintptr_t)key->buffers[VLIT_INPUTS] + key->windows[VLIT_POSITION] +
                    5 * (uint64_t)key->windows[VLIT_INPUTS] + 7 * (uint64_t)key->first_set;
    for (size_t i = 0; i < VLIT_COUNT(words); i++)
        hash = (hash ^ words[i]) * 0x9e3779b97f4a7c15U;
    return &groups->latest[hash >> 56];
}

vlit_result vlit_groups_find(vlit_groups *groups, const vlit_allocator *allocator,
                             const vlit_group_key *key, uint32_t *index, vlit_error *error)
{
    uint32_t *latest = latest_of(groups, key);
    uint32_t found = vlit_is_alone(key) ? VLIT_NO_INDEX : *latest;
    for (int steps = 0; found != VLIT_NO_INDEX && steps < LONGEST_SEARCH; steps++) {
        if (memcmp(&groups->all.items[found].key, key, sizeof *key) == 0) {
            *index = found;
            return VLIT_OK;
        }
        found = groups->all.items[found].earlier;
    }
    VLIT_TRY(VLIT_RESERVE(allocator, &groups->all, groups->all.count + 1, error));
    vlit_group *group = &groups->all.items[groups->all.count];
    *group = (vlit_group){.key = *key, .earlier = *latest, .first = VLIT_NO_INDEX};
    memset(group->low, 0xff, sizeof group->low);
    *index = *latest = (uint32_t)groups->all.count++;
    return VLIT_OK;
}

void vlit_groups_truncate(vlit_groups *groups, size_t count)
{
    for (; groups->all.count > count; groups->all.count--) {
        const vlit_group *last = &groups->all.items[groups->all.count - 1];
        *latest_of(groups, &last->key) = last->earlier;
    }
}
