#ifndef VLIT_MODEL_ERROR_H
#define VLIT_MODEL_ERROR_H

#include <vlit/vlit.h>

#if defined(__MINGW32__) && !defined(__clang__)
#define VLIT_PRINTF(text, first) __attribute__((format(gnu_printf, text, first)))
#elif defined(__GNUC__)
#define VLIT_PRINTF(text, first) __attribute__((format(printf, text, first)))
#else
#define VLIT_PRINTF(text, first)
#endif

/* Moves the code that words an error out of the way of the code that finds none. */
#ifdef __GNUC__
#define VLIT_COLD __attribute__((cold))
#else
#define VLIT_COLD
#endif

/* For steps that cost several times as much if their values pass through memory. */
#ifdef __GNUC__
#define VLIT_FORCED_INLINE static inline __attribute__((always_inline, unused))
#else
#define VLIT_FORCED_INLINE static inline
#endif

VLIT_COLD void vlit_error_set(vlit_error *error, const char *format, ...) VLIT_PRINTF(2, 3);
/* Puts the place in front of a message that an inner check left. */
VLIT_COLD void vlit_error_prefix(vlit_error *error, const char *format, ...) VLIT_PRINTF(2, 3);

/* Leaves the message and gives the result. A macro, so that analysers see which result. */
#define VLIT_FAIL(error, result, ...) (vlit_error_set(error, __VA_ARGS__), (result))

/* Returns from a function that has nothing to clean up, if the call fails. */
#define VLIT_TRY(call)                                                                             \
    do {                                                                                           \
        const vlit_result tried = (call);                                                          \
        if (tried != VLIT_OK)                                                                      \
            return tried;                                                                          \
    } while (0)

#define VLIT_REQUIRE(pointer, error)                                                               \
    do {                                                                                           \
        if (!(pointer))                                                                            \
            return VLIT_FAIL(error, VLIT_ERROR_INVALID, "%s is null", #pointer);                   \
    } while (0)

#endif
