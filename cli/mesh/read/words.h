/* Reading text line by line and word by word. */
#ifndef VLIT_CLI_MESH_READ_WORDS_H
#define VLIT_CLI_MESH_READ_WORDS_H

#include "mesh/read/reader.h"

typedef struct word {
    const char *text;
    size_t length; /* 0 at the end of a line */
} word;

typedef struct words {
    reader *reader;
    const char *path;
    const char *at;
    size_t line;
} words;

/* For "%.*s". */
#define WORD_QUOTE(w) (int)((w).length < 40 ? (w).length : 40), (w).text
#define WORDS_FAIL(in, ...) READER_FAIL_AT((in)->reader, (in)->path, (in)->line, __VA_ARGS__)

/* At the start of the reader's own file, which is first decoded if it is all text. */
bool words_begin(reader *r, bool decode, words *in);
word words_next(words *in);
/* Goes to the start of the next line; false if there is none. */
bool words_next_line(words *in);
/* Without the blanks around it. */
word words_rest_of_line(words *in);

/* In any letter case. */
bool word_is(word w, const char *keyword);
/* The same for any in a list, in which a space ends each. */
bool word_is_among(word w, const char *keywords);
/* Whether it is NaN or infinity as Microsoft's C library prints them: -nan(ind), -1.#IND00. */
bool word_microsoft_number(word w, double *value);
/* Whether all of it is a number, whose point may be a comma; or one of those. */
bool word_number(word w, double *value);
/* Reads an optional sign and digits, and returns their end, or `text` if there are none. A huge
 * value stays huge without overflowing. */
const char *word_integer(const char *text, int64_t *value);

#endif
