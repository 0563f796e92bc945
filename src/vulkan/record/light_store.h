/* Light sets in a frame's memory. Calls whose long lists are equal share one copy. A call never
 * relies on the commands of another, which may not be submitted, so each uploads and sorts that
 * copy again, behind a barrier. */
#ifndef VLIT_VULKAN_RECORD_LIGHT_STORE_H
#define VLIT_VULKAN_RECORD_LIGHT_STORE_H

#include "vulkan/kernel/records.h"
#include "vulkan/record/pages.h"

typedef struct vlit_placed_set {
    uint64_t generation; /* the encoder's: it holds only while that is unchanged */
    vlit_page *page;
    uint32_t offset;
} vlit_placed_set;

typedef struct vlit_shared_set {
    uint64_t hash;
    size_t first; /* uvec4 of the store's copies */
    uint32_t size;
    uint32_t last_call; /* that used it */
    vlit_placed_set placed;
} vlit_shared_set;

/* Start it with vlit_light_pages, and the rest zero. */
typedef struct vlit_light_store {
    vlit_pages pages;
    uint32_t calls;              /* that have placed lights since the reset */
    bool has_placed, has_shared; /* in this call */

    VLIT_ARRAY(vlit_shared_set) shared;
    vlit_uvec4s copies;          /* to compare with, since the pages may be very slow to read */
    VLIT_ARRAY(uint32_t) reused; /* the shared sets that this call has to upload again */
} vlit_light_store;

void vlit_light_store_reset(vlit_light_store *store);
void vlit_light_store_end_call(vlit_light_store *store);
void vlit_light_store_release(vlit_light_store *store);

/* Whether sets that are placed now may be shared. Most frames have one call, so the first is spared
 * the hashing and the copy. */
static inline bool vlit_light_store_shares(const vlit_light_store *store)
{
    return store->calls > 0;
}

/* Copies `size` uvec4s to where `device_size` are free, and sets the page and the offset. */
vlit_result vlit_light_store_add(vlit_light_store *store, const vlit_uvec4 *data, uint32_t size,
                                 uint32_t device_size, vlit_placed_set *placed, vlit_error *error);
/* The same, unless an equal set is there. `is_ready` is set if this very call has placed that. */
vlit_result vlit_light_store_share(vlit_light_store *store, const vlit_uvec4 *data, uint32_t size,
                                   uint32_t device_size, vlit_placed_set *placed, bool *is_ready,
                                   vlit_error *error);

/* Gives whether it recorded a copy. */
bool vlit_light_store_record_upload(vlit_light_store *store, VkCommandBuffer commands);

#endif
