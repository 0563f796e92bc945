/* What a colour in a file says of its author. */
#ifndef VLIT_CLI_MESH_COLOR_H
#define VLIT_CLI_MESH_COLOR_H

#include <vlit/vlit.h>

/* The diffuse colour of a part that has no material. */
#define COLOR_PLAIN ((vlit_color){0.8F, 0.78F, 0.74F, 1})

/* Whether it looks as if 255 was taken for full. */
bool color_looks_like_bytes(vlit_color color);
bool color_is_black(vlit_color color);

/* Some files write real numbers from 0 to 255 where 1 should be full. One dark colour cannot show
 * that, so all of a file's channels are counted first. Starts as all zeros. */
typedef struct color_scale {
    size_t fractions; /* the channels between 0 and 1 */
    size_t large;     /* those above 4, which is more than overbright colours reach */
} color_scale;

void color_scale_count(color_scale *scale, float channel);
/* Red, green and blue. */
void color_scale_count_rgb(color_scale *scale, vlit_color color);
/* What stands for full: 1 or 255. */
float color_scale_full(const color_scale *scale);
/* Divides red, green and blue by that. */
vlit_color color_scale_apply(const color_scale *scale, vlit_color color);

#endif
