#include "mesh/formats/obj.h"

#include "mesh/formats/mtl.h"
#include "mesh/read/parts.h"
#include "mesh/read/polygons.h"
#include "text/text.h"

#include <inttypes.h>
#include <string.h>

/* In the order of a face's corner: position/texture/normal. */
enum {
    POSITIONS,
    TEXCOORDS,
    NORMALS,
    LISTS
};

typedef struct obj_list {
    const char *name;
    READER_LIST(wide_point) values;
    /* A face may come before its vertices, so indices are judged at the end, by the worst one. */
    int64_t highest, too_low;
    size_t highest_line, too_low_line;
} obj_list;

typedef struct obj_corner {
    uint32_t indices[LISTS]; /* from 1; 0 for none */
} obj_corner;

/* The elements from one change of group or material to the next. */
typedef struct obj_part {
    const char *name;
    const char *material; /* empty for none */
    READER_LIST(obj_corner) corners;
    READER_LIST(uint32_t) sizes;
    unsigned lists; /* a bit for each that some corner names */
    bool only_points;
} obj_part;

typedef struct obj {
    reader *reader;
    words in;
    obj_list lists[LISTS];
    /* Of the positions, up to the last that has one. An alpha of 0 marks those that have none. */
    READER_LIST(vlit_color) colors;
    color_scale color_scale;
    READER_LIST(obj_part) parts;
    obj_part part; /* the one in hand */
    const char *group;
    mtl_materials materials;
    json_t *libraries; /* a map of those that have been read */
    bool lacks_library, has_smoothing;
} obj;

#define FAIL(o, ...) WORDS_FAIL(&(o)->in, __VA_ARGS__)

/* Stops at a comment, and carries on after a backslash that ends a line. */
static word next_value(words *in)
{
    for (;;) {
        word found = words_next(in);
        double unused = 0;
        for (size_t i = 0; i < found.length; i++) {
            if (found.text[i] == '#' && word_microsoft_number(found, &unused))
                break;
            if (found.text[i] == '#' || (found.text[i] == '\\' && i > 0)) {
                found.length = i;
                in->at = found.text + i;
            }
        }
        if (found.length != 1 || found.text[0] != '\\' || !words_next_line(in))
            return found;
    }
}

static const char *if_cut_short(const obj *o)
{
    return *o->in.at ? "" : "; the file is cut short";
}

/* ---- Vertices ---- */

enum {
    MOST_NUMBERS = 7
};

static bool read_numbers(obj *o, const char *keyword, size_t least, double *values, size_t *count)
{
    *count = 0;
    for (word found = next_value(&o->in); found.length > 0; found = next_value(&o->in)) {
        double value = 0;
        found.length -= found.text[found.length - 1] == ',';
        if (!word_number(found, &value))
            return FAIL(o, "\"%.*s\" is not a number", WORD_QUOTE(found));
        if (*count < MOST_NUMBERS)
            values[*count] = value;
        ++*count;
    }
    return *count >= least || FAIL(o, "\"%s\" needs %zu numbers but has %zu%s", keyword, least,
                                   *count, if_cut_short(o));
}

static bool add_color(obj *o, vlit_color color)
{
    while (o->colors.count < o->lists[POSITIONS].values.count)
        TRY(READER_APPEND(o->reader, o->colors, (vlit_color){0}));
    color_scale_count_rgb(&o->color_scale, color);
    return READER_APPEND(o->reader, o->colors, color);
}

static bool read_position(obj *o)
{
    double v[MOST_NUMBERS] = {[6] = 1};
    size_t count = 0;
    TRY(read_numbers(o, "v", 3, v, &count));
    if (count == 5 || count > 7)
        return FAIL(o, "\"v\" has %zu numbers; it takes x y z, and then w or r g b", count);
    const double w = count == 4 ? v[3] : 1;
    if (w == 0)
        return FAIL(o, "\"v\" has a w of 0, which puts it nowhere");
    if (v[6] != 1 && v[6] != 255)
        reader_leave_out(o->reader, "the seventh number of \"v\"");
    obj_list *list = &o->lists[POSITIONS];
    TRY(count < 6 || add_color(o, (vlit_color){(float)v[3], (float)v[4], (float)v[5], 1}));
    TRY(READER_APPEND(o->reader, list->values, (wide_point){{v[0] / w, v[1] / w, v[2] / w}}));
    return list->values.count <= MESH_MAX_VERTICES ||
           FAIL(o, "there are more vertices than the limit of %d", MESH_MAX_VERTICES);
}

static bool read_vector(obj *o, const char *keyword, size_t least, obj_list *list)
{
    double v[MOST_NUMBERS] = {0};
    size_t count = 0;
    return read_numbers(o, keyword, least, v, &count) &&
           READER_APPEND(o->reader, list->values, (wide_point){{v[0], v[1], v[2]}});
}

/* ---- Faces, lines and points ---- */

static uint32_t resolve_index(obj_list *list, int64_t index, size_t line)
{
    const int64_t from_start = index < 0 ? (int64_t)list->values.count + 1 + index : index;
    if (from_start <= 0 && list->too_low_line == 0) {
        list->too_low = index;
        list->too_low_line = line;
    }
    if (from_start > list->highest) {
        list->highest = from_start;
        list->highest_line = line;
    }
    return from_start > 0 && from_start <= UINT32_MAX ? (uint32_t)from_start : 0;
}

/* Sets a bit of `lists` for each that the corner names. */
static bool read_corner(obj *o, word found, unsigned *lists)
{
    const char *at = found.text;
    const char *end = at + found.length;
    obj_corner corner = {0};
    *lists = 0;
    for (unsigned i = 0; i < LISTS && at < end; i++) {
        int64_t index = 0;
        const char *after = word_integer(at, &index);
        if (after != at) {
            corner.indices[i] = resolve_index(&o->lists[i], index, o->in.line);
            *lists |= 1U << i;
        }
        at = after + (*after == '/' && i < NORMALS);
        if (*after != '/')
            break;
    }
    if (at != end || !(*lists & 1U << POSITIONS))
        return FAIL(o, "\"%.*s\" is not an index, such as 7 or 7/2/5", WORD_QUOTE(found));
    return READER_APPEND(o->reader, o->part.corners, corner);
}

static bool read_element(obj *o, char keyword)
{
    obj_part *part = &o->part;
    uint32_t size = 0;
    unsigned first_lists = 0;
    part->only_points = keyword == 'p' && (part->only_points || part->sizes.count == 0);
    for (word found = next_value(&o->in); found.length > 0; found = next_value(&o->in)) {
        unsigned lists = 0;
        TRY(read_corner(o, found, &lists));
        if (size++ > 0 && lists != first_lists)
            return FAIL(o, "\"%.*s\" is not written like the face's other corners%s",
                        WORD_QUOTE(found), if_cut_short(o));
        first_lists = lists;
        /* The vertices of a line are lit as points. */
        TRY(keyword == 'f' || READER_APPEND(o->reader, part->sizes, 1));
    }
    const unsigned least = keyword == 'f' ? 3 : keyword == 'l' ? 2 : 1;
    if (size < least)
        return FAIL(o, "\"%c\" needs %u corners but has %" PRIu32 "%s", keyword, least, size,
                    if_cut_short(o));
    part->lists |= first_lists;
    return keyword != 'f' || READER_APPEND(o->reader, part->sizes, size);
}

/* ---- Groups and materials ---- */

static bool end_part(obj *o)
{
    const obj_part ended = o->part;
    o->part = (obj_part){ended.name, ended.material};
    return ended.sizes.count == 0 || READER_APPEND(o->reader, o->parts, ended);
}

/* Null if it is `current` again. */
static const char *read_new_name(obj *o, const char *current)
{
    word name = words_rest_of_line(&o->in);
    while (name.length > 0 && name.text[name.length - 1] == '\\')
        name.length--;
    const bool same =
        current && strncmp(current, name.text, name.length) == 0 && !current[name.length];
    return same ? NULL : reader_copy_text(o->reader, name.text, name.length);
}

static bool read_group(obj *o)
{
    const char *name = read_new_name(o, o->group);
    if (!name || !*name)
        return true;
    TRY(end_part(o));
    o->part.name = o->group = name;
    return true;
}

static bool read_material_name(obj *o)
{
    const char *name = read_new_name(o, o->part.material);
    if (!name)
        return true;
    TRY(end_part(o));
    o->part.material = name;
    if (!o->group && o->parts.count > 0)
        o->part.name = name;
    return true;
}

/* False if there is no such file. */
static bool read_library(obj *o, word name)
{
    reader *r = o->reader;
    const size_t quoted =
        name.length > 2 && name.text[0] == '"' && name.text[name.length - 1] == '"';
    const char *plain = reader_copy_text(r, name.text + quoted, name.length - 2 * quoted);
    const char *path = plain ? reader_find_file(r, r->path, plain) : NULL;
    TRY(path);
    byte_array text;
    if (!json_object_get(o->libraries, path) && reader_map(r, &o->libraries, path, 0) &&
        reader_read_file(r, path, true, &text))
        mtl_read(&(words){r, path, text.data, 1}, &o->materials);
    return true;
}

/* The line is one name with spaces in it, or else several names. */
static void read_libraries(obj *o)
{
    words names = o->in;
    const word all = words_rest_of_line(&o->in);
    if (all.length == 0 || read_library(o, all))
        return;
    const char *start = NULL;
    for (word found = words_next(&names); found.length > 0; found = words_next(&names)) {
        start = start ? start : found.text;
        if (names.at != all.text + all.length &&
            !(found.length > 4 && text_starts_with(names.at - 4, ".mtl")))
            continue;
        const word name = {start, (size_t)(names.at - start)};
        start = NULL;
        if (read_library(o, name))
            continue;
        o->lacks_library = true;
        const char *missing = reader_copy_text(o->reader, name.text, name.length);
        if (missing)
            reader_miss_file(
                o->reader,
                "%s:%zu: cannot find the material file \"%.300s\"; a plain material stands in%s",
                o->in.path, o->in.line, missing, reader_encoding_advice(o->reader, missing));
    }
}

static bool read_statement(obj *o)
{
    const word keyword = words_next(&o->in);
    const char letter = text_lower(keyword.text[0]);
    if (word_is(keyword, "v"))
        return read_position(o);
    if (keyword.length == 1 && strchr("flp", letter))
        return read_element(o, letter);
    if (word_is(keyword, "vt"))
        return read_vector(o, "vt", 1, &o->lists[TEXCOORDS]);
    if (word_is(keyword, "vn"))
        return read_vector(o, "vn", 3, &o->lists[NORMALS]);
    if (word_is_among(keyword, "g o"))
        return read_group(o);
    if (word_is(keyword, "usemtl"))
        return read_material_name(o);
    if (letter == 'v' &&
        !(text_lower(keyword.text[1]) >= 'a' && text_lower(keyword.text[1]) <= 'z'))
        return FAIL(o, "\"%.*s\" needs a plain space after the \"v\"", WORD_QUOTE(keyword));
    if (word_is(keyword, "mtllib"))
        read_libraries(o);
    else if (word_is(keyword, "s"))
        o->has_smoothing = true;
    else if (word_is(keyword, "#MRGB"))
        reader_leave_out(o->reader, "ZBrush's colours in \"#MRGB\" comments");
    else if (keyword.length > 0 && letter != '#')
        reader_leave_out(o->reader, "\"%.*s\" statements", WORD_QUOTE(keyword));
    return !o->reader->failed;
}

/* ---- The model ---- */

static bool check_indices(obj *o, size_t which)
{
    reader *r = o->reader;
    const obj_list *list = &o->lists[which];
    const bool too_high = list->highest > (int64_t)list->values.count;
    /* Faces that name normals or texture coordinates in a file with none are common. */
    if (list->values.count == 0 || (!too_high && list->too_low_line == 0))
        return true;
    if (which == TEXCOORDS) {
        reader_leave_out(r, "texture coordinates that faces name and the file lacks");
        return true;
    }
    if (too_high)
        return READER_FAIL_AT(r, r->path, list->highest_line,
                              "%s index %" PRId64 " is out of range; the file has %zu", list->name,
                              list->highest, list->values.count);
    return READER_FAIL_AT(r, r->path, list->too_low_line,
                          "%s index %" PRId64
                          " is out of range; they count from 1, and back from -1",
                          list->name, list->too_low);
}

static wide_point value_at(const obj *o, size_t which, obj_corner corner)
{
    const obj_list *list = &o->lists[which];
    const size_t index = corner.indices[which];
    return index == 0 || index > list->values.count ? (wide_point){{0}}
                                                    : list->values.items[index - 1];
}

/* Null if its vertex has none. */
static const vlit_color *color_at(const obj *o, obj_corner corner)
{
    const size_t index = corner.indices[POSITIONS] - 1;
    return index < o->colors.count && o->colors.items[index].a != 0 ? &o->colors.items[index]
                                                                    : NULL;
}

static bool has_colors(const obj *o, const obj_part *part)
{
    for (size_t i = 0; o->colors.count > 0 && i < part->corners.count; i++) {
        if (color_at(o, part->corners.items[i]))
            return true;
    }
    return false;
}

static void choose_material(obj *o, const char *name, mesh_instance *instance)
{
    const size_t index = *name ? reader_look_up(o->materials.names, name) : READER_NONE;
    if (index != READER_NONE)
        mtl_apply(o->reader, &o->materials, index, instance);
    else if (*name && o->libraries && !o->lacks_library)
        reader_leave_out(o->reader, "the material \"%.60s\", which no library defines", name);
}

/* Beside vertices that have a colour, one that has none takes `diffuse`. */
static void fill_vertices(const obj *o, const obj_part *part, vlit_color diffuse,
                          mesh_geometry *geometry)
{
    origin_range range = {0};
    for (size_t i = 0; i < part->corners.count; i++)
        origin_include(&range, value_at(o, POSITIONS, part->corners.items[i]));
    geometry->origin = origin_of(&range);
    for (size_t i = 0; i < part->corners.count; i++) {
        const obj_corner corner = part->corners.items[i];
        geometry->positions[i] = origin_subtract(value_at(o, POSITIONS, corner), geometry->origin);
        if (geometry->normals)
            geometry->normals[i] = origin_narrow(value_at(o, NORMALS, corner));
        if (geometry->texcoords) {
            const vlit_vec3 place = origin_narrow(value_at(o, TEXCOORDS, corner));
            geometry->texcoords[2 * i] = place.x;
            geometry->texcoords[2 * i + 1] = place.y;
        }
        const vlit_color *color = color_at(o, corner);
        if (geometry->colors[0])
            geometry->colors[0][i] = color ? color_scale_apply(&o->color_scale, *color) : diffuse;
    }
}

static bool add_part(obj *o, const obj_part *part)
{
    reader *r = o->reader;
    const bool normals = part->lists >> NORMALS & 1 && o->lists[NORMALS].values.count > 0;
    const bool texcoords = part->lists >> TEXCOORDS & 1 && o->lists[TEXCOORDS].values.count > 0;
    mesh_geometry *geometry = parts_add_geometry(r, part->corners.count, 0,
                                                 (normals ? GEOMETRY_NORMALS : 0U) |
                                                     (texcoords ? GEOMETRY_TEXCOORDS : 0U) |
                                                     (has_colors(o, part) ? GEOMETRY_COLOR1 : 0U));
    TRY(geometry);
    mesh_instance instance = parts_instance(r);
    choose_material(o, part->material, &instance);
    fill_vertices(o, part, instance.has_material ? instance.material.diffuse : COLOR_PLAIN,
                  geometry);
    reader_free(part->corners.items);
    TRY(polygons_cut(r, geometry, part->sizes.items, part->sizes.count, NULL));
    TRY(part->only_points || parts_mend_corners(r, geometry));
    if (o->has_smoothing && !normals && geometry->triangle_count > 0)
        reader_leave_out(r, "smoothing groups, since the crease angle decides the normals");
    return parts_add_instance(r, &instance, part->name);
}

/* With no elements, every vertex is a point, and has the normal of the same number. */
static bool add_point_cloud(obj *o)
{
    const size_t count = o->lists[POSITIONS].values.count;
    const size_t normals = o->lists[NORMALS].values.count;
    obj_part cloud = {"", "", .lists = normals >= count ? 1U << NORMALS : 0, .only_points = true};
    if (normals > 0 && normals < count)
        reader_leave_out(o->reader, "the points' normals, which are too few");
    for (uint32_t i = 1; i <= count; i++)
        TRY(READER_APPEND(o->reader, cloud.corners, (obj_corner){{i, 0, i}}));
    return add_part(o, &cloud);
}

bool obj_read(reader *r)
{
    obj o = {r, .lists = {{"vertex"}, {"texture coordinate"}, {"normal"}}, .part = {"", ""}};
    TRY(words_begin(r, true, &o.in));
    do
        TRY(read_statement(&o));
    while (words_next_line(&o.in));
    TRY(end_part(&o));
    if (o.lists[POSITIONS].values.count == 0)
        return true;
    for (size_t i = 0; i < LISTS; i++)
        TRY(check_indices(&o, i));
    for (size_t i = 0; i < o.parts.count; i++)
        TRY(add_part(&o, &o.parts.items[i]));
    return o.parts.count > 0 || add_point_cloud(&o);
}
