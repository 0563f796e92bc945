/* The workloads: the vertices, lights, draws and materials that are lit. */
#ifndef VLIT_BENCH_WORKLOADS_WORKLOAD_H
#define VLIT_BENCH_WORKLOADS_WORKLOAD_H

#include "workloads/skeleton.h"

enum {
    USUAL_VERTICES = 1 << 20
};

/* A new workload is one line here, in the fields of `workload` below, and a row in
 * docs/benchmarks.md. These run by default. */
/* clang-format off */
#define USUAL_WORKLOADS(X) \
    X(AMBIENT,    "ambient",      LIGHTS_NONE,        0,     .power = 20) \
    X(ONE,        "one",          LIGHTS_DIRECTIONAL, 1,     .power = 20) \
    X(EIGHT,      "eight",        LIGHTS_MIXED,       8,     .power = 20) \
    X(FRACTIONAL, "eight-20.5",   LIGHTS_MIXED,       8,     .power = 20.5f) \
    X(MANY,       "many",         LIGHTS_SCATTERED,   1024,  .power = 20) \
    X(SWARM,      "swarm",        LIGHTS_SCATTERED,   65536, .power = 20) \
    X(BATCH,      "batch",        LIGHTS_MIXED,       8,     .power = 20, .equal_draws = 4096) \
    X(SHUFFLED,   "shuffled",     LIGHTS_SCATTERED,   1024,  .power = 20, .shuffled = true) \
    X(PORT,       "port",         LIGHTS_PORT,        3,     .layout = LAYOUT_PORT, \
      .vertices = 92000, .calls = CALL_FOR_EACH_LIGHTING) \
    X(GAME,       "game",         LIGHTS_MIXED,       200,   .varied_draws = {24, 3000}, \
      .vertices = USUAL_VERTICES) \
    X(TINY,       "tiny",         LIGHTS_MIXED,       200,   .varied_draws = {4, 100}, \
      .vertices = USUAL_VERTICES) \
    X(SKINNED,    "skinned",      LIGHTS_MIXED,       8,     .power = 20, .skinned = true) \
    X(OPENGL,     "eight-opengl", LIGHTS_MIXED,       8,     .power = 20, \
      .material_specular = true, .dialect = VLIT_DIALECT_OPENGL) \
    X(D3D9_TWIN,  "eight-d3d9",   LIGHTS_MIXED,       8,     .power = 20, .material_specular = true)

/* The shapes run only when they are named. Each lies just beside a baseline that asks for as much
 * light, and harness/ratios.c pairs them. */
#define SHAPE .power = 20, .vertices = USUAL_VERTICES, .shape = true
#define SHAPE_WORKLOADS(X) \
    X(PARTS_2,       "parts-2",        LIGHTS_SCATTERED, 1024,  SHAPE, .shuffled = true, .parts = 2) \
    X(PARTS_10,      "parts-10",       LIGHTS_SCATTERED, 1024,  SHAPE, .shuffled = true, .parts = 10) \
    X(PARTS_100,     "parts-100",      LIGHTS_SCATTERED, 1024,  SHAPE, .shuffled = true, .parts = 100) \
    X(BUNNIES,       "bunnies",        LIGHTS_SCATTERED, 65536, SHAPE, .layout = LAYOUT_BUNNIES, \
      .objects = 30, .spacing = 30) \
    X(BUNNY_HALVES,  "bunny-halves",   LIGHTS_SCATTERED, 65536, SHAPE, .layout = LAYOUT_BUNNIES, \
      .objects = 30, .spacing = 30, .parts = 2) \
    X(CROWD,         "crowd",          LIGHTS_MIXED,     8,     SHAPE, .layout = LAYOUT_SURFACES, \
      .objects = 1000, .spacing = 2, .skinned = true) \
    X(CROWD_BUFFER,  "crowd-buffered", LIGHTS_MIXED,     8,     SHAPE, .layout = LAYOUT_SURFACES, \
      .objects = 1000, .spacing = 2, .skinned = true, .matrices_in_buffer = true) \
    X(CLUSTERS,      "clusters",       LIGHTS_SCATTERED, 65536, SHAPE, .layout = LAYOUT_SURFACES, \
      .objects = 4, .spacing = 150) \
    X(CLUSTERS_FAR,  "clusters-far",   LIGHTS_SCATTERED, 65536, SHAPE, .layout = LAYOUT_SURFACES, \
      .objects = 4, .spacing = 200000) \
    X(LAMPS,         "lamps",          LIGHTS_SCATTERED, 16,    SHAPE, .range = 5) \
    X(SPOTS,         "spots",          LIGHTS_SPOTS,     4096,  SHAPE) \
    X(JOBS,          "jobs",           LIGHTS_SCATTERED, 10000, SHAPE, .parts = 1024, \
      .calls = CALL_FOR_EACH_DRAW) \
    X(LEVEL,         "level",          LIGHTS_LEVEL,     160,   SHAPE, .layout = LAYOUT_LEVEL, \
      .objects = 2000, .frames = 300) \
    X(LEVEL_OWN,     "level-own",      LIGHTS_LEVEL,     160,   SHAPE, .layout = LAYOUT_LEVEL, \
      .objects = 2000, .frames = 300, .nearest_lights = true)
/* clang-format on */

#define WORKLOADS(X) USUAL_WORKLOADS(X) SHAPE_WORKLOADS(X)

typedef enum light_mix {
    LIGHTS_NONE,
    LIGHTS_DIRECTIONAL,
    LIGHTS_MIXED,     /* of every eight: two directional, four point and two spot, all in range */
    LIGHTS_SCATTERED, /* point lights just over the surface, about six in range of a vertex */
    LIGHTS_SPOTS,     /* spots of unlimited range, which light as much ground as those */
    LIGHTS_PORT,      /* two suns and a point light, however many are asked for */
    LIGHTS_LEVEL      /* a sun, and lamps of several kinds */
} light_mix;

typedef enum workload_layout {
    LAYOUT_SURFACE,  /* the draws share out one rolling surface, which the caller provides */
    LAYOUT_SURFACES, /* copies of a smaller one, on a square grid */
    LAYOUT_BUNNIES,  /* copies of a scanned model, likewise */
    LAYOUT_LEVEL,    /* different objects, of which a frame draws those in view */
    LAYOUT_PORT      /* the frame of an old game */
} workload_layout;

/* How a frame is handed to vlit_frame_record. */
typedef enum call_pattern {
    CALL_ONCE,
    CALL_FOR_EACH_DRAW,    /* with all of the lights */
    CALL_FOR_EACH_LIGHTING /* for each run of draws under the same lights, with only those */
} call_pattern;

typedef struct workload {
    const char *name;
    light_mix mix;
    uint32_t lights; /* unless another number is asked for */
    float range;     /* of scattered lights; 0 for such that six reach a vertex */
    float power;
    vlit_dialect dialect;
    bool material_specular; /* instead of color2 */
    bool shuffled, skinned, matrices_in_buffer;
    bool shape;
    uint32_t vertices; /* unless another number is asked for; 0 for as many as suit the device */

    workload_layout layout;
    uint32_t objects;
    float spacing;       /* between objects */
    uint32_t frames;     /* in one run, if there are several */
    bool nearest_lights; /* each object of a level has its own */
    call_pattern calls;

    /* With none of these, an object is one draw. */
    uint32_t parts;       /* they share its matrix and material */
    uint32_t equal_draws; /* each has its own */
    /* Sizes are log-uniform, and each draw picks its own power, states and lights. */
    struct {
        uint32_t least_vertices, most_vertices;
    } varied_draws;
} workload;

enum {
#define WORKLOAD_INDEX(id, ...) WORKLOAD_##id,
    WORKLOADS(WORKLOAD_INDEX)
#undef WORKLOAD_INDEX
    WORKLOAD_COUNT
};
extern const workload workloads[WORKLOAD_COUNT];
extern const char *const workload_names[WORKLOAD_COUNT + 1]; /* ends with null */

enum {
    MOST_OWN_LIGHTS = 8
};

/* A stretch of a workload's vertices that an engine would keep as one buffer. */
typedef struct workload_mesh {
    uint64_t first, count;
} workload_mesh;

/* What a vlit_draw does not say. */
typedef struct draw_detail {
    uint32_t mesh;
    uint32_t used_vertices; /* in `port`, how many of its range the draw's indices name */
    uint32_t own_lights[MOST_OWN_LIGHTS];
} draw_detail;

typedef struct whole_level whole_level;

/* A workload at one size. Each draw's attributes start at its mesh's first vertex, and its colours
 * follow those of the draw before. */
typedef struct workload_job {
    const workload *kind;
    vlit_job job;
    vlit_light *lights;
    vlit_draw *draws;
    draw_detail *details; /* for each draw */
    uint64_t lit_vertices;
    double lights_per_vertex; /* on average, before any culling */
    color_pair *colors;

    const surface_vertex *vertices; /* of all the meshes */
    uint64_t vertex_count;
    surface_vertex *own_vertices; /* the same, unless they are the caller's */
    workload_mesh *meshes;
    size_t mesh_count;

    size_t object_count;
    skeleton *body;               /* if it is skinned */
    vlit_pose *poses;             /* for each object */
    float (*matrices)[BONES][16]; /* likewise */
    whole_level *whole;           /* all that a level's frames choose from */
} workload_job;

bool workload_has_one_draw(const workload *kind);
/* Roughly what a vertex costs in draws and weights, with the copies that a mode makes of them. */
double workload_extra_bytes(const workload *kind);

/* Points a draw's outputs at an array of pairs. */
void draw_set_colors(vlit_draw *draw, color_pair *colors);

#endif
