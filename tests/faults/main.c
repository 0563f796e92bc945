/* Every call that can fail, failing. With VLIT_TEST_LONG=1, on every target and each time in a new
 * context; otherwise on the first target that suits, in a context that lives through the sweep. */
#include "faults/trial.h"
#include "support/check.h"

#include <stdio.h>
#include <stdlib.h>

#define BIT(fault) (1U << SHIM_FAULT_##fault)

static const trial_target own = {"vulkan"};
/* Between them: staging, flushing and invalidating, unified memory, and imported host memory. */
static const trial_target imported[] = {
    {"vulkan", "small-window", .imported = true},
    {"vulkan", "non-coherent", .imported = true},
    {"vulkan", NULL, .imported = true},
};
static const trial_target standing_in = {"vulkan", NULL, .imported = true, .stand_in = true};
static test_engine *engine;
static unsigned injected[SHIM_FAULTS];

static bool is_long(void)
{
    test_use_device("vulkan");
    return test_exhaustive();
}

/* A short run tries the faults in `quick`, and must find a call for each. */
static void sweep(const trial_target *targets, size_t count, const trial_operation *operation,
                  unsigned quick)
{
    const bool all = is_long();
    for (size_t i = 0; i < (all ? count : 1); i++) {
        for (shim_fault fault = 0; fault < SHIM_FAULTS; fault++) {
            const bool expected = quick >> fault & 1;
            if (!expected &&
                (!all || (fault == SHIM_FAULT_DEVICE_ALLOCATOR && !targets[i].imported)))
                continue;
            const unsigned struck = trial_sweep(engine, targets[i], operation, fault, all);
            if (expected && i == 0 && struck == 0 && operation != &trial_destroy)
                fail_msg("no call of %s met fault %d", operation->name, (int)fault);
            injected[fault] += struck;
        }
    }
}

static const unsigned ALLOCATIONS = BIT(HOST_ALLOCATOR) | BIT(OUT_OF_MEMORY);

static void host_backends_survive_each_failed_allocation(void **state)
{
    (void)state;
    static const trial_operation *const operations[] = {&trial_create, &trial_upload,
                                                        &trial_light,  &trial_light_many,
                                                        &trial_stream, &trial_destroy};
    static const trial_target targets[] = {{"cpu"}, {"reference"}};
    for (size_t i = 0; i < TEST_COUNT(targets); i++) {
        unsigned struck = 0;
        for (size_t k = 0; k < TEST_COUNT(operations); k++)
            struck +=
                trial_sweep(engine, targets[i], operations[k], SHIM_FAULT_HOST_ALLOCATOR, true);
        assert_true(struck >= 5);
        injected[SHIM_FAULT_HOST_ALLOCATOR] += struck;
    }
}

static void creating(void **state)
{
    (void)state;
    sweep(&own, 1, &trial_create, ALLOCATIONS);
}

static void importing(void **state)
{
    (void)state;
    sweep(imported, 1, &trial_create, ALLOCATIONS | BIT(UNKNOWN) | BIT(CALLBACKS));
    if (is_long())
        sweep(&standing_in, 1, &trial_create, ALLOCATIONS);
}

static void uploading(void **state)
{
    (void)state;
    sweep(imported, TEST_COUNT(imported), &trial_upload,
          ALLOCATIONS | BIT(DEVICE_ALLOCATOR) | BIT(HANG));
}

static void lighting(void **state)
{
    (void)state;
    sweep(imported, TEST_COUNT(imported), &trial_light,
          ALLOCATIONS | BIT(DEVICE_ALLOCATOR) | BIT(CALLBACKS) | BIT(LOSS));
}

/* Here the device and the instance are vlit's own to destroy, or to abandon. */
static void losing_a_device_of_its_own(void **state)
{
    (void)state;
    const trial_target discrete = {"vulkan", "small-window"};
    for (shim_fault fault = SHIM_FAULT_LOSS; fault <= SHIM_FAULT_HANG; fault++) {
        const unsigned struck = trial_sweep(NULL, discrete, &trial_upload, fault, false);
        assert_true(struck > 0);
        injected[fault] += struck;
    }
}

static void lighting_with_many_lights(void **state)
{
    (void)state;
    sweep(imported, 2, &trial_light_many, BIT(HOST_ALLOCATOR));
}

static void lighting_the_callers_memory_in_place(void **state)
{
    (void)state;
    sweep(&imported[2], 1, &trial_light_large, BIT(OUT_OF_MEMORY));
}

static void streaming(void **state)
{
    (void)state;
    sweep(imported, TEST_COUNT(imported), &trial_stream, BIT(HOST_ALLOCATOR) | BIT(HANG));
}

static void recording(void **state)
{
    (void)state;
    sweep(imported, TEST_COUNT(imported), &trial_record, ALLOCATIONS);
}

static void recording_an_upload(void **state)
{
    (void)state;
    sweep(imported, TEST_COUNT(imported), &trial_record_upload, ALLOCATIONS);
}

static void preparing(void **state)
{
    (void)state;
    sweep(imported, 1, &trial_prepare, BIT(HOST_ALLOCATOR) | BIT(HANG));
    sweep(&standing_in, 1, &trial_prepare, 0);
}

static void destroying(void **state)
{
    (void)state;
    sweep(imported, 1, &trial_destroy, BIT(OUT_OF_MEMORY));
    sweep(&own, 1, &trial_destroy, 0);
}

static int suite(void)
{
    static const char *const names[SHIM_FAULTS] = {
        "vlit_allocator", "vlit_vulkan_allocator", "VkAllocationCallbacks",
        "out of memory",  "unknown error",         "device loss",
        "hung fence"};
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(host_backends_survive_each_failed_allocation),
        cmocka_unit_test(creating),
        cmocka_unit_test(importing),
        cmocka_unit_test(uploading),
        cmocka_unit_test(lighting),
        cmocka_unit_test(losing_a_device_of_its_own),
        cmocka_unit_test(lighting_with_many_lights),
        cmocka_unit_test(lighting_the_callers_memory_in_place),
        cmocka_unit_test(streaming),
        cmocka_unit_test(recording),
        cmocka_unit_test(recording_an_upload),
        cmocka_unit_test(preparing),
        cmocka_unit_test(destroying),
    };
    engine = engine_create();
    shim_keep_pipelines(engine->device.device);
    const int failures = cmocka_run_group_tests_name("faults", tests, NULL, NULL);
    shim_keep_pipelines(NULL);
    engine_destroy(engine);
    unsigned total = 0;
    for (size_t i = 0; i < SHIM_FAULTS; i++) {
        printf("%6u %s\n", injected[i], names[i]);
        total += injected[i];
    }
    printf("%6u faults injected\n", total);
    return failures;
}

int main(int argc, char **argv)
{
    return test_main(argc, argv, suite);
}
