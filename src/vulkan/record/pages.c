#include "vulkan/record/pages.h"

#include "vulkan/device/barriers.h"

enum {
    LARGEST_ATOM = 256 /* that Vulkan allows nonCoherentAtomSize to be */
};

vlit_pages vlit_table_pages(vlit_device *device)
{
    return (vlit_pages){device, "vlit table", device->budget.largest_page - VLIT_PAGE_SLACK};
}

vlit_pages vlit_light_pages(vlit_device *device)
{
    return (vlit_pages){device, "vlit lights", device->budget.largest_light_page - VLIT_PAGE_SLACK};
}

void vlit_pages_release(vlit_pages *pages)
{
    if (!pages->device)
        return;
    for (size_t i = 0; i < pages->all.count; i++) {
        vlit_mirror_destroy(&pages->all.items[i]->mirror);
        vlit_release(pages->device->allocator, pages->all.items[i]);
    }
    vlit_release(pages->device->allocator, pages->all.items);
}

/* With a quarter to spare, so that work that varies a little allocates nothing. */
static vlit_result grow(const vlit_pages *pages, vlit_page *page, uint32_t bytes, vlit_error *error)
{
    vlit_device *device = pages->device;
    const uint64_t wanted =
        vlit_round_up((uint64_t)bytes + bytes / 4 + VLIT_PAGE_SLACK, device->budget.page);
    const vlit_store_desc desc = {pages->name, VLIT_MIN(wanted, pages->largest + VLIT_PAGE_SLACK),
                                  vlit_kernel_usage(device) | VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT,
                                  VLIT_ACCESS_DIRECT};
    vlit_mirror_destroy(&page->mirror);
    page->size = 0;
    VLIT_TRY(vlit_mirror_create(&page->mirror, device, &desc, error));
    page->size = (uint32_t)desc.size - VLIT_PAGE_SLACK;
    return VLIT_OK;
}

vlit_result vlit_pages_next(vlit_pages *pages, uint32_t bytes, vlit_error *error)
{
    const vlit_allocator *allocator = pages->device->allocator;
    if (pages->used == pages->all.count) {
        VLIT_TRY(VLIT_RESERVE(allocator, &pages->all, pages->all.count + 1, error));
        vlit_page *added = vlit_allocate_zeroed(allocator, 1, sizeof *added, error);
        if (!added)
            return VLIT_ERROR_MEMORY;
        pages->all.items[pages->all.count++] = added;
    }
    vlit_page *page = pages->all.items[pages->used];
    if (page->size < bytes)
        VLIT_TRY(grow(pages, page, bytes, error));
    page->used = page->uploaded = 0;
    pages->used++;
    return VLIT_OK;
}

vlit_result vlit_pages_flush(const vlit_pages *pages, vlit_error *error)
{
    for (size_t i = 0; i < pages->used; i++) {
        const vlit_page *page = pages->all.items[i];
        VLIT_TRY(vlit_store_flush(&page->mirror.host, page->uploaded, page->used - page->uploaded,
                                  error));
    }
    return VLIT_OK;
}

bool vlit_pages_record_upload(vlit_pages *pages, VkCommandBuffer commands)
{
    bool copied = false;
    for (size_t i = 0; i < pages->used; i++) {
        vlit_page *page = pages->all.items[i];
        if (vlit_mirror_has_twin(&page->mirror) && page->uploaded < page->used) {
            if (page->uploaded > 0)
                vlit_record_validator_barrier(pages->device, commands, VLIT_BARRIER_BEFORE_COPY);
            vlit_mirror_record_copy(&page->mirror, commands, page->uploaded,
                                    page->used - page->uploaded);
            copied = true;
        }
        /* A later job starts on a fresh non-coherent atom: the device may be reading this one. */
        page->used = page->uploaded = (uint32_t)vlit_round_up(page->used, LARGEST_ATOM);
    }
    return copied;
}
