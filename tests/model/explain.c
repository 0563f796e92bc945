/* Taking a vertex apart. */
#include "model/probe.h"
#include "support/scene.h"

#include <float.h>

static vlit_explanation explain(probe *p, vlit_light_share *shares)
{
    vlit_explanation explanation;
    assert_ok(vlit_job_explain(probe_job(p), 0, 0, &explanation, shares, &test_error));
    return explanation;
}

/* Of the first light's ambient, diffuse and specular terms. */
#define assert_reasons(p, for_ambient, for_diffuse, for_specular)                                  \
    do {                                                                                           \
        vlit_light_share share;                                                                    \
        explain(p, &share);                                                                        \
        assert_int_equal(share.ambient.reason, VLIT_REASON_##for_ambient);                         \
        assert_int_equal(share.diffuse.reason, VLIT_REASON_##for_diffuse);                         \
        assert_int_equal(share.specular.reason, VLIT_REASON_##for_specular);                       \
    } while (0)

/* d = 5, rho = N.L = 0.6, (N.H)^2 = 0.8, and the attenuation and the spot factor are each 0.5. */
static probe spot_probe(void)
{
    probe p = probe_default();
    vlit_light *light = add_point(&p, 0, 4, -1);
    light->type = VLIT_LIGHT_SPOT;
    light->ambient = (vlit_color){1, 0, 0, 0};
    light->theta = cone(0.8F);
    light->phi = cone(0.4F);
    light->attenuation[0] = 2;
    return p;
}

static void every_step_is_given(void **state)
{
    (void)state;
    probe p = spot_probe();
    p.position.z = 1;
    p.draw.world[14] = 1;
    set_color(&p, 1, (vlit_color){0.5F, 1, 1, 0.25F});
    p.draw.state.ambient.r = 0.125F;
    p.draw.material.emissive.r = 2;
    p.draw.state.fog = (vlit_fog){VLIT_FOG_LINEAR, 0, 8};
    p.draw.unclamped = false;
    vlit_light_share share;
    const vlit_explanation e = explain(&p, &share);
    assert_true(e.valid && e.lit);
    assert_int_equal(e.diffuse_color.source, VLIT_SOURCE_COLOR1);
    assert_int_equal(e.specular_color.source, VLIT_SOURCE_MATERIAL);
    const double pairs[][2] = {
        {e.position[2], 2},
        {e.normal[2], -1},
        {e.diffuse_color.rgba[0], 0.5},
        {e.global_ambient[0], 0.125},
        {e.ambient[0], 0.375},
        {e.diffuse[0], 0.075},
        {e.specular[0], 0.2},
        {e.emissive[0], 2},
        {e.fog, 0.75},
        {e.output[0], 1},
        {e.output[1], 0.15},
        {e.output[3], 0.25},
        {e.output[7], 0.75},
        {share.distance, 5},
        {share.attenuation, 0.5},
        {share.rho, 0.6},
        {share.spot, 0.5},
        {share.n_dot_l, 0.6},
        {share.n_dot_h, 0.894427},
        {share.ambient.rgb[0], 0.25},
        {share.diffuse.rgb[0], 0.075},
        {share.specular.rgb[0], 0.2},
    };
    for (size_t i = 0; i < TEST_COUNT(pairs); i++)
        assert_near(pairs[i][0], pairs[i][1], 1e-6);
}

static void a_light_that_does_not_arrive_says_why(void **state)
{
    (void)state;
    probe p = spot_probe();
    assert_reasons(&p, NONE, NONE, NONE);
    p.lights[0].falloff = 1e4F;
    assert_reasons(&p, ATTENUATED, ATTENUATED, ATTENUATED);
    p.lights[0].phi = p.lights[0].theta;
    assert_reasons(&p, OUTSIDE_CONE, OUTSIDE_CONE, OUTSIDE_CONE);
    p.lights[0].range = 4;
    assert_reasons(&p, OUT_OF_RANGE, OUT_OF_RANGE, OUT_OF_RANGE);
    p.draw.own_lights = true;
    assert_reasons(&p, NOT_CHOSEN, NOT_CHOSEN, NOT_CHOSEN);
    p.lights[0].enabled = false;
    assert_reasons(&p, DISABLED, DISABLED, DISABLED);
    p.draw.state.lighting = false;
    assert_reasons(&p, LIGHTING_OFF, LIGHTING_OFF, LIGHTING_OFF);
    assert_false(explain(&p, NULL).lit);
    set_color(&p, 1, (vlit_color){.r = NAN});
    assert_reasons(&p, INVALID_VERTEX, INVALID_VERTEX, INVALID_VERTEX);
    assert_false(explain(&p, NULL).valid);
}

static void a_term_that_gives_nothing_says_why(void **state)
{
    (void)state;
    probe p = spot_probe();
    p.draw.material.ambient = (vlit_color){0, 1, 1, 1};
    p.lights[0].specular = (vlit_color){0};
    assert_reasons(&p, BLACK_MATERIAL, NONE, BLACK_LIGHT);
    p = spot_probe();
    p.normal = (vlit_vec3){0, 4, 3};
    assert_reasons(&p, NONE, NONE, NO_HIGHLIGHT);
    p.normal.y = 0;
    assert_reasons(&p, NONE, FACING_AWAY, FACING_AWAY);
    p.has_normal = false;
    assert_reasons(&p, NONE, NO_NORMAL, NO_NORMAL);
    p.draw.state.specular_enable = false;
    assert_reasons(&p, NONE, NO_NORMAL, SPECULAR_OFF);
    p.job.dialect = VLIT_DIALECT_D3D6;
    assert_reasons(&p, NO_NORMAL, NO_NORMAL, NO_NORMAL);
}

static void check_sums(const test_scene *scene, size_t draw)
{
    vlit_explanation e;
    vlit_light_share shares[6];
    assert_ok(vlit_job_explain(&scene->job, draw, 1, &e, shares, &test_error));
    float color[8];
    test_read_color(&scene->draws[draw], 1, color);
    for (int c = 0; c < 8; c++)
        assert_near(e.output[c], color[c], 1e-6 * fmax(1, fabs(e.output[c])));
    for (int c = 0; c < 3; c++) {
        double sums[3] = {e.global_ambient[c], 0, 0};
        for (size_t i = 0; i < TEST_COUNT(shares); i++) {
            sums[0] += shares[i].ambient.rgb[c];
            sums[1] += shares[i].diffuse.rgb[c];
            sums[2] += shares[i].specular.rgb[c];
        }
        assert_near(sums[0], e.ambient[c], 1e-9);
        assert_near(sums[1], e.diffuse[c], 1e-9);
        assert_near(sums[2], e.specular[c], 1e-9 * fmax(1, fabs(sums[2])));
    }
}

static void the_shares_add_up_to_the_colour(void **state)
{
    (void)state;
    for (uint32_t style = 0; style < 40; style++) {
        test_scene scene =
            test_scene_create((test_recipe){style, style, 4, 2, 6, .output = VLIT_FORMAT_FLOAT4});
        if (style % 2 == 0)
            test_scene_choose_lights(&scene, style, 9);
        test_run(test_context(), &scene.job);
        for (size_t draw = 0; draw < 4; draw++)
            check_sums(&scene, draw);
        test_scene_destroy(&scene);
    }
}

static void a_vertex_that_is_not_there_is_refused(void **state)
{
    (void)state;
    probe p = probe_default();
    const vlit_job *job = probe_job(&p);
    vlit_explanation e;
    assert_refused(vlit_job_explain(job, 1, 0, &e, NULL, &test_error), VLIT_ERROR_INVALID,
                   "draw is 1, but the job has 1");
    assert_refused(vlit_job_explain(job, 0, 1, &e, NULL, &test_error), VLIT_ERROR_INVALID,
                   "vertex is 1, but draws[0] has 1");
    assert_refused(vlit_job_explain(job, 0, 0, NULL, NULL, &test_error), VLIT_ERROR_INVALID,
                   "explanation is null");
    p.draw.vertices.position.data = NULL;
    assert_refused(vlit_job_explain(job, 0, 0, &e, NULL, &test_error), VLIT_ERROR_INVALID,
                   "position.data is null");
}

/* Only the reference can reach a vertex so far off: its distance has no square in float. */
static void the_largest_float_is_no_range_at_all(void **state)
{
    (void)state;
    probe p = probe_default();
    p.position.z = FLT_MAX;
    p.draw.world[10] = 2;
    vlit_light *light = add_glow(&p, VLIT_LIGHT_POINT);
    light->range = FLT_MAX;
    assert_near(explain(&p, NULL).ambient[0], 1, 0);
    light->range = nextafterf(FLT_MAX, 0);
    assert_reasons(&p, OUT_OF_RANGE, OUT_OF_RANGE, OUT_OF_RANGE);
}

static void p_and_n_are_given_after_the_pose(void **state)
{
    (void)state;
    probe p = probe_default();
    p.pose = (vlit_pose){2, 1, .matrix_count = 2};
    p.posed.weights.floats[0] = 0.25F;
    p.matrices[1][10] = 2;
    add_glow(&p, VLIT_LIGHT_POINT);
    const vlit_explanation e = explain(&p, NULL);
    assert_near(e.position[2], 3.5, 0);
    assert_near(e.normal[2], -0.625, 0);
    p.index_format = VLIT_FORMAT_UINT8X4;
    p.posed.indices.bytes[1] = 2;
    assert_false(explain(&p, NULL).valid);
    assert_reasons(&p, INVALID_VERTEX, INVALID_VERTEX, INVALID_VERTEX);
}

static void opengls_highlight_is_a_term_of_its_own_wherever_it_goes(void **state)
{
    (void)state;
    probe p = spot_probe();
    p.job.dialect = VLIT_DIALECT_OPENGL;
    p.draw.state.specular_enable = false;
    vlit_light_share share;
    const vlit_explanation e = explain(&p, &share);
    assert_near(share.spot, 0.6, 1e-7);
    assert_int_equal(share.specular.reason, VLIT_REASON_NONE);
    assert_near(e.specular[1], 0.24, 1e-7);
    assert_near(e.output[1], 0.18 + 0.24, 1e-7);
    assert_near(e.output[5], 0, 0);
}

static void a_number_that_is_not_used_is_not_shown(void **state)
{
    (void)state;
    probe p = spot_probe();
    p.draw.state.specular_enable = false;
    p.draw.material.specular.r = p.draw.material.power = NAN;
    vlit_light_share share;
    const vlit_explanation e = explain(&p, &share);
    assert_true(e.specular_color.rgba[0] == 0 && e.specular[0] == 0 && share.specular.rgb[0] == 0);
}

int main(void)
{
    test_use_device("reference");
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_step_is_given),
        cmocka_unit_test(a_light_that_does_not_arrive_says_why),
        cmocka_unit_test(a_term_that_gives_nothing_says_why),
        cmocka_unit_test(the_shares_add_up_to_the_colour),
        cmocka_unit_test(a_vertex_that_is_not_there_is_refused),
        cmocka_unit_test(the_largest_float_is_no_range_at_all),
        cmocka_unit_test(p_and_n_are_given_after_the_pose),
        cmocka_unit_test(opengls_highlight_is_a_term_of_its_own_wherever_it_goes),
        cmocka_unit_test(a_number_that_is_not_used_is_not_shown),
    };
    const int failures = cmocka_run_group_tests_name("explain", tests, NULL, NULL);
    return test_finish() || failures;
}
