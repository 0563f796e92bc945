/* What copies cost on a device whose memory is not the host's, in allocations, submissions and
 * waits. */
#include "devices/devices.h"
#include "shim/placed.h"
#include "support/check.h"

#include <string.h>

static test_engine *engine;

static vlit_context *open_on(const char *shape)
{
    shim_present(shape);
    const vlit_options options = test_options("vulkan-gpu");
    vlit_context *context = engine_import(&engine->device, &options);
    shim_clear_calls();
    return context;
}

static void close_cleanly(vlit_context *context)
{
    test_context_destroy(context);
    shim_assert_clean();
}

static test_scene scene_of(size_t draws, size_t vertices)
{
    return test_scene_create(
        (test_recipe){.seed = 1, .draws = draws, .vertices = vertices, .lights = 2});
}

/* Gives every `step`th draw a mesh of its own. */
static void make_meshes(test_scene *scene, vlit_context *context, size_t step)
{
    for (size_t i = 0; i < scene->job.draw_count; i += step) {
        vlit_draw *draw = &scene->draws[i];
        vlit_vertices own = draw->vertices;
        const uint64_t offset = draw->first_vertex * sizeof(test_vertex);
        own.position.offset += offset;
        own.normal.offset += offset;
        for (size_t c = 0; c < TEST_COUNT(own.colors); c++)
            own.colors[c].offset += offset;
        vlit_mesh *mesh = NULL;
        assert_ok(vlit_mesh_create(context, &own, draw->vertex_count, &mesh, &test_error));
        draw->vertices = own;
        draw->first_vertex = 0;
        draw->mesh = mesh;
    }
}

static void destroy_meshes(test_scene *scene, size_t step)
{
    for (size_t i = 0; i < scene->job.draw_count; i += step) {
        vlit_mesh_destroy((vlit_mesh *)scene->draws[i].mesh);
        scene->draws[i].mesh = NULL;
    }
}

static void finish(test_scene *scene, vlit_context *context)
{
    destroy_meshes(scene, 1);
    test_scene_destroy(scene);
    close_cleanly(context);
}

static void many_meshes_share_their_staging_and_their_submissions(void **state)
{
    (void)state;
    vlit_context *context = open_on("separate-memory");
    test_scene scene = scene_of(3000, 20);
    make_meshes(&scene, context, 1);
    assert_between(shim_calls("vkAllocateMemory"), 2, 8);
    assert_between(shim_calls("vkQueueSubmit"), 1, 5);
    assert_between(shim_calls("vkWaitForFences"), 1, 5);
    assert_between(shim_calls("vkCmdCopyBuffer"), 1, 10);
    /* The host's wait hides the lack of these from any colour, and from the layer. */
    assert_int_equal(shim_calls("barrier before a copy"), shim_calls("vkQueueSubmit"));
    assert_int_equal(shim_calls("barrier after a copy"), shim_calls("vkQueueSubmit"));
    test_run_and_compare(context, &scene.job);
    finish(&scene, context);
}

static void a_mesh_may_go_before_it_is_copied(void **state)
{
    (void)state;
    vlit_context *context = open_on("separate-memory");
    test_scene scene = scene_of(9, 100);
    make_meshes(&scene, context, 1);
    destroy_meshes(&scene, 1); /* and with them the buffer that they were to be copied to */
    make_meshes(&scene, context, 1);
    destroy_meshes(&scene, 2);
    make_meshes(&scene, context, 2); /* in the gaps that are left */
    assert_int_equal(shim_calls("vkQueueSubmit"), 0);
    test_run_and_compare(context, &scene.job);
    finish(&scene, context);
}

static void a_failed_upload_loses_no_mesh(void **state)
{
    (void)state;
    unsigned failures = 0;
    shim_start_sweep(SHIM_FAULT_OUT_OF_MEMORY);
    for (bool struck = true; struck;) {
        vlit_context *context = open_on("separate-memory");
        test_scene scene = scene_of(3, 100);
        make_meshes(&scene, context, 1);
        vlit_frame *frame = NULL;
        shim_arm();
        failures += vlit_frame_create(context, &frame, NULL) != VLIT_OK;
        struck = shim_disarm() != NULL;
        vlit_frame_destroy(frame);
        test_run_and_compare(context, &scene.job);
        finish(&scene, context);
    }
    assert_true(failures >= 3);
}

/* Recorded commands may run on any queue, so nothing may be left to do or to wait for. */
static void once_there_is_a_frame_a_mesh_is_complete_when_it_is_made(void **state)
{
    (void)state;
    vlit_context *context = open_on("separate-memory");
    test_scene before = scene_of(2, 300);
    test_scene_make_resident(&before, context);
    placed_light_and_compare(engine, context, &before, PLACED_APART, false);

    test_scene after = scene_of(20, 100);
    shim_clear_calls();
    make_meshes(&after, context, 1);
    assert_int_equal(shim_calls("vkAllocateMemory") + shim_calls("vkFreeMemory"), 0);
    assert_int_equal(shim_calls("vkWaitForFences"), 20);
    test_run_and_compare(context, &after.job);
    test_scene_destroy(&before);
    finish(&after, context);
}

static void memory_that_the_host_can_write_needs_no_copy(void **state)
{
    (void)state;
    vlit_context *context = open_on("resizable-bar");
    vlit_frame *frame = NULL;
    assert_ok(vlit_frame_create(context, &frame, &test_error));
    test_scene scene = scene_of(20, 100);
    make_meshes(&scene, context, 1);
    assert_int_equal(shim_calls("vkAllocateMemory"), 1);
    assert_int_equal(shim_calls("vkQueueSubmit"), 0);
    test_run_and_compare(context, &scene.job);
    vlit_frame_destroy(frame);
    finish(&scene, context);
}

typedef struct flight {
    unsigned pending, overlapped;
} flight;

/* A submission that finds another pending was staged while the device had work. */
static void watch_flight(void *user, const char *name)
{
    flight *seen = user;
    if (strcmp(name, "vkQueueSubmit") == 0)
        seen->overlapped += seen->pending++ > 0;
    else if (strcmp(name, "vkWaitForFences") == 0)
        seen->pending--;
}

static uint64_t count_submissions(vlit_context *context, size_t draws, size_t vertices)
{
    test_scene scene = scene_of(draws, vertices);
    test_run(context, &scene.job); /* which warms the pipelines up */
    flight seen = {0};
    shim_clear_calls();
    shim_watch(watch_flight, &seen);
    test_run(context, &scene.job);
    shim_watch(NULL, NULL);
    test_compare(context, &scene.job);
    test_scene_destroy(&scene);
    assert_int_equal(shim_calls("vkAllocateMemory"), 0);
    assert_int_equal(seen.overlapped, shim_calls("vkQueueSubmit") - 1);
    return shim_calls("vkQueueSubmit");
}

static void the_host_copies_while_the_device_lights(void **state)
{
    (void)state;
    vlit_context *context = open_on("separate-memory");
    assert_int_equal(count_submissions(context, 1, 20000), 1);
    assert_int_equal(count_submissions(context, 1, 80000), 2);
    assert_between(count_submissions(context, 1, 400000), 4, 6);
    assert_between(count_submissions(context, 400, 1000), 4, 6);
    close_cleanly(context);
}

int test_transfers(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(many_meshes_share_their_staging_and_their_submissions),
        cmocka_unit_test(a_mesh_may_go_before_it_is_copied),
        cmocka_unit_test(a_failed_upload_loses_no_mesh),
        cmocka_unit_test(once_there_is_a_frame_a_mesh_is_complete_when_it_is_made),
        cmocka_unit_test(memory_that_the_host_can_write_needs_no_copy),
        cmocka_unit_test(the_host_copies_while_the_device_lights),
    };
    shim_present(NULL);
    engine = engine_create();
    shim_keep_pipelines(engine->device.device);
    const int failures = cmocka_run_group_tests_name("transfers", tests, NULL, NULL);
    shim_keep_pipelines(NULL);
    engine_destroy(engine);
    return failures;
}
