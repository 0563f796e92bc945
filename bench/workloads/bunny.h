/* A closed, lumpy model whose vertices come in the order of a scanned one, such as the Stanford
 * bunny: a few neighbours in a row, and then a jump to anywhere else on it. */
#ifndef VLIT_BENCH_WORKLOADS_BUNNY_H
#define VLIT_BENCH_WORKLOADS_BUNNY_H

#include "workloads/surface.h"

#define BUNNY_RADIUS 10.0f /* before the lumps, which add or take a quarter */
#define BUNNY_AREA 1400.0f

/* The point at fractions of the way around it and up it. Equal steps cover about equal areas. */
surface_vertex bunny_point(float around, float up);

/* False if memory ran out. */
bool bunny_generate(size_t count, surface_vertex *vertices);

#endif
