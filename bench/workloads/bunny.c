#include "workloads/bunny.h"

#include "workloads/random.h"

#include <cglm/cglm.h>
#include <stdlib.h>

#define LUMPS 0.25f
#define LONGEST_RUN 40.0f

/* A sphere whose radius r depends on the direction d. Its normal is d - grad(r) / r, with the
 * gradient taken along the sphere. */
surface_vertex bunny_point(float around, float up)
{
    const float height = 2 * up - 1, ring = sqrtf(1 - height * height),
                angle = 2 * GLM_PIf * around;
    vec3 direction = {ring * cosf(angle), height, ring * sinf(angle)};
    const float x = 4 * direction[0], y = 3 * direction[1];
    const float radius = 1 + LUMPS * sinf(x) * cosf(y);
    vec3 gradient = {4 * LUMPS * cosf(x) * cosf(y), -3 * LUMPS * sinf(x) * sinf(y), 0};
    glm_vec3_muladds(direction, -glm_vec3_dot(gradient, direction), gradient);

    surface_vertex vertex = surface_point(around, up); /* for its colours */
    glm_vec3_scale(direction, BUNNY_RADIUS * radius, vertex.position);
    glm_vec3_muladds(gradient, -1 / radius, direction);
    glm_vec3_normalize_to(direction, vertex.normal);
    return vertex;
}

typedef struct run {
    size_t first, count;
} run;

/* Most runs are one or two vertices and a few are long, so that about three steps in ten are
 * jumps. They are shuffled as they are made (Fisher and Yates, inside out). */
static size_t shuffled_runs(size_t vertex_count, run *runs)
{
    size_t count = 0;
    for (size_t first = 0; first < vertex_count; count++) {
        const size_t length = (size_t)powf(LONGEST_RUN, powf(random_fraction(12, count), 4));
        const size_t place = (size_t)(random_bits(13, count) % (count + 1));
        runs[count] = runs[place];
        runs[place] = (run){first, length < vertex_count - first ? length : vertex_count - first};
        first += length;
    }
    return count;
}

bool bunny_generate(size_t count, surface_vertex *vertices)
{
    run *runs = calloc(count, sizeof *runs);
    if (!runs)
        return false;
    const size_t run_count = shuffled_runs(count, runs);
    const size_t columns = (size_t)ceil(sqrt(GLM_PI * (double)count));
    for (const run *each = runs; each < runs + run_count; each++) {
        for (size_t i = each->first; i < each->first + each->count; i++)
            *vertices++ = bunny_point((float)(i % columns) / (float)columns,
                                      ((float)i + 0.5f) / (float)count);
    }
    free(runs);
    return true;
}
