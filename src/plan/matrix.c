#include "plan/matrix.h"

vlit_matrix vlit_matrix_from(const float elements[16])
{
    vlit_matrix matrix;
    for (int row = 0; row < 4; row++) {
        for (int column = 0; column < 4; column++)
            matrix.m[row][column] = elements[4 * row + column];
    }
    return matrix;
}

vlit_matrix vlit_matrix_multiply(const vlit_matrix *first, const vlit_matrix *second)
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

bool vlit_matrix_is_affine(const vlit_matrix *matrix)
{
    return matrix->m[0][3] == 0 && matrix->m[1][3] == 0 && matrix->m[2][3] == 0 &&
           matrix->m[3][3] == 1;
}

/* A determinant, and what it would be if none of its terms cancelled. */
typedef struct expansion {
    double value, magnitude;
} expansion;

/* A determinant this far below its terms is what rounding leaves of zero. */
static bool is_singular(expansion determinant)
{
    return fabs(determinant.value) <= 1e-12 * determinant.magnitude;
}

/* The cofactor of an element among the first three or all four rows and columns. */
static inline expansion cofactor(const vlit_matrix *matrix, int size, int row, int column)
{
    const double *r0 = matrix->m[(row + 1) % size];
    const double *r1 = matrix->m[(row + 2) % size];
    const int c0 = (column + 1) % size;
    const int c1 = (column + 2) % size;
    const double terms[2] = {r0[c0] * r1[c1], r0[c1] * r1[c0]};
    if (size == 3)
        return (expansion){terms[0] - terms[1], fabs(terms[0]) + fabs(terms[1])};

    const double *r2 = matrix->m[(row + 3) % 4];
    const int c2 = (column + 3) % 4;
    const double plus[3] = {terms[0] * r2[c2], r0[c1] * r1[c2] * r2[c0], r0[c2] * r1[c0] * r2[c1]};
    const double minus[3] = {terms[1] * r2[c2], r0[c2] * r1[c1] * r2[c0], r0[c0] * r1[c2] * r2[c1]};
    expansion minor = {0, 0};
    for (int i = 0; i < 3; i++) {
        minor.value += (row + column) % 2 ? minus[i] - plus[i] : plus[i] - minus[i];
        minor.magnitude += fabs(plus[i]) + fabs(minus[i]);
    }
    return minor;
}

static inline bool invert(const vlit_matrix *matrix, int size, vlit_matrix *inverse)
{
    expansion determinant = {0, 0};
    for (int column = 0; column < size; column++) {
        const expansion minor = cofactor(matrix, size, 0, column);
        determinant.value += matrix->m[0][column] * minor.value;
        determinant.magnitude += fabs(matrix->m[0][column]) * minor.magnitude;
    }
    if (is_singular(determinant))
        return false;
    *inverse = (vlit_matrix){{{0}}};
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 3; column++)
            inverse->m[column][row] = cofactor(matrix, size, row, column).value / determinant.value;
    }
    return true;
}

bool vlit_matrix_invert(const vlit_matrix *matrix, bool whole, vlit_matrix *inverse)
{
    return whole && !vlit_matrix_is_affine(matrix) ? invert(matrix, 4, inverse)
                                                   : invert(matrix, 3, inverse);
}

double vlit_matrix_uniform_scale(const vlit_matrix *matrix)
{
    const double(*m)[4] = matrix->m;
    const double squared = (vlit_dot(m[0], m[0]) + vlit_dot(m[1], m[1]) + vlit_dot(m[2], m[2])) / 3;
    for (int a = 0; a < 3; a++) {
        for (int b = a; b < 3; b++) {
            if (fabs(vlit_dot(m[a], m[b]) - (a == b ? squared : 0)) > 4 * FLT_EPSILON * squared)
                return 0;
        }
    }
    return sqrt(squared);
}
