/* Hills and a turning ring, under a swarm of coloured lights. */
#ifndef ENGINE_WORLD_H
#define ENGINE_WORLD_H

#include <vlit/vlit.h>

#include <cglm/types.h>

enum {
    GRID = 128, /* vertices along each side of an object's sheet */
    OBJECT_VERTICES = GRID * GRID,
    OBJECT_INDICES = (GRID - 1) * (GRID - 1) * 6,
    OBJECT_COUNT = 2,
    LIGHT_COUNT = 300
};

typedef struct vertex {
    vec3 position, normal;
    uint32_t color1, color2;
    uint32_t diffuse, specular; /* written by vlit, and drawn */
} vertex;

typedef struct world {
    vertex vertices[OBJECT_COUNT][OBJECT_VERTICES];
    uint16_t indices[OBJECT_INDICES]; /* the same for each object */
    mat4 placements[OBJECT_COUNT];
    mat4 view;
    vlit_light lights[LIGHT_COUNT];
    vlit_state state;
} world;

void world_create(world *scene);
void world_move(world *scene, float seconds);

/* The lighting, for a copy of the vertices that lies either in a buffer or in host memory. */
vlit_job world_job(const world *scene, const vlit_buffer *in_buffer, void *in_memory,
                   vlit_draw draws[OBJECT_COUNT]);

#endif
