/* How the world and view matrices move positions, normals and lights. */
#include "model/probe.h"
#include "model/suite.h"

#include <string.h>

/* Takes +x to +z, and +z to -x. */
static const float QUARTER_TURN[16] = {0, 0, 1, 0, 0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 0, 1};

static void the_world_moves_vertices_but_not_lights(void **state)
{
    (void)state;
    probe p = probe_default();
    memcpy(p.draw.world, QUARTER_TURN, sizeof QUARTER_TURN);
    p.draw.world[14] = 1;
    p.position = (vlit_vec3){1, 0, 0};
    p.normal = (vlit_vec3){-1, 0, 0};
    add_point(&p, 0, 4, -1);
    expect_grey(&p, 0.6, 0.8);
    p.draw.state.local_viewer = false;
    expect_grey(&p, 0.6, 0.8);
}

static void the_view_moves_lights_too_and_comes_after_the_world(void **state)
{
    (void)state;
    probe p = probe_default();
    memcpy(p.job.view, QUARTER_TURN, sizeof QUARTER_TURN);
    p.job.view[14] = 1;
    p.draw.world[12] = 1;
    p.position = (vlit_vec3){0, 0, 0};
    p.normal = (vlit_vec3){-1, 0, 0};
    vlit_light *light = add_point(&p, -2, 4, 0);
    light->direction = (vlit_vec3){3, -4, 0};
    light->theta = light->phi = 0.1F;
    for (int type = VLIT_LIGHT_POINT; type <= VLIT_LIGHT_PARALLEL_POINT; type++) {
        light->type = (vlit_light_type)type;
        expect_grey(&p, 0.6, 0.8);
    }
}

static void range_and_attenuation_are_in_camera_space(void **state)
{
    (void)state;
    probe p = probe_default();
    set_scale(p.job.view, 2, 2, 2);
    vlit_light *light = add_glow(&p, VLIT_LIGHT_POINT);
    light->attenuation[1] = 0.5F;
    light->attenuation[2] = 0.125F; /* 1 + 2 + 2 */
    light->range = 4.5F;
    expect_grey(&p, 0.2, 0);
    light->range = 3.5F;
    expect_grey(&p, 0, 0);
}

static void directions_are_made_unit_after_the_view(void **state)
{
    (void)state;
    probe p = probe_default();
    set_scale(p.job.view, 1, 3, 4);
    p.draw.state.normalize_normals = true;
    vlit_light *light = add_directional(&p, 0, 1, 1); /* (0, 3, 4) in camera space */
    expect_grey(&p, 0.8, 0.9);
    light->type = VLIT_LIGHT_SPOT;
    light->theta = cone(0.9F);
    light->phi = cone(0.5F);
    expect_grey(&p, 0.75, 0.75);
}

static void a_uniform_scale_shortens_the_normal(void **state)
{
    (void)state;
    probe p = probe_default();
    set_scale(p.draw.world, 2, 2, 2);
    add_directional(&p, 0, 0, 1);
    expect_grey(&p, 0.5, 0.25);
    p.draw.state.normalize_normals = true;
    expect_grey(&p, 1, 1);
}

static void a_normal_too_long_or_short_to_square_is_made_unit(void **state)
{
    (void)state;
    probe p = probe_default();
    add_directional(&p, 0, 0, 1);
    p.draw.state.normalize_normals = true;
    p.normal = (vlit_vec3){0, 0.6e-30F, -0.8e-30F};
    expect_grey(&p, 0.8, 0.64);
    p.normal = (vlit_vec3){0, 0.6e30F, -0.8e30F};
    expect_grey(&p, 0.8, 0.64);
}

static void normals_take_the_inverse_transpose(void **state)
{
    (void)state;
    probe p = probe_default();
    add_directional(&p, 0, 0, 1);
    set_scale(p.draw.world, 1, 2, 4);
    p.normal = (vlit_vec3){0, 0.6F, -0.8F}; /* N = (0, 0.3, -0.2) */
    expect_grey(&p, 0.2, 0.04);
    p.draw.state.normalize_normals = true;
    expect_grey(&p, 0.554700, 0.307692);

    set_scale(p.draw.world, 1, 1, 1);
    p.draw.world[9] = 1; /* y += z */
    p.position.y = -2;
    p.normal = (vlit_vec3){0, 1, 0}; /* N = (0, 1, -1) */
    expect_grey(&p, 0.707107, 0.5);
}

static void a_mirror_keeps_the_lit_side(void **state)
{
    (void)state;
    probe p = probe_default();
    set_scale(p.draw.world, 1, 1, -1);
    p.position.z = -2;
    p.normal.z = 1;
    add_point(&p, 0, 4, -1);
    expect_grey(&p, 0.6, 0.8);
}

static void the_fourth_column_changes_the_normal_but_does_not_divide(void **state)
{
    (void)state;
    /* In z and w the matrix is (1 1; 1 3), whose inverse starts with 1.5. P.z = 3. */
    probe p = probe_default();
    p.draw.world[11] = p.draw.world[14] = 1;
    p.draw.world[15] = 3;
    vlit_light *light = add_point(&p, 0, 0, 0);
    light->attenuation[0] = 0;
    light->attenuation[1] = 1;
    expect_grey(&p, 0.5, 0.75);
}

static void a_singular_matrix_stands_in_for_its_inverse(void **state)
{
    (void)state;
    probe p = probe_default();
    add_directional(&p, 0, 0, 1);
    p.draw.world[0] = 0;
    p.draw.world[9] = 0.5F;
    p.position.y = -1;
    p.normal = (vlit_vec3){0, -1, 0}; /* N = (0, -1, -0.5) */
    expect_grey(&p, 0.5, 0.25);

    /* Singular only as a 4x4. */
    p = probe_default();
    add_directional(&p, 0, 0, 1);
    p.draw.world[10] = p.draw.world[11] = 2;
    p.draw.world[14] = 1;
    expect_grey(&p, 2, 4);

    memset(p.draw.world, 0, sizeof p.draw.world);
    p.draw.state.normalize_normals = true;
    expect_grey(&p, 0, 0);
}

static void only_rounding_may_be_left_of_a_singular_determinant(void **state)
{
    (void)state;
    probe p = probe_default();
    add_directional(&p, 0, 0, 1);
    p.draw.state.normalize_normals = true;
    p.draw.world[6] = p.draw.world[9] = 1;
    p.draw.world[10] = 1 + 0x1p-20F;
    p.draw.world[14] = 2;
    p.position.z = 0;
    p.normal = (vlit_vec3){0, 1, 0}; /* N is along (0, 1, -1) */
    expect_grey(&p, 0.707107, 0.5);

    /* Rows (1 2 3), (4 5 6) and (7 8 9), under a view that makes their products inexact. */
    for (int i = 0; i < 9; i++)
        p.draw.world[i / 3 * 4 + i % 3] = (float)(i + 1);
    set_scale(p.job.view, 0.1F, 0.3F, 0.7F);
    p.normal = (vlit_vec3){0, 0, -1}; /* N is along -(1, 2, 3) */
    expect_grey(&p, 0.801784, 0.642857);
}

static void a_tiny_scale_is_not_singular(void **state)
{
    (void)state;
    static const float scales[] = {1e-6F, 1e-15F, 1e-25F};
    for (size_t i = 0; i < TEST_COUNT(scales); i++) {
        const float s = scales[i];
        probe p = probe_default();
        add_directional(&p, 0, 0, 1);
        p.draw.state.normalize_normals = true;
        p.draw.world[14] = 2;
        p.normal = (vlit_vec3){0, 0.6F, -0.8F};
        set_scale(p.draw.world, s, 2 * s, 4 * s);
        expect_grey(&p, 0.554700, 0.307692);
        set_scale(p.draw.world, s, s, s);
        expect_grey(&p, 0.8, 0.64);
        p.draw.state.normalize_normals = false;
        p.normal = (vlit_vec3){0, 0, -s / 2};
        expect_grey(&p, 0.5, 0.25);
    }
}

int test_model_transforms(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_world_moves_vertices_but_not_lights),
        cmocka_unit_test(the_view_moves_lights_too_and_comes_after_the_world),
        cmocka_unit_test(range_and_attenuation_are_in_camera_space),
        cmocka_unit_test(directions_are_made_unit_after_the_view),
        cmocka_unit_test(a_uniform_scale_shortens_the_normal),
        cmocka_unit_test(a_normal_too_long_or_short_to_square_is_made_unit),
        cmocka_unit_test(normals_take_the_inverse_transpose),
        cmocka_unit_test(a_mirror_keeps_the_lit_side),
        cmocka_unit_test(the_fourth_column_changes_the_normal_but_does_not_divide),
        cmocka_unit_test(a_singular_matrix_stands_in_for_its_inverse),
        cmocka_unit_test(only_rounding_may_be_left_of_a_singular_determinant),
        cmocka_unit_test(a_tiny_scale_is_not_singular),
    };
    return cmocka_run_group_tests_name("transforms", tests, NULL, NULL);
}
