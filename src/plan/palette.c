/* A pose's matrices in camera space. */
#include "plan/placement.h"
#include "plan/plan.h"

/* What some products of rotations, rounded to float, leave of a right angle and of a length. */
#define SHAPE_ROUNDING (16 * (double)FLT_EPSILON)
#define SCALE_ROUNDING (8 * (double)FLT_EPSILON)

/* One for the whole palette, since a blend depends on the bones' relative scales. */
static double normal_factor(const vlit_plan *plan, const vlit_draw *draw)
{
    if (!draw->state.normalize_normals && plan->job->dialect != VLIT_DIALECT_D3D6)
        return 1;
    vlit_placement world;
    vlit_place_through(draw->world, &plan->view, plan->job->dialect, &draw->state, &world);
    return world.divisor / vlit_moderate_divisor(&world);
}

/* What `normal` is a multiple of `position` by; 0 if it is none, or if a kernel that multiplied by
 * the two in turn could leave the range of a float. */
static inline double common_ratio(const vlit_placement *placed)
{
    double along = 0;
    double squared = 0;
    for (int i = 0; i < 3; i++) {
        along += vlit_dot(placed->normal[i], placed->position[i]);
        squared += vlit_dot(placed->position[i], placed->position[i]);
    }
    if (squared < 0x1p-40 || squared > 0x1p40)
        return 0;
    const double ratio = along / squared;
    double error = 0;
    for (int i = 0; i < 3; i++) {
        double rest[3];
        for (int j = 0; j < 3; j++)
            rest[j] = placed->normal[i][j] - ratio * placed->position[i][j];
        error += vlit_dot(rest, rest);
    }
    return 3 * error <= SHAPE_ROUNDING * SHAPE_ROUNDING * ratio * along ? ratio : 0;
}

/* Returns the bone's scale, or 0 if it has none. */
static inline double fill_bone(const vlit_placement *placed, double factor, vlit_bone *bone)
{
    const double reciprocal = factor / placed->divisor;
    const double found = common_ratio(placed) * reciprocal;
    const double scale = fabs(found) > 0x1p-60 && fabs(found) < 0x1p60 ? found : 0;
    for (int i = 0; i < 3; i++) {
        const double *row = placed->normal[i];
        const double normal[4] = {row[0] * reciprocal, row[1] * reciprocal, row[2] * reciprocal,
                                  scale};
        vlit_narrow_vec4(placed->position[i], &bone->position[i]);
        vlit_narrow_vec4(normal, &bone->normal[i]);
    }
    return scale;
}

vlit_palette vlit_plan_palette(const vlit_plan *plan, const vlit_draw *draw, vlit_bone *bones)
{
    const vlit_matrix world_view = vlit_plan_world_view(plan, draw);
    const double factor = normal_factor(plan, draw);
    vlit_palette_shape shape = VLIT_PALETTE_RIGID;
    double first = 0;
    for (uint32_t i = 0, count = vlit_bone_count(draw); i < count; i++) {
        vlit_placement placed;
        vlit_place_through(vlit_pose_matrix(draw->pose, i), &world_view, plan->job->dialect,
                           &draw->state, &placed);
        const double scale = fill_bone(&placed, factor, &bones[i]);
        first = i == 0 ? scale : first;
        if (scale == 0)
            shape = VLIT_PALETTE_GENERAL;
        else if (shape == VLIT_PALETTE_RIGID && fabs(scale - first) > SCALE_ROUNDING * fabs(first))
            shape = VLIT_PALETTE_SCALED;
    }
    return (vlit_palette){shape, (float)first};
}
