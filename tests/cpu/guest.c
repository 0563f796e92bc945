/* What a host process sees of the library's threads: their number, signals, fork and dlclose. */
#define _GNU_SOURCE

#include "support/check.h"
#include "support/scene.h"

#include <dirent.h>
#include <dlfcn.h>
#include <fenv.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum {
    THREADS = 3,
    WORKERS = STARTS_THREADS ? THREADS - 1 : 0,
    PATIENCE_SECONDS = 60
};

static const char *const devices[] = {"cpu", "reference"};
static test_scene scene; /* large enough for every thread */

static void nap(long microseconds)
{
    nanosleep(&(struct timespec){.tv_nsec = microseconds * 1000}, NULL);
}

static int count_threads(void)
{
    DIR *folder = opendir("/proc/self/task");
    int count = 0;
    for (const struct dirent *entry = NULL; folder && (entry = readdir(folder));)
        count += entry->d_name[0] != '.';
    if (folder)
        closedir(folder);
    return count;
}

/* Linux lists a thread for a moment after it has been joined. */
static bool has_workers(int workers)
{
    for (int i = 0; i < 2000 && count_threads() > 1 + workers; i++)
        nap(1000);
    return count_threads() == 1 + workers;
}

static vlit_options options_for(const char *device)
{
    vlit_options options = vlit_options_default();
    options.device = device;
    options.threads.count = THREADS;
    return options;
}

static vlit_context *create(const char *device)
{
    const vlit_options options = options_for(device);
    vlit_context *context = NULL;
    vlit_context_create(&options, &context, NULL);
    return context;
}

static size_t output_size(void)
{
    return scene.vertex_count * vlit_format_size(VLIT_FORMAT_FLOAT4);
}

/* Runs the scene, and copies its colours. */
static void *light(vlit_context *context)
{
    test_run(context, &scene.job);
    return memcpy(test_allocate(1, output_size()), scene.outputs[0], output_size());
}

/* It asserts nothing, so a forked child may call it. */
static bool gives(vlit_context *context, const void *expected)
{
    memset(scene.outputs[0], 0, output_size());
    return vlit_job_run(context, &scene.job, NULL) == VLIT_OK &&
           memcmp(scene.outputs[0], expected, output_size()) == 0;
}

static void threads_start_late_and_end_with_their_context(void **state)
{
    (void)state;
    for (size_t i = 0; i < TEST_COUNT(devices); i++) {
        vlit_context *context = create(devices[i]);
        assert_int_equal(vlit_context_device(context)->threads, 1 + WORKERS);
        assert_true(has_workers(0));
        for (int run = 0; run < 2; run++) {
            test_run(context, &scene.job);
            assert_true(has_workers(WORKERS));
        }
        test_compare_sample(context, &scene.job, 200000);
        assert_true(has_workers(WORKERS));
        vlit_context_destroy(context);
        assert_true(has_workers(0));
    }
    test_compare_sample(NULL, &scene.job, 200000);
    assert_true(has_workers(0));
}

static void run_in_turn(void *user, uint32_t tasks, void (*task)(void *data, uint32_t index),
                        void *data)
{
    *(uint32_t *)user += tasks;
    for (uint32_t i = tasks; i-- > 0;)
        task(data, i);
}

static void the_callers_job_system_replaces_our_threads(void **state)
{
    (void)state;
    for (size_t i = 0; i < TEST_COUNT(devices); i++) {
        vlit_context *context = create(devices[i]);
        void *expected = light(context);
        vlit_context_destroy(context);

        uint32_t tasks = 0;
        vlit_options options = options_for(devices[i]);
        options.threads = (vlit_threads){THREADS, run_in_turn, &tasks};
        assert_ok(vlit_context_create(&options, &context, &test_error));
        assert_true(gives(context, expected));
        assert_true(tasks >= THREADS);
        assert_true(has_workers(0));
        vlit_context_destroy(context);
        free(expected);
    }
}

static void the_default_count_follows_the_affinity_mask(void **state)
{
    (void)state;
    cpu_set_t masks[2];
    assert_int_equal(sched_getaffinity(0, sizeof masks[1], &masks[1]), 0);
    CPU_ZERO(&masks[0]);
    CPU_SET((size_t)sched_getcpu(), &masks[0]);
    for (size_t i = 0; i < 2; i++) {
        assert_int_equal(sched_setaffinity(0, sizeof masks[i], &masks[i]), 0);
        vlit_options options = options_for("cpu");
        options.threads.count = 0;
        vlit_context *context = test_context_create(&options);
        assert_int_equal(vlit_context_device(context)->threads,
                         STARTS_THREADS ? CPU_COUNT(&masks[i]) : 1);
        test_context_destroy(context);
    }
}

/* A worker that took one of these would end the process. */
static void a_signal_that_the_caller_blocks_later_stays_pending(void **state)
{
    (void)state;
    const int numbers[] = {SIGINT, SIGTERM, SIGUSR1, SIGALRM, SIGRTMIN};
    vlit_context *context = create("cpu");
    test_run(context, &scene.job);
    for (size_t i = 0; i < TEST_COUNT(numbers); i++) {
        sigset_t one;
        sigset_t before;
        sigemptyset(&one);
        sigaddset(&one, numbers[i]);
        pthread_sigmask(SIG_BLOCK, &one, &before);
        assert_false(sigismember(&before, numbers[i]));
        kill(getpid(), numbers[i]);
        nap(5000);
        assert_int_equal(sigtimedwait(&one, NULL, &(struct timespec){0}), numbers[i]);
        pthread_sigmask(SIG_SETMASK, &before, NULL);
    }
    vlit_context_destroy(context);
}

static bool child_is_right(vlit_context *inherited, const char *device, const void *expected,
                           bool uses_it)
{
    alarm(PATIENCE_SECONDS);
    bool right = true;
    for (int run = 0; run < 2 && uses_it; run++)
        right = right && gives(inherited, expected);
    right = right && has_workers(uses_it ? WORKERS : 0);
    vlit_context_destroy(inherited);
    vlit_context *fresh = create(device);
    right = right && gives(fresh, expected);
    vlit_context_destroy(fresh);
    return right && has_workers(0);
}

static void a_forked_child_can_use_and_destroy_a_context(void **state)
{
    (void)state;
    for (size_t i = 0; i < 3 * TEST_COUNT(devices); i++) {
        vlit_context *context = create(devices[i / 3]);
        void *expected = light(context);
        if (i % 3 == 1) /* until the workers are asleep; otherwise they are spinning */
            nap(20000);
        const pid_t child = fork();
        if (child == 0)
            _exit(!child_is_right(context, devices[i / 3], expected, i % 3 < 2));
        int status = -1;
        assert_int_equal(waitpid(child, &status, 0), child);
        assert_int_equal(status, 0);
        assert_true(gives(context, expected));
        vlit_context_destroy(context);
        free(expected);
    }
}

static void a_refused_thread_changes_no_byte(void **state)
{
    (void)state;
    pthread_attr_t usual;
    pthread_attr_t impossible;
    assert_int_equal(pthread_getattr_default_np(&usual), 0);
    pthread_attr_init(&impossible);
    pthread_attr_setstacksize(&impossible, SIZE_MAX / 32 * 31);
    vlit_context *context = create("cpu");
    assert_int_equal(pthread_setattr_default_np(&impossible), 0);
    void *expected = light(context);
    pthread_setattr_default_np(&usual);
    assert_true(has_workers(0));
    assert_true(gives(context, expected));
    assert_true(has_workers(WORKERS));
    vlit_context_destroy(context);
    free(expected);
    pthread_attr_destroy(&usual);
    pthread_attr_destroy(&impossible);
}

static void the_callers_rounding_changes_no_byte(void **state)
{
    (void)state;
    vlit_context *context = create("cpu");
    void *expected = light(context);
    fesetround(FE_DOWNWARD);
    const bool same = gives(context, expected);
    fesetround(FE_TONEAREST);
    assert_true(same);
    vlit_context_destroy(context);
    free(expected);
}

#ifdef LIBRARY

/* ISO C has no conversion from dlsym's result to a function. */
static void find(void *library, const char *name, void *function)
{
    void *address = dlsym(library, name);
    assert_non_null(address);
    memcpy(function, &address, sizeof address);
}

static void the_library_can_be_unloaded(void **state)
{
    (void)state;
    for (size_t i = 0; i < 2 * TEST_COUNT(devices); i++) {
        vlit_result (*create_context)(const vlit_options *, vlit_context **, vlit_error *) = NULL;
        vlit_result (*run)(vlit_context *, const vlit_job *, vlit_error *) = NULL;
        void (*destroy)(vlit_context *) = NULL;
        void *library = dlopen(LIBRARY, RTLD_NOW);
        assert_non_null(library);
        find(library, "vlit_context_create", &create_context);
        find(library, "vlit_job_run", &run);
        find(library, "vlit_context_destroy", &destroy);

        const vlit_options options = options_for(devices[i / 2]);
        vlit_context *context = NULL;
        assert_ok(create_context(&options, &context, &test_error));
        assert_ok(run(context, &scene.job, &test_error));
        assert_true(has_workers(WORKERS));
        destroy(context);
        assert_int_equal(dlclose(library), 0);
        assert_null(dlopen(LIBRARY, RTLD_NOW | RTLD_NOLOAD));
        assert_true(has_workers(0));
    }
}

#endif

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(threads_start_late_and_end_with_their_context),
        cmocka_unit_test(the_callers_job_system_replaces_our_threads),
        cmocka_unit_test(the_default_count_follows_the_affinity_mask),
        cmocka_unit_test(a_signal_that_the_caller_blocks_later_stays_pending),
        cmocka_unit_test(a_forked_child_can_use_and_destroy_a_context),
        cmocka_unit_test(a_refused_thread_changes_no_byte),
        cmocka_unit_test(the_callers_rounding_changes_no_byte),
#ifdef LIBRARY
        cmocka_unit_test(the_library_can_be_unloaded),
#endif
    };
    scene = test_scene_create(
        (test_recipe){1, .vertices = 100000, .lights = 3, .output = VLIT_FORMAT_FLOAT4});
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    test_scene_destroy(&scene);
    return failures;
}
