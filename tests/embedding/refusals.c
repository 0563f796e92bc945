/* Bad input is refused by name, before anything is recorded. */
#include "embedding/fixture.h"

#include <math.h>

static const test_recipe SMALL = {.seed = 1, .draws = 2, .vertices = 100, .lights = 2};

#define assert_invalid(call, text) assert_refused(call, VLIT_ERROR_INVALID, text)

/* Each changes one field of something that is sound. */
#define assert_import_refused(change, result, text)                                                \
    do {                                                                                           \
        vlit_vulkan_device device = fixture_engine()->device;                                      \
        vlit_context *context = (void *)&device;                                                   \
        device.change;                                                                             \
        assert_refused(vlit_vulkan_import(NULL, &device, &context, &test_error), result, text);    \
        assert_null(context);                                                                      \
    } while (0)

#define assert_register_refused(change, text)                                                      \
    do {                                                                                           \
        vlit_buffer_desc desc = self->placed.buffers->desc;                                        \
        vlit_buffer *buffer = (void *)&desc;                                                       \
        desc.change;                                                                               \
        assert_invalid(vlit_buffer_register(self->context, &desc, &buffer, &test_error), text);    \
        assert_null(buffer);                                                                       \
    } while (0)

/* It is the second draw that changes, so that a first draw recorded too early would show. */
#define assert_draw_refused(change, text)                                                          \
    do {                                                                                           \
        self->placed.draws[1].change;                                                              \
        assert_invalid(placed_light(&self->placed, self->frame, &test_error), text);               \
        assert_invalid(vlit_vulkan_prepare(self->context, &self->placed.job, &test_error), text);  \
        placed_update_job(&self->placed);                                                          \
    } while (0)

static void importing(void **state)
{
    (void)state;
    const vlit_result invalid = VLIT_ERROR_INVALID;
    assert_import_refused(get_instance_proc_addr = NULL, invalid, "get_instance_proc_addr");
    assert_import_refused(instance = NULL, invalid, "instance");
    assert_import_refused(physical_device = NULL, invalid, "physical_device");
    assert_import_refused(device = NULL, invalid, "device");
    assert_import_refused(queue_family = 7, invalid, "queue_family");
    assert_import_refused(lock_queue = NULL, invalid, "lock_queue");
    assert_import_refused(unlock_queue = NULL, invalid, "unlock_queue");
    assert_import_refused(instance_extensions = NULL, invalid, "instance_extensions");
    assert_import_refused(device_extension_count = 1, invalid, "device_extensions");
    assert_import_refused(memory_allocator.release = shim_device_allocator(NULL).release, invalid,
                          "memory_allocator");
    assert_import_refused(reserved[6] = 1, invalid, "reserved");
    assert_import_refused(api_version = VK_API_VERSION_1_0, VLIT_ERROR_UNSUPPORTED, "1.1");
    shim_present("compute-only");
    assert_import_refused(queue_family = 0, VLIT_ERROR_UNSUPPORTED, "COMPUTE");
    shim_present(NULL);

    vlit_context *context = NULL;
    vlit_options options = test_options(NULL);
    options.timeout_seconds = 0;
    const vlit_vulkan_device *device = &fixture_engine()->device;
    assert_invalid(vlit_vulkan_import(&options, device, &context, &test_error), "timeout_seconds");
    assert_invalid(vlit_vulkan_import(NULL, NULL, &context, &test_error), "device");
    assert_invalid(vlit_vulkan_import(NULL, device, NULL, &test_error), "context");
}

static void registering(void **state)
{
    (void)state;
    stage *self = stage_create(fixture_context(), SMALL, PLACED_APART);
    assert_register_refused(buffer = NULL, "buffer");
    assert_register_refused(size = 0, "size");
    assert_register_refused(size += 4096, "size");
    assert_register_refused(size = VK_WHOLE_SIZE, "size");
    assert_register_refused(usage = VK_BUFFER_USAGE_VERTEX_BUFFER_BIT, "STORAGE_BUFFER");
    assert_register_refused(reserved[0] = 1, "reserved");
    stage_destroy(self);
}

static void ranges_that_are_misaligned_or_too_small(void **state)
{
    (void)state;
    stage *self = stage_create(fixture_context(), SMALL, PLACED_SPREAD);
    assert_draw_refused(vertices.normal.offset += 2, "draws[1].vertices.normal.offset");
    assert_draw_refused(vertices.position.stride += 1, "draws[1].vertices.position.stride");
    assert_draw_refused(diffuse.offset -= 1, "draws[1].diffuse.offset");
    assert_draw_refused(specular.stride = 6, "draws[1].specular.stride");
    assert_draw_refused(vertices.normal.offset += 4, "draws[1].vertices.normal");
    assert_draw_refused(vertices.colors[1].stride += 4, "draws[1].vertices.color");
    assert_draw_refused(first_vertex += 1, "draws[1].vertices.position");
    assert_draw_refused(specular.offset += 4, "draws[1].specular");
    assert_draw_refused(diffuse.offset += UINT64_C(1) << 32, "draws[1].diffuse");
    stage_destroy(self);
}

static void a_draw_in_the_buffers_of_the_one_before(void **state)
{
    (void)state;
    stage *self = stage_create(fixture_context(), SMALL, PLACED_APART);
    assert_draw_refused(specular.offset = self->placed.draws[1].diffuse.offset, "overlaps");
    assert_draw_refused(vertices.reserved[10] = 1, "draws[1].vertices.reserved");
    assert_draw_refused(vertices.normal.data = self, "draws[1].vertices.normal has both");
    assert_draw_refused(vertices.position.format = VLIT_FORMAT_BGRA8, "position.format");
    assert_draw_refused(vertices.colors[3].buffer = self->placed.registered[0], "but no format");
    assert_draw_refused(pose = &((vlit_pose){.influences = 5}), "draws[1].pose->influences");
    assert_draw_refused(geometry = &((vlit_geometry_outputs){.reserved = {1}}), "geometry->");
    assert_draw_refused(world[3] = NAN, "draws[1].world[3]");
    test_scene_make_resident(&self->scene, self->context);
    placed_update_job(&self->placed);
    assert_draw_refused(first_vertex += 1, "but the mesh has 200");
    assert_draw_refused(diffuse.offset += 1024, "draws[1].diffuse reaches");
    stage_light(self);
    stage_destroy(self);
}

static void memory_of_the_wrong_kind(void **state)
{
    (void)state;
    stage *self = stage_create(fixture_context(), SMALL, PLACED_APART);
    stage *other =
        stage_create(engine_import(&fixture_engine()->device, NULL), SMALL, PLACED_APART);
    test_scene_make_resident(&other->scene, other->context);
    assert_draw_refused(diffuse = self->scene.draws->diffuse, "draws[1].diffuse.buffer");
    assert_draw_refused(vertices = self->scene.draws->vertices,
                        "draws[1].vertices.position.buffer");
    assert_draw_refused(vertices.normal.buffer = other->placed.registered[0], "another context");
    assert_draw_refused(specular.buffer = other->placed.registered[1], "another context");
    assert_draw_refused(mesh = other->scene.mesh, "another context");
    assert_invalid(vlit_job_run(self->context, &self->placed.job, &test_error), "host memory");
    stage_light(self);
    stage_destroy(other);
    stage_destroy(self);
}

static void too_many_buffers_for_a_small_device(void **state)
{
    (void)state;
    shim_present("minimum-limits");
    stage *self =
        stage_create(engine_import(&fixture_engine()->device, NULL), SMALL, PLACED_SPREAD);
    assert_refused(placed_light(&self->placed, self->frame, &test_error), VLIT_ERROR_UNSUPPORTED,
                   "buffer");
    stage_destroy(self);
    shim_present(NULL);
}

static void null_arguments(void **state)
{
    (void)state;
    stage *self = stage_create(engine_import(&fixture_engine()->device, NULL), SMALL, PLACED_APART);
    engine_commands commands = engine_commands_create(fixture_engine());
    VkCommandBuffer list = engine_begin(&commands);
    const vlit_job *job = &self->placed.job;
    const vlit_vertices *vertices = &self->scene.draws->vertices;
    const vlit_buffer_desc *desc = &self->placed.buffers->desc;
    vlit_error *error = &test_error;
    vlit_buffer *buffer = NULL;
    vlit_frame *frame = NULL;
    vlit_mesh *mesh = NULL;
    shim_clear_calls();
    assert_invalid(vlit_buffer_register(NULL, desc, &buffer, error), "context");
    assert_invalid(vlit_buffer_register(self->context, NULL, &buffer, error), "desc");
    assert_invalid(vlit_buffer_register(self->context, desc, NULL, error), "buffer");
    assert_invalid(vlit_frame_create(NULL, &frame, error), "context");
    assert_invalid(vlit_frame_create(self->context, NULL, error), "frame");
    assert_invalid(vlit_frame_record(NULL, list, job, error), "frame");
    assert_invalid(vlit_frame_record(self->frame, NULL, job, error), "commands");
    assert_invalid(vlit_frame_record(self->frame, list, NULL, error), "job");
    assert_invalid(vlit_frame_record_upload(NULL, list, vertices, 1, &mesh, error), "frame");
    assert_invalid(vlit_frame_record_upload(self->frame, NULL, vertices, 1, &mesh, error),
                   "commands");
    assert_invalid(vlit_frame_record_upload(self->frame, list, NULL, 1, &mesh, error), "vertices");
    assert_invalid(vlit_frame_record_upload(self->frame, list, vertices, 1, NULL, error), "mesh");
    assert_invalid(vlit_frame_record_warm_up(NULL, list, error), "frame");
    assert_invalid(vlit_frame_record_warm_up(self->frame, NULL, error), "commands");
    assert_invalid(vlit_vulkan_prepare(NULL, job, error), "context");
    assert_invalid(vlit_vulkan_prepare(self->context, NULL, error), "job");
    assert_invalid(vlit_vulkan_prepare_missed(NULL, NULL, error), "context");
    assert_invalid(vlit_vulkan_handles(self->context, NULL, error), "device");
    assert_int_equal(vlit_frame_record(self->frame, list, NULL, NULL), VLIT_ERROR_INVALID);
    vlit_buffer_release(NULL);
    vlit_frame_reset(NULL);
    vlit_frame_destroy(NULL);
    assert_int_equal(shim_calls("vk"), 0);
    engine_commands_destroy(&commands);
    stage_destroy(self);
}

static void a_context_that_is_not_on_vulkan(void **state)
{
    (void)state;
    const vlit_options options = test_options("cpu");
    vlit_context *context = test_context_create(&options);
    const vlit_result unsupported = VLIT_ERROR_UNSUPPORTED;
    const vlit_job job = vlit_job_default();
    const vlit_buffer_desc desc = {(void *)&job, 4, VK_BUFFER_USAGE_STORAGE_BUFFER_BIT};
    vlit_vulkan_device device;
    vlit_buffer *buffer = NULL;
    vlit_frame *frame = NULL;
    assert_refused(vlit_vulkan_handles(context, &device, &test_error), unsupported, "Vulkan");
    assert_refused(vlit_buffer_register(context, &desc, &buffer, &test_error), unsupported,
                   "Vulkan");
    assert_refused(vlit_frame_create(context, &frame, &test_error), unsupported, "Vulkan");
    assert_refused(vlit_vulkan_prepare(context, &job, &test_error), unsupported, "Vulkan");
    assert_refused(vlit_vulkan_prepare_missed(context, NULL, &test_error), unsupported, "Vulkan");
    test_context_destroy(context);
}

/* A whole level may reuse its outputs, and is never recorded at once. */
static void overlaps_between_draws_stop_recording_but_not_preparing(void **state)
{
    (void)state;
    stage *self = stage_create(fixture_context(), SMALL, PLACED_IN_PLACE);
    self->placed.draws[1].specular.offset = self->placed.draws[0].vertices.normal.offset;
    assert_invalid(placed_light(&self->placed, self->frame, &test_error),
                   "draws[1].specular overlaps draws[0].vertices.normal");
    placed_update_job(&self->placed);
    self->placed.draws[1].diffuse = self->placed.draws[0].diffuse;
    assert_invalid(placed_light(&self->placed, self->frame, &test_error),
                   "draws[1].diffuse overlaps draws[0].diffuse");
    assert_ok(vlit_vulkan_prepare(self->context, &self->placed.job, &test_error));
    self->placed.draws[0].diffuse.offset = self->placed.draws[0].vertices.normal.offset;
    assert_invalid(vlit_vulkan_prepare(self->context, &self->placed.job, &test_error),
                   "draws[0].diffuse overlaps vertices.normal");
    stage_destroy(self);
}

int test_embedding_refusals(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(importing),
        cmocka_unit_test(registering),
        cmocka_unit_test(ranges_that_are_misaligned_or_too_small),
        cmocka_unit_test(a_draw_in_the_buffers_of_the_one_before),
        cmocka_unit_test(memory_of_the_wrong_kind),
        cmocka_unit_test(too_many_buffers_for_a_small_device),
        cmocka_unit_test(null_arguments),
        cmocka_unit_test(a_context_that_is_not_on_vulkan),
        cmocka_unit_test(overlaps_between_draws_stop_recording_but_not_preparing),
        cmocka_unit_test(nothing_is_left_and_nothing_else_was_destroyed),
    };
    return cmocka_run_group_tests_name("refusals", tests, fixture_open, NULL);
}
