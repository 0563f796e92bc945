#include "plan/part_order.h"

#include "plan/order.h"

#include <string.h>

enum {
    DIGIT_BITS = 10,
    DIGITS = 1 << DIGIT_BITS
};

vlit_result vlit_part_orders_create(vlit_part_orders *parts, const vlit_allocator *allocator,
                                    const vlit_attribute *position, uint64_t first, uint32_t count,
                                    uint32_t *order, vlit_error *error)
{
    parts->count = count;
    parts->ranks = vlit_allocate(allocator, count, sizeof *parts->ranks, error);
    uint32_t *sorted = parts->ranks ? vlit_allocate(allocator, count, sizeof *sorted, error) : NULL;
    const vlit_result result =
        sorted ? vlit_spatial_order(allocator, position, first, count, sorted, error)
               : VLIT_ERROR_MEMORY;
    if (result == VLIT_OK) {
        memcpy(order, sorted, count * sizeof *order);
        for (uint32_t i = 0; i < count; i++)
            parts->ranks[sorted[i]] = i;
    }
    vlit_release(allocator, sorted);
    return result;
}

void vlit_part_orders_release(vlit_part_orders *parts, const vlit_allocator *allocator)
{
    vlit_release(allocator, parts->ranks);
    vlit_release(allocator, parts->orders);
    vlit_release(allocator, parts->known.items);
}

/* A radix sort of two digits. */
static void sort_by_rank(const uint32_t *ranks, uint32_t count, uint32_t *spare, uint32_t *order)
{
    uint32_t low[DIGITS + 1] = {0};
    uint32_t high[DIGITS + 1] = {0};
    for (uint32_t i = 0; i < count; i++) {
        low[ranks[i] % DIGITS + 1]++;
        high[ranks[i] / DIGITS + 1]++;
    }
    for (uint32_t digit = 0; digit < DIGITS; digit++) {
        low[digit + 1] += low[digit];
        high[digit + 1] += high[digit];
    }
    for (uint32_t i = 0; i < count; i++)
        spare[low[ranks[i] % DIGITS]++] = i * DIGITS + ranks[i] / DIGITS;
    for (uint32_t i = 0; i < count; i++)
        order[high[spare[i] % DIGITS]++] = spare[i] / DIGITS;
}

/* The first known part that ends after this vertex. */
static size_t find_known(const vlit_part_orders *parts, uint32_t vertex)
{
    size_t low = 0;
    for (size_t high = parts->known.count; low < high;) {
        const size_t middle = (low + high) / 2;
        const vlit_part *part = &parts->known.items[middle];
        if (part->first + part->count > vertex)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

vlit_result vlit_part_order(vlit_part_orders *parts, const vlit_allocator *allocator,
                            vlit_part part, const uint32_t **order, vlit_error *error)
{
    if (!parts->orders)
        parts->orders = vlit_allocate(allocator, parts->count, 2 * sizeof *parts->orders, error);
    if (!parts->orders)
        return VLIT_ERROR_MEMORY;
    *order = parts->orders + part.first;
    const size_t count = parts->known.count;
    const size_t at = find_known(parts, part.first);
    if (at < count && memcmp(&parts->known.items[at], &part, sizeof part) == 0)
        return VLIT_OK;

    VLIT_TRY(VLIT_RESERVE(allocator, &parts->known, count + 1, error));
    vlit_part *known = parts->known.items;
    size_t after = at;
    while (after < count && known[after].first < part.first + part.count)
        after++;
    memmove(known + at + 1, known + after, (count - after) * sizeof *known);
    known[at] = part;
    parts->known.count = at + 1 + count - after;
    sort_by_rank(parts->ranks + part.first, part.count, parts->orders + parts->count,
                 parts->orders + part.first);
    return VLIT_OK;
}
