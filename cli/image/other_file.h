/* JPEG, BMP, TGA and the like, through stb_image. */
#ifndef VLIT_CLI_IMAGE_OTHER_FILE_H
#define VLIT_CLI_IMAGE_OTHER_FILE_H

#include "image/image.h"
#include "text/array.h"

/* Sets only the width and the height. False if the file is damaged, or of an unknown type. */
bool other_file_measure(const byte_array *bytes, image *measured);
/* Into an image that was created with that size. stb_image is not proof against damaged files, so
 * it runs under the guard. */
bool other_file_read(const byte_array *bytes, image *pixels);

#endif
