/* Recorded state blocks. */
#include "fixture.h"

static const vlit_d3d_light RED = {VLIT_LIGHT_POINT, {1, 0, 0, 0}, .Range = 5};
static const vlit_d3d_light GREEN = {VLIT_LIGHT_POINT, {0, 1, 0, 0}, .Range = 9};

/* Sets one of each kind of state to something made from `number`. */
static void set_each(vlit_d3d *d3d, uint32_t number)
{
    const float value = (float)number;
    set(d3d, VLIT_D3DRS_AMBIENT, number);
    assert_ok(vlit_d3d_set_transform(d3d, VLIT_D3DTS_VIEW, (float[16]){[15] = value}, ERR));
    assert_ok(vlit_d3d_set_material(d3d, &(vlit_d3d_material){.Power = value}, ERR));
    assert_ok(vlit_d3d_set_viewport(d3d, &(vlit_d3d_viewport){.MaxZ = value}, ERR));
    assert_ok(vlit_d3d_set_light(d3d, 3, &(vlit_d3d_light){VLIT_LIGHT_POINT, .Phi = value}, ERR));
    assert_ok(vlit_d3d_light_enable(d3d, 3, number % 2, ERR));
}

static void assert_each(const vlit_d3d *d3d, uint32_t number)
{
    float matrix[16];
    vlit_d3d_material material;
    vlit_d3d_viewport viewport;
    vlit_d3d_light light;
    assert_ok(vlit_d3d_get_transform(d3d, VLIT_D3DTS_VIEW, matrix, ERR));
    assert_ok(vlit_d3d_get_material(d3d, &material, ERR));
    assert_ok(vlit_d3d_get_viewport(d3d, &viewport, ERR));
    assert_ok(vlit_d3d_get_light(d3d, 3, &light, ERR));
    assert_int_equal(get(d3d, VLIT_D3DRS_AMBIENT), number);
    assert_near(matrix[15], number, 0);
    assert_near(material.Power, number, 0);
    assert_near(viewport.MaxZ, number, 0);
    assert_near(light.Phi, number, 0);
    assert_int_equal(is_on(d3d, 3), number % 2);
}

static vlit_d3d_block *end(vlit_d3d *d3d)
{
    vlit_d3d_block *block = NULL;
    assert_ok(vlit_d3d_end_block(d3d, &block, ERR));
    return block;
}

static float range_of(const vlit_d3d *d3d, uint32_t index)
{
    vlit_d3d_light light;
    assert_ok(vlit_d3d_get_light(d3d, index, &light, ERR));
    return light.Range;
}

static void calls_are_recorded_and_not_applied(void **state)
{
    set_each(*state, 1);
    assert_ok(vlit_d3d_begin_block(*state, ERR));
    set_each(*state, 5);
    set_each(*state, 2);
    assert_each(*state, 1);
    vlit_d3d_block *block = end(*state);
    assert_each(*state, 1);
    set(*state, VLIT_D3DRS_LIGHTING, 0);
    assert_ok(vlit_d3d_light_enable(*state, 4, true, ERR));
    assert_ok(vlit_d3d_block_apply(block, *state, ERR));
    assert_each(*state, 2);
    assert_true(get(*state, VLIT_D3DRS_LIGHTING) == 0 && is_on(*state, 4));
    vlit_d3d_block_destroy(block);
}

static void capturing_renews_only_what_was_recorded(void **state)
{
    assert_ok(vlit_d3d_begin_block(*state, ERR));
    set_each(*state, 1);
    vlit_d3d_block *block = end(*state);
    set_each(*state, 4);
    assert_ok(vlit_d3d_light_enable(*state, 4, true, ERR));
    assert_ok(vlit_d3d_block_capture(block, *state, ERR));
    set_each(*state, 7);
    set(*state, VLIT_D3DRS_LIGHTING, 0);
    assert_ok(vlit_d3d_light_enable(*state, 4, false, ERR));
    assert_ok(vlit_d3d_block_apply(block, *state, ERR));
    assert_each(*state, 4);
    assert_true(get(*state, VLIT_D3DRS_LIGHTING) == 0 && !is_on(*state, 4));
    vlit_d3d_block_destroy(block);
}

static void a_light_and_its_switch_are_recorded_apart(void **state)
{
    assert_ok(vlit_d3d_begin_block(*state, ERR));
    assert_ok(vlit_d3d_light_enable(*state, 0, false, ERR));
    assert_ok(vlit_d3d_set_light(*state, 1, &GREEN, ERR));
    assert_ok(vlit_d3d_light_enable(*state, 2, true, ERR));
    vlit_d3d_block *block = end(*state);
    assert_invalid(vlit_d3d_get_light_enable(*state, 2, &(bool){0}, ERR), "never set");
    for (uint32_t i = 0; i < 2; i++) {
        assert_ok(vlit_d3d_set_light(*state, i, &RED, ERR));
        assert_ok(vlit_d3d_light_enable(*state, i, true, ERR));
    }
    assert_ok(vlit_d3d_block_apply(block, *state, ERR));
    assert_true(!is_on(*state, 0) && range_of(*state, 0) == RED.Range);
    assert_true(is_on(*state, 1) && range_of(*state, 1) == GREEN.Range);
    assert_true(is_on(*state, 2));

    /* From a state that has none of them. */
    vlit_d3d *empty = NULL;
    assert_ok(vlit_d3d_create(NULL, &empty, ERR));
    assert_ok(vlit_d3d_block_capture(block, empty, ERR));
    vlit_d3d_destroy(empty);
    assert_ok(vlit_d3d_block_apply(block, *state, ERR));
    assert_true(!is_on(*state, 2) && range_of(*state, 1) == 0);
    vlit_d3d_block_destroy(block);
}

static void a_refused_call_and_a_multiplication_are_not_recorded(void **state)
{
    const vlit_d3d_light bad = {VLIT_LIGHT_POINT, .Attenuation0 = -1};
    float matrix[16] = {2};
    assert_ok(vlit_d3d_begin_block(*state, ERR));
    assert_invalid(vlit_d3d_set_light(*state, 0, &bad, ERR), "Attenuation0");
    assert_invalid(vlit_d3d_set_transform(*state, 0, matrix, ERR), "transform is 0");
    assert_ok(vlit_d3d_multiply_transform(*state, VLIT_D3DTS_VIEW, matrix, ERR));
    vlit_d3d_block *block = end(*state);
    assert_ok(vlit_d3d_multiply_transform(*state, VLIT_D3DTS_VIEW, matrix, ERR));
    assert_ok(vlit_d3d_block_apply(block, *state, ERR));
    assert_ok(vlit_d3d_get_transform(*state, VLIT_D3DTS_VIEW, matrix, ERR));
    assert_near(matrix[0], 4, 0);
    vlit_d3d_block_destroy(block);
}

static void recordings_do_not_nest(void **state)
{
    vlit_d3d_block *none = (vlit_d3d_block *)state;
    assert_invalid(vlit_d3d_end_block(*state, &none, ERR), "no block is being recorded");
    assert_null(none);
    assert_ok(vlit_d3d_begin_block(*state, ERR));
    vlit_d3d_block *block = end(*state);
    assert_ok(vlit_d3d_begin_block(*state, ERR));
    assert_invalid(vlit_d3d_begin_block(*state, ERR), "end it first");
    assert_invalid(vlit_d3d_block_apply(block, *state, ERR), "end it first");
    assert_invalid(vlit_d3d_block_capture(block, *state, ERR), "end it first");
    assert_invalid(vlit_d3d_block_apply(NULL, *state, ERR), "block is null");
    vlit_d3d_block_destroy(block);
    vlit_d3d_block_destroy(NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        D3D_TEST(calls_are_recorded_and_not_applied),
        D3D_TEST(capturing_renews_only_what_was_recorded),
        D3D_TEST(a_light_and_its_switch_are_recorded_apart),
        D3D_TEST(a_refused_call_and_a_multiplication_are_not_recorded),
        D3D_TEST(recordings_do_not_nest),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    return test_finish() || failures;
}
