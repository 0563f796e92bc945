#include "mesh/read/words.h"

#include "console/progress.h"
#include "text/text.h"

#include <math.h>
#include <string.h>

bool words_begin(reader *r, bool decode, words *in)
{
    TRY(!decode || reader_decode(r, r->path, &r->bytes));
    *in = (words){r, r->path, r->bytes.data, 1};
    return true;
}

static bool ends_line(char letter)
{
    return letter == 0 || letter == '\n' || letter == '\r';
}

word words_next(words *in)
{
    const char *start = in->at;
    while (text_is_blank(*start))
        start++;
    const char *end = start;
    while ((unsigned char)*end > ' ' || !(ends_line(*end) || text_is_blank(*end)))
        end++;
    in->at = end;
    return (word){start, (size_t)(end - start)};
}

static const char *line_end(const char *at)
{
    while (!ends_line(*at))
        at++;
    return at;
}

bool words_next_line(words *in)
{
    const char *end = line_end(in->at);
    in->at = end + (end[0] == '\r' && end[1] == '\n' ? 2 : *end != 0);
    in->line += *end != 0;
    if (in->line % 65536 == 0)
        progress_update(NULL, 0, 0);
    return *end != 0;
}

word words_rest_of_line(words *in)
{
    const char *start = words_next(in).text;
    const char *end = in->at = line_end(start);
    while (end > start && text_is_blank(end[-1]))
        end--;
    return (word){start, (size_t)(end - start)};
}

static bool matches(word w, const char *keyword, size_t length)
{
    TRY(w.length == length);
    for (size_t i = 0; i < length; i++)
        TRY(text_lower(w.text[i]) == text_lower(keyword[i]));
    return true;
}

bool word_is(word w, const char *keyword)
{
    return matches(w, keyword, strlen(keyword));
}

bool word_is_among(word w, const char *keywords)
{
    for (size_t length = 0; *keywords; keywords += length + (keywords[length] == ' ')) {
        length = strcspn(keywords, " ");
        if (matches(w, keywords, length))
            return true;
    }
    return false;
}

bool word_microsoft_number(word w, double *value)
{
    const size_t sign = w.length > 0 && (*w.text == '-' || *w.text == '+');
    word rest = {w.text + sign, w.length - sign};
    *value = NAN;
    if (word_is_among(rest, "nan(ind) nan(snan)"))
        return true;
    TRY(rest.length > 3 &&
        (text_starts_with(rest.text, "1.#") || text_starts_with(rest.text, "1,#")));
    /* The name is padded or rounded like digits, and may have an exponent: 1.#QNAN0, 1.#IO, 1.#J.
     */
    if (text_starts_with(rest.text + 3, "INF"))
        *value = *w.text == '-' ? -INFINITY : INFINITY;
    return strspn(rest.text + 3, "INDFQASJORe+0123456789") >= rest.length - 3;
}

static bool plain_number(word w, double *value)
{
    char copy[128];
    const char *comma = memchr(w.text, ',', w.length);
    if (comma) {
        TRY(w.length < sizeof copy && text_skip_number(w.text, true) == w.text + w.length);
        memcpy(copy, w.text, w.length);
        copy[comma - w.text] = '.';
        copy[w.length] = 0;
        w.text = copy;
    }
    return w.length > 0 && text_read_number(w.text, value) == w.text + w.length;
}

bool word_number(word w, double *value)
{
    return plain_number(w, value) || word_microsoft_number(w, value);
}

const char *word_integer(const char *text, int64_t *value)
{
    const char *digits = text + (*text == '-' || *text == '+');
    const char *at = digits;
    int64_t size = 0;
    for (; text_is_digit(*at); at++)
        size = size < INT64_MAX / 100 ? 10 * size + (*at - '0') : size;
    *value = *text == '-' ? -size : size;
    return at == digits ? text : at;
}
