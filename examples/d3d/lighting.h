/* The lighting's share of the port. lighting_list.c and lighting_shader.c each provide it. */
#ifndef D3D_LIGHTING_H
#define D3D_LIGHTING_H

#include "renderer.h"

#include <vlit/d3d.h>

#define VERTEX_FVF (VLIT_D3DFVF_XYZ | VLIT_D3DFVF_NORMAL | VLIT_D3DFVF_DIFFUSE)

/* For calls that pass `&error`. */
extern vlit_error error;
#define VLIT(call) ((call) != VLIT_OK ? fail(error.message) : (void)0)

/* DrawIndexedPrimitive's arguments. */
typedef struct draw_call {
    int32_t base_vertex;
    uint32_t min_index, vertex_count;
    uint32_t first_index, index_count;
} draw_call;

void lighting_create(renderer *gfx, const buffer *vertices);
void lighting_destroy(const renderer *gfx);
void lighting_begin_frame(const renderer *gfx);
/* Binds what the draw needs. If that gives false, `error` says why, and the draw is skipped. */
bool lighting_bind(const renderer *gfx, const vlit_d3d *d3d, const draw_call *draw);
void lighting_end_frame(const renderer *gfx);

#endif
