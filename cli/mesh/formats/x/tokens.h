/* The tokens of a .x file, the same from each of its encodings. Separators and GUIDs are passed
 * over. */
#ifndef VLIT_CLI_MESH_FORMATS_X_TOKENS_H
#define VLIT_CLI_MESH_FORMATS_X_TOKENS_H

#include "mesh/read/words.h"

typedef enum x_token_kind {
    X_END,
    X_NAME,
    X_STRING,
    X_NUMBER,
    X_OPEN,
    X_CLOSE
} x_token_kind;

typedef struct x_token {
    x_token_kind kind;
    word text; /* of a name or a string; in a text file, of a number too */
    double value;
} x_token;

typedef struct x_tokens {
    reader *reader;
    const char *start, *at, *end;
    bool binary;
    size_t float_size;
    size_t listed; /* the numbers left in a binary list */
    bool listed_floats;
    size_t depth; /* of braces */
} x_tokens;

/* The head of an object: `Type name {`, or the whole of a reference to one, `{ name }`. */
typedef struct x_object {
    word type; /* empty for a reference */
    const char *name;
} x_object;

#define X_FAIL(in, ...) READER_FAIL_AT((in)->reader, (in)->reader->path, x_line(in), __VA_ARGS__)
size_t x_line(const x_tokens *in);

bool x_open(reader *r, x_tokens *in);

/* False once the object in hand has closed, at the end of the file, or on failure. Any data before
 * the next one is passed over. */
bool x_next_object(x_tokens *in, x_object *object);
/* Passes over the rest of the object in hand. */
bool x_close(x_tokens *in);

/* `what` names the data in messages. */
bool x_floats(x_tokens *in, const char *what, size_t count, float *values);
bool x_doubles(x_tokens *in, const char *what, size_t count, double *values);
bool x_integer(x_tokens *in, const char *what, uint32_t *value);
/* The length of a list, which must be one that the rest of the file could hold. */
bool x_count(x_tokens *in, const char *what, uint32_t *count);
/* One below `count`. */
bool x_index(x_tokens *in, const char *what, size_t count, uint32_t *index);
/* As UTF-8, in scratch memory; or null. */
const char *x_string(x_tokens *in, const char *what);
/* The same, but a binary file's bytes are kept if a file beside it has them as its name. */
const char *x_file_name(x_tokens *in, const char *what);

#endif
