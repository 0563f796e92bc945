/* Text as people save it. Nothing here depends on the locale. */
#ifndef VLIT_CLI_TEXT_TEXT_H
#define VLIT_CLI_TEXT_TEXT_H

#include "text/array.h"
#include "text/error.h"
#include "text/utf8.h"

/* Replaces `text` with UTF-8 that has no byte-order mark, no zero byte, and LF line ends. It may be
 * UTF-8, UTF-16 or UTF-32, marked or not; anything else is taken for Windows-1252. The caller frees
 * it whatever the result. */
bool text_decode(const char *path, byte_array *text, cli_error *error);

/* The encoding of text that is not Unicode. */
typedef struct text_code_page {
    const char *name; /* as iconv knows it; null for Windows-1252 */
    bool used;        /* set once some text has needed it */
} text_code_page;

/* text_decode, with a choice of code page. */
bool text_decode_with(text_code_page *page, const char *path, byte_array *text, cli_error *error);
bool text_knows_encoding(const char *name);

/* The line of `at`, from 1. */
size_t text_line(const char *text, const char *at);

char text_lower(char letter);
/* These ignore the case of ASCII letters. */
bool text_equal(const char *a, const char *b);
bool text_starts_with(const char *text, const char *start);

static inline bool text_is_digit(char letter)
{
    return letter >= '0' && letter <= '9';
}

static inline bool text_is_blank(char letter)
{
    return letter == ' ' || letter == '\t' || letter == '\f' || letter == '\v';
}

/* The end of the decimal number, "nan" or "inf" that `text` starts with, or `text` if none. With
 * `comma`, a comma between digits is a decimal point too. */
const char *text_skip_number(const char *text, bool comma);
/* Reads that number, without a comma, and returns its end. */
const char *text_read_number(const char *text, double *value);

#endif
