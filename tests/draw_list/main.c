#include "draw_list/rig.h"

static int suite(void)
{
    int failures = test_draw_list_d3d();
    failures += test_draw_list_structs();
    failures += test_draw_list_reuse();
    failures += test_draw_list_refusals();
    return failures + test_draw_list_frames();
}

int main(int argc, char **argv)
{
    return test_main(argc, argv, suite);
}
