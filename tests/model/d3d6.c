/* Where Direct3D 6 differs. */
#include "model/probe.h"
#include "model/suite.h"

#include <float.h>

static probe d3d6_probe(void)
{
    probe p = probe_default();
    p.job.dialect = VLIT_DIALECT_D3D6;
    return p;
}

static void one_colour_serves_diffuse_and_specular(void **state)
{
    (void)state;
    probe p = d3d6_probe();
    vlit_light *light = add_point(&p, 0, 4, -1);
    light->diffuse = (vlit_color){1, 0.5F, 0.25F, 0};
    light->specular = light->ambient = (vlit_color){NAN, 1, 1, 1};
    p.draw.state.ambient = (vlit_color){0.1F, 0, 0, 0};
    expect(&p, 0.7, 0.3, 0.15, 1, 0.8, 0.4, 0.2, 0);
    light->no_specular = true;
    expect(&p, 0.7, 0.3, 0.15, 1, 0, 0, 0, 0);
}

static void attenuation_multiplies_and_runs_from_the_range_inwards(void **state)
{
    (void)state;
    probe p = d3d6_probe();
    vlit_light *light = add_point(&p, 0, 0, 0);
    light->attenuation[0] = 0.1F;
    light->attenuation[1] = 0.2F;
    light->attenuation[2] = 0.4F;
    light->range = 8; /* u = 0.75 */
    expect_grey(&p, 0.475, 0.475);
    light->range = FLT_MAX;
    expect_grey(&p, 0.7, 0.7);
    light->range = INFINITY;
    expect_grey(&p, 0.7, 0.7);
    light->range = 4;
    light->attenuation[1] = -1;
    expect_grey(&p, -0.3, -0.3);
    set_scale(p.draw.world, 0.5F, 0.5F, 0.5F); /* u = 0.75 */
    expect_grey(&p, -0.425, -0.425);
}

static void a_vertex_at_the_range_is_dark(void **state)
{
    (void)state;
    probe p = d3d6_probe();
    vlit_light *light = add_point(&p, 0, 0, 0);
    light->range = 2;
    expect_grey(&p, 0, 0);
    light->range = 2.001F;
    expect_grey(&p, 1, 1);
    light->range = 0;
    light->position.z = 2;
    expect_grey(&p, 0, 0);
}

static void a_spot_multiplies_the_attenuation(void **state)
{
    (void)state;
    probe p = d3d6_probe();
    vlit_light *light = add_point(&p, 0, 4, -1); /* rho = 0.6 */
    light->type = VLIT_LIGHT_SPOT;
    light->theta = cone(0.8F);
    light->phi = cone(0.4F);
    light->range = 10;
    light->attenuation[1] = 1;
    expect_grey(&p, 0.45, 0.6);
}

static void parallel_point_and_directional_lights_are_not_attenuated(void **state)
{
    (void)state;
    probe p = d3d6_probe();
    p.draw.world[12] = p.draw.world[14] = 2;
    p.position = (vlit_vec3){-2, 0, 0};
    vlit_light *light = add_point(&p, 2, 4, -1);
    light->type = VLIT_LIGHT_PARALLEL_POINT;
    light->range = light->attenuation[0] = 0;
    expect_grey(&p, 0.6, 0.8);
    light->type = VLIT_LIGHT_DIRECTIONAL;
    expect_grey(&p, 1, 1);
}

static void the_viewer_is_always_local(void **state)
{
    (void)state;
    probe p = d3d6_probe();
    p.position = (vlit_vec3){0, 3, 4};
    p.draw.state.local_viewer = false;
    add_directional(&p, 0, 0, 1);
    expect_grey(&p, 1, 0.9);
}

static void power_zero_has_no_highlight(void **state)
{
    (void)state;
    probe p = d3d6_probe();
    p.draw.material.power = 0;
    set_color(&p, 2, (vlit_color){0.1F, 0.2F, 0.3F, 0.4F});
    add_directional(&p, 0, 0, 1);
    expect(&p, 1, 1, 1, 1, 0, 0, 0, 0);
    p.draw.state.specular_enable = false;
    expect_specular(&p, 0.1, 0.2, 0.3, 0.4);
}

static void fog_still_fills_the_specular_alpha(void **state)
{
    (void)state;
    probe p = d3d6_probe();
    p.draw.state.fog = (vlit_fog){VLIT_FOG_LINEAR, 0, 8};
    expect_fog(&p, 0.75);
}

static void sources_are_fixed_but_color_vertex_counts(void **state)
{
    (void)state;
    probe p = d3d6_probe();
    add_directional(&p, 0, 0, 1);
    set_color(&p, 1, (vlit_color){0.1F, 0.2F, 0.3F, 0.4F});
    set_color(&p, 2, (vlit_color){0.5F, 0.6F, 0.7F, 0.8F});
    vlit_state *s = &p.draw.state;
    s->ambient = (vlit_color){0.5F, 0, 0, 0};
    s->diffuse_source = s->specular_source = VLIT_SOURCE_MATERIAL;
    s->ambient_source = s->emissive_source = VLIT_SOURCE_COLOR1;
    expect(&p, 0.6, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0);
    s->color_vertex = false;
    expect(&p, 1.5, 1, 1, 1, 1, 1, 1, 0);
}

static void without_normals_nothing_is_lit(void **state)
{
    (void)state;
    probe p = d3d6_probe();
    add_directional(&p, 0, 0, 1);
    p.draw.material.emissive = (vlit_color){0.5F, 0.5F, 0.5F, 0};
    p.normal.z = 0;
    expect_grey(&p, 0.5, 0);
    p.has_normal = false;
    expect(&p, 1, 1, 1, 1, 0, 0, 0, 0);
    set_color(&p, 1, (vlit_color){0.1F, 0.2F, 0.3F, 0.4F});
    set_color(&p, 2, (vlit_color){0.5F, 0.6F, 0.7F, 0.8F});
    expect(&p, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8);
}

static void normals_take_the_upper_three_by_three_and_are_made_unit(void **state)
{
    (void)state;
    probe p = d3d6_probe();
    add_directional(&p, 0, 0, 1);
    p.normal = (vlit_vec3){0, 3, -4};
    p.draw.world[11] = p.draw.world[14] = 1;
    p.draw.world[15] = 3;
    expect_grey(&p, 0.8, 0.64);

    /* Singular only as a 4x4. */
    set_scale(p.draw.world, 1, 2, 4);
    p.draw.world[11] = 4;
    p.draw.world[15] = 1;
    expect_grey(&p, 0.554700, 0.307692);

    p = d3d6_probe();
    add_directional(&p, 0, 0, 1);
    p.draw.world[0] = 0;
    p.draw.world[9] = 0.5F;
    p.position.y = -1;
    p.normal = (vlit_vec3){0, -1, 0}; /* N = unit(0, -1, -0.5) */
    expect_grey(&p, 0.447214, 0.2);
}

int test_model_d3d6(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_colour_serves_diffuse_and_specular),
        cmocka_unit_test(attenuation_multiplies_and_runs_from_the_range_inwards),
        cmocka_unit_test(a_vertex_at_the_range_is_dark),
        cmocka_unit_test(a_spot_multiplies_the_attenuation),
        cmocka_unit_test(parallel_point_and_directional_lights_are_not_attenuated),
        cmocka_unit_test(the_viewer_is_always_local),
        cmocka_unit_test(power_zero_has_no_highlight),
        cmocka_unit_test(fog_still_fills_the_specular_alpha),
        cmocka_unit_test(sources_are_fixed_but_color_vertex_counts),
        cmocka_unit_test(without_normals_nothing_is_lit),
        cmocka_unit_test(normals_take_the_upper_three_by_three_and_are_made_unit),
    };
    return cmocka_run_group_tests_name("d3d6", tests, NULL, NULL);
}
