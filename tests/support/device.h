/* Contexts for tests. Vulkan runs under the validation layer, and any message from it fails. */
#ifndef VLIT_TESTS_SUPPORT_DEVICE_H
#define VLIT_TESTS_SUPPORT_DEVICE_H

#include <vlit/vlit.h>

/* Options for "reference", "cpu", "vulkan", or "vulkan-gpu" or "vulkan-software", which force a
 * profile. Null means the device under test. VLIT_TEST_ISA (baseline, avx2, avx512 or neon) forces
 * the cpu's instruction set, and VLIT_TEST_VULKAN names another Vulkan device than the best. */
vlit_options test_options(const char *device);

/* Null `options` means test_options(NULL). Both fail the test if anything goes wrong. */
vlit_context *test_context_create(const vlit_options *options);
void test_context_destroy(vlit_context *context);

/* One context on the device under test, so that tests share their pipelines. */
vlit_context *test_context(void);
/* The same, with these vlit_feature bits disabled. */
vlit_context *test_context_without(uint32_t features);
/* Destroys them, and gives 1 if the layer has said anything that no test has yet failed for. */
int test_finish(void);

/* Whether the device under test has this backend. */
bool test_on(vlit_backend backend);
/* Whether to try every combination: always on the cpu, where they are cheap, and elsewhere with
 * VLIT_TEST_LONG=1. On Vulkan each costs a pipeline. */
bool test_exhaustive(void);

/* Fails the test if the layer has said anything since the last call. */
void test_assert_no_messages(void);

/* The device under test: VLIT_TEST_DEVICE, or else "vulkan", until this is called. */
void test_use_device(const char *device);

/* Lets a program run the suites on contexts of its own making. `create` gets the options that
 * vlit_context_create would have, and must keep their logger and limits. */
typedef struct test_maker {
    vlit_result (*create)(void *user, const vlit_options *options, vlit_context **context,
                          vlit_error *error);
    void (*destroy)(void *user, vlit_context *context); /* null for vlit_context_destroy */
    void *user;
} test_maker;

/* For contexts on the device under test; all zero restores the default. Call test_finish first. */
void test_use_maker(test_maker maker);

/* The main function of `PROGRAM [DEVICE [PATTERN]]`, for a suite that gives its failures. */
int test_main(int argc, char **argv, int (*suite)(void));

#endif
