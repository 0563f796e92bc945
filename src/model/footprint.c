#include "model/footprint.h"

#include "model/overlap.h"

enum {
    DIGIT_BITS = 8,
    DIGITS = 1 << DIGIT_BITS,
    FEW_SPANS = 48 /* insertion sorts these in the time that one pass takes over its counters */
};

void vlit_footprint_clear(vlit_footprint *footprint)
{
    for (size_t i = 0; i < VLIT_ALL_OUTPUTS; i++)
        footprint->written[i].count = 0;
    footprint->read.count = 0;
}

void vlit_footprint_release(vlit_footprint *footprint, const vlit_allocator *allocator)
{
    for (size_t i = 0; i < VLIT_ALL_OUTPUTS; i++)
        vlit_release(allocator, footprint->written[i].items);
    vlit_release(allocator, footprint->read.items);
    vlit_release(allocator, footprint->spare.items);
}

static void sort_by_insertion(vlit_draw_spans *list)
{
    for (size_t i = 1; i < list->count; i++) {
        const vlit_draw_span moved = list->items[i];
        size_t at = i;
        for (; at > 0 && list->items[at - 1].start > moved.start; at--)
            list->items[at] = list->items[at - 1];
        list->items[at] = moved;
    }
}

static void sort_by_digit(const vlit_draw_span *from, vlit_draw_span *to, size_t count,
                          unsigned shift)
{
    size_t places[DIGITS + 1] = {0};
    for (size_t i = 0; i < count; i++)
        places[(from[i].start >> shift & (DIGITS - 1)) + 1]++;
    for (size_t digit = 1; digit < DIGITS; digit++)
        places[digit] += places[digit - 1];
    for (size_t i = 0; i < count; i++)
        to[places[from[i].start >> shift & (DIGITS - 1)]++] = from[i];
}

/* A radix sort, which skips the bits that all the starts share. */
static vlit_result sort(vlit_draw_spans *list, vlit_draw_spans *spare,
                        const vlit_allocator *allocator, vlit_error *error)
{
    if (list->count <= FEW_SPANS) {
        sort_by_insertion(list);
        return VLIT_OK;
    }
    VLIT_TRY(VLIT_RESERVE(allocator, spare, list->count, error));
    uint64_t varying = 0;
    for (size_t i = 1; i < list->count; i++)
        varying |= list->items[i].start ^ list->items[0].start;
    vlit_draw_span *from = list->items;
    vlit_draw_span *to = spare->items;
    for (unsigned shift = 0; shift < 64; shift++) {
        if (varying >> shift & 1) {
            sort_by_digit(from, to, list->count, shift);
            vlit_draw_span *const emptied = from;
            from = to;
            to = emptied;
            shift += DIGIT_BITS - 1;
        }
    }
    for (size_t i = 0; i < list->count && from != list->items; i++)
        list->items[i] = from[i];
    return VLIT_OK;
}

static bool is_in_order_and_apart(const vlit_draw_spans *list)
{
    for (size_t i = 1; i < list->count; i++) {
        if (list->items[i].start < list->items[i - 1].end)
            return false;
    }
    return true;
}

/* Compares a span's draw with those of the sorted spans, from number `at`, that it meets. */
static inline vlit_result check_from(const vlit_draw_spans *sorted, size_t at,
                                     const vlit_draw_span *span, const vlit_job *job,
                                     vlit_error *error)
{
    for (; at < sorted->count && sorted->items[at].start < span->end; at++) {
        const vlit_draw_span *other = &sorted->items[at];
        if (other->end > span->start && other->draw != span->draw)
            VLIT_TRY(vlit_check_draw_pair(job, other->draw, span->draw, error));
    }
    return VLIT_OK;
}

static vlit_result check_within(vlit_draw_spans *sorted, const vlit_job *job, vlit_error *error)
{
    uint64_t furthest = 0;
    for (size_t i = 0; i < sorted->count; i++) {
        furthest = VLIT_MAX(furthest, sorted->items[i].end);
        sorted->items[i].furthest = furthest;
        VLIT_TRY(check_from(sorted, i + 1, &sorted->items[i], job, error));
    }
    return VLIT_OK;
}

/* The first span that ends past an address, of which there must be one. Neighbouring draws lie
 * close together, so the last answer and the span after it are tried first. */
static inline size_t find_first_past(const vlit_draw_spans *sorted, uint64_t address, size_t last)
{
    const vlit_draw_span *items = sorted->items;
    if (items[last].furthest > address ? last == 0 || items[last - 1].furthest <= address
                                       : items[++last].furthest > address)
        return last;
    size_t low = 0;
    for (size_t size = sorted->count; size > 1; size -= size / 2)
        low += items[low + size / 2 - 1].furthest <= address ? size / 2 : 0;
    return low;
}

static vlit_result check_against(const vlit_draw_spans *sorted, const vlit_draw_spans *others,
                                 const vlit_job *job, vlit_error *error)
{
    const uint64_t start = sorted->items[0].start;
    const uint64_t end = sorted->items[sorted->count - 1].furthest;
    size_t at = 0;
    for (size_t i = 0; i < others->count; i++) {
        const vlit_draw_span *span = &others->items[i];
        if (span->end <= start || span->start >= end)
            continue;
        at = find_first_past(sorted, span->start, at);
        VLIT_TRY(check_from(sorted, at, span, job, error));
    }
    return VLIT_OK;
}

vlit_result vlit_footprint_check(vlit_footprint *footprint, const vlit_allocator *allocator,
                                 const vlit_job *job, vlit_error *error)
{
    for (size_t i = 0; i < VLIT_ALL_OUTPUTS && footprint->written[i].count > 0; i++) {
        vlit_draw_spans *list = &footprint->written[i];
        if (!is_in_order_and_apart(list)) {
            VLIT_TRY(sort(list, &footprint->spare, allocator, error));
            VLIT_TRY(check_within(list, job, error));
        }
        for (size_t earlier = 0; earlier < i; earlier++)
            VLIT_TRY(check_against(&footprint->written[earlier], list, job, error));
        VLIT_TRY(check_against(list, &footprint->read, job, error));
    }
    return VLIT_OK;
}
