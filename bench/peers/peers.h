/* Other implementations of fixed-function lighting, as contestants beside vlit's own. */
#ifndef VLIT_PEERS_H
#define VLIT_PEERS_H

#include "timing/contestant.h"

extern const runner opengl_runner, drawn_opengl_runner, unsorted_opengl_runner, wine_runner;

/* The Windows program that wine_runner starts. */
extern const char *wine_program;

/* Light a range of scenes with a peer and on the device of `options`, and print how they differ.
 * STATUS_DIFFERENT if any difference is not one that the model accounts for. */
exit_status compare_colors_with_wine(const vlit_options *options);
exit_status compare_colors_with_opengl(const vlit_options *options);

static inline const char *peer_obstacle(const contestant *self)
{
    if (self->work.kind->skinned)
        return "this peer does not blend";
    if (self->work.kind->layout != LAYOUT_SURFACE)
        return "this peer takes one mesh";
    if (!self->work.draws->own_lights && self->work.job.light_count > MOST_OWN_LIGHTS)
        return "it stops at eight lights";
    return self->field->vertex_count > 1 << 23 ? "this peer takes at most 8388608 vertices" : NULL;
}

#endif
