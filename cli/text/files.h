/* Finding and reading users' files. */
#ifndef VLIT_CLI_TEXT_FILES_H
#define VLIT_CLI_TEXT_FILES_H

#include "text/array.h"
#include "text/error.h"

/* A pipe or a device is read only with `streams`, since it may block for ever. */
bool file_read(const char *path, size_t limit, bool streams, byte_array *bytes, cli_error *error);
/* Whether file_read has opened this file, under any name. */
bool file_was_read(const char *path);

/* The path of `name`, seen from the folder of the file `beside`, which may be "". A name that is
 * not there as written is tried as Windows would read it: with backslashes between folders, and in
 * any letter case. The caller frees the result, which is null only for lack of memory. */
char *path_find(const char *beside, const char *name);

/* What follows the last slash or backslash. */
const char *path_name(const char *path);
/* In any letter case. `extension` has no dot. */
bool path_has_extension(const char *path, const char *extension);

#endif
