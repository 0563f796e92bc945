#include "cpu/processor.h"

#include <stdio.h>
#include <string.h>

#if VLIT_HAS_AVX
#ifdef __GNUC__
#include <cpuid.h>
#else
#include <intrin.h>
#endif

typedef struct cpuid_leaf {
    uint32_t eax, ebx, ecx, edx;
} cpuid_leaf;

static cpuid_leaf identify(uint32_t number)
{
    cpuid_leaf leaf;
#ifdef __GNUC__
    __cpuid_count(number, 0, leaf.eax, leaf.ebx, leaf.ecx, leaf.edx);
#else
    int words[4];
    __cpuidex(words, (int)number, 0);
    memcpy(&leaf, words, sizeof leaf);
#endif
    return leaf;
}

/* Which registers the operating system keeps across a switch of threads. */
static uint32_t saved_registers(void)
{
#ifdef __GNUC__
    uint32_t low;
    uint32_t high;
    __asm__ volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
    return low;
#else
    return (uint32_t)_xgetbv(0);
#endif
}

static bool has_all(uint32_t bits, uint32_t wanted)
{
    return (bits & wanted) == wanted;
}

static const vlit_kernel *vector_kernel(vlit_isa isa)
{
    const uint32_t fma_xgetbv_and_avx = 1U << 12 | 1U << 27 | 1U << 28;
    const uint32_t avx2 = 1U << 5;
    const uint32_t avx512_f_and_dq = 1U << 16 | 1U << 17;
    const uint32_t ymm_registers = 0x06;
    const uint32_t zmm_registers = 0xe6;
    if (identify(0).eax < 7 || !has_all(identify(1).ecx, fma_xgetbv_and_avx))
        return NULL;
    const uint32_t features = identify(7).ebx;
    if (isa == VLIT_ISA_AVX2 && has_all(features, avx2) &&
        has_all(saved_registers(), ymm_registers))
        return &vlit_kernel_avx2;
    if (isa == VLIT_ISA_AVX512 && has_all(features, avx2 | avx512_f_and_dq) &&
        has_all(saved_registers(), zmm_registers))
        return &vlit_kernel_avx512;
    return NULL;
}

/* Leaves the name alone if the processor has none. */
static void name_processor(vlit_device_info *device)
{
    const uint32_t extended = 0x80000000;
    char brand[3 * sizeof(cpuid_leaf) + 1] = {0};
    for (uint32_t i = 0; i < 3 && identify(extended).eax >= extended + 4; i++) {
        const cpuid_leaf leaf = identify(extended + 2 + i);
        memcpy(brand + i * sizeof leaf, &leaf, sizeof leaf);
    }
    const char *start = brand + strspn(brand, " ");
    int length = (int)strlen(start);
    while (length > 0 && start[length - 1] == ' ')
        length--;
    if (length > 0)
        snprintf(device->name, sizeof device->name, "%.*s", length, start);
}

#else

static const vlit_kernel *vector_kernel(vlit_isa isa)
{
#if VLIT_HAS_NEON
    return isa == VLIT_ISA_NEON ? &vlit_kernel_neon : NULL;
#else
    (void)isa;
    return NULL;
#endif
}

static void name_processor(vlit_device_info *device)
{
    (void)device;
}

#endif

vlit_result vlit_processor_open(vlit_isa isa, const vlit_kernel **kernel, vlit_device_info *device,
                                vlit_error *error)
{
    static const vlit_isa best_first[] = {VLIT_ISA_AVX512, VLIT_ISA_AVX2, VLIT_ISA_NEON,
                                          VLIT_ISA_BASELINE};
    static const char *const names[] = {
        [VLIT_ISA_AUTO] = "auto",     [VLIT_ISA_BASELINE] = "baseline", [VLIT_ISA_AVX2] = "avx2",
        [VLIT_ISA_AVX512] = "avx512", [VLIT_ISA_NEON] = "neon",
    };
    for (size_t i = 0; i < VLIT_COUNT(best_first); i++) {
        const vlit_isa candidate = best_first[i];
        if (isa != VLIT_ISA_AUTO && isa != candidate)
            continue;
        *kernel = candidate == VLIT_ISA_BASELINE ? &vlit_kernel_baseline : vector_kernel(candidate);
        if (!*kernel)
            continue;
        snprintf(device->name, sizeof device->name, "cpu");
        snprintf(device->driver, sizeof device->driver, "%s", names[candidate]);
        name_processor(device);
        return VLIT_OK;
    }
    return VLIT_FAIL(error, VLIT_ERROR_UNSUPPORTED,
                     "options.isa is %s, which this processor or this build of vlit lacks",
                     names[isa]);
}
