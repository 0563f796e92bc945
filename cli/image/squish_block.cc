#include "image/squish_block.h"

#include <squish.h>

void squish_block_decode(unsigned dxt, const char *block, uint8_t pixels[64])
{
    squish::Decompress(pixels, block,
                       dxt == 1   ? squish::kDxt1
                       : dxt == 3 ? squish::kDxt3
                                  : squish::kDxt5);
}
