#include "mesh/formats/mtl.h"

#include "mesh/read/parts.h"

#include <math.h>
#include <string.h>

/* Reads as many as there are, up to `most`, and stops before anything else. */
static size_t read_numbers(words *in, size_t most, float *values)
{
    size_t count = 0;
    for (words ahead = *in; count < most; *in = ahead) {
        word found = words_next(&ahead);
        double value = 0;
        found.length =
            strcspn(found.text, "#\n") < found.length ? strcspn(found.text, "#") : found.length;
        found.length -= found.length > 1 && found.text[found.length - 1] == ',';
        if (!word_number(found, &value))
            break;
        values[count++] = (float)value;
    }
    return count;
}

/* A word in place of the numbers, as in "Kd spectral" or "d -halo", is named and passed over. */
static size_t expect_numbers(words *in, word keyword, size_t most, float *values)
{
    const size_t count = read_numbers(in, most, values);
    const word found = words_next(in);
    if (count == most || found.length == 0 || found.text[0] == '#')
        return count;
    if (count == 0 && word_is_among(found, "spectral xyz -halo"))
        reader_leave_out(in->reader, "\"%.*s %.*s\" in a material", WORD_QUOTE(keyword),
                         WORD_QUOTE(found));
    else
        (void)WORDS_FAIL(in, "\"%.*s\" is not a number", WORD_QUOTE(found));
    return 0;
}

/* One number is a grey. */
static bool read_color(words *in, word keyword, color_scale *scale, vlit_color *color)
{
    float v[3] = {0};
    const size_t count = expect_numbers(in, keyword, 3, v);
    TRY(count > 0);
    *color = (vlit_color){v[0], count > 1 ? v[1] : v[0], count > 1 ? v[2] : v[0], color->a};
    if (scale)
        color_scale_count_rgb(scale, *color);
    return true;
}

/* Options, and then the name of a file, which may have spaces. */
static const char *read_map(words *in, mesh_texture *texture)
{
    float offset[3] = {0};
    float scale[3] = {1, 1, 1};
    *texture = parts_texture(READER_NONE);
    for (words ahead = *in;; *in = ahead) {
        const word option = words_next(&ahead);
        float unused[3];
        if (word_is(option, "-o") || word_is(option, "-s")) {
            read_numbers(&ahead, 3, word_is(option, "-o") ? offset : scale);
        } else if (word_is(option, "-clamp")) {
            texture->wrap_u = texture->wrap_v =
                word_is(words_next(&ahead), "on") ? MESH_WRAP_CLAMP : MESH_WRAP_REPEAT;
        } else if (word_is_among(option, "-mm -t")) {
            read_numbers(&ahead, 3, unused);
            reader_leave_out(in->reader, "the option \"%.*s\" of a texture", WORD_QUOTE(option));
        } else if (word_is_among(option, "-blendu -blendv -bm -boost -cc -imfchan -texres -type "
                                         "-colorspace")) {
            words_next(&ahead);
        } else {
            break;
        }
    }
    /* OBJ's v runs upwards, and that of a texture transform downwards. */
    texture->offset[0] = offset[0];
    texture->offset[1] = 1 - scale[1] - offset[1];
    memcpy(texture->scale, scale, sizeof texture->scale);
    if (!isfinite(offset[0] + scale[0] + texture->offset[1]))
        (void)WORDS_FAIL(in, "a texture's offset and scale must be finite");
    const word name = words_rest_of_line(in);
    const size_t quoted =
        name.length > 2 && name.text[0] == '"' && name.text[name.length - 1] == '"';
    return name.length == 0
               ? NULL
               : reader_copy_text(in->reader, name.text + quoted, name.length - 2 * quoted);
}

static void read_statement(words *in, word keyword, mtl_materials *all, mtl_material *to)
{
    vlit_material *colors = &to->colors;
    mesh_texture unused;
    float value = 0;
    if (word_is(keyword, "Kd")) {
        to->has_diffuse |= read_color(in, keyword, &all->diffuse_scale, &colors->diffuse);
    } else if (word_is(keyword, "Ka")) {
        read_color(in, keyword, &all->ambient_scale, &colors->ambient);
    } else if (word_is(keyword, "Ks")) {
        read_color(in, keyword, &all->specular_scale, &colors->specular);
    } else if (word_is(keyword, "Ke")) {
        read_color(in, keyword, NULL, &colors->emissive); /* a lamp may be very bright */
    } else if (word_is(keyword, "Ns")) {
        expect_numbers(in, keyword, 1, &colors->power);
    } else if (word_is(keyword, "d")) {
        to->has_opacity |= expect_numbers(in, keyword, 1, &colors->diffuse.a) > 0;
    } else if (word_is(keyword, "Tr")) {
        /* Writers disagree on which way it runs, so "d" wins. Those who write 1 mean opaque. */
        if (expect_numbers(in, keyword, 1, &value) > 0 && !to->has_opacity)
            colors->diffuse.a = value == 1 ? 1 : 1 - value;
    } else if (word_is(keyword, "illum")) {
        to->matte = read_numbers(in, 1, &value) > 0 && value < 2;
    } else if (word_is(keyword, "map_Kd")) {
        to->texture_name = read_map(in, &to->texture);
    } else if (word_is(keyword, "map_d")) {
        to->alpha_map_name = read_map(in, &unused);
    } else if (!word_is_among(keyword, "Ni Tf sharpness")) { /* these only steer traced rays */
        to->has_emissive_map |= word_is_among(keyword, "map_Ke map_emissive");
        reader_leave_out(in->reader, "\"%.*s\" in a material", WORD_QUOTE(keyword));
    }
}

/* A name that comes again carries on where it left off. */
static bool begin_material(words *in, mtl_materials *materials, size_t *index)
{
    reader *r = in->reader;
    const word name = words_rest_of_line(in);
    const vlit_color black = {0, 0, 0, 1};
    const mtl_material fresh = {
        reader_copy_text(r, name.text, name.length),
        in->path,
        {.diffuse = {0.6F, 0.6F, 0.6F, 1}, .ambient = black, .specular = black, .emissive = black}};
    TRY(fresh.name && reader_map(r, &materials->names, fresh.name, materials->list.count));
    *index = reader_look_up(materials->names, fresh.name);
    return *index < materials->list.count || READER_APPEND(r, materials->list, fresh);
}

bool mtl_read(words *in, mtl_materials *materials)
{
    size_t current = READER_NONE;
    do {
        const word keyword = words_next(in);
        if (keyword.length == 0 || keyword.text[0] == '#')
            continue;
        if (word_is(keyword, "newmtl"))
            TRY(begin_material(in, materials, &current));
        else if (current != READER_NONE)
            read_statement(in, keyword, materials, &materials->list.items[current]);
        else
            reader_leave_out(in->reader, "what comes before the first \"newmtl\"");
    } while (!in->reader->failed && words_next_line(in));
    return !in->reader->failed;
}

static vlit_material scaled_colors(const mtl_materials *all, const mtl_material *material)
{
    vlit_material colors = material->colors;
    if (material->has_diffuse)
        colors.diffuse = color_scale_apply(&all->diffuse_scale, colors.diffuse);
    colors.ambient = color_scale_apply(&all->ambient_scale, colors.ambient);
    colors.specular = color_scale_apply(&all->specular_scale, colors.specular);
    return colors;
}

void mtl_apply(reader *r, const mtl_materials *materials, size_t index, mesh_instance *instance)
{
    const mtl_material *material = &materials->list.items[index];
    mesh_surface *surface = &instance->surface;
    instance->has_material = true;
    instance->material = scaled_colors(materials, material);
    /* With a map, it is only a factor, as a rule white, on an image that is mostly black. */
    if (material->has_emissive_map)
        instance->material.emissive = (vlit_color){0, 0, 0, 1};
    if (material->matte && !color_is_black(material->colors.specular))
        reader_leave_out(r, "\"illum\" below 2, which would switch off a material's highlight");
    if (material->texture_name) {
        parts_brighten_under_texture(&instance->material.diffuse);
        surface->texture = material->texture;
        surface->texture.image = parts_add_image_file(r, material->library, material->texture_name);
        surface->textured = surface->texture.image != READER_NONE;
    }
    const char *alpha_map = material->alpha_map_name;
    const bool own_alpha =
        alpha_map && material->texture_name && strcmp(alpha_map, material->texture_name) == 0;
    if (alpha_map && !own_alpha)
        reader_leave_out(r, "\"map_d\" in a material");
    if (own_alpha || instance->material.diffuse.a < 1)
        surface->alpha = MESH_ALPHA_BLEND;
}
