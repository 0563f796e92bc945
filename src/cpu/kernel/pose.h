/* Vertex blending (skinning) and tweening. */
#ifndef VLIT_CPU_KERNEL_POSE_H
#define VLIT_CPU_KERNEL_POSE_H

#include "cpu/kernel/formats.h"
#include "cpu/kernel/lights.h"

#include <string.h>

/* Interpolates the position or the normal. If either pose's position is not finite, neither is the
 * result, whatever t is. */
static batch_rows tween(vlit_workspace *space, const vlit_cpu_draw *work, vlit_row *inputs,
                        unsigned attribute, unsigned second_attribute)
{
    const float t = work->planned.constants.tween;
    batch_rows poses[2];
    for (size_t i = 0; i < 2; i++) {
        const unsigned from = i == 0 ? attribute : second_attribute;
        poses[i] = attribute == VLIT_NORMAL
                       ? decode_normal(&work->inputs, from, inputs, space->decoded[from])
                       : decode_vec3(&work->inputs, from, inputs, space->decoded[from]);
    }
    const batch_rows result = rows_from(space->decoded[attribute], 4);
    for (size_t c = 0; c < 3; c++)
        store(result, c,
              multiply_add(load(poses[1], c), splat(t), multiply(load(poses[0], c), splat(1 - t))));
    return result;
}

/* The rows of each of a bone's two matrices, and the registers that it takes to load the first
 * matrix, or both. A rigid palette uses the first for normals too. */
enum {
    MATRIX_ROWS = 3,
    RIGID_VECTORS = (4 * MATRIX_ROWS + LANES - 1) / LANES,
    BONE_VECTORS = (4 * VLIT_BONE_SIZE + LANES - 1) / LANES
};

_Static_assert(BONE_VECTORS *LANES <= VLIT_BLENDED_WORDS,
               "a blended bone has room for whole parts");

VLIT_INLINE batch index_of(vlit_format format, batch_rows words, unsigned influence)
{
    if (format == VLIT_FORMAT_NONE)
        return splat_bits(influence);
    if (format == VLIT_FORMAT_UINT16X4)
        return unsigned_field(load(words, influence / 2), influence % 2 * 16, 16);
    const unsigned byte = format == VLIT_FORMAT_UINT8X4_BGRA ? bgra_byte(influence) : influence;
    return unsigned_field(load(words, 0), 8 * byte, 8);
}

/* Handles bone offsets at or past `end`. Such an influence is given bone 0 and no weight. It
 * poisons the vertex, unless its weight was zero, or was derived and is negligible. */
static void drop_missing_bones(vlit_workspace *space, const vlit_model *model, float end,
                               vlit_row *groups)
{
    const batch_rows at = rows_from(groups, VLIT_WORKING_ROWS);
    const batch_rows offsets = rows_from(space->decoded[VLIT_INDICES], 4);
    const batch_rows weights = rows_from(space->decoded[VLIT_WEIGHTS], 4);
    for (size_t i = 0; i < model->influences; i++) {
        const batch size = magnitude(load(weights, i));
        const mask missing = at_most(splat(end), from_integer(load(offsets, i)));
        const mask counts = i < model->weight_count ? less(splat(0), size)
                                                    : at_most(splat(VLIT_NEGLIGIBLE_WEIGHT), size);
        store(at, ROW_POISON, choose(both(missing, counts), splat(NAN), load(at, ROW_POISON)));
        store(offsets, i, choose(missing, splat(0), load(offsets, i)));
        store(weights, i, choose(missing, splat(0), load(weights, i)));
    }
}

/* Decodes each influence's weight into decoded[VLIT_WEIGHTS], and its bone's offset in bytes into
 * decoded[VLIT_INDICES]. */
VLIT_INLINE void find_influences(vlit_workspace *space, const vlit_cpu_draw *work, vlit_row *inputs,
                                 vlit_row *groups)
{
    const vlit_model *model = &work->planned.model;
    const vlit_layout *layout = &work->inputs;
    const batch_rows at = rows_from(groups, VLIT_WORKING_ROWS);
    const batch_rows weight_words =
        rows_from(inputs + layout->first_row[VLIT_WEIGHTS], layout->rows);
    batch total = splat(0);
    for (unsigned i = 0; i < model->influences; i++) {
        const batch weight = i < model->weight_count
                                 ? decode_channel(model->inputs[VLIT_WEIGHTS], weight_words, i)
                                 : subtract(splat(1), total);
        store(rows_from(space->decoded[VLIT_WEIGHTS], 4), i, weight);
        total = add(total, weight);
    }
    store(at, ROW_POISON, poison_channel(load(at, ROW_POISON), total));

    _Static_assert(sizeof(vlit_bone) == (1 << 6) + (1 << 5), "two shifts multiply by its size");
    const batch_rows index_words =
        rows_from(inputs + layout->first_row[VLIT_INDICES], layout->rows);
    const float end = (float)(work->planned.constants.matrix_count * sizeof(vlit_bone));
    batch furthest = splat(0);
    for (unsigned i = 0; i < model->influences; i++) {
        const batch index = index_of(model->inputs[VLIT_INDICES], index_words, i);
        const batch offset = bits_add(shift_left(index, 6), shift_left(index, 5));
        store(rows_from(space->decoded[VLIT_INDICES], 4), i, offset);
        furthest = maximum(furthest, from_integer(offset));
    }
    if (!everywhere(less(furthest, splat(end))))
        drop_missing_bones(space, model, end, groups);
}

/* Blends the matrices of each vertex, one vertex at a time. Here a register holds consecutive
 * floats of one matrix, which takes far fewer loads than gathering one float for each vertex. */
VLIT_INLINE void mix_bones(vlit_workspace *space, size_t influences, size_t vectors)
{
    const uint8_t *bones = (const uint8_t *)space->bones.items;
    for (size_t group = 0; group < BATCH_GROUPS; group++) {
        const vlit_row *weights = &space->decoded[VLIT_WEIGHTS][4 * group];
        const vlit_row *offsets = &space->decoded[VLIT_INDICES][4 * group];
        for (size_t lane = 0; lane < GROUP_LANES; lane++) {
            simd total[BONE_VECTORS];
            UNROLLED
            for (size_t i = 0; i < influences; i++) {
                float weight;
                memcpy(&weight, &weights[i].lanes[lane], sizeof weight);
                const uint8_t *bone = bones + offsets[i].lanes[lane];
                UNROLLED
                for (size_t p = 0; p < vectors; p++) {
                    const simd words = simd_load(bone + p * sizeof(simd));
                    total[p] = i == 0 ? simd_multiply(simd_splat(weight), words)
                                      : simd_multiply_add(simd_splat(weight), words, total[p]);
                }
            }
            UNROLLED
            for (size_t p = 0; p < vectors; p++)
                simd_store(&space->blended[group * VLIT_GROUP_VERTICES + lane][p * LANES],
                           total[p]);
        }
    }
}

VLIT_INLINE simd simd_dot(const simd axis[3], batch_rows rows, size_t i, simd start)
{
    UNROLLED
    for (size_t c = 0; c < 3; c++)
        start = simd_multiply_add(axis[c], simd_load(simd_address(rows, c, i)), start);
    return start;
}

/* Transposes the blended matrices back into rows, and transforms each vertex by its own. */
VLIT_INLINE void apply_bones(vlit_workspace *space, batch_rows positions, batch_rows normals,
                             batch_rows at, bool rigid)
{
    const size_t stride = sizeof space->blended[0];
    EACH_VECTOR (i) {
        const uint8_t *bones = (const uint8_t *)space->blended[i * LANES];
        UNROLLED
        for (size_t row = 0; row < MATRIX_ROWS; row++) {
            simd axis[4];
            simd_load_transposed(bones + row * sizeof(float[4]), stride, axis);
            simd_store(simd_address(at, ROW_P + row, i), simd_dot(axis, positions, i, axis[3]));
            if (!rigid)
                simd_load_transposed(bones + (MATRIX_ROWS + row) * sizeof(float[4]), stride, axis);
            simd_store(simd_address(at, ROW_N + row, i), simd_dot(axis, normals, i, simd_splat(0)));
        }
    }
}

VLIT_INLINE void blend_as(vlit_workspace *space, size_t influences, batch_rows positions,
                          batch_rows normals, batch_rows at, bool rigid)
{
    const size_t vectors = rigid ? RIGID_VECTORS : BONE_VECTORS;
    /* A constant count unrolls the loop. */
    switch (influences) {
    case 1: mix_bones(space, 1, vectors); break;
    case 2: mix_bones(space, 2, vectors); break;
    case 3: mix_bones(space, 3, vectors); break;
    default: mix_bones(space, 4, vectors); break;
    }
    apply_bones(space, positions, normals, at, rigid);
}

/* Fills the rows P and N of one batch, and poisons vertices with bad weights or indices. */
static void blend(vlit_workspace *space, const vlit_cpu_draw *work, vlit_row *inputs,
                  const batch_rows *positions, const batch_rows *normals, vlit_row *groups)
{
    const vlit_model *model = &work->planned.model;
    const batch_rows at = rows_from(groups, VLIT_WORKING_ROWS);
    const bool rigid = work->bones.palette.shape == VLIT_PALETTE_RIGID;
    find_influences(space, work, inputs, groups);

    const batch_rows ready = rows_from(space->decoded[VLIT_NORMAL], 4);
    const batch scale = splat(rigid ? work->bones.palette.scale : 1);
    if (model->normalize)
        store_vec3(ready, 0, scaled(safely_scaled(load_vec3(*normals, 0)), scale));
    for (size_t c = 0; c < 3 && !model->normalize; c++)
        store(ready, c, multiply(load(*normals, c), scale));
    if (rigid)
        blend_as(space, model->influences, *positions, ready, at, true);
    else
        blend_as(space, model->influences, *positions, ready, at, false);
    if (model->normalize)
        store_vec3(at, ROW_N, unit(load_vec3(at, ROW_N)));
}

#endif
