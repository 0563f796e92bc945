#include "mesh/geometry.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void *allocate_if(bool wanted, size_t count, size_t size, bool *failed)
{
    void *memory = wanted ? calloc(count, size) : NULL;
    *failed |= wanted && !memory;
    return memory;
}

mesh_geometry *geometry_create(size_t vertex_count, size_t triangle_count, unsigned attributes)
{
    mesh_geometry *made = calloc(1, sizeof *made);
    if (!made)
        return NULL;
    const size_t count = vertex_count;
    bool failed = false;
    made->vertex_count = vertex_count;
    made->triangle_count = triangle_count;
    made->indices = allocate_if(triangle_count > 0, triangle_count, 3 * sizeof(uint32_t), &failed);
    made->positions = allocate_if(true, count, sizeof(vlit_vec3), &failed);
    made->normals = allocate_if(attributes & GEOMETRY_NORMALS, count, sizeof(vlit_vec3), &failed);
    made->texcoords =
        allocate_if(attributes & GEOMETRY_TEXCOORDS, count, 2 * sizeof(float), &failed);
    for (unsigned i = 0; i < GEOMETRY_COLORS; i++)
        made->colors[i] =
            allocate_if(attributes >> i & GEOMETRY_COLOR1, count, sizeof(vlit_color), &failed);
    if (!failed)
        return made;
    geometry_destroy(made);
    return NULL;
}

void geometry_destroy(mesh_geometry *geometry)
{
    if (!geometry)
        return;
    geometry_array arrays[GEOMETRY_ARRAYS];
    for (size_t i = geometry_arrays(geometry, arrays); i-- > 0;)
        free(arrays[i].data);
    free(geometry->indices);
    free(geometry);
}

unsigned geometry_attributes(const mesh_geometry *geometry)
{
    unsigned attributes = (geometry->normals ? GEOMETRY_NORMALS : 0U) |
                          (geometry->texcoords ? GEOMETRY_TEXCOORDS : 0U);
    for (unsigned i = 0; i < GEOMETRY_COLORS; i++)
        attributes |= (geometry->colors[i] ? GEOMETRY_COLOR1 : 0U) << i;
    return attributes;
}

size_t geometry_arrays(const mesh_geometry *geometry, geometry_array arrays[GEOMETRY_ARRAYS])
{
    size_t count = 0;
    arrays[count++] = (geometry_array){(char *)geometry->positions, sizeof(vlit_vec3)};
    if (geometry->normals)
        arrays[count++] = (geometry_array){(char *)geometry->normals, sizeof(vlit_vec3)};
    if (geometry->texcoords)
        arrays[count++] = (geometry_array){(char *)geometry->texcoords, 2 * sizeof(float)};
    for (size_t i = 0; i < GEOMETRY_COLORS; i++) {
        if (geometry->colors[i])
            arrays[count++] = (geometry_array){(char *)geometry->colors[i], sizeof(vlit_color)};
    }
    return count;
}

vlit_box geometry_empty_box(void)
{
    return (vlit_box){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
}

static void extend(float *min, float *max, float value)
{
    *min = value < *min ? value : *min;
    *max = value > *max ? value : *max;
}

void geometry_extend_box(vlit_box *box, vlit_vec3 point)
{
    if (!isfinite(point.x) || !isfinite(point.y) || !isfinite(point.z))
        return;
    extend(&box->min.x, &box->max.x, point.x);
    extend(&box->min.y, &box->max.y, point.y);
    extend(&box->min.z, &box->max.z, point.z);
}

void geometry_bound(mesh_geometry *geometry)
{
    vlit_box box = geometry_empty_box();
    for (size_t i = 0; i < geometry->vertex_count; i++)
        geometry_extend_box(&box, geometry->positions[i]);
    geometry->bounds = box.min.x <= box.max.x ? box : (vlit_box){0};
}

/* A float's bits, with minus zero as zero. */
static uint32_t word_at(const geometry_array *array, size_t vertex, size_t offset)
{
    uint32_t word = 0;
    memcpy(&word, array->data + vertex * array->element_size + offset, sizeof word);
    return word == 0x80000000U ? 0 : word;
}

static uint64_t hash_vertex(const geometry_array *arrays, size_t count, size_t vertex)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < count; i++) {
        for (size_t at = 0; at < arrays[i].element_size; at += sizeof(float)) {
            hash = (hash ^ word_at(&arrays[i], vertex, at)) * 0x9e3779b97f4a7c15U;
            hash ^= hash >> 32;
        }
    }
    return hash;
}

static bool same_vertex(const geometry_array *arrays, size_t count, size_t a, size_t b)
{
    for (size_t i = 0; i < count; i++) {
        for (size_t at = 0; at < arrays[i].element_size; at += sizeof(float)) {
            if (word_at(&arrays[i], a, at) != word_at(&arrays[i], b, at))
                return false;
        }
    }
    return true;
}

/* For each vertex, the first that equals it in `arrays`. The caller frees the result. */
static uint32_t *find_firsts(const geometry_array *arrays, size_t count, size_t vertex_count)
{
    size_t slot_count = 2;
    while (slot_count < vertex_count + vertex_count / 2 + 1)
        slot_count *= 2;
    uint32_t *slots = calloc(slot_count, sizeof *slots); /* a vertex plus 1 */
    uint32_t *firsts = slots ? calloc(vertex_count, sizeof *firsts) : NULL;
    /* The slots are found first, so that they can be fetched ahead of their turn. */
    for (size_t vertex = 0; firsts && vertex < vertex_count; vertex++)
        firsts[vertex] = (uint32_t)(hash_vertex(arrays, count, vertex) & (slot_count - 1));
    for (size_t vertex = 0; firsts && vertex < vertex_count; vertex++) {
#if defined(__GNUC__)
        if (vertex + 32 < vertex_count)
            __builtin_prefetch(&slots[firsts[vertex + 32]]);
#endif
        size_t slot = firsts[vertex];
        while (slots[slot] && !same_vertex(arrays, count, slots[slot] - 1, vertex))
            slot = (slot + 1) & (slot_count - 1);
        if (!slots[slot])
            slots[slot] = (uint32_t)vertex + 1;
        firsts[vertex] = slots[slot] - 1;
    }
    free(slots);
    return firsts;
}

bool geometry_weld(mesh_geometry *geometry)
{
    geometry_array arrays[GEOMETRY_ARRAYS];
    const size_t count = geometry_arrays(geometry, arrays);
    uint32_t *places = find_firsts(arrays, count, geometry->vertex_count);
    if (!places)
        return false;
    uint32_t kept = 0;
    for (size_t vertex = 0; vertex < geometry->vertex_count; vertex++) {
        if (places[vertex] != vertex) {
            places[vertex] = places[places[vertex]];
            continue;
        }
        for (size_t i = 0; i < count; i++) {
            const size_t size = arrays[i].element_size;
            memmove(arrays[i].data + kept * size, arrays[i].data + vertex * size, size);
        }
        places[vertex] = kept++;
    }
    geometry->vertex_count = kept;
    for (size_t i = 0; i < 3 * geometry->triangle_count; i++)
        geometry->indices[i] = places[geometry->indices[i]];
    free(places);
    return true;
}

uint32_t *geometry_find_places(const mesh_geometry *geometry)
{
    const geometry_array positions = {(char *)geometry->positions, sizeof(vlit_vec3)};
    return find_firsts(&positions, 1, geometry->vertex_count);
}

static void *resized(void *items, size_t size, bool *failed)
{
    void *moved = items ? realloc(items, size) : NULL;
    *failed |= items && !moved;
    return moved ? moved : items;
}

bool geometry_reserve(mesh_geometry *geometry, size_t count)
{
    bool failed = false;
    geometry->positions = resized(geometry->positions, count * sizeof(vlit_vec3), &failed);
    geometry->normals = resized(geometry->normals, count * sizeof(vlit_vec3), &failed);
    geometry->texcoords = resized(geometry->texcoords, count * 2 * sizeof(float), &failed);
    for (size_t i = 0; i < GEOMETRY_COLORS; i++)
        geometry->colors[i] = resized(geometry->colors[i], count * sizeof(vlit_color), &failed);
    return !failed;
}

uint32_t geometry_copy_vertex(mesh_geometry *geometry, uint32_t vertex)
{
    geometry_array arrays[GEOMETRY_ARRAYS];
    for (size_t i = geometry_arrays(geometry, arrays); i-- > 0;) {
        const size_t size = arrays[i].element_size;
        memcpy(arrays[i].data + geometry->vertex_count * size, arrays[i].data + vertex * size,
               size);
    }
    return (uint32_t)geometry->vertex_count++;
}

/* `firsts` has, for each corner, the first that equals it. */
static bool split_corners(mesh_geometry *geometry, const geometry_corner *corners,
                          const uint32_t *firsts)
{
    const size_t corner_count = 3 * geometry->triangle_count;
    size_t most = geometry->vertex_count;
    for (size_t i = 0; i < corner_count; i++)
        most += firsts[i] == i;
    bool *taken = calloc(geometry->vertex_count, sizeof *taken);
    const bool done = taken && geometry_reserve(geometry, most);
    for (size_t i = 0; done && i < corner_count; i++) {
        const uint32_t vertex = corners[i].vertex;
        if (firsts[i] != i)
            geometry->indices[i] = geometry->indices[firsts[i]];
        else if (taken[vertex])
            geometry->indices[i] = geometry_copy_vertex(geometry, vertex);
        taken[vertex] = true;
        const size_t own = geometry->indices[i];
        if (geometry->colors[0])
            geometry->colors[0][own] = corners[i].color;
        if (geometry->texcoords)
            memcpy(geometry->texcoords + 2 * own, corners[i].texcoord, sizeof corners->texcoord);
    }
    free(taken);
    return done;
}

bool geometry_split_corners(mesh_geometry *geometry, const geometry_corner *corners)
{
    const geometry_array keys = {(char *)corners, sizeof *corners};
    uint32_t *firsts = find_firsts(&keys, 1, 3 * geometry->triangle_count);
    const bool done = firsts && split_corners(geometry, corners, firsts);
    free(firsts);
    return done;
}
