/* A trial laid out in memory in its formats. Every attribute and output lies in one block, so one
 * comparison finds any stray write. */
#ifndef VLIT_CLI_SUITE_BLOCK_H
#define VLIT_CLI_SUITE_BLOCK_H

#include "suite/trial.h"

enum {
    ATTRIBUTES = 10,
    OUTPUTS = 4,
    FIELDS = ATTRIBUTES + OUTPUTS
};

/* What a draw points to, and so cannot share with the others. */
typedef struct draw_extras {
    vlit_pose pose;
    vlit_pose_attributes attributes;
    vlit_geometry_outputs geometry;
} draw_extras;

/* A draw's attributes and outputs, in the order of the fields. */
typedef struct draw_fields {
    vlit_attribute *attributes[ATTRIBUTES];
    vlit_output *outputs[OUTPUTS];
} draw_fields;

typedef struct block {
    uint8_t *bytes, *before;
    size_t size;
    vlit_attribute fields[FIELDS];
    vlit_draw *draws;
    draw_extras *extras; /* one a draw */
    vlit_mesh *mesh;
} block;

/* Also gives the trial's job its draws. False if memory ran out. Destroy it either way. */
bool block_create(block *b, trial *t);
void block_destroy(block *b);

/* Whether only the draws' outputs have changed. It erases them. */
bool block_is_intact(block *b, const trial *t);

/* A copy that can be changed without touching the original. */
draw_fields draw_copy(const vlit_draw *from, vlit_draw *to, draw_extras *extras);

#endif
