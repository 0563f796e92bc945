/* Memory that the host appends to and kernels read. It is kept from one frame to the next. */
#ifndef VLIT_VULKAN_RECORD_PAGES_H
#define VLIT_VULKAN_RECORD_PAGES_H

#include "vulkan/memory/store.h"

enum {
    /* Left free at a page's end, so that a kernel may load a record that turns out to be absent. */
    VLIT_PAGE_SLACK = 256
};

/* One buffer, which fits one binding. */
typedef struct vlit_page {
    vlit_mirror mirror;
    uint32_t size, used, uploaded; /* bytes */
} vlit_page;

typedef struct vlit_pages {
    vlit_device *device;
    const char *name;
    uint32_t largest; /* bytes that one page can take */
    VLIT_ARRAY(vlit_page *) all;
    size_t used;
} vlit_pages;

vlit_pages vlit_table_pages(vlit_device *device);
vlit_pages vlit_light_pages(vlit_device *device);
void vlit_pages_release(vlit_pages *pages);

/* The page that is being filled, or null. */
static inline vlit_page *vlit_current_page(const vlit_pages *pages)
{
    return pages->used ? pages->all.items[pages->used - 1] : NULL;
}

static inline size_t vlit_page_room(const vlit_page *page)
{
    return page && page->size > page->used ? page->size - page->used : 0;
}

/* Takes bytes that there is room for, rounded up to whole uvec4s, and gives their offset in uvec4s.
 * They must not be read back. */
static inline void *vlit_page_append(vlit_page *page, size_t bytes, uint32_t *offset)
{
    void *address = vlit_mirror_bytes(&page->mirror) + page->used;
    *offset = page->used / 16;
    page->used += (uint32_t)(bytes + 15) / 16 * 16;
    return address;
}

/* Goes on to an empty page of at least this many bytes, which must not be above `largest`. */
vlit_result vlit_pages_next(vlit_pages *pages, uint32_t bytes, vlit_error *error);

/* These two make what was appended since they were last called visible to kernels. The second gives
 * whether it recorded a copy. */
vlit_result vlit_pages_flush(const vlit_pages *pages, vlit_error *error);
bool vlit_pages_record_upload(vlit_pages *pages, VkCommandBuffer commands);

#endif
