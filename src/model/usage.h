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

/* The draw need not be valid, but for its pointers. */
vlit_usage vlit_usage_of(const vlit_draw *draw, vlit_dialect dialect);

#endif
