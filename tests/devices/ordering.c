/* The barriers that a GPU needs, in the commands that users ship: vlit is kept from seeing the
 * validation layer, so it adds none for the layer's sake. Lavapipe would forgive any omission, so
 * the commands are judged three other ways: by the colours when they run in the worst order, by the
 * layer, and by counting. */
#include "devices/devices.h"
#include "shim/placed.h"
#include "support/check.h"

#include <string.h>

enum {
    MOST_CALLS = 3
};

typedef struct work {
    const char *name;
    test_recipe recipe;
    unsigned calls; /* in one command buffer, under the same lights, into different buffers */
    uint32_t lights_per_pass;
    bool matrices_in_buffer;
    bool uploads;    /* the mesh's upload is recorded too */
    bool is_chain;   /* each dispatch needs the one before, so the layer can judge them */
    unsigned spare;  /* barriers that guard against earlier work, of which there is none here */
    unsigned needed; /* barriers between dispatches, apart from those */
} work;

/* 1,500 lights take a dispatch for the keys, six merges and two levels of nodes. */
static const work WORKS[] = {
    {"a tree", {1, 0, 1, 700, 1500, 0.3F}, 1, .is_chain = true, .needed = 9},
    {"passes", {2, 0, 1, 300, 100}, 1, 40, .is_chain = true, .spare = 1, .needed = 2},
    {"passes of two calls", {2, 0, 1, 300, 100}, 2, 40, .spare = 1, .needed = 5},
    {"a palette",
     {3, 0, 3, 100, 2, .with = TEST_BLENDED},
     1,
     .matrices_in_buffer = true,
     .is_chain = true,
     .needed = 1},
    {"an upload", {4, 0, 2, 100, 2}, 1, .uploads = true, .is_chain = true},
};

static test_engine *engine;

typedef struct call {
    test_scene scene;
    placed_scene placed;
    engine_buffer matrices;
    vlit_buffer *registered_matrices;
    vlit_pose poses[3];
} call;

static void move_matrices_to_a_buffer(call *self, vlit_context *context)
{
    const test_scene *scene = &self->scene;
    const size_t each = scene->poses->matrix_count * sizeof *scene->matrices;
    self->matrices = engine_buffer_create(engine, each * scene->job.draw_count,
                                          VK_BUFFER_USAGE_STORAGE_BUFFER_BIT |
                                              VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT);
    assert_ok(vlit_buffer_register(context, &self->matrices.desc, &self->registered_matrices,
                                   &test_error));
    for (size_t i = 0; i < scene->job.draw_count; i++) {
        vlit_pose *pose = &self->poses[i];
        *pose = scene->poses[i];
        memcpy(self->matrices.bytes + i * each, (const char *)pose->matrices + pose->matrix_offset,
               each);
        pose->matrices = NULL;
        pose->matrix_buffer = self->registered_matrices;
        pose->matrix_offset = i * each;
        self->placed.draws[i].pose = pose;
    }
}

static void record_call(call *self, const work *what, vlit_context *context, vlit_frame *frame,
                        VkCommandBuffer commands)
{
    test_scene *scene = &self->scene;
    if (what->uploads) {
        assert_ok(vlit_frame_record_upload(frame, commands, &scene->draws->vertices,
                                           scene->vertex_count, &scene->mesh, &test_error));
        for (size_t i = 0; i < scene->job.draw_count; i++)
            scene->draws[i].mesh = scene->mesh;
    }
    self->placed = placed_create(engine, scene, PLACED_APART, true);
    assert_ok(placed_register(&self->placed, context, &test_error));
    if (what->matrices_in_buffer)
        move_matrices_to_a_buffer(self, context);
    assert_ok(vlit_frame_record(frame, commands, &self->placed.job, &test_error));
}

/* Adds its diffuse colours to the hash. */
static void finish_call(call *self, bool compare, uint64_t *hash)
{
    const test_scene *scene = &self->scene;
    placed_fetch(&self->placed);
    if (compare)
        test_compare(NULL, &scene->job);
    for (size_t i = 0; i < scene->vertex_count * sizeof(float[4]); i++)
        *hash = (*hash ^ ((const uint8_t *)scene->outputs[0])[i]) * 0x100000001b3U;
    vlit_buffer_release(self->registered_matrices);
    if (self->matrices.memory)
        engine_buffer_destroy(engine, &self->matrices);
    placed_destroy(&self->placed);
    test_scene_destroy(&self->scene);
}

/* A new frame's memory holds rubbish, so a step that comes too early finds nothing left over.
 * Gives a hash of the colours. They are floats, since lights that are sorted badly change only
 * the order of a sum. */
static uint64_t light(const work *what, vlit_context *context, bool compare)
{
    test_recipe recipe = what->recipe;
    recipe.output = VLIT_FORMAT_FLOAT4;
    call calls[MOST_CALLS] = {0};
    vlit_frame *frame = NULL;
    assert_ok(vlit_frame_create(context, &frame, &test_error));
    engine_commands commands = engine_commands_create(engine);
    engine_begin(&commands);
    shim_clear_calls();
    for (unsigned i = 0; i < what->calls; i++) {
        calls[i].scene = test_scene_create(recipe);
        calls[i].scene.draws->world[12] += 0.25F * (float)i; /* so that their sums differ */
        record_call(&calls[i], what, context, frame, commands.buffer);
    }
    engine_submit(&commands);
    engine_commands_destroy(&commands);
    vlit_frame_destroy(frame);
    uint64_t hash = 1;
    for (unsigned i = 0; i < what->calls; i++)
        finish_call(&calls[i], compare, &hash);
    return hash;
}

/* Gives the hash, and leaves the worst order on. */
static uint64_t light_in_both_orders(const work *what, vlit_context *context)
{
    shim_set_order(SHIM_ORDER_ONE_BY_ONE);
    const uint64_t hash = light(what, context, true);
    shim_set_order(SHIM_ORDER_WORST);
    if (light(what, context, false) != hash)
        fail_msg("%s: the colours change in the worst order", what->name);
    return hash;
}

/* The GPU profile gets discrete devices, of which the one without addresses copies its tables. */
enum {
    WITH_ADDRESSES,
    WITHOUT_ADDRESSES,
    SOFTWARE
};

static unsigned configuration_count(void)
{
    return test_exhaustive() ? SOFTWARE + 1 : SOFTWARE;
}

static vlit_context *open_as_shipped(unsigned configuration, vlit_limits limits)
{
    static const char *const shapes[] = {"resizable-bar", "separate-memory", NULL};
    shim_present(shapes[configuration]);
    vlit_options options =
        test_options(configuration == SOFTWARE ? "vulkan-software" : "vulkan-gpu");
    options.validate = false;
    options.limits = limits;
    options.disabled = configuration == WITHOUT_ADDRESSES ? VLIT_FEATURE_DEVICE_ADDRESS : 0;
    return engine_import(&engine->device, &options);
}

static void for_each_work(void (*check)(const work *what, vlit_context *context))
{
    for (unsigned i = 0; i < configuration_count(); i++) {
        for (const work *what = WORKS; what < WORKS + TEST_COUNT(WORKS); what++) {
            vlit_context *context =
                open_as_shipped(i, (vlit_limits){.lights_per_pass = what->lights_per_pass});
            check(what, context);
            test_context_destroy(context);
            shim_assert_clean();
        }
    }
}

static void check_in_the_worst_order(const work *what, vlit_context *context)
{
    const uint64_t hash = light_in_both_orders(what, context);
    const unsigned barriers = (unsigned)shim_calls("barrier between dispatches");
    if (barriers != what->needed + what->spare)
        fail_msg("%s: there are %u barriers between dispatches", what->name, barriers);

    /* A copy between two calls comes with barriers of its own, which keep them apart as well. */
    if (what->calls > 1 && shim_calls("vkCmdCopyBuffer") > 0)
        return;
    /* Each of them is missed, so this test can tell, and vlit records no more than it must. */
    for (unsigned i = what->spare + 1; i <= barriers; i++) {
        shim_drop_barrier(i);
        if (light(what, context, false) == hash)
            fail_msg("%s: the colours are the same without barrier %u", what->name, i);
        shim_drop_barrier(0);
    }
}

static void recordings_have_just_the_barriers_that_they_need(void **state)
{
    (void)state;
    for_each_work(check_in_the_worst_order);
}

static void check_under_the_layer(const work *what, vlit_context *context)
{
    if (!what->is_chain)
        return;
    light(what, context, true);
    assert_int_equal(shim_calls("barrier before a copy"), what->uploads && shim_presented()->type);
    /* The layer sees no access by address. */
    assert_true(shim_calls("barrier between dispatches") >= shim_calls("vkCmdDispatch") - 1);
}

/* It also knows whether a barrier names the right accesses. */
static void the_layer_finds_no_hazard_in_a_chain_of_dispatches(void **state)
{
    (void)state;
    for_each_work(check_under_the_layer);
}

/* The later calls sort the lights in one place, so each must wait until the one before has lit.
 * With an odd number of merges, its very first step overwrites the tree. */
static void calls_that_share_their_lights_keep_apart(void **state)
{
    (void)state;
    const work shared = {"shared lights", {5, 0, 1, 700, 600, 0.4F}, 3};
    for (unsigned i = 0; i < configuration_count(); i++) {
        vlit_context *context = open_as_shipped(i, (vlit_limits){0});
        light_in_both_orders(&shared, context);
        /* The lights are copied again over the same bytes, which no colour can show. */
        assert_int_equal(shim_calls("barrier before a copy"),
                         shim_calls("vkCmdCopyBuffer") ? 2 : 0);
        test_context_destroy(context);
    }
}

static void run_twice(vlit_context *context, test_recipe recipe, bool resident)
{
    /* The first run's barriers are mixed with those of warming up, and of the mesh's upload. */
    for (uint64_t round = 0; round < 2; round++) {
        recipe.seed++;
        test_scene scene = test_scene_create(recipe);
        test_scene_make_resident(&scene, resident && round == 0 ? context : NULL);
        test_run_and_compare(context, &scene.job);
        shim_clear_calls();
        test_run(context, &scene.job);
        assert_int_equal(shim_calls("write that the host cannot see"), 0);
        test_scene_destroy(&scene);
    }
}

/* Little staging memory and work make several submissions, and lights that reach far a retry. */
static void run_everything(bool cut)
{
    const vlit_limits small = {.staging_memory = 1 << 17, .work_per_submission = 1 << 19};
    for (unsigned i = 0; i < configuration_count(); i++) {
        vlit_context *context = open_as_shipped(i, cut ? small : (vlit_limits){0});
        run_twice(context, (test_recipe){6, 0, 1, 3000, 2}, true);
        run_twice(context, (test_recipe){7, 0, 1, 2000, 600, 0.3F}, false);
        run_twice(context, (test_recipe){8, 0, 1, 2000, 600, 5}, false);
        test_context_destroy(context);
        shim_assert_clean();
    }
}

static void runs_are_right_in_the_worst_order(void **state)
{
    (void)state;
    shim_set_order(SHIM_ORDER_WORST);
    run_everything(false);
    run_everything(true);
}

static void the_layer_finds_no_hazard_in_a_run(void **state)
{
    (void)state;
    run_everything(false);
}

static int keep_the_order(void **state)
{
    (void)state;
    shim_set_order(SHIM_ORDER_UNTOUCHED);
    shim_drop_barrier(0);
    return 0;
}

#define TEST(name) cmocka_unit_test_teardown(name, keep_the_order)

int test_ordering(void)
{
    const struct CMUnitTest tests[] = {
        TEST(recordings_have_just_the_barriers_that_they_need),
        TEST(the_layer_finds_no_hazard_in_a_chain_of_dispatches),
        TEST(calls_that_share_their_lights_keep_apart),
        TEST(runs_are_right_in_the_worst_order),
        TEST(the_layer_finds_no_hazard_in_a_run),
    };
    shim_present(NULL);
    engine = engine_create();
    shim_keep_pipelines(engine->device.device);
    shim_hide_validation(true);
    const int failures = cmocka_run_group_tests_name("ordering", tests, NULL, NULL);
    shim_hide_validation(false);
    shim_keep_pipelines(NULL);
    engine_destroy(engine);
    return failures;
}
