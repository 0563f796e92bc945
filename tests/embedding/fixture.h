/* vlit inside an engine. */
#ifndef VLIT_TESTS_EMBEDDING_FIXTURE_H
#define VLIT_TESTS_EMBEDDING_FIXTURE_H

#include "shim/placed.h"
#include "support/check.h"

/* A context with one scene in the engine's buffers, and one frame. */
typedef struct stage {
    vlit_context *context;
    test_scene scene;
    placed_scene placed;
    vlit_frame *frame;
} stage;

/* The engine of the running group, and a context on it that its tests share for the pipelines. */
test_engine *fixture_engine(void);
vlit_context *fixture_context(void);
int fixture_open(void **state);
/* Another context on it, which has a stand-in. */
vlit_context *fixture_import_with_stand_in(void);
/* The last test of each group, since cmocka does not count a group's failed teardown. */
void nothing_is_left_and_nothing_else_was_destroyed(void **state);

stage *stage_create(vlit_context *context, test_recipe recipe, placed_layout layout);
/* The context goes too, unless it is the shared one. */
void stage_destroy(stage *self);
/* Records the scene as it is now, runs it, and compares every vertex. */
void stage_light(stage *self);
/* Since shim_clear_calls. */
void assert_nothing_was_made(void);

/* Each gives its number of failures. */
int test_embedding_buffers(void);
int test_embedding_frames(void);
int test_embedding_host(void);
int test_embedding_levels(void);
int test_embedding_pipelines(void);
int test_embedding_poses(void);
int test_embedding_refusals(void);

#endif
