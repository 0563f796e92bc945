/* Compiling anywhere but in the frame. */
#include "embedding/fixture.h"

static const test_recipe KERNELS[] = {
    {.seed = 1, .draws = 3, .vertices = 200, .lights = 3},
    {.seed = 2, .vertices = 20000, .lights = 3},
    {.seed = 3, .draws = 2, .vertices = 900, .lights = 300, .range = 0.5F},
    {.seed = 4, .draws = 2, .vertices = 900, .lights = 2500, .range = 0.3F},
};

static uint64_t compiled(void)
{
    return shim_calls("vkCreateComputePipelines");
}

static void light_without_compiling(stage *self)
{
    shim_clear_calls();
    stage_light(self);
    assert_int_equal(compiled(), 0);
}

static void recording_a_prepared_job_compiles_nothing(void **state)
{
    (void)state;
    for (size_t i = 0; i < TEST_COUNT(KERNELS); i++) {
        stage *self = stage_create(fixture_context(), KERNELS[i], PLACED_APART);
        shim_clear_calls();
        assert_ok(vlit_vulkan_prepare(self->context, &self->placed.job, &test_error));
        assert_true(compiled() > 0 || i > 0);
        assert_true(shim_calls("vkCmdDispatch") >= compiled());
        assert_true(shim_calls("vkWaitForFences") > 0 || compiled() == 0);
        /* Other values, but the same states and kinds of light. */
        self->scene.lights->position.x += 0.5F;
        self->scene.draws->material.diffuse.r = 0.1F;
        light_without_compiling(self);
        stage_destroy(self);
    }
}

static void a_frame_of_many_states_needs_few_pipelines_and_dispatches(void **state)
{
    (void)state;
    const test_recipe recipe = {.seed = 5, .draws = 600, .vertices = 90, .lights = 40};
    stage *self = stage_create(fixture_context(), recipe, PLACED_APART);
    test_scene_choose_lights(&self->scene, 1, 8);
    test_random random = {1};
    for (vlit_draw *draw = self->scene.draws; draw < self->scene.draws + recipe.draws; draw++) {
        draw->state.diffuse_source = (vlit_source)test_below(&random, 3);
        draw->state.specular_source = (vlit_source)test_below(&random, 3);
        draw->state.ambient_source = (vlit_source)test_below(&random, 3);
        draw->state.emissive_source = (vlit_source)test_below(&random, 3);
        draw->state.specular_enable = test_one_in(&random, 2);
        draw->state.local_viewer = test_one_in(&random, 2);
        draw->state.normalize_normals = test_one_in(&random, 2);
        draw->state.fog = (vlit_fog){(vlit_fog_mode)test_below(&random, 4), 3, 7, 0.2F};
        draw->state.fog.radial = test_one_in(&random, 2);
        draw->material.power = (float)(1 + test_below(&random, 60));
    }
    placed_update_job(&self->placed);
    shim_clear_calls();
    assert_ok(vlit_vulkan_prepare(self->context, &self->placed.job, &test_error));
    /* With and without highlights, and fog. Lavapipe may have a leaner twin of each. */
    assert_between(compiled(), 1, 8);
    light_without_compiling(self);
    assert_between(shim_calls("vkCmdDispatch"), 1, 4);
    stage_destroy(self);
}

static uint64_t warm_up(stage *self)
{
    engine_commands commands = engine_commands_create(fixture_engine());
    shim_clear_calls();
    assert_ok(vlit_frame_record_warm_up(self->frame, engine_begin(&commands), &test_error));
    engine_submit(&commands);
    engine_commands_destroy(&commands);
    return shim_calls("vkCmdDispatch");
}

static void warming_up_without_a_queue_dispatches_each_pipeline_once(void **state)
{
    (void)state;
    vlit_vulkan_device device = fixture_engine()->device;
    device.queue = NULL;
    stage *self = stage_create(engine_import(&device, NULL), KERNELS[2], PLACED_APART);
    shim_clear_calls();
    assert_ok(vlit_vulkan_prepare(self->context, &self->placed.job, &test_error));
    const uint64_t made = compiled();
    assert_true(made > 0);
    assert_int_equal(warm_up(self), made);
    assert_int_equal(warm_up(self), 0);
    self->scene.job.draw_count = 0; /* so that the fetch expects no byte to have changed */
    placed_fetch(&self->placed);
    self->scene.job.draw_count = KERNELS[2].draws;
    light_without_compiling(self);
    stage_destroy(self);
}

static void stand_in_for(vlit_context *context, test_recipe recipe, placed_layout layout,
                         bool resident)
{
    test_scene scene = test_scene_create(recipe);
    shim_clear_calls();
    if (resident)
        test_scene_make_resident(&scene, context);
    placed_light_and_compare(fixture_engine(), context, &scene, layout, recipe.seed % 2);
    assert_int_equal(compiled(), 0);
    test_scene_destroy(&scene);
}

static void the_general_pipeline_stands_in_for_every_variant(void **state)
{
    (void)state;
    static const vlit_format outputs[] = {VLIT_FORMAT_BGRA8, VLIT_FORMAT_FLOAT4, VLIT_FORMAT_HALF4,
                                          VLIT_FORMAT_RGBA8};
    static const size_t lights[] = {0, 1, 5, 8, 9, 70, 400};
    vlit_context *context = fixture_import_with_stand_in();
    for (uint32_t style = 0; style < 60; style++) {
        const test_recipe recipe = {style,
                                    style,
                                    2,
                                    150,
                                    lights[style % TEST_COUNT(lights)],
                                    .output = outputs[style / 4 % TEST_COUNT(outputs)]};
        stand_in_for(context, recipe, (placed_layout)(style % 3), style % 5 == 0);
    }
    static const unsigned extras[] = {TEST_BLENDED, TEST_BLENDED | TEST_GEOMETRY | TEST_OPENGL,
                                      TEST_TWEENED | TEST_GEOMETRY, TEST_GEOMETRY, TEST_OPENGL};
    for (uint32_t style = 0; style < 40; style++) {
        const test_recipe recipe = {style,
                                    style,
                                    2,
                                    150,
                                    lights[style % TEST_COUNT(lights)],
                                    .with = extras[style % TEST_COUNT(extras)]};
        stand_in_for(context, recipe, (placed_layout)(style % 3), style % 4 == 0);
    }
    for (size_t i = 0; i < 2 * TEST_COUNT(KERNELS); i++)
        stand_in_for(context, KERNELS[i / 2], PLACED_IN_PLACE, i % 2);
    stand_in_for(context, (test_recipe){1, 0, 1, 70, 65536, 0.1F}, PLACED_APART, false);
    stand_in_for(context, (test_recipe){2, 0, 901, 20, 3}, PLACED_APART, false); /* tiny draws */
    test_context_destroy(context);
}

static void missed_variants_are_made_once_and_then_used(void **state)
{
    (void)state;
    stage *self = stage_create(fixture_import_with_stand_in(), KERNELS[0], PLACED_APART);
    uint32_t made = 99;
    assert_ok(vlit_vulkan_prepare_missed(self->context, &made, &test_error));
    assert_int_equal(made, 0);
    light_without_compiling(self);
    light_without_compiling(self);
    VkPipeline general = shim_last_bound_pipeline();

    assert_ok(vlit_vulkan_prepare_missed(self->context, &made, &test_error));
    assert_true(made > 0);
    assert_int_equal(compiled(), made);
    light_without_compiling(self);
    assert_ptr_not_equal(shim_last_bound_pipeline(), general);
    assert_ok(vlit_vulkan_prepare_missed(self->context, NULL, &test_error));
    assert_int_equal(compiled(), 0);
    stage_destroy(self);
}

static void a_pipeline_that_a_frame_uses_is_not_evicted(void **state)
{
    (void)state;
    vlit_options options = test_options(NULL);
    options.limits.pipelines = 1;
    stage *self =
        stage_create(engine_import(&fixture_engine()->device, &options), KERNELS[0], PLACED_APART);
    engine_commands commands = engine_commands_create(fixture_engine());
    assert_ok(
        vlit_frame_record(self->frame, engine_begin(&commands), &self->placed.job, &test_error));
    for (uint32_t style = 1; style < 3; style++) {
        test_scene other = test_scene_create((test_recipe){1, style, 1, 50, 2});
        test_run_and_compare(self->context, &other.job);
        test_scene_destroy(&other);
    }
    assert_true(shim_take_census().pipelines <= 2);
    engine_submit(&commands);
    engine_commands_destroy(&commands);
    placed_fetch(&self->placed);
    test_compare(NULL, &self->scene.job);
    stage_destroy(self);
}

int test_embedding_pipelines(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pipeline_that_a_frame_uses_is_not_evicted),
        cmocka_unit_test(recording_a_prepared_job_compiles_nothing),
        cmocka_unit_test(a_frame_of_many_states_needs_few_pipelines_and_dispatches),
        cmocka_unit_test(warming_up_without_a_queue_dispatches_each_pipeline_once),
        cmocka_unit_test(the_general_pipeline_stands_in_for_every_variant),
        cmocka_unit_test(missed_variants_are_made_once_and_then_used),
        cmocka_unit_test(nothing_is_left_and_nothing_else_was_destroyed),
    };
    return cmocka_run_group_tests_name("pipelines", tests, fixture_open, NULL);
}
