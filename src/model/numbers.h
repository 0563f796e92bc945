/* What the checks of a description share: tests of many words at once, and naming a bad number. */
#ifndef VLIT_MODEL_NUMBERS_H
#define VLIT_MODEL_NUMBERS_H

#include "model/error.h"

#include <math.h>
#include <string.h>

#define INVALID(...) VLIT_FAIL(error, VLIT_ERROR_INVALID, __VA_ARGS__)
#define RESERVED(owner, name)                                                                      \
    check_reserved((owner)->reserved, sizeof(owner)->reserved, name, error)

static inline uint32_t word_at(const void *words, size_t at)
{
    uint32_t word = 0;
    memcpy(&word, (const char *)words + at, sizeof word);
    return word;
}

static inline bool all_zero(const void *words, size_t size)
{
    uint32_t any = 0;
    for (size_t at = 0; at < size; at += sizeof any)
        any |= word_at(words, at);
    return any == 0;
}

/* Adding one to an exponent of all ones carries into the sign. */
static inline bool all_finite(const void *floats, size_t size)
{
    uint32_t carries = 0;
    for (size_t at = 0; at < size; at += sizeof carries)
        carries |= (word_at(floats, at) & 0x7f800000) + 0x00800000;
    return carries >> 31 == 0;
}

/* Of the floats in a struct from one member up to, but without, another. */
#define FINITE_BETWEEN(type, owner, first, end)                                                    \
    all_finite((const char *)(owner) + offsetof(type, first),                                      \
               offsetof(type, end) - offsetof(type, first))

static inline vlit_result check_reserved(const void *words, size_t size, const char *name,
                                         vlit_error *error)
{
    return all_zero(words, size)
               ? VLIT_OK
               : INVALID("%s is not zero; initialise the struct, or use a newer vlit", name);
}

static inline vlit_result check_finite(float value, const char *name, vlit_error *error)
{
    return isfinite(value) ? VLIT_OK
                           : INVALID("%s is %s; it must be a finite number", name,
                                     isnan(value) ? "NaN" : "infinite");
}

static inline vlit_result check_three(float x, float y, float z, const char *name,
                                      const char letters[3], vlit_error *error)
{
    if (isfinite(x) && isfinite(y) && isfinite(z))
        return VLIT_OK;
    const int bad = !isfinite(x) ? 0 : !isfinite(y) ? 1 : 2;
    const float values[] = {x, y, z};
    check_finite(values[bad], "", error);
    vlit_error_prefix(error, "%s.%c", name, letters[bad]);
    return VLIT_ERROR_INVALID;
}

static inline vlit_result check_rgb(vlit_color color, const char *name, vlit_error *error)
{
    return check_three(color.r, color.g, color.b, name, "rgb", error);
}

static inline vlit_result check_vec3(vlit_vec3 vector, const char *name, vlit_error *error)
{
    return check_three(vector.x, vector.y, vector.z, name, "xyz", error);
}

static inline vlit_result check_matrix(const float matrix[16], const char *name, vlit_error *error)
{
    if (all_finite(matrix, sizeof(float[16])))
        return VLIT_OK;
    int bad = 0;
    while (bad < 15 && isfinite(matrix[bad]))
        bad++;
    check_finite(matrix[bad], "", error);
    vlit_error_prefix(error, "%s[%d]", name, bad);
    return VLIT_ERROR_INVALID;
}

#endif
