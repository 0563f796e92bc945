#include "reference/matrix.h"

/* A determinant that keeps no more than this share of its terms is zero but for rounding. The test
 * is the same at every scale, so a tiny matrix is not singular. */
static const double SINGULAR = 1e-12;

typedef struct expansion {
    double determinant;
    double permanent; /* the same terms, each made positive */
} expansion;

mat4 vlit_ref_matrix(const float elements[16])
{
    mat4 matrix;
    for (int i = 0; i < 16; i++)
        matrix.m[i / 4][i % 4] = elements[i];
    return matrix;
}

mat4 vlit_ref_multiply(const mat4 *a, const mat4 *b)
{
    mat4 product = {0};
    for (int row = 0; row < 4; row++) {
        for (int column = 0; column < 4; column++) {
            for (int i = 0; i < 4; i++)
                product.m[row][column] += a->m[row][i] * b->m[i][column];
        }
    }
    return product;
}

mat4 vlit_ref_sizes(const mat4 *matrix)
{
    mat4 sizes;
    for (int i = 0; i < 16; i++)
        sizes.m[i / 4][i % 4] = fabs(matrix->m[i / 4][i % 4]);
    return sizes;
}

/* The signed minor that leaves out one row and one column. */
static expansion cofactor(const mat4 *matrix, int row, int column)
{
    static const int others[4][3] = {{1, 2, 3}, {0, 2, 3}, {0, 1, 3}, {0, 1, 2}};
    const double *top = matrix->m[others[row][0]];
    const double *middle = matrix->m[others[row][1]];
    const double *bottom = matrix->m[others[row][2]];
    expansion sum = {0};
    for (int i = 0; i < 3; i++) {
        const int a = others[column][i];
        const int b = others[column][(i + 1) % 3];
        const int c = others[column][(i + 2) % 3];
        sum.determinant += top[a] * (middle[b] * bottom[c] - middle[c] * bottom[b]);
        sum.permanent += fabs(top[a]) * (fabs(middle[b] * bottom[c]) + fabs(middle[c] * bottom[b]));
    }
    if ((row + column) % 2 != 0)
        sum.determinant = -sum.determinant;
    return sum;
}

mat4 vlit_ref_normal_matrix(const mat4 *matrix, int size, double *cancellation)
{
    /* Padding a 3x3 with the identity changes neither its determinant nor its inverse. */
    mat4 block = *matrix;
    for (int i = 0; i < 4 && size == 3; i++)
        block.m[i][3] = block.m[3][i] = i == 3;

    expansion whole = {0};
    for (int column = 0; column < 4; column++) {
        const expansion part = cofactor(&block, 0, column);
        whole.determinant += block.m[0][column] * part.determinant;
        whole.permanent += fabs(block.m[0][column]) * part.permanent;
    }
    const int singular = fabs(whole.determinant) <= SINGULAR * whole.permanent;
    *cancellation = singular ? 1 : whole.permanent / fabs(whole.determinant);

    mat4 result = {0};
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 3; column++) {
            result.m[row][column] =
                singular ? block.m[column][row]
                         : cofactor(&block, row, column).determinant / whole.determinant;
        }
    }
    return result;
}
