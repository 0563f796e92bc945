#include "image/decode.h"

#include "console/message.h"
#include "image/dds_file.h"
#include "image/other_file.h"
#include "image/png_file.h"
#include "image/webp_file.h"

static const char NOT_KNOWN[] =
    "it is damaged, or is not PNG, JPEG, DDS, WebP, BMP, TGA, GIF, PSD or 8-bit binary PPM";

static const struct codec {
    const char *refusal; /* why it cannot be measured */
    bool (*measure)(const byte_array *bytes, image *measured);
    bool (*read)(const byte_array *bytes, image *pixels);
} CODECS[] = {
    [MESH_IMAGE_OTHER] = {NOT_KNOWN, other_file_measure, other_file_read},
    [MESH_IMAGE_PNG] = {"it is damaged", png_file_measure, png_file_read},
    [MESH_IMAGE_JPEG] = {"it is damaged", other_file_measure, other_file_read},
    [MESH_IMAGE_DDS] = {VLIT_HAS_SQUISH
                            ? "it is damaged, or is not DXT1 to DXT5 or uncompressed integers"
                            : "it is damaged, or compressed: this vlit was built without libsquish",
                        dds_file_measure, dds_file_read},
#if VLIT_HAS_WEBP
    [MESH_IMAGE_WEBP] = {"it is damaged", webp_file_measure, webp_file_read},
#else
    [MESH_IMAGE_WEBP] = {"this vlit was built without libwebp"},
#endif
    [MESH_IMAGE_KTX2] = {"KTX2 is carried into a GLB, but cannot be drawn"}};

/* Returns why it failed, or null. */
static const char *decode(image_decoder *decoder, const mesh_image *file, image *decoded)
{
    const struct codec *codec = &CODECS[file->type];
    const bool measured = codec->measure && codec->measure(&file->bytes, decoded);
    const uint64_t pixels = (uint64_t)decoded->width * decoded->height;
    if (!measured || pixels == 0)
        return codec->refusal;
    if (decoded->width > IMAGE_MAX_SIDE || decoded->height > IMAGE_MAX_SIDE ||
        pixels > IMAGE_MAX_PIXELS)
        return "it has more pixels than 8192 by 8192, or more than 16384 on a side";
    if (decoder->pixels + pixels > IMAGE_MAX_PIXELS_IN_ALL)
        return "with it, the textures would have more than 2^29 pixels";
    decoder->pixels += pixels;
    if (!image_create(decoded->width, decoded->height, decoded))
        return "there is not enough memory for it";
    return codec->read(&file->bytes, decoded) ? NULL : "it is damaged";
}

bool image_decode(image_decoder *decoder, const mesh_image *file, image *decoded)
{
    *decoded = (image){0};
    const char *cause = decode(decoder, file, decoded);
    if (!cause)
        return true;
    message_warning("%s: the texture %s is left out: %s", decoder->path, file->name, cause);
    image_free(decoded);
    return false;
}
