#include "geometry.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void *allocate_if(bool wanted, size_t count, size_t size, bool *failed)
{
    void *memory = wanted ? calloc(count, size) : NULL;
    *failed |= wanted && !memory;
    return memory;
}

scene_geometry *geometry_create(size_t vertex_count, size_t triangle_count, unsigned attributes)
{
    scene_geometry *made = calloc(1, sizeof *made);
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
    for (unsigned i = 0; i < SCENE_COLORS; i++)
        made->colors[i] =
            allocate_if(attributes >> i & GEOMETRY_COLOR1, count, sizeof(vlit_color), &failed);
    if (!failed)
        return made;
    geometry_destroy(made);
    return NULL;
}

void geometry_destroy(scene_geometry *geometry)
{
    if (!geometry)
        return;
    geometry_array arrays[GEOMETRY_ARRAYS];
    for (size_t i = geometry_arrays(geometry, arrays); i-- > 0;)
        free(arrays[i].data);
    free(geometry->indices);
    free(geometry);
}

unsigned geometry_attributes(const scene_geometry *geometry)
{
    unsigned attributes = (geometry->normals ? GEOMETRY_NORMALS : 0U) |
                          (geometry->texcoords ? GEOMETRY_TEXCOORDS : 0U);
    for (unsigned i = 0; i < SCENE_COLORS; i++)
        attributes |= (geometry->colors[i] ? GEOMETRY_COLOR1 : 0U) << i;
    return attributes;
}

size_t geometry_arrays(const scene_geometry *geometry, geometry_array arrays[GEOMETRY_ARRAYS])
{
    size_t count = 0;
    arrays[count++] = (geometry_array){(char *)geometry->positions, sizeof(vlit_vec3)};
    if (geometry->normals)
        arrays[count++] = (geometry_array){(char *)geometry->normals, sizeof(vlit_vec3)};
    if (geometry->texcoords)
        arrays[count++] = (geometry_array){(char *)geometry->texcoords, 2 * sizeof(float)};
    for (size_t i = 0; i < SCENE_COLORS; i++) {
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

void geometry_bound(scene_geometry *geometry)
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

bool geometry_weld(scene_geometry *geometry)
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

static bool is_zero(vlit_vec3 v)
{
    return v.x == 0 && v.y == 0 && v.z == 0;
}

/* The unit normal and the angle at each corner; false if it has no area. In double, so that no
 * model is too small or too large to square. */
static bool measure_triangle(const scene_geometry *geometry, const uint32_t corners[3],
                             vlit_vec3 *normal, float angles[3])
{
    double edges[3][3];
    for (size_t i = 0; i < 3; i++) {
        const vlit_vec3 from = geometry->positions[corners[i]];
        const vlit_vec3 to = geometry->positions[corners[(i + 1) % 3]];
        edges[i][0] = (double)to.x - from.x;
        edges[i][1] = (double)to.y - from.y;
        edges[i][2] = (double)to.z - from.z;
    }
    const double x = edges[0][1] * edges[1][2] - edges[0][2] * edges[1][1];
    const double y = edges[0][2] * edges[1][0] - edges[0][0] * edges[1][2];
    const double z = edges[0][0] * edges[1][1] - edges[0][1] * edges[1][0];
    const double area = sqrt(x * x + y * y + z * z);
    if (!isnormal(area))
        return false;
    *normal = (vlit_vec3){(float)(x / area), (float)(y / area), (float)(z / area)};
    const float right_angle = 1.57079633F;
    for (size_t i = 0; i < 2; i++) {
        const double *in = edges[(i + 2) % 3];
        const double *out = edges[i];
        const double dot = in[0] * out[0] + in[1] * out[1] + in[2] * out[2];
        angles[i] = right_angle + atanf((float)(dot / area));
    }
    angles[2] = 2 * right_angle - angles[0] - angles[1];
    return true;
}

typedef struct normal_sum {
    vlit_vec3 sum;
    vlit_vec3 last; /* for where the two sides of a sheet cancel */
} normal_sum;

static void add_faces(const scene_geometry *geometry, const uint32_t *firsts, normal_sum *sums)
{
    for (size_t triangle = 0; triangle < geometry->triangle_count; triangle++) {
        const uint32_t *corners = geometry->indices + 3 * triangle;
        vlit_vec3 normal;
        float angles[3];
        if (!measure_triangle(geometry, corners, &normal, angles))
            continue;
        for (size_t i = 0; i < 3; i++) {
            normal_sum *at = &sums[firsts ? firsts[corners[i]] : corners[i]];
            at->sum.x += angles[i] * normal.x;
            at->sum.y += angles[i] * normal.y;
            at->sum.z += angles[i] * normal.z;
            at->last = normal;
        }
    }
}

static vlit_vec3 mean_normal(const normal_sum *at)
{
    const vlit_vec3 sum = at->sum;
    const float length = sqrtf(sum.x * sum.x + sum.y * sum.y + sum.z * sum.z);
    return length > 1e-4F ? (vlit_vec3){sum.x / length, sum.y / length, sum.z / length} : at->last;
}

bool geometry_complete_normals(scene_geometry *geometry, bool across_seams)
{
    const size_t count = geometry->vertex_count;
    size_t complete = 0;
    while (geometry->normals && complete < count && !is_zero(geometry->normals[complete]))
        complete++;
    if (geometry->triangle_count == 0 || complete == count)
        return true;

    if (!geometry->normals)
        geometry->normals = calloc(count, sizeof(vlit_vec3));
    const geometry_array positions = {(char *)geometry->positions, sizeof(vlit_vec3)};
    uint32_t *firsts = across_seams ? find_firsts(&positions, 1, count) : NULL;
    normal_sum *sums = calloc(count, sizeof *sums);
    const bool ready = geometry->normals && sums && (firsts || !across_seams);
    if (ready)
        add_faces(geometry, firsts, sums);
    for (size_t i = 0; ready && i < count; i++) {
        if (is_zero(geometry->normals[i]))
            geometry->normals[i] = mean_normal(&sums[firsts ? firsts[i] : i]);
    }
    free(sums);
    free(firsts);
    return ready;
}
