/* Flexible vertex format codes. */
#ifndef VLIT_D3D_FVF_H
#define VLIT_D3D_FVF_H

#include <vlit/d3d.h>

enum {
    VLIT_FVF_POSITION_MASK = 0x400e,
    VLIT_FVF_XYZW = 0x4002,
    VLIT_FVF_TEXTURE_SETS = 8
};

/* The elements of a vertex, in the order in which they lie. */
enum {
    VLIT_FVF_POSITION, /* with its blend weights */
    VLIT_FVF_NORMAL,
    VLIT_FVF_POINT_SIZE, /* in Direct3D 7, the reserved word of a D3DLVERTEX */
    VLIT_FVF_DIFFUSE,
    VLIT_FVF_SPECULAR,
    VLIT_FVF_TEXTURE,
    VLIT_FVF_ELEMENTS = VLIT_FVF_TEXTURE + VLIT_FVF_TEXTURE_SETS
};

typedef struct vlit_fvf {
    uint32_t position; /* the code's bits under VLIT_FVF_POSITION_MASK */
    uint32_t size;
    uint32_t offsets[VLIT_FVF_ELEMENTS];
    uint32_t sizes[VLIT_FVF_ELEMENTS]; /* 0 where absent */
} vlit_fvf;

/* The message starts with "fvf". */
vlit_result vlit_fvf_parse(uint32_t code, vlit_fvf *fvf, vlit_error *error);

#endif
