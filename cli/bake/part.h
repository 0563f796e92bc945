/* What the mesh formats share: a part's vertices and faces as they are to be stored. */
#ifndef VLIT_CLI_BAKE_PART_H
#define VLIT_CLI_BAKE_PART_H

#include "bake/lit_scene.h"

typedef struct baked_part {
    const lit_scene *lit;
    const scene_part *part;
    size_t first;          /* the vertices in the scene's earlier parts */
    double matrix[4][3];   /* applied to positions, as row vectors */
    double cofactor[3][3]; /* applied to normals */
    bool reversed;         /* the matrix mirrors, so faces are wound the other way */
    bool whole;            /* every position is finite */
} baked_part;

/* The vertices go through `matrix` (null for none), and then through the scene's mirror. */
baked_part bake_part(const lit_scene *lit, const scene_part *part, size_t first,
                     const float *matrix);

/* No format has room for NaN or infinity. Such a vertex keeps its number, is put in a corner of the
 * part, and loses its faces. */
void baked_position(const baked_part *baked, size_t vertex, float position[3]);
wide_point baked_wide_position(const baked_part *baked, size_t vertex);
/* Of unit length; +z for a normal that has no direction. */
void baked_normal(const baked_part *baked, size_t vertex, float normal[3]);
/* As on screen: diffuse, plus specular if the part adds it, blended with the fog. Red first. The
 * alpha is the diffuse one. */
void baked_color(const baked_part *baked, size_t vertex, uint8_t rgba[4]);
/* False if the face is left out. */
bool baked_triangle(const baked_part *baked, size_t triangle, uint32_t corners[3]);
size_t baked_triangle_count(const baked_part *baked);

#endif
