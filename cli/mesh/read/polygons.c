/* Ear clipping. Which diagonals it picks decides the normals that are made, and the order of the
 * copies at creases, so both rules here are part of what a file means. */
#include "mesh/read/polygons.h"

#include <cglm/cglm.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

/* A polygon's corners times its concave ones, which is what cutting it costs. */
static const uint64_t MOST_CORNER_PAIRS = 1000000000;

/* A corner of the polygon in hand, seen along its normal so that it runs anticlockwise. */
typedef struct corner {
    uint32_t place, vertex;
    bool blocked; /* it is no ear, and will be none until a neighbour is cut off */
    double x, y;
    struct corner *before, *after;
    struct corner *next_concave;
} corner;

static uint32_t *put_triangle(uint32_t *to, const corner *a, const corner *b, const corner *c)
{
    *to++ = a->place;
    *to++ = b->place;
    *to++ = c->place;
    return to;
}

static void direction(const vlit_vec3 *positions, const corner *from, const corner *to, vec3 unit)
{
    const vlit_vec3 a = positions[from->vertex];
    const vlit_vec3 b = positions[to->vertex];
    glm_vec3_normalize_to((vec3){b.x - a.x, b.y - a.y, b.z - a.z}, unit);
}

/* From its first corner, or from one where the diagonal's two angles pass half a turn. */
static void cut_quad(const vlit_vec3 *positions, const corner *ring, uint32_t *to)
{
    size_t start = 0;
    for (size_t i = 4; i-- > 0;) {
        vec3 edges[3];
        for (size_t k = 0; k < 3; k++)
            direction(positions, &ring[i], &ring[(i + 1 + k) % 4], edges[k]);
        if (glm_vec3_dot(edges[0], edges[1]) + glm_vec3_dot(edges[2], edges[1]) < -1e-6F)
            start = i;
    }
    to = put_triangle(to, &ring[start], &ring[(start + 1) % 4], &ring[(start + 2) % 4]);
    put_triangle(to, &ring[start], &ring[(start + 2) % 4], &ring[(start + 3) % 4]);
}

/* Drops the axis along which Newell's normal is longest. */
static void flatten(const vlit_vec3 *positions, corner *ring, size_t size)
{
    double normal[3] = {0};
    for (size_t i = 0; i < size; i++) {
        const vlit_vec3 a = positions[ring[i].vertex];
        const vlit_vec3 b = positions[ring[i].after->vertex];
        normal[0] += ((double)a.y - b.y) * ((double)a.z + b.z);
        normal[1] += ((double)a.z - b.z) * ((double)a.x + b.x);
        normal[2] += ((double)a.x - b.x) * ((double)a.y + b.y);
    }
    size_t axis = fabs(normal[0]) > fabs(normal[1]) ? 0 : 1;
    axis = fabs(normal[axis]) > fabs(normal[2]) ? axis : 2;
    for (size_t i = 0; i < size; i++) {
        const vlit_vec3 p = positions[ring[i].vertex];
        const double along[3] = {p.x, p.y, p.z};
        ring[i].x = along[(axis + 1) % 3];
        ring[i].y = normal[axis] < 0 ? -along[(axis + 2) % 3] : along[(axis + 2) % 3];
    }
}

/* Above 0 for a turn to the left. */
static double turn(const corner *a, const corner *b, const corner *c)
{
    return (b->x - a->x) * (c->y - a->y) - (b->y - a->y) * (c->x - a->x);
}

static bool coincide(const corner *a, const corner *b)
{
    return a->x == b->x && a->y == b->y;
}

/* If any corner lies in the triangle, then a concave one does. */
static bool is_ear(const corner *tip, const corner *concave)
{
    const corner *a = tip->before;
    const corner *c = tip->after;
    TRY(turn(a, tip, c) > 0);
    for (const corner *p = concave; p; p = p->next_concave)
        TRY(!p->after || turn(a, tip, p) < 0 || turn(tip, c, p) < 0 || turn(c, a, p) < 0 ||
            coincide(p, a) || coincide(p, tip) || coincide(p, c));
    return true;
}

static corner *list_concave(corner *ring, size_t size, size_t *count)
{
    corner *concave = NULL;
    for (corner *at = ring; at < ring + size; at++) {
        if (turn(at->before, at, at->after) <= 0) {
            at->next_concave = concave;
            concave = at;
            ++*count;
        }
    }
    return concave;
}

static bool cut_ears(reader *r, const vlit_vec3 *positions, corner *ring, size_t size, uint32_t *to)
{
    flatten(positions, ring, size);
    size_t concave_count = 0;
    const corner *concave = list_concave(ring, size, &concave_count);
    if ((uint64_t)size * concave_count > MOST_CORNER_PAIRS)
        return READER_FAIL(r,
                           "a polygon has %zu corners, of which %zu are concave; the limit for "
                           "their product is %" PRIu64,
                           size, concave_count, MOST_CORNER_PAIRS);
    corner *tip = ring;
    /* What is left of one that has no area, or that crosses itself, has no ear: it gets a fan. */
    for (size_t tried = 0; size > 2;) {
        corner *next = tip->after;
        if (size == 3 || tried >= size || (!tip->blocked && is_ear(tip, concave))) {
            to = put_triangle(to, tip->before, tip, next);
            tip->before->after = next;
            next->before = tip->before;
            next->blocked = next->before->blocked = false;
            tip->after = NULL;
            tried = tried >= size ? tried : 0;
            size--;
        } else {
            tip->blocked = true;
            tried++;
        }
        tip = next;
    }
    return true;
}

bool polygons_cut_corners(reader *r, mesh_geometry *geometry, const uint32_t *sizes, size_t count,
                          const uint32_t *corners)
{
    size_t triangles = 0;
    size_t largest = 0;
    for (size_t i = 0; i < count; i++) {
        triangles += polygon_triangles(sizes[i]);
        largest = sizes[i] > largest ? sizes[i] : largest;
    }
    if (triangles == 0)
        return true;
    if (triangles > MESH_MAX_TRIANGLES)
        return READER_FAIL(r, "it passes the limit of %d triangles", MESH_MAX_TRIANGLES);
    corner *ring = reader_allocate(r, largest, sizeof *ring);
    uint32_t *to = geometry->indices = calloc(triangles, 3 * sizeof *to);
    if (!ring || !to)
        return READER_NO_MEMORY(r);
    geometry->triangle_count = triangles;
    for (size_t i = 0, first = 0; i < count; first += sizes[i++]) {
        const size_t size = sizes[i];
        for (size_t k = 0; k < size; k++)
            ring[k] = (corner){(uint32_t)(first + k),
                               corners ? corners[first + k] : (uint32_t)(first + k),
                               .before = &ring[k > 0 ? k - 1 : size - 1],
                               .after = &ring[k + 1 < size ? k + 1 : 0]};
        if (size == 3)
            put_triangle(to, &ring[0], &ring[1], &ring[2]);
        else if (size == 4)
            cut_quad(geometry->positions, ring, to);
        else if (size > 4)
            TRY(cut_ears(r, geometry->positions, ring, size, to));
        to += 3 * polygon_triangles(size);
    }
    reader_free(ring);
    return true;
}

bool polygons_cut(reader *r, mesh_geometry *geometry, const uint32_t *sizes, size_t count,
                  const uint32_t *corners)
{
    TRY(polygons_cut_corners(r, geometry, sizes, count, corners));
    for (size_t i = 0; corners && i < 3 * geometry->triangle_count; i++)
        geometry->indices[i] = corners[geometry->indices[i]];
    return true;
}
