/* The rolling surface that most workloads light: a square grid of any number of vertices. */
#ifndef VLIT_BENCH_WORKLOADS_SURFACE_H
#define VLIT_BENCH_WORKLOADS_SURFACE_H

#include <vlit/vlit.h>

#define SURFACE_WIDTH 100.0f
#define SURFACE_AREA 10750.0f /* with its hills */

/* Both colours are BGRA8, and the alpha of `color1` is never zero. */
typedef struct surface_vertex {
    float position[3];
    float normal[3];
    uint32_t color1, color2;
} surface_vertex;

/* What lighting gives a vertex, as BGRA8. */
typedef struct color_pair {
    uint32_t diffuse, specular;
} color_pair;

typedef struct surface surface;

/* Its memory grows with the square root of the count. Null if there is not that much. */
surface *surface_create(uint64_t vertex_count);
void surface_destroy(surface *grid);

/* Writes `count` vertices from number `first`, in row order or in one fixed random order. */
void surface_generate(const surface *grid, bool shuffled, uint64_t first, size_t count,
                      surface_vertex *vertices);

/* The point at fractions `across` and `along` of the surface's width. */
surface_vertex surface_point(float across, float along);

/* The attributes of an array of vertices. Null gives the layout alone, as a stream wants it. */
vlit_vertices surface_attributes(const surface_vertex *vertices);

#endif
