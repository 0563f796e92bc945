/* Appending records to a frame's table, and dispatches that read them. */
#ifndef VLIT_VULKAN_RECORD_TABLE_H
#define VLIT_VULKAN_RECORD_TABLE_H

#include "vulkan/record/frame.h"

enum {
    VLIT_HEADER_BYTES = 256 + sizeof(vlit_header) /* at the worst alignment */
};

/* Where something was written. It holds only while `generation` is the table's. */
typedef struct vlit_cached {
    uint64_t generation;
    uint32_t offset;
} vlit_cached;

/* Where the work goes. */
typedef struct vlit_encode_target {
    vlit_frame *frame;
    vlit_stats *stats;

    /* For vlit_job_run: runs what the frame holds, and waits. Without it all is one submission. */
    vlit_result (*submit)(void *user, vlit_error *error);
    void *user;

    /* If not 0, blocks under the job's long list may take only so many steps. One that needs more
     * writes `overflow_token`, which is not 0, to the start of the frame's scratch buffer. */
    uint32_t step_budget, overflow_token;
} vlit_encode_target;

typedef struct vlit_table {
    vlit_encode_target target;
    vlit_frame *frame;
    vlit_page *page;     /* that records go to; null until the first is needed */
    uint64_t generation; /* changes with that page, and with each encoding */
    /* Bytes of that page that are promised: to the queued matrices, and to the ranges that are
     * being taken. A header that would need them goes to the next page. */
    size_t reserved, taken;
    uint64_t work; /* in the submission: vertices times lights, and the like for trees */

    VkDescriptorSet set; /* the last one written, or null */
    vlit_bindings set_bindings;
} vlit_table;

void vlit_table_begin(vlit_table *table, const vlit_encode_target *target);

static inline size_t vlit_table_room(const vlit_table *table)
{
    const size_t room = vlit_page_room(table->page);
    return room > table->reserved ? room - table->reserved : 0;
}

/* Goes on to a page with room for `needed` bytes, which one page can hold, and for `likely` ones if
 * that is possible. */
vlit_result vlit_table_next_page(vlit_table *table, uint64_t needed, uint64_t likely,
                                 vlit_error *error);

/* Submits what there is, if this much more work would pass the submission's budget. */
vlit_result vlit_table_take_work(vlit_table *table, uint64_t work, vlit_error *error);

/* Makes the pipeline if need be. The frame holds it. */
vlit_result vlit_table_acquire(vlit_table *table, const vlit_variant *variant,
                               const vlit_pipeline **pipeline, vlit_error *error);

/* Adds a dispatch with this header, which may go to a later page than the records that it names.
 * `bindings->headers` is set here. */
vlit_result vlit_table_dispatch(vlit_table *table, const vlit_pipeline *pipeline,
                                vlit_bindings *bindings, const void *header, size_t header_size,
                                uint32_t groups, bool depends, vlit_error *error);

/* Work for a kernel other than the lighting one. */
typedef struct vlit_preparation {
    vlit_variant variant;
    void *header; /* whose first two words are set here, to each dispatch's invocations */
    size_t header_size;
    uint32_t invocations;
    bool depends;
} vlit_preparation;

vlit_result vlit_table_prepare(vlit_table *table, const vlit_preparation *work,
                               vlit_bindings *bindings, vlit_error *error);

#endif
