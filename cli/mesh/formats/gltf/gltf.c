/* Walks through the scene, and adds each node's mesh and light. */
#include "mesh/formats/gltf/gltf.h"

#include "mesh/formats/gltf/accessors.h"
#include "mesh/formats/gltf/extensions.h"
#include "mesh/formats/gltf/nodes.h"
#include "mesh/formats/gltf/primitives.h"
#include "mesh/formats/gltf/sharing.h"
#include "mesh/matrix.h"
#include "mesh/read/parts.h"
#include "text/text.h"

#include <math.h>
#include <string.h>

static const float RIGHT_ANGLE = 1.57079633F;

typedef struct walk {
    gltf *g;
    gltf_node *nodes;
    /* For each mesh, its primitives as they are without a skin or weights of a node. */
    mesh_instance **shared;
    size_t visits_left; /* a node may have several parents */
} walk;

/* ---- Meshes ---- */

static bool read_joints(const walk *w, const json_t *json, wide_matrix world, skin *joints)
{
    gltf *g = w->g;
    const json_t *list = gltf_array(g, json, "joints");
    const json_t *reference = json_object_get(json, "inverseBindMatrices");
    const size_t count = joints->joint_count = json_array_size(list);
    accessor inverses = {.count = count};
    TRY(!reference ||
        accessor_read(g, reference, "\"inverseBindMatrices\"", 16, ACCESSOR_NUMBERS, &inverses));
    if (inverses.count < count)
        return READER_FAIL(g->reader, "a skin has %zu inverse bind matrices for %zu joints",
                           inverses.count, count);
    TRY(joints->matrices = reader_allocate(g->reader, count + 1, sizeof *joints->matrices));
    for (size_t i = 0; i < count; i++) {
        const size_t node = gltf_index(g, "nodes", json_array_get(list, i));
        TRY(node != READER_NONE || READER_FAIL(g->reader, "a skin has a joint that is null"));
        TRY(gltf_node_world(g, w->nodes, node, &joints->matrices[i]));
        if (reference)
            joints->matrices[i] =
                matrix_product(matrix_widen(inverses.numbers + 16 * i), joints->matrices[i]);
    }
    joints->matrices[count] = world;
    reader_free(inverses.numbers);
    return true;
}

/* An instance for each primitive; or null. */
static mesh_instance *read_mesh(gltf *g, const json_t *mesh, gltf_pose pose)
{
    const json_t *primitives = gltf_array(g, mesh, "primitives");
    const size_t count = json_array_size(primitives);
    if (!pose.weights)
        pose.weights = gltf_read_weights(g, mesh, &pose.weight_count);
    mesh_instance *instances = reader_allocate(g->reader, count, sizeof *instances);
    for (size_t i = 0; instances && i < count; i++) {
        if (!gltf_read_primitive(g, json_array_get(primitives, i), &pose, &instances[i]))
            return NULL;
    }
    return instances;
}

/* The copies that EXT_mesh_gpu_instancing makes of a node's mesh. */
typedef struct copies {
    size_t count;
    accessor scales, rotations, translations; /* each may have no numbers */
} copies;

static bool read_copies(gltf *g, const json_t *node, copies *read)
{
    const json_t *attributes =
        gltf_object(g, gltf_extension(g, node, "EXT_mesh_gpu_instancing"), "attributes");
    *read = (copies){READER_NONE};
    json_t *iterated = (json_t *)attributes; /* Jansson's iterators take no const */
    for (void *at = json_object_iter(iterated); at; at = json_object_iter_next(iterated, at)) {
        const char *name = json_object_iter_key(at);
        const bool turns = strcmp(name, "ROTATION") == 0;
        accessor *values = turns                              ? &read->rotations
                           : strcmp(name, "SCALE") == 0       ? &read->scales
                           : strcmp(name, "TRANSLATION") == 0 ? &read->translations
                                                              : NULL;
        if (!values) {
            reader_leave_out(g->reader, "the instances' attribute %.30s", name);
            continue;
        }
        TRY(accessor_read(g, json_object_iter_value(at), name, turns ? 4 : 3,
                          turns ? ACCESSOR_FRACTIONS : ACCESSOR_NUMBERS, values));
        if (read->count != READER_NONE && read->count != values->count)
            return READER_FAIL(g->reader, "a node has %zu of %s for %zu instances", values->count,
                               name, read->count);
        read->count = values->count;
    }
    read->count = read->count == READER_NONE ? 1 : read->count;
    return true;
}

static wide_matrix place_copy(const copies *all, size_t index, wide_matrix node_world)
{
    placement place = PLACEMENT_IDENTITY;
    if (all->scales.numbers)
        memcpy(place.scale, all->scales.numbers + 3 * index, sizeof place.scale);
    if (all->rotations.numbers)
        memcpy(place.rotation, all->rotations.numbers + 4 * index, sizeof place.rotation);
    if (all->translations.numbers)
        memcpy(place.translation, all->translations.numbers + 3 * index, sizeof place.translation);
    return matrix_product(placement_to_matrix(&place), node_world);
}

static bool add_copies(gltf *g, const json_t *node, const json_t *mesh,
                       const mesh_instance *primitives, wide_matrix world)
{
    const char *name = gltf_string(g, node, "name", "");
    name = *name ? name : gltf_string(g, mesh, "name", "");
    const size_t count = json_array_size(gltf_array(g, mesh, "primitives"));
    copies all;
    TRY(read_copies(g, node, &all));
    for (size_t copy = 0; count > 0 && copy < all.count; copy++) {
        for (size_t i = 0; i < count; i++) {
            mesh_instance instance = primitives[i];
            instance.world = place_copy(&all, copy, world);
            TRY(instance.geometry == READER_NONE || parts_add_instance(g->reader, &instance, name));
        }
    }
    reader_free(all.scales.numbers);
    reader_free(all.rotations.numbers);
    reader_free(all.translations.numbers);
    return true;
}

static bool add_mesh(const walk *w, const gltf_node *node, const json_t *reference,
                     wide_matrix world)
{
    gltf *g = w->g;
    const size_t index = gltf_index(g, "meshes", reference);
    if (index == READER_NONE)
        return !g->reader->failed;
    const json_t *mesh = gltf_item(g, "meshes", index);
    const json_t *joints = gltf_follow(g, node->json, "skin", "skins");
    if (joints && g->version1) {
        reader_leave_out(g->reader, "the skins of glTF 1");
        joints = NULL;
    }
    gltf_pose pose = {node->weights, node->weight_count};
    TRY(!joints || read_joints(w, joints, world, &pose.joints));
    mesh_instance *own = NULL;
    mesh_instance **primitives = joints || node->weights ? &own : &w->shared[index];
    TRY(*primitives || (*primitives = read_mesh(g, mesh, pose)));
    /* Joints place a skinned mesh in the world, and its own node has no say. */
    TRY(add_copies(g, node->json, mesh, *primitives, joints ? MATRIX_IDENTITY : world));
    reader_free(own);
    reader_free(pose.joints.matrices);
    return true;
}

/* ---- Lights ---- */

static bool describe_light(gltf *g, const json_t *json, wide_matrix placed, mesh_light *light)
{
    float world[16];
    matrix_narrow(placed, world);
    const char *type = gltf_string(g, json, "type", "");
    const float length = hypotf(hypotf(world[8], world[9]), world[10]);
    float color[4] = {1, 1, 1, 1};
    gltf_numbers(g, json, "color", 3, color);
    const json_t *spot = gltf_object(g, json, "spot");
    const float outer = gltf_number(g, spot, "outerConeAngle", RIGHT_ANGLE / 2);
    *light = (mesh_light){.color = gltf_color(g, color),
                          .intensity = fmaxf(gltf_number(g, json, "intensity", 1), 0),
                          .position = matrix_offset(placed),
                          .direction = {0, 0, -1},
                          .range = fmaxf(gltf_number(g, json, "range", 0), 0),
                          .outer_cone = fminf(fmaxf(outer, 0), RIGHT_ANGLE)};
    light->inner_cone =
        fminf(fmaxf(gltf_number(g, spot, "innerConeAngle", 0), 0), light->outer_cone);
    if (isnormal(length))
        light->direction = (vlit_vec3){-world[8] / length, -world[9] / length, -world[10] / length};
    light->type = strcmp(type, "directional") == 0 ? VLIT_LIGHT_DIRECTIONAL
                  : strcmp(type, "spot") == 0      ? VLIT_LIGHT_SPOT
                                                   : VLIT_LIGHT_POINT;
    if (light->type != VLIT_LIGHT_POINT || strcmp(type, "point") == 0)
        return true;
    reader_leave_out(g->reader, "a light of the type \"%.20s\"", type);
    return false;
}

static bool add_light(gltf *g, const json_t *node, wide_matrix world)
{
    reader *r = g->reader;
    mesh_model *model = r->model;
    const json_t *use = gltf_extension(g, node, "KHR_lights_punctual");
    if (!use)
        return true;
    const json_t *lights =
        gltf_array(g, gltf_extension(g, g->root, "KHR_lights_punctual"), "lights");
    const json_t *json = json_array_get(lights, gltf_size(g, use, "light", READER_NONE));
    TRY(json || READER_FAIL(r, "a node's \"light\" is out of range"));
    mesh_light light;
    if (!describe_light(g, json, world, &light))
        return true;
    text_copy(light.name, sizeof light.name,
              gltf_string(g, node, "name", gltf_string(g, json, "name", "")));
    float narrow[16];
    matrix_narrow(world, narrow);
    if (!matrix_is_finite(narrow) || !isfinite(light.color.r + light.color.g + light.color.b))
        return READER_FAIL(r, "the light \"%s\" has a place or a colour that is not finite",
                           light.name);
    if (model->light_count == MESH_MAX_LIGHTS)
        return READER_FAIL(r, "it passes the limit of %d lights", MESH_MAX_LIGHTS);
    mesh_light *grown = array_grow(model->lights, model->light_count, sizeof *grown);
    TRY(grown || READER_NO_MEMORY(r));
    model->lights = grown;
    grown[model->light_count++] = light;
    return true;
}

/* ---- The scene ---- */

static bool add_node(walk *w, size_t index, wide_matrix parent, int depth)
{
    gltf *g = w->g;
    reader *r = g->reader;
    TRY(index != READER_NONE || READER_FAIL(r, "a list of nodes has one that is null"));
    gltf_node *node = &w->nodes[index];
    if (node->open)
        return READER_FAIL(r, "nodes[%zu] is recursive: it is among its own children", index);
    if (depth > MESH_MAX_NODE_DEPTH)
        return READER_FAIL(r, "nodes are nested deeper than the limit of %d", MESH_MAX_NODE_DEPTH);
    if (w->visits_left-- == 0)
        return READER_FAIL(r, "its nodes repeat past the limit of %d parts", MESH_MAX_PARTS);
    if (!gltf_flag(g, gltf_extension(g, node->json, "KHR_node_visibility"), "visible", true))
        return true;
    const wide_matrix world = matrix_product(node->local, parent);
    TRY(add_mesh(w, node, json_object_get(node->json, "mesh"), world) &&
        add_light(g, node->json, world));
    const json_t *meshes = g->version1 ? gltf_array(g, node->json, "meshes") : NULL;
    for (size_t i = 0; i < json_array_size(meshes); i++)
        TRY(add_mesh(w, node, json_array_get(meshes, i), world));
    const json_t *children = gltf_array(g, node->json, "children");
    node->open = true;
    for (size_t i = 0; i < json_array_size(children); i++)
        TRY(add_node(w, gltf_index(g, "nodes", json_array_get(children, i)), world, depth + 1));
    node->open = false;
    return !r->failed;
}

bool gltf_read(reader *r)
{
    gltf g;
    TRY(gltf_open(r, &g) && gltf_check_extensions(&g) && sharing_find(&g));
    const size_t node_count = gltf_count(&g, "nodes");
    walk w = {&g, gltf_read_nodes(&g),
              reader_allocate(r, gltf_count(&g, "meshes"), sizeof(mesh_instance *)),
              node_count + MESH_MAX_PARTS};
    const size_t chosen = gltf_index_at(&g, g.root, "scene", "scenes");
    const json_t *scene = gltf_item(&g, "scenes", chosen == READER_NONE ? 0 : chosen);
    const json_t *roots = gltf_array(&g, scene, "nodes");
    TRY(w.nodes && w.shared && !r->failed);
    for (size_t i = 0; i < json_array_size(roots); i++)
        TRY(add_node(&w, gltf_index(&g, "nodes", json_array_get(roots, i)), MATRIX_IDENTITY, 0));
    /* A file with no scene is a library of things, which are all shown. */
    for (size_t i = 0; !scene && i < node_count; i++)
        TRY(w.nodes[i].parent != READER_NONE || add_node(&w, i, MATRIX_IDENTITY, 0));
    return true;
}
