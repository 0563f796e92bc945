#include "mesh/formats/gltf/accessors.h"

#include "mesh/formats/gltf/buffers.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    BYTE = 5120,
    UNSIGNED_BYTE,
    SHORT,
    UNSIGNED_SHORT,
    UNSIGNED_INT = 5125,
    FLOAT
};

/* The manual states this. It keeps a tiny file from asking for gigabytes. */
enum {
    MOST_ZEROS = 10000000
};

static size_t component_size(size_t type)
{
    return type == BYTE || type == UNSIGNED_BYTE     ? 1
           : type == SHORT || type == UNSIGNED_SHORT ? 2
           : type == UNSIGNED_INT || type == FLOAT   ? 4
                                                     : 0;
}

static size_t type_width(const char *type)
{
    static const char *const types[] = {[1] = "SCALAR", "VEC2", "VEC3", "VEC4", [16] = "MAT4"};
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        if (types[i] && strcmp(type, types[i]) == 0)
            return i;
    }
    return 0;
}

bool accessor_open(gltf *g, const json_t *reference, const char *what, size_t width,
                   accessor_use use, accessor *a)
{
    reader *r = g->reader;
    const size_t index = gltf_index(g, "accessors", reference);
    const json_t *json = gltf_item(g, "accessors", index);
    TRY(json || READER_FAIL(r, "the accessor of %s is missing", what));
    const size_t component = gltf_size(g, json, "componentType", 0);
    const char *type = gltf_string(g, json, "type", "");
    const size_t count = gltf_size(g, json, "count", READER_NONE);
    *a = (accessor){index,
                    count,
                    count,
                    type_width(type),
                    component_size(component),
                    component == FLOAT,
                    component == BYTE || component == SHORT,
                    1,
                    use};
    if (a->component_size == 0 || (width ? a->width != width : a->width != 3 && a->width != 4) ||
        (use == ACCESSOR_INDICES && a->real))
        return READER_FAIL(r,
                           "accessors[%zu] is \"%.20s\" of the component type %zu, which %s "
                           "cannot be",
                           index, type, component, what);
    if (a->count == READER_NONE)
        return READER_FAIL(r, "accessors[%zu] has no \"count\"", index);
    if (a->count > (use == ACCESSOR_INDICES ? 6U : 1U) * MESH_MAX_VERTICES)
        return READER_FAIL(r, "accessors[%zu] declares %zu elements; the limit is %d vertices",
                           index, a->count, MESH_MAX_VERTICES);
    if (!a->real && (gltf_flag(g, json, "normalized", false) || use == ACCESSOR_FRACTIONS))
        a->full = (float)(UINT32_MAX >> (32 - 8 * a->component_size + a->is_signed));
    return !r->failed;
}

/* Where `count` elements start. `owner` has a "bufferView" and a "byteOffset". */
static bool locate(gltf *g, const accessor *a, const json_t *owner, size_t count, size_t size,
                   size_t stride, const char **start)
{
    byte_array view;
    TRY(gltf_view(g, owner, &view));
    const size_t offset = gltf_size(g, owner, "byteOffset", 0);
    const uint64_t needed = offset + (count > 0 ? (uint64_t)(count - 1) * stride + size : 0);
    if (stride < size)
        return READER_FAIL(g->reader,
                           "accessors[%zu] has elements of %zu bytes, but a stride of %zu",
                           a->index, size, stride);
    if (needed > view.size)
        return READER_FAIL(g->reader,
                           "accessors[%zu] declares %zu elements, which take %" PRIu64
                           " bytes, but its buffer view has %zu",
                           a->index, count, needed, view.size);
    *start = view.data + offset;
    return true;
}

static void put_element(const accessor *a, size_t element, const char *from)
{
    const size_t size = a->component_size;
    for (size_t i = element * a->width; i < (element + 1) * a->width; i++, from += size) {
        if (a->use == ACCESSOR_INDICES)
            a->indices[i] = reader_integer(from, size, false);
        else
            a->numbers[i] = a->real        ? (float)reader_real(from, size, false)
                            : a->is_signed ? (float)reader_signed(from, size, false)
                                           : (float)reader_integer(from, size, false);
    }
}

int accessor_compare_rows(const void *a, const void *b)
{
    const uint32_t first = *(const uint32_t *)a;
    const uint32_t second = *(const uint32_t *)b;
    return (first > second) - (first < second);
}

size_t accessor_find_row(const accessor_rows *rows, uint32_t element)
{
    if (!rows->items)
        return element;
    const uint32_t *found =
        bsearch(&element, rows->items, rows->count, sizeof element, accessor_compare_rows);
    return found ? (size_t)(found - rows->items) : READER_NONE;
}

static bool read_sparse(gltf *g, const accessor *a, const accessor_rows *rows, const json_t *sparse)
{
    const json_t *indices = gltf_object(g, sparse, "indices");
    const size_t count = gltf_size(g, sparse, "count", 0);
    const size_t type = gltf_size(g, indices, "componentType", 0);
    const size_t index_size = component_size(type);
    const size_t size = a->width * a->component_size;
    if (index_size == 0 || type == FLOAT)
        return READER_FAIL(g->reader, "the sparse indices of accessors[%zu] are not integers",
                           a->index);
    const char *places = NULL;
    const char *values = NULL;
    TRY(locate(g, a, indices, count, index_size, index_size, &places) &&
        locate(g, a, gltf_object(g, sparse, "values"), count, size, size, &values));
    for (size_t i = 0; i < count; i++) {
        const size_t place = reader_integer(places + i * index_size, index_size, false);
        if (place >= a->listed)
            return READER_FAIL(g->reader,
                               "accessors[%zu] has the sparse index %zu, which is out of range",
                               a->index, place);
        const size_t row = accessor_find_row(rows, (uint32_t)place);
        if (row != READER_NONE)
            put_element(a, row, values + i * size);
    }
    return true;
}

void accessor_normalize(const accessor *values)
{
    const bool normalized = values->use != ACCESSOR_INDICES && values->full != 1;
    for (size_t i = 0; normalized && i < values->count * values->width; i++) {
        const float value = values->numbers[i] / values->full;
        values->numbers[i] = value < -1 ? -1 : value;
    }
}

bool accessor_load(gltf *g, const accessor_rows *rows, accessor *read)
{
    const json_t *json = gltf_item(g, "accessors", read->index);
    const json_t *view = gltf_follow(g, json, "bufferView", "bufferViews");
    const size_t size = read->width * read->component_size;
    size_t stride = gltf_size(g, g->version1 ? json : view, "byteStride", 0);
    stride = stride > 0 ? stride : size;
    const char *start = NULL; /* without a view, all are zero */
    TRY(!view || locate(g, read, json, read->listed, size, stride, &start));
    read->count = rows->items ? rows->count : read->listed;
    if (!view && read->count > MOST_ZEROS)
        return READER_FAIL(g->reader,
                           "accessors[%zu] declares %zu elements but has no buffer view; the "
                           "limit for that is %d",
                           read->index, read->count, MOST_ZEROS);
    TRY(read->numbers = reader_allocate(g->reader, read->count, read->width * sizeof(float)));
    for (size_t i = 0; start && i < read->count; i++)
        put_element(read, i, start + (rows->items ? rows->items[i] : i) * stride);
    const json_t *sparse = gltf_object(g, json, "sparse");
    TRY(!sparse || read_sparse(g, read, rows, sparse));
    accessor_normalize(read);
    return !g->reader->failed;
}

bool accessor_read(gltf *g, const json_t *reference, const char *what, size_t width,
                   accessor_use use, accessor *read)
{
    return accessor_open(g, reference, what, width, use, read) &&
           accessor_load(g, &(accessor_rows){0}, read);
}
