/* Seeded random scenes against the reference, in each shape that has its own kernel. */
#include "properties/suite.h"
#include "support/check.h"
#include "support/scene.h"

#include <math.h>
#include <string.h>

typedef enum extra {
    NOTHING = 0,
    RESIDENT = 1,
    OWN_LIGHTS = 2,
    BAD_VERTICES = 4
} extra;

static void spoil_vertices(test_scene *scene, uint64_t seed)
{
    test_random random = {seed};
    for (size_t i = 0; i < scene->vertex_count; i += 1 + test_below(&random, 40)) {
        test_vertex *vertex = &scene->vertices[i];
        float *fields[] = {&vertex->position.x, &vertex->position.y, &vertex->normal.z};
        const float value = test_one_in(&random, 2) ? NAN : -INFINITY;
        if (scene->pose_vertices && test_one_in(&random, 2)) {
            /* Past the matrices, which counts only where it has a weight. */
            memset(&scene->pose_vertices[i].indices[2 * test_below(&random, 2)], 0xff, 2);
            scene->pose_vertices[i].normal2.x = value;
        } else {
            *fields[test_below(&random, 3)] = value;
        }
    }
}

/* The quick run takes only `first_style`, since each costs pipelines. Every fourth is d3d6. */
static void check_styles(test_recipe recipe, unsigned extras, uint32_t first_style)
{
    static const vlit_format outputs[] = {VLIT_FORMAT_FLOAT4, VLIT_FORMAT_BGRA8, VLIT_FORMAT_FLOAT4,
                                          VLIT_FORMAT_HALF4, VLIT_FORMAT_RGBA8};
    const bool large = recipe.vertices > 10000;
    const uint32_t styles = !test_exhaustive() ? 1 : large ? 2 : 4;
    for (uint32_t style = first_style; style < first_style + styles; style++) {
        recipe.seed = recipe.style = style;
        recipe.output = outputs[style % TEST_COUNT(outputs)];
        test_scene scene = test_scene_create(recipe);
        if (extras & BAD_VERTICES)
            spoil_vertices(&scene, style);
        if (extras & OWN_LIGHTS)
            test_scene_choose_lights(&scene, style, (uint32_t)recipe.lights);
        test_scene_make_resident(&scene, extras & RESIDENT ? test_context() : NULL);
        test_run(test_context(), &scene.job);
        vlit_comparison found;
        assert_ok(vlit_job_compare(test_context(), &scene.job, NULL, &found, &test_error));
        test_scene_destroy(&scene);
        if (found.wrong > 0)
            print_error("in style %u\n", (unsigned)style);
        test_assert_passed(&found);
        assert_between(found.on_edge, 0, 1 + found.compared / 1000);
    }
}

static void a_small_draw(void **state)
{
    (void)state;
    check_styles((test_recipe){.vertices = 301, .lights = 5}, NOTHING, 2);
}

static void a_large_draw_with_one_light(void **state)
{
    (void)state;
    check_styles((test_recipe){.vertices = 17001, .lights = 1}, NOTHING, 101);
}

static void a_large_draw_with_eight_lights(void **state)
{
    (void)state;
    check_styles((test_recipe){.vertices = 17001, .lights = 8}, NOTHING, 0);
}

static void a_large_resident_draw_with_bad_vertices(void **state)
{
    (void)state;
    check_styles((test_recipe){.vertices = 17001, .lights = 4}, RESIDENT | BAD_VERTICES, 203);
}

static void a_large_draw_with_twelve_lights(void **state)
{
    (void)state;
    check_styles((test_recipe){.vertices = 17001, .lights = 12}, BAD_VERTICES, 302);
}

static void many_small_draws(void **state)
{
    (void)state;
    check_styles((test_recipe){.draws = 400, .vertices = 43, .lights = 4}, BAD_VERTICES, 400);
}

static void many_resident_draws_with_their_own_lights(void **state)
{
    (void)state;
    check_styles((test_recipe){.draws = 60, .vertices = 37, .lights = 11}, RESIDENT | OWN_LIGHTS,
                 500);
}

static void a_hundred_lights_of_every_type(void **state)
{
    (void)state;
    check_styles((test_recipe){.draws = 2, .vertices = 301, .lights = 100}, NOTHING, 603);
}

static void long_lists_of_own_lights(void **state)
{
    (void)state;
    check_styles((test_recipe){.draws = 5, .vertices = 99, .lights = 150}, OWN_LIGHTS, 700);
}

static void short_range_lights(void **state)
{
    (void)state;
    check_styles((test_recipe){.vertices = 17001, .lights = 200, .range = 0.6F}, BAD_VERTICES, 800);
}

static void short_range_lights_on_a_resident_mesh(void **state)
{
    (void)state;
    check_styles((test_recipe){.vertices = 17001, .lights = 200, .range = 0.6F}, RESIDENT, 901);
}

static void check_shapes(unsigned with, uint32_t first_style)
{
    check_styles((test_recipe){.draws = 30, .vertices = 43, .lights = 4, .with = with},
                 BAD_VERTICES, first_style);
    check_styles((test_recipe){.vertices = 17001, .lights = 3, .with = with}, RESIDENT,
                 first_style + 41);
    check_styles((test_recipe){0, 0, 3, 401, 100, 0.8F, .with = with}, RESIDENT | BAD_VERTICES,
                 first_style + 62);
}

static void blended_vertices(void **state)
{
    (void)state;
    check_shapes(TEST_BLENDED, 0);
}

static void tweened_vertices(void **state)
{
    (void)state;
    check_shapes(TEST_TWEENED, 1100);
}

static void in_the_opengl_dialect(void **state)
{
    (void)state;
    check_shapes(TEST_OPENGL, 1200);
}

static void with_geometry_outputs(void **state)
{
    (void)state;
    check_shapes(TEST_GEOMETRY, 1300);
}

static void posed_with_geometry_outputs(void **state)
{
    (void)state;
    check_shapes(TEST_BLENDED | TEST_GEOMETRY, 1400);
    check_styles((test_recipe){0, 0, 9, 70, 11, .with = TEST_BLENDED | TEST_GEOMETRY | TEST_OPENGL},
                 OWN_LIGHTS, 1500);
    check_styles((test_recipe){0, 0, 9, 70, 11, .with = TEST_TWEENED | TEST_GEOMETRY | TEST_OPENGL},
                 BAD_VERTICES, 1600);
}

static void draws_of_different_states_sizes_and_formats_in_one_job(void **state)
{
    (void)state;
    enum {
        PARTS = 8,
        EACH = 3
    };
    test_scene parts[PARTS];
    vlit_draw draws[PARTS * EACH];
    static const unsigned with[PARTS] = {
        [3] = TEST_BLENDED, TEST_TWEENED | TEST_GEOMETRY, [7] = TEST_BLENDED | TEST_GEOMETRY};
    for (uint32_t i = 0; i < PARTS; i++) {
        parts[i] = test_scene_create(
            (test_recipe){i, test_exhaustive() ? i : i % 3, EACH, i == 2 ? 17001 : 1 + 50 * i, 6,
                          .output = i % 2 ? VLIT_FORMAT_FLOAT4 : 0, with[i]});
        test_scene_make_resident(&parts[i], i % 3 == 0 ? test_context() : NULL);
        for (size_t k = 0; k < EACH; k++)
            draws[k * PARTS + i] = parts[i].draws[k];
    }
    vlit_job job = parts[0].job;
    job.draws = draws;
    job.draw_count = TEST_COUNT(draws);
    test_run_and_compare(test_context(), &job);
    for (size_t i = 0; i < PARTS; i++)
        test_scene_destroy(&parts[i]);
}

static void in_the_formats_of_old_programs(void **state)
{
    (void)state;
    check_shapes(TEST_COMPACT, 1700);
    check_styles((test_recipe){0, 0, 2, 9001, 40, 0.8F, .with = TEST_COMPACT | TEST_OPENGL},
                 NOTHING, 1800);
    check_styles((test_recipe){0, 0, 9, 70, 3, .with = TEST_COMPACT | TEST_BLENDED | TEST_GEOMETRY},
                 NOTHING, 1900);
}

int test_properties_scenes(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_small_draw),
        cmocka_unit_test(a_large_draw_with_one_light),
        cmocka_unit_test(a_large_draw_with_eight_lights),
        cmocka_unit_test(a_large_resident_draw_with_bad_vertices),
        cmocka_unit_test(a_large_draw_with_twelve_lights),
        cmocka_unit_test(many_small_draws),
        cmocka_unit_test(many_resident_draws_with_their_own_lights),
        cmocka_unit_test(a_hundred_lights_of_every_type),
        cmocka_unit_test(long_lists_of_own_lights),
        cmocka_unit_test(short_range_lights),
        cmocka_unit_test(short_range_lights_on_a_resident_mesh),
        cmocka_unit_test(blended_vertices),
        cmocka_unit_test(tweened_vertices),
        cmocka_unit_test(in_the_opengl_dialect),
        cmocka_unit_test(with_geometry_outputs),
        cmocka_unit_test(posed_with_geometry_outputs),
        cmocka_unit_test(draws_of_different_states_sizes_and_formats_in_one_job),
        cmocka_unit_test(in_the_formats_of_old_programs),
    };
    return cmocka_run_group_tests_name("scenes", tests, NULL, NULL);
}
