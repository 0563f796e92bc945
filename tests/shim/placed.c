#include "shim/placed.h"

#include "model/format.h"
#include "support/check.h"

#include <stdlib.h>
#include <string.h>

enum {
    ATTRIBUTES = VLIT_ALL_ATTRIBUTES,
    FILLER = 0xc5
};

static vlit_attribute *attribute_of(vlit_draw *draw, uint32_t field)
{
    return vlit_attribute_edit(&draw->vertices, field);
}

static vlit_output *output_of(vlit_draw *draw, uint32_t field)
{
    return vlit_output_edit(draw, field - ATTRIBUTES);
}

static uint32_t make_odd(uint32_t bytes)
{
    return bytes % 8 == 0 ? bytes + 4 : bytes;
}

static void lay_out(placed_scene *placed, placed_layout layout)
{
    static const uint32_t order[PLACED_FIELDS] = {0, 10, 1, 2, 11, 3, 4, 5, 6, 12, 7, 8, 13, 9};
    vlit_draw *pattern = placed->scene->draws;
    uint32_t ends[PLACED_FIELDS] = {0};
    for (uint32_t i = 0; i < PLACED_FIELDS; i++) {
        const uint32_t number = order[i];
        placed_field *field = &placed->fields[number];
        field->format = number < ATTRIBUTES ? attribute_of(pattern, number)->format
                                            : output_of(pattern, number)->format;
        if (!field->format)
            continue;
        field->buffer = layout == PLACED_SPREAD ? placed->buffer_count
                                                : layout != PLACED_IN_PLACE && number >= ATTRIBUTES;
        if (field->buffer == placed->buffer_count)
            placed->buffer_count++;
        field->constant =
            number < ATTRIBUTES && attribute_of(pattern, number)->stride == VLIT_STRIDE_CONSTANT;
        field->offset = make_odd(ends[field->buffer]);
        ends[field->buffer] = field->offset + vlit_padded_size(field->format);
    }
    for (placed_field *field = placed->fields; field < placed->fields + PLACED_FIELDS; field++) {
        field->stride = make_odd(ends[field->buffer]) + (layout == PLACED_EVEN ? 4 : 0);
        field->offset += 264 * field->buffer;
    }
}

static size_t place_of(const placed_field *field, size_t vertex)
{
    return field->offset + (field->constant ? 0 : vertex * field->stride);
}

static size_t buffer_size(const placed_scene *placed, uint32_t buffer)
{
    size_t size = 0;
    for (uint32_t i = 0; i < PLACED_FIELDS; i++) {
        const placed_field *field = &placed->fields[i];
        const size_t end =
            place_of(field, placed->scene->vertex_count - 1) + vlit_padded_size(field->format);
        if (field->format && field->buffer == buffer && end > size)
            size = end;
    }
    return size;
}

/* What a buffer holds before lighting. */
static void write_image(const placed_scene *placed, uint32_t buffer, uint8_t *bytes)
{
    memset(bytes, FILLER, placed->buffers[buffer].desc.size);
    for (uint32_t i = 0; i < ATTRIBUTES; i++) {
        const placed_field *field = &placed->fields[i];
        const vlit_attribute *from = attribute_of(placed->scene->draws, i);
        if (!field->format || field->buffer != buffer)
            continue;
        for (size_t v = 0; v < placed->scene->vertex_count; v++)
            memcpy(bytes + place_of(field, v), vlit_attribute_address(from, v),
                   vlit_format_size(field->format));
    }
}

void placed_fill(placed_scene *placed)
{
    for (uint32_t i = 0; i < placed->buffer_count; i++)
        write_image(placed, i, placed->buffers[i].bytes);
}

static void take_colors(const placed_scene *placed, uint32_t number, uint8_t *expected)
{
    const placed_field *field = &placed->fields[number];
    const size_t size = vlit_format_size(field->format);
    for (size_t i = 0; i < placed->scene->job.draw_count; i++) {
        vlit_draw *draw = &placed->scene->draws[i];
        for (size_t v = 0; v < draw->vertex_count && size > 0; v++) {
            const size_t at = place_of(field, draw->first_vertex + v);
            const uint8_t *color = placed->buffers[field->buffer].bytes + at;
            memcpy(vlit_output_address(output_of(draw, number), v), color, size);
            memcpy(expected + at, color, size);
        }
    }
}

void placed_fetch(placed_scene *placed)
{
    for (uint32_t i = 0; i < placed->buffer_count; i++) {
        const engine_buffer *buffer = &placed->buffers[i];
        uint8_t *expected = test_allocate(buffer->desc.size, 1);
        write_image(placed, i, expected);
        for (uint32_t number = ATTRIBUTES; number < PLACED_FIELDS; number++) {
            if (placed->fields[number].buffer == i)
                take_colors(placed, number, expected);
        }
        const bool untouched = memcmp(expected, buffer->bytes, buffer->desc.size) == 0;
        free(expected);
        if (!untouched)
            fail_msg("bytes that hold no colour have changed in buffer %u", i);
    }
}

placed_scene placed_create(test_engine *engine, test_scene *scene, placed_layout layout, bool texel)
{
    placed_scene placed = {scene, engine};
    placed.draws = test_allocate(scene->job.draw_count, sizeof *placed.draws);
    placed.geometry = test_allocate(scene->job.draw_count, sizeof *placed.geometry);
    lay_out(&placed, layout);
    const VkBufferUsageFlags usage =
        VK_BUFFER_USAGE_STORAGE_BUFFER_BIT |
        (texel ? VK_BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT : 0) |
        (engine->device.buffer_device_address ? VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT : 0);
    for (uint32_t i = 0; i < placed.buffer_count; i++)
        placed.buffers[i] = engine_buffer_create(engine, buffer_size(&placed, i), usage);
    placed_fill(&placed);
    return placed;
}

static void point_at_buffers(const placed_scene *placed, vlit_draw *draw)
{
    for (uint32_t i = 0; i < PLACED_FIELDS; i++) {
        const placed_field *field = &placed->fields[i];
        const vlit_buffer *buffer = placed->registered[field->buffer];
        if (field->format && i < ATTRIBUTES)
            *attribute_of(draw, i) =
                (vlit_attribute){NULL, field->constant ? VLIT_STRIDE_CONSTANT : field->stride,
                                 field->format, buffer, field->offset};
        else if (field->format)
            *output_of(draw, i) = (vlit_output){NULL, field->stride, field->format, buffer,
                                                place_of(field, draw->first_vertex)};
    }
}

void placed_update_job(placed_scene *placed)
{
    placed->job = placed->scene->job;
    placed->job.draws = placed->draws;
    for (size_t i = 0; i < placed->job.draw_count; i++) {
        vlit_draw *draw = &placed->draws[i];
        *draw = placed->scene->draws[i];
        if (draw->vertices.pose)
            draw->vertices.pose = &placed->pose_attributes;
        if (draw->geometry) {
            placed->geometry[i] = *draw->geometry;
            draw->geometry = &placed->geometry[i];
        }
        point_at_buffers(placed, draw);
    }
}

vlit_result placed_register(placed_scene *placed, vlit_context *context, vlit_error *error)
{
    vlit_result result = VLIT_OK;
    for (uint32_t i = 0; i < placed->buffer_count && result == VLIT_OK; i++) {
        if (!placed->registered[i])
            result = vlit_buffer_register(context, &placed->buffers[i].desc, &placed->registered[i],
                                          error);
    }
    placed_update_job(placed);
    return result;
}

void placed_release(placed_scene *placed)
{
    for (uint32_t i = 0; i < placed->buffer_count; i++) {
        vlit_buffer_release(placed->registered[i]);
        placed->registered[i] = NULL;
    }
}

void placed_destroy(placed_scene *placed)
{
    placed_release(placed);
    for (uint32_t i = 0; i < placed->buffer_count; i++)
        engine_buffer_destroy(placed->engine, &placed->buffers[i]);
    free(placed->draws);
    free(placed->geometry);
}

static uint64_t queue_calls(void)
{
    return shim_calls("vkQueue") + shim_calls("vkWait");
}

vlit_result placed_light(placed_scene *placed, vlit_frame *frame, vlit_error *error)
{
    engine_commands commands = engine_commands_create(placed->engine);
    placed_fill(placed);
    vlit_frame_reset(frame);
    const uint64_t queue_calls_before = queue_calls();
    const uint64_t commands_before = shim_calls("vkCmd");
    const vlit_result result =
        vlit_frame_record(frame, engine_begin(&commands), &placed->job, error);
    engine_submit(&commands);
    engine_commands_destroy(&commands);
    assert_int_equal(queue_calls(), queue_calls_before);
    if (result != VLIT_OK)
        assert_int_equal(shim_calls("vkCmd"), commands_before);
    placed_fetch(placed);
    return result;
}

void placed_light_and_compare(test_engine *engine, vlit_context *context, test_scene *scene,
                              placed_layout layout, bool texel)
{
    placed_scene placed = placed_create(engine, scene, layout, texel);
    vlit_frame *frame = NULL;
    assert_ok(placed_register(&placed, context, &test_error));
    assert_ok(vlit_frame_create(context, &frame, &test_error));
    assert_ok(placed_light(&placed, frame, &test_error));
    test_compare(context, &scene->job);
    vlit_frame_destroy(frame);
    placed_destroy(&placed);
}
