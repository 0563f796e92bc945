/* Errors in Direct3D's words. */
#ifndef VLIT_D3D_ERRORS_H
#define VLIT_D3D_ERRORS_H

#include "model/error.h"

#include <vlit/d3d.h>

/* Rewrites the message that a job described from `input` has left, so that it names the transform,
 * render state or vertex element that the caller set. `input` may be null. */
VLIT_COLD void vlit_d3d_reword(const vlit_d3d_input *input, vlit_error *error);

#endif
