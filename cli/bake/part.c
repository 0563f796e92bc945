#include "bake/part.h"

#include "mesh/finite.h"

#include <float.h>
#include <math.h>

baked_part bake_part(const lit_scene *lit, const scene_part *part, size_t first,
                     const float *matrix)
{
    baked_part baked = {.lit = lit, .part = part, .first = first, .whole = true};
    double(*m)[3] = baked.matrix;
    for (int row = 0; row < 4; row++) {
        for (int column = 0; column < 3; column++)
            m[row][column] = matrix ? (double)matrix[row * 4 + column] : row == column;
        m[row][2] *= lit->mirror_z ? -1 : 1;
    }

    /* The inverse transpose but for its scale, and defined for a flattening matrix too. */
    double determinant = 0;
    for (int row = 0; row < 3; row++) {
        const double *a = m[(row + 1) % 3], *b = m[(row + 2) % 3];
        for (int i = 0; i < 3; i++)
            baked.cofactor[row][i] =
                a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3];
        determinant += m[row][0] * baked.cofactor[row][0];
    }
    baked.reversed = determinant < 0;

    for (size_t i = 0; i < part->posed->vertex_count; i++)
        baked.whole &= vector_is_finite(part->posed->positions[i]);
    return baked;
}

wide_point baked_wide_position(const baked_part *baked, size_t vertex)
{
    const mesh_geometry *geometry = baked->part->posed;
    vlit_vec3 p = geometry->positions[vertex];
    if (!baked->whole && !vector_is_finite(p))
        p = vector_is_finite(geometry->bounds.min) ? geometry->bounds.min : (vlit_vec3){0};
    const double(*m)[3] = baked->matrix;
    wide_point placed;
    for (int i = 0; i < 3; i++)
        placed.xyz[i] = p.x * m[0][i] + p.y * m[1][i] + p.z * m[2][i] + m[3][i];
    return placed;
}

void baked_position(const baked_part *baked, size_t vertex, float position[3])
{
    const wide_point placed = baked_wide_position(baked, vertex);
    for (int i = 0; i < 3; i++) {
        const double value = placed.xyz[i];
        position[i] = (float)(fabs(value) <= FLT_MAX ? value : copysign(FLT_MAX, value));
    }
}

void baked_normal(const baked_part *baked, size_t vertex, float normal[3])
{
    const vlit_vec3 *normals = baked->part->posed->normals;
    const vlit_vec3 n = normals ? normals[vertex] : (vlit_vec3){0};
    const double(*c)[3] = baked->cofactor;
    double turned[3], squared = 0;
    for (int i = 0; i < 3; i++) {
        turned[i] = n.x * c[0][i] + n.y * c[1][i] + n.z * c[2][i];
        squared += turned[i] * turned[i];
    }
    const bool usable = squared > 0 && isfinite(squared);
    const double scale = usable ? (baked->reversed ? -1 : 1) / sqrt(squared) : 0;
    for (int i = 0; i < 3; i++)
        normal[i] = (float)(usable ? turned[i] * scale : i == 2);
}

void baked_color(const baked_part *baked, size_t vertex, uint8_t rgba[4])
{
    const vlit_state *state = &baked->part->state;
    const uint32_t diffuse = baked->lit->diffuse[baked->first + vertex];
    const uint32_t specular = baked->lit->specular[baked->first + vertex];
    const uint32_t added = scene_part_adds_specular(baked->lit->scene, baked->part) ? specular : 0;
    const uint32_t clear = state->fog.mode == VLIT_FOG_NONE ? 255 : specular >> 24;
    for (int i = 0; i < 3; i++) {
        const int shift = 16 - 8 * i;
        const uint32_t sum = (diffuse >> shift & 255) + (added >> shift & 255);
        const uint32_t fog = baked->lit->fog_color >> shift & 255;
        rgba[i] = (uint8_t)(((sum < 255 ? sum : 255) * clear + fog * (255 - clear) + 127) / 255);
    }
    rgba[3] = (uint8_t)(diffuse >> 24);
}

bool baked_triangle(const baked_part *baked, size_t triangle, uint32_t corners[3])
{
    const mesh_geometry *geometry = baked->part->posed;
    const uint32_t *indices = geometry->indices + triangle * 3;
    corners[0] = indices[0];
    corners[1] = indices[baked->reversed ? 2 : 1];
    corners[2] = indices[baked->reversed ? 1 : 2];
    return baked->whole || geometry_triangle_is_finite(geometry, triangle);
}

size_t baked_triangle_count(const baked_part *baked)
{
    const size_t all = baked->part->posed->triangle_count;
    if (baked->whole)
        return all;
    size_t kept = 0;
    uint32_t corners[3];
    for (size_t i = 0; i < all; i++)
        kept += baked_triangle(baked, i, corners);
    return kept;
}
