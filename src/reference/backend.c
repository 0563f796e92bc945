/* The reference as a backend: the equations for one vertex after another, on every core. */
#include "model/format.h"
#include "model/pool.h"
#include "reference/vertex.h"

enum {
    TASKS_PER_THREAD = 16,
    LEAST_TASK_WORK = 4096 /* vertices times lights */
};

typedef struct reference_context {
    vlit_context base;
    ref_scene scene;
    vlit_pool pool;
} reference_context;

typedef struct reference_mesh {
    vlit_mesh base;
    vlit_vertices vertices; /* each attribute owns a tightly packed copy */
    vlit_pose_attributes pose;
} reference_mesh;

/* The draws' vertices are numbered as one run, and each task takes `share` of them. */
typedef struct reference_run {
    const ref_scene *scene;
    const vlit_draw *draws;
    size_t draw_count;
    uint64_t share;
} reference_run;

static void write_element(const vlit_output *output, uint64_t element, const double exact[4])
{
    if (output->format == VLIT_FORMAT_NONE)
        return;
    const float value[4] = {(float)exact[0], (float)exact[1], (float)exact[2], (float)exact[3]};
    vlit_format_write(output->format, value, vlit_output_address(output, element));
}

static void light_elements(const ref_scene *scene, const vlit_draw *from, uint64_t first,
                           uint64_t count)
{
    const reference_mesh *mesh = (const reference_mesh *)from->mesh;
    const ref_draw draw = vlit_ref_draw(scene, from, mesh ? &mesh->vertices : &from->vertices);
    for (uint64_t element = first; element < first + count; element++) {
        const ref_vertex vertex = vlit_ref_vertex(&draw, element);
        double color[CHANNELS];
        vlit_ref_light_vertex(&draw, &vertex, color);
        vlit_ref_clamp(from, color);
        write_element(&from->diffuse, element, &color[DIFFUSE]);
        write_element(&from->specular, element, &color[SPECULAR]);
        for (unsigned i = VLIT_OUTPUTS; i < VLIT_ALL_OUTPUTS && from->geometry; i++) {
            double value[4];
            vlit_ref_geometry(&draw, &vertex, i, value);
            write_element(vlit_output_at(from, i), element, value);
        }
    }
}

static void light_share(void *data, uint32_t task)
{
    const reference_run *run = data;
    uint64_t skip = task * run->share;
    uint64_t left = run->share;
    for (size_t i = 0; i < run->draw_count && left > 0; i++) {
        const vlit_draw *draw = &run->draws[i];
        const uint64_t first = VLIT_MIN(skip, draw->vertex_count);
        const uint64_t count = VLIT_MIN(left, draw->vertex_count - first);
        if (count > 0)
            light_elements(run->scene, draw, first, count);
        skip -= first;
        left -= count;
    }
}

static vlit_result begin(vlit_context *base, const vlit_job *job, vlit_error *error)
{
    reference_context *context = (reference_context *)base;
    return vlit_ref_scene_load(&context->scene, job, &base->options.allocator, error);
}

static vlit_result start(vlit_context *base, const vlit_draw *draws, size_t count,
                         vlit_error *error)
{
    (void)error;
    const double started = vlit_seconds();
    reference_run run = {&((reference_context *)base)->scene, draws, count, 0};
    uint64_t vertices = 0;
    uint64_t pairs = 0;
    for (size_t i = 0; i < count; i++) {
        vertices += draws[i].vertex_count;
        pairs += draws[i].vertex_count * vlit_ref_light_count(run.scene, &draws[i]);
    }
    const uint64_t most_tasks = (uint64_t)base->device.threads * TASKS_PER_THREAD;
    const uint64_t tasks = VLIT_MIN(most_tasks, (vertices + pairs) / LEAST_TASK_WORK + 1);
    run.share = vlit_divide_up(vertices, tasks);
    vlit_pool_run(&((reference_context *)base)->pool, (uint32_t)tasks, light_share, &run);
    base->stats.vertex_lights += pairs;
    base->stats.dispatch_seconds += vlit_seconds() - started;
    return VLIT_OK;
}

static void release_mesh(reference_mesh *mesh, const vlit_allocator *allocator)
{
    for (unsigned i = 0; i < VLIT_ALL_ATTRIBUTES; i++)
        vlit_release(allocator, (void *)vlit_attribute_at(&mesh->vertices, i)->data);
    vlit_release(allocator, mesh);
}

static vlit_result mesh_create(vlit_context *context, const vlit_vertices *vertices, uint64_t count,
                               vlit_mesh **result, vlit_error *error)
{
    const vlit_allocator *allocator = &context->options.allocator;
    reference_mesh *mesh = vlit_allocate_zeroed(allocator, 1, sizeof *mesh, error);
    if (!mesh)
        return VLIT_ERROR_MEMORY;
    mesh->vertices.pose = &mesh->pose;
    for (unsigned i = 0; i < VLIT_ALL_ATTRIBUTES && count > 0; i++) {
        const vlit_attribute *from = vlit_attribute_at(vertices, i);
        const uint32_t size = vlit_format_size(from->format);
        if (size == 0)
            continue;
        void *copy = vlit_allocate(allocator, count, size, error);
        if (!copy) {
            release_mesh(mesh, allocator);
            return VLIT_ERROR_MEMORY;
        }
        vlit_copy_strided(copy, size, vlit_attribute_address(from, 0),
                          vlit_stride(from->stride, from->format), size, (size_t)count);
        *vlit_attribute_edit(&mesh->vertices, i) =
            (vlit_attribute){.data = copy, .format = from->format};
    }
    vlit_mesh_describe(&mesh->base, context, vertices, count);
    *result = &mesh->base;
    return VLIT_OK;
}

static void mesh_destroy(vlit_mesh *mesh)
{
    release_mesh((reference_mesh *)mesh, &mesh->context->options.allocator);
}

static void destroy(vlit_context *base)
{
    const vlit_allocator allocator = base->options.allocator;
    vlit_pool_release(&((reference_context *)base)->pool);
    vlit_ref_scene_release(&((reference_context *)base)->scene, &allocator);
    vlit_release(&allocator, base);
}

vlit_result vlit_reference_create(const vlit_options *options, vlit_context **context,
                                  vlit_error *error)
{
    static const vlit_backend_calls calls = {
        .begin = begin,
        .start = start,
        .mesh_create = mesh_create,
        .mesh_destroy = mesh_destroy,
        .destroy = destroy,
    };
    reference_context *made = vlit_allocate_zeroed(&options->allocator, 1, sizeof *made, error);
    if (!made)
        return VLIT_ERROR_MEMORY;
    made->base.calls = &calls;
    made->base.options = *options;
    made->pool = vlit_pool_make(&made->base.options);
    made->base.device = (vlit_device_info){
        .backend = VLIT_BACKEND_REFERENCE,
        .threads = made->pool.size,
        .name = "reference",
        .driver = "scalar, double precision",
    };
    *context = &made->base;
    return VLIT_OK;
}
