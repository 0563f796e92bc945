#include "mesh/color.h"

#include <math.h>

bool color_looks_like_bytes(vlit_color color)
{
    const float channels[] = {color.r, color.g, color.b};
    bool bright = false;
    for (int i = 0; i < 3; i++) {
        if (channels[i] < 0 || channels[i] > 255 || channels[i] != floorf(channels[i]))
            return false;
        bright |= channels[i] >= 16;
    }
    return bright;
}

bool color_is_black(vlit_color color)
{
    return color.r <= 0 && color.g <= 0 && color.b <= 0;
}

void color_scale_count(color_scale *scale, float channel)
{
    scale->fractions += channel > 0 && channel < 1;
    scale->large += channel > 4;
}

void color_scale_count_rgb(color_scale *scale, vlit_color color)
{
    color_scale_count(scale, color.r);
    color_scale_count(scale, color.g);
    color_scale_count(scale, color.b);
}

/* A few very bright colours among fractions are meant as they are. */
float color_scale_full(const color_scale *scale)
{
    return scale->large > scale->fractions ? 255 : 1;
}

vlit_color color_scale_apply(const color_scale *scale, vlit_color color)
{
    const float full = color_scale_full(scale);
    return (vlit_color){color.r / full, color.g / full, color.b / full, color.a};
}
