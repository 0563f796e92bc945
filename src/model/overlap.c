#include "model/overlap.h"

#include "model/usage.h"

#include <stdio.h>

/* What an access is of: an attribute by its number, the pose's matrices, or an output. */
enum {
    MATRICES = VLIT_ALL_ATTRIBUTES,
    FIRST_OUTPUT,
    FIELDS = FIRST_OUTPUT + VLIT_ALL_OUTPUTS
};

/* The elements that a draw takes of one field. */
typedef struct field_access {
    uint64_t start, end; /* as vlit_start_address gives them */
    const vlit_buffer *buffer;
    uint32_t stride;
    uint16_t size, field;
} field_access;

/* The outputs come first. */
typedef struct draw_accesses {
    unsigned outputs, count;
    field_access items[FIELDS];
} draw_accesses;

static field_access access_of(const vlit_attribute *element, uint64_t first, uint64_t count,
                              unsigned field)
{
    const uint32_t size = vlit_element_size(element->format);
    const uint32_t stride = vlit_stride(element->stride, element->format);
    const uint64_t start = vlit_start_address(element) + first * stride;
    return (field_access){start,           start + (count - 1) * stride + size,
                          element->buffer, stride ? stride : size,
                          (uint16_t)size,  (uint16_t)field};
}

static bool is_located(const vlit_attribute *element)
{
    return element->format && (element->data || element->buffer);
}

vlit_attribute vlit_matrices_beside_outputs(const vlit_draw *draw)
{
    bool in_buffers = false;
    for (unsigned i = 0; i < VLIT_ALL_OUTPUTS; i++)
        in_buffers = in_buffers || vlit_output_at(draw, i)->buffer;
    vlit_attribute rows = vlit_matrices_as_attribute(draw->pose);
    if (in_buffers)
        rows.data = NULL;
    else
        rows.buffer = NULL;
    return rows;
}

static field_access *add_pose(const vlit_draw *draw, field_access *next)
{
    for (unsigned i = VLIT_ATTRIBUTES; i < VLIT_ALL_ATTRIBUTES && !draw->mesh; i++) {
        const vlit_attribute *attribute = vlit_attribute_at(&draw->vertices, i);
        if (vlit_attribute_used(draw, i) && is_located(attribute))
            *next++ = access_of(attribute, draw->first_vertex, draw->vertex_count, i);
    }
    const vlit_pose *pose = draw->pose;
    if (pose->influences == 0)
        return next;
    const vlit_attribute rows = vlit_matrices_beside_outputs(draw);
    const uint64_t picked =
        vlit_draw_format(draw, VLIT_INDICES) ? pose->matrix_count : pose->influences;
    if (is_located(&rows))
        *next++ = access_of(&rows, 0, 4 * picked, MATRICES);
    return next;
}

static void find_accesses(const vlit_draw *draw, bool streamed, draw_accesses *accesses)
{
    accesses->outputs = accesses->count = 0;
    if (draw->vertex_count == 0)
        return;
    field_access *next = accesses->items;
    for (unsigned i = 0; i < VLIT_ALL_OUTPUTS; i++) {
        const vlit_attribute output = vlit_output_as_attribute(vlit_output_at(draw, i));
        if (streamed ? output.format != VLIT_FORMAT_NONE : is_located(&output))
            *next++ = access_of(&output, 0, draw->vertex_count, FIRST_OUTPUT + i);
    }
    accesses->outputs = (unsigned)(next - accesses->items);
    for (unsigned i = 0; i < VLIT_ATTRIBUTES && !draw->mesh && !streamed; i++) {
        const vlit_attribute *attribute = vlit_attribute_at(&draw->vertices, i);
        if (is_located(attribute))
            *next++ = access_of(attribute, draw->first_vertex, draw->vertex_count, i);
    }
    if (draw->pose && !streamed)
        next = add_pose(draw, next);
    accesses->count = (unsigned)(next - accesses->items);
}

static uint32_t common_divisor(uint32_t a, uint32_t b)
{
    while (a != b && b != 0) {
        const uint32_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

/* Whether `size` bytes, `gap` bytes into a row of elements, miss them all. */
static bool fits_between(uint64_t gap, uint32_t size, uint32_t stride, uint32_t element_size)
{
    const uint64_t within = gap < stride ? gap : gap % stride;
    return within >= element_size && within + size <= stride;
}

/* Tries each element of one field that lies within the other's addresses. */
static bool any_element_meets(const field_access *sparse, const field_access *dense)
{
    uint64_t at = sparse->start;
    if (at + sparse->size <= dense->start)
        at += ((dense->start - at - sparse->size) / sparse->stride + 1) * sparse->stride;
    for (; at < VLIT_MIN(sparse->end, dense->end); at += sparse->stride) {
        if (at < dense->start ||
            !fits_between(at - dense->start, sparse->size, dense->stride, dense->size))
            return true;
    }
    return false;
}

/* Exact, for any two strides. */
static bool share_a_byte(const field_access *a, const field_access *b)
{
    if (a->end <= b->start || b->end <= a->start || a->buffer != b->buffer)
        return false;
    /* Both repeat at multiples of this period. If they are apart within it, as interleaved fields
     * are, they are apart everywhere. */
    const uint32_t period = common_divisor(a->stride, b->stride);
    if (a->start < b->start ? fits_between(b->start - a->start, b->size, period, a->size)
                            : fits_between(a->start - b->start, a->size, period, b->size))
        return false;
    return a->stride > b->stride ? any_element_meets(a, b) : any_element_meets(b, a);
}

static bool is_used(const vlit_draw *draw, vlit_dialect dialect, unsigned field)
{
    const unsigned attribute = field == MATRICES ? VLIT_POSITION : field;
    return field >= FIRST_OUTPUT || vlit_usage_of(draw, dialect).attributes >> attribute & 1;
}

typedef struct field_name {
    char text[32];
} field_name;

static field_name name_of(unsigned field)
{
    field_name name;
    const bool attribute = field < MATRICES;
    (void)snprintf(name.text, sizeof name.text, "%s%s", attribute ? "vertices." : "",
                   attribute           ? vlit_attribute_name(field)
                   : field == MATRICES ? "pose->matrices"
                                       : vlit_output_name(field - FIRST_OUTPUT));
    return name;
}

static vlit_result refuse_own(unsigned output, unsigned other, vlit_error *error)
{
    const field_name first = name_of(VLIT_MAX(output, other));
    const field_name second = name_of(VLIT_MIN(output, other));
    return VLIT_FAIL(error, VLIT_ERROR_INVALID, "%s overlaps %s", first.text, second.text);
}

vlit_result vlit_check_own_overlaps(const vlit_draw *draw, vlit_dialect dialect, bool streamed,
                                    vlit_error *error)
{
    draw_accesses accesses;
    find_accesses(draw, streamed, &accesses);
    for (unsigned i = 0; i < accesses.outputs; i++) {
        const field_access *output = &accesses.items[i];
        for (const field_access *other = output + 1; other < accesses.items + accesses.count;
             other++) {
            if (share_a_byte(output, other) && is_used(draw, dialect, other->field))
                return refuse_own(output->field, other->field, error);
        }
    }
    return VLIT_OK;
}

static vlit_result check_one_way(const vlit_job *job, const size_t draws[2],
                                 const draw_accesses accesses[2], size_t writer, vlit_error *error)
{
    const size_t other = 1 - writer;
    for (unsigned i = 0; i < accesses[writer].outputs; i++) {
        const field_access *output = &accesses[writer].items[i];
        for (unsigned k = 0; k < accesses[other].count; k++) {
            const field_access *access = &accesses[other].items[k];
            if (!share_a_byte(output, access) ||
                !is_used(&job->draws[draws[other]], job->dialect, access->field))
                continue;
            const field_name names[2] = {name_of(output->field), name_of(access->field)};
            return VLIT_FAIL(error, VLIT_ERROR_INVALID,
                             "draws[%zu].%s overlaps draws[%zu].%s; draws run in no particular "
                             "order, so each needs outputs of its own",
                             draws[writer], names[0].text, draws[other], names[1].text);
        }
    }
    return VLIT_OK;
}

vlit_result vlit_check_draw_pair(const vlit_job *job, size_t first, size_t second,
                                 vlit_error *error)
{
    const size_t draws[2] = {VLIT_MAX(first, second), VLIT_MIN(first, second)};
    draw_accesses accesses[2];
    for (size_t i = 0; i < 2; i++)
        find_accesses(&job->draws[draws[i]], false, &accesses[i]);
    VLIT_TRY(check_one_way(job, draws, accesses, 0, error));
    return check_one_way(job, draws, accesses, 1, error);
}
