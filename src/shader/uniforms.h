/* What the two calls of vlit/shader.h share, once each has its state as a job and a draw. */
#ifndef VLIT_SHADER_UNIFORMS_H
#define VLIT_SHADER_UNIFORMS_H

#include <vlit/shader.h>

/* Makes a draw ask for all that the shader gives: both colours, the position and the normal. */
void vlit_shader_set_outputs(vlit_draw *draw);

/* The rules of such a draw of one vertex, whose attributes have only formats, and of the job but
 * for its lights and draws. `name` goes before a field of the draw in a message. */
vlit_result vlit_shader_check(const vlit_job *job, const vlit_draw *draw, const char *name,
                              vlit_error *error);

/* The draw and its lights are valid, but the lights may be too many. */
vlit_result vlit_shader_write(const vlit_job *job, const vlit_draw *draw,
                              vlit_uniform_buffer *buffer, vlit_shader_state *state,
                              vlit_error *error);

#endif
