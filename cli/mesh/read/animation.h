/* Choosing an animation, and finding where its keys put things. */
#ifndef VLIT_CLI_MESH_READ_ANIMATION_H
#define VLIT_CLI_MESH_READ_ANIMATION_H

#include "mesh/read/reader.h"

/* Scaled, then rotated, then translated. */
typedef struct placement {
    float scale[3];
    float rotation[4]; /* a quaternion: x, y, z, w */
    float translation[3];
} placement;

#define PLACEMENT_IDENTITY ((placement){{1, 1, 1}, {0, 0, 0, 1}})

wide_matrix placement_to_matrix(const placement *place);
/* Shear is lost. */
placement placement_from_matrix(const float matrix[16]);
placement placement_between(placement from, placement to, float fraction);

typedef enum animation_curve {
    ANIMATION_STEP,
    ANIMATION_LINEAR,
    ANIMATION_CUBIC /* each key has a tangent in, its value and a tangent out */
} animation_curve;

typedef struct animation_keys {
    size_t count; /* at least 1 */
    const float *times;
    const float *values;
    size_t width; /* the numbers in a value */
    animation_curve curve;
    bool rotation; /* the values are quaternions */
} animation_keys;

/* The last key that is not after `time`, or the first; and how far `time` is towards the next. */
size_t animation_find_key(const animation_keys *keys, float time, float *fraction);
/* Before the first key and after the last, the value stands still. */
void animation_sample(const animation_keys *keys, float time, float *value);

/* The one that the options ask for, or READER_NONE. A name may be empty. */
bool animation_choose(reader *r, const char *const *names, size_t count, size_t *chosen);

#endif
