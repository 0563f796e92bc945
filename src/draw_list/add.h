/* The steps that the two kinds of draw share. */
#ifndef VLIT_DRAW_LIST_ADD_H
#define VLIT_DRAW_LIST_ADD_H

#include "draw_list/list.h"

/* ---- Changing the state ---- */

/* Comes first. Until the caller sets `state_from` again, the list has no current state. */
void vlit_list_leave_state(vlit_draw_list *list);
/* Of a valid job, whose lights must stay as they are while `lights_from` says so. */
vlit_result vlit_list_use_lights(vlit_draw_list *list, const vlit_job *job, vlit_origin origin,
                                 vlit_error *error);
/* Gives the draw the list's formats of colours, and no other output. */
void vlit_list_set_outputs(const vlit_draw_list *list, vlit_draw *draw);
/* Lays out the streams of `list->shading.elements`. The caller may then add to `copied`, and must
 * finish each layout. */
void vlit_list_lay_out_streams(vlit_draw_list *list);
/* Makes a state of the valid `list->draw`. With `world_only`, nothing else of it has changed. */
vlit_result vlit_list_enter_state(vlit_draw_list *list, bool world_only, vlit_error *error);

/* ---- Adding vertices ---- */

/* Finds one stream on the device. If that takes a copy, it fills in `copy`. The message is to
 * follow the stream's name. */
static inline vlit_result vlit_list_find_stream(vlit_draw_list *list, uint32_t stream,
                                                const vlit_stream_source *source,
                                                vlit_vertex_range range, vlit_binding *copy,
                                                vlit_error *error)
{
    const vlit_stream_layout *layout = &list->wanted.layouts[stream];
    vlit_location *location = &list->wanted.locations[stream];
    if (!source->data)
        return vlit_stream_locate(&list->vulkan->device, layout, source, range, location, error);
    VLIT_TRY(vlit_stream_copy(&list->frame->copies, layout, source, range, &list->constants[stream],
                              location, error));
    *copy = (vlit_binding){location->buffer->handle,
                           location->offset - (uint64_t)range.first * layout->device_stride,
                           layout->device_stride};
    return VLIT_OK;
}

/* For vertices that the open range cannot take. */
vlit_result vlit_list_add_apart(vlit_draw_list *list, vlit_vertex_range range, bool reusable,
                                vlit_location *colors, vlit_error *error);

/* Sets `list->open.most`. */
void vlit_list_find_room(vlit_draw_list *list);

static inline bool vlit_list_join_open(vlit_draw_list *list, vlit_vertex_range range,
                                       vlit_location *colors)
{
    vlit_open_range *open = &list->open;
    uint32_t index = 0;
    if (open->lit.count == 0 || range.count == 0 ||
        !vlit_starts_within(&list->wanted, open->start, open->lit.count, &index))
        return false;
    if (open->most == 0)
        vlit_list_find_room(list);
    const uint64_t end = (uint64_t)index + range.count;
    if (end > open->most || !vlit_share_colors(&list->wanted, range, &open->lit, index, colors))
        return false;
    open->lit.count = VLIT_MAX(open->lit.count, (uint32_t)end);
    return true;
}

/* For the vertices whose streams were just found. Fresh copies are not `reusable`, since no later
 * draw can name them. */
static inline vlit_result vlit_list_add_vertices(vlit_draw_list *list, vlit_vertex_range range,
                                                 bool reusable, vlit_binding *binding,
                                                 vlit_error *error)
{
    vlit_location colors;
    list->wanted.size_class = vlit_size_class_of(&list->batch, range.count);
    if (!vlit_list_join_open(list, range, &colors))
        VLIT_TRY(vlit_list_add_apart(list, range, reusable, &colors, error));
    *binding = (vlit_binding){colors.buffer->handle,
                              colors.offset - (uint64_t)range.first * list->wanted.color_stride,
                              list->wanted.color_stride};
    return VLIT_OK;
}

#endif
