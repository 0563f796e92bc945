/* Where OpenGL differs, and the states that came with it. */
#include "model/probe.h"
#include "model/suite.h"

/* At (0, 0, -2), facing the eye, with highlights in the specular output. */
static probe opengl_probe(void)
{
    probe p = probe_default();
    p.job.dialect = VLIT_DIALECT_OPENGL;
    p.position.z = -2;
    p.normal.z = 1;
    p.draw.state.separate_specular = true;
    return p;
}

static void the_defaults_are_those_of_a_new_context(void **state)
{
    (void)state;
    probe p = opengl_probe();
    p.draw.state = vlit_state_default_opengl();
    p.draw.material = vlit_material_default_opengl();
    set_color(&p, 1, (vlit_color){1, 0, 0, 0}); /* unused without glColorMaterial */
    expect(&p, 0.04, 0.04, 0.04, 1, 0, 0, 0, 1);
    p.job.light_count = 1;
    p.lights[0] = vlit_light_default_opengl(VLIT_LIGHT_DIRECTIONAL);
    expect(&p, 0.84, 0.84, 0.84, 1, 0, 0, 0, 1);
    p.lights[0] = vlit_light_default_opengl(VLIT_LIGHT_SPOT);
    p.lights[0].position = (vlit_vec3){0, 4, 1};
    p.draw.material.specular.r = 0.25F;
    expect(&p, 0.77, 0.52, 0.52, 1, 0, 0, 0, 1);
}

static void a_spot_is_a_power_of_rho_within_one_cone(void **state)
{
    (void)state;
    probe p = opengl_probe();
    p.position = (vlit_vec3){0, 3, 4}; /* rho = 0.8 */
    vlit_light *light = add_glow(&p, VLIT_LIGHT_SPOT);
    light->phi = cone(0.79F);
    light->theta = NAN;
    light->falloff = 3;
    expect_grey(&p, 0.512, 0);
    light->falloff = 1;
    expect_grey(&p, 0.8, 0);
    light->falloff = 0.5F;
    expect_grey(&p, sqrt(0.8), 0);
    light->falloff = 0;
    light->attenuation[1] = 0.2F;
    expect_grey(&p, 0.5, 0);
    light->range = 4.9F;
    expect_grey(&p, 0, 0);
    light->range = 5.1F;
    light->theta = 3;
    light->phi = cone(0.81F);
    expect_grey(&p, 0, 0);
    light->phi = cone(0);
    p.position.z = -0.01F;
    expect_grey(&p, 0, 0);
}

static void the_infinite_viewer_is_at_plus_z(void **state)
{
    (void)state;
    probe p = opengl_probe();
    p.position.x = 9;
    p.draw.state.local_viewer = false;
    add_directional(&p, 0, -4, -3);
    expect_grey(&p, 0.6, 0.8);
    p.draw.state.right_handed = true;
    expect_grey(&p, 0.6, 0.8);
}

static void highlights_need_only_a_surface_that_faces_the_light(void **state)
{
    (void)state;
    probe p = opengl_probe();
    p.draw.state.specular_enable = false;
    vlit_light *light = add_directional(&p, 0, -4, -3);
    expect_grey(&p, 0.6, 0.8);
    p.draw.material.power = 0;
    expect_grey(&p, 0.6, 1);
    p.normal = (vlit_vec3){0, 0.8F, -0.6F}; /* N.L = 0.28 and N.H < 0 */
    expect_grey(&p, 0.28, 1);
    p.draw.material.power = 0.01F;
    expect_grey(&p, 0.28, 0);
    p.draw.material.power = 0;
    p.normal = (vlit_vec3){0, 0, 1};
    light->direction.z = 3; /* N.L < 0 and N.H > 0 */
    expect_grey(&p, 0, 0);
}

static void highlights_join_the_diffuse_colour_before_it_is_clamped(void **state)
{
    (void)state;
    probe p = opengl_probe();
    p.draw.material.specular = (vlit_color){1, 0.25F, 1, 0.5F};
    p.draw.material.diffuse.a = 0.75F;
    p.draw.material.emissive.b = -1;
    p.draw.unclamped = false;
    add_directional(&p, 0, -4, -3);
    expect(&p, 0.6, 0.6, 0, 0.75, 0.8, 0.2, 0.8, 1);
    p.draw.state.separate_specular = false;
    set_color(&p, 2, (vlit_color){1, 1, 1, 0});
    p.draw.state.specular_source = VLIT_SOURCE_MATERIAL;
    expect(&p, 1, 0.8, 0.4, 0.75, 0, 0, 0, 1);
    p.draw.state.fog = (vlit_fog){VLIT_FOG_LINEAR, 0, 8};
    expect(&p, 1, 0.8, 0.4, 0.75, 0, 0, 0, 0.75);
}

static void separate_specular_means_nothing_to_direct3d(void **state)
{
    (void)state;
    probe p = probe_default();
    add_directional(&p, 0, -4, 3);
    expect_grey(&p, 0.6, 0.8);
    p.draw.state.separate_specular = true;
    expect_grey(&p, 0.6, 0.8);
}

static void one_vertex_colour_can_be_ambient_and_diffuse(void **state)
{
    (void)state;
    probe p = opengl_probe();
    p.draw.state.ambient_source = p.draw.state.diffuse_source = VLIT_SOURCE_COLOR1;
    p.draw.state.ambient = (vlit_color){0.4F, 0.2F, 0, 0};
    set_color(&p, 1, (vlit_color){0.5F, 0.25F, 1, 0.125F});
    add_directional(&p, 0, -4, -3);
    expect(&p, 0.5, 0.2, 0.6, 0.125, 0.8, 0.8, 0.8, 1);
    p.draw.state.lighting = false;
    expect(&p, 0.5, 0.25, 1, 0.125, 0, 0, 0, 0);
}

static void normals_take_the_inverse_of_the_upper_3x3(void **state)
{
    (void)state;
    probe p = opengl_probe();
    add_directional(&p, 0, 0, -1);
    p.draw.world[10] = 2;
    p.draw.world[11] = 1;
    p.draw.world[14] = 1; /* the whole inverse would have 1 there */
    expect_diffuse(&p, 0.5, 0.5, 0.5, 1);
    p.draw.world[0] = 0; /* singular */
    expect_diffuse(&p, 2, 2, 2, 1);
}

static void a_missing_normal_is_plus_z_in_the_objects_space(void **state)
{
    (void)state;
    probe p = opengl_probe();
    p.has_normal = false;
    p.draw.world[5] = p.draw.world[10] = 0.6F;
    p.draw.world[9] = 0.8F;
    p.draw.world[6] = -0.8F;
    add_directional(&p, 0, -1, 0);
    expect_diffuse(&p, 0.8, 0.8, 0.8, 1);
    expect_normal(&p, 0, 0.8, 0.6);
    p.pose = (vlit_pose){.tweened = true, .tween = 0.5F};
    expect_normal(&p, 0, 0.8, 0.6);
    p.pose = (vlit_pose){1, .matrix_count = 1};
    p.matrices[0][10] = 2;
    expect_normal(&p, 0, 0.4, 0.3);
}

static void rescaling_divides_by_the_third_column_of_the_inverse(void **state)
{
    (void)state;
    for (int dialect = 0; dialect < 2; dialect++) {
        probe p = dialect ? opengl_probe() : probe_default();
        p.draw.state.rescale_normals = true;
        p.normal = (vlit_vec3){0, 0, 0.5F};
        add_directional(&p, 0, 0, -1);
        set_scale(p.draw.world, 4, 4, 4);
        expect_diffuse(&p, 0.5, 0.5, 0.5, 1);
        /* The inverse's third column is (-0.75, 0, 1) / 4, and its third row (0, 0, 1) / 4. */
        p.draw.world[2] = 3;
        expect_diffuse(&p, 0.4, 0.4, 0.4, 1);
        p.draw.state.normalize_normals = true;
        expect_diffuse(&p, 0.8, 0.8, 0.8, 1);
        p.draw.state.normalize_normals = false;
        p.draw.world[2] = p.draw.world[10] = 0; /* no length to divide by */
        p.normal.x = 1;
        expect_normal(&p, 4, 0, 0);
    }
}

static void the_back_face_has_the_opposite_normal(void **state)
{
    (void)state;
    for (int dialect = VLIT_DIALECT_D3D9; dialect <= VLIT_DIALECT_OPENGL; dialect++) {
        probe p = opengl_probe();
        p.job.dialect = (vlit_dialect)dialect;
        p.draw.state.back_face = true;
        add_directional(&p, 0, -4, -3);
        expect_grey(&p, 0, 0);
        p.normal.z = -1;
        expect_grey(&p, 0.6, 0.8);
    }
}

/* As GL_POSITION (0, 0, 0, 0) has. */
static void a_light_without_a_direction_gives_its_ambient_colour(void **state)
{
    (void)state;
    probe p = probe_default();
    p.job.dialect = VLIT_DIALECT_OPENGL;
    p.normal.z = 1;
    p.draw.material.power = 0;
    add_directional(&p, 0, 0, 0)->ambient = (vlit_color){0.25F, 0.5F, 0, 0};
    expect(&p, 0.25, 0.5, 0, 1, 0, 0, 0, 1);
    vlit_light *spot = add_glow(&p, VLIT_LIGHT_SPOT); /* every vertex is at right angles to it */
    spot->direction.z = 0;
    spot->phi = 3;
    expect(&p, 0.25, 0.5, 0, 1, 0, 0, 0, 1);
}

int test_model_opengl(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_defaults_are_those_of_a_new_context),
        cmocka_unit_test(a_spot_is_a_power_of_rho_within_one_cone),
        cmocka_unit_test(the_infinite_viewer_is_at_plus_z),
        cmocka_unit_test(highlights_need_only_a_surface_that_faces_the_light),
        cmocka_unit_test(highlights_join_the_diffuse_colour_before_it_is_clamped),
        cmocka_unit_test(separate_specular_means_nothing_to_direct3d),
        cmocka_unit_test(one_vertex_colour_can_be_ambient_and_diffuse),
        cmocka_unit_test(normals_take_the_inverse_of_the_upper_3x3),
        cmocka_unit_test(a_missing_normal_is_plus_z_in_the_objects_space),
        cmocka_unit_test(rescaling_divides_by_the_third_column_of_the_inverse),
        cmocka_unit_test(the_back_face_has_the_opposite_normal),
        cmocka_unit_test(a_light_without_a_direction_gives_its_ambient_colour),
    };
    return cmocka_run_group_tests_name("opengl", tests, NULL, NULL);
}
