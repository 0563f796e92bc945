/* Placing objects and the camera. */
#ifndef VLIT_CLI_SCENE_READER_SPACE_H
#define VLIT_CLI_SCENE_READER_SPACE_H

#include "mesh/matrix.h"
#include "scene/reader/node.h"

/* Scales, then rotates about x, y and z in degrees, then translates. */
bool space_read_placement(const node *scale, const node *rotate, const node *translate,
                          wide_matrix *world);

/* What a `camera` has said so far. */
typedef struct space_camera {
    scene_camera given;
    bool has_eye, has_target, has_up;
} space_camera;

space_camera space_camera_default(void);
/* Reads over what `camera` holds. */
bool space_read_camera(const node *at, space_camera *camera);
/* Sets the camera and view of a bounded scene. What was left out is chosen to frame it. */
bool space_aim(const space_camera *camera, scene *loaded, cli_error *error);

#endif
