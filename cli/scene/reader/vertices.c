#include "scene/reader/vertices.h"

#include <math.h>
#include <string.h>

enum {
    POSITION,
    NORMAL,
    COLOR1,
    WEIGHTS = COLOR1 + GEOMETRY_COLORS,
    INDICES,
    POSITION2,
    NORMAL2,
    VERTEX_KEYS
};

enum {
    MAX_INFLUENCES = 4
};

typedef struct vertex_layout {
    unsigned attributes;
    uint32_t influences, weight_count, index_count;
} vertex_layout;

/* Every influence is spelled out, and the places left over have no weight. */
typedef struct pose_values {
    float weights[MAX_INFLUENCES];
    uint16_t indices[MAX_INFLUENCES];
    vlit_vec3 position2, normal2;
} pose_values;

typedef struct vertex {
    vertex_layout layout;
    vlit_vec3 position, normal;
    vlit_color colors[GEOMETRY_COLORS];
    pose_values pose;
} vertex;

bool vertices_read_pose(const node *blend, const node *tween, scene *loaded, vlit_pose *pose)
{
    static const char *const keys[] = {"matrices"};
    *pose = (vlit_pose){.tweened = tween->json != NULL};
    node list;
    size_t count = 0;
    TRY(node_exclusive(blend, tween) && node_number(tween, &pose->tween) &&
        node_members(blend, keys, 1, &list) && node_array(&list, VLIT_MAX_MATRICES, &count));
    if (count == 0)
        return !blend->json || node_refuse(&list, "a list of one or more matrices");
    float *matrices = scene_allocate(loaded, count, 16 * sizeof(float), blend->source->error);
    TRY(matrices);
    for (size_t i = 0; i < count; i++) {
        const node item = node_item(&list, i);
        TRY(node_matrix(&item, matrices + 16 * i));
    }
    pose->matrices = matrices;
    pose->matrix_count = (uint32_t)count;
    return true;
}

static bool read_weights(const node *at, vertex *v)
{
    vertex_layout *layout = &v->layout;
    const bool none = !at->json || (json_is_array(at->json) && json_array_size(at->json) == 0);
    if (!none) {
        layout->weight_count =
            (uint32_t)node_numbers(at, 1, MAX_INFLUENCES, "up to 4 numbers", v->pose.weights);
        TRY(layout->weight_count > 0);
    }
    if (layout->weight_count == layout->influences ||
        layout->weight_count + 1 == layout->influences)
        return true;
    return NODE_FAIL(
        at, "has %u; it needs one for each of %s, which are %u, or one fewer", layout->weight_count,
        layout->index_count ? "the indices" : "the object's matrices", layout->influences);
}

/* Exporters fill the unused places of a vertex with any index, and a weight of 0. As in the
 * library, a derived weight need only be near 0 for that. */
static bool read_indices(const node *list, uint32_t matrix_count, vertex *v)
{
    double rest = 1;
    for (uint32_t i = 0; i < v->layout.influences; i++) {
        const node item = node_item(list, i);
        uint32_t index = i;
        TRY(node_whole(&item, 0, VLIT_MAX_MATRICES - 1, &index));
        if (i == v->layout.weight_count && index >= matrix_count && fabs(rest) < 0.006)
            rest = 0;
        const double weight = i < v->layout.weight_count ? v->pose.weights[i] : rest;
        if (index >= matrix_count && weight != 0)
            return NODE_FAIL(&item, "is %u and has a weight, but blend.matrices ends at index %u",
                             index, matrix_count - 1);
        v->pose.indices[i] = (uint16_t)index;
        v->pose.weights[i] = (float)weight;
        rest -= weight;
    }
    return true;
}

static bool read_influences(const node member[VERTEX_KEYS], uint32_t matrix_count, vertex *v)
{
    const node *indices = &member[INDICES];
    const size_t count = json_array_size(indices->json);
    if (indices->json && (count == 0 || count > MAX_INFLUENCES))
        return node_refuse(indices, "a list of 1 to 4 whole numbers");
    if (!indices->json && (matrix_count < 2 || matrix_count > MAX_INFLUENCES))
        return NODE_FAIL(indices, "is missing; without it, blend.matrices must hold 2 to 4, not %u",
                         matrix_count);
    v->layout.index_count = (uint32_t)count;
    v->layout.influences = count ? (uint32_t)count : matrix_count;
    return read_weights(&member[WEIGHTS], v) && read_indices(indices, matrix_count, v);
}

static bool read_second_pose(const node member[VERTEX_KEYS], vertex *v)
{
    if (!member[POSITION2].json)
        return NODE_FAIL(&member[POSITION2], "is missing; the object's \"tween\" needs it");
    if (!member[NORMAL].json != !member[NORMAL2].json)
        return NODE_FAIL(&member[member[NORMAL].json ? NORMAL2 : NORMAL],
                         "is missing; a tweened vertex has both normals or neither");
    return node_vector(&member[POSITION2], &v->pose.position2) &&
           node_vector(&member[NORMAL2], &v->pose.normal2);
}

static bool read_vertex(const node *list, size_t index, const vlit_pose *pose, vertex *v)
{
    static const char *const keys[VERTEX_KEYS] = {"position",  "normal", "color1",  "color2",
                                                  "color3",    "color4", "weights", "indices",
                                                  "position2", "normal2"};
    node item = node_item(list, index);
    item.nonfinite = true;
    node member[VERTEX_KEYS];
    TRY(node_members(&item, keys, VERTEX_KEYS, member));
    if (!member[POSITION].json)
        return node_refuse(&member[POSITION], "3 numbers");
    *v = (vertex){.layout.attributes = member[NORMAL].json ? GEOMETRY_NORMALS : 0U};
    TRY(node_vector(&member[POSITION], &v->position) && node_vector(&member[NORMAL], &v->normal));
    for (unsigned i = 0; i < GEOMETRY_COLORS; i++) {
        v->layout.attributes |= (member[COLOR1 + i].json ? GEOMETRY_COLOR1 : 0U) << i;
        TRY(node_color(&member[COLOR1 + i], &v->colors[i]));
    }
    for (size_t key = WEIGHTS; key < VERTEX_KEYS; key++) {
        const bool blends = key <= INDICES;
        if (member[key].json && !(blends ? pose->matrix_count > 0 : pose->tweened))
            return NODE_FAIL(&member[key], "goes only with a \"%s\" in its object",
                             blends ? "blend" : "tween");
    }
    if (pose->tweened)
        return read_second_pose(member, v);
    return pose->matrix_count == 0 || read_influences(member, pose->matrix_count, v);
}

static void store_vertex(const vertex *v, mesh_geometry *run, size_t index)
{
    run->positions[index] = v->position;
    if (run->normals)
        run->normals[index] = v->normal;
    for (size_t i = 0; i < GEOMETRY_COLORS; i++) {
        if (run->colors[i])
            run->colors[i][index] = v->colors[i];
    }
}

static vlit_attribute attribute_if(bool present, const void *first, vlit_format format)
{
    return present ? (vlit_attribute){first, sizeof(pose_values), format} : (vlit_attribute){0};
}

static scene_pose describe_pose(vlit_pose pose, vertex_layout layout, const pose_values *values)
{
    const bool normals = layout.attributes & GEOMETRY_NORMALS;
    pose.influences = layout.influences;
    pose.weight_count = layout.weight_count;
    const vlit_pose_attributes attributes = {
        attribute_if(layout.weight_count > 0, values->weights, VLIT_FORMAT_FLOAT4),
        attribute_if(layout.index_count > 0, values->indices, VLIT_FORMAT_UINT16X4),
        attribute_if(pose.tweened, &values->position2, VLIT_FORMAT_FLOAT3),
        attribute_if(pose.tweened && normals, &values->normal2, VLIT_FORMAT_FLOAT3)};
    return (scene_pose){pose, attributes};
}

/* Vertices that blend in different ways still share a draw, which is then given everything. */
static vertex_layout join_layouts(vertex_layout a, vertex_layout b)
{
    const uint32_t most = a.influences > b.influences ? a.influences : b.influences;
    return memcmp(&a, &b, sizeof a) == 0 ? a : (vertex_layout){a.attributes, most, most, most};
}

bool vertices_read_run(const node *list, size_t first, const vlit_pose *object_pose, scene *loaded,
                       const scene_pose **pose)
{
    cli_error *error = list->source->error;
    vertex v = {0};
    TRY(read_vertex(list, first, object_pose, &v));
    vertex_layout layout = v.layout;
    size_t count = 1;
    for (; first + count < json_array_size(list->json); count++) {
        TRY(read_vertex(list, first + count, object_pose, &v));
        if (v.layout.attributes != layout.attributes)
            break;
        layout = join_layouts(layout, v.layout);
    }

    mesh_geometry *run = geometry_create(count, 0, layout.attributes);
    TRY(scene_add_geometry(loaded, run, error));
    pose_values *values = NULL;
    if (object_pose->tweened || layout.influences > 0) {
        scene_pose *made = scene_allocate(loaded, 1, sizeof *made, error);
        values = made ? scene_allocate(loaded, count, sizeof *values, error) : NULL;
        TRY(values);
        *made = describe_pose(*object_pose, layout, values);
        *pose = made;
    }
    for (size_t i = 0; i < count; i++) {
        TRY(read_vertex(list, first + i, object_pose, &v));
        store_vertex(&v, run, i);
        if (values)
            values[i] = v.pose;
    }
    geometry_bound(run);
    return true;
}
