#include "vulkan/record/blocks.h"

#include "model/prefetch.h"

#include <string.h>

void vlit_blocks_begin(vlit_block_writer *writer, vlit_table *table, vlit_batch *batch)
{
    const vlit_states *states = &batch->states;
    writer->table = table;
    writer->batch = batch;
    writer->bones.tasks.count = 0;
    writer->likely_bytes = states->all.count * sizeof(vlit_state_record) +
                           states->extras.count * sizeof(vlit_extras) +
                           states->palettes.table_bytes +
                           batch->ranges.count * (sizeof(vlit_range) + sizeof(vlit_block)) +
                           batch->ordered_vertices * sizeof(uint32_t);
    for (size_t i = 0; i < batch->groups.all.count; i++) {
        const vlit_group *group = &batch->groups.all.items[i];
        const uint64_t listed = vlit_is_alone(&group->key) ? 0 : group->vertices;
        writer->likely_bytes +=
            VLIT_HEADER_BYTES + listed / VLIT_WORKGROUP_SIZE * sizeof(vlit_block);
    }
}

void vlit_blocks_release(vlit_block_writer *writer, const vlit_allocator *allocator)
{
    vlit_release(allocator, writer->blocks.items);
    vlit_release(allocator, writer->bones.tasks.items);
}

/* Of the ranges and blocks that are still to be written. */
static inline size_t taken_bytes(const vlit_block_writer *writer)
{
    return writer->ranges * sizeof(vlit_range) + writer->blocks.count * sizeof(vlit_block);
}

/* ---- What a range refers to ---- */

/* Each gives the most that writing would add to a page of this generation. */
static inline uint64_t state_bytes(const vlit_states *states, const vlit_stored_state *state,
                                   uint64_t generation)
{
    if (state->written.generation == generation)
        return 0;
    const uint64_t bytes = sizeof state->record + sizeof(vlit_extras);
    if (state->palette == VLIT_NO_INDEX)
        return bytes;
    const vlit_batch_palette *palette = &states->palettes.all.items[state->palette];
    return bytes + (palette->written.generation == generation ? 0 : vlit_palette_bytes(palette));
}

static inline uint64_t order_bytes(const vlit_block_writer *writer, const vlit_batch_range *range,
                                   uint64_t generation)
{
    if (range->order_source != VLIT_ORDER_TABLE)
        return 0;
    const bool is_written = writer->vertex > 0 && writer->order_generation == generation;
    return is_written ? 0 : vlit_round_up(range->count * sizeof(uint32_t), sizeof(vlit_uvec4));
}

/* This may add a dispatch, whose header must leave the range its `bytes`. */
static vlit_result write_palette(vlit_block_writer *writer, vlit_stored_state *state,
                                 uint64_t bytes, vlit_error *error)
{
    vlit_table *table = writer->table;
    vlit_palettes *palettes = &writer->batch->states.palettes;
    vlit_batch_palette *palette = &palettes->all.items[state->palette];
    table->taken = taken_bytes(writer) + (size_t)bytes;
    VLIT_TRY(vlit_palette_write(table, &writer->bones, palettes, palette, error));
    table->taken = 0;
    state->record.constants.palette = palette->written.offset;
    return VLIT_OK;
}

static inline void write_state(const vlit_table *table, const vlit_states *states,
                               vlit_stored_state *state)
{
    memcpy(vlit_page_append(table->page, sizeof state->record, &state->written.offset),
           &state->record, sizeof state->record);
    state->written.generation = table->generation;
    uint32_t offset = 0;
    if (state->extras != VLIT_NO_INDEX)
        memcpy(vlit_page_append(table->page, sizeof(vlit_extras), &offset),
               &states->extras.items[state->extras], sizeof(vlit_extras));
}

static vlit_result write_order(vlit_block_writer *writer, vlit_batch_range *range,
                               vlit_error *error)
{
    const vlit_part part = {range->first_in_segment, range->count};
    const size_t bytes = part.count * sizeof(uint32_t);
    const uint32_t *order = NULL;
    uint32_t offset = 0;
    VLIT_TRY(vlit_part_order(&range->segment->parts, writer->batch->device->allocator, part, &order,
                             error));
    memcpy(vlit_page_append(writer->table->page, bytes, &offset), order, bytes);
    range->order = 4 * offset;
    writer->order_generation = writer->table->generation;
    return VLIT_OK;
}

/* ---- Blocks ---- */

static inline uint64_t room_left(const vlit_block_writer *writer)
{
    const uint64_t room = vlit_table_room(writer->table);
    return room - VLIT_MIN(room, taken_bytes(writer));
}

/* The blocks that must fit, if the range is to be taken. A listed one can stop at any block. */
static inline uint32_t least_blocks(const vlit_block_shape *shape, const vlit_batch_range *range)
{
    return shape->kind == VLIT_BLOCKS_PACKED ? range->count / VLIT_WORKGROUP_SIZE + 1 : 1;
}

/* On a GPU each invocation finds its own range and state. Lavapipe loads one state for a block, and
 * a range for each lane. */
static inline bool joins_last_block(const vlit_block_writer *writer, const vlit_batch_range *range)
{
    const uint32_t lanes = writer->batch->device->lanes;
    if (writer->blocks.count == 0 || writer->packed_vertices == VLIT_WORKGROUP_SIZE)
        return false;
    const vlit_block *last = &writer->blocks.items[writer->blocks.count - 1];
    return !lanes || (writer->packed_state == range->state && writer->ranges - last->range < lanes);
}

static inline void add_packed_blocks(vlit_block_writer *writer, const vlit_batch_range *range)
{
    const uint32_t count = range->count;
    uint32_t done = 0;
    if (joins_last_block(writer, range)) {
        const uint32_t start = writer->packed_vertices;
        writer->blocks.items[writer->blocks.count - 1].range_starts[start / 32] |= 1U << start % 32;
        done = VLIT_MIN(count, VLIT_WORKGROUP_SIZE - start);
        writer->packed_vertices += done;
    }
    for (; done < count; done += writer->packed_vertices) {
        writer->blocks.items[writer->blocks.count++] = (vlit_block){writer->ranges, done};
        writer->packed_vertices = VLIT_MIN(count - done, VLIT_WORKGROUP_SIZE);
    }
    writer->packed_state = range->state;
    writer->vertex = count;
}

static inline vlit_result add_blocks(vlit_block_writer *writer, const vlit_block_shape *shape,
                                     const vlit_batch_range *range, vlit_error *error)
{
    const vlit_allocator *allocator = writer->batch->device->allocator;
    if (shape->kind == VLIT_BLOCKS_IMPLICIT) {
        writer->vertex = range->count;
    } else if (shape->kind == VLIT_BLOCKS_PACKED) {
        VLIT_TRY(VLIT_RESERVE(allocator, &writer->blocks,
                              writer->blocks.count + least_blocks(shape, range), error));
        add_packed_blocks(writer, range);
    } else {
        /* Not vlit_divide_up, whose 64-bit division is slower. */
        const uint32_t wanted = (range->count - writer->vertex - 1) / shape->vertices + 1;
        const uint64_t fitting = (room_left(writer) - sizeof(vlit_range)) / sizeof(vlit_block);
        const size_t end =
            (size_t)VLIT_MIN(writer->blocks.count + VLIT_MIN(wanted, fitting), shape->most_blocks);
        VLIT_TRY(VLIT_RESERVE(allocator, &writer->blocks, end, error));
        for (; writer->blocks.count < end; writer->vertex += shape->vertices)
            writer->blocks.items[writer->blocks.count++] =
                (vlit_block){writer->ranges, writer->vertex};
    }
    writer->ranges++;
    return VLIT_OK;
}

/* ---- Ranges ---- */

static inline uint64_t range_bytes(const vlit_block_writer *writer, const vlit_block_shape *shape,
                                   const vlit_batch_range *range, uint64_t generation)
{
    const vlit_states *states = &writer->batch->states;
    return sizeof(vlit_range) + least_blocks(shape, range) * sizeof(vlit_block) +
           state_bytes(states, &states->all.items[range->state], generation) +
           order_bytes(writer, range, generation);
}

static vlit_result next_page(vlit_block_writer *writer, const vlit_block_shape *shape,
                             const vlit_batch_range *range, vlit_error *error)
{
    vlit_table *table = writer->table;
    VLIT_TRY(vlit_bones_dispatch(table, &writer->bones, error));
    return vlit_table_next_page(table, range_bytes(writer, shape, range, table->generation + 1),
                                writer->likely_bytes, error);
}

/* A group's ranges lie scattered among the others', so the processor cannot foresee what they refer
 * to. Each loop over them has a second cursor that runs ahead, and asks for their states or for
 * their starts. */
VLIT_FORCED_INLINE uint32_t prefetch(const vlit_batch *batch, uint32_t ahead, bool starts)
{
    if (ahead == VLIT_NO_INDEX)
        return ahead;
    const vlit_batch_range *range = &batch->ranges.items[ahead];
    VLIT_PREFETCH_BYTES((uintptr_t)range + 32 * sizeof *range, 2 * sizeof *range);
    if (starts) {
        VLIT_PREFETCH_BYTES(&batch->starts.items[ahead], sizeof(vlit_starts));
    } else {
        VLIT_PREFETCH_BYTES(&batch->states.all.items[range->state],
                            sizeof(vlit_stored_state) + VLIT_CACHE_LINE - 8);
    }
    return range->next;
}

VLIT_FORCED_INLINE uint32_t run_ahead(const vlit_batch *batch, uint32_t ahead, bool starts)
{
    for (int i = 0; i < (starts ? 16 : 6); i++)
        ahead = prefetch(batch, ahead, starts);
    return ahead;
}

/* Writes all that a range refers to, which there is room for. */
static inline vlit_result take_range(vlit_block_writer *writer, const vlit_block_shape *shape,
                                     vlit_batch_range *range, vlit_error *error)
{
    vlit_table *table = writer->table;
    vlit_states *states = &writer->batch->states;
    vlit_stored_state *state = &states->all.items[range->state];
    if (state->written.generation != table->generation) {
        if (state->palette != VLIT_NO_INDEX)
            VLIT_TRY(write_palette(writer, state,
                                   range_bytes(writer, shape, range, table->generation), error));
        write_state(table, states, state);
    }
    range->state_offset = state->written.offset;
    if (order_bytes(writer, range, table->generation) > 0)
        VLIT_TRY(write_order(writer, range, error));
    return add_blocks(writer, shape, range, error);
}

/* As many as fit. */
static vlit_result take_ranges(vlit_block_writer *writer, const vlit_block_shape *shape,
                               vlit_error *error)
{
    vlit_batch *batch = writer->batch;
    uint32_t ahead = run_ahead(batch, writer->range, false);
    while (writer->range != VLIT_NO_INDEX && writer->blocks.count < shape->most_blocks) {
        vlit_batch_range *range = &batch->ranges.items[writer->range];
        ahead = prefetch(batch, ahead, false);
        if (range->count > 0) {
            if (room_left(writer) < range_bytes(writer, shape, range, writer->table->generation)) {
                if (writer->ranges > 0)
                    break;
                VLIT_TRY(next_page(writer, shape, range, error));
            }
            VLIT_TRY(take_range(writer, shape, range, error));
        }
        if (writer->vertex < range->count)
            break;
        writer->range = range->next;
        writer->vertex = 0;
    }
    return VLIT_OK;
}

/* The ranges that were taken, from `number` on. They go side by side, since a packed block counts
 * them from its first. */
static void write_ranges(const vlit_block_writer *writer, const vlit_block_shape *restrict shape,
                         uint32_t number, vlit_range *restrict record)
{
    const vlit_batch *batch = writer->batch;
    uint32_t ahead = run_ahead(batch, number, true);
    for (const vlit_range *end = record + writer->ranges; record < end;) {
        const vlit_batch_range *range = &batch->ranges.items[number];
        const vlit_starts *starts = &batch->starts.items[number];
        number = range->next;
        ahead = prefetch(batch, ahead, true);
        if (range->count == 0)
            continue;
        record->state = range->state_offset;
        record->count = range->count;
        record->order_source = range->order_source;
        record->order = range->order;
        for (unsigned i = 0; i < VLIT_FIELDS; i++)
            record->starts[i] = starts->of[i] - shape->origins[i];
        record++;
    }
}

vlit_result vlit_blocks_write(vlit_block_writer *writer, const vlit_block_shape *shape,
                              uint32_t *offset, uint32_t *count, vlit_error *error)
{
    const vlit_batch_range *ranges = writer->batch->ranges.items;
    const uint32_t first = writer->range;
    writer->blocks.count = writer->ranges = *count = 0;
    VLIT_TRY(take_ranges(writer, shape, error));
    if (writer->ranges == 0)
        return VLIT_OK;

    vlit_page *page = writer->table->page;
    write_ranges(writer, shape, first,
                 vlit_page_append(page, writer->ranges * sizeof(vlit_range), offset));
    if (shape->kind == VLIT_BLOCKS_IMPLICIT) {
        *count = (uint32_t)vlit_divide_up(ranges[first].count, shape->vertices);
        return VLIT_OK;
    }
    const uint32_t first_range = *offset;
    *count = (uint32_t)writer->blocks.count;
    vlit_block *blocks = vlit_page_append(page, *count * sizeof *blocks, offset);
    for (uint32_t i = 0; i < *count; i++) {
        vlit_block block = writer->blocks.items[i];
        block.range = first_range + block.range * VLIT_RANGE_SIZE;
        blocks[i] = block;
    }
    return VLIT_OK;
}
