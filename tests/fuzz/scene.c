/* Scene files. */
#include "accepted.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_read_scene(data, size, NULL, 0);
    return 0;
}
