/* FVF codes and ProcessVertices, with colours and positions worked out from the equations. */
#include "fixture.h"

#if HAS_GPU_HELPERS
#include "gpu/gpu.h"
#endif

#include <math.h>

enum {
    XYZ = VLIT_D3DFVF_XYZ,
    XYZRHW = VLIT_D3DFVF_XYZRHW,
    NORMAL = VLIT_D3DFVF_NORMAL,
    PSIZE = VLIT_D3DFVF_PSIZE,
    DIFFUSE = VLIT_D3DFVF_DIFFUSE,
    SPECULAR = VLIT_D3DFVF_SPECULAR,
    TEX1 = VLIT_D3DFVF_TEX1,
    XYZB2 = 0x008,
    BLENDED = XYZB2 | NORMAL | PSIZE | DIFFUSE | SPECULAR | TEX1,
    SCREEN = XYZRHW | DIFFUSE | SPECULAR | TEX1,
    UNTOUCHED = 0x5a5a5a5a
};

typedef struct blended {
    float position[3], weights[2], normal[3], size;
    uint32_t diffuse, specular;
    float uv[2];
} blended;

typedef struct screen {
    float position[4];
    uint32_t diffuse, specular;
    float uv[2];
    uint32_t padding;
} screen;

/* In camera space they lie 4 along z. The light shines along +z, so N.L = N.H = 0.6 and 1. */
static const blended VERTICES[3] = {
    {{9, 9, 9}},
    {{0, 0, 1}, {7, 7}, {0.8F, 0, -0.6F}, 7, 0x80ff6400, 0xffc80064, {0.25F, 0.5F}},
    {{1, 2, 1}, {7, 7}, {0, 0, -1}, 7, 0x400000c8, 0xff646464, {0.75F, 1}},
};
static const vlit_d3d_input INPUT = {VERTICES, BLENDED, .first = 1};

static vlit_context *open_device(const char *name)
{
    const vlit_options options = test_options(name);
    return test_context_create(&options);
}

static void set_scene(vlit_d3d *d3d)
{
    const float world[16] = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 1, 1};
    const float view[16] = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 2, 1};
    const float projection[16] = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 1, 0, 0, -1, 0};
    const vlit_d3d_light light = {
        VLIT_LIGHT_DIRECTIONAL, {1, 1, 1, 0}, {1, 1, 1, 0}, .Direction = {0, 0, 1}};
    const vlit_d3d_material material = {.Emissive = {0, 0.2F, 0, 0}, .Power = 2};
    const uint32_t states[][2] = {
        {VLIT_D3DRS_SPECULARENABLE, 1},
        {VLIT_D3DRS_LOCALVIEWER, 0},
        {VLIT_D3DRS_FOGENABLE, 1},
        {VLIT_D3DRS_FOGVERTEXMODE, VLIT_FOG_LINEAR},
        {VLIT_D3DRS_FOGEND, vlit_d3d_float_bits(5)},
    };
    for (size_t i = 0; i < sizeof states / sizeof *states; i++)
        assert_ok(vlit_d3d_set_render_state(d3d, states[i][0], states[i][1], ERR));
    assert_ok(vlit_d3d_set_transform(d3d, VLIT_D3DTS_WORLD, world, ERR));
    assert_ok(vlit_d3d_set_transform(d3d, VLIT_D3DTS_VIEW, view, ERR));
    assert_ok(vlit_d3d_set_transform(d3d, VLIT_D3DTS_PROJECTION, projection, ERR));
    assert_ok(vlit_d3d_set_viewport(d3d, &(vlit_d3d_viewport){10, 20, 640, 480, 0.5F, 1}, ERR));
    assert_ok(vlit_d3d_set_material(d3d, &material, ERR));
    assert_ok(vlit_d3d_set_light(d3d, 12, &light, ERR)); /* stays off */
    assert_ok(vlit_d3d_set_light(d3d, 900, &light, ERR));
    assert_ok(vlit_d3d_light_enable(d3d, 900, true, ERR));
}

static void sizes_follow_the_code(void **state)
{
    (void)state;
    static const uint32_t sizes[][2] = {
        {XYZ, 12},
        {XYZRHW, 16},
        {0x4002, 16},
        {0x006, 16},
        {0x00e | 0x1000, 32},
        {0x1e2, 32},
        {DIFFUSE, 4},
        {XYZ | 8 * TEX1, 76},
        {XYZ | 3 * TEX1 | 0x270000, 12 + 4 + 12 + 16},
        {BLENDED, sizeof(blended)},
    };
    uint32_t size = 0;
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++) {
        assert_ok(vlit_d3d_fvf_size(sizes[i][0], &size, ERR));
        assert_int_equal(size, sizes[i][1]);
    }
    assert_invalid(vlit_d3d_fvf_size(0, &size, ERR), "no element");
    assert_invalid(vlit_d3d_fvf_size(XYZ | 1, &size, ERR), "fvf is 0x3; it has a reserved bit");
    assert_invalid(vlit_d3d_fvf_size(XYZRHW | 0x4000, &size, ERR), "position bits");
    assert_invalid(vlit_d3d_fvf_size(XYZ | 9 * TEX1, &size, ERR), "more than 8");
    assert_invalid(vlit_d3d_fvf_size(0x9006, &size, ERR), "LASTBETA");
}

static void every_backend_gives_the_worked_vertices(void **state)
{
    /* The fog factor is (5 - 4) / 5, and the first vertex's highlight is 0.6 squared. */
    static const screen wanted[2] = {
        {{330, 260, 0.875F, 0.25F}, 0x80996f00, 0x33480024, {0.25F, 0.5F}, UNTOUCHED},
        {{410, 140, 0.875F, 0.25F}, 0x400033c8, 0x33646464, {0.75F, 1}, UNTOUCHED},
    };
    static const char *const devices[] = {"reference", "cpu", "vulkan"};
    set_scene(*state);
    for (int i = 0; i < 2 + HAS_VULKAN; i++) {
        screen lit[5];
        memset(lit, UNTOUCHED & 0xff, sizeof lit);
        const vlit_d3d_output output = {lit, SCREEN, sizeof *lit, 1, .offset = sizeof *lit};
        vlit_context *context = open_device(devices[i]);
        assert_ok(vlit_d3d_process_vertices(*state, context, &INPUT, &output, 2, 0, ERR));
        test_context_destroy(context);
        assert_memory_equal(&lit[2], wanted, sizeof wanted);
        assert_int_equal(lit[1].diffuse, UNTOUCHED);
        assert_memory_equal(&lit[1], &lit[4], sizeof *lit);
    }
}

static void an_output_gets_only_what_it_asks_for(void **state)
{
    set_scene(*state);
    vlit_context *context = open_device("reference");
    uint32_t words[8] = {0};
    vlit_d3d_output output = {words, DIFFUSE};
    assert_ok(vlit_d3d_process_vertices(*state, context, &INPUT, &output, 2, 0, ERR));
    assert_memory_equal(words, ((uint32_t[]){0x80996f00, 0x400033c8, 0}), 12);

    float floats[8] = {0};
    output = (vlit_d3d_output){floats, XYZ | NORMAL};
    assert_ok(vlit_d3d_process_vertices(*state, context, &INPUT, &output, 1,
                                        VLIT_D3DPV_DONOTCOPYDATA, ERR));
    assert_memory_equal(floats, ((float[]){330, 260, 0.875F, 0, 0, 0}), 24);
    assert_ok(vlit_d3d_process_vertices(*state, context, &INPUT, &output, 1, 0, ERR));
    assert_memory_equal(floats, ((float[]){330, 260, 0.875F, 0.8F, 0, -0.6F, 0}), 28);

    output.data = NULL;
    assert_ok(vlit_d3d_process_vertices(*state, context, &INPUT, &output, 0, 0, ERR));
    test_context_destroy(context);
}

static void a_described_job_runs_and_compares(void **state)
{
    set_scene(*state);
    uint32_t colors[4] = {0};
    const vlit_d3d_output output = {colors, DIFFUSE | SPECULAR};
    vlit_job job;
    vlit_draw draw;
    assert_ok(vlit_d3d_describe(*state, &INPUT, &output, 2, &job, &draw, ERR));
    vlit_context *context = open_device("cpu");
    assert_int_equal(test_run_and_compare(context, &job).compared, 2);
    test_context_destroy(context);
    assert_int_equal(colors[3], 0x33646464);
}

static void a_described_job_keeps_its_buffers(void **state)
{
    const vlit_buffer *from = (const vlit_buffer *)&VERTICES[0];
    const vlit_buffer *to = (const vlit_buffer *)&VERTICES[1];
    const vlit_d3d_input input = {NULL, 0x1e2, 0, 2, from, 100};
    const vlit_d3d_output output = {NULL, SCREEN, 48, 1, to, 200};
    vlit_job job;
    vlit_draw draw;
    assert_ok(vlit_d3d_describe(*state, &input, &output, 5, &job, &draw, ERR));
    assert_ptr_equal(draw.vertices.colors[0].buffer, from);
    assert_int_equal(draw.vertices.colors[0].offset, 100 + 2 * 32 + 16);
    assert_int_equal(draw.vertices.colors[0].stride, 32);
    assert_int_equal(draw.vertices.normal.format, VLIT_FORMAT_NONE);
    assert_ptr_equal(draw.specular.buffer, to);
    assert_int_equal(draw.specular.offset, 200 + 48 + 20);
}

#if HAS_GPU_HELPERS
static void a_described_job_is_recorded(void **state)
{
    set_scene(*state);
    vlit_context *context = open_device("vulkan");
    vlit_vulkan_device handles;
    gpu_device gpu = {0};
    gpu_buffer memory = {0};
    vlit_buffer *buffer = NULL;
    vlit_frame *frame = NULL;
    screen lit[2] = {0};
    assert_ok(vlit_vulkan_handles(context, &handles, ERR));
    assert_ok(gpu_open(&gpu, &handles, ERR));
    assert_ok(gpu_buffer_create(&gpu, sizeof VERTICES + sizeof lit,
                                VK_BUFFER_USAGE_STORAGE_BUFFER_BIT, GPU_PLACE_HOST, &memory, ERR));
    assert_ok(gpu_buffer_write(&gpu, &memory, 0, VERTICES, sizeof VERTICES, ERR));
    const vlit_buffer_desc desc = {memory.handle, memory.size, memory.usage};
    assert_ok(vlit_buffer_register(context, &desc, &buffer, ERR));
    assert_ok(vlit_frame_create(context, &frame, ERR));

    const vlit_d3d_input input = {NULL, BLENDED, 0, 1, buffer, 0};
    const vlit_d3d_output output = {NULL, SCREEN, sizeof *lit, 0, buffer, sizeof VERTICES};
    vlit_job job;
    vlit_draw draw;
    assert_ok(vlit_d3d_describe(*state, &input, &output, 2, &job, &draw, ERR));
    assert_ok(gpu_begin(&gpu, ERR));
    assert_ok(vlit_frame_record(frame, gpu.commands, &job, ERR));
    assert_ok(vlit_d3d_light_enable(*state, 900, false, ERR)); /* too late to matter */
    assert_ok(gpu_finish(&gpu, ERR));
    assert_ok(gpu_buffer_read(&gpu, &memory, sizeof VERTICES, lit, sizeof lit, ERR));
    assert_int_equal(lit[0].diffuse, 0x80996f00);
    assert_int_equal(lit[1].specular, 0x33646464);

    vlit_frame_destroy(frame);
    vlit_buffer_release(buffer);
    gpu_buffer_destroy(&gpu, &memory);
    gpu_close(&gpu);
    test_context_destroy(context);
}
#endif

#define PROCESS(input, output, count, flags)                                                       \
    vlit_d3d_process_vertices(*state, context, &(input), &(output), count, flags, ERR)

static void bad_vertices_are_refused_before_anything_is_written(void **state)
{
    vlit_context *context = open_device("reference");
    screen lit[4] = {0};
    const screen zeros[4] = {0};
    vlit_d3d_output output = {lit, SCREEN};
    assert_invalid(PROCESS(INPUT, output, 2, 0), "the viewport is empty");
    set_scene(*state);
    assert_invalid(PROCESS(INPUT, output, 2, 2), "flags is 0x2");
    assert_invalid(PROCESS(((vlit_d3d_input){VERTICES, SCREEN}), output, 1, 0), "D3DFVF_XYZRHW");
    assert_invalid(PROCESS(((vlit_d3d_input){VERTICES, NORMAL}), output, 1, 0), "no position");
    assert_invalid(PROCESS(((vlit_d3d_input){VERTICES, XYZ, 8}), output, 1, 0),
                   "input.stride is 8");
    assert_invalid(PROCESS(((vlit_d3d_input){NULL, XYZ}), output, 1, 0), "input.data is null");
    assert_invalid(PROCESS(((vlit_d3d_input){lit, XYZ, .offset = 28}), output, 1, 0), "overlaps");
    assert_invalid(PROCESS(INPUT, ((vlit_d3d_output){lit, BLENDED}), 1, 0), "output.fvf must have");
    assert_invalid(PROCESS(INPUT, ((vlit_d3d_output){lit, 3}), 1, 0), "output.fvf is 0x3");
    assert_invalid(PROCESS(INPUT, ((vlit_d3d_output){lit, XYZ, .reserved = {0, 1}}), 1, 0),
                   "reserved");
    assert_refused(PROCESS(((vlit_d3d_input){VERTICES, 0x4002}), output, 1, 0),
                   VLIT_ERROR_UNSUPPORTED, "D3DFVF_XYZW");
    assert_refused(PROCESS(INPUT, output, UINT64_MAX, 0), VLIT_ERROR_LIMIT, "limit");
    assert_refused(
        PROCESS(INPUT, ((vlit_d3d_output){lit, DIFFUSE, .first = UINT64_C(1) << 62}), 1, 0),
        VLIT_ERROR_LIMIT, "output.offset, first");
    assert_ok(vlit_d3d_set_material(*state, &(vlit_d3d_material){.Power = NAN}, ERR));
    assert_invalid(PROCESS(INPUT, output, 2, 0), "material.Power is NaN");
    test_context_destroy(context);
    assert_memory_equal(lit, zeros, sizeof lit);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sizes_follow_the_code),
        D3D_TEST(every_backend_gives_the_worked_vertices),
        D3D_TEST(an_output_gets_only_what_it_asks_for),
        D3D_TEST(a_described_job_runs_and_compares),
        D3D_TEST(a_described_job_keeps_its_buffers),
#if HAS_GPU_HELPERS
        D3D_TEST(a_described_job_is_recorded),
#endif
        D3D_TEST(bad_vertices_are_refused_before_anything_is_written),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
