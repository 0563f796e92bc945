/* One operation of the library, tried again and again with another call failing each time. */
#ifndef VLIT_TESTS_FAULTS_TRIAL_H
#define VLIT_TESTS_FAULTS_TRIAL_H

#include "shim/placed.h"

enum {
    TRIAL_TIMEOUT_MILLISECONDS = 20
};

typedef struct trial_target {
    const char *device; /* for test_options */
    const char *shape;
    bool imported; /* on an engine's device, with every allocator given */
    bool stand_in;
} trial_target;

typedef struct trial {
    trial_target target;
    shim_fault fault;
    test_engine *engine;
    vlit_context *context;
    test_scene scene;
    placed_scene placed;
    vlit_frame *frame;
} trial;

typedef struct trial_operation {
    const char *name;
    vlit_result (*attempt)(trial *self, vlit_error *error);
    /* After `attempt` has succeeded, brings the colours to the scene's outputs. Optional. */
    void (*finish)(trial *self);
    test_recipe recipe;
    bool opens; /* `attempt` makes the context */
} trial_operation;

extern const trial_operation trial_create, trial_upload, trial_light, trial_light_many,
    trial_light_large, trial_stream, trial_record, trial_record_upload, trial_prepare,
    trial_destroy;

vlit_result trial_open(trial *self, vlit_error *error);
/* Destroys the context, and everything made from it. */
void trial_close(trial *self);

/* Fails each call of the operation that `fault` can strike, and gives how many there were. With
 * `afresh`, each failure has a new context; otherwise one context lives through them all. */
unsigned trial_sweep(test_engine *engine, trial_target target, const trial_operation *operation,
                     shim_fault fault, bool afresh);

#endif
