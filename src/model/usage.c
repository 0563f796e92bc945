#include "model/usage.h"

/* A source's colour has the next number among the attributes. */
_Static_assert(VLIT_COLOR1 == VLIT_SOURCE_COLOR1 + 1, "see bit_of");

static inline unsigned bit_of(unsigned source)
{
    return source - 1 < VLIT_SOURCE_COLOR4 ? 2U << source : 0;
}

/* `offered` has the bits of the attributes that may be taken. */
static inline uint8_t take(vlit_source source, unsigned offered, vlit_usage *usage)
{
    const unsigned bit = bit_of(source) & offered;
    usage->attributes |= (uint16_t)bit;
    return (uint8_t)(bit ? source : VLIT_SOURCE_MATERIAL);
}

static inline void take_lit_colors(const vlit_draw *draw, vlit_dialect dialect, unsigned present,
                                   vlit_usage *usage)
{
    const vlit_state *state = &draw->state;
    const bool d3d6 = dialect == VLIT_DIALECT_D3D6;
    const unsigned offered = state->color_vertex ? present : 0;
    if (draw->diffuse.format && d3d6) {
        usage->diffuse_source = take(VLIT_SOURCE_COLOR1, offered, usage);
    } else if (draw->diffuse.format) {
        usage->diffuse_source = take(state->diffuse_source, offered, usage);
        usage->ambient_source = take(state->ambient_source, offered, usage);
        usage->emissive_source = take(state->emissive_source, offered, usage);
    }
    if (dialect == VLIT_DIALECT_OPENGL)
        usage->highlights = (state->separate_specular ? &draw->specular : &draw->diffuse)->format;
    else if (state->specular_enable)
        usage->highlights = draw->specular.format && !(d3d6 && draw->material.power == 0);
    else if (draw->specular.format) /* it passes through */
        usage->specular_source = take(VLIT_SOURCE_COLOR2, present, usage);
    if (usage->highlights)
        usage->specular_source =
            take(d3d6 ? VLIT_SOURCE_COLOR2 : state->specular_source, offered, usage);
}

/* The position, the normal, and what the pose moves them by. */
static inline unsigned find_geometry(const vlit_draw *draw, bool lit, unsigned present)
{
    const bool normal = lit || vlit_output_at(draw, VLIT_NORMAL_OUTPUT)->format;
    const bool fog = draw->specular.format && draw->state.fog.mode != VLIT_FOG_NONE;
    if (!normal && !fog && !vlit_output_at(draw, VLIT_POSITION_OUTPUT)->format)
        return 0;
    unsigned used = present & (1U << VLIT_POSITION | (normal ? 1U << VLIT_NORMAL : 0));
    for (unsigned i = VLIT_ATTRIBUTES; draw->pose && i < VLIT_ALL_ATTRIBUTES; i++) {
        if (vlit_used_format(draw, i) && (normal || i != VLIT_NORMAL2))
            used |= 1U << i;
    }
    return used;
}

vlit_usage vlit_usage_of(const vlit_draw *draw, vlit_dialect dialect)
{
    unsigned present = 0;
    for (unsigned i = 0; i < VLIT_ATTRIBUTES; i++)
        present |= vlit_draw_format(draw, i) ? 1U << i : 0;
    vlit_usage usage = {.lit = vlit_draw_is_lit(draw, dialect)};
    usage.attributes = (uint16_t)find_geometry(draw, usage.lit, present);
    if (usage.lit) {
        take_lit_colors(draw, dialect, present, &usage);
    } else {
        usage.diffuse_source = take(VLIT_SOURCE_COLOR1, draw->diffuse.format ? present : 0, &usage);
        usage.specular_source =
            take(VLIT_SOURCE_COLOR2, draw->specular.format ? present : 0, &usage);
    }
    return usage;
}
