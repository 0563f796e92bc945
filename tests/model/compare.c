/* The comparison: what it catches, what it lets pass, and which vertices it looks at. */
#include "model/backend.h"
#include "support/check.h"
#include "support/scene.h"

#include <math.h>
#include <string.h>

static test_scene lit_scene(test_recipe recipe)
{
    test_scene scene = test_scene_create(recipe);
    test_run(test_context(), &scene.job);
    return scene;
}

static vlit_comparison compare_with(const vlit_context *context, const vlit_job *job,
                                    const vlit_compare_options *options)
{
    vlit_comparison comparison;
    assert_ok(vlit_job_compare(context, job, options, &comparison, &test_error));
    return comparison;
}

static vlit_comparison compare(const vlit_job *job)
{
    return compare_with(NULL, job, NULL);
}

static void a_wrong_channel_is_caught_and_named(void **state)
{
    (void)state;
    test_scene scene = lit_scene((test_recipe){
        .seed = 1, .draws = 3, .vertices = 50, .lights = 4, .output = VLIT_FORMAT_RGBA8});
    uint8_t verdicts[150];
    vlit_compare_options options = vlit_compare_options_default();
    options.verdicts = verdicts;
    for (uint32_t channel = 0; channel < 8; channel++) {
        uint8_t *byte = (uint8_t *)scene.outputs[channel / 4] + 4 * 117 + channel % 4;
        const uint8_t saved = *byte;
        *byte = (uint8_t)(saved < 128 ? saved + 2 : saved - 2);
        const vlit_comparison found = compare_with(NULL, &scene.job, &options);
        assert_true(found.vertices == 150 && found.compared == 150 && found.wrong == 1);
        assert_true(found.worst.draw == 2 && found.worst.vertex == 17);
        assert_int_equal(found.worst.channel, channel);
        assert_near(found.worst.actual[channel], *byte / 255.0, 1e-6);
        assert_near(found.worst.expected[channel], saved / 255.0, 0.5 / 255);
        assert_near(found.worst.error, 2.0 / 255, 0.51 / 255);
        assert_near(found.worst.tolerance, 1.0 / 255, 1e-6);
        assert_near(found.largest_error, 2.0 / 255, 0.5 / 255);
        for (int i = 0; i < 150; i++)
            assert_int_equal(verdicts[i], i == 117 ? VLIT_VERDICT_WRONG : VLIT_VERDICT_RIGHT);
        *byte = saved;
    }
    assert_int_equal(compare(&scene.job).wrong, 0);
    test_scene_destroy(&scene);
}

/* Whether `actual`, of the output's format, passes for a diffuse red of `value`. */
static bool passes(vlit_format format, float value, const void *actual, size_t size)
{
    test_scene scene = test_scene_create((test_recipe){.vertices = 1, .output = format});
    scene.draws->state.ambient.r = 0;
    scene.draws->material.emissive.r = value;
    scene.draws->unclamped = true;
    test_run(test_context(), &scene.job);
    memcpy(scene.outputs[0], actual, size);
    const bool passed = compare(&scene.job).wrong == 0;
    test_scene_destroy(&scene);
    return passed;
}

#define passes_as(type, format, value, actual)                                                     \
    passes(VLIT_FORMAT_##format, value, &(type){actual}, sizeof(type))

static void each_format_has_its_tolerance(void **state)
{
    (void)state;
    assert_true(passes_as(uint8_t, RGBA8, 100 / 255.0F, 99));
    assert_true(passes_as(uint8_t, RGBA8, 100 / 255.0F, 101));
    assert_false(passes_as(uint8_t, RGBA8, 100.1F / 255, 99));
    assert_true(passes_as(uint8_t, RGBA8, 7, 254));
    assert_true(passes_as(float, FLOAT4, 0.5F, 0.50049F));
    assert_false(passes_as(float, FLOAT4, 0.5F, 0.50051F));
    assert_true(passes_as(float, FLOAT4, -100, -100.049F));
    assert_false(passes_as(float, FLOAT4, -100, -100.052F));
    /* Above 0.5, a unit in half's last place is 4.88e-4. */
    assert_true(passes_as(uint16_t, HALF4, 0.5F, 0x3802));
    assert_false(passes_as(uint16_t, HALF4, 0.5F, 0x3803));
    assert_true(passes_as(uint16_t, HALF4, 1e6F, 0x7bff));
}

static void nan_and_infinity_are_wrong(void **state)
{
    (void)state;
    assert_false(passes_as(float, FLOAT4, 0, NAN));
    assert_false(passes_as(float, FLOAT4, 1e30F, INFINITY));
    assert_false(passes_as(uint16_t, HALF4, 0, 0x7e00));
    assert_false(passes_as(uint16_t, HALF4, 1e6F, 0x7c00));
}

/* Gives the verdict on a diffuse red of `actual` for a vertex at (0, 0, z) that faces the eye. */
static vlit_verdict verdict_on(const vlit_light *light, float z, float actual)
{
    const vlit_vec3 vertex[2] = {{0, 0, z}, {0, 0, -1}};
    float diffuse[4] = {actual};
    vlit_draw draw = vlit_draw_default();
    draw.vertices.position = (vlit_attribute){&vertex[0], 0, VLIT_FORMAT_FLOAT3};
    draw.vertices.normal = (vlit_attribute){&vertex[1], 0, VLIT_FORMAT_FLOAT3};
    draw.vertex_count = 1;
    draw.material.diffuse.r = 0.5F;
    draw.diffuse = (vlit_output){diffuse, 0, VLIT_FORMAT_FLOAT4};
    vlit_job job = vlit_job_default();
    job.lights = light;
    job.draws = &draw;
    job.light_count = job.draw_count = 1;
    const vlit_comparison found = compare(&job);
    assert_true(found.on_edge == 0 || found.largest_error == 0);
    return found.wrong     ? VLIT_VERDICT_WRONG
           : found.on_edge ? VLIT_VERDICT_ON_EDGE
                           : VLIT_VERDICT_RIGHT;
}

static void either_side_of_the_range_passes_only_within_rounding(void **state)
{
    (void)state;
    vlit_light light = vlit_light_default(VLIT_LIGHT_POINT);
    light.diffuse.r = 1;
    light.range = 2;
    assert_int_equal(verdict_on(&light, 2, 0.5F), VLIT_VERDICT_RIGHT);
    assert_int_equal(verdict_on(&light, 2, 0), VLIT_VERDICT_ON_EDGE);
    assert_int_equal(verdict_on(&light, 2.000001F, 0.5F), VLIT_VERDICT_ON_EDGE);
    assert_int_equal(verdict_on(&light, 2, 0.51F), VLIT_VERDICT_WRONG);
    assert_int_equal(verdict_on(&light, 2, NAN), VLIT_VERDICT_WRONG);
    assert_int_equal(verdict_on(&light, 2.00002F, 0.5F), VLIT_VERDICT_WRONG);
    assert_int_equal(verdict_on(&light, 1.99998F, 0), VLIT_VERDICT_WRONG);

    /* Far from the origin, floats lie further apart. */
    light.position.z = 10000;
    assert_int_equal(verdict_on(&light, 10002.001F, 0.5F), VLIT_VERDICT_ON_EDGE);
    assert_int_equal(verdict_on(&light, 10002.02F, 0.5F), VLIT_VERDICT_WRONG);
}

static void either_side_of_a_hard_cone_passes_only_within_rounding(void **state)
{
    (void)state;
    vlit_light light = vlit_light_default(VLIT_LIGHT_SPOT);
    light.diffuse.r = 1;
    light.direction = (vlit_vec3){0, 3, 4};
    light.theta = light.phi = 2 * acosf(0.7999995F);
    assert_int_equal(verdict_on(&light, 2, 0), VLIT_VERDICT_ON_EDGE);
    light.theta = light.phi = 2 * acosf(0.8000005F);
    assert_int_equal(verdict_on(&light, 2, 0.5F), VLIT_VERDICT_ON_EDGE);
    light.theta = light.phi = 2 * acosf(0.79998F);
    assert_int_equal(verdict_on(&light, 2, 0), VLIT_VERDICT_WRONG);
    light.theta = light.phi = 2 * acosf(0.80002F);
    assert_int_equal(verdict_on(&light, 2, 0.5F), VLIT_VERDICT_WRONG);
}

static void either_side_of_the_specular_gate_passes_only_within_rounding(void **state)
{
    (void)state;
    test_scene scene =
        test_scene_create((test_recipe){.vertices = 1, .lights = 1, .output = VLIT_FORMAT_FLOAT4});
    memcpy(scene.job.view, vlit_job_default().view, sizeof scene.job.view);
    memcpy(scene.draws->world, scene.job.view, sizeof scene.job.view);
    scene.vertices[0] = (test_vertex){{0, 0, 2}, {0, 0, -1}, {0, 0xffffffff}};
    scene.draws->material.power = 0;
    scene.lights->specular = (vlit_color){1, 1, 1, 0};
    scene.lights->direction = (vlit_vec3){1, 0, 1e-7F};
    test_run(test_context(), &scene.job);
    scene.lights->direction.z = -1e-7F;
    assert_int_equal(compare(&scene.job).on_edge, 1);
    scene.lights->direction.z = -2e-5F;
    assert_int_equal(compare(&scene.job).wrong, 1);
    test_scene_destroy(&scene);
}

static void either_side_of_a_wall_of_fog_passes_only_within_rounding(void **state)
{
    (void)state;
    test_scene scene = test_scene_create((test_recipe){.vertices = 1});
    vlit_explanation vertex;
    assert_ok(vlit_job_explain(&scene.job, 0, 0, &vertex, NULL, &test_error));
    const float f = (float)vertex.position[2];
    vlit_fog *fog = &scene.draws->state.fog;
    *fog = (vlit_fog){VLIT_FOG_LINEAR, f + 1e-6F, f + 1e-6F};
    test_run(test_context(), &scene.job);
    fog->start = fog->end = f - 1e-6F;
    assert_int_equal(compare(&scene.job).on_edge, 1);
    fog->start = fog->end = f - 1e-4F;
    assert_int_equal(compare(&scene.job).wrong, 1);
    test_scene_destroy(&scene);
}

static void bright_lights_that_cancel_widen_the_interval(void **state)
{
    (void)state;
    test_scene scene =
        test_scene_create((test_recipe){.vertices = 1, .lights = 2, .output = VLIT_FORMAT_FLOAT4});
    scene.draws->material.ambient.r = 1;
    scene.draws->unclamped = true;
    scene.lights[0] = scene.lights[1] = vlit_light_default(VLIT_LIGHT_DIRECTIONAL);
    scene.lights[0].ambient.r = 1e4F;
    scene.lights[1].ambient.r = -1e4F;
    test_run(test_context(), &scene.job);
    float *red = scene.outputs[0];
    *red += 0.002F;
    assert_int_equal(compare(&scene.job).on_edge, 1);
    *red += 0.05F;
    assert_int_equal(compare(&scene.job).wrong, 1);
    test_scene_destroy(&scene);
}

static void the_interval_of_an_ordinary_vertex_is_narrow(void **state)
{
    (void)state;
    test_scene scene =
        lit_scene((test_recipe){.seed = 2, .draws = 500, .vertices = 1, .lights = 8});
    vlit_job one = scene.job;
    one.draw_count = 1;
    int wide = 0;
    for (one.draws = scene.draws; one.draws < scene.draws + 500; one.draws++) {
        const vlit_difference found = compare(&one).worst;
        for (int c = 0; c < 8; c++) {
            assert_true(found.low[c] <= found.expected[c] && found.expected[c] <= found.high[c]);
            wide += found.high[c] - found.low[c] > 5e-4;
        }
    }
    assert_between(wide, 0, 4);
    test_scene_destroy(&scene);
}

static void small_mistakes_are_caught(void **state)
{
    (void)state;
    test_scene scene = test_scene_create(
        (test_recipe){.seed = 3, .vertices = 4000, .lights = 4, .output = VLIT_FORMAT_FLOAT4});
    vlit_light *point = &scene.lights[1];
    vlit_light *spot = &scene.lights[2];
    spot->diffuse = point->specular = (vlit_color){1, 1, 1, 0};
    spot->position = (vlit_vec3){0, 0, -2};
    spot->direction = (vlit_vec3){0, 0, 1};
    spot->range = 2.2F;
    spot->theta = 0.4F;
    spot->phi = 1;
    scene.draws->state.fog = (vlit_fog){VLIT_FOG_EXP, .density = 0.2F};
    float *const values[] = {&scene.draws->material.power,
                             &scene.draws->state.fog.density,
                             &scene.draws->world[0],
                             &scene.job.view[14],
                             &point->attenuation[0],
                             &point->position.x,
                             &point->specular.g,
                             &spot->range,
                             &spot->falloff,
                             &spot->theta,
                             &spot->phi};
    for (size_t i = 0; i < TEST_COUNT(values); i++) {
        const float saved = *values[i];
        *values[i] *= 1.02F;
        test_run(test_context(), &scene.job);
        *values[i] = saved;
        if (compare(&scene.job).wrong == 0)
            fail_msg("a mistake of 2%% in value %zu passed", i);
    }
    test_scene_destroy(&scene);
}

static size_t count_compared(const uint8_t *verdicts, size_t count)
{
    size_t compared = 0;
    for (size_t i = 0; i < count; i++)
        compared += verdicts[i] != 0;
    return compared;
}

static void a_sample_is_seeded_and_holds_every_boundary(void **state)
{
    (void)state;
    test_scene scene =
        lit_scene((test_recipe){.seed = 4, .draws = 3, .vertices = 1000, .lights = 4});
    vlit_cut cuts[] = {{2, 500}, {0, 1}, {1, 0}, {2, 500}, {7, 1}, {1, 1000}};
    const vlit_context cut = {.options = vlit_options_default(), .cuts = {cuts, TEST_COUNT(cuts)}};
    static uint8_t verdicts[3][3000];
    vlit_compare_options options = {.max_work = 400};
    for (int i = 0; i < 3; i++) {
        options.seed = i == 2;
        options.verdicts = memset(verdicts[i], 0xff, 3000);
        const vlit_comparison found = compare_with(&cut, &scene.job, &options);
        assert_int_equal(found.vertices, 3000);
        assert_between(found.compared, 100, 109);
        assert_int_equal(found.compared, count_compared(verdicts[i], 3000));
        static const int boundaries[] = {0, 1, 999, 1000, 1999, 2000, 2499, 2500, 2999};
        for (size_t b = 0; b < TEST_COUNT(boundaries); b++)
            assert_int_equal(verdicts[i][boundaries[b]], VLIT_VERDICT_RIGHT);
    }
    assert_memory_equal(verdicts[0], verdicts[1], 3000);
    assert_memory_not_equal(verdicts[0], verdicts[2], 3000);

    ((uint32_t *)scene.outputs[0])[2499] ^= 0x80;
    options.max_work = 0;
    assert_int_equal(compare_with(&cut, &scene.job, &options).wrong, 1);
    options.max_work = 12000;
    assert_int_equal(compare_with(&cut, &scene.job, &options).compared, 3000);
    assert_true(vlit_compare_options_default().max_work >= 8 << 20);
    test_scene_destroy(&scene);
}

static void the_result_does_not_depend_on_the_threads(void **state)
{
    (void)state;
    test_scene scene = lit_scene((test_recipe){.seed = 5, .vertices = 30000, .lights = 4});
    vlit_context one = {.options = {.threads.count = 1}};
    vlit_context three = {.options = {.threads.count = 3}};
    const vlit_comparison a = compare_with(&one, &scene.job, NULL);
    const vlit_comparison b = compare_with(&three, &scene.job, NULL);
    assert_int_equal(a.worst.vertex, b.worst.vertex);
    assert_true(a.largest_error == b.largest_error);
    assert_near(a.largest_error, 0.5 / 255, 1e-6);
    test_scene_destroy(&scene);
}

typedef struct watcher {
    uint64_t finished;
    int calls, cancel_at;
} watcher;

static bool watch(void *user, uint64_t finished, uint64_t total)
{
    watcher *seen = user;
    assert_true(seen->finished < finished && finished <= total);
    seen->finished = finished;
    return ++seen->calls != seen->cancel_at;
}

static void progress_is_reported_and_can_cancel(void **state)
{
    (void)state;
    test_scene scene =
        lit_scene((test_recipe){.seed = 6, .vertices = 3000, .lights = 3000, .range = 0.01F});
    watcher seen = {0};
    vlit_compare_options options = {.max_work = UINT64_MAX, .progress = watch, .user = &seen};
    compare_with(NULL, &scene.job, &options);
    assert_true(seen.calls > 1 && seen.finished == 3000);
    seen = (watcher){.cancel_at = 1};
    vlit_comparison found;
    assert_refused(vlit_job_compare(NULL, &scene.job, &options, &found, &test_error),
                   VLIT_ERROR_CANCELLED, "cancelled");
    assert_int_equal(seen.calls, 1);
    test_scene_destroy(&scene);
}

static void what_cannot_be_compared_is_refused(void **state)
{
    (void)state;
    test_scene scene = lit_scene((test_recipe){.vertices = 10});
    vlit_comparison found;
    const vlit_compare_options newer = {.reserved = {1}};
    assert_refused(vlit_job_compare(NULL, &scene.job, NULL, NULL, &test_error), VLIT_ERROR_INVALID,
                   "comparison is null");
    assert_refused(vlit_job_compare(NULL, NULL, NULL, &found, &test_error), VLIT_ERROR_INVALID,
                   "job is null");
    assert_refused(vlit_job_compare(NULL, &scene.job, &newer, &found, &test_error),
                   VLIT_ERROR_INVALID, "options.reserved");
    test_scene_make_resident(&scene, test_context());
    scene.draws->vertices.normal.data = NULL;
    assert_refused(vlit_job_compare(NULL, &scene.job, NULL, &found, &test_error),
                   VLIT_ERROR_INVALID, "draws[0].vertices.normal.data is null");
    scene.draws->vertices = (vlit_vertices){0};
    assert_refused(vlit_job_compare(NULL, &scene.job, NULL, &found, &test_error),
                   VLIT_ERROR_INVALID, "even beside a mesh");
    test_scene_destroy(&scene);
}

static void a_wrong_position_or_normal_is_caught_and_counted(void **state)
{
    (void)state;
    test_scene scene =
        lit_scene((test_recipe){1, 0, 2, 50, 2, .with = TEST_BLENDED | TEST_GEOMETRY});
    vlit_comparison found = compare(&scene.job);
    assert_true(found.wrong == 0 && found.largest_position_share > 0);
    assert_true(found.largest_position_share < 0.1F && found.largest_normal_share < 0.1F);
    scene.placed[60].position[3] += 1e-4F;
    scene.placed[60].normal[0] += 2e-5F;
    scene.placed[70].normal[2] = NAN;
    found = compare(&scene.job);
    assert_true(found.wrong == 2 && found.wrong_positions == 1 && found.wrong_normals == 2);
    assert_true(found.largest_position_share > 1 && found.largest_normal_share > 1e30F);
    assert_true(found.worst.draw == 1 && found.worst.vertex == 20);

    scene.draws[1].diffuse = scene.draws[1].specular = (vlit_output){0};
    assert_int_equal(compare(&scene.job).wrong, 2);
    scene.poses[1].matrix_buffer = (const vlit_buffer *)&found; /* never read */
    assert_int_equal(compare(&scene.job).wrong, 2);
    scene.poses[1].matrices = NULL;
    assert_refused(vlit_job_compare(NULL, &scene.job, NULL, &found, &test_error),
                   VLIT_ERROR_INVALID, "needs them in host memory");
    test_scene_destroy(&scene);
}

/* Rows 0 to 2 of the result are what M[j] makes of a normal, if it scales evenly. */
static void even_normal_matrix(const float M[16], float normal_matrix[16])
{
    const float factor =
        (float)(1 / ((double)M[0] * M[0] + (double)M[1] * M[1] + (double)M[2] * M[2]));
    for (int i = 0; i < 16; i++)
        normal_matrix[i] = M[i] * factor;
}

static float times_column(const float v[4], const float matrix[16], int c)
{
    return v[0] * matrix[c] + v[1] * matrix[4 + c] + v[2] * matrix[8 + c] + v[3] * matrix[12 + c];
}

/* Blends in float, for a scene of style 0 whose world is the identity. */
static void blend_in_float(test_scene *scene, size_t vertex, bool matrices_first)
{
    float w[4];
    memcpy(w, scene->pose_vertices[vertex].weights, sizeof w);
    w[3] = 1 - w[0] - w[1] - w[2];
    const vlit_vec3 p = scene->vertices[vertex].position;
    const vlit_vec3 n = scene->vertices[vertex].normal;
    const float vectors[2][4] = {{p.x, p.y, p.z, 1}, {n.x, n.y, n.z, 0}};
    float sums[2][16] = {{0}};
    float placed[2][4] = {{0, 0, 0, 1}};
    for (int i = 0; i < 4; i++) {
        float M[2][16];
        test_multiply(scene->matrices[scene->pose_vertices[vertex].indices[i]], scene->job.view,
                      M[0]);
        even_normal_matrix(M[0], M[1]);
        for (int k = 0; k < 32; k++)
            sums[k / 16][k % 16] += w[i] * M[k / 16][k % 16];
        for (int k = 0; k < 6; k++)
            placed[k / 3][k % 3] += w[i] * times_column(vectors[k / 3], M[k / 3], k % 3);
    }
    for (int k = 0; k < 6 && matrices_first; k++)
        placed[k / 3][k % 3] = times_column(vectors[k / 3], sums[k / 3], k % 3);
    for (int c = 0; c < 4; c++)
        scene->placed[vertex].position[c] = times_column(placed[0], scene->geometry->projection, c);
    memcpy(scene->placed[vertex].normal, placed[1], sizeof(float[3]));
}

static void the_bound_allows_both_orders_of_blending(void **state)
{
    (void)state;
    test_scene scene =
        test_scene_create((test_recipe){.vertices = 3000, .with = TEST_BLENDED | TEST_GEOMETRY});
    scene.draws->diffuse = scene.draws->specular = (vlit_output){0};
    memcpy(scene.draws->world, vlit_draw_default().world, sizeof scene.draws->world);
    test_random random = {1};
    for (uint32_t j = 0; j < scene.poses->matrix_count; j++)
        test_similarity(&random, j % 3 ? 0.01F : 30, j % 2 ? 1000 : 1, scene.matrices[j]);
    for (int order = 0; order < 2; order++) {
        for (size_t i = 0; i < scene.vertex_count; i++)
            blend_in_float(&scene, i, order);
        const vlit_comparison found = test_compare(NULL, &scene.job);
        assert_true(found.largest_position_share > 0.01F && found.largest_normal_share > 0.01F);
    }
    test_scene_destroy(&scene);
}

/* The comparison of a vertex with one half attribute against a run that read its x as zero. */
static vlit_comparison compare_with_flushed(unsigned attribute, uint16_t half)
{
    test_scene scene = test_scene_create((test_recipe){
        .vertices = 1, .lights = 2, .output = VLIT_FORMAT_FLOAT4, .with = TEST_GEOMETRY});
    uint16_t halves[4] = {0, 0x3800, 0x3800, 0x3c00};
    *vlit_attribute_edit(&scene.draws->vertices, attribute) =
        (vlit_attribute){halves, 0, VLIT_FORMAT_HALF4};
    scene.draws->state.ambient_source = VLIT_SOURCE_COLOR1;
    scene.draws->state.ambient.r = attribute == VLIT_COLOR1 ? 1000 : 0;
    test_run(test_context(), &scene.job);
    halves[0] = half;
    const vlit_comparison found = compare(&scene.job);
    test_scene_destroy(&scene);
    return found;
}

static void a_denormal_input_may_be_read_as_zero(void **state)
{
    (void)state;
    for (unsigned attribute = VLIT_POSITION; attribute <= VLIT_COLOR1; attribute++) {
        assert_int_equal(compare_with_flushed(attribute, 0x03ff).wrong, 0);
        assert_int_equal(compare_with_flushed(attribute, 0x0400).wrong, 1);
    }
}

/* 0.1 + 0.9 is 1 in float, and not in double. */
static void rounding_in_the_last_weight_does_not_excuse_a_black_vertex(void **state)
{
    (void)state;
    test_scene scene = test_scene_create((test_recipe){.vertices = 3, .with = TEST_BLENDED});
    static const float weights[3][2] = {{0.1F, 0.9F}, {0.25F, 0.75F}, {0.5F, 0.494F}};
    for (int i = 0; i < 3; i++) {
        scene.pose_vertices[i] = (test_pose_vertex){.indices = {0, 1, 2, 255}};
        memcpy(scene.pose_vertices[i].weights, weights[i], sizeof weights[i]);
    }
    test_run_and_compare(test_context(), &scene.job);
    for (int i = 0; i < 2; i++)
        memset(scene.outputs[i], 0, 3 * sizeof(uint32_t));
    const vlit_comparison found = compare(&scene.job);
    assert_true(found.wrong == 2 && found.on_edge == 1); /* the last is at the very limit */
    test_scene_destroy(&scene);
}

/* Whether no channel of the one vertex has room for more than rounding. */
static bool is_narrow(test_scene *scene)
{
    test_run(test_context(), &scene->job);
    const vlit_difference found = compare(&scene->job).worst;
    bool narrow = true;
    for (int c = 0; c < 8; c++)
        narrow = narrow && found.high[c] - found.low[c] < 1e-3;
    return narrow;
}

/* Each of these lies on a step of the model, and holds for a whole wall or a whole draw. */
static void exact_coincidences_excuse_nothing(void **state)
{
    (void)state;
    test_scene scene = test_scene_create((test_recipe){.vertices = 1, .lights = 1});
    const vlit_job plain = vlit_job_default();
    memcpy(scene.job.view, plain.view, sizeof plain.view);
    memcpy(scene.draws->world, plain.view, sizeof plain.view);
    scene.vertices[0] = (test_vertex){{1, 0, 2}, {0.6F, 0, -0.8F}, {0xffffffff, 0xffffffff}};
    scene.draws->material.power = 0;
    vlit_light *light = scene.lights;
    light->diffuse = light->specular = (vlit_color){0.5F, 0.5F, 0.5F, 0};

    light->direction = (vlit_vec3){0, -1, 0}; /* along the wall */
    assert_true(is_narrow(&scene));
    light->direction = (vlit_vec3){0, -1, 1};
    scene.vertices->position = (vlit_vec3){0}; /* at the eye */
    assert_true(is_narrow(&scene));
    scene.draws->state.local_viewer = false;
    scene.vertices->normal.z = 0.8F;
    light->direction = (vlit_vec3){0, 0, -1}; /* into the eye */
    assert_true(is_narrow(&scene));
    light->type = VLIT_LIGHT_PARALLEL_POINT;
    light->position = (vlit_vec3){0}; /* at the draw's origin */
    assert_true(is_narrow(&scene));
    scene.job.dialect = VLIT_DIALECT_OPENGL;
    light->type = VLIT_LIGHT_DIRECTIONAL;
    light->direction = (vlit_vec3){0};
    assert_true(is_narrow(&scene));
    test_scene_destroy(&scene);
}

int main(void)
{
    test_use_device("reference");
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_wrong_channel_is_caught_and_named),
        cmocka_unit_test(each_format_has_its_tolerance),
        cmocka_unit_test(nan_and_infinity_are_wrong),
        cmocka_unit_test(either_side_of_the_range_passes_only_within_rounding),
        cmocka_unit_test(either_side_of_a_hard_cone_passes_only_within_rounding),
        cmocka_unit_test(either_side_of_the_specular_gate_passes_only_within_rounding),
        cmocka_unit_test(either_side_of_a_wall_of_fog_passes_only_within_rounding),
        cmocka_unit_test(bright_lights_that_cancel_widen_the_interval),
        cmocka_unit_test(the_interval_of_an_ordinary_vertex_is_narrow),
        cmocka_unit_test(small_mistakes_are_caught),
        cmocka_unit_test(a_sample_is_seeded_and_holds_every_boundary),
        cmocka_unit_test(the_result_does_not_depend_on_the_threads),
        cmocka_unit_test(progress_is_reported_and_can_cancel),
        cmocka_unit_test(what_cannot_be_compared_is_refused),
        cmocka_unit_test(a_wrong_position_or_normal_is_caught_and_counted),
        cmocka_unit_test(the_bound_allows_both_orders_of_blending),
        cmocka_unit_test(a_denormal_input_may_be_read_as_zero),
        cmocka_unit_test(rounding_in_the_last_weight_does_not_excuse_a_black_vertex),
        cmocka_unit_test(exact_coincidences_excuse_nothing),
    };
    const int failures = cmocka_run_group_tests_name("compare", tests, NULL, NULL);
    return test_finish() || failures;
}
