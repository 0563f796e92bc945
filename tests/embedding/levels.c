/* A level that is prepared whole and seen in parts, and frames of many calls. */
#include "embedding/fixture.h"

#include <stdlib.h>
#include <string.h>

static uint64_t compiled(void)
{
    return shim_calls("vkCreateComputePipelines");
}

/* Draws of every size class, whose lights are of every type. */
static stage *create_level(vlit_context *context, size_t lights)
{
    static const uint64_t counts[] = {5, 63, 64, 700, 16384, 30};
    stage *self = stage_create(
        context, (test_recipe){1, .draws = TEST_COUNT(counts), .vertices = 16384, .lights = lights},
        PLACED_APART);
    for (size_t i = 0; i < TEST_COUNT(counts); i++)
        self->scene.draws[i].vertex_count = counts[i];
    for (size_t i = 0; i < lights; i++) {
        vlit_light *light = &self->scene.lights[i];
        light->range = i < 12 ? light->range : 0.2F;
        light->type = i < 12 ? light->type : VLIT_LIGHT_POINT;
    }
    placed_update_job(&self->placed);
    return self;
}

/* The pass is short, so that the level reaches carried sums too. */
static void no_subset_of_a_prepared_level_compiles(void **state)
{
    (void)state;
    enum {
        LIGHTS = 300
    };
    static const uint32_t visible[] = {0, 1, 2, 8, 9, 40, 128, 129, 200, 201, LIGHTS};
    vlit_options options = test_options(NULL);
    options.limits.lights_per_pass = 200;
    stage *self = create_level(engine_import(&fixture_engine()->device, &options), LIGHTS);
    for (size_t i = 5; i < LIGHTS; i++) /* a light that is off may be switched on */
        self->scene.lights[i].enabled = false;
    assert_ok(vlit_vulkan_prepare(self->context, &self->placed.job, &test_error));

    shim_clear_calls();
    test_random random = {1};
    const size_t draws = self->scene.job.draw_count;
    for (size_t turn = 0; turn < TEST_COUNT(visible); turn++) {
        const uint32_t first = test_below(&random, 12);
        for (uint32_t i = 0; i < LIGHTS; i++)
            self->scene.lights[(first + i) % LIGHTS].enabled = i < visible[turn];
        self->scene.draws[turn % draws].world[0] *= 1.1F;
        self->scene.job.draw_count = turn % 3 == 2 ? 1 + test_below(&random, 5) : draws;
        stage_light(self);
    }
    assert_int_equal(compiled(), 0);
    self->scene.job.draw_count = draws;
    stage_destroy(self);
}

/* The first recording is without vlit_vulkan_prepare, and has one plain light. */
static void the_types_of_lights_choose_no_pipeline(void **state)
{
    (void)state;
    stage *self = create_level(fixture_context(), 8);
    const vlit_light kept = self->scene.lights[0];
    self->scene.job.light_count = 1;
    self->scene.lights[0] = vlit_light_default(VLIT_LIGHT_POINT);
    stage_light(self);
    shim_clear_calls();
    self->scene.lights[0] = kept;
    for (; self->scene.job.light_count <= 8; self->scene.job.light_count++)
        stage_light(self);
    assert_int_equal(compiled(), 0);
    stage_destroy(self);
}

static void *copy_colors(const test_scene *scene)
{
    const size_t bytes = scene->vertex_count * sizeof(vlit_color);
    uint8_t *colors = test_allocate(2, bytes);
    memcpy(colors, scene->outputs[0], bytes);
    memcpy(colors + bytes, scene->outputs[1], bytes);
    return colors;
}

/* Lavapipe has pipelines that leave out what no light needs, or that unroll the lights, and takes
 * them if they are ready. One context here has only those for lights that need everything. */
static void assert_same_bytes_from_any_pipeline(test_recipe recipe, bool only_points)
{
    void *colors[2];
    size_t bytes = 0;
    for (size_t general = 0; general < 2; general++) {
        stage *self =
            stage_create(engine_import(&fixture_engine()->device, NULL), recipe, PLACED_APART);
        vlit_light *lights = self->scene.lights;
        for (size_t i = 0; i < recipe.lights; i++) {
            lights[i].falloff = 1;
            lights[i].type = only_points ? VLIT_LIGHT_POINT : lights[i].type;
            lights[i].ambient = only_points ? (vlit_color){0} : lights[i].ambient;
        }
        for (size_t i = 0; i < self->scene.job.draw_count; i++) {
            self->scene.draws[i].unclamped = true;
            self->scene.draws[i].material.power = 20;
        }
        const vlit_light kept[] = {lights[0], lights[1]};
        if (general) {
            lights[0] = vlit_light_default(VLIT_LIGHT_DIRECTIONAL);
            lights[1] = vlit_light_default(VLIT_LIGHT_SPOT);
            lights[1].falloff = lights[1].ambient.r = 2;
        }
        placed_update_job(&self->placed);
        assert_ok(vlit_vulkan_prepare(self->context, &self->placed.job, &test_error));
        memcpy(lights, kept, sizeof kept);
        stage_light(self);
        colors[general] = copy_colors(&self->scene);
        bytes = 2 * self->scene.vertex_count * sizeof(vlit_color);
        stage_destroy(self);
    }
    assert_memory_equal(colors[0], colors[1], bytes);
    free(colors[0]);
    free(colors[1]);
}

static void the_bytes_do_not_depend_on_which_pipelines_are_ready(void **state)
{
    (void)state;
    static const test_recipe recipes[] = {
        {1, 0, 1, 16384, 8, .output = VLIT_FORMAT_FLOAT4},
        {2, 0, 3, 5500, 30, 1, VLIT_FORMAT_FLOAT4},
        {3, 0, 1, 16384, 2, .output = VLIT_FORMAT_FLOAT4, .with = TEST_OPENGL},
        {4, 0, 330, 50, 5, .output = VLIT_FORMAT_FLOAT4},
    };
    for (size_t i = 0; i < TEST_COUNT(recipes); i++)
        assert_same_bytes_from_any_pipeline(recipes[i], i % 2);
    for (uint32_t style = 1; test_exhaustive() && style < 4; style++) {
        test_recipe recipe = recipes[0];
        recipe.style = style;
        assert_same_bytes_from_any_pipeline(recipe, false);
    }
}

enum {
    CALLS = 48,
    MANY_LIGHTS = 10000
};

static void record_draw(stage *self, engine_commands *commands, size_t draw)
{
    vlit_job job = self->placed.job;
    job.draws += draw;
    job.draw_count = 1;
    assert_ok(vlit_frame_record(self->frame, commands->buffer, &job, &test_error));
    engine_barrier(commands);
}

/* The first calls go into a command buffer that is never submitted. */
static void light_in_calls(uint32_t disabled)
{
    vlit_options options = test_options(NULL);
    options.disabled = disabled;
    stage *self = stage_create(engine_import(&fixture_engine()->device, &options),
                               (test_recipe){1, 0, CALLS, 2, MANY_LIGHTS, 0.3F}, PLACED_APART);
    engine_commands dropped = engine_commands_create(fixture_engine());
    engine_commands commands = engine_commands_create(fixture_engine());
    engine_begin(&dropped);
    for (size_t i = 0; i < 3; i++)
        record_draw(self, &dropped, i);
    const uint64_t held = vlit_context_stats(self->context).device_bytes;

    engine_begin(&commands);
    for (size_t i = 0; i < CALLS; i++)
        record_draw(self, &commands, i);
    assert_int_equal(vlit_context_stats(self->context).device_bytes, held);
    engine_submit(&commands);
    engine_commands_destroy(&commands);
    engine_commands_destroy(&dropped);
    placed_fetch(&self->placed);
    test_compare(NULL, &self->scene.job);
    stage_destroy(self);
}

static void calls_under_equal_lights_share_their_memory_and_nothing_else(void **state)
{
    (void)state;
    light_in_calls(0);
    light_in_calls(VLIT_FEATURE_UNIFIED_MEMORY);
}

static void calls_whose_lights_differ_in_one_number_share_nothing(void **state)
{
    (void)state;
    stage *self = stage_create(fixture_context(), (test_recipe){2, 0, 4, 20, 200, 5}, PLACED_APART);
    vlit_light *last = &self->scene.lights[199];
    *last = vlit_light_default(VLIT_LIGHT_POINT);
    for (size_t i = 0; i < 199; i++)
        self->scene.lights[i].range = 0.1F;
    engine_commands commands = engine_commands_create(fixture_engine());
    engine_begin(&commands);
    for (size_t i = 0; i < 4; i++) {
        last->ambient.g = i % 2 ? 0.5F : 0;
        record_draw(self, &commands, i);
    }
    engine_submit(&commands);
    engine_commands_destroy(&commands);
    placed_fetch(&self->placed);
    for (size_t i = 0; i < 4; i++) {
        vlit_job job = self->scene.job;
        job.draws += i;
        job.draw_count = 1;
        last->ambient.g = i % 2 ? 0.5F : 0;
        test_compare(NULL, &job);
    }
    stage_destroy(self);
}

int test_embedding_levels(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_subset_of_a_prepared_level_compiles),
        cmocka_unit_test(the_types_of_lights_choose_no_pipeline),
        cmocka_unit_test(the_bytes_do_not_depend_on_which_pipelines_are_ready),
        cmocka_unit_test(calls_under_equal_lights_share_their_memory_and_nothing_else),
        cmocka_unit_test(calls_whose_lights_differ_in_one_number_share_nothing),
        cmocka_unit_test(nothing_is_left_and_nothing_else_was_destroyed),
    };
    return cmocka_run_group_tests_name("levels", tests, fixture_open, NULL);
}
