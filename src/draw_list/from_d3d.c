/* Draws under a vlit_d3d. Its generation tells at a glance that nothing has changed. */
#include "d3d/describe.h"
#include "d3d/errors.h"
#include "draw_list/add.h"
#include "model/usage.h"
#include "model/validate.h"

#include <inttypes.h>

/* The layout is made for streams that lie here, so an attribute's `data` tells its stream. */
static const uint8_t STREAM_MARKS[VLIT_MAX_STREAMS] = {0};

/* ---- The vertices' shape ---- */

static bool is_bound(const vlit_d3d_declaration *declaration, uint32_t stream)
{
    return stream < declaration->stream_count &&
           (declaration->streams[stream].data || declaration->streams[stream].buffer);
}

/* Elements are compared one by one, since a shorter array ends at its first difference. */
static bool has_declaration(const vlit_d3d_shape *shape, const vlit_d3d_input *input)
{
    const vlit_d3d_declaration *declaration = input->declaration;
    bool same = shape->element_count > 0 && !input->data && !input->buffer && !input->offset &&
                declaration->elements && declaration->streams &&
                all_zero(declaration->reserved, sizeof declaration->reserved);
    for (uint32_t i = 0; i < shape->element_count && same; i++)
        same = vlit_d3d_same_bytes(&shape->elements[i], &declaration->elements[i],
                                   sizeof shape->elements[i]);
    for (uint32_t i = 0; shape->named >> i && same; i++) {
        if (!(shape->named >> i & 1))
            continue;
        same = is_bound(declaration, i) == (shape->bound >> i & 1);
        if (same && (shape->bound >> i & 1))
            same =
                declaration->streams[i].stride == shape->strides[i] &&
                all_zero(declaration->streams[i].reserved, sizeof declaration->streams->reserved);
    }
    return same;
}

static inline bool has_shape(const vlit_d3d_shape *shape, const vlit_d3d_input *input)
{
    return input->fvf == shape->fvf && input->stride == shape->stride && !input->reserved[0] &&
           (input->declaration ? has_declaration(shape, input) : shape->element_count == 0);
}

/* Of a declaration that has been laid out, and so has an end and known types. */
static vlit_result note_elements(vlit_d3d_shape *shape, const vlit_d3d_declaration *declaration,
                                 vlit_error *error)
{
    /* By D3DDECLTYPE. */
    static const uint8_t sizes[] = {4, 8, 12, 16, 4, 4, 4, 8, 4, 4, 8, 4, 8, 4, 4, 4, 8, 0};
    for (uint32_t i = 0; i < VLIT_COUNT(shape->elements); i++) {
        vlit_d3d_element *element = &shape->elements[shape->element_count++];
        memcpy(element, &declaration->elements[i], sizeof *element);
        const uint32_t stream = element->Stream;
        if (stream == VLIT_D3D_END_STREAM)
            break;
        if (sizes[element->Type] == 0)
            continue;
        if (stream >= VLIT_MAX_STREAMS || element->Offset % 4 != 0)
            return INVALID("input.declaration->elements[%" PRIu32 "].%s", i,
                           stream >= VLIT_MAX_STREAMS ? "Stream must be below 16"
                                                      : "Offset must be a multiple of 4");
        shape->named |= 1U << stream;
        if (!is_bound(declaration, stream))
            continue;
        shape->bound |= 1U << stream;
        shape->strides[stream] = declaration->streams[stream].stride;
        shape->sizes[stream] =
            VLIT_MAX(shape->sizes[stream], (uint32_t)element->Offset + sizes[element->Type]);
    }
    return VLIT_OK;
}

static vlit_result lay_out_declaration(vlit_d3d_shape *shape, const vlit_d3d *d3d,
                                       vlit_d3d_input input, vlit_error *error)
{
    const vlit_d3d_declaration *given = input.declaration;
    vlit_d3d_stream streams[VLIT_MAX_STREAMS];
    vlit_d3d_declaration marked = *given;
    marked.stream_count = VLIT_MIN(given->stream_count, VLIT_MAX_STREAMS);
    marked.streams = given->streams ? streams : NULL;
    for (uint32_t i = 0; i < marked.stream_count && given->streams; i++) {
        streams[i] = given->streams[i];
        streams[i].data = is_bound(given, i) ? &STREAM_MARKS[i] : NULL;
        streams[i].buffer = NULL;
        streams[i].offset = 0;
    }
    input.declaration = &marked;
    VLIT_TRY(vlit_d3d_lay_out_input(d3d, &input, 1, &shape->layout, error));
    memset(shape->sizes, 0, sizeof shape->sizes);
    return note_elements(shape, given, error);
}

static vlit_result lay_out_fvf(vlit_d3d_shape *shape, const vlit_d3d *d3d, vlit_d3d_input input,
                               vlit_error *error)
{
    input.data = STREAM_MARKS;
    input.buffer = NULL;
    input.offset = 0;
    VLIT_TRY(vlit_d3d_lay_out_input(d3d, &input, 1, &shape->layout, error));
    shape->bound = 1;
    shape->strides[0] = shape->layout.fields[VLIT_D3D_POSITION].stride;
    shape->sizes[0] = 0;
    for (const vlit_attribute *field = shape->layout.fields;
         field < shape->layout.fields + VLIT_D3D_FIELDS; field++)
        shape->sizes[0] =
            VLIT_MAX(shape->sizes[0], (uint32_t)field->offset + vlit_element_size(field->format));
    return VLIT_OK;
}

static vlit_result take_shape(vlit_d3d_shape *shape, const vlit_d3d *d3d, vlit_d3d_input input,
                              vlit_error *error)
{
    shape->fvf = input.fvf;
    shape->stride = input.stride;
    shape->element_count = shape->named = shape->bound = 0;
    input.first = 0;
    return input.declaration ? lay_out_declaration(shape, d3d, input, error)
                             : lay_out_fvf(shape, d3d, input, error);
}

/* ---- The state ---- */

/* Our number for one of Direct3D's streams, in the order in which they are met. */
static uint8_t number_stream(vlit_from_d3d *from, uint32_t stream)
{
    uint32_t number = 0;
    while (number < from->stream_count && from->streams[number] != stream)
        number++;
    from->streams[number] = (uint8_t)stream;
    from->stream_count = VLIT_MAX(from->stream_count, number + 1);
    return (uint8_t)number;
}

/* The streams that the kernel reads come first. The others may still need copying. */
static void take_streams(vlit_draw_list *list)
{
    vlit_from_d3d *from = &list->d3d;
    const vlit_d3d_shape *shape = &from->shape;
    from->stream_count = 0;
    for (unsigned i = 0; i < VLIT_INPUTS; i++) {
        const unsigned index = vlit_input_attribute(&list->draw, i);
        const vlit_attribute *attribute = vlit_attribute_at(&list->draw.vertices, index);
        list->shading.elements[i] = (vlit_element){0};
        if (index != VLIT_POSITION && !(attribute->format && (list->used >> index & 1)))
            continue;
        const uint32_t stream = (uint32_t)((const uint8_t *)attribute->data - STREAM_MARKS);
        list->shading.elements[i] =
            (vlit_element){shape->strides[stream], (uint16_t)attribute->offset,
                           (uint8_t)attribute->format, number_stream(from, stream)};
    }
    vlit_list_lay_out_streams(list);
    for (uint32_t stream = 0; shape->bound >> stream; stream++) {
        if (!(shape->bound >> stream & 1))
            continue;
        const uint32_t number = number_stream(from, stream);
        vlit_stream_layout *layout = &list->wanted.layouts[number];
        if (number >= list->wanted.stream_count)
            *layout = (vlit_stream_layout){shape->strides[stream]};
        layout->copied = shape->sizes[stream];
        vlit_stream_layout_finish(layout);
    }
}

/* A vlit_d3d holds only valid lights, so just the view needs checking. */
static vlit_result take_lights(vlit_draw_list *list, const vlit_d3d *d3d, const vlit_job *job,
                               vlit_error *error)
{
    if (list->lights_from == VLIT_FROM_D3D &&
        vlit_d3d_same_lights(&list->d3d.lights_generation, &d3d->generation))
        return VLIT_OK;
    VLIT_TRY(check_matrix(job->view, "view", error));
    list->d3d.lights_generation = d3d->generation;
    return vlit_list_use_lights(list, job, VLIT_FROM_D3D, error);
}

static vlit_result take_all(vlit_draw_list *list, const vlit_d3d *d3d, vlit_error *error)
{
    vlit_job job;
    vlit_draw *draw = &list->draw;
    VLIT_TRY(vlit_d3d_describe_layouts(d3d, &list->d3d.shape.layout, NULL, 1, &job, draw,
                                       &list->d3d.pose, error));
    vlit_list_set_outputs(list, draw);
    VLIT_TRY(take_lights(list, d3d, &job, error));
    vlit_validator validator = {&list->vulkan->base, &job, VLIT_PLACE_ANY};
    VLIT_TRY(vlit_validate_memory(&validator, draw, error));
    VLIT_TRY(vlit_validate_state(&job, draw, error));
    list->used = vlit_usage_of(draw, job.dialect).attributes;
    /* A colour that lies beside the position costs little to fetch, and small draws then share a
     * pipeline whether or not their state selects it. */
    for (unsigned i = 0; i < VLIT_COUNT(draw->vertices.colors); i++)
        list->used |= (uint32_t)(draw->vertices.colors[i].data == draw->vertices.position.data)
                      << (VLIT_COLOR1 + i);
    take_streams(list);
    return vlit_list_enter_state(list, false, error);
}

static vlit_result take_world(vlit_draw_list *list, const vlit_d3d *d3d, vlit_error *error)
{
    const float *world = d3d->values.transforms[VLIT_D3D_WORLD];
    VLIT_TRY(check_matrix(world, "world", error));
    memcpy(list->draw.world, world, sizeof list->draw.world);
    return vlit_list_enter_state(list, true, error);
}

static vlit_result take_state(vlit_draw_list *list, const vlit_d3d *d3d,
                              const vlit_d3d_input *input, vlit_error *error)
{
    vlit_from_d3d *from = &list->d3d;
    const bool same_shape = list->state_from == VLIT_FROM_D3D && has_shape(&from->shape, input);
    const bool world_only = same_shape && !list->draw.pose && !from->shape.layout.transformed &&
                            from->generation.owner == d3d->generation.owner &&
                            from->generation.colors - from->world_changes ==
                                d3d->generation.colors - d3d->world_changes;
    vlit_list_leave_state(list);
    if (!same_shape)
        VLIT_TRY(take_shape(&from->shape, d3d, *input, error));
    const vlit_result result =
        world_only ? take_world(list, d3d, error) : take_all(list, d3d, error);
    if (result != VLIT_OK) {
        vlit_d3d_reword(input, error);
        return result;
    }
    from->generation = d3d->generation;
    from->world_changes = d3d->world_changes;
    list->state_from = VLIT_FROM_D3D;
    return VLIT_OK;
}

/* ---- The draw ---- */

static vlit_result find_declared_streams(vlit_draw_list *list,
                                         const vlit_d3d_declaration *declaration,
                                         vlit_vertex_range range, vlit_draw_bindings *bindings,
                                         vlit_error *error)
{
    for (uint32_t i = 0; i < list->d3d.stream_count; i++) {
        const unsigned number = list->d3d.streams[i];
        const vlit_d3d_stream *stream = &declaration->streams[number];
        if (i >= list->wanted.stream_count && !stream->data)
            continue;
        const vlit_stream_source source = {stream->data, stream->buffer, stream->offset};
        const vlit_result result =
            vlit_list_find_stream(list, i, &source, range, &bindings->copies[number], error);
        if (result != VLIT_OK) {
            vlit_error_prefix(error, "input.declaration->streams[%u]", number);
            return result;
        }
    }
    return VLIT_OK;
}

static inline vlit_result add(vlit_draw_list *list, const vlit_d3d *d3d,
                              const vlit_d3d_input *input, vlit_vertex_range range,
                              vlit_draw_bindings *bindings, vlit_error *error)
{
    if (list->state_from != VLIT_FROM_D3D ||
        !vlit_d3d_same_colors(&list->d3d.generation, &d3d->generation) ||
        !has_shape(&list->d3d.shape, input))
        VLIT_TRY(take_state(list, d3d, input, error));

    const vlit_d3d_declaration *declaration = input->declaration;
    if (declaration) {
        VLIT_TRY(find_declared_streams(list, declaration, range, bindings, error));
    } else {
        const vlit_stream_source source = {input->data, input->buffer, input->offset};
        const vlit_result result =
            vlit_list_find_stream(list, 0, &source, range, bindings->copies, error);
        if (result != VLIT_OK) {
            vlit_error_prefix(error, "input");
            return result;
        }
    }
    const void *positions =
        declaration ? declaration->streams[list->d3d.streams[0]].data : input->data;
    return vlit_list_add_vertices(list, range, !positions, &bindings->colors, error);
}

vlit_result vlit_draw_list_add_d3d(vlit_draw_list *list, const vlit_d3d *d3d,
                                   const vlit_d3d_input *input, int32_t base_vertex,
                                   uint32_t min_index, uint32_t vertex_count,
                                   vlit_draw_bindings *bindings, vlit_error *error)
{
    VLIT_REQUIRE(bindings, error);
    bindings->colors = (vlit_binding){0};
    VLIT_TRY(vlit_list_check_frame(list, error));
    VLIT_REQUIRE(d3d, error);
    VLIT_REQUIRE(input, error);
    const int64_t first = (int64_t)base_vertex + min_index;
    if (first < 0)
        return INVALID("base_vertex plus min_index is %" PRId64 "; it must not be negative", first);
    if (input->first > UINT32_MAX || input->first + (uint64_t)first + vertex_count > UINT32_MAX)
        return VLIT_FAIL(error, VLIT_ERROR_LIMIT,
                         "the last vertex's number passes the limit of 32 bits");
    const vlit_vertex_range range = {(uint32_t)first, vertex_count,
                                     (uint32_t)(input->first + (uint64_t)first)};
    return add(list, d3d, input, range, bindings, error);
}
