/* What the fuzz targets share. */
#ifndef VLIT_TESTS_FUZZ_H
#define VLIT_TESTS_FUZZ_H

#include <vlit/vlit.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#define FUZZ_REQUIRE(condition)                                                                    \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fprintf(stderr, "%s:%d: not true: %s\n", __FILE__, __LINE__, #condition);              \
            abort();                                                                               \
        }                                                                                          \
    } while (0)

/* The fuzzer's bytes, followed by endless zeros. */
typedef struct fuzz_input {
    const uint8_t *data;
    size_t size;
} fuzz_input;

static inline uint32_t fuzz_take(fuzz_input *input, size_t bytes)
{
    uint32_t value = 0;
    for (size_t i = 0; i < bytes && input->size > 0; i++, input->size--)
        value |= (uint32_t)*input->data++ << 8 * i;
    return value;
}

/* Mostly `usual` or a small number, so that most descriptions are accepted; sometimes any bits. */
static inline float fuzz_float(fuzz_input *input, float usual)
{
    const uint32_t choice = fuzz_take(input, 1);
    if (choice < 250)
        return choice == 0 ? usual : (float)choice / 50 - 1;
    const uint32_t bits = fuzz_take(input, 4);
    float value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* Exactly `size` bytes, so that AddressSanitizer sees a step past them. */
static inline uint8_t *fuzz_block(fuzz_input input, size_t size)
{
    uint8_t *block = calloc(size ? size : 1, 1);
    FUZZ_REQUIRE(block);
    for (size_t i = 0; input.size > 0 && i < size; i++)
        block[i] = input.data[i % input.size];
    return block;
}

/* The cpu or the reference backend, on one thread, for the life of the process. */
static inline vlit_context *fuzz_context(bool cpu)
{
    static vlit_context *contexts[2];
    vlit_options options = vlit_options_default();
    options.device = cpu ? "cpu" : "reference";
    options.threads.count = 1;
    if (!contexts[cpu])
        FUZZ_REQUIRE(vlit_context_create(&options, &contexts[cpu], NULL) == VLIT_OK);
    return contexts[cpu];
}

#endif
