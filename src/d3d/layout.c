#include "d3d/layout.h"

#include "model/format.h"
#include "model/numbers.h"

#include <inttypes.h>

/* Of an FVF code. */
enum {
    POSITION_MASK = 0x400e,
    W_BIT = 0x4000,
    XYZW = W_BIT | VLIT_D3DFVF_XYZ,
    RESERVED_BITS = 0x2001,
    LAST_BETA_BITS = VLIT_D3DFVF_LASTBETA_UBYTE4 | VLIT_D3DFVF_LASTBETA_D3DCOLOR,
    TEXTURE_COUNT_SHIFT = 8,
    TEXTURE_SIZE_SHIFT = 16
};

/* Of a declaration. */
enum {
    TYPE_UNUSED = 17,
    USAGE_POSITIONT = 9
};

static const char *fault_in(uint32_t code, uint32_t position, uint32_t texture_sets)
{
    if (code & RESERVED_BITS)
        return "it has a reserved bit";
    if ((position & W_BIT) && position != XYZW)
        return "its position bits name no D3DFVF_XYZ* format";
    if (texture_sets > VLIT_D3D_TEXTURE_SETS)
        return "it has more than 8 sets of texture coordinates";
    if ((code & LAST_BETA_BITS) == LAST_BETA_BITS)
        return "it has both D3DFVF_LASTBETA_UBYTE4 and D3DFVF_LASTBETA_D3DCOLOR";
    return NULL;
}

/* The position, and the "betas" after it. Gives the bytes that no field takes: a fifth weight's. */
static uint32_t read_position_bits(uint32_t code, vlit_attribute *fields)
{
    static const vlit_format floats[] = {VLIT_FORMAT_NONE,   VLIT_FORMAT_FLOAT1,
                                         VLIT_FORMAT_FLOAT2, VLIT_FORMAT_FLOAT3,
                                         VLIT_FORMAT_FLOAT4, VLIT_FORMAT_FLOAT4};
    const uint32_t position = code & POSITION_MASK;
    const bool four = position == VLIT_D3DFVF_XYZRHW || position == XYZW;
    fields[VLIT_D3D_POSITION].format = floats[four ? 4 : position ? 3 : 0];
    if (four || position < VLIT_D3DFVF_XYZB1)
        return 0;
    uint32_t weights = 1 + (position - VLIT_D3DFVF_XYZB1) / 2;
    if (code & LAST_BETA_BITS) {
        fields[VLIT_D3D_INDICES].format =
            code & VLIT_D3DFVF_LASTBETA_UBYTE4 ? VLIT_FORMAT_UINT8X4 : VLIT_FORMAT_UINT8X4_BGRA;
        weights--;
    }
    fields[VLIT_D3D_WEIGHTS].format = floats[weights];
    return weights == 5 ? 4 : 0;
}

/* Sets formats, and offsets within a vertex. The message starts with "fvf". */
static vlit_result read_fvf(uint32_t code, vlit_d3d_layout *layout, uint32_t *size,
                            vlit_error *error)
{
    static const vlit_format textures[] = {VLIT_FORMAT_FLOAT2, VLIT_FORMAT_FLOAT3,
                                           VLIT_FORMAT_FLOAT4, VLIT_FORMAT_FLOAT1};
    const uint32_t texture_sets = code >> TEXTURE_COUNT_SHIFT & 15;
    const char *fault = fault_in(code, code & POSITION_MASK, texture_sets);
    if (fault)
        return INVALID("fvf is 0x%" PRIx32 "; %s", code, fault);

    *layout = (vlit_d3d_layout){.transformed = (code & POSITION_MASK) == VLIT_D3DFVF_XYZRHW};
    vlit_attribute *fields = layout->fields;
    const uint32_t spare = read_position_bits(code, fields);
    if (code & VLIT_D3DFVF_NORMAL)
        fields[VLIT_D3D_NORMAL].format = VLIT_FORMAT_FLOAT3;
    if (code & VLIT_D3DFVF_PSIZE)
        fields[VLIT_D3D_POINT_SIZE].format = VLIT_FORMAT_FLOAT1;
    if (code & VLIT_D3DFVF_DIFFUSE)
        fields[VLIT_D3D_DIFFUSE].format = VLIT_FORMAT_BGRA8;
    if (code & VLIT_D3DFVF_SPECULAR)
        fields[VLIT_D3D_SPECULAR].format = VLIT_FORMAT_BGRA8;
    for (uint32_t set = 0; set < texture_sets; set++)
        fields[VLIT_D3D_TEXTURE_SET + set].format =
            textures[code >> (TEXTURE_SIZE_SHIFT + 2 * set) & 3];
    uint32_t at = 0;
    for (int i = 0; i < VLIT_D3D_FIELDS; i++) {
        fields[i].offset = fields[i].format ? at : 0;
        at += vlit_element_size(fields[i].format) + (i == VLIT_D3D_WEIGHTS ? spare : 0);
    }
    if (at == 0)
        return INVALID("fvf is 0x%" PRIx32 "; it describes no element", code);
    *size = at;
    return VLIT_OK;
}

vlit_result vlit_d3d_fvf_size(uint32_t fvf, uint32_t *size, vlit_error *error)
{
    VLIT_REQUIRE(size, error);
    vlit_d3d_layout layout;
    return read_fvf(fvf, &layout, size, error);
}

static vlit_result check_reach(const vlit_d3d_stream *stream, uint64_t first, uint64_t count,
                               vlit_error *error)
{
    const uint64_t most = PTRDIFF_MAX;
    if (stream->stride == VLIT_STRIDE_CONSTANT)
        return INVALID("stride is VLIT_STRIDE_CONSTANT; give a declaration's stream a stride of 0");
    const uint64_t room = (most - VLIT_MIN(stream->offset, most)) / VLIT_MAX(stream->stride, 1);
    if (stream->offset > most || first > room || count > room - first)
        return VLIT_FAIL(error, VLIT_ERROR_LIMIT,
                         "offset, first and the count pass the limit of %" PRIu64 " bytes", most);
    return VLIT_OK;
}

static vlit_attribute place_field(const vlit_d3d_stream *stream, uint64_t first, vlit_format format,
                                  uint64_t offset)
{
    const uint32_t stride = stream->stride ? stream->stride : VLIT_STRIDE_CONSTANT;
    return (vlit_attribute){stream->data, stride, format, stream->buffer,
                            stream->offset + first * stream->stride + offset};
}

/* With `d3d`, for an input, the stride may cut texture sets off: games name more than they have. */
static vlit_result lay_out_fvf(const vlit_d3d *d3d, uint32_t code, vlit_d3d_stream stream,
                               uint64_t first, uint64_t count, vlit_d3d_layout *layout,
                               vlit_error *error)
{
    uint32_t size = 0;
    VLIT_TRY(read_fvf(code, layout, &size, error));
    stream.stride = stream.stride ? stream.stride : size;
    const vlit_attribute *texture = &layout->fields[VLIT_D3D_TEXTURE_SET];
    if (stream.stride < (d3d && texture->format ? VLIT_MAX(texture->offset, 1) : size))
        return INVALID("stride is %" PRIu32 "; its fvf takes %" PRIu32 " bytes", stream.stride,
                       size);
    if (d3d && stream.stride < size)
        VLIT_D3D_WARN(d3d, "a stride of %" PRIu32 " cuts texture coordinates off fvf 0x%" PRIx32,
                      stream.stride, code);
    VLIT_TRY(check_reach(&stream, first, count, error));
    for (int i = 0; i < VLIT_D3D_FIELDS; i++) {
        vlit_attribute *field = &layout->fields[i];
        if (field->format && field->offset + vlit_element_size(field->format) <= stream.stride)
            *field = place_field(&stream, first, field->format, field->offset);
        else
            *field = (vlit_attribute){0};
    }
    return VLIT_OK;
}

/* VLIT_D3D_FIELDS for an element that the fixed functions have no use for. */
static int field_of(const vlit_d3d_element *element)
{
    /* By D3DDECLUSAGE, for indices 0 and 1. */
    static const int fields[][2] = {
        {VLIT_D3D_POSITION, VLIT_D3D_POSITION2}, {VLIT_D3D_WEIGHTS, VLIT_D3D_FIELDS},
        {VLIT_D3D_INDICES, VLIT_D3D_FIELDS},     {VLIT_D3D_NORMAL, VLIT_D3D_NORMAL2},
        {VLIT_D3D_POINT_SIZE, VLIT_D3D_FIELDS},
    };
    enum {
        TEXCOORD = 5,
        COLOR = 10
    };
    const int index = element->UsageIndex;
    if (element->Type == TYPE_UNUSED)
        return VLIT_D3D_FIELDS;
    switch (element->Usage) {
    case TEXCOORD:
        return index < VLIT_D3D_TEXTURE_SETS ? VLIT_D3D_TEXTURE_SET + index : VLIT_D3D_FIELDS;
    case USAGE_POSITIONT: return index == 0 ? VLIT_D3D_POSITION : VLIT_D3D_FIELDS;
    case COLOR: return index < 2 ? VLIT_D3D_DIFFUSE + index : VLIT_D3D_FIELDS;
    default:
        return element->Usage < VLIT_COUNT(fields) && index < 2 ? fields[element->Usage][index]
                                                                : VLIT_D3D_FIELDS;
    }
}

/* None for a type that vlit cannot read. */
static vlit_format format_of(const vlit_d3d_element *element, int field)
{
    /* By D3DDECLTYPE. UDEC3 has none. */
    static const vlit_format formats[TYPE_UNUSED] = {
        VLIT_FORMAT_FLOAT1,    VLIT_FORMAT_FLOAT2,
        VLIT_FORMAT_FLOAT3,    VLIT_FORMAT_FLOAT4,
        VLIT_FORMAT_BGRA8,     VLIT_FORMAT_UINT8X4,
        VLIT_FORMAT_SINT16X2,  VLIT_FORMAT_SINT16X4,
        VLIT_FORMAT_RGBA8,     VLIT_FORMAT_SNORM16X2,
        VLIT_FORMAT_SNORM16X4, VLIT_FORMAT_UNORM16X2,
        VLIT_FORMAT_UNORM16X4, [14] = VLIT_FORMAT_SNORM10X3,
        VLIT_FORMAT_HALF2,     VLIT_FORMAT_HALF4};
    const vlit_format format = formats[element->Type];
    if (field != VLIT_D3D_INDICES)
        return format;
    return format == VLIT_FORMAT_SINT16X4 ? VLIT_FORMAT_UINT16X4
           : format == VLIT_FORMAT_BGRA8  ? VLIT_FORMAT_UINT8X4_BGRA
                                          : format;
}

/* The message is to follow the element's name. */
static vlit_result add_element(const vlit_d3d *d3d, const vlit_d3d_input *input,
                               const vlit_d3d_element *element, uint64_t count,
                               vlit_d3d_layout *layout, vlit_error *error)
{
    if (element->Type > TYPE_UNUSED)
        return INVALID("Type is %d; it must be a D3DDECLTYPE", element->Type);
    const int field = field_of(element);
    if (field == VLIT_D3D_FIELDS || layout->fields[field].format)
        return VLIT_OK;
    const vlit_d3d_declaration *declaration = input->declaration;
    const vlit_d3d_stream *stream =
        element->Stream < declaration->stream_count ? &declaration->streams[element->Stream] : NULL;
    if (!stream || !(stream->data || stream->buffer)) {
        VLIT_D3D_WARN(d3d, "stream %d is not bound, so its elements are absent", element->Stream);
        return VLIT_OK;
    }
    const vlit_format format = format_of(element, field);
    if (!format && vlit_d3d_is_lighting_input(field))
        return VLIT_FAIL(error, VLIT_ERROR_UNSUPPORTED, "Type is %d, which vlit cannot light",
                         element->Type);
    if (!format) {
        layout->unreadable |= 1U << field;
        return VLIT_OK;
    }
    VLIT_TRY(RESERVED(stream, "Stream: reserved"));
    const vlit_result result = check_reach(stream, input->first, count, error);
    if (result != VLIT_OK) {
        vlit_error_prefix(error, "Stream: ");
        return result;
    }
    layout->fields[field] = place_field(stream, input->first, format, element->Offset);
    layout->transformed = layout->transformed || element->Usage == USAGE_POSITIONT;
    return VLIT_OK;
}

static vlit_result lay_out_declaration(const vlit_d3d *d3d, const vlit_d3d_input *input,
                                       uint64_t count, vlit_d3d_layout *layout, vlit_error *error)
{
    const vlit_d3d_declaration *declaration = input->declaration;
    if (input->fvf || input->data || input->buffer || input->stride || input->offset)
        return INVALID("declaration is set, so fvf, data, buffer, stride and offset must be zero");
    VLIT_TRY(RESERVED(declaration, "declaration->reserved"));
    VLIT_REQUIRE(declaration->elements, error);
    if (declaration->stream_count > 0)
        VLIT_REQUIRE(declaration->streams, error);
    *layout = (vlit_d3d_layout){0};
    for (int i = 0; i <= VLIT_D3D_MOST_ELEMENTS; i++) {
        vlit_d3d_element element; /* it may really be Direct3D's */
        memcpy(&element, &declaration->elements[i], sizeof element);
        if (element.Stream == VLIT_D3D_END_STREAM)
            return VLIT_OK;
        const vlit_result result = add_element(d3d, input, &element, count, layout, error);
        if (result != VLIT_OK) {
            vlit_error_prefix(error, "declaration->elements[%d].", i);
            return result;
        }
    }
    return INVALID("declaration->elements has no D3DDECL_END within %d elements",
                   VLIT_D3D_MOST_ELEMENTS);
}

static vlit_result lay_out_input(const vlit_d3d *d3d, const vlit_d3d_input *input, uint64_t count,
                                 vlit_d3d_layout *layout, vlit_error *error)
{
    VLIT_TRY(RESERVED(input, "reserved"));
    const vlit_d3d_stream stream = {input->data, input->buffer, input->offset, input->stride};
    VLIT_TRY(input->declaration
                 ? lay_out_declaration(d3d, input, count, layout, error)
                 : lay_out_fvf(d3d, input->fvf, stream, input->first, count, layout, error));
    if (!layout->fields[VLIT_D3D_POSITION].format)
        return INVALID("%s has no position", input->declaration ? "declaration" : "fvf");
    if ((input->fvf & POSITION_MASK) == XYZW)
        return VLIT_FAIL(error, VLIT_ERROR_UNSUPPORTED,
                         "fvf has D3DFVF_XYZW; vlit lights only positions whose w is 1");
    return VLIT_OK;
}

vlit_result vlit_d3d_lay_out_input(const vlit_d3d *d3d, const vlit_d3d_input *input, uint64_t count,
                                   vlit_d3d_layout *layout, vlit_error *error)
{
    const vlit_result result = lay_out_input(d3d, input, count, layout, error);
    if (result != VLIT_OK)
        vlit_error_prefix(error, "input.");
    return result;
}

vlit_result vlit_d3d_lay_out_output(const vlit_d3d_output *output, uint64_t count,
                                    vlit_d3d_layout *layout, vlit_error *error)
{
    VLIT_TRY(RESERVED(output, "output.reserved"));
    const vlit_d3d_stream stream = {output->data, output->buffer, output->offset, output->stride};
    const vlit_result result =
        lay_out_fvf(NULL, output->fvf, stream, output->first, count, layout, error);
    if (result != VLIT_OK)
        vlit_error_prefix(error, "output.");
    return result;
}
