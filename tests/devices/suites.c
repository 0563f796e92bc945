/* test_shaped_suites SHAPE|all [DEVICE [PATTERN]]: every suite that a device must pass, on shapes.
 * They are all views of one real device, so each pipeline is compiled for the first that needs it.
 */
#include "model/suite.h"
#include "properties/suite.h"
#include "scale/suite.h"
#include "shim/engine.h"
#include "support/check.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *wanted, *pattern;

/* The allocators stay the suites' own. */
static vlit_result create(void *user, const vlit_options *options, vlit_context **context,
                          vlit_error *error)
{
    (void)user;
    const vlit_vulkan_setup setup = {shim_get_instance_proc_addr};
    return vlit_vulkan_create(options, &setup, context, error);
}

static void the_shim_has_no_complaint(void **state)
{
    (void)state;
    assert_int_equal(test_finish(), 0);
    assert_true(shim_calls("vkCmdDispatch") > 0);
    shim_assert_clean();
}

/* The suite of scale is about cutting work up, so it runs where memory or limits do that
 * differently, in the profile that such a device gets. */
static bool cuts_work(const shim_shape *shape)
{
    const vlit_profile own = shape->type ? VLIT_PROFILE_GPU : VLIT_PROFILE_SOFTWARE;
    return test_options(NULL).profile == own && (shape->memory != SHIM_MEMORY_UNIFIED ||
                                                 shape->minimum_limits || shape->large_alignments);
}

static int run_suites(const shim_shape *shape)
{
    const struct CMUnitTest last[] = {cmocka_unit_test(the_shim_has_no_complaint)};
    int failures = test_model_suite();
    /* That of properties spends its time on arithmetic, which is the same on every shape. */
    const bool named = strcmp(wanted, shape->name) == 0;
    if (named || (strcmp(shape->name, "all-at-once") == 0 && cuts_work(shape)))
        failures += test_properties_suite();
    if ((named || cuts_work(shape)) && shape->heap_size == 0) /* its jobs need a real heap */
        failures += test_scale_suite();
    cmocka_set_test_filter(NULL);
    return failures + cmocka_run_group_tests_name("shim", last, NULL, NULL);
}

/* The layer either tracks hazards or instruments shaders, so each kind needs a device. */
static int run_shapes(bool gpu_assisted)
{
    test_engine *engine = NULL;
    int failures = 0;
    for (const shim_shape *shape = shim_shapes; shape < shim_shapes + shim_shape_count; shape++) {
        /* A resizable BAR changes only where meshes and tables are written. */
        const bool in_all = strcmp(wanted, "all") == 0 && shape->memory != SHIM_MEMORY_RESIZABLE;
        if (shape->gpu_assisted != gpu_assisted || (!in_all && strcmp(wanted, shape->name) != 0))
            continue;
        printf("On the shape %s\n", shape->name);
        shim_present(shape->name);
        if (!engine_can_validate())
            continue;
        if (!engine) {
            engine = engine_create();
            shim_lend_device(&engine->device);
        }
        shim_clear_calls();
        cmocka_set_test_filter(pattern);
        /* They take 6 MiB, and a small heap has no binding so large: vlit refuses, and says so. */
        cmocka_set_skip_filter(shape->heap_size ? "a_draw_may_have_65536_matrices" : NULL);
        failures += run_suites(shape);
    }
    shim_lend_device(NULL);
    if (engine)
        engine_destroy(engine);
    return failures;
}

static int suites(void)
{
    /* Instrumented pipelines take seconds each, so whole suites run so only when it is named. */
    return run_shapes(strcmp(wanted, "gpu-assisted") == 0);
}

int main(int argc, char **argv)
{
    if (argc < 2) {
        fputs("usage: test_shaped_suites SHAPE|all [DEVICE [PATTERN]]\n", stderr);
        return EXIT_FAILURE;
    }
    wanted = argv[1];
    pattern = argc > 3 ? argv[3] : NULL;
    if (strcmp(wanted, "all") != 0)
        shim_present(wanted); /* which refuses an unknown name */
    test_use_maker((test_maker){create});
    return test_main(argc - 1, argv + 1, suites);
}
