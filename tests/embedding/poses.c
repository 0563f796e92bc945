/* Recorded blending, tweening and geometry outputs, and matrices in the engine's buffer. */
#include "embedding/fixture.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    LEAD = 276, /* bytes before the first matrix: aligned to nothing but 4 */
    MATRIX_BYTES = sizeof(float[16])
};

static const test_recipe CHARACTERS = {
    1, 0, 3, 400, 3, .output = VLIT_FORMAT_FLOAT4, .with = TEST_BLENDED | TEST_GEOMETRY};

/* A stage whose recorded job has its matrices only in a buffer, which ends with the last. */
typedef struct cast {
    stage *stage;
    test_scene *scene;
    engine_buffer matrices;
    vlit_buffer *registered;
    vlit_pose *poses;
} cast;

static size_t matrix_bytes(const test_scene *scene)
{
    return scene->job.draw_count * scene->poses->matrix_count * MATRIX_BYTES;
}

static cast cast_create(vlit_context *context, test_recipe recipe)
{
    cast self = {stage_create(context, recipe, PLACED_APART)};
    self.scene = &self.stage->scene;
    self.poses = test_allocate(recipe.draws, sizeof *self.poses);
    self.matrices =
        engine_buffer_create(fixture_engine(), LEAD + matrix_bytes(self.scene),
                             VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT);
    memset(self.matrices.bytes, 0xff, self.matrices.desc.size);
    assert_ok(vlit_buffer_register(context, &self.matrices.desc, &self.registered, &test_error));
    return self;
}

static void cast_destroy(cast *self)
{
    vlit_buffer_release(self->registered);
    engine_buffer_destroy(fixture_engine(), &self->matrices);
    free(self->poses);
    stage_destroy(self->stage);
}

static const vlit_job *cast_job(cast *self)
{
    placed_scene *placed = &self->stage->placed;
    placed_update_job(placed);
    for (size_t i = 0; i < placed->job.draw_count; i++) {
        vlit_pose *pose = &self->poses[i];
        *pose = self->scene->poses[i];
        pose->matrices = NULL;
        pose->matrix_buffer = self->registered;
        pose->matrix_offset += LEAD;
        placed->draws[i].pose = pose;
    }
    return &placed->job;
}

static vlit_result cast_record(cast *self)
{
    memcpy(self->matrices.bytes + LEAD, self->scene->matrices, matrix_bytes(self->scene));
    return placed_light(&self->stage->placed, self->stage->frame, &test_error);
}

static void cast_light(cast *self)
{
    cast_job(self);
    assert_ok(cast_record(self));
    test_compare(self->stage->context, &self->scene->job);
}

static void poses_and_geometry_are_recorded_in_any_layout(void **state)
{
    (void)state;
    static const struct {
        test_recipe recipe;
        placed_layout layout;
    } cases[] = {
        {{1, 1, 2, 131, 3, .with = TEST_BLENDED | TEST_GEOMETRY}, PLACED_SPREAD},
        {{2, 0, 2, 131, 3, .with = TEST_TWEENED | TEST_GEOMETRY}, PLACED_IN_PLACE},
        {{3, 0, 2, 600, 4000, 0.25F, .with = TEST_TWEENED}, PLACED_SPREAD},
        {{4, 0, 1, 16400, 3, .with = TEST_BLENDED | TEST_GEOMETRY}, PLACED_IN_PLACE},
    };
    for (size_t i = 0; i < TEST_COUNT(cases); i++) {
        test_scene scene = test_scene_create(cases[i].recipe);
        placed_light_and_compare(fixture_engine(), fixture_context(), &scene, cases[i].layout,
                                 i > 0);
        test_scene_destroy(&scene);
    }
}

static void geometry_needs_no_colours(void **state)
{
    (void)state;
    for (int kept = 0; kept < 2; kept++) {
        test_scene scene = test_scene_create(CHARACTERS);
        for (size_t i = 0; i < CHARACTERS.draws; i++) {
            scene.draws[i].diffuse = scene.draws[i].specular = (vlit_output){0};
            *(kept ? &scene.geometry[i].position : &scene.geometry[i].normal) = (vlit_output){0};
        }
        placed_light_and_compare(fixture_engine(), fixture_context(), &scene, PLACED_APART, true);
        test_scene_destroy(&scene);
    }
}

static void many_characters_share_a_dispatch_and_so_do_their_palettes(void **state)
{
    (void)state;
    test_recipe crowd = CHARACTERS;
    crowd.draws = 100;
    crowd.vertices = 70;
    cast self = cast_create(fixture_context(), crowd);
    stage_light(self.stage);
    assert_int_equal(vlit_context_stats(fixture_context()).dispatches, 1);
    cast_light(&self);
    assert_int_equal(vlit_context_stats(fixture_context()).dispatches, 2);
    cast_destroy(&self);
}

/* With so small a binding, a palette for each draw would take several pages, and so dispatches. */
static void the_draws_of_one_character_share_its_palette(void **state)
{
    (void)state;
    vlit_options options = test_options(NULL);
    options.limits.buffer_range = 32768;
    test_recipe parts = CHARACTERS;
    parts.draws = 40;
    parts.vertices = 3;
    cast self = cast_create(engine_import(&fixture_engine()->device, &options), parts);
    assert_true(parts.draws * self.scene->poses->matrix_count * 96 > options.limits.buffer_range);
    for (size_t i = 0; i < parts.draws; i++) {
        self.scene->poses[i] = self.scene->poses[0];
        memmove(self.scene->draws[i].world, self.scene->draws[0].world, sizeof(float[16]));
    }
    stage_light(self.stage);
    assert_int_equal(vlit_context_stats(self.stage->context).dispatches, 1);
    cast_light(&self);
    assert_int_equal(vlit_context_stats(self.stage->context).dispatches, 2);
    cast_destroy(&self);
}

static void buffered_matrices_need_no_indices(void **state)
{
    (void)state;
    cast self = cast_create(fixture_context(), CHARACTERS);
    cast_job(&self);
    self.stage->placed.pose_attributes.indices = (vlit_attribute){0};
    assert_ok(cast_record(&self));
    self.scene->pose_attributes->indices = (vlit_attribute){0};
    test_compare(fixture_context(), &self.scene->job);
    cast_destroy(&self);
}

static const float DISTORTIONS[][16] = {
    {3, 0, 0, 0, 0, 3, 0, 0, 0, 0, 3, 0, 0, 0, 0, 1},             /* scaled */
    {0.01F, 0, 0, 0, 0, 4, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1},         /* stretched */
    {1e-9F, 0, 0, 0, 0, 1e-9F, 0, 0, 0, 0, 1e-9F, 0, 0, 0, 0, 1}, /* tiny */
    {1e14F, 0, 0, 0, 0, 1e14F, 0, 0, 0, 0, 1e14F, 0, 0, 0, 0, 1}, /* its determinant overflows */
    {1, 2, 0, 0, 0, 1, -1.5F, 0, 3, 0, 1, 0, 0, 0, 0, 1},         /* sheared */
    {-1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1},            /* mirrored */
    {1, 1, 0, 0, 1, 1.0001F, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1},       /* nearly singular */
    {1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1},             /* singular */
    {1, 2, 3, 0, 2, 4, 6, 0, 0, 0, 1, 0, 0, 0, 0, 1},             /* by cancellation */
    {0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1},             /* one point */
    {0},
    {1, 0, 0, 0.1F, 0, 1, 0, -0.05F, 0, 0, 1, 0, 0, 0, 0, 1.1F}, /* projective */
    {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 1, 0},            /* singular only as a 3x3 */
};

/* With one influence, no matrix hides another's mistake. */
static void buffered_matrices_may_be_of_any_kind_in_each_dialect(void **state)
{
    (void)state;
    test_recipe recipe = CHARACTERS;
    recipe.draws = 8;
    cast self = cast_create(fixture_context(), recipe);
    test_scene *scene = self.scene;
    for (size_t j = 0; j < matrix_bytes(scene) / MATRIX_BYTES; j++)
        test_multiply(DISTORTIONS[j % TEST_COUNT(DISTORTIONS)], scene->matrices[j],
                      scene->matrices[j]);
    for (size_t i = 0; i < recipe.draws; i++) {
        scene->poses[i].influences = 1;
        scene->poses[i].weight_count = 0;
        scene->draws[i].state.rescale_normals = i & 1;
        scene->draws[i].state.back_face = i & 2;
        scene->draws[i].state.normalize_normals = i & 4;
    }
    static const vlit_dialect dialects[] = {VLIT_DIALECT_D3D9, VLIT_DIALECT_D3D6,
                                            VLIT_DIALECT_OPENGL};
    for (size_t i = 0; i < TEST_COUNT(dialects); i++) {
        scene->job.dialect = dialects[i];
        cast_light(&self);
    }
    cast_destroy(&self);
}

static void an_earlier_command_may_write_the_matrices(void **state)
{
    (void)state;
    cast self = cast_create(fixture_context(), CHARACTERS);
    engine_commands commands = engine_commands_create(fixture_engine());
    vkCmdUpdateBuffer(engine_begin(&commands), self.matrices.desc.buffer, LEAD,
                      matrix_bytes(self.scene), self.scene->matrices);
    const VkMemoryBarrier written = {VK_STRUCTURE_TYPE_MEMORY_BARRIER, NULL,
                                     VK_ACCESS_TRANSFER_WRITE_BIT, VK_ACCESS_SHADER_READ_BIT};
    vkCmdPipelineBarrier(commands.buffer, VK_PIPELINE_STAGE_TRANSFER_BIT,
                         VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT, 0, 1, &written, 0, NULL, 0, NULL);
    assert_ok(vlit_frame_record(self.stage->frame, commands.buffer, cast_job(&self), &test_error));
    engine_submit(&commands);
    engine_commands_destroy(&commands);
    placed_fetch(&self.stage->placed);
    test_compare(fixture_context(), &self.scene->job);
    cast_destroy(&self);
}

/* The reference takes no such matrix, but treats an index past the last in the same way. */
static void a_matrix_that_is_not_finite_zeroes_the_vertices_that_weight_it(void **state)
{
    (void)state;
    test_recipe recipe = CHARACTERS;
    recipe.draws = 1;
    cast self = cast_create(fixture_context(), recipe);
    vlit_pose *pose = self.scene->poses;
    float *last = self.scene->matrices[pose->matrix_count - 1];
    for (int element = 0; element < 16; element++) {
        const float kept = last[element];
        last[element] = element % 2 ? NAN : -INFINITY;
        cast_job(&self);
        assert_ok(cast_record(&self));
        last[element] = kept;
        pose->matrix_count--;
        test_compare(fixture_context(), &self.scene->job);
        pose->matrix_count++;

        size_t zeroed = 0;
        for (size_t i = 0; i < recipe.vertices; i++)
            zeroed += self.scene->placed[i].position[3] == 0;
        assert_between(zeroed, 1, recipe.vertices / 2);
    }
    cast_destroy(&self);
}

static void a_short_or_foreign_buffer_of_matrices_is_refused(void **state)
{
    (void)state;
    cast self = cast_create(fixture_context(), CHARACTERS);
    cast other = cast_create(engine_import(&fixture_engine()->device, NULL), CHARACTERS);
    cast_job(&self);
    self.poses[2].matrix_offset += 4;
    assert_refused(cast_record(&self), VLIT_ERROR_INVALID, "draws[2].pose->matrices reaches byte");
    self.poses[2].matrix_offset = UINT64_MAX - 3;
    assert_int_not_equal(cast_record(&self), VLIT_OK);
    cast_job(&self);
    self.poses[1].matrix_buffer = other.registered;
    assert_refused(cast_record(&self), VLIT_ERROR_INVALID, "another context");
    /* The description's own faults come first, even in a later draw. */
    self.stage->placed.draws[2].state.reserved_byte = 1;
    assert_refused(cast_record(&self), VLIT_ERROR_INVALID, "draws[2].state.reserved_byte");
    cast_destroy(&other);
    cast_destroy(&self);
}

static cast cast_under_a_tree(vlit_context *context)
{
    test_recipe recipe = CHARACTERS;
    recipe.lights = 4000;
    recipe.range = 0.25F;
    return cast_create(context, recipe);
}

static void a_prepared_frame_with_a_tree_and_palettes_makes_nothing(void **state)
{
    (void)state;
    cast self = cast_under_a_tree(engine_import(&fixture_engine()->device, NULL));
    assert_ok(vlit_vulkan_prepare(self.stage->context, cast_job(&self), &test_error));
    shim_clear_calls();
    assert_ok(cast_record(&self));
    assert_int_equal(shim_calls("vkCreateComputePipelines"), 0);
    assert_true(shim_calls("vkCmdDispatch") > 1 + CHARACTERS.draws);

    test_random random = {1};
    shim_clear_calls();
    for (size_t frame = 0; frame < 5; frame++) {
        test_similarity(&random, 1.02F, 0.3F, self.scene->matrices[frame]);
        self.scene->lights[frame].position = test_point(&random, 1);
        assert_ok(cast_record(&self));
    }
    assert_nothing_was_made();
    test_compare(NULL, &self.scene->job);
    cast_destroy(&self);
}

static void the_stand_in_takes_buffered_matrices_under_a_tree(void **state)
{
    (void)state;
    cast self = cast_under_a_tree(fixture_import_with_stand_in());
    shim_clear_calls();
    cast_light(&self);
    assert_int_equal(shim_calls("vkCreateComputePipelines"), 0);
    cast_destroy(&self);
}

/* Each palette takes two dispatches, and together they lie across three windows of the buffer. */
static void a_palette_is_cut_to_fit_small_limits(void **state)
{
    (void)state;
    vlit_options options = test_options(NULL);
    options.limits = (vlit_limits){.buffer_range = 16384, .group_count = 3};
    test_recipe recipe = CHARACTERS;
    recipe.draws = 12;
    cast self = cast_create(engine_import(&fixture_engine()->device, &options), recipe);
    cast_light(&self);
    cast_destroy(&self);
}

/* It is refused as the draw is taken, so a draw list loses only that draw, and preparing tells. */
static void a_palette_that_no_binding_holds_is_refused_with_its_draw(void **state)
{
    (void)state;
    static const float matrices[16 * 256];
    vlit_options options = test_options(NULL);
    options.limits.buffer_range = 16384;
    stage *self =
        stage_create(engine_import(&fixture_engine()->device, &options), CHARACTERS, PLACED_APART);
    self->scene.poses[1].matrices = matrices;
    self->scene.poses[1].matrix_offset = 0;
    self->scene.poses[1].matrix_count = 256;
    assert_refused(vlit_vulkan_prepare(self->context, &self->placed.job, &test_error),
                   VLIT_ERROR_LIMIT, "draws[1].pose's matrices take 24576 bytes");
    stage_destroy(self);
}

static void fields_may_have_to_share_bindings(void **state)
{
    (void)state;
    cast self = cast_create(fixture_context(), CHARACTERS);
    cast_light(&self);
    cast_destroy(&self);
}

int test_embedding_poses(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(poses_and_geometry_are_recorded_in_any_layout),
        cmocka_unit_test(geometry_needs_no_colours),
        cmocka_unit_test(many_characters_share_a_dispatch_and_so_do_their_palettes),
        cmocka_unit_test(the_draws_of_one_character_share_its_palette),
        cmocka_unit_test(buffered_matrices_need_no_indices),
        cmocka_unit_test(buffered_matrices_may_be_of_any_kind_in_each_dialect),
        cmocka_unit_test(an_earlier_command_may_write_the_matrices),
        cmocka_unit_test(a_matrix_that_is_not_finite_zeroes_the_vertices_that_weight_it),
        cmocka_unit_test(a_short_or_foreign_buffer_of_matrices_is_refused),
        cmocka_unit_test(a_prepared_frame_with_a_tree_and_palettes_makes_nothing),
        cmocka_unit_test(the_stand_in_takes_buffered_matrices_under_a_tree),
        cmocka_unit_test(a_palette_is_cut_to_fit_small_limits),
        cmocka_unit_test(a_palette_that_no_binding_holds_is_refused_with_its_draw),
        cmocka_unit_test(nothing_is_left_and_nothing_else_was_destroyed),
    };
    const struct CMUnitTest few_bindings[] = {
        cmocka_unit_test(fields_may_have_to_share_bindings),
        cmocka_unit_test(nothing_is_left_and_nothing_else_was_destroyed),
    };
    int failures = cmocka_run_group_tests_name("poses", tests, fixture_open, NULL);
    static const char *const shapes[] = {"all-at-once", "portability"};
    for (size_t i = 0; i < TEST_COUNT(shapes); i++) {
        shim_present(shapes[i]);
        failures += cmocka_run_group_tests_name(shapes[i], few_bindings, fixture_open, NULL);
    }
    shim_present(NULL);
    return failures;
}
