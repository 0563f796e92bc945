/* Submissions keep to their budget, though only the device knows how many lights reach. */
#include "support/check.h"
#include "support/scene.h"

enum {
    BUDGET = 1 << 21,
    VERTICES = 4096,
    LIGHTS = 20000,
    FEW = 2 /* submissions: one for the lighting, and what sorting adds */
};

static vlit_context *context;

static int open_context(uint32_t disabled)
{
    vlit_options options = test_options(NULL);
    options.limits.work_per_submission = BUDGET;
    options.disabled = disabled;
    context = test_context_create(&options);
    return 0;
}

static int open_unified(void **state)
{
    (void)state;
    return open_context(0);
}

/* There the vertices and the table are copied too. */
static int open_staged(void **state)
{
    (void)state;
    return open_context(VLIT_FEATURE_UNIFIED_MEMORY);
}

static int open_default(void **state)
{
    (void)state;
    vlit_options options = test_options(NULL);
    context = test_context_create(&options);
    return 0;
}

static int close_context(void **state)
{
    (void)state;
    vlit_context_destroy(context);
    return 0;
}

static test_scene make_scene(size_t lights, float range)
{
    test_scene scene = test_scene_create((test_recipe){
        1, .vertices = VERTICES, .lights = lights, .range = range, .output = VLIT_FORMAT_FLOAT4});
    scene.draws->unclamped = true;
    return scene;
}

/* `reaching` lights are known to reach some vertex together. */
static vlit_stats light(const test_scene *scene, uint64_t reaching)
{
    test_run(context, &scene->job);
    const vlit_stats stats = vlit_context_stats(context);
    assert_true(test_compare_sample(context, &scene->job, BUDGET / 2).compared >= 20);
    assert_between(stats.vertex_lights, VERTICES * reaching, VERTICES * scene->job.light_count);
    assert_true(stats.submissions * BUDGET >= stats.vertex_lights);
    return stats;
}

/* Blocks that took every light would need forty. */
static void culled_lights_need_few_submissions(void **state)
{
    (void)state;
    test_scene scene = make_scene(LIGHTS, 0.05F);
    assert_between(light(&scene, 1).submissions, 1, FEW);
    test_scene_destroy(&scene);
}

static void a_resident_mesh_is_culled_whatever_its_order(void **state)
{
    (void)state;
    test_scene scene = make_scene(LIGHTS, 0.05F);
    test_scene_shuffle_vertices(&scene, 1);
    assert_true(light(&scene, 1).submissions > FEW);
    test_scene_make_resident(&scene, context);
    assert_between(light(&scene, 1).submissions, 1, FEW);

    /* So are its parts, though their blocks are wider. */
    vlit_draw parts[] = {scene.draws[0], scene.draws[0]};
    parts[0].vertex_count = parts[1].first_vertex = VERTICES / 2 - 5;
    parts[1].vertex_count = VERTICES / 2 + 5;
    parts[1].diffuse.offset = parts[1].specular.offset = parts[1].first_vertex * sizeof(vlit_color);
    scene.job.draws = parts;
    scene.job.draw_count = 2;
    assert_between(light(&scene, 1).submissions, 1, FEW);
    test_scene_destroy(&scene);
}

/* A submission of few vertices would leave most of a GPU idle. */
static void lights_that_all_reach_are_cut_into_passes(void **state)
{
    (void)state;
    enum {
        FEW_VERTICES = 1024,
        PASSES = 3
    };
    test_scene scene = make_scene(PASSES * BUDGET / FEW_VERTICES, 100);
    scene.draws->vertex_count = FEW_VERTICES;
    vlit_options options = test_options(NULL);
    options.limits.work_per_submission = BUDGET;
    options.disabled = VLIT_FEATURE_CULLING; /* so that no attempt is given up first */
    vlit_context *unculled = test_context_create(&options);
    test_run(unculled, &scene.job);
    const vlit_stats stats = vlit_context_stats(unculled);
    assert_int_equal(stats.submissions, PASSES);
    assert_int_equal(stats.dispatches, PASSES);
    if (vlit_context_device(unculled)->gpu || options.profile == VLIT_PROFILE_GPU)
        assert_int_equal(stats.invocations, PASSES * FEW_VERTICES);
    assert_true(test_compare_sample(unculled, &scene.job, BUDGET / 2).compared >= 20);
    test_scene_destroy(&scene);
    test_context_destroy(unculled);
}

static void all_the_lights_may_reach(void **state)
{
    (void)state;
    test_scene scene = make_scene(1000, 100);
    for (size_t i = 0; i < scene.job.light_count; i++)
        scene.lights[i].type = VLIT_LIGHT_POINT;
    scene.lights[7].type = VLIT_LIGHT_SPOT;
    light(&scene, scene.job.light_count);
    test_scene_destroy(&scene);
}

/* Only the last blocks set the overflow flag. The next run has forgotten it. */
static vlit_stats light_a_hot_spot(size_t lights)
{
    test_scene scene = make_scene(LIGHTS, 0.05F);
    const vlit_vec3 spot =
        test_transform(scene.vertices[VERTICES - 1].position, 1, scene.draws->world);
    for (vlit_light *hot = scene.lights; hot < scene.lights + lights; hot++) {
        *hot = vlit_light_default(VLIT_LIGHT_POINT);
        hot->position = (vlit_vec3){spot.x, spot.y, spot.z + 0.01F};
        hot->range = 0.05F;
        hot->ambient.r = 0.01F;
    }
    const vlit_stats stats = light(&scene, lights);
    test_compare_vertex(&scene.job, VERTICES - 1);

    for (size_t i = 0; i < lights; i++)
        scene.lights[i].enabled = false;
    assert_between(light(&scene, 1).submissions, 1, FEW);
    test_scene_destroy(&scene);
    return stats;
}

/* The first needs a larger step budget, and the second passes any. */
static void one_hot_spot_gets_all_its_lights(void **state)
{
    (void)state;
    assert_true(light_a_hot_spot(1000).vertex_lights < (uint64_t)VERTICES * LIGHTS / 2);
    light_a_hot_spot(5000);
}

static void distant_lights_count_against_the_budget(void **state)
{
    (void)state;
    static const size_t counts[] = {10, 400, 900};
    for (size_t i = 0; i < TEST_COUNT(counts); i++) {
        test_scene scene = make_scene(2000, 0.08F);
        for (size_t k = 0; k < counts[i]; k++)
            scene.lights[k * 2000 / counts[i]].type =
                k % 8 ? VLIT_LIGHT_DIRECTIONAL : VLIT_LIGHT_PARALLEL_POINT;
        light(&scene, counts[i]);
        test_scene_destroy(&scene);
    }
}

/* Mesa 22 ends an invocation's loops after 65,535 iterations. A pass in which every light reaches
 * comes near that, and so does a step budget that is spent on nodes with one light each. */
static void no_light_is_lost_to_the_limit_on_loops(void **state)
{
    (void)state;
    static const struct {
        size_t reaching, spacing;
    } cases[] = {{49152, 1}, {16000, 32}, {23500, 32}};
    for (size_t i = 0; i < TEST_COUNT(cases); i++) {
        const size_t lights = cases[i].reaching * cases[i].spacing;
        test_scene scene = test_scene_create(
            (test_recipe){1, .vertices = 4, .lights = lights, .output = VLIT_FORMAT_FLOAT4});
        scene.draws->unclamped = true;
        for (size_t k = 0; k < lights; k++) {
            scene.lights[k] = vlit_light_default(VLIT_LIGHT_POINT);
            scene.lights[k].position.z = 100;
            scene.lights[k].range = k % cases[i].spacing ? 1 : 1000;
            scene.lights[k].ambient.r = 0.01F;
        }
        test_run(context, &scene.job);
        test_compare_vertex(&scene.job, 3);
        test_scene_destroy(&scene);
    }
}

static int suite(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(culled_lights_need_few_submissions),
        cmocka_unit_test(a_resident_mesh_is_culled_whatever_its_order),
        cmocka_unit_test(lights_that_all_reach_are_cut_into_passes),
        cmocka_unit_test(all_the_lights_may_reach),
        cmocka_unit_test(one_hot_spot_gets_all_its_lights),
        cmocka_unit_test(distant_lights_count_against_the_budget),
    };
    const struct CMUnitTest staged[] = {cmocka_unit_test(one_hot_spot_gets_all_its_lights)};
    const struct CMUnitTest unlimited[] = {
        cmocka_unit_test(no_light_is_lost_to_the_limit_on_loops)};
    const int failures = cmocka_run_group_tests(tests, open_unified, close_context) +
                         cmocka_run_group_tests(unlimited, open_default, close_context);
    return failures + cmocka_run_group_tests(staged, open_staged, close_context);
}

int main(int argc, char **argv)
{
    return test_main(argc, argv, suite);
}
