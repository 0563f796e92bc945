/* Row-major matrices for row vectors, in double. */
#ifndef VLIT_PLAN_MATRIX_H
#define VLIT_PLAN_MATRIX_H

#include <vlit/vlit.h>

#include <float.h>
#include <math.h>

typedef struct vlit_matrix {
    double m[4][4];
} vlit_matrix;

typedef struct vlit_vector {
    double v[3];
} vlit_vector;

vlit_matrix vlit_matrix_from(const float elements[16]);
vlit_matrix vlit_matrix_multiply(const vlit_matrix *first, const vlit_matrix *second);
bool vlit_matrix_is_affine(const vlit_matrix *matrix);
/* The upper 3x3 of the inverse of the whole matrix, or of its upper 3x3 alone. Gives false if that
 * is singular, which is a matter of shape and not of scale. */
bool vlit_matrix_invert(const vlit_matrix *matrix, bool whole, vlit_matrix *inverse);
/* The scale, if the upper 3x3 keeps shapes as well as floats can; otherwise 0. */
double vlit_matrix_uniform_scale(const vlit_matrix *matrix);

static inline vlit_vector vlit_vector_from(vlit_vec3 vector)
{
    return (vlit_vector){{vector.x, vector.y, vector.z}};
}

static inline double vlit_dot(const double a[3], const double b[3])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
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

/* Rounds to a float that is finite, since kernels need not honour infinity. */
static inline float vlit_narrow(double value)
{
    const double below = value < FLT_MAX ? value : FLT_MAX;
    return (float)(below > -FLT_MAX ? below : -FLT_MAX);
}

static inline void vlit_vector_store(vlit_vector vector, float to[3])
{
    for (int i = 0; i < 3; i++)
        to[i] = vlit_narrow(vector.v[i]);
}

#endif
