/* JSON values that know where they are, so that a complaint can name its place.
 *
 * A key that was left out gives a node with no `json`. Reading that succeeds and leaves the target
 * as it was, which is how defaults and overrides work.
 */
#ifndef VLIT_CLI_SCENE_READER_NODE_H
#define VLIT_CLI_SCENE_READER_NODE_H

#include "scene/reader/options.h"
#include "scene/scene.h"
#include "text/array.h"

#include <jansson.h>

/* A scene file, or the text of one flag. */
typedef struct node_source {
    const char *name;
    const char *text; /* for lines and columns; may be null */
    const scene_options *options;
    cli_error *error;
    unsigned warned; /* node_warning bits */
} node_source;

/* Each is given once a source. */
typedef enum node_warning {
    NODE_BYTE_COLOR = 1,
    NODE_DEGREES = 2,
    NODE_UNUSED_COLOR = 4,
    NODE_SCALED_NORMALS = 8
} node_warning;

typedef struct node {
    json_t *json;
    node_source *source;
    const struct node *parent;
    const char *key; /* as the user wrote it; null in an array */
    size_t index;    /* among the parent's children */
    bool nonfinite;  /* NaN and infinity pass, here and below */
} node;

/* The message follows the node's name: "is -1; it must not be negative". */
#define NODE_FAIL(...) (node_describe(__VA_ARGS__), false)
void node_describe(const node *at, const char *format, ...) PRINTF_LIKE(2);
void node_warn(const node *at, node_warning kind, const char *format, ...) PRINTF_LIKE(3);
/* Fails with "is VALUE; it must be `wanted`". */
bool node_refuse(const node *at, const char *wanted);

/* Sorts an object's members by the known `keys`, and refuses unknown and repeated ones. */
bool node_members(const node *object, const char *const *keys, size_t count, node *members);
/* One member, with no checks. */
node node_member(const node *object, const char *key);
/* Fails if both were given. */
bool node_exclusive(const node *a, const node *b);

bool node_array(const node *array, size_t limit, size_t *count);
node node_item(const node *array, size_t index);

/* One of `names`, as its index. */
bool node_choice(const node *at, const char *const *names, size_t count, unsigned *choice);
bool node_string(const node *at, const char **string);
bool node_bool(const node *at, bool *value);
bool node_number(const node *at, float *value);
bool node_whole(const node *at, uint32_t least, uint32_t most, uint32_t *value);
/* From `least` to `most` numbers, the rest of `values` staying as they were. Returns how many, or 0
 * on failure. The node must be present. */
size_t node_numbers(const node *at, size_t least, size_t most, const char *wanted, float *values);
/* The same in double. Each is still within the range of a float. */
size_t node_doubles(const node *at, size_t least, size_t most, const char *wanted, double *values);
bool node_vector(const node *at, vlit_vec3 *vector);
bool node_color(const node *at, vlit_color *color);
bool node_matrix(const node *at, float matrix[16]);
bool node_wide_matrix(const node *at, wide_matrix *matrix);

#endif
