/* When buffers are reached by device address, and when they must not be. */
#include "devices/devices.h"
#include "shim/placed.h"
#include "support/check.h"

#include <stdlib.h>

static const test_recipe SCENE = {.seed = 1, .draws = 3, .vertices = 333, .lights = 3};
static const char *const EXTENSION = VK_KHR_BUFFER_DEVICE_ADDRESS_EXTENSION_NAME;

/* Runs a job, and gives whether vlit's own buffers for it have addresses. */
static bool runs_with_addresses(vlit_context *context)
{
    test_scene scene = test_scene_create(SCENE);
    shim_clear_calls();
    test_run_and_compare(context, &scene.job);
    test_scene_destroy(&scene);
    assert_int_equal(shim_calls("vkGetBufferDeviceAddress"), shim_calls("buffer with an address"));
    return shim_calls("buffer with an address") > 0;
}

/* Records a job in one of the engine's buffers, and gives how many addresses were asked for. */
static uint64_t record(test_engine *engine, vlit_context *context)
{
    test_scene scene = test_scene_create(SCENE);
    shim_clear_calls();
    placed_light_and_compare(engine, context, &scene, PLACED_IN_PLACE, false);
    test_scene_destroy(&scene);
    return shim_calls("vkGetBufferDeviceAddress");
}

static void finish(test_engine *engine, vlit_context *context)
{
    test_context_destroy(context);
    shim_assert_clean();
    if (engine)
        engine_destroy(engine);
}

static bool own_device_has_addresses(const char *shape, uint32_t disabled)
{
    shim_present(shape);
    vlit_options options = test_options("vulkan-gpu");
    options.disabled = disabled;
    vlit_context *context = NULL;
    vlit_vulkan_device handles;
    assert_ok(shim_create(&options, &context, &test_error));
    assert_ok(vlit_vulkan_handles(context, &handles, &test_error));
    assert_int_equal(runs_with_addresses(context), handles.buffer_device_address);

    /* What vlit says of its device is fit to import. */
    vlit_context *second = engine_import(&handles, &options);
    test_context_destroy(second);
    finish(NULL, context);
    return handles.buffer_device_address;
}

static void our_own_device_has_them_where_they_are_offered(void **state)
{
    (void)state;
    assert_true(own_device_has_addresses(NULL, 0));
    assert_false(own_device_has_addresses(NULL, VLIT_FEATURE_DEVICE_ADDRESS));
    assert_false(own_device_has_addresses("small-window", 0));
    assert_false(own_device_has_addresses("no-timestamps", 0));
}

static vlit_context *import(const vlit_vulkan_device *device)
{
    const vlit_options options = test_options("vulkan-gpu");
    return engine_import(device, &options);
}

static vlit_context *import_listing_the_extension(const test_engine *engine)
{
    vlit_vulkan_device device = engine->device;
    device.buffer_device_address = false;
    device.device_extensions = &EXTENSION;
    device.device_extension_count = 1;
    return import(&device);
}

static void the_extension_and_a_buffers_usage_turn_them_on(void **state)
{
    (void)state;
    test_engine *engine = engine_create();
    vlit_context *context = import_listing_the_extension(engine);
    assert_true(record(engine, context) > 0);
    assert_true(runs_with_addresses(context));
    finish(engine, context);
}

/* The layer would object to any use. */
static void the_extension_without_its_feature_is_left_alone(void **state)
{
    (void)state;
    test_engine *engine = engine_create_for(VK_API_VERSION_1_1, false);
    vlit_context *context = import_listing_the_extension(engine);
    assert_int_equal(record(engine, context), 0);
    assert_false(runs_with_addresses(context));
    finish(engine, context);
}

static void vulkan_1_2s_feature_needs_no_extension(void **state)
{
    (void)state;
    test_engine *engine = engine_create_for(VK_API_VERSION_1_2, true);
    vlit_context *context = import(&engine->device);
    assert_true(runs_with_addresses(context));
    assert_true(record(engine, context) > 0);
    finish(engine, context);
}

static void a_feature_that_was_not_named_is_not_used(void **state)
{
    (void)state;
    test_engine *engine = engine_create();
    vlit_vulkan_device device = engine->device;
    device.buffer_device_address = false;
    vlit_context *context = import(&device);
    assert_int_equal(record(engine, context), 0);
    finish(engine, context);
}

static void the_callers_allocator_is_never_expected_to_allow_one(void **state)
{
    (void)state;
    test_engine *engine = engine_create();
    vlit_vulkan_device device = engine->device;
    device.memory_allocator = shim_device_allocator(device.device);
    vlit_context *context = import(&device);
    assert_int_equal(record(engine, context), 1);
    assert_false(runs_with_addresses(context));
    finish(engine, context);
}

static void a_feature_that_the_device_cannot_have_is_refused(void **state)
{
    (void)state;
    shim_present("minimum-limits");
    test_engine *engine = engine_create();
    vlit_vulkan_device device = engine->device;
    device.buffer_device_address = true;
    vlit_context *context = NULL;
    assert_refused(vlit_vulkan_import(NULL, &device, &context, &test_error), VLIT_ERROR_UNSUPPORTED,
                   "device.buffer_device_address");
    finish(engine, context);
}

/* Each draw has a buffer of its own, with its colours among its vertices. */
static uint64_t count_dispatches(test_engine *engine, vlit_context *context, size_t count)
{
    test_scene *scenes = test_allocate(count, sizeof *scenes);
    placed_scene *placed = test_allocate(count, sizeof *placed);
    vlit_draw *draws = test_allocate(count, sizeof *draws);
    for (size_t i = 0; i < count; i++) {
        scenes[i] = test_scene_create((test_recipe){i, .vertices = 3 + i % 90, .lights = 2});
        placed[i] = placed_create(engine, &scenes[i], PLACED_IN_PLACE, true);
        assert_ok(placed_register(&placed[i], context, &test_error));
        draws[i] = placed[i].draws[0];
    }
    vlit_job job = scenes->job;
    job.draws = draws;
    job.draw_count = count;
    vlit_frame *frame = NULL;
    assert_ok(vlit_frame_create(context, &frame, &test_error));
    engine_commands commands = engine_commands_create(engine);
    shim_clear_calls();
    assert_ok(vlit_frame_record(frame, engine_begin(&commands), &job, &test_error));
    engine_submit(&commands);
    engine_commands_destroy(&commands);
    vlit_frame_destroy(frame);

    job.draw_count = 1;
    for (size_t i = count; i-- > 0;) { /* the first holds the lights */
        job.draws = scenes[i].draws;
        placed_fetch(&placed[i]);
        test_compare(NULL, &job);
        placed_destroy(&placed[i]);
        test_scene_destroy(&scenes[i]);
    }
    free(draws);
    free(placed);
    free(scenes);
    return shim_calls("vkCmdDispatch");
}

static void draws_in_many_buffers_share_their_dispatches(void **state)
{
    (void)state;
    test_engine *engine = engine_create();
    vlit_context *context = import_listing_the_extension(engine);
    assert_between(count_dispatches(engine, context, 1340), 1, 8);
    test_context_destroy(context);

    vlit_vulkan_device device = engine->device;
    device.memory_allocator = shim_device_allocator(device.device);
    const vlit_options options = test_options("vulkan-software");
    context = engine_import(&device, &options);
    assert_between(count_dispatches(engine, context, 1340), 1, 8);
    finish(engine, context);
}

static void without_the_feature_each_buffer_has_a_dispatch(void **state)
{
    (void)state;
    test_engine *engine = engine_create_for(VK_API_VERSION_1_1, false);
    vlit_context *context = import(&engine->device);
    assert_int_equal(count_dispatches(engine, context, 100), 100);
    finish(engine, context);
}

static int present_the_real_device(void **state)
{
    (void)state;
    shim_present(NULL);
    return 0;
}

#define TEST(name) cmocka_unit_test_setup(name, present_the_real_device)

int test_addresses(void)
{
    const struct CMUnitTest tests[] = {
        TEST(our_own_device_has_them_where_they_are_offered),
        TEST(the_extension_and_a_buffers_usage_turn_them_on),
        TEST(the_extension_without_its_feature_is_left_alone),
        TEST(vulkan_1_2s_feature_needs_no_extension),
        TEST(a_feature_that_was_not_named_is_not_used),
        TEST(the_callers_allocator_is_never_expected_to_allow_one),
        TEST(draws_in_many_buffers_share_their_dispatches),
        TEST(without_the_feature_each_buffer_has_a_dispatch),
        TEST(a_feature_that_the_device_cannot_have_is_refused),
    };
    return cmocka_run_group_tests_name("addresses", tests, NULL, NULL);
}
