/* The end of the lighting equation: combining the material or vertex colours with the sums over the
 * lights, and packing the two outputs. */
#ifndef VLIT_CPU_KERNEL_COLORS_H
#define VLIT_CPU_KERNEL_COLORS_H

#include "cpu/kernel/formats.h"
#include "cpu/kernel/lights.h"

/* Where one of Cd, Cs, Ca and Ce comes from: rows of floats, or if `floats` is null, a packed
 * colour in row `input_row` of the inputs. */
typedef struct source {
    vlit_row *floats;
    size_t rows_in_group, input_row;
    uint32_t bytes[3]; /* masks for red, green and blue */
    float scales[3];
} source;

typedef struct sources {
    source Cd, Cs, Ca, Ce;
    uint32_t to_decode; /* a bit for each colour attribute that must be decoded to floats */
} sources;

VLIT_INLINE source source_of(vlit_workspace *space, const vlit_layout *inputs, unsigned selected,
                             vlit_row *material)
{
    const unsigned attribute = 1 + selected;
    const vlit_format format = inputs->formats[attribute];
    const size_t row = inputs->first_row[attribute];
    const float step = 1.0F / 255;
    if (selected == VLIT_SOURCE_MATERIAL)
        return (source){material, 0};
    if (format == VLIT_FORMAT_RGBA8)
        return (source){
            NULL, inputs->rows, row, {0xff, 0xff00, 0xff0000}, {step, step / 256, step / 65536}};
    if (format == VLIT_FORMAT_BGRA8)
        return (source){
            NULL, inputs->rows, row, {0xff0000, 0xff00, 0xff}, {step / 65536, step / 256, step}};
    return (source){space->decoded[attribute], 4};
}

/* The material's colours are broadcast into rows, so that the same code reads them and a
 * vertex's. */
static void find_sources(vlit_workspace *space, const vlit_cpu_draw *work, sources *colors)
{
    const vlit_model *model = &work->planned.model;
    const vlit_layout *inputs = &work->inputs;
    for (size_t c = 0; c < 4; c++) {
        store(rows_from(space->material[0], 0), c, splat(work->planned.constants.diffuse[c]));
        store(rows_from(space->material[1], 0), c, splat(work->planned.constants.specular[c]));
    }
    colors->Cd = source_of(space, inputs, model->diffuse_source, space->material[0]);
    colors->Cs = source_of(space, inputs, model->specular_source, space->material[1]);
    colors->Ca = source_of(space, inputs, model->ambient_source, NULL);
    colors->Ce = source_of(space, inputs, model->emissive_source, NULL);
    colors->to_decode = 0;
    for (unsigned i = 2; i < VLIT_ATTRIBUTES; i++) {
        if (model->inputs[i] != VLIT_FORMAT_NONE && !is_of_bytes(model->inputs[i]))
            colors->to_decode |= 1U << i;
    }
}

/* Decodes colours to floats, and poisons a vertex whose colour is not finite. Packed 8-bit colours
 * are always finite, and channel_of unpacks them where they are used. */
static void decode_colors(vlit_workspace *space, const vlit_layout *layout, uint32_t attributes,
                          vlit_row *inputs, vlit_row *groups)
{
    const batch_rows at = rows_from(groups, VLIT_WORKING_ROWS);
    for (unsigned i = 2; i < VLIT_ATTRIBUTES; i++) {
        if (!(attributes >> i & 1))
            continue;
        const batch_rows channels = rows_from(space->decoded[i], 4);
        decode(layout, i, inputs, space->decoded[i], 4);
        const batch poison = poison_channel(load(at, ROW_POISON), load(channels, 3));
        store(at, ROW_POISON, poison_vec3(poison, load_vec3(channels, 0)));
    }
}

/* The functions below work on one channel at a time, since three would spill registers. */
VLIT_INLINE batch channel_of(const source *from, vlit_row *inputs, size_t c)
{
    if (from->floats)
        return load(rows_from(from->floats, from->rows_in_group), c);
    const batch word = load(rows_from(inputs, from->rows_in_group), from->input_row);
    return multiply(from_integer(bits_and(word, splat_bits(from->bytes[c]))),
                    splat(from->scales[c]));
}

VLIT_INLINE batch alpha_of(const source *from, vlit_row *inputs)
{
    if (from->floats)
        return load(rows_from(from->floats, from->rows_in_group), 3);
    const batch word = load(rows_from(inputs, from->rows_in_group), from->input_row);
    return multiply(from_integer(shift_right(word, 24)), splat(1.0F / 255));
}

/* All that the colours of one batch are made from. */
typedef struct color_inputs {
    const vlit_model *model;
    const vlit_constants *constants;
    const sources *colors;
    vlit_row *inputs;
    batch_rows at;
} color_inputs;

VLIT_INLINE batch diffuse_channel(color_inputs in, size_t c)
{
    const vlit_model *model = in.model;
    const batch Cd = channel_of(&in.colors->Cd, in.inputs, c);
    if (!model->lit)
        return Cd;
    batch total = multiply_add(Cd, load(in.at, ROW_DIFFUSE + c), splat(in.constants->base[c]));
    if (model->emissive_source != VLIT_SOURCE_MATERIAL)
        total = add(total, channel_of(&in.colors->Ce, in.inputs, c));
    if (model->adds_highlights)
        total = multiply_add(channel_of(&in.colors->Cs, in.inputs, c),
                             load(in.at, ROW_SPECULAR + c), total);
    const batch ambient = splat(in.constants->ambient[c]);
    if (model->ambient_source == VLIT_SOURCE_MATERIAL)
        return multiply_add(ambient, load(in.at, ROW_AMBIENT + c), total);
    return multiply_add(channel_of(&in.colors->Ca, in.inputs, c),
                        add(ambient, load(in.at, ROW_AMBIENT + c)), total);
}

VLIT_INLINE batch specular_channel(color_inputs in, size_t c)
{
    if (in.model->adds_highlights)
        return splat(0);
    const batch Cs = channel_of(&in.colors->Cs, in.inputs, c);
    return in.model->specular ? multiply(Cs, load(in.at, ROW_SPECULAR + c)) : Cs;
}

VLIT_INLINE batch output_channel(color_inputs in, unsigned output, size_t c)
{
    return output == VLIT_DIFFUSE_OUTPUT ? diffuse_channel(in, c) : specular_channel(in, c);
}

VLIT_INLINE batch output_alpha(color_inputs in, unsigned output)
{
    if (output == VLIT_DIFFUSE_OUTPUT)
        return alpha_of(&in.colors->Cd, in.inputs);
    if (in.model->fog_curve != VLIT_CURVE_NONE)
        return load(in.at, ROW_FOG);
    return in.model->fixed_alpha ? splat(in.constants->specular[3])
                                 : alpha_of(&in.colors->Cs, in.inputs);
}

VLIT_INLINE void encode(vlit_workspace *space, const vlit_layout *layout, color_inputs in,
                        unsigned output, vlit_row *outputs)
{
    const vlit_format format = layout->formats[output];
    if (is_of_bytes(format)) {
        const size_t first = format == VLIT_FORMAT_RGBA8 ? 0 : 2;
        batch word = bits_and(to_byte(output_channel(in, output, first)), splat_bits(255));
        word = bits_or(word, shift_left(to_byte(output_channel(in, output, 1)), 8));
        word = bits_or(word, shift_left(to_byte(output_channel(in, output, 2 - first)), 16));
        word = bits_or(word, shift_left(to_byte(output_alpha(in, output)), 24));
        store(rows_from(outputs, layout->rows), layout->first_row[output],
              unless_poisoned(in.at, word));
    } else if (format != VLIT_FORMAT_NONE) {
        const batch_rows channels = rows_from(space->colors, 4);
        for (size_t c = 0; c < 3; c++)
            store(channels, c, unless_poisoned(in.at, output_channel(in, output, c)));
        store(channels, 3, unless_poisoned(in.at, output_alpha(in, output)));
        encode_floats(layout, output, in.model->unclamped, space->colors, outputs);
    }
}

/* Computes one batch's colours, and encodes them into the rows at `outputs`. */
static void finish(vlit_workspace *space, const vlit_cpu_draw *work, const sources *colors,
                   vlit_row *inputs, vlit_row *groups, vlit_row *outputs)
{
    const color_inputs in = {&work->planned.model, &work->planned.constants, colors, inputs,
                             rows_from(groups, VLIT_WORKING_ROWS)};
    if (colors->to_decode)
        decode_colors(space, &work->inputs, colors->to_decode, inputs, groups);
    encode(space, &work->outputs, in, VLIT_DIFFUSE_OUTPUT, outputs);
    encode(space, &work->outputs, in, VLIT_SPECULAR_OUTPUT, outputs);
}

#endif
