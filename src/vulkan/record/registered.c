/* Finding a job's fields in the caller's buffers. */
#include "vulkan/record/registered.h"

#include "model/prefetch.h"

#include <inttypes.h>

/* The message is to follow the field's name. */
static inline vlit_result locate(const vlit_device *device, const vlit_attribute *given,
                                 uint64_t count, vlit_field *field, vlit_error *error)
{
    *field = vlit_field_of(given);
    if (!given->buffer)
        return VLIT_OK;
    const uint64_t end = field->offset + (count - 1) * field->stride + field->size;
    if (given->buffer->device != device)
        return VLIT_FAIL(error, VLIT_ERROR_INVALID, ".buffer belongs to another context");
    if (end > given->buffer->size)
        return VLIT_FAIL(error, VLIT_ERROR_INVALID,
                         " reaches byte %" PRIu64 ", but its buffer has %" PRIu64, end,
                         (uint64_t)given->buffer->size);
    return VLIT_OK;
}

static vlit_result locate_fields(const vlit_batch *batch, const vlit_draw *draw,
                                 vlit_field fields[VLIT_FIELDS], vlit_error *error)
{
    if (draw->pose && draw->pose->influences > 0) {
        const vlit_attribute rows = vlit_matrices_as_attribute(draw->pose);
        if (locate(batch->device, &rows, 4 * (uint64_t)draw->pose->matrix_count, fields, error) !=
            VLIT_OK) {
            vlit_error_prefix(error, "pose->matrices");
            return VLIT_ERROR_INVALID;
        }
    }
    VLIT_EACH_FIELD (i) {
        if (i < VLIT_INPUTS && draw->mesh)
            continue;
        const vlit_attribute given = vlit_field_given(draw, i, 0);
        if (locate(batch->device, &given, draw->vertex_count, &fields[i], error) == VLIT_OK)
            continue;
        if (i < VLIT_INPUTS)
            vlit_error_prefix(error, "vertices.%s",
                              vlit_attribute_name(vlit_input_attribute(draw, i)));
        else
            vlit_error_prefix(error, "%s", vlit_output_name(i - VLIT_INPUTS));
        return VLIT_ERROR_INVALID;
    }
    return VLIT_OK;
}

vlit_result vlit_batch_registered(vlit_batch *batch, const vlit_context *context,
                                  const vlit_device *device, const vlit_job *job,
                                  vlit_footprint *footprint, vlit_error *error)
{
    VLIT_TRY(vlit_validate_all_but_draws(job, error));
    vlit_batch_reset(batch, device, true);
    VLIT_TRY(vlit_batch_set_lights(batch, job, error));
    vlit_validator validator = {context, job, VLIT_PLACE_BUFFER, footprint};
    vlit_field fields[VLIT_FIELDS] = {0};
    vlit_result result = VLIT_OK;
    for (size_t i = 0; i < job->draw_count; i++) {
        const vlit_draw *draw = &job->draws[i];
        /* Thousands of draws fit no cache, and asking for a whole one at once stalls. */
        const uintptr_t ahead = (uintptr_t)draw + 3 * sizeof *draw;
        VLIT_PREFETCH_BYTES(ahead, sizeof *draw / 2);
        VLIT_TRY(vlit_validate_draw(&validator, i, error));
        VLIT_PREFETCH_BYTES(ahead + sizeof *draw / 2, sizeof *draw / 2);
        /* A wrong description is reported first, as vlit_job_validate would. */
        if (result != VLIT_OK || draw->vertex_count == 0)
            continue;
        result = locate_fields(batch, draw, fields, error);
        if (result == VLIT_OK)
            result = vlit_batch_add_draw(batch, draw, 0, draw->vertex_count, fields, error);
        if (result != VLIT_OK && result != VLIT_ERROR_MEMORY)
            vlit_error_prefix(error, "draws[%zu].", i);
    }
    return result == VLIT_OK ? vlit_validate_overlaps(&validator, error) : result;
}
