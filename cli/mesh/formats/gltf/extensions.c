#include "mesh/formats/gltf/extensions.h"

#include "mesh/read/words.h"

#include <string.h>

/* Those that are read, and those that change neither geometry nor colours. */
static const char KNOWN[] =
    "EXT_mesh_gpu_instancing EXT_meshopt_compression EXT_texture_webp KHR_binary_glTF "
    "KHR_draco_mesh_compression KHR_lights_punctual KHR_materials_common "
    "KHR_materials_emissive_strength KHR_materials_pbrSpecularGlossiness KHR_mesh_quantization "
    "KHR_meshopt_compression KHR_node_visibility KHR_texture_basisu KHR_texture_transform KHR_xmp "
    "KHR_xmp_json_ld MSFT_texture_dds";

/* An extension is named VENDOR_topic_feature. These topics have no say in where vertices are. */
static const char HARMLESS_TOPICS[] =
    "audio light lights material materials physics technique techniques texture";
/* Nor have these parts of a file. */
static const char HARMLESS_PARTS[] = "asset cameras images materials samplers textures";

/* Maps of the extensions that have data in the file, by where they have it. */
typedef struct uses {
    json_t *in_harmless_parts, *elsewhere;
} uses;

static word as_word(const char *text)
{
    return (word){text, strlen(text)};
}

static void name_if_unknown(gltf *g, const char *name)
{
    /* A mesh that we baked is unlit on purpose, and is lit again on purpose. */
    const char *generator =
        json_string_value(json_object_get(json_object_get(g->root, "asset"), "generator"));
    const bool baked = generator && text_starts_with(generator, "vlit ");
    if (name && !word_is_among(as_word(name), KNOWN) &&
        !(baked && strcmp(name, "KHR_materials_unlit") == 0))
        reader_leave_out(g->reader, "the extension %.60s", name);
}

/* Wherever they are, since not every writer declares those that it uses. */
static void find_uses(gltf *g, json_t *value, const char *key, json_t **found)
{
    if (strcmp(key, "extras") == 0)
        return;
    for (size_t i = 0; i < json_array_size(value); i++)
        find_uses(g, json_array_get(value, i), "", found);
    for (void *at = json_object_iter(value); at; at = json_object_iter_next(value, at)) {
        const char *inner = json_object_iter_key(at);
        if (strcmp(key, "extensions") == 0) {
            name_if_unknown(g, inner);
            reader_map(g->reader, found, inner, 0);
        }
        find_uses(g, json_object_iter_value(at), inner, found);
    }
}

static bool may_change_geometry(const uses *found, const char *name)
{
    const char *topic = name + strcspn(name, "_");
    topic += *topic != 0;
    return !word_is_among(as_word(name), KNOWN) &&
           !word_is_among((word){topic, strcspn(topic, "_")}, HARMLESS_TOPICS) &&
           (json_object_get(found->elsewhere, name) ||
            !json_object_get(found->in_harmless_parts, name));
}

bool gltf_check_extensions(gltf *g)
{
    uses found = {0};
    for (void *at = json_object_iter(g->root); at; at = json_object_iter_next(g->root, at)) {
        const char *key = json_object_iter_key(at);
        find_uses(g, json_object_iter_value(at), key,
                  word_is_among(as_word(key), HARMLESS_PARTS) ? &found.in_harmless_parts
                                                              : &found.elsewhere);
    }
    const json_t *used = json_object_get(g->root, "extensionsUsed");
    for (size_t i = 0; i < json_array_size(used); i++)
        name_if_unknown(g, json_string_value(json_array_get(used, i)));
    const json_t *required = json_object_get(g->root, "extensionsRequired");
    for (size_t i = 0; i < json_array_size(required); i++) {
        const char *name = json_string_value(json_array_get(required, i));
        if (name && may_change_geometry(&found, name))
            return READER_FAIL(g->reader,
                               "it requires the extension %.60s, which vlit does not know and "
                               "which could change its geometry; export it without that",
                               name);
        name_if_unknown(g, name);
    }
    return !g->reader->failed;
}

bool gltf_requires(gltf *g, const char *extension)
{
    const json_t *required = json_object_get(g->root, "extensionsRequired");
    for (size_t i = 0; i < json_array_size(required); i++) {
        const char *name = json_string_value(json_array_get(required, i));
        if (name && strcmp(name, extension) == 0)
            return true;
    }
    return false;
}
