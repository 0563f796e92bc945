/* Setting, reading back, saving and restoring. */
#include "fixture.h"

#include <stdlib.h>

static const vlit_d3d_light SPOT = {VLIT_LIGHT_SPOT,
                                    {1, 2, 3, 4},
                                    {5, 6, 7, 8},
                                    {9, 10, 11, 12},
                                    {13, 14, 15},
                                    {16, 17, 18},
                                    19,
                                    20,
                                    21,
                                    22,
                                    23,
                                    0.5F,
                                    0.75F};
static const float SCALE[16] = {2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 1};
static const float MOVE[16] = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 3, 4, 5, 1};

typedef struct described {
    vlit_job job;
    vlit_draw draw;
} described;

static described describe(const vlit_d3d *d3d)
{
    described result;
    assert_ok(vlit_d3d_describe(d3d, NULL, NULL, 0, &result.job, &result.draw, ERR));
    assert_ok(vlit_job_validate(&result.job, ERR));
    return result;
}

static void assert_state(vlit_state ours, vlit_state wanted)
{
    assert_int_equal(ours.lighting, wanted.lighting);
    assert_int_equal(ours.specular_enable, wanted.specular_enable);
    assert_int_equal(ours.local_viewer, wanted.local_viewer);
    assert_int_equal(ours.normalize_normals, wanted.normalize_normals);
    assert_int_equal(ours.color_vertex, wanted.color_vertex);
    assert_int_equal(ours.right_handed, wanted.right_handed);
    assert_memory_equal(&ours.ambient, &wanted.ambient, sizeof ours.ambient);
    assert_int_equal(ours.diffuse_source, wanted.diffuse_source);
    assert_int_equal(ours.specular_source, wanted.specular_source);
    assert_int_equal(ours.ambient_source, wanted.ambient_source);
    assert_int_equal(ours.emissive_source, wanted.emissive_source);
    assert_memory_equal(&ours.fog, &wanted.fog, offsetof(vlit_fog, radial) + sizeof(bool));
}

static void a_new_state_is_the_default_one(void **state)
{
    const described ours = describe(*state);
    const vlit_draw wanted = vlit_draw_default();
    assert_state(ours.draw.state, wanted.state);
    assert_memory_equal(&ours.draw.material, &wanted.material, sizeof wanted.material);
    assert_memory_equal(ours.draw.world, wanted.world, sizeof wanted.world);
    assert_memory_equal(ours.job.view, wanted.world, sizeof wanted.world);
    assert_int_equal(ours.job.light_count, 0);
    assert_int_equal(get(*state, 22), 3); /* CULLMODE is CCW */
}

/* Each state alone changes its own field and no other. */
#define STEP(name, value, field, result)                                                           \
    set(*state, VLIT_D3DRS_##name, value);                                                         \
    wanted.field = result;                                                                         \
    assert_int_equal(get(*state, VLIT_D3DRS_##name), value);                                       \
    assert_state(describe(*state).draw.state, wanted)

static void each_render_state_reaches_its_field(void **state)
{
    vlit_state wanted = vlit_state_default();
    STEP(LIGHTING, 0, lighting, false);
    STEP(SPECULARENABLE, 0x100, specular_enable, true);
    STEP(LOCALVIEWER, 0, local_viewer, false);
    STEP(NORMALIZENORMALS, 1, normalize_normals, true);
    STEP(COLORVERTEX, 0, color_vertex, false);
    STEP(AMBIENT, 0x00ff0000, ambient.r, 1);
    STEP(DIFFUSEMATERIALSOURCE, 2, diffuse_source, VLIT_SOURCE_COLOR2);
    STEP(SPECULARMATERIALSOURCE, 0, specular_source, VLIT_SOURCE_MATERIAL);
    STEP(AMBIENTMATERIALSOURCE, 1, ambient_source, VLIT_SOURCE_COLOR1);
    STEP(EMISSIVEMATERIALSOURCE, 2, emissive_source, VLIT_SOURCE_COLOR2);
    STEP(FOGSTART, vlit_d3d_float_bits(2), fog.start, 2);
    STEP(FOGEND, 0x41000000, fog.end, 8);
    STEP(FOGDENSITY, vlit_d3d_float_bits(0.25F), fog.density, 0.25F);
    STEP(RANGEFOGENABLE, 1, fog.radial, true);
    STEP(FOGVERTEXMODE, VLIT_FOG_EXP2, fog.mode, VLIT_FOG_NONE);
    STEP(FOGENABLE, 1, fog.mode, VLIT_FOG_EXP2);
    STEP(FOGTABLEMODE, VLIT_FOG_LINEAR, fog.mode, VLIT_FOG_NONE);
}

static void what_is_not_implemented_is_refused_by_name(void **state)
{
    const vlit_result no = VLIT_ERROR_UNSUPPORTED;
    assert_refused(vlit_d3d_set_render_state(*state, 184, 1, ERR), no,
                   "D3DRS_ENABLEADAPTIVETESSELLATION");
    assert_int_equal(get(*state, 184), 0);
    assert_invalid(vlit_d3d_set_render_state(*state, 256, 0, ERR), "state is 256");
    assert_invalid(vlit_d3d_set_render_state(*state, UINT32_MAX, 0, ERR), "state is 4294967295");
}

static void a_light_is_read_back_and_keeps_its_switch(void **state)
{
    vlit_d3d_light light;
    assert_invalid(vlit_d3d_get_light(*state, UINT32_MAX, &light, ERR),
                   "light 4294967295 was never set");
    assert_ok(vlit_d3d_set_light(*state, UINT32_MAX, &SPOT, ERR));
    assert_false(is_on(*state, UINT32_MAX));
    assert_ok(vlit_d3d_light_enable(*state, UINT32_MAX, true, ERR));
    assert_ok(vlit_d3d_set_light(*state, UINT32_MAX, &SPOT, ERR));
    assert_true(is_on(*state, UINT32_MAX));

    light = SPOT;
    light.Attenuation1 = -1;
    assert_invalid(vlit_d3d_set_light(*state, UINT32_MAX, &light, ERR),
                   "light 4294967295: Attenuation1 is -1");
    assert_ok(vlit_d3d_get_light(*state, UINT32_MAX, &light, ERR));
    assert_memory_equal(&light, &SPOT, sizeof light);

    /* From `diffuse` to `phi`, a vlit_light has the same floats in the same order. */
    const vlit_job job = describe(*state).job;
    assert_int_equal(job.light_count, 1);
    assert_memory_equal(&job.lights[0].diffuse, &SPOT.Diffuse, sizeof SPOT - sizeof SPOT.Type);
}

static void enabling_an_unset_index_makes_a_white_light(void **state)
{
    const vlit_d3d_light wanted = {VLIT_LIGHT_DIRECTIONAL, {1, 1, 1, 0}, .Direction = {0, 0, 1}};
    vlit_d3d_light light;
    for (uint32_t on = 0; on < 2; on++) {
        assert_ok(vlit_d3d_light_enable(*state, 1000 + on, on, ERR));
        assert_ok(vlit_d3d_get_light(*state, 1000 + on, &light, ERR));
        assert_memory_equal(&light, &wanted, sizeof light);
        assert_int_equal(is_on(*state, 1000 + on), on);
    }
}

static void many_sparse_lights_stay_apart(void **state)
{
    const uint32_t many = 50000;
    vlit_d3d_light light = SPOT;
    for (uint32_t i = many; i-- > 0;) {
        light.Range = (float)i;
        assert_ok(vlit_d3d_set_light(*state, i << 16, &light, ERR));
        assert_ok(vlit_d3d_light_enable(*state, i << 16, i % 3 == 0, ERR));
    }
    for (uint32_t i = 0; i < many; i++) {
        assert_ok(vlit_d3d_get_light(*state, i << 16, &light, ERR));
        assert_int_equal((uint32_t)light.Range, i);
        assert_int_equal(is_on(*state, i << 16), i % 3 == 0);
    }
    uint32_t indices[3] = {0};
    size_t count = 0;
    assert_ok(vlit_d3d_list_lights(*state, indices, 2, &count, ERR));
    assert_int_equal(count, many);
    assert_int_equal(indices[1], (many - 2) << 16);
    assert_int_equal(indices[2], 0);
}

static void transforms_go_by_the_numbers_of_each_version(void **state)
{
    static const uint32_t same[][2] = {{1, 256}, {4, 257}, {6, 259}, {23, 23}, {511, 511}, {3, 3}};
    float matrix[16];
    for (size_t i = 0; i < sizeof same / sizeof *same; i++) {
        assert_ok(vlit_d3d_get_transform(*state, same[i][1], matrix, ERR));
        assert_true(matrix[12] == 0);
        assert_ok(vlit_d3d_set_transform(*state, same[i][0], MOVE, ERR));
        assert_ok(vlit_d3d_get_transform(*state, same[i][1], matrix, ERR));
        assert_memory_equal(matrix, MOVE, sizeof matrix);
    }
    static const uint32_t unknown[] = {0, 7, 15, 24, 255, 512};
    for (size_t i = 0; i < sizeof unknown / sizeof *unknown; i++)
        assert_invalid(vlit_d3d_set_transform(*state, unknown[i], MOVE, ERR),
                       "D3DTRANSFORMSTATETYPE");

    assert_ok(vlit_d3d_set_transform(*state, VLIT_D3DTS_VIEW, SCALE, ERR));
    assert_ok(vlit_d3d_multiply_transform(*state, VLIT_D3DTS_VIEW, MOVE, ERR));
    const float moved_then_scaled[16] = {2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 2, 0, 6, 8, 10, 1};
    const described ours = describe(*state);
    assert_memory_equal(ours.job.view, moved_then_scaled, sizeof matrix);
    assert_memory_equal(ours.draw.world, MOVE, sizeof matrix);
}

static void restoring_brings_back_everything(void **state)
{
    vlit_d3d *d3d = *state, *saved = NULL;
    vlit_d3d_material material = {{1, 2, 3, 4}, {5, 6, 7, 8}, {9, 1, 2, 3}, {4, 5, 6, 7}, 8};
    const vlit_d3d_material first = material;
    vlit_d3d_viewport viewport = {1, 2, 3, 4, 0, 1};
    assert_ok(vlit_d3d_set_material(d3d, &material, ERR));
    assert_ok(vlit_d3d_set_viewport(d3d, &viewport, ERR));
    assert_ok(vlit_d3d_set_transform(d3d, VLIT_D3DTS_WORLD, MOVE, ERR));
    assert_ok(vlit_d3d_light_enable(d3d, 5, true, ERR));
    assert_ok(vlit_d3d_set_light(d3d, 70, &SPOT, ERR));
    set(d3d, VLIT_D3DRS_AMBIENT, 0x123456);
    assert_ok(vlit_d3d_create(NULL, &saved, ERR));
    assert_ok(vlit_d3d_copy(saved, d3d, ERR));

    assert_ok(vlit_d3d_set_material(d3d, &(vlit_d3d_material){0}, ERR));
    assert_ok(vlit_d3d_set_viewport(d3d, &(vlit_d3d_viewport){0}, ERR));
    assert_ok(vlit_d3d_set_transform(d3d, VLIT_D3DTS_WORLD, SCALE, ERR));
    set(d3d, VLIT_D3DRS_AMBIENT, 0);
    for (uint32_t i = 0; i < 100; i++)
        assert_ok(vlit_d3d_light_enable(d3d, i, i != 5, ERR));
    assert_ok(vlit_d3d_copy(d3d, saved, ERR));
    assert_ok(vlit_d3d_copy(d3d, d3d, ERR));
    vlit_d3d_destroy(saved);

    assert_ok(vlit_d3d_get_material(d3d, &material, ERR));
    assert_memory_equal(&material, &first, sizeof first);
    assert_ok(vlit_d3d_get_viewport(d3d, &viewport, ERR));
    assert_int_equal(viewport.Width, 3);
    assert_int_equal(get(d3d, VLIT_D3DRS_AMBIENT), 0x123456);
    assert_true(is_on(d3d, 5));
    assert_false(is_on(d3d, 70));
    assert_invalid(vlit_d3d_get_light_enable(d3d, 6, &(bool){0}, ERR), "light 6");
    const described ours = describe(d3d);
    assert_int_equal(ours.job.light_count, 2);
    assert_memory_equal(ours.draw.world, MOVE, sizeof MOVE);
    assert_memory_equal(&ours.draw.material, &first, sizeof first);
}

typedef struct heap {
    int allowed, live;
} heap;

static void *rationed_allocate(void *user, size_t size)
{
    heap *counts = user;
    if (counts->allowed == 0)
        return NULL;
    counts->allowed--;
    counts->live++;
    return malloc(size);
}

static void rationed_release(void *user, void *memory)
{
    ((heap *)user)->live--;
    free(memory);
}

static void running_out_of_memory_changes_nothing(void **state)
{
    heap counts = {0};
    const vlit_allocator allocator = {rationed_allocate, rationed_release, &counts};
    vlit_d3d *d3d = *state;
    assert_refused(vlit_d3d_create(&allocator, &d3d, ERR), VLIT_ERROR_MEMORY, "memory");
    assert_null(d3d);
    counts.allowed = 2;
    assert_ok(vlit_d3d_create(&allocator, &d3d, ERR));
    for (uint32_t i = 0; i < 8; i++)
        assert_ok(vlit_d3d_light_enable(d3d, i, true, ERR));
    assert_refused(vlit_d3d_set_light(d3d, 8, &SPOT, ERR), VLIT_ERROR_MEMORY, "memory");

    for (uint32_t i = 0; i < 9; i++)
        assert_ok(vlit_d3d_light_enable(*state, i, false, ERR));
    set(*state, VLIT_D3DRS_LIGHTING, 0);
    assert_refused(vlit_d3d_copy(d3d, *state, ERR), VLIT_ERROR_MEMORY, "memory");
    assert_int_equal(describe(d3d).job.light_count, 8);
    assert_true(is_on(d3d, 7));
    assert_int_equal(get(d3d, VLIT_D3DRS_LIGHTING), 1);

    vlit_d3d_block *block = NULL;
    assert_refused(vlit_d3d_begin_block(d3d, ERR), VLIT_ERROR_MEMORY, "memory");
    assert_ok(vlit_d3d_begin_block(*state, ERR));
    set(*state, VLIT_D3DRS_LIGHTING, 0);
    assert_ok(vlit_d3d_light_enable(*state, 8, true, ERR));
    assert_ok(vlit_d3d_end_block(*state, &block, ERR));
    assert_refused(vlit_d3d_block_apply(block, d3d, ERR), VLIT_ERROR_MEMORY, "memory");
    assert_int_equal(get(d3d, VLIT_D3DRS_LIGHTING), 1);
    vlit_d3d_block_destroy(block);
    counts.allowed = 1;
    assert_ok(vlit_d3d_begin_block(d3d, ERR)); /* never ended */
    assert_refused(vlit_d3d_light_enable(d3d, 0, false, ERR), VLIT_ERROR_MEMORY, "memory");
    vlit_d3d_destroy(d3d);
    assert_int_equal(counts.live, 0);
}

static void null_is_refused_by_name(void **state)
{
    assert_invalid(vlit_d3d_create(NULL, NULL, ERR), "d3d is null");
    assert_invalid(vlit_d3d_create(&(vlit_allocator){rationed_allocate}, &(vlit_d3d *){0}, ERR),
                   "both");
    assert_invalid(vlit_d3d_copy(*state, NULL, ERR), "from is null");
    assert_invalid(vlit_d3d_set_material(*state, NULL, ERR), "material is null");
    assert_invalid(vlit_d3d_set_light(NULL, 0, &SPOT, ERR), "d3d is null");
    assert_invalid(vlit_d3d_list_lights(*state, NULL, 1, &(size_t){0}, ERR), "indices is null");
    assert_invalid(vlit_d3d_multiply_transform(*state, 2, NULL, ERR), "matrix is null");
    assert_invalid(vlit_d3d_get_render_state(*state, 137, NULL, ERR), "value is null");
    vlit_d3d_destroy(NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        D3D_TEST(a_new_state_is_the_default_one),
        D3D_TEST(each_render_state_reaches_its_field),
        D3D_TEST(what_is_not_implemented_is_refused_by_name),
        D3D_TEST(a_light_is_read_back_and_keeps_its_switch),
        D3D_TEST(enabling_an_unset_index_makes_a_white_light),
        D3D_TEST(many_sparse_lights_stay_apart),
        D3D_TEST(transforms_go_by_the_numbers_of_each_version),
        D3D_TEST(restoring_brings_back_everything),
        D3D_TEST(running_out_of_memory_changes_nothing),
        D3D_TEST(null_is_refused_by_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
