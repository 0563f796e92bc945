#include "mesh/formats/gltf/nodes.h"

#include "mesh/formats/gltf/accessors.h"
#include "mesh/matrix.h"

#include <string.h>

float *gltf_read_weights(gltf *g, const json_t *owner, size_t *count)
{
    *count = json_array_size(gltf_array(g, owner, "weights"));
    float *weights = *count > 0 ? reader_allocate(g->reader, *count, sizeof *weights) : NULL;
    if (weights && gltf_numbers(g, owner, "weights", *count, weights))
        return weights;
    *count = 0;
    return NULL;
}

static void read_node(gltf *g, gltf_node *nodes, size_t index)
{
    gltf_node *node = &nodes[index];
    node->json = gltf_item(g, "nodes", index);
    node->place = PLACEMENT_IDENTITY;
    if (gltf_doubles(g, node->json, "matrix", 16, node->local.m)) {
        float local[16];
        matrix_narrow(node->local, local);
        node->place = placement_from_matrix(local);
    } else {
        gltf_numbers(g, node->json, "scale", 3, node->place.scale);
        gltf_numbers(g, node->json, "rotation", 4, node->place.rotation);
        node->local = placement_to_matrix(&node->place);
        gltf_doubles(g, node->json, "translation", 3, node->local.m + 12);
    }
    node->weights = gltf_read_weights(g, node->json, &node->weight_count);
    const json_t *children = gltf_array(g, node->json, "children");
    for (size_t i = 0; i < json_array_size(children); i++) {
        const size_t child = gltf_index(g, "nodes", json_array_get(children, i));
        if (child != READER_NONE)
            nodes[child].parent = index;
    }
}

/* `width` is 0 for morph weights, of which a key has as many as the values allow. */
static bool read_keys(gltf *g, const json_t *sampler, size_t width, animation_keys *keys)
{
    reader *r = g->reader;
    const char *curve = gltf_string(g, sampler, "interpolation", "LINEAR");
    const bool cubic = strcmp(curve, "CUBICSPLINE") == 0;
    const bool step = strcmp(curve, "STEP") == 0;
    if (!cubic && !step && strcmp(curve, "LINEAR") != 0)
        reader_leave_out(r, "the interpolation \"%.20s\"", curve);
    accessor times;
    accessor values;
    TRY(accessor_read(g, json_object_get(sampler, "input"), "an animation's \"input\"", 1,
                      ACCESSOR_NUMBERS, &times) &&
        accessor_read(g, json_object_get(sampler, "output"), "an animation's \"output\"",
                      width ? width : 1, width == 3 ? ACCESSOR_NUMBERS : ACCESSOR_FRACTIONS,
                      &values));
    const size_t needed = times.count * (cubic ? 3 : 1);
    if (needed == 0 || values.count < needed ||
        (width ? values.count > needed : values.count % needed))
        return READER_FAIL(r, "an animation has %zu values for %zu times", values.count,
                           times.count);
    *keys = (animation_keys){times.count,
                             times.numbers,
                             values.numbers,
                             width ? width : values.count / needed,
                             cubic  ? ANIMATION_CUBIC
                             : step ? ANIMATION_STEP
                                    : ANIMATION_LINEAR,
                             width == 4};
    return true;
}

static bool apply_channel(gltf *g, const json_t *samplers, const json_t *channel, gltf_node *nodes)
{
    reader *r = g->reader;
    const json_t *target = gltf_object(g, channel, "target");
    const size_t index = gltf_index_at(g, target, "node", "nodes");
    const char *path = gltf_string(g, target, "path", "");
    gltf_node *node = index == READER_NONE ? NULL : &nodes[index];
    float *value = !node                              ? NULL
                   : strcmp(path, "scale") == 0       ? node->place.scale
                   : strcmp(path, "rotation") == 0    ? node->place.rotation
                   : strcmp(path, "translation") == 0 ? node->place.translation
                                                      : NULL;
    if (!value && (!node || strcmp(path, "weights") != 0)) {
        reader_leave_out(r, "an animation of \"%.20s\"", path);
        return true;
    }
    const json_t *sampler = json_array_get(samplers, gltf_size(g, channel, "sampler", READER_NONE));
    TRY(sampler || READER_FAIL(r, "an animation's \"sampler\" is out of range"));
    animation_keys keys;
    TRY(read_keys(g, sampler, !value ? 0 : value == node->place.rotation ? 4 : 3, &keys));
    if (value) {
        animation_sample(&keys, r->options->time, value);
        const wide_point offset = matrix_offset(node->local);
        node->local = placement_to_matrix(&node->place);
        if (value != node->place.translation)
            memcpy(node->local.m + 12, offset.xyz, sizeof offset.xyz);
    } else {
        TRY(node->weights = reader_allocate(r, keys.width, sizeof *node->weights));
        node->weight_count = keys.width;
        animation_sample(&keys, r->options->time, node->weights);
    }
    reader_free((void *)keys.times);
    reader_free((void *)keys.values);
    return true;
}

static bool animate(gltf *g, gltf_node *nodes)
{
    reader *r = g->reader;
    const size_t count = gltf_count(g, "animations");
    if (g->version1) {
        r->animated = count > 0;
        if (count > 0 && (r->options->has_time || r->options->animation))
            reader_leave_out(r, "the animations of glTF 1");
        return true;
    }
    const char **names = reader_allocate(r, count, sizeof *names);
    for (size_t i = 0; names && i < count; i++)
        names[i] = gltf_string(g, gltf_item(g, "animations", i), "name", "");
    size_t chosen = READER_NONE;
    TRY(names && animation_choose(r, names, count, &chosen));
    const json_t *animation = gltf_item(g, "animations", chosen);
    const json_t *channels = gltf_array(g, animation, "channels");
    for (size_t i = 0; i < json_array_size(channels); i++)
        TRY(apply_channel(g, gltf_array(g, animation, "samplers"), json_array_get(channels, i),
                          nodes));
    return true;
}

gltf_node *gltf_read_nodes(gltf *g)
{
    const size_t count = gltf_count(g, "nodes");
    gltf_node *nodes = reader_allocate(g->reader, count, sizeof *nodes);
    for (size_t i = 0; nodes && i < count; i++)
        nodes[i].parent = READER_NONE;
    for (size_t i = 0; nodes && i < count; i++)
        read_node(g, nodes, i);
    return nodes && animate(g, nodes) && !g->reader->failed ? nodes : NULL;
}

bool gltf_node_world(gltf *g, const gltf_node *nodes, size_t index, wide_matrix *world)
{
    *world = nodes[index].local;
    for (size_t depth = 0; (index = nodes[index].parent) != READER_NONE; depth++) {
        if (depth == MESH_MAX_NODE_DEPTH)
            return READER_FAIL(g->reader,
                               "nodes are recursive, or nested deeper than the limit of %d",
                               MESH_MAX_NODE_DEPTH);
        *world = matrix_product(*world, nodes[index].local);
    }
    return true;
}
