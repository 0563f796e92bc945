#include "devices/devices.h"
#include "support/device.h"

static int suite(void)
{
    int failures = test_shim_checks();
    failures += test_addresses();
    failures += test_barriers();
    failures += test_ordering();
    failures += test_transfers();
    return failures + test_shapes();
}

int main(int argc, char **argv)
{
    return test_main(argc, argv, suite);
}
