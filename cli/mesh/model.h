/* What a mesh file holds, whatever its format. */
#ifndef VLIT_CLI_MESH_MODEL_H
#define VLIT_CLI_MESH_MODEL_H

#include "mesh/geometry.h"
#include "mesh/matrix.h"
#include "text/array.h"

/* The manual lists these. */
enum {
    MESH_MAX_BYTES = 1 << 30,
    MESH_MAX_PARTS = 1000000,
    MESH_MAX_LIGHTS = 1000000,
    MESH_MAX_VERTICES = 100000000,
    MESH_MAX_TRIANGLES = 400000000,
    MESH_MAX_WEIGHTS = 400000000, /* a skinned mesh's vertices times the most that one has */
    MESH_MAX_NODE_DEPTH = 1024
};

typedef enum mesh_image_type {
    MESH_IMAGE_OTHER,
    MESH_IMAGE_PNG,
    MESH_IMAGE_JPEG,
    MESH_IMAGE_DDS,
    MESH_IMAGE_WEBP,
    MESH_IMAGE_KTX2
} mesh_image_type;

/* An image file as it came. Nothing has decoded it, so it may be damaged. */
typedef struct mesh_image {
    char name[128];       /* for messages; valid UTF-8 */
    mesh_image_type type; /* by its first bytes */
    byte_array bytes;     /* never empty */
} mesh_image;

/* Numbered as in glTF. */
typedef enum mesh_wrap {
    MESH_WRAP_CLAMP = 33071,
    MESH_WRAP_MIRROR = 33648,
    MESH_WRAP_REPEAT = 10497
} mesh_wrap;

/* Numbered as in glTF. */
typedef enum mesh_filter {
    MESH_FILTER_UNSET = 0,
    MESH_FILTER_NEAREST = 9728,
    MESH_FILTER_LINEAR = 9729,
    MESH_FILTER_NEAREST_MIPMAP_NEAREST = 9984,
    MESH_FILTER_LINEAR_MIPMAP_NEAREST = 9985,
    MESH_FILTER_NEAREST_MIPMAP_LINEAR = 9986,
    MESH_FILTER_LINEAR_MIPMAP_LINEAR = 9987
} mesh_filter;

/* It is read at the geometry's `texcoords`, which are the set that the material names. */
typedef struct mesh_texture {
    size_t image; /* among the model's */
    mesh_wrap wrap_u, wrap_v;
    mesh_filter magnify, minify;
    /* As KHR_texture_transform has them, so they act on (u, 1 - v): scale, rotation, offset. */
    float offset[2], rotation, scale[2];
} mesh_texture;

typedef enum mesh_alpha {
    MESH_ALPHA_OPAQUE,
    MESH_ALPHA_MASK,
    MESH_ALPHA_BLEND
} mesh_alpha;

/* What a material says that is not lighting. All zeros is plain and opaque. */
typedef struct mesh_surface {
    bool textured; /* then the geometry has texture coordinates */
    mesh_texture texture;
    mesh_alpha alpha;
    float alpha_cutoff; /* for MESH_ALPHA_MASK */
    bool double_sided;
} mesh_surface;

/* A geometry where a node of the file puts it. */
typedef struct mesh_instance {
    size_t geometry;
    char name[64];
    wide_matrix world; /* applies once the geometry's origin is added to its positions */
    bool has_material;
    vlit_material material;
    mesh_surface surface;
} mesh_instance;

/* One of KHR_lights_punctual, in the model's space. Every number is finite. */
typedef struct mesh_light {
    char name[64];
    vlit_light_type type; /* directional, point or spot */
    vlit_color color;     /* a display value, as the model's other colours are */
    float intensity;      /* at least 0: lux if directional, else candela */
    wide_point position;
    vlit_vec3 direction;          /* the way that it shines, of unit length */
    float range;                  /* 0 for unlimited */
    float inner_cone, outer_cone; /* from the axis, in radians: 0 <= inner <= outer <= pi / 2 */
} mesh_light;

/* Skins, morph targets and the chosen animation have been applied. */
typedef struct mesh_model {
    mesh_geometry **geometries;
    size_t geometry_count;
    mesh_instance *instances;
    size_t instance_count;
    mesh_image *images; /* each once, however many instances use it */
    size_t image_count;
    mesh_light *lights;
    size_t light_count;
} mesh_model;

/* Leaves all zeros, which may be freed again. */
void mesh_model_free(mesh_model *model);

#endif
