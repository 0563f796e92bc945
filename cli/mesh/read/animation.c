#include "mesh/read/animation.h"

#include "mesh/matrix.h"
#include "mesh/read/words.h"

#include <cglm/cglm.h>
#include <stdio.h>
#include <string.h>

wide_matrix placement_to_matrix(const placement *place)
{
    const double x = place->rotation[0], y = place->rotation[1], z = place->rotation[2];
    const double w = place->rotation[3];
    const double squared = x * x + y * y + z * z + w * w;
    const double s = squared > 0 ? 2 / squared : 0;
    wide_matrix made = {{1 - s * (y * y + z * z), s * (x * y + w * z), s * (x * z - w * y), 0,
                         s * (x * y - w * z), 1 - s * (x * x + z * z), s * (y * z + w * x), 0,
                         s * (x * z + w * y), s * (y * z - w * x), 1 - s * (x * x + y * y), 0,
                         place->translation[0], place->translation[1], place->translation[2], 1}};
    for (size_t i = 0; i < 12; i++)
        made.m[i] *= place->scale[i / 4];
    return made;
}

placement placement_from_matrix(const float matrix[16])
{
    placement place;
    mat4 axes;
    memcpy(axes, matrix, sizeof axes);
    for (size_t i = 0; i < 3; i++) {
        place.translation[i] = axes[3][i];
        place.scale[i] = glm_vec3_norm(axes[i]) * (matrix_mirrors(matrix) ? -1.0F : 1.0F);
        if (place.scale[i] != 0)
            glm_vec3_divs(axes[i], place.scale[i], axes[i]);
    }
    versor rotation;
    glm_mat4_quat(axes, rotation);
    memcpy(place.rotation, rotation, sizeof rotation);
    return place;
}

size_t animation_find_key(const animation_keys *keys, float time, float *fraction)
{
    const float *times = keys->times;
    size_t key = 0;
    while (key + 1 < keys->count && times[key + 1] <= time)
        key++;
    const bool between = key + 1 < keys->count && time > times[key];
    *fraction = between ? (time - times[key]) / (times[key + 1] - times[key]) : 0;
    return key;
}

/* The shorter way round. */
static void turn_between(const float *from, const float *to, float fraction, float *value)
{
    versor ends[2];
    memcpy(ends[0], from, sizeof ends[0]);
    memcpy(ends[1], to, sizeof ends[1]);
    glm_quat_normalize(ends[0]);
    glm_quat_normalize(ends[1]);
    if (glm_quat_dot(ends[0], ends[1]) < 0)
        glm_vec4_negate(ends[1]);
    versor between;
    glm_quat_slerp(ends[0], ends[1], fraction, between);
    memcpy(value, between, sizeof between);
}

placement placement_between(placement from, placement to, float fraction)
{
    placement between;
    glm_vec3_lerp(from.scale, to.scale, fraction, between.scale);
    turn_between(from.rotation, to.rotation, fraction, between.rotation);
    glm_vec3_lerp(from.translation, to.translation, fraction, between.translation);
    return between;
}

void animation_sample(const animation_keys *keys, float time, float *value)
{
    float t = 0;
    const size_t key = animation_find_key(keys, time, &t);
    const size_t width = keys->width;
    const bool cubic = keys->curve == ANIMATION_CUBIC;
    const float *from = keys->values + (cubic ? 3 * key + 1 : key) * width;
    if (t == 0 || keys->curve == ANIMATION_STEP) {
        memcpy(value, from, width * sizeof *value);
    } else if (cubic) {
        const float span = keys->times[key + 1] - keys->times[key];
        const float blend = t * t * (3 - 2 * t);
        const float out = span * t * (1 - t) * (1 - t);
        const float in = span * t * t * (t - 1);
        for (size_t i = 0; i < width; i++)
            value[i] = (1 - blend) * from[i] + out * from[width + i] + in * from[2 * width + i] +
                       blend * from[3 * width + i];
    } else if (keys->rotation) {
        turn_between(from, from + width, t, value);
    } else {
        for (size_t i = 0; i < width; i++)
            value[i] = (1 - t) * from[i] + t * from[width + i];
    }
}

/* One with no name is listed by its index. */
static void list_names(const char *const *names, size_t count, char *list, size_t size)
{
    enum {
        ROOM = 100 /* for one more */
    };
    size_t used = 0;
    for (size_t i = 0; i < count; i++) {
        const char *comma = i > 0 ? ", " : "";
        if (used + 2 * ROOM > size) {
            (void)snprintf(list + used, size - used, " and %zu more", count - i);
            return;
        }
        used += (size_t)(*names[i] ? snprintf(list + used, ROOM, "%s\"%.80s\"", comma, names[i])
                                   : snprintf(list + used, ROOM, "%s%zu", comma, i));
    }
}

bool animation_choose(reader *r, const char *const *names, size_t count, size_t *chosen)
{
    const char *wanted = r->options->animation;
    r->animated = count > 0;
    *chosen = count > 0 && (wanted || r->options->has_time) ? 0 : READER_NONE;
    if (*chosen == READER_NONE)
        return true;
    char list[800] = "";
    list_names(names, count, list, sizeof list);
    if (!wanted) {
        if (count > 1)
            mesh_warn(r->options, "%s: the first of its animations poses it; they are %s", r->path,
                      list);
        return true;
    }
    for (; *chosen < count; ++*chosen) {
        if (strcmp(names[*chosen], wanted) == 0)
            return true;
    }
    int64_t index = -1;
    const bool numbered = *wanted && !*word_integer(wanted, &index);
    *chosen = (size_t)index;
    return (numbered && index >= 0 && (uint64_t)index < count) ||
           READER_FAIL(r, "it has no animation \"%.80s\"; its animations are %s", wanted, list);
}
