#include "console/output.h"

#include "console/message.h"
#include "console/progress.h"
#include "text/files.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MAX_OPEN = 8,
    MAX_PATH = 4096,
    MAX_LINKS = 40,
    MAX_ATTEMPTS = 100
};

/* Static, because the signal handler reads them, perhaps on another thread. */
static struct {
    char name[MAX_PATH];
    atomic_bool in_use;
} temporaries[MAX_OPEN];
static pid_t owner; /* a child process inherits the handler, but not the files */

static void stop(int signal_number)
{
    if (getpid() == owner) {
        for (int i = 0; i < MAX_OPEN; i++)
            if (temporaries[i].in_use)
                unlink(temporaries[i].name);
        progress_erase();
    }
    /* Dying of the signal, rather than exiting, is what stops a shell's loop too. */
    signal(signal_number, SIG_DFL);
    raise(signal_number);
}

void output_handle_signals(void)
{
    static const int stopping[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};
    owner = getpid();
    for (size_t i = 0; i < sizeof stopping / sizeof *stopping; i++) {
        struct sigaction action = {.sa_handler = stop}, before;
        sigemptyset(&action.sa_mask);
        if (sigaction(stopping[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN)
            sigaction(stopping[i], &action, NULL);
    }
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

static bool same_file(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

bool output_is_stdout(const char *path)
{
    struct stat file, out;
    return strcmp(path, "-") == 0 ||
           (stat(path, &file) == 0 && fstat(STDOUT_FILENO, &out) == 0 && same_file(&file, &out));
}

static exit_status is_input(const char *path)
{
    return message_error(STATUS_BAD_INPUT, "%s is also an input; write to another file", path);
}

exit_status output_protect(const char *path, const char *input)
{
    struct stat written, read;
    if (path && strcmp(path, "-") != 0 && stat(path, &written) == 0 && stat(input, &read) == 0 &&
        S_ISREG(read.st_mode) && same_file(&written, &read))
        return is_input(path);
    return STATUS_DONE;
}

exit_status output_check(const char *path)
{
    return path && strcmp(path, "-") != 0 && file_was_read(path) ? is_input(path) : STATUS_DONE;
}

static exit_status cannot_write(const char *path, int cause)
{
    return message_error(STATUS_BAD_INPUT, "cannot write %s: %s", path, strerror(cause));
}

static size_t folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (size_t)(slash - path) + 1 : 0;
}

/* Such a name stands for a file that someone holds open, and who would not see a new one. */
static bool names_descriptor(const char *path)
{
    return strncmp(path, "/dev/fd/", 8) == 0 || strncmp(path, "/proc/", 6) == 0;
}

/* Where the path leads, even if nothing is there yet. On failure, null with errno set. */
static char *follow_links(const char *path)
{
    char *current = strdup(path);
    for (int hops = 0; current && !names_descriptor(current); hops++) {
        char link[MAX_PATH];
        ssize_t length = readlink(current, link, sizeof link);
        if (length <= 0)
            break;
        size_t kept = link[0] == '/' ? 0 : folder_length(current);
        size_t size = kept + (size_t)length + 1;
        char *next = hops < MAX_LINKS ? malloc(size) : NULL;
        if (next)
            snprintf(next, size, "%.*s%.*s", (int)kept, current, (int)length, link);
        free(current);
        current = next;
        errno = hops < MAX_LINKS ? ENOMEM : ELOOP;
    }
    return current;
}

/* Returns the descriptor, or -1 with errno set. */
static int create_temporary(output *out, mode_t mode)
{
    static unsigned serial;
    for (out->slot = 0; temporaries[out->slot].in_use; out->slot++) {
        errno = EMFILE;
        if (out->slot + 1 == MAX_OPEN)
            return -1;
    }
    char *name = temporaries[out->slot].name;
    for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
        if (snprintf(name, MAX_PATH, "%.*s.vlit-%ld-%u.tmp", (int)folder_length(out->target),
                     out->target, (long)getpid(), serial++) >= MAX_PATH) {
            errno = ENAMETOOLONG;
            break;
        }
        temporaries[out->slot].in_use = true; /* first, so that no signal comes too early */
        int descriptor = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
        if (descriptor >= 0)
            return descriptor;
        temporaries[out->slot].in_use = false;
        if (errno != EEXIST)
            break;
    }
    return -1;
}

static void remove_temporary(const output *out)
{
    int cause = errno;
    unlink(temporaries[out->slot].name);
    temporaries[out->slot].in_use = false;
    errno = cause;
}

/* `old` is the file to be replaced, if any. On failure, null with errno set. */
static FILE *open_temporary(output *out, const struct stat *old)
{
    if (old && access(out->target, W_OK) != 0)
        return NULL;
    int descriptor = create_temporary(out, old ? 0600 : 0666);
    if (descriptor < 0)
        return NULL;
    if (old) {
        /* Only root may give a file away, and some file systems have no modes: do what we can. */
        if (fchown(descriptor, old->st_uid, old->st_gid) != 0) {
            int ignored = fchown(descriptor, (uid_t)-1, old->st_gid);
            (void)ignored;
        }
        fchmod(descriptor, old->st_mode & 0777);
    }
    FILE *stream = fdopen(descriptor, "wb");
    if (!stream) {
        close(descriptor);
        remove_temporary(out);
    }
    return stream;
}

exit_status output_open(output *out, const char *path)
{
    *out = (output){.path = path};
    const exit_status status = output_check(path);
    if (status)
        return status;
    if (output_is_stdout(path)) {
        out->stream = stdout;
        return STATUS_DONE;
    }
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if ((!exists && errno != ENOENT) || !(out->target = follow_links(path)))
        return cannot_write(path, errno);

    bool in_place = exists && (!S_ISREG(old.st_mode) || names_descriptor(out->target));
    out->stream = in_place ? fopen(path, "ab") : open_temporary(out, exists ? &old : NULL);
    int cause = errno;
    if (in_place || !out->stream) {
        free(out->target);
        out->target = NULL;
    }
    return out->stream ? STATUS_DONE : cannot_write(path, cause);
}

/* 0, or why some write to the stream failed. */
static int flush(FILE *stream)
{
    int earlier = errno;
    if (fflush(stream) != 0)
        return errno;
    return !ferror(stream) ? 0 : earlier ? earlier : EIO;
}

exit_status output_flush_stdout(exit_status status)
{
    int cause = flush(stdout);
    if (cause == 0 || status == STATUS_BAD_INPUT)
        return status;
    /* A reader that has seen enough, such as head, is no news to the user. */
    if (cause != EPIPE)
        cannot_write("standard output", cause);
    return status == STATUS_DONE ? STATUS_BAD_INPUT : status;
}

exit_status output_close(output *out, exit_status status)
{
    if (!out->stream)
        return status;
    if (out->stream == stdout) {
        *out = (output){0};
        return output_flush_stdout(status);
    }
    int cause = flush(out->stream);
    if (status == STATUS_DONE) /* it may have been read since it was opened */
        status = output_check(out->path);
    bool replacing = out->target && status == STATUS_DONE;
    if (replacing && !cause && fsync(fileno(out->stream)) != 0 && errno != EINVAL)
        cause = errno;
    if (fclose(out->stream) != 0 && !cause)
        cause = errno;
    if (replacing && !cause && rename(temporaries[out->slot].name, out->target) != 0)
        cause = errno;
    if (out->target)
        remove_temporary(out); /* finds nothing after a rename */
    if (cause && status == STATUS_DONE)
        status = cannot_write(out->path, cause);
    free(out->target);
    *out = (output){0};
    return status;
}
