/* Each shape of job that the backends have a kernel or a path for. */
#include "suite/suite.h"

static void as_it_is(trial *t)
{
    (void)t;
}

static void no_vertices(trial *t)
{
    t->vertex_count = 0;
}

/* The variant is how many; they all reach most vertices. */
static void mixed_lights(trial *t)
{
    t->job.light_count = 0;
    for (int i = 0; i < t->variant; i++)
        trial_add_light(t, (vlit_light_type)(VLIT_LIGHT_POINT + i % 3), 1.5f / (float)t->variant);
}

/* More than a software driver's loops may run, with the largest terms at the ends of the list. */
static void very_many_lights(trial *t)
{
    t->variant = TRIAL_MOST_LIGHTS;
    mixed_lights(t);
    t->lights[0].ambient = (vlit_color){6, 5, 4, 0};
    t->lights[TRIAL_MOST_LIGHTS - 1] = t->lights[0];
    t->lights[TRIAL_MOST_LIGHTS - 1].ambient = (vlit_color){-6, -4.5f, -4.2f, 0};
}

static void vary_placement(trial *t, size_t index, vlit_draw *draw)
{
    (void)index;
    const float angle = trial_random(t, -0.6f, 0.6f);
    trial_place(draw->world, angle, trial_random(t, 0.8f, 1.3f), 0.2f);
    draw->material.ambient = trial_random_color(t, 1);
    draw->material.power = trial_random(t, 1, 30);
}

static void vary_everything(trial *t, size_t index, vlit_draw *draw)
{
    static const uint32_t chosen[] = {2, 0, 0, 11, 5, 7, 1, 3, 9, 10, 4, 6};
    vary_placement(t, index, draw);
    draw->state.specular_enable = index % 2;
    draw->own_lights = index % 3 != 0;
    draw->light_indices = chosen;
    draw->light_index_count = draw->own_lights ? (uint32_t)(index % 13) : 0;
    if (index % 50 == 7)
        draw->vertex_count = 0;
}

static void batch(trial *t)
{
    t->draw_count = 500;
    t->vary = vary_placement;
}

static void mixed_batch(trial *t)
{
    mixed_lights(t);
    t->draw_count = 200;
    t->vary = vary_everything;
}

static void short_batch(trial *t)
{
    mixed_batch(t);
    t->draw_count = 1500;
}

static void resident(trial *t)
{
    t->route = TRIAL_RESIDENT;
}

static void vary_instance(trial *t, size_t index, vlit_draw *draw)
{
    vary_placement(t, index, draw);
    draw->first_vertex = 5;
}

static void resident_instances(trial *t)
{
    resident(t);
    t->draw_count = 40;
    t->vary = vary_instance;
}

/* With the variant, in several parts. */
static void resident_shuffled(trial *t)
{
    resident(t);
    trial_scatter_lights(t);
    t->draw_count = t->variant ? 3 : 1;
    trial_shuffle(t);
}

static void streamed(trial *t)
{
    t->route = TRIAL_STREAM;
    if (t->variant)
        trial_scatter_lights(t);
}

const suite_case workload_cases[] = {
    {"counts/0", no_vertices, 0, 1},
    {"counts/1", as_it_is, 0, 1},
    {"counts/255", as_it_is, 0, 255},
    {"counts/256", as_it_is, 0, 256},
    {"counts/257", as_it_is, 0, 257},
    {"counts/16383", as_it_is, 0, 16383},
    {"counts/16384", as_it_is, 0, 16384},
    {"many-lights/8", mixed_lights, 8},
    {"many-lights/9", mixed_lights, 9},
    {"many-lights/100", mixed_lights, 100},
    {"many-lights/70000", very_many_lights, 0, 5},
    {"many-lights/culled", trial_scatter_lights},
    {"draws/placements", batch, 0, SUITE_LARGE},
    {"draws/own-lights-and-states", mixed_batch, 12, SUITE_LARGE},
    {"draws/short", short_batch, 12, (size_t)3 * SUITE_LARGE},
    {"resident/whole", resident},
    {"resident/instances", resident_instances, 0, SUITE_LARGE},
    {"resident/shuffled", resident_shuffled, false, SUITE_LARGE},
    {"resident/shuffled-parts", resident_shuffled, true, SUITE_LARGE},
    {"stream/few-lights", streamed, false, (size_t)3 * SUITE_LARGE},
    {"stream/culled", streamed, true, (size_t)2 * SUITE_LARGE},
    {0}};
