/* Attributes that are constant, that are not finite, and that a draw does not use. */
#include "model/probe.h"
#include "model/suite.h"
#include "support/scene.h"

#include <stdlib.h>
#include <string.h>

static const vlit_color UNDEFINED = {NAN, INFINITY, -INFINITY, NAN};

/* Alone in its allocation, so that a sanitizer sees a read past it. */
static vlit_attribute constant_of(const void *element, vlit_format format)
{
    const size_t size = vlit_format_size(format);
    return (vlit_attribute){memcpy(test_allocate(size, 1), element, size), VLIT_STRIDE_CONSTANT,
                            format};
}

static void a_constant_is_element_zero_for_every_vertex(void **state)
{
    (void)state;
    test_scene scene = test_scene_create((test_recipe){.draws = 2, .vertices = 70, .lights = 3});
    const vlit_vec3 normal = {0.6F, 0, -0.8F};
    const uint8_t color[4] = {10, 200, 90, 255};
    for (size_t i = 0; i < scene.vertex_count; i++) {
        scene.vertices[i].normal = normal;
        scene.vertices[i].colors[0] = 0xff0ac85a;
    }
    vlit_draw repeated[2] = {scene.draws[0], scene.draws[1]};
    vlit_job expected = scene.job;
    expected.draws = repeated;

    vlit_vertices *vertices = &scene.draws[0].vertices;
    vertices->normal = constant_of(&normal, VLIT_FORMAT_FLOAT3);
    vertices->colors[0] = constant_of(color, VLIT_FORMAT_RGB8);
    scene.draws[1].vertices = *vertices;
    for (int resident = 0; resident < 2; resident++) {
        test_scene_make_resident(&scene, resident ? test_context() : NULL);
        test_run(test_context(), &scene.job);
        test_compare(NULL, &expected);
    }
    free((void *)vertices->normal.data);
    free((void *)vertices->colors[0].data);
    test_scene_destroy(&scene);
}

static void any_attribute_may_be_constant(void **state)
{
    (void)state;
    test_scene scene = test_scene_create(
        (test_recipe){.draws = 2, .vertices = 3001, .lights = 20, .with = TEST_BLENDED});
    scene.pose_attributes->weights.stride = VLIT_STRIDE_CONSTANT;
    scene.pose_attributes->indices.stride = VLIT_STRIDE_CONSTANT;
    scene.draws[1].vertices.position.stride = VLIT_STRIDE_CONSTANT;
    scene.draws[1].vertices.normal.stride = VLIT_STRIDE_CONSTANT;
    test_run_and_compare(test_context(), &scene.job);
    test_scene_destroy(&scene);
}

typedef struct streamed {
    const test_vertex *vertices;
    uint32_t *colors;
} streamed;

static bool read_positions(void *user, uint64_t first, size_t count, void *positions)
{
    for (size_t i = 0; i < count; i++)
        ((vlit_vec3 *)positions)[i] = ((const streamed *)user)->vertices[first + i].position;
    return true;
}

static bool write_colors(void *user, uint64_t first, size_t count, const void *colors)
{
    memcpy(((streamed *)user)->colors + first, colors, count * sizeof(uint32_t));
    return true;
}

static void a_streams_constants_lie_outside_its_vertices(void **state)
{
    (void)state;
    test_scene scene = test_scene_create((test_recipe){.vertices = 1000, .lights = 3});
    vlit_vertices *vertices = &scene.draws->vertices;
    vertices->normal.stride = vertices->colors[0].stride = VLIT_STRIDE_CONSTANT;
    vertices->colors[1] = (vlit_attribute){0};
    scene.draws->specular = (vlit_output){0};

    vlit_draw draw = *scene.draws;
    draw.vertices.position = (vlit_attribute){.format = VLIT_FORMAT_FLOAT3};
    draw.diffuse.data = NULL;
    vlit_job job = scene.job;
    job.draws = &draw;
    streamed user = {scene.vertices, scene.outputs[0]};
    const vlit_stream stream = {read_positions, write_colors, .user = &user,
                                .memory_budget = 16384};
    assert_ok(vlit_job_stream(test_context(), &job, &stream, NULL, &test_error));
    test_compare(NULL, &scene.job);
    draw.vertices.normal.data = NULL;
    assert_refused(vlit_job_stream(test_context(), &job, &stream, NULL, &test_error),
                   VLIT_ERROR_INVALID, "vertices.normal is constant");
    test_scene_destroy(&scene);
}

static void a_normal_that_is_not_finite_is_zero(void **state)
{
    (void)state;
    probe p = probe_default();
    add_point(&p, 0, 4, -1)->ambient.g = 0.5F;
    p.draw.material.emissive.r = 0.25F;
    p.draw.material.diffuse.a = 0.75F;
    p.normal.x = NAN;
    expect(&p, 0.25, 0.5, 0, 0.75, 0, 0, 0, 1);
    expect_geometry(&p, 0, 0, 2, 1, 0, 0, 0);
    p.few_shapes = p.draw.state.normalize_normals = true;
    p.normal = (vlit_vec3){0, INFINITY, -1};
    p.job.dialect = VLIT_DIALECT_OPENGL;
    expect(&p, 0.25, 0.5, 0, 0.75, 0, 0, 0, 1);
    p.pose = (vlit_pose){.influences = 1, .matrix_count = 1};
    expect(&p, 0.25, 0.5, 0, 0.75, 0, 0, 0, 1);
}

static void each_of_two_tweened_normals_is_zero_on_its_own(void **state)
{
    (void)state;
    probe p = probe_default();
    p.pose = (vlit_pose){.tweened = true, .tween = 0.25F};
    p.posed.normal2 = (vlit_vec3){NAN, 4, 0};
    expect_normal(&p, 0, 0, -0.75);
    p.posed.normal2.x = 0;
    p.normal.y = -INFINITY;
    expect_normal(&p, 0, 1, 0);
}

static void a_position_or_a_colour_that_is_not_finite_gives_zeros(void **state)
{
    (void)state;
    for (int lit = 0; lit < 2; lit++) {
        probe p = probe_default();
        add_point(&p, 0, 4, -1);
        p.draw.state.lighting = lit;
        p.draw.state.fog = (vlit_fog){VLIT_FOG_LINEAR, 0, 8};
        p.draw.state.ambient_source = VLIT_SOURCE_COLOR3;
        p.draw.state.emissive_source = VLIT_SOURCE_COLOR4;
        for (int number = 1; number <= 4; number++)
            set_color(&p, number, (vlit_color){1, 1, 1, 1});
        float *fields[] = {&p.position.x,  &p.position.z,  &p.colors[0].a,
                           &p.colors[1].r, &p.colors[2].g, &p.colors[3].b};
        for (size_t i = 0; i < (lit ? 6U : 4U); i++) {
            const float saved = *fields[i];
            *fields[i] = i % 3 == 0 ? NAN : i % 3 == 1 ? INFINITY : -INFINITY;
            expect(&p, 0, 0, 0, 0, 0, 0, 0, 0);
            *fields[i] = saved;
        }
        expect_fog(&p, 0.75);
    }
}

static void a_colour_that_is_not_used_may_hold_anything(void **state)
{
    (void)state;
    probe p = probe_default();
    add_directional(&p, 0, -4, 3);
    for (int number = 1; number <= 4; number++)
        set_color(&p, number, UNDEFINED);
    p.draw.state.color_vertex = false;
    expect(&p, 0.6, 0.6, 0.6, 1, 0.8, 0.8, 0.8, 1);
    p.draw.state.color_vertex = true;
    expect_position(&p, 0, 0, 2);

    p.few_shapes = true;
    p.colors[0] = p.colors[1] = (vlit_color){0.5F, 0.5F, 0.5F, 0.25F};
    p.draw.state.specular_enable = false;
    p.draw.state.specular_source = VLIT_SOURCE_COLOR3;
    expect(&p, 0.3, 0.3, 0.3, 0.25, 0.5, 0.5, 0.5, 0.25);
    p.job.dialect = VLIT_DIALECT_D3D6; /* whose sources are fixed */
    p.draw.state.ambient_source = p.draw.state.emissive_source = VLIT_SOURCE_COLOR4;
    expect(&p, 0.3, 0.3, 0.3, 0.25, 0.5, 0.5, 0.5, 0.25);
}

static void a_colour_that_reaches_only_an_absent_output_is_not_used(void **state)
{
    (void)state;
    for (int round = 0; round < 4; round++) {
        probe p = probe_default();
        add_directional(&p, 0, -4, 3);
        p.draw.state.lighting = round / 2;
        set_color(&p, 1 + round % 2, (vlit_color){0.5F, 0.5F, 0.5F, 0.25F});
        set_color(&p, 2 - round % 2, UNDEFINED);
        float color[4];
        *(round % 2 ? &p.draw.specular : &p.draw.diffuse) =
            (vlit_output){color, 0, VLIT_FORMAT_FLOAT4};
        test_run_and_compare(test_context(), probe_job(&p));
        assert_near(color[0], round < 2 ? 0.5 : round == 2 ? 0.3 : 0.4, 1e-5);
        assert_near(color[3], 0.25, 0);
    }
}

static void without_lighting_or_fog_only_the_colours_are_used(void **state)
{
    (void)state;
    probe p = probe_default();
    p.draw.state.lighting = false;
    p.position.x = p.normal.y = NAN;
    expect(&p, 1, 1, 1, 1, 0, 0, 0, 0);
    set_color(&p, 1, (vlit_color){0.5F, 0.25F, 0, 0.75F});
    set_color(&p, 3, UNDEFINED);
    p.pose = (vlit_pose){2, 1, .matrix_count = 2};
    p.posed.weights.floats[0] = NAN;
    expect(&p, 0.5, 0.25, 0, 0.75, 0, 0, 0, 0);
}

/* An old program often leaves an array enabled that is too short, or was freed. */
static void an_attribute_that_is_not_used_is_never_read(void **state)
{
    (void)state;
    test_scene scene = test_scene_create((test_recipe){.draws = 2, .vertices = 20011, .lights = 2});
    const vlit_attribute astray = {(const void *)64, 0, VLIT_FORMAT_FLOAT4};
    scene.draws[0].state.lighting = false;
    scene.draws[0].vertices.position = scene.draws[0].vertices.normal = astray;
    scene.draws[1].state.diffuse_source = VLIT_SOURCE_MATERIAL;
    scene.draws[1].vertices.colors[0] = scene.draws[1].vertices.colors[3] = astray;
    test_run_and_compare(test_context(), &scene.job);
    test_scene_destroy(&scene);
}

int test_model_attributes(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_constant_is_element_zero_for_every_vertex),
        cmocka_unit_test(any_attribute_may_be_constant),
        cmocka_unit_test(a_streams_constants_lie_outside_its_vertices),
        cmocka_unit_test(a_normal_that_is_not_finite_is_zero),
        cmocka_unit_test(each_of_two_tweened_normals_is_zero_on_its_own),
        cmocka_unit_test(a_position_or_a_colour_that_is_not_finite_gives_zeros),
        cmocka_unit_test(a_colour_that_is_not_used_may_hold_anything),
        cmocka_unit_test(a_colour_that_reaches_only_an_absent_output_is_not_used),
        cmocka_unit_test(without_lighting_or_fog_only_the_colours_are_used),
        cmocka_unit_test(an_attribute_that_is_not_used_is_never_read),
    };
    return cmocka_run_group_tests_name("attributes", tests, NULL, NULL);
}
