/* Each term of the equations. Distances and cosines come from 3-4-5 triangles. */
#include "model/probe.h"
#include "model/suite.h"

#include <float.h>

static void defaults_are_those_of_a_new_device(void **state)
{
    (void)state;
    const vlit_state s = vlit_state_default();
    assert_true(s.lighting && s.color_vertex && s.local_viewer);
    assert_false(s.specular_enable || s.normalize_normals || s.right_handed || s.fog.radial);
    assert_true(s.diffuse_source == VLIT_SOURCE_COLOR1 && s.specular_source == VLIT_SOURCE_COLOR2);
    assert_true(s.ambient_source == VLIT_SOURCE_MATERIAL);
    assert_true(s.emissive_source == VLIT_SOURCE_MATERIAL);
    assert_true(s.fog.mode == VLIT_FOG_NONE && s.fog.start == 0 && s.fog.end == 1);
    assert_true(s.fog.density == 1 && vlit_color_pack(s.ambient) == 0);
    assert_true(vlit_light_default(VLIT_LIGHT_POINT).range == FLT_MAX);

    probe p = probe_default();
    p.draw = vlit_draw_default();
    add_directional(&p, 0, 0, 1);
    expect(&p, 0, 0, 0, 0, 0, 0, 0, 0);
}

static void the_examples_in_microsofts_pages_come_out(void **state)
{
    (void)state;
    probe p = probe_default();
    p.draw.material = (vlit_material){.ambient = {0.75F, 0, 0, 0}};
    p.draw.state.ambient = vlit_color_unpack(0x00bfbfbf);
    expect(&p, 0.561765, 0, 0, 0, 0, 0, 0, 0);
    assert_int_equal(vlit_color_pack((vlit_color){0.561765F, 0, 0, 0}), 0x8f0000);

    /* L = (-1, 0, 1) / sqrt(2) and V = -z. N is L, so N.H = cos(67.5 degrees). */
    p.normal = (vlit_vec3){-0.70710678F, 0, 0.70710678F};
    add_directional(&p, 0.5F, 0, -0.5F);
    p.draw.material = (vlit_material){.diffuse = {0.75F, 0, 0, 0},
                                      .specular = {0.5F, 0.5F, 0.5F, 0},
                                      .emissive = {0, 0.75F, 0, 0},
                                      .power = 20};
    expect(&p, 0.75, 0.75, 0, 0, 0, 0, 0, 0);
    /* N is H. */
    p.normal = (vlit_vec3){-0.92387953F, 0, -0.38268343F};
    expect(&p, 0.75 * 0.382683, 0.75, 0, 0, 0.5, 0.5, 0.5, 0);
}

static void emissive_needs_no_light_and_alphas_come_from_diffuse_and_specular(void **state)
{
    (void)state;
    probe p = probe_default();
    p.draw.material.emissive = (vlit_color){0.1F, 0.2F, 0.3F, 0.9F};
    p.draw.material.diffuse.a = 0.25F;
    p.draw.material.specular.a = 0.5F;
    p.draw.state.ambient.a = 1;
    expect(&p, 0.1, 0.2, 0.3, 0.25, 0, 0, 0, 0.5);
}

static void ambient_is_global_plus_attenuated_light_whatever_the_normal(void **state)
{
    (void)state;
    probe p = probe_default();
    p.normal.z = 1;
    p.draw.material.ambient = (vlit_color){0.5F, 0.25F, 1, 0};
    p.draw.state.ambient = (vlit_color){0.1F, 0.2F, 0.3F, 0};
    vlit_light *light = add_point(&p, 0, 0, 0);
    light->ambient = (vlit_color){0.4F, 0.8F, 1.2F, 0};
    light->attenuation[1] = light->attenuation[2] = 0.5F; /* 1 + 1 + 2 */
    expect(&p, 0.1, 0.1, 0.6, 1, 0, 0, 0, 1);
}

static void diffuse_follows_the_cosine_and_the_three_colours_are_independent(void **state)
{
    (void)state;
    probe p = probe_default();
    p.draw.material.diffuse = (vlit_color){1, 0.5F, 0.25F, 1};
    p.draw.material.specular = (vlit_color){0.5F, 0.25F, 1, 1};
    vlit_light *light = add_directional(&p, 0, 3, 4); /* N.L = 0.8, (N.H)^2 = 0.9 */
    light->diffuse = (vlit_color){0.5F, 0.25F, 1, 0};
    light->specular = (vlit_color){0.2F, 0.8F, 0.5F, 0};
    light->ambient = (vlit_color){0.01F, 0.02F, 0.03F, 0};
    expect(&p, 0.41, 0.12, 0.23, 1, 0.09, 0.18, 0.45, 1);
}

static void the_power_may_be_whole_fractional_or_negative(void **state)
{
    (void)state;
    /* L = (0, 0.8, -0.6), so (N.H)^2 = 0.8. */
    static const double cases[][2] = {{1, 0.894427},  {2, 0.8},         {7, 0.457947},
                                      {20, 0.107374}, {20.5, 0.101548}, {0.5, 0.945742},
                                      {0, 1},         {-2, 1.25}};
    probe p = probe_default();
    add_point(&p, 0, 4, -1);
    for (size_t i = 0; i < TEST_COUNT(cases); i++) {
        p.draw.material.power = (float)cases[i][0];
        expect_grey(&p, 0.6, cases[i][1]);
    }
}

static void the_viewer_is_local_or_at_minus_z(void **state)
{
    (void)state;
    probe p = probe_default();
    p.position = (vlit_vec3){0, 3, 4};
    add_directional(&p, 0, 0, 1);
    expect_grey(&p, 1, 0.9);
    p.draw.state.right_handed = true;
    expect_grey(&p, 1, 0.9);
    p.draw.state.right_handed = p.draw.state.local_viewer = false;
    expect_grey(&p, 1, 1);
}

static void a_right_handed_infinite_viewer_is_at_plus_z(void **state)
{
    (void)state;
    probe p = probe_default();
    p.position = (vlit_vec3){0, 3, -4};
    p.normal.z = 1;
    add_directional(&p, 0, 3, -4);
    p.draw.state.local_viewer = false;
    p.draw.state.right_handed = true;
    expect_grey(&p, 0.8, 0.9);
}

static void attenuation_divides_every_term(void **state)
{
    (void)state;
    probe p = probe_default();
    vlit_light *light = add_point(&p, 0, 4, -1); /* d = 5 */
    light->ambient = (vlit_color){1, 0, 0, 0};
    light->attenuation[0] = 0.5F;
    light->attenuation[1] = 0.2F;
    light->attenuation[2] = 0.1F; /* 0.5 + 1 + 2.5 */
    expect(&p, 0.4, 0.15, 0.15, 1, 0.2, 0.2, 0.2, 1);
    light->range = 4.99F;
    expect_grey(&p, 0, 0);
    light->range = INFINITY;
    expect_specular(&p, 0.2, 0.2, 0.2, 1);
}

static void a_spot_fades_between_its_cones(void **state)
{
    (void)state;
    static const double falloffs[][2] = {
        {1, 0.75}, {2, 0.5625}, {0.5, 0.866025}, {0, 1}, {-1, 1.333333}};
    probe p = probe_default();
    p.position = (vlit_vec3){0, 3, 4}; /* rho = 0.8 */
    vlit_light *light = add_glow(&p, VLIT_LIGHT_SPOT);
    light->direction.z = 7;
    light->theta = cone(0.9F);
    light->phi = cone(0.5F);
    for (size_t i = 0; i < TEST_COUNT(falloffs); i++) {
        light->falloff = (float)falloffs[i][0];
        p.position.y = 3;
        expect_grey(&p, falloffs[i][1], 0);
        p.position.y = 1;
        expect_grey(&p, 1, 0);
        p.position.y = 8;
        expect_grey(&p, 0, 0);
    }
}

static void a_spot_scales_diffuse_and_specular_and_has_a_range(void **state)
{
    (void)state;
    probe p = probe_default();
    vlit_light *light = add_point(&p, 0, 4, -1); /* rho = 0.6 */
    light->type = VLIT_LIGHT_SPOT;
    light->theta = cone(0.8F);
    light->phi = cone(0.4F);
    light->attenuation[0] = 2;
    expect_grey(&p, 0.15, 0.2);
    light->range = 4;
    expect_grey(&p, 0, 0);
}

static void a_cone_may_be_wider_than_a_hemisphere(void **state)
{
    (void)state;
    probe p = probe_default();
    p.position = (vlit_vec3){0, 4, -3}; /* rho = -0.6 */
    vlit_light *light = add_glow(&p, VLIT_LIGHT_SPOT);
    light->theta = cone(0);
    light->phi = cone(-0.8F);
    expect_grey(&p, 0.25, 0);
}

static void a_parallel_point_light_aims_at_the_draws_origin(void **state)
{
    (void)state;
    probe p = probe_default();
    p.draw.world[14] = 2;
    p.position = (vlit_vec3){10, 0, 0};
    p.draw.state.local_viewer = false;
    vlit_light *light = add_point(&p, 0, 4, -1);
    light->type = VLIT_LIGHT_PARALLEL_POINT;
    light->range = 0;
    light->attenuation[0] = 9;
    expect_grey(&p, 0.6, 0.8);
    light->position = (vlit_vec3){0, 0, 2};
    light->ambient = (vlit_color){0.25F, 0.25F, 0.25F, 0};
    expect_grey(&p, 0.25, 0);
}

static void a_draw_takes_the_enabled_lights_that_it_lists(void **state)
{
    (void)state;
    probe p = probe_default();
    add_glow(&p, VLIT_LIGHT_DIRECTIONAL)->ambient = (vlit_color){0.25F, 0, 0, 0};
    add_glow(&p, VLIT_LIGHT_POINT)->enabled = false;
    add_glow(&p, VLIT_LIGHT_POINT)->ambient = (vlit_color){0, 0.25F, 0, 0};
    expect_diffuse(&p, 0.25, 0.25, 0, 1);
    p.draw.own_lights = true;
    expect_grey(&p, 0, 0);
    p.draw.light_indices = (const uint32_t[]){2, 1, 2};
    p.draw.light_index_count = 3;
    expect_diffuse(&p, 0, 0.5, 0, 1);
}

static void fog_replaces_the_specular_alpha(void **state)
{
    (void)state;
    probe p = probe_default();
    p.position = (vlit_vec3){0, 3, -4};
    vlit_fog *fog = &p.draw.state.fog;
    *fog = (vlit_fog){VLIT_FOG_LINEAR, 2, 10};
    expect(&p, 0, 0, 0, 1, 0, 0, 0, 0.75);
    fog->radial = true;
    expect_fog(&p, 0.625);
    *fog = (vlit_fog){VLIT_FOG_EXP, .density = 0.5F};
    expect_fog(&p, 0.135335);
    fog->mode = VLIT_FOG_EXP2;
    expect_fog(&p, 0.0183156);
    *fog = (vlit_fog){VLIT_FOG_EXP2, .density = 0.1F, .radial = true};
    expect_fog(&p, 0.778801);
}

static void fog_stays_within_zero_and_one(void **state)
{
    (void)state;
    /* Start, end, and the factor at f = 2. */
    static const float cases[][3] = {{3, 5, 1}, {0, 1, 0}, {5, 1, 0.25F},
                                     {3, 3, 1}, {2, 2, 0}, {1, 1, 0}};
    probe p = probe_default();
    for (size_t i = 0; i < TEST_COUNT(cases); i++) {
        p.draw.state.fog = (vlit_fog){VLIT_FOG_LINEAR, cases[i][0], cases[i][1]};
        expect_fog(&p, cases[i][2]);
    }
    p.draw.state.fog = (vlit_fog){VLIT_FOG_EXP, .density = -100};
    expect_fog(&p, 1);
}

static void fog_is_in_camera_space_and_needs_neither_specular_nor_lighting(void **state)
{
    (void)state;
    probe p = probe_default();
    set_scale(p.draw.world, 2, 2, 2);
    p.job.view[14] = 2;
    p.draw.state.fog = (vlit_fog){VLIT_FOG_LINEAR, 0, 8};
    set_color(&p, 2, (vlit_color){0.1F, 0.2F, 0.3F, 0.9F});
    p.draw.state.specular_enable = false;
    expect_specular(&p, 0.1, 0.2, 0.3, 0.25);
    p.draw.state.lighting = false;
    expect(&p, 1, 1, 1, 1, 0.1, 0.2, 0.3, 0.25);
}

int test_model_terms(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(defaults_are_those_of_a_new_device),
        cmocka_unit_test(the_examples_in_microsofts_pages_come_out),
        cmocka_unit_test(emissive_needs_no_light_and_alphas_come_from_diffuse_and_specular),
        cmocka_unit_test(ambient_is_global_plus_attenuated_light_whatever_the_normal),
        cmocka_unit_test(diffuse_follows_the_cosine_and_the_three_colours_are_independent),
        cmocka_unit_test(the_power_may_be_whole_fractional_or_negative),
        cmocka_unit_test(the_viewer_is_local_or_at_minus_z),
        cmocka_unit_test(a_right_handed_infinite_viewer_is_at_plus_z),
        cmocka_unit_test(attenuation_divides_every_term),
        cmocka_unit_test(a_spot_fades_between_its_cones),
        cmocka_unit_test(a_spot_scales_diffuse_and_specular_and_has_a_range),
        cmocka_unit_test(a_cone_may_be_wider_than_a_hemisphere),
        cmocka_unit_test(a_parallel_point_light_aims_at_the_draws_origin),
        cmocka_unit_test(a_draw_takes_the_enabled_lights_that_it_lists),
        cmocka_unit_test(fog_replaces_the_specular_alpha),
        cmocka_unit_test(fog_stays_within_zero_and_one),
        cmocka_unit_test(fog_is_in_camera_space_and_needs_neither_specular_nor_lighting),
    };
    return cmocka_run_group_tests_name("terms", tests, NULL, NULL);
}
