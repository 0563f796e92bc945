#include "vulkan/record/table.h"

#include <string.h>

void vlit_table_begin(vlit_table *table, const vlit_encode_target *target)
{
    table->target = *target;
    table->frame = target->frame;
    table->page = vlit_current_page(&target->frame->table);
    table->generation++;
    table->reserved = table->taken = 0;
    table->work = 0;
    table->set = VK_NULL_HANDLE;
}

vlit_result vlit_table_next_page(vlit_table *table, uint64_t needed, uint64_t likely,
                                 vlit_error *error)
{
    vlit_pages *pages = &table->frame->table;
    /* Headers may have gone on to a page that is still nearly empty. */
    if (vlit_current_page(pages) == table->page ||
        vlit_page_room(vlit_current_page(pages)) < needed)
        VLIT_TRY(vlit_pages_next(
            pages, (uint32_t)VLIT_MIN(VLIT_MAX(needed, likely), pages->largest), error));
    table->page = vlit_current_page(pages);
    table->generation++;
    return VLIT_OK;
}

vlit_result vlit_table_take_work(vlit_table *table, uint64_t work, vlit_error *error)
{
    const vlit_encode_target *target = &table->target;
    if (target->submit && table->work > 0 &&
        table->work + work > table->frame->device->budget.work) {
        table->work = 0;
        VLIT_TRY(target->submit(target->user, error));
    }
    table->work += work;
    return VLIT_OK;
}

vlit_result vlit_table_acquire(vlit_table *table, const vlit_variant *variant,
                               const vlit_pipeline **pipeline, vlit_error *error)
{
    const bool may_submit = table->target.submit != NULL;
    vlit_pipeline *acquired = NULL;
    VLIT_TRY(vlit_pipeline_acquire(table->frame->pipelines, variant, may_submit, &acquired,
                                   &table->target.stats->compile_seconds, error));
    *pipeline = acquired;
    return vlit_frame_hold(table->frame, acquired, error);
}

static vlit_result bind(vlit_table *table, const vlit_bindings *bindings, vlit_error *error)
{
    /* NOLINTNEXTLINE(bugprone-suspicious-memory-comparison,cert-*): at worst, a set is rewritten */
    if (table->set && memcmp(bindings, &table->set_bindings, sizeof *bindings) == 0)
        return VLIT_OK;
    VLIT_TRY(vlit_frame_next_set(table->frame, &table->set, error));
    vlit_set_write(table->frame->device, table->set, bindings);
    table->set_bindings = *bindings;
    return VLIT_OK;
}

static vlit_result append_header(vlit_table *table, const void *header, size_t size,
                                 const vlit_buffer **buffer, uint32_t *offset, vlit_error *error)
{
    vlit_pages *pages = &table->frame->table;
    vlit_page *page = vlit_current_page(pages);
    const size_t promised = page == table->page ? table->reserved + table->taken : 0;
    if (vlit_page_room(page) < promised + VLIT_HEADER_BYTES) {
        VLIT_TRY(vlit_pages_next(pages, VLIT_HEADER_BYTES, error));
        page = vlit_current_page(pages);
    }
    page->used = (uint32_t)vlit_round_up(
        page->used, pages->device->properties.limits.minUniformBufferOffsetAlignment);
    memcpy(vlit_page_append(page, size, offset), header, size);
    *buffer = vlit_mirror_buffer(&page->mirror);
    return VLIT_OK;
}

vlit_result vlit_table_dispatch(vlit_table *table, const vlit_pipeline *pipeline,
                                vlit_bindings *bindings, const void *header, size_t header_size,
                                uint32_t groups, bool depends, vlit_error *error)
{
    vlit_frame *frame = table->frame;
    vlit_dispatches *list =
        pipeline->variant.kernel == VLIT_KERNEL_LIGHT ? &frame->lighting : &frame->preparing;
    uint32_t offset = 0;
    VLIT_TRY(VLIT_RESERVE(frame->device->allocator, list, list->count + 1, error));
    VLIT_TRY(append_header(table, header, header_size, &bindings->headers, &offset, error));
    VLIT_TRY(bind(table, bindings, error));
    list->items[list->count++] =
        (vlit_dispatch){pipeline->handle, table->set, 16 * offset, groups, depends};
    table->target.stats->dispatches++;
    return VLIT_OK;
}

vlit_result vlit_table_prepare(vlit_table *table, const vlit_preparation *work,
                               vlit_bindings *bindings, vlit_error *error)
{
    const uint64_t most = (uint64_t)table->frame->device->budget.groups * VLIT_WORKGROUP_SIZE;
    const vlit_pipeline *pipeline = NULL;
    VLIT_TRY(vlit_table_acquire(table, &work->variant, &pipeline, error));
    for (uint32_t span[2] = {0, 0}; span[1] < work->invocations; span[0] = span[1]) {
        span[1] = (uint32_t)VLIT_MIN(span[0] + most, work->invocations);
        memcpy(work->header, span, sizeof span);
        const uint32_t groups = (uint32_t)vlit_divide_up(span[1] - span[0], VLIT_WORKGROUP_SIZE);
        VLIT_TRY(vlit_table_dispatch(table, pipeline, bindings, work->header, work->header_size,
                                     groups, work->depends && span[0] == 0, error));
    }
    return VLIT_OK;
}
