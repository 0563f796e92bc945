/* Every kernel of the Vulkan backend and every way of cutting work, whatever the device's limits.
 * These cases alone are the shortest check of a driver. */
#include "suite/suite.h"

enum {
    TREE_LIGHTS = 5000, /* more than two levels of 32 children can hold */
    TREE_VERTICES = 2048 + 3,
    HOT_LIGHTS = 700
};

/* A case's variant is its route, with this bit or without. */
enum {
    BY_ADDRESS = 0x100,
    ADDRESSED_BUFFERS = TRIAL_BUFFERS | BY_ADDRESS
};

static void take_route(trial *t)
{
    t->route = (trial_route)(t->variant & ~BY_ADDRESS);
    t->by_address = t->variant & BY_ADDRESS;
}

/* As most games' lights are. On lavapipe the kernel leaves out what no light has. */
static void plain_lights(trial *t)
{
    for (size_t i = 0; i < t->job.light_count; i++) {
        t->lights[i].ambient = (vlit_color){0};
        t->lights[i].falloff = 1;
    }
}

/* Some are empty, and some take their own few lights. */
static void vary_small_draws(trial *t, size_t index, vlit_draw *draw)
{
    static const uint32_t chosen[] = {2, 0, 1, 2};
    trial_place(draw->world, trial_random(t, -0.4f, 0.4f), 1, 0.1f);
    draw->material.ambient = trial_random_color(t, 1);
    draw->own_lights = index % 3 == 1;
    draw->light_indices = chosen;
    draw->light_index_count = draw->own_lights ? (uint32_t)(index % 5) : 0;
    draw->vertex_count -= index % (draw->vertex_count + 1);
}

static void small_draws(trial *t)
{
    take_route(t);
    t->draw_count = t->vertex_count / 24;
    t->vary = vary_small_draws;
}

/* A few of them reach each vertex. */
static void tree(trial *t)
{
    take_route(t);
    while (t->job.light_count < TREE_LIGHTS) {
        const vlit_light_type type = t->job.light_count % 4 ? VLIT_LIGHT_POINT : VLIT_LIGHT_SPOT;
        vlit_light *light = trial_add_light(t, type, 0.1f);
        light->position.x *= 2.2f;
        light->position.y *= 2.2f;
        light->position.z = trial_random(t, -0.3f, 0.5f);
        light->range = trial_random(t, 0.05f, 0.15f);
    }
}

static void mesh(trial *t, size_t parts)
{
    take_route(t);
    t->draw_count = parts;
    trial_scatter_lights(t);
    trial_shuffle(t);
}

static void whole_mesh(trial *t)
{
    mesh(t, 1);
}

static void mesh_in_parts(trial *t)
{
    mesh(t, 5);
}

static void carried_sums(trial *t)
{
    take_route(t);
    trial_scatter_lights(t);
    t->demands.limits.lights_per_pass = 100;
}

/* The budget leaves each workgroup some hundreds of steps, and in one corner more lights reach. */
static void watchdog(trial *t)
{
    tree(t);
    for (size_t i = 0; i < HOT_LIGHTS; i++) {
        vlit_light *light = trial_add_light(t, VLIT_LIGHT_POINT, 0.5f / HOT_LIGHTS);
        light->position = trial_random_vector(t, 0.05f, -0.1f);
        light->position.x += 0.8f;
        light->position.y += 0.8f;
        light->range = 0.6f;
    }
    t->demands.limits.work_per_submission = 512 * (uint64_t)t->vertex_count;
}

/* Through staging memory, as on a discrete GPU, in several submissions of several dispatches. */
static void small_limits(trial *t)
{
    t->draw_count = 3;
    t->demands.limits =
        (vlit_limits){.buffer_range = 65536, .staging_memory = 1 << 20, .group_count = 7};
    t->demands.disabled = VLIT_FEATURE_UNIFIED_MEMORY;
}

static void palettes(trial *t)
{
    suite_make_crowd(t);
    take_route(t);
}

/* The first draw takes all the lights. The others take a few, and half of them are blended. */
static void vary_kinds(trial *t, size_t index, vlit_draw *draw)
{
    static const uint32_t chosen[] = {TRIAL_SPOT, TRIAL_DIRECTIONAL, TRIAL_POINT};
    draw->pose = index % 2 ? &t->poses[index % TRIAL_POSES] : NULL;
    draw->own_lights = index > 0;
    draw->light_indices = chosen;
    draw->light_index_count = draw->own_lights ? (uint32_t)(index % 3 + 1) : 0;
    draw->state.local_viewer = index % 4 != 2;
}

static void stand_in(trial *t)
{
    palettes(t);
    trial_scatter_lights(t);
    t->draw_count = 6;
    t->vary = vary_kinds;
    t->demands.stand_in = true;
}

const suite_case path_cases[] = {
    {"paths/large-draw", plain_lights, TRIAL_HOST, SUITE_LARGE},
    {"paths/small-draws", small_draws, TRIAL_HOST, SUITE_SMALL},
    {"paths/tree", tree, TRIAL_HOST, TREE_VERTICES},
    {"paths/mesh", whole_mesh, TRIAL_RESIDENT, SUITE_LARGE},
    {"paths/mesh-in-parts", mesh_in_parts, TRIAL_RESIDENT, SUITE_LARGE},
    {"paths/palettes", palettes, TRIAL_HOST, SUITE_SMALL},
    {"paths/carried-sums", carried_sums, TRIAL_HOST},
    {"paths/watchdog", watchdog, TRIAL_HOST, TREE_VERTICES},
    {"paths/small-limits", small_limits, TRIAL_HOST, (size_t)3 * SUITE_LARGE},
    {"paths/buffers/large-draw", take_route, TRIAL_BUFFERS, SUITE_LARGE},
    {"paths/buffers/small-draws", small_draws, TRIAL_BUFFERS, SUITE_SMALL},
    {"paths/buffers/tree", tree, TRIAL_BUFFERS, TREE_VERTICES},
    {"paths/buffers/upload", mesh_in_parts, TRIAL_RECORDED_UPLOAD, SUITE_SMALL},
    {"paths/buffers/matrices", palettes, TRIAL_BUFFERS, SUITE_SMALL},
    {"paths/buffers/stand-in", stand_in, TRIAL_BUFFERS, SUITE_LARGE},
    {"paths/addresses/small-draws", small_draws, ADDRESSED_BUFFERS, SUITE_SMALL},
    {"paths/addresses/carried-sums", carried_sums, ADDRESSED_BUFFERS, SUITE_SMALL},
    {"paths/addresses/upload", mesh_in_parts, TRIAL_RECORDED_UPLOAD | BY_ADDRESS, SUITE_SMALL},
    {"paths/addresses/matrices", palettes, ADDRESSED_BUFFERS, SUITE_SMALL},
    {"paths/addresses/stand-in", stand_in, ADDRESSED_BUFFERS, SUITE_SMALL},
    {0}};
