#include "shim/streamed.h"

#include <string.h>

static bool read_vertices(void *user, uint64_t first, size_t count, void *vertices)
{
    const test_scene *scene = user;
    memcpy(vertices, scene->vertices + first, count * sizeof *scene->vertices);
    return true;
}

static bool write_colors(void *user, uint64_t first, size_t count, const void *colors)
{
    const test_scene *scene = user;
    const size_t size = vlit_format_size(scene->draws->diffuse.format);
    for (size_t i = 0; i < 2 * count; i++)
        memcpy((char *)scene->outputs[i % 2] + (first + i / 2) * size,
               (const char *)colors + i * size, size);
    return true;
}

static void make_relative(vlit_attribute *attribute, const test_scene *scene)
{
    if (attribute->data)
        attribute->offset = (uint64_t)((const char *)attribute->data - (char *)scene->vertices);
    attribute->data = NULL;
}

vlit_result streamed_light(vlit_context *context, test_scene *scene, uint64_t memory_budget,
                           uint64_t *finished, vlit_error *error)
{
    vlit_draw draw = scene->draws[0];
    make_relative(&draw.vertices.position, scene);
    make_relative(&draw.vertices.normal, scene);
    for (int i = 0; i < 4; i++)
        make_relative(&draw.vertices.colors[i], scene);
    const vlit_format format = draw.diffuse.format;
    const uint32_t size = vlit_format_size(format);
    draw.mesh = NULL;
    draw.diffuse = (vlit_output){.stride = 2 * size, .format = format};
    draw.specular = (vlit_output){.stride = 2 * size, .format = format, .offset = size};
    memset(scene->outputs[0], 0xc5, scene->vertex_count * size);
    memset(scene->outputs[1], 0xc5, scene->vertex_count * size);

    vlit_job job = scene->job;
    job.draws = &draw;
    const vlit_stream stream = {read_vertices, write_colors, NULL, scene, memory_budget};
    return vlit_job_stream(context, &job, &stream, finished, error);
}
