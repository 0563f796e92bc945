/* Files that appear whole or not at all. Bytes go to a temporary file beside the target, which
 * replaces it only once they are all on the disk. */
#ifndef VLIT_CLI_CONSOLE_OUTPUT_H
#define VLIT_CLI_CONSOLE_OUTPUT_H

#include "console/status.h"

#include <stdbool.h>
#include <stdio.h>

typedef struct output {
    FILE *stream; /* write here, unchecked: output_close reports any failure */
    const char *path;
    char *target; /* the file to replace, past any symbolic links; null when writing in place */
    int slot;     /* of the temporary file's name */
} output;

/* Makes Ctrl-C and its kin remove the temporary files, and a closed pipe an ordinary error. */
void output_handle_signals(void);

/* "-" is standard output. Devices and pipes are written in place. `path` is kept. Open outputs
 * before long work, so that a wrong path is reported at once. */
exit_status output_open(output *out, const char *path);

/* Puts the file in place if `status` is STATUS_DONE, and otherwise leaves the old one. Returns
 * `status`, or the failure to write. An output that is all zero, or failed to open, is ignored. */
exit_status output_close(output *out, exit_status status);

/* Refuses a path that names any file which has been read so far. Null passes. Opening and closing
 * an output both check this. */
exit_status output_check(const char *path);
/* The same for an `input` that is still to be read. */
exit_status output_protect(const char *path, const char *input);

/* Whether the path means standard output, which then has no room for other results. */
bool output_is_stdout(const char *path);

/* Flushes standard output, and returns `status` or the failure to write. */
exit_status output_flush_stdout(exit_status status);

#endif
