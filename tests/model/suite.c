#include "model/suite.h"

int test_model_suite(void)
{
    int failures = test_model_terms();
    failures += test_model_transforms();
    failures += test_model_corners();
    failures += test_model_d3d6();
    failures += test_model_opengl();
    failures += test_model_poses();
    failures += test_model_sources();
    failures += test_model_formats();
    failures += test_model_attributes();
    failures += test_model_counts();
    failures += test_model_overlaps();
    return failures + test_model_refusals();
}
