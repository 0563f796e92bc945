/* Where the fields of a vertex lie, from an FVF code or a declaration. */
#ifndef VLIT_D3D_LAYOUT_H
#define VLIT_D3D_LAYOUT_H

#include "d3d/state.h"

enum {
    VLIT_D3D_TEXTURE_SETS = 8,
    VLIT_D3D_MOST_ELEMENTS = 64, /* of a declaration, without its end */
    VLIT_D3D_END_STREAM = 0xff
};

/* Up to the last texture set, in the order in which an FVF code lays them out. */
enum {
    VLIT_D3D_POSITION,
    VLIT_D3D_WEIGHTS,
    VLIT_D3D_INDICES,
    VLIT_D3D_NORMAL,
    VLIT_D3D_POINT_SIZE, /* in Direct3D 7, the reserved word of a D3DLVERTEX */
    VLIT_D3D_DIFFUSE,
    VLIT_D3D_SPECULAR,
    VLIT_D3D_TEXTURE_SET,
    VLIT_D3D_POSITION2 = VLIT_D3D_TEXTURE_SET + VLIT_D3D_TEXTURE_SETS,
    VLIT_D3D_NORMAL2,
    VLIT_D3D_FIELDS
};

typedef struct vlit_d3d_layout {
    /* From the call's first vertex; all zero if absent. */
    vlit_attribute fields[VLIT_D3D_FIELDS];
    uint32_t unreadable; /* a bit for each point size or texture set of a type that vlit lacks */
    bool transformed;    /* XYZRHW or POSITIONT */
} vlit_d3d_layout;

static inline bool vlit_d3d_is_lighting_input(int field)
{
    return field != VLIT_D3D_POINT_SIZE &&
           (field < VLIT_D3D_TEXTURE_SET || field >= VLIT_D3D_POSITION2);
}

/* Of `count` vertices. The message starts with "input." or "output.". */
vlit_result vlit_d3d_lay_out_input(const vlit_d3d *d3d, const vlit_d3d_input *input, uint64_t count,
                                   vlit_d3d_layout *layout, vlit_error *error);
vlit_result vlit_d3d_lay_out_output(const vlit_d3d_output *output, uint64_t count,
                                    vlit_d3d_layout *layout, vlit_error *error);

#endif
