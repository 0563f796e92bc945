/* Which pipelines are made, and how long they are kept. */
#include "support/check.h"
#include "support/scene.h"

enum {
    SMALL = 100,
    LARGE = 16384
};

static uint64_t compiled(const vlit_context *context)
{
    return vlit_context_stats(context).pipelines_compiled;
}

static void a_variant_is_compiled_once(void **state)
{
    (void)state;
    vlit_context *context = test_context_create(NULL);
    for (uint64_t seed = 1; seed <= 3; seed++) {
        test_scene scene =
            test_scene_create((test_recipe){.seed = seed, .vertices = LARGE, .lights = 3});
        test_run_and_compare(context, &scene.job);
        assert_int_equal(compiled(context), 1);
        assert_true((vlit_context_stats(context).compile_seconds > 0) == (seed == 1));
        test_scene_destroy(&scene);
    }
    test_context_destroy(context);
}

static void small_draws_share_a_variant_whatever_their_lights(void **state)
{
    (void)state;
    vlit_context *context = test_context_create(NULL);
    test_scene scene = test_scene_create((test_recipe){.seed = 1, .vertices = SMALL, .lights = 8});
    for (unsigned enabled = 0; enabled < 256; enabled += 5) {
        for (unsigned i = 0; i < 8; i++)
            scene.lights[i].enabled = enabled >> i & 1;
        scene.draws[0].material.power = (float)enabled;
        test_run_and_compare(context, &scene.job);
    }
    assert_int_equal(compiled(context), 1);
    test_scene_destroy(&scene);
    test_context_destroy(context);
}

static void the_last_piece_of_a_large_draw_is_large_too(void **state)
{
    (void)state;
    vlit_options options = test_options(NULL);
    options.limits.buffer_range = 16384;
    vlit_context *context = test_context_create(&options);
    test_scene scene = test_scene_create((test_recipe){.vertices = LARGE + 256, .lights = 2});
    for (uint64_t count = LARGE; count <= LARGE + 256; count += 32) {
        scene.draws[0].vertex_count = count;
        test_run_and_compare(context, &scene.job);
    }
    assert_int_equal(compiled(context), 1);
    test_scene_destroy(&scene);
    test_context_destroy(context);
}

static void the_order_of_draws_chooses_no_variant(void **state)
{
    (void)state;
    vlit_context *context = test_context_create(NULL);
    test_scene scene = test_scene_create((test_recipe){.draws = 900, .vertices = 100, .lights = 2});
    uint64_t first = 0;
    for (size_t turn = 0; turn < 3; turn++) {
        for (size_t i = 0; i < 900; i++) {
            scene.draws[i].material.power = 20;
            scene.draws[i].vertex_count = i % 3 == turn ? 20 : 100;
            scene.draws[i].state.specular_enable = i % 2;
        }
        test_run_and_compare(context, &scene.job);
        first = turn == 0 ? compiled(context) : first;
        assert_int_equal(compiled(context), first);
    }
    assert_between(first, 2, 4); /* with and without highlights; lavapipe tells the sizes apart */
    test_scene_destroy(&scene);
    test_context_destroy(context);
}

static void the_pipeline_unused_for_longest_makes_room(void **state)
{
    (void)state;
    static const struct {
        vlit_format output;
        uint64_t compiled;
    } steps[] = {{VLIT_FORMAT_BGRA8, 1}, {VLIT_FORMAT_RGBA8, 2}, {VLIT_FORMAT_BGRA8, 2},
                 {VLIT_FORMAT_HALF4, 3}, {VLIT_FORMAT_BGRA8, 3}, {VLIT_FORMAT_RGBA8, 4}};
    vlit_options options = test_options(NULL);
    options.limits.pipelines = 2;
    vlit_context *context = test_context_create(&options);
    for (size_t i = 0; i < sizeof steps / sizeof *steps; i++) {
        test_scene scene = test_scene_create(
            (test_recipe){.seed = 3, .vertices = SMALL, .lights = 2, .output = steps[i].output});
        test_run_and_compare(context, &scene.job);
        assert_int_equal(compiled(context), steps[i].compiled);
        assert_between(vlit_context_stats(context).pipelines, 1, 2);
        test_scene_destroy(&scene);
    }
    test_context_destroy(context);
}

/* Between them these set every bit that a multiplied-out power can have. */
static void integer_powers_match_the_reference(void **state)
{
    (void)state;
    static const float powers[] = {1, 42, 85, 128, 129};
    test_scene scene = test_scene_create(
        (test_recipe){.seed = 4, .vertices = LARGE, .lights = 2, .output = VLIT_FORMAT_FLOAT4});
    scene.draws[0].unclamped = true;
    for (size_t i = 0; i < LARGE; i += 100) { /* long enough for the power to saturate */
        vlit_vec3 *normal = &scene.vertices[i].normal;
        *normal = (vlit_vec3){normal->x * 50, normal->y * 50, normal->z * 50};
    }
    for (size_t i = 0; i < sizeof powers / sizeof *powers; i++) {
        scene.draws[0].material.power = powers[i];
        test_run_and_compare(test_context(), &scene.job);
    }
    test_scene_destroy(&scene);
}

/* Small draws share one pipeline for whole powers below 128, and another for the rest. */
static void each_small_draw_has_its_own_power(void **state)
{
    (void)state;
    test_scene scene = test_scene_create(
        (test_recipe){5, .draws = 300, .vertices = 60, .lights = 2, .output = VLIT_FORMAT_FLOAT4});
    for (size_t i = 0; i < 300; i++)
        scene.draws[i].material.power = (float)i / 2;
    test_run_and_compare(test_context(), &scene.job);
    test_scene_destroy(&scene);
}

/* CTest runs this one again with lavapipe's vectors narrower and wider. */
static void each_way_of_taking_lights_matches_the_reference(void **state)
{
    (void)state;
    static const test_recipe recipes[] = {
        {.seed = 5, .vertices = SMALL, .lights = 3},
        {.seed = 6, .vertices = LARGE + 1, .lights = 3},
        {.seed = 7, .vertices = 333, .lights = 64, .range = 2},
        {.seed = 8, .vertices = LARGE + 1, .lights = 300, .range = 0.5F},
        {.seed = 9, .draws = 1001, .vertices = 19, .lights = 7},
        {.seed = 10, .draws = 101, .vertices = 170, .lights = 7},
    };
    for (size_t i = 0; i < TEST_COUNT(recipes); i++) {
        test_scene scene = test_scene_create(recipes[i]);
        if (recipes[i].draws > 1)
            test_scene_choose_lights(&scene, 1, 8);
        test_run_and_compare(test_context(), &scene.job);
        test_scene_destroy(&scene);
    }
}

static int suite(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_variant_is_compiled_once),
        cmocka_unit_test(small_draws_share_a_variant_whatever_their_lights),
        cmocka_unit_test(the_last_piece_of_a_large_draw_is_large_too),
        cmocka_unit_test(the_order_of_draws_chooses_no_variant),
        cmocka_unit_test(the_pipeline_unused_for_longest_makes_room),
        cmocka_unit_test(integer_powers_match_the_reference),
        cmocka_unit_test(each_small_draw_has_its_own_power),
        cmocka_unit_test(each_way_of_taking_lights_matches_the_reference),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

int main(int argc, char **argv)
{
    return test_main(argc, argv, suite);
}
