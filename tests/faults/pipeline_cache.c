/* A pipeline cache from disk, in every state that it may be found in. */
#include "shim/shim.h"
#include "support/check.h"
#include "support/scene.h"

#include <stdlib.h>
#include <string.h>

enum {
    HEADER_SIZE = sizeof(VkPipelineCacheHeaderVersionOne),
    MOST_BYTES = 1 << 20
};

typedef struct cache_file {
    uint8_t *bytes;
    size_t size;
} cache_file;

/* Gives whether the data reached the driver. The shim complains if any but its own does. */
static bool open_with(const void *data, size_t size, bool light, cache_file *saved)
{
    const vlit_options options = test_options("vulkan");
    const vlit_vulkan_setup setup = {shim_get_instance_proc_addr, NULL, data, size};
    vlit_context *context = NULL;
    shim_clear_calls();
    assert_ok(vlit_vulkan_create(&options, &setup, &context, &test_error));
    if (light) {
        test_scene scene = test_scene_create((test_recipe){.vertices = 100, .lights = 2});
        test_run_and_compare(context, &scene.job);
        test_scene_destroy(&scene);
    }
    if (saved) {
        vlit_vulkan_device handles;
        assert_ok(vlit_vulkan_handles(context, &handles, &test_error));
        assert_ptr_equal(handles.pipeline_cache, shim_last_pipeline_cache());
        assert_int_equal(vkGetPipelineCacheData(handles.device, handles.pipeline_cache,
                                                &saved->size, saved->bytes),
                         VK_SUCCESS);
    }
    test_context_destroy(context);
    shim_assert_clean();
    return shim_calls("pipeline cache with data") > 0;
}

static int save(void **state)
{
    static cache_file file;
    file = (cache_file){test_allocate(MOST_BYTES, 1), MOST_BYTES};
    open_with(NULL, 0, true, &file);
    *state = &file;
    return file.size < HEADER_SIZE;
}

static int discard(void **state)
{
    free(((cache_file *)*state)->bytes);
    return 0;
}

static void a_saved_cache_is_used_at_any_address(void **state)
{
    const cache_file *file = *state;
    uint8_t *copy = test_allocate(file->size + 1, 1);
    assert_true(open_with(memcpy(copy + 1, file->bytes, file->size), file->size, true, NULL));
    free(copy);
}

static void a_cache_with_any_other_header_is_ignored(void **state)
{
    const cache_file *file = *state;
    /* The size, the version, the vendor, the device, and each end of the UUID. */
    static const size_t places[] = {3, 4, 8, 12, 16, HEADER_SIZE - 1};
    for (size_t i = 0; i < TEST_COUNT(places); i++) {
        file->bytes[places[i]] ^= 0x40;
        assert_false(open_with(file->bytes, file->size, i == 0, NULL));
        file->bytes[places[i]] ^= 0x40;
    }
}

static void a_cache_that_was_cut_short_is_ignored(void **state)
{
    const cache_file *file = *state;
    static const size_t sizes[] = {1, HEADER_SIZE - 1};
    for (size_t i = 0; i < TEST_COUNT(sizes); i++) {
        void *copy = memcpy(test_allocate(sizes[i], 1), file->bytes, sizes[i]);
        assert_false(open_with(copy, sizes[i], false, NULL));
        free(copy);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_saved_cache_is_used_at_any_address),
        cmocka_unit_test(a_cache_with_any_other_header_is_ignored),
        cmocka_unit_test(a_cache_that_was_cut_short_is_ignored),
    };
    return cmocka_run_group_tests_name("pipeline cache", tests, save, discard) != 0;
}
