#include "text/text.h"

#include <errno.h>
#include <iconv.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>

size_t text_line(const char *text, const char *at)
{
    size_t line = 1;
    for (; text < at; text++)
        line += *text == '\n';
    return line;
}

/* Null unless it is UTF-16 or UTF-32. Without a mark, the zeros beside a first ASCII letter give
 * the encoding away. */
static const char *detect_encoding(const byte_array *text)
{
    const unsigned char *b = (const unsigned char *)text->data;
    if (text->size >= 4) {
        if (memcmp(b, "\xff\xfe\0\0", 4) == 0 || (b[0] && !b[1] && !b[2] && !b[3]))
            return "UTF-32LE";
        if (memcmp(b, "\0\0\xfe\xff", 4) == 0 || (!b[0] && !b[1] && !b[2] && b[3]))
            return "UTF-32BE";
    }
    if (text->size >= 2) {
        if (memcmp(b, "\xff\xfe", 2) == 0 || (b[0] && !b[1]))
            return "UTF-16LE";
        if (memcmp(b, "\xfe\xff", 2) == 0 || (!b[0] && b[1]))
            return "UTF-16BE";
    }
    return NULL;
}

bool text_knows_encoding(const char *name)
{
    TRY(*name); /* which would mean the locale's */
    iconv_t converter = iconv_open("UTF-8", name);
    return (intptr_t)converter != -1 && iconv_close(converter) == 0;
}

static bool convert(const char *path, const char *encoding, bool legacy, byte_array *text,
                    cli_error *error)
{
    size_t room = 3 * text->size; /* the euro sign grows the most */
    char *converted = malloc(room + 1);
    if (!converted)
        return ERROR_NO_MEMORY(error, path);
    iconv_t converter = iconv_open("UTF-8", encoding);
    const bool known = (intptr_t)converter != -1;
    char *from = text->data;
    char *to = converted;
    size_t left = text->size;
    while (known && iconv(converter, &from, &left, &to, &room) == (size_t)-1 && legacy &&
           errno == EILSEQ && *from != '?') {
        /* A byte that the code page leaves out. It is likely in a comment. */
        *from = '?';
    }
    if (known)
        iconv_close(converter);
    *to = 0;
    free(text->data);
    *text = (byte_array){converted, (size_t)(to - converted)};
    if (!known)
        return ERROR_FAIL(error, "%s: this system cannot read %s; save the file as UTF-8", path,
                          encoding);
    if (left > 0)
        return ERROR_FAIL(error, "%s:%zu: the file starts as %s text, but is cut short or damaged",
                          path, text_line(converted, to), encoding);
    return true;
}

static void unify_line_ends(byte_array *text)
{
    char *to = memchr(text->data, '\r', text->size);
    if (!to)
        return;
    const char *end = text->data + text->size;
    for (const char *from = to; from < end; from++) {
        if (*from != '\r')
            *to++ = *from;
        else if (from[1] != '\n')
            *to++ = '\n';
    }
    *to = 0;
    text->size = (size_t)(to - text->data);
}

static void drop_marks(byte_array *text)
{
    size_t marks = 0;
    while (strncmp(text->data + marks, "\xef\xbb\xbf", 3) == 0)
        marks += 3;
    text->size -= marks;
    if (marks > 0)
        memmove(text->data, text->data + marks, text->size + 1);
}

bool text_decode(const char *path, byte_array *text, cli_error *error)
{
    return text_decode_with(&(text_code_page){0}, path, text, error);
}

bool text_decode_with(text_code_page *page, const char *path, byte_array *text, cli_error *error)
{
    drop_marks(text);
    const char *wide = detect_encoding(text);
    if (wide) {
        TRY(convert(path, wide, false, text, error));
    } else if (text_valid_length(text->data, text->size) < text->size) {
        page->used = true;
        TRY(convert(path, page->name ? page->name : "WINDOWS-1252", true, text, error));
    }
    drop_marks(text);
    /* Some writers end a file with a C string's zero, or with the Ctrl-Z of DOS. */
    if (text->size > 0 && (text->data[text->size - 1] == 0 || text->data[text->size - 1] == 0x1a))
        text->data[--text->size] = 0;
    unify_line_ends(text);
    const char *zero = memchr(text->data, 0, text->size);
    if (zero)
        return ERROR_FAIL(error, "%s:%zu: there is a zero byte, so this is not a text file", path,
                          text_line(text->data, zero));
    return true;
}

char text_lower(char letter)
{
    return (char)(letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter);
}

bool text_starts_with(const char *text, const char *start)
{
    for (; *start; start++, text++) {
        if (text_lower(*text) != text_lower(*start))
            return false;
    }
    return true;
}

bool text_equal(const char *a, const char *b)
{
    return text_starts_with(a, b) && a[strlen(b)] == 0;
}

static const char *skip_digits(const char *at)
{
    while (text_is_digit(*at))
        at++;
    return at;
}

const char *text_skip_number(const char *text, bool comma)
{
    const char *start = text + (*text == '-' || *text == '+');
    const char *at = skip_digits(start);
    if (at == start && !(*at == '.' && text_is_digit(at[1]))) {
        if (text_starts_with(at, "infinity"))
            return at + strlen("infinity");
        return text_starts_with(at, "inf") || text_starts_with(at, "nan") ? at + 3 : text;
    }
    if (*at == '.' || (comma && *at == ',' && text_is_digit(at[1])))
        at = skip_digits(at + 1);
    if (*at != 'e' && *at != 'E')
        return at;
    const char *exponent = at + 1 + (at[1] == '-' || at[1] == '+');
    return text_is_digit(*exponent) ? skip_digits(exponent) : at;
}

const char *text_read_number(const char *text, double *value)
{
    const char *end = text_skip_number(text, false);
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain)
        return text;
    const locale_t before = uselocale(plain);
    char *stop = NULL;
    *value = strtod(text, &stop);
    uselocale(before);
    freelocale(plain);
    return stop == end ? end : text;
}
