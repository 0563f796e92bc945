#include "bake/materials.h"

#include "image/decode.h"
#include "image/png_file.h"

#include <stdlib.h>
#include <string.h>

static bool convert_to_png(const image *pixels, byte_array *png)
{
    FILE *stream = open_memstream(&png->data, &png->size);
    if (!stream)
        return false;
    const bool written = png_file_write(pixels, stream);
    return fclose(stream) == 0 && written;
}

/* The types that a GLB holds as they are. The others become PNG. */
static const struct carried {
    const char *mime_type, *extension;
} CARRIED[] = {[MESH_IMAGE_PNG] = {"image/png"},
               [MESH_IMAGE_JPEG] = {"image/jpeg"},
               [MESH_IMAGE_WEBP] = {"image/webp", "EXT_texture_webp"},
               [MESH_IMAGE_KTX2] = {"image/ktx2", "KHR_texture_basisu"}};

/* PNG and JPEG are decoded only so that no damaged one is passed on. */
static void add_image(glb_document *d, image_decoder *decoder, const mesh_image *file,
                      glb_image *added)
{
    const struct carried *kind = &CARRIED[file->type];
    image pixels = {0};
    if (!kind->extension && !image_decode(decoder, file, &pixels))
        return;
    added->extension = kind->extension;
    added->converted = !kind->mime_type;
    if (added->converted)
        d->failed |= !convert_to_png(&pixels, &added->bytes);
    else
        added->bytes = file->bytes;
    image_free(&pixels);
    const json_int_t view = document_add_view(d, added->bytes.size, 0);
    const char *type = added->converted ? "image/png" : kind->mime_type;
    added->index =
        document_add(d, "images", json_pack("{sI ss}", "bufferView", view, "mimeType", type));
}

glb_image *glb_images_add(glb_document *d, const scene *s)
{
    glb_image *images = calloc(s->image_count + 1, sizeof *images);
    if (!images)
        return NULL;
    for (const scene_part *part = s->parts; part < s->parts + s->part_count; part++)
        if (part->surface.textured)
            images[part->surface.texture.image].used = true;
    image_decoder decoder = {.path = s->path};
    for (size_t i = 0; i < s->image_count; i++)
        if (images[i].used)
            add_image(d, &decoder, &s->images[i], &images[i]);
    return images;
}

void glb_images_free(glb_image *images, const scene *s)
{
    for (size_t i = 0; images && i < s->image_count; i++)
        if (images[i].converted)
            free(images[i].bytes.data);
    free(images);
}

/* Adds to a list such as "extensionsUsed", unless the name is there. */
static void declare(glb_document *d, const char *list, const char *name)
{
    const json_t *names = json_object_get(d->root, list);
    for (size_t i = 0; i < json_array_size(names); i++)
        if (strcmp(json_string_value(json_array_get(names, i)), name) == 0)
            return;
    document_add(d, list, json_string(name));
}

static json_t *extension(glb_document *d, const char *name, json_t *value)
{
    declare(d, "extensionsUsed", name);
    return json_pack("{so}", name, value);
}

static json_int_t add_sampler(glb_document *d, const mesh_texture *texture)
{
    json_t *sampler = json_pack("{si si}", "wrapS", texture->wrap_u, "wrapT", texture->wrap_v);
    if (texture->magnify)
        document_set(d, sampler, "magFilter", json_integer(texture->magnify));
    if (texture->minify)
        document_set(d, sampler, "minFilter", json_integer(texture->minify));
    return document_add_once(d, "samplers", sampler);
}

static json_int_t add_texture(glb_document *d, const mesh_texture *texture, const glb_image *source)
{
    json_t *added = json_pack("{sI}", "source", source->index);
    if (source->extension) {
        declare(d, "extensionsRequired", source->extension); /* there is no PNG to fall back on */
        added = json_pack("{so}", "extensions", extension(d, source->extension, added));
    }
    document_set(d, added, "sampler", json_integer(add_sampler(d, texture)));
    return document_add_once(d, "textures", added);
}

static json_t *describe_texture(glb_document *d, const mesh_texture *texture,
                                const glb_image *source)
{
    json_t *info = json_pack("{sI}", "index", add_texture(d, texture, source));
    if (texture->offset[0] == 0 && texture->offset[1] == 0 && texture->rotation == 0 &&
        texture->scale[0] == 1 && texture->scale[1] == 1)
        return info;
    json_t *transform =
        json_pack("{so sf so}", "offset", document_floats(d, texture->offset, 2), "rotation",
                  (double)texture->rotation, "scale", document_floats(d, texture->scale, 2));
    document_set(d, info, "extensions", extension(d, "KHR_texture_transform", transform));
    return info;
}

json_int_t glb_material_add(glb_document *d, const glb_image *images, const mesh_surface *surface)
{
    /* These factors are the extension's advice for viewers that lack it. */
    json_t *base = json_pack("{sf sf}", "metallicFactor", 0.0, "roughnessFactor", 1.0);
    const glb_image *source = surface->textured ? &images[surface->texture.image] : NULL;
    if (source && source->bytes.size)
        document_set(d, base, "baseColorTexture", describe_texture(d, &surface->texture, source));
    json_t *material =
        json_pack("{ss sb so so}", "name", "baked", "doubleSided", true, "pbrMetallicRoughness",
                  base, "extensions", extension(d, "KHR_materials_unlit", json_object()));
    if (surface->alpha != MESH_ALPHA_OPAQUE)
        document_set(d, material, "alphaMode",
                     json_string(surface->alpha == MESH_ALPHA_MASK ? "MASK" : "BLEND"));
    if (surface->alpha == MESH_ALPHA_MASK)
        document_set(d, material, "alphaCutoff", json_real(surface->alpha_cutoff));
    return document_add_once(d, "materials", material);
}
