/* The benchmark on the GPUs that the shim presents, judged by what it asks of Vulkan. */
#undef VK_NO_PROTOTYPES /* this program links the loader */

#include "shim/shim.h"
#include "support/check.h"

#include "harness/schedule.h"
#include "modes/rig.h"
#include "timing/run.h"

#include <stdlib.h>
#include <string.h>

#define DISCRETE "separate-memory"

/* The shim wraps only what the library calls, and the command loads more. */
static bool is_the_commands_own(const char *name)
{
    static const char *const words[] = {"Image",       "RenderPass",    "Graphics",
                                        "Sampler",     "Draw",          "Framebuffer",
                                        "IndexBuffer", "VertexBuffers", "Execute",
                                        "FillBuffer",  "PushConstants", "DeviceFeatures"};
    for (size_t i = 0; i < TEST_COUNT(words); i++) {
        if (strstr(name, words[i]) && !strstr(name, "Features2"))
            return true;
    }
    return false;
}

static PFN_vkGetDeviceProcAddr shim_device_proc_addr;

static VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL device_proc_addr(VkDevice device, const char *name)
{
    return (is_the_commands_own(name) ? vkGetDeviceProcAddr : shim_device_proc_addr)(device, name);
}

static VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL instance_proc_addr(VkInstance instance,
                                                                   const char *name)
{
    if (is_the_commands_own(name))
        return vkGetInstanceProcAddr(instance, name);
    const PFN_vkVoidFunction found = shim_get_instance_proc_addr(instance, name);
    if (strcmp(name, "vkGetDeviceProcAddr") != 0)
        return found;
    shim_device_proc_addr = (PFN_vkGetDeviceProcAddr)found;
    return (PFN_vkVoidFunction)device_proc_addr;
}

static vlit_result create(const vlit_options *options, vlit_context **context, vlit_error *error)
{
    return vlit_vulkan_create(options, &(vlit_vulkan_setup){instance_proc_addr}, context, error);
}

static void fail_on_validation(void *user, vlit_log_level level, const char *message)
{
    (void)user;
    if (level == VLIT_LOG_VALIDATION)
        fail_msg("%s", message);
}

static vlit_options watched(void)
{
    vlit_options options = vlit_options_default();
    options.validate = true;
    options.logger = (vlit_logger){fail_on_validation};
    return options;
}

/* What the timed part of a run asked for. */
static struct {
    const runner *how;
    uint64_t allocations, submissions, dispatches;
    bool read_back;
} timed;

static vlit_result count_run(contestant *self, vlit_error *error)
{
    shim_clear_calls();
    const vlit_result result = timed.how->run(self, error);
    timed.allocations = shim_calls("vkAllocateMemory") + shim_calls("vkCreate");
    timed.submissions = shim_calls("vkQueueSubmit");
    timed.read_back = self->field->colors && self->field->colors->diffuse != 0;
    timed.dispatches = shim_calls("vkCmdDispatch");
    return result;
}

/* Gives the second run's times. */
static timing run_twice(const runner *how, size_t kind, uint64_t vertices, bool *colors_mapped)
{
    runner counting = *how;
    counting.run = count_run;
    timed.how = how;
    const entry wanted = {&workloads[kind], &counting, watched(), .unprepared = true,
                          .create = create};
    arena field = {.vertex_count = vertices};
    contestant who;
    assert_int_equal(contestant_open(&who, &wanted, &field), STATUS_DONE);
    who.check.vertices = 1000;
    for (int run = 0; run < 2; run++)
        assert_int_equal(contestant_run(&who), STATUS_DONE);
    assert_int_equal(who.result.outcome, OUTCOME_TIMED);
    if (colors_mapped)
        *colors_mapped = ((const rig *)who.state)->colors.mapped;
    const timing last = who.last;
    contestant_close(&who);
    arena_release(&field);
    shim_assert_clean();
    return last;
}

/* The shape's timestamps overflow within each pair, which would show as minutes. */
static void vlit_and_the_baselines_are_timed_alike(void **state)
{
    (void)state;
    shim_present(DISCRETE);
    const runner *const alike[] = {&buffer_runner, &mesh_runner, &plain_runner, &floor_runner};
    for (size_t i = 0; i < TEST_COUNT(alike); i++) {
        bool mapped = true;
        const timing last = run_twice(alike[i], WORKLOAD_ONE, 3000, &mapped);
        assert_int_equal(timed.allocations, 0);
        assert_int_equal(timed.submissions, 1);
        assert_false(timed.read_back);
        assert_false(mapped);
        assert_true(last.device_seconds > 0 && last.device_seconds <= last.seconds);
    }
}

static void every_other_vulkan_mode_has_a_device_time(void **state)
{
    (void)state;
    shim_present(DISCRETE);
    const runner *const others[] = {&roundtrip_runner, &calls_runner, &stream_runner,
                                    &record_runner};
    for (size_t i = 0; i < TEST_COUNT(others); i++)
        assert_true(run_twice(others[i], WORKLOAD_ONE, 3000, NULL).device_seconds > 0);
    assert_true(run_twice(&resident_runner, WORKLOAD_ONE, 3000, NULL).device_seconds > 0);
    assert_true(timed.read_back); /* which its device time leaves out */
    assert_true(run_twice(&buffers_runner, WORKLOAD_PORT, 300, NULL).device_seconds > 0);
}

static void without_timestamps_no_device_time_is_claimed(void **state)
{
    (void)state;
    shim_present("no-timestamps");
    assert_near(run_twice(&floor_runner, WORKLOAD_ONE, 300, NULL).device_seconds, 0, 0);
}

/* A texel buffer of the least size holds 32,768 vertices. */
static void a_baseline_takes_more_than_one_binding_holds(void **state)
{
    (void)state;
    shim_present("minimum-limits");
    run_twice(&floor_runner, WORKLOAD_ONE, 2 * 32768 + 1, NULL);
    assert_int_equal(timed.dispatches, 3);
    assert_int_equal(timed.submissions, 1);
}

static selection select_device(const char *shape)
{
    shim_present(shape);
    selection chosen = {.options = watched(), .create = create, .unprepared = true};
    vlit_context *context;
    assert_int_equal(create(&chosen.options, &context, NULL), VLIT_OK);
    assert_int_equal(selection_add_device(&chosen, context), STATUS_DONE);
    vlit_context_destroy(context);
    return chosen;
}

static void the_work_is_sized_to_the_device(void **state)
{
    (void)state;
    const uint64_t gibibyte = UINT64_C(1) << 30;
    assert_int_equal(vertices_for_gpu(80 * gibibyte, 128 * gibibyte), 1 << 24);
    assert_int_equal(vertices_for_gpu(16 * gibibyte - 1, 0), 1 << 24);
    assert_int_equal(vertices_for_gpu(4 * gibibyte, 32 * gibibyte), 1 << 22);
    assert_int_equal(vertices_for_gpu(24 * gibibyte, 8 * gibibyte), 1 << 23);
    assert_int_equal(select_device("small-heap").gpu_vertices, 1 << 20);

    selection chosen = select_device(DISCRETE);
    assert_between(chosen.gpu_vertices, 1 << 20, 1 << 24);
    chosen.gpu_vertices = 1 << 24;
    assert_int_equal(schedule_vertices(&chosen, &workloads[WORKLOAD_EIGHT]), 1 << 24);
    assert_int_equal(schedule_vertices(&chosen, &workloads[WORKLOAD_PORT]), 92000);
}

static void a_gpu_is_set_against_the_floor_unasked(void **state)
{
    (void)state;
    selection chosen = select_device(DISCRETE);
    chosen.workloads = (value_list){{WORKLOAD_ONE}, 1};
    chosen.modes = (value_list){{MODE_BUFFER}, 1};
    chosen.gpu_vertices = 5000;
    result_list results = {0};
    assert_int_equal(schedule_run(&chosen, (race_rules){.rounds = 1}, &results), STATUS_DONE);
    assert_int_equal(results.count, 2);
    const bench_result *ours = &results.items[0], *least = &results.items[1];
    assert_string_equal(least->name, "one/floor/resident");
    assert_near(result_bytes_per_second(ours) * ours->least_device_seconds, 5000 * 40, 1e-3);
    assert_near(result_over_floor(&results, ours),
                result_bytes_per_second(least) / result_bytes_per_second(ours), 1e-6);
    free(results.items);
    shim_assert_clean();
}

static int devices_alive, most_devices_alive, contexts_asked_for;

static void count_devices(void *user, const char *name)
{
    (void)user;
    devices_alive += (strcmp(name, "vkCreateDevice") == 0) - (strcmp(name, "vkDestroyDevice") == 0);
    most_devices_alive = devices_alive > most_devices_alive ? devices_alive : most_devices_alive;
}

static vlit_result create_but_the_third(const vlit_options *options, vlit_context **context,
                                        vlit_error *error)
{
    if (++contexts_asked_for == 3)
        return runner_fail(VLIT_ERROR_DEVICE, "too many devices", error);
    return create(options, context, error);
}

static void a_run_of_every_workload_holds_few_devices_and_outlives_a_failure(void **state)
{
    (void)state;
    selection chosen = select_device(DISCRETE);
    chosen.create = create_but_the_third;
    chosen.options.validate = false; /* the layer takes longer over a device than the work does */
    chosen.modes = (value_list){{MODE_ROUNDTRIP, MODE_BUFFER}, 2};
    chosen.vertices = (value_list){{8}, 1};
    shim_watch(count_devices, NULL);
    result_list results = {0};
    assert_int_equal(schedule_run(&chosen, (race_rules){.rounds = 1}, &results), STATUS_DONE);
    shim_watch(NULL, NULL);
    assert_between(results.count, 30, 60);
    assert_int_equal(most_devices_alive, 3);
    assert_int_equal(devices_alive, 0);
    for (size_t i = 0; i < results.count; i++)
        assert_int_equal(results.items[i].outcome, i == 2 ? OUTCOME_FAILED : OUTCOME_TIMED);
    assert_int_equal(results_verdict(&results), STATUS_DEVICE);
    free(results.items);
    shim_assert_clean();
}

/* The heap has 8 MiB. Slower memory would hold the vertices, and give a misleading time. */
static void work_that_overflows_the_devices_memory_gets_no_time(void **state)
{
    (void)state;
    shim_present("small-heap");
    const entry wanted = {&workloads[WORKLOAD_ONE], &floor_runner, watched(), .create = create};
    result_list results = {0};
    assert_int_equal(race_run(&wanted, 1, &(race_rules){1 << 19, .rounds = 1}, &results), 0);
    assert_int_equal(results.items->outcome, OUTCOME_FAILED);
    assert_non_null(strstr(results.items->reason, "memory"));
    free(results.items);
    shim_assert_clean();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(vlit_and_the_baselines_are_timed_alike),
        cmocka_unit_test(every_other_vulkan_mode_has_a_device_time),
        cmocka_unit_test(without_timestamps_no_device_time_is_claimed),
        cmocka_unit_test(a_baseline_takes_more_than_one_binding_holds),
        cmocka_unit_test(the_work_is_sized_to_the_device),
        cmocka_unit_test(a_gpu_is_set_against_the_floor_unasked),
        cmocka_unit_test(a_run_of_every_workload_holds_few_devices_and_outlives_a_failure),
        cmocka_unit_test(work_that_overflows_the_devices_memory_gets_no_time),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
