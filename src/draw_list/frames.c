/* The life of a draw list and of its frames: beginning, recording and preparing. */
#include "draw_list/add.h"
#include "vulkan/prepare.h"

#include <inttypes.h>

static vlit_result check_desc(const vlit_draw_list_desc *desc, vlit_error *error)
{
    const vlit_format format = desc->format;
    if (format != VLIT_FORMAT_NONE && format != VLIT_FORMAT_BGRA8 && format != VLIT_FORMAT_RGBA8 &&
        format != VLIT_FORMAT_HALF4 && format != VLIT_FORMAT_FLOAT4)
        return INVALID("desc.format is %d; it must be BGRA8, RGBA8, HALF4 or FLOAT4", (int)format);
    return RESERVED(desc, "desc.reserved");
}

vlit_result vlit_draw_list_create(vlit_context *context, const vlit_draw_list_desc *desc,
                                  vlit_draw_list **list, vlit_error *error)
{
    static const vlit_draw_list_desc defaults = {0};
    VLIT_REQUIRE(list, error);
    *list = NULL;
    VLIT_TRY(vlit_check_vulkan(context, error));
    desc = desc ? desc : &defaults;
    VLIT_TRY(check_desc(desc, error));

    vlit_vulkan *vulkan = (vlit_vulkan *)context;
    vlit_device *device = &vulkan->device;
    vlit_draw_list *made = vlit_allocate_zeroed(device->allocator, 1, sizeof *made, error);
    if (!made)
        return VLIT_ERROR_MEMORY;
    made->vulkan = vulkan;
    made->format = desc->format ? desc->format : VLIT_FORMAT_BGRA8;
    made->diffuse_only = desc->diffuse_only;
    made->wanted.color_stride = vlit_element_size(made->format) * (desc->diffuse_only ? 1 : 2);
    made->structs.job = vlit_job_default();
    made->level.colors = (vlit_linear){device, "vlit lit colours", VLIT_ACCESS_DEVICE};
    made->level.copies = (vlit_linear){device, "vlit copied vertices", VLIT_ACCESS_UPLOAD};
    for (size_t i = 0; i < VLIT_COUNT(made->frames); i++)
        made->frames[i] = made->level;
    *list = made;
    return VLIT_OK;
}

static void release_frame(vlit_list_frame *frame)
{
    vlit_frame_destroy(frame->tables);
    vlit_linear_release(&frame->colors);
    vlit_linear_release(&frame->copies);
}

void vlit_draw_list_destroy(vlit_draw_list *list)
{
    if (!list)
        return;
    const vlit_allocator *allocator = list->vulkan->device.allocator;
    for (size_t i = 0; i < VLIT_COUNT(list->frames); i++)
        release_frame(&list->frames[i]);
    release_frame(&list->level);
    vlit_history_release(&list->history, allocator);
    vlit_ranges_release(&list->ranges, allocator);
    vlit_batch_release(&list->batch, allocator);
    vlit_release(allocator, list->structs.lights.items);
    vlit_release(allocator, list->structs.light_indices.items);
    vlit_release(allocator, list->structs.matrices.items);
    vlit_release(allocator, list);
}

/* Later draws share nothing with these, so that no recording relies on another's commands. */
static void forget_draws(vlit_draw_list *list)
{
    vlit_list_leave_state(list);
    list->lights_from = VLIT_FROM_NOTHING;
    list->shading.lights = list->extras_made = 0;
    list->history.states.count = list->history.shadings.count = 0;
    for (size_t i = 0; i < VLIT_COUNT(list->constants); i++)
        list->constants[i].size = 0;
    vlit_ranges_reset(&list->ranges);
    vlit_batch_reset(&list->batch, &list->vulkan->device, true);
}

static vlit_result leave_frame(vlit_draw_list *list, vlit_error *error)
{
    VLIT_REQUIRE(list, error);
    if (list->batch.vertices > 0)
        vlit_log(&list->vulkan->base.options.logger, VLIT_LOG_WARNING,
                 "a draw list's draws were dropped, since %s was not called",
                 list->frame == &list->level ? "vlit_draw_list_end_prepare"
                                             : "vlit_draw_list_record");
    forget_draws(list);
    list->frame = NULL;
    return vlit_check_alive(&list->vulkan->device, error);
}

vlit_result vlit_draw_list_begin(vlit_draw_list *list, uint32_t frame_index, vlit_error *error)
{
    VLIT_TRY(leave_frame(list, error));
    if (frame_index >= VLIT_MAX_FRAMES_IN_FLIGHT)
        return INVALID("frame_index is %" PRIu32 "; it says which of the frames in flight this is, "
                       "and must be below %d",
                       frame_index, VLIT_MAX_FRAMES_IN_FLIGHT);
    vlit_list_frame *frame = &list->frames[frame_index];
    if (!frame->tables)
        VLIT_TRY(vlit_frame_create(&list->vulkan->base, &frame->tables, error));
    frame->tables->owns_barriers = true;
    vlit_frame_reset(frame->tables);
    vlit_linear_reset(&frame->colors);
    vlit_linear_reset(&frame->copies);
    list->frame = frame;
    return VLIT_OK;
}

vlit_result vlit_draw_list_copy(vlit_draw_list *list, const void *data, uint32_t stride,
                                uint32_t first, uint32_t count, vlit_binding *binding,
                                vlit_error *error)
{
    VLIT_REQUIRE(binding, error);
    *binding = (vlit_binding){0};
    VLIT_TRY(vlit_list_check_frame(list, error));
    VLIT_REQUIRE(data, error);
    if (stride == 0 || stride > INT32_MAX)
        return INVALID("stride is %" PRIu32 "; it must be the bytes of one element", stride);

    vlit_linear *copies = &list->frame->copies;
    const vlit_request request = {(uint64_t)first * stride, (uint64_t)count * stride, 4};
    VkDeviceSize offset = 0;
    VLIT_TRY(vlit_linear_take(copies, request, &offset, error));
    const vlit_store *store = &copies->current->store;
    memcpy((uint8_t *)store->allocation.mapped + offset + request.skip,
           (const uint8_t *)data + request.skip, (size_t)request.size);
    *binding = (vlit_binding){store->buffer.handle, offset, stride};
    return VLIT_OK;
}

vlit_result vlit_draw_list_record(vlit_draw_list *list, VkCommandBuffer commands, vlit_error *error)
{
    VLIT_TRY(vlit_list_check_frame(list, error));
    VLIT_REQUIRE(commands, error);
    vlit_list_frame *frame = list->frame;
    if (frame == &list->level)
        return INVALID("the draw list is preparing; call vlit_draw_list_end_prepare");
    vlit_vulkan *vulkan = list->vulkan;
    VLIT_TRY(vlit_check_alive(&vulkan->device, error));
    const double start = vlit_seconds();
    vlit_list_leave_state(list);
    VLIT_TRY(vlit_linear_flush(&frame->copies, error));
    VLIT_TRY(vlit_linear_flush(&frame->colors, error));

    vlit_stats stats = {0};
    VLIT_TRY(
        vlit_batch_record(&list->batch, &vulkan->encoder, frame->tables, commands, &stats, error));
    forget_draws(list);
    stats.plan_seconds = vlit_seconds() - start - stats.compile_seconds;
    vulkan->base.stats = stats;
    return VLIT_OK;
}

vlit_result vlit_draw_list_begin_prepare(vlit_draw_list *list, vlit_error *error)
{
    VLIT_TRY(leave_frame(list, error));
    list->frame = &list->level;
    return VLIT_OK;
}

vlit_result vlit_draw_list_end_prepare(vlit_draw_list *list, vlit_error *error)
{
    VLIT_REQUIRE(list, error);
    if (list->frame != &list->level)
        return INVALID("the draw list is not preparing; call vlit_draw_list_begin_prepare first");
    vlit_result result = vlit_check_alive(&list->vulkan->device, error);
    if (result == VLIT_OK)
        result = vlit_prepare_batch(list->vulkan, &list->batch, error);
    forget_draws(list);
    release_frame(&list->level);
    list->frame = NULL;
    return result;
}
