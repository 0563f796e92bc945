/* The matrices that take the positions and normals of a draw, or of a bone, to camera space. A
 * frame has tens of thousands, so the usual path is inline and has no branch that varies between
 * them. */
#ifndef VLIT_PLAN_PLACEMENT_H
#define VLIT_PLAN_PLACEMENT_H

#include "plan/matrix.h"

typedef struct vlit_placement {
    double position[3][4]; /* P[i] = (position, 1) . position[i] */
    double normal[3][4];   /* N[i] = normal . normal[i] / divisor; the fourth is 0 */
    double divisor;
} vlit_placement;

/* Sets `normal` and `divisor` for a product that is singular, or inverted whole. */
void vlit_placement_invert(const float first[16], const vlit_matrix *second, bool whole,
                           vlit_placement *placed);

/* Through `first` and then `second`, with rescale_normals and back_face. */
VLIT_FORCED_INLINE void vlit_place_through(const float first[16], const vlit_matrix *second,
                                           vlit_dialect dialect, const vlit_state *state,
                                           vlit_placement *placed)
{
    double columns[4][4];
    for (int row = 0; row < 4; row++) {
        for (int column = 0; column < 4; column++)
            columns[column][row] = first[4 * row + column];
    }
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 4; j++)
            placed->position[i][j] =
                columns[0][j] * second->m[0][i] + columns[1][j] * second->m[1][i] +
                columns[2][j] * second->m[2][i] + columns[3][j] * second->m[3][i];
    }

    const bool whole = dialect == VLIT_DIALECT_D3D9 &&
                       !(vlit_floats_are_affine(first) && vlit_matrix_is_affine(second));
    placed->divisor = vlit_cofactors(placed->position[0], placed->position[1], placed->position[2],
                                     placed->normal);
    if (whole || placed->divisor == 0)
        vlit_placement_invert(first, second, whole, placed);

    if (state->rescale_normals && !state->normalize_normals && dialect != VLIT_DIALECT_D3D6) {
        const double z[3] = {placed->normal[0][2], placed->normal[1][2], placed->normal[2][2]};
        if (vlit_dot(z, z) > 0)
            placed->divisor = copysign(sqrt(vlit_dot(z, z)), placed->divisor);
    }
    if (state->back_face)
        placed->divisor = -placed->divisor;
}

/* Normalising forgets the scale, so it is free to be one whose square cannot overflow. This divisor
 * brings the largest elements near 1. */
VLIT_FORCED_INLINE double vlit_moderate_divisor(const vlit_placement *placed)
{
    double size = 0x1p-1000; /* for a zero matrix; the caller's thread may flush a subnormal */
    for (int i = 0; i < 3; i++)
        size +=
            fabs(placed->normal[i][0]) + fabs(placed->normal[i][1]) + fabs(placed->normal[i][2]);
    return copysign(size * (1.0 / 3), placed->divisor);
}

#endif
