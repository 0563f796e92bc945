/* Lights that the device sorts into a tree. */
#include "support/check.h"
#include "support/scene.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    LEAST_PAIRS = 1 << 22, /* of vertices and lights, for a draw's own list to be sorted */
    LEAST_LIGHTS = 129,
    CLOUD = 3000
};

/* About eight lights reach a vertex, and nothing is clamped, so that each of them shows. */
static test_scene make_scene(size_t lights)
{
    test_scene scene = test_scene_create((test_recipe){.seed = lights,
                                                       .vertices = LEAST_PAIRS / lights + 150,
                                                       .lights = lights,
                                                       .range = cbrtf(120 / (float)lights),
                                                       .output = VLIT_FORMAT_FLOAT4});
    scene.draws->unclamped = true;
    return scene;
}

static vlit_vec3 world_position(const test_scene *scene, size_t vertex)
{
    return test_transform(scene->vertices[vertex % scene->vertex_count].position, 1,
                          scene->draws->world);
}

static void assert_same_bytes(vlit_context *context, const test_scene *scene)
{
    const size_t bytes = scene->vertex_count * sizeof(vlit_color);
    void *before = memcpy(test_allocate(bytes, 1), scene->outputs[0], bytes);
    test_run(context, &scene->job);
    assert_memory_equal(before, scene->outputs[0], bytes);
    free(before);
}

/* The reference has time only for a sample, but the cpu can try every pair. Where they disagree, as
 * they may at the very end of a range, the reference decides. */
static void assert_same_without_culling(const test_scene *scene)
{
    vlit_color *unculled = test_allocate(scene->vertex_count, sizeof *unculled);
    vlit_draw draw = *scene->draws;
    vlit_job job = scene->job;
    draw.diffuse.data = unculled;
    draw.specular = (vlit_output){0};
    job.draws = &draw;
    vlit_options options = test_options("cpu");
    options.disabled = VLIT_FEATURE_CULLING;
    options.threads.count = 1;
    vlit_context *cpu = test_context_create(&options);
    test_run(cpu, &job);
    test_context_destroy(cpu);

    const vlit_color *culled = scene->outputs[0];
    for (size_t i = 0; i < scene->vertex_count; i++) {
        const float difference = fabsf(culled[i].r - unculled[i].r) +
                                 fabsf(culled[i].g - unculled[i].g) +
                                 fabsf(culled[i].b - unculled[i].b);
        if (!(difference < 1e-3F))
            test_compare_vertex(&scene->job, i);
    }
    free(unculled);
}

/* Destroys the scene. Sorting shows as further dispatches. */
static void check_scene(test_scene *scene, bool sorted)
{
    test_run(test_context(), &scene->job);
    assert_int_equal(vlit_context_stats(test_context()).dispatches > 1, sorted);
    assert_true(test_compare_sample(test_context(), &scene->job, LEAST_PAIRS / 4).compared >= 20);
    assert_same_bytes(test_context(), scene);
    assert_same_without_culling(scene);
    test_scene_destroy(scene);
}

/* Either side of where a merge or a level is added. Each light is aimed at a vertex. */
static void no_light_is_lost_at_any_size(void **state)
{
    (void)state;
    static const size_t counts[] = {128, 129, 257, 1024, 1025, 4096, 4097, 32768, 32769};
    for (size_t i = 0; i < TEST_COUNT(counts); i++) {
        test_scene scene = make_scene(counts[i]);
        for (size_t k = 0; k < counts[i]; k++) {
            vlit_light *light = &scene.lights[k];
            light->position = world_position(&scene, k * 7919);
            light->position.z -= light->range / 2;
            light->direction = (vlit_vec3){0, 0, 1};
        }
        check_scene(&scene, counts[i] >= LEAST_LIGHTS);
    }
}

static void too_few_vertices_take_their_own_list_unsorted(void **state)
{
    (void)state;
    static const size_t counts[] = {1025, 32769};
    for (size_t i = 0; i < TEST_COUNT(counts); i++) {
        for (size_t enough = 0; enough < 2; enough++) {
            test_scene scene = make_scene(counts[i]);
            scene.draws->vertex_count = scene.vertex_count = LEAST_PAIRS / counts[i] - 1 + enough;
            scene.draws->own_lights = true;
            scene.draws->light_index_count = (uint32_t)counts[i];
            scene.draws->light_indices = scene.light_indices =
                test_allocate(counts[i], sizeof(uint32_t));
            for (uint32_t k = 0; k < counts[i]; k++)
                scene.light_indices[k] = k;
            check_scene(&scene, enough);
        }
    }
}

/* Unless each cluster is sorted finely, blocks pass their step budget and the job is run again. */
static void clusters_may_lie_far_apart(void **state)
{
    (void)state;
    enum {
        LIGHTS = 40000,
        VERTICES = 4096
    };
    vlit_options options = test_options(NULL);
    options.limits.work_per_submission = 1 << 21;
    vlit_context *context = test_context_create(&options);
    for (int axis = 0; axis < 3; axis++) {
        test_scene scene = test_scene_create((test_recipe){1, 0, 1, VERTICES, LIGHTS, 0.05F});
        for (size_t i = 0; i < LIGHTS; i++)
            *(axis == 0   ? &scene.lights[i].position.x
              : axis == 1 ? &scene.lights[i].position.y
                          : &scene.lights[i].position.z) += 20000 * (float)(i % 4);
        test_run(context, &scene.job);
        assert_between(vlit_context_stats(context).vertex_lights, 1, VERTICES * 512);
        test_compare_sample(context, &scene.job, LEAST_PAIRS / 4);
        test_scene_destroy(&scene);
    }
    test_context_destroy(context);
}

static void a_list_is_sorted_once_for_all_the_chunks_of_a_job(void **state)
{
    (void)state;
    vlit_options options = test_options(NULL);
    options.limits.staging_memory = 65536;
    vlit_context *context = test_context_create(&options);
    test_scene scene = make_scene(1000);
    test_run(test_context(), &scene.job);
    const uint64_t sorting = vlit_context_stats(test_context()).dispatches - 1;
    test_run(context, &scene.job);
    const vlit_stats stats = vlit_context_stats(context);
    assert_true(stats.submissions > 4);
    assert_int_equal(stats.dispatches, sorting + stats.submissions);
    test_compare_sample(context, &scene.job, LEAST_PAIRS / 4);
    test_scene_destroy(&scene);
    test_context_destroy(context);
}

static void lights_may_fill_a_solid_a_plane_a_line_or_a_point(void **state)
{
    (void)state;
    for (int flattened = 0; flattened <= 3; flattened++) {
        test_scene scene = make_scene(CLOUD);
        const vlit_vec3 point = world_position(&scene, 700);
        for (vlit_light *light = scene.lights; light < scene.lights + CLOUD; light++) {
            light->position.y = flattened > 0 ? point.y : light->position.y;
            light->position.z = flattened > 1 ? point.z + 0.05F : light->position.z;
            light->position.x = flattened > 2 ? point.x : light->position.x;
        }
        check_scene(&scene, true);
    }
}

static void far_unlimited_distant_and_disabled_lights_may_be_among_them(void **state)
{
    (void)state;
    static const float places[] = {60, -1e9F, 1e18F};
    for (size_t i = 0; i < TEST_COUNT(places); i++) {
        test_scene scene = make_scene(CLOUD);
        scene.lights[0].position.x = places[i];
        scene.lights[3] = vlit_light_default(VLIT_LIGHT_POINT);
        scene.lights[3].position.y = places[i];
        scene.lights[3].range = 1.5F * fabsf(places[i]);
        scene.lights[3].ambient.g = 0.5F;
        scene.lights[100].range = FLT_MAX;
        scene.lights[101].range = INFINITY;
        scene.lights[102].range = 0;
        for (size_t k = 200; k < CLOUD; k += 100) {
            scene.lights[k].type = k % 200 ? VLIT_LIGHT_DIRECTIONAL : VLIT_LIGHT_PARALLEL_POINT;
            scene.lights[k + 1].enabled = false;
        }
        check_scene(&scene, true);
    }
}

/* One corner has the highest key of all, which must not pass for the end of a run. */
static void lights_may_lie_beyond_every_corner(void **state)
{
    (void)state;
    test_scene scene = make_scene(CLOUD);
    for (size_t k = 0; k < 32; k++) {
        vlit_light *light = &scene.lights[CLOUD - 1 - 93 * k];
        *light = vlit_light_default(VLIT_LIGHT_POINT);
        light->position =
            (vlit_vec3){k & 1 ? 1e3F : -1e3F, k & 2 ? 1e3F : -1e3F, k & 4 ? 1e3F : -1e3F};
        light->range = 1e4F;
        light->ambient.g = 0.1F + 0.01F * (float)k;
    }
    check_scene(&scene, true);
}

static void an_own_list_with_repeats_is_sorted_too(void **state)
{
    (void)state;
    test_scene scene = make_scene(CLOUD);
    test_random random = {1};
    scene.draws->own_lights = true;
    scene.draws->light_index_count = 2 * CLOUD;
    scene.draws->light_indices = scene.light_indices = test_allocate(2 * CLOUD, sizeof(uint32_t));
    for (size_t i = 0; i < 2 * CLOUD; i++)
        scene.light_indices[i] = test_below(&random, CLOUD / 2);
    for (size_t i = 0; i < CLOUD; i += 9)
        scene.lights[i].enabled = false;
    check_scene(&scene, true);
}

/* The second also stages its table, as a discrete GPU may have to. */
static void another_context_gives_the_same_bytes(void **state)
{
    (void)state;
    test_scene scene = make_scene(CLOUD);
    test_run(test_context(), &scene.job);
    assert_same_bytes(test_context_without(VLIT_FEATURE_UNIFIED_MEMORY), &scene);
    test_scene_destroy(&scene);
}

static int suite(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_light_is_lost_at_any_size),
        cmocka_unit_test(too_few_vertices_take_their_own_list_unsorted),
        cmocka_unit_test(clusters_may_lie_far_apart),
        cmocka_unit_test(a_list_is_sorted_once_for_all_the_chunks_of_a_job),
        cmocka_unit_test(lights_may_fill_a_solid_a_plane_a_line_or_a_point),
        cmocka_unit_test(far_unlimited_distant_and_disabled_lights_may_be_among_them),
        cmocka_unit_test(lights_may_lie_beyond_every_corner),
        cmocka_unit_test(an_own_list_with_repeats_is_sorted_too),
        cmocka_unit_test(another_context_gives_the_same_bytes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

int main(int argc, char **argv)
{
    return test_main(argc, argv, suite);
}
