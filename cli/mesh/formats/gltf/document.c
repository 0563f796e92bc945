#include "mesh/formats/gltf/document.h"

#include "text/files.h"
#include "text/json_text.h"
#include "text/text.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    GLB_HEADER_BYTES = 12,
    CHUNK_HEADER_BYTES = 8
};

/* ---- Getters ---- */

static const json_t *get(gltf *g, const json_t *owner, const char *key, json_type type,
                         const char *wanted)
{
    const json_t *value = json_object_get(owner, key);
    if (!value || json_is_null(value))
        return NULL;
    if (json_typeof(value) == type || (type == JSON_TRUE && json_is_false(value)))
        return value;
    (void)READER_FAIL(g->reader, "a value of \"%.60s\" is not %s", key, wanted);
    return NULL;
}

const json_t *gltf_object(gltf *g, const json_t *owner, const char *key)
{
    return get(g, owner, key, JSON_OBJECT, "an object");
}

const json_t *gltf_array(gltf *g, const json_t *owner, const char *key)
{
    return get(g, owner, key, JSON_ARRAY, "a list");
}

const char *gltf_string(gltf *g, const json_t *owner, const char *key, const char *absent)
{
    const json_t *value = get(g, owner, key, JSON_STRING, "a string");
    return value ? json_string_value(value) : absent;
}

bool gltf_flag(gltf *g, const json_t *owner, const char *key, bool absent)
{
    const json_t *value = get(g, owner, key, JSON_TRUE, "true or false");
    return value ? json_is_true(value) : absent;
}

static float narrow(double value)
{
    return (float)fmax(-FLT_MAX, fmin(value, FLT_MAX));
}

float gltf_number(gltf *g, const json_t *owner, const char *key, float absent)
{
    const json_t *value = get(g, owner, key, JSON_REAL, "a number");
    return value ? narrow(json_number_value(value)) : absent;
}

static bool is_below(const json_t *value, double limit)
{
    const double number = json_number_value(value);
    return json_is_number(value) && number >= 0 && number < limit && number == floor(number);
}

size_t gltf_size(gltf *g, const json_t *owner, const char *key, size_t absent)
{
    const json_t *value = get(g, owner, key, JSON_REAL, "a number");
    if (is_below(value, UINT32_MAX))
        return (size_t)json_number_value(value);
    if (value)
        (void)READER_FAIL(g->reader, "\"%.60s\" cannot be %.15g", key, json_number_value(value));
    return absent;
}

/* A list of exactly `count`, or null. */
static const json_t *get_numbers(gltf *g, const json_t *owner, const char *key, size_t count)
{
    const json_t *list = gltf_array(g, owner, key);
    for (size_t i = 0; list && i < count; i++) {
        if (json_array_size(list) != count || !json_is_number(json_array_get(list, i))) {
            (void)READER_FAIL(g->reader, "a value of \"%s\" is not %zu numbers", key, count);
            return NULL;
        }
    }
    return list;
}

bool gltf_numbers(gltf *g, const json_t *owner, const char *key, size_t count, float *values)
{
    const json_t *list = get_numbers(g, owner, key, count);
    for (size_t i = 0; list && i < count; i++)
        values[i] = narrow(json_number_value(json_array_get(list, i)));
    return list;
}

bool gltf_doubles(gltf *g, const json_t *owner, const char *key, size_t count, double *values)
{
    const json_t *list = get_numbers(g, owner, key, count);
    for (size_t i = 0; list && i < count; i++)
        values[i] = json_number_value(json_array_get(list, i));
    return list;
}

const json_t *gltf_extension(gltf *g, const json_t *owner, const char *name)
{
    return gltf_object(g, gltf_object(g, owner, "extensions"), name);
}

size_t gltf_count(gltf *g, const char *list)
{
    return json_array_size(gltf_array(g, g->root, list));
}

const json_t *gltf_item(gltf *g, const char *list, size_t index)
{
    const json_t *item = json_array_get(gltf_array(g, g->root, list), index);
    if (item && !json_is_object(item))
        (void)READER_FAIL(g->reader, "%s[%zu] is not an object", list, index);
    return item;
}

size_t gltf_index(gltf *g, const char *list, const json_t *reference)
{
    const char *id = json_string_value(reference);
    size_t index = id ? reader_look_up(json_object_get(g->ids, list), id) : READER_NONE;
    if (is_below(reference, (double)gltf_count(g, list)))
        index = (size_t)json_number_value(reference);
    if (index != READER_NONE || !reference || json_is_null(reference))
        return index;
    if (json_is_number(reference))
        (void)READER_FAIL(g->reader, "it uses %s[%.15g], which is out of range", list,
                          json_number_value(reference));
    else if (id && g->version1)
        (void)READER_FAIL(g->reader, "it uses \"%.60s\", which is not among its %s", id, list);
    else
        (void)READER_FAIL(g->reader, "an index into \"%s\" is not a number", list);
    return READER_NONE;
}

size_t gltf_index_at(gltf *g, const json_t *owner, const char *key, const char *list)
{
    return gltf_index(g, list, json_object_get(owner, key));
}

const json_t *gltf_follow(gltf *g, const json_t *owner, const char *key, const char *list)
{
    return gltf_item(g, list, gltf_index_at(g, owner, key, list));
}

static float encode_srgb(float linear)
{
    return linear <= 0.0031308F ? 12.92F * linear : 1.055F * powf(linear, 1 / 2.4F) - 0.055F;
}

vlit_color gltf_color(const gltf *g, const float linear[4])
{
    if (g->reader->options->raw_colors)
        return (vlit_color){linear[0], linear[1], linear[2], linear[3]};
    return (vlit_color){encode_srgb(linear[0]), encode_srgb(linear[1]), encode_srgb(linear[2]),
                        linear[3]};
}

/* ---- Opening ---- */

static bool parse(gltf *g, byte_array *text)
{
    reader *r = g->reader;
    TRY(reader_decode(r, r->path, text));
    g->root = json_text_parse(r->path, text, JSON_ALLOW_NUL, r->error);
    return g->root && reader_keep(r, g->root);
}

/* Some writers do not pad a chunk, and some pad it without counting that in its length. */
static bool find_binary_chunk(gltf *g, size_t json_end)
{
    const byte_array file = g->reader->bytes;
    for (size_t at = json_end; at < json_end + 4 && at + CHUNK_HEADER_BYTES <= file.size; at++) {
        if (memcmp(file.data + at + 4, "BIN", 4) != 0)
            continue;
        const size_t size = reader_integer(file.data + at, 4, false);
        g->binary = (byte_array){file.data + at + CHUNK_HEADER_BYTES, size};
        return size <= file.size - at - CHUNK_HEADER_BYTES ||
               READER_FAIL(g->reader, "the file is cut short in its binary chunk");
    }
    return true;
}

static bool parse_glb(gltf *g)
{
    reader *r = g->reader;
    const byte_array file = r->bytes;
    const size_t start = GLB_HEADER_BYTES + CHUNK_HEADER_BYTES;
    if (file.size < start)
        return READER_FAIL(r, "the file is cut short in its header");
    const size_t declared = reader_integer(file.data + 8, 4, false);
    size_t size = reader_integer(file.data + GLB_HEADER_BYTES, 4, false);
    if (declared > file.size || size > file.size - start)
        return READER_FAIL(r,
                           "the file is cut short: it has %zu bytes, and its header declares %zu",
                           file.size, declared > file.size ? declared : size);
    /* In version 1, the buffer is all that follows, from the next multiple of 4. */
    const size_t body = (start + size + 3) / 4 * 4;
    if (reader_integer(file.data + 4, 4, false) != 1)
        TRY(find_binary_chunk(g, start + size));
    else if (body < file.size)
        g->binary = (byte_array){file.data + body, file.size - body};
    while (size > 0 && file.data[start + size - 1] == 0)
        size--;
    byte_array text;
    TRY(byte_array_copy(file.data + start, size, &text) || READER_NO_MEMORY(r));
    const bool done = parse(g, &text);
    free(text.data);
    return done;
}

/* Version 1 has objects with names as keys where version 2 has lists. */
static bool number_items(gltf *g, const char *key)
{
    reader *r = g->reader;
    json_t *named = json_object_get(g->root, key);
    if (json_object_size(named) == 0) {
        json_object_del(g->root, key);
        return true;
    }
    json_t *list = reader_keep(r, json_array());
    json_t *ids = NULL;
    for (void *at = json_object_iter(named); at; at = json_object_iter_next(named, at))
        TRY(reader_map(r, &ids, json_object_iter_key(at), json_array_size(list)) &&
            (json_array_append(list, json_object_iter_value(at)) == 0 || READER_NO_MEMORY(r)));
    return (json_object_set(g->ids, key, ids) == 0 && json_object_set(g->root, key, list) == 0) ||
           READER_NO_MEMORY(r);
}

static bool read_version(gltf *g)
{
    static const char *const lists[] = {"accessors", "animations", "buffers",  "bufferViews",
                                        "images",    "materials",  "meshes",   "nodes",
                                        "samplers",  "scenes",     "textures", "skins"};
    reader *r = g->reader;
    const json_t *asset = json_object_get(g->root, "asset");
    const json_t *stated = json_object_get(asset, "version");
    const char *version = json_is_string(stated) ? json_string_value(stated) : "";
    if (!json_is_object(asset))
        return READER_FAIL(r, "this is not glTF: it has no \"asset\"");
    if (version[0] > '2')
        return READER_FAIL(r, "this is glTF %.20s, which is newer than version 2", version);
    g->version1 = version[0] != '2' && !json_is_array(json_object_get(g->root, "meshes"));
    TRY(!g->version1 || (g->ids = reader_keep(r, json_object())));
    for (size_t i = 0; g->version1 && i < COUNT_OF(lists); i++)
        TRY(number_items(g, lists[i]));
    return true;
}

bool gltf_open(reader *r, gltf *g)
{
    *g = (gltf){r};
    if (strncmp(r->bytes.data, "glTF", 4) == 0)
        TRY(parse_glb(g));
    else if (!parse(g, &r->bytes))
        return path_has_extension(r->path, "glb") &&
               READER_FAIL(r, "this is not a GLB file: it does not start with \"glTF\"");
    TRY(read_version(g));
    g->buffers = reader_allocate(r, gltf_count(g, "buffers"), sizeof *g->buffers);
    g->views = reader_allocate(r, gltf_count(g, "bufferViews"), sizeof *g->views);
    g->images = reader_allocate(r, gltf_count(g, "images"), sizeof *g->images);
    return !r->failed;
}
