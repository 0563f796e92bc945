#include "mesh/origin.h"

#include <math.h>

static const double FARTHEST = 1e12; /* beyond any map; a scale could overflow a larger origin */

void origin_include(origin_range *range, wide_point point)
{
    /* Scanners write this for a point that they missed. It stays exact whatever the origin. */
    if (origin_is_zero(point))
        return;
    for (size_t i = 0; i < 3; i++) {
        struct origin_axis *axis = &range->axes[i];
        const double value = point.xyz[i];
        if (!(fabs(value) < FARTHEST))
            continue;
        axis->near_zero |= fabs(value) < ORIGIN_FAR || value * axis->nearest < 0;
        axis->rounded |= (double)(float)value != value;
        if (axis->nearest == 0 || fabs(value) < fabs(axis->nearest))
            axis->nearest = value;
    }
}

/* The end of the range that is nearer to zero, so that no coordinate grows. It is a whole number
 * and a float, so that a matrix of floats can put the points back exactly. */
wide_point origin_of(const origin_range *range)
{
    wide_point origin;
    for (size_t i = 0; i < 3; i++) {
        const struct origin_axis *axis = &range->axes[i];
        origin.xyz[i] = axis->rounded && !axis->near_zero ? (float)trunc(axis->nearest) : 0;
    }
    return origin;
}

wide_point origin_choose(const wide_point *points, size_t count)
{
    origin_range range = {0};
    for (size_t i = 0; i < count; i++)
        origin_include(&range, points[i]);
    return origin_of(&range);
}
