/* Draws from the plain structs. Each is compared with a copy of the one before. */
#include "draw_list/add.h"
#include "model/usage.h"
#include "model/validate.h"

#include <inttypes.h>

static bool same_bytes(const void *a, const void *b, size_t size)
{
    return size == 0 || memcmp(a, b, size) == 0;
}

/* ---- Lights ---- */

/* As bytes, but for the padding. */
static bool same_light(const vlit_light *a, const vlit_light *b)
{
    return a->type == b->type && a->enabled == b->enabled && a->no_specular == b->no_specular &&
           same_bytes(&a->diffuse, &b->diffuse, sizeof *a - offsetof(vlit_light, diffuse));
}

static bool same_lights(const vlit_job *kept, const vlit_job *job)
{
    bool same = job->dialect == kept->dialect && job->light_count == kept->light_count &&
                (job->lights || job->light_count == 0) &&
                same_bytes(job->view, kept->view, sizeof job->view) &&
                all_zero(job->reserved, sizeof job->reserved);
    for (size_t i = 0; i < job->light_count && same; i++)
        same = same_light(&job->lights[i], &kept->lights[i]);
    return same;
}

vlit_result vlit_draw_list_set_lights(vlit_draw_list *list, const vlit_job *job, vlit_error *error)
{
    VLIT_REQUIRE(list, error);
    VLIT_REQUIRE(job, error);
    vlit_from_structs *from = &list->structs;
    if (same_lights(&from->job, job))
        return VLIT_OK;
    vlit_job given = *job;
    given.draws = NULL;
    given.draw_count = 0;
    VLIT_TRY(vlit_validate_all_but_draws(&given, error));
    VLIT_TRY(VLIT_RESERVE(list->vulkan->device.allocator, &from->lights, job->light_count, error));

    if (list->lights_from == VLIT_FROM_STRUCTS) {
        vlit_list_leave_state(list);
        list->lights_from = VLIT_FROM_NOTHING;
    }
    if (job->light_count > 0)
        memcpy(from->lights.items, job->lights, job->light_count * sizeof *job->lights);
    from->job = given;
    from->job.lights = from->lights.items;
    return VLIT_OK;
}

/* ---- Streams ---- */

/* The draw's attributes, gathered into streams. */
typedef struct gathering {
    vlit_element elements[VLIT_INPUTS];
    uint32_t stream_count;
    vlit_stream_source sources[VLIT_INPUTS];
    uint8_t first_fields[VLIT_INPUTS]; /* that began each stream */
} gathering;

static uintptr_t address_of(const void *data, uint64_t offset)
{
    return (uintptr_t)data + (uintptr_t)offset;
}

/* Host attributes that are interleaved are copied as one. With two vertices or more, the bytes
 * between them are within the same array. */
static bool joins_stream(gathering *self, uint32_t stream, const vlit_attribute *attribute,
                         vlit_element *element)
{
    vlit_stream_source *source = &self->sources[stream];
    const uintptr_t start = address_of(source->data, source->offset);
    const uintptr_t address = address_of(attribute->data, attribute->offset);
    const uintptr_t distance = address < start ? start - address : address - start;
    if (!source->data || element->stride != self->elements[self->first_fields[stream]].stride ||
        distance >= VLIT_MIN(element->stride, UINT16_MAX / VLIT_INPUTS) ||
        (distance | element->stride) % 4 != 0)
        return false;
    if (address >= start) {
        element->offset = (uint16_t)distance;
        return true;
    }
    for (vlit_element *other = self->elements; other < self->elements + VLIT_INPUTS; other++) {
        if (other->format && other->stream == stream)
            other->offset = (uint16_t)(other->offset + distance);
    }
    source->data = attribute->data;
    source->offset = attribute->offset;
    return true;
}

/* The position is always taken, since the caller draws with its copy. */
static void gather(gathering *self, const vlit_draw *draw, uint32_t used)
{
    memset(self->elements, 0, sizeof self->elements);
    self->stream_count = 0;
    for (unsigned i = 0; i < VLIT_INPUTS && !draw->mesh; i++) {
        const unsigned index = vlit_input_attribute(draw, i);
        if (index != VLIT_POSITION && !(used >> index & 1))
            continue;
        const vlit_attribute *attribute = vlit_attribute_at(&draw->vertices, index);
        vlit_element element = {vlit_stride(attribute->stride, attribute->format),
                                .format = (uint8_t)attribute->format};
        const bool may_join = attribute->data && !attribute->buffer && draw->vertex_count > 1;
        uint32_t stream = may_join ? 0 : self->stream_count;
        while (stream < self->stream_count && !joins_stream(self, stream, attribute, &element))
            stream++;
        if (stream == self->stream_count) {
            self->sources[stream] =
                (vlit_stream_source){attribute->data, attribute->buffer, attribute->offset};
            self->first_fields[self->stream_count++] = (uint8_t)i;
        }
        element.stream = (uint8_t)stream;
        self->elements[i] = element;
    }
}

/* ---- The state ---- */

static bool has_host_matrices(const vlit_pose *pose)
{
    return pose->influences > 0 && !pose->matrix_buffer;
}

/* Only those that a vertex can pick. */
static size_t matrix_floats(const vlit_draw *draw)
{
    return has_host_matrices(draw->pose) ? 16 * (size_t)vlit_bone_count(draw) : 0;
}

/* The formats are the same, so the two have as many matrices to compare. */
static bool same_pose(const vlit_draw *kept, const vlit_draw *draw)
{
    const vlit_pose *a = kept->pose, *b = draw->pose;
    if (!a || !b)
        return a == b;
    if (a->influences != b->influences || a->weight_count != b->weight_count ||
        a->matrix_count != b->matrix_count || a->matrix_buffer != b->matrix_buffer ||
        a->tweened != b->tweened || !same_bytes(&a->tween, &b->tween, sizeof a->tween) ||
        b->reserved_word || !all_zero(b->reserved, sizeof b->reserved))
        return false;
    if (!has_host_matrices(b))
        return a->matrix_offset == b->matrix_offset;
    return b->matrices && b->matrix_offset % 4 == 0 &&
           same_bytes(a->matrices, vlit_pose_matrix(b, 0), matrix_floats(kept) * sizeof(float));
}

static bool same_formats(const vlit_draw *kept, const vlit_draw *draw)
{
    bool same = draw->mesh == kept->mesh;
    const unsigned count = draw->pose ? VLIT_ALL_ATTRIBUTES : VLIT_ATTRIBUTES;
    for (unsigned i = 0; i < count && same && !draw->mesh; i++)
        same = vlit_attribute_at(&draw->vertices, i)->format ==
               vlit_attribute_at(&kept->vertices, i)->format;
    return same;
}

/* But for the world matrix, and for how the attributes fall into streams. */
static bool same_shading(const vlit_draw *kept, const vlit_draw *draw)
{
    return same_bytes(&draw->material, &kept->material, sizeof draw->material) &&
           vlit_same_switches(&draw->state, &kept->state) && same_formats(kept, draw) &&
           draw->unclamped == kept->unclamped && draw->own_lights == kept->own_lights &&
           draw->light_index_count == kept->light_index_count &&
           (draw->light_indices || draw->light_index_count == 0) &&
           same_bytes(draw->light_indices, kept->light_indices,
                      draw->light_index_count * sizeof *draw->light_indices) &&
           same_pose(kept, draw) && all_zero(draw->reserved, sizeof draw->reserved) &&
           (draw->mesh || all_zero(draw->vertices.reserved, sizeof draw->vertices.reserved));
}

/* Points `list->draw` at copies, since the caller's memory may change before the next draw. */
static vlit_result keep_pointed_to(vlit_draw_list *list, vlit_error *error)
{
    vlit_from_structs *from = &list->structs;
    vlit_draw *draw = &list->draw;
    const vlit_allocator *allocator = list->vulkan->device.allocator;
    if (draw->light_index_count > 0) {
        VLIT_TRY(VLIT_RESERVE(allocator, &from->light_indices, draw->light_index_count, error));
        draw->light_indices = memcpy(from->light_indices.items, draw->light_indices,
                                     draw->light_index_count * sizeof *draw->light_indices);
    }
    const bool has_attributes = draw->pose && !draw->mesh && draw->vertices.pose;
    from->pose_attributes = has_attributes ? *draw->vertices.pose : (vlit_pose_attributes){0};
    draw->vertices.pose = &from->pose_attributes;
    if (!draw->pose)
        return VLIT_OK;
    from->pose = *draw->pose;
    const size_t floats = matrix_floats(draw);
    if (floats > 0) {
        VLIT_TRY(VLIT_RESERVE(allocator, &from->matrices, floats, error));
        from->pose.matrices =
            memcpy(from->matrices.items, vlit_pose_matrix(draw->pose, 0), floats * sizeof(float));
        from->pose.matrix_offset = 0;
    }
    draw->pose = &from->pose;
    return VLIT_OK;
}

static vlit_result check_matrix_buffer(const vlit_draw_list *list, const vlit_pose *pose,
                                       vlit_error *error)
{
    if (!pose || pose->influences == 0 || !pose->matrix_buffer)
        return VLIT_OK;
    const vlit_stream_layout layout = {sizeof(float[16]), .read = sizeof(float[16])};
    const vlit_stream_source source = {NULL, pose->matrix_buffer, pose->matrix_offset};
    vlit_location location;
    const vlit_result result =
        vlit_stream_locate(&list->vulkan->device, &layout, &source,
                           (vlit_vertex_range){0, pose->matrix_count}, &location, error);
    if (result != VLIT_OK)
        vlit_error_prefix(error, "pose->matrices");
    return result;
}

/* As for one vertex: each draw checks its own range. */
static vlit_result check_draw(vlit_draw_list *list, vlit_error *error)
{
    vlit_draw *draw = &list->draw;
    draw->first_vertex = 0;
    draw->vertex_count = 1;
    vlit_list_set_outputs(list, draw);
    vlit_validator validator = {&list->vulkan->base, &list->structs.job, VLIT_PLACE_ANY};
    VLIT_TRY(vlit_validate_memory(&validator, draw, error));
    VLIT_TRY(vlit_validate_state(&list->structs.job, draw, error));
    return check_matrix_buffer(list, draw->pose, error);
}

static vlit_result take_all(vlit_draw_list *list, const vlit_draw *draw, gathering *streams,
                            vlit_error *error)
{
    list->draw = *draw;
    VLIT_TRY(check_draw(list, error));
    VLIT_TRY(keep_pointed_to(list, error));
    if (list->lights_from != VLIT_FROM_STRUCTS)
        VLIT_TRY(vlit_list_use_lights(list, &list->structs.job, VLIT_FROM_STRUCTS, error));
    list->used = vlit_usage_of(&list->draw, list->structs.job.dialect).attributes;

    gather(streams, draw, list->used);
    memcpy(list->shading.elements, streams->elements, sizeof streams->elements);
    vlit_list_lay_out_streams(list);
    for (uint32_t i = 0; i < list->wanted.stream_count; i++)
        vlit_stream_layout_finish(&list->wanted.layouts[i]);
    if (draw->mesh) {
        list->wanted.stream_count = 1;
        list->wanted.layouts[0] = (vlit_stream_layout){1, 1};
    }
    return vlit_list_enter_state(list, false, error);
}

static vlit_result take_state(vlit_draw_list *list, const vlit_draw *draw, gathering *streams,
                              vlit_error *error)
{
    bool same = list->state_from == VLIT_FROM_STRUCTS && same_shading(&list->draw, draw);
    if (same) {
        gather(streams, draw, list->used);
        same = same_bytes(streams->elements, list->shading.elements, sizeof streams->elements);
    }
    if (same && same_bytes(draw->world, list->draw.world, sizeof draw->world))
        return VLIT_OK;

    vlit_list_leave_state(list);
    if (same) {
        VLIT_TRY(check_matrix(draw->world, "world", error));
        memcpy(list->draw.world, draw->world, sizeof draw->world);
    }
    VLIT_TRY(same ? vlit_list_enter_state(list, true, error)
                  : take_all(list, draw, streams, error));
    list->state_from = VLIT_FROM_STRUCTS;
    return VLIT_OK;
}

/* ---- The draw ---- */

static vlit_result find_streams(vlit_draw_list *list, const vlit_draw *draw,
                                const gathering *streams, vlit_vertex_range range,
                                vlit_draw_bindings *bindings, vlit_error *error)
{
    vlit_binding copies[VLIT_INPUTS];
    bool copied = false;
    for (uint32_t i = 0; i < streams->stream_count; i++) {
        const vlit_result result =
            vlit_list_find_stream(list, i, &streams->sources[i], range, &copies[i], error);
        if (result != VLIT_OK) {
            const unsigned index = vlit_input_attribute(draw, streams->first_fields[i]);
            vlit_error_prefix(error, "vertices.%s", vlit_attribute_name(index));
            return result;
        }
        copied = copied || streams->sources[i].data;
    }
    for (unsigned i = 0; i < VLIT_INPUTS && copied; i++) {
        const vlit_element *element = &streams->elements[i];
        if (!element->format || !streams->sources[element->stream].data)
            continue;
        vlit_binding *copy = &bindings->copies[vlit_input_attribute(draw, i)];
        *copy = copies[element->stream];
        copy->offset += element->offset;
    }
    return VLIT_OK;
}

static vlit_result find_in_mesh(vlit_draw_list *list, const vlit_mesh *mesh,
                                vlit_vertex_range range, vlit_error *error)
{
    if (range.first + range.count > mesh->vertex_count)
        return INVALID("vertex_count reaches vertex %" PRIu32 ", but the mesh has %" PRIu64,
                       range.first + range.count, mesh->vertex_count);
    list->wanted.locations[0] = (vlit_location){NULL, range.first};
    return VLIT_OK;
}

vlit_result vlit_draw_list_add(vlit_draw_list *list, const vlit_draw *draw,
                               vlit_draw_bindings *bindings, vlit_error *error)
{
    VLIT_REQUIRE(bindings, error);
    bindings->colors = (vlit_binding){0};
    VLIT_TRY(vlit_list_check_frame(list, error));
    VLIT_REQUIRE(draw, error);
    if (draw->first_vertex > UINT32_MAX || draw->vertex_count > UINT32_MAX - draw->first_vertex)
        return VLIT_FAIL(error, VLIT_ERROR_LIMIT,
                         "first_vertex plus vertex_count passes the limit of 32 bits");
    const uint32_t first = (uint32_t)draw->first_vertex;
    const vlit_vertex_range range = {first, (uint32_t)draw->vertex_count, first};

    gathering streams;
    VLIT_TRY(take_state(list, draw, &streams, error));
    VLIT_TRY(draw->mesh ? find_in_mesh(list, draw->mesh, range, error)
                        : find_streams(list, draw, &streams, range, bindings, error));
    const bool reusable = draw->mesh || !draw->vertices.position.data;
    return vlit_list_add_vertices(list, range, reusable, &bindings->colors, error);
}
