/* vlit/shader.h and vlit_shader.glsl give the reference's colours, position and normal. */
#include "stages.h"
#include "support/check.h"

#include <math.h>
#include <string.h>

enum {
    VERTICES = 200
};

/* The style picks the dialect, the pose, the number of lights and whether draws have their own. */
static test_scene create_scene(uint32_t style, bool may_blend)
{
    static const unsigned poses[] = {0, TEST_BLENDED, TEST_TWEENED, TEST_BLENDED, 0};
    const unsigned pose = poses[style % 5] & (may_blend ? ~0U : TEST_TWEENED);
    const bool own_lights = style % 7 == 6;
    test_scene scene = test_scene_create(
        (test_recipe){.seed = 100 + style,
                      .style = style,
                      .draws = 2,
                      .vertices = VERTICES,
                      .lights = own_lights ? 30 : (8 + style * 4) % 9,
                      .output = VLIT_FORMAT_FLOAT4,
                      .with = pose | TEST_GEOMETRY | (style % 3 == 2 ? TEST_OPENGL : 0) |
                              (style % 11 == 10 ? TEST_COMPACT : 0)});
    if (own_lights)
        test_scene_choose_lights(&scene, style, VLIT_SHADER_MAX_LIGHTS);
    for (size_t i = 0; i < scene.job.draw_count; i++)
        memcpy(scene.geometry[i].projection, vlit_job_default().view, sizeof(float[16]));
    return scene;
}

static void check(renderer *r, shader_stage stage, bool specialized, const test_scene *scene)
{
    renderer_run(r, stage, specialized, &scene->job);
    assert_int_equal(test_compare(NULL, &scene->job).compared, scene->vertex_count);
}

static void check_styles(renderer *r, shader_stage stage, bool specialized, uint32_t first,
                         uint32_t count)
{
    for (uint32_t style = first; style < first + count; style++) {
        test_scene scene = create_scene(style, stage != WITHOUT_PALETTE);
        check(r, stage, specialized, &scene);
        test_scene_destroy(&scene);
    }
}

static void one_pipeline_without_constants_serves_every_state(void **state)
{
    check_styles(*state, IN_VERTEX, false, 0, 120);
}

static void specialized_vertex_shaders_match(void **state)
{
    check_styles(*state, IN_VERTEX, true, 0, 12);
    check_styles(*state, WITHOUT_PALETTE, true, 12, 3);
}

static void fragment_shaders_match(void **state)
{
    check_styles(*state, IN_FRAGMENT, false, 120, 60);
    check_styles(*state, IN_FRAGMENT, true, 21, 2);
}

static void a_vertex_posed_in_one_stage_is_lit_in_the_next(void **state)
{
    check_styles(*state, POSED_THEN_LIT, false, 180, 30);
    check_styles(*state, POSED_THEN_LIT, true, 26, 1);
}

static const vlit_color *diffuse_of(const test_scene *scene)
{
    return scene->outputs[0];
}

static void a_bad_normal_is_zero_and_a_bad_position_or_colour_is_invalid(void **state)
{
    for (uint32_t tweened = 0; tweened < 2; tweened++) {
        test_scene scene = test_scene_create((test_recipe){.vertices = 8,
                                                           .lights = 3,
                                                           .output = VLIT_FORMAT_FLOAT4,
                                                           .with = tweened * TEST_TWEENED});
        vlit_color colors[2][8];
        for (size_t i = 0; i < 8; i++)
            colors[0][i] = colors[1][i] = (vlit_color){0.5F, 0.5F, 0.5F, 0.75F};
        scene.draws->vertices.colors[0] = (vlit_attribute){colors[0], 0, VLIT_FORMAT_FLOAT4};
        scene.draws->vertices.colors[2] = (vlit_attribute){colors[1], 0, VLIT_FORMAT_FLOAT4};
        scene.vertices[0].normal.y = NAN;
        scene.vertices[1].normal.z = -INFINITY;
        colors[1][2].r = NAN; /* no source is color3 */
        if (tweened)
            scene.pose_vertices[3].normal2.x = NAN;
        scene.vertices[5].position.x = NAN;
        colors[0][6].a = INFINITY;
        (tweened ? &scene.pose_vertices[7].position2 : &scene.vertices[7].position)->z = INFINITY;
        check(*state, IN_VERTEX, false, &scene);
        for (size_t i = 0; i < 8; i++)
            assert_near(diffuse_of(&scene)[i].a, i < 5 ? 0.75 : 0, 0);
        test_scene_destroy(&scene);
    }
}

static void only_a_real_weight_on_a_missing_matrix_is_invalid(void **state)
{
    static const struct {
        float weights[3];
        uint8_t indices[4];
        bool valid;
    } vertices[] = {{{0.1F, 0.2F, 0.7F}, {0, 1, 2, 255}, true},
                    {{0.5F, 0.25F, 0.245F}, {0, 1, 2, 255}, true},
                    {{0.5F, 0.25F, 0.255F}, {0, 1, 2, 24}, true},
                    {{0.5F, 0, 0.25F}, {0, 255, 2, 23}, true},
                    {{0.5F, 0.25F, 0.24F}, {0, 1, 2, 24}, false},
                    {{0.5F, 0.001F, 0.25F}, {0, 255, 2, 3}, false},
                    {{0.5F, NAN, 0.25F}, {0, 1, 2, 3}, false}};
    test_scene scene = test_scene_create((test_recipe){.vertices = TEST_COUNT(vertices),
                                                       .lights = 2,
                                                       .output = VLIT_FORMAT_FLOAT4,
                                                       .with = TEST_BLENDED});
    assert_int_equal(scene.poses->matrix_count, 24);
    for (size_t i = 0; i < TEST_COUNT(vertices); i++) {
        memcpy(scene.pose_vertices[i].weights, vertices[i].weights, sizeof vertices[i].weights);
        memcpy(scene.pose_vertices[i].indices, vertices[i].indices, sizeof vertices[i].indices);
        scene.vertices[i].colors[0] |= 0xff000000;
    }
    check(*state, IN_VERTEX, false, &scene);
    for (size_t i = 0; i < TEST_COUNT(vertices); i++)
        assert_near(diffuse_of(&scene)[i].a, vertices[i].valid, 0);
    test_scene_destroy(&scene);
}

static void equal_matrices_at_the_end_are_stored_once(void **state)
{
    test_scene scene = test_scene_create((test_recipe){
        .vertices = VERTICES, .lights = 2, .output = VLIT_FORMAT_FLOAT4, .with = TEST_BLENDED});
    assert_int_equal(scene.poses->influences, 4);
    scene.pose_attributes->indices = (vlit_attribute){0};
    for (size_t i = 2; i < 4; i++)
        memcpy(scene.matrices[i], scene.matrices[1], sizeof scene.matrices[i]);
    vlit_uniform_buffer buffer = renderer_begin(*state);
    buffer.next = 0;
    buffer.alignment = 64;
    vlit_shader_state written;
    assert_ok(vlit_job_write_uniforms(&scene.job, scene.draws, &buffer, &written, &test_error));
    assert_int_equal(written.offset, 2 * 96);
    check(*state, IN_VERTEX, false, &scene);
    test_scene_destroy(&scene);
}

typedef struct skinned_vertex {
    vlit_vec3 position;
    float weight;
    uint8_t indices[4];
    vlit_vec3 normal;
    uint32_t diffuse;
} skinned_vertex;

static vlit_d3d *create_skinning_device(test_random *random, uint32_t matrices)
{
    vlit_d3d *d3d = NULL;
    assert_ok(vlit_d3d_create(NULL, &d3d, &test_error));
    const uint32_t states[][2] = {
        {VLIT_D3DRS_VERTEXBLEND, 1},    {VLIT_D3DRS_INDEXEDVERTEXBLENDENABLE, 1},
        {VLIT_D3DRS_AMBIENT, 0x202020}, {VLIT_D3DRS_AMBIENTMATERIALSOURCE, 1},
        {VLIT_D3DRS_FOGENABLE, 1},      {VLIT_D3DRS_FOGVERTEXMODE, VLIT_FOG_EXP}};
    for (size_t i = 0; i < TEST_COUNT(states); i++)
        assert_ok(vlit_d3d_set_render_state(d3d, states[i][0], states[i][1], &test_error));
    assert_ok(vlit_d3d_light_enable(d3d, 40, true, &test_error));
    for (uint32_t i = 0; i < matrices; i++) {
        float matrix[16];
        test_similarity(random, 1, 0.5F, matrix);
        assert_ok(vlit_d3d_set_transform(d3d, VLIT_D3DTS_WORLD + i, matrix, &test_error));
    }
    return d3d;
}

/* With 10 matrices set, most indices pick one that is stored only once. */
static void direct3d_blends_with_any_of_its_matrices(void **state)
{
    test_random random = {7};
    skinned_vertex vertices[256];
    for (uint32_t i = 0; i < 256; i++) {
        vertices[i] = (skinned_vertex){.indices = {(uint8_t)i, (uint8_t)(i % 12)}};
        vertices[i].position = test_point(&random, 1);
        vertices[i].weight = test_uniform(&random, 0, 1);
        vertices[i].normal = test_direction(&random);
        vertices[i].diffuse = vlit_color_pack(test_color(&random, 0, 1));
    }
    const vlit_d3d_input input = {vertices, VLIT_D3DFVF_XYZB2 | VLIT_D3DFVF_LASTBETA_UBYTE4 |
                                                VLIT_D3DFVF_NORMAL | VLIT_D3DFVF_DIFFUSE};
    for (uint32_t matrices = 10; matrices <= 256; matrices += 246) {
        vlit_d3d *d3d = create_skinning_device(&random, matrices);
        uint32_t colors[256][2];
        const vlit_d3d_output output = {colors, VLIT_D3DFVF_DIFFUSE | VLIT_D3DFVF_SPECULAR};
        vlit_job job;
        vlit_draw draw;
        vlit_d3d_pose pose;
        assert_ok(
            vlit_d3d_describe_posed(d3d, &input, &output, 256, &job, &draw, &pose, &test_error));
        vlit_uniform_buffer buffer = renderer_begin(*state);
        vlit_shader_state written;
        assert_ok(vlit_d3d_write_uniforms(d3d, &(vlit_d3d_input){.fvf = input.fvf}, &buffer,
                                          &written, &test_error));
        assert_between(buffer.next, 96 * matrices, 96 * matrices + 1024);
        renderer_draw(*state, IN_VERTEX, true, &buffer, &written, &draw);
        assert_int_equal(test_compare(NULL, &job).compared, 256);
        vlit_d3d_destroy(d3d);
    }
}

/* Adreno's compiler crashes on the OpSwitch that an early return leaves. */
static void the_spirv_has_no_switch(void **state)
{
    (void)state;
    const uint32_t op_switch = 251;
    const pass_shaders *shaders = stage_shaders(POSED_THEN_LIT);
    const pass_code codes[] = {stage_shaders(IN_VERTEX)->vertex, shaders->fragment};
    for (size_t i = 0; i < TEST_COUNT(codes); i++) {
        size_t at = 5; /* after the header */
        for (; at < codes[i].size / 4; at += codes[i].words[at] >> 16)
            assert_int_not_equal(codes[i].words[at] & 0xffff, op_switch);
        assert_int_equal(at, codes[i].size / 4);
    }
}

int main(int argc, char **argv)
{
    if (argc > 1)
        cmocka_set_test_filter(argv[1]);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_pipeline_without_constants_serves_every_state),
        cmocka_unit_test(specialized_vertex_shaders_match),
        cmocka_unit_test(fragment_shaders_match),
        cmocka_unit_test(a_vertex_posed_in_one_stage_is_lit_in_the_next),
        cmocka_unit_test(a_bad_normal_is_zero_and_a_bad_position_or_colour_is_invalid),
        cmocka_unit_test(only_a_real_weight_on_a_missing_matrix_is_invalid),
        cmocka_unit_test(equal_matrices_at_the_end_are_stored_once),
        cmocka_unit_test(direct3d_blends_with_any_of_its_matrices),
        cmocka_unit_test(the_spirv_has_no_switch)};
    return cmocka_run_group_tests(tests, renderer_create, renderer_destroy);
}
