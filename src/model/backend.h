/* What a backend provides, and the parts of a context and a mesh that all backends share. */
#ifndef VLIT_MODEL_BACKEND_H
#define VLIT_MODEL_BACKEND_H

#include "model/format.h"
#include "model/host.h"
#include "model/spans.h"

#include <string.h>

/* The cap on k and on the specular factor, which stands for "infinite" without making NaN. */
#define VLIT_SATURATED 0x1p50

/* An L + V no longer than this counts as zero: its direction would be mostly rounding. */
#define VLIT_LEAST_HALFWAY 0x1p-14

/* A backend adds up to this many lights in plain float, and compensates longer sums. */
enum {
    VLIT_PLAIN_SUM_LIGHTS = 64
};

/* Jobs, vertices and options arrive here already validated. */
typedef struct vlit_backend_calls {
    /* Takes the lights and the view for the `start` calls that follow. The job's draws tell only
     * how much work is to come. The job outlives those calls. */
    vlit_result (*begin)(vlit_context *context, const vlit_job *job, vlit_error *error);
    /* Starts lighting draws. Their memory must stay until `finish`, but not the array itself. After
     * a failure nothing touches that memory, for this call or an earlier one. */
    vlit_result (*start)(vlit_context *context, const vlit_draw *draws, size_t count,
                         vlit_error *error);
    /* Completes all but the last `keep` calls of `start`, and fails as that does. Null for a
     * backend whose `start` completes the work. */
    vlit_result (*finish)(vlit_context *context, uint32_t keep, vlit_error *error);
    /* Optional: completes one more draw under the lights of a job that has been run, as a run of
     * its own. With `same_state`, it is the very draw of the last call, changed only in its
     * addresses, its vertex count and its pose's matrix count. The job's lights have not changed.
     */
    vlit_result (*run_next)(vlit_context *context, const vlit_draw *draw, bool same_state,
                            vlit_error *error);
    /* Copies every attribute, and fills in the shared part with vlit_mesh_describe. */
    vlit_result (*mesh_create)(vlit_context *context, const vlit_vertices *vertices, uint64_t count,
                               vlit_mesh **mesh, vlit_error *error);
    void (*mesh_destroy)(vlit_mesh *mesh);
    /* Optional: fills in the part of the stats that is of the context's life. */
    void (*count_resources)(const vlit_context *context, vlit_stats *stats);
    /* Releases the backend's struct, and the shared part with it. */
    void (*destroy)(vlit_context *context);
} vlit_backend_calls;

/* Element `vertex` of a draw's outputs was the first of a chunk. */
typedef struct vlit_cut {
    size_t draw;
    uint64_t vertex;
} vlit_cut;

/* The first member of each backend's context. */
struct vlit_context {
    const vlit_backend_calls *calls;
    vlit_options options;
    vlit_device_info device;
    vlit_stats stats;          /* the per-run part is zeroed before `begin` */
    VLIT_ARRAY(vlit_cut) cuts; /* of the last run, in any order; emptied before `start` */
    vlit_footprint footprint;  /* scratch for vlit_validate_overlaps */
    const vlit_job *begun;     /* the job that `begin` took last; only ever compared */
    struct vlit_d3d_last_call *last_d3d_call; /* one allocation, or null */
    uint8_t *stream_memory;
    uint64_t stream_size;
};

static inline void vlit_context_forget_run(vlit_context *context)
{
    /* Assigning a whole struct this large costs a string instruction's start-up. */
    memset(&context->stats, 0, offsetof(vlit_stats, pipelines));
    context->stats.invocations = context->cuts.count = 0;
}

/* The first member of each backend's mesh. */
struct vlit_mesh {
    vlit_context *context;
    uint64_t vertex_count;
    vlit_format formats[VLIT_ALL_ATTRIBUTES]; /* as vlit_attribute_at numbers them */
};

static inline void vlit_mesh_describe(vlit_mesh *mesh, vlit_context *context,
                                      const vlit_vertices *vertices, uint64_t count)
{
    mesh->context = context;
    mesh->vertex_count = count;
    for (unsigned i = 0; i < VLIT_ALL_ATTRIBUTES; i++)
        mesh->formats[i] = vlit_attribute_at(vertices, i)->format;
}

static inline vlit_format vlit_draw_format(const vlit_draw *draw, unsigned index)
{
    return draw->mesh ? draw->mesh->formats[index]
                      : vlit_attribute_at(&draw->vertices, index)->format;
}

/* An attribute that the draw's pose has no use for was not validated, and must not be read. The
 * draw's state may leave more unused: see vlit_usage_of. */
static inline bool vlit_attribute_used(const vlit_draw *draw, unsigned index)
{
    const vlit_pose *pose = draw->pose;
    switch (index) {
    case VLIT_WEIGHTS: return pose && pose->weight_count > 0;
    case VLIT_INDICES: return pose && pose->influences > 0;
    case VLIT_POSITION2: return pose && pose->tweened;
    case VLIT_NORMAL2: return pose && pose->tweened && vlit_draw_format(draw, VLIT_NORMAL);
    default: return true;
    }
}

/* The format in the draw's mesh or vertices, or none if the attribute is not used. */
static inline vlit_format vlit_used_format(const vlit_draw *draw, unsigned index)
{
    return vlit_attribute_used(draw, index) ? vlit_draw_format(draw, index) : VLIT_FORMAT_NONE;
}

/* Each sets `calls`, `options` and `device` in a zeroed context. */
vlit_result vlit_reference_create(const vlit_options *options, vlit_context **context,
                                  vlit_error *error);
vlit_result vlit_cpu_create(const vlit_options *options, vlit_context **context, vlit_error *error);

#endif
