/* Seeded random scenes. */
#ifndef VLIT_TESTS_SUPPORT_SCENE_H
#define VLIT_TESTS_SUPPORT_SCENE_H

#include "support/random.h"

/* What a recipe may add. With any of them, styles but 0 also vary separate_specular,
 * rescale_normals and back_face. */
enum {
    TEST_BLENDED = 1, /* the style picks the influences, the formats and the kind of matrices */
    TEST_TWEENED = 2,
    TEST_GEOMETRY = 4, /* both geometry outputs */
    TEST_OPENGL = 8,
    /* The style picks a compact format for each attribute, and makes some constant. They are stored
     * at the start of their members of test_vertex, which then mean nothing as floats. */
    TEST_COMPACT = 16
};

/* Scenes of one `style` have the same state and the same types of lights whatever their seeds, so
 * they share pipelines. Style 0 is the default state with specular on, in the d3d9 dialect, under
 * similarity matrices; the others vary all of that. */
typedef struct test_recipe {
    uint64_t seed;
    uint32_t style;
    size_t draws;    /* 0 means 1 */
    size_t vertices; /* in each draw */
    size_t lights;
    float range;        /* if set, all are point and spot lights of about this range */
    vlit_format output; /* of both outputs; BGRA8 if not set */
    unsigned with;      /* TEST_BLENDED and its like */
} test_recipe;

typedef struct test_vertex {
    vlit_vec3 position, normal;
    uint32_t colors[4]; /* BGRA8 */
} test_vertex;

typedef struct test_pose_vertex {
    uint8_t weights[16], indices[8]; /* in the style's formats */
    vlit_vec3 position2, normal2;
} test_pose_vertex;

typedef struct test_placed_vertex {
    float position[4], normal[3]; /* the normal is four halves in some styles */
} test_placed_vertex;

/* Vertices lie on a wavy sheet, row by row, within 1 of the object's origin; in world space, they
 * and the lights lie within about 2 of the origin. Everything may be edited. */
typedef struct test_scene {
    vlit_job job;
    vlit_light *lights;
    vlit_draw *draws;
    test_vertex *vertices; /* of each draw in turn */
    size_t vertex_count;
    void *outputs[2]; /* diffuse and specular, tightly packed, of each draw in turn */
    uint32_t *light_indices;
    vlit_mesh *mesh;

    /* Null unless the recipe asks for them. */
    test_pose_vertex *pose_vertices;
    vlit_pose_attributes *pose_attributes; /* one for all draws */
    vlit_pose *poses;                      /* one a draw */
    float (*matrices)[16];                 /* of each draw in turn */
    vlit_geometry_outputs *geometry;       /* one a draw */
    test_placed_vertex *placed;
} test_scene;

test_scene test_scene_create(test_recipe recipe);
/* Before the context that holds its mesh. */
void test_scene_destroy(test_scene *scene);

/* Copies the vertices to one mesh, of which each draw takes its part. Null undoes it. */
void test_scene_make_resident(test_scene *scene, vlit_context *context);
/* Gives each draw its own random choice of up to `most` lights, repeats included. */
void test_scene_choose_lights(test_scene *scene, uint64_t seed, uint32_t most);
void test_scene_shuffle_vertices(test_scene *scene, uint64_t seed);

/* Zeroed, and never null. */
void *test_allocate(size_t count, size_t size);

#endif
