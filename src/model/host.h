/* What the library takes from its host: memory, a log and a clock. */
#ifndef VLIT_MODEL_HOST_H
#define VLIT_MODEL_HOST_H

#include "model/error.h"

#define VLIT_MIN(a, b) ((a) < (b) ? (a) : (b))
#define VLIT_MAX(a, b) ((a) > (b) ? (a) : (b))
#define VLIT_COUNT(array) (sizeof(array) / sizeof((array)[0]))

static inline uint64_t vlit_divide_up(uint64_t value, uint64_t divisor)
{
    return value / divisor + (value % divisor != 0);
}

static inline uint64_t vlit_round_up(uint64_t value, uint64_t multiple)
{
    return vlit_divide_up(value, multiple) * multiple;
}

/* Uninitialised and aligned to 64 bytes. On failure: null, with VLIT_ERROR_MEMORY's message. */
void *vlit_allocate(const vlit_allocator *allocator, uint64_t count, size_t size,
                    vlit_error *error);
void *vlit_allocate_zeroed(const vlit_allocator *allocator, uint64_t count, size_t size,
                           vlit_error *error);
void vlit_release(const vlit_allocator *allocator, void *memory);

/* An array that only grows, so that steady work allocates nothing. Zero is an empty one. */
#define VLIT_ARRAY(type)                                                                           \
    struct {                                                                                       \
        type *items; /* NOLINT(bugprone-macro-parentheses) */                                      \
        size_t count, capacity;                                                                    \
    }

/* Makes room for `wanted` items, keeping the first `count`. */
/* NOLINTBEGIN(bugprone-sizeof-expression): the items may well be pointers */
#define VLIT_RESERVE(allocator, array, wanted, error)                                              \
    ((wanted) <= (array)->capacity                                                                 \
         ? VLIT_OK                                                                                 \
         : vlit_grow(allocator, &(array)->items, (array)->count, &(array)->capacity, wanted,       \
                     sizeof *(array)->items, error))
/* NOLINTEND(bugprone-sizeof-expression) */

vlit_result vlit_grow(const vlit_allocator *allocator, void *items_pointer, size_t count,
                      size_t *capacity, uint64_t wanted, size_t size, vlit_error *error);

void vlit_log(const vlit_logger *logger, vlit_log_level level, const char *format, ...)
    VLIT_PRINTF(3, 4);

/* A monotonic clock. */
double vlit_seconds(void);

#endif
