#include "mesh/guard.h"

#include "text/error.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#if defined(__linux__)
#include <sys/prctl.h>
#endif

static _Noreturn void run_child(guard_decoder *decode, const void *input, int pipe_end)
{
#if defined(__linux__)
    prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
    /* A crash is to leave neither a message nor a core file. */
    if (pipe_end != STDERR_FILENO)
        close(STDERR_FILENO);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    FILE *out = fdopen(pipe_end, "wb");
    byte_array output = {0};
    if (out && decode(input, &output)) {
        fwrite(&output.size, sizeof output.size, 1, out);
        fwrite(output.data, 1, output.size, out);
        fflush(out);
    }
    _exit(0);
}

static bool receive(FILE *in, byte_array *output)
{
    TRY(fread(&output->size, sizeof output->size, 1, in) == 1 && output->size < SIZE_MAX);
    output->data = calloc(output->size + 1, 1);
    return output->data && fread(output->data, 1, output->size, in) == output->size;
}

bool guard_run(guard_decoder *decode, const void *input, byte_array *output)
{
    *output = (byte_array){0};
    int ends[2];
    TRY(pipe(ends) == 0);
    const pid_t child = fork();
    if (child == 0) {
        close(ends[0]);
        run_child(decode, input, ends[1]);
    }
    close(ends[1]);
    FILE *in = fdopen(ends[0], "rb");
    const bool whole = in && receive(in, output);
    (void)(in ? fclose(in) : close(ends[0]));
    while (child > 0 && waitpid(child, NULL, 0) < 0 && errno == EINTR) {
    }
    if (!whole) {
        free(output->data);
        *output = (byte_array){0};
    }
    return whole;
}
