#include "vulkan/record/light_store.h"

#include "vulkan/device/barriers.h"

#include <string.h>

void vlit_light_store_end_call(vlit_light_store *store)
{
    store->calls += store->has_placed;
    store->has_placed = store->has_shared = false;
    store->reused.count = 0;
}

void vlit_light_store_reset(vlit_light_store *store)
{
    vlit_light_store_end_call(store);
    store->calls = 0;
    store->pages.used = store->shared.count = store->copies.count = 0;
}

void vlit_light_store_release(vlit_light_store *store)
{
    if (!store->pages.device)
        return;
    const vlit_allocator *allocator = store->pages.device->allocator;
    vlit_pages_release(&store->pages);
    vlit_release(allocator, store->shared.items);
    vlit_release(allocator, store->copies.items);
    vlit_release(allocator, store->reused.items);
}

vlit_result vlit_light_store_add(vlit_light_store *store, const vlit_uvec4 *data, uint32_t size,
                                 uint32_t device_size, vlit_placed_set *placed, vlit_error *error)
{
    const uint32_t bytes = VLIT_MAX(device_size, 1) * (uint32_t)sizeof *data;
    if (vlit_page_room(vlit_current_page(&store->pages)) < bytes)
        VLIT_TRY(vlit_pages_next(&store->pages, bytes, error));
    placed->page = vlit_current_page(&store->pages);
    memcpy(vlit_page_append(placed->page, bytes, &placed->offset), data, size * sizeof *data);
    store->has_placed = true;
    return VLIT_OK;
}

static uint64_t hash_of(const vlit_uvec4 *data, uint32_t size)
{
    uint64_t sum = 0;
    uint64_t weighted = 0; /* by position, as in Fletcher's checksum */
    for (uint32_t i = 0; i < size; i++) {
        uint64_t halves[2];
        memcpy(halves, &data[i], sizeof halves);
        sum += halves[0] + halves[1] * 0x9e3779b97f4a7c15U;
        weighted += sum;
    }
    return sum ^ weighted * 0x9e3779b97f4a7c15U;
}

static vlit_shared_set *find_equal(const vlit_light_store *store, const vlit_uvec4 *data,
                                   uint32_t size, uint64_t hash)
{
    for (size_t i = store->shared.count; i-- > 0;) {
        vlit_shared_set *set = &store->shared.items[i];
        if (set->hash == hash && set->size == size &&
            memcmp(store->copies.items + set->first, data, size * sizeof *data) == 0)
            return set;
    }
    return NULL;
}

vlit_result vlit_light_store_share(vlit_light_store *store, const vlit_uvec4 *data, uint32_t size,
                                   uint32_t device_size, vlit_placed_set *placed, bool *is_ready,
                                   vlit_error *error)
{
    const vlit_allocator *allocator = store->pages.device->allocator;
    const uint64_t hash = hash_of(data, size);
    vlit_shared_set *set = find_equal(store, data, size, hash);
    *is_ready = set && set->last_call == store->calls;
    if (!set) {
        const size_t first = store->copies.count;
        VLIT_TRY(VLIT_RESERVE(allocator, &store->shared, store->shared.count + 1, error));
        VLIT_TRY(VLIT_RESERVE(allocator, &store->copies, first + size, error));
        VLIT_TRY(vlit_light_store_add(store, data, size, device_size, placed, error));
        memcpy(store->copies.items + first, data, size * sizeof *data);
        store->copies.count += size;
        set = &store->shared.items[store->shared.count++];
        *set = (vlit_shared_set){hash, first, size, .placed = *placed};
    } else if (!*is_ready && set->placed.offset * sizeof *data < set->placed.page->uploaded) {
        VLIT_TRY(VLIT_RESERVE(allocator, &store->reused, store->reused.count + 1, error));
        store->reused.items[store->reused.count++] = (uint32_t)(set - store->shared.items);
    }
    set->last_call = store->calls;
    store->has_placed = true;
    store->has_shared |= vlit_mirror_has_twin(&set->placed.page->mirror);
    *placed = set->placed;
    return VLIT_OK;
}

bool vlit_light_store_record_upload(vlit_light_store *store, VkCommandBuffer commands)
{
    if (store->has_shared)
        vlit_record_barrier(store->pages.device, commands, VLIT_BARRIER_BEFORE_COPY);
    for (size_t i = 0; i < store->reused.count; i++) {
        const vlit_shared_set *set = &store->shared.items[store->reused.items[i]];
        vlit_mirror_record_copy(&set->placed.page->mirror, commands,
                                set->placed.offset * sizeof(vlit_uvec4),
                                set->size * sizeof(vlit_uvec4));
    }
    return vlit_pages_record_upload(&store->pages, commands) || store->has_shared;
}
