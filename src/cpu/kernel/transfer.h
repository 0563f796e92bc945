/* Transposing between the caller's strided memory and rows. No byte is read or written outside the
 * elements themselves, since the bytes between them may be unmapped, or another thread's. */
#ifndef VLIT_CPU_KERNEL_TRANSFER_H
#define VLIT_CPU_KERNEL_TRANSFER_H

#include "cpu/kernel/batch.h"

#include <string.h>

enum {
    WORD = sizeof(uint32_t)
};

/* Transposes one group. It reads four words of each vertex, even if the slice has fewer. */
VLIT_INLINE void fetch_four_words(const vlit_slice *slice, const uint8_t *from, size_t stride,
                                  vlit_row *rows)
{
    for (size_t lane = 0; lane < GROUP_LANES; lane += LANES) {
        simd words[4];
        simd_load_transposed(from + lane * stride, stride, words);
        /* A short slice names its last row again for the extra words. Storing backwards lets the
         * real word overwrite them. */
        UNROLLED
        for (size_t i = 0; i < 4; i++)
            simd_store(&rows[slice->rows[3 - i]].lanes[lane], words[3 - i]);
    }
}

/* The same for a last, partial group. Lanes past `count` repeat the last vertex. */
VLIT_INLINE void fetch_last_four_words(const vlit_slice *slice, const uint8_t *from, size_t count,
                                       vlit_row *rows)
{
    _Alignas(vlit_row) uint8_t elements[VLIT_GROUP_VERTICES][4 * WORD];
    UNROLLED
    for (size_t lane = 0; lane < GROUP_LANES; lane++)
        memcpy(elements[lane], from + VLIT_MIN(lane, count - 1) * slice->stride,
               sizeof elements[lane]);
    fetch_four_words(slice, (const uint8_t *)elements, sizeof elements[0], rows);
}

VLIT_INLINE void fetch_word(const uint8_t *from, size_t stride, size_t size, const uint32_t *order,
                            size_t count, vlit_row *row)
{
    for (size_t lane = 0; lane < GROUP_LANES; lane++) {
        const size_t vertex = VLIT_MIN(lane, count - 1);
        const uint8_t *bytes = from + (order ? order[vertex] : vertex) * stride;
        if (size == WORD)
            memcpy(&row->lanes[lane], bytes, WORD);
        else
            row->lanes[lane] = bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[size - 1] << 16;
    }
}

/* Transposes one group of any slice, a word at a time. `order` is null, or picks the vertices. If
 * the last word is partial, its other bytes are garbage. */
static void fetch_words(const vlit_slice *slice, const uint8_t *from, const uint32_t *order,
                        size_t count, vlit_row *rows)
{
    const size_t whole = slice->words - (slice->missing > 0 ? 1U : 0U);
    for (size_t word = 0; word < whole; word++)
        fetch_word(from + word * WORD, slice->stride, WORD, order, count, &rows[slice->rows[word]]);
    if (slice->missing > 0)
        fetch_word(from + whole * WORD, slice->stride, slice->missing == 1 ? 3 : 2, order, count,
                   &rows[slice->rows[whole]]);
}

/* Broadcasts a constant attribute's one element to every vertex of a group. */
VLIT_INLINE void fetch_constant(const vlit_slice *slice, vlit_row *rows)
{
    for (size_t i = 0; i < slice->words; i++) {
        uint32_t word = 0;
        memcpy(&word, slice->address + i * WORD, WORD);
        for (size_t lane = 0; lane < GROUP_LANES; lane += LANES)
            simd_store(&rows[slice->rows[i]].lanes[lane], simd_splat_bits(word));
    }
}

/* Transposes `count` vertices from number `first`. `readable` vertices exist from there on, so a
 * tightly packed slice may be overread into those. */
static void fetch(const vlit_layout *layout, uint64_t first, size_t count, uint64_t readable,
                  vlit_row *inputs)
{
    const size_t rows_in_group = layout->rows;
    for (uint32_t i = 0; i < layout->slice_count; i++) {
        const vlit_slice slice = layout->slices[i];
        const bool packed = slice.stride == slice.words * WORD && slice.missing == 0;
        vlit_row *rows = inputs;
        for (size_t at = 0; at < count; at += VLIT_GROUP_VERTICES, rows += rows_in_group) {
            const uint8_t *from = slice.address + (first + at) * slice.stride;
            const uint64_t left = readable - at;
            const bool whole = left >= VLIT_GROUP_VERTICES;
            if (whole && packed && slice.words == 1)
                memcpy(&rows[slice.rows[0]], from, sizeof *rows);
            else if ((whole && slice.words == 4) || (packed && left > VLIT_GROUP_VERTICES))
                fetch_four_words(&slice, from, slice.stride, rows);
            else if (slice.stride == 0 && slice.missing == 0)
                fetch_constant(&slice, rows);
            else if (slice.words == 4)
                fetch_last_four_words(&slice, from, (size_t)left, rows);
            else
                fetch_words(&slice, from, NULL, whole ? VLIT_GROUP_VERTICES : (size_t)left, rows);
        }
    }
}

/* Stores a whole group with SIMD stores. The slice has four words, or is one or two tightly
 * packed. */
VLIT_INLINE void put_group(const vlit_slice *slice, size_t words, const vlit_row *rows, uint8_t *to,
                           size_t stride)
{
    for (size_t lane = 0; lane < GROUP_LANES; lane += LANES, to += LANES * stride) {
        simd values[4];
        UNROLLED
        for (size_t i = 0; i < 4; i++)
            values[i] = simd_load(&rows[slice->rows[i]].lanes[lane]);
        if (words == 1)
            simd_store(to, values[0]);
        else if (words == 2)
            simd_store_pairs(to, values[0], values[1]);
        else
            simd_store_transposed(to, stride, values);
    }
}

/* Stores a group one vertex at a time, skipping those that are not the draw's. */
VLIT_INLINE void put_each(const vlit_slice *slice, size_t words, const vlit_row *rows,
                          const vlit_cpu_draw *work, const uint32_t *order, uint64_t vertex)
{
    const uint64_t first = work->draw->first_vertex;
    const uint64_t count = work->draw->vertex_count;
    const size_t padded = words == 3 ? 4 : words;
    _Alignas(vlit_row) uint8_t elements[4 * sizeof(vlit_row)];
    put_group(slice, padded, rows, elements, padded * WORD);
    UNROLLED
    for (size_t lane = 0; lane < GROUP_LANES; lane++) {
        const uint64_t element = (order ? order[vertex + lane] : vertex + lane) - first;
        if (element < count)
            memcpy(slice->address + element * slice->stride, elements + lane * padded * WORD,
                   words * WORD);
    }
}

VLIT_INLINE void put_slice(const vlit_cpu_draw *work, vlit_slice slice, size_t words,
                           const vlit_row *rows, uint64_t vertex, size_t count)
{
    const uint32_t *order = work->route.tiles ? work->route.tiles->order : NULL;
    const uint64_t first = work->draw->first_vertex;
    const uint64_t end = first + work->draw->vertex_count;
    const bool in_groups = words == 4 || (words < 3 && slice.stride == words * WORD);
    for (const uint64_t stop = vertex + count; vertex < stop; vertex += VLIT_GROUP_VERTICES) {
        if (order)
            put_each(&slice, words, rows, work, order, vertex);
        else if (in_groups && vertex >= first && end - vertex >= VLIT_GROUP_VERTICES)
            put_group(&slice, words, rows, slice.address + (vertex - first) * slice.stride,
                      slice.stride);
        else
            put_each(&slice, words, rows, work, NULL, vertex);
        rows += work->outputs.rows;
    }
}

/* Stores the outputs of `count` vertices from offset `first` of the route. */
static void put(const vlit_cpu_draw *work, const vlit_row *outputs, uint64_t first, size_t count)
{
    const uint64_t vertex = work->route.origin + first;
    for (uint32_t i = 0; i < work->outputs.slice_count; i++) {
        const vlit_slice slice = work->outputs.slices[i];
        /* A constant size turns each memcpy into a move. */
        switch (slice.words) {
        case 1: put_slice(work, slice, 1, outputs, vertex, count); break;
        case 2: put_slice(work, slice, 2, outputs, vertex, count); break;
        case 3: put_slice(work, slice, 3, outputs, vertex, count); break;
        default: put_slice(work, slice, 4, outputs, vertex, count); break;
        }
    }
}

#endif
