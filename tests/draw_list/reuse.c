/* Which draws share colours, by the vertices that a recording lights. */
#include "draw_list/rig.h"

static void overlapping_draws_light_each_vertex_once(void **state)
{
    rig *self = *state;
    const vlit_d3d_input mesh = rig_mesh(self, 100);
    const vlit_binding first = rig_draw(self, mesh, 0, 10, 20).colors;
    assert_int_equal(rig_draw(self, mesh, 0, 15, 25).colors.offset, first.offset);
    assert_int_equal(rig_draw(self, mesh, 40, 0, 10).colors.offset, first.offset);
    assert_int_equal(rig_draw(self, mesh, 0, 12, 3).colors.offset, first.offset);
    rig_draw(self, mesh, 0, 51, 9); /* a gap is not lit */
    assert_int_equal(rig_finish(self).vertices, 49);
}

static void a_range_is_found_after_other_draws_and_states(void **state)
{
    rig *self = *state;
    const vlit_d3d_input meshes[] = {rig_mesh(self, 50), rig_mesh(self, 50)};
    for (uint32_t pass = 0; pass < 3; pass++) {
        for (int i = 0; i < 12; i++) {
            const int row = i / 2 % 3, material = i / 6;
            rig_move(self, (float)row);
            rig_set_material(self, (float)material);
            rig_set_light(self, 0, 0.5F); /* as it was */
            rig_set(self, 22 /* CULLMODE */, pass + 1);
            rig_draw(self, meshes[i % 2], 0, 10 * pass, 50 - 15 * pass);
        }
    }
    assert_int_equal(rig_finish(self).vertices, 12 * 50);
}

static void only_the_same_vertices_are_shared(void **state)
{
    rig *self = *state;
    vlit_d3d_input mesh = rig_mesh(self, 100);
    rig_draw(self, mesh, 0, 0, 50);
    mesh.offset = 12; /* between two vertices */
    mesh.stride = sizeof(rig_vertex);
    mesh.fvf = VLIT_D3DFVF_XYZ;
    rig_draw(self, mesh, 0, 0, 10);
    mesh.offset = 0;
    rig_draw(self, mesh, 0, 0, 10);
    mesh.fvf = RIG_FVF;
    mesh.stride = 2 * sizeof(rig_vertex);
    rig_draw(self, mesh, 0, 0, 10);
    assert_int_equal(rig_finish(self).vertices, 80);

    const vlit_d3d_element elements[] = {{0, 0, 2, 0, 0}, {1, 12, 2, 0, 3}, {0xff, 0, 17}};
    vlit_d3d_stream streams[] = {{.buffer = mesh.buffer, .stride = 36},
                                 {.buffer = mesh.buffer, .stride = 36}};
    const vlit_d3d_declaration declaration = {elements, streams, 2};
    for (uint32_t i = 0; i < 4; i++) {
        streams[1].offset = i % 2 * sizeof(rig_vertex);
        rig_draw(self, (vlit_d3d_input){.declaration = &declaration}, 0, 0, 10);
    }
    assert_int_equal(rig_finish(self).vertices, 20);
}

static void sharing_never_makes_an_offset_negative(void **state)
{
    rig *self = *state;
    vlit_d3d_input mesh = rig_mesh(self, 100);
    mesh.offset = 50 * sizeof(rig_vertex);
    rig_draw(self, mesh, 0, 0, 20);
    mesh.offset = 0;
    rig_draw(self, mesh, 50, 0, 20);
    rig_move(self, 1);
    rig_draw(self, mesh, 0, 0, 1);
    rig_move(self, 0);
    rig_draw(self, mesh, 55, 0, 5);
    assert_int_equal(rig_finish(self).vertices, 41);
}

/* Lengths from 1 to 4,096 vertices fall on both sides of the search's cells, and of their sizes. */
static void every_range_inside_a_listed_one_is_found(void **state)
{
    enum {
        RANGES = 400,
        VERTICES = 100000
    };
    rig *self = *state;
    const vlit_d3d_input mesh = rig_mesh(self, VERTICES);
    test_random random = {1};
    uint32_t firsts[RANGES], counts[RANGES];
    uint64_t lit[2];
    vlit_draw_bindings bindings;
    for (size_t i = 0; i < RANGES; i++) {
        counts[i] = 1 + test_below(&random, 1U << i % 13);
        firsts[i] = test_below(&random, VERTICES - counts[i]);
    }
    for (int with_parts = 0; with_parts < 2; with_parts++) {
        for (size_t i = 0; i < RANGES; i++)
            assert_ok(vlit_draw_list_add_d3d(self->list, self->d3d, &mesh, 0, firsts[i], counts[i],
                                             &bindings, ERR));
        for (size_t i = 0; i < RANGES && with_parts; i++) {
            const uint32_t count = 1 + test_below(&random, counts[i] < 20 ? counts[i] : 20);
            rig_draw(self, mesh, 0, firsts[i], count);
            rig_draw(self, mesh, 0, firsts[i] + counts[i] - count, count);
        }
        lit[with_parts] = rig_finish(self).vertices;
    }
    assert_int_equal(lit[1], lit[0]);
}

static void small_draws_in_many_buffers_share_dispatches(void **state)
{
    rig *self = *state;
    for (int i = 0; i < 200; i++) {
        const vlit_d3d_input mesh = rig_mesh(self, 10);
        const int group = i / 10;
        rig_move(self, (float)group / 20);
        rig_draw(self, mesh, 0, 0, 4);
        rig_draw(self, mesh, 0, 4, 6);
    }
    assert_true(self->engine->device.buffer_device_address);
    assert_int_equal(rig_finish(self).dispatches, 1);
}

int test_draw_list_reuse(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(overlapping_draws_light_each_vertex_once),
        RIG_TEST(a_range_is_found_after_other_draws_and_states),
        RIG_TEST(only_the_same_vertices_are_shared),
        RIG_TEST(sharing_never_makes_an_offset_negative),
        RIG_TEST(every_range_inside_a_listed_one_is_found),
        RIG_TEST(small_draws_in_many_buffers_share_dispatches),
        cmocka_unit_test(nothing_is_left),
    };
    return cmocka_run_group_tests_name("reuse", tests, NULL, NULL);
}
