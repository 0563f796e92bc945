#include "scale/suite.h"

int test_scale_suite(void)
{
    int failures = test_scale_lights();
    failures += test_scale_limits();
    failures += test_scale_draws();
    return failures + test_scale_streams();
}
