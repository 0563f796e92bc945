/* A bad draw fails alone, in its caller's words. */
#include "draw_list/rig.h"

#include <math.h>

static vlit_result add(rig *self, vlit_d3d_input input, int32_t base_vertex, uint32_t count)
{
    vlit_draw_bindings bindings;
    memset(&bindings, 0xff, sizeof bindings);
    const vlit_result result = vlit_draw_list_add_d3d(self->list, self->d3d, &input, base_vertex, 0,
                                                      count, &bindings, ERR);
    assert_true(result == VLIT_OK || !bindings.colors.buffer);
    return result;
}

static void bad_vertices_fail_alone(void **state)
{
    rig *self = *state;
    const vlit_d3d_input mesh = rig_mesh(self, 100);
    const vlit_buffer *buffer = mesh.buffer;
    const struct {
        vlit_d3d_input input;
        int32_t base_vertex;
        const char *message;
    } cases[] = {
        {mesh, 96, "input reaches 3628 bytes past offset 0, but its buffer has 3600"},
        {mesh, -1, "base_vertex plus min_index is -1"},
        {{NULL, RIG_FVF, .buffer = buffer, .offset = UINT64_MAX - 3}, 0, "but its buffer has"},
        {{NULL, RIG_FVF, .buffer = buffer, .offset = 2}, 0, "input.offset is 2"},
        {{NULL, RIG_FVF, 38, .buffer = buffer}, 0, "input.stride is 38"},
        {{NULL, RIG_FVF, 8, .buffer = buffer}, 0, "input.stride is 8"},
        {{NULL, RIG_FVF}, 0, "input has neither data nor a buffer"},
        {{self, RIG_FVF, .buffer = buffer}, 0, "input has both data and a buffer"},
        {{NULL, VLIT_D3DFVF_NORMAL, .buffer = buffer}, 0, "input.fvf has no position"},
        {{NULL, RIG_FVF, .buffer = buffer, .reserved = {1}}, 0, "input.reserved"},
    };
    for (uint32_t i = 0; i < TEST_COUNT(cases); i++) {
        rig_draw(self, mesh, 0, 5 * i, 5);
        assert_invalid(add(self, cases[i].input, cases[i].base_vertex, 5), cases[i].message);
    }
    assert_refused(add(self, mesh, INT32_MAX, UINT32_MAX), VLIT_ERROR_LIMIT, "32 bits");
    assert_refused(add(self, (vlit_d3d_input){self, RIG_FVF}, INT32_MAX, 1), VLIT_ERROR_LIMIT,
                   "2 GiB");
    rig_draw(self, mesh, 0, 95, 5);
    assert_int_equal(rig_finish(self).vertices, 55);
}

static void a_bad_declaration_fails_alone(void **state)
{
    rig *self = *state;
    vlit_d3d_element elements[] = {{0, 0, 2, 0, 0}, {1, 12, 2, 0, 3}, {0xff, 0, 17}};
    vlit_d3d_stream streams[] = {{.buffer = rig_mesh(self, 20).buffer, .stride = 36},
                                 {.buffer = rig_mesh(self, 10).buffer, .stride = 36}};
    const vlit_d3d_declaration declaration = {elements, streams, 2};
    const vlit_d3d_input input = {.declaration = &declaration};
    rig_draw(self, input, 0, 0, 10);
    assert_invalid(add(self, input, 0, 11), "input.declaration->streams[1] reaches");
    elements[1].Type = 0;
    assert_invalid(add(self, input, 0, 10), "D3DDECLUSAGE_NORMAL has a Type");
    elements[1] = (vlit_d3d_element){1, 2, 2, 0, 3};
    assert_invalid(add(self, input, 0, 10), "elements[1].Offset must be a multiple of 4");
    elements[1] = (vlit_d3d_element){16, 0, 2, 0, 3};
    assert_invalid(add(self, input, 0, 10), "elements[1].Stream must be below 16");
    elements[1].Stream = 1;
    rig_draw(self, input, 0, 0, 10);
    rig_finish(self);
}

static void a_bad_state_fails_each_of_its_draws(void **state)
{
    rig *self = *state;
    const vlit_d3d_input mesh = rig_mesh(self, 10);
    const float views[][16] = {{NAN}, {[0] = 1, [5] = 1, [10] = 1, [14] = 1, [15] = 1}};
    static const char *const names[] = {"D3DTS_WORLD[12]", "material.Specular.g", "D3DTS_VIEW[0]"};
    for (int fault = 0; fault < 3; fault++) {
        rig_draw(self, mesh, 0, 0, 10);
        for (int mended = 0; mended < 2; mended++) {
            if (fault == 0)
                rig_move(self, mended ? 1 : NAN);
            else if (fault == 1)
                rig_set_material(self, mended ? 1 : NAN);
            else
                assert_ok(vlit_d3d_set_transform(self->d3d, VLIT_D3DTS_VIEW, views[mended], ERR));
            for (int i = 0; i < 2 && !mended; i++)
                assert_invalid(add(self, mesh, 0, 10), names[fault]);
        }
    }
    rig_draw(self, mesh, 0, 0, 10);
    assert_int_equal(rig_finish(self).vertices, 40);
}

static void bad_structs_fail_alone(void **state)
{
    rig *self = *state;
    test_scene scene = test_scene_create((test_recipe){1, 0, 1, 10, 2});
    vlit_draw_bindings bindings;
    static const char *const messages[] = {
        "world[3] is NaN",      "vertices.normal has neither", "light_indices[0] is 2",
        "reserved is not zero", "vertices.position is absent", "vertices.normal.format"};
    for (size_t i = 0; i < TEST_COUNT(messages); i++) {
        const uint32_t index = 2;
        vlit_draw bad = *scene.draws;
        rig_draw_structs(self, &scene.job, scene.draws);
        bad.world[3] = i == 0 ? NAN : bad.world[3];
        bad.vertices.normal.data = i == 1 ? NULL : bad.vertices.normal.data;
        bad.light_indices = &index;
        bad.light_index_count = bad.own_lights = i == 2;
        bad.reserved[1] = i == 3;
        bad.vertices.position = i == 4 ? (vlit_attribute){0} : bad.vertices.position;
        bad.vertices.normal.format += i == 5 ? 256 : 0;
        assert_invalid(vlit_draw_list_add(self->list, &bad, &bindings, ERR), messages[i]);
        assert_null(bindings.colors.buffer);
    }
    vlit_job bad = scene.job;
    bad.view[0] = NAN;
    assert_invalid(vlit_draw_list_set_lights(self->list, &bad, ERR), "view[0]");
    assert_ok(vlit_draw_list_add(self->list, scene.draws, &bindings, ERR));
    rig_expect(self, &scene.job, scene.draws, 0, bindings.colors);
    rig_finish(self);
    test_scene_destroy(&scene);
}

static void calls_out_of_place_are_refused(void **state)
{
    rig *self = *state;
    const vlit_d3d_input mesh = rig_mesh(self, 10);
    vlit_draw_list *list = self->list;
    vlit_binding binding;
    const vlit_options options = test_options("cpu");
    vlit_context *other = test_context_create(&options);
    assert_int_not_equal(vlit_draw_list_create(other, NULL, &list, ERR), VLIT_OK);
    assert_null(list);
    test_context_destroy(other);
    assert_invalid(vlit_draw_list_create(self->context, &(vlit_draw_list_desc){VLIT_FORMAT_FLOAT3},
                                         &list, ERR),
                   "desc.format");
    assert_invalid(vlit_draw_list_copy(self->list, self, 0, 0, 1, &binding, ERR), "stride is 0");

    assert_invalid(vlit_draw_list_end_prepare(self->list, ERR), "not preparing");
    assert_ok(vlit_draw_list_begin_prepare(self->list, ERR));
    assert_invalid(vlit_draw_list_record(self->list, self->commands.buffer, ERR), "is preparing");
    assert_invalid(vlit_draw_list_begin(self->list, VLIT_MAX_FRAMES_IN_FLIGHT, ERR), "frame_index");
    assert_invalid(add(self, mesh, 0, 1), "call vlit_draw_list_begin");
    assert_invalid(vlit_draw_list_record(self->list, self->commands.buffer, ERR), "no frame");

    other = engine_import(&self->engine->device, NULL);
    vlit_buffer *foreign = NULL;
    assert_ok(vlit_buffer_register(other, &self->buffers[0].desc, &foreign, ERR));
    assert_ok(vlit_draw_list_begin(self->list, VLIT_MAX_FRAMES_IN_FLIGHT - 1, ERR));
    assert_invalid(add(self, (vlit_d3d_input){NULL, RIG_FVF, .buffer = foreign}, 0, 1),
                   "input.buffer belongs to another context");
    vlit_buffer_release(foreign);
    test_context_destroy(other);
}

/* Gives whether a call failed. Each draw that was accepted must be lit all the same. */
static bool frame_with_a_fault(rig *self, vlit_d3d_input mesh, const rig_vertex *vertices)
{
    vlit_draw_bindings bindings;
    shim_arm();
    for (uint32_t i = 0; i < 4; i++) {
        const vlit_d3d_input input = i == 2 ? (vlit_d3d_input){vertices, RIG_FVF} : mesh;
        rig_set_light(self, 0, i < 2 ? 0.5F : 1);
        const vlit_result result =
            vlit_draw_list_add_d3d(self->list, self->d3d, &input, 0, i, 2, &bindings, ERR);
        if (result == VLIT_OK)
            rig_expect_d3d(self, input, i, 2, bindings.colors);
        else
            assert_int_equal(result, VLIT_ERROR_MEMORY);
    }
    shim_clear_calls();
    const vlit_result result =
        vlit_draw_list_record(self->list, engine_begin(&self->commands), ERR);
    const bool failed = shim_disarm() != NULL;
    assert_true(result == VLIT_OK || (result == VLIT_ERROR_MEMORY && shim_calls("vkCmd") == 0));
    engine_submit(&self->commands);
    rig_check(self, result != VLIT_OK);
    return failed;
}

static void running_out_of_memory_loses_only_that_call(void **state)
{
    rig *self = *state;
    const vlit_d3d_input mesh = rig_mesh(self, 10);
    rig_vertex *vertices = rig_make_vertices(10, 9);
    rig_draw(self, mesh, 0, 0, 2);
    rig_finish(self);
    static const shim_fault faults[] = {SHIM_FAULT_HOST_ALLOCATOR, SHIM_FAULT_OUT_OF_MEMORY};
    for (size_t i = 0; i < TEST_COUNT(faults); i++) {
        unsigned failures = 0;
        shim_start_sweep(faults[i]);
        do {
            rig_use_list(self, self->context, self->desc);
        } while (frame_with_a_fault(self, mesh, vertices) && ++failures);
        assert_true(failures > 5);
    }
    free(vertices);
}

int test_draw_list_refusals(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(bad_vertices_fail_alone),
        RIG_TEST(a_bad_declaration_fails_alone),
        RIG_TEST(a_bad_state_fails_each_of_its_draws),
        RIG_TEST(bad_structs_fail_alone),
        RIG_TEST(calls_out_of_place_are_refused),
        RIG_TEST(running_out_of_memory_loses_only_that_call),
        cmocka_unit_test(nothing_is_left),
    };
    return cmocka_run_group_tests_name("refusals", tests, NULL, NULL);
}
