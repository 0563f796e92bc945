#include "cpu/lights/tree.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum {
    LEAF_LIGHTS = 8, /* lights in a leaf */
    DIGIT_BITS = 11,
    KEY_BITS = 2 * DIGIT_BITS,
    CELLS = 1 << DIGIT_BITS, /* along one axis, at most */
    CROWD = 2 * LEAF_LIGHTS, /* a cell with more lights than this is sorted again by itself */
    MOST_RESORTS = 3
};

vlit_reach vlit_light_reach(const vlit_plan_light *light)
{
    const float *p = light->position;
    const float size = fabsf(p[0]) + fabsf(p[1]) + fabsf(p[2]);
    if (light->range_squared == FLT_MAX || size > 1e18F)
        return (vlit_reach){.radius = INFINITY};
    const float range = sqrtf(VLIT_MAX(light->range_squared, FLT_MIN));
    /* Rotating the centre, or testing its box against a plane, errs by under 3 epsilon of size. */
    return (vlit_reach){{p[0], p[1], p[2]}, range + (32 * range + 4 * size) * FLT_EPSILON};
}

/* A Morton curve that is fitted to the lights' bounds. Each bit of a key halves whichever axis is
 * then the longest, so a flat or long scene wastes no bits. `spread` maps a cell's number along one
 * axis to its bits in the key. */
typedef struct curve {
    int key_bits;
    float min[3], cells_per_unit[3], last_cell[3];
    uint32_t spread[3][CELLS];
} curve;

static void fit_curve(const vlit_reach *reaches, const uint64_t *keys, uint32_t count,
                      curve *fitted)
{
    float min[3] = {FLT_MAX, FLT_MAX, FLT_MAX};
    float max[3] = {-FLT_MAX, -FLT_MAX, -FLT_MAX};
    for (uint32_t i = 0; i < count; i++) {
        const vlit_reach *reach = &reaches[(uint32_t)keys[i]];
        for (int a = 0; a < 3 && reach->radius < INFINITY; a++) {
            min[a] = VLIT_MIN(min[a], reach->center[a]);
            max[a] = VLIT_MAX(max[a], reach->center[a]);
        }
    }
    float cell[3];
    for (int a = 0; a < 3; a++)
        cell[a] = max[a] > min[a] ? VLIT_MAX(max[a] - min[a], 1e-20F) : 1e-20F;

    /* About sixteen cells for each light are enough, and keep the tables small for a small job. */
    int key_bits = 4;
    while (key_bits < KEY_BITS && count >> (key_bits - 4))
        key_bits++;
    fitted->key_bits = key_bits;
    int places[3][DIGIT_BITS];
    int bits[3] = {0};
    for (int place = key_bits - 1; place >= 0; place--) {
        int longest = -1;
        for (int a = 0; a < 3; a++) {
            if (bits[a] < DIGIT_BITS && (longest < 0 || cell[a] > cell[longest]))
                longest = a;
        }
        places[longest][bits[longest]++] = place;
        cell[longest] /= 2;
    }
    for (int a = 0; a < 3; a++) {
        fitted->min[a] = min[a];
        fitted->cells_per_unit[a] = 1 / cell[a];
        fitted->last_cell[a] = (float)((1 << bits[a]) - 1);
        fitted->spread[a][0] = 0;
        for (int bit = 0; bit < bits[a]; bit++) {
            for (int i = 0; i < 1 << bit; i++)
                fitted->spread[a][i + (1 << bit)] =
                    fitted->spread[a][i] | 1U << places[a][bits[a] - 1 - bit];
        }
    }
}

/* Lights of unlimited range get key 0, which keeps their infinite boxes in leaves of their own. */
static uint32_t key_of(const curve *fitted, const vlit_reach *reach)
{
    if (reach->radius == INFINITY)
        return 0;
    uint32_t key = 0;
    for (int a = 0; a < 3; a++) {
        const float cell = (reach->center[a] - fitted->min[a]) * fitted->cells_per_unit[a];
        key |= fitted->spread[a][(int)VLIT_MIN(cell, fitted->last_cell[a])];
    }
    return VLIT_MAX(key, 1);
}

/* One pass of a radix sort. */
static void sort_digit(const uint64_t *from, uint64_t *to, uint32_t count, int shift, int bits)
{
    const uint32_t digits = 1U << bits;
    uint32_t starts[CELLS];
    memset(starts, 0, digits * sizeof *starts);
    for (uint32_t i = 0; i < count; i++)
        starts[from[i] >> shift & (digits - 1)]++;
    for (uint32_t digit = 0, start = 0; digit < digits; digit++) {
        const uint32_t size = starts[digit];
        starts[digit] = start;
        start += size;
    }
    for (uint32_t i = 0; i < count; i++)
        to[starts[from[i] >> shift & (digits - 1)]++] = from[i];
}

typedef struct sorter {
    const vlit_reach *reaches;
    uint64_t *spare; /* as many as there are keys */
    curve fitted;
} sorter;

/* The low half of a key is a light's index in `reaches`, and this puts its cell in the high half.
 * If the lights form clusters that are far apart, a whole cluster can fall into one cell. Such a
 * cell is sorted again, along a curve that is fitted to its own lights. */
static void sort_keys(sorter *self, uint64_t *keys, uint32_t count, int resorts)
{
    fit_curve(self->reaches, keys, count, &self->fitted);
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t light = (uint32_t)keys[i];
        keys[i] = (uint64_t)key_of(&self->fitted, &self->reaches[light]) << 32 | light;
    }
    const int bits = (self->fitted.key_bits + 1) / 2;
    sort_digit(keys, self->spare, count, 32, bits);
    sort_digit(self->spare, keys, count, 32 + bits, bits);

    for (uint32_t first = 0; first + CROWD < count && resorts > 0; first++) {
        const uint64_t cell = keys[first] >> 32;
        if (keys[first + CROWD] >> 32 != cell)
            continue;
        uint32_t end = first + CROWD;
        while (end < count && keys[end] >> 32 == cell)
            end++;
        if (cell != 0 && end - first < count)
            sort_keys(self, keys + first, end - first, resorts - 1);
        first = end - 1;
    }
}

static void sort_lights(vlit_tree *tree, const vlit_plan_light *lights, const uint32_t *numbers)
{
    const uint32_t count = tree->count;
    vlit_reach *unsorted = tree->reaches.items + count;
    uint64_t *keys = tree->keys.items;
    for (uint32_t i = 0; i < count; i++) {
        unsorted[i] = vlit_light_reach(&lights[numbers[i]]);
        keys[i] = i;
    }
    sorter sorting;
    sorting.reaches = unsorted;
    sorting.spare = keys + count;
    sort_keys(&sorting, keys, count, MOST_RESORTS);
    for (uint32_t i = 0; i < count; i++) {
        tree->reaches.items[i] = unsorted[(uint32_t)keys[i]];
        tree->numbers.items[i] = numbers[(uint32_t)keys[i]];
    }
}

/* Sets the box of one child of a node. A child past the end gets an inverted box, which no query
 * meets. */
static void bound_child(vlit_tree *tree, uint32_t level, size_t child)
{
    vlit_tree_node *nodes = tree->nodes.items;
    float min[3] = {INFINITY, INFINITY, INFINITY};
    float max[3] = {-INFINITY, -INFINITY, -INFINITY};
    if (level == 0) {
        for (size_t i = child * LEAF_LIGHTS; i < VLIT_MIN((child + 1) * LEAF_LIGHTS, tree->count);
             i++) {
            const vlit_reach *reach = &tree->reaches.items[i];
            for (int a = 0; a < 3; a++) {
                min[a] = VLIT_MIN(min[a], reach->center[a] - reach->radius);
                max[a] = VLIT_MAX(max[a], reach->center[a] + reach->radius);
            }
        }
    } else if (tree->level_start[level - 1] + child < tree->level_start[level]) {
        const vlit_tree_node *below = &nodes[tree->level_start[level - 1] + child];
        for (int a = 0; a < 3; a++) {
            for (int i = 0; i < VLIT_TREE_WIDTH; i++) {
                min[a] = VLIT_MIN(min[a], below->min[a][i]);
                max[a] = VLIT_MAX(max[a], below->max[a][i]);
            }
        }
    }
    vlit_tree_node *node = &nodes[tree->level_start[level] + child / VLIT_TREE_WIDTH];
    for (int a = 0; a < 3; a++) {
        node->min[a][child % VLIT_TREE_WIDTH] = min[a];
        node->max[a][child % VLIT_TREE_WIDTH] = max[a];
    }
}

vlit_result vlit_tree_build(vlit_tree *tree, const vlit_allocator *allocator,
                            const vlit_plan_light *lights, const uint32_t *numbers, uint32_t count,
                            vlit_error *error)
{
    size_t nodes = 0;
    size_t width = (size_t)vlit_divide_up(count, LEAF_LIGHTS);
    tree->count = count;
    tree->levels = 0;
    do {
        width = (size_t)vlit_divide_up(width, VLIT_TREE_WIDTH);
        tree->level_start[tree->levels++] = nodes;
        nodes += width;
    } while (width > 1);
    tree->level_start[tree->levels] = nodes;

    VLIT_TRY(VLIT_RESERVE(allocator, &tree->nodes, nodes, error));
    VLIT_TRY(VLIT_RESERVE(allocator, &tree->reaches, 2 * (uint64_t)count, error));
    VLIT_TRY(VLIT_RESERVE(allocator, &tree->numbers, count, error));
    VLIT_TRY(VLIT_RESERVE(allocator, &tree->keys, 2 * (uint64_t)count, error));
    sort_lights(tree, lights, numbers);
    for (uint32_t level = 0; level < tree->levels; level++) {
        const size_t level_nodes = tree->level_start[level + 1] - tree->level_start[level];
        for (size_t child = 0; child < level_nodes * VLIT_TREE_WIDTH; child++)
            bound_child(tree, level, child);
    }
    return VLIT_OK;
}

void vlit_tree_release(vlit_tree *tree, const vlit_allocator *allocator)
{
    vlit_release(allocator, tree->nodes.items);
    vlit_release(allocator, tree->reaches.items);
    vlit_release(allocator, tree->numbers.items);
    vlit_release(allocator, tree->keys.items);
}

typedef struct query {
    const vlit_tree *tree;
    vlit_region region;
    uint32_t *found;
    uint32_t count;
} query;

static void visit_leaf(query *self, size_t run)
{
    const uint32_t first = (uint32_t)run * LEAF_LIGHTS;
    const uint32_t size = VLIT_MIN(LEAF_LIGHTS, self->tree->count - first);
    uint32_t *found = self->found + self->count;
    for (uint32_t i = 0; i < size; i++)
        found[i] = first + i;
    self->count += size;
}

/* Tests the children against the slab between two planes, by the corners of each box that lie
 * furthest along the normal and against it. An infinite box may give NaN, and is then kept. */
static inline void test_planes(const vlit_tree_node *node, const float normal[3], float low,
                               float high, int *restrict meets)
{
    const float *least[3];
    const float *most[3];
    for (int a = 0; a < 3; a++) {
        least[a] = normal[a] < 0 ? node->max[a] : node->min[a];
        most[a] = normal[a] < 0 ? node->min[a] : node->max[a];
    }
    for (int i = 0; i < VLIT_TREE_WIDTH; i++) {
        const float from =
            normal[0] * least[0][i] + normal[1] * least[1][i] + normal[2] * least[2][i];
        const float to = normal[0] * most[0][i] + normal[1] * most[1][i] + normal[2] * most[2][i];
        meets[i] &= !(from > high) & !(to < low);
    }
}

static void visit_node(query *self, uint32_t level, size_t index)
{
    const vlit_tree_node *node = &self->tree->nodes.items[self->tree->level_start[level] + index];
    const vlit_region *in = &self->region;
    int meets[VLIT_TREE_WIDTH];
    for (int i = 0; i < VLIT_TREE_WIDTH; i++)
        meets[i] = (node->max[0][i] >= in->min[0]) & (node->min[0][i] <= in->max[0]) &
                   (node->max[1][i] >= in->min[1]) & (node->min[1][i] <= in->max[1]) &
                   (node->max[2][i] >= in->min[2]) & (node->min[2][i] <= in->max[2]);
    for (int pair = 0; pair < 3; pair++)
        test_planes(node, in->normals[pair], in->low[pair], in->high[pair], meets);

    /* Compacting the hits first leaves one unpredictable branch instead of eight. */
    size_t children[VLIT_TREE_WIDTH];
    size_t count = 0;
    for (size_t i = 0; i < VLIT_TREE_WIDTH; i++) {
        children[count] = index * VLIT_TREE_WIDTH + i;
        count += (size_t)meets[i];
    }
    for (size_t i = 0; i < count; i++) {
        if (level == 0)
            visit_leaf(self, children[i]);
        else
            visit_node(self, level - 1, children[i]);
    }
}

uint32_t vlit_tree_query(const vlit_tree *tree, const vlit_region *region, uint32_t *found)
{
    query self = {.tree = tree, .region = *region};
    self.found = found;
    /* Clamp to finite values, so that even an infinite region misses the inverted boxes. */
    for (int a = 0; a < 3; a++) {
        self.region.min[a] = VLIT_MAX(region->min[a], -FLT_MAX);
        self.region.max[a] = VLIT_MIN(region->max[a], FLT_MAX);
    }
    visit_node(&self, tree->levels - 1, 0);
    return self.count;
}
