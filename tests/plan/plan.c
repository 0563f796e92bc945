/* What backends rely on, but that no colour would show. */
#include "plan/plan.h"
#include "plan/order.h"
#include "support/check.h"
#include "support/scene.h"

#include <stdlib.h>
#include <string.h>

enum {
    BONES = 64,
    LIGHTS = 200
};

static vlit_plan plan_for(const vlit_job *job)
{
    static const vlit_options options = {0};
    vlit_plan plan;
    vlit_plan_begin(&plan, &options, job);
    return plan;
}

/* Under a world that doubles every length. */
static vlit_palette palette_of(float matrices[BONES][16], vlit_state state, vlit_bone bones[BONES])
{
    const vlit_job job = vlit_job_default();
    const vlit_plan plan = plan_for(&job);
    const vlit_pose_attributes attributes = {.indices.format = VLIT_FORMAT_UINT8X4};
    const vlit_pose pose = {4, 4, matrices[0], .matrix_count = BONES};
    vlit_draw draw = vlit_draw_default();
    test_similarity(&(test_random){2}, 2, 5, draw.world);
    draw.state = state;
    draw.vertices.pose = &attributes;
    draw.pose = &pose;
    return vlit_plan_palette(&plan, &draw, bones);
}

static void a_palette_has_the_cheapest_shape_that_holds(void **state)
{
    (void)state;
    test_random random = {1};
    float matrices[BONES][16];
    vlit_bone bones[BONES];
    for (size_t j = 0; j < BONES; j++)
        test_similarity(&random, 1, 3, matrices[j]);
    vlit_palette palette = palette_of(matrices, (vlit_state){0}, bones);
    assert_int_equal(palette.shape, VLIT_PALETTE_RIGID);
    assert_near(palette.scale, 1.0 / 4, 1e-6);
    palette = palette_of(matrices, (vlit_state){.rescale_normals = true, .back_face = true}, bones);
    assert_int_equal(palette.shape, VLIT_PALETTE_RIGID);
    assert_near(palette.scale, -1.0 / 2, 1e-6);

    test_similarity(&random, 3, 3, matrices[9]);
    assert_int_equal(palette_of(matrices, (vlit_state){0}, bones).shape, VLIT_PALETTE_SCALED);
    assert_near(bones[9].normal[2].scale, 1.0 / 36, 1e-7);

    for (size_t i = 0; i < 3; i++)
        matrices[BONES - 1][i] *= 1.00001F;
    assert_int_equal(palette_of(matrices, (vlit_state){0}, bones).shape, VLIT_PALETTE_GENERAL);
}

/* A device's memory holds anything beforehand, and the same job must still give the same bytes. */
static void records_are_written_whole(void **state)
{
    (void)state;
    for (uint32_t style = 0; style < 40; style++) {
        test_scene scene = test_scene_create((test_recipe){
            style, style, .vertices = 1, .lights = LIGHTS, .with = style % 2 ? TEST_OPENGL : 0});
        scene.lights[style].enabled = false;
        const vlit_plan plan = plan_for(&scene.job);
        struct {
            vlit_draw_plan draw;
            vlit_plan_light lights[LIGHTS];
            vlit_light_summary summaries[LIGHTS];
        } written[2];
        for (int i = 0; i < 2; i++) {
            memset(&written[i], i ? 0xff : 0, sizeof written[i]);
            vlit_plan_draw(&plan, scene.draws, &written[i].draw);
            vlit_plan_light_range(&plan, 0, LIGHTS, written[i].lights, written[i].summaries);
        }
        assert_memory_equal(&written[0], &written[1], sizeof written[0]);
        assert_true(written[0].lights[style].range_squared < 0);
        assert_int_equal(written[0].summaries[style].type, 0);
        test_scene_destroy(&scene);
    }
}

static void a_cone_has_the_nearest_cosine_at_any_angle(void **state)
{
    (void)state;
    vlit_light light = vlit_light_default(VLIT_LIGHT_SPOT);
    vlit_job job = vlit_job_default();
    job.lights = &light;
    job.light_count = 1;
    const vlit_plan plan = plan_for(&job);
    for (int step = 1; step <= 7000; step++) {
        light.theta = light.phi = (float)step / 1000;
        vlit_plan_light prepared;
        vlit_plan_light_range(&plan, 0, 1, &prepared, &(vlit_light_summary){0});
        const double cosine = cos((double)light.phi / 2);
        assert_near(prepared.cone_cosine, cosine, fabs(cosine) * FLT_EPSILON / 2 + 1e-12);
    }
}

static void numbers_past_a_float_stay_finite(void **state)
{
    (void)state;
    float quad[4];
    vlit_narrow_vec4((const double[]){1e300, -1e39, FLT_MAX, 0.1}, quad);
    assert_memory_equal(quad, ((const float[]){FLT_MAX, -FLT_MAX, FLT_MAX, 0.1F}), sizeof quad);
    assert_true(vlit_narrow(-1e300) == -FLT_MAX);
}

static void each_leaf_of_the_order_is_compact(void **state)
{
    (void)state;
    enum {
        SIDE = 64,
        COUNT = SIDE * SIDE,
        LEAF = 16
    };
    static vlit_vec3 points[COUNT];
    static uint32_t order[COUNT];
    static bool seen[COUNT];
    for (uint32_t i = 0; i < COUNT; i++) {
        const uint32_t row = i * 2731 % COUNT / SIDE;
        points[i] = (vlit_vec3){(float)(i * 2731 % SIDE), 0, (float)row};
    }
    const vlit_attribute position = {points, 0, VLIT_FORMAT_FLOAT3};
    assert_ok(vlit_spatial_order(&(vlit_allocator){0}, &position, 0, COUNT, order, &test_error));
    for (uint32_t i = 0; i < COUNT; i++) {
        assert_true(order[i] < COUNT && !seen[order[i]]);
        seen[order[i]] = true;
        const vlit_vec3 a = points[order[i]];
        const vlit_vec3 b = points[order[i - i % LEAF]];
        assert_true(fabsf(a.x - b.x) < 8 && fabsf(a.z - b.z) < 8);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_palette_has_the_cheapest_shape_that_holds),
        cmocka_unit_test(records_are_written_whole),
        cmocka_unit_test(a_cone_has_the_nearest_cosine_at_any_angle),
        cmocka_unit_test(numbers_past_a_float_stay_finite),
        cmocka_unit_test(each_leaf_of_the_order_is_compact),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
