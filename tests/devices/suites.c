/* test_shaped_suites SHAPE [DEVICE [PATTERN]]: every suite that a device must pass, on a shape. */
#include "model/suite.h"
#include "properties/suite.h"
#include "scale/suite.h"
#include "shim/shim.h"
#include "support/check.h"

#include <stdio.h>
#include <stdlib.h>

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

static int suites(void)
{
    const struct CMUnitTest last[] = {cmocka_unit_test(the_shim_has_no_complaint)};
    int failures = test_model_suite();
    failures += test_properties_suite();
    failures += test_scale_suite();
    cmocka_set_test_filter(NULL);
    return failures + cmocka_run_group_tests_name("shim", last, NULL, NULL);
}

int main(int argc, char **argv)
{
    if (argc < 2) {
        fputs("usage: test_shaped_suites SHAPE [DEVICE [PATTERN]]\n", stderr);
        return EXIT_FAILURE;
    }
    shim_present(argv[1]);
    test_use_maker((test_maker){create});
    return test_main(argc - 1, argv + 1, suites);
}
