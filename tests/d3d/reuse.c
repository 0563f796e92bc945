/* A context keeps its last ProcessVertices. Whatever it reuses, each call gives the bytes and the
 * errors that a new context would. */
#include "fixture.h"

#include "cpu/context.h"
#include "support/scene.h"

#include <math.h>
#include <stdlib.h>

enum {
    VERTICES = 6000,
    XYZ = VLIT_D3DFVF_XYZ | VLIT_D3DFVF_NORMAL,
    COLORS = VLIT_D3DFVF_DIFFUSE | VLIT_D3DFVF_SPECULAR,
    SKINNED = VLIT_D3DFVF_XYZB2 | VLIT_D3DFVF_LASTBETA_UBYTE4 | VLIT_D3DFVF_NORMAL,
    OUTPUT_STRIDE = 40
};

/* Every code reads sensible numbers from it: as a colour, a float is as good as any. */
typedef struct vertex {
    float position[3], weight;
    uint8_t indices[4];
    float rest[7];
} vertex;

static vertex vertices[VERTICES];
static uint8_t outputs[2][VERTICES * OUTPUT_STRIDE];
static test_random dice;

static uint32_t below(uint32_t end)
{
    return test_below(&dice, end);
}

static float signed_unit(void)
{
    return test_uniform(&dice, -1, 1);
}

static vlit_color any_color(void)
{
    return test_color(&dice, 0, 0.5F);
}

static void fill_vertices(void)
{
    for (size_t i = 0; i < VERTICES; i++) {
        vertices[i] = (vertex){{signed_unit(), signed_unit(), signed_unit()},
                               (float)below(100) / 100,
                               {(uint8_t)below(1 + (uint32_t)i / 1000), (uint8_t)below(2)}};
        for (size_t c = 0; c < TEST_COUNT(vertices[i].rest); c++)
            vertices[i].rest[c] = signed_unit();
    }
}

static vlit_context *create(const char *device)
{
    vlit_options options = test_options(device);
    options.threads.count = 3;
    return test_context_create(&options);
}

static void set_any_light(vlit_d3d *d3d, uint32_t index)
{
    const vlit_d3d_light light = {1 + below(3),
                                  any_color(),
                                  any_color(),
                                  .Range = 2,
                                  .Falloff = 1,
                                  .Position = {signed_unit(), signed_unit(), signed_unit()},
                                  .Direction = {signed_unit(), signed_unit(), 1},
                                  .Attenuation0 = 1,
                                  .Theta = 1,
                                  .Phi = 2};
    assert_ok(vlit_d3d_set_light(d3d, index, &light, ERR));
    assert_ok(vlit_d3d_light_enable(d3d, index, below(4) > 0, ERR));
}

static void set_any_matrix(vlit_d3d *d3d, uint32_t transform)
{
    const float angle = signed_unit(), stretch = below(4) ? 1 : 2;
    const float c = cosf(angle), s = sinf(angle);
    const float matrix[16] = {c, s, 0, 0, -s, c, 0, 0, 0, 0, stretch, 0, signed_unit(), 0, 1, 1};
    assert_ok(vlit_d3d_set_transform(d3d, transform, matrix, ERR));
}

static void change_state(vlit_d3d *d3d, uint32_t lights)
{
    static const uint32_t switches[] = {VLIT_D3DRS_SPECULARENABLE, VLIT_D3DRS_NORMALIZENORMALS,
                                        VLIT_D3DRS_COLORVERTEX, VLIT_D3DRS_LOCALVIEWER};
    const vlit_d3d_material material = {any_color(), any_color(), any_color(), .Power = 9};
    switch (below(6)) {
    case 0: set_any_light(d3d, below(lights)); break;
    case 1: set_any_matrix(d3d, VLIT_D3DTS_VIEW); break;
    case 2: set_any_matrix(d3d, VLIT_D3DTS_WORLD + below(6)); break;
    case 3: assert_ok(vlit_d3d_set_material(d3d, &material, ERR)); break;
    case 4: set(d3d, VLIT_D3DRS_VERTEXBLEND, below(2)); break;
    default: set(d3d, switches[below(TEST_COUNT(switches))], below(2)); break;
    }
}

/* `kind` picks the formats. The vertices' place and count are random. */
static void compare_one_call(const vlit_d3d *d3d, vlit_context *used, const char *device,
                             uint32_t kind)
{
    static const uint32_t inputs[] = {XYZ, XYZ | VLIT_D3DFVF_DIFFUSE, SKINNED, SKINNED, 0};
    static const uint32_t codes[] = {COLORS, VLIT_D3DFVF_DIFFUSE, XYZ | COLORS, XYZ};
    static const uint32_t most[] = {9, 9, 9, 300, 3000};
    static const vlit_d3d_element elements[] = {{0, 0, 2, 0, 0}, {1, 20, 2, 0, 3}, {0xff}};
    const uint32_t count = below(most[below(TEST_COUNT(most))]);
    const uint32_t first = below(VERTICES / 4), skipped = below(VERTICES / 4);
    const vlit_d3d_stream streams[] = {
        {vertices + skipped, .stride = sizeof(vertex)},
        {vertices + skipped * below(2), .stride = kind % 2 * sizeof(vertex)}};
    const vlit_d3d_declaration declaration = {elements, streams, 2};
    const uint32_t fvf = inputs[kind % TEST_COUNT(inputs)];
    const vlit_d3d_input input =
        fvf ? (vlit_d3d_input){vertices + skipped / 2, fvf, sizeof(vertex), first,
                               .offset = skipped / 2 * sizeof(vertex)}
            : (vlit_d3d_input){.first = first, .declaration = &declaration};

    vlit_context *contexts[] = {used, create(device)};
    const size_t size = (size_t)(first % 7 + count + 1) * OUTPUT_STRIDE;
    for (size_t i = 0; i < 2; i++) {
        const vlit_d3d_output output = {outputs[i], codes[kind % TEST_COUNT(codes)], OUTPUT_STRIDE,
                                        first % 7};
        memset(outputs[i], 0x55, size);
        assert_ok(vlit_d3d_process_vertices(d3d, contexts[i], &input, &output, count,
                                            kind % 3 ? 0 : VLIT_D3DPV_DONOTCOPYDATA, ERR));
    }
    assert_memory_equal(outputs[0], outputs[1], size);
    test_context_destroy(contexts[1]);
}

static void walk(const char *device, uint32_t lights, int calls)
{
    vlit_context *context = create(device);
    test_scene other = test_scene_create((test_recipe){1, .vertices = 50, .lights = 20});
    vlit_d3d *states[2];
    for (size_t i = 0; i < 2; i++) {
        assert_ok(vlit_d3d_create(NULL, &states[i], ERR));
        assert_ok(vlit_d3d_set_viewport(states[i], &(vlit_d3d_viewport){0, 0, 9, 9, 0, 1}, ERR));
        set(states[i], VLIT_D3DRS_INDEXEDVERTEXBLENDENABLE, 1);
        for (uint32_t light = 0; light < lights; light++)
            set_any_light(states[i], light);
    }
    for (uint32_t kind = 0, which = 0; calls > 0; calls--) {
        if (below(4) == 0)
            change_state(states[which], lights);
        if (below(40) == 0)
            test_run(context, &other.job);
        which ^= below(40) == 0;
        kind = below(12) == 0 ? below(60) : kind;
        compare_one_call(states[which], context, device, kind);
    }
    vlit_d3d_destroy(states[0]);
    vlit_d3d_destroy(states[1]);
    test_scene_destroy(&other);
    test_context_destroy(context);
}

static void any_calls_give_what_a_new_context_does(void **state)
{
    (void)state;
    walk("cpu", 3, 2000);
    walk("cpu", 11, 1000); /* on both sides of the eight that are not culled */
    walk("cpu", 40, 500);
    walk("reference", 2, 200);
}

static vlit_result process(const vlit_d3d *d3d, vlit_context *context, uint64_t first,
                           uint64_t count)
{
    const vlit_d3d_input input = {vertices, XYZ, sizeof(vertex), first};
    return vlit_d3d_process_vertices(d3d, context, &input, &(vlit_d3d_output){outputs[0], COLORS},
                                     count, 0, ERR);
}

/* The plans are spoiled from inside, so a call shows whether it made new ones. */
static void an_unchanged_state_is_not_planned_again(void **state)
{
    vlit_d3d *d3d = *state;
    vlit_context *context = create("cpu");
    assert_ok(vlit_d3d_light_enable(d3d, 0, true, ERR));
    for (int i = 0; i < 2; i++)
        assert_ok(process(d3d, context, 0, i ? 1100 : 5));
    vlit_workspace *space = ((vlit_cpu_context *)context)->workspaces.items;
    for (size_t i = 0; i < 2; i++)
        space->draws[i].planned.constants.base[2] = 1;

    assert_ok(vlit_d3d_light_enable(d3d, 0, true, ERR));
    set(d3d, 7, 1); /* D3DRS_ZENABLE */
    for (uint64_t i = 0; i < 6; i++) {
        assert_ok(process(d3d, context, i, i % 2 ? 1100 + i : 1 + 100 * i));
        assert_int_equal(outputs[0][0], 255);
        assert_int_equal(vlit_context_stats(context).vertices, i % 2 ? 1100 + i : 1 + 100 * i);
    }
    set(d3d, VLIT_D3DRS_NORMALIZENORMALS, 1);
    assert_ok(process(d3d, context, 0, 5));
    assert_int_equal(outputs[0][0], 0);
    test_context_destroy(context);
}

static void a_kept_call_excuses_no_bad_argument(void **state)
{
    vlit_d3d *d3d = *state;
    vlit_context *context = create("cpu");
    const vlit_d3d_input good = {vertices, XYZ, sizeof(vertex)};
    const struct {
        vlit_d3d_input input;
        vlit_d3d_output output;
        const char *text;
    } calls[] = {
        {{NULL, XYZ, sizeof(vertex)}, {outputs[0], COLORS}, "input.data is null"},
        {good, {NULL, COLORS}, "output.data is null"},
        {good, {&vertices[4], COLORS}, "overlaps"},
        {good, {outputs[0], COLORS, .reserved = {0, 1}}, "output.reserved"},
        {{vertices, XYZ, sizeof(vertex), .reserved = {1}}, {outputs[0], COLORS}, "input.reserved"},
        {{vertices, XYZ, sizeof(vertex), .buffer = (void *)vertices}, {outputs[0], COLORS}, "both"},
    };
    for (size_t i = 0; i < 2 * TEST_COUNT(calls); i++) {
        if (i % 2 == 0)
            assert_ok(process(d3d, context, 0, 5));
        assert_invalid(vlit_d3d_process_vertices(d3d, context, &calls[i / 2].input,
                                                 &calls[i / 2].output, 5, 0, ERR),
                       calls[i / 2].text);
    }
    assert_ok(process(d3d, context, 0, 5));
    assert_refused(process(d3d, context, UINT64_MAX / 2, 5), VLIT_ERROR_LIMIT, "first");
    test_context_destroy(context);
}

static void a_bad_state_is_refused_each_time(void **state)
{
    static const uint32_t transforms[] = {VLIT_D3DTS_WORLD, VLIT_D3DTS_VIEW};
    static const char *const names[] = {"D3DTS_WORLD", "D3DTS_VIEW"};
    vlit_d3d *d3d = *state;
    vlit_context *context = create("cpu");
    for (size_t i = 0; i < 2; i++) {
        assert_ok(process(d3d, context, 0, 5));
        assert_ok(vlit_d3d_set_transform(d3d, transforms[i], (float[16]){NAN}, ERR));
        assert_invalid(process(d3d, context, 0, 5), names[i]);
        assert_invalid(process(d3d, context, 0, 5), names[i]);
        set_any_matrix(d3d, transforms[i]);
    }
    assert_ok(process(d3d, context, 0, 5));
    test_context_destroy(context);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_calls_give_what_a_new_context_does),
        D3D_TEST(an_unchanged_state_is_not_planned_again),
        D3D_TEST(a_kept_call_excuses_no_bad_argument),
        D3D_TEST(a_bad_state_is_refused_each_time),
    };
    fill_vertices();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
