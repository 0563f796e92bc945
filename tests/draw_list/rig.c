#include "draw_list/rig.h"

#include "model/backend.h"

#include <math.h>

/* Some bytes of a binding, and either the job whose colours they are or what they are a copy of. */
struct rig_expectation {
    rig_expectation *next;
    VkBuffer buffer;
    VkBufferCopy region;

    vlit_job job;
    vlit_draw draw;
    vlit_pose pose;
    vlit_pose_attributes pose_attributes;

    const uint8_t *copied;
    uint32_t stride, size, count;

    size_t owned_count;
    void *owned[VLIT_ALL_ATTRIBUTES + 3];
};

static test_engine *engine;
static vlit_context *shared;

void rig_use_list(rig *self, vlit_context *context, vlit_draw_list_desc desc)
{
    vlit_draw_list_destroy(self->list);
    self->context = context;
    self->desc = desc;
    assert_ok(vlit_draw_list_create(context, &desc, &self->list, ERR));
    assert_ok(vlit_draw_list_begin(self->list, 0, ERR));
}

int rig_set_up(void **state)
{
    if (!engine) {
        engine = engine_create();
        shared = engine_import(&engine->device, NULL);
    }
    rig *self = test_allocate(1, sizeof *self);
    self->engine = engine;
    self->commands = engine_commands_create(engine);
    rig_use_list(self, shared, (vlit_draw_list_desc){0});
    assert_ok(vlit_d3d_create(NULL, &self->d3d, ERR));
    rig_set_light(self, 0, 0.5F);
    rig_set_light(self, 7, 0.2F);
    rig_set_material(self, 0.5F);
    rig_set(self, VLIT_D3DRS_SPECULARENABLE, 1);
    rig_set(self, VLIT_D3DRS_AMBIENT, 0x00102030);
    *state = self;
    return 0;
}

static void forget_expectations(rig *self)
{
    while (self->expectations) {
        rig_expectation *first = self->expectations;
        self->expectations = first->next;
        for (size_t i = 0; i < first->owned_count; i++)
            free(first->owned[i]);
        free(first);
    }
}

int rig_tear_down(void **state)
{
    rig *self = *state;
    engine_commands_destroy(&self->commands);
    forget_expectations(self);
    vlit_draw_list_destroy(self->list);
    vlit_d3d_destroy(self->d3d);
    for (size_t i = 0; i < self->buffer_count; i++) {
        vlit_buffer_release(self->registered[i]);
        engine_buffer_destroy(engine, &self->buffers[i]);
    }
    if (self->context != shared)
        test_context_destroy(self->context);
    free(self);
    return 0;
}

void nothing_is_left(void **state)
{
    (void)state;
    if (!engine)
        return;
    test_context_destroy(shared);
    shim_assert_clean();
    engine_destroy(engine);
    engine = NULL;
}

/* ---- Vertices and state ---- */

rig_vertex *rig_make_vertices(size_t count, uint64_t seed)
{
    rig_vertex *vertices = test_allocate(count, sizeof *vertices);
    for (size_t i = 0; i < count; i++) {
        const float a = (float)((i * 37 + seed * 101) % 1009) / 100, b = (float)(i % 97) / 97;
        vertices[i] = (rig_vertex){{sinf(a), b, 3 + cosf(a)},
                                   {0.6F * sinf(3 * a), 0.6F * cosf(3 * a), -0.8F},
                                   (uint32_t)(i + seed) * 2654435761U | 0x00404040,
                                   {a, b}};
    }
    return vertices;
}

const vlit_buffer *rig_upload(rig *self, const void *data, size_t size)
{
    assert_true(self->buffer_count < RIG_MOST_BUFFERS);
    const size_t index = self->buffer_count++;
    engine_buffer *buffer = &self->buffers[index];
    const VkBufferUsageFlags usage =
        VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_SRC_BIT |
        VK_BUFFER_USAGE_TRANSFER_DST_BIT |
        (engine->device.buffer_device_address ? VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT : 0);
    *buffer = engine_buffer_create(engine, size, usage);
    memcpy(buffer->bytes, data, size);
    assert_ok(vlit_buffer_register(self->context, &buffer->desc, &self->registered[index], ERR));
    return self->registered[index];
}

vlit_d3d_input rig_mesh(rig *self, size_t count)
{
    rig_vertex *vertices = rig_make_vertices(count, self->buffer_count);
    const vlit_buffer *buffer = rig_upload(self, vertices, count * sizeof *vertices);
    free(vertices);
    return (vlit_d3d_input){.fvf = RIG_FVF, .buffer = buffer};
}

void rig_move(rig *self, float x)
{
    const float world[16] = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, 0, 0, 1};
    assert_ok(vlit_d3d_set_transform(self->d3d, VLIT_D3DTS_WORLD, world, ERR));
}

void rig_set_light(rig *self, uint32_t index, float red)
{
    const vlit_d3d_light light = {VLIT_LIGHT_POINT,
                                  .Diffuse = {red, 0.4F, 0.3F},
                                  .Specular = {0.5F, red, 0.5F},
                                  .Position = {(float)(index % 4) - 1, 1, 0},
                                  .Range = 100,
                                  .Attenuation0 = 1};
    assert_ok(vlit_d3d_set_light(self->d3d, index, &light, ERR));
    assert_ok(vlit_d3d_light_enable(self->d3d, index, true, ERR));
}

void rig_set_material(rig *self, float green)
{
    const vlit_d3d_material material = {
        {0.9F, green, 0.7F, 1}, {1, 1, 1, 1}, {0.8F, green, 0.8F, 1}, {0, green / 3, 0, 0}, 6};
    assert_ok(vlit_d3d_set_material(self->d3d, &material, ERR));
}

void rig_set(rig *self, uint32_t state, uint32_t value)
{
    assert_ok(vlit_d3d_set_render_state(self->d3d, state, value, ERR));
}

/* ---- Expecting ---- */

static rig_expectation *expect(rig *self, vlit_binding binding, uint32_t first, uint64_t size)
{
    rig_expectation *made = test_allocate(1, sizeof *made);
    assert_true(binding.buffer && binding.offset < INT32_MAX);
    made->buffer = binding.buffer;
    made->region.srcOffset = binding.offset + (uint64_t)first * binding.stride;
    made->region.size = size;
    made->next = self->expectations;
    self->expectations = made;
    return made;
}

static void *keep(rig_expectation *owner, const void *data, size_t stride, size_t size,
                  size_t count)
{
    uint8_t *kept = test_allocate(count + 1, size);
    for (size_t i = 0; i < count; i++)
        memcpy(kept + i * size, (const uint8_t *)data + i * stride, size);
    return owner->owned[owner->owned_count++] = kept;
}

static const void *host_bytes(const rig *self, const vlit_buffer *buffer, const void *data)
{
    for (size_t i = 0; i < self->buffer_count; i++)
        data = self->registered[i] == buffer ? self->buffers[i].bytes : data;
    return data;
}

static void keep_vertices(const rig *self, rig_expectation *owner)
{
    vlit_draw *draw = &owner->draw;
    if (draw->vertices.pose)
        owner->pose_attributes = *draw->vertices.pose;
    draw->vertices.pose = &owner->pose_attributes;
    for (unsigned i = 0; i < VLIT_ALL_ATTRIBUTES; i++) {
        vlit_attribute *given = vlit_attribute_edit(&draw->vertices, i);
        if (!given->format)
            continue;
        given->data = host_bytes(self, given->buffer, given->data);
        const void *kept = keep(owner, vlit_attribute_address(given, draw->first_vertex),
                                vlit_stride(given->stride, given->format),
                                vlit_format_size(given->format), (size_t)draw->vertex_count);
        *given = (vlit_attribute){kept, 0, given->format};
    }
    draw->first_vertex = 0;
    draw->mesh = NULL;
}

static void keep_pose(const rig *self, rig_expectation *owner)
{
    vlit_pose *pose = &owner->pose;
    *pose = *owner->draw.pose;
    owner->draw.pose = pose;
    if (pose->influences == 0)
        return;
    pose->matrices = host_bytes(self, pose->matrix_buffer, pose->matrices);
    pose->matrices = keep(owner, vlit_pose_matrix(pose, 0), 64, 64, pose->matrix_count);
    pose->matrix_buffer = NULL;
    pose->matrix_offset = 0;
}

void rig_expect(rig *self, const vlit_job *job, const vlit_draw *draw, uint32_t first,
                vlit_binding colors)
{
    const vlit_format format = self->desc.format ? self->desc.format : VLIT_FORMAT_BGRA8;
    const uint32_t size = vlit_format_size(format);
    assert_int_equal(colors.stride, self->desc.diffuse_only ? size : 2 * size);
    rig_expectation *made = expect(self, colors, first, draw->vertex_count * colors.stride);
    made->job = *job;
    made->job.lights =
        keep(made, job->lights, sizeof *job->lights, sizeof *job->lights, job->light_count);
    made->job.draws = &made->draw;
    made->job.draw_count = 1;
    made->draw = *draw;
    made->draw.light_indices = keep(made, draw->light_indices, 4, 4, draw->light_index_count);
    made->draw.geometry = NULL;
    made->draw.diffuse = (vlit_output){.stride = colors.stride, .format = format};
    made->draw.specular = (vlit_output){
        .stride = colors.stride, .format = self->desc.diffuse_only ? 0 : format, .offset = size};
    keep_vertices(self, made);
    if (draw->pose)
        keep_pose(self, made);
}

void rig_expect_d3d(rig *self, vlit_d3d_input input, uint32_t first, uint32_t count,
                    vlit_binding colors)
{
    static vlit_d3d_pose pose;
    vlit_job job;
    vlit_draw draw;
    input.first += first;
    assert_ok(vlit_d3d_describe_posed(self->d3d, &input, NULL, count, &job, &draw, &pose, ERR));
    rig_expect(self, &job, &draw, first, colors);
}

void rig_expect_copy(rig *self, vlit_binding copy, const void *data, uint32_t stride, uint32_t size,
                     uint32_t first, uint32_t count)
{
    rig_expectation *made = expect(self, copy, first, (uint64_t)(count - 1) * copy.stride + size);
    made->copied = keep(made, (const uint8_t *)data + (size_t)first * stride, stride, size, count);
    made->stride = copy.stride;
    made->size = size;
    made->count = count;
}

vlit_draw_bindings rig_draw(rig *self, vlit_d3d_input input, int32_t base_vertex,
                            uint32_t min_index, uint32_t count)
{
    vlit_draw_bindings bindings = {0};
    assert_ok(vlit_draw_list_add_d3d(self->list, self->d3d, &input, base_vertex, min_index, count,
                                     &bindings, ERR));
    rig_expect_d3d(self, input, (uint32_t)base_vertex + min_index, count, bindings.colors);
    return bindings;
}

vlit_draw_bindings rig_draw_structs(rig *self, const vlit_job *job, const vlit_draw *draw)
{
    vlit_draw_bindings bindings = {0};
    assert_ok(vlit_draw_list_set_lights(self->list, job, ERR));
    assert_ok(vlit_draw_list_add(self->list, draw, &bindings, ERR));
    rig_expect(self, job, draw, (uint32_t)draw->first_vertex, bindings.colors);
    return bindings;
}

/* ---- Checking ---- */

static vlit_stats record(rig *self)
{
    assert_ok(vlit_draw_list_record(self->list, self->commands.buffer, ERR));
    return vlit_context_stats(self->context);
}

vlit_stats rig_light(rig *self)
{
    engine_begin(&self->commands);
    const vlit_stats stats = record(self);
    engine_submit(&self->commands);
    engine_wait(&self->commands);
    return stats;
}

static void check(rig_expectation *expected, uint8_t *bytes)
{
    for (size_t i = 0; i < expected->count; i++)
        assert_memory_equal(bytes + i * expected->stride, expected->copied + i * expected->size,
                            expected->size);
    if (expected->copied)
        return;
    expected->draw.diffuse.data = bytes;
    expected->draw.specular.data = expected->draw.specular.format ? bytes : NULL;
    test_compare(NULL, &expected->job);
}

vlit_stats rig_check(rig *self, bool records)
{
    VkDeviceSize size = 4;
    for (rig_expectation *each = self->expectations; each; each = each->next) {
        each->region.dstOffset = size;
        size += each->region.size;
    }
    engine_buffer readback = engine_buffer_create(engine, size, VK_BUFFER_USAGE_TRANSFER_DST_BIT);
    VkCommandBuffer commands = engine_begin(&self->commands);
    const vlit_stats stats = records ? record(self) : (vlit_stats){0};
    for (const rig_expectation *each = self->expectations; each; each = each->next) {
        if (each->region.size > 0)
            vkCmdCopyBuffer(commands, each->buffer, readback.desc.buffer, 1, &each->region);
    }
    const VkMemoryBarrier to_host = {VK_STRUCTURE_TYPE_MEMORY_BARRIER, NULL,
                                     VK_ACCESS_TRANSFER_WRITE_BIT, VK_ACCESS_HOST_READ_BIT};
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_HOST_BIT, 0, 1,
                         &to_host, 0, NULL, 0, NULL);
    engine_submit(&self->commands);
    engine_wait(&self->commands);

    for (rig_expectation *each = self->expectations; each; each = each->next)
        check(each, readback.bytes + each->region.dstOffset);
    forget_expectations(self);
    engine_buffer_destroy(engine, &readback);
    test_assert_no_messages();
    assert_int_equal(shim_take_complaints(), 0);
    return stats;
}

vlit_stats rig_finish(rig *self)
{
    const vlit_stats stats = rig_check(self, true);
    assert_ok(vlit_draw_list_begin(self->list, 0, ERR));
    return stats;
}
