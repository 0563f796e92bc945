#include "cpu/bones.h"

#include "cpu/mesh.h"
#include "model/float_mode.h"

enum {
    VERTICES_A_BONE = 8 /* scanning this many indices costs less than planning one bone */
};

static bool have_same_world(const vlit_draw *a, const vlit_draw *b)
{
    bool same = true;
    for (size_t i = 0; i < VLIT_COUNT(a->world); i++)
        same &= a->world[i] == b->world[i];
    return same;
}

/* The draws of one character's parts usually do, and then share one palette. */
static bool have_same_bones(const vlit_draw *a, const vlit_draw *b)
{
    return b && vlit_bone_count(a) == vlit_bone_count(b) &&
           vlit_pose_matrix(a->pose, 0) == vlit_pose_matrix(b->pose, 0) &&
           a->state.normalize_normals == b->state.normalize_normals &&
           a->state.rescale_normals == b->state.rescale_normals &&
           a->state.back_face == b->state.back_face && have_same_world(a, b);
}

/* How many of the pose's matrices to plan. A Direct3D pose has 256, though a draw picks few, so
 * this looks for the highest index unless that would take longer than planning them all. */
static uint32_t count_picked(const vlit_draw *draw)
{
    const uint32_t all = vlit_bone_count(draw);
    if (!vlit_draw_format(draw, VLIT_INDICES) ||
        (!draw->mesh && draw->vertex_count > (uint64_t)all * VERTICES_A_BONE))
        return all;
    const vlit_highest_indices highest =
        draw->mesh ? ((const vlit_cpu_mesh *)draw->mesh)->highest
                   : vlit_find_highest_indices(&draw->vertices.pose->indices, draw->first_vertex,
                                               draw->vertex_count);
    uint32_t picked = 0;
    for (uint32_t i = 0; i < draw->pose->influences; i++)
        picked = VLIT_MAX(picked, highest.of_influence[i] + 1U);
    return VLIT_MIN(picked, all);
}

/* The first bones of a rigid palette are a rigid palette too, with the same scale. */
static bool holds_bones(const vlit_cpu_bones *held, uint64_t generation, const vlit_draw *draw,
                        uint32_t count)
{
    return held->generation == generation && have_same_bones(draw, held->draw) &&
           (count == held->count ||
            (count < held->count && held->palette.shape == VLIT_PALETTE_RIGID));
}

/* The count decides whether the palette is rigid, which changes the last bits of the colours. So it
 * must follow from the job, and not from the draws that this thread happened to take. */
void vlit_cpu_take_bones(const vlit_cpu_context *context, const vlit_draw *previous,
                         vlit_workspace *space, vlit_cpu_draw *work)
{
    const vlit_draw *draw = work->draw;
    vlit_flush_subnormals(false);
    const uint32_t count =
        have_same_bones(draw, previous) ? vlit_bone_count(draw) : count_picked(draw);
    if (!holds_bones(&space->planned_bones, context->generation, draw, count)) {
        vlit_pose pose = *draw->pose;
        vlit_draw fewer = *draw;
        pose.matrix_count = count;
        fewer.pose = &pose;
        const vlit_palette palette =
            vlit_plan_palette(&context->lights.plan, &fewer, space->bones.items);
        space->planned_bones = (vlit_cpu_bones){draw, context->generation, count, palette};
    }
    work->planned.constants.matrix_count = count;
    work->bones = space->planned_bones;
}
