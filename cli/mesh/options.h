/* How mesh files are to be read, and who hears of it. */
#ifndef VLIT_CLI_MESH_OPTIONS_H
#define VLIT_CLI_MESH_OPTIONS_H

#include "text/error.h"

enum {
    MESH_CREASE_ANGLE = 55 /* degrees: a prism of six sides has edges, one of eight is round */
};

/* All zeros will do. */
typedef struct mesh_options {
    bool raw_colors;      /* take glTF's colours as they are stored */
    const char *encoding; /* of text that is not Unicode; null for Windows-1252 */
    bool has_crease_angle;
    float crease_angle; /* for the normals that are made; in degrees */
    /* Either of these poses the model by an animation: the first, and at 0 s, unless they say. */
    bool has_time;
    float time;            /* in seconds */
    const char *animation; /* its name or its index; or null */
    void (*warn)(void *user, const char *message);
    void *user;
} mesh_options;

void mesh_warn(const mesh_options *options, const char *format, ...) PRINTF_LIKE(2);

#endif
