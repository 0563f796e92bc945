/* A draw list inside an engine. The rig notes what each draw should give when it is added. Later it
 * reads the colours from where a vertex shader would, and compares them with the reference. */
#ifndef VLIT_TESTS_DRAW_LIST_RIG_H
#define VLIT_TESTS_DRAW_LIST_RIG_H

#include "shim/engine.h"
#include "support/check.h"
#include "support/scene.h"

#include <vlit/draw_list.h>

#include <stdlib.h>
#include <string.h>

#define ERR (&test_error)
#define assert_invalid(call, text) assert_refused(call, VLIT_ERROR_INVALID, text)
#define RIG_TEST(test) cmocka_unit_test_setup_teardown(test, rig_set_up, rig_tear_down)

typedef struct rig_vertex {
    float position[3], normal[3];
    uint32_t diffuse;
    float uv[2];
} rig_vertex;

enum {
    RIG_FVF = VLIT_D3DFVF_XYZ | VLIT_D3DFVF_NORMAL | VLIT_D3DFVF_DIFFUSE | VLIT_D3DFVF_TEX1,
    RIG_MOST_BUFFERS = 256
};

typedef struct rig_expectation rig_expectation;

typedef struct rig {
    test_engine *engine;
    vlit_context *context;
    vlit_draw_list_desc desc;
    vlit_draw_list *list; /* in frame 0 */
    vlit_d3d *d3d;        /* with two lights, a material and highlights */
    engine_commands commands;
    rig_expectation *expectations;
    size_t buffer_count;
    engine_buffer buffers[RIG_MOST_BUFFERS];
    vlit_buffer *registered[RIG_MOST_BUFFERS];
    unsigned warnings;
} rig;

/* The tests of a group share an engine and a context, for the pipelines. The group's last test
 * closes them, since cmocka does not count a group's failed teardown. */
int rig_set_up(void **state);
int rig_tear_down(void **state);
void nothing_is_left(void **state);
/* Replaces the list. */
void rig_use_list(rig *self, vlit_context *context, vlit_draw_list_desc desc);

/* Vertices that all differ. Free them. */
rig_vertex *rig_make_vertices(size_t count, uint64_t seed);
/* A registered buffer that holds these bytes, until the rig's end. */
const vlit_buffer *rig_upload(rig *self, const void *data, size_t size);
/* The same for that many new vertices. */
vlit_d3d_input rig_mesh(rig *self, size_t count);

void rig_move(rig *self, float x);
void rig_set_light(rig *self, uint32_t index, float red);
void rig_set_material(rig *self, float green);
void rig_set(rig *self, uint32_t state, uint32_t value);

/* Each adds a draw that must be accepted, and expects its colours. */
vlit_draw_bindings rig_draw(rig *self, vlit_d3d_input input, int32_t base_vertex,
                            uint32_t min_index, uint32_t count);
vlit_draw_bindings rig_draw_structs(rig *self, const vlit_job *job, const vlit_draw *draw);
/* The same two, for a draw that has been added. `first` is as vkCmdDraw numbers it. */
void rig_expect_d3d(rig *self, vlit_d3d_input input, uint32_t first, uint32_t count,
                    vlit_binding colors);
void rig_expect(rig *self, const vlit_job *job, const vlit_draw *draw, uint32_t first,
                vlit_binding colors);
/* Expects `size` bytes of each of these elements of `data` at the binding. */
void rig_expect_copy(rig *self, vlit_binding copy, const void *data, uint32_t stride, uint32_t size,
                     uint32_t first, uint32_t count);

/* Records, submits and waits, and gives the recording's stats. */
vlit_stats rig_light(rig *self);
/* Checks all that is expected, and forgets it. With `record`, lights it first in the same command
 * buffer, so that the layer sees whether the list's own barriers are enough. */
vlit_stats rig_check(rig *self, bool record);
/* Lights and checks, and begins frame 0 again. */
vlit_stats rig_finish(rig *self);

/* Each gives its number of failures. */
int test_draw_list_d3d(void);
int test_draw_list_frames(void);
int test_draw_list_refusals(void);
int test_draw_list_reuse(void);
int test_draw_list_structs(void);

#endif
