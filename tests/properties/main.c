#include "properties/suite.h"
#include "support/device.h"

int main(int argc, char **argv)
{
    return test_main(argc, argv, test_properties_suite);
}
