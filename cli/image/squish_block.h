/* libsquish's decoder of DXT blocks, whose own interface is C++. */
#ifndef VLIT_CLI_IMAGE_SQUISH_BLOCK_H
#define VLIT_CLI_IMAGE_SQUISH_BLOCK_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* `dxt` is 1, 3 or 5. Gives four rows of four RGBA pixels. */
void squish_block_decode(unsigned dxt, const char *block, uint8_t pixels[64]);

#ifdef __cplusplus
}
#endif

#endif
