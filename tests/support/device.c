#include "support/device.h"

#include "support/test.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_CONTEXTS = 64
};

static const char *chosen_device;
static test_maker chosen_maker;
static vlit_context *made_by_maker[MOST_CONTEXTS];
static vlit_context *shared[32]; /* by the features that are disabled */
static atomic_uint messages;

static void note_message(void *user, vlit_log_level level, const char *message)
{
    (void)user;
    if (level == VLIT_LOG_VALIDATION) {
        fprintf(stderr, "validation: %s\n", message);
        atomic_fetch_add(&messages, 1);
    }
}

void test_assert_no_messages(void)
{
    const unsigned count = atomic_exchange(&messages, 0);
    if (count > 0)
        fail_msg("%u messages from the validation layer", count);
}

static const char *setting(const char *name, const char *otherwise)
{
    const char *value = getenv(name);
    return value && *value ? value : otherwise;
}

static vlit_isa forced_isa(void)
{
    static const char *const names[] = {
        [VLIT_ISA_AUTO] = "auto",     [VLIT_ISA_BASELINE] = "baseline", [VLIT_ISA_AVX2] = "avx2",
        [VLIT_ISA_AVX512] = "avx512", [VLIT_ISA_NEON] = "neon",
    };
    const char *name = setting("VLIT_TEST_ISA", "auto");
    for (size_t i = 0; i < TEST_COUNT(names); i++) {
        if (strcmp(name, names[i]) == 0)
            return (vlit_isa)i;
    }
    fail_msg("VLIT_TEST_ISA is %s, which is no instruction set", name);
    return VLIT_ISA_AUTO;
}

vlit_options test_options(const char *device)
{
    if (!device)
        device = chosen_device ? chosen_device : setting("VLIT_TEST_DEVICE", "vulkan");
    vlit_options options = vlit_options_default();
    options.device = device;
    options.logger.write = note_message;
    if (strcmp(device, "cpu") == 0) {
        options.isa = forced_isa();
    } else if (strcmp(device, "reference") != 0) {
        options.validate = true;
        options.profile = strcmp(device, "vulkan-gpu") == 0        ? VLIT_PROFILE_GPU
                          : strcmp(device, "vulkan-software") == 0 ? VLIT_PROFILE_SOFTWARE
                                                                   : VLIT_PROFILE_AUTO;
        if (options.profile != VLIT_PROFILE_AUTO || strcmp(device, "vulkan") == 0)
            options.device = setting("VLIT_TEST_VULKAN", "vulkan");
    }
    return options;
}

static vlit_context **find_made(const vlit_context *context)
{
    for (size_t i = 0; i < MOST_CONTEXTS; i++) {
        if (made_by_maker[i] == context)
            return &made_by_maker[i];
    }
    return NULL;
}

vlit_context *test_context_create(const vlit_options *options)
{
    const vlit_options defaults = test_options(NULL);
    if (!options)
        options = &defaults;
    const bool by_maker =
        chosen_maker.create && options->device && strcmp(options->device, defaults.device) == 0;
    vlit_context *context = NULL;
    vlit_error error = {0};
    const vlit_result result =
        by_maker ? chosen_maker.create(chosen_maker.user, options, &context, &error)
                 : vlit_context_create(options, &context, &error);
    if (result != VLIT_OK)
        fail_msg("no context: %s: %s", vlit_result_name(result), error.message);
    if (by_maker) {
        vlit_context **slot = find_made(NULL);
        if (slot)
            *slot = context;
        else
            fail_msg("more than %d contexts are alive", MOST_CONTEXTS);
    }
    test_assert_no_messages();
    return context;
}

static void destroy(vlit_context *context)
{
    vlit_context **slot = context ? find_made(context) : NULL;
    if (slot)
        *slot = NULL;
    if (slot && chosen_maker.destroy)
        chosen_maker.destroy(chosen_maker.user, context);
    else
        vlit_context_destroy(context);
}

void test_context_destroy(vlit_context *context)
{
    destroy(context);
    test_assert_no_messages();
}

vlit_context *test_context_without(uint32_t features)
{
    assert_true(features < TEST_COUNT(shared));
    if (!shared[features]) {
        vlit_options options = test_options(NULL);
        options.disabled = features;
        shared[features] = test_context_create(&options);
    }
    return shared[features];
}

vlit_context *test_context(void)
{
    return test_context_without(0);
}

bool test_on(vlit_backend backend)
{
    return vlit_context_device(test_context())->backend == backend;
}

bool test_exhaustive(void)
{
    return test_on(VLIT_BACKEND_CPU) || strcmp(setting("VLIT_TEST_LONG", "0"), "1") == 0;
}

int test_finish(void)
{
    for (size_t i = 0; i < TEST_COUNT(shared); i++) {
        destroy(shared[i]);
        shared[i] = NULL;
    }
    return atomic_exchange(&messages, 0) > 0;
}

void test_use_device(const char *device)
{
    chosen_device = device;
}

void test_use_maker(test_maker maker)
{
    chosen_maker = maker;
}

int test_main(int argc, char **argv, int (*suite)(void))
{
    if (argc > 1)
        test_use_device(argv[1]);
    if (argc > 2)
        cmocka_set_test_filter(argv[2]);
    const int failures = suite();
    return test_finish() || failures ? EXIT_FAILURE : EXIT_SUCCESS;
}
