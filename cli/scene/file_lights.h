/* The lights that mesh files hold, as lights of a scene. */
#ifndef VLIT_CLI_SCENE_FILE_LIGHTS_H
#define VLIT_CLI_SCENE_FILE_LIGHTS_H

#include "scene/scene.h"

/* Their intensities have no unit in common with ours, so they are gathered and scaled together. */
typedef struct file_lights {
    mesh_light *lights; /* in world space; from malloc */
    size_t count;
    bool wanted; /* of some model, even one that has none */
    float scale; /* NaN to choose one */
} file_lights;

/* Gathers those of a model that `world` places. */
bool file_lights_gather(file_lights *gathered, const mesh_model *model, wide_matrix world,
                        const scene *loaded, cli_error *error);
/* Adds them after the lights of a scene that has its parts and its view. */
bool file_lights_add(const file_lights *gathered, scene *loaded, cli_error *error);

#endif
