/* Row-major matrices for row vectors, in double. */
#ifndef VLIT_PLAN_MATRIX_H
#define VLIT_PLAN_MATRIX_H

#include "model/error.h"

#include <vlit/vlit.h>

#include <float.h>
#include <math.h>
#include <string.h>

typedef struct vlit_matrix {
    double m[4][4];
} vlit_matrix;

typedef struct vlit_vector {
    double v[3];
} vlit_vector;

static inline double vlit_dot(const double a[3], const double b[3])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline vlit_matrix vlit_matrix_from(const float elements[16])
{
    vlit_matrix matrix;
    for (int row = 0; row < 4; row++) {
        for (int column = 0; column < 4; column++)
            matrix.m[row][column] = elements[4 * row + column];
    }
    return matrix;
}

static inline vlit_matrix vlit_matrix_multiply(const vlit_matrix *first, const vlit_matrix *second)
{
    vlit_matrix product;
    for (int row = 0; row < 4; row++) {
        const double *a = first->m[row];
        for (int column = 0; column < 4; column++)
            product.m[row][column] = a[0] * second->m[0][column] + a[1] * second->m[1][column] +
                                     a[2] * second->m[2][column] + a[3] * second->m[3][column];
    }
    return product;
}

static inline bool vlit_matrix_is_affine(const vlit_matrix *matrix)
{
    return matrix->m[0][3] == 0 && matrix->m[1][3] == 0 && matrix->m[2][3] == 0 &&
           matrix->m[3][3] == 1;
}

static inline bool vlit_floats_are_affine(const float elements[16])
{
    return fabsf(elements[3]) + fabsf(elements[7]) + fabsf(elements[11]) +
               fabsf(elements[15] - 1) <=
           0;
}

/* A determinant this far below the sum of its terms' sizes is what rounding leaves of zero. So
 * being singular is a matter of shape and not of scale. */
#define VLIT_SINGULAR 1e-12

VLIT_FORCED_INLINE void vlit_cross(const double a[3], const double b[3], double product[4])
{
    product[0] = a[1] * b[2] - a[2] * b[1];
    product[1] = a[2] * b[0] - a[0] * b[2];
    product[2] = a[0] * b[1] - a[1] * b[0];
    product[3] = 0;
}

/* Of the 3x3 with these rows. Returns its determinant, or 0 if it is singular. */
VLIT_FORCED_INLINE double vlit_cofactors(const double a[3], const double b[3], const double c[3],
                                         double cofactors[3][4])
{
    const double terms = fabs(a[0]) * (fabs(b[1] * c[2]) + fabs(b[2] * c[1])) +
                         fabs(a[1]) * (fabs(b[2] * c[0]) + fabs(b[0] * c[2])) +
                         fabs(a[2]) * (fabs(b[0] * c[1]) + fabs(b[1] * c[0]));
    vlit_cross(b, c, cofactors[0]);
    vlit_cross(c, a, cofactors[1]);
    vlit_cross(a, b, cofactors[2]);
    const double determinant = vlit_dot(a, cofactors[0]);
    return fabs(determinant) > VLIT_SINGULAR * terms ? determinant : 0;
}

/* Of the upper 3x3, with the rest zero. Gives false if that is singular. */
bool vlit_matrix_invert(const vlit_matrix *matrix, vlit_matrix *inverse);
/* The scale, if the upper 3x3 keeps shapes as well as floats can; otherwise 0. */
double vlit_matrix_uniform_scale(const vlit_matrix *matrix);

static inline vlit_vector vlit_vector_from(vlit_vec3 vector)
{
    return (vlit_vector){{vector.x, vector.y, vector.z}};
}

/* (vector, w) * matrix, without its fourth component. */
static inline vlit_vector vlit_transform(vlit_vector vector, double w, const vlit_matrix *matrix)
{
    vlit_vector result;
    for (int i = 0; i < 3; i++)
        result.v[i] = vector.v[0] * matrix->m[0][i] + vector.v[1] * matrix->m[1][i] +
                      vector.v[2] * matrix->m[2][i] + w * matrix->m[3][i];
    return result;
}

/* The vector's direction times `length`; zero stays zero. */
static inline vlit_vector vlit_with_length(vlit_vector vector, double length)
{
    const double squared = vlit_dot(vector.v, vector.v);
    const double scale = squared > 0 ? length / sqrt(squared) : 0;
    return (vlit_vector){{vector.v[0] * scale, vector.v[1] * scale, vector.v[2] * scale}};
}

/* Rounds to a float that is finite, since kernels need not honour infinity. It steps back from
 * that in integers, since compilers make branches of comparisons with FLT_MAX. */
static inline float vlit_narrow(double value)
{
    float rounded = (float)value;
    uint32_t bits;
    memcpy(&bits, &rounded, sizeof bits);
    bits -= (bits & 0x7fffffff) == 0x7f800000;
    memcpy(&rounded, &bits, sizeof bits);
    return rounded;
}

/* The same for the four floats at `vec4`. */
VLIT_FORCED_INLINE void vlit_narrow_vec4(const double values[4], void *vec4)
{
#ifdef __GNUC__
    typedef double doubles __attribute__((vector_size(32)));
    typedef float floats __attribute__((vector_size(16)));
    typedef int32_t words __attribute__((vector_size(16)));
    const doubles given = {values[0], values[1], values[2], values[3]};
    words bits = (words) __builtin_convertvector(given, floats);
    bits += (bits & 0x7fffffff) == 0x7f800000;
#else
    const float bits[4] = {vlit_narrow(values[0]), vlit_narrow(values[1]), vlit_narrow(values[2]),
                           vlit_narrow(values[3])};
#endif
    memcpy(vec4, &bits, sizeof bits);
}

static inline void vlit_vector_store(vlit_vector vector, float to[3])
{
    for (int i = 0; i < 3; i++)
        to[i] = vlit_narrow(vector.v[i]);
}

#endif
