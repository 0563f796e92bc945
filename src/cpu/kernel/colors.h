/* From a vertex's colours and the sums over its lights to its two outputs. */
#ifndef VLIT_CPU_KERNEL_COLORS_H
#define VLIT_CPU_KERNEL_COLORS_H

#include "cpu/kernel/formats.h"
#include "cpu/kernel/lights.h"

/* Where a selected colour is: in rows of floats, or if there are none, in the bytes of an input. */
typedef struct source {
    vlit_row *floats;
    size_t rows_in_group, input_row;
    uint32_t bytes[3]; /* the bits of red, green and blue */
    float scales[3];
} source;

typedef struct sources {
    source Cd, Cs, Ca, Ce;
    uint32_t to_decode; /* a bit for each attribute that is a colour, but not of bytes */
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

/* The material's colours are spread over rows, to be read as a vertex's are. */
static void find_sources(vlit_workspace *space, const vlit_cpu_draw *work, sources *colors)
{
    const vlit_model *model = &work->planned.model;
    const vlit_layout *inputs = &work->inputs;
    for (size_t c = 0; c < 4; c++) {
        store(slots_from(space->material[0], 0), c, splat(work->planned.constants.diffuse[c]));
        store(slots_from(space->material[1], 0), c, splat(work->planned.constants.specular[c]));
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

/* A colour that is not finite spoils its vertex. Those of four bytes wait for channel_of. */
static void decode_colors(vlit_workspace *space, const vlit_layout *layout, uint32_t attributes,
                          vlit_row *inputs, vlit_row *groups)
{
    const slots at = slots_from(groups, VLIT_WORKING_ROWS);
    for (unsigned i = 2; i < VLIT_ATTRIBUTES; i++) {
        if (!(attributes >> i & 1))
            continue;
        const slots channels = slots_from(space->decoded[i], 4);
        decode(layout, i, inputs, space->decoded[i], 4);
        const wide poison = taint(load(at, ROW_POISON), load(channels, 3));
        store(at, ROW_POISON, taint_vector(poison, load_vector(channels, 0)));
    }
}

/* The functions below give one channel, since more than that would not stay in registers. */
VLIT_INLINE wide channel_of(const source *from, vlit_row *inputs, size_t c)
{
    if (from->floats)
        return load(slots_from(from->floats, from->rows_in_group), c);
    const wide word = load(slots_from(inputs, from->rows_in_group), from->input_row);
    return multiply(from_integer(bits_and(word, splat_bits(from->bytes[c]))),
                    splat(from->scales[c]));
}

VLIT_INLINE wide alpha_of(const source *from, vlit_row *inputs)
{
    if (from->floats)
        return load(slots_from(from->floats, from->rows_in_group), 3);
    const wide word = load(slots_from(inputs, from->rows_in_group), from->input_row);
    return multiply(from_integer(shift_right(word, 24)), splat(1.0F / 255));
}

/* What the colours of one step's groups are made from. */
typedef struct mixture {
    const vlit_model *model;
    const vlit_constants *constants;
    const sources *colors;
    vlit_row *inputs;
    slots at;
} mixture;

VLIT_INLINE wide diffuse_channel(mixture mix, size_t c)
{
    const vlit_model *model = mix.model;
    const wide Cd = channel_of(&mix.colors->Cd, mix.inputs, c);
    if (!model->lit)
        return Cd;
    wide total = multiply_add(Cd, load(mix.at, ROW_DIFFUSE + c), splat(mix.constants->base[c]));
    if (model->emissive_source != VLIT_SOURCE_MATERIAL)
        total = add(total, channel_of(&mix.colors->Ce, mix.inputs, c));
    if (model->adds_highlights)
        total = multiply_add(channel_of(&mix.colors->Cs, mix.inputs, c),
                             load(mix.at, ROW_SPECULAR + c), total);
    const wide ambient = splat(mix.constants->ambient[c]);
    if (model->ambient_source == VLIT_SOURCE_MATERIAL)
        return multiply_add(ambient, load(mix.at, ROW_AMBIENT + c), total);
    return multiply_add(channel_of(&mix.colors->Ca, mix.inputs, c),
                        add(ambient, load(mix.at, ROW_AMBIENT + c)), total);
}

VLIT_INLINE wide specular_channel(mixture mix, size_t c)
{
    if (mix.model->adds_highlights)
        return splat(0);
    const wide Cs = channel_of(&mix.colors->Cs, mix.inputs, c);
    return mix.model->specular ? multiply(Cs, load(mix.at, ROW_SPECULAR + c)) : Cs;
}

VLIT_INLINE wide output_channel(mixture mix, unsigned output, size_t c)
{
    return output == VLIT_DIFFUSE_OUTPUT ? diffuse_channel(mix, c) : specular_channel(mix, c);
}

VLIT_INLINE wide output_alpha(mixture mix, unsigned output)
{
    if (output == VLIT_DIFFUSE_OUTPUT)
        return alpha_of(&mix.colors->Cd, mix.inputs);
    if (mix.model->fog_curve != VLIT_CURVE_NONE)
        return load(mix.at, ROW_FOG);
    return mix.model->fixed_alpha ? splat(mix.constants->specular[3])
                                  : alpha_of(&mix.colors->Cs, mix.inputs);
}

VLIT_INLINE void encode(vlit_workspace *space, const vlit_layout *layout, mixture mix,
                        unsigned output, vlit_row *outputs)
{
    const vlit_format format = layout->formats[output];
    if (is_of_bytes(format)) {
        const size_t first = format == VLIT_FORMAT_RGBA8 ? 0 : 2;
        wide word = bits_and(to_byte(output_channel(mix, output, first)), splat_bits(255));
        word = bits_or(word, shift_left(to_byte(output_channel(mix, output, 1)), 8));
        word = bits_or(word, shift_left(to_byte(output_channel(mix, output, 2 - first)), 16));
        word = bits_or(word, shift_left(to_byte(output_alpha(mix, output)), 24));
        store(slots_from(outputs, layout->rows), layout->first_row[output],
              unless_poisoned(mix.at, word));
    } else if (format != VLIT_FORMAT_NONE) {
        const slots channels = slots_from(space->colors, 4);
        for (size_t c = 0; c < 3; c++)
            store(channels, c, unless_poisoned(mix.at, output_channel(mix, output, c)));
        store(channels, 3, unless_poisoned(mix.at, output_alpha(mix, output)));
        encode_floats(layout, output, mix.model->unclamped, space->colors, outputs);
    }
}

/* Writes the words of the colours of one step's groups. */
static void finish(vlit_workspace *space, const vlit_cpu_draw *work, const sources *colors,
                   vlit_row *inputs, vlit_row *groups, vlit_row *outputs)
{
    const mixture mix = {&work->planned.model, &work->planned.constants, colors, inputs,
                         slots_from(groups, VLIT_WORKING_ROWS)};
    if (colors->to_decode)
        decode_colors(space, &work->inputs, colors->to_decode, inputs, groups);
    encode(space, &work->outputs, mix, VLIT_DIFFUSE_OUTPUT, outputs);
    encode(space, &work->outputs, mix, VLIT_SPECULAR_OUTPUT, outputs);
}

#endif
