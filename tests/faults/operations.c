/* What is tried. */
#include "faults/trial.h"
#include "shim/streamed.h"
#include "support/check.h"

#include <string.h>

enum {
    LARGE_SCENE = 20000, /* whose memory is imported, and not staged */
    SMALL_LIMIT = 65536  /* so that small scenes take several submissions */
};

vlit_result trial_open(trial *self, vlit_error *error)
{
    vlit_options options = test_options(self->target.device);
    options.allocator = shim_host_allocator();
    if (self->fault == SHIM_FAULT_HANG)
        options.timeout_seconds = TRIAL_TIMEOUT_MILLISECONDS / 1e3;
    if (self->scene.vertex_count < LARGE_SCENE)
        options.limits = (vlit_limits){.buffer_range = SMALL_LIMIT, .staging_memory = SMALL_LIMIT};
    if (strncmp(self->target.device, "vulkan", 6) != 0)
        return vlit_context_create(&options, &self->context, error);
    if (!self->target.imported)
        return shim_create(&options, &self->context, error);
    static const char *const host_memory = VK_EXT_EXTERNAL_MEMORY_HOST_EXTENSION_NAME;
    vlit_vulkan_device device = self->engine->device;
    device.allocation_callbacks = &shim_callbacks;
    device.memory_allocator = shim_device_allocator(device.device);
    device.device_extensions = &host_memory;
    device.device_extension_count = shim_presented()->memory == SHIM_MEMORY_UNIFIED;
    device.buffer_device_address = shim_offers_addresses();
    device.stand_in = self->target.stand_in;
    return vlit_vulkan_import(&options, &device, &self->context, error);
}

void trial_close(trial *self)
{
    vlit_frame_destroy(self->frame);
    placed_release(&self->placed);
    test_scene_make_resident(&self->scene, NULL);
    vlit_context_destroy(self->context);
    self->frame = NULL;
    self->context = NULL;
}

static void run(trial *self)
{
    test_run(self->context, &self->scene.job);
}

static vlit_result create(trial *self, vlit_error *error)
{
    trial_close(self);
    const vlit_result result = trial_open(self, error);
    assert_true((result == VLIT_OK) == (self->context != NULL));
    return result;
}

static vlit_result adopt_mesh(trial *self, vlit_result result)
{
    assert_true((result == VLIT_OK) == (self->scene.mesh != NULL));
    for (size_t i = 0; i < self->scene.job.draw_count; i++)
        self->scene.draws[i].mesh = self->scene.mesh;
    return result;
}

static vlit_result upload(trial *self, vlit_error *error)
{
    test_scene *scene = &self->scene;
    test_scene_make_resident(scene, NULL);
    return adopt_mesh(self, vlit_mesh_create(self->context, &scene->draws->vertices,
                                             scene->vertex_count, &scene->mesh, error));
}

static vlit_result light(trial *self, vlit_error *error)
{
    const size_t bytes = self->scene.vertex_count * sizeof(uint32_t);
    memset(self->scene.outputs[0], 0xc5, bytes);
    memset(self->scene.outputs[1], 0xc5, bytes);
    return vlit_job_run(self->context, &self->scene.job, error);
}

static vlit_result stream(trial *self, vlit_error *error)
{
    uint64_t finished = UINT64_MAX;
    const vlit_result result =
        streamed_light(self->context, &self->scene, 1 << 17, &finished, error);
    assert_true(result == VLIT_OK ? finished == self->scene.vertex_count
                                  : finished < self->scene.vertex_count);
    /* What was delivered before the failure is right, so that the caller can resume from there. */
    vlit_job job = self->scene.job;
    vlit_draw delivered = *job.draws;
    delivered.vertex_count = finished;
    job.draws = &delivered;
    test_compare(NULL, &job);
    return result;
}

static vlit_result make_ready_to_record(trial *self, vlit_error *error)
{
    const vlit_result result = placed_register(&self->placed, self->context, error);
    return result != VLIT_OK || self->frame ? result
                                            : vlit_frame_create(self->context, &self->frame, error);
}

static vlit_result record(trial *self, vlit_error *error)
{
    const vlit_result result = make_ready_to_record(self, error);
    return result == VLIT_OK ? placed_light(&self->placed, self->frame, error) : result;
}

static void finish_by_recording(trial *self)
{
    assert_ok(record(self, &test_error));
}

static vlit_result record_upload(trial *self, vlit_error *error)
{
    test_scene *scene = &self->scene;
    test_scene_make_resident(scene, NULL);
    vlit_result result = make_ready_to_record(self, error);
    if (result != VLIT_OK)
        return result;
    engine_commands commands = engine_commands_create(self->engine);
    vlit_frame_reset(self->frame);
    shim_clear_calls();
    result = vlit_frame_record_upload(self->frame, engine_begin(&commands), &scene->draws->vertices,
                                      scene->vertex_count, &scene->mesh, error);
    if (adopt_mesh(self, result) == VLIT_OK) {
        shim_clear_calls();
        result = vlit_frame_record_warm_up(self->frame, commands.buffer, error);
    }
    if (result != VLIT_OK)
        assert_int_equal(shim_calls("vkCmd"), 0);
    engine_submit(&commands);
    engine_commands_destroy(&commands);
    return result;
}

static vlit_result prepare(trial *self, vlit_error *error)
{
    const vlit_result result = self->target.stand_in
                                   ? record(self, error)
                                   : placed_register(&self->placed, self->context, error);
    if (result != VLIT_OK)
        return result;
    return self->target.stand_in ? vlit_vulkan_prepare_missed(self->context, NULL, error)
                                 : vlit_vulkan_prepare(self->context, &self->placed.job, error);
}

/* Only the destruction is exposed to the fault, and the context is made again for what follows. */
static vlit_result destroy(trial *self, vlit_error *error)
{
    shim_pause_faults(true);
    assert_ok(upload(self, &test_error));
    run(self);
    if (self->engine)
        finish_by_recording(self);
    shim_pause_faults(false);
    trial_close(self);
    shim_pause_faults(true);
    shim_recover();
    shim_assert_clean();
    const vlit_result result = trial_open(self, error);
    shim_pause_faults(false);
    return result;
}

const trial_operation trial_create = {"create", create, run, {1, 0, 1, 100, 2}, .opens = true};
const trial_operation trial_upload = {"upload", upload, run, {2, 0, 2, 400, 2}};
const trial_operation trial_light = {"light", light, NULL, {3, 0, 3, 400, 2}};
const trial_operation trial_light_many = {"light many", light, NULL, {4, 0, 2, 400, 80, 0.5F}};
const trial_operation trial_light_large = {"light large", light, NULL, {5, 0, 1, LARGE_SCENE, 1}};
const trial_operation trial_stream = {"stream", stream, NULL, {6, 0, 1, 1500, 2}};
const trial_operation trial_record = {"record", record, NULL, {7, 0, 2, 400, 80, 0.5F}};
const trial_operation trial_record_upload = {
    "record an upload", record_upload, finish_by_recording, {8, 0, 2, 500, 2}};
const trial_operation trial_prepare = {"prepare", prepare, finish_by_recording, {9, 0, 1, 500, 2}};
const trial_operation trial_destroy = {"destroy", destroy, run, {10, 0, 1, 500, 2}};
