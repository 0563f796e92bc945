/* Streaming through two chunks: the callbacks work on one while the backend lights the other. */
#include "api/run.h"
#include "model/format.h"

#include <inttypes.h>

enum {
    CHUNKS = 2,
    /* A backend may stage a copy of each chunk, and that comes out of the same budget. */
    CHUNK_COPIES = 2 * CHUNKS,
    FEWEST_VERTICES = 64,
    MOST_VERTICES = 1 << 18, /* larger chunks only fall out of the caches */
    DEFAULT_BUDGET = 64 << 20,
};

typedef struct streamer {
    vlit_context *context;
    const vlit_stream *stream;
    const vlit_draw *draw;
    uint32_t vertex_size, color_size;
    size_t chunk_vertices;
    uint8_t *vertices[CHUNKS], *colors[CHUNKS];
    vlit_pose_attributes pose_attributes[CHUNKS];
    vlit_geometry_outputs geometry[CHUNKS];
    uint64_t finished;
} streamer;

/* Adds one field to a record whose stride is `*size`, or still unknown if that is 0. A constant
 * attribute is no part of the record. */
static vlit_result fit_field(uint32_t *size, const char *name, vlit_format format, uint32_t stride,
                             uint64_t offset, vlit_error *error)
{
    if (format == VLIT_FORMAT_NONE || stride == VLIT_STRIDE_CONSTANT)
        return VLIT_OK;
    stride = vlit_stride(stride, format);
    if (*size != 0 && stride != *size)
        return VLIT_FAIL(error, VLIT_ERROR_INVALID,
                         "draws[0]: %s.stride is %" PRIu32 ", but the others' is %" PRIu32
                         "; a stream interleaves them",
                         name, stride, *size);
    if (offset > stride - vlit_format_size(format))
        return VLIT_FAIL(error, VLIT_ERROR_INVALID,
                         "draws[0]: %s.offset is %" PRIu64 ", past the stride of %" PRIu32, name,
                         offset, stride);
    *size = stride;
    return VLIT_OK;
}

static vlit_result size_chunks(streamer *self, vlit_error *error)
{
    for (unsigned i = 0; i < VLIT_ALL_ATTRIBUTES; i++) {
        const vlit_attribute *field = vlit_attribute_at(&self->draw->vertices, i);
        VLIT_TRY(fit_field(&self->vertex_size, vlit_attribute_name(i),
                           vlit_used_format(self->draw, i), field->stride, field->offset, error));
    }
    for (unsigned i = 0; i < VLIT_ALL_OUTPUTS; i++) {
        const vlit_output *field = vlit_output_at(self->draw, i);
        VLIT_TRY(fit_field(&self->color_size, vlit_output_name(i), field->format, field->stride,
                           field->offset, error));
    }
    const uint64_t budget =
        self->stream->memory_budget ? self->stream->memory_budget : DEFAULT_BUDGET;
    const uint64_t each = CHUNK_COPIES * ((uint64_t)self->vertex_size + self->color_size);
    if (budget < each * FEWEST_VERTICES)
        return VLIT_FAIL(error, VLIT_ERROR_LIMIT,
                         "stream.memory_budget is %" PRIu64 " bytes; these vertices need %" PRIu64,
                         budget, each * FEWEST_VERTICES);
    const uint64_t fitting = VLIT_MIN(budget / VLIT_MAX(each, 1), MOST_VERTICES);
    self->chunk_vertices =
        (size_t)VLIT_MIN(fitting - fitting % FEWEST_VERTICES, self->draw->vertex_count);
    return VLIT_OK;
}

/* The memory stays with the context: touching new pages can take as long as lighting ten million
 * vertices. */
static vlit_result allocate_chunks(streamer *self, vlit_error *error)
{
    vlit_context *context = self->context;
    const uint64_t vertex_bytes =
        vlit_round_up((uint64_t)self->chunk_vertices * self->vertex_size, 64);
    const uint64_t color_bytes =
        vlit_round_up((uint64_t)self->chunk_vertices * self->color_size, 64);
    const uint64_t size = CHUNKS * (vertex_bytes + color_bytes);
    if (size != context->stream_size) {
        vlit_release(&context->options.allocator, context->stream_memory);
        context->stream_memory = vlit_allocate_zeroed(&context->options.allocator, size, 1, error);
        context->stream_size = context->stream_memory ? size : 0;
    }
    if (!context->stream_memory)
        return VLIT_ERROR_MEMORY;
    for (size_t i = 0; i < CHUNKS; i++) {
        self->vertices[i] = context->stream_memory + i * vertex_bytes;
        self->colors[i] = context->stream_memory + CHUNKS * vertex_bytes + i * color_bytes;
    }
    return VLIT_OK;
}

static vlit_result cancelled(const streamer *self, const char *callback, vlit_error *error)
{
    return VLIT_FAIL(error, VLIT_ERROR_CANCELLED,
                     "stream.%s cancelled the stream after %" PRIu64 " vertices", callback,
                     self->finished);
}

static size_t chunk_size(const streamer *self, uint64_t first)
{
    return (size_t)VLIT_MIN(self->chunk_vertices, self->draw->vertex_count - first);
}

static vlit_draw describe_chunk(streamer *self, size_t slot, size_t count)
{
    const vlit_draw *draw = self->draw;
    vlit_draw chunk = *draw;
    chunk.first_vertex = 0;
    chunk.vertex_count = count;
    chunk.vertices.pose = &self->pose_attributes[slot];
    for (unsigned i = 0; i < VLIT_ALL_ATTRIBUTES; i++) {
        const vlit_attribute *from = vlit_attribute_at(&draw->vertices, i);
        if (vlit_used_format(draw, i))
            *vlit_attribute_edit(&chunk.vertices, i) =
                (vlit_attribute){from->data ? from->data : self->vertices[slot], from->stride,
                                 from->format, NULL, from->offset};
    }
    if (draw->geometry) {
        self->geometry[slot] = *draw->geometry;
        chunk.geometry = &self->geometry[slot];
    }
    for (unsigned i = 0; i < VLIT_ALL_OUTPUTS; i++) {
        if (vlit_output_at(draw, i)->format)
            vlit_output_edit(&chunk, i)->data = self->colors[slot];
    }
    return chunk;
}

static vlit_result start_chunk(streamer *self, uint64_t first, vlit_error *error)
{
    const size_t slot = (size_t)(first / self->chunk_vertices % CHUNKS);
    const size_t count = chunk_size(self, first);
    if (!self->stream->read(self->stream->user, self->draw->first_vertex + first, count,
                            self->vertices[slot]))
        return cancelled(self, "read", error);

    const vlit_draw chunk = describe_chunk(self, slot, count);
    self->context->cuts.count = 0;
    return self->context->calls->start(self->context, &chunk, 1, error);
}

static vlit_result deliver_chunk(streamer *self, uint32_t still_in_flight, vlit_error *error)
{
    const vlit_stream *stream = self->stream;
    const size_t slot = (size_t)(self->finished / self->chunk_vertices % CHUNKS);
    const size_t count = chunk_size(self, self->finished);
    VLIT_TRY(vlit_run_finish(self->context, still_in_flight, error));
    if (!stream->write(stream->user, self->draw->first_vertex + self->finished, count,
                       self->colors[slot]))
        return cancelled(self, "write", error);
    self->finished += count;
    if (stream->progress &&
        !stream->progress(stream->user, self->finished, self->draw->vertex_count))
        return cancelled(self, "progress", error);
    return VLIT_OK;
}

static vlit_result pump(streamer *self, vlit_error *error)
{
    VLIT_TRY(allocate_chunks(self, error));
    for (uint64_t first = 0; first < self->draw->vertex_count; first += chunk_size(self, first)) {
        VLIT_TRY(start_chunk(self, first, error));
        if (first > 0)
            VLIT_TRY(deliver_chunk(self, 1, error));
    }
    return deliver_chunk(self, 0, error);
}

static vlit_result check_stream(const vlit_job *job, const vlit_stream *stream, vlit_error *error)
{
    VLIT_REQUIRE(job, error);
    VLIT_REQUIRE(stream, error);
    VLIT_REQUIRE(stream->read, error);
    VLIT_REQUIRE(stream->write, error);
    if (job->draw_count != 1)
        return VLIT_FAIL(error, VLIT_ERROR_INVALID, "draw_count is %zu; a stream takes one draw",
                         job->draw_count);
    return vlit_validate_reserved(stream->reserved, sizeof stream->reserved, "stream.reserved",
                                  error);
}

vlit_result vlit_job_stream(vlit_context *context, const vlit_job *job, const vlit_stream *stream,
                            uint64_t *finished, vlit_error *error)
{
    if (finished)
        *finished = 0;
    VLIT_REQUIRE(context, error);
    VLIT_TRY(check_stream(job, stream, error));
    VLIT_TRY(vlit_run_begin(context, job, VLIT_PLACE_STREAM, error));
    streamer self = {.context = context, .stream = stream, .draw = job->draws};
    VLIT_TRY(size_chunks(&self, error));
    if (self.chunk_vertices == 0)
        return VLIT_OK;

    vlit_result result = pump(&self, error);
    if (result == VLIT_ERROR_CANCELLED) {
        const vlit_result drained = vlit_run_finish(context, 0, error);
        result = drained == VLIT_OK ? result : drained;
    }
    context->cuts.count = 0;
    context->stats.vertices = self.finished;
    if (finished)
        *finished = self.finished;
    return result;
}
