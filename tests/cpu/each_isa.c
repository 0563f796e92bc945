#define _POSIX_C_SOURCE 200809L

#include "each_isa.h"

#include "support/device.h"
#include "support/test.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* By the compiler's own test, so that a fault in the library's cannot skip one. */
static bool processor_has(vlit_isa isa)
{
#if defined(__x86_64__)
    if (isa == VLIT_ISA_AVX512)
        return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq");
    if (isa == VLIT_ISA_AVX2)
        return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#elif defined(__aarch64__)
    if (isa == VLIT_ISA_NEON)
        return true;
#endif
    return isa == VLIT_ISA_BASELINE;
}

/* Whether asking for `isa` gives the driver `name`, or where that is null, is refused. */
static bool opens_as(vlit_isa isa, const char *name)
{
    vlit_options options = vlit_options_default();
    options.device = "cpu";
    options.isa = isa;
    vlit_context *context = NULL;
    const vlit_result result = vlit_context_create(&options, &context, NULL);
    const bool right = name ? context && strcmp(vlit_context_device(context)->driver, name) == 0
                            : result == VLIT_ERROR_UNSUPPORTED;
    vlit_context_destroy(context);
    if (!right)
        fprintf(stderr, "instruction set %d should give %s\n", isa, name ? name : "a refusal");
    return right;
}

int test_each_isa(int (*tests)(void), bool skip_the_best)
{
    static const struct {
        vlit_isa isa;
        const char *name;
    } best_first[] = {{VLIT_ISA_AVX512, "avx512"},
                      {VLIT_ISA_AVX2, "avx2"},
                      {VLIT_ISA_NEON, "neon"},
                      {VLIT_ISA_BASELINE, "baseline"}};
    int failures = 0;
    int found = 0;
    test_use_device("cpu");
    for (size_t i = 0; i < TEST_COUNT(best_first); i++) {
        const char *name = processor_has(best_first[i].isa) ? best_first[i].name : NULL;
        failures += !opens_as(best_first[i].isa, name);
        if (!name)
            continue;
        const bool best = found++ == 0;
        failures += best && !opens_as(VLIT_ISA_AUTO, name);
        if (best && skip_the_best)
            continue;
        printf("%s\n", name);
        setenv("VLIT_TEST_ISA", name, 1);
        failures += tests();
        failures += test_finish();
    }
    return failures ? EXIT_FAILURE : EXIT_SUCCESS;
}
