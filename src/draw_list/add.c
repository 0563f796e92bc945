#include "draw_list/add.h"

#include "model/usage.h"

/* Tells the allocator, the batch and the search how far the open range has grown. */
static void close_range(vlit_draw_list *list)
{
    vlit_open_range *open = &list->open;
    if (open->lit.count == 0)
        return;
    if (open->lit.count > open->batched) {
        list->frame->colors.current->used =
            open->lit.colors.offset + (uint64_t)open->lit.count * list->wanted.color_stride;
        vlit_batch_extend(&list->batch, open->lit.count - open->batched);
    }
    if (open->reusable)
        vlit_ranges_add(&list->ranges, &list->history, &list->wanted, open->start, &open->lit);
    open->lit.count = 0;
}

void vlit_list_leave_state(vlit_draw_list *list)
{
    close_range(list);
    list->state_from = VLIT_FROM_NOTHING;
}

vlit_result vlit_list_use_lights(vlit_draw_list *list, const vlit_job *job, vlit_origin origin,
                                 vlit_error *error)
{
    list->lights_from = VLIT_FROM_NOTHING;
    list->shading.lights++;
    VLIT_TRY(vlit_batch_set_lights(&list->batch, job, error));
    list->lights_from = origin;
    return VLIT_OK;
}

void vlit_list_set_outputs(const vlit_draw_list *list, vlit_draw *draw)
{
    draw->diffuse = (vlit_output){.format = list->format};
    draw->specular = (vlit_output){.format = list->diffuse_only ? VLIT_FORMAT_NONE : list->format};
    draw->geometry_word = 0;
    draw->bounds = NULL;
}

void vlit_list_lay_out_streams(vlit_draw_list *list)
{
    vlit_wanted *wanted = &list->wanted;
    wanted->stream_count = 0;
    for (unsigned i = 0; i < VLIT_INPUTS; i++) {
        const vlit_element *element = &list->shading.elements[i];
        if (!element->format)
            continue;
        vlit_stream_layout *layout = &wanted->layouts[element->stream];
        if (element->stream == wanted->stream_count) {
            *layout = (vlit_stream_layout){element->stride};
            wanted->stream_count++;
        }
        const vlit_format format = (vlit_format)element->format;
        layout->read = VLIT_MAX(layout->read, element->offset + vlit_padded_size(format));
        layout->copied = VLIT_MAX(layout->copied, element->offset + vlit_element_size(format));
    }
}

/* All but where they lie. A field that the kernel does not touch keeps a size of 0. */
static void shape_fields(vlit_draw_list *list)
{
    memset(list->fields, 0, sizeof list->fields);
    for (unsigned i = 0; i < VLIT_INPUTS; i++) {
        const vlit_element *element = &list->shading.elements[i];
        if (element->format && (list->used >> vlit_input_attribute(&list->draw, i) & 1))
            list->fields[i] =
                (vlit_field){.stride = list->wanted.layouts[element->stream].device_stride,
                             .size = vlit_padded_size((vlit_format)element->format)};
    }
    for (unsigned i = 0; i < (list->diffuse_only ? 1U : 2U); i++)
        list->fields[VLIT_INPUTS + i] = (vlit_field){.stride = list->wanted.color_stride,
                                                     .size = vlit_element_size(list->format)};
}

vlit_result vlit_list_enter_state(vlit_draw_list *list, bool world_only, vlit_error *error)
{
    const vlit_draw *draw = &list->draw;
    vlit_shading *shading = &list->shading;
    if (!world_only) {
        shading->material = draw->material;
        shading->state = draw->state;
        shading->mesh = (uintptr_t)draw->mesh;
        shading->extras =
            draw->pose || draw->own_lights || draw->unclamped ? ++list->extras_made : 0;
        shape_fields(list);
        vlit_batch_set_state(&list->batch, draw);
    } else {
        vlit_batch_move_state(&list->batch);
    }
    return vlit_history_add(&list->history, list->vulkan->device.allocator,
                            world_only ? NULL : shading, draw->world, error);
}

static void locate_fields(vlit_draw_list *list, vlit_location colors)
{
    for (unsigned i = 0; i < VLIT_INPUTS; i++) {
        vlit_field *field = &list->fields[i];
        const vlit_element *element = &list->shading.elements[i];
        if (field->size == 0)
            continue;
        field->buffer = list->wanted.locations[element->stream].buffer;
        field->offset = list->wanted.locations[element->stream].offset + element->offset;
    }
    for (unsigned i = 0; i < (list->diffuse_only ? 1U : 2U); i++) {
        vlit_field *field = &list->fields[VLIT_INPUTS + i];
        field->buffer = colors.buffer;
        field->offset = colors.offset + (uint64_t)i * field->size;
    }
}

static void open_range(vlit_draw_list *list, uint32_t count, bool reusable, vlit_location colors)
{
    vlit_open_range *open = &list->open;
    open->lit = (vlit_lit_range){colors, count, list->wanted.size_class};
    open->batched = count;
    open->most = 0;
    open->reusable = reusable;
    for (uint32_t i = 0; i < list->wanted.stream_count; i++)
        open->start[i] = list->wanted.locations[i];
}

void vlit_list_find_room(vlit_draw_list *list)
{
    vlit_open_range *open = &list->open;
    const vlit_location *colors = &open->lit.colors;
    const uint64_t fitting = (colors->buffer->size - colors->offset) / list->wanted.color_stride;
    open->most = (uint32_t)VLIT_MIN(fitting, open->batched + vlit_batch_room(&list->batch));
}

vlit_result vlit_list_add_apart(vlit_draw_list *list, vlit_vertex_range range, bool reusable,
                                vlit_location *colors, vlit_error *error)
{
    const uint64_t stride = list->wanted.color_stride;
    if (reusable && range.count > 0 &&
        vlit_ranges_find(&list->ranges, &list->history, &list->wanted, range, colors))
        return VLIT_OK;

    close_range(list);
    vlit_linear *linear = &list->frame->colors;
    const vlit_request request = {range.first * stride, range.count * stride,
                                  VLIT_MIN(list->wanted.color_stride, 16)};
    VkDeviceSize offset = 0;
    VLIT_TRY(vlit_linear_take(linear, request, &offset, error));
    *colors = (vlit_location){&linear->current->store.buffer, offset + request.skip};
    if (range.count == 0)
        return VLIT_OK;
    VLIT_TRY(vlit_ranges_reserve(&list->ranges, list->vulkan->device.allocator, error));
    locate_fields(list, *colors);
    const vlit_span span = {range.count, range.count,
                            list->draw.mesh ? list->wanted.locations[0].offset : 0};
    VLIT_TRY(vlit_batch_add_range(&list->batch, list->fields, &span, error));

    /* A level's draws are kept apart, since each may later be drawn without the others. Nothing
     * will be lit, so they can all take the same memory. */
    if (list->frame == &list->level) {
        vlit_linear_reset(&list->level.colors);
        vlit_linear_reset(&list->level.copies);
    } else {
        open_range(list, range.count, reusable, *colors);
    }
    return VLIT_OK;
}
