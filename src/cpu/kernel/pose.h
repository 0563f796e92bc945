/* Blending and tweening. */
#ifndef VLIT_CPU_KERNEL_POSE_H
#define VLIT_CPU_KERNEL_POSE_H

#include "cpu/kernel/formats.h"
#include "cpu/kernel/lights.h"

#include <string.h>

/* The position or the normal. A position is not finite if either pose is not, whatever t is. */
static slots tween(vlit_workspace *space, const vlit_cpu_draw *work, vlit_row *inputs,
                   unsigned attribute, unsigned second_attribute)
{
    const float t = work->planned.constants.tween;
    slots poses[2];
    for (size_t i = 0; i < 2; i++) {
        const unsigned from = i == 0 ? attribute : second_attribute;
        poses[i] = attribute == VLIT_NORMAL
                       ? decode_normal(&work->inputs, from, inputs, space->decoded[from])
                       : decode_vector(&work->inputs, from, inputs, space->decoded[from]);
    }
    const slots result = slots_from(space->decoded[attribute], 4);
    for (size_t c = 0; c < 3; c++)
        store(result, c,
              multiply_add(load(poses[1], c), splat(t), multiply(load(poses[0], c), splat(1 - t))));
    return result;
}

/* The quads of a bone that hold each of its matrices, and the parts that it takes to cover them. */
enum {
    MATRIX_QUADS = 3,
    RIGID_PARTS = (4 * MATRIX_QUADS + LANES - 1) / LANES,
    BONE_PARTS = (4 * VLIT_BONE_QUADS + LANES - 1) / LANES
};

_Static_assert(BONE_PARTS *LANES <= VLIT_BLENDED_WORDS, "a blended bone has room for whole parts");

VLIT_INLINE wide index_of(vlit_format format, slots words, unsigned influence)
{
    if (format == VLIT_FORMAT_NONE)
        return splat_bits(influence);
    if (format == VLIT_FORMAT_UINT16X4)
        return unsigned_field(load(words, influence / 2), influence % 2 * 16, 16);
    const unsigned byte = format == VLIT_FORMAT_UINT8X4_BGRA ? bgra_byte(influence) : influence;
    return unsigned_field(load(words, 0), 8 * byte, 8);
}

/* An influence whose bone is past `end` takes the first instead, with no weight. It poisons the
 * vertex unless its weight is zero, or is derived and negligible. */
static void drop_missing_bones(vlit_workspace *space, const vlit_model *model, float end,
                               vlit_row *groups)
{
    const slots at = slots_from(groups, VLIT_WORKING_ROWS);
    const slots places = slots_from(space->decoded[VLIT_INDICES], 4);
    const slots weights = slots_from(space->decoded[VLIT_WEIGHTS], 4);
    for (size_t i = 0; i < model->influences; i++) {
        const wide size = magnitude(load(weights, i));
        const mask missing = at_most(splat(end), from_integer(load(places, i)));
        const mask counts = i < model->weight_count ? less(splat(0), size)
                                                    : at_most(splat(VLIT_NEGLIGIBLE_WEIGHT), size);
        store(at, ROW_POISON, choose(both(missing, counts), splat(NAN), load(at, ROW_POISON)));
        store(places, i, choose(missing, splat(0), load(places, i)));
        store(weights, i, choose(missing, splat(0), load(weights, i)));
    }
}

/* Leaves each influence's weight, and its bone's place in bytes, in those attributes' decoded rows.
 */
VLIT_INLINE void find_influences(vlit_workspace *space, const vlit_cpu_draw *work, vlit_row *inputs,
                                 vlit_row *groups)
{
    const vlit_model *model = &work->planned.model;
    const vlit_layout *layout = &work->inputs;
    const slots at = slots_from(groups, VLIT_WORKING_ROWS);
    const slots weight_words = slots_from(inputs + layout->first_row[VLIT_WEIGHTS], layout->rows);
    wide total = splat(0);
    for (unsigned i = 0; i < model->influences; i++) {
        const wide weight = i < model->weight_count
                                ? decode_channel(model->inputs[VLIT_WEIGHTS], weight_words, i)
                                : subtract(splat(1), total);
        store(slots_from(space->decoded[VLIT_WEIGHTS], 4), i, weight);
        total = add(total, weight);
    }
    store(at, ROW_POISON, taint(load(at, ROW_POISON), total));

    _Static_assert(sizeof(vlit_bone) == (1 << 6) + (1 << 5), "two shifts multiply by its size");
    const slots index_words = slots_from(inputs + layout->first_row[VLIT_INDICES], layout->rows);
    const float end = (float)(work->planned.constants.matrix_count * sizeof(vlit_bone));
    wide furthest = splat(0);
    for (unsigned i = 0; i < model->influences; i++) {
        const wide index = index_of(model->inputs[VLIT_INDICES], index_words, i);
        const wide place = bits_add(shift_left(index, 6), shift_left(index, 5));
        store(slots_from(space->decoded[VLIT_INDICES], 4), i, place);
        furthest = maximum(furthest, from_integer(place));
    }
    if (!everywhere(less(furthest, splat(end))))
        drop_missing_bones(space, model, end, groups);
}

/* Each vertex's weighted sum of its bones. Here a part is neighbouring words of one bone, since
 * that takes far fewer loads than gathering one word of many bones. */
VLIT_INLINE void mix_bones(vlit_workspace *space, size_t influences, size_t parts)
{
    const uint8_t *bones = (const uint8_t *)space->bones.items;
    for (size_t slot = 0; slot < SLOTS; slot++) {
        const vlit_row *weights = &space->decoded[VLIT_WEIGHTS][4 * slot];
        const vlit_row *places = &space->decoded[VLIT_INDICES][4 * slot];
        for (size_t lane = 0; lane < VLIT_GROUP_VERTICES; lane++) {
            part total[BONE_PARTS];
            UNROLLED
            for (size_t i = 0; i < influences; i++) {
                float weight;
                memcpy(&weight, &weights[i].lanes[lane], sizeof weight);
                const uint8_t *bone = bones + places[i].lanes[lane];
                UNROLLED
                for (size_t p = 0; p < parts; p++) {
                    const part words = part_load(bone + p * sizeof(part));
                    total[p] = i == 0 ? part_multiply(part_splat(weight), words)
                                      : part_multiply_add(part_splat(weight), words, total[p]);
                }
            }
            UNROLLED
            for (size_t p = 0; p < parts; p++)
                part_store(&space->blended[slot * VLIT_GROUP_VERTICES + lane][p * LANES], total[p]);
        }
    }
}

VLIT_INLINE part part_dot(const part axis[3], slots vectors, size_t i, part start)
{
    UNROLLED
    for (size_t c = 0; c < 3; c++)
        start = part_multiply_add(axis[c], part_load(part_address(vectors, c, i)), start);
    return start;
}

/* Takes each vertex through its own blended bone. */
VLIT_INLINE void apply_bones(vlit_workspace *space, slots positions, slots normals, slots at,
                             bool rigid)
{
    const size_t stride = sizeof space->blended[0];
    EACH_PART (i) {
        const uint8_t *bones = (const uint8_t *)space->blended[i * LANES];
        UNROLLED
        for (size_t row = 0; row < MATRIX_QUADS; row++) {
            part axis[4];
            part_load_quads(bones + row * sizeof(float[4]), stride, axis);
            part_store(part_address(at, ROW_P + row, i), part_dot(axis, positions, i, axis[3]));
            if (!rigid)
                part_load_quads(bones + (MATRIX_QUADS + row) * sizeof(float[4]), stride, axis);
            part_store(part_address(at, ROW_N + row, i), part_dot(axis, normals, i, part_splat(0)));
        }
    }
}

VLIT_INLINE void blend_as(vlit_workspace *space, size_t influences, slots positions, slots normals,
                          slots at, bool rigid)
{
    const size_t parts = rigid ? RIGID_PARTS : BONE_PARTS;
    /* A constant count unrolls the loop. */
    switch (influences) {
    case 1: mix_bones(space, 1, parts); break;
    case 2: mix_bones(space, 2, parts); break;
    case 3: mix_bones(space, 3, parts); break;
    default: mix_bones(space, 4, parts); break;
    }
    apply_bones(space, positions, normals, at, rigid);
}

/* Fills P and N, and adds to the poison. */
static void blend(vlit_workspace *space, const vlit_cpu_draw *work, vlit_row *inputs,
                  const slots *positions, const slots *normals, vlit_row *groups)
{
    const vlit_model *model = &work->planned.model;
    const slots at = slots_from(groups, VLIT_WORKING_ROWS);
    const bool rigid = work->bones.palette.shape == VLIT_PALETTE_RIGID;
    find_influences(space, work, inputs, groups);

    const slots ready = slots_from(space->decoded[VLIT_NORMAL], 4);
    const wide scale = splat(rigid ? work->bones.palette.scale : 1);
    if (model->normalize)
        store_vector(ready, 0, scaled(moderated(load_vector(*normals, 0)), scale));
    for (size_t c = 0; c < 3 && !model->normalize; c++)
        store(ready, c, multiply(load(*normals, c), scale));
    if (rigid)
        blend_as(space, model->influences, *positions, ready, at, true);
    else
        blend_as(space, model->influences, *positions, ready, at, false);
    if (model->normalize)
        store_vector(at, ROW_N, unit(load_vector(at, ROW_N)));
}

#endif
