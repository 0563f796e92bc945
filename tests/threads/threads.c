/* All that the headers say may run at once. ThreadSanitizer is the judge of races, and the layer of
 * Vulkan's own rules for threads. cmocka is for one thread, so workers only keep their results. */
#include "shim/placed.h"
#include "shim/streamed.h"
#include "support/check.h"

#include <sched.h>
#include <stdatomic.h>
#include <string.h>

enum {
    ROUNDS = 4,
    STYLES = 4
};

/* The driver and the layer are not instrumented, so their own synchronization is not all seen. */
const char *__tsan_default_options(void) __attribute__((visibility("default")));
const char *__tsan_default_options(void)
{
    return "ignore_noninstrumented_modules=1";
}

typedef struct worker {
    pthread_t thread;
    vlit_result (*work)(struct worker *self);
    vlit_result result;
    vlit_error error;
    const char *device;
    const vlit_vulkan_device *imported;
    vlit_context *context;
    test_scene scene;
    const placed_scene *jobs;
    atomic_bool *stop;
} worker;

#define TRY(call)                                                                                  \
    do {                                                                                           \
        const vlit_result tried = (call);                                                          \
        if (tried != VLIT_OK)                                                                      \
            return tried;                                                                          \
    } while (0)

static void *run_worker(void *data)
{
    worker *self = data;
    self->result = self->work(self);
    return NULL;
}

static void start(worker *workers, size_t count)
{
    for (size_t i = 0; i < count; i++)
        assert_int_equal(pthread_create(&workers[i].thread, NULL, run_worker, &workers[i]), 0);
}

static void join(worker *workers, size_t count)
{
    for (size_t i = 0; i < count; i++)
        assert_int_equal(pthread_join(workers[i].thread, NULL), 0);
    for (size_t i = 0; i < count; i++) {
        test_error = workers[i].error;
        assert_ok(workers[i].result);
    }
}

/* The shim is for one thread, so these engines give vlit the loader itself. */
static test_engine *create_engine(void)
{
    test_engine *engine = engine_create();
    engine->device.get_instance_proc_addr = vkGetInstanceProcAddr;
    return engine;
}

static vlit_result compare(worker *self)
{
    vlit_comparison comparison;
    TRY(vlit_job_compare(self->context, &self->scene.job, NULL, &comparison, &self->error));
    if (comparison.wrong == 0)
        return VLIT_OK;
    self->error = (vlit_error){"the colours are wrong"};
    return VLIT_ERROR_DEVICE;
}

static vlit_result live_a_whole_life(worker *self)
{
    const vlit_options options = test_options(self->device);
    test_scene *scene = &self->scene;
    TRY(self->imported ? vlit_vulkan_import(&options, self->imported, &self->context, &self->error)
                       : vlit_context_create(&options, &self->context, &self->error));
    for (int round = 0; round < ROUNDS; round++) {
        scene->lights[round].position.x += 0.1F;
        TRY(streamed_light(self->context, scene, 1 << 16, NULL, &self->error));
        TRY(compare(self));
        TRY(vlit_mesh_create(self->context, &scene->draws->vertices, scene->vertex_count,
                             &scene->mesh, &self->error));
        scene->lights[round].position.y += 0.1F;
        scene->draws->mesh = scene->mesh;
        TRY(vlit_job_run(self->context, &scene->job, &self->error));
        TRY(compare(self));
        test_scene_make_resident(scene, NULL);
    }
    vlit_context_destroy(self->context);
    return VLIT_OK;
}

static void live_side_by_side(const char *device, const vlit_vulkan_device *imported)
{
    worker workers[2];
    for (size_t i = 0; i < TEST_COUNT(workers); i++)
        workers[i] = (worker){.work = live_a_whole_life,
                              .device = device,
                              .imported = imported,
                              .scene = test_scene_create((test_recipe){i, 0, 1, 1500, 20, 1})};
    start(workers, TEST_COUNT(workers));
    join(workers, TEST_COUNT(workers));
    for (size_t i = 0; i < TEST_COUNT(workers); i++)
        test_scene_destroy(&workers[i].scene);
}

/* First of all, so that the two also race to find the loader. */
static void two_vulkan_contexts_share_nothing(void **state)
{
    (void)state;
    live_side_by_side("vulkan", NULL);
}

static void two_host_contexts_share_nothing(void **state)
{
    (void)state;
    live_side_by_side("cpu", NULL);
    live_side_by_side("reference", NULL);
}

static void two_contexts_share_an_engines_queue_through_its_lock(void **state)
{
    (void)state;
    test_engine *engine = create_engine();
    live_side_by_side("vulkan", &engine->device);
    engine_destroy(engine);
}

static vlit_result call_without_a_context(worker *self)
{
    vlit_device_info device;
    vlit_explanation explanation;
    size_t count = 0;
    TRY(vlit_device_list(&device, 1, &count, &self->error));
    for (uint64_t round = 0; round < ROUNDS; round++) {
        TRY(vlit_job_validate(&self->scene.job, &self->error));
        TRY(vlit_job_explain(&self->scene.job, 0, round, &explanation, NULL, &self->error));
        TRY(compare(self));
    }
    return VLIT_OK;
}

static void calls_without_a_context_run_anywhere(void **state)
{
    (void)state;
    const vlit_options options = test_options("cpu");
    vlit_context *context = test_context_create(&options);
    test_scene scene = test_scene_create((test_recipe){1, 0, 1, 500, 5});
    test_run(context, &scene.job);
    const worker same = {.work = call_without_a_context, .scene = scene};
    worker workers[] = {same, same, same};
    start(workers, TEST_COUNT(workers));
    join(workers, TEST_COUNT(workers));
    test_scene_destroy(&scene);
    test_context_destroy(context);
}

typedef struct job_system {
    void (*task)(void *data, uint32_t index);
    void *data;
    uint32_t tasks;
    atomic_uint next;
} job_system;

static void *take_tasks(void *data)
{
    job_system *jobs = data;
    for (uint32_t i = 0;
         (i = atomic_fetch_add_explicit(&jobs->next, 1, memory_order_relaxed)) < jobs->tasks;) {
        jobs->task(jobs->data, i);
        sched_yield();
    }
    return NULL;
}

static void run_tasks(void *user, uint32_t tasks, void (*task)(void *, uint32_t), void *data)
{
    job_system jobs = {task, data, tasks};
    pthread_t threads[3];
    ++*(unsigned *)user;
    for (size_t i = 0; i < TEST_COUNT(threads); i++)
        assert_int_equal(pthread_create(&threads[i], NULL, take_tasks, &jobs), 0);
    for (size_t i = 0; i < TEST_COUNT(threads); i++)
        pthread_join(threads[i], NULL);
}

static void tasks_run_on_the_callers_threads(void **state)
{
    (void)state;
    static const char *const devices[] = {"cpu", "reference"};
    static const test_recipe recipes[] = {
        {1, 0, 1, 150000, 1}, {2, 0, 1, 8000, 60, 0.5F}, {3, 0, 2000, 20, 4}};
    for (size_t i = 0; i < TEST_COUNT(devices); i++) {
        unsigned batches = 0;
        vlit_options options = test_options(devices[i]);
        options.threads = (vlit_threads){3, run_tasks, &batches};
        vlit_context *context = test_context_create(&options);
        for (size_t k = 0; k < TEST_COUNT(recipes); k++) {
            test_scene scene = test_scene_create(recipes[k]);
            const unsigned before = batches;
            test_run(context, &scene.job);
            assert_true(batches > before || k > 0);
            test_compare(context, &scene.job);
            test_scene_make_resident(&scene, context);
            test_run_and_compare(context, &scene.job);
            test_scene_destroy(&scene);
        }
        test_context_destroy(context);
    }
}

static vlit_result prepare_every_job(worker *self)
{
    for (size_t i = 0; i < STYLES; i++)
        TRY(vlit_vulkan_prepare(self->context, &self->jobs[i].job, &self->error));
    return VLIT_OK;
}

static vlit_result prepare_what_is_missed(worker *self)
{
    for (bool last = false; !last; sched_yield()) {
        last = atomic_load_explicit(self->stop, memory_order_relaxed);
        TRY(vlit_vulkan_prepare_missed(self->context, NULL, &self->error));
    }
    return VLIT_OK;
}

/* Everything else that the context's own thread may do meanwhile. */
static void use_context(vlit_context *context, placed_scene *placed, vlit_frame *frame)
{
    assert_ok(placed_light(placed, frame, &test_error));
    test_compare(context, &placed->scene->job);
    test_scene other = test_scene_create((test_recipe){1, 0, 1, 200, 2});
    test_scene_make_resident(&other, context);
    test_run_and_compare(context, &other.job);
    placed_light_and_compare(placed->engine, context, &other, PLACED_APART, true);
    test_scene_destroy(&other);
    assert_true(vlit_context_stats(context).pipelines > 0);
}

static void compile_beside_the_frame_loop(bool stand_in, uint32_t most_pipelines)
{
    test_engine *engine = create_engine();
    engine->device.stand_in = stand_in;
    vlit_options options = test_options("vulkan");
    options.limits.pipelines = most_pipelines;
    vlit_context *context = engine_import(&engine->device, &options);
    test_scene scenes[STYLES];
    placed_scene placed[STYLES];
    vlit_frame *frame = NULL;
    assert_ok(vlit_frame_create(context, &frame, &test_error));
    for (uint32_t i = 0; i < STYLES; i++) {
        scenes[i] = test_scene_create((test_recipe){i, i, 2, 200, i == 0 ? 40 : 3});
        placed[i] = placed_create(engine, &scenes[i], PLACED_APART, true);
        assert_ok(placed_register(&placed[i], context, &test_error));
    }
    atomic_bool stop = false;
    const worker ahead = {.work = prepare_every_job, .context = context, .jobs = placed};
    const worker behind = {.work = prepare_what_is_missed, .context = context, .stop = &stop};
    worker workers[] = {ahead, stand_in ? behind : ahead, behind};
    const size_t count = stand_in ? 3 : 2;
    start(workers, count);
    for (size_t i = 0; i < 2 * STYLES; i++)
        use_context(context, &placed[STYLES - 1 - i % STYLES], frame);
    stop = true;
    join(workers, count);

    vlit_frame_destroy(frame);
    for (size_t i = 0; i < STYLES; i++) {
        placed_destroy(&placed[i]);
        test_scene_destroy(&scenes[i]);
    }
    test_context_destroy(context);
    engine_destroy(engine);
}

static void preparing_runs_beside_everything_else(void **state)
{
    (void)state;
    compile_beside_the_frame_loop(false, 0);
}

static void missed_pipelines_are_made_beside_everything_else(void **state)
{
    (void)state;
    compile_beside_the_frame_loop(true, 0);
}

static void pipelines_are_evicted_beside_everything_else(void **state)
{
    (void)state;
    compile_beside_the_frame_loop(false, 4);
}

static int suite(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_vulkan_contexts_share_nothing),
        cmocka_unit_test(two_host_contexts_share_nothing),
        cmocka_unit_test(two_contexts_share_an_engines_queue_through_its_lock),
        cmocka_unit_test(calls_without_a_context_run_anywhere),
        cmocka_unit_test(tasks_run_on_the_callers_threads),
        cmocka_unit_test(preparing_runs_beside_everything_else),
        cmocka_unit_test(missed_pipelines_are_made_beside_everything_else),
        cmocka_unit_test(pipelines_are_evicted_beside_everything_else),
    };
    return cmocka_run_group_tests_name("threads", tests, NULL, NULL);
}

int main(int argc, char **argv)
{
    return test_main(argc, argv, suite);
}
