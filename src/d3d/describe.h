#ifndef VLIT_D3D_DESCRIBE_H
#define VLIT_D3D_DESCRIBE_H

#include "d3d/layout.h"

/* vlit_d3d_describe_posed, for vertices that are laid out already. `in` is null if there is no
 * input, and `pose` if the caller has no room for one. */
vlit_result vlit_d3d_describe_layouts(const vlit_d3d *d3d, const vlit_d3d_layout *in,
                                      const vlit_d3d_layout *out, uint64_t count, vlit_job *job,
                                      vlit_draw *draw, vlit_d3d_pose *pose, vlit_error *error);

/* Points a draw that was described from layouts of the same formats and strides at these. */
void vlit_d3d_move_draw(const vlit_d3d_layout *in, const vlit_d3d_layout *out, uint64_t count,
                        vlit_draw *draw, vlit_d3d_pose *pose);

#endif
