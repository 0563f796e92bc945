#include "draw_list/ranges.h"

enum {
    SMALLEST_CELL_BITS = 10,
    CELL_BITS_STEP = 4,
    SLOTS_PER_RANGE = 8, /* most searches find nothing, and an empty slot says so soonest */
    FIRST_SLOT_COUNT = 1024
};

static unsigned cell_bits(unsigned level)
{
    return SMALLEST_CELL_BITS + CELL_BITS_STEP * level;
}

static unsigned level_for(const vlit_wanted *wanted, uint32_t count)
{
    unsigned level = 0;
    const uint64_t length = (uint64_t)count * wanted->layouts[0].device_stride;
    for (uint64_t cells = length >> SMALLEST_CELL_BITS; cells > 0; cells >>= CELL_BITS_STEP)
        level++;
    return level;
}

static uint64_t hash_of_buffer(const vlit_history *history, const vlit_location *start)
{
    return vlit_hash_step(history->hash, (uintptr_t)start->buffer);
}

static uint32_t hash_of_cell(uint64_t buffer_hash, unsigned level, uint64_t cell)
{
    return (uint32_t)vlit_hash_step(buffer_hash, cell << 4 | level);
}

static uint32_t *slot_of(const vlit_ranges *ranges, uint32_t hash)
{
    return &ranges->slots[hash & (ranges->slot_count - 1)];
}

static bool find_in_cell(const vlit_ranges *ranges, const vlit_history *history,
                         const vlit_wanted *wanted, vlit_vertex_range range, uint32_t hash,
                         vlit_location *colors)
{
    for (uint32_t next = *slot_of(ranges, hash); next != 0;) {
        const vlit_listed_range *listed = &ranges->ranges.items[next - 1];
        uint32_t index = 0;
        if (listed->hash == hash && listed->lit.count >= range.count &&
            vlit_history_is_current(history, listed->state) &&
            vlit_starts_within(wanted, &ranges->locations.items[listed->locations],
                               listed->lit.count - range.count, &index) &&
            vlit_share_colors(wanted, range, &listed->lit, index, colors))
            return true;
        next = listed->next;
    }
    return false;
}

bool vlit_ranges_find(const vlit_ranges *ranges, const vlit_history *history,
                      const vlit_wanted *wanted, vlit_vertex_range range, vlit_location *colors)
{
    const uint64_t buffer_hash = hash_of_buffer(history, wanted->locations);
    for (unsigned level = level_for(wanted, range.count); ranges->levels >> level; level++) {
        const uint64_t cell = wanted->locations[0].offset >> cell_bits(level);
        for (uint64_t back = 0; back <= VLIT_MIN(cell, 1) && (ranges->levels >> level & 1);
             back++) {
            const uint32_t hash = hash_of_cell(buffer_hash, level, cell - back);
            if (find_in_cell(ranges, history, wanted, range, hash, colors))
                return true;
        }
    }
    return false;
}

static void link_range(vlit_ranges *ranges, size_t index)
{
    vlit_listed_range *range = &ranges->ranges.items[index];
    uint32_t *slot = slot_of(ranges, range->hash);
    range->next = *slot;
    *slot = (uint32_t)index + 1;
}

vlit_result vlit_ranges_reserve(vlit_ranges *ranges, const vlit_allocator *allocator,
                                vlit_error *error)
{
    const size_t count = ranges->ranges.count;
    VLIT_TRY(VLIT_RESERVE(allocator, &ranges->ranges, count + 1, error));
    VLIT_TRY(
        VLIT_RESERVE(allocator, &ranges->locations, ranges->locations.count + VLIT_INPUTS, error));
    if (count < ranges->slot_count / SLOTS_PER_RANGE)
        return VLIT_OK;

    const size_t slot_count = VLIT_MAX(2 * ranges->slot_count, FIRST_SLOT_COUNT);
    uint32_t *slots = vlit_allocate_zeroed(allocator, slot_count, sizeof *slots, error);
    if (!slots)
        return VLIT_ERROR_MEMORY;
    vlit_release(allocator, ranges->slots);
    ranges->slots = slots;
    ranges->slot_count = slot_count;
    for (size_t i = 0; i < count; i++)
        link_range(ranges, i);
    return VLIT_OK;
}

void vlit_ranges_add(vlit_ranges *ranges, const vlit_history *history, const vlit_wanted *wanted,
                     const vlit_location *start, const vlit_lit_range *lit)
{
    const unsigned level = level_for(wanted, lit->count);
    ranges->levels |= 1U << level;
    ranges->ranges.items[ranges->ranges.count] = (vlit_listed_range){
        .lit = *lit,
        .state = (uint32_t)history->states.count - 1,
        .locations = (uint32_t)ranges->locations.count,
        .hash =
            hash_of_cell(hash_of_buffer(history, start), level, start->offset >> cell_bits(level)),
    };
    link_range(ranges, ranges->ranges.count++);
    for (uint32_t i = 0; i < wanted->stream_count; i++)
        ranges->locations.items[ranges->locations.count++] = start[i];
}

void vlit_ranges_reset(vlit_ranges *ranges)
{
    for (size_t i = 0; i < ranges->ranges.count; i++)
        *slot_of(ranges, ranges->ranges.items[i].hash) = 0;
    ranges->ranges.count = ranges->locations.count = 0;
    ranges->levels = 0;
}

void vlit_ranges_release(vlit_ranges *ranges, const vlit_allocator *allocator)
{
    vlit_release(allocator, ranges->ranges.items);
    vlit_release(allocator, ranges->locations.items);
    vlit_release(allocator, ranges->slots);
}
