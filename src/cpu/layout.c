#include "cpu/layout.h"

#include "model/host.h"

#include <string.h>

typedef struct field {
    uint8_t *address;
    uint32_t stride, first_row, words, missing;
} field;

/* The fields of a layout, sorted by address. */
typedef struct field_list {
    field items[VLIT_ALL_ATTRIBUTES];
    uint32_t count;
} field_list;

static inline void add_field(vlit_layout *layout, field_list *fields, unsigned index,
                             const vlit_attribute *from)
{
    layout->formats[index] = (uint8_t)from->format;
    layout->first_row[index] = (uint8_t)layout->rows;
    const uint32_t size = vlit_element_size(from->format);
    const field added = {(uint8_t *)from->data + from->offset,
                         vlit_stride(from->stride, from->format), layout->rows, (size + 3) / 4,
                         (0 - size) % 4};
    layout->addresses[index] = (uintptr_t)added.address;
    uint32_t at = fields->count++;
    for (; at > 0 && (uintptr_t)fields->items[at - 1].address > (uintptr_t)added.address; at--)
        fields->items[at] = fields->items[at - 1];
    fields->items[at] = added;
    layout->rows += added.words;
}

/* Cuts `words` adjacent words into slices. If there are more than four, the last slice overlaps the
 * one before it, since slices of exactly four words are the fastest to transpose. */
static void add_slices(vlit_layout *layout, const field *first, const uint8_t *rows, uint32_t words)
{
    const uint32_t width = VLIT_MIN(words, 4);
    for (uint32_t word = 0; word < words; word += width) {
        const uint32_t start = VLIT_MIN(word, words - width);
        vlit_slice *slice = &layout->slices[layout->slice_count++];
        *slice = (vlit_slice){first->address + 4 * start, first->stride, (uint8_t)width,
                              (uint8_t)first->missing};
        for (uint32_t i = 0; i < 4; i++)
            slice->rows[i] = rows[start + VLIT_MIN(i, width - 1)];
    }
}

/* Whether `next` starts right after the `words` words from `first`. A field that ends in a partial
 * word is never joined with another. */
static bool follows(const field *next, const field *first, uint32_t words)
{
    return next == first ||
           (next->stride == first->stride && next->address == first->address + 4 * words &&
            (next->missing | first->missing) == 0);
}

static void find_slices(vlit_layout *layout, const field_list *fields)
{
    layout->slice_count = 0;
    for (uint32_t i = 0; i < fields->count;) {
        const field *first = &fields->items[i];
        uint8_t rows[VLIT_LAYOUT_ROWS] = {0};
        uint32_t words = 0;
        for (; i < fields->count && follows(&fields->items[i], first, words); i++) {
            for (uint32_t word = 0; word < fields->items[i].words; word++)
                rows[words++] = (uint8_t)(fields->items[i].first_row + word);
        }
        add_slices(layout, first, rows, words);
    }
}

static void empty(vlit_layout *layout, field_list *fields)
{
    fields->count = layout->rows = 0;
    memset(layout->formats, VLIT_FORMAT_NONE, sizeof layout->formats);
    memset(layout->first_row, 0, sizeof layout->first_row);
}

void vlit_layout_inputs(vlit_layout *layout, const vlit_vertices *vertices,
                        const uint8_t formats[VLIT_ALL_ATTRIBUTES])
{
    field_list fields;
    empty(layout, &fields);
    for (unsigned i = 0; i < VLIT_ALL_ATTRIBUTES; i++) {
        if (formats[i] != VLIT_FORMAT_NONE)
            add_field(layout, &fields, i, vlit_attribute_at(vertices, i));
    }
    find_slices(layout, &fields);
}

void vlit_layout_outputs(vlit_layout *layout, const vlit_draw *draw)
{
    field_list fields;
    empty(layout, &fields);
    for (unsigned i = 0; i < VLIT_ALL_OUTPUTS; i++) {
        const vlit_attribute to = vlit_output_as_attribute(vlit_output_at(draw, i));
        if (to.format != VLIT_FORMAT_NONE)
            add_field(layout, &fields, i, &to);
    }
    find_slices(layout, &fields);
}

/* The OR and the AND of the distances that the fields have moved. They are equal if those all
 * are. */
typedef struct movement {
    uintptr_t any, all;
} movement;

static inline void note_move(vlit_layout *layout, unsigned index, const void *data, uint64_t offset,
                             movement *moved)
{
    const uintptr_t address = (uintptr_t)data + (uintptr_t)offset;
    moved->any |= address - layout->addresses[index];
    moved->all &= address - layout->addresses[index];
    layout->addresses[index] = address;
}

static inline bool move_slices(vlit_layout *layout, movement moved)
{
    for (uint32_t i = 0; i < layout->slice_count;
         i++) /* NOLINTNEXTLINE(performance-no-int-to-ptr) */
        layout->slices[i].address = (uint8_t *)((uintptr_t)layout->slices[i].address + moved.all);
    return moved.any == moved.all;
}

bool vlit_layout_move_inputs(vlit_layout *layout, const vlit_vertices *vertices)
{
    movement moved = {0, UINTPTR_MAX};
    for (unsigned i = 0; i < VLIT_ALL_ATTRIBUTES; i++) {
        if (layout->formats[i] != VLIT_FORMAT_NONE) {
            const vlit_attribute *attribute = vlit_attribute_at(vertices, i);
            note_move(layout, i, attribute->data, attribute->offset, &moved);
        }
    }
    return move_slices(layout, moved);
}

bool vlit_layout_move_outputs(vlit_layout *layout, const vlit_draw *draw)
{
    movement moved = {0, UINTPTR_MAX};
    for (unsigned i = 0; i < VLIT_ALL_OUTPUTS; i++) {
        if (layout->formats[i] != VLIT_FORMAT_NONE) {
            const vlit_output *output = vlit_output_at(draw, i);
            note_move(layout, i, output->data, output->offset, &moved);
        }
    }
    return move_slices(layout, moved);
}
