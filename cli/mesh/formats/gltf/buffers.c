#include "mesh/formats/gltf/buffers.h"

#include "mesh/formats/gltf/extensions.h"
#include "mesh/read/parts.h"
#include "text/text.h"

#include <meshoptimizer.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* ---- URIs ---- */

static bool unescape(reader *r, const char *uri, byte_array *plain)
{
    *plain = (byte_array){reader_copy_text(r, uri, strlen(uri))};
    TRY(plain->data);
    while (*uri) {
        const char digits[] = {uri[1], (char)(uri[1] ? uri[2] : 0), 0};
        const bool escaped = *uri == '%' && strspn(digits, "0123456789abcdefABCDEF") == 2;
        plain->data[plain->size++] = (char)(escaped ? strtol(digits, NULL, 16) : *uri);
        uri += escaped ? 3 : 1;
    }
    plain->data[plain->size] = 0;
    return true;
}

/* In place. */
static bool decode_base64(reader *r, byte_array *bytes)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    uint32_t bits = 0;
    unsigned held = 0;
    bytes->size = 0;
    for (const char *at = bytes->data; *at && *at != '='; at++) {
        const char *digit = strchr(digits, *at);
        if (!digit && strchr(" \r\n", *at))
            continue;
        if (!digit)
            return READER_FAIL(r, "a data URI is damaged: \"%.8s\" is not base64", at);
        bits = bits << 6 | (uint32_t)(digit - digits);
        held += 6;
        if (held >= 8) {
            held -= 8;
            bytes->data[bytes->size++] = (char)(bits >> held & 0xff);
        }
    }
    return true;
}

static bool read_data_uri(reader *r, const char *uri, byte_array *bytes)
{
    const char *comma = strchr(uri, ',');
    if (!comma)
        return READER_FAIL(r, "a data URI has no comma before its data");
    const ptrdiff_t mark = (ptrdiff_t)strlen(";base64");
    return unescape(r, comma + 1, bytes) &&
           (comma - uri < mark || !text_starts_with(comma - mark, ";base64") ||
            decode_base64(r, bytes));
}

/* A URI should be escaped, but a name that is there as written wins. */
static const char *file_name(reader *r, const char *uri)
{
    byte_array plain;
    return reader_find_file(r, r->path, uri) || !unescape(r, uri, &plain) ? uri : plain.data;
}

/* ---- Buffers and views ---- */

static bool load_buffer(gltf *g, size_t index, byte_array *bytes)
{
    reader *r = g->reader;
    const json_t *buffer = gltf_item(g, "buffers", index);
    const char *uri = gltf_string(g, buffer, "uri", "");
    const json_t *ids = json_object_get(g->ids, "buffers");
    const bool own = !*uri || index == reader_look_up(ids, "binary_glTF") ||
                     index == reader_look_up(ids, "KHR_binary_glTF");
    const bool beside = !own && !text_starts_with(uri, "data:");
    if (own) {
        *bytes = g->binary;
        if (!bytes->data || (index > 0 && !g->version1))
            return READER_FAIL(r, "buffers[%zu] has no \"uri\", and is not a GLB's binary chunk",
                               index);
    } else if (beside) {
        const char *path = reader_find_file(r, r->path, file_name(r, uri));
        TRY(path || READER_FAIL(r, "cannot find its buffer \"%.300s\"%s", uri,
                                reader_encoding_advice(r, uri)));
        TRY(reader_read_file(r, path, false, bytes));
    } else {
        TRY(read_data_uri(r, uri, bytes));
    }
    const size_t declared = gltf_size(g, buffer, "byteLength", 0);
    return declared <= bytes->size ||
           READER_FAIL(r, "its buffer %.300s%sis cut short: it has %zu of %zu bytes",
                       beside ? uri : "", beside ? " " : "", bytes->size, declared);
}

/* `range` has a "buffer", a "byteOffset" and a "byteLength". */
static bool read_range(gltf *g, size_t view, const json_t *range, byte_array *bytes)
{
    const size_t index = gltf_index_at(g, range, "buffer", "buffers");
    if (index == READER_NONE)
        return READER_FAIL(g->reader, "bufferViews[%zu] has no \"buffer\"", view);
    byte_array *buffer = &g->buffers[index];
    TRY(buffer->data || load_buffer(g, index, buffer));
    const size_t offset = gltf_size(g, range, "byteOffset", 0);
    const size_t size = gltf_size(g, range, "byteLength", buffer->size - offset);
    if (offset > buffer->size || size > buffer->size - offset)
        return READER_FAIL(g->reader, "bufferViews[%zu] runs past its buffer", view);
    *bytes = (byte_array){buffer->data + offset, size};
    return true;
}

typedef int meshopt_decoder(void *to, size_t count, size_t stride, const unsigned char *packed,
                            size_t size);
typedef void meshopt_filter(void *items, size_t count, size_t stride);

/* The decoders assert what is checked here. */
static bool choose_meshopt(const char *mode, const char *name, size_t count, size_t stride,
                           meshopt_decoder **decode, meshopt_filter **filter)
{
    *filter = text_equal(name, "OCTAHEDRAL") && stride <= 8   ? meshopt_decodeFilterOct
              : text_equal(name, "QUATERNION") && stride == 8 ? meshopt_decodeFilterQuat
              : text_equal(name, "EXPONENTIAL")               ? meshopt_decodeFilterExp
                                                              : NULL;
    TRY(*filter || text_equal(name, "NONE"));
    if (text_equal(mode, "ATTRIBUTES")) {
        *decode = meshopt_decodeVertexBuffer;
        return stride > 0 && stride <= 256 && stride % 4 == 0;
    }
    const bool triangles = text_equal(mode, "TRIANGLES");
    *decode = triangles ? meshopt_decodeIndexBuffer : meshopt_decodeIndexSequence;
    return !*filter && (stride == 2 || stride == 4) &&
           (triangles ? count % 3 == 0 : text_equal(mode, "INDICES"));
}

/* If the data cannot be unpacked, the reader does not fail yet: `problem` says why. */
static bool unpack(gltf *g, size_t view, const json_t *meshopt, byte_array *bytes,
                   cli_error *problem)
{
    const size_t count = gltf_size(g, meshopt, "count", 0);
    const size_t stride = gltf_size(g, meshopt, "byteStride", 0);
    const char *mode = gltf_string(g, meshopt, "mode", "");
    const char *name = gltf_string(g, meshopt, "filter", "NONE");
    meshopt_decoder *decode = NULL;
    meshopt_filter *filter = NULL;
    if (!choose_meshopt(mode, name, count, stride, &decode, &filter))
        return ERROR_FAIL(problem,
                          "cannot be unpacked: it has %zu elements of %zu bytes in the mode "
                          "\"%.20s\" with the filter \"%.20s\"",
                          count, stride, mode, name);
    if ((uint64_t)count * stride > MESH_MAX_BYTES)
        return ERROR_FAIL(problem, "unpacks to more than the limit of %d MiB",
                          MESH_MAX_BYTES >> 20);
    byte_array packed;
    TRY(read_range(g, view, meshopt, &packed));
    char *data = reader_allocate(g->reader, count, stride);
    TRY(data);
    if (decode(data, count, stride, (const unsigned char *)packed.data, packed.size) != 0)
        return ERROR_FAIL(problem, "cannot be unpacked: it is damaged, or newer than the "
                                   "meshoptimizer that vlit was built with");
    if (filter)
        filter(data, count, stride);
    *bytes = (byte_array){data, count * stride};
    return true;
}

/* A compressed view also names a plain copy, whose buffer may be no more than a placeholder. */
static bool has_fallback(gltf *g, const json_t *view)
{
    reader *r = g->reader;
    const size_t index = gltf_index_at(g, view, "buffer", "buffers");
    const char *uri = gltf_string(g, gltf_item(g, "buffers", index), "uri", "");
    if (!*uri)
        return index == 0 && g->binary.data;
    return text_starts_with(uri, "data:") || reader_find_file(r, r->path, file_name(r, uri));
}

static bool load_view(gltf *g, size_t index, byte_array *bytes)
{
    const json_t *view = gltf_item(g, "bufferViews", index);
    const char *name = "EXT_meshopt_compression";
    name = gltf_extension(g, view, name) ? name : "KHR_meshopt_compression";
    const json_t *meshopt = gltf_extension(g, view, name);
    cli_error problem = {""};
    if (meshopt && unpack(g, index, meshopt, bytes, &problem))
        return true;
    if (meshopt && (gltf_requires(g, name) || !has_fallback(g, view)))
        return READER_FAIL(g->reader, "bufferViews[%zu] %s", index, problem.message);
    return !g->reader->failed && read_range(g, index, view, bytes);
}

bool gltf_view(gltf *g, const json_t *owner, byte_array *bytes)
{
    const size_t index = gltf_index_at(g, owner, "bufferView", "bufferViews");
    if (index == READER_NONE)
        return READER_FAIL(g->reader, "a \"bufferView\" is missing");
    TRY(g->views[index].data || load_view(g, index, &g->views[index]));
    *bytes = g->views[index];
    return true;
}

/* ---- Images ---- */

static size_t load_image(gltf *g, size_t index)
{
    reader *r = g->reader;
    const json_t *image = gltf_item(g, "images", index);
    const json_t *in_version1 = gltf_extension(g, image, "KHR_binary_glTF");
    const char *uri = in_version1 ? "" : gltf_string(g, image, "uri", "");
    if (*uri && !text_starts_with(uri, "data:"))
        return parts_add_image_file(r, r->path, file_name(r, uri));
    char name[32];
    (void)snprintf(name, sizeof name, "images[%zu]", index);
    byte_array bytes = {0};
    if (*uri)
        read_data_uri(r, uri, &bytes);
    else if (in_version1 || json_object_get(image, "bufferView"))
        gltf_view(g, in_version1 ? in_version1 : image, &bytes);
    return r->failed ? READER_NONE : parts_add_image(r, gltf_string(g, image, "name", name), bytes);
}

size_t gltf_image(gltf *g, size_t index)
{
    if (g->images[index] == 0)
        g->images[index] = load_image(g, index) + 2;
    return g->images[index] - 2;
}
