#include "mesh/formats/ply_header.h"

#include "text/text.h"

static const ply_type TYPES[] = {{"uchar", "uint8", 1},         {"char", "int8", 1, false, true},
                                 {"ushort", "uint16", 2},       {"short", "int16", 2, false, true},
                                 {"uint", "uint32", 4},         {"int", "int32", 4, false, true},
                                 {"float", "float32", 4, true}, {"double", "float64", 8, true}};

enum {
    FACES = PLY_FACE | PLY_STRIP,
    ANY = PLY_VERTEX | FACES | PLY_MATERIAL
};

/* Of two properties with one field, that of the earlier row is read. */
static const struct meaning {
    unsigned kinds;
    ply_field field;
    const char *names;
} MEANINGS[] = {
    {PLY_VERTEX, PLY_POSITION, "x"},
    {PLY_VERTEX, PLY_POSITION + 1, "y"},
    {PLY_VERTEX, PLY_POSITION + 2, "z"},
    {PLY_VERTEX, PLY_NORMAL, "nx normal_x normalx n_x"},
    {PLY_VERTEX, PLY_NORMAL + 1, "ny normal_y normaly n_y"},
    {PLY_VERTEX, PLY_NORMAL + 2, "nz normal_z normalz n_z"},
    {PLY_VERTEX, PLY_TEXCOORD, "u s tx texture_u texture_s"},
    {PLY_VERTEX, PLY_TEXCOORD + 1, "v t ty texture_v texture_t"},
    {ANY, PLY_COLOR, "red r"},
    {ANY, PLY_COLOR + 1, "green g"},
    {ANY, PLY_COLOR + 2, "blue b"},
    {ANY, PLY_COLOR + 3, "alpha a"},
    {PLY_MATERIAL, PLY_COLOR + 3, "opacity"},
    {ANY, PLY_COLOR, "diffuse_red"},
    {ANY, PLY_COLOR + 1, "diffuse_green"},
    {ANY, PLY_COLOR + 2, "diffuse_blue"},
    {ANY, PLY_COLOR + 3, "diffuse_alpha"},
    {PLY_MATERIAL, PLY_AMBIENT, "ambient_red"},
    {PLY_MATERIAL, PLY_AMBIENT + 1, "ambient_green"},
    {PLY_MATERIAL, PLY_AMBIENT + 2, "ambient_blue"},
    {PLY_MATERIAL, PLY_AMBIENT + 3, "ambient_alpha"},
    {PLY_MATERIAL, PLY_SPECULAR, "specular_red"},
    {PLY_MATERIAL, PLY_SPECULAR + 1, "specular_green"},
    {PLY_MATERIAL, PLY_SPECULAR + 2, "specular_blue"},
    {PLY_MATERIAL, PLY_SPECULAR + 3, "specular_alpha"},
    {PLY_MATERIAL, PLY_POWER, "specular_power"},
    {FACES, PLY_INDICES, "vertex_indices vertex_index"},
    {PLY_FACE, PLY_CORNER_TEXCOORDS, "texcoord"},
};

/* What scanners, editors and our own bakes note down, which changes neither shape nor colour. */
static const char HARMLESS[] = "confidence quality curvature flags material_index part texnumber";

static bool read_type(words *in, word name, const ply_type **type)
{
    for (size_t i = 0; i < COUNT_OF(TYPES); i++) {
        *type = &TYPES[i];
        if (word_is(name, TYPES[i].name) || word_is(name, TYPES[i].alias))
            return true;
    }
    return WORDS_FAIL(in, "\"%.*s\" is not a type that PLY has", WORD_QUOTE(name));
}

static bool read_property(words *in, ply_header *header)
{
    if (header->element_count == 0)
        return WORDS_FAIL(in, "this property comes before any element");
    if (header->property_count == PLY_MAX_PROPERTIES)
        return WORDS_FAIL(in, "there are more properties than the limit of %d", PLY_MAX_PROPERTIES);
    header->elements[header->element_count - 1].property_count++;
    ply_property *property = &header->properties[header->property_count++];
    word type = words_next(in);
    if (word_is(type, "list")) {
        TRY(read_type(in, words_next(in), &property->count_type));
        type = words_next(in);
    }
    TRY(read_type(in, type, &property->type));
    property->name = words_next(in);
    property->field = PLY_UNUSED;
    const bool indices = word_is_among(property->name, "vertex_indices vertex_index");
    if (property->count_type && (property->count_type->real || (indices && property->type->real)))
        return WORDS_FAIL(in, "a list's length and a vertex index must be of an integer type");
    return true;
}

static ply_kind kind_of(word name)
{
    return word_is(name, "vertex")      ? PLY_VERTEX
           : word_is(name, "face")      ? PLY_FACE
           : word_is(name, "tristrips") ? PLY_STRIP
           : word_is(name, "material")  ? PLY_MATERIAL
                                        : PLY_OTHER;
}

static bool read_element(words *in, ply_header *header)
{
    if (header->element_count == PLY_MAX_ELEMENTS)
        return WORDS_FAIL(in, "there are more elements than the limit of %d", PLY_MAX_ELEMENTS);
    ply_element *element = &header->elements[header->element_count++];
    element->name = words_next(in);
    element->kind = kind_of(element->name);
    element->properties = header->properties + header->property_count;
    const word count = words_next(in);
    const size_t size = in->reader->bytes.size;
    if (count.length == 0 || word_integer(count.text, &element->count) != in->at ||
        element->count < 0)
        return WORDS_FAIL(in, "\"%.*s\" is not a count", WORD_QUOTE(count));
    if (element->count > (int64_t)size)
        return WORDS_FAIL(in,
                          "the header declares %.*s of \"%.*s\", more than a file of %zu bytes can "
                          "hold; it is cut short or damaged",
                          WORD_QUOTE(count), WORD_QUOTE(element->name), size);
    if (element->kind != PLY_VERTEX || element->count == 0)
        return true;
    if (header->vertices)
        return WORDS_FAIL(in, "there is a second vertex element");
    header->vertices = element;
    return element->count <= MESH_MAX_VERTICES ||
           WORDS_FAIL(in, "there are more vertices than the limit of %d", MESH_MAX_VERTICES);
}

static bool read_format(words *in, ply_header *header)
{
    const word format = words_next(in);
    header->big_endian = word_is(format, "binary_big_endian");
    if (!word_is_among(format, "ascii binary_little_endian binary_big_endian"))
        return WORDS_FAIL(in, "\"%.*s\" is not a format that PLY has", WORD_QUOTE(format));
    return header->binary != word_is(format, "ascii") ||
           WORDS_FAIL(in, "the header's format is damaged");
}

static bool assign_fields(reader *r, ply_element *element)
{
    ply_property *end = element->properties + element->property_count;
    if (element->kind == PLY_OTHER) {
        if (!word_is(element->name, "camera"))
            reader_leave_out(r, "the element \"%.*s\"", WORD_QUOTE(element->name));
        return true;
    }
    for (const struct meaning *row = MEANINGS; row < MEANINGS + COUNT_OF(MEANINGS); row++) {
        for (ply_property *property = element->properties; property < end; property++) {
            if (row->kinds & element->kind && !ply_has(element, row->field, 1) &&
                (property->count_type != NULL) == (row->field >= PLY_INDICES) &&
                word_is_among(property->name, row->names)) {
                property->field = row->field;
                element->fields |= 1U << row->field;
            }
        }
    }
    for (const ply_property *property = element->properties; property < end; property++) {
        if (property->field == PLY_UNUSED && !word_is_among(property->name, HARMLESS))
            reader_leave_out(r, "the %.*s property \"%.*s\"", WORD_QUOTE(element->name),
                             WORD_QUOTE(property->name));
    }
    if (element->kind == PLY_VERTEX &&
        !(ply_has(element, PLY_POSITION, 1) && ply_has(element, PLY_POSITION + 1, 1)))
        return READER_FAIL(r, "its vertices have no x and y");
    return element->property_count > 0 ||
           READER_FAIL(r, "its \"%.*s\" has no property", WORD_QUOTE(element->name));
}

/* By the header's bytes as they are: a binary file must not be decoded as text. */
static bool is_binary(const reader *r)
{
    words in = {.at = r->bytes.data};
    while (words_next_line(&in)) {
        if (word_is(words_next(&in), "format"))
            return text_starts_with(words_next(&in).text, "binary");
    }
    return false;
}

static bool end_header(words *in, ply_header *header, bool lone_cr)
{
    words_rest_of_line(in);
    if (lone_cr && *in->at)
        in->at++;
    else
        words_next_line(in);
    for (size_t i = 0; i < header->element_count; i++)
        TRY(header->elements[i].count == 0 || assign_fields(in->reader, &header->elements[i]));
    return true;
}

/* Writers put remarks at the top with no "comment". Further down, it may be a damaged property. */
static bool pass_line(words *in, ply_header *header, word keyword)
{
    if (text_starts_with(keyword.text, "element\xc2\xa0") ||
        text_starts_with(keyword.text, "property\xc2\xa0"))
        return WORDS_FAIL(in, "this line has a no-break space, where it needs a plain one");
    if (word_is(keyword, "comment") && word_is(words_next(in), "TextureFile")) {
        header->texture = words_rest_of_line(in);
        header->texture_count += header->texture.length > 0;
    }
    if (header->element_count > 0 && keyword.length > 0 &&
        !word_is_among(keyword, "comment obj_info"))
        reader_leave_out(in->reader, "the header's line \"%.*s\"", WORD_QUOTE(keyword));
    return true;
}

bool ply_header_read(reader *r, words *in, ply_header *header)
{
    header->binary = is_binary(r);
    TRY(words_begin(r, !header->binary, in));
    in->at += text_starts_with(in->at, "\xef\xbb\xbf") ? 3 : 0;
    word keyword = words_next(in);
    while (keyword.length == 0 && words_next_line(in))
        keyword = words_next(in);
    if (!word_is(keyword, "ply"))
        return READER_FAIL(r, "this is not a PLY file: it does not start with \"ply\"");
    /* After a lone CR, a byte of binary data may look like the LF of a pair. */
    const bool lone_cr = in->at[0] == '\r' && in->at[1] != '\n';
    while (words_next_line(in)) {
        keyword = words_next(in);
        if (word_is(keyword, "end_header"))
            return end_header(in, header, lone_cr);
        TRY(!word_is(keyword, "format") || read_format(in, header));
        TRY(!word_is(keyword, "element") || read_element(in, header));
        TRY(!word_is(keyword, "property") || read_property(in, header));
        TRY(word_is_among(keyword, "format element property") || pass_line(in, header, keyword));
    }
    return WORDS_FAIL(in, "there is no \"end_header\"; the file is cut short or damaged");
}
