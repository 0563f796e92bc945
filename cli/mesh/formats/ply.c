#include "mesh/formats/ply.h"

#include "mesh/color.h"
#include "mesh/formats/ply_header.h"
#include "mesh/read/parts.h"
#include "mesh/read/polygons.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct ply {
    reader *reader;
    words in;
    ply_header header;

    /* The item in hand. */
    const ply_element *element;
    int64_t item;
    double fields[PLY_FIELDS];
    READER_LIST(int32_t) indices;
    READER_LIST(float) texcoords;

    mesh_geometry *geometry;
    mesh_instance instance;
    wide_point *positions;
    READER_LIST(uint32_t) sizes;
    READER_LIST(uint32_t) corners;
    /* What faces give their corners, if they give them anything. Coordinates may be left as NaN. */
    bool colors_faces, maps_faces;
    READER_LIST(geometry_corner) corner_values;
    color_scale color_scale, alpha_scale;
} ply;

#define FAIL(p, ...)                                                                               \
    READER_FAIL_AT((p)->reader, (p)->in.path, (p)->header.binary ? 0 : (p)->in.line, __VA_ARGS__)

/* ---- Values ---- */

static bool cut_short(const ply *p)
{
    return READER_FAIL(p->reader,
                       "the file is cut short: it holds %" PRId64 " of the %" PRId64
                       " \"%.*s\" elements that its header declares",
                       p->item, p->element->count, WORD_QUOTE(p->element->name));
}

static bool wrong_length(const ply *p, const char *than)
{
    return FAIL(p, "%.*s %" PRId64 " of %" PRId64 " has %s numbers than the header declares",
                WORD_QUOTE(p->element->name), p->item, p->element->count, than);
}

static size_t bytes_left(const ply *p)
{
    return p->reader->bytes.size - (size_t)(p->in.at - p->reader->bytes.data);
}

static bool read_binary_value(ply *p, const ply_type *type, double *value)
{
    if (bytes_left(p) < type->size)
        return cut_short(p);
    const bool big = p->header.big_endian;
    *value = type->real        ? reader_real(p->in.at, type->size, big)
             : type->is_signed ? (double)reader_signed(p->in.at, type->size, big)
                               : (double)reader_integer(p->in.at, type->size, big);
    p->in.at += type->size;
    return true;
}

static bool read_value(ply *p, const ply_type *type, double *value)
{
    if (p->header.binary)
        return read_binary_value(p, type, value);
    const word found = words_next(&p->in);
    if (found.length == 0)
        return *p->in.at ? wrong_length(p, "fewer") : cut_short(p);
    int64_t whole = 0;
    const char *end = word_integer(found.text, &whole);
    const char *rest = *end == '.' ? end + 1 + strspn(end + 1, "0") : end; /* "255.0" is whole */
    *value = (double)whole;
    return (type->real ? word_number(found, value) : end != found.text && rest == p->in.at) ||
           FAIL(p, "\"%.*s\" is not a number of the type %s", WORD_QUOTE(found), type->name);
}

/* Writers mean 0 to 255 by every integer type but ushort, and by a char too. */
static double scale_channel(const ply *p, const ply_type *type, double value)
{
    if (type->real)
        return value;
    const double full = type->size == 2 && !type->is_signed ? UINT16_MAX : UINT8_MAX;
    value += type->size == 1 && value < 0 ? 256 : 0;
    if (value < 0 || value > full)
        reader_leave_out(p->reader,
                         "the scale of its %s colours, of which some lie outside 0 to %.0f",
                         type->name, full);
    return value / full;
}

static bool append_index(ply *p, double index)
{
    const int64_t count = p->header.vertices->count;
    if (index >= (double)count || index < (p->element->kind == PLY_STRIP ? -1 : 0))
        return FAIL(p,
                    "%.*s %" PRId64 " has vertex index %.0f, which is out of range; the file has "
                    "%" PRId64 " vertices",
                    WORD_QUOTE(p->element->name), p->item, index, count);
    return READER_APPEND(p->reader, p->indices, (int32_t)index);
}

static bool read_property(ply *p, const ply_property *property)
{
    const ply_field field = property->field;
    double count = 1;
    TRY(!property->count_type || read_value(p, property->count_type, &count));
    if (count < 0)
        return FAIL(p, "a list cannot have a negative length");
    for (int64_t left = (int64_t)count; left > 0; left--) {
        double value = 0;
        TRY(read_value(p, property->type, &value));
        if (field == PLY_INDICES)
            TRY(append_index(p, value));
        else if (field == PLY_CORNER_TEXCOORDS)
            TRY(READER_APPEND(p->reader, p->texcoords, (float)value));
        else if (field >= PLY_COLOR && field < PLY_INDICES)
            p->fields[field] = scale_channel(p, property->type, value);
        else
            p->fields[field] = value;
    }
    return true;
}

/* False at the end of the file. */
static bool skip_blank_lines(words *in)
{
    for (;;) {
        const word found = words_next(in);
        if (found.length > 0 && found.text[0] != '#' && !word_is(found, "comment")) {
            in->at = found.text;
            return true;
        }
        TRY(words_next_line(in));
    }
}

static bool read_item(ply *p)
{
    p->indices.count = p->texcoords.count = 0;
    TRY(p->header.binary || skip_blank_lines(&p->in) || cut_short(p));
    for (size_t i = 0; i < p->element->property_count; i++)
        TRY(read_property(p, &p->element->properties[i]));
    if (p->header.binary)
        return true;
    const word extra = words_next(&p->in);
    TRY(extra.length == 0 || extra.text[0] == '#' || wrong_length(p, "more"));
    words_next_line(&p->in);
    return true;
}

/* ---- What the items mean ---- */

static vlit_color color_at(const ply *p, ply_field first)
{
    const double *v = p->fields + first;
    return (vlit_color){(float)v[0], (float)v[1], (float)v[2], (float)v[3]};
}

/* That of a vertex or a face. Its scale is known only at the end of the file. */
static vlit_color count_color(ply *p)
{
    const vlit_color color = color_at(p, PLY_COLOR);
    color_scale_count_rgb(&p->color_scale, color);
    color_scale_count(&p->alpha_scale, color.a);
    return color;
}

static void take_vertex(ply *p)
{
    mesh_geometry *geometry = p->geometry;
    const double *normal = p->fields + PLY_NORMAL;
    memcpy(p->positions[p->item].xyz, p->fields + PLY_POSITION, sizeof(wide_point));
    if (geometry->normals)
        geometry->normals[p->item] =
            (vlit_vec3){(float)normal[0], (float)normal[1], (float)normal[2]};
    for (size_t i = 0; geometry->texcoords && i < 2; i++)
        geometry->texcoords[2 * (size_t)p->item + i] = (float)p->fields[PLY_TEXCOORD + i];
    if (geometry->colors[0])
        geometry->colors[0][p->item] = p->colors_faces ? (vlit_color){0} : count_color(p);
}

static bool add_polygon(ply *p, const int32_t *vertices, size_t size)
{
    const vlit_color color = p->colors_faces ? count_color(p) : (vlit_color){0};
    for (size_t i = 0; i < size; i++) {
        geometry_corner own = {color, {NAN, NAN}, (uint32_t)vertices[i]};
        if (2 * i + 1 < p->texcoords.count)
            memcpy(own.texcoord, p->texcoords.items + 2 * i, sizeof own.texcoord);
        TRY(READER_APPEND(p->reader, p->corners, own.vertex));
        TRY(!(p->colors_faces || p->maps_faces) || READER_APPEND(p->reader, p->corner_values, own));
    }
    return READER_APPEND(p->reader, p->sizes, (uint32_t)size);
}

/* An index of -1 starts a new strip, and a repeated one joins two. */
static bool take_strips(ply *p)
{
    const int32_t *at = p->indices.items;
    for (size_t i = 0, length = 0; i < p->indices.count; i++) {
        length = at[i] < 0 ? 0 : length + 1;
        if (length < 3 || at[i] == at[i - 1] || at[i] == at[i - 2] || at[i - 1] == at[i - 2])
            continue;
        const size_t odd = length % 2;
        TRY(add_polygon(p, (int32_t[]){at[i - 1 - odd], at[i - 2 + odd], at[i]}, 3));
    }
    return true;
}

static vlit_color material_color(const ply *p, ply_field first)
{
    vlit_color color = color_at(p, first);
    color_scale scale = {0};
    color_scale_count_rgb(&scale, color);
    color.a /= color.a > 2 ? 255 : 1;
    return color_scale_apply(&scale, color);
}

static void take_material(ply *p)
{
    if (p->instance.has_material) {
        reader_leave_out(p->reader, "every material but the first");
        return;
    }
    vlit_material *material = &p->instance.material;
    p->instance.has_material = true;
    *material = (vlit_material){.diffuse = material_color(p, PLY_COLOR),
                                .ambient = material_color(p, PLY_AMBIENT),
                                .specular = material_color(p, PLY_SPECULAR),
                                .emissive = {0, 0, 0, 1},
                                .power = (float)p->fields[PLY_POWER]};
    const float alpha = material->diffuse.a;
    if (!ply_has(p->element, PLY_COLOR, 3))
        material->diffuse = COLOR_PLAIN;
    /* Nobody means the only material of a file to be invisible. */
    material->diffuse.a = alpha == 0 ? 1 : alpha;
    if (material->diffuse.a < 1)
        p->instance.surface.alpha = MESH_ALPHA_BLEND;
}

static bool read_element(ply *p, const ply_element *element)
{
    p->element = element;
    memset(p->fields, 0, sizeof p->fields);
    p->fields[PLY_COLOR + 3] = p->fields[PLY_AMBIENT + 3] = p->fields[PLY_SPECULAR + 3] = 1;
    for (size_t i = 0; i < 3 && element->kind != PLY_MATERIAL; i++)
        p->fields[PLY_COLOR + i] = ply_has(element, PLY_COLOR, 3) ? 0 : 1;
    for (p->item = 0; element->property_count > 0 && p->item < element->count; p->item++) {
        TRY(read_item(p));
        if (element->kind == PLY_VERTEX)
            take_vertex(p);
        else if (element->kind == PLY_MATERIAL)
            take_material(p);
        else if (element->kind != PLY_OTHER)
            TRY(element->kind == PLY_FACE ? add_polygon(p, p->indices.items, p->indices.count)
                                          : take_strips(p));
    }
    return true;
}

static bool begin_geometry(ply *p)
{
    const ply_element *vertices = p->header.vertices;
    const bool colored = ply_has(vertices, PLY_COLOR, 3);
    for (size_t i = 0; i < p->header.element_count; i++) {
        const ply_element *element = &p->header.elements[i];
        p->maps_faces |= ply_has(element, PLY_CORNER_TEXCOORDS, 1);
        p->colors_faces |= element->kind & (PLY_FACE | PLY_STRIP) && ply_has(element, PLY_COLOR, 3);
    }
    const unsigned attributes =
        (ply_has(vertices, PLY_NORMAL, 3) ? GEOMETRY_NORMALS : 0U) |
        (p->maps_faces || ply_has(vertices, PLY_TEXCOORD, 2) ? GEOMETRY_TEXCOORDS : 0U) |
        (colored || p->colors_faces ? GEOMETRY_COLOR1 : 0U);
    if (colored && p->colors_faces)
        reader_leave_out(p->reader, "the colours of faces, since its vertices have their own");
    if (!colored && ply_has(vertices, PLY_COLOR + 3, 1))
        reader_leave_out(p->reader, "the alpha of vertices that have no colour");
    p->colors_faces &= !colored;
    p->geometry = parts_add_geometry(p->reader, (size_t)vertices->count, 0, attributes);
    p->instance = parts_instance(p->reader);
    p->positions = reader_allocate(p->reader, (size_t)vertices->count, sizeof *p->positions);
    return p->geometry && p->positions;
}

/* ---- Once all is read ---- */

static vlit_color scaled_color(const ply *p, vlit_color color)
{
    color.a /= color_scale_full(&p->alpha_scale);
    return color_scale_apply(&p->color_scale, color);
}

/* Where faces have the colours, a vertex that is in none of them is white. */
static void finish_vertices(ply *p)
{
    mesh_geometry *geometry = p->geometry;
    geometry->origin = origin_choose(p->positions, geometry->vertex_count);
    for (size_t i = 0; i < geometry->vertex_count; i++) {
        geometry->positions[i] = origin_subtract(p->positions[i], geometry->origin);
        if (geometry->colors[0])
            geometry->colors[0][i] = p->colors_faces ? (vlit_color){1, 1, 1, 1}
                                                     : scaled_color(p, geometry->colors[0][i]);
    }
    reader_free(p->positions);
}

/* What its face does not give a corner, its vertex does. */
static geometry_corner finish_corner(const ply *p, geometry_corner corner)
{
    const mesh_geometry *geometry = p->geometry;
    if (geometry->colors[0])
        corner.color =
            p->colors_faces ? scaled_color(p, corner.color) : geometry->colors[0][corner.vertex];
    if (geometry->texcoords && isnan(corner.texcoord[0]))
        memcpy(corner.texcoord, geometry->texcoords + 2 * (size_t)corner.vertex,
               sizeof corner.texcoord);
    return corner;
}

static bool finish_faces(ply *p)
{
    reader *r = p->reader;
    mesh_geometry *geometry = p->geometry;
    TRY(polygons_cut_corners(r, geometry, p->sizes.items, p->sizes.count, p->corners.items));
    const size_t count = p->corner_values.count > 0 ? 3 * geometry->triangle_count : 0;
    geometry_corner *corners = reader_allocate(r, count, sizeof *corners);
    TRY(corners);
    for (size_t i = 0; i < count; i++)
        corners[i] = finish_corner(p, p->corner_values.items[geometry->indices[i]]);
    for (size_t i = 0; i < 3 * geometry->triangle_count; i++)
        geometry->indices[i] = p->corners.items[geometry->indices[i]];
    /* Normals come first, so that a seam or a change of colour makes no crease. */
    TRY(parts_mend_listed(r, geometry));
    for (size_t i = 0; i < count; i++)
        corners[i].vertex = geometry->indices[i];
    return count == 0 || geometry_split_corners(geometry, corners) || READER_NO_MEMORY(r);
}

static bool add_texture(ply *p)
{
    reader *r = p->reader;
    if (p->header.texture_count > 1)
        reader_leave_out(r, "its textures, since it has more than one \"TextureFile\"");
    if (p->header.texture_count != 1)
        return true;
    const char *name = reader_decode_name(r, p->header.texture.text, p->header.texture.length);
    TRY(name);
    mesh_surface *surface = &p->instance.surface;
    surface->texture = parts_texture(parts_add_image_file(r, r->path, name));
    surface->textured = surface->texture.image != READER_NONE;
    parts_brighten_under_texture(&p->instance.material.diffuse);
    return true;
}

bool ply_read(reader *r)
{
    ply *p = reader_allocate(r, 1, sizeof *p);
    TRY(p && ply_header_read(r, &p->in, &p->header));
    p->reader = r;
    if (!p->header.vertices)
        return true;
    TRY(begin_geometry(p));
    for (size_t i = 0; i < p->header.element_count; i++)
        TRY(read_element(p, &p->header.elements[i]));
    if (p->header.binary && bytes_left(p) > 2)
        reader_leave_out(r, "%zu bytes after what the header declares", bytes_left(p));
    if (!p->header.binary && skip_blank_lines(&p->in))
        return FAIL(p, "there is more data than the header declares");

    finish_vertices(p);
    return finish_faces(p) && add_texture(p) && parts_add_instance(r, &p->instance, "");
}
