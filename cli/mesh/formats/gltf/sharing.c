/* `vertex_users` maps each list of positions to the index accessor of the primitives that use it,
 * or to null once two of them differ. */
#include "mesh/formats/gltf/sharing.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    KEY_BYTES = 48
};

/* Some writers give each primitive its own accessor of the same bytes, so the bytes are named. */
static void name_positions(gltf *g, const json_t *primitive, char key[KEY_BYTES])
{
    const size_t index =
        gltf_index_at(g, gltf_object(g, primitive, "attributes"), "POSITION", "accessors");
    const json_t *json = gltf_item(g, "accessors", index);
    const size_t view = gltf_index_at(g, json, "bufferView", "bufferViews");
    (void)snprintf(key, KEY_BYTES, "%zu %zu", view,
                   view == READER_NONE ? index : gltf_size(g, json, "byteOffset", 0));
}

static bool add_user(gltf *g, const json_t *primitive)
{
    char key[KEY_BYTES];
    name_positions(g, primitive, key);
    json_t *indices = json_object_get(primitive, "indices");
    indices = indices ? indices : json_false();
    const json_t *before = json_object_get(g->vertex_users, key);
    json_t *noted = !before || json_equal(before, indices) ? indices : json_null();
    return json_object_set(g->vertex_users, key, noted) == 0 || READER_NO_MEMORY(g->reader);
}

bool sharing_find(gltf *g)
{
    TRY(g->vertex_users = reader_keep(g->reader, json_object()));
    for (size_t i = 0; i < gltf_count(g, "meshes"); i++) {
        const json_t *primitives = gltf_array(g, gltf_item(g, "meshes", i), "primitives");
        for (size_t k = 0; k < json_array_size(primitives); k++)
            TRY(add_user(g, json_array_get(primitives, k)));
    }
    return !g->reader->failed;
}

bool sharing_applies(gltf *g, const json_t *primitive)
{
    char key[KEY_BYTES];
    name_positions(g, primitive, key);
    const json_t *noted = json_object_get(g->vertex_users, key);
    return json_is_null(noted);
}

bool sharing_select(reader *r, const accessor *indices, accessor_rows *used)
{
    uint32_t *sorted = reader_allocate(r, indices->count, sizeof *sorted);
    TRY(sorted);
    memcpy(sorted, indices->indices, indices->count * sizeof *sorted);
    qsort(sorted, indices->count, sizeof *sorted, accessor_compare_rows);
    *used = (accessor_rows){sorted};
    for (size_t i = 0; i < indices->count; i++) {
        if (used->count == 0 || sorted[i] != sorted[used->count - 1])
            sorted[used->count++] = sorted[i];
    }
    for (size_t i = 0; i < indices->count; i++)
        indices->indices[i] = (uint32_t)accessor_find_row(used, indices->indices[i]);
    return true;
}
