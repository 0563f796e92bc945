#include "reference/sample.h"

#include <stdlib.h>

/* The output function of SplitMix64 (Steele, Lea and Flood, 2014). */
static uint64_t mix(uint64_t value)
{
    value = (value ^ value >> 30) * 0xbf58476d1ce4e5b9;
    value = (value ^ value >> 27) * 0x94d049bb133111eb;
    return value ^ value >> 31;
}

uint64_t vlit_ref_sample_vertex(const ref_sample *sample, uint64_t place)
{
    if (place >= sample->strata)
        return sample->boundaries[place - sample->strata];
    if (sample->stride == 1)
        return place;
    const uint64_t first = place * sample->stride;
    const uint64_t size = VLIT_MIN(sample->stride, sample->starts[sample->draw_count] - first);
    return first + mix(sample->seed + (place + 1) * 0x9e3779b97f4a7c15) % size;
}

size_t vlit_ref_sample_draw(const ref_sample *sample, uint64_t vertex)
{
    size_t low = 0;
    size_t high = sample->draw_count;
    while (high - low > 1) {
        const size_t middle = low + (high - low) / 2;
        if (sample->starts[middle] <= vertex)
            low = middle;
        else
            high = middle;
    }
    return low;
}

static int ascending(const void *left, const void *right)
{
    const uint64_t a = *(const uint64_t *)left;
    const uint64_t b = *(const uint64_t *)right;
    return (a > b) - (a < b);
}

/* The vertices either side of each cut and at the ends of each draw, with repeats. */
static size_t list_boundaries(const ref_sample *sample, const vlit_job *job, const vlit_cut *cuts,
                              size_t cut_count)
{
    uint64_t *next = sample->boundaries;
    for (size_t i = 0; i < job->draw_count; i++) {
        if (job->draws[i].vertex_count > 0) {
            *next++ = sample->starts[i];
            *next++ = sample->starts[i + 1] - 1;
        }
    }
    for (size_t i = 0; i < cut_count; i++) {
        /* The context's last run may have been of another job. */
        const vlit_cut cut = cuts[i];
        if (cut.draw < job->draw_count && cut.vertex > 0 &&
            cut.vertex < job->draws[cut.draw].vertex_count) {
            *next++ = sample->starts[cut.draw] + cut.vertex - 1;
            *next++ = sample->starts[cut.draw] + cut.vertex;
        }
    }
    return (size_t)(next - sample->boundaries);
}

static vlit_result add_boundaries(ref_sample *sample, const vlit_context *context,
                                  const vlit_job *job, const vlit_allocator *allocator,
                                  vlit_error *error)
{
    const size_t cuts = context ? context->cuts.count : 0;
    uint64_t *list =
        vlit_allocate(allocator, 2 * ((uint64_t)job->draw_count + cuts), sizeof *list, error);
    if (!list)
        return VLIT_ERROR_MEMORY;
    sample->boundaries = list;
    const size_t listed = list_boundaries(sample, job, context ? context->cuts.items : NULL, cuts);
    qsort(list, listed, sizeof *list, ascending);
    size_t kept = 0;
    for (size_t i = 0; i < listed; i++) {
        const bool repeated = kept > 0 && list[i] == list[kept - 1];
        if (!repeated && list[i] != vlit_ref_sample_vertex(sample, list[i] / sample->stride))
            list[kept++] = list[i];
    }
    sample->count += kept;
    return VLIT_OK;
}

vlit_result vlit_ref_sample_choose(ref_sample *sample, const vlit_context *context,
                                   const vlit_job *job, const ref_scene *scene,
                                   const vlit_compare_options *options,
                                   const vlit_allocator *allocator, vlit_error *error)
{
    *sample = (ref_sample){.draw_count = job->draw_count, .seed = mix(options->seed), .stride = 1};
    sample->starts =
        vlit_allocate_zeroed(allocator, job->draw_count + 1, sizeof *sample->starts, error);
    if (!sample->starts)
        return VLIT_ERROR_MEMORY;
    uint64_t vertices = 0;
    double work = 0;
    for (size_t i = 0; i < job->draw_count; i++) {
        const vlit_draw *draw = &job->draws[i];
        if (draw->vertex_count > INT64_MAX - vertices)
            return VLIT_FAIL(error, VLIT_ERROR_LIMIT,
                             "the draws' vertices together pass the limit of 63 bits");
        vertices += draw->vertex_count;
        sample->starts[i + 1] = vertices;
        work += (double)draw->vertex_count * fmax((double)vlit_ref_light_count(scene, draw), 1);
    }
    sample->work_per_vertex = vertices ? work / (double)vertices : 1;
    if (options->max_work != UINT64_MAX && work > (double)options->max_work)
        sample->stride =
            (uint64_t)fmin(ceil(work / fmax((double)options->max_work, 1)), (double)vertices);
    sample->count = sample->strata = vlit_divide_up(vertices, sample->stride);
    return sample->stride > 1 ? add_boundaries(sample, context, job, allocator, error) : VLIT_OK;
}

void vlit_ref_sample_release(ref_sample *sample, const vlit_allocator *allocator)
{
    vlit_release(allocator, sample->starts);
    vlit_release(allocator, sample->boundaries);
}
