/* What the backend and its kernel agree on. The kernel is the headers in kernel/, which each file
 * in isa/ builds on its own primitives.
 *
 * Vertices are held transposed: a row is one 32-bit word of each of a group's sixteen vertices. A
 * group is the unit of culling, and sixteen groups make a tile, which fits the first-level cache.
 */
#ifndef VLIT_CPU_KERNEL_H
#define VLIT_CPU_KERNEL_H

#include "cpu/layout.h"
#include "cpu/lights/culler.h"

enum {
    VLIT_GROUP_VERTICES = 16,
    VLIT_TILE_GROUPS = 16,
    VLIT_TILE_VERTICES = VLIT_TILE_GROUPS * VLIT_GROUP_VERTICES,
    VLIT_CLUSTER_VERTICES = 4 * VLIT_TILE_VERTICES, /* of a mesh, gather their lights together */
    VLIT_STEP_GROUPS = 4,                           /* the most that a kernel works on at once */
    VLIT_STEP_VERTICES = VLIT_STEP_GROUPS * VLIT_GROUP_VERTICES,
    VLIT_SWEEP_LIGHTS = 8, /* a draw's lights are culled if it has more */
    VLIT_WORKING_ROWS = 30,
    VLIT_BLENDED_WORDS = 32 /* a bone, in whole vectors */
};

typedef struct vlit_row {
    _Alignas(64) uint32_t lanes[VLIT_GROUP_VERTICES];
} vlit_row;

/* Object-space boxes, a group in each lane, that leave out positions that are not finite. */
typedef struct vlit_tile_bounds {
    vlit_row min[3], max[3];
} vlit_tile_bounds;

/* A resident mesh in one order, padded to whole tiles and one step more. */
typedef struct vlit_tiles {
    vlit_row *rows;
    vlit_tile_bounds *bounds;
    vlit_box *boxes; /* one for each tile */
    uint32_t *order; /* each vertex's number in the mesh; null if they are in its order */
} vlit_tiles;

/* The vertices that a draw goes through: place p holds vertex `origin + p` of the tiles, or of the
 * caller's memory. A mesh is entered at a whole group or tile, so not all belong to the draw. */
typedef struct vlit_route {
    const vlit_tiles *tiles;
    uint64_t origin, places;
} vlit_route;

/* Lights that are evaluated for every vertex of a draw, or of a tile. None is parallel-point. */
typedef struct vlit_sweep {
    size_t count;
    size_t ambient_count; /* the ambient colours of the rest are in the draw's constants */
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

/* Makes a parallel-point light directional, from the draw's origin. It may be in `room` already. */
static inline const vlit_plan_light *vlit_aim_parallel(const vlit_plan_light *light,
                                                       const vlit_constants *constants,
                                                       vlit_plan_light *room)
{
    vlit_vector towards;
    for (size_t a = 0; a < 3; a++)
        towards.v[a] = (double)light->position[a] - constants->position[a].offset;
    *room = *light;
    vlit_vector_store(vlit_with_length(towards, 1), room->position);
    return room;
}

/* What a workspace's bones were planned for. */
typedef struct vlit_cpu_bones {
    const vlit_draw *draw;
    uint32_t count;
    vlit_palette palette;
} vlit_cpu_bones;

typedef struct vlit_cpu_draw {
    const vlit_draw *draw;
    vlit_draw_plan planned;
    vlit_cpu_bones bones;
    bool culled; /* its lights come from the culler, and not from `few` */
    vlit_sweep few;
    vlit_route route;
    vlit_layout inputs, outputs;
    vlit_few_lights moved; /* room for those of `few` that are the draw's own copies */
} vlit_cpu_draw;

/* A light that reaches a tile, and a bit for each group that it reaches. */
typedef struct vlit_reaching {
    uint32_t number, groups;
} vlit_reaching;

/* The addresses that are yet to be prefetched. */
typedef struct vlit_lookahead {
    uintptr_t next, end;
} vlit_lookahead;

/* All that one thread writes, apart from the colours. */
typedef struct vlit_workspace {
    vlit_row inputs[VLIT_TILE_GROUPS * VLIT_LAYOUT_ROWS];
    vlit_row groups[VLIT_TILE_GROUPS + 1][VLIT_WORKING_ROWS]; /* the last one pads lists */
    vlit_row terms[VLIT_SWEEP_LIGHTS][VLIT_STEP_GROUPS * 3];
    vlit_row decoded[VLIT_ALL_ATTRIBUTES][VLIT_STEP_GROUPS * 4];
    vlit_row material[VLIT_OUTPUTS][4];
    vlit_row colors[VLIT_STEP_GROUPS * 4];
    vlit_row outputs[VLIT_TILE_GROUPS * VLIT_ALL_OUTPUTS * 4];
    float blended[VLIT_STEP_VERTICES][VLIT_BLENDED_WORDS];
    vlit_lookahead ahead;
    vlit_culler culler;
    VLIT_ARRAY(vlit_reaching) reaching;
    VLIT_ARRAY(vlit_bone) bones; /* and one more, since the last is read in whole vectors */
    uint64_t vertex_lights;
} vlit_workspace;

/* Both calls expect subnormals to be flushed: see vlit_flush_subnormals. */
typedef struct vlit_kernel {
    /* Lights the places from `first`, a multiple of a tile, or of a step if nothing is culled, to
     * `end`. */
    void (*light)(vlit_workspace *space, const vlit_cpu_draw *work, uint64_t first, uint64_t end);
    /* Fills one tile of a mesh of `count` vertices, whose `order` is set already. */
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

/* Flattening the kernel is what makes it fast, but with a sanitizer's checks it takes minutes. */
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
