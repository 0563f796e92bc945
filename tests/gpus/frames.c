/* Records a spread of work under the validation layer, and prints what its pipelines cost. Nothing
 * is submitted, so a pretended GPU will do. */
#include "gpus/statistics.h"
#include "shim/engine.h"
#include "support/check.h"
#include "support/scene.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    STAND_IN = 1,
    RESIDENT = 2,
    BLENDED = 4,
    TWEENED = 8,
    GEOMETRY = 16,
    OPENGL = 32,
    ADDRESSES = 64,
    BUFFERED = 128, /* the matrices */

    LARGE = 1 << 16, /* vertices; no work has more */
    STRIDE = 128,
    MATRICES = 64
};

typedef struct work {
    const char *name;
    test_recipe recipe;
    unsigned flags;
} work;

static const work WORK[] = {
    {"1 light", {.vertices = LARGE, .lights = 1}},
    {"8 lights", {.vertices = LARGE, .lights = 8}},
    {"9 lights", {.vertices = LARGE, .lights = 9}},
    {"64 lights, float colours", {.vertices = LARGE, .lights = 64, .output = VLIT_FORMAT_FLOAT4}},
    {"1,024 short lights", {.vertices = LARGE, .lights = 1024, .range = 0.2F}},
    {"65,536 short lights", {.vertices = LARGE, .lights = 65536, .range = 0.02F}},
    {"65,536 short lights, resident",
     {.vertices = LARGE, .lights = 65536, .range = 0.02F},
     RESIDENT},
    {"1,000 small draws", {.draws = 1000, .vertices = 60, .lights = 8}},
    {"other states 1", {.style = 1, .vertices = LARGE, .lights = 8}},
    {"other states 2", {.style = 2, .vertices = LARGE, .lights = 1024}},
    {"other states 3", {.style = 3, .draws = 100, .vertices = 60, .lights = 4}},
    {"opengl, 8 lights", {.vertices = LARGE, .lights = 8}, OPENGL},
    {"blended, 8 lights", {.vertices = LARGE, .lights = 8}, BLENDED},
    {"tweened, 8 lights", {.vertices = LARGE, .lights = 8}, TWEENED},
    {"geometry outputs, 8 lights", {.vertices = LARGE, .lights = 8}, GEOMETRY},
    {"opengl, blended, geometry, 1,024 lights",
     {.draws = 64, .vertices = 1000, .lights = 1024, .range = 0.2F},
     OPENGL | BLENDED | GEOMETRY},
    {"262,144 short lights, carried", {.vertices = LARGE, .lights = 262144, .range = 0.01F}},
    {"blended, matrices in a buffer",
     {.draws = 64, .vertices = 1000, .lights = 8},
     BLENDED | BUFFERED},
    {"1,000 small draws by address", {.draws = 1000, .vertices = 60, .lights = 8}, ADDRESSES},
    {"blended, matrices by address",
     {.draws = 64, .vertices = 1000, .lights = 1024, .range = 0.2F},
     BLENDED | BUFFERED | ADDRESSES},
    {"stand-in by address", {.draws = 2, .vertices = 60, .lights = 8}, STAND_IN | ADDRESSES},
    {"stand-in", {.vertices = LARGE, .lights = 8}, STAND_IN},
    {"stand-in, blended", {.vertices = LARGE, .lights = 1024}, STAND_IN | BLENDED | GEOMETRY},
};

/* What a draw points to. */
typedef struct extras {
    vlit_pose_attributes attributes;
    vlit_pose pose;
    vlit_geometry_outputs geometry;
} extras;

static test_engine *engine;

/* Vertices are interleaved in one buffer. What the draw makes of them goes to another, at `start`.
 */
static void place(vlit_draw *draw, extras *extra, vlit_buffer *const buffers[2], uint64_t start)
{
#define AT(index, offset, format) {NULL, STRIDE, format, buffers[index], (index)*start + (offset)}
    draw->vertices =
        (vlit_vertices){.position = AT(0, 0, VLIT_FORMAT_FLOAT3),
                        .normal = AT(0, 12, VLIT_FORMAT_FLOAT3),
                        .colors = {AT(0, 24, VLIT_FORMAT_BGRA8), AT(0, 28, VLIT_FORMAT_BGRA8)},
                        .pose = &extra->attributes};
    extra->attributes =
        (vlit_pose_attributes){AT(0, 32, VLIT_FORMAT_FLOAT3), AT(0, 44, VLIT_FORMAT_UINT8X4),
                               AT(0, 48, VLIT_FORMAT_FLOAT3), AT(0, 60, VLIT_FORMAT_FLOAT3)};
    draw->diffuse = (vlit_output)AT(1, 0, draw->diffuse.format);
    draw->specular = (vlit_output)AT(1, 16, draw->specular.format);
    extra->geometry = vlit_geometry_outputs_default();
    extra->geometry.position = (vlit_output)AT(1, 32, VLIT_FORMAT_FLOAT4);
    extra->geometry.normal = (vlit_output)AT(1, 48, VLIT_FORMAT_FLOAT3);
#undef AT
}

static void vary(vlit_draw *draw, extras *extra, unsigned flags, const vlit_buffer *input)
{
    static const float matrices[16 * MATRICES];
    if (flags & BLENDED)
        extra->pose = (vlit_pose){4, 3, matrices, .matrix_count = MATRICES};
    if (flags & BUFFERED)
        extra->pose.matrix_buffer = input;
    if (flags & TWEENED)
        extra->pose = (vlit_pose){.tweened = true, .tween = 0.5F};
    draw->pose = &extra->pose;
    draw->geometry = flags & GEOMETRY ? &extra->geometry : NULL;
}

static void record(const work *self, vlit_context *context, vlit_buffer *const buffers[2])
{
    test_scene scene = test_scene_create(self->recipe);
    extras *extra = test_allocate(scene.job.draw_count, sizeof *extra);
    engine_commands commands = engine_commands_create(engine);
    vlit_frame *frame = NULL;
    vlit_mesh *mesh = NULL;
    assert_ok(vlit_frame_create(context, &frame, &test_error));
    engine_begin(&commands);
    if (self->flags & RESIDENT)
        assert_ok(vlit_frame_record_upload(frame, commands.buffer, &scene.draws->vertices,
                                           scene.vertex_count, &mesh, &test_error));
    if (self->flags & OPENGL)
        scene.job.dialect = VLIT_DIALECT_OPENGL;
    for (size_t i = 0; i < scene.job.draw_count; i++) {
        place(&scene.draws[i], &extra[i], buffers, i * self->recipe.vertices * STRIDE);
        vary(&scene.draws[i], &extra[i], self->flags, buffers[0]);
        scene.draws[i].mesh = mesh;
    }
    assert_ok(vlit_frame_record(frame, commands.buffer, &scene.job, &test_error));
    assert_int_equal(vkEndCommandBuffer(commands.buffer), VK_SUCCESS);

    engine_commands_destroy(&commands);
    vlit_frame_destroy(frame);
    vlit_mesh_destroy(mesh);
    free(extra);
    test_scene_destroy(&scene);
}

/* One context, so that each pipeline gets one row: with the first work that needs it. */
static unsigned record_all(bool stand_in, const engine_buffer memory[4])
{
    vlit_vulkan_device device = engine->device;
    device.get_instance_proc_addr = statistics_get_instance_proc_addr;
    device.queue = NULL;
    device.stand_in = stand_in;
    vlit_context *context = engine_import(&device, NULL);
    assert_true(vlit_context_device(context)->gpu);
    vlit_buffer *buffers[4] = {0}; /* the last two have addresses */
    for (int i = 0; i < 4; i++)
        assert_ok(vlit_buffer_register(context, &memory[i].desc, &buffers[i], &test_error));
    unsigned spilling = 0;
    for (const work *each = WORK; each < WORK + TEST_COUNT(WORK); each++) {
        if (stand_in == (bool)(each->flags & STAND_IN)) {
            record(each, context, buffers + (each->flags & ADDRESSES ? 2 : 0));
            spilling += statistics_print_rows(each->name);
        }
    }
    for (int i = 0; i < 4; i++)
        vlit_buffer_release(buffers[i]);
    test_context_destroy(context);
    return spilling;
}

static void no_pipeline_spills(void **state)
{
    (void)state;
    const VkPhysicalDevicePipelineExecutablePropertiesFeaturesKHR features = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PIPELINE_EXECUTABLE_PROPERTIES_FEATURES_KHR,
        .pipelineExecutableInfo = VK_TRUE};
    engine = engine_create_with(VK_KHR_PIPELINE_EXECUTABLE_PROPERTIES_EXTENSION_NAME, &features);
    engine_buffer memory[4];
    for (int i = 0; i < 4; i++)
        memory[i] =
            engine_buffer_create(engine, LARGE * STRIDE,
                                 VK_BUFFER_USAGE_STORAGE_BUFFER_BIT |
                                     (i < 2 ? 0 : VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT));
    statistics_print_heading();
    unsigned spilling = record_all(false, memory);
    spilling += record_all(true, memory);
    for (int i = 0; i < 4; i++)
        engine_buffer_destroy(engine, &memory[i]);
    engine_destroy(engine);
    if (spilling > 0)
        fail_msg("%u pipelines spill registers or use scratch memory", spilling);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(no_pipeline_spills)};
    return cmocka_run_group_tests_name("gpus", tests, NULL, NULL);
}
