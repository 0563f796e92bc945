/* Finding the lights that can reach a box of vertices. A light gives exactly nothing past its range
 * or outside its cone, and every test here is conservative, so culling changes no colour. The
 * kernel then tests the lights that are gathered here against each group's own box. */
#ifndef VLIT_CPU_LIGHTS_CULLER_H
#define VLIT_CPU_LIGHTS_CULLER_H

#include "cpu/lights/table.h"

/* A transformed box is widened by this share of the sum of the transform's terms. Rounding moves
 * the box by at most 3.5 epsilon of that, a vertex that the kernel transforms by 2.5, and the box's
 * way back to camera space, for a cone's test, by 1. More would cost much far from the eye. */
#define VLIT_CULL_SLACK (8 * FLT_EPSILON)
/* Beyond this, squares overflow a float, so a box is taken to cover everything. */
#define VLIT_CULL_LARGEST 1e18F

/* Each workspace has one. All zero is a valid, empty culler. */
typedef struct vlit_culler {
    const vlit_light_table *table;
    const vlit_draw *draw;
    float to_camera[3][4]; /* from object space: an axis and an offset */
    /* Boxes are tested in the "frame": camera space, rotated to line up with the object's axes. An
     * object-space box stays tight there, however the object is turned. */
    float rotation[3][3]; /* from camera space to the frame */
    float to_frame[3][4]; /* from object space to the frame: an axis and an offset */
    float magnitude[4];   /* the size of either transform's terms, to bound its rounding */

    /* The gathered lights: their numbers in the job, and their bounding spheres in the frame. */
    uint32_t count;
    uint32_t *numbers;
    float *center[3], *radius_squared;
    int32_t *kept;
    size_t capacity;
} vlit_culler;

/* Makes room for a draw of this many lights, enabled or not. Nothing else here allocates. */
vlit_result vlit_culler_reserve(vlit_culler *culler, const vlit_allocator *allocator, size_t lights,
                                vlit_error *error);
void vlit_culler_release(vlit_culler *culler, const vlit_allocator *allocator);

/* Sets the draw to cull for. Boxes are then given in object space, or if `posed`, in camera
 * space. */
void vlit_culler_aim(vlit_culler *culler, const vlit_light_table *table, const vlit_draw *draw,
                     bool posed);
/* Fills `numbers` and `count` with the draw's lights that may reach the box. A null box gathers all
 * its enabled lights, without their spheres. */
void vlit_culler_gather(vlit_culler *culler, const vlit_box *box);

/* A box that holds nothing is inverted: its minimum is FLT_MAX, and its maximum -FLT_MAX. */
vlit_box vlit_box_union(const vlit_box *boxes, size_t count);

#endif
