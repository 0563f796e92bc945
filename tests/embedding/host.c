/* What the engine lends, and what it withholds. */
#include "embedding/fixture.h"

#include <string.h>

static const test_recipe SMALL = {.seed = 1, .draws = 2, .vertices = 300, .lights = 3};

/* Uploads, runs and records. */
static stage *use_everything(const vlit_vulkan_device *device)
{
    shim_clear_calls();
    stage *self = stage_create(engine_import(device, NULL), SMALL, PLACED_APART);
    test_scene_make_resident(&self->scene, self->context);
    test_run_and_compare(self->context, &self->scene.job);
    stage_light(self);
    return self;
}

typedef struct lock_log {
    bool held;
    unsigned locks, breaches;
} lock_log;

static void lock(void *user)
{
    lock_log *log = user;
    log->breaches += log->held;
    log->held = true;
    log->locks++;
}

static void unlock(void *user)
{
    lock_log *log = user;
    log->breaches += !log->held;
    log->held = false;
}

static void watch_lock(void *user, const char *name)
{
    lock_log *log = user;
    log->breaches += log->held != (strcmp(name, "vkQueueSubmit") == 0);
}

static void the_lock_is_held_for_each_submission_and_nothing_else(void **state)
{
    (void)state;
    static lock_log log;
    vlit_vulkan_device device = fixture_engine()->device;
    device.lock_queue = lock;
    device.unlock_queue = unlock;
    device.queue_user = &log;
    shim_watch(watch_lock, &log);
    stage *self = use_everything(&device);
    /* A submission that fails gives the lock back too. */
    shim_start_sweep(SHIM_FAULT_LOSS);
    shim_arm();
    assert_refused(vlit_job_run(self->context, &self->scene.job, &test_error), VLIT_ERROR_LOST, "");
    assert_string_equal(shim_disarm(), "vkQueueSubmit");
    stage_destroy(self);
    shim_recover();
    shim_watch(NULL, NULL);
    assert_int_equal(log.locks, shim_calls("vkQueueSubmit"));
    assert_int_equal(log.breaches, 0);
    assert_false(log.held);
}

static void the_callers_allocators_and_cache_serve_everything(void **state)
{
    (void)state;
    vlit_vulkan_device device = fixture_engine()->device;
    const VkPipelineCacheCreateInfo info = {VK_STRUCTURE_TYPE_PIPELINE_CACHE_CREATE_INFO};
    assert_int_equal(vkCreatePipelineCache(device.device, &info, NULL, &device.pipeline_cache), 0);
    device.allocation_callbacks = &shim_callbacks;
    device.memory_allocator = shim_device_allocator(device.device);
    stage *self = use_everything(&device);
    assert_true(shim_calls("vlit_allocator") > 0 && shim_calls("vlit_vulkan_allocator") > 0);
    assert_int_equal(shim_calls("vkAllocateMemory"), shim_calls("vlit_vulkan_allocator"));
    assert_int_equal(shim_take_census().without_callbacks, 0);
    assert_true(shim_callback_blocks() > 0);
    assert_ptr_equal(shim_last_pipeline_cache(), device.pipeline_cache);
    stage_destroy(self);
    assert_int_equal(shim_callback_blocks(), 0);
    vkDestroyPipelineCache(device.device, device.pipeline_cache, NULL);
}

static void objects_have_names_and_commands_have_labels(void **state)
{
    (void)state;
    stage *self = use_everything(&fixture_engine()->device);
    const shim_census census = shim_take_census();
    assert_int_equal(census.unnamed, 0);
    assert_int_equal(vlit_context_stats(self->context).pipelines, census.pipelines);
    assert_int_equal(vlit_context_stats(self->context).device_bytes, census.device_bytes);
    shim_clear_calls();
    stage_light(self);
    assert_true(shim_calls("vkCmdDispatch") > 0);
    assert_int_equal(shim_calls("unlabelled dispatch"), 0);
    assert_int_equal(shim_calls("vkCmdBeginDebugUtils"), shim_calls("vkCmdEndDebugUtils"));
    stage_destroy(self);
}

/* The engine's device really has both extensions, so their functions are there to be misused. */
static void only_the_extensions_that_were_named_are_used(void **state)
{
    (void)state;
    static const char *const host_memory = VK_EXT_EXTERNAL_MEMORY_HOST_EXTENSION_NAME;
    test_scene scene = test_scene_create((test_recipe){.vertices = 150000, .lights = 1});
    for (uint32_t named = 0; named < 2; named++) {
        vlit_vulkan_device device = fixture_engine()->device;
        device.instance_extension_count = named;
        device.device_extensions = &host_memory;
        device.device_extension_count = named;
        shim_clear_calls();
        const vlit_options options = test_options("vulkan-software"); /* only it imports memory */
        vlit_context *context = engine_import(&device, &options);
        test_run_and_compare(context, &scene.job);
        test_context_destroy(context);
        assert_int_equal(shim_calls("vkSetDebugUtils") > 0, named);
        assert_int_equal(shim_calls("vkCmdBeginDebugUtils") > 0, named);
        assert_int_equal(shim_calls("vkGetMemoryHostPointer") > 0, named);
    }
    test_scene_destroy(&scene);
}

static void upload_and_light_in_one_command_buffer(stage *self)
{
    test_scene *scene = &self->scene;
    engine_commands commands = engine_commands_create(fixture_engine());
    assert_ok(vlit_frame_record_upload(self->frame, engine_begin(&commands),
                                       &scene->draws->vertices, scene->vertex_count, &scene->mesh,
                                       &test_error));
    for (size_t i = 0; i < scene->job.draw_count; i++)
        scene->draws[i].mesh = scene->mesh;
    placed_update_job(&self->placed);
    assert_ok(vlit_frame_record(self->frame, commands.buffer, &self->placed.job, &test_error));
    engine_submit(&commands);
    engine_commands_destroy(&commands);
    placed_fetch(&self->placed);
    test_compare(NULL, &scene->job);
}

static void work_without_a_queue(void)
{
    vlit_vulkan_device device = fixture_engine()->device;
    device.queue = NULL;
    shim_clear_calls();
    stage *self = stage_create(engine_import(&device, NULL), SMALL, PLACED_APART);
    vlit_mesh *mesh = NULL;
    assert_refused(vlit_job_run(self->context, &self->scene.job, &test_error),
                   VLIT_ERROR_UNSUPPORTED, "queue");
    assert_refused(
        vlit_mesh_create(self->context, &self->scene.draws->vertices, 1, &mesh, &test_error),
        VLIT_ERROR_UNSUPPORTED, "queue");
    upload_and_light_in_one_command_buffer(self);
    stage_light(self); /* after the reset that gives the staging memory back */
    stage_destroy(self);
    assert_int_equal(shim_calls("vkQueue") + shim_calls("vkWait"), 0);
}

static void many_recorded_uploads_take_few_allocations(void **state)
{
    (void)state;
    enum {
        MESHES = 200
    };
    vlit_options options = test_options("vulkan");
    options.disabled = VLIT_FEATURE_UNIFIED_MEMORY;
    stage *self =
        stage_create(engine_import(&fixture_engine()->device, &options), SMALL, PLACED_APART);
    engine_commands commands = engine_commands_create(fixture_engine());
    VkCommandBuffer buffer = engine_begin(&commands);
    static vlit_mesh *meshes[MESHES];
    shim_clear_calls();
    for (size_t i = 0; i < MESHES; i++)
        assert_ok(vlit_frame_record_upload(self->frame, buffer, &self->scene.draws->vertices, 10,
                                           &meshes[i], &test_error));
    assert_between(shim_calls("vkAllocateMemory"), 1, 20);
    engine_submit(&commands);
    engine_commands_destroy(&commands);

    upload_and_light_in_one_command_buffer(self); /* from the middle of a staging buffer */
    for (size_t i = 0; i < MESHES; i++)
        vlit_mesh_destroy(meshes[i]);
    stage_destroy(self);
}

static void no_queue_is_needed(void **state)
{
    (void)state;
    work_without_a_queue();
}

static void no_queue_is_needed_on_a_discrete_compute_only_device(void **state)
{
    (void)state;
    shim_present("all-at-once");
    fixture_engine()->device.queue_family = shim_compute_family();
    work_without_a_queue();
    assert_true(shim_calls("vkCmdCopyBuffer") > 0);
    shim_present(NULL);
    fixture_engine()->device.queue_family = shim_compute_family();
}

static void the_handles_come_back(void **state)
{
    (void)state;
    const vlit_vulkan_device *given = &fixture_engine()->device;
    vlit_context *context = engine_import(given, NULL);
    vlit_vulkan_device device;
    assert_ok(vlit_vulkan_handles(context, &device, &test_error));
    assert_ptr_equal(device.instance, given->instance);
    assert_ptr_equal(device.physical_device, given->physical_device);
    assert_ptr_equal(device.device, given->device);
    assert_ptr_equal(device.queue, given->queue);
    assert_int_equal(device.instance_extension_count + device.device_extension_count, 0);
    /* They are enough for a second context. */
    test_context_destroy(engine_import(&device, NULL));
    test_context_destroy(context);
}

int test_embedding_host(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_lock_is_held_for_each_submission_and_nothing_else),
        cmocka_unit_test(the_callers_allocators_and_cache_serve_everything),
        cmocka_unit_test(objects_have_names_and_commands_have_labels),
        cmocka_unit_test(only_the_extensions_that_were_named_are_used),
        cmocka_unit_test(many_recorded_uploads_take_few_allocations),
        cmocka_unit_test(no_queue_is_needed),
        cmocka_unit_test(no_queue_is_needed_on_a_discrete_compute_only_device),
        cmocka_unit_test(the_handles_come_back),
        cmocka_unit_test(nothing_is_left_and_nothing_else_was_destroyed),
    };
    return cmocka_run_group_tests_name("host", tests, fixture_open, NULL);
}
