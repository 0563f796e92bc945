#include "mesh/formats/x/vertex_data.h"

#include <inttypes.h>
#include <string.h>

/* White, as D3DX has the vertices that a file gives no colour; or null. */
static vlit_color *add_colors(reader *r, x_mesh *mesh, size_t set)
{
    vlit_color *colors = reader_allocate(r, mesh->vertex_count, sizeof *colors);
    for (size_t i = 0; colors && i < mesh->vertex_count; i++)
        colors[i] = (vlit_color){1, 1, 1, 1};
    if (set < GEOMETRY_COLORS)
        mesh->colors[set] = colors;
    else
        reader_leave_out(r, "the vertex colours after the first %d", GEOMETRY_COLORS);
    return colors;
}

bool x_read_colors(x_tokens *in, x_mesh *mesh)
{
    const char *what = "vertex colours";
    size_t set = 0;
    while (set < GEOMETRY_COLORS && mesh->colors[set])
        set++;
    uint32_t count = 0;
    TRY(x_count(in, what, &count));
    vlit_color *colors = count > 0 ? add_colors(in->reader, mesh, set) : NULL;
    for (uint32_t i = 0, vertex = 0; colors && i < count; i++) {
        float v[4];
        TRY(x_index(in, what, mesh->vertex_count, &vertex) && x_floats(in, what, 4, v));
        colors[vertex] = (vlit_color){v[0], v[1], v[2], v[3]};
    }
    return !in->reader->failed;
}

/* ---- Vertices as words ---- */

typedef struct declared {
    uint32_t type, method, usage, usage_index;
} declared;

enum {
    TYPE_FLOAT1,
    TYPE_FLOAT2,
    TYPE_FLOAT3,
    TYPE_FLOAT4,
    TYPE_COLOR,
    USAGE_NORMAL = 3,
    USAGE_POINT_SIZE,
    USAGE_TEXCOORD,
    USAGE_TANGENT,
    USAGE_BINORMAL,
    USAGE_COLOR = 10
};

/* For each D3DDECLTYPE. */
static const uint8_t WORDS[] = {1, 2, 3, 4, 1, 1, 1, 2, 1, 1, 2, 1, 2, 1, 1, 1, 2};

static bool take_declared(reader *r, x_mesh *mesh, declared element, const uint32_t *data,
                          size_t stride)
{
    const size_t size = WORDS[element.type] * sizeof *data;
    const bool first = element.usage_index == 0;
    void *to = NULL;
    if (element.usage == USAGE_NORMAL && element.type == TYPE_FLOAT3 && first && !mesh->normals)
        to = mesh->normals = reader_allocate(r, mesh->vertex_count, size);
    else if (element.usage == USAGE_TEXCOORD && element.type == TYPE_FLOAT2 && first &&
             !mesh->packed_texcoords)
        to = mesh->packed_texcoords = reader_allocate(r, mesh->vertex_count, size);
    else if (element.usage == USAGE_COLOR && element.type >= TYPE_FLOAT3 &&
             element.type <= TYPE_COLOR)
        to = add_colors(r, mesh, element.usage_index);
    else if (element.usage < USAGE_POINT_SIZE || element.usage > USAGE_BINORMAL)
        reader_leave_out(r, "the usage %" PRIu32 " in a mesh's vertex data", element.usage);
    const size_t to_size = element.usage == USAGE_COLOR ? sizeof(vlit_color) : size;
    for (size_t i = 0; to && i < mesh->vertex_count; i++) {
        if (element.type == TYPE_COLOR)
            ((vlit_color *)to)[i] = vlit_color_unpack(data[i * stride]);
        else
            memcpy((char *)to + i * to_size, data + i * stride, size);
    }
    return !r->failed;
}

static size_t count_words(const declared *elements, size_t count)
{
    size_t total = 0;
    for (size_t i = 0; i < count; i++)
        total += WORDS[elements[i].type];
    return total;
}

/* Each vertex may start with `optional` words that are not read. The count of words tells. */
static bool read_words(x_tokens *in, const char *what, x_mesh *mesh, const declared *elements,
                       size_t count, size_t optional)
{
    uint32_t word_count = 0;
    TRY(x_count(in, what, &word_count));
    size_t stride = count_words(elements, count);
    size_t at = word_count == (uint64_t)(stride + optional) * mesh->vertex_count ? optional : 0;
    stride += at;
    if (word_count < (uint64_t)stride * mesh->vertex_count) {
        reader_leave_out(in->reader, "the %s, which are too few for their mesh", what);
        return true;
    }
    uint32_t *data = reader_allocate(in->reader, word_count, sizeof *data);
    TRY(data);
    for (size_t i = 0; i < word_count; i++)
        TRY(x_integer(in, what, &data[i]));
    for (size_t i = 0; i < count && mesh->vertex_count > 0; at += WORDS[elements[i++].type])
        TRY(take_declared(in->reader, mesh, elements[i], data + at, stride));
    reader_free(data);
    return true;
}

bool x_read_declared(x_tokens *in, x_mesh *mesh)
{
    const char *what = "numbers of \"DeclData\"";
    uint32_t count = 0;
    TRY(x_count(in, what, &count));
    declared *elements = reader_allocate(in->reader, count, sizeof *elements);
    TRY(elements);
    for (declared *e = elements; e < elements + count; e++)
        TRY(x_index(in, what, COUNT_OF(WORDS), &e->type) && x_integer(in, what, &e->method) &&
            x_integer(in, what, &e->usage) && x_integer(in, what, &e->usage_index));
    return read_words(in, what, mesh, elements, count, 0);
}

/* With any blend weights. D3DX leaves these out of the words, but not every writer does. */
static size_t position_words(uint32_t fvf)
{
    static const uint8_t sizes[] = {0, 3, 4, 4, 5, 6, 7, 8};
    return fvf & 0x4000 ? 4 : sizes[fvf >> 1 & 7];
}

bool x_read_fvf(x_tokens *in, x_mesh *mesh)
{
    enum {
        FIRST_FLAG = 0x10, /* D3DFVF_NORMAL; the next three follow */
        MOST_TEXCOORDS = 8
    };
    static const declared flagged[] = {{TYPE_FLOAT3, .usage = USAGE_NORMAL},
                                       {TYPE_FLOAT1, .usage = USAGE_POINT_SIZE},
                                       {TYPE_COLOR, .usage = USAGE_COLOR},
                                       {TYPE_COLOR, .usage = USAGE_COLOR, .usage_index = 1}};
    static const uint32_t texcoord_types[] = {TYPE_FLOAT2, TYPE_FLOAT3, TYPE_FLOAT4, TYPE_FLOAT1};
    const char *what = "numbers of \"FVFData\"";
    uint32_t fvf = 0;
    TRY(x_integer(in, what, &fvf));
    const uint32_t sets = fvf >> 8 & 15;
    if (sets > MOST_TEXCOORDS)
        return X_FAIL(in, "the FVF code 0x%" PRIx32 " has more than %d texture coordinates", fvf,
                      MOST_TEXCOORDS);
    declared elements[COUNT_OF(flagged) + MOST_TEXCOORDS];
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(flagged); i++) {
        if (fvf >> i & FIRST_FLAG)
            elements[count++] = flagged[i];
    }
    for (uint32_t i = 0; i < sets; i++)
        elements[count++] =
            (declared){texcoord_types[fvf >> (16 + 2 * i) & 3], 0, USAGE_TEXCOORD, i};
    return read_words(in, what, mesh, elements, count, position_words(fvf));
}
