/* Matrices as Direct3D lays them out: row by row, for row vectors. */
#ifndef VLIT_CLI_MESH_MATRIX_H
#define VLIT_CLI_MESH_MATRIX_H

#include "mesh/origin.h"

/* Placements are put together in double, so that large translations that cancel leave no error. */
typedef struct wide_matrix {
    double m[16];
} wide_matrix;

#define MATRIX_IDENTITY ((wide_matrix){{[0] = 1, [5] = 1, [10] = 1, [15] = 1}})

wide_matrix matrix_widen(const float matrix[16]);
void matrix_narrow(wide_matrix wide, float matrix[16]);
wide_matrix matrix_translation(wide_point offset);
wide_point matrix_offset(wide_matrix matrix);
/* `first`, then `second`. */
wide_matrix matrix_product(wide_matrix first, wide_matrix second);

/* The same for floats. The product may be either of them. */
void matrix_multiply(const float first[16], const float second[16], float product[16]);
bool matrix_is_finite(const float matrix[16]);
bool matrix_mirrors(const float matrix[16]);
/* Whether it changes the length of a normal. */
bool matrix_scales(const float matrix[16]);
/* The point times the matrix, whose last column is not looked at. */
vlit_vec3 matrix_transform(const float m[16], vlit_vec3 p);

#endif
