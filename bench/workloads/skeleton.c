/* The joints form a square lattice, and a vertex hangs on the four around it. So neighbours mostly
 * share their bones, and the borders where they do not are ragged, as painted weights are. */
#include "workloads/skeleton.h"

#include "workloads/random.h"

#include <cglm/cglm.h>
#include <stdlib.h>
#include <string.h>

#define BONE_LENGTH (SURFACE_WIDTH / (BONES_A_SIDE - 1))
#define RAGGEDNESS 0.1f /* of a bone's length */
#define MOST_TURN 0.3f  /* in radians */

/* From 0 at the first joint up to, but never, the last. */
static float lattice_place(float coordinate, float noise)
{
    const float place = (coordinate + SURFACE_WIDTH / 2) / BONE_LENGTH;
    return glm_clamp(place + RAGGEDNESS * (noise - 0.5f), 0, BONES_A_SIDE - 1.001f);
}

static skin_vertex tie(const surface_vertex *vertex, size_t index)
{
    const float x = lattice_place(vertex->position[0], random_fraction(9, index));
    const float z = lattice_place(vertex->position[2], random_fraction(10, index));
    skin_vertex skin = {0};
    for (int corner = 0; corner < INFLUENCES; corner++) {
        const int column = (int)x + corner % 2, row = (int)z + corner / 2;
        const float weight = (1 - fabsf(x - (float)column)) * (1 - fabsf(z - (float)row));
        int place = corner;
        for (; place > 0 && skin.weights[place - 1] < weight; place--) {
            skin.weights[place] = skin.weights[place - 1];
            skin.bones[place] = skin.bones[place - 1];
        }
        skin.weights[place] = weight;
        skin.bones[place] = (uint8_t)(row * BONES_A_SIDE + column);
    }
    return skin;
}

skeleton *skeleton_create(const surface_vertex *vertices, size_t count)
{
    skeleton *body = calloc(1, sizeof *body + count * sizeof *body->skin);
    if (!body)
        return NULL;
    for (size_t i = 0; i < count; i++)
        body->skin[i] = tie(&vertices[i], i);
    const uint32_t stride = sizeof *body->skin;
    body->attributes = (vlit_pose_attributes){
        .weights = {body->skin, stride, VLIT_FORMAT_FLOAT4, NULL, offsetof(skin_vertex, weights)},
        .indices = {body->skin, stride, VLIT_FORMAT_UINT8X4, NULL, offsetof(skin_vertex, bones)}};
    return body;
}

void skeleton_animate(uint64_t frame, float matrices[BONES][16])
{
    for (size_t bone = 0; bone < BONES; bone++) {
        const size_t column = bone % BONES_A_SIDE, row = bone / BONES_A_SIDE;
        vec3 joint = {(float)column * BONE_LENGTH - SURFACE_WIDTH / 2, 0,
                      (float)row * BONE_LENGTH - SURFACE_WIDTH / 2};
        const uint64_t seed = random_bits(frame + 11, bone);
        const float heading = 2 * GLM_PIf * random_fraction(seed, 0);
        mat4 matrix;
        glm_translate_make(matrix, (vec3){0, 4 * random_fraction(seed, 1) - 2, 0});
        glm_rotate_at(matrix, joint, MOST_TURN * random_fraction(seed, 2),
                      (vec3){cosf(heading), 0.3f, sinf(heading)});
        memcpy(matrices[bone], matrix, sizeof matrix);
    }
}
