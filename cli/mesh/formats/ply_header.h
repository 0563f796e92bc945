/* A PLY file's header: its elements, and what each of their properties means. */
#ifndef VLIT_CLI_MESH_FORMATS_PLY_HEADER_H
#define VLIT_CLI_MESH_FORMATS_PLY_HEADER_H

#include "mesh/read/words.h"

enum {
    PLY_MAX_ELEMENTS = 64,
    PLY_MAX_PROPERTIES = 512
};

typedef struct ply_type {
    const char *name, *alias;
    size_t size;
    bool real, is_signed;
} ply_type;

/* Bits, so that a name can have its meaning in several. */
typedef enum ply_kind {
    PLY_OTHER = 0,
    PLY_VERTEX = 1,
    PLY_FACE = 2,
    PLY_STRIP = 4,
    PLY_MATERIAL = 8
} ply_kind;

/* Where a property's value goes. A vector or a colour takes several in a row. */
typedef enum ply_field {
    PLY_POSITION = 0,
    PLY_NORMAL = PLY_POSITION + 3,
    PLY_TEXCOORD = PLY_NORMAL + 3,
    PLY_POWER = PLY_TEXCOORD + 2,
    PLY_COLOR,
    PLY_AMBIENT = PLY_COLOR + 4,
    PLY_SPECULAR = PLY_AMBIENT + 4,
    PLY_INDICES = PLY_SPECULAR + 4, /* this and the next are lists */
    PLY_CORNER_TEXCOORDS,
    PLY_UNUSED,
    PLY_FIELDS
} ply_field;

typedef struct ply_property {
    word name;
    const ply_type *type;
    const ply_type *count_type; /* of a list */
    ply_field field;
} ply_property;

typedef struct ply_element {
    word name;
    ply_kind kind;
    int64_t count;
    ply_property *properties;
    size_t property_count;
    uint32_t fields; /* a bit for each that it has */
} ply_element;

typedef struct ply_header {
    bool binary, big_endian;
    ply_element elements[PLY_MAX_ELEMENTS];
    size_t element_count;
    ply_property properties[PLY_MAX_PROPERTIES];
    size_t property_count;
    const ply_element *vertices; /* or null */
    word texture;                /* the name of a file, as MeshLab notes it in a comment */
    size_t texture_count;
} ply_header;

/* Starts `in`, and leaves it at the data. */
bool ply_header_read(reader *r, words *in, ply_header *header);

/* Whether it has any of `count` fields in a row. */
static inline bool ply_has(const ply_element *element, ply_field first, unsigned count)
{
    return element->fields >> first & ((1U << count) - 1);
}

#endif
