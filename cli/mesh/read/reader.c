#include "mesh/read/reader.h"

#include "text/files.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    MOST_MISSING_FILES = 8
};

/* Comes before each piece of scratch memory. */
typedef struct reader_block {
    _Alignas(max_align_t) struct reader_block *next;
    struct reader_block **link; /* what points to it */
    size_t capacity;            /* of a list */
} reader_block;

void reader_close(reader *r)
{
    for (size_t i = 0; i < r->files.count; i++)
        free(r->files.items[i]);
    for (size_t i = 0; i < r->values.count; i++)
        json_decref(r->values.items[i]);
    for (reader_block *next = NULL; r->blocks; r->blocks = next) {
        next = r->blocks->next;
        free(r->blocks);
    }
}

void reader_describe(reader *r, const char *path, size_t line, const char *format, ...)
{
    if (r->failed)
        return;
    r->failed = true;
    char cause[sizeof r->error->message];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    if (line > 0)
        error_describe(r->error, "%s:%zu: %s", path, line, cause);
    else
        error_describe(r->error, "%s: %s", path, cause);
}

void reader_leave_out(reader *r, const char *format, ...)
{
    static const char more[] = "; and more";
    char item[160] = "; ";
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(item + 2, sizeof item - 2, format, arguments);
    va_end(arguments);
    const size_t length = strlen(item);
    for (const char *at = strstr(r->unread, item); at; at = strstr(at + 1, item)) {
        if (at[length] == ';' || at[length] == 0)
            return;
    }
    const size_t used = strlen(r->unread);
    if (!strstr(r->unread, more))
        (void)snprintf(r->unread + used, sizeof r->unread - used, "%s",
                       used + length + sizeof more <= sizeof r->unread ? item : more);
}

static void *add_block(reader *r, reader_block *block, size_t capacity)
{
    if (!block) {
        (void)READER_NO_MEMORY(r);
        return NULL;
    }
    *block = (reader_block){r->blocks, &r->blocks, capacity};
    if (block->next)
        block->next->link = &block->next;
    r->blocks = block;
    return block + 1;
}

static reader_block *take_block(void *items)
{
    if (!items)
        return NULL;
    reader_block *block = (reader_block *)items - 1;
    *block->link = block->next;
    if (block->next)
        block->next->link = block->link;
    return block;
}

static bool fits(size_t count, size_t size)
{
    return size == 0 || count <= SIZE_MAX / 4 / size;
}

void *reader_allocate(reader *r, size_t count, size_t size)
{
    return add_block(r, fits(count, size) ? calloc(1, sizeof(reader_block) + count * size) : NULL,
                     count);
}

void reader_free(void *items)
{
    free(take_block(items));
}

char *reader_copy_text(reader *r, const char *text, size_t length)
{
    char *copy = reader_allocate(r, length + 1, 1);
    return copy ? memcpy(copy, text, length) : NULL;
}

void *reader_grow(reader *r, void *items, size_t count, size_t size)
{
    if (items && count < ((reader_block *)items - 1)->capacity)
        return items;
    const size_t capacity = count ? 2 * count : 4;
    reader_block *old = take_block(items);
    reader_block *block = fits(capacity, size) ? realloc(old, sizeof *old + capacity * size) : NULL;
    if (!block)
        free(old);
    return add_block(r, block, capacity);
}

json_t *reader_keep(reader *r, json_t *value)
{
    if (value && READER_APPEND(r, r->values, value))
        return value;
    json_decref(value);
    (void)READER_NO_MEMORY(r);
    return NULL;
}

bool reader_map(reader *r, json_t **map, const char *name, size_t index)
{
    TRY(*map || (*map = reader_keep(r, json_object())));
    return json_object_get(*map, name) ||
           json_object_set_new_nocheck(*map, name, json_integer((json_int_t)index)) == 0 ||
           READER_NO_MEMORY(r);
}

size_t reader_look_up(const json_t *map, const char *name)
{
    const json_t *index = json_object_get(map, name);
    return index ? (size_t)json_integer_value(index) : READER_NONE;
}

bool reader_decode(reader *r, const char *path, byte_array *text)
{
    return text_decode_with(&r->code_page, path, text, r->error);
}

const char *reader_decode_name(reader *r, const char *name, size_t length)
{
    byte_array text;
    if (!byte_array_copy(name, strnlen(name, length), &text)) {
        (void)READER_NO_MEMORY(r);
        return NULL;
    }
    /* One that ends in the middle of a character keeps the characters before it. */
    (void)text_decode_with(&r->code_page, r->path, &text, &(cli_error){{0}});
    const char *copy = reader_copy_text(r, text.data, text.size);
    free(text.data);
    return copy;
}

const char *reader_encoding_advice(const reader *r, const char *name)
{
    /* A byte that the code page lacks has become a question mark. */
    while (*name && *name != '?' && (unsigned char)*name < 0x80)
        name++;
    const char *chosen = r->code_page.name;
    if (!*name || !r->code_page.used || (chosen && text_equal(chosen, "cp932")))
        return "";
    return chosen ? ". --encoding may be wrong for its name: Japanese files need cp932, since "
                    "shift_jis turns a backslash into a yen sign"
                  : ". Its name is not UTF-8, and was read as Windows-1252; for the Shift-JIS of a "
                    "Japanese file, give --encoding cp932";
}

const char *reader_find_file(reader *r, const char *beside, const char *name)
{
    const char *const tried[] = {name, path_name(name)};
    const char *found = NULL;
    for (size_t i = 0; *path_name(name) && !found && i < COUNT_OF(tried); i++) {
        char *path = path_find(beside, tried[i]);
        if (path && access(path, F_OK) == 0)
            found = reader_copy_text(r, path, strlen(path));
        free(path);
    }
    return found;
}

bool reader_read_file(reader *r, const char *path, bool text, byte_array *bytes)
{
    cli_error problem;
    bool done = file_read(path, MESH_MAX_BYTES, false, bytes, &problem);
    done = done && (!text || text_decode_with(&r->code_page, path, bytes, &problem));
    if (done && READER_APPEND(r, r->files, bytes->data))
        return true;
    free(bytes->data);
    *bytes = (byte_array){0};
    return !done && READER_FAIL(r, "%s", problem.message);
}

void reader_miss_file(reader *r, const char *format, ...)
{
    cli_error warning;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(warning.message, sizeof warning.message, format, arguments);
    va_end(arguments);
    if (r->missing_files++ < MOST_MISSING_FILES)
        mesh_warn(r->options, "%s", warning.message);
    else
        reader_leave_out(r, "further files that are missing");
}

double reader_real(const char *bytes, size_t size, bool big_endian)
{
    const uint32_t first = reader_integer(bytes, 4, big_endian);
    float single = 0;
    memcpy(&single, &first, sizeof single);
    if (size == sizeof single)
        return single;
    const uint64_t second = reader_integer(bytes + 4, 4, big_endian);
    const uint64_t bits = big_endian ? (uint64_t)first << 32 | second : second << 32 | first;
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}
