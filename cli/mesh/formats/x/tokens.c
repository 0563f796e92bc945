#include "mesh/formats/x/tokens.h"

#include "text/text.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#define ZLIB_CONST
#include <zlib.h>

enum {
    HEADER_BYTES = 16,
    WINDOW_BYTES = 1 << MAX_WBITS
};

size_t x_line(const x_tokens *in)
{
    return in->binary || in->reader->failed ? 0 : text_line(in->start, in->at);
}

/* ---- Text ---- */

static void skip_separators(x_tokens *in)
{
    for (;;) {
        in->at += strspn(in->at, " \t\n;,");
        const bool guid = *in->at == '<';
        if (!guid && *in->at != '#' && (in->at[0] != '/' || in->at[1] != '/'))
            return;
        in->at += strcspn(in->at, guid ? ">{}\n" : "\n");
        in->at += *in->at == '>';
    }
}

static x_token next_text_token(x_tokens *in)
{
    skip_separators(in);
    const char *start = in->at;
    if (!*start)
        return (x_token){X_END};
    if (*start == '{' || *start == '}')
        return (x_token){*in->at++ == '{' ? X_OPEN : X_CLOSE};
    if (*start == '"') {
        const size_t length = strcspn(start + 1, "\"");
        in->at += 1 + length + (start[1 + length] == '"');
        return (x_token){X_STRING, {start + 1, length}};
    }
    in->at += strcspn(start, " \t\n;,{}");
    x_token found = {X_NUMBER, {start, (size_t)(in->at - start)}};
    if (text_read_number(start, &found.value) != in->at) {
        found.kind = word_microsoft_number(found.text, &found.value) ? X_NUMBER : X_NAME;
        found.value = 0; /* such a number may stand in a material or a matrix too */
    }
    return found;
}

/* ---- Binary ---- */

/* Null if the file has fewer bytes left. */
static const char *take(x_tokens *in, size_t size)
{
    if (size > (size_t)(in->end - in->at)) {
        (void)READER_FAIL(in->reader, "the file is cut short in the middle of its data");
        return NULL;
    }
    in->at += size;
    return in->at - size;
}

static uint32_t take_integer(x_tokens *in, size_t size)
{
    const char *bytes = take(in, size);
    return bytes ? reader_integer(bytes, size, false) : 0;
}

static x_token next_listed(x_tokens *in)
{
    in->listed--;
    if (!in->listed_floats)
        return (x_token){X_NUMBER, .value = take_integer(in, 4)};
    const char *bytes = take(in, in->float_size);
    return (x_token){X_NUMBER, .value = bytes ? reader_real(bytes, in->float_size, false) : 0};
}

static x_token next_binary_token(x_tokens *in)
{
    enum {
        NAME = 1,
        STRING,
        INTEGER,
        GUID = 5,
        INTEGERS,
        FLOATS,
        OPEN = 10,
        CLOSE,
        TEMPLATE = 31
    };
    while (!in->reader->failed && in->listed == 0 && in->end - in->at >= 2) {
        const uint32_t code = take_integer(in, 2);
        if (code == NAME || code == STRING) {
            const uint32_t length = take_integer(in, 4);
            return (x_token){code == NAME ? X_NAME : X_STRING, {take(in, length), length}};
        }
        if (code == OPEN || code == CLOSE)
            return (x_token){code == OPEN ? X_OPEN : X_CLOSE};
        if (code == TEMPLATE)
            return (x_token){X_NAME, {"template", strlen("template")}};
        if (code == GUID)
            take(in, 16);
        in->listed_floats = code == FLOATS;
        in->listed = code == INTEGERS || code == FLOATS ? take_integer(in, 4) : code == INTEGER;
    }
    return in->listed > 0 ? next_listed(in) : (x_token){X_END};
}

/* ---- Objects and their data ---- */

static x_token next_token(x_tokens *in)
{
    const x_token found = in->binary ? next_binary_token(in) : next_text_token(in);
    if (found.kind == X_OPEN && ++in->depth > MESH_MAX_NODE_DEPTH)
        (void)X_FAIL(in, "braces are nested deeper than the limit of %d", MESH_MAX_NODE_DEPTH);
    in->depth -= found.kind == X_CLOSE && in->depth > 0;
    return in->reader->failed ? (x_token){X_END} : found;
}

static bool never_closed(const x_tokens *in)
{
    return X_FAIL(in, "the file is cut short: an object is never closed");
}

bool x_close(x_tokens *in)
{
    for (const size_t depth = in->depth; in->depth >= depth;)
        TRY(next_token(in).kind != X_END || never_closed(in));
    return true;
}

static bool name_object(x_tokens *in, word name, x_object *object)
{
    object->name = name.length > 0 ? reader_decode_name(in->reader, name.text, name.length) : "";
    return object->name;
}

bool x_next_object(x_tokens *in, x_object *object)
{
    const bool inside = in->depth > 0;
    word name = {0};
    *object = (x_object){0};
    x_token found = next_token(in);
    for (; found.kind != X_OPEN; found = next_token(in)) {
        if (found.kind == X_END)
            return (inside || object->type.length > 0) && never_closed(in);
        TRY(found.kind != X_CLOSE || !inside);
        if (found.kind == X_NAME && object->type.length == 0)
            object->type = found.text;
        else if (object->type.length > 0)
            name = found.text;
    }
    if (object->type.length > 0)
        return name_object(in, name, object);
    const size_t depth = in->depth;
    name = next_token(in).text;
    return (in->depth < depth || x_close(in)) && name_object(in, name, object);
}

static bool expect(x_tokens *in, x_token_kind kind, const char *what, x_token *found)
{
    *found = next_token(in);
    if (found->kind == kind)
        return true;
    if (found->kind == X_END || in->at == in->end)
        return X_FAIL(in, "the file is cut short among the %s", what);
    if (found->text.length > 0)
        return X_FAIL(in, "\"%.*s\" is among the %s; the file is damaged", WORD_QUOTE(found->text),
                      what);
    return X_FAIL(in, "an object ends before the %s that it declares; the file is damaged", what);
}

bool x_floats(x_tokens *in, const char *what, size_t count, float *values)
{
    for (size_t i = 0; i < count; i++) {
        double value = 0;
        TRY(x_doubles(in, what, 1, &value));
        values[i] = (float)value;
    }
    return true;
}

bool x_doubles(x_tokens *in, const char *what, size_t count, double *values)
{
    for (size_t i = 0; i < count; i++) {
        x_token found;
        TRY(expect(in, X_NUMBER, what, &found));
        values[i] = found.value;
    }
    return true;
}

bool x_integer(x_tokens *in, const char *what, uint32_t *value)
{
    x_token found;
    TRY(expect(in, X_NUMBER, what, &found));
    const bool fits = found.value >= 0 && found.value <= UINT32_MAX;
    *value = fits ? (uint32_t)found.value : 0;
    return *value == found.value ||
           X_FAIL(in, "%.15g, among the %s, is out of range or not whole", found.value, what);
}

bool x_count(x_tokens *in, const char *what, uint32_t *count)
{
    return x_integer(in, what, count) &&
           (*count <= (size_t)(in->end - in->at) ||
            X_FAIL(in,
                   "it declares %" PRIu32 " %s, more than the rest of the file can hold; it is "
                   "cut short or damaged",
                   *count, what));
}

bool x_index(x_tokens *in, const char *what, size_t count, uint32_t *index)
{
    return x_integer(in, what, index) &&
           (*index < count ||
            X_FAIL(in, "the index %" PRIu32 ", among the %s, is out of range; it must be below %zu",
                   *index, what, count));
}

const char *x_string(x_tokens *in, const char *what)
{
    x_token found;
    return expect(in, X_STRING, what, &found)
               ? reader_decode_name(in->reader, found.text.text, found.text.length)
               : NULL;
}

const char *x_file_name(x_tokens *in, const char *what)
{
    reader *r = in->reader;
    x_token found;
    if (!expect(in, X_STRING, what, &found))
        return NULL;
    const char *bytes = reader_copy_text(r, found.text.text, found.text.length);
    if (!bytes || !in->binary || reader_find_file(r, r->path, bytes))
        return bytes;
    return reader_decode_name(r, bytes, found.text.length);
}

/* ---- Opening ---- */

/* Each block is "CK" and a deflate stream that may refer back into the blocks before it. */
static bool inflate_block(const char *packed, size_t packed_size, byte_array *to, size_t size)
{
    const size_t before = to->size - HEADER_BYTES;
    const size_t window = before < WINDOW_BYTES ? before : WINDOW_BYTES;
    Bytef *end = (Bytef *)to->data + to->size;
    TRY(packed_size >= 2 && memcmp(packed, "CK", 2) == 0);
    z_stream stream = {.next_in = (const Bytef *)packed + 2,
                       .avail_in = (uInt)packed_size - 2,
                       .next_out = end,
                       .avail_out = (uInt)size};
    TRY(inflateInit2(&stream, -MAX_WBITS) == Z_OK);
    inflateSetDictionary(&stream, end - window, (uInt)window);
    const int result = inflate(&stream, Z_SYNC_FLUSH);
    inflateEnd(&stream);
    to->size += size;
    return (result == Z_OK || result == Z_STREAM_END) && stream.avail_out == 0;
}

/* After the size of the whole, each block has its sizes unpacked and packed. */
static bool inflate_blocks(x_tokens *in, size_t declared, byte_array *to)
{
    while (to->size < declared) {
        const size_t size = take_integer(in, 2);
        const size_t packed_size = take_integer(in, 2);
        const char *packed = take(in, packed_size);
        TRY(!in->reader->failed);
        if (!inflate_block(packed, packed_size, to, size))
            return READER_FAIL(in->reader, "a compressed block is damaged");
    }
    to->data[to->size] = 0;
    return true;
}

static bool unpack(reader *r)
{
    x_tokens in = {r, .at = r->bytes.data + HEADER_BYTES, .end = r->bytes.data + r->bytes.size};
    const size_t declared = take_integer(&in, 4);
    if (declared > MESH_MAX_BYTES)
        return READER_FAIL(r, "it unpacks to more than the limit of %d MiB", MESH_MAX_BYTES >> 20);
    /* The last block may run past the declared size. */
    byte_array plain = {malloc(HEADER_BYTES + declared + UINT16_MAX + 1), HEADER_BYTES};
    TRY(plain.data || READER_NO_MEMORY(r));
    memcpy(plain.data, r->bytes.data, HEADER_BYTES);
    const bool done = inflate_blocks(&in, declared, &plain) && !r->failed;
    free(r->bytes.data);
    r->bytes = plain;
    return done;
}

static bool has_encoding(const char *header, const char *encoding)
{
    return strnlen(header, HEADER_BYTES) == HEADER_BYTES && memcmp(header, "xof ", 4) == 0 &&
           memcmp(header + 8, encoding, 3) == 0;
}

bool x_open(reader *r, x_tokens *in)
{
    const bool binary = has_encoding(r->bytes.data, "bin") || has_encoding(r->bytes.data, "bzi");
    if (has_encoding(r->bytes.data, "bzi") || has_encoding(r->bytes.data, "tzi"))
        TRY(unpack(r));
    TRY(binary || reader_decode(r, r->path, &r->bytes));
    const char *header = r->bytes.data + strspn(r->bytes.data, " \t\n");
    if (!binary && !has_encoding(header, "txt") && !has_encoding(header, "tzi"))
        return READER_FAIL(r, "this is not a DirectX file: it has no \"xof\" header");
    /* No-break spaces come with text copied from web pages. */
    bool quoted = false;
    for (char *at = r->bytes.data; !binary && *at; at++) {
        quoted = *at != '\n' && quoted != (*at == '"');
        if (!quoted && at[0] == '\xc2' && at[1] == '\xa0')
            memset(at, ' ', 2);
    }
    *in = (x_tokens){r,
                     r->bytes.data,
                     header + HEADER_BYTES,
                     r->bytes.data + r->bytes.size,
                     binary,
                     memcmp(header + 12, "0064", 4) == 0 ? 8 : 4};
    return true;
}
