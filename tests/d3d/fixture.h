/* Gives each test a new vlit_d3d as its state. */
#ifndef VLIT_TESTS_D3D_FIXTURE_H
#define VLIT_TESTS_D3D_FIXTURE_H

#include "support/check.h"

#include <vlit/d3d.h>

#include <string.h>

#define ERR (&test_error)
#define assert_invalid(call, text) assert_refused(call, VLIT_ERROR_INVALID, text)
#define D3D_TEST(test) cmocka_unit_test_setup_teardown(test, create_d3d, destroy_d3d)

static inline int create_d3d(void **state)
{
    vlit_d3d *d3d = NULL;
    const vlit_result result = vlit_d3d_create(NULL, &d3d, NULL);
    *state = d3d;
    return (int)result;
}

static inline int destroy_d3d(void **state)
{
    vlit_d3d_destroy(*state);
    return 0;
}

#endif
