#include "reference/judge.h"

#include "model/format.h"
#include "model/validate.h"
#include "reference/interval.h"

#include <float.h>
#include <string.h>

static const double FLOAT_TOLERANCE = 5e-4;
/* One step, and the rounding of the two floats that a byte and a vertex colour are read as. */
static const double BYTE_TOLERANCE = 1.0 / 255 + (double)FLT_EPSILON;

static double tolerance(vlit_format format, double value)
{
    if (format == VLIT_FORMAT_BGRA8 || format == VLIT_FORMAT_RGBA8)
        return BYTE_TOLERANCE;
    const double size = fabs(value);
    const double half_unit =
        format == VLIT_FORMAT_HALF4 ? ldexp(1, ilogb(fmax(size, 0x1p-14)) - 10) : 0;
    return FLOAT_TOLERANCE * VLIT_MAX(size, 1) + half_unit;
}

/* Infinity in float is overflow, which is right where the reference is past FLT_MAX too. */
static double distance(double actual, double wanted)
{
    return isnan(actual) ? INFINITY : fabs(clamp(actual, -FLT_MAX, FLT_MAX) - wanted);
}

static void read_outputs(const vlit_draw *draw, vlit_difference *difference)
{
    memcpy(difference->actual, difference->expected, sizeof difference->actual);
    for (unsigned i = 0; i < VLIT_OUTPUTS; i++) {
        const vlit_output *output = vlit_output_at(draw, i);
        if (output->format == VLIT_FORMAT_NONE)
            continue;
        float value[4];
        vlit_format_read(output->format, vlit_output_address(output, difference->vertex), value);
        for (unsigned c = 0; c < 4; c++)
            difference->actual[4 * i + c] = value[c];
    }
}

/* Finds the channel that lies furthest outside the bounds for its tolerance, and gives how far. */
static double measure(const vlit_draw *draw, const double low[CHANNELS],
                      const double high[CHANNELS], vlit_difference *difference)
{
    double worst = -1;
    for (unsigned c = 0; c < CHANNELS; c++) {
        const vlit_format format = vlit_output_at(draw, c / 4)->format;
        if (format == VLIT_FORMAT_NONE)
            continue;
        const double actual = difference->actual[c];
        const double nearest = isnan(actual) ? low[c] : clamp(actual, low[c], high[c]);
        const double error = distance(actual, nearest);
        const double allowed = tolerance(format, nearest);
        if (error > worst * allowed) {
            worst = error / allowed;
            difference->channel = c;
            difference->error = error;
            difference->tolerance = allowed;
        }
    }
    return worst;
}

static ref_judgement judge(const ref_draw *draw, uint64_t element, bool in_full,
                           vlit_difference *difference)
{
    const ref_vertex vertex = vlit_ref_vertex(draw, element);
    double color[CHANNELS];
    vlit_ref_light_vertex(draw, &vertex, color);
    difference->vertex = element;
    memcpy(difference->expected, color, sizeof color);
    vlit_ref_clamp(draw->draw, difference->expected);
    read_outputs(draw->draw, difference);

    const double *expected = difference->expected;
    ref_judgement judgement = {.badness = measure(draw->draw, expected, expected, difference)};
    for (int c = 0; c < CHANNELS; c++) {
        const double error =
            distance(difference->actual[c], expected[c]) / VLIT_MAX(fabs(expected[c]), 1);
        judgement.error = VLIT_MAX(judgement.error, error);
    }
    const bool right = judgement.badness <= 1;
    judgement.verdict = VLIT_VERDICT_RIGHT;
    if (right && !in_full)
        return judgement;

    vlit_ref_interval(draw, &vertex, color, difference->low, difference->high);
    vlit_ref_clamp(draw->draw, difference->low);
    vlit_ref_clamp(draw->draw, difference->high);
    const double outside = measure(draw->draw, difference->low, difference->high, difference);
    if (!right) {
        judgement.verdict = outside <= 1 ? VLIT_VERDICT_ON_EDGE : VLIT_VERDICT_WRONG;
        judgement.badness = outside;
    }
    return judgement;
}

ref_judgement vlit_ref_judge(const ref_draw *draw, uint64_t element)
{
    vlit_difference difference;
    return judge(draw, element, false, &difference);
}

vlit_difference vlit_ref_difference(const ref_draw *draw, uint64_t element)
{
    vlit_difference difference = {0};
    judge(draw, element, true, &difference);
    return difference;
}

vlit_result vlit_ref_validate_vertices(const vlit_job *job, size_t draw, vlit_error *error)
{
    const vlit_draw *from = &job->draws[draw];
    const uint64_t end = from->vertex_count ? from->first_vertex + from->vertex_count : 0;
    if (from->mesh && end > 0 && from->vertices.position.format == VLIT_FORMAT_NONE)
        return VLIT_FAIL(
            error, VLIT_ERROR_INVALID,
            "draws[%zu].vertices is not set; the reference needs it even beside a mesh", draw);
    const vlit_result result = vlit_validate_vertices(&from->vertices, end, VLIT_PLACE_HOST, error);
    if (result != VLIT_OK)
        vlit_error_prefix(error, "draws[%zu].", draw);
    return result;
}
