/* Which of a draw's attributes can reach one of its outputs. The others are never read, so they may
 * hold anything, and an output may lie over them. */
#ifndef VLIT_MODEL_USAGE_H
#define VLIT_MODEL_USAGE_H

#include "model/backend.h"

typedef struct vlit_usage {
    /* Each is a vlit_source: the material, unless a vertex colour is selected and is used. */
    uint8_t diffuse_source, specular_source, ambient_source, emissive_source;
    bool lit;
    bool highlights;     /* they are asked for, and an output takes them */
    uint16_t attributes; /* a bit for each, as vlit_attribute_at numbers them */
} vlit_usage;

static inline bool vlit_draw_is_lit(const vlit_draw *draw, vlit_dialect dialect)
{
    return draw->state.lighting && (draw->diffuse.format || draw->specular.format) &&
           (dialect != VLIT_DIALECT_D3D6 || vlit_draw_format(draw, VLIT_NORMAL));
}

/* A source's colour has the next number among the attributes. */
_Static_assert(VLIT_COLOR1 == VLIT_SOURCE_COLOR1 + 1, "see vlit_source_bit");

enum {
    VLIT_COLOR_BITS = 15 << VLIT_COLOR1
};

static inline unsigned vlit_source_bit(unsigned source)
{
    return 2U << source % 8 & VLIT_COLOR_BITS;
}

/* `offered` has the bits of the attributes that may be taken. */
static inline uint8_t vlit_use_source(vlit_source source, unsigned offered, vlit_usage *usage)
{
    const unsigned bit = vlit_source_bit(source) & offered;
    usage->attributes |= (uint16_t)bit;
    return (uint8_t)(bit ? source : VLIT_SOURCE_MATERIAL);
}

static inline void vlit_use_lit_colors(const vlit_draw *draw, vlit_dialect dialect,
                                       unsigned present, vlit_usage *usage)
{
    const vlit_state *state = &draw->state;
    const bool d3d6 = dialect == VLIT_DIALECT_D3D6;
    const unsigned offered = state->color_vertex ? present : 0;
    if (draw->diffuse.format && d3d6) {
        usage->diffuse_source = vlit_use_source(VLIT_SOURCE_COLOR1, offered, usage);
    } else if (draw->diffuse.format) {
        usage->diffuse_source = vlit_use_source(state->diffuse_source, offered, usage);
        usage->ambient_source = vlit_use_source(state->ambient_source, offered, usage);
        usage->emissive_source = vlit_use_source(state->emissive_source, offered, usage);
    }
    if (dialect == VLIT_DIALECT_OPENGL) {
        usage->highlights = (state->separate_specular ? &draw->specular : &draw->diffuse)->format;
        usage->specular_source =
            vlit_use_source(state->specular_source, usage->highlights ? offered : 0, usage);
    } else if (draw->specular.format) {
        /* With highlights off, the second colour passes through. Draws differ in that at random, so
         * it is an index and no branch. */
        const bool shines = !(d3d6 && draw->material.power == 0);
        const vlit_source sources[] = {VLIT_SOURCE_COLOR2,
                                       d3d6 ? VLIT_SOURCE_COLOR2 : state->specular_source};
        const unsigned offers[] = {present, shines ? offered : 0};
        usage->highlights = state->specular_enable & shines;
        usage->specular_source =
            vlit_use_source(sources[state->specular_enable], offers[state->specular_enable], usage);
    }
}

/* The position, the normal, and what the pose moves them by. */
static inline unsigned vlit_geometry_used(const vlit_draw *draw, bool lit, unsigned present)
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

/* The draw need not be valid, but for its pointers. */
static inline vlit_usage vlit_usage_of(const vlit_draw *draw, vlit_dialect dialect)
{
    unsigned present = 0;
    for (unsigned i = 0; i < VLIT_ATTRIBUTES; i++)
        present |= vlit_draw_format(draw, i) ? 1U << i : 0;
    vlit_usage usage = {.lit = vlit_draw_is_lit(draw, dialect)};
    usage.attributes = (uint16_t)vlit_geometry_used(draw, usage.lit, present);
    if (usage.lit) {
        vlit_use_lit_colors(draw, dialect, present, &usage);
    } else {
        usage.diffuse_source =
            vlit_use_source(VLIT_SOURCE_COLOR1, draw->diffuse.format ? present : 0, &usage);
        usage.specular_source =
            vlit_use_source(VLIT_SOURCE_COLOR2, draw->specular.format ? present : 0, &usage);
    }
    return usage;
}

#endif
