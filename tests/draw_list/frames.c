/* Frames in flight, their memory, barriers and pipelines. */
#include "draw_list/rig.h"

static void draw_frame(rig *self, vlit_d3d_input mesh, const rig_vertex *vertices, float time)
{
    for (uint32_t i = 0; i < 10; i++) {
        rig_set_light(self, 0, time / 8 + (float)(i % 2) / 4);
        rig_move(self, time + (float)i / 10);
        rig_draw(self, mesh, 0, i, 10);
        rig_draw(self, (vlit_d3d_input){vertices, RIG_FVF}, 0, i, 10);
    }
}

static void frames_in_flight_keep_their_own_colours(void **state)
{
    rig *self = *state;
    const vlit_d3d_input mesh = rig_mesh(self, 20);
    engine_commands commands[3];
    for (uint32_t i = 0; i < 3; i++) {
        rig_vertex *vertices = rig_make_vertices(20, i);
        commands[i] = engine_commands_create(self->engine);
        assert_ok(vlit_draw_list_begin(self->list, i, ERR));
        draw_frame(self, mesh, vertices, (float)i);
        assert_ok(vlit_draw_list_record(self->list, engine_begin(&commands[i]), ERR));
        free(vertices);
    }
    for (size_t i = 0; i < 3; i++)
        engine_submit(&commands[i]);
    for (size_t i = 0; i < 3; i++)
        engine_commands_destroy(&commands[i]);
    rig_check(self, false);
}

static void a_frame_may_be_recorded_in_parts(void **state)
{
    rig *self = *state;
    const vlit_d3d_input mesh = rig_mesh(self, 20);
    rig_vertex *vertices = rig_make_vertices(20, 1);
    VkCommandBuffer commands = engine_begin(&self->commands);
    for (int i = 0; i < 3; i++) { /* the same draws, and each recording lights its own */
        draw_frame(self, mesh, vertices, 0);
        assert_ok(vlit_draw_list_record(self->list, commands, ERR));
        assert_int_equal(vlit_context_stats(self->context).vertices, 200);
    }
    engine_submit(&self->commands);
    rig_check(self, false);
    free(vertices);
}

/* The colours and the copies both outgrow their first buffers in mid-frame. */
static void a_frame_grows_once_and_then_allocates_nothing(void **state)
{
    enum {
        COUNT = 12000
    };
    rig *self = *state;
    rig_use_list(self, self->context, (vlit_draw_list_desc){VLIT_FORMAT_FLOAT4});
    rig_vertex *vertices = rig_make_vertices(COUNT, 1);
    const vlit_d3d_input inputs[] = {{vertices, RIG_FVF}, rig_mesh(self, COUNT)};
    for (uint32_t frame = 0; frame < 4; frame++) {
        shim_clear_calls();
        assert_ok(vlit_draw_list_begin(self->list, frame % 2, ERR));
        for (uint32_t i = 0; i < 8; i++) {
            vlit_draw_bindings bindings;
            rig_move(self, (float)(frame + i) / 8);
            for (uint32_t first = 0; first < COUNT; first += 1000)
                assert_ok(vlit_draw_list_add_d3d(self->list, self->d3d, &inputs[i % 2], 0, first,
                                                 1000, &bindings, ERR));
            rig_expect_d3d(self, inputs[i % 2], COUNT - 100, 100, bindings.colors);
        }
        rig_check(self, true);
        const uint64_t made =
            shim_calls("vlit_") + shim_calls("vkCreate") + shim_calls("vkAllocate");
        assert_int_equal(made > 0, frame < 2);
    }
    free(vertices);
}

static void lighting_waits_for_an_upload(void **state)
{
    rig *self = *state;
    const vlit_d3d_input mesh = rig_mesh(self, 20), staging = rig_mesh(self, 20);
    vlit_draw_bindings bindings;
    assert_ok(vlit_draw_list_add_d3d(self->list, self->d3d, &mesh, 0, 0, 20, &bindings, ERR));
    rig_expect_d3d(self, staging, 0, 20, bindings.colors);
    VkCommandBuffer commands = engine_begin(&self->commands);
    vkCmdCopyBuffer(commands, self->buffers[1].desc.buffer, self->buffers[0].desc.buffer, 1,
                    &(VkBufferCopy){.size = 20 * sizeof(rig_vertex)});
    assert_ok(vlit_draw_list_record(self->list, commands, ERR));
    engine_submit(&self->commands);
    rig_check(self, false);
}

static void note_command(void *user, const char *name)
{
    char *order = user;
    if (strcmp(name, "vkCmdPipelineBarrier") == 0 || strcmp(name, "vkCmdDispatch") == 0)
        order[strlen(order)] = name[5] == 'P' ? 'b' : 'd';
}

/* The layer cannot see what is reached by address. */
static void barriers_come_before_and_after_the_dispatches(void **state)
{
    rig *self = *state;
    char order[64] = "";
    rig_draw(self, rig_mesh(self, 20), 0, 0, 20);
    shim_watch(note_command, order);
    rig_finish(self);
    shim_watch(NULL, NULL);
    assert_int_equal(order[0], 'b');
    assert_string_equal(strchr(order, 'd'), "db");
}

static void count_warning(void *user, vlit_log_level level, const char *message)
{
    *(unsigned *)user += level == VLIT_LOG_WARNING && strstr(message, "vlit_draw_list_record");
}

static void forgetting_to_record_is_reported(void **state)
{
    rig *self = *state;
    vlit_options options = test_options(NULL);
    options.logger = (vlit_logger){count_warning, &self->warnings};
    rig_use_list(self, engine_import(&self->engine->device, &options), self->desc);
    const vlit_d3d_input mesh = rig_mesh(self, 5);
    vlit_draw_bindings bindings;
    assert_ok(vlit_draw_list_add_d3d(self->list, self->d3d, &mesh, 0, 0, 5, &bindings, ERR));
    for (int i = 0; i < 2; i++)
        assert_ok(vlit_draw_list_begin(self->list, 0, ERR));
    assert_int_equal(self->warnings, 1);
    assert_int_equal(rig_light(self).vertices, 0);
}

/* One of a level's draws, whose small one lies inside its large one. */
static void draw_object(rig *self, vlit_d3d_input mesh, const rig_vertex *vertices, uint32_t object)
{
    static const uint32_t counts[] = {40000, 30, 5, 30};
    vlit_draw_bindings bindings;
    const vlit_d3d_input input = object == 2 ? (vlit_d3d_input){vertices, RIG_FVF} : mesh;
    rig_set(self, VLIT_D3DRS_SPECULARENABLE, object != 3);
    assert_ok(vlit_draw_list_add_d3d(self->list, self->d3d, &input, 0, object, counts[object],
                                     &bindings, ERR));
}

static void a_prepared_level_compiles_nothing(void **state)
{
    rig *self = *state;
    rig_use_list(self, engine_import(&self->engine->device, NULL), self->desc);
    const vlit_d3d_input mesh = rig_mesh(self, 40000);
    rig_vertex *vertices = rig_make_vertices(10, 1);
    for (uint32_t light = 0; light < 12; light++)
        rig_set_light(self, light, 0.1F);
    const uint64_t bytes = vlit_context_stats(self->context).device_bytes;
    assert_ok(vlit_draw_list_begin_prepare(self->list, ERR));
    for (uint32_t object = 0; object < 4; object++)
        draw_object(self, mesh, vertices, object);
    assert_ok(vlit_draw_list_end_prepare(self->list, ERR));
    const vlit_stats prepared = vlit_context_stats(self->context);
    assert_true(prepared.device_bytes < bytes + 100000);

    for (uint32_t visible = 1; visible < 16; visible++) {
        assert_ok(vlit_draw_list_begin(self->list, visible % 2, ERR));
        assert_ok(vlit_d3d_light_enable(self->d3d, visible % 10, visible > 10, ERR));
        for (uint32_t object = 0; object < 4; object++) {
            if (visible >> object & 1)
                draw_object(self, mesh, vertices, object);
        }
        assert_int_equal(rig_light(self).pipelines_compiled, prepared.pipelines_compiled);
    }
    free(vertices);
}

int test_draw_list_frames(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(frames_in_flight_keep_their_own_colours),
        RIG_TEST(a_frame_may_be_recorded_in_parts),
        RIG_TEST(a_frame_grows_once_and_then_allocates_nothing),
        RIG_TEST(lighting_waits_for_an_upload),
        RIG_TEST(barriers_come_before_and_after_the_dispatches),
        RIG_TEST(forgetting_to_record_is_reported),
        cmocka_unit_test(nothing_is_left),
    };
    /* These have no addresses, or memory that must be flushed, or the least limits. */
    static const char *const shapes[] = {"all-at-once", NULL, "non-coherent"};
    int failures = 0;
    for (size_t i = 0; i < TEST_COUNT(shapes) - !test_exhaustive(); i++) {
        shim_present(shapes[i]);
        failures += cmocka_run_group_tests_name("frames", tests, NULL, NULL);
    }
    shim_present(NULL);
    const struct CMUnitTest preparing[] = {
        RIG_TEST(a_prepared_level_compiles_nothing),
        cmocka_unit_test(nothing_is_left),
    };
    return failures + cmocka_run_group_tests_name("preparing", preparing, NULL, NULL);
}
