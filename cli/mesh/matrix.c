/* cglm's column-major matrices for column vectors are Direct3D's in memory. */
#include "mesh/matrix.h"

#include "text/error.h"

#include <cglm/cglm.h>
#include <math.h>
#include <string.h>

wide_matrix matrix_widen(const float matrix[16])
{
    wide_matrix wide;
    for (size_t i = 0; i < 16; i++)
        wide.m[i] = matrix[i];
    return wide;
}

void matrix_narrow(wide_matrix wide, float matrix[16])
{
    for (size_t i = 0; i < 16; i++)
        matrix[i] = (float)wide.m[i];
}

wide_matrix matrix_translation(wide_point offset)
{
    wide_matrix moved = MATRIX_IDENTITY;
    memcpy(moved.m + 12, offset.xyz, sizeof offset.xyz);
    return moved;
}

wide_point matrix_offset(wide_matrix matrix)
{
    return (wide_point){{matrix.m[12], matrix.m[13], matrix.m[14]}};
}

wide_matrix matrix_product(wide_matrix first, wide_matrix second)
{
    wide_matrix product = {{0}};
    for (size_t row = 0; row < 16; row += 4) {
        for (size_t k = 0; k < 4; k++) {
            for (size_t column = 0; column < 4; column++)
                product.m[row + column] += first.m[row + k] * second.m[4 * k + column];
        }
    }
    return product;
}

void matrix_multiply(const float first[16], const float second[16], float product[16])
{
    matrix_narrow(matrix_product(matrix_widen(first), matrix_widen(second)), product);
}

bool matrix_is_finite(const float matrix[16])
{
    for (int i = 0; i < 16; i++)
        TRY(isfinite(matrix[i]));
    return true;
}

bool matrix_mirrors(const float matrix[16])
{
    mat3 axes;
    for (size_t i = 0; i < 3; i++) {
        memcpy(axes[i], matrix + 4 * i, sizeof axes[i]);
        glm_vec3_normalize(axes[i]);
    }
    return glm_mat3_det(axes) < 0;
}

bool matrix_scales(const float matrix[16])
{
    for (size_t i = 0; i < 3; i++) {
        const float *row = matrix + 4 * i;
        if (fabsf(row[0] * row[0] + row[1] * row[1] + row[2] * row[2] - 1) > 1e-3F)
            return true;
    }
    return false;
}

vlit_vec3 matrix_transform(const float m[16], vlit_vec3 p)
{
    return (vlit_vec3){p.x * m[0] + p.y * m[4] + p.z * m[8] + m[12],
                       p.x * m[1] + p.y * m[5] + p.z * m[9] + m[13],
                       p.x * m[2] + p.y * m[6] + p.z * m[10] + m[14]};
}
