/* A draw that is refused is refused in Direct3D's words. */
#include "fixture.h"

#include <math.h>

enum {
    XYZB1_NORMAL = VLIT_D3DFVF_XYZB1 | VLIT_D3DFVF_NORMAL
};

static const float VERTICES[32] = {0};
static const float BAD_MATRIX[16] = {[7] = NAN};

static void assert_message(const vlit_d3d *d3d, vlit_d3d_input input, const char *message)
{
    uint32_t colors[2];
    const vlit_d3d_output output = {colors, VLIT_D3DFVF_DIFFUSE};
    assert_int_equal(vlit_d3d_process_vertices(d3d, test_context(), &input, &output, 2, 0, ERR),
                     VLIT_ERROR_INVALID);
    assert_string_equal(test_error.message, message);
    assert_int_equal(vlit_d3d_process_vertices(d3d, test_context(), &input, &output, 2, 0, NULL),
                     VLIT_ERROR_INVALID);
}

static void assert_nan(const vlit_d3d *d3d, const char *name)
{
    char message[128];
    snprintf(message, sizeof message, "%s is NaN; it must be a finite number", name);
    assert_message(d3d, (vlit_d3d_input){VERTICES, XYZB1_NORMAL}, message);
}

/* Each fault is one that is checked before the last. */
static void a_bad_number_is_named_as_it_was_set(void **state)
{
    set(*state, VLIT_D3DRS_VERTEXBLEND, 1);
    assert_ok(vlit_d3d_set_transform(*state, VLIT_D3DTS_WORLD + 1, BAD_MATRIX, ERR));
    assert_nan(*state, "D3DTS_WORLDMATRIX(1)[7]");
    set(*state, VLIT_D3DRS_VERTEXBLEND, 0);
    assert_ok(vlit_d3d_set_material(*state, &(vlit_d3d_material){.Diffuse.g = NAN}, ERR));
    assert_nan(*state, "material.Diffuse.g");
    set(*state, VLIT_D3DRS_FOGENABLE, 1);
    set(*state, VLIT_D3DRS_FOGVERTEXMODE, VLIT_FOG_LINEAR);
    set(*state, VLIT_D3DRS_FOGEND, vlit_d3d_float_bits(NAN));
    assert_nan(*state, "D3DRS_FOGEND");
    assert_ok(vlit_d3d_set_transform(*state, VLIT_D3DTS_WORLD, BAD_MATRIX, ERR));
    assert_nan(*state, "D3DTS_WORLD[7]");
    assert_ok(vlit_d3d_set_transform(*state, VLIT_D3DTS_VIEW, BAD_MATRIX, ERR));
    assert_nan(*state, "D3DTS_VIEW[7]");
}

static void a_bad_element_is_named_by_its_usage(void **state)
{
    vlit_d3d_element elements[] = {{0, 0, 2, 0, 0, 0}, {0, 12, 0 /* FLOAT1 */, 0, 3, 0}, {0xff}};
    vlit_d3d_stream stream = {VERTICES, .stride = 24};
    const vlit_d3d_declaration declaration = {elements, &stream, 1};
    const vlit_d3d_input input = {.declaration = &declaration};
    assert_message(*state, input,
                   "input's D3DDECLUSAGE_NORMAL has a Type that is not one for this usage");
    elements[1].Type = 2;
    stream.stride = 8;
    assert_message(*state, input,
                   "input's D3DDECLUSAGE_POSITION: stride is 8; its format takes 12 bytes");
    assert_message(*state,
                   (vlit_d3d_input){VERTICES, XYZB1_NORMAL, .buffer = (const void *)VERTICES},
                   "input's D3DFVF_XYZ has both data and a buffer; give one");
}

int main(void)
{
    test_use_device("cpu");
    const struct CMUnitTest tests[] = {
        D3D_TEST(a_bad_number_is_named_as_it_was_set),
        D3D_TEST(a_bad_element_is_named_by_its_usage),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    return test_finish() || failures;
}
