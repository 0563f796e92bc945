/* What passes between the benchmark and the Windows program, on that program's standard input and
 * output. Both are x86-64, and these structs hold no pointer and no long.
 *
 *   once       a uint32_t count, and that many 32-byte vertices
 *   each run   a wine_request, answered by a wine_reply and then two colours for each vertex */
#ifndef VLIT_WINE_PROTOCOL_H
#define VLIT_WINE_PROTOCOL_H

#include <vlit/vlit.h>

typedef struct wine_request {
    float world[16], view[16];
    vlit_material material;
    vlit_state state;
    uint32_t light_count;
    vlit_light lights[8];
} wine_request;

typedef struct wine_reply {
    double seconds;
    char version[32];
} wine_reply;

#endif
