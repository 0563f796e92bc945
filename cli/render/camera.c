#include "render/camera.h"

#include "mesh/matrix.h"

#include <cglm/cglm.h>
#include <string.h>

static const float FRAME_MARGIN = 0.06F; /* on each side, as a share of the subject */
static const float FRAME_DISTANCE = 4;   /* in radii of the subject: a mild perspective */
static const float FLAT = 0.1F;          /* a side this much shorter than the longest */

typedef struct extent {
    vec3 low, high;             /* in camera space, with z as depth */
    vec2 slope_low, slope_high; /* of the vertices in front of the eye */
} extent;

void camera_world_view(const camera *lens, const scene_part *part, mat4 world_view)
{
    matrix_multiply(part->world, (const float *)lens->view, (float *)world_view);
}

static void extend(extent *seen, vec3 point)
{
    if (!isfinite(point[0]) || !isfinite(point[1]) || !isfinite(point[2]))
        return;
    glm_vec3_minv(seen->low, point, seen->low);
    glm_vec3_maxv(seen->high, point, seen->high);
    if (point[2] <= 0)
        return;
    vec2 slope = {point[0] / point[2], point[1] / point[2]};
    glm_vec2_minv(seen->slope_low, slope, seen->slope_low);
    glm_vec2_maxv(seen->slope_high, slope, seen->slope_high);
}

/* From the vertices themselves: the corners of their boxes would leave a loose frame. */
static extent measure(const scene *loaded, const camera *lens)
{
    extent seen = {{FLT_MAX, FLT_MAX, FLT_MAX},
                   {-FLT_MAX, -FLT_MAX, -FLT_MAX},
                   {FLT_MAX, FLT_MAX},
                   {-FLT_MAX, -FLT_MAX}};
    for (size_t p = 0; p < loaded->part_count; p++) {
        const mesh_geometry *geometry = loaded->parts[p].posed;
        mat4 world_view;
        camera_world_view(lens, &loaded->parts[p], world_view);
        for (size_t i = 0; i < geometry->vertex_count; i++) {
            const vlit_vec3 position = geometry->positions[i];
            vec3 point;
            glm_mat4_mulv3(world_view, (vec3){position.x, position.y, position.z}, 1, point);
            point[2] *= lens->forward;
            extend(&seen, point);
        }
    }
    if (seen.low[0] > seen.high[0])
        extend(&seen, (vec3){0, 0, 1});
    return seen;
}

static void zoom_to_fit(camera *lens, const extent *seen)
{
    const float size =
        fmaxf(seen->slope_high[0] - seen->slope_low[0], seen->slope_high[1] - seen->slope_low[1]);
    const float margin = size > 1e-6F ? size * FRAME_MARGIN : 0.25F;
    for (int axis = 0; axis < 2; axis++) {
        lens->low[axis] = seen->slope_low[axis] - margin;
        lens->high[axis] = seen->slope_high[axis] + margin;
    }
    lens->nearest = seen->low[2];
    lens->farthest = seen->high[2];
}

static camera as_given(const scene *loaded)
{
    camera lens = {.forward = loaded->right_handed ? -1 : 1};
    memcpy(lens.view, loaded->view, sizeof lens.view);
    return lens;
}

/* A little from above, but never along the edge of something flat. */
static void choose_direction(const scene *loaded, camera *lens)
{
    const vlit_box box = loaded->bounds;
    vec3 size = {box.max.x - box.min.x, box.max.y - box.min.y, box.max.z - box.min.z};
    const float flat = FLAT * glm_vec3_max(size);
    if (size[2] <= flat)
        return;
    glm_rotate_x(lens->view, -lens->forward * glm_rad(size[1] <= flat ? 45 : 20), lens->view);
    if (size[0] <= flat)
        glm_rotate_y(lens->view, glm_rad(60), lens->view);
}

camera camera_framing(const scene *loaded)
{
    camera lens = as_given(loaded);
    if (!loaded->camera.given)
        choose_direction(loaded, &lens);

    extent seen = measure(loaded, &lens);
    vec3 center;
    vec3 half;
    glm_vec3_center(seen.low, seen.high, center);
    glm_vec3_sub(seen.high, center, half);
    const float radius = hypotf(hypotf(half[0], half[1]), half[2]);
    const float distance = FRAME_DISTANCE * (radius > 0 ? radius : 1 + glm_vec3_norm(center));
    lens.view[3][0] -= center[0];
    lens.view[3][1] -= center[1];
    lens.view[3][2] += (distance - center[2]) * lens.forward;

    seen = measure(loaded, &lens);
    zoom_to_fit(&lens, &seen);
    return lens;
}

camera camera_zoomed(const scene *loaded)
{
    camera lens = as_given(loaded);
    const extent seen = measure(loaded, &lens);
    zoom_to_fit(&lens, &seen);
    return lens;
}

camera camera_of_scene(const scene *loaded, float least_aspect)
{
    if (!loaded->camera.given)
        return camera_framing(loaded);
    camera lens = as_given(loaded);
    const extent seen = measure(loaded, &lens);
    const float slope = tanf(loaded->camera.fov / 2);
    lens.high[0] = slope * fmaxf(least_aspect, loaded->bare ? 1 : 0);
    lens.high[1] = slope;
    glm_vec2_negate_to(lens.high, lens.low);
    lens.nearest = seen.low[2];
    lens.farthest = seen.high[2];
    return lens;
}

void camera_projection(const camera *lens, float aspect, float depth_ratio, mat4 projection)
{
    const float height =
        fmaxf(lens->high[1] - lens->low[1], (lens->high[0] - lens->low[0]) / aspect);
    const float width = height * aspect;
    const float back = lens->farthest > 0 ? lens->farthest * 1.1F : 1;
    const float front = fmaxf(lens->nearest * 0.9F, back * depth_ratio);
    const float depth_scale = front / (back - front);

    glm_mat4_zero(projection);
    projection[0][0] = 2 / width;
    projection[1][1] = -2 / height;
    projection[2][0] = -lens->forward * (lens->low[0] + lens->high[0]) / width;
    projection[2][1] = lens->forward * (lens->low[1] + lens->high[1]) / height;
    projection[2][2] = -lens->forward * depth_scale;
    projection[2][3] = lens->forward;
    projection[3][2] = back * depth_scale;
}
