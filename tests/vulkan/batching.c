/* How work is put into dispatches, submissions and device memory. */
#include "support/check.h"
#include "support/scene.h"

#include <vlit/vulkan.h>

#include <stdlib.h>
#include <string.h>

static void small_draws_share_a_dispatch_whatever_their_sources(void **state)
{
    (void)state;
    static const test_recipe recipes[] = {{1, .draws = 400, .vertices = 63, .lights = 8},
                                          {2, .draws = 400, .vertices = 64, .lights = 9}};
    for (size_t k = 0; k < TEST_COUNT(recipes); k++) {
        test_scene scene = test_scene_create(recipes[k]);
        test_scene_make_resident(&scene, test_context());
        for (size_t i = 0; i < 400; i++) {
            scene.draws[i].state.ambient_source = (vlit_source)(i % 5);
            scene.draws[i].state.diffuse_source = (vlit_source)(i % 2);
            scene.draws[i].material.power = 20;
        }
        test_run_and_compare(test_context(), &scene.job);
        assert_int_equal(vlit_context_stats(test_context()).dispatches, 1);
        for (size_t i = 0; i < 400; i += 3)
            scene.draws[i].state.specular_enable = false;
        test_run_and_compare(test_context(), &scene.job);
        assert_int_equal(vlit_context_stats(test_context()).dispatches, 2);
        assert_int_equal(vlit_context_stats(test_context()).submissions, 1);
        test_scene_destroy(&scene);
    }
}

/* Runs of draws share a state, and each differs from the run before in one thing alone. */
static void small_draws_are_packed_and_keep_their_own_states(void **state)
{
    (void)state;
    enum {
        DRAWS = 2000,
        RUN = 23
    };
    test_scene scene = test_scene_create((test_recipe){3, .draws = DRAWS, .vertices = 130,
                                                       .lights = 3, .output = VLIT_FORMAT_FLOAT4});
    static const uint32_t chosen[] = {0, 1, 2};
    uint64_t vertices = 0;
    for (size_t i = 0; i < DRAWS; i++) {
        vlit_draw *draw = &scene.draws[i];
        const vlit_draw own = *draw;
        *draw = scene.draws[i - (i > 0)];
        draw->first_vertex = own.first_vertex;
        draw->diffuse = own.diffuse;
        draw->specular = own.specular;
        vertices += draw->vertex_count = i % 97 == 0 ? 130 : 1 + i * 7 % 11;
        switch (i % RUN == 0 ? i / RUN % 7 : 7) {
        case 0: draw->world[12] = own.world[12]; break;
        case 1: draw->material.emissive.g = own.material.ambient.g; break;
        case 2: draw->state.ambient.b = own.material.ambient.b; break;
        case 3: draw->state.back_face ^= true; break;
        case 4: draw->state.local_viewer ^= true; break;
        case 5:
            draw->own_lights = false;
            draw->light_indices = NULL;
            draw->light_index_count = 0;
            break;
        case 6:
            draw->own_lights = true;
            draw->light_indices = chosen + i % 2;
            draw->light_index_count = 2;
            break;
        default: break;
        }
    }
    test_run_and_compare(test_context(), &scene.job);
    assert_between(vlit_context_stats(test_context()).invocations, 1, vertices + 2 * 64);
    test_scene_destroy(&scene);
}

/* Of 1 to 32 vertices and 0 to 8 lights each, and a count that fills no whole workgroup. */
static test_scene create_small_draws(uint32_t style, unsigned with)
{
    test_scene scene = test_scene_create((test_recipe){.seed = 10 + style,
                                                       .style = style,
                                                       .draws = 1203,
                                                       .vertices = 32,
                                                       .lights = 24,
                                                       .output = VLIT_FORMAT_FLOAT4,
                                                       .with = with});
    test_scene_choose_lights(&scene, style, 8);
    for (size_t i = 0; i < scene.job.draw_count; i++) {
        scene.draws[i].vertex_count = 1 + i % 32;
        scene.draws[i].state.specular_enable = i % 3 != 0;
    }
    return scene;
}

static void small_draws_match_the_reference_in_every_style(void **state)
{
    (void)state;
    static const unsigned additions[] = {0, 0, TEST_OPENGL, TEST_BLENDED | TEST_GEOMETRY};
    for (uint32_t style = 0; style < 16; style++) {
        test_scene scene = create_small_draws(style, additions[style % TEST_COUNT(additions)]);
        test_run_and_compare(test_context(), &scene.job);
        test_scene_destroy(&scene);
    }
}

/* Each of these ends dispatches in the middle of a workgroup's blocks. */
static void small_draws_keep_to_the_limits(void **state)
{
    (void)state;
    static const vlit_limits limits[] = {{.buffer_range = 16384},
                                         {.group_count = 13},
                                         {.lights_per_pass = 3},
                                         {.work_per_submission = 5000}};
    for (size_t i = 0; i < TEST_COUNT(limits); i++) {
        vlit_options options = test_options(NULL);
        options.limits = limits[i];
        vlit_context *context = test_context_create(&options);
        test_scene scene = create_small_draws(0, 0);
        test_run_and_compare(context, &scene.job);
        assert_true(vlit_context_stats(context).dispatches > 1);
        test_scene_destroy(&scene);
        test_context_destroy(context);
    }
}

static void make_mesh(vlit_context *context, vlit_draw *draw, vlit_mesh **mesh)
{
    assert_ok(vlit_mesh_create(context, &draw->vertices, draw->first_vertex + draw->vertex_count,
                               mesh, &test_error));
    draw->mesh = *mesh;
}

static void small_meshes_share_memory_and_give_it_back(void **state)
{
    (void)state;
    enum {
        MESHES = 60
    };
    vlit_context *context = test_context_create(NULL);
    test_scene scene =
        test_scene_create((test_recipe){.seed = 2, .draws = MESHES, .vertices = 7, .lights = 2});
    vlit_mesh *meshes[MESHES];
    for (size_t i = 0; i < MESHES; i++)
        make_mesh(context, &scene.draws[i], &meshes[i]);
    test_run_and_compare(context, &scene.job);
    assert_int_equal(vlit_context_stats(context).dispatches, 1);
    const uint64_t held = vlit_context_stats(context).device_bytes;

    for (size_t round = 0; round < 200; round++) {
        for (size_t i = round % 3; i < MESHES; i += 3)
            vlit_mesh_destroy(meshes[i]);
        for (size_t i = round % 3; i < MESHES; i += 3)
            make_mesh(context, &scene.draws[i], &meshes[i]);
    }
    test_run_and_compare(context, &scene.job);
    assert_int_equal(vlit_context_stats(context).device_bytes, held);

    for (size_t i = 0; i < MESHES; i++)
        vlit_mesh_destroy(meshes[i]);
    assert_true(vlit_context_stats(context).device_bytes < held);
    test_scene_destroy(&scene);
    test_context_destroy(context);
}

static void no_submission_passes_the_limit_on_work(void **state)
{
    (void)state;
    static const test_recipe recipes[] = {
        {.seed = 3, .vertices = 40000, .lights = 4},
        {.seed = 4, .draws = 200, .vertices = 128, .lights = 4},
        {.seed = 5, .vertices = 2048, .lights = 40, .range = 100},
        {.seed = 6, .vertices = 256, .lights = 2000, .range = 100},
    };
    vlit_options options = test_options(NULL);
    options.limits.work_per_submission = 8192;
    options.disabled = VLIT_FEATURE_CULLING;
    vlit_context *context = test_context_create(&options);
    for (size_t i = 0; i < sizeof recipes / sizeof *recipes; i++) {
        test_scene scene = test_scene_create(recipes[i]);
        test_run_and_compare(context, &scene.job);
        const vlit_stats stats = vlit_context_stats(context);
        assert_int_equal(stats.vertex_lights, scene.vertex_count * recipes[i].lights);
        assert_true(stats.submissions * 8192 >= stats.vertex_lights);
        test_scene_destroy(&scene);
    }
    test_context_destroy(context);
}

static void colors_do_not_depend_on_where_the_arrays_lie(void **state)
{
    (void)state;
    enum {
        DRAWS = 3,
        VERTICES = 8000,
        BYTES = VERTICES * sizeof(float[4])
    };
    test_scene scene = test_scene_create((test_recipe){.seed = 8,
                                                       .draws = DRAWS,
                                                       .vertices = VERTICES,
                                                       .lights = 3,
                                                       .output = VLIT_FORMAT_FLOAT4});
    for (size_t i = 0; i < DRAWS; i++)
        scene.draws[i].material.power = 20;
    test_run_and_compare(test_context(), &scene.job);

    uint8_t *apart = test_allocate(2 * DRAWS, BYTES);
    for (size_t i = 0; i < DRAWS; i++)
        scene.draws[i].specular = (vlit_output){apart + 2 * i * BYTES, 0, VLIT_FORMAT_FLOAT4};
    test_run(test_context(), &scene.job);
    for (size_t i = 0; i < DRAWS; i++)
        assert_memory_equal(apart + 2 * i * BYTES, (uint8_t *)scene.outputs[1] + i * BYTES, BYTES);
    free(apart);
    test_scene_destroy(&scene);
}

/* At the wide stride a binding holds only part of a draw, so there are twice the pieces. */
static void colors_do_not_depend_on_how_draws_are_cut(void **state)
{
    (void)state;
    enum {
        DRAWS = 300,
        VERTICES = 100,
        WIDE = 128,
        BYTES = sizeof(float[DRAWS][VERTICES][4])
    };
    vlit_options options = test_options(NULL);
    options.limits.buffer_range = 16384;
    vlit_context *context = test_context_create(&options);
    test_scene scene = test_scene_create((test_recipe){
        .draws = DRAWS, .vertices = VERTICES, .lights = 24, .output = VLIT_FORMAT_FLOAT4});
    test_scene_choose_lights(&scene, 1, 8);
    test_run_and_compare(context, &scene.job);
    void *whole = memcpy(test_allocate(1, BYTES), scene.outputs[0], BYTES);

    uint8_t *spread = test_allocate(scene.vertex_count, WIDE);
    for (size_t i = 0; i < scene.vertex_count; i++)
        memcpy(spread + i * WIDE, &scene.vertices[i].position, sizeof(vlit_vec3));
    for (size_t i = 0; i < DRAWS; i++)
        scene.draws[i].vertices.position = (vlit_attribute){spread, WIDE, VLIT_FORMAT_FLOAT3};
    test_run_and_compare(context, &scene.job);
    assert_memory_equal(scene.outputs[0], whole, BYTES);
    free(spread);
    free(whole);
    test_scene_destroy(&scene);
    test_context_destroy(context);
}

/* Each part has a spatial order of its own, though they overlap, and goes straight into the
 * caller's arrays. */
static void most_of_a_mesh_is_lit_without_the_rest(void **state)
{
    (void)state;
    enum {
        VERTICES = 32768,
        LIT = 20000
    };
    test_scene scene =
        test_scene_create((test_recipe){.seed = 9, .vertices = VERTICES, .lights = 30, .range = 1});
    test_scene_make_resident(&scene, test_context());
    /* Two draws, so that the gap lies inside the binding, where no driver hides a stray store. */
    uint32_t *colors = test_allocate(2 * LIT + 1, sizeof *colors);
    vlit_draw draws[2];
    for (size_t i = 0; i < 2; i++) {
        draws[i] = scene.draws[0];
        draws[i].first_vertex = 100 * i;
        draws[i].vertex_count = LIT;
        draws[i].diffuse = (vlit_output){colors + i * (LIT + 1), 0, VLIT_FORMAT_BGRA8};
        draws[i].specular = (vlit_output){0};
    }
    scene.job.draws = draws;
    scene.job.draw_count = 2;
    colors[LIT] = 0x12345678;
    test_run_and_compare(test_context(), &scene.job);
    assert_int_equal(colors[LIT], 0x12345678);
    free(colors);
    test_scene_destroy(&scene);
}

static void devices_are_chosen_by_index_or_by_part_of_a_name(void **state)
{
    (void)state;
    vlit_device_info first;
    size_t count = 0;
    assert_ok(vlit_device_list(&first, 1, &count, &test_error));
    assert_true(count >= 1);
    char part[5] = {0};
    for (size_t i = 0; i < 4; i++) {
        const char letter = first.name[i + 1];
        part[i] = (char)(letter >= 'a' && letter <= 'z' ? letter - 'a' + 'A' : letter);
    }

    vlit_options options = test_options(NULL);
    const char *const selectors[] = {"0", part};
    for (size_t i = 0; i < 2; i++) {
        options.device = selectors[i];
        vlit_context *context = test_context_create(&options);
        assert_string_equal(vlit_context_device(context)->name, first.name);
        test_context_destroy(context);
    }
    vlit_context *context = NULL;
    options.device = "no such device";
    assert_refused(vlit_context_create(&options, &context, &test_error), VLIT_ERROR_NO_DEVICE,
                   first.name);
    assert_null(context);
    options.device = "cpu";
    assert_refused(vlit_vulkan_create(&options, NULL, &context, &test_error), VLIT_ERROR_INVALID,
                   "options.device");
}

static int suite(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_draws_share_a_dispatch_whatever_their_sources),
        cmocka_unit_test(small_draws_are_packed_and_keep_their_own_states),
        cmocka_unit_test(small_draws_match_the_reference_in_every_style),
        cmocka_unit_test(small_draws_keep_to_the_limits),
        cmocka_unit_test(small_meshes_share_memory_and_give_it_back),
        cmocka_unit_test(no_submission_passes_the_limit_on_work),
        cmocka_unit_test(colors_do_not_depend_on_where_the_arrays_lie),
        cmocka_unit_test(colors_do_not_depend_on_how_draws_are_cut),
        cmocka_unit_test(most_of_a_mesh_is_lit_without_the_rest),
        cmocka_unit_test(devices_are_chosen_by_index_or_by_part_of_a_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

int main(int argc, char **argv)
{
    return test_main(argc, argv, suite);
}
