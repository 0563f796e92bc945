/* Large jobs, on the device under test. Each function gives its number of failures. */
#ifndef VLIT_TESTS_SCALE_SUITE_H
#define VLIT_TESTS_SCALE_SUITE_H

int test_scale_suite(void);

int test_scale_lights(void);
int test_scale_limits(void);
int test_scale_draws(void);
int test_scale_streams(void);

#endif
