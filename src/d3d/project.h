/* What ProcessVertices writes besides colours. It is done on the calling thread. */
#ifndef VLIT_D3D_PROJECT_H
#define VLIT_D3D_PROJECT_H

#include "d3d/layout.h"

/* Writes where each of the draw's vertices lies in the viewport. */
void vlit_d3d_project(const vlit_d3d_values *values, const vlit_draw *draw,
                      const vlit_attribute *to);

/* Copies as many floats as both fields have. */
void vlit_d3d_copy_field(const vlit_attribute *from, const vlit_attribute *to, uint64_t count);

#endif
