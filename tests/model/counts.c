/* Counts either side of a vector, a workgroup and a block. */
#include "model/suite.h"
#include "support/check.h"
#include "support/scene.h"

#include <string.h>

/* Lights the first `count` of the scene's vertices, and sees that the next output is untouched. */
static void check_count(test_scene *scene, size_t count)
{
    uint32_t *diffuse = scene->outputs[0];
    uint32_t *specular = scene->outputs[1];
    diffuse[count] = specular[count] = 0x12345678;
    scene->draws[0].vertex_count = count;
    assert_int_equal(test_run_and_compare(test_context(), &scene->job).compared, count);
    assert_int_equal(vlit_context_stats(test_context()).vertices, count);
    assert_int_equal(diffuse[count], 0x12345678);
    assert_int_equal(specular[count], 0x12345678);
}

static void every_vertex_is_lit_and_no_more(void **state)
{
    (void)state;
    static const size_t middles[] = {1, 4, 8, 16, 32, 64, 128, 256, 1024, 16384};
    test_scene scene = test_scene_create((test_recipe){.seed = 1, .vertices = 16400, .lights = 3});
    for (int resident = 0; resident < 2; resident++) {
        test_scene_make_resident(&scene, resident ? test_context() : NULL);
        for (size_t i = 0; i < TEST_COUNT(middles); i++) {
            for (size_t count = middles[i] - 1; count <= middles[i] + 1; count++)
                check_count(&scene, count);
        }
    }
    test_scene_destroy(&scene);
}

static void a_draw_may_start_anywhere_in_its_vertices(void **state)
{
    (void)state;
    static const size_t firsts[] = {1, 15, 63, 257, 1023};
    test_scene scene = test_scene_create((test_recipe){.seed = 2, .vertices = 18000, .lights = 3});
    for (int resident = 0; resident < 2; resident++) {
        test_scene_make_resident(&scene, resident ? test_context() : NULL);
        for (size_t i = 0; i < TEST_COUNT(firsts); i++) {
            scene.draws[0].first_vertex = firsts[i];
            check_count(&scene, 300);
            check_count(&scene, scene.vertex_count - firsts[i]);
        }
    }
    test_scene_destroy(&scene);
}

static void every_light_counts(void **state)
{
    (void)state;
    static const size_t counts[] = {0, 1, 7, 8, 9, 15, 16, 17, 63, 64, 65, 255, 256, 257, 1025};
    for (size_t i = 0; i < TEST_COUNT(counts); i++) {
        const size_t lights = counts[i];
        test_scene scene =
            test_scene_create((test_recipe){.seed = 3, .vertices = 71, .lights = lights});
        /* One light's share of so many is under the tolerance, unless it is made brighter. */
        if (lights > 0)
            scene.lights[0].ambient.r = scene.lights[lights - 1].ambient.g = 0.2F;
        check_count(&scene, 70);
        test_scene_destroy(&scene);
    }
}

static void empty_jobs_draws_and_meshes_are_ordinary(void **state)
{
    (void)state;
    vlit_job job = vlit_job_default();
    assert_int_equal(test_run_and_compare(test_context(), &job).vertices, 0);

    vlit_mesh *empty = NULL;
    assert_ok(vlit_mesh_create(test_context(), &(vlit_vertices){0}, 0, &empty, &test_error));
    test_scene scene =
        test_scene_create((test_recipe){.seed = 4, .draws = 5, .vertices = 10, .lights = 3});
    scene.draws[0] = scene.draws[2] = scene.draws[4] = vlit_draw_default();
    scene.draws[2].mesh = empty;
    assert_int_equal(test_run_and_compare(test_context(), &scene.job).compared, 20);
    test_scene_destroy(&scene);
    vlit_mesh_destroy(empty);
}

static void a_mesh_keeps_its_own_copy(void **state)
{
    (void)state;
    test_scene scene = test_scene_create((test_recipe){.seed = 5, .vertices = 100, .lights = 3});
    test_scene_make_resident(&scene, test_context());
    test_vertex saved[100];
    memcpy(saved, scene.vertices, sizeof saved);
    memset(scene.vertices, 0, sizeof saved);
    test_run(test_context(), &scene.job);
    memcpy(scene.vertices, saved, sizeof saved);
    test_compare(NULL, &scene.job);
    test_scene_destroy(&scene);
}

int test_model_counts(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_vertex_is_lit_and_no_more),
        cmocka_unit_test(a_draw_may_start_anywhere_in_its_vertices),
        cmocka_unit_test(every_light_counts),
        cmocka_unit_test(empty_jobs_draws_and_meshes_are_ordinary),
        cmocka_unit_test(a_mesh_keeps_its_own_copy),
    };
    return cmocka_run_group_tests_name("counts", tests, NULL, NULL);
}
