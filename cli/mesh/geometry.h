/* Making and mending geometry. */
#ifndef VLIT_CLI_MESH_GEOMETRY_H
#define VLIT_CLI_MESH_GEOMETRY_H

#include "mesh/origin.h"

enum {
    GEOMETRY_COLORS = 4
};

/* Tightly packed, and shared by every part that is an instance of it. */
typedef struct mesh_geometry {
    size_t vertex_count;                 /* at least 1, and below 2^32 */
    vlit_vec3 *positions;                /* a mesh file's may hold NaN or infinity */
    vlit_vec3 *normals;                  /* or null */
    vlit_color *colors[GEOMETRY_COLORS]; /* each may be null */
    float *texcoords;                    /* (u, v) with v = 0 at the bottom, as in OBJ; or null */
    size_t triangle_count;               /* 0 for points */
    uint32_t *indices;                   /* three a triangle */
    vlit_box bounds;                     /* of the finite positions */
    wide_point origin; /* what was subtracted from the positions; a part's `world` adds it again */
} mesh_geometry;

typedef enum geometry_attribute {
    GEOMETRY_NORMALS = 1,
    GEOMETRY_TEXCOORDS = 2,
    GEOMETRY_COLOR1 = 4 /* and the next three bits */
} geometry_attribute;

/* An array with one element a vertex. */
typedef struct geometry_array {
    char *data;
    size_t element_size;
} geometry_array;

enum {
    GEOMETRY_ARRAYS = 3 + GEOMETRY_COLORS
};

/* Filled with zeros. Null for lack of memory. */
mesh_geometry *geometry_create(size_t vertex_count, size_t triangle_count, unsigned attributes);
void geometry_destroy(mesh_geometry *geometry);
unsigned geometry_attributes(const mesh_geometry *geometry);
/* Lists those that it has, the positions first, and returns how many. */
size_t geometry_arrays(const mesh_geometry *geometry, geometry_array arrays[GEOMETRY_ARRAYS]);
void geometry_bound(mesh_geometry *geometry);

/* A box that holds nothing, and one that holds `point` as well if that is finite. */
vlit_box geometry_empty_box(void);
void geometry_extend_box(vlit_box *box, vlit_vec3 point);

/* These fail only for lack of memory. */

/* Joins vertices that are equal in every attribute, keeping the order of first appearance. */
bool geometry_weld(mesh_geometry *geometry);
/* For each vertex, the first at the same position. The caller frees the result. */
uint32_t *geometry_find_places(const mesh_geometry *geometry);

/* What a triangle's corner has, where its vertex cannot hold it for all of its faces. */
typedef struct geometry_corner {
    vlit_color color;
    float texcoord[2];
    uint32_t vertex;
} geometry_corner;

/* Moves the first colours and the texture coordinates, if it has arrays for them, from `corners`
 * (one an index) into the vertices. A vertex goes to its first corner, and a copy of it, after all
 * the others, to each further one that differs. */
bool geometry_split_corners(mesh_geometry *geometry, const geometry_corner *corners);
/* Makes room for exactly `count` vertices in all. */
bool geometry_reserve(mesh_geometry *geometry, size_t count);

/* Adds a copy, in room that was reserved, and returns its index. */
uint32_t geometry_copy_vertex(mesh_geometry *geometry, uint32_t vertex);

#endif
