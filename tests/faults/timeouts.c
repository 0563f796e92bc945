/* What a call has waited for when it reports a timeout, and what is left afterwards. The layer
 * objects if anything is destroyed whose work nobody has seen end. */
#include "shim/placed.h"
#include "shim/streamed.h"
#include "support/check.h"

#include <vlit/d3d.h>

enum {
    TIMEOUT_MILLISECONDS = 20
};

static const test_recipe LARGE_ENOUGH_TO_IMPORT = {.seed = 1, .vertices = 40000, .lights = 1};

static test_engine *engine;
static vlit_context *context;
static test_scene scene;

static vlit_result run(vlit_error *error)
{
    return vlit_job_run(context, &scene.job, error);
}

static vlit_result stream(vlit_error *error)
{
    return streamed_light(context, &scene, 1 << 21, NULL, error);
}

static vlit_result process_vertices(vlit_error *error)
{
    vlit_d3d *d3d = NULL;
    assert_ok(vlit_d3d_create(NULL, &d3d, &test_error));
    const vlit_d3d_input input = {.fvf = VLIT_D3DFVF_XYZ | VLIT_D3DFVF_NORMAL,
                                  .data = scene.vertices,
                                  .stride = sizeof *scene.vertices};
    const vlit_d3d_output output = {.fvf = VLIT_D3DFVF_DIFFUSE, .data = scene.outputs[0]};
    const vlit_result result =
        vlit_d3d_process_vertices(d3d, context, &input, &output, scene.vertex_count, 0, error);
    vlit_d3d_destroy(d3d);
    return result;
}

typedef vlit_result (*call)(vlit_error *error);
static const call CALLS[] = {run, stream, process_vertices};

/* The call is made once, so that its pipelines are warm and its next wait is for its own work. */
static void open_and_warm(uint32_t disabled, uint64_t staging, call attempt)
{
    vlit_options options = test_options("vulkan-software");
    options.timeout_seconds = TIMEOUT_MILLISECONDS / 1e3;
    options.disabled = disabled;
    options.limits.staging_memory = staging;
    assert_ok(shim_create(&options, &context, &test_error));
    shim_clear_calls();
    if (attempt)
        assert_ok(attempt(&test_error));
    assert_int_equal(shim_calls("vkGetMemoryHostPointer") > 0, attempt && !disabled);
    shim_clear_calls();
}

static void time_out(call attempt)
{
    shim_hang();
    assert_refused(attempt(&test_error), VLIT_ERROR_LOST, "timeout_seconds");
    assert_int_equal(shim_take_census().imports, 0);
}

static void close_leaving_nothing(void)
{
    test_context_destroy(context);
    shim_assert_clean();
}

static void work_in_place_is_waited_for(void **state)
{
    (void)state;
    for (size_t i = 0; i < 2 * TEST_COUNT(CALLS); i++) {
        /* With little staging memory, two submissions are in flight. */
        open_and_warm(0, i % 2 ? 1 << 21 : 0, CALLS[i / 2]);
        time_out(CALLS[i / 2]);
        assert_true(shim_calls("millisecond of waiting") >= SHIM_HANG_MILLISECONDS);
        close_leaving_nothing();
    }
}

static void staged_work_returns_at_the_timeout_and_keeps_its_objects(void **state)
{
    (void)state;
    for (size_t i = 0; i < 2 * TEST_COUNT(CALLS); i++) {
        open_and_warm(VLIT_FEATURE_HOST_IMPORT, i % 2 ? 1 << 21 : 0, CALLS[i / 2]);
        time_out(CALLS[i / 2]);
        test_context_destroy(context);
        assert_between(shim_calls("millisecond of waiting"), TIMEOUT_MILLISECONDS / 4,
                       TIMEOUT_MILLISECONDS);
        assert_int_equal(shim_calls("vkFreeMemory") + shim_calls("vkDestroyDevice"), 0);
        assert_int_equal(shim_take_census().host_bytes, 0);
        shim_recover();
        assert_true(shim_reclaim() > 0);
    }
}

static void nothing_is_kept_for_work_that_has_ended_since(void **state)
{
    (void)state;
    open_and_warm(VLIT_FEATURE_HOST_IMPORT, 1 << 21, run);
    time_out(run);
    shim_recover();
    close_leaving_nothing();
}

static void a_stop_of_the_process_is_no_timeout(void **state)
{
    (void)state;
    /* The first stop comes while a pipeline is warmed up. */
    open_and_warm(0, 0, NULL);
    for (size_t i = 0; i < 2 * TEST_COUNT(CALLS); i++) {
        shim_stop_next_wait(3 * TIMEOUT_MILLISECONDS);
        assert_ok(CALLS[i / 2](&test_error));
        if (CALLS[i / 2] != process_vertices)
            test_compare(NULL, &scene.job);
    }
    close_leaving_nothing();
}

static void a_stop_does_not_hide_a_hang(void **state)
{
    (void)state;
    open_and_warm(VLIT_FEATURE_HOST_IMPORT, 0, run);
    shim_stop_next_wait(3 * TIMEOUT_MILLISECONDS);
    time_out(run);
    assert_between(shim_calls("millisecond of waiting"), TIMEOUT_MILLISECONDS / 4,
                   TIMEOUT_MILLISECONDS);
    shim_recover();
    close_leaving_nothing();
}

static int suite(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(work_in_place_is_waited_for),
        cmocka_unit_test(staged_work_returns_at_the_timeout_and_keeps_its_objects),
        cmocka_unit_test(nothing_is_kept_for_work_that_has_ended_since),
        cmocka_unit_test(a_stop_of_the_process_is_no_timeout),
        cmocka_unit_test(a_stop_does_not_hide_a_hang),
    };
    engine = engine_create();
    shim_lend_device(&engine->device);
    scene = test_scene_create(LARGE_ENOUGH_TO_IMPORT);
    const int failures = cmocka_run_group_tests_name("timeouts", tests, NULL, NULL);
    test_scene_destroy(&scene);
    shim_lend_device(NULL);
    engine_destroy(engine);
    return failures;
}

int main(int argc, char **argv)
{
    return test_main(argc, argv, suite);
}
