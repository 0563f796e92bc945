/* It does not matter how many threads light a job, whose they are, or what mode they are in. */
#define _POSIX_C_SOURCE 200809L

#include "cpu/context.h"
#include "each_isa.h"
#include "support/check.h"
#include "support/scene.h"

#include <fenv.h>
#include <float.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_TASKS = 8
};

/* A thread for each task, which rounds the wrong way. */
typedef struct job_system {
    uint32_t calls, most_tasks;
    atomic_bool running;
    atomic_uint modes_changed, allocations_in_tasks;
} job_system;

typedef struct worker {
    job_system *system;
    void (*task)(void *data, uint32_t index);
    void *data;
    uint32_t index;
    pthread_t thread;
} worker;

static bool rounds_up_and_keeps_subnormals(void)
{
    volatile float least = FLT_MIN;
    volatile float half = least / 2;
    volatile float more = 1 + least;
    return half > 0 && more > 1;
}

static void *work(void *argument)
{
    const worker *self = argument;
    fesetround(FE_UPWARD);
    self->task(self->data, self->index);
    self->system->modes_changed += !rounds_up_and_keeps_subnormals();
    return NULL;
}

static void run(void *user, uint32_t tasks, void (*task)(void *data, uint32_t index), void *data)
{
    job_system *system = user;
    worker workers[MOST_TASKS];
    assert_between(tasks, 2, MOST_TASKS);
    system->calls++;
    system->most_tasks = tasks > system->most_tasks ? tasks : system->most_tasks;
    system->running = true;
    for (uint32_t i = tasks; i-- > 0;) {
        workers[i] = (worker){system, task, data, i};
        assert_int_equal(pthread_create(&workers[i].thread, NULL, work, &workers[i]), 0);
    }
    for (uint32_t i = 0; i < tasks; i++)
        assert_int_equal(pthread_join(workers[i].thread, NULL), 0);
    system->running = false;
}

static void *allocate(void *user, size_t size)
{
    job_system *system = user;
    system->allocations_in_tasks += system->running;
    return malloc(size);
}

static void release(void *user, void *memory)
{
    (void)user;
    free(memory);
}

/* On the library's own threads if `system` is null. Gives the pairs of a vertex and a light that it
 * evaluated. */
static uint64_t light(test_scene *scene, bool resident, uint32_t threads, job_system *system)
{
    vlit_options options = test_options(NULL);
    options.threads = (vlit_threads){threads, system ? run : NULL, system};
    if (system)
        options.allocator = (vlit_allocator){allocate, release, system};
    vlit_context *context = test_context_create(&options);
    test_scene_make_resident(scene, resident ? context : NULL);
    test_run(context, &scene->job);
    const uint64_t pairs = vlit_context_stats(context).vertex_lights;
    test_scene_make_resident(scene, NULL);
    test_context_destroy(context);
    return pairs;
}

static void check_any_threads(test_recipe recipe, bool resident)
{
    static const uint32_t counts[] = {2, 3, 7};
    recipe.output = VLIT_FORMAT_FLOAT4;
    test_scene scene = test_scene_create(recipe);
    const size_t size = scene.vertex_count * vlit_format_size(recipe.output);
    uint8_t *alone = test_allocate(2, size);
    const uint64_t pairs = light(&scene, resident, 1, NULL);
    memcpy(alone, scene.outputs[0], size);
    memcpy(alone + size, scene.outputs[1], size);

    for (size_t i = 0; i < 2 * TEST_COUNT(counts); i++) {
        job_system system = {0};
        assert_int_equal(light(&scene, resident, counts[i / 2], i % 2 ? &system : NULL), pairs);
        assert_true(memcmp(alone, scene.outputs[0], size) == 0);
        assert_true(memcmp(alone + size, scene.outputs[1], size) == 0);
        assert_int_equal(system.most_tasks, i % 2 ? counts[i / 2] : 0);
        assert_int_equal(system.modes_changed, 0);
        assert_int_equal(system.allocations_in_tasks, 0);
    }
    vlit_compare_options sample = vlit_compare_options_default();
    vlit_comparison comparison;
    sample.max_work = 100000;
    assert_ok(vlit_job_compare(NULL, &scene.job, &sample, &comparison, &test_error));
    test_assert_passed(&comparison);
    free(alone);
    test_scene_destroy(&scene);
}

static void a_large_draw_gives_the_same_bytes(void **state)
{
    (void)state;
    check_any_threads((test_recipe){1, .vertices = 100003, .lights = 8}, false);
}

static void small_draws_give_the_same_bytes(void **state)
{
    (void)state;
    check_any_threads((test_recipe){2, .draws = 700, .vertices = 101, .lights = 8}, true);
}

static void culled_draws_give_the_same_bytes(void **state)
{
    (void)state;
    const test_recipe recipe = {3, .vertices = 50001, .lights = 600, .range = 0.3F};
    check_any_threads(recipe, false);
    check_any_threads(recipe, true);
}

static void long_sums_give_the_same_bytes(void **state)
{
    (void)state;
    check_any_threads((test_recipe){4, .draws = 3, .vertices = 18000, .lights = 70}, false);
}

static void posed_draws_give_the_same_bytes(void **state)
{
    (void)state;
    check_any_threads(
        (test_recipe){5, .draws = 300, .vertices = 301, .lights = 8, .with = TEST_BLENDED}, true);
    check_any_threads(
        (test_recipe){6, .vertices = 50001, .lights = 600, .range = 0.3F, .with = TEST_TWEENED},
        true);
}

/* Gives the colours, which the caller frees. */
static void *light_short_run(test_scene *scene, bool resident, uint32_t threads, uint64_t *pairs)
{
    vlit_options options = test_options(NULL);
    options.threads.count = threads;
    vlit_context *context = test_context_create(&options);
    test_scene_make_resident(scene, resident ? context : NULL);
    test_run_and_compare(context, &scene->job);
    assert_int_equal(((vlit_cpu_context *)context)->workspaces.count,
                     VLIT_MIN(vlit_context_device(context)->threads, 2));
    *pairs = vlit_context_stats(context).vertex_lights;
    test_scene_make_resident(scene, NULL);
    test_context_destroy(context);
    const size_t size = (size_t)scene->draws->vertex_count * sizeof(float[4]);
    return memcpy(test_allocate(1, size), scene->outputs[0], size);
}

static void a_short_run_on_two_threads_gives_the_same_bytes(void **state)
{
    (void)state;
    for (uint32_t i = 0; i < 8; i++) {
        test_scene scene = test_scene_create(
            (test_recipe){i, .vertices = 815 + 401 * i, .lights = 8, .output = VLIT_FORMAT_FLOAT4,
                          .with = i & 2 ? TEST_BLENDED | TEST_GEOMETRY : 0});
        scene.draws->first_vertex = 5;
        scene.draws->vertex_count -= 5;
        uint64_t pairs[2];
        void *alone = light_short_run(&scene, i & 1, 1, &pairs[0]);
        void *shared = light_short_run(&scene, i & 1, 2 + i / 2, &pairs[1]);
        assert_int_equal(pairs[0], pairs[1]);
        assert_memory_equal(alone, shared, (size_t)scene.draws->vertex_count * sizeof(float[4]));
        free(alone);
        free(shared);
        test_scene_destroy(&scene);
    }
}

/* Draws that fit two registers have a kernel of their own. */
static void a_vertex_gets_the_same_bytes_in_a_draw_of_any_short_length(void **state)
{
    (void)state;
    static const unsigned kinds[] = {0, TEST_BLENDED | TEST_GEOMETRY, TEST_TWEENED, TEST_OPENGL};
    for (uint32_t style = 0; style < 16; style++) {
        test_scene scene = test_scene_create((test_recipe){style, style, 1, 40, style % 9,
                                                           .output = VLIT_FORMAT_FLOAT4,
                                                           .with = kinds[style % 4]});
        test_scene_make_resident(&scene, style / 4 % 2 ? test_context() : NULL);
        float expected[2][40][4];
        test_run_and_compare(test_context(), &scene.job);
        for (size_t i = 0; i < 2; i++)
            memcpy(expected[i], scene.outputs[i], sizeof expected[i]);
        for (size_t count = 1; count <= 33; count++) {
            scene.draws->vertex_count = count;
            test_run(test_context(), &scene.job);
            for (size_t i = 0; i < 2; i++)
                assert_memory_equal(expected[i], scene.outputs[i], count * sizeof(float[4]));
        }
        test_scene_destroy(&scene);
    }
}

static void a_tiny_draw_starts_no_thread(void **state)
{
    (void)state;
    vlit_options options = test_options(NULL);
    options.threads.count = 2;
    vlit_context *context = test_context_create(&options);
    test_scene scene = test_scene_create((test_recipe){1, .vertices = 300, .lights = 8});
    for (int i = 0; i < 100; i++)
        test_run(context, &scene.job);
    assert_null(((vlit_cpu_context *)context)->pool.workers);
    test_scene_destroy(&scene);
    test_context_destroy(context);
}

static void small_jobs_leave_the_callers_job_system_alone(void **state)
{
    (void)state;
    static const test_recipe recipes[] = {
        {1, .vertices = 4000, .lights = 8},
        {2, .draws = 40, .vertices = 100, .lights = 3},
        {3, .vertices = 1000, .lights = 200, .range = 0.3F},
    };
    for (size_t i = 0; i < 2 * TEST_COUNT(recipes); i++) {
        test_scene scene = test_scene_create(recipes[i / 2]);
        job_system system = {0};
        light(&scene, i % 2, 7, &system);
        assert_int_equal(system.calls, 0);
        test_compare(NULL, &scene.job);
        test_scene_destroy(&scene);
    }
}

static void the_callers_mode_is_restored(void **state)
{
    (void)state;
    test_scene scene = test_scene_create((test_recipe){5, .vertices = 100, .lights = 10});
    fesetround(FE_UPWARD);
    light(&scene, true, 1, NULL);
    const bool restored = rounds_up_and_keeps_subnormals();
    fesetround(FE_TONEAREST);
    assert_true(restored);
    test_compare(NULL, &scene.job);
    test_scene_destroy(&scene);
}

static int all_tests(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_large_draw_gives_the_same_bytes),
        cmocka_unit_test(small_draws_give_the_same_bytes),
        cmocka_unit_test(culled_draws_give_the_same_bytes),
        cmocka_unit_test(long_sums_give_the_same_bytes),
        cmocka_unit_test(posed_draws_give_the_same_bytes),
        cmocka_unit_test(a_short_run_on_two_threads_gives_the_same_bytes),
        cmocka_unit_test(a_vertex_gets_the_same_bytes_in_a_draw_of_any_short_length),
        cmocka_unit_test(a_tiny_draw_starts_no_thread),
        cmocka_unit_test(small_jobs_leave_the_callers_job_system_alone),
        cmocka_unit_test(the_callers_mode_is_restored),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

int main(void)
{
    return test_each_isa(all_tests, false);
}
