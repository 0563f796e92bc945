#include "workloads/workload.h"

#include <math.h>

#define WORKLOAD_FIELDS(id, ...) {__VA_ARGS__},
#define WORKLOAD_NAME(id, name, ...) name,
const workload workloads[WORKLOAD_COUNT] = {WORKLOADS(WORKLOAD_FIELDS)};
const char *const workload_names[WORKLOAD_COUNT + 1] = {WORKLOADS(WORKLOAD_NAME)};

bool workload_has_one_draw(const workload *kind)
{
    return kind->layout == LAYOUT_SURFACE && !kind->parts && !kind->equal_draws &&
           !kind->varied_draws.most_vertices;
}

double workload_extra_bytes(const workload *kind)
{
    const double least = kind->varied_draws.least_vertices, most = kind->varied_draws.most_vertices;
    double draws = most > 0 ? log(most / least) / (most - least) : 0;
    if (kind->layout == LAYOUT_PORT)
        draws = 0.1;
    return 4 * draws * sizeof(vlit_draw) + (kind->skinned ? 2.0 * sizeof(skin_vertex) : 0);
}
