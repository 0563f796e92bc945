/* A glTF's JSON.
 *
 * The getters give their default for a key that is absent. For one of the wrong type or out of
 * range they also fail the reader, so that callers need to look only now and then. */
#ifndef VLIT_CLI_MESH_FORMATS_GLTF_DOCUMENT_H
#define VLIT_CLI_MESH_FORMATS_GLTF_DOCUMENT_H

#include "mesh/read/reader.h"

typedef struct gltf {
    reader *reader;
    json_t *root;
    bool version1;
    json_t *ids;       /* version 1 names its items: for each list, a map */
    byte_array binary; /* a GLB's own buffer */
    /* One an item, each empty until it is first needed. */
    byte_array *buffers, *views;
    size_t *images;                        /* the model's index plus 2; 1 for one that is missing */
    json_t *vertex_users;                  /* see sharing.c */
    uint64_t vertex_count, triangle_count; /* over the primitives that have been read */
} gltf;

bool gltf_open(reader *r, gltf *g);

const json_t *gltf_object(gltf *g, const json_t *owner, const char *key);
const json_t *gltf_array(gltf *g, const json_t *owner, const char *key);
const char *gltf_string(gltf *g, const json_t *owner, const char *key, const char *absent);
bool gltf_flag(gltf *g, const json_t *owner, const char *key, bool absent);
float gltf_number(gltf *g, const json_t *owner, const char *key, float absent);
/* A whole number below 2^32. */
size_t gltf_size(gltf *g, const json_t *owner, const char *key, size_t absent);
/* Exactly `count`. If they are absent, `values` stays as it is and the result is false. */
bool gltf_numbers(gltf *g, const json_t *owner, const char *key, size_t count, float *values);
bool gltf_doubles(gltf *g, const json_t *owner, const char *key, size_t count, double *values);
const json_t *gltf_extension(gltf *g, const json_t *owner, const char *name);

/* The length of one of the file's lists, such as "nodes". */
size_t gltf_count(gltf *g, const char *list);
const json_t *gltf_item(gltf *g, const char *list, size_t index);
/* The item of `list` that `reference` names; READER_NONE for a null one. */
size_t gltf_index(gltf *g, const char *list, const json_t *reference);
/* The same for the reference under `key`, and the item itself or null. */
size_t gltf_index_at(gltf *g, const json_t *owner, const char *key, const char *list);
const json_t *gltf_follow(gltf *g, const json_t *owner, const char *key, const char *list);

/* A linear colour as a display value, unless the options say otherwise. */
vlit_color gltf_color(const gltf *g, const float linear[4]);

#endif
