/* The model's suite, or with any argument all three, on the lesser instruction sets. */
#include "each_isa.h"
#include "model/suite.h"
#include "properties/suite.h"
#include "scale/suite.h"

static int all_suites(void)
{
    return test_model_suite() + test_properties_suite() + test_scale_suite();
}

int main(int argc, char **argv)
{
    (void)argv;
    return test_each_isa(argc > 1 ? all_suites : test_model_suite, true);
}
