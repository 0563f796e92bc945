/* Blending and tweening by Direct3D's states, and vertex declarations. */
#include "fixture.h"

#include <math.h>

enum {
    NORMAL = VLIT_D3DFVF_NORMAL,
    UBYTE4 = VLIT_D3DFVF_LASTBETA_UBYTE4,
    D3DCOLOR = VLIT_D3DFVF_LASTBETA_D3DCOLOR
};

/* D3DDECLTYPE and D3DDECLUSAGE. */
enum {
    T_FLOAT1 = 0,
    T_FLOAT2 = 1,
    T_FLOAT3 = 2,
    T_FLOAT4 = 3,
    T_D3DCOLOR = 4,
    T_UBYTE4 = 5,
    T_SHORT2 = 6,
    T_SHORT4 = 7,
    T_UBYTE4N = 8,
    T_SHORT2N = 9,
    T_UDEC3 = 13,
    T_FLOAT16_2 = 15,
    T_UNUSED = 17,
    U_POSITION = 0,
    U_WEIGHT = 1,
    U_INDICES = 2,
    U_NORMAL = 3,
    U_TEXCOORD = 5,
    U_TANGENT = 6,
    U_POSITIONT = 9,
    U_COLOR = 10
};

#define END                                                                                        \
    {                                                                                              \
        0xff, 0, T_UNUSED                                                                          \
    }

typedef union word {
    float number;
    uint32_t bits;
} word;

static void set_world(vlit_d3d *d3d, uint32_t transform, float z)
{
    const float matrix[16] = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, z, 1};
    assert_ok(vlit_d3d_set_transform(d3d, transform, matrix, ERR));
}

/* World matrix j moves a vertex 40 (j + 1) along z, and the fog factor's byte is 255 - z. */
static void set_scene(vlit_d3d *d3d)
{
    static const uint32_t direct3d7[] = {1, 4, 5, 6};
    for (uint32_t j = 0; j < 4; j++)
        set_world(d3d, direct3d7[j], 40 * (float)(j + 1));
    set_world(d3d, VLIT_D3DTS_WORLD + 255, 8);
    set(d3d, VLIT_D3DRS_FOGENABLE, 1);
    set(d3d, VLIT_D3DRS_FOGVERTEXMODE, VLIT_FOG_LINEAR);
    set(d3d, VLIT_D3DRS_FOGEND, vlit_d3d_float_bits(255));
    assert_ok(vlit_d3d_set_viewport(d3d, &(vlit_d3d_viewport){0, 0, 2, 2, 0, 1}, ERR));
}

/* Both the position that is written and the one that is lit have this z. */
static void assert_z(const vlit_d3d *d3d, const vlit_d3d_input *input, uint32_t z)
{
    word out[4];
    const vlit_d3d_output output = {out, VLIT_D3DFVF_XYZ | VLIT_D3DFVF_SPECULAR};
    assert_ok(vlit_d3d_process_vertices(d3d, test_context(), input, &output, 1, 0, ERR));
    assert_near(out[2].number, z, 1e-4);
    assert_int_equal(out[3].bits >> 24, 255 - z);
}

/* Of a vertex at the origin with these betas. */
#define assert_blended(fvf, z, ...)                                                                \
    assert_z(*state, &(vlit_d3d_input){(word[8]){{0}, {0}, {0}, __VA_ARGS__}, fvf}, z)

static void mode_n_reads_n_weights_and_derives_the_last(void **state)
{
    vlit_error last;
    listen_to(*state, &last);
    set_scene(*state);
    const uint32_t z[] = {40, 20 + 40, 20 + 20 + 30, 20 + 20 + 15 + 20};
    for (uint32_t mode = 0; mode < 4; mode++) {
        set(*state, VLIT_D3DRS_VERTEXBLEND, mode);
        for (uint32_t fvf = VLIT_D3DFVF_XYZB3; fvf <= VLIT_D3DFVF_XYZB5; fvf += 2)
            assert_blended(fvf, z[mode], {0.5F}, {0.25F}, {0.125F}, {NAN}, {NAN});
    }
    assert_warned(&last, NULL);
    assert_blended(VLIT_D3DFVF_XYZB1, 60, {0.5F});
    assert_warned(&last, "fewer than 3 weights");
    assert_blended(VLIT_D3DFVF_XYZ, 40, {0});
    assert_warned(&last, "no weights");
    set(*state, VLIT_D3DRS_VERTEXBLEND, VLIT_D3DVBF_0WEIGHTS);
    assert_blended(VLIT_D3DFVF_XYZB1, 40, {0.5F});
}

static void indices_count_only_when_they_are_enabled(void **state)
{
    vlit_error last;
    listen_to(*state, &last);
    set_scene(*state);
    set(*state, VLIT_D3DRS_VERTEXBLEND, 1);
    const word indices = {.bits = 0x0901ff03};
    assert_blended(VLIT_D3DFVF_XYZB2 | UBYTE4, 70, {0.25F}, indices);
    set(*state, VLIT_D3DRS_INDEXEDVERTEXBLENDENABLE, 1);
    set_world(*state, VLIT_D3DTS_WORLD + 2, NAN); /* which no vertex picks */
    assert_blended(VLIT_D3DFVF_XYZB2 | UBYTE4, 40 + 6, {0.25F}, indices);
    assert_blended(VLIT_D3DFVF_XYZB2 | D3DCOLOR, 20 + 6, {0.25F}, indices);
    assert_blended(VLIT_D3DFVF_XYZB5 | UBYTE4, 40 + 6, {0.25F}, {7}, {7}, {7}, indices);
    assert_blended(VLIT_D3DFVF_XYZB1 | UBYTE4, 40, indices);
    assert_blended(VLIT_D3DFVF_XYZB1, 70, {0.25F});
    assert_warned(&last, "no indices");
    set(*state, VLIT_D3DRS_VERTEXBLEND, VLIT_D3DVBF_0WEIGHTS);
    assert_blended(VLIT_D3DFVF_XYZB1 | UBYTE4, 160, indices);
    assert_blended(VLIT_D3DFVF_XYZB1 | UBYTE4, 0, {.bits = 100}); /* never set: the identity */
}

static void described_draws_each_keep_their_pose(void **state)
{
    set_scene(*state);
    set(*state, VLIT_D3DRS_VERTEXBLEND, 1);
    const float vertex[4] = {0, 0, 0, 0.5F};
    const vlit_d3d_input input = {vertex, VLIT_D3DFVF_XYZB1};
    static vlit_d3d_pose poses[3];
    uint32_t fogs[3];
    vlit_draw draws[3];
    vlit_job job;
    assert_invalid(vlit_d3d_describe(*state, &input, NULL, 1, &job, draws, ERR), "describe_posed");
    for (uint32_t i = 0; i < 3; i++) {
        set_world(*state, VLIT_D3DTS_WORLD + 1, 20 * (float)i);
        set(*state, VLIT_D3DRS_VERTEXBLEND, i < 2);
        const vlit_d3d_output output = {&fogs[i], VLIT_D3DFVF_SPECULAR};
        assert_ok(
            vlit_d3d_describe_posed(*state, &input, &output, 1, &job, &draws[i], &poses[i], ERR));
    }
    assert_null(draws[2].pose);
    set_world(*state, VLIT_D3DTS_WORLD, 200);
    job.draws = draws;
    job.draw_count = 3;
    test_run(test_context(), &job);
    assert_true(fogs[0] >> 24 == 235 && fogs[1] >> 24 == 225 && fogs[2] >> 24 == 215);

    set(*state, VLIT_D3DRS_VERTEXBLEND, 2);
    assert_ok(vlit_d3d_describe_posed(*state, NULL, NULL, 0, &job, draws, poses, ERR));
    assert_true(draws->pose->influences == 3 && draws->pose->matrices[14] == 200);
}

static void tweening_takes_the_second_position_and_normal(void **state)
{
    vlit_error last;
    listen_to(*state, &last);
    set_scene(*state);
    set(*state, VLIT_D3DRS_VERTEXBLEND, VLIT_D3DVBF_TWEENING);
    set(*state, VLIT_D3DRS_TWEENFACTOR, vlit_d3d_float_bits(0.25F));
    assert_ok(vlit_d3d_set_material(*state, &(vlit_d3d_material){.Diffuse = {1}}, ERR));
    assert_ok(vlit_d3d_light_enable(*state, 0, true, ERR));
    const float frames[2][6] = {{0, 0, 4, 0, 0, -0.8F}, {0, 0, 20, 0, 0, 0}};
    const vlit_d3d_stream streams[] = {{frames[0], .stride = 24}, {frames[1], .stride = 24}};
    vlit_d3d_element elements[] = {{0, 0, T_FLOAT3, 0, U_POSITION, 0},
                                   {0, 12, T_FLOAT3, 0, U_NORMAL, 0},
                                   {1, 0, T_FLOAT3, 0, U_POSITION, 1},
                                   {1, 12, T_FLOAT3, 0, U_NORMAL, 1},
                                   END};
    vlit_d3d_declaration declaration = {elements, streams, 2};
    const vlit_d3d_input input = {.declaration = &declaration};
    uint32_t color = 0;
    const vlit_d3d_output output = {&color, VLIT_D3DFVF_DIFFUSE};
    assert_z(*state, &input, 48);
    assert_ok(vlit_d3d_process_vertices(*state, test_context(), &input, &output, 1, 0, ERR));
    assert_int_equal(color, 0x990000);
    elements[3] = elements[4]; /* the normal stays as it is */
    assert_ok(vlit_d3d_process_vertices(*state, test_context(), &input, &output, 1, 0, ERR));
    assert_int_equal(color, 0xcc0000);
    assert_warned(&last, NULL);
    declaration.stream_count = 1;
    assert_z(*state, &input, 44);
    assert_warned(&last, "not tweened");
}

typedef struct skinned {
    float position[3], weight;
    uint32_t indices;
    float normal[3];
    uint32_t diffuse, specular;
    float uv[2];
} skinned;

static void a_declaration_over_several_streams_is_as_the_same_fvf(void **state)
{
    set_scene(*state);
    set(*state, VLIT_D3DRS_VERTEXBLEND, 1);
    set(*state, VLIT_D3DRS_INDEXEDVERTEXBLENDENABLE, 1);
    assert_ok(vlit_d3d_light_enable(*state, 0, true, ERR));
    const skinned vertices[3] = {
        {{9}},
        {{1, 2, 3}, 0.25F, 0x030100, {0, 0.6F, -0.8F}, 0x80ff6400, 0x112233, {0.5F, 2}},
        {{4, 5, 6}, 0.75F, 0x020300, {0.8F, 0, -0.6F}, 0x400000c8, 0x445566, {-1, 0.25F}}};
    /* Each has two vertices before `first`, one of which the stream's offset skips. */
    const uint32_t colors[4][2] = {{0}, {0}, {0x112233, 0x80ff6400}, {0x445566, 0x400000c8}};
    const uint16_t halves[4][2] = {{0}, {0}, {0x3800, 0x4000}, {0xbc00, 0x3400}};
    const vlit_d3d_stream streams[] = {
        {vertices, .stride = sizeof *vertices}, {0}, {colors, NULL, 8, 8}, {halves, NULL, 4, 4}};
    const vlit_d3d_element elements[] = {
        {0, 0, T_FLOAT3, 0, U_POSITION},    {0, 12, T_FLOAT1, 0, U_WEIGHT},
        {0, 16, T_D3DCOLOR, 0, U_INDICES},  {0, 20, T_FLOAT3, 0, U_NORMAL},
        {0, 32, T_SHORT2, 0, U_TANGENT},    {1, 0, T_FLOAT2, 0, U_TEXCOORD, 1},
        {2, 0, T_D3DCOLOR, 0, U_COLOR, 1},  {2, 4, T_D3DCOLOR, 0, U_COLOR, 0},
        {3, 0, T_FLOAT16_2, 0, U_TEXCOORD}, END};
    const uint32_t rest = NORMAL | VLIT_D3DFVF_DIFFUSE | VLIT_D3DFVF_SPECULAR | VLIT_D3DFVF_TEX1;
    const vlit_d3d_input inputs[2] = {
        {vertices, VLIT_D3DFVF_XYZB2 | D3DCOLOR | rest, .first = 1},
        {.first = 1, .declaration = &(vlit_d3d_declaration){elements, streams, 4}}};
    word out[2][2][11] = {0};
    for (int i = 0; i < 2; i++) {
        const vlit_d3d_output output = {out[i], VLIT_D3DFVF_XYZRHW | rest};
        assert_ok(
            vlit_d3d_process_vertices(*state, test_context(), &inputs[i], &output, 2, 0, ERR));
    }
    assert_memory_equal(out[0], out[1], sizeof out[0]);
    assert_near(out[1][1][2].number, 6 + 90 + 40, 0);
    assert_int_equal(out[1][1][7].bits, 0x40000078);
    assert_near(out[1][1][10].number, 0.25, 0);
}

static void a_stride_of_zero_repeats_one_element(void **state)
{
    set(*state, VLIT_D3DRS_LIGHTING, 0);
    const float positions[4][3] = {{0}};
    const word constant[3] = {{0}, {.bits = 0x12345678}, {0.5F}};
    const vlit_d3d_stream streams[] = {{positions, .stride = 12}, {constant, .offset = 4}};
    const vlit_d3d_element elements[] = {{0, 0, T_FLOAT3, 0, U_POSITION},
                                         {1, 0, T_D3DCOLOR, 0, U_COLOR},
                                         {1, 4, T_FLOAT1, 0, U_TEXCOORD},
                                         END};
    const vlit_d3d_input input = {.first = 1,
                                  .declaration = &(vlit_d3d_declaration){elements, streams, 2}};
    word out[3][3];
    const vlit_d3d_output output = {out, VLIT_D3DFVF_DIFFUSE | VLIT_D3DFVF_TEX1};
    assert_ok(vlit_d3d_process_vertices(*state, test_context(), &input, &output, 3, 0, ERR));
    for (int i = 0; i < 3; i++)
        assert_memory_equal(out[i], &constant[1], sizeof(word[2]));
    vlit_job job;
    vlit_draw draw;
    memset(out, 0, sizeof out);
    assert_ok(vlit_d3d_describe(*state, &input, &output, 3, &job, &draw, ERR));
    test_run(test_context(), &job);
    assert_int_equal(out[2][0].bits, constant[1].bits);
}

/* The position is seen through the viewport, and the normal by a light along each axis. */
static void packed_positions_and_normals_are_read_as_declared(void **state)
{
    static const struct {
        uint8_t position_type, normal_type;
        int16_t position[4];
        uint32_t normal[2];
        float x, z;
        uint32_t rgb;
    } cases[] = {
        {T_SHORT2, T_UBYTE4N, {3, 0, 9, 9}, {0x00332211}, 4, 0, 0x112233},
        {T_SHORT4, T_D3DCOLOR, {-3, 0, 5, 9}, {0x00332211}, -2, 5, 0x332211},
        {T_SHORT2N, T_SHORT4, {32767, 0, 9, 9}, {0x00010000, 0}, 2, 0, 0x00ff00},
    };
    for (uint32_t axis = 0; axis < 3; axis++) {
        const float on[3] = {axis == 0, axis == 1, axis == 2};
        const vlit_d3d_light light = {
            VLIT_LIGHT_DIRECTIONAL, {on[0], on[1], on[2]}, .Direction = {-on[0], -on[1], -on[2]}};
        assert_ok(vlit_d3d_set_light(*state, axis, &light, ERR));
        assert_ok(vlit_d3d_light_enable(*state, axis, true, ERR));
    }
    assert_ok(vlit_d3d_set_material(*state, &(vlit_d3d_material){{1, 1, 1, 0}}, ERR));
    assert_ok(vlit_d3d_set_viewport(*state, &(vlit_d3d_viewport){0, 0, 2, 2, 0, 1}, ERR));
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const vlit_d3d_stream streams[] = {{cases[i].position, .stride = 8}, {cases[i].normal}};
        const vlit_d3d_element elements[] = {{0, 0, cases[i].position_type, 0, U_POSITION},
                                             {1, 0, cases[i].normal_type, 0, U_NORMAL},
                                             END};
        const vlit_d3d_input input = {.declaration = &(vlit_d3d_declaration){elements, streams, 2}};
        word out[4];
        const vlit_d3d_output output = {out, VLIT_D3DFVF_XYZ | VLIT_D3DFVF_DIFFUSE};
        assert_ok(vlit_d3d_process_vertices(*state, test_context(), &input, &output, 1, 0, ERR));
        assert_near(out[0].number, cases[i].x, 0);
        assert_near(out[2].number, cases[i].z, 0);
        assert_int_equal(out[3].bits, cases[i].rgb);
    }
}

/* Of a position and one more element, into an output with texture coordinates. */
static vlit_result process_with(const vlit_d3d *d3d, vlit_d3d_element element)
{
    static const float zeros[8];
    const vlit_d3d_stream streams[] = {
        {zeros, .stride = 32}, {zeros}, {zeros, NULL, UINT64_MAX, 4}};
    const vlit_d3d_element elements[] = {element, {0, 0, T_FLOAT3, 0, U_POSITION}, END};
    const vlit_d3d_input input = {.declaration = &(vlit_d3d_declaration){elements, streams, 3}};
    word out[3];
    const vlit_d3d_output output = {out, VLIT_D3DFVF_DIFFUSE | VLIT_D3DFVF_TEX1};
    return vlit_d3d_process_vertices(d3d, test_context(), &input, &output, 1, 0, ERR);
}

#define refuses(result, text, ...)                                                                 \
    assert_refused(process_with(*state, (vlit_d3d_element){__VA_ARGS__}), VLIT_ERROR_##result, text)

static void a_bad_declaration_is_named(void **state)
{
    refuses(INVALID, "input.declaration->elements[0].Type is 18", 0, 12, 18);
    refuses(UNSUPPORTED, "elements[0].Type is 13", 0, 12, T_UDEC3, 0, U_NORMAL);
    refuses(UNSUPPORTED, "D3DPV_DONOTCOPYDATA", 0, 12, T_UDEC3, 0, U_TEXCOORD);
    refuses(LIMIT, "elements[0].Stream: offset", 2, 0, T_D3DCOLOR, 0, U_COLOR);
    refuses(INVALID, "D3DDECLUSAGE_NORMAL has a Type", 0, 12, T_UBYTE4, 0, U_NORMAL);
    refuses(INVALID, "POSITIONT", 0, 0, T_FLOAT4, 0, U_POSITIONT);
    refuses(INVALID, "declaration has no position", 0xff);
    assert_ok(process_with(*state, (vlit_d3d_element){0, 12, T_UDEC3, 0, U_TEXCOORD, 1}));

    static const vlit_d3d_element endless[65];
    vlit_d3d_input input = {.declaration = &(vlit_d3d_declaration){endless}};
    vlit_job job;
    vlit_draw draw;
    assert_invalid(vlit_d3d_describe(*state, &input, NULL, 1, &job, &draw, ERR), "no D3DDECL_END");
    input.fvf = VLIT_D3DFVF_XYZ;
    assert_invalid(vlit_d3d_describe(*state, &input, NULL, 1, &job, &draw, ERR), "must be zero");
}

int main(void)
{
    test_use_device("reference");
    const struct CMUnitTest tests[] = {
        D3D_TEST(mode_n_reads_n_weights_and_derives_the_last),
        D3D_TEST(indices_count_only_when_they_are_enabled),
        D3D_TEST(described_draws_each_keep_their_pose),
        D3D_TEST(tweening_takes_the_second_position_and_normal),
        D3D_TEST(a_declaration_over_several_streams_is_as_the_same_fvf),
        D3D_TEST(a_stride_of_zero_repeats_one_element),
        D3D_TEST(packed_positions_and_normals_are_read_as_declared),
        D3D_TEST(a_bad_declaration_is_named),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    return test_finish() || failures;
}
