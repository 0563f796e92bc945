/* A generated job for the built-in suite. It starts as an ordinary scene in which every term shows:
 * a rolling sheet two units wide around the origin, seen from z = -4, with two vertex colours,
 * under a directional, a point and a spot light. A case then changes what it is about. */
#ifndef VLIT_CLI_SUITE_TRIAL_H
#define VLIT_CLI_SUITE_TRIAL_H

#include "suite/check.h"

enum {
    TRIAL_DIRECTIONAL, /* the first lights */
    TRIAL_POINT,
    TRIAL_SPOT,
    TRIAL_MOST_LIGHTS = 70000,
    TRIAL_POSES = 8,
    TRIAL_MATRICES = 300 /* more than a byte can index */
};

typedef struct trial_vertex {
    vlit_vec3 position, normal;
    vlit_color colors[4];
    float weights[4], indices[4];
    vlit_vec3 position2, normal2;
} trial_vertex;

typedef enum trial_layout {
    TRIAL_INTERLEAVED, /* one record of attributes, and another of outputs */
    TRIAL_PLANAR,      /* an array for each */
    TRIAL_IN_PLACE,    /* the outputs lie among the attributes */
    TRIAL_UNALIGNED    /* interleaved, at odd addresses */
} trial_layout;

typedef enum trial_route {
    TRIAL_HOST,
    TRIAL_RESIDENT,
    TRIAL_STREAM,
    /* Only Vulkan has the rest. */
    TRIAL_BUFFERS,        /* recorded, with the draws and their matrices in registered buffers */
    TRIAL_RECORDED_UPLOAD /* the same, but the vertices are a mesh whose upload is recorded too */
} trial_route;

/* What it takes to reach a path that a Vulkan device would not take by itself. */
typedef struct trial_demands {
    vlit_limits limits; /* lowered to these, where they are not 0 */
    uint32_t disabled;  /* vlit_feature bits */
    bool stand_in;
} trial_demands;

typedef struct trial trial;

struct trial {
    int variant; /* from the case's row in the table */
    uint64_t random;
    trial_vertex *vertices;
    size_t vertex_count; /* may be lowered */
    vlit_light *lights;  /* with room for TRIAL_MOST_LIGHTS */
    vlit_job job;        /* but for its draws */
    vlit_draw draw;      /* of all attributes and outputs, only the formats are set */
    /* For a case to point `draw` at. */
    vlit_pose poses[TRIAL_POSES];
    vlit_pose_attributes pose_attributes;
    vlit_geometry_outputs geometry;
    float matrices[TRIAL_MATRICES][16];
    trial_layout layout;
    trial_route route;
    bool by_address; /* the registered buffers have device addresses */
    trial_demands demands;
    /* The vertices are shared out among this many copies of `draw`, which `vary` may change. */
    size_t draw_count;
    void (*vary)(trial *t, size_t index, vlit_draw *draw);
};

/* False if memory ran out. Destroy it either way. */
bool trial_create(trial *t, size_t vertex_count);
void trial_destroy(trial *t);

static inline bool trial_is_recorded(const trial *t)
{
    return t->route >= TRIAL_BUFFERS;
}

/* The same sequence on every machine. */
float trial_random(trial *t, float least, float most);
vlit_color trial_random_color(trial *t, float most);
/* Within `spread` of (0, 0, z) along each axis. */
vlit_vec3 trial_random_vector(trial *t, float spread, float z);
/* Adds a light of that type, somewhere in front of the sheet. */
vlit_light *trial_add_light(trial *t, vlit_light_type type, float brightness);
/* Leaves only the point light. Kernels unroll their lights, so this one compiles sooner. */
void trial_keep_one_light(trial *t);
/* Adds 300 lights of short range just over the sheet, so that culling has work. */
void trial_scatter_lights(trial *t);
/* Puts the vertices out of spatial order, as those of real meshes are. */
void trial_shuffle(trial *t);
/* A turn about y and then x, a scale, and a shift along z. */
void trial_place(float matrix[16], float angle, float scale, float z);

#endif
