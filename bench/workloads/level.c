/* A level of many objects and lamps on flat ground. The camera walks a loop through it, and a frame
 * holds only what is in view, so that the draws and the lights differ from one frame to the next.
 */
#include "workloads/bunny.h"
#include "workloads/layouts.h"
#include "workloads/random.h"

#include <cglm/clipspace/view_lh.h>
#include <stdlib.h>
#include <string.h>

#define LEVEL_WIDTH 1000.0f
#define SIGHT 260.0f /* how far the camera sees, over a right angle */
#define LAMP_RANGE 70.0f
#define LAMP_HEIGHT 25.0f

enum {
    LANDMARK_PERIOD = 400, /* one object in this many is large */
    LANDMARK_SIZE = 40000
};

struct whole_level {
    vlit_draw *draws;
    size_t draw_count;
    vlit_light *lights;
    size_t light_count;
};

void level_destroy(whole_level *whole)
{
    if (!whole)
        return;
    free(whole->draws);
    free(whole->lights);
    free(whole);
}

static vlit_vec3 random_place(uint64_t seed, size_t index, float height)
{
    return (vlit_vec3){LEVEL_WIDTH * (random_fraction(seed, 2 * index) - 0.5f), height,
                       LEVEL_WIDTH * (random_fraction(seed, 2 * index + 1) - 0.5f)};
}

/* Lamps differ in what has ever chosen a pipeline: type, ambient colour and falloff. */
static void hang_lamps(vlit_light *lights, size_t count)
{
    lights[0].direction = (vlit_vec3){0.3f, -1, 0.2f};
    for (size_t i = 1; i < count; i++) {
        lights[i].position = random_place(14, i, LAMP_HEIGHT);
        lights[i].direction = (vlit_vec3){0, -1, 0};
        lights[i].range = LAMP_RANGE;
        lights[i].phi = 2.4f;
        if (i % 4)
            lights[i].ambient = (vlit_color){0, 0, 0, 1};
        if (i % 5 == 0)
            lights[i].falloff = 2;
    }
}

static float distance_to(const vlit_draw *draw, const vlit_light *lamp)
{
    return hypotf(lamp->position.x - draw->world[12], lamp->position.z - draw->world[14]);
}

/* The sun, and then the nearest lamps. */
static void choose_nearest(const workload_job *work, vlit_draw *draw, size_t index)
{
    uint32_t *chosen = work->details[index].own_lights;
    const uint32_t wanted =
        1 + (uint32_t)(random_bits(8, index) % at_most(work->job.light_count, MOST_OWN_LIGHTS));
    uint32_t count = 1;
    chosen[0] = 0;
    for (uint32_t lamp = 1; lamp < work->job.light_count; lamp++) {
        const float distance = distance_to(draw, &work->lights[lamp]);
        uint32_t place = count;
        for (; place > 1 && distance_to(draw, &work->lights[chosen[place - 1]]) > distance;
             place--) {
            if (place < wanted)
                chosen[place] = chosen[place - 1];
        }
        if (place < wanted)
            chosen[place] = lamp;
        count += count < wanted;
    }
    draw->own_lights = true;
    draw->light_indices = chosen;
    draw->light_index_count = count;
}

static double relative_size(size_t object)
{
    if (object % LANDMARK_PERIOD == LANDMARK_PERIOD - 1)
        return LANDMARK_SIZE;
    return 24 * pow(125, (double)random_fraction(6, object));
}

/* Each object has one vertex, and its share of the rest. */
static void size_objects(workload_job *work)
{
    const size_t objects = work->object_count;
    const double spare = (double)(work->vertex_count - objects);
    double total = 0, so_far = 0;
    for (size_t i = 0; i < objects; i++)
        total += relative_size(i);
    uint64_t first = 0;
    for (size_t i = 0; i < objects; i++) {
        so_far += relative_size(i);
        const uint64_t end = i + 1 + (uint64_t)llround(spare * so_far / total);
        work->meshes[i] = (workload_mesh){first, end - first};
        first = end;
    }
}

static bool add_object(workload_job *work, size_t index)
{
    const workload_mesh mesh = work->meshes[index];
    const vlit_vec3 place = random_place(15, index, 0);
    vlit_draw draw = make_draw(work->kind, index);
    vary_states(&draw, random_bits(7, index));
    draw.world[12] = place.x;
    draw.world[14] = place.z;
    if (work->kind->nearest_lights)
        choose_nearest(work, &draw, index);
    add_draw(work, draw, (uint32_t)index, 0, mesh.count);
    return bunny_generate((size_t)mesh.count, work->own_vertices + mesh.first);
}

bool lay_out_level(workload_job *work, uint64_t count)
{
    const size_t objects = work->object_count, lights = work->job.light_count;
    whole_level *whole = work->whole = calloc(1, sizeof *whole);
    if (!whole || !allocate_layout(work, objects, objects, count))
        return false;
    *whole = (whole_level){calloc(objects, sizeof *whole->draws), objects,
                           calloc(lights, sizeof *whole->lights), lights};
    if (!whole->draws || !whole->lights)
        return false;

    hang_lamps(work->lights, lights);
    size_objects(work);
    for (size_t i = 0; i < objects; i++) {
        if (!add_object(work, i))
            return false;
    }
    memcpy(whole->draws, work->draws, objects * sizeof *whole->draws);
    memcpy(whole->lights, work->lights, lights * sizeof *whole->lights);
    return true;
}

/* Whether any of a sphere may be in view. */
static bool in_view(mat4 view, vec3 center, float radius)
{
    vec3 seen;
    glm_mat4_mulv3(view, center, 1, seen);
    return seen[2] < SIGHT + radius && fabsf(seen[0]) < seen[2] + GLM_SQRT2f * radius;
}

/* A lamp that is just out of view is kept too. */
static void keep_visible_lights(workload_job *work, mat4 view)
{
    const whole_level *whole = work->whole;
    work->job.light_count = 0;
    for (const vlit_light *each = whole->lights; each < whole->lights + whole->light_count;
         each++) {
        const vlit_vec3 at = each->position;
        if (each->type == VLIT_LIGHT_DIRECTIONAL || work->kind->nearest_lights ||
            in_view(view, (vec3){at.x, at.y, at.z}, LAMP_RANGE / 4))
            work->lights[work->job.light_count++] = *each;
    }
}

/* The first object is the player's, which is always drawn. */
static void keep_visible_objects(workload_job *work, mat4 view)
{
    const whole_level *whole = work->whole;
    work->job.draw_count = 0;
    work->lit_vertices = 0;
    for (size_t i = 0; i < whole->draw_count; i++) {
        const vlit_draw *draw = &whole->draws[i];
        if (i == 0 || in_view(view, (vec3){draw->world[12], 0, draw->world[14]}, BUNNY_RADIUS))
            add_draw(work, *draw, (uint32_t)i, 0, draw->vertex_count);
    }
}

void level_look(workload_job *work, uint64_t frame)
{
    if (frame == 0)
        return;
    const uint32_t frames = work->kind->frames;
    const float angle = 2 * GLM_PIf * (float)(frame % frames) / (float)frames;
    const float radius = LEVEL_WIDTH * (0.25f + 0.1f * sinf(3 * angle));
    const float heading = angle + GLM_PI_2f + sinf(5 * angle);
    mat4 view;
    glm_look_lh((vec3){radius * cosf(angle), 15, radius * sinf(angle)},
                (vec3){cosf(heading), 0, sinf(heading)}, GLM_YUP, view);
    memcpy(work->job.view, view, sizeof work->job.view);
    keep_visible_lights(work, view);
    keep_visible_objects(work, view);
}
