/* The data that the backend and its kernel share. The kernel is the headers in kernel/. Each file
 * in isa/ defines the SIMD primitives of one instruction set, and then includes those headers.
 *
 * The kernel holds vertices as a structure of arrays, in these units:
 *   group    16 consecutive vertices. Lights are culled against each group's bounding box.
 *   row      one 32-bit word of each vertex in a group, such as their 16 values of position.x.
 *   batch    the one to four groups that the kernel keeps in registers at once.
 *   tile     16 groups, which fit the L1 cache together.
 *   cluster  4 tiles of a mesh, which share one search of the light tree. */
#ifndef VLIT_CPU_KERNEL_H
#define VLIT_CPU_KERNEL_H

#include "cpu/layout.h"
#include "cpu/lights/culler.h"
#include "plan/order.h"

enum {
    VLIT_GROUP_VERTICES = 16,
    VLIT_TILE_GROUPS = 16,
    VLIT_TILE_VERTICES = VLIT_TILE_GROUPS * VLIT_GROUP_VERTICES,
    VLIT_CLUSTER_VERTICES = 4 * VLIT_TILE_VERTICES, /* share a search for lights */
    VLIT_MOST_BATCH_GROUPS = 4,                     /* in the batch of the widest instruction set */
    VLIT_MOST_BATCH_VERTICES = VLIT_MOST_BATCH_GROUPS * VLIT_GROUP_VERTICES,
    VLIT_SWEEP_LIGHTS = 8, /* a draw's lights are culled if it has more */
    VLIT_WORKING_ROWS = 30,
    VLIT_BLENDED_WORDS = 32 /* a bone, rounded up to whole registers */
};

typedef struct vlit_row {
    _Alignas(64) uint32_t lanes[VLIT_GROUP_VERTICES];
} vlit_row;

/* The bounding boxes of a tile's groups, one group in each lane. They leave out positions that are
 * not finite. */
typedef struct vlit_tile_bounds {
    vlit_row min[3], max[3];
} vlit_tile_bounds;

/* A transposed copy of vertices, with its bounds in object space. The rows are padded to whole
 * tiles plus one batch, so that the kernel never needs a partial load. */
typedef struct vlit_tiles {
    vlit_row *rows;
    vlit_tile_bounds *bounds;
    vlit_box *boxes; /* one for each tile */
    uint32_t *order; /* the original number of each vertex; null if they are not sorted */
} vlit_tiles;

/* The vertices that the kernel walks through for a draw: `length` of them from `origin`, in
 * `tiles`, or in the caller's memory if that is null. An "offset" counts from `origin`. The route
 * may include vertices that are not the draw's, since tiles are entered at a group or tile
 * boundary, and a sorted copy is walked whole. Their colours are not stored. */
typedef struct vlit_route {
    const vlit_tiles *tiles;
    uint64_t origin, length;
} vlit_route;

/* A sweep is up to eight lights that are evaluated for every vertex of a draw or of a tile. A
 * parallel-point light must be made directional first. */
typedef struct vlit_sweep {
    size_t count;
    size_t ambient_count; /* only the first so many add ambient; the rest's is in the constants */
    uint32_t any_needs, needs[VLIT_SWEEP_LIGHTS];
    const vlit_plan_light *lights[VLIT_SWEEP_LIGHTS];
} vlit_sweep;

static inline void vlit_sweep_empty(vlit_sweep *sweep)
{
    sweep->count = sweep->ambient_count = sweep->any_needs = 0;
}

static inline void vlit_sweep_add(vlit_sweep *sweep, const vlit_plan_light *light, uint32_t needs)
{
    sweep->needs[sweep->count] = needs;
    sweep->any_needs |= needs;
    sweep->lights[sweep->count++] = light;
}

/* Turns a parallel-point light into a directional one, which shines from the light towards the
 * draw's origin. The result is in `scratch`, which may be `light` itself. */
static inline const vlit_plan_light *vlit_aim_parallel(const vlit_plan_light *light,
                                                       const vlit_constants *constants,
                                                       vlit_plan_light *scratch)
{
    vlit_vector towards;
    for (size_t a = 0; a < 3; a++)
        towards.v[a] = (double)light->position[a] - constants->position[a].offset;
    *scratch = *light;
    vlit_vector_store(vlit_with_length(towards, 1), scratch->position);
    return scratch;
}

/* Which draw's bones a workspace holds, and how many. */
typedef struct vlit_cpu_bones {
    const vlit_draw *draw;
    uint64_t generation; /* the context's */
    uint32_t count;
    vlit_palette palette;
} vlit_cpu_bones;

typedef struct vlit_cpu_draw {
    const vlit_draw *draw;
    uint64_t generation; /* the context's, when this was planned */
    vlit_draw_plan planned;
    vlit_cpu_bones bones;
    size_t most_lights;
    bool culled; /* its lights come from the culler, and not from `few` */
    vlit_sweep few;
    vlit_route route;
    vlit_layout inputs, outputs;
    vlit_few_lights moved; /* storage for the lights of `few` that are not the table's */
} vlit_cpu_draw;

/* A light that reaches a tile, and a bit for each group that it reaches. */
typedef struct vlit_reaching {
    uint32_t number, groups;
} vlit_reaching;

/* A range of addresses that is being prefetched, a few cache lines at a time. */
typedef struct vlit_prefetch_range {
    uintptr_t next, end;
} vlit_prefetch_range;

/* One task's scratch memory: all that it writes, apart from the draws' outputs. */
typedef struct vlit_workspace {
    vlit_row inputs[VLIT_TILE_GROUPS * VLIT_LAYOUT_ROWS];
    vlit_row groups[VLIT_TILE_GROUPS + 1][VLIT_WORKING_ROWS]; /* the extra one absorbs padding */
    vlit_row terms[VLIT_SWEEP_LIGHTS][VLIT_MOST_BATCH_GROUPS * 3];
    vlit_row decoded[VLIT_ALL_ATTRIBUTES][VLIT_MOST_BATCH_GROUPS * 4];
    vlit_row material[VLIT_OUTPUTS][4];
    vlit_row colors[VLIT_MOST_BATCH_GROUPS * 4];
    vlit_row outputs[VLIT_TILE_GROUPS * VLIT_ALL_OUTPUTS * 4];
    float blended[VLIT_MOST_BATCH_VERTICES][VLIT_BLENDED_WORDS];
    vlit_prefetch_range ahead;
    vlit_culler culler;
    VLIT_ARRAY(vlit_reaching) reaching;
    VLIT_ARRAY(vlit_bone) bones; /* plus a spare, since loads of whole registers overrun the last */
    VLIT_ARRAY(vlit_order_point) points; /* these two are for sorting the caller's vertices */
    VLIT_ARRAY(vlit_row) sorted_rows;
    uint64_t vertex_lights;
    vlit_cpu_bones planned_bones;
    /* The plans of the last small draw and the last large one. Only the large is lit in object
     * space, so one state can need both. */
    vlit_cpu_draw draws[2];
} vlit_workspace;

/* Both calls expect subnormals to be flushed: see vlit_flush_subnormals. */
typedef struct vlit_kernel {
    /* Lights the draw's route from offset `first` to `end`. `first` is a multiple of a tile, or if
     * the draw is not culled, of VLIT_MOST_BATCH_VERTICES. */
    void (*light)(vlit_workspace *space, const vlit_cpu_draw *work, uint64_t first, uint64_t end);
    /* Fills the rows and bounds of one tile, in a copy of `count` vertices. If the copy is sorted,
     * its `order` must be set already. */
    void (*fill_tile)(vlit_workspace *space, const vlit_layout *inputs, uint64_t count,
                      const vlit_tiles *tiles, size_t tile);
} vlit_kernel;

#if (defined(__x86_64__) || defined(_M_X64)) && !defined(_M_ARM64EC) && !defined(VLIT_NO_AVX) &&   \
    (defined(__GNUC__) || (defined(_MSC_VER) && !defined(__clang__)))
#define VLIT_HAS_AVX 1
#else
#define VLIT_HAS_AVX 0
#endif
#if defined(__aarch64__) || defined(_M_ARM64)
#define VLIT_HAS_NEON 1
#else
#define VLIT_HAS_NEON 0
#endif

/* Each exists only in a build that has its instruction set. */
extern const vlit_kernel vlit_kernel_baseline, vlit_kernel_avx2, vlit_kernel_avx512,
    vlit_kernel_neon;
/* The two widest kernels hand short draws on to these. */
void vlit_light_short_avx2(vlit_workspace *space, const vlit_cpu_draw *work);
void vlit_light_short_avx512(vlit_workspace *space, const vlit_cpu_draw *work);

/* Forced inlining is what makes the kernel fast, but with a sanitizer it takes minutes to
 * compile. */
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define VLIT_SANITIZED
#elif defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer) ||                         \
    __has_feature(memory_sanitizer) || __has_feature(undefined_behavior_sanitizer)
#define VLIT_SANITIZED
#endif
#endif

#if defined(__GNUC__) && defined(__OPTIMIZE__) && !defined(VLIT_SANITIZED)
#define VLIT_FLATTENED
#define VLIT_INLINE static inline __attribute__((always_inline, unused))
#elif defined(__GNUC__)
#define VLIT_INLINE static inline __attribute__((unused))
#elif defined(_MSC_VER)
#define VLIT_INLINE static __forceinline
#else
#define VLIT_INLINE static inline
#endif

#endif
