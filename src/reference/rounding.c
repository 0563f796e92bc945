#include "reference/rounding.h"

static const double DECODE = 3 * EPSILON;      /* a normalised integer, by division */
static const double TRANSFORM = 5 * EPSILON;   /* a vector times a matrix, of its terms' sizes */
static const double TWEEN = 3 * EPSILON;       /* of the two poses' sizes */
static const double WEIGH = 4 * EPSILON;       /* a weighted sum of four vectors or matrices */
static const double LAST_WEIGHT = 3 * EPSILON; /* of 1 and the other weights */
static const double EVEN_SCALE = 34 * EPSILON; /* M[j] / s^2 as a normal matrix */
static const double DOUBLE_FLOAT = 64 * EPSILON * EPSILON; /* M[j] as pairs of floats */
static const double SHORTEST = 0x1p-63; /* a shorter length has no square in float */

/* A vector in the object's space, each component on its own. */
typedef struct object_vector {
    vec3 size, error;
    double w;
} object_vector;

static bool is_read_exactly(vlit_format format)
{
    return format == VLIT_FORMAT_FLOAT1 || format == VLIT_FORMAT_FLOAT2 ||
           format == VLIT_FORMAT_FLOAT3 || format == VLIT_FORMAT_FLOAT4 ||
           format == VLIT_FORMAT_HALF2 || format == VLIT_FORMAT_HALF4 ||
           format == VLIT_FORMAT_SINT16X2 || format == VLIT_FORMAT_SINT16X3 ||
           format == VLIT_FORMAT_SINT16X4;
}

static double read_error(const ref_draw *draw, const ref_vertex *vertex, unsigned attribute,
                         uint32_t component)
{
    const vlit_format format = draw->formats[attribute];
    const double size = fabs((double)vertex->stored[attribute][component]);
    return ref_may_flush(format, size) ? size : is_read_exactly(format) ? 0 : DECODE * size;
}

double vlit_ref_weight_error(const ref_draw *draw, const ref_vertex *vertex, uint32_t influence)
{
    if (influence < draw->pose.weight_count)
        return read_error(draw, vertex, VLIT_WEIGHTS, influence);
    double error = LAST_WEIGHT;
    bool exact = true;
    for (uint32_t i = 0; i < influence; i++) {
        const double w = fabs((double)vertex->stored[VLIT_WEIGHTS][i]);
        error += read_error(draw, vertex, VLIT_WEIGHTS, i) + LAST_WEIGHT * w;
        /* Such weights, 0 and 1 among them, are read and summed in any order without rounding. */
        exact = exact && w <= 1 && fmod(w, 0x1p-14) == 0;
    }
    return exact ? 0 : error;
}

static object_vector read_vector(const ref_draw *draw, const ref_vertex *vertex, unsigned attribute)
{
    return (object_vector){
        .size = absolute(vec3_of(vertex->stored[attribute])),
        .error = {read_error(draw, vertex, attribute, 0), read_error(draw, vertex, attribute, 1),
                  read_error(draw, vertex, attribute, 2)},
        .w = attribute == VLIT_POSITION,
    };
}

static object_vector tween(const ref_draw *draw, const ref_vertex *vertex, unsigned first,
                           unsigned second)
{
    const object_vector a = read_vector(draw, vertex, first);
    if (draw->formats[second] == VLIT_FORMAT_NONE)
        return a;
    const object_vector b = read_vector(draw, vertex, second);
    const double t = draw->pose.tween;
    /* The first pose counts twice, for the form a + t (b - a). */
    const vec3 size = add(scale(a.size, fabs(1 - t) + fabs(t)), scale(b.size, fabs(t)));
    const vec3 read = add(scale(a.error, fabs(1 - t)), scale(b.error, fabs(t)));
    return (object_vector){size, add(read, scale(size, TWEEN)), a.w};
}

static ref_rounding transform_rounding(const object_vector *vector, const mat4 *matrix)
{
    const mat4 sizes = vlit_ref_sizes(matrix);
    const double size = length(transform(vector->size, vector->w, &sizes));
    const double flushed_elements = 3 * (double)FLT_MIN * length(vector->size);
    return (ref_rounding){
        TRANSFORM * size + length(transform(vector->error, 0, &sizes)) + flushed_elements, size};
}

static ref_rounding normal_rounding(const ref_draw *draw, const object_vector *normal,
                                    const ref_transform *by)
{
    ref_rounding rounding = transform_rounding(normal, &by->normal_matrix);
    const bool blended = draw->pose.influences > 0;
    /* Two inversions differ too, where the matrix is nearly singular. */
    const double inversion = (blended ? DOUBLE_FLOAT : 16 * DBL_EPSILON) * by->cancellation;
    const double rescaling = draw->state.rescale_normals ? UNIT : 0;
    rounding.error += (inversion + rescaling + (blended ? EVEN_SCALE : 0)) * rounding.size;
    return rounding;
}

/* The terms of matrices[j] * WV may cancel, and a pair of floats keeps less of them than double. */
static double product_error(const ref_draw *draw, const object_vector *position, uint32_t j)
{
    const mat4 matrix = vlit_ref_matrix(vlit_pose_matrix(&draw->pose, j));
    const mat4 left = vlit_ref_sizes(&matrix);
    const mat4 right = vlit_ref_sizes(&draw->WV.M);
    const mat4 terms = vlit_ref_multiply(&left, &right);
    return DOUBLE_FLOAT * length(transform(position->size, 1, &terms));
}

/* Weighing the matrices first takes the same operations on the same terms, in another order. */
static ref_rounding blend_rounding(const ref_draw *draw, const ref_vertex *vertex,
                                   const object_vector *vector)
{
    ref_rounding sum = {0};
    for (uint32_t i = 0; i < draw->pose.influences; i++) {
        const uint32_t j = vertex->influences[i].j;
        const double w = fabs(vertex->influences[i].w);
        const double w_error = vlit_ref_weight_error(draw, vertex, i);
        if (j >= draw->pose.matrix_count || w + w_error == 0)
            continue;
        const ref_transform by = vlit_ref_blend_transform(draw, j);
        ref_rounding one =
            vector->w != 0 ? transform_rounding(vector, &by.M) : normal_rounding(draw, vector, &by);
        if (vector->w != 0)
            one.error += product_error(draw, vector, j);
        sum.error += (w + w_error) * (one.error + WEIGH * one.size) + w_error * one.size;
        sum.size += (w + w_error) * one.size;
    }
    return sum;
}

ref_rounding vlit_ref_position_rounding(const ref_draw *draw, const ref_vertex *vertex)
{
    const object_vector position = tween(draw, vertex, VLIT_POSITION, VLIT_POSITION2);
    ref_rounding rounding = draw->pose.influences ? blend_rounding(draw, vertex, &position)
                                                  : transform_rounding(&position, &draw->WV.M);
    rounding.error += SHORTEST;
    return rounding;
}

ref_rounding vlit_ref_normal_rounding(const ref_draw *draw, const ref_vertex *vertex)
{
    const object_vector normal = tween(draw, vertex, VLIT_NORMAL, VLIT_NORMAL2);
    return draw->pose.influences ? blend_rounding(draw, vertex, &normal)
                                 : normal_rounding(draw, &normal, &draw->WV);
}

static void position_bound(const ref_draw *draw, const ref_vertex *vertex, double bound[4])
{
    const ref_rounding P = vlit_ref_position_rounding(draw, vertex);
    const float *projection = draw->draw->geometry->projection;
    for (int c = 0; c < 4; c++) {
        const double column = length((vec3){projection[c], projection[4 + c], projection[8 + c]});
        const double terms = P.size * column + fabs((double)projection[12 + c]);
        bound[c] = P.error * column + TRANSFORM * terms + FLT_MIN;
    }
}

static void normal_bound(const ref_draw *draw, const ref_vertex *vertex, const double value[4],
                         double bound[4])
{
    const ref_rounding N = vlit_ref_normal_rounding(draw, vertex);
    double error = N.error + DISTORTION * vertex->N_length;
    if (draw->state.normalize_normals && N.size > 0)
        error = ref_turn(vertex->N_length, error + SHORTEST) + UNIT;
    const bool half = draw->draw->geometry->normal.format == VLIT_FORMAT_HALF4;
    for (int c = 0; c < 3; c++) {
        /* A half may be rounded either way, and flushed. */
        const bool flushes = ref_may_flush(VLIT_FORMAT_HALF4, fmax(fabs(value[c]) - error, 0));
        const double stored = flushes ? 0x1p-14 : ref_half_unit(fabs(value[c]) + error);
        bound[c] = error + (half ? stored : FLT_MIN);
    }
}

void vlit_ref_geometry_bound(const ref_draw *draw, const ref_vertex *vertex, unsigned output,
                             const double value[4], double bound[4])
{
    bound[0] = bound[1] = bound[2] = bound[3] = 0;
    if (vertex->valid && output == VLIT_POSITION_OUTPUT)
        position_bound(draw, vertex, bound);
    else if (vertex->valid)
        normal_bound(draw, vertex, value, bound);
}
