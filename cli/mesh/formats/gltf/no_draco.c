/* For a build without Draco, or without a C++ compiler. */
#include "mesh/formats/gltf/draco.h"

bool draco_decode(const void *packed, byte_array *block)
{
    (void)packed;
    const draco_mesh refusal = {.problem = "this vlit was built without Draco"};
    return byte_array_copy(&refusal, sizeof refusal, block);
}
