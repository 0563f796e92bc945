/* The model's rules, on the device under test. Each function gives its number of failures. */
#ifndef VLIT_TESTS_MODEL_SUITE_H
#define VLIT_TESTS_MODEL_SUITE_H

int test_model_suite(void);

int test_model_terms(void);
int test_model_transforms(void);
int test_model_corners(void);
int test_model_d3d6(void);
int test_model_opengl(void);
int test_model_poses(void);
int test_model_sources(void);
int test_model_formats(void);
int test_model_attributes(void);
int test_model_counts(void);
int test_model_overlaps(void);
int test_model_refusals(void);

#endif
