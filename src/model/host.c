#ifndef _WIN32
#define _POSIX_C_SOURCE 200809L
#endif

#include "model/host.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef _WIN32
#include <windows.h>
#else
#include <time.h>
#endif

enum {
    ALIGNMENT = 64
};

void *vlit_allocate(const vlit_allocator *allocator, uint64_t count, size_t size, vlit_error *error)
{
    uint8_t *block = NULL;
    if (size == 0 || count <= (PTRDIFF_MAX - ALIGNMENT) / size) {
        const size_t bytes = (size_t)count * size + ALIGNMENT;
        block = allocator->allocate ? allocator->allocate(allocator->user, bytes) : malloc(bytes);
    }
    if (!block) {
        vlit_error_set(error, "out of host memory for %" PRIu64 " items of %zu bytes", count, size);
        return NULL;
    }
    /* The byte before the aligned address says how far back the block starts. */
    const size_t padding = ALIGNMENT - (uintptr_t)block % ALIGNMENT;
    block[padding - 1] = (uint8_t)padding;
    return block + padding;
}

void *vlit_allocate_zeroed(const vlit_allocator *allocator, uint64_t count, size_t size,
                           vlit_error *error)
{
    void *memory = vlit_allocate(allocator, count, size, error);
    return memory ? memset(memory, 0, (size_t)count * size) : NULL;
}

void vlit_release(const vlit_allocator *allocator, void *memory)
{
    if (!memory)
        return;
    uint8_t *block = memory;
    block -= block[-1];
    if (allocator->release)
        allocator->release(allocator->user, block);
    else
        free(block);
}

vlit_result vlit_grow(const vlit_allocator *allocator, void *items_pointer, size_t count,
                      size_t *capacity, uint64_t wanted, size_t size, vlit_error *error)
{
    /* With a least size, a short array does not grow again for the rare frame that has one more. */
    const uint64_t least = 512 / size;
    const uint64_t grown = VLIT_MAX(VLIT_MAX(wanted, least), (uint64_t)*capacity * 2);
    void *items = vlit_allocate(allocator, grown, size, error);
    if (!items)
        return VLIT_ERROR_MEMORY;
    void *old = NULL;
    memcpy(&old, items_pointer, sizeof old);
    if (count > 0)
        memcpy(items, old, count * size);
    memcpy(items_pointer, &items, sizeof items);
    *capacity = (size_t)grown;
    vlit_release(allocator, old);
    return VLIT_OK;
}

void vlit_log(const vlit_logger *logger, vlit_log_level level, const char *format, ...)
{
    if (!logger->write)
        return;
    char message[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    logger->write(logger->user, level, message);
}

double vlit_seconds(void)
{
#ifdef _WIN32
    LARGE_INTEGER ticks;
    LARGE_INTEGER frequency;
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&frequency);
    return (double)ticks.QuadPart / (double)frequency.QuadPart;
#else
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
#endif
}
