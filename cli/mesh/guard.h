/* Runs an outside decoder that is not proof against damaged files: stb_image, or Draco. */
#ifndef VLIT_CLI_MESH_GUARD_H
#define VLIT_CLI_MESH_GUARD_H

#include "text/array.h"

/* What it allocates need not be freed, since its process ends with it. */
typedef bool guard_decoder(const void *input, byte_array *output);

/* Calls `decode` in a child process, and copies its output, which the caller frees. False if it
 * failed or crashed, or if memory ran out. */
bool guard_run(guard_decoder *decode, const void *input, byte_array *output);

#endif
