/* The values of a document that are made of numbers. */
#include "scene/reader/node.h"

#include "mesh/color.h"
#include "text/text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_TEXT = 512 /* ample for sixteen numbers */
};

static const char *skip_blanks(const char *at)
{
    return at + strspn(at, " \t");
}

/* "" unless it is a string of a sensible length. */
static const char *short_text(const node *at)
{
    const size_t length = json_string_length(at->json);
    return length > 0 && length <= LONGEST_TEXT ? skip_blanks(json_string_value(at->json)) : "";
}

/* Numbers with commas or spaces between them. 0 if there is anything else, or too many. */
static size_t split_numbers(const char *text, size_t most, double *values)
{
    for (size_t count = 0; count < most;) {
        const char *end = text_read_number(text, &values[count++]);
        const char *next = skip_blanks(end);
        if (end == text || (*next && *next != ',' && next == end))
            return 0;
        if (!*next)
            return count;
        text = skip_blanks(next + (*next == ','));
    }
    return 0;
}

/* "0,5 1,5" is two numbers to some people and four to others. */
static bool may_have_decimal_commas(const char *text)
{
    bool tight = false;
    bool spaced = false;
    for (; text[0] && text[1]; text++) {
        tight |= text[0] == ',' && text_is_digit(text[1]);
        spaced |= text_is_digit(text[0]) && text_is_blank(text[1]) &&
                  text_skip_number(text + 2, false) != text + 2;
    }
    return tight && spaced;
}

static bool read_double(const node *at, double *value)
{
    if (json_is_number(at->json)) {
        *value = json_number_value(at->json);
        return true;
    }
    const char *text = short_text(at);
    if (split_numbers(text, 1, value) == 1)
        return true;
    const bool comma = *text && *skip_blanks(text_skip_number(text, true)) == 0;
    return node_refuse(at, comma ? "a number with a decimal point and no comma" : "a number");
}

static bool narrow(const node *at, double wide, float *value)
{
    *value = (float)wide;
    return at->nonfinite || isfinite(*value) ||
           node_refuse(at, "finite, and within the 3.4e38 that a float holds");
}

bool node_number(const node *at, float *value)
{
    double wide = 0;
    return !at->json || (read_double(at, &wide) && narrow(at, wide, value));
}

bool node_whole(const node *at, uint32_t least, uint32_t most, uint32_t *value)
{
    if (!at->json)
        return true;
    double wide = 0;
    TRY(read_double(at, &wide));
    if (wide >= least && wide <= most && wide == floor(wide)) {
        *value = (uint32_t)wide;
        return true;
    }
    char wanted[64];
    (void)snprintf(wanted, sizeof wanted, "a whole number from %lu to %lu", (unsigned long)least,
                   (unsigned long)most);
    return node_refuse(at, wanted);
}

size_t node_doubles(const node *at, size_t least, size_t most, const char *wanted, double *values)
{
    double wide[16] = {json_number_value(at->json)};
    const bool listed = json_is_array(at->json);
    const size_t count = listed                     ? json_array_size(at->json)
                         : json_is_number(at->json) ? 1
                                                    : split_numbers(short_text(at), most, wide);
    if (may_have_decimal_commas(short_text(at)))
        return node_refuse(at, "written with decimal points");
    if (count < least || count > most)
        return node_refuse(at, wanted);
    for (size_t i = 0; i < count; i++) {
        const node item = node_item(at, i);
        float unused = 0;
        if ((listed && !read_double(&item, &wide[i])) ||
            !narrow(listed ? &item : at, wide[i], &unused))
            return 0;
        values[i] = wide[i];
    }
    return count;
}

size_t node_numbers(const node *at, size_t least, size_t most, const char *wanted, float *values)
{
    double wide[16];
    const size_t count = node_doubles(at, least, most, wanted, wide);
    for (size_t i = 0; i < count; i++)
        values[i] = (float)wide[i];
    return count;
}

bool node_vector(const node *at, vlit_vec3 *vector)
{
    if (!at->json)
        return true;
    float xyz[3] = {0};
    TRY(node_numbers(at, 3, 3, "3 numbers", xyz));
    *vector = (vlit_vec3){xyz[0], xyz[1], xyz[2]};
    return true;
}

/* Eight digits after '#' are left out: some put the alpha first and some last. */
static bool read_hexadecimal(const char *text, vlit_color *color)
{
    const bool hash = text[0] == '#';
    if (!hash && (text[0] != '0' || text_lower(text[1]) != 'x'))
        return false;
    const char *digits = text + (hash ? 1 : 2);
    const size_t count = strspn(digits, "0123456789abcdefABCDEF");
    if (*skip_blanks(digits + count) || (count != 6 && count != (hash ? 3U : 8U)))
        return false;
    uint32_t argb = (uint32_t)strtoul(digits, NULL, 16);
    if (count == 3)
        argb = ((argb & 0xf00) << 8 | (argb & 0xf0) << 4 | (argb & 0xf)) * 0x11;
    *color = vlit_color_unpack(count == 8 ? argb : argb | 0xff000000);
    return true;
}

bool node_color(const node *at, vlit_color *color)
{
    if (!at->json || read_hexadecimal(short_text(at), color))
        return true;
    float rgba[4] = {0, 0, 0, 1};
    TRY(node_numbers(at, 3, 4, "a colour: 3 or 4 numbers, \"0xAARRGGBB\" or \"#rrggbb\"", rgba));
    *color = (vlit_color){rgba[0], rgba[1], rgba[2], rgba[3]};
    if (color_looks_like_bytes(*color))
        node_warn(at, NODE_BYTE_COLOR,
                  "is %g, %g, %g and is used as typed, but 1 is full, not 255: did you mean "
                  "\"#%02x%02x%02x\"?",
                  (double)rgba[0], (double)rgba[1], (double)rgba[2], (unsigned)rgba[0],
                  (unsigned)rgba[1], (unsigned)rgba[2]);
    return true;
}

bool node_wide_matrix(const node *at, wide_matrix *matrix)
{
    if (!at->json)
        return true;
    if (json_array_size(at->json) != 4 || json_is_number(json_array_get(at->json, 0)))
        return node_doubles(at, 16, 16, "16 numbers, or 4 rows of 4", matrix->m) > 0;
    for (size_t i = 0; i < 4; i++) {
        const node row = node_item(at, i);
        TRY(node_doubles(&row, 4, 4, "a row of 4 numbers", matrix->m + 4 * i));
    }
    return true;
}

bool node_matrix(const node *at, float matrix[16])
{
    wide_matrix wide = matrix_widen(matrix);
    TRY(node_wide_matrix(at, &wide));
    matrix_narrow(wide, matrix);
    return true;
}
