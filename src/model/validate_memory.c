#include "model/validate_memory.h"

#include "model/numbers.h"
#include "model/overlap.h"

#include <inttypes.h>

#define BIT(format) (1 << VLIT_FORMAT_##format)

enum {
    VECTORS = BIT(FLOAT3) | BIT(FLOAT4) | BIT(HALF4) | BIT(SNORM16X3) | BIT(SNORM16X4),
    INTEGERS = BIT(SINT16X3) | BIT(SINT16X4),
    PAIRS = BIT(FLOAT2) | BIT(HALF2),
    BYTES = BIT(BGRA8) | BIT(RGBA8),
    SIGNED_BYTES = BIT(SNORM8X3) | BIT(SNORM8X4),

    POSITIONS = VECTORS | INTEGERS | PAIRS | BIT(SINT16X2) | BIT(SNORM16X2),
    NORMALS = VECTORS | INTEGERS | BYTES | SIGNED_BYTES | BIT(SNORM10X3),
    COLORS = VECTORS | BYTES | SIGNED_BYTES | BIT(RGB8) | BIT(UNORM16X3) | BIT(UNORM16X4),
    LIT_COLORS = BYTES | BIT(FLOAT4) | BIT(HALF4),
    WEIGHTS = LIT_COLORS | PAIRS | BIT(FLOAT1) | BIT(FLOAT3) | BIT(UNORM16X2) | BIT(UNORM16X4),
    INDICES = BIT(UINT8X4) | BIT(UINT8X4_BGRA) | BIT(UINT16X4)
};

static const unsigned ATTRIBUTE_FORMATS[VLIT_ALL_ATTRIBUTES] = {
    POSITIONS, NORMALS, COLORS, COLORS, COLORS, COLORS, WEIGHTS, INDICES, POSITIONS, NORMALS};
static const unsigned OUTPUT_FORMATS[VLIT_ALL_OUTPUTS] = {LIT_COLORS, LIT_COLORS, BIT(FLOAT4),
                                                          BIT(FLOAT3) | BIT(HALF4)};

/* The elements that a draw takes of each of its attributes, or of each output. */
typedef struct taken {
    uint64_t end; /* 0 if there are none */
    vlit_place place;
    vlit_span_builder found; /* where they lie */
} taken;

static inline taken take(uint64_t first, uint64_t count, vlit_place place, vlit_array_spans *spans)
{
    return (taken){count ? first + count : 0, place, {first, count, spans}};
}

/* `stride` is in bytes, so 0 for a constant. */
static inline vlit_result check_buffer(const vlit_attribute *element, uint32_t stride,
                                       vlit_place place, vlit_error *error)
{
    if (element->data)
        return INVALID(" has both data and a buffer; give one");
    if (place == VLIT_PLACE_HOST)
        return INVALID(".data is null; this call needs host memory");
    if (element->offset % 4 != 0)
        return INVALID(".offset is %" PRIu64 "; it must be a multiple of 4", element->offset);
    if (stride % 4 != 0)
        return INVALID(".stride is %" PRIu32 "%s; it must be a multiple of 4", stride,
                       element->stride ? "" : ", tightly packed");
    return VLIT_OK;
}

static vlit_result check_streamed(const vlit_attribute *element, vlit_error *error)
{
    if (element->stride != VLIT_STRIDE_CONSTANT)
        return element->data || element->buffer
                   ? INVALID(" has data or a buffer; a stream takes only its offset and stride")
                   : VLIT_OK;
    return element->data && !element->buffer
               ? VLIT_OK
               : INVALID(" is constant, so even in a stream it needs data, and no buffer");
}

static inline vlit_result check_place(const vlit_attribute *element, uint32_t stride,
                                      vlit_place place, vlit_error *error)
{
    if (place == VLIT_PLACE_STREAM)
        return check_streamed(element, error);
    if (element->buffer)
        return check_buffer(element, stride, place, error);
    if (place == VLIT_PLACE_BUFFER)
        return INVALID(".buffer is null; recording needs a registered buffer");
    if (place == VLIT_PLACE_HOST && !element->data)
        return INVALID(".data is null; this call needs host memory");
    return VLIT_OK;
}

/* An attribute or an output. The message is to follow its name. */
VLIT_FORCED_INLINE vlit_result check_elements(const vlit_attribute *element, unsigned formats,
                                              taken *range, vlit_error *error)
{
    const uint64_t count = range->end;
    if (element->format == VLIT_FORMAT_NONE)
        return element->data || element->buffer ? INVALID(" has memory but no format") : VLIT_OK;
    const uint32_t size = vlit_element_size(element->format);
    if (size == 0 || !(formats >> element->format & 1))
        return INVALID(".format is %d, which is not one for this field", (int)element->format);
    const uint32_t stride = vlit_stride(element->stride, element->format);
    if (stride != 0 && stride < size)
        return INVALID(".stride is %" PRIu32 "; its format takes %" PRIu32 " bytes", stride, size);
    if (count == 0)
        return VLIT_OK;
    VLIT_TRY(check_place(element, stride, range->place, error));
    const uint64_t most = (element->data ? SIZE_MAX : UINT64_MAX) / 2; /* NOLINT(*-branch-clone) */
    /* A product of two 32-bit numbers cannot overflow, which spares the division. */
    if (element->offset > most ||
        (count <= UINT32_MAX || stride == 0 ? count * stride > most - element->offset
                                            : count > (most - element->offset) / stride))
        return VLIT_FAIL(error, VLIT_ERROR_LIMIT,
                         ": %" PRIu64 " elements of %" PRIu32 " bytes from offset %" PRIu64
                         " pass the limit of %" PRIu64 " bytes",
                         count, stride, element->offset, most);
    if (element->buffer || element->data || range->place == VLIT_PLACE_STREAM)
        vlit_span_add(&range->found, vlit_start_address(element), size, stride);
    return VLIT_OK;
}

VLIT_FORCED_INLINE vlit_result check_attribute(const vlit_attribute *attribute, unsigned index,
                                               taken *range, vlit_error *error)
{
    const vlit_result result = check_elements(attribute, ATTRIBUTE_FORMATS[index], range, error);
    if (result != VLIT_OK)
        vlit_error_prefix(error, "vertices.%s", vlit_attribute_name(index));
    return result;
}

VLIT_FORCED_INLINE vlit_result check_unposed(const vlit_vertices *vertices, taken *range,
                                             vlit_error *error)
{
    VLIT_TRY(check_attribute(&vertices->position, VLIT_POSITION, range, error));
    VLIT_TRY(check_attribute(&vertices->normal, VLIT_NORMAL, range, error));
    VLIT_TRY(check_attribute(&vertices->colors[0], VLIT_COLOR1, range, error));
    VLIT_TRY(check_attribute(&vertices->colors[1], VLIT_COLOR1 + 1, range, error));
    VLIT_TRY(check_attribute(&vertices->colors[2], VLIT_COLOR1 + 2, range, error));
    VLIT_TRY(check_attribute(&vertices->colors[3], VLIT_COLOR1 + 3, range, error));
    if (range->end > 0 && vertices->position.format == VLIT_FORMAT_NONE)
        return INVALID("vertices.position is absent; every vertex needs one");
    return RESERVED(vertices, "vertices.reserved");
}

vlit_result vlit_validate_vertices(const vlit_vertices *vertices, uint64_t count, vlit_place place,
                                   vlit_error *error)
{
    vlit_array_spans read = {0};
    taken range = take(0, count, place, &read);
    VLIT_TRY(check_unposed(vertices, &range, error));
    if (!vertices->pose)
        return VLIT_OK;
    for (unsigned i = VLIT_ATTRIBUTES; i < VLIT_ALL_ATTRIBUTES; i++)
        VLIT_TRY(check_attribute(vlit_attribute_at(vertices, i), i, &range, error));
    return RESERVED(vertices->pose, "vertices.pose->reserved");
}

static vlit_result check_mesh(const vlit_context *context, const vlit_mesh *mesh, uint64_t end,
                              vlit_place place, vlit_error *error)
{
    if (place == VLIT_PLACE_STREAM)
        return INVALID("mesh is set; a stream takes its vertices from the read callback");
    if (context && mesh->context != context)
        return INVALID("mesh belongs to another context");
    if (end > mesh->vertex_count)
        return INVALID("vertex_count reaches vertex %" PRIu64 ", but the mesh has %" PRIu64, end,
                       mesh->vertex_count);
    return VLIT_OK;
}

static vlit_result check_pose(const vlit_pose *pose, vlit_error *error)
{
    if (pose->influences > 4)
        return INVALID("pose->influences is %" PRIu32 "; a vertex has at most 4", pose->influences);
    if (pose->weight_count > pose->influences || pose->weight_count + 1 < pose->influences)
        return INVALID("pose->weight_count is %" PRIu32 ", but there are %" PRIu32
                       " influences; give a weight for each, or one fewer",
                       pose->weight_count, pose->influences);
    if (pose->tweened && pose->influences > 0)
        return INVALID("pose has influences and is tweened; a draw blends or tweens, not both");
    if (pose->tweened)
        VLIT_TRY(check_finite(pose->tween, "pose->tween", error));
    VLIT_TRY(check_reserved(&pose->reserved_word, sizeof pose->reserved_word, "pose->reserved_word",
                            error));
    return RESERVED(pose, "pose->reserved");
}

static vlit_result check_matrices(const vlit_pose *pose, bool indexed, vlit_place place,
                                  vlit_error *error)
{
    if (pose->matrix_count > VLIT_MAX_MATRICES)
        return VLIT_FAIL(error, VLIT_ERROR_LIMIT,
                         "pose->matrix_count is %" PRIu32 ", which passes the limit of %d",
                         pose->matrix_count, VLIT_MAX_MATRICES);
    if (pose->matrix_count == 0)
        return INVALID("pose->matrix_count is 0; blending needs a matrix");
    if (!indexed && pose->matrix_count < pose->influences)
        return INVALID("pose->matrix_count is %" PRIu32 "; without indices, each of the %" PRIu32
                       " influences needs a matrix",
                       pose->matrix_count, pose->influences);
    const bool buffer_will_do = place == VLIT_PLACE_ANY || place == VLIT_PLACE_BUFFER;
    if (!pose->matrices && !(pose->matrix_buffer && buffer_will_do))
        return INVALID("pose->matrices is null%s",
                       pose->matrix_buffer ? "; this call needs them in host memory" : "");
    if (pose->matrix_offset % 4 != 0)
        return INVALID("pose->matrix_offset is %" PRIu64 "; it must be a multiple of 4",
                       pose->matrix_offset);
    const uint64_t most = (pose->matrices ? SIZE_MAX : UINT64_MAX) / 2; /* NOLINT(*-branch-clone) */
    if (pose->matrix_offset > most - sizeof(float[16]) * pose->matrix_count)
        return VLIT_FAIL(error, VLIT_ERROR_LIMIT,
                         "pose->matrix_offset and the matrices pass the limit of %" PRIu64 " bytes",
                         most);
    return VLIT_OK;
}

/* Whether the mesh or the vertices have what the pose needs. */
static vlit_result check_pose_needs(const vlit_draw *draw, vlit_place place, vlit_error *error)
{
    const vlit_pose *pose = draw->pose;
    const char *owner = draw->mesh ? "mesh: " : "vertices.";
    const vlit_format weights = vlit_used_format(draw, VLIT_WEIGHTS);
    const unsigned given = weights ? vlit_format_components(weights) : 0;
    if (given < pose->weight_count)
        return given ? INVALID("%spose->weights holds %u, but pose->weight_count is %" PRIu32,
                               owner, given, pose->weight_count)
                     : INVALID("%spose->weights is absent, but pose->weight_count is %" PRIu32,
                               owner, pose->weight_count);
    if (pose->influences > 0)
        return check_matrices(pose, vlit_used_format(draw, VLIT_INDICES), place, error);
    if (pose->tweened && !vlit_used_format(draw, VLIT_POSITION2))
        return INVALID("%spose->position2 is absent; tweening needs it", owner);
    if (pose->tweened && vlit_used_format(draw, VLIT_NORMAL) &&
        !vlit_used_format(draw, VLIT_NORMAL2))
        return INVALID("%spose->normal2 is absent; tweening a normal needs it", owner);
    return VLIT_OK;
}

static vlit_result check_posed(const vlit_draw *draw, vlit_place place, vlit_array_spans *read,
                               vlit_error *error)
{
    VLIT_TRY(check_pose(draw->pose, error));
    const vlit_vertices *vertices = &draw->vertices;
    if (!draw->mesh && vertices->pose) {
        VLIT_TRY(RESERVED(vertices->pose, "vertices.pose->reserved"));
        taken range = take(draw->first_vertex, draw->vertex_count, place, read);
        for (unsigned i = VLIT_ATTRIBUTES; i < VLIT_ALL_ATTRIBUTES; i++) {
            if (vlit_attribute_used(draw, i))
                VLIT_TRY(check_attribute(vlit_attribute_at(vertices, i), i, &range, error));
        }
        vlit_span_finish(&range.found);
    }
    return draw->vertex_count > 0 ? check_pose_needs(draw, place, error) : VLIT_OK;
}

VLIT_FORCED_INLINE vlit_result check_inputs(const vlit_context *context, const vlit_draw *draw,
                                            vlit_place place, vlit_array_spans *read,
                                            vlit_error *error)
{
    if (draw->vertex_count > UINT64_MAX - draw->first_vertex)
        return VLIT_FAIL(error, VLIT_ERROR_LIMIT,
                         "first_vertex plus vertex_count passes the limit of 64 bits");
    const uint64_t end = draw->first_vertex + draw->vertex_count;
    taken range = take(draw->first_vertex, draw->vertex_count, place, read);
    read->count = 0;
    VLIT_TRY(draw->mesh ? check_mesh(context, draw->mesh, end, place, error)
                        : check_unposed(&draw->vertices, &range, error));
    vlit_span_finish(&range.found);
    return draw->pose ? check_posed(draw, place, read, error) : VLIT_OK;
}

vlit_result vlit_validate_inputs(const vlit_context *context, const vlit_draw *draw,
                                 vlit_place place, vlit_error *error)
{
    vlit_array_spans read;
    return check_inputs(context, draw, place, &read, error);
}

VLIT_FORCED_INLINE vlit_result check_output(const vlit_draw *draw, unsigned index, taken *range,
                                            vlit_error *error)
{
    const vlit_attribute element = vlit_output_as_attribute(vlit_output_at(draw, index));
    if (element.stride == VLIT_STRIDE_CONSTANT && element.format)
        return INVALID("%s.stride is VLIT_STRIDE_CONSTANT, which is only for attributes",
                       vlit_output_name(index));
    const vlit_result result = check_elements(&element, OUTPUT_FORMATS[index], range, error);
    if (result != VLIT_OK)
        vlit_error_prefix(error, "%s", vlit_output_name(index));
    return result;
}

static vlit_result check_geometry(const vlit_draw *draw, vlit_place place,
                                  vlit_array_spans *written, vlit_error *error)
{
    taken range = take(0, draw->vertex_count, place, written);
    for (unsigned i = VLIT_OUTPUTS; i < VLIT_ALL_OUTPUTS; i++)
        VLIT_TRY(check_output(draw, i, &range, error));
    vlit_span_finish(&range.found);
    if (draw->geometry->position.format)
        VLIT_TRY(check_matrix(draw->geometry->projection, "geometry->projection", error));
    return RESERVED(draw->geometry, "geometry->reserved");
}

static vlit_result check_outputs(const vlit_draw *draw, vlit_place place, vlit_array_spans *written,
                                 vlit_error *error)
{
    taken range = take(0, draw->vertex_count, place, written);
    written->count = 0;
    VLIT_TRY(check_output(draw, VLIT_DIFFUSE_OUTPUT, &range, error));
    VLIT_TRY(check_output(draw, VLIT_SPECULAR_OUTPUT, &range, error));
    vlit_span_finish(&range.found);
    if (draw->geometry)
        VLIT_TRY(check_geometry(draw, place, written, error));
    if (written->count == 0 && place != VLIT_PLACE_ANY && draw->vertex_count > 0)
        return INVALID("diffuse and specular are both absent, and there is no geometry output; "
                       "the draw would write nothing");
    return VLIT_OK;
}

static void add_matrices(const vlit_draw *draw, vlit_array_spans *read)
{
    const vlit_attribute rows = vlit_matrices_beside_outputs(draw);
    const uint64_t start = vlit_start_address(&rows);
    if (rows.data || rows.buffer)
        read->items[read->count++] =
            (vlit_array_span){start, start + draw->pose->matrix_count * sizeof(float[16])};
}

static bool is_plainly_apart(const vlit_draw_memory *memory)
{
    const vlit_array_spans *written = &memory->written;
    for (unsigned i = 0; i < written->count; i++) {
        for (unsigned k = 0; k < i; k++) {
            if (!vlit_spans_are_apart(&written->items[i], &written->items[k]))
                return false;
        }
        for (unsigned k = 0; k < memory->read.count; k++) {
            if (!vlit_spans_are_apart(&written->items[i], &memory->read.items[k]))
                return false;
        }
    }
    return true;
}

vlit_result vlit_validate_fields(const vlit_context *context, const vlit_draw *draw,
                                 vlit_dialect dialect, vlit_place place, vlit_draw_memory *memory,
                                 vlit_error *error)
{
    VLIT_TRY(check_inputs(context, draw, place, &memory->read, error));
    VLIT_TRY(check_outputs(draw, place, &memory->written, error));
    if (draw->pose && draw->pose->influences > 0 && draw->vertex_count > 0)
        add_matrices(draw, &memory->read);
    return is_plainly_apart(memory)
               ? VLIT_OK
               : vlit_check_own_overlaps(draw, dialect, place == VLIT_PLACE_STREAM, error);
}
