#include "mesh/formats/stl.h"

#include "mesh/normals.h"
#include "mesh/read/parts.h"
#include "mesh/read/words.h"
#include "text/text.h"

#include <inttypes.h>
#include <string.h>

enum {
    TITLE_BYTES = 80,
    HEADER_BYTES = 84,
    FACET_BYTES = 50,
    COLOR_OFFSET = 48
};

/* Each corner is a vertex of its own at first. */
static void put_corner(mesh_geometry *geometry, size_t index, vlit_vec3 position, vlit_vec3 normal)
{
    geometry->positions[index] = position;
    geometry->normals[index] = normal;
    geometry->indices[index] = (uint32_t)index;
}

/* Corners are joined only once they have normals, so that facets stay flat. */
static bool finish_solid(reader *r, mesh_geometry *geometry, const char *name)
{
    /* STL says which side is out twice, and most programs heed only the winding. */
    if (normals_point_inwards(geometry))
        memset(geometry->normals, 0, geometry->vertex_count * sizeof(vlit_vec3));
    const mesh_instance instance = parts_instance(r);
    return parts_mend_listed(r, geometry) && (geometry_weld(geometry) || READER_NO_MEMORY(r)) &&
           parts_add_instance(r, &instance, name);
}

/* ---- Binary ---- */

/* Materialise Magics writes the solid's colour into the title. */
static const char *find_title_color(const char *title)
{
    const size_t length = strlen("COLOR=");
    for (size_t i = 0; i + length + 4 <= TITLE_BYTES; i++) {
        if (memcmp(title + i, "COLOR=", length) == 0)
            return title + i + length;
    }
    return NULL;
}

/* Five bits a channel. For Magics, red is lowest and a clear top bit says that the facet has a
 * colour; for VisCAM and SolidView, blue is lowest and a set one does. */
static vlit_color facet_color(uint32_t bits, const char *title_color)
{
    const float low = (float)(bits & 31) / 31;
    const float middle = (float)(bits >> 5 & 31) / 31;
    const float high = (float)(bits >> 10 & 31) / 31;
    if (!title_color)
        return bits >> 15 ? (vlit_color){high, middle, low, 1} : (vlit_color){0.6F, 0.6F, 0.6F, 1};
    uint32_t rgba = reader_integer(title_color, 4, true);
    rgba |= rgba & 255 ? 0 : 255; /* nobody means a solid to be invisible */
    return bits >> 15 ? vlit_color_unpack(rgba >> 8 | rgba << 24)
                      : (vlit_color){low, middle, high, 1};
}

static vlit_vec3 binary_vector(const char *at)
{
    return (vlit_vec3){(float)reader_real(at, 4, false), (float)reader_real(at + 4, 4, false),
                       (float)reader_real(at + 8, 4, false)};
}

static bool read_binary(reader *r, size_t count)
{
    const char *facets = r->bytes.data + HEADER_BYTES;
    const char *title_color = find_title_color(r->bytes.data);
    uint32_t any_bits = 0;
    for (size_t i = 0; i < count; i++)
        any_bits |= reader_integer(facets + i * FACET_BYTES + COLOR_OFFSET, 2, false);
    /* Some writers copy Magics' title, and leave every facet at zero without meaning black. */
    const bool colored = title_color ? any_bits != 0 : any_bits >> 15;
    mesh_geometry *geometry = parts_add_geometry(
        r, 3 * count, count, GEOMETRY_NORMALS | (colored ? GEOMETRY_COLOR1 : 0U));
    TRY(geometry);
    if (title_color && !colored)
        reader_leave_out(r, "the colour in its title, which no facet asks for");
    for (size_t i = 0; i < count; i++) {
        const char *at = facets + i * FACET_BYTES;
        for (size_t k = 0; k < 3; k++)
            put_corner(geometry, 3 * i + k, binary_vector(at + 12 * (k + 1)), binary_vector(at));
        for (size_t k = 0; colored && k < 3; k++)
            geometry->colors[0][3 * i + k] =
                facet_color(reader_integer(at + COLOR_OFFSET, 2, false), title_color);
    }
    return finish_solid(r, geometry, "");
}

/* ---- Text ---- */

/* On any line; empty at the end of the file. */
static word next_token(words *in)
{
    word found = words_next(in);
    while (found.length == 0 && words_next_line(in))
        found = words_next(in);
    return found;
}

static bool unexpected(const words *in, word found, const char *wanted)
{
    if (!*in->at)
        return WORDS_FAIL(in, "the file is cut short where %s should be", wanted);
    return WORDS_FAIL(in, "\"%.*s\" is where %s should be", WORD_QUOTE(found), wanted);
}

static bool expect(words *in, const char *keyword)
{
    const word found = next_token(in);
    return word_is(found, keyword) || unexpected(in, found, keyword);
}

typedef struct solid {
    READER_LIST(wide_point) normals;
    READER_LIST(wide_point) corners; /* three a normal */
} solid;

static bool read_vector(words *in, wide_point *vector)
{
    for (size_t i = 0; i < 3; i++) {
        const word found = next_token(in);
        TRY(word_number(found, &vector->xyz[i]) || unexpected(in, found, "a number"));
    }
    return true;
}

static bool read_facet(words *in, solid *to)
{
    wide_point vector = {{0}};
    const word found = next_token(in);
    if (word_is(found, "normal"))
        TRY(read_vector(in, &vector) && expect(in, "outer"));
    else if (!word_is(found, "outer"))
        return unexpected(in, found, "normal");
    TRY(READER_APPEND(in->reader, to->normals, vector) && expect(in, "loop"));
    for (size_t i = 0; i < 3; i++)
        TRY(expect(in, "vertex") && read_vector(in, &vector) &&
            READER_APPEND(in->reader, to->corners, vector));
    return expect(in, "endloop") && expect(in, "endfacet");
}

static bool read_solid(reader *r, words *in)
{
    const word title = words_rest_of_line(in);
    solid read = {0};
    word found = next_token(in);
    for (; word_is(found, "facet"); found = next_token(in))
        TRY(read_facet(in, &read));
    if (!text_starts_with(found.text, "endsolid") && !word_is(found, "end"))
        return unexpected(in, found, "facet or endsolid");
    words_rest_of_line(in);
    if (read.normals.count == 0)
        return true;
    const char *name = reader_copy_text(r, title.text, title.length);
    mesh_geometry *geometry =
        parts_add_geometry(r, read.corners.count, read.normals.count, GEOMETRY_NORMALS);
    TRY(name && geometry);
    geometry->origin = origin_choose(read.corners.items, read.corners.count);
    for (size_t i = 0; i < read.corners.count; i++)
        put_corner(geometry, i, origin_subtract(read.corners.items[i], geometry->origin),
                   origin_narrow(read.normals.items[i / 3]));
    reader_free(read.corners.items);
    reader_free(read.normals.items);
    return finish_solid(r, geometry, name);
}

/* Text in 8 bits declares more facets than any file may hold. UTF-16 and UTF-32 may not, so they
 * are told by their first word, which has zeros between its letters. */
static bool is_wide_text(const char *title)
{
    char letters[TITLE_BYTES + 1] = "";
    size_t count = 0;
    for (size_t i = 0; i < TITLE_BYTES; i++) {
        if (title[i] > ' ' && title[i] <= '~')
            letters[count++] = title[i];
    }
    return text_starts_with(letters, "solid") && memchr(title, 0, strlen("solid"));
}

bool stl_read(reader *r)
{
    const size_t size = r->bytes.size;
    const uint64_t declared =
        size >= HEADER_BYTES ? reader_integer(r->bytes.data + TITLE_BYTES, 4, false) : 0;
    const uint64_t needed = HEADER_BYTES + FACET_BYTES * declared;
    /* Some writers pad a binary file, or add data of their own. */
    if (size >= needed && size < needed + FACET_BYTES)
        return declared == 0 || read_binary(r, (size_t)declared);
    if (size >= needed && declared > 0 && !is_wide_text(r->bytes.data)) {
        reader_leave_out(r, "%" PRIu64 " bytes after what the header declares", size - needed);
        return read_binary(r, (size_t)declared);
    }
    words in;
    if (words_begin(r, true, &in) && text_starts_with(in.at + strspn(in.at, " \t\n"), "solid")) {
        for (word found = next_token(&in); found.length > 0; found = next_token(&in))
            TRY((word_is(found, "solid") || unexpected(&in, found, "solid")) && read_solid(r, &in));
        return true;
    }
    if (size < HEADER_BYTES)
        return READER_FAIL(r, "the file is cut short, or is not STL");
    return READER_FAIL(r,
                       "the header declares %" PRIu64 " triangles, which take %" PRIu64
                       " bytes, but the file has %zu; it is cut short, damaged, or not STL",
                       declared, needed, size);
}
