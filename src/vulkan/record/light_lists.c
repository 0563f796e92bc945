#include "vulkan/record/light_lists.h"

#include "vulkan/record/light_tree.h"

#include <string.h>

void vlit_lists_reset(vlit_light_lists *lists, const vlit_device *device)
{
    lists->device = device;
    lists->has_jobs = false;
    vlit_lists_forget_draws(lists);
}

void vlit_lists_forget_draws(vlit_light_lists *lists)
{
    lists->has_jobs = lists->has_jobs && lists->jobs.long_sets > 0;
    lists->sets.count = lists->has_jobs ? lists->jobs.first_set + lists->jobs.long_sets : 0;
    const vlit_light_set *last = lists->has_jobs ? &lists->sets.items[lists->sets.count - 1] : NULL;
    lists->long_data.count = last ? last->first + last->size : 0;
    lists->short_data.count = 0;
    lists->open_set = VLIT_NO_INDEX;
}

void vlit_lists_release(vlit_light_lists *lists, const vlit_allocator *allocator)
{
    vlit_release(allocator, lists->sets.items);
    vlit_release(allocator, lists->short_data.items);
    vlit_release(allocator, lists->long_data.items);
    vlit_release(allocator, lists->converted.items);
    vlit_release(allocator, lists->numbers.items);
}

vlit_result vlit_lists_set_lights(vlit_light_lists *lists, const vlit_plan *plan, vlit_error *error)
{
    lists->plan = plan;
    lists->camera = (vlit_space){.from_world = plan->view, .scale = 1};
    lists->has_jobs = false;
    lists->generation++;
    const size_t count = plan->job->light_count;
    VLIT_TRY(VLIT_RESERVE(lists->device->allocator, &lists->converted, count, error));
    for (; lists->converted.count < count; lists->converted.count++)
        lists->converted.items[lists->converted.count].generation = 0;
    return VLIT_OK;
}

static uint32_t listed_count(const vlit_job *job, const vlit_draw *draw)
{
    return draw->own_lights ? draw->light_index_count : (uint32_t)job->light_count;
}

uint32_t vlit_lists_count(const vlit_light_lists *lists, const vlit_draw *draw, uint32_t most)
{
    const vlit_job *job = lists->plan->job;
    if (!draw->own_lights && lists->has_jobs)
        return VLIT_MIN(lists->jobs.count, most);
    uint32_t count = 0;
    for (uint32_t i = 0, listed = listed_count(job, draw); i < listed && count < most; i++)
        count += job->lights[draw->own_lights ? draw->light_indices[i] : i].enabled;
    return count;
}

/* The numbers of a list's lights: the distant ones, and then the local ones. */
typedef struct chosen {
    const uint32_t *numbers;
    uint32_t distant, count;
} chosen;

/* The distant ones go down from the middle of the array, and the local ones up. */
static vlit_result choose(vlit_light_lists *lists, const vlit_draw *draw, chosen *found,
                          vlit_error *error)
{
    const vlit_job *job = lists->plan->job;
    const size_t listed = listed_count(job, draw);
    VLIT_TRY(VLIT_RESERVE(lists->device->allocator, &lists->numbers, 2 * listed + 1, error));
    const uint32_t *indices = draw->own_lights ? draw->light_indices : NULL;
    uint32_t *middle = lists->numbers.items + listed;
    uint32_t *first = middle;
    uint32_t *end = middle;
    for (size_t i = 0; i < listed; i++) {
        const uint32_t number = indices ? indices[i] : (uint32_t)i;
        const vlit_light *light = &job->lights[number];
        if (light->enabled)
            *(light->type >= VLIT_LIGHT_DIRECTIONAL ? --first : end++) = number;
    }
    *found = (chosen){first, (uint32_t)(middle - first), (uint32_t)(end - first)};
    return VLIT_OK;
}

/* The most that a list of new lights adds to a set on the host, in uvec4s. */
static size_t most_size(uint32_t count)
{
    return (size_t)count * VLIT_LIGHT_SIZE + count / 2 + 1 + vlit_tree_size(count);
}

static vlit_result add_set(vlit_light_lists *lists, bool is_long, vlit_light_set **set,
                           vlit_error *error)
{
    VLIT_TRY(VLIT_RESERVE(lists->device->allocator, &lists->sets, lists->sets.count + 1, error));
    *set = &lists->sets.items[lists->sets.count++];
    **set = (vlit_light_set){.is_long = is_long,
                             .first = is_long ? lists->long_data.count : lists->short_data.count};
    return VLIT_OK;
}

/* Gives the open set, with room for a list of `count` lights. */
static inline vlit_result open_set(vlit_light_lists *lists, uint32_t count, vlit_light_set **set,
                                   vlit_error *error)
{
    const size_t largest = (lists->device->budget.largest_light_page - VLIT_PAGE_SLACK) / 16;
    VLIT_TRY(VLIT_RESERVE(lists->device->allocator, &lists->short_data,
                          lists->short_data.count + most_size(count), error));
    if (lists->open_set != VLIT_NO_INDEX) {
        *set = &lists->sets.items[lists->open_set];
        if ((*set)->size + most_size(count) <= largest)
            return VLIT_OK;
    }
    VLIT_TRY(add_set(lists, false, set, error));
    lists->open_set = (uint32_t)lists->sets.count - 1;
    lists->generation++;
    return VLIT_OK;
}

/* Appends the words of a list, and gives them to be filled in. */
static uint32_t *append_list(vlit_light_set *set, vlit_uvec4 *data, chosen from,
                             vlit_light_list *list)
{
    const uint32_t local = from.count - from.distant;
    *list = (vlit_light_list){4 * set->size, from.distant, 4 * set->size + from.distant, local,
                              .end = local};
    vlit_uvec4 *words = data + set->size;
    words[from.count / 4] = (vlit_uvec4){{0}}; /* long sets are compared as bytes */
    set->size += (from.count + 3) / 4;
    return (uint32_t *)(void *)words;
}

static uint32_t append_light(const vlit_light_lists *lists, vlit_light_set *set, vlit_uvec4 *data,
                             uint32_t number, uint32_t *needs)
{
    const vlit_job *job = lists->plan->job;
    const uint32_t offset = set->size;
    *needs = vlit_light_prepare(&job->lights[number], job->dialect, &lists->camera,
                                (vlit_plan_light *)(void *)(data + offset));
    set->size += VLIT_LIGHT_SIZE;
    return offset;
}

static bool culls(const vlit_light_lists *lists)
{
    return !(lists->device->options->disabled & VLIT_FEATURE_CULLING);
}

/* Gives a light as the open set has it, or null if it is disabled. */
static inline const vlit_converted_light *find_light(vlit_light_lists *lists, vlit_light_set *set,
                                                     vlit_uvec4 *data, uint32_t number)
{
    vlit_converted_light *light = &lists->converted.items[number];
    if (light->generation == lists->generation)
        return light;
    if (!lists->plan->job->lights[number].enabled)
        return NULL;
    light->offset = append_light(lists, set, data, number, &light->needs);
    light->generation = lists->generation;
    return light;
}

/* At most `most` of the draw's lights are enabled. Its list has room for twice that, and grows from
 * the middle: down for a distant light, and up for a local one. The rest of the room stays unset:
 * no kernel reads it, and only long sets are compared. */
static vlit_result add_short(vlit_light_lists *lists, const vlit_draw *draw, uint32_t most,
                             vlit_draw_lights *lights, vlit_error *error)
{
    vlit_light_set *set = NULL;
    VLIT_TRY(open_set(lists, most, &set, error));
    vlit_uvec4 *data = lists->short_data.items + set->first;
    uint32_t *words = (uint32_t *)(void *)data;
    const uint32_t *indices = draw->own_lights ? draw->light_indices : NULL;
    const uint32_t middle = 4 * set->size + most;
    set->size += (most + 1) / 2;
    uint32_t *first = words + middle;
    uint32_t *end = first;
    uint32_t needs = 0;
    for (uint32_t i = 0, listed = lights->listed; i < listed; i++) {
        const vlit_converted_light *light = find_light(lists, set, data, indices ? indices[i] : i);
        if (!light)
            continue;
        /* Writing both ends spares a branch. */
        const size_t distant = (light->needs & VLIT_NEEDS_DISTANT) != 0;
        needs |= light->needs;
        first[-1] = *end = light->offset;
        first -= distant;
        end += 1 - distant;
    }
    const uint32_t distant = middle - (uint32_t)(first - words);
    const uint32_t local = (uint32_t)(end - words) - middle;
    lights->list = (vlit_light_list){middle - distant, distant, middle, local, .end = local};
    lights->count = distant + local;
    lights->needs = needs;
    if (vlit_lights_are_culled(lists->device, lights->count) && culls(lists))
        vlit_tree_add_unsorted(set, data, &lights->list);
    lights->first_set = lists->open_set;
    set->device_size = set->size;
    lists->short_data.count = set->first + set->size;
    return VLIT_OK;
}

static vlit_result add_long_set(vlit_light_lists *lists, chosen from, bool is_jobs, uint32_t *needs,
                                vlit_error *error)
{
    vlit_light_set *set = NULL;
    VLIT_TRY(VLIT_RESERVE(lists->device->allocator, &lists->long_data,
                          lists->long_data.count + most_size(from.count), error));
    VLIT_TRY(add_set(lists, true, &set, error));
    vlit_uvec4 *data = lists->long_data.items + set->first;
    uint32_t *words = append_list(set, data, from, &set->list);
    for (uint32_t i = 0; i < from.count; i++) {
        uint32_t light_needs = 0;
        words[i] = append_light(lists, set, data, from.numbers[i], &light_needs);
        *needs |= light_needs;
    }
    set->is_jobs = is_jobs;
    if (culls(lists) && set->list.local_count > VLIT_UNSORTED_LIGHTS)
        vlit_tree_plan_sorted(set, data, &lists->plan->view);
    else if (culls(lists))
        vlit_tree_add_unsorted(set, data, &set->list);
    set->device_size = VLIT_MAX(set->device_size, set->size);
    lists->long_data.count = set->first + set->size;
    return VLIT_OK;
}

static vlit_result add_long(vlit_light_lists *lists, chosen from, bool is_jobs,
                            vlit_draw_lights *lights, vlit_error *error)
{
    lights->count = from.count;
    lights->first_set = (uint32_t)lists->sets.count;
    lights->long_sets = (uint32_t)vlit_divide_up(from.count, lists->device->budget.list);
    const uint32_t each = (uint32_t)vlit_divide_up(from.count, lights->long_sets);
    for (uint32_t first = 0; first < from.count; first += each) {
        const uint32_t count = VLIT_MIN(each, from.count - first);
        const uint32_t distant = VLIT_MIN(from.distant - VLIT_MIN(from.distant, first), count);
        VLIT_TRY(add_long_set(lists, (chosen){from.numbers + first, distant, count}, is_jobs,
                              &lights->needs, error));
    }
    lights->long_sets = (uint32_t)lists->sets.count - lights->first_set;
    return VLIT_OK;
}

/* Unsorted, every block tests every light. For a draw's own list, sorting must repay that. */
static inline bool takes_own_sets(const vlit_light_lists *lists, const vlit_draw *draw,
                                  uint64_t vertex_count, chosen from)
{
    const uint32_t local = from.count - from.distant;
    return from.count > lists->device->budget.pass ||
           (local > VLIT_UNSORTED_LIGHTS &&
            (!draw->own_lights || vertex_count >= ((uint64_t)1 << 22) / local));
}

vlit_result vlit_lists_add(vlit_light_lists *lists, const vlit_draw *draw, uint64_t vertex_count,
                           vlit_draw_lights *lights, vlit_error *error)
{
    if (!draw->own_lights && lists->has_jobs) {
        *lights = lists->jobs;
        return VLIT_OK;
    }
    *lights = (vlit_draw_lights){.listed = listed_count(lists->plan->job, draw)};
    /* Most lists would be short even if every light were local and enabled. */
    chosen from = {NULL, 0, lights->listed};
    if (takes_own_sets(lists, draw, UINT64_MAX, from))
        VLIT_TRY(choose(lists, draw, &from, error));
    if (from.numbers && takes_own_sets(lists, draw, vertex_count, from))
        VLIT_TRY(add_long(lists, from, !draw->own_lights, lights, error));
    else
        VLIT_TRY(add_short(lists, draw, from.count, lights, error));
    if (!draw->own_lights) {
        lists->jobs = *lights;
        lists->has_jobs = true;
    }
    return VLIT_OK;
}

vlit_result vlit_lists_add_planned(vlit_light_lists *lists, const vlit_draw *draw,
                                   const vlit_few_lights *few, vlit_draw_lights *lights,
                                   vlit_error *error)
{
    const chosen from = {NULL, few->directional, few->directional + few->point + few->spot};
    vlit_light_set *set = NULL;
    VLIT_TRY(open_set(lists, from.count, &set, error));
    *lights = (vlit_draw_lights){.first_set = lists->open_set,
                                 .count = from.count,
                                 .listed = listed_count(lists->plan->job, draw),
                                 .needs = few->needs};
    vlit_uvec4 *data = lists->short_data.items + set->first;
    uint32_t *words = append_list(set, data, from, &lights->list);
    for (uint32_t i = 0; i < from.count; i++)
        words[i] = set->size + i * VLIT_LIGHT_SIZE;
    memcpy(data + set->size, few->lights, from.count * sizeof *few->lights);
    set->device_size = set->size += from.count * VLIT_LIGHT_SIZE;
    lists->short_data.count = set->first + set->size;
    return VLIT_OK;
}
