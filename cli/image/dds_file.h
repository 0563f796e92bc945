/* DirectDraw Surface files: DXT1 to DXT5 through libsquish, and uncompressed pixels. Only the first
 * mipmap level of the first face or layer is read. */
#ifndef VLIT_CLI_IMAGE_DDS_FILE_H
#define VLIT_CLI_IMAGE_DDS_FILE_H

#include "image/image.h"
#include "text/array.h"

/* Sets only the width and the height. False if the file is damaged, or its pixel format is not one
 * of those. */
bool dds_file_measure(const byte_array *bytes, image *measured);
/* Into an image that was created with that size. */
bool dds_file_read(const byte_array *bytes, image *pixels);

#endif
