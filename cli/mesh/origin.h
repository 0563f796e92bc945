/* Map coordinates run into the millions, where floats are half a metre apart. Positions that lie so
 * far out are stored as floats relative to an origin near them, which is kept in double. */
#ifndef VLIT_CLI_MESH_ORIGIN_H
#define VLIT_CLI_MESH_ORIGIN_H

#include <vlit/vlit.h>

/* The manual states this. Below it, floats are less than a thousandth apart. */
enum {
    ORIGIN_FAR = 8192
};

typedef struct wide_point {
    double xyz[3];
} wide_point;

/* What is known of some points, along each axis. Starts as all zeros. */
typedef struct origin_range {
    struct origin_axis {
        double nearest; /* the coordinate nearest to zero; 0 before the first */
        bool near_zero; /* the points come near zero, or lie on both sides of it */
        bool rounded;   /* a float cannot hold one of them */
    } axes[3];
} origin_range;

void origin_include(origin_range *range, wide_point point);
/* Zero on each axis where the points come near zero, or where floats hold them exactly. */
wide_point origin_of(const origin_range *range);
/* Both of those, for an array. */
wide_point origin_choose(const wide_point *points, size_t count);

static inline vlit_vec3 origin_subtract(wide_point point, wide_point origin)
{
    return (vlit_vec3){(float)(point.xyz[0] - origin.xyz[0]), (float)(point.xyz[1] - origin.xyz[1]),
                       (float)(point.xyz[2] - origin.xyz[2])};
}

static inline vlit_vec3 origin_narrow(wide_point point)
{
    return origin_subtract(point, (wide_point){{0}});
}

static inline bool origin_is_zero(wide_point origin)
{
    return origin.xyz[0] == 0 && origin.xyz[1] == 0 && origin.xyz[2] == 0;
}

#endif
