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
        size_t needed = 0;
        assert_ok(vlit_vulkan_save_cache(context, NULL, 0, &needed, &test_error));
        assert_refused(
            vlit_vulkan_save_cache(context, saved->bytes, needed - 1, &saved->size, &test_error),
            VLIT_ERROR_LIMIT, "capacity");
        assert_ok(
            vlit_vulkan_save_cache(context, saved->bytes, MOST_BYTES, &saved->size, &test_error));
        assert_int_equal(saved->size, needed);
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

static void a_cache_with_any_byte_changed_is_ignored(void **state)
{
    const cache_file *file = *state;
    const size_t places[] = {0, 11, file->size / 2, file->size - 1};
    for (size_t i = 0; i < TEST_COUNT(places); i++) {
        file->bytes[places[i]] ^= 0x40;
        assert_false(open_with(file->bytes, file->size, i == 0, NULL));
        file->bytes[places[i]] ^= 0x40;
    }
    assert_false(open_with(file->bytes, file->size + 1, false, NULL));
}

static void seal(const cache_file *file)
{
    uint64_t hash = 0xcbf29ce484222325U;
    for (size_t i = sizeof hash; i < file->size; i++)
        hash = (hash ^ file->bytes[i]) * 0x100000001b3U;
    memcpy(file->bytes, &hash, sizeof hash);
}

static void a_whole_cache_of_another_device_is_ignored(void **state)
{
    const cache_file *file = *state;
    uint8_t *header = file->bytes + sizeof(uint64_t);
    /* The version, the vendor, the device, and each end of the UUID. */
    static const size_t places[] = {4, 8, 12, 16, HEADER_SIZE - 1};
    for (size_t i = 0; i < TEST_COUNT(places); i++) {
        header[places[i]] ^= 0x40;
        seal(file);
        assert_false(open_with(file->bytes, file->size, false, NULL));
        header[places[i]] ^= 0x40;
    }
    seal(file);
    assert_true(open_with(file->bytes, file->size, false, NULL));
}

static void a_cache_that_was_cut_short_is_ignored(void **state)
{
    const cache_file *file = *state;
    const size_t sizes[] = {1, HEADER_SIZE, file->size - 1};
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
        cmocka_unit_test(a_cache_with_any_byte_changed_is_ignored),
        cmocka_unit_test(a_whole_cache_of_another_device_is_ignored),
        cmocka_unit_test(a_cache_that_was_cut_short_is_ignored),
    };
    return cmocka_run_group_tests_name("pipeline cache", tests, save, discard) != 0;
}
