/* cglm's column-major matrices for column vectors are Direct3D's in memory. */
#include "scene/reader/space.h"

#include <cglm/cglm.h>
#include <math.h>
#include <string.h>

static const float DEFAULT_FOV_DEGREES = 40;
static const float FRAME_MARGIN = 1.1F;

static wide_matrix rotation_about(size_t axis, double degrees)
{
    const size_t from = (axis + 1) % 3;
    const size_t to = (axis + 2) % 3;
    const double angle = degrees * (GLM_PI / 180);
    wide_matrix turn = MATRIX_IDENTITY;
    turn.m[5 * from] = turn.m[5 * to] = cos(angle);
    turn.m[4 * from + to] = sin(angle);
    turn.m[4 * to + from] = -sin(angle);
    return turn;
}

bool space_read_placement(const node *scale, const node *rotate, const node *translate,
                          wide_matrix *world)
{
    double factors[3] = {1, 1, 1};
    double degrees[3] = {0};
    wide_point offset = {{0}};
    const char *wanted = "1 or 3 numbers";
    const size_t count = scale->json ? node_doubles(scale, 1, 3, wanted, factors) : 3;
    TRY(count > 0 && (count != 2 || node_refuse(scale, wanted)));
    TRY(!rotate->json || node_doubles(rotate, 3, 3, "3 numbers", degrees));
    TRY(!translate->json || node_doubles(translate, 3, 3, "3 numbers", offset.xyz));
    *world = MATRIX_IDENTITY;
    for (size_t axis = 0; axis < 3; axis++)
        world->m[5 * axis] = factors[count == 1 ? 0 : axis];
    for (size_t axis = 0; axis < 3; axis++)
        *world = matrix_product(*world, rotation_about(axis, degrees[axis]));
    *world = matrix_product(*world, matrix_translation(offset));
    return true;
}

space_camera space_camera_default(void)
{
    return (space_camera){.given = {.up = {0, 1, 0}, .fov = glm_rad(DEFAULT_FOV_DEGREES)}};
}

bool space_read_camera(const node *at, space_camera *camera)
{
    static const char *const keys[] = {"eye", "target", "up", "fov"};
    node member[COUNT_OF(keys)];
    scene_camera *given = &camera->given;
    float degrees = DEFAULT_FOV_DEGREES;
    TRY(node_members(at, keys, COUNT_OF(keys), member) && node_vector(&member[0], &given->eye) &&
        node_vector(&member[1], &given->target) && node_vector(&member[2], &given->up) &&
        node_number(&member[3], &degrees));
    if (degrees < 0.01F || degrees >= 180)
        return node_refuse(&member[3], "in degrees, from 0.01 to below 180");
    if (member[3].json)
        given->fov = glm_rad(degrees);
    given->given |= at->json != NULL;
    camera->has_eye |= member[0].json != NULL;
    camera->has_target |= member[1].json != NULL;
    camera->has_up |= member[2].json != NULL;
    return true;
}

/* Scaled first, so that no length is too small or too large to square. False for zero. */
static bool make_unit(vec3 v)
{
    const float largest = fmaxf(fabsf(v[0]), fmaxf(fabsf(v[1]), fabsf(v[2])));
    if (!isnormal(largest))
        return false;
    glm_vec3_divs(v, largest, v);
    glm_vec3_normalize(v);
    return true;
}

/* The view from the origin along the unit vector `ahead`; false if `up` is no use for that. */
static bool turn_towards(vec3 ahead, vlit_vec3 up, bool right_handed, float view[16])
{
    vec3 upward = {up.x, up.y, up.z};
    if (!make_unit(upward) || fabsf(glm_vec3_dot(ahead, upward)) > 0.999999F)
        return false;
    /* A left-handed camera is a right-handed one that faces the other way. */
    vec3 facing;
    glm_vec3_scale(ahead, right_handed ? 1 : -1, facing);
    mat4 matrix;
    glm_look_rh((vec3){0, 0, 0}, facing, upward, matrix);
    memcpy(view, matrix, sizeof matrix);
    return true;
}

/* How far from the target every vertex fits a square picture. `view` has only its rotation. */
static float framing_distance(const scene *loaded)
{
    const vlit_vec3 target = matrix_transform(loaded->view, loaded->camera.target);
    const float spread = FRAME_MARGIN / tanf(loaded->camera.fov / 2);
    const float towards_eye = loaded->right_handed ? 1 : -1;
    float distance = 0;
    for (size_t i = 0; i < loaded->part_count; i++) {
        const mesh_geometry *geometry = loaded->parts[i].posed;
        float to_camera[16];
        matrix_multiply(loaded->parts[i].world, loaded->view, to_camera);
        for (size_t vertex = 0; vertex < geometry->vertex_count; vertex++) {
            const vlit_vec3 p = matrix_transform(to_camera, geometry->positions[vertex]);
            const float aside = glm_max(fabsf(p.x - target.x), fabsf(p.y - target.y));
            const float nearer = towards_eye * (p.z - target.z);
            const float needed = glm_max(nearer + aside * spread, nearer * FRAME_MARGIN);
            if (needed > distance && isfinite(needed))
                distance = needed;
        }
    }
    /* A single point has no size, but the eye must still be somewhere else. */
    const float least = 1e-5F * (fabsf(target.x) + fabsf(target.y) + fabsf(target.z));
    return distance > least ? distance : fmaxf(1, least);
}

bool space_aim(const space_camera *camera, scene *loaded, cli_error *error)
{
    scene_camera *aimed = &loaded->camera;
    *aimed = camera->given;
    aimed->given = true;
    const vlit_box box = loaded->bounds;
    if (!camera->has_target)
        aimed->target = (vlit_vec3){box.min.x / 2 + box.max.x / 2, box.min.y / 2 + box.max.y / 2,
                                    box.min.z / 2 + box.max.z / 2};
    const vlit_vec3 target = aimed->target;
    const float depth = loaded->right_handed ? -1 : 1;
    vec3 ahead = {-0.5F, -0.35F, depth}; /* from the front, a little above and to the right */
    if (camera->has_eye)
        glm_vec3_sub((vec3){target.x, target.y, target.z},
                     (vec3){aimed->eye.x, aimed->eye.y, aimed->eye.z}, ahead);
    if (!make_unit(ahead))
        return ERROR_FAIL(error, "%s: camera.eye is at its target, or too far from it",
                          loaded->path);
    if (!camera->has_up && fabsf(ahead[1]) > 0.9999F)
        aimed->up = (vlit_vec3){0, 0, depth};
    if (!turn_towards(ahead, aimed->up, loaded->right_handed, loaded->view))
        return ERROR_FAIL(error, "%s: camera.up is zero, or along the line from eye to target",
                          loaded->path);
    if (!camera->has_eye) {
        const float back = framing_distance(loaded);
        aimed->eye = (vlit_vec3){target.x - back * ahead[0], target.y - back * ahead[1],
                                 target.z - back * ahead[2]};
    }
    const vlit_vec3 eye = matrix_transform(loaded->view, aimed->eye);
    loaded->view[12] = -eye.x;
    loaded->view[13] = -eye.y;
    loaded->view[14] = -eye.z;
    return matrix_is_finite(loaded->view) ||
           ERROR_FAIL(error, "%s: the camera is farther out than a float can hold", loaded->path);
}
