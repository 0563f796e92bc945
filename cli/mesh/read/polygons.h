/* Cutting polygons into triangles. */
#ifndef VLIT_CLI_MESH_READ_POLYGONS_H
#define VLIT_CLI_MESH_READ_POLYGONS_H

#include "mesh/read/reader.h"

/* A point or a line gives none. */
static inline size_t polygon_triangles(size_t corner_count)
{
    return corner_count > 2 ? corner_count - 2 : 0;
}

/* Gives a geometry that has no triangles those of `count` polygons, in order. `sizes` has the
 * corners in each. `corners` has their vertices, or is null for 0, 1, 2 and so on. */
bool polygons_cut(reader *r, mesh_geometry *geometry, const uint32_t *sizes, size_t count,
                  const uint32_t *corners);
/* The same, but each index is left as a place in `corners`. */
bool polygons_cut_corners(reader *r, mesh_geometry *geometry, const uint32_t *sizes, size_t count,
                          const uint32_t *corners);

#endif
