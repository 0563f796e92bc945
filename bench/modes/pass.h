/* A frame drawn as a port draws it: state and draws in turn, inside a render pass. A route is one
 * way for its draws to get their colours, and all else is the same for every route. */
#ifndef VLIT_BENCH_MODES_PASS_H
#define VLIT_BENCH_MODES_PASS_H

#include "modes/canvas.h"
#include "modes/dynamic.h"
#include "modes/geometry.h"

/* What a draw is drawn with. It starts as a copy of the draw before's. */
typedef struct draw_lighting {
    VkBuffer colors;
    VkDeviceSize offset;      /* of the first vertex of the draw's range */
    vlit_shader_state shader; /* if the vertex shader lights */
} draw_lighting;

typedef struct route {
    bool packed; /* all meshes are in one VkBuffer */
    /* Only `light` is required. It is called at each draw, once the state is set. */
    vlit_result (*begin)(contestant *self, vlit_error *error);
    vlit_result (*light)(contestant *self, size_t draw, bool changed, draw_lighting *lighting,
                         vlit_error *error);
    /* Records what must run ahead of the pass. */
    vlit_result (*end)(contestant *self, vlit_error *error);
} route;

/* A route's state begins with this. */
typedef struct pass {
    rig base;
    const route *way;
    geometry vertices;
    gpu_buffer indices;
    /* For a route that makes colours or uniform blocks on the host. */
    dynamic_buffer written;
    vlit_d3d *d3d;
    VkCommandBuffer draws; /* secondary, so that lighting can be recorded ahead of it */
    draw_lighting *lightings;
    canvas paint;
} pass;

const char *pass_obstacle(const contestant *self);
/* Gives the contestant a state of `size` bytes. Call pass_open_canvas once `written` exists. */
vlit_result pass_open(contestant *self, const route *way, size_t size, vlit_error *error);
vlit_result pass_open_canvas(contestant *self, bool shader_lights, vlit_error *error);
vlit_result pass_begin(contestant *self, vlit_error *error);
vlit_result pass_run(contestant *self, vlit_error *error);
/* Draws every vertex again, as the timed frame left it, and reads the colours that it gets. */
vlit_result pass_probe(contestant *self, vlit_error *error);
void pass_close(contestant *self);

/* The fields of a runner that are the same for every route. */
#define PASS_RUNNER                                                                                \
    .obstacle = pass_obstacle, .before = pass_begin, .run = pass_run, .after = pass_probe

#endif
