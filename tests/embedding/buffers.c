/* Vertices and colours wherever the engine keeps them, and culling of vertices that vlit's host
 * side never sees. Each fetch also checks that every byte without a colour is as it was. */
#include "embedding/fixture.h"

#include <math.h>

static void light(test_recipe recipe, placed_layout layout, bool texel)
{
    test_scene scene = test_scene_create(recipe);
    placed_light_and_compare(fixture_engine(), fixture_context(), &scene, layout, texel);
    test_scene_destroy(&scene);
}

static void colours_go_between_the_attributes(void **state)
{
    (void)state;
    light((test_recipe){1, 0, 5, 211, 3}, PLACED_IN_PLACE, true);
    light((test_recipe){2, 0, 5, 211, 3}, PLACED_IN_PLACE, false);
    light((test_recipe){3, 0, 2, 20011, 3}, PLACED_IN_PLACE, true);
    light((test_recipe){4, 0, 1, 1, 3}, PLACED_IN_PLACE, true);
}

static void wide_colours_need_only_four_byte_alignment(void **state)
{
    (void)state;
    light((test_recipe){1, 2, 3, 130, 5, 0, VLIT_FORMAT_FLOAT4}, PLACED_IN_PLACE, true);
    light((test_recipe){2, 5, 3, 130, 5, 0, VLIT_FORMAT_HALF4}, PLACED_APART, false);
}

static void each_attribute_may_have_its_own_buffer(void **state)
{
    (void)state;
    light((test_recipe){1, 1, 3, 257, 4}, PLACED_SPREAD, true);
    light((test_recipe){2, 1, 3, 257, 4}, PLACED_SPREAD, false);
}

/* Lavapipe reads these 8 bytes at a time, though no attribute starts on such a boundary and
 * the buffer may end within one. */
static void interleaved_vertices_may_start_and_end_anywhere(void **state)
{
    (void)state;
    for (uint32_t style = 0; style < 4; style++) {
        const unsigned with = style == 3 ? TEST_COMPACT : 0;
        light((test_recipe){style, style, 3, style % 2 ? 130 : 7, 2, .with = with}, PLACED_EVEN,
              false);
    }
}

static void either_output_may_be_absent(void **state)
{
    (void)state;
    for (int absent = 0; absent < 2; absent++) {
        test_scene scene = test_scene_create((test_recipe){1, 0, 1, 100, 3});
        *(absent ? &scene.draws->specular : &scene.draws->diffuse) = (vlit_output){0};
        placed_light_and_compare(fixture_engine(), fixture_context(), &scene, PLACED_IN_PLACE,
                                 true);
        test_scene_destroy(&scene);
    }
}

static void vertices_between_draws_are_left_alone(void **state)
{
    (void)state;
    stage *self = stage_create(fixture_context(), (test_recipe){1, 0, 6, 130, 3}, PLACED_IN_PLACE);
    static const uint64_t counts[] = {1, 63, 0, 64, 65, 129};
    for (size_t i = 0; i < TEST_COUNT(counts); i++)
        self->scene.draws[i].vertex_count = counts[i];
    stage_light(self);
    stage_destroy(self);
}

static void draws_may_find_their_vertices_by_offsets(void **state)
{
    (void)state;
    stage *self = stage_create(fixture_context(), (test_recipe){1, 0, 9, 50, 3}, PLACED_SPREAD);
    for (size_t i = 0; i < self->placed.job.draw_count; i++) {
        vlit_draw *draw = &self->placed.draws[i];
        const uint64_t skipped = i % 3 == 2 ? 0 : draw->first_vertex;
        vlit_vertices *given = &draw->vertices;
        given->position.offset += skipped * given->position.stride;
        given->normal.offset += skipped * given->normal.stride;
        for (size_t c = 0; c < TEST_COUNT(given->colors); c++)
            given->colors[c].offset += skipped * given->colors[c].stride;
        draw->first_vertex -= skipped;
    }
    assert_ok(placed_light(&self->placed, self->frame, &test_error));
    test_compare(self->context, &self->scene.job);
    stage_destroy(self);
}

static void draws_may_choose_their_lights(void **state)
{
    (void)state;
    stage *self = stage_create(fixture_context(), (test_recipe){1, 0, 300, 37, 40}, PLACED_APART);
    test_scene_choose_lights(&self->scene, 1, 12);
    stage_light(self);
    stage_destroy(self);
}

static void thousands_of_lights_are_culled_on_the_device(void **state)
{
    (void)state;
    static const size_t counts[] = {9, 65, 700, 5000};
    for (size_t i = 0; i < TEST_COUNT(counts); i++)
        light((test_recipe){i, 0, 2, 1501, counts[i], counts[i] < 100 ? 1 : 0.3F}, PLACED_APART,
              true);
}

static void lights_that_reach_everything_survive_culling(void **state)
{
    (void)state;
    light((test_recipe){1, 0, 1, 700, 3000}, PLACED_APART, true);
}

static void culling_follows_vertices_that_move(void **state)
{
    (void)state;
    stage *self =
        stage_create(fixture_context(), (test_recipe){1, 0, 1, 2000, 500, 0.4F}, PLACED_APART);
    stage_light(self);
    for (size_t i = 0; i < self->scene.vertex_count; i++)
        self->scene.vertices[i].position.z += 0.8F;
    stage_light(self);
    test_scene_shuffle_vertices(&self->scene, 1);
    stage_light(self);
    stage_destroy(self);
}

static void a_broken_vertex_does_not_darken_its_neighbours(void **state)
{
    (void)state;
    stage *self =
        stage_create(fixture_context(), (test_recipe){1, 0, 1, 2000, 500, 0.6F}, PLACED_APART);
    static const float broken[] = {NAN, INFINITY, -INFINITY, 1e15F};
    for (size_t i = 0; i < self->scene.vertex_count; i += 192 + i % 5)
        self->scene.vertices[i].position.y = broken[i % TEST_COUNT(broken)];
    stage_light(self);
    stage_destroy(self);
}

static void a_resident_mesh_is_lit_into_a_buffer(void **state)
{
    (void)state;
    stage *self =
        stage_create(fixture_context(), (test_recipe){1, 0, 3, 1001, 2000, 0.3F}, PLACED_APART);
    test_scene_make_resident(&self->scene, self->context);
    stage_light(self);
    stage_destroy(self);
}

static void recording_is_cut_to_fit_small_limits(void **state)
{
    (void)state;
    vlit_options options = test_options(NULL);
    options.limits = (vlit_limits){.buffer_range = 16384, .group_count = 3, .lights_per_pass = 70};
    stage *self = stage_create(engine_import(&fixture_engine()->device, &options),
                               (test_recipe){1, 0, 2, 1501, 400, 1.5F}, PLACED_IN_PLACE);
    stage_light(self);
    self->scene.job.light_count = 3;
    stage_light(self);
    stage_destroy(self);
}

/* On lavapipe, two passes with a tree each. */
static void more_lights_than_a_pass_takes_are_carried(void **state)
{
    (void)state;
    light((test_recipe){1, 0, 2, 70, 65536, 0.1F}, PLACED_APART, true);
}

static void lists_of_any_length_are_carried_beside_poses(void **state)
{
    (void)state;
    vlit_options options = test_options(NULL);
    options.limits.lights_per_pass = 300;
    stage *self = stage_create(
        engine_import(&fixture_engine()->device, &options),
        (test_recipe){1, 0, 6, 130, 700, 0.4F, .with = TEST_BLENDED | TEST_GEOMETRY}, PLACED_APART);
    test_scene_choose_lights(&self->scene, 1, 1000);
    static const uint32_t lengths[] = {301, 600, 601, 1000, 450};
    for (size_t i = 0; i < TEST_COUNT(lengths); i++)
        self->scene.draws[i].light_index_count = lengths[i];
    self->scene.draws[5].own_lights = false;
    self->scene.draws[5].light_indices = NULL;
    self->scene.draws[5].light_index_count = 0;
    self->scene.lights[350].type = VLIT_LIGHT_DIRECTIONAL;
    self->scene.lights[699].type = VLIT_LIGHT_PARALLEL_POINT;
    stage_light(self);
    assert_true(vlit_context_stats(self->context).dispatches >= 4);
    stage_destroy(self);
}

static void attributes_may_be_compact_or_constant(void **state)
{
    (void)state;
    for (uint32_t style = 0; style < 3; style++)
        light((test_recipe){style, style, 3, 130, 3, .with = TEST_COMPACT}, (placed_layout)style,
              style != 1);
}

int test_embedding_buffers(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(colours_go_between_the_attributes),
        cmocka_unit_test(wide_colours_need_only_four_byte_alignment),
        cmocka_unit_test(each_attribute_may_have_its_own_buffer),
        cmocka_unit_test(interleaved_vertices_may_start_and_end_anywhere),
        cmocka_unit_test(either_output_may_be_absent),
        cmocka_unit_test(vertices_between_draws_are_left_alone),
        cmocka_unit_test(draws_may_find_their_vertices_by_offsets),
        cmocka_unit_test(draws_may_choose_their_lights),
        cmocka_unit_test(thousands_of_lights_are_culled_on_the_device),
        cmocka_unit_test(lights_that_reach_everything_survive_culling),
        cmocka_unit_test(culling_follows_vertices_that_move),
        cmocka_unit_test(a_broken_vertex_does_not_darken_its_neighbours),
        cmocka_unit_test(a_resident_mesh_is_lit_into_a_buffer),
        cmocka_unit_test(recording_is_cut_to_fit_small_limits),
        cmocka_unit_test(more_lights_than_a_pass_takes_are_carried),
        cmocka_unit_test(lists_of_any_length_are_carried_beside_poses),
        cmocka_unit_test(attributes_may_be_compact_or_constant),
        cmocka_unit_test(nothing_is_left_and_nothing_else_was_destroyed),
    };
    return cmocka_run_group_tests_name("buffers", tests, fixture_open, NULL);
}
