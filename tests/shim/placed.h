/* A scene whose vertices and colours lie in an engine's buffers. */
#ifndef VLIT_TESTS_SHIM_PLACED_H
#define VLIT_TESTS_SHIM_PLACED_H

#include "shim/engine.h"
#include "support/scene.h"

/* Offsets are odd multiples of 4, and so are strides unless the layout says otherwise. Each buffer
 * ends with its last element. */
typedef enum placed_layout {
    PLACED_IN_PLACE, /* one buffer, with the colours between the attributes */
    PLACED_APART,    /* one buffer for the attributes, and one for the colours */
    PLACED_SPREAD,   /* a buffer for each */
    PLACED_EVEN,     /* as PLACED_APART, but with strides that are multiples of 8 */
} placed_layout;

enum {
    PLACED_FIELDS = 14 /* the ten attributes, then the four outputs */
};

typedef struct placed_field {
    vlit_format format;
    uint32_t buffer, offset, stride;
    bool constant; /* only its first element is filled */
} placed_field;

typedef struct placed_scene {
    test_scene *scene;
    test_engine *engine;
    vlit_job job; /* for vlit_frame_record */
    vlit_draw *draws;
    vlit_pose_attributes pose_attributes;
    vlit_geometry_outputs *geometry; /* one a draw */
    placed_field fields[PLACED_FIELDS];
    uint32_t buffer_count;
    engine_buffer buffers[PLACED_FIELDS];
    vlit_buffer *registered[PLACED_FIELDS];
} placed_scene;

/* Makes and fills the buffers, with UNIFORM_TEXEL_BUFFER usage if `texel`, and with addresses if
 * the engine has them. */
placed_scene placed_create(test_engine *engine, test_scene *scene, placed_layout layout,
                           bool texel);
/* Registers the buffers that are not yet registered, and brings the job up to date. */
vlit_result placed_register(placed_scene *placed, vlit_context *context, vlit_error *error);
void placed_release(placed_scene *placed);
/* Releases the buffers too. */
void placed_destroy(placed_scene *placed);

/* Takes the scene's lights, draws and mesh into the job again. */
void placed_update_job(placed_scene *placed);
/* Copies the scene's vertices to the buffers, and spoils the colours there. */
void placed_fill(placed_scene *placed);
/* Copies the colours to the scene's outputs, and fails the test if any other byte has changed. */
void placed_fetch(placed_scene *placed);
/* Fills, records through the frame after resetting it, submits, waits and fetches. It fails the
 * test if a call that failed recorded anything, or if the call submitted or waited. */
vlit_result placed_light(placed_scene *placed, vlit_frame *frame, vlit_error *error);

/* Lights the scene through buffers and a frame made for the purpose, and compares every vertex. */
void placed_light_and_compare(test_engine *engine, vlit_context *context, test_scene *scene,
                              placed_layout layout, bool texel);

#endif
