#include "text/files.h"

#include "text/text.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct file_identity {
    dev_t device;
    ino_t inode;
} file_identity;

/* Every regular file that the process has read. */
static struct {
    file_identity *files;
    size_t count;
} history;

static bool remember(const struct stat *file)
{
    file_identity *grown = array_grow(history.files, history.count, sizeof *grown);
    TRY(grown);
    history.files = grown;
    grown[history.count++] = (file_identity){file->st_dev, file->st_ino};
    return true;
}

bool file_was_read(const char *path)
{
    struct stat file;
    TRY(stat(path, &file) == 0);
    for (size_t i = 0; i < history.count; i++) {
        if (history.files[i].device == file.st_dev && history.files[i].inode == file.st_ino)
            return true;
    }
    return false;
}

static bool too_large(const char *path, size_t limit, cli_error *error)
{
    return ERROR_FAIL(error, "%s: the file is larger than the limit of %zu MiB", path, limit >> 20);
}

static bool read_all(int file, const char *path, size_t expected, size_t limit, byte_array *bytes,
                     cli_error *error)
{
    for (size_t capacity = 0;;) {
        if (bytes->size > limit)
            return too_large(path, limit, error);
        if (bytes->size == capacity) {
            capacity = (capacity ? 2 * capacity : expected) + 4096;
            capacity = capacity > limit ? limit + 1 : capacity;
            char *grown = realloc(bytes->data, capacity + 1);
            if (!grown)
                return ERROR_NO_MEMORY(error, path);
            bytes->data = grown;
        }
        const ssize_t got = read(file, bytes->data + bytes->size, capacity - bytes->size);
        if (got < 0)
            return ERROR_FAIL(error, "%s: %s", path, strerror(errno));
        bytes->size += (size_t)got;
        bytes->data[bytes->size] = 0;
        if (got == 0)
            return true;
    }
}

static bool read_open(int file, const char *path, size_t limit, bool streams, byte_array *bytes,
                      cli_error *error)
{
    struct stat status;
    if (fstat(file, &status) != 0)
        return ERROR_FAIL(error, "%s: %s", path, strerror(errno));
    if (S_ISDIR(status.st_mode))
        return ERROR_FAIL(error, "%s: this is a directory, not a file", path);
    if (!S_ISREG(status.st_mode) && !streams)
        return ERROR_FAIL(error, "%s: this is a pipe or a device, not a file", path);
    if (S_ISREG(status.st_mode) && !remember(&status))
        return ERROR_NO_MEMORY(error, path);
    if ((uint64_t)status.st_size > limit)
        return too_large(path, limit, error);
    return read_all(file, path, (size_t)status.st_size, limit, bytes, error);
}

bool file_read(const char *path, size_t limit, bool streams, byte_array *bytes, cli_error *error)
{
    *bytes = (byte_array){0};
    const int file = open(path, O_RDONLY | O_CLOEXEC | (streams ? 0 : O_NONBLOCK));
    if (file < 0)
        return ERROR_FAIL(error, "%s: %s", path, strerror(errno));
    const bool done = read_open(file, path, limit, streams, bytes, error);
    close(file);
    if (!done) {
        free(bytes->data);
        *bytes = (byte_array){0};
    }
    return done;
}

static bool exists(const char *path)
{
    return access(path, F_OK) == 0;
}

/* Gives the last name in `path` the letter case that it has on disk, if just one file matches. */
static void match_last_name(char *path)
{
    char *slash = strrchr(path, '/');
    char *name = slash ? slash + 1 : path;
    const char first = *name;
    *name = 0;
    DIR *folder = opendir(slash ? path : ".");
    *name = first;
    if (!folder)
        return;
    char match[256];
    size_t matches = 0;
    const size_t length = strlen(name);
    for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder)) {
        if (length < sizeof match && text_equal(entry->d_name, name) && matches++ == 0)
            memcpy(match, entry->d_name, length);
    }
    closedir(folder);
    if (matches == 1)
        memcpy(name, match, length);
}

static void match_case(char *path)
{
    bool found = true;
    for (char *end = path; found && *end;) {
        end += 1 + strcspn(end + 1, "/");
        const char separator = *end;
        *end = 0;
        if (!exists(path))
            match_last_name(path);
        found = exists(path);
        *end = separator;
    }
}

char *path_find(const char *beside, const char *name)
{
    const char *slash = strrchr(beside, '/');
    const size_t folder = slash && name[0] != '/' ? (size_t)(slash - beside) + 1 : 0;
    const size_t length = strlen(name);
    char *path = malloc(folder + length + 1);
    if (!path)
        return NULL;
    memcpy(path, beside, folder);
    memcpy(path + folder, name, length + 1);
    if (exists(path))
        return path;
    for (char *at = strchr(path + folder, '\\'); at; at = strchr(at, '\\'))
        *at = '/';
    match_case(path);
    return path;
}

const char *path_name(const char *path)
{
    const char *name = path;
    for (; *path; path++) {
        if (*path == '/' || *path == '\\')
            name = path + 1;
    }
    return name;
}

bool path_has_extension(const char *path, const char *extension)
{
    const char *dot = strrchr(path, '.');
    return dot && text_equal(dot + 1, extension);
}
