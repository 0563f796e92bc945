/* What Windows accepts although it makes no sense: it is read back, logged, and does no harm. */
#include "fixture.h"

#include <math.h>

enum {
    DARK = 0x000033 /* the emissive colour alone */
};

typedef struct vertex {
    float position[3], normal[3];
    uint32_t diffuse, specular;
} vertex;

static const vertex VERTEX = {{0, 0, 2}, {0, 0, -1}, 0xffffffff, 0x11223344};
static const uint32_t FVF =
    VLIT_D3DFVF_XYZ | VLIT_D3DFVF_NORMAL | VLIT_D3DFVF_DIFFUSE | VLIT_D3DFVF_SPECULAR;
/* It gives 0x66 of red by its diffuse colour, and 0xcc of green by its ambient one. */
static const vlit_d3d_light SPOT = {
    VLIT_LIGHT_SPOT,        {0.4F, 0, 0, 0}, .Ambient = {0, 0.8F, 0, 0},
    .Direction = {0, 0, 1}, .Range = 10,     .Falloff = 1,
    .Attenuation0 = 1,      .Theta = 1,      .Phi = 2};
static const vlit_d3d_material MATERIAL = {{0, 1, 1, 1}, {1, 1, 1, 1}, .Emissive = {0, 0, 0.2F, 0}};

/* Diffuse is the low word. */
static uint64_t colors_of(const vlit_d3d *d3d)
{
    uint32_t colors[2];
    assert_ok(vlit_d3d_process_vertices(
        d3d, test_context(), &(vlit_d3d_input){&VERTEX, FVF},
        &(vlit_d3d_output){colors, VLIT_D3DFVF_DIFFUSE | VLIT_D3DFVF_SPECULAR}, 1, 0, ERR));
    return (uint64_t)colors[1] << 32 | colors[0];
}

/* As a game does it, over a light that worked. */
static uint32_t rgb_under(vlit_d3d *d3d, const vlit_d3d_light *light, const char *warning)
{
    vlit_error last;
    listen_to(d3d, &last);
    assert_ok(vlit_d3d_set_material(d3d, &MATERIAL, ERR));
    assert_ok(vlit_d3d_set_light(d3d, 7, &SPOT, ERR));
    assert_ok(vlit_d3d_set_light(d3d, 7, light, ERR));
    assert_warned(&last, warning);
    const uint64_t colors_before = colors_of(d3d);
    const bool was_on = is_on(d3d, 7);
    assert_ok(vlit_d3d_light_enable(d3d, 7, true, ERR));
    assert_true(is_on(d3d, 7) && (!was_on || colors_of(d3d) == colors_before));
    vlit_d3d_light read;
    assert_ok(vlit_d3d_get_light(d3d, 7, &read, ERR));
    assert_memory_equal(&read, light, sizeof read);
    assert_ok(vlit_d3d_set_logger(d3d, NULL, ERR));
    return colors_of(d3d) & 0xffffff;
}

/* `edit` is an expression in `l`, a copy of SPOT. */
#define assert_light(edit, rgb, warning)                                                           \
    do {                                                                                           \
        vlit_d3d_light l = SPOT;                                                                   \
        (void)(edit);                                                                              \
        assert_int_equal(rgb_under(*state, &l, warning), rgb);                                     \
    } while (0)

static void a_light_of_no_type_has_no_effect(void **state)
{
    assert_light(l = (vlit_d3d_light){0}, DARK, "light 7 has no effect: type is 0");
    assert_light(l.Type = 5, DARK, "type is 5");
    assert_light((l.Type = UINT32_MAX, l.Attenuation0 = -1), DARK, "has no effect: type");
    assert_light(0, 0x66cc33, NULL);
}

static void a_light_with_a_bad_number_has_no_effect(void **state)
{
    assert_light(l.Range = -1, DARK, "range is -1");
    assert_light(l.Range = NAN, DARK, "range is NaN");
    assert_light(l.Range = INFINITY, 0x66cc33, NULL);
    assert_light(l.Specular.b = INFINITY, DARK, "specular.b is infinite");
    assert_light(l.Position.x = NAN, DARK, "position.x is NaN");
    assert_light(l.Attenuation2 = NAN, DARK, "attenuation[2] is NaN");
    assert_light((l.Phi = NAN, l.Direction.z = 0), DARK, "phi is NaN");
    assert_light((l.Type = VLIT_LIGHT_POINT, l.Phi = l.Direction.x = l.Diffuse.a = NAN), 0x66cc33,
                 NULL);
    assert_light((l.Type = VLIT_LIGHT_DIRECTIONAL, l.Range = l.Attenuation1 = -1), 0x66cc33, NULL);
}

static void a_zero_direction_has_a_zero_unit_vector(void **state)
{
    const float pi = 3.14159265F;
    assert_light((l.Direction.z = 0, l.Type = VLIT_LIGHT_DIRECTIONAL), 0x00cc33,
                 "direction is zero");
    /* For a spot, rho is 0: outside the cones, inside both, or half way between them. */
    assert_light(l.Direction.z = 0, DARK, "light 7: direction is zero");
    assert_light((l.Direction.z = 0, l.Theta = 4, l.Phi = 5), 0x66cc33, "direction is zero");
    assert_light((l.Direction.z = 0, l.Theta = pi - 1, l.Phi = pi + 1), 0x336633,
                 "direction is zero");
}

static void a_number_that_is_not_used_may_be_anything(void **state)
{
    vlit_error last;
    listen_to(*state, &last);
    vlit_d3d_material material = MATERIAL;
    material.Power = material.Specular.r = material.Diffuse.g = NAN;
    assert_ok(vlit_d3d_set_material(*state, &material, ERR));
    assert_warned(&last, "the material holds NaN");
    set(*state, VLIT_D3DRS_FOGEND, vlit_d3d_float_bits(INFINITY));
    assert_warned(&last, "D3DRS_FOGEND");
    set(*state, VLIT_D3DRS_TWEENFACTOR, vlit_d3d_float_bits(NAN));
    assert_warned(&last, "D3DRS_TWEENFACTOR");
    assert_ok(vlit_d3d_set_transform(*state, VLIT_D3DTS_WORLD + 1, (float[16]){NAN}, ERR));
    assert_warned(&last, "transform 257");
    assert_int_equal(colors_of(*state), 0x11223344ff000033);
}

static void a_value_of_no_enumeration_replaces_the_old_one(void **state)
{
    vlit_error last;
    listen_to(*state, &last);
    assert_ok(vlit_d3d_set_material(*state, &MATERIAL, ERR));
    set(*state, VLIT_D3DRS_EMISSIVEMATERIALSOURCE, VLIT_SOURCE_COLOR2);
    set(*state, VLIT_D3DRS_FOGENABLE, 1);
    set(*state, VLIT_D3DRS_FOGVERTEXMODE, VLIT_FOG_LINEAR);
    assert_warned(&last, NULL);
    assert_int_equal(colors_of(*state), 0x00223344ff223344);
    set(*state, VLIT_D3DRS_EMISSIVEMATERIALSOURCE, 9);
    assert_warned(&last, "D3DRS_EMISSIVEMATERIALSOURCE is 9");
    set(*state, VLIT_D3DRS_FOGVERTEXMODE, 4);
    assert_warned(&last, "D3DRS_FOGVERTEXMODE is 4");
    set(*state, VLIT_D3DRS_VERTEXBLEND, 4);
    assert_warned(&last, "D3DRS_VERTEXBLEND is 4");
    assert_int_equal(get(*state, VLIT_D3DRS_FOGVERTEXMODE), 4);
    assert_int_equal(colors_of(*state), 0x11223344ff000033);
}

static void a_state_that_does_nothing_is_kept(void **state)
{
    vlit_error last;
    listen_to(*state, &last);
    const uint64_t colors = colors_of(*state);
    static const uint32_t nameless[] = {0, 42, 149, 210, 255};
    for (size_t i = 0; i < sizeof nameless / sizeof *nameless; i++) {
        set(*state, nameless[i], 77);
        assert_warned(&last, "has no name");
        assert_int_equal(get(*state, nameless[i]), 77);
    }
    set(*state, 164, vlit_d3d_float_bits(1));
    assert_warned(&last, NULL);
    set(*state, 164, vlit_d3d_float_bits(4));
    assert_warned(&last, "D3DRS_PATCHSEGMENTS");
    assert_int_equal(get(*state, 164), vlit_d3d_float_bits(4));
    assert_int_equal(colors_of(*state), colors);
}

static void an_empty_range_of_depth_is_a_thousandth_deep(void **state)
{
    /* MinZ, MaxZ, and the depth of a vertex whose z / w is 2. */
    static const float ranges[][3] = {
        {0.25F, 0.5F, 0.75F}, {0, 0.0005F, 0.001F}, {0, 0, 0.002F}, {0.5F, -1, 0.502F}};
    vlit_error last;
    listen_to(*state, &last);
    for (size_t i = 0; i < sizeof ranges / sizeof *ranges; i++) {
        vlit_d3d_viewport viewport = {0, 0, 64, 64, ranges[i][0], ranges[i][1]};
        assert_ok(vlit_d3d_set_viewport(*state, &viewport, ERR));
        assert_warned(&last, i < 2 ? NULL : "MaxZ is not above");
        float position[3];
        assert_ok(vlit_d3d_process_vertices(*state, test_context(), &(vlit_d3d_input){&VERTEX, FVF},
                                            &(vlit_d3d_output){position, VLIT_D3DFVF_XYZ}, 1, 0,
                                            ERR));
        assert_true(fabsf(position[2] - ranges[i][2]) < 1e-6F);
        assert_ok(vlit_d3d_get_viewport(*state, &viewport, ERR));
        assert_true(viewport.MaxZ == ranges[i][1]);
    }
}

static void a_stride_may_cut_off_texture_coordinates(void **state)
{
    vlit_error last;
    listen_to(*state, &last);
    set(*state, VLIT_D3DRS_LIGHTING, 0);
    const vertex vertices[2] = {VERTEX, {.diffuse = 0x12345678}};
    uint32_t lit[2][3] = {{0}};
    vlit_d3d_input input = {vertices, FVF | VLIT_D3DFVF_TEX1, sizeof *vertices};
    const vlit_d3d_output output = {lit, VLIT_D3DFVF_DIFFUSE | VLIT_D3DFVF_TEX1};
    assert_ok(vlit_d3d_process_vertices(*state, test_context(), &input, &output, 2, 0, ERR));
    assert_warned(&last, "cuts texture coordinates off");
    assert_memory_equal(lit, ((uint32_t[]){0xffffffff, 0, 0, 0x12345678, 0, 0}), sizeof lit);
    input.stride -= 4;
    assert_invalid(vlit_d3d_process_vertices(*state, test_context(), &input, &output, 2, 0, ERR),
                   "input.stride is 28");
}

static void transformed_vertices_keep_their_colours(void **state)
{
    const struct {
        float position[4];
        uint32_t diffuse, specular;
    } screen = {{320, 240, 0.5F, 1}, 0x01020304, 0x05060708};
    set(*state, VLIT_D3DRS_SPECULARENABLE, 1);
    set(*state, VLIT_D3DRS_FOGENABLE, 1);
    set(*state, VLIT_D3DRS_FOGVERTEXMODE, VLIT_FOG_EXP);
    set(*state, VLIT_D3DRS_VERTEXBLEND, VLIT_D3DVBF_TWEENING);
    const uint32_t both = VLIT_D3DFVF_DIFFUSE | VLIT_D3DFVF_SPECULAR;
    uint32_t colors[2];
    vlit_job job;
    vlit_draw draw;
    for (int colored = 0; colored < 2; colored++) {
        const vlit_d3d_input input = {&screen, VLIT_D3DFVF_XYZRHW | (colored ? both : 0)};
        assert_ok(vlit_d3d_describe(*state, &input, &(vlit_d3d_output){colors, both}, 1, &job,
                                    &draw, ERR));
        test_run(test_context(), &job);
        assert_int_equal(colors[0], colored ? screen.diffuse : 0xffffffff);
        assert_int_equal(colors[1], colored ? screen.specular : 0);
    }
}

int main(void)
{
    test_use_device("reference");
    const struct CMUnitTest tests[] = {
        D3D_TEST(a_light_of_no_type_has_no_effect),
        D3D_TEST(a_light_with_a_bad_number_has_no_effect),
        D3D_TEST(a_zero_direction_has_a_zero_unit_vector),
        D3D_TEST(a_number_that_is_not_used_may_be_anything),
        D3D_TEST(a_value_of_no_enumeration_replaces_the_old_one),
        D3D_TEST(a_state_that_does_nothing_is_kept),
        D3D_TEST(an_empty_range_of_depth_is_a_thousandth_deep),
        D3D_TEST(a_stride_may_cut_off_texture_coordinates),
        D3D_TEST(transformed_vertices_keep_their_colours),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    return test_finish() || failures;
}
