#include "mesh/formats/gltf/materials.h"

#include "mesh/color.h"
#include "mesh/formats/gltf/buffers.h"
#include "mesh/read/parts.h"

#include <math.h>
#include <string.h>

/* ---- Textures ---- */

static mesh_wrap read_wrap(gltf *g, const json_t *sampler, const char *key)
{
    const size_t wrap = gltf_size(g, sampler, key, MESH_WRAP_REPEAT);
    if (wrap == MESH_WRAP_CLAMP || wrap == MESH_WRAP_MIRROR || wrap == MESH_WRAP_REPEAT)
        return (mesh_wrap)wrap;
    reader_leave_out(g->reader, "a sampler's \"%s\" of %zu", key, wrap);
    return MESH_WRAP_REPEAT;
}

static mesh_filter read_filter(gltf *g, const json_t *sampler, const char *key, bool mipmaps)
{
    const size_t filter = gltf_size(g, sampler, key, MESH_FILTER_UNSET);
    const bool known = filter == MESH_FILTER_NEAREST || filter == MESH_FILTER_LINEAR ||
                       (mipmaps && filter >= MESH_FILTER_NEAREST_MIPMAP_NEAREST &&
                        filter <= MESH_FILTER_LINEAR_MIPMAP_LINEAR);
    return known ? (mesh_filter)filter : MESH_FILTER_UNSET;
}

/* The texture's own "source" comes first, since it is the one that every viewer can show. */
static size_t read_source(gltf *g, const json_t *texture)
{
    const json_t *const owners[] = {texture, gltf_extension(g, texture, "EXT_texture_webp"),
                                    gltf_extension(g, texture, "MSFT_texture_dds"),
                                    gltf_extension(g, texture, "KHR_texture_basisu")};
    bool named = false;
    for (size_t i = 0; i < COUNT_OF(owners); i++) {
        const size_t source = gltf_index_at(g, owners[i], "source", "images");
        named |= source != READER_NONE;
        if (source != READER_NONE && gltf_image(g, source) != READER_NONE)
            return gltf_image(g, source);
    }
    if (!named)
        reader_leave_out(g->reader, "a texture that has no \"source\"");
    return READER_NONE;
}

static void read_texture(gltf *g, const json_t *texture, mesh_surface *surface)
{
    const json_t *sampler = gltf_follow(g, texture, "sampler", "samplers");
    mesh_texture *to = &surface->texture;
    *to = parts_texture(read_source(g, texture));
    to->wrap_u = read_wrap(g, sampler, "wrapS");
    to->wrap_v = read_wrap(g, sampler, "wrapT");
    to->magnify = read_filter(g, sampler, "magFilter", false);
    to->minify = read_filter(g, sampler, "minFilter", true);
    surface->textured = to->image != READER_NONE;
}

static size_t read_texture_info(gltf *g, const json_t *info, mesh_surface *surface)
{
    if (!info)
        return 0;
    read_texture(g, gltf_follow(g, info, "index", "textures"), surface);
    const json_t *transform = gltf_extension(g, info, "KHR_texture_transform");
    gltf_numbers(g, transform, "offset", 2, surface->texture.offset);
    gltf_numbers(g, transform, "scale", 2, surface->texture.scale);
    surface->texture.rotation = gltf_number(g, transform, "rotation", 0);
    const size_t set = gltf_size(g, transform, "texCoord", gltf_size(g, info, "texCoord", 0));
    return surface->textured ? set : 0;
}

static void name_maps(gltf *g, const json_t *owner)
{
    static const char *const maps[] = {"normalTexture", "occlusionTexture", "emissiveTexture",
                                       "metallicRoughnessTexture", "specularGlossinessTexture"};
    for (size_t i = 0; i < COUNT_OF(maps); i++) {
        if (json_object_get(owner, maps[i]))
            reader_leave_out(g->reader, "\"%s\" in a material", maps[i]);
    }
}

/* ---- Version 2 ---- */

static float read_fraction(gltf *g, const json_t *owner, const char *key)
{
    return fminf(fmaxf(gltf_number(g, owner, key, 1), 0), 1);
}

/* The Blinn-Phong highlight as wide as the one of that roughness. It fades as it widens, and takes
 * the base colour on a metal. */
static void approximate_highlight(float roughness, float metal, vlit_material *material)
{
    const float strength = 1 - roughness;
    const float plain = 0.5F * (1 - metal);
    const vlit_color base = material->diffuse;
    material->specular =
        (vlit_color){strength * (plain + metal * base.r), strength * (plain + metal * base.g),
                     strength * (plain + metal * base.b), 1};
    material->power = fminf(fmaxf(2 / powf(fmaxf(roughness, 0.1F), 4) - 2, 2), 128);
}

static vlit_color read_emissive(gltf *g, const json_t *json)
{
    float color[4] = {0, 0, 0, 1};
    /* With a texture, it is only a factor, as a rule white, on a map that is mostly black. */
    if (!json_object_get(json, "emissiveTexture"))
        gltf_numbers(g, json, "emissiveFactor", 3, color);
    const json_t *strength = gltf_extension(g, json, "KHR_materials_emissive_strength");
    for (size_t i = 0; i < 3; i++)
        color[i] *= gltf_number(g, strength, "emissiveStrength", 1);
    return gltf_color(g, color);
}

static void read_alpha(gltf *g, const json_t *json, mesh_surface *surface)
{
    const char *mode = gltf_string(g, json, "alphaMode", "OPAQUE");
    if (strcmp(mode, "MASK") == 0)
        surface->alpha = MESH_ALPHA_MASK;
    else if (strcmp(mode, "BLEND") == 0)
        surface->alpha = MESH_ALPHA_BLEND;
    else if (strcmp(mode, "OPAQUE") != 0)
        reader_leave_out(g->reader, "the alpha mode \"%.20s\"", mode);
    surface->alpha_cutoff = fmaxf(gltf_number(g, json, "alphaCutoff", 0.5F), 0);
}

static void read_version2(gltf *g, const json_t *json, mesh_instance *instance, gltf_paint *paint)
{
    vlit_material *material = &instance->material;
    const json_t *glossy = gltf_extension(g, json, "KHR_materials_pbrSpecularGlossiness");
    const json_t *model = glossy ? glossy : gltf_object(g, json, "pbrMetallicRoughness");
    gltf_numbers(g, model, glossy ? "diffuseFactor" : "baseColorFactor", 4, paint->tint);
    material->diffuse = gltf_color(g, paint->tint);
    material->emissive = read_emissive(g, json);
    if (glossy) {
        float specular[4] = {1, 1, 1, 1};
        gltf_numbers(g, model, "specularFactor", 3, specular);
        material->specular = gltf_color(g, specular);
        material->power = 1000 * read_fraction(g, model, "glossinessFactor");
    } else {
        approximate_highlight(read_fraction(g, model, "roughnessFactor"),
                              read_fraction(g, model, "metallicFactor"), material);
    }
    name_maps(g, json);
    name_maps(g, model);
    read_alpha(g, json, &instance->surface);
    instance->surface.double_sided = gltf_flag(g, json, "doubleSided", false);
    const json_t *info = gltf_object(g, model, glossy ? "diffuseTexture" : "baseColorTexture");
    paint->texcoord_set = read_texture_info(g, info, &instance->surface);
}

/* ---- Version 1, where a value is a colour or the name of a texture ---- */

static vlit_color read_value(gltf *g, const json_t *values, const char *key)
{
    float color[4] = {0, 0, 0, 1};
    const json_t *value = json_object_get(values, key);
    if (!json_is_string(value))
        gltf_numbers(g, values, key, json_array_size(value) == 3 ? 3 : 4, color);
    else if (strcmp(key, "diffuse") != 0)
        reader_leave_out(g->reader, "a texture as \"%s\" in a material", key);
    return gltf_color(g, color);
}

static void read_version1(gltf *g, const json_t *json, mesh_instance *instance)
{
    vlit_material *material = &instance->material;
    const json_t *common = gltf_extension(g, json, "KHR_materials_common");
    const json_t *values = gltf_object(g, common ? common : json, "values");
    material->diffuse = read_value(g, values, "diffuse");
    /* Its shader may take the colour from anywhere, so this does not mean black. */
    if (!json_object_get(values, "diffuse") && !json_object_get(values, "emission"))
        material->diffuse = COLOR_PLAIN;
    material->specular = read_value(g, values, "specular");
    material->emissive = read_value(g, values, "emission");
    const json_t *power = json_object_get(values, "shininess");
    material->power =
        (float)json_number_value(json_is_array(power) ? json_array_get(power, 0) : power);
    if (json_is_string(json_object_get(values, "diffuse"))) {
        parts_brighten_under_texture(&material->diffuse);
        read_texture(g, gltf_follow(g, values, "diffuse", "textures"), &instance->surface);
    }
    if (gltf_flag(g, common, "transparent", false)) {
        material->diffuse.a *= gltf_number(g, values, "transparency", 1);
        instance->surface.alpha = MESH_ALPHA_BLEND;
    }
    instance->surface.double_sided = gltf_flag(g, common, "doubleSided", false);
}

gltf_paint gltf_read_material(gltf *g, const json_t *primitive, mesh_instance *instance)
{
    const json_t *json = gltf_follow(g, primitive, "material", "materials");
    gltf_paint paint = {.tint = {1, 1, 1, 1}};
    instance->has_material = json != NULL;
    if (json && g->version1)
        read_version1(g, json, instance);
    else if (json)
        read_version2(g, json, instance, &paint);
    /* glTF has no ambient colour; Direct3D programs copy the diffuse one. */
    instance->material.ambient = instance->material.diffuse;
    return paint;
}
