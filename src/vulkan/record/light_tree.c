#include "vulkan/record/light_tree.h"

#include "vulkan/record/lavapipe.h"

#include <stdlib.h>
#include <string.h>

enum {
    SAMPLES = 64,
    STRAYS = 2,         /* samples at each end of an axis that do not count towards its extent */
    WORK_PER_LIGHT = 32 /* sorting one costs about as much as lighting so many vertices with it */
};

static const vlit_uvec4 *listed_sphere(const vlit_uvec4 *data, uint32_t word)
{
    return data + data[word / 4].words[word % 4] + VLIT_LIGHT_SPHERE;
}

void vlit_tree_add_unsorted(vlit_light_set *set, vlit_uvec4 *data, vlit_light_list *list)
{
    static const float everywhere[4] = {0, 0, 0, FLT_MAX};
    const uint32_t size = vlit_tree_size(list->local_count);
    list->tree = set->size;
    set->size += size;
    for (uint32_t i = 0; i < size; i++) {
        const void *sphere = everywhere;
        if (i < list->local_count)
            sphere = listed_sphere(data, list->local + i);
        memcpy(data + list->tree + i, sphere, sizeof *data);
    }
}

/* ---- The cube of cells that the curve runs through. It need only be roughly right, so a sample of
 * the lights gives it, along the world's axes ---- */

static int compare_doubles(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void sample_axis(const vlit_light_set *set, const vlit_uvec4 *data, const double axis[3],
                        double sorted[SAMPLES])
{
    for (uint32_t i = 0; i < SAMPLES; i++) {
        /* By the golden ratio, which no pattern among the lights falls in step with. */
        const uint32_t fraction = i * 0x9e3779b9U;
        const uint32_t index = (uint32_t)((uint64_t)fraction * set->list.local_count >> 32);
        float position[4];
        memcpy(position, listed_sphere(data, set->unsorted + index), sizeof position);
        sorted[i] = position[0] * axis[0] + position[1] * axis[1] + position[2] * axis[2];
    }
    qsort(sorted, SAMPLES, sizeof *sorted, compare_doubles);
}

static double median_gap(const double sorted[SAMPLES])
{
    double gaps[SAMPLES - 1];
    for (size_t i = 0; i < VLIT_COUNT(gaps); i++)
        gaps[i] = sorted[i + 1] - sorted[i];
    qsort(gaps, VLIT_COUNT(gaps), sizeof *gaps, compare_doubles);
    return gaps[VLIT_COUNT(gaps) / 2];
}

/* How much of the axis has lights, with the void between two clusters counted as `widest_gap`. */
static double occupied_length(const double sorted[SAMPLES], double widest_gap)
{
    double length = 0;
    for (size_t i = STRAYS; i + 1 < SAMPLES - STRAYS; i++)
        length += VLIT_MIN(sorted[i + 1] - sorted[i], widest_gap);
    return length;
}

/* Lights that are spread over the ground get a curve in two dimensions, since one in three would
 * keep leaving them and coming back elsewhere. */
static void find_cube(vlit_light_set *set, const vlit_uvec4 *data, const vlit_matrix *view)
{
    double samples[3][SAMPLES];
    double gap = 0;
    for (int axis = 0; axis < 3; axis++) {
        sample_axis(set, data, view->m[axis], samples[axis]);
        const double own_gap = median_gap(samples[axis]);
        gap = VLIT_MAX(gap, own_gap);
    }
    double lengths[3];
    double side = 0;
    int thinnest = 0;
    for (int axis = 0; axis < 3; axis++) {
        const double *sorted = samples[axis];
        const double middle = sorted[SAMPLES / 2];
        lengths[axis] = occupied_length(sorted, gap > 0 ? 32 * gap : DBL_MAX);
        thinnest = lengths[axis] < lengths[thinnest] ? axis : thinnest;
        side = VLIT_MAX(side, 3 * VLIT_MAX(middle - sorted[0], sorted[SAMPLES - 1] - middle));
    }
    const double others[] = {lengths[(thinnest + 1) % 3], lengths[(thinnest + 2) % 3]};
    set->cube.is_flat = 6 * lengths[thinnest] < VLIT_MIN(others[0], others[1]);

    /* One far-off light must not squeeze the rest into a few cells. */
    side = VLIT_MIN(side, 8192 * VLIT_MAX(others[0], others[1]));
    const double cells = (1 << VLIT_CELL_BITS) / VLIT_MAX(side, (double)FLT_MIN);
    for (int row = 0; row < (set->cube.is_flat ? 2 : 3); row++) {
        const int axis = (thinnest + 1 + row) % 3;
        for (int i = 0; i < 3; i++)
            set->cube.to_cell[row][i] = vlit_narrow(cells * view->m[axis][i]);
        set->cube.to_cell[row][3] =
            vlit_narrow((1 << (VLIT_CELL_BITS - 1)) - cells * samples[axis][SAMPLES / 2]);
    }
}

/* ---- Sorting. After the host's part of the set come the sorted list, one array of sort entries,
 * and the tree, whose lowest level is first the other array ---- */

void vlit_tree_plan_sorted(vlit_light_set *set, const vlit_uvec4 *data, const vlit_matrix *view)
{
    const uint32_t count = set->list.local_count;
    set->unsorted = set->list.local;
    set->list.local = 4 * set->size;
    set->list.tree = set->size + (count + 3) / 4 + count;
    set->device_size = set->list.tree + vlit_tree_size(count);
    find_cube(set, data, view);
}

static vlit_result record_step(vlit_table *table, const vlit_light_set *set, uint8_t kernel,
                               vlit_tree_header header, uint32_t invocations, bool depends,
                               vlit_error *error)
{
    const vlit_buffer *buffer = vlit_mirror_buffer(&set->placed.page->mirror);
    vlit_bindings bindings = vlit_bindings_to(buffer, buffer);
    header.light_set = set->placed.offset;
    const vlit_preparation step = {
        {.kernel = kernel}, &header, sizeof header, invocations, depends};
    return vlit_table_prepare(table, &step, &bindings, error);
}

/* Merges go to and fro, and end in `entries`. */
static vlit_result record_sort(vlit_table *table, const vlit_light_set *set, uint32_t entries,
                               bool shared, vlit_error *error)
{
    const uint32_t count = set->list.local_count;
    const uint32_t sides[2] = {entries, set->list.tree};
    uint32_t merges = 0;
    for (uint32_t run = 1; run < count; run *= VLIT_MERGE_WAYS)
        merges++;
    vlit_tree_header header = set->cube;
    header.count = count;
    header.source = set->unsorted;
    header.target = sides[merges % 2];
    VLIT_TRY(record_step(table, set, VLIT_KERNEL_KEYS, header, count, shared, error));

    const uint32_t stretch = table->frame->device->software ? VLIT_LAVAPIPE_MERGED_LIGHTS : 1;
    for (header.run = 1; merges-- > 0; header.run *= VLIT_MERGE_WAYS) {
        header.source = header.target;
        header.target = sides[merges % 2];
        header.spacing = header.run <= stretch ? header.run * VLIT_MERGE_WAYS : stretch;
        VLIT_TRY(record_step(table, set, VLIT_KERNEL_MERGE, header,
                             (uint32_t)vlit_divide_up(count, header.spacing), true, error));
    }
    return VLIT_OK;
}

vlit_result vlit_tree_record(vlit_table *table, const vlit_light_set *set, bool shared,
                             vlit_error *error)
{
    const vlit_light_list *list = &set->list;
    vlit_tree_header header = {
        .count = list->local_count,
        .source = list->tree - list->local_count,
        .sorted_list = list->local / 4,
        .spheres = list->tree,
    };
    VLIT_TRY(vlit_table_take_work(table, (uint64_t)list->local_count * WORK_PER_LIGHT, error));
    VLIT_TRY(record_sort(table, set, header.source, shared, error));
    for (uint32_t level = 1; header.count > VLIT_BRANCHES; level++) {
        const uint32_t parents = (uint32_t)vlit_divide_up(header.count, VLIT_BRANCHES);
        header.is_lowest = level == 1;
        header.target = list->tree + VLIT_LEVEL_OFFSET(level, list->local_count);
        VLIT_TRY(record_step(table, set, VLIT_KERNEL_NODES, header, parents, true, error));
        header.source = header.target;
        header.count = parents;
    }
    return VLIT_OK;
}
