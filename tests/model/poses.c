/* Blending, tweening, and the two geometry outputs. */
#include "model/probe.h"
#include "model/suite.h"
#include "support/scene.h"

#include <string.h>

/* Takes +x to +z, and +z to -x. */
static const float QUARTER_TURN[16] = {0, 0, 1, 0, 0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 0, 1};

static void set_weights(probe *p, float a, float b, float c, float d)
{
    memcpy(p->posed.weights.floats, (float[4]){a, b, c, d}, sizeof(float[4]));
}

static void set_indices(probe *p, uint8_t a, uint8_t b, uint8_t c, uint8_t d)
{
    p->index_format = VLIT_FORMAT_UINT8X4;
    memcpy(p->posed.indices.bytes, (uint8_t[4]){a, b, c, d}, 4);
}

/* At the origin. Matrices 0 to 2 move it one along x, y and z, so P shows their weights. */
static probe blended(uint32_t influences, uint32_t weight_count)
{
    probe p = probe_default();
    p.position.z = 0;
    p.pose = (vlit_pose){influences, weight_count, .matrix_count = PROBE_MATRICES};
    for (int j = 0; j < 3; j++)
        p.matrices[j][12 + j] = 1;
    return p;
}

static void the_position_output_is_p_times_the_projection(void **state)
{
    (void)state;
    probe p = probe_default();
    p.position = (vlit_vec3){1, 2, 3};
    p.draw.world[12] = 1;
    memcpy(p.job.view, QUARTER_TURN, sizeof QUARTER_TURN);
    expect_geometry(&p, -3, 2, 2, 1, 1, 0, 0);
    const float projection[16] = {2, 0, 0, 0, 0, 3, 0, 0, 0.5F, 0, 1, 1, 0, 0, -0.5F, 0};
    memcpy(p.geometry.projection, projection, sizeof projection);
    expect_geometry(&p, -5, 6, 1.5, 2, 1, 0, 0);
    p.draw.world[15] = 5; /* P has no w of its own */
    p.draw.state.lighting = false;
    expect_geometry(&p, -5, 6, 1.5, 2, 1, 0, 0);
    p.position.y = NAN;
    expect_geometry(&p, 0, 0, 0, 0, 0, 0, 0);
}

static void the_normal_output_is_the_normal_that_is_lit(void **state)
{
    (void)state;
    probe p = probe_default();
    p.normal = (vlit_vec3){0, 6, 16};
    set_scale(p.draw.world, 1, 2, 4);
    expect_normal(&p, 0, 3, 4);
    p.draw.state.normalize_normals = true;
    p.draw.state.back_face = true;
    expect_normal(&p, 0, -0.6, -0.8);
    p.has_normal = false;
    expect_normal(&p, 0, 0, 0);
}

static void the_last_weight_is_what_the_others_leave(void **state)
{
    (void)state;
    probe p = blended(3, 2);
    set_weights(&p, 0.5F, 0.125F, NAN, NAN);
    expect_geometry(&p, 0.5, 0.125, 0.375, 1, 0, 0, -1);
    p.pose = blended(2, 1).pose;
    expect_position(&p, 0.5, 0.5, 0);
    p.pose = blended(1, 0).pose;
    p.weight_format = VLIT_FORMAT_NONE;
    expect_position(&p, 1, 0, 0);
    p = blended(4, 3);
    p.matrices[3][12] = 8;
    set_weights(&p, 0.5F, 0.125F, 0.25F, 7);
    expect_position(&p, 1.5, 0.125, 0.25);
}

static void weights_are_neither_clamped_nor_normalised(void **state)
{
    (void)state;
    probe p = blended(3, 2);
    set_weights(&p, 2, -0.25F, 0, 0);
    expect_geometry(&p, 2, -0.25, -0.75, 1, 0, 0, -1);
    p.pose.weight_count = 3;
    p.job.view[14] = 4; /* weighed too, as part of each M[j] */
    expect_geometry(&p, 2, -0.25, 7, 1, 0, 0, -1.75);
}

static void indices_pick_the_matrices(void **state)
{
    (void)state;
    probe p = blended(3, 3);
    set_weights(&p, 0.5F, 0.125F, 0.25F, 0);
    set_indices(&p, 2, 0, 0, 200);
    expect_position(&p, 0.375, 0, 0.5);
    p.index_format = VLIT_FORMAT_UINT8X4_BGRA;
    expect_position(&p, 0.625, 0, 0.25);
    p.index_format = VLIT_FORMAT_UINT16X4;
    memcpy(p.posed.indices.shorts, (uint16_t[4]){1, 2, 0, 0}, sizeof(uint16_t[4]));
    expect_position(&p, 0.25, 0.5, 0.125);
    p.posed.indices.shorts[0] = 0;
    p.posed.indices.shorts[1] = 1;
    p.pose.matrix_offset = sizeof p.matrices[0];
    p.pose.matrix_count = 2;
    expect_position(&p, 0, 0.75, 0.125);
}

static void an_index_past_the_matrices_counts_only_with_a_weight(void **state)
{
    (void)state;
    probe p = blended(3, 2);
    p.draw.material.emissive.r = 0.5F;
    set_weights(&p, 1, 0, 0, 0);
    set_indices(&p, 1, PROBE_MATRICES, 255, 0);
    expect_geometry(&p, 0, 1, 0, 1, 0, 0, -1);
    expect(&p, 0.5, 0, 0, 1, 0, 0, 0, 1);
    set_weights(&p, 0.75F, 0.25F, 0, 0);
    expect_geometry(&p, 0, 0, 0, 0, 0, 0, 0);
    expect(&p, 0, 0, 0, 0, 0, 0, 0, 0);
    set_weights(&p, 0.75F, 0, 0, 0); /* the last has a weight now */
    expect(&p, 0, 0, 0, 0, 0, 0, 0, 0);
    p.weight_format = VLIT_FORMAT_RGBA8;
    memcpy(p.posed.weights.bytes, (uint8_t[4]){255, 0, 0, 0}, 4);
    expect_position(&p, 0, 1, 0);
}

static void a_weight_that_is_not_finite_gives_zeros(void **state)
{
    (void)state;
    probe p = blended(2, 2);
    p.draw.material.emissive.r = 0.5F;
    set_weights(&p, 1, NAN, 0, 0);
    expect(&p, 0, 0, 0, 0, 0, 0, 0, 0);
    set_weights(&p, INFINITY, 0, 0, 0);
    expect_geometry(&p, 0, 0, 0, 0, 0, 0, 0);
}

static void weights_come_in_every_format(void **state)
{
    (void)state;
    probe p = blended(3, 2);
    set_weights(&p, 0.5F, 0.125F, 9, 9);
    p.weight_format = VLIT_FORMAT_FLOAT3;
    expect_position(&p, 0.5, 0.125, 0.375);
    p.weight_format = VLIT_FORMAT_FLOAT2;
    expect_position(&p, 0.5, 0.125, 0.375);
    memcpy(p.posed.weights.shorts, (uint16_t[4]){0x3800, 0xb400, 0x7e00, 0x7e00}, 8);
    p.weight_format = VLIT_FORMAT_HALF4;
    expect_position(&p, 0.5, -0.25, 0.75);
    p.weight_format = VLIT_FORMAT_HALF2;
    expect_position(&p, 0.5, -0.25, 0.75);
    memcpy(p.posed.weights.shorts, (uint16_t[4]){0x3333, 0x9999, 1, 1}, 8);
    p.weight_format = VLIT_FORMAT_UNORM16X4;
    expect_position(&p, 0.2, 0.6, 0.2);
    p.weight_format = VLIT_FORMAT_UNORM16X2;
    expect_position(&p, 0.2, 0.6, 0.2);
    memcpy(p.posed.weights.bytes, (uint8_t[4]){51, 102, 153, 255}, 4);
    p.weight_format = VLIT_FORMAT_RGBA8;
    expect_position(&p, 0.2, 0.4, 0.4);
    p.weight_format = VLIT_FORMAT_BGRA8;
    expect_position(&p, 0.6, 0.4, 0);
    p = blended(2, 1);
    p.posed.weights.floats[0] = 0.25F;
    p.weight_format = VLIT_FORMAT_FLOAT1;
    expect_position(&p, 0.25, 0.75, 0);
}

static void the_matrices_come_before_the_world(void **state)
{
    (void)state;
    probe p = blended(1, 0);
    memcpy(p.draw.world, QUARTER_TURN, sizeof QUARTER_TURN);
    p.job.view[14] = 1;
    p.normal = (vlit_vec3){-1, 0, 0};
    expect_geometry(&p, 0, 0, 2, 1, 0, 0, -1);
    add_point(&p, 0, 4, -2);
    expect_grey(&p, 0.6, 0.8);
    /* The draw's origin does not move with the matrices. */
    p.lights[0].type = VLIT_LIGHT_PARALLEL_POINT;
    p.lights[0].position.z = -3;
    expect_grey(&p, 0.6, 0.8);
}

static void each_influence_has_its_own_normal_matrix(void **state)
{
    (void)state;
    probe p = blended(2, 1);
    set_weights(&p, 0.5F, 0, 0, 0);
    p.normal = (vlit_vec3){0, 4, 4};
    set_scale(p.matrices[0], 1, 2, 4); /* gives (0, 2, 1) */
    set_scale(p.matrices[1], 2, 2, 2); /* gives (0, 2, 2) */
    expect_normal(&p, 0, 2, 1.5);
    p.draw.state.rescale_normals = true; /* (0, 8, 4) and (0, 4, 4) */
    expect_normal(&p, 0, 6, 4);
    p.draw.state.normalize_normals = true; /* after the sum, and without rescaling */
    expect_normal(&p, 0, 0.8, 0.6);
    p.draw.state.normalize_normals = p.draw.state.rescale_normals = false;
    set_scale(p.matrices[0], 0, 3, 1); /* singular, so it stands in for its inverse */
    expect_normal(&p, 0, 7, 3);
}

static void only_d3d9_inverts_the_whole_of_a_matrix(void **state)
{
    (void)state;
    probe p = blended(1, 0);
    p.normal = (vlit_vec3){0.6F, 0.8F, 0};
    p.matrices[0][3] = 0.5F; /* with its move along x, the inverse starts with 1 / (1 - 0.5) */
    expect_normal(&p, 1.2, 0.8, 0);
    p.job.dialect = VLIT_DIALECT_OPENGL;
    expect_normal(&p, 0.6, 0.8, 0);
    p.job.dialect = VLIT_DIALECT_D3D6;
    expect_normal(&p, 0.6, 0.8, 0);
}

static void matrices_that_no_influence_takes_are_not_looked_at(void **state)
{
    (void)state;
    probe p = blended(2, 1);
    set_weights(&p, 0.25F, 0, 0, 0);
    p.matrices[2][0] = p.posed.position2.x = p.pose.tween = NAN;
    expect_geometry(&p, 0.25, 0.75, 0, 1, 0, 0, -1);
}

static void tweening_mixes_two_poses_without_clamping(void **state)
{
    (void)state;
    probe p = probe_default();
    p.pose = (vlit_pose){.tweened = true, .tween = 0.25F};
    p.posed.position2 = (vlit_vec3){4, 0, 6};
    p.posed.normal2 = (vlit_vec3){0, 4, -1};
    set_weights(&p, NAN, NAN, NAN, NAN);
    p.draw.world[13] = 1;
    expect_geometry(&p, 1, 1, 3, 1, 0, 1, -1);
    p.pose.tween = -0.5F;
    expect_geometry(&p, -2, 1, 0, 1, 0, -2, -1);
    p.pose.tween = 1.5F;
    p.draw.state.fog = (vlit_fog){VLIT_FOG_LINEAR, 0, 10};
    add_directional(&p, 0, -1, 0);
    expect(&p, 6, 6, 6, 1, ANY, ANY, ANY, 0.2);
}

static void nan_in_the_second_position_gives_zeros_whatever_the_tween(void **state)
{
    (void)state;
    probe p = probe_default();
    p.pose.tweened = true;
    p.draw.material.emissive.r = 0.5F;
    p.posed.position2.z = INFINITY;
    expect(&p, 0, 0, 0, 0, 0, 0, 0, 0);
}

static void a_negligible_last_weight_needs_no_matrix(void **state)
{
    (void)state;
    probe p = blended(4, 3);
    set_indices(&p, 0, 1, 2, 255);
    set_weights(&p, 0.5F, 0.25F, 0.2445F, 0);
    expect_position(&p, 0.5, 0.25, 0.2445);
    set_weights(&p, 0.5F, 0.25F, 0.2555F, 0);
    expect_position(&p, 0.5, 0.25, 0.2555);
    set_weights(&p, 0.5F, 0.25F, 0.2435F, 0);
    expect_geometry(&p, 0, 0, 0, 0, 0, 0, 0);
    set_weights(&p, 0.5F, 0.25F, 0.2565F, 0);
    expect_geometry(&p, 0, 0, 0, 0, 0, 0, 0);
    set_indices(&p, 0, 1, 2, 0); /* with a matrix, it counts */
    set_weights(&p, 0.5F, 0.25F, 0.2445F, 0);
    expect_position(&p, 0.5055, 0.25, 0.2445);
    set_indices(&p, 0, 1, 255, 0); /* and so does a stored one without */
    set_weights(&p, 0.5F, 0.25F, 0.001F, 0);
    expect_geometry(&p, 0, 0, 0, 0, 0, 0, 0);
}

/* As floats that sum to 1, or bytes that sum to 254, 255 or 256. Every fifth has only one. */
static void store_three_weights(test_random *random, bool bytes, size_t vertex, uint8_t *element)
{
    const float a = vertex % 5 ? test_uniform(random, 0.1F, 0.9F) : 1;
    const float b = (1 - a) * test_uniform(random, 0, 0.9F);
    if (!bytes) {
        memcpy(element, (float[]){a, b, 1 - a - b}, sizeof(float[3]));
        return;
    }
    element[0] = (uint8_t)(a * 255);
    element[1] = (uint8_t)(b * 255);
    element[2] = (uint8_t)(255 - element[0] - element[1] + (a < 1 ? (int)(vertex % 3) - 1 : 0));
}

static void three_weights_that_sum_to_one_leave_the_fourth_index_unused(void **state)
{
    (void)state;
    for (int bytes = 0; bytes < 2; bytes++) {
        test_scene scene =
            test_scene_create((test_recipe){.vertices = 3000, .lights = 2, .with = TEST_BLENDED});
        test_random random = {1};
        scene.pose_attributes->weights.format = bytes ? VLIT_FORMAT_RGBA8 : VLIT_FORMAT_FLOAT3;
        for (size_t i = 0; i < scene.vertex_count; i++) {
            store_three_weights(&random, bytes, i, scene.pose_vertices[i].weights);
            scene.pose_vertices[i].indices[3] = 255;
            scene.vertices[i].colors[0] |= 0xff000000;
        }
        assert_between(test_run_and_compare(test_context(), &scene.job).on_edge, 0, 3);
        for (size_t i = 0; i < scene.vertex_count; i++)
            assert_int_equal(((const uint32_t *)scene.outputs[0])[i] >> 24, 255);
        test_scene_destroy(&scene);
    }
}

int test_model_poses(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_position_output_is_p_times_the_projection),
        cmocka_unit_test(the_normal_output_is_the_normal_that_is_lit),
        cmocka_unit_test(the_last_weight_is_what_the_others_leave),
        cmocka_unit_test(weights_are_neither_clamped_nor_normalised),
        cmocka_unit_test(indices_pick_the_matrices),
        cmocka_unit_test(an_index_past_the_matrices_counts_only_with_a_weight),
        cmocka_unit_test(a_weight_that_is_not_finite_gives_zeros),
        cmocka_unit_test(weights_come_in_every_format),
        cmocka_unit_test(the_matrices_come_before_the_world),
        cmocka_unit_test(each_influence_has_its_own_normal_matrix),
        cmocka_unit_test(only_d3d9_inverts_the_whole_of_a_matrix),
        cmocka_unit_test(matrices_that_no_influence_takes_are_not_looked_at),
        cmocka_unit_test(tweening_mixes_two_poses_without_clamping),
        cmocka_unit_test(nan_in_the_second_position_gives_zeros_whatever_the_tween),
        cmocka_unit_test(a_negligible_last_weight_needs_no_matrix),
        cmocka_unit_test(three_weights_that_sum_to_one_leave_the_fourth_index_unused),
    };
    return cmocka_run_group_tests_name("poses", tests, NULL, NULL);
}
