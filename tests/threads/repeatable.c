/* The same input gives the same bytes, whatever the context has done before. */
#include "shim/placed.h"
#include "support/check.h"

#include <stdlib.h>
#include <string.h>

/* Floats show the last bit, and so any change in the order of a sum. */
static const test_recipe RECIPES[] = {
    {1, 0, 1, 20000, 3, 0, VLIT_FORMAT_FLOAT4},
    {2, 0, 3, 1500, 600, 0.7F, VLIT_FORMAT_FLOAT4},
};

typedef struct colors {
    void *outputs[2];
} colors;

/* Keeps the first colours that it sees, and holds the later ones to them. */
static void assert_as_before(colors *first, const test_scene *scene)
{
    const size_t size = scene->vertex_count * vlit_format_size(VLIT_FORMAT_FLOAT4);
    for (int i = 0; i < 2; i++) {
        if (!first->outputs[i])
            first->outputs[i] = memcpy(test_allocate(size, 1), scene->outputs[i], size);
        assert_true(memcmp(first->outputs[i], scene->outputs[i], size) == 0);
    }
}

static void light(test_engine *engine, vlit_context *context, test_scene *scene)
{
    if (!engine) {
        test_run(context, &scene->job);
        return;
    }
    placed_light_and_compare(engine, context, scene, PLACED_APART, true);
}

/* Two contexts of different numbers of threads take the scenes in different orders. */
static void repeat(const char *device, test_engine *engine)
{
    colors first[TEST_COUNT(RECIPES)] = {0};
    for (uint32_t round = 0; round < 2; round++) {
        vlit_options options = test_options(device);
        options.threads.count = 1 + 2 * round;
        vlit_context *context =
            engine ? engine_import(&engine->device, &options) : test_context_create(&options);
        for (size_t i = 0; i < 2 * TEST_COUNT(RECIPES); i++) {
            const size_t which = (i + round) % TEST_COUNT(RECIPES);
            test_scene scene = test_scene_create(RECIPES[which]);
            light(engine, context, &scene);
            assert_as_before(&first[which], &scene);
            test_scene_destroy(&scene);
        }
        test_context_destroy(context);
    }
    for (size_t i = 0; i < 2 * TEST_COUNT(RECIPES); i++)
        free(first[i / 2].outputs[i % 2]);
}

static void running_repeats(void **state)
{
    (void)state;
    repeat("cpu", NULL);
    repeat("vulkan-software", NULL);
    repeat("vulkan-gpu", NULL);
}

static void recording_repeats(void **state)
{
    (void)state;
    test_engine *engine = engine_create();
    repeat("vulkan-software", engine);
    repeat("vulkan-gpu", engine);
    shim_assert_clean();
    engine_destroy(engine);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(running_repeats),
        cmocka_unit_test(recording_repeats),
    };
    return cmocka_run_group_tests_name("repeatable", tests, NULL, NULL) != 0;
}
