/* What the reader of every format works with: the file, scratch memory, ways to fail and to warn,
 * and the model that it fills. */
#ifndef VLIT_CLI_MESH_READ_READER_H
#define VLIT_CLI_MESH_READ_READER_H

#include "mesh/model.h"
#include "mesh/options.h"
#include "text/text.h"

#include <jansson.h>

#define READER_NONE SIZE_MAX /* as an index */

/* Starts as all zeros, and grows in scratch memory by READER_APPEND. */
#define READER_LIST(type)                                                                          \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count;                                                                              \
    }

typedef struct reader {
    const char *path;
    byte_array bytes; /* may be replaced; the caller frees it whatever the result */
    const mesh_options *options;
    cli_error *error;
    mesh_model *model;

    bool failed;
    bool animated;
    text_code_page code_page;
    uint64_t vertex_count, triangle_count; /* over all instances */
    char unread[800];                      /* for the one warning */
    size_t missing_files;
    json_t *image_names; /* a map */
    struct reader_block *blocks;
    READER_LIST(char *) files;
    READER_LIST(void *) values; /* of JSON */
} reader;

/* Frees the scratch memory, the other files and the JSON values. */
void reader_close(reader *r);

/* ---- Messages ---- */

/* Only the first failure is kept, so a reader may carry on with a default and look at `failed`
 * later. A `line` of 0 is left out. */
#define READER_FAIL(r, ...) READER_FAIL_AT(r, (r)->path, 0, __VA_ARGS__)
#define READER_FAIL_AT(...) (reader_describe(__VA_ARGS__), false)
void reader_describe(reader *r, const char *path, size_t line, const char *format, ...)
    PRINTF_LIKE(4);
#define READER_NO_MEMORY(r) READER_FAIL(r, "there is not enough memory to read it")

/* Names, in the file's one warning, something that would change its geometry or its colours. */
void reader_leave_out(reader *r, const char *format, ...) PRINTF_LIKE(2);

/* ---- Scratch memory. Null means that the reader has failed ---- */

/* Filled with zeros. It lasts until reader_close, unless it is freed sooner. */
void *reader_allocate(reader *r, size_t count, size_t size);
void reader_free(void *items);
char *reader_copy_text(reader *r, const char *text, size_t length);
/* Makes room for one more. */
void *reader_grow(reader *r, void *items, size_t count, size_t size);
#define READER_APPEND(r, list, ...)                                                                \
    (((list).items = reader_grow(r, (list).items, (list).count, sizeof *(list).items))             \
         ? ((list).items[(list).count++] = (__VA_ARGS__), true)                                    \
         : ((list).count = 0, false))
/* Takes over a new value, or the null of a failed attempt at one. */
json_t *reader_keep(reader *r, json_t *value);

/* A JSON object serves as a map from names to indices. The first entry under a name stays. */
bool reader_map(reader *r, json_t **map, const char *name, size_t index);
size_t reader_look_up(const json_t *map, const char *name);

/* ---- Files ---- */

/* Replaces a text file's bytes with UTF-8. */
bool reader_decode(reader *r, const char *path, byte_array *text);
/* A name from a binary file as UTF-8, in scratch memory. */
const char *reader_decode_name(reader *r, const char *name, size_t length);
/* What to add to a message that the file of this name cannot be found; often "". */
const char *reader_encoding_advice(const reader *r, const char *name);
/* The path of a file that the mesh names, in scratch memory, or null if there is no such file. A
 * path from its author's machine is also tried beside the file `beside`. */
const char *reader_find_file(reader *r, const char *beside, const char *name);
/* With `text`, it is decoded. The bytes last until reader_close. */
bool reader_read_file(reader *r, const char *path, bool text, byte_array *bytes);
/* Warns of the first few. */
void reader_miss_file(reader *r, const char *format, ...) PRINTF_LIKE(2);

/* Of 1, 2 or 4 bytes. */
static inline uint32_t reader_integer(const char *bytes, size_t size, bool big_endian)
{
    uint32_t value = 0;
    for (size_t i = 0; i < size; i++)
        value = value << 8 | (unsigned char)bytes[big_endian ? i : size - 1 - i];
    return value;
}

static inline int32_t reader_signed(const char *bytes, size_t size, bool big_endian)
{
    const int64_t half = (int64_t)1 << (8 * size - 1);
    return (int32_t)((reader_integer(bytes, size, big_endian) ^ half) - half);
}

/* Of 4 or 8 bytes. */
double reader_real(const char *bytes, size_t size, bool big_endian);

#endif
