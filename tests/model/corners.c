/* The table of corner cases in docs/model.md. */
#include "model/probe.h"
#include "model/suite.h"
#include "support/random.h"

#include <float.h>

static const double CAP = 0x1p50;

static void a_surface_that_faces_away_has_no_highlight(void **state)
{
    (void)state;
    probe p = probe_default();
    add_directional(&p, 0, 4, -3); /* N.L = -0.6, but N.H > 0 */
    expect_grey(&p, 0, 0);
    p.draw.material.power = 0;
    expect_grey(&p, 0, 0);
    p.lights[0].direction = (vlit_vec3){0, 1, 0}; /* N.L = 0 */
    expect_grey(&p, 0, 0);
}

static void a_half_vector_behind_the_surface_has_no_highlight(void **state)
{
    (void)state;
    probe p = probe_default();
    p.normal.z = 1;
    add_directional(&p, 0, 4, -3); /* N.L = 0.6, N.V = -1 */
    for (int power = -2; power <= 2; power += 2) {
        p.draw.material.power = (float)power;
        expect_grey(&p, 0.6, 0);
    }
}

static void a_long_normal_is_not_clamped(void **state)
{
    (void)state;
    probe p = probe_default();
    p.normal.z = -2;
    vlit_light *light = add_directional(&p, 0, 0, 1);
    light->diffuse = light->specular = (vlit_color){0.125F, 0.125F, 0.125F, 0};
    p.draw.unclamped = false;
    expect_grey(&p, 0.25, 0.5);
}

static void with_specular_off_color2_passes_through(void **state)
{
    (void)state;
    probe p = probe_default();
    add_directional(&p, 0, 0, 1);
    p.draw.state.specular_enable = false;
    expect(&p, 1, 1, 1, 1, 0, 0, 0, 0);
    set_color(&p, 2, (vlit_color){0.1F, 0.2F, 0.3F, 0.4F});
    expect_specular(&p, 0.1, 0.2, 0.3, 0.4);
    p.draw.state.color_vertex = false;
    p.draw.state.specular_source = VLIT_SOURCE_COLOR1;
    expect_specular(&p, 0.1, 0.2, 0.3, 0.4);
}

static void with_lighting_off_both_colours_pass_through(void **state)
{
    (void)state;
    probe p = probe_default();
    add_directional(&p, 0, 3, 4);
    p.draw.material.emissive = p.draw.material.diffuse = (vlit_color){0.5F, 0.5F, 0.5F, 0.5F};
    p.draw.state.lighting = false;
    expect(&p, 1, 1, 1, 1, 0, 0, 0, 0);
    set_color(&p, 1, (vlit_color){0.5F, 0.6F, 2, -1});
    set_color(&p, 2, (vlit_color){0.1F, 0.2F, 0.3F, 0.4F});
    p.draw.state.color_vertex = false;
    expect(&p, 0.5, 0.6, 2, -1, 0.1, 0.2, 0.3, 0.4);
    p.draw.unclamped = false;
    expect_diffuse(&p, 0.5, 0.6, 1, 0);
}

static void without_a_normal_emissive_and_ambient_remain(void **state)
{
    (void)state;
    probe p = probe_default();
    p.draw.material.emissive = (vlit_color){0.5F, 0, 0, 0};
    p.draw.material.power = 0;
    p.draw.state.ambient = (vlit_color){0, 0.25F, 0, 0};
    vlit_light *light = add_point(&p, 0, 0, 0);
    light->ambient = (vlit_color){0, 0, 1, 0};
    light->attenuation[2] = 1;
    p.draw.state.normalize_normals = true;
    p.normal.z = 0;
    expect(&p, 0.5, 0.25, 0.2, 1, 0, 0, 0, 1);
    p.has_normal = false;
    expect(&p, 0.5, 0.25, 0.2, 1, 0, 0, 0, 1);
}

static void a_vertex_on_the_light_gets_only_its_ambient(void **state)
{
    (void)state;
    probe p = probe_default();
    vlit_light *light = add_point(&p, 0, 0, 2);
    light->ambient = (vlit_color){0.5F, 0.5F, 0.5F, 0};
    light->attenuation[0] = light->attenuation[1] = 2;
    expect_grey(&p, 0.25, 0);
    light->range = 0;
    expect_grey(&p, 0.25, 0);
    /* L is zero, and so is rho. */
    light->type = VLIT_LIGHT_SPOT;
    light->phi = cone(0.5F);
    expect_grey(&p, 0, 0);
    light->phi = cone(-1);
    expect_grey(&p, 0.125, 0);
}

static void a_vertex_on_the_eye_has_l_for_its_half_vector(void **state)
{
    (void)state;
    probe p = probe_default();
    p.position.z = 0;
    add_directional(&p, 0, 3, 4);
    expect_grey(&p, 0.8, 0.64);
}

static void a_light_straight_behind_the_vertex_has_no_half_vector(void **state)
{
    (void)state;
    probe p = probe_default();
    p.normal.z = 1;
    p.draw.state.local_viewer = false;
    add_directional(&p, 0, 0, -1);
    expect_grey(&p, 1, 0);
    p.draw.material.power = 0;
    expect_grey(&p, 1, 0);
}

static void k_above_one_is_kept(void **state)
{
    (void)state;
    probe p = probe_default();
    add_point(&p, 0, 4, -1)->attenuation[0] = 0.25F;
    expect_grey(&p, 2.4, 3.2);
}

static void zero_attenuation_saturates_only_the_terms_that_are_not_zero(void **state)
{
    (void)state;
    probe p = probe_default();
    vlit_light *light = add_point(&p, 0, 0, 0);
    light->attenuation[0] = 0;
    light->diffuse = (vlit_color){0.01F, 0, -0.01F, 0};
    light->specular = (vlit_color){0, 1, 1, 0};
    p.draw.material.specular.b = 0;
    p.draw.material.emissive = (vlit_color){0.5F, 0.5F, 0.5F, 0};
    expect(&p, 0.01 * CAP, 0.5, -0.01 * CAP, 1, 0, CAP, 0, 1);
    p.draw.unclamped = false;
    expect(&p, 1, 0.5, 0, 1, 0, 1, 0, 1);
    p.normal.z = 1;
    expect_grey(&p, 0.5, 0);
    p.normal.z = -1;
    light->range = 1;
    expect_grey(&p, 0.5, 0);
    light->range = FLT_MAX;
    light->type = VLIT_LIGHT_SPOT;
    light->direction.z = -1;
    light->phi = 1;
    expect_grey(&p, 0.5, 0);
}

static void k_and_each_of_its_factors_are_capped(void **state)
{
    (void)state;
    probe p = probe_default();
    p.position = (vlit_vec3){0, 3, 4}; /* rho = 0.8 */
    vlit_light *light = add_glow(&p, VLIT_LIGHT_SPOT);
    light->theta = cone(0.9F);
    light->phi = cone(0.5F);
    light->attenuation[0] = 0;
    expect_grey(&p, 0.75 * CAP, 0);
    light->falloff = -1;
    expect_grey(&p, CAP, 0);
    light->falloff = -1000;
    light->attenuation[0] = 1;
    expect_grey(&p, CAP, 0);
}

static void a_highlight_that_would_overflow_is_capped(void **state)
{
    (void)state;
    probe p = probe_default();
    p.normal.z = -100;
    p.draw.material.power = 100;
    add_directional(&p, 0, 0, 1)->specular = (vlit_color){1, 0, 0, 0};
    expect_specular(&p, CAP, 0, 0, 1);
    p.normal.z = -0.01F;
    p.draw.material.power = -100;
    expect_specular(&p, CAP, 0, 0, 1);
}

static void a_vertex_at_the_range_is_lit(void **state)
{
    (void)state;
    probe p = probe_default();
    vlit_light *light = add_glow(&p, VLIT_LIGHT_POINT);
    light->range = 2;
    expect_grey(&p, 1, 0);
    light->range = nextafterf(2, 0);
    expect_grey(&p, 0, 0);
}

static void a_range_may_be_too_long_to_square(void **state)
{
    (void)state;
    probe p = probe_default();
    p.position.z = 1e15F;
    vlit_light *light = add_glow(&p, VLIT_LIGHT_POINT);
    light->range = 1e30F;
    expect_grey(&p, 1, 0);
    light->range = sqrtf(FLT_MAX);
    expect_grey(&p, 1, 0);
}

static void a_vertex_on_the_outer_cone_is_dark(void **state)
{
    (void)state;
    /* Only a cone of no width has a cosine that a float holds exactly. */
    probe p = probe_default();
    add_glow(&p, VLIT_LIGHT_SPOT)->falloff = 0;
    expect_grey(&p, 0, 0);
    p.lights[0].phi = 1;
    expect_grey(&p, 1, 0);
}

static void equal_or_swapped_cones_have_a_hard_edge_at_theta(void **state)
{
    (void)state;
    probe p = probe_default();
    p.position = (vlit_vec3){0, 3, 4}; /* rho = 0.8 */
    vlit_light *light = add_glow(&p, VLIT_LIGHT_SPOT);
    light->range = 6;
    light->theta = light->phi = cone(0.799F);
    expect_grey(&p, 1, 0);
    light->phi = 0.1F;
    expect_grey(&p, 1, 0);
    light->theta = cone(0.801F);
    expect_grey(&p, 0, 0);
    light->phi = light->theta;
    expect_grey(&p, 0, 0);
}

static void a_cone_may_open_all_the_way_round(void **state)
{
    (void)state;
    probe p = probe_default();
    p.position = (vlit_vec3){0, 3, -4}; /* rho = -0.8 */
    vlit_light *light = add_glow(&p, VLIT_LIGHT_SPOT);
    light->theta = cone(0);
    light->phi = cone(-1);
    expect_grey(&p, 0.2, 0);
}

static void the_outer_cone_is_dark_under_a_negative_falloff_too(void **state)
{
    (void)state;
    probe p = probe_default();
    p.position = (vlit_vec3){0, 0, -4}; /* rho = -1 */
    vlit_light *light = add_glow(&p, VLIT_LIGHT_SPOT);
    light->phi = cone(-1);
    light->falloff = -1;
    expect_grey(&p, 0, 0);
}

static void the_sum_is_clamped_once(void **state)
{
    (void)state;
    probe p = probe_default();
    p.draw.unclamped = false;
    vlit_light *first = add_directional(&p, 0, 0, 1);
    first->diffuse = first->specular = (vlit_color){3, -2, 3, 0};
    vlit_light *second = add_point(&p, 0, 0, 0);
    second->diffuse = second->specular = (vlit_color){-2.5F, 2.25F, -4, 0};
    p.draw.material.diffuse.a = -1;
    p.draw.material.specular.a = 2;
    expect(&p, 0.5, 0.25, 0, 0, 0.5, 0.25, 0, 1);
    p.draw.unclamped = true;
    expect(&p, 0.5, 0.25, -1, -1, 0.5, 0.25, -1, 2);
}

static void more_than_eight_lights_count(void **state)
{
    (void)state;
    probe p = probe_default();
    for (int i = 0; i < 12; i++)
        add_point(&p, 0, 4, -1)->attenuation[0] = 12;
    expect_grey(&p, 0.6, 0.8);
}

static void fields_that_are_not_used_may_hold_anything(void **state)
{
    (void)state;
    const vlit_vec3 nowhere = {NAN, NAN, NAN};
    probe p = probe_default();
    vlit_light *sun = add_directional(&p, 0, 3, 4);
    sun->position = nowhere;
    sun->range = sun->attenuation[0] = -1;
    sun->theta = sun->phi = sun->falloff = sun->attenuation[1] = sun->diffuse.a = NAN;
    sun->no_specular = true;
    vlit_light *bulb = add_point(&p, 0, 4, -1);
    bulb->direction = nowhere;
    bulb->theta = bulb->phi = bulb->falloff = bulb->specular.a = bulb->ambient.a = NAN;
    *add_point(&p, 0, 0, 0) = (vlit_light){.position = nowhere, .diffuse = {NAN}, .range = NAN};
    p.draw.material.ambient.a = p.draw.material.emissive.a = p.draw.state.ambient.a = NAN;
    p.draw.state.fog = (vlit_fog){VLIT_FOG_NONE, NAN, NAN, NAN};
    expect(&p, 1.4, 1.4, 1.4, 1, 1.7, 1.7, 1.7, 1);
    p.draw.state.fog = (vlit_fog){VLIT_FOG_LINEAR, 0, 8, NAN};
    expect_fog(&p, 0.75);
    p.draw.state.fog = (vlit_fog){VLIT_FOG_EXP, NAN, NAN, 0.5F};
    expect_fog(&p, 0.367879);
}

static void nan_in_a_field_that_is_not_used_changes_nothing(void **state)
{
    (void)state;
    const vlit_color undefined = {NAN, INFINITY, -INFINITY, NAN};
    probe p = probe_default();
    add_directional(&p, 0, -4, 3);
    p.draw.material.ambient.a = p.draw.material.emissive.a = p.draw.state.ambient.a = NAN;
    p.draw.state.fog = (vlit_fog){VLIT_FOG_NONE, NAN, NAN, NAN};
    set_color(&p, 1, (vlit_color){0.5F, 0.5F, 0.5F, 0.25F});
    p.draw.material.diffuse = undefined;
    expect(&p, 0.3, 0.3, 0.3, 0.25, 0.8, 0.8, 0.8, 1);
    p.job.dialect = VLIT_DIALECT_D3D6;
    p.draw.material.specular.a = NAN;
    expect(&p, 0.3, 0.3, 0.3, 0.25, 0.8, 0.8, 0.8, 0);
    p.job.dialect = VLIT_DIALECT_D3D9;
    p.draw.state.fog = (vlit_fog){VLIT_FOG_LINEAR, 0, 8, NAN};
    expect(&p, 0.3, 0.3, 0.3, 0.25, 0.8, 0.8, 0.8, 0.75);
    p.draw.state.fog.mode = VLIT_FOG_NONE;
    p.draw.state.specular_source = p.draw.state.ambient_source = VLIT_SOURCE_COLOR1;
    p.draw.state.emissive_source = VLIT_SOURCE_COLOR1;
    p.draw.material.specular = p.draw.material.ambient = p.draw.material.emissive = undefined;
    expect(&p, 0.8, 0.8, 0.8, 0.25, 0.4, 0.4, 0.4, 0.25);
    p.draw.state.specular_source = VLIT_SOURCE_MATERIAL;
    p.draw.state.specular_enable = false;
    p.draw.material.power = NAN;
    expect(&p, 0.8, 0.8, 0.8, 0.25, 0, 0, 0, 0);
    p.draw.state.lighting = p.has_color[0] = false;
    p.draw.state.ambient = undefined;
    expect(&p, 1, 1, 1, 1, 0, 0, 0, 0);
}

/* L + V is then nothing but rounding, in whichever space the draw is lit. */
static void a_light_straight_ahead_of_a_turned_camera_has_no_half_vector(void **state)
{
    (void)state;
    test_random random = {1};
    for (int round = 0; round < 8; round++) {
        probe p = probe_default();
        test_similarity(&random, 1, 1, p.job.view);
        test_similarity(&random, 1, 1, p.draw.world);
        float WV[16];
        test_multiply(p.draw.world, p.job.view, WV);
        const float N[3] = {round % 2 ? 0.6F : -0.6F, 0, 0.8F};
        p.normal = (vlit_vec3){WV[0] * N[0] + WV[2] * N[2], WV[4] * N[0] + WV[6] * N[2],
                               WV[8] * N[0] + WV[10] * N[2]};
        add_directional(&p, -p.job.view[2], -p.job.view[6], -p.job.view[10]);
        p.draw.state.local_viewer = false;
        p.few_shapes = true;
        expect_grey(&p, 0.8, 0);
    }
}

/* As programs place a sun. */
static void a_light_may_be_too_far_to_square(void **state)
{
    (void)state;
    probe p = probe_default();
    vlit_light *light = add_point(&p, 0, 4e37F, -3e37F);
    expect_grey(&p, 0.6, 0.8);
    light->position = (vlit_vec3){0, 4e20F, -3e20F};
    light->attenuation[1] = 2e-21F;
    light->range = 6e20F;
    expect_grey(&p, 0.3, 0.4);
    light->range = 4e20F;
    expect_grey(&p, 0, 0);
    light->type = VLIT_LIGHT_PARALLEL_POINT;
    expect_grey(&p, 0.6, 0.8);
}

int test_model_corners(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_surface_that_faces_away_has_no_highlight),
        cmocka_unit_test(a_half_vector_behind_the_surface_has_no_highlight),
        cmocka_unit_test(a_long_normal_is_not_clamped),
        cmocka_unit_test(with_specular_off_color2_passes_through),
        cmocka_unit_test(with_lighting_off_both_colours_pass_through),
        cmocka_unit_test(without_a_normal_emissive_and_ambient_remain),
        cmocka_unit_test(a_vertex_on_the_light_gets_only_its_ambient),
        cmocka_unit_test(a_vertex_on_the_eye_has_l_for_its_half_vector),
        cmocka_unit_test(a_light_straight_behind_the_vertex_has_no_half_vector),
        cmocka_unit_test(k_above_one_is_kept),
        cmocka_unit_test(zero_attenuation_saturates_only_the_terms_that_are_not_zero),
        cmocka_unit_test(k_and_each_of_its_factors_are_capped),
        cmocka_unit_test(a_highlight_that_would_overflow_is_capped),
        cmocka_unit_test(a_vertex_at_the_range_is_lit),
        cmocka_unit_test(a_range_may_be_too_long_to_square),
        cmocka_unit_test(a_vertex_on_the_outer_cone_is_dark),
        cmocka_unit_test(equal_or_swapped_cones_have_a_hard_edge_at_theta),
        cmocka_unit_test(a_cone_may_open_all_the_way_round),
        cmocka_unit_test(the_outer_cone_is_dark_under_a_negative_falloff_too),
        cmocka_unit_test(the_sum_is_clamped_once),
        cmocka_unit_test(more_than_eight_lights_count),
        cmocka_unit_test(fields_that_are_not_used_may_hold_anything),
        cmocka_unit_test(nan_in_a_field_that_is_not_used_changes_nothing),
        cmocka_unit_test(a_light_straight_ahead_of_a_turned_camera_has_no_half_vector),
        cmocka_unit_test(a_light_may_be_too_far_to_square),
    };
    return cmocka_run_group_tests_name("corners", tests, NULL, NULL);
}
