/* Between the caller's strided memory and rows. */
#ifndef VLIT_CPU_KERNEL_TRANSFER_H
#define VLIT_CPU_KERNEL_TRANSFER_H

#include "cpu/kernel/wide.h"

#include <string.h>

enum {
    WORD = sizeof(uint32_t)
};

/* Reads four words of each vertex, however few the strand has. */
VLIT_INLINE void fetch_quads(const vlit_strand *strand, const uint8_t *from, size_t stride,
                             vlit_row *rows)
{
    for (size_t lane = 0; lane < VLIT_GROUP_VERTICES; lane += LANES) {
        part words[4];
        part_load_quads(from + lane * stride, stride, words);
        /* A short strand repeats its last row, so the words that are not its own go first. */
        UNROLLED
        for (size_t i = 0; i < 4; i++)
            part_store(&rows[strand->rows[3 - i]].lanes[lane], words[3 - i]);
    }
}

/* Lanes past `count` repeat the last vertex. */
VLIT_INLINE void fetch_last_quads(const vlit_strand *strand, const uint8_t *from, size_t count,
                                  vlit_row *rows)
{
    _Alignas(vlit_row) uint8_t quads[VLIT_GROUP_VERTICES][4 * WORD];
    UNROLLED
    for (size_t lane = 0; lane < VLIT_GROUP_VERTICES; lane++)
        memcpy(quads[lane], from + VLIT_MIN(lane, count - 1) * strand->stride, sizeof quads[lane]);
    fetch_quads(strand, (const uint8_t *)quads, sizeof quads[0], rows);
}

VLIT_INLINE void fetch_word(const uint8_t *from, size_t stride, size_t size, const uint32_t *order,
                            size_t count, vlit_row *row)
{
    for (size_t lane = 0; lane < VLIT_GROUP_VERTICES; lane++) {
        const size_t vertex = VLIT_MIN(lane, count - 1);
        const uint8_t *bytes = from + (order ? order[vertex] : vertex) * stride;
        if (size == WORD)
            memcpy(&row->lanes[lane], bytes, WORD);
        else
            row->lanes[lane] = bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[size - 1] << 16;
    }
}

/* Likewise, for any strand. `order` is null, or picks the vertices. The bytes that a last word
 * lacks are left meaningless. */
static void fetch_words(const vlit_strand *strand, const uint8_t *from, const uint32_t *order,
                        size_t count, vlit_row *rows)
{
    const size_t whole = strand->words - (strand->missing > 0 ? 1U : 0U);
    for (size_t word = 0; word < whole; word++)
        fetch_word(from + word * WORD, strand->stride, WORD, order, count,
                   &rows[strand->rows[word]]);
    if (strand->missing > 0)
        fetch_word(from + whole * WORD, strand->stride, strand->missing == 1 ? 3 : 2, order, count,
                   &rows[strand->rows[whole]]);
}

/* Gives every vertex of a group the one element of a constant strand. */
VLIT_INLINE void fetch_constant(const vlit_strand *strand, vlit_row *rows)
{
    for (size_t i = 0; i < strand->words; i++) {
        uint32_t word = 0;
        memcpy(&word, strand->address + i * WORD, WORD);
        for (size_t lane = 0; lane < VLIT_GROUP_VERTICES; lane += LANES)
            part_store(&rows[strand->rows[i]].lanes[lane], part_splat_bits(word));
    }
}

/* Transposes `count` vertices from number `first`. No byte is read but those of the attributes of
 * the `readable` vertices from there. */
static void fetch(const vlit_layout *layout, uint64_t first, size_t count, uint64_t readable,
                  vlit_row *inputs)
{
    const size_t rows_in_group = layout->rows;
    for (uint32_t i = 0; i < layout->strand_count; i++) {
        const vlit_strand strand = layout->strands[i];
        const bool packed = strand.stride == strand.words * WORD && strand.missing == 0;
        vlit_row *rows = inputs;
        for (size_t at = 0; at < count; at += VLIT_GROUP_VERTICES, rows += rows_in_group) {
            const uint8_t *from = strand.address + (first + at) * strand.stride;
            const uint64_t left = readable - at;
            const bool whole = left >= VLIT_GROUP_VERTICES;
            if (whole && packed && strand.words == 1)
                memcpy(&rows[strand.rows[0]], from, sizeof *rows);
            else if ((whole && strand.words == 4) || (packed && left > VLIT_GROUP_VERTICES))
                fetch_quads(&strand, from, strand.stride, rows);
            else if (strand.stride == 0 && strand.missing == 0)
                fetch_constant(&strand, rows);
            else if (strand.words == 4)
                fetch_last_quads(&strand, from, (size_t)left, rows);
            else
                fetch_words(&strand, from, NULL, whole ? VLIT_GROUP_VERTICES : (size_t)left, rows);
        }
    }
}

/* Stores a whole group. Strands of one or two words must be packed, and none may have three. */
VLIT_INLINE void put_group(const vlit_strand *strand, size_t words, const vlit_row *rows,
                           uint8_t *to, size_t stride)
{
    for (size_t lane = 0; lane < VLIT_GROUP_VERTICES; lane += LANES, to += LANES * stride) {
        part values[4];
        UNROLLED
        for (size_t i = 0; i < 4; i++)
            values[i] = part_load(&rows[strand->rows[i]].lanes[lane]);
        if (words == 1)
            part_store(to, values[0]);
        else if (words == 2)
            part_store_pairs(to, values[0], values[1]);
        else
            part_store_quads(to, stride, values);
    }
}

/* Stores those of a group's vertices that are the draw's, one by one. */
VLIT_INLINE void put_each(const vlit_strand *strand, size_t words, const vlit_row *rows,
                          const vlit_cpu_draw *work, const uint32_t *order, uint64_t vertex)
{
    const uint64_t first = work->draw->first_vertex;
    const uint64_t count = work->draw->vertex_count;
    const size_t padded = words == 3 ? 4 : words;
    _Alignas(vlit_row) uint8_t elements[4 * sizeof(vlit_row)];
    put_group(strand, padded, rows, elements, padded * WORD);
    UNROLLED
    for (size_t lane = 0; lane < VLIT_GROUP_VERTICES; lane++) {
        const uint64_t element = (order ? order[vertex + lane] : vertex + lane) - first;
        if (element < count)
            memcpy(strand->address + element * strand->stride, elements + lane * padded * WORD,
                   words * WORD);
    }
}

VLIT_INLINE void put_strand(const vlit_cpu_draw *work, vlit_strand strand, size_t words,
                            const vlit_row *rows, uint64_t vertex, size_t count)
{
    const uint32_t *order = work->route.tiles ? work->route.tiles->order : NULL;
    const uint64_t first = work->draw->first_vertex;
    const uint64_t end = first + work->draw->vertex_count;
    const bool in_groups = words == 4 || (words < 3 && strand.stride == words * WORD);
    for (const uint64_t stop = vertex + count; vertex < stop; vertex += VLIT_GROUP_VERTICES) {
        if (order)
            put_each(&strand, words, rows, work, order, vertex);
        else if (in_groups && vertex >= first && end - vertex >= VLIT_GROUP_VERTICES)
            put_group(&strand, words, rows, strand.address + (vertex - first) * strand.stride,
                      strand.stride);
        else
            put_each(&strand, words, rows, work, NULL, vertex);
        rows += work->outputs.rows;
    }
}

/* Stores the outputs of `count` places from `first`. */
static void put(const vlit_cpu_draw *work, const vlit_row *outputs, uint64_t first, size_t count)
{
    const uint64_t vertex = work->route.origin + first;
    for (uint32_t i = 0; i < work->outputs.strand_count; i++) {
        const vlit_strand strand = work->outputs.strands[i];
        /* A constant size turns each memcpy into a move. */
        switch (strand.words) {
        case 1: put_strand(work, strand, 1, outputs, vertex, count); break;
        case 2: put_strand(work, strand, 2, outputs, vertex, count); break;
        case 3: put_strand(work, strand, 3, outputs, vertex, count); break;
        default: put_strand(work, strand, 4, outputs, vertex, count); break;
        }
    }
}

#endif
