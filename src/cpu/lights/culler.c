#include "cpu/lights/culler.h"

#include "model/prefetch.h"

#include <string.h>

/* Covers the rounding of a unit vector in the kernel. */
#define ANGLE_SLACK (32 * FLT_EPSILON)

/* The gathered arrays are padded to a multiple of this, so that vectorised loops need no tail. */
enum {
    LANES = 8
};

typedef struct extent {
    float center[3], half[3];
} extent;

vlit_result vlit_culler_reserve(vlit_culler *culler, const vlit_allocator *allocator, size_t lights,
                                vlit_error *error)
{
    if (lights <= culler->capacity && culler->numbers)
        return VLIT_OK;
    const size_t capacity = (size_t)vlit_round_up(VLIT_MAX(lights, 2 * culler->capacity) + 1, 16);
    uint32_t *words = vlit_allocate(allocator, capacity, 6 * sizeof *words, error);
    if (!words)
        return VLIT_ERROR_MEMORY;
    vlit_culler_release(culler, allocator);
    culler->capacity = capacity;
    culler->numbers = words;
    culler->kept = (int32_t *)(words + capacity);
    culler->radius_squared = (float *)(words + 2 * capacity);
    for (size_t a = 0; a < 3; a++)
        culler->center[a] = (float *)(words + (3 + a) * capacity);
    return VLIT_OK;
}

void vlit_culler_release(vlit_culler *culler, const vlit_allocator *allocator)
{
    vlit_release(allocator, culler->numbers);
    *culler = (vlit_culler){0};
}

/* An orthonormal basis along the object's axes, by Gram-Schmidt. Any basis culls correctly, only
 * less tightly, so a degenerate matrix just gets the camera's. */
static vlit_matrix frame_of(const vlit_matrix *world_view)
{
    const double(*m)[4] = world_view->m;
    const vlit_vector x = vlit_with_length((vlit_vector){{m[0][0], m[0][1], m[0][2]}}, 1);
    vlit_vector y = vlit_with_length((vlit_vector){{m[1][0], m[1][1], m[1][2]}}, 1);
    const double along = vlit_dot(x.v, y.v);
    for (int i = 0; i < 3; i++)
        y.v[i] -= along * x.v[i];
    if (vlit_dot(x.v, x.v) < 0.5 || vlit_dot(y.v, y.v) < 1e-6)
        return (vlit_matrix){{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    y = vlit_with_length(y, 1);
    vlit_matrix frame = {{{0}}};
    memcpy(frame.m[0], x.v, sizeof x.v);
    memcpy(frame.m[1], y.v, sizeof y.v);
    vlit_cross(x.v, y.v, frame.m[2]);
    return frame;
}

void vlit_culler_aim(vlit_culler *culler, const vlit_light_table *table, const vlit_draw *draw,
                     bool posed)
{
    static const vlit_matrix identity = {{{1}, {0, 1}, {0, 0, 1}, {0, 0, 0, 1}}};
    const vlit_matrix world_view = posed ? identity : vlit_plan_world_view(&table->plan, draw);
    const vlit_matrix frame = frame_of(&world_view);
    culler->table = table;
    culler->draw = draw;
    for (int row = 0; row < 4; row++) {
        const double *axis = world_view.m[row];
        culler->magnitude[row] = vlit_narrow(fabs(axis[0]) + fabs(axis[1]) + fabs(axis[2]));
        for (int i = 0; i < 3; i++) {
            culler->to_camera[i][row] = vlit_narrow(axis[i]);
            culler->to_frame[i][row] = vlit_narrow(vlit_dot(axis, frame.m[i]));
            if (row < 3)
                culler->rotation[i][row] = (float)frame.m[i][row];
        }
    }
}

static inline extent extent_of(const vlit_box *box)
{
    const vlit_vec3 low = {box->min.x / 2, box->min.y / 2, box->min.z / 2};
    const vlit_vec3 high = {box->max.x / 2, box->max.y / 2, box->max.z / 2};
    return (extent){{low.x + high.x, low.y + high.y, low.z + high.z},
                    {high.x - low.x, high.y - low.y, high.z - low.z}};
}

/* The box around a transformed box, as in Arvo's "Transforming Axis-Aligned Bounding Boxes". A box
 * that is too large for floats becomes infinite. */
static inline extent transform_box(const vlit_culler *culler, const float *matrix, extent box)
{
    float size = culler->magnitude[3];
    for (int a = 0; a < 3; a++)
        size += culler->magnitude[a] * (fabsf(box.center[a]) + box.half[a]);
    if (!(size < VLIT_CULL_LARGEST))
        return (extent){.half = {INFINITY, INFINITY, INFINITY}};
    extent moved;
    for (size_t i = 0; i < 3; i++) {
        const float *axis = matrix + 4 * i;
        moved.center[i] = axis[3];
        moved.half[i] = size * VLIT_CULL_SLACK;
        for (int a = 0; a < 3; a++) {
            moved.center[i] += axis[a] * box.center[a];
            moved.half[i] += fabsf(axis[a]) * box.half[a];
        }
    }
    return moved;
}

/* Tests a spot's cone against the sphere around the box: it widens the cone by the angle that the
 * sphere subtends, and checks whether the sphere's centre is inside. */
static bool cone_meets(const vlit_culler *culler, const vlit_plan_light *light, const extent *box)
{
    const double cone = light->cone_cosine - 4.0 * ANGLE_SLACK;
    if (cone <= -1)
        return true;
    double to_light[3];
    double radius = 0;
    for (int i = 0; i < 3; i++) {
        to_light[i] = light->position[i];
        for (int a = 0; a < 3; a++)
            to_light[i] -= (double)culler->rotation[a][i] * box->center[a];
        radius += (double)box->half[i] * box->half[i];
    }
    const double distance = sqrt(vlit_dot(to_light, to_light));
    const double sine = sqrt(radius) / distance + ANGLE_SLACK;
    if (!(sine < 1))
        return true;
    const double cosine = sqrt(1 - sine * sine);
    const double axis[3] = {light->axis[0], light->axis[1], light->axis[2]};
    return cone <= -cosine ||
           vlit_dot(to_light, axis) >= distance * (cone * cosine - sqrt(1 - cone * cone) * sine);
}

static inline void place(vlit_culler *culler, uint32_t at, uint32_t number, const vlit_reach *reach)
{
    culler->numbers[at] = number;
    culler->radius_squared[at] = reach->radius * reach->radius;
    for (int i = 0; i < 3; i++) {
        const float *axis = culler->rotation[i];
        culler->center[i][at] =
            axis[0] * reach->center[0] + axis[1] * reach->center[1] + axis[2] * reach->center[2];
    }
}

static void gather_listed(vlit_culler *culler, bool with_reach)
{
    const vlit_light_table *table = culler->table;
    const vlit_light_list list = vlit_listed_lights(table, culler->draw);
    for (size_t i = 0; i < list.count; i++) {
        const uint32_t number = vlit_listed_number(list, i);
        if (!table->summaries.items[number].type)
            continue;
        if (with_reach) {
            const vlit_reach reach = vlit_light_reach(&table->lights.items[number]);
            place(culler, culler->count, number, &reach);
        }
        culler->numbers[culler->count++] = number;
    }
}

static void gather_from_tree(vlit_culler *culler, const vlit_box *box)
{
    const vlit_tree *tree = &culler->table->tree;
    const extent seen = transform_box(culler, (const float *)culler->to_camera, extent_of(box));
    const extent turned = transform_box(culler, (const float *)culler->to_frame, extent_of(box));
    vlit_region region;
    memcpy(region.normals, culler->rotation, sizeof region.normals);
    for (int a = 0; a < 3; a++) {
        region.min[a] = seen.center[a] - seen.half[a];
        region.max[a] = seen.center[a] + seen.half[a];
        region.low[a] = turned.center[a] - turned.half[a];
        region.high[a] = turned.center[a] + turned.half[a];
    }
    /* No store can alias a local copy, so its rotation stays in registers. */
    vlit_culler copy = *culler;
    culler->count = vlit_tree_query(tree, &region, culler->numbers);
    for (uint32_t i = 0, count = culler->count; i < count; i++) {
        const uint32_t at = copy.numbers[i];
        const vlit_reach reach = tree->reaches.items[at];
        place(&copy, i, tree->numbers.items[at], &reach);
    }
}

static inline float gap(float center, float box_center, float box_half)
{
    const float distance = fabsf(center - box_center) - box_half;
    return distance > 0 ? distance : 0;
}

/* Tests each gathered light's sphere, and then its cone, against the box. The result is in
 * `kept`. */
static void test_lights(vlit_culler *culler, const vlit_box *box)
{
    const extent seen = transform_box(culler, (const float *)culler->to_frame, extent_of(box));
    const float *restrict x = culler->center[0];
    const float *restrict y = culler->center[1];
    const float *restrict z = culler->center[2];
    const float *restrict radius_squared = culler->radius_squared;
    int32_t *restrict kept = culler->kept;
    const size_t padded = (culler->count + LANES - 1) / LANES * (size_t)LANES;
    for (size_t i = 0; i < padded; i++) {
        const float dx = gap(x[i], seen.center[0], seen.half[0]);
        const float dy = gap(y[i], seen.center[1], seen.half[1]);
        const float dz = gap(z[i], seen.center[2], seen.half[2]);
        kept[i] = dx * dx + dy * dy + dz * dz <= radius_squared[i];
    }
    if (!(culler->table->needs & VLIT_NEEDS_CONE))
        return;
    for (uint32_t i = 0; i < culler->count; i++)
        kept[i] =
            kept[i] && cone_meets(culler, &culler->table->lights.items[culler->numbers[i]], &seen);
}

static void pad(vlit_culler *culler)
{
    for (uint32_t i = culler->count; i % LANES != 0; i++)
        place(culler, i, 0, &(const vlit_reach){{0}, 0});
}

/* The kernel reads these lights next, and neighbours in space are scattered in memory. */
VLIT_FORCED_INLINE void prefetch_lights(const vlit_culler *culler)
{
    for (uint32_t i = 0; i < culler->count; i++) {
        const vlit_plan_light *light = &culler->table->lights.items[culler->numbers[i]];
        VLIT_PREFETCH_FAR(light);
        VLIT_PREFETCH_FAR(&light->kind);
    }
}

void vlit_culler_gather(vlit_culler *culler, const vlit_box *box)
{
    culler->count = 0;
    if (box && box->min.x > box->max.x)
        return;
    if (box && !culler->draw->own_lights && culler->table->has_tree)
        gather_from_tree(culler, box);
    else
        gather_listed(culler, box != NULL);
    if (!box)
        return;

    pad(culler);
    test_lights(culler, box);
    const vlit_culler all = *culler;
    uint32_t count = 0;
    for (uint32_t i = 0; i < all.count; i++) {
        all.numbers[count] = all.numbers[i];
        all.radius_squared[count] = all.radius_squared[i];
        for (int a = 0; a < 3; a++)
            all.center[a][count] = all.center[a][i];
        count += (uint32_t)all.kept[i];
    }
    culler->count = count;
    prefetch_lights(culler);
}

vlit_box vlit_box_union(const vlit_box *boxes, size_t count)
{
    vlit_box all = {{FLT_MAX, FLT_MAX, FLT_MAX}, {-FLT_MAX, -FLT_MAX, -FLT_MAX}};
    for (size_t i = 0; i < count; i++) {
        const vlit_vec3 min = boxes[i].min;
        const vlit_vec3 max = boxes[i].max;
        all.min = (vlit_vec3){VLIT_MIN(all.min.x, min.x), VLIT_MIN(all.min.y, min.y),
                              VLIT_MIN(all.min.z, min.z)};
        all.max = (vlit_vec3){VLIT_MAX(all.max.x, max.x), VLIT_MAX(all.max.y, max.y),
                              VLIT_MAX(all.max.z, max.z)};
    }
    return all;
}
