#include "devices/devices.h"
#include "support/device.h"

static int suite(void)
{
    const int failures = test_shim_checks();
    return failures + test_shapes();
}

int main(int argc, char **argv)
{
    return test_main(argc, argv, suite);
}
