/* WebP, through libwebp. */
#ifndef VLIT_CLI_IMAGE_WEBP_FILE_H
#define VLIT_CLI_IMAGE_WEBP_FILE_H

#include "image/image.h"
#include "text/array.h"

/* Sets only the width and the height. False if the file is damaged. */
bool webp_file_measure(const byte_array *bytes, image *measured);
/* Into an image that was created with that size. */
bool webp_file_read(const byte_array *bytes, image *pixels);

#endif
