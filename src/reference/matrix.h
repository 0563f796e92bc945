/* Matrices in double: row-major, for row vectors. */
#ifndef VLIT_REFERENCE_MATRIX_H
#define VLIT_REFERENCE_MATRIX_H

#include "reference/vector.h"

typedef struct mat4 {
    double m[4][4];
} mat4;

mat4 vlit_ref_matrix(const float elements[16]);
mat4 vlit_ref_multiply(const mat4 *a, const mat4 *b);
/* The absolute value of each element. */
mat4 vlit_ref_sizes(const mat4 *matrix);

/* The upper 3x3 of the inverse transpose of the leading `size` by `size` block. A singular block
 * stands in for its own inverse. `cancellation` gets the factor by which the determinant magnifies
 * the rounding of its terms, which is 1 where nothing was inverted. */
mat4 vlit_ref_normal_matrix(const mat4 *matrix, int size, double *cancellation);

/* The first three components of (v, w) * matrix. */
static inline vec3 transform(vec3 v, double w, const mat4 *matrix)
{
    const double(*m)[4] = matrix->m;
    return (vec3){v.x * m[0][0] + v.y * m[1][0] + v.z * m[2][0] + w * m[3][0],
                  v.x * m[0][1] + v.y * m[1][1] + v.z * m[2][1] + w * m[3][1],
                  v.x * m[0][2] + v.y * m[1][2] + v.z * m[2][2] + w * m[3][2]};
}

#endif
