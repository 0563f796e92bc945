/* Whatever is kept of a state is dropped by exactly the calls that can outdate it. */
#include "fixture.h"

#include "d3d/state.h"

enum {
    NOTHING,
    COLORS,
    LIGHTS
};

static const float MOVE[16] = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 3, 4, 5, 1};

static int changed_since(const vlit_d3d_generation *before, const vlit_d3d *d3d)
{
    return !vlit_d3d_same_lights(before, &d3d->generation) +
           !vlit_d3d_same_colors(before, &d3d->generation);
}

#define assert_once(call, change)                                                                  \
    do {                                                                                           \
        const vlit_d3d_generation before = d3d->generation;                                        \
        assert_ok(call);                                                                           \
        assert_int_equal(changed_since(&before, d3d), change);                                     \
    } while (0)

/* The second time, the value is there already. */
#define assert_changes(call, change)                                                               \
    assert_once(call, change);                                                                     \
    assert_once(call, NOTHING)

static void each_setter_counts_a_change(void **state)
{
    vlit_d3d *d3d = *state;
    const vlit_d3d_light light = {VLIT_LIGHT_POINT, .Range = 1};
    assert_changes(vlit_d3d_light_enable(d3d, 3, true, ERR), LIGHTS);
    assert_changes(vlit_d3d_set_light(d3d, 3, &light, ERR), LIGHTS);
    assert_changes(vlit_d3d_light_enable(d3d, 3, false, ERR), LIGHTS);
    assert_changes(vlit_d3d_set_transform(d3d, VLIT_D3DTS_VIEW, MOVE, ERR), LIGHTS);
    assert_once(vlit_d3d_multiply_transform(d3d, VLIT_D3DTS_VIEW, MOVE, ERR), LIGHTS);
    assert_changes(vlit_d3d_set_transform(d3d, 1, MOVE, ERR), COLORS);
    assert_changes(vlit_d3d_set_transform(d3d, VLIT_D3DTS_WORLD + 255, MOVE, ERR), COLORS);
    assert_changes(vlit_d3d_set_material(d3d, &(vlit_d3d_material){.Power = 1}, ERR), COLORS);
    assert_once(vlit_d3d_set_transform(d3d, VLIT_D3DTS_PROJECTION, MOVE, ERR), NOTHING);
    assert_once(vlit_d3d_set_transform(d3d, 23, MOVE, ERR), NOTHING);
}

static void only_the_render_states_that_are_read_count(void **state)
{
    static const uint8_t used[] = {28,  29,  35,  36,  37,  38,  48,  137, 139, 140,
                                   141, 142, 143, 145, 146, 147, 148, 151, 167, 170};
    vlit_d3d *d3d = *state;
    for (int i = 0; i < 256; i++) {
        const uint32_t value = i == 184 ? 0 : get(d3d, (uint32_t)i) + 1;
        assert_changes(vlit_d3d_set_render_state(d3d, (uint32_t)i, value, ERR),
                       memchr(used, i, sizeof used) ? COLORS : NOTHING);
    }
}

static void copies_and_blocks_count_what_they_change(void **state)
{
    vlit_d3d *d3d = *state, *saved = NULL;
    vlit_d3d_block *block = NULL;
    assert_ok(vlit_d3d_create(NULL, &saved, ERR));
    assert_int_equal(changed_since(&saved->generation, d3d), LIGHTS);
    set(saved, VLIT_D3DRS_AMBIENT, 1);
    assert_changes(vlit_d3d_copy(d3d, saved, ERR), COLORS);
    assert_ok(vlit_d3d_set_transform(saved, VLIT_D3DTS_VIEW, MOVE, ERR));
    assert_changes(vlit_d3d_copy(d3d, saved, ERR), LIGHTS);
    for (int on = 0; on < 2; on++) {
        assert_ok(vlit_d3d_light_enable(saved, 0, on, ERR));
        assert_changes(vlit_d3d_copy(d3d, saved, ERR), LIGHTS);
    }
    assert_ok(vlit_d3d_begin_block(d3d, ERR));
    assert_once(vlit_d3d_light_enable(d3d, 0, false, ERR), NOTHING);
    assert_ok(vlit_d3d_end_block(d3d, &block, ERR));
    assert_changes(vlit_d3d_block_apply(block, d3d, ERR), LIGHTS);
    vlit_d3d_block_destroy(block);
    vlit_d3d_destroy(saved);
}

static void a_new_state_is_not_taken_for_a_destroyed_one(void **state)
{
    const vlit_d3d_generation before = ((vlit_d3d *)*state)->generation;
    destroy_d3d(state);
    assert_int_equal(create_d3d(state), 0);
    assert_int_equal(changed_since(&before, *state), LIGHTS);
    assert_int_equal(changed_since(&(vlit_d3d_generation){0}, *state), LIGHTS);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        D3D_TEST(each_setter_counts_a_change),
        D3D_TEST(only_the_render_states_that_are_read_count),
        D3D_TEST(copies_and_blocks_count_what_they_change),
        D3D_TEST(a_new_state_is_not_taken_for_a_destroyed_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
