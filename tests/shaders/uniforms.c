/* The host's half of vlit/shader.h: where blocks go, keys, reuse and refusals. */
#include "support/check.h"
#include "support/scene.h"

#include <vlit/shader.h>

#include <fenv.h>
#include <math.h>
#include <string.h>

static const uint32_t LIT_FVF = VLIT_D3DFVF_XYZ | VLIT_D3DFVF_NORMAL;

static uint32_t memory[8192];
static vlit_shader_state written;

static vlit_uniform_buffer empty_buffer(void)
{
    memset(memory, 0xee, sizeof memory);
    return (vlit_uniform_buffer){VLIT_SHADER_VERSION, .data = memory, .end = sizeof memory};
}

static bool untouched(uint64_t from, uint64_t to)
{
    bool same = true;
    for (uint64_t i = from; i < to; i++)
        same = same && ((const uint8_t *)memory)[i] == 0xee;
    return same;
}

static vlit_result write_scene(const test_scene *scene, vlit_uniform_buffer *buffer)
{
    return vlit_job_write_uniforms(&scene->job, scene->draws, buffer, &written, &test_error);
}

static vlit_result write_d3d(const vlit_d3d *d3d, vlit_d3d_input input, vlit_uniform_buffer *buffer)
{
    return vlit_d3d_write_uniforms(d3d, &input, buffer, &written, &test_error);
}

static uint64_t key_of(const test_scene *scene)
{
    vlit_uniform_buffer buffer = empty_buffer();
    assert_ok(write_scene(scene, &buffer));
    assert_int_not_equal(written.key, 0);
    return written.key;
}

static void blocks_are_aligned_and_stay_within_the_buffer(void **state)
{
    (void)state;
    test_scene scene = test_scene_create((test_recipe){.vertices = 1, .lights = 2});
    for (uint32_t alignment = 0; alignment <= 64; alignment += 64) {
        vlit_uniform_buffer buffer = empty_buffer();
        buffer.alignment = alignment;
        buffer.next = 4;
        buffer.end = 5000;
        const uint32_t step = alignment ? alignment : 256;
        uint64_t before = buffer.next;
        for (; write_scene(&scene, &buffer) == VLIT_OK; before = buffer.next) {
            scene.draws->world[12] += 1;
            assert_int_equal(written.offset % step, 0);
            assert_between(written.offset, before, before + step - 1);
            assert_between(written.offset, 0, buffer.end - VLIT_SHADER_UNIFORM_RANGE);
            assert_between(buffer.next - written.offset, 1, 512);
        }
        assert_refused(write_scene(&scene, &buffer), VLIT_ERROR_MEMORY, "buffer is full");
        assert_int_equal(buffer.next, before);
        assert_true(before + step + VLIT_SHADER_UNIFORM_RANGE > buffer.end);
        assert_true(untouched(0, 4) && untouched(buffer.next, sizeof memory));
    }
    test_scene_destroy(&scene);
}

static void the_key_follows_the_state_and_not_its_numbers(void **state)
{
    (void)state;
    test_scene scene = test_scene_create((test_recipe){.seed = 1, .vertices = 1, .lights = 4});
    test_scene other = test_scene_create((test_recipe){.seed = 2, .vertices = 9, .lights = 4});
    const vlit_light first = other.lights[0];
    other.lights[0] = other.lights[2];
    other.lights[2] = first;
    other.draws->vertices.normal.format = VLIT_FORMAT_SNORM8X4;
    other.draws->diffuse = other.draws->specular = (vlit_output){0};
    const uint64_t key = key_of(&scene);
    assert_int_equal(key_of(&other), key);
    test_scene_make_resident(&other, test_context());
    other.draws->vertices = (vlit_vertices){0};
    assert_int_equal(key_of(&other), key);

    scene.lights[1].type = VLIT_LIGHT_DIRECTIONAL;
    assert_int_not_equal(key_of(&scene), key);
    other.draws->state.fog.mode = VLIT_FOG_EXP;
    assert_int_not_equal(key_of(&other), key);
    test_scene_destroy(&scene);
    test_scene_destroy(&other);
}

static void a_ninth_light_is_refused_if_it_would_shine(void **state)
{
    (void)state;
    test_scene scene = test_scene_create((test_recipe){.vertices = 1, .lights = 20});
    vlit_uniform_buffer buffer = empty_buffer();
    assert_refused(write_scene(&scene, &buffer), VLIT_ERROR_LIMIT, "takes 20 enabled lights");
    for (size_t i = 0; i < 11; i++)
        scene.lights[i].enabled = false;
    assert_refused(write_scene(&scene, &buffer), VLIT_ERROR_LIMIT, "limit of 8");
    assert_true(buffer.next == 0 && untouched(0, sizeof memory));
    scene.draws->state.lighting = false;
    assert_ok(write_scene(&scene, &buffer));
    scene.draws->state.lighting = true;

    const uint32_t indices[] = {0, 12, 12, 13, 14, 15, 16, 17, 18, 19};
    scene.draws->own_lights = true;
    scene.draws->light_indices = indices;
    scene.draws->light_index_count = 10;
    assert_refused(write_scene(&scene, &buffer), VLIT_ERROR_LIMIT, "takes 9 enabled lights");
    scene.draws->light_index_count = 9;
    assert_ok(write_scene(&scene, &buffer));
    scene.lights[18].diffuse.g = NAN;
    assert_refused(write_scene(&scene, &buffer), VLIT_ERROR_INVALID, "lights[18].diffuse.g");
    scene.job.light_count = 18;
    assert_refused(write_scene(&scene, &buffer), VLIT_ERROR_INVALID, "draw->light_indices[8]");
    test_scene_destroy(&scene);
}

static bool scene_appends(const test_scene *scene, vlit_uniform_buffer *buffer)
{
    const uint64_t before = buffer->next;
    assert_ok(write_scene(scene, buffer));
    return buffer->next != before;
}

/* Each change that can reach a colour gives one new block. */
static void a_job_reuses_a_block_only_while_nothing_changes(void **state)
{
    (void)state;
    test_scene scene =
        test_scene_create((test_recipe){.vertices = 4, .lights = 3, .with = TEST_TWEENED});
    vlit_draw *draw = scene.draws;
    vlit_uniform_buffer buffer = empty_buffer();
    assert_true(scene_appends(&scene, &buffer));
#define CHANGE(statement)                                                                          \
    statement;                                                                                     \
    assert_true(scene_appends(&scene, &buffer));                                                   \
    assert_false(scene_appends(&scene, &buffer))
    CHANGE(scene.job.view[13] += 1);
    CHANGE(draw->world[0] *= 2);
    CHANGE(draw->material.power += 1);
    CHANGE(draw->state.back_face = true);
    CHANGE(draw->unclamped = true);
    CHANGE(draw->vertices.colors[0] = (vlit_attribute){0});
    CHANGE(scene.poses->tween += 1);
    CHANGE(draw->pose = NULL);
    CHANGE(scene.lights[2].diffuse.r += 1);
    CHANGE(scene.lights[2].enabled = false);
    CHANGE(test_scene_choose_lights(&scene, 1, 0));
    CHANGE(scene.job.dialect = VLIT_DIALECT_D3D6);
#undef CHANGE
    draw->first_vertex = draw->vertex_count = 2;
    draw->vertices.normal.data = memory;
    scene.lights[0].diffuse.r += 1; /* the draw has none of them now */
    assert_false(scene_appends(&scene, &buffer));
    draw->reserved[1] = 1;
    assert_refused(write_scene(&scene, &buffer), VLIT_ERROR_INVALID, "draw->reserved");
    test_scene_destroy(&scene);

    scene = test_scene_create((test_recipe){.vertices = 1, .with = TEST_BLENDED});
    buffer.has_palette = true;
    assert_true(scene_appends(&scene, &buffer));
    scene.matrices[0][12] += 1;
    assert_true(scene_appends(&scene, &buffer));
    test_scene_destroy(&scene);
}

static void the_hosts_rounding_changes_no_byte(void **state)
{
    (void)state;
    test_scene scene = test_scene_create((test_recipe){.vertices = 1, .lights = 8});
    vlit_uniform_buffer buffer = empty_buffer();
    assert_ok(write_scene(&scene, &buffer));
    const size_t size = (size_t)buffer.next;
    buffer.next = 1024;
    assert_int_equal(fesetround(FE_UPWARD), 0);
    const vlit_result result = write_scene(&scene, &buffer);
    const int mode = fegetround();
    fesetround(FE_TONEAREST);
    assert_ok(result);
    assert_int_equal(mode, FE_UPWARD);
    assert_memory_equal(memory, (const char *)memory + 1024, size);
    test_scene_destroy(&scene);
}

static void bad_buffers_are_refused(void **state)
{
    (void)state;
    test_scene scene = test_scene_create((test_recipe){.vertices = 1});
    vlit_uniform_buffer buffers[6];
    for (size_t i = 0; i < TEST_COUNT(buffers); i++)
        buffers[i] = empty_buffer();
    const char *const causes[] = {"version is 0",  "alignment is 48", "data is null",
                                  "multiple of 4", "next is",         "reserved"};
    buffers[0].version = 0;
    buffers[1].alignment = 48;
    buffers[2].data = NULL;
    buffers[3].data = (char *)memory + 2;
    buffers[4].next = UINT64_MAX;
    buffers[5].reserved[6] = 1;
    for (size_t i = 0; i < TEST_COUNT(buffers); i++)
        assert_refused(write_scene(&scene, &buffers[i]), VLIT_ERROR_INVALID, causes[i]);
    buffers[0].version = VLIT_SHADER_VERSION + 1;
    assert_refused(write_scene(&scene, buffers), VLIT_ERROR_UNSUPPORTED, "version");
    assert_refused(write_scene(&scene, NULL), VLIT_ERROR_INVALID, "buffer is null");
    assert_true(untouched(0, sizeof memory));
    test_scene_destroy(&scene);
}

static void bad_draws_are_refused(void **state)
{
    (void)state;
    test_scene scene = test_scene_create((test_recipe){.vertices = 1, .with = TEST_BLENDED});
    scene.draws->vertex_count = 0; /* which would excuse a job's draw from much of this */
    vlit_uniform_buffer buffer = empty_buffer();
    assert_refused(write_scene(&scene, &buffer), VLIT_ERROR_INVALID, "VLIT_PALETTE_BINDING");
    buffer.has_palette = true;
    buffer.end = VLIT_SHADER_UNIFORM_RANGE + 1024;
    assert_refused(write_scene(&scene, &buffer), VLIT_ERROR_MEMORY, "buffer is full");
    scene.matrices[23][5] = NAN;
    assert_refused(write_scene(&scene, &buffer), VLIT_ERROR_INVALID, "draw->pose->matrices[23]");
    scene.poses->matrices = NULL;
    scene.poses->matrix_buffer = (const void *)memory;
    assert_refused(write_scene(&scene, &buffer), VLIT_ERROR_INVALID, "in host memory");
    scene.pose_attributes->weights.format = VLIT_FORMAT_NONE;
    assert_refused(write_scene(&scene, &buffer), VLIT_ERROR_INVALID, "weights is absent");
    scene.draws->pose = NULL;
    scene.draws->state.diffuse_source = (vlit_source)7;
    assert_refused(write_scene(&scene, &buffer), VLIT_ERROR_INVALID, "draw->state.diffuse_source");
    scene.job.view[2] = INFINITY;
    assert_refused(write_scene(&scene, &buffer), VLIT_ERROR_INVALID, "view[2]");
    assert_true(buffer.next == 0 && untouched(0, sizeof memory));
    test_scene_destroy(&scene);
}

static vlit_d3d *create_device(void)
{
    vlit_d3d *d3d = NULL;
    assert_ok(vlit_d3d_create(NULL, &d3d, &test_error));
    assert_ok(vlit_d3d_light_enable(d3d, 3, true, &test_error));
    return d3d;
}

/* Whether a call appends a block. The next one must not. */
static bool appends(const vlit_d3d *d3d, vlit_d3d_input input, vlit_uniform_buffer *buffer)
{
    const uint64_t before = buffer->next;
    assert_ok(write_d3d(d3d, input, buffer));
    const vlit_shader_state first = written;
    const uint64_t after = buffer->next;
    written = (vlit_shader_state){0};
    assert_ok(write_d3d(d3d, input, buffer));
    assert_memory_equal(&written, &first, sizeof first);
    assert_int_equal(buffer->next, after);
    return after != before;
}

static void direct3d_reuses_a_block_only_while_nothing_changes(void **state)
{
    (void)state;
    vlit_d3d *d3d = create_device();
    vlit_d3d *twin = create_device();
    vlit_uniform_buffer buffer = empty_buffer();
    vlit_d3d_input input = {.fvf = LIT_FVF};
    const float matrix[16] = {[0] = 2, [5] = 2, [10] = 2, [15] = 1};
    assert_true(appends(twin, input, &buffer));
    assert_true(appends(d3d, input, &buffer));
    assert_ok(vlit_d3d_set_transform(d3d, VLIT_D3DTS_PROJECTION, matrix, &test_error));
    assert_false(appends(d3d, input, &buffer));
    assert_ok(vlit_d3d_set_transform(d3d, VLIT_D3DTS_WORLD, matrix, &test_error));
    assert_true(appends(d3d, input, &buffer));
    assert_ok(vlit_d3d_set_transform(d3d, VLIT_D3DTS_VIEW, matrix, &test_error));
    assert_true(appends(d3d, input, &buffer));
    assert_ok(vlit_d3d_light_enable(d3d, 3, false, &test_error));
    assert_true(appends(d3d, input, &buffer));
    assert_ok(vlit_d3d_set_material(d3d, &(vlit_d3d_material){.Power = 3}, &test_error));
    assert_true(appends(d3d, input, &buffer));
    assert_ok(vlit_d3d_set_render_state(d3d, VLIT_D3DRS_AMBIENT, 1, &test_error));
    assert_true(appends(d3d, input, &buffer));
    input.fvf |= VLIT_D3DFVF_DIFFUSE;
    assert_true(appends(d3d, input, &buffer));
    buffer.data = memory + 64;
    assert_true(appends(d3d, input, &buffer));
    buffer.next = 0;
    assert_true(appends(d3d, input, &buffer));
    vlit_d3d_destroy(d3d);
    vlit_d3d_destroy(twin);
}

static void a_declaration_needs_no_streams(void **state)
{
    (void)state;
    vlit_d3d *d3d = create_device();
    vlit_uniform_buffer buffer = empty_buffer();
    assert_ok(write_d3d(d3d, (vlit_d3d_input){.fvf = VLIT_D3DFVF_XYZ}, &buffer));
    const uint64_t without_normal = written.key;
    assert_ok(write_d3d(d3d, (vlit_d3d_input){.fvf = LIT_FVF}, &buffer));
    const uint64_t with_normal = written.key;
    assert_int_not_equal(with_normal, without_normal);

    /* A position, and a normal in stream 1, both of three floats. */
    vlit_d3d_element elements[] = {{0, 0, 2, 0, 0}, {1, 0, 2, 0, 3}, {0xff, 0, 17}};
    vlit_d3d_declaration declaration = {elements};
    const vlit_d3d_input input = {.declaration = &declaration};
    assert_true(appends(d3d, input, &buffer));
    assert_int_equal(written.key, with_normal);
    declaration.streams = &(vlit_d3d_stream){.data = memory, .stride = 12};
    declaration.stream_count = 1;
    assert_true(appends(d3d, input, &buffer));
    assert_int_equal(written.key, without_normal);
    vlit_d3d_destroy(d3d);
}

static void direct3d_errors_are_in_its_words(void **state)
{
    (void)state;
    vlit_d3d *d3d = create_device();
    vlit_uniform_buffer buffer = empty_buffer();
    const vlit_d3d_input input = {.fvf = LIT_FVF};
    assert_refused(write_d3d(d3d, (vlit_d3d_input){0}, &buffer), VLIT_ERROR_INVALID, "input.fvf");
    for (uint32_t i = 0; i < 9; i++)
        assert_ok(vlit_d3d_light_enable(d3d, i, true, &test_error));
    assert_refused(write_d3d(d3d, input, &buffer), VLIT_ERROR_LIMIT, "takes 9 enabled lights");
    assert_ok(vlit_d3d_set_material(d3d, &(vlit_d3d_material){.Diffuse.b = NAN}, &test_error));
    assert_refused(write_d3d(d3d, input, &buffer), VLIT_ERROR_INVALID, "material.Diffuse.b");
    assert_true(buffer.next == 0 && untouched(0, sizeof memory));
    vlit_d3d_destroy(d3d);
}

int main(void)
{
    test_use_device("reference");
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(blocks_are_aligned_and_stay_within_the_buffer),
        cmocka_unit_test(the_key_follows_the_state_and_not_its_numbers),
        cmocka_unit_test(a_ninth_light_is_refused_if_it_would_shine),
        cmocka_unit_test(a_job_reuses_a_block_only_while_nothing_changes),
        cmocka_unit_test(the_hosts_rounding_changes_no_byte),
        cmocka_unit_test(bad_buffers_are_refused),
        cmocka_unit_test(bad_draws_are_refused),
        cmocka_unit_test(direct3d_reuses_a_block_only_while_nothing_changes),
        cmocka_unit_test(a_declaration_needs_no_streams),
        cmocka_unit_test(direct3d_errors_are_in_its_words)};
    const int failed = cmocka_run_group_tests(tests, NULL, NULL);
    return failed + test_finish();
}
