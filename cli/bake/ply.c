/* Binary PLY. It has one list of vertices, so parts are placed in world space and numbered. */
#include "bake/part.h"
#include "bake/writer.h"
#include "console/message.h"
#include "console/progress.h"
#include "mesh/finite.h"

#include <inttypes.h>

typedef struct ply_layout {
    bool normals, texcoords, parts;
    bool doubles; /* for positions */
    uint64_t faces;
} ply_layout;

/* Whether floats would lose digits that its file had. */
static bool needs_doubles(const scene_part *part)
{
    const float *offset = part->world + 12;
    return !origin_is_zero(part->posed->origin) &&
           fmaxf(fabsf(offset[0]), fmaxf(fabsf(offset[1]), fabsf(offset[2]))) >= ORIGIN_FAR;
}

static ply_layout plan_layout(const lit_scene *lit)
{
    const scene *s = lit->scene;
    ply_layout layout = {.parts = s->part_count > 1};
    for (const scene_part *part = s->parts; part < s->parts + s->part_count; part++) {
        const baked_part baked = bake_part(lit, part, 0, NULL);
        layout.normals |= part->posed->normals != NULL;
        layout.texcoords |= part->posed->texcoords != NULL;
        layout.doubles |= needs_doubles(part);
        layout.faces += baked_triangle_count(&baked);
    }
    return layout;
}

/* A header is ASCII, and its readers are easily misled, so only a name's plainest letters stay. */
static void write_part_name(FILE *stream, size_t index, const char *name)
{
    fprintf(stream, "comment part %zu \"", index);
    for (; *name; name++)
        fputc(*name == '_'                                   ? '-'
              : *name >= ' ' && *name <= '~' && *name != '"' ? *name
                                                             : '?',
              stream);
    fputs("\"\n", stream);
}

static void write_header(const scene *s, const ply_layout *layout, FILE *stream)
{
    enum {
        MOST_NAMES = 256
    }; /* some readers hold the header in a small buffer */
    fprintf(stream, "ply\nformat binary_little_endian 1.0\ncomment lit by vlit\n");
    for (size_t i = 0; layout->parts && i < s->part_count && i < MOST_NAMES; i++)
        write_part_name(stream, i, s->parts[i].name);
    fprintf(stream, "element vertex %" PRIu64 "\n", s->vertex_count);
    for (const char *axis = "xyz"; *axis; axis++)
        fprintf(stream, "property %s %c\n", layout->doubles ? "double" : "float", *axis);
    if (layout->normals)
        fputs("property float nx\nproperty float ny\nproperty float nz\n", stream);
    if (layout->texcoords)
        fputs("property float s\nproperty float t\n", stream);
    fputs("property uchar red\nproperty uchar green\nproperty uchar blue\nproperty uchar alpha\n",
          stream);
    if (layout->parts)
        fputs("property uint part\n", stream);
    if (layout->faces)
        fprintf(stream, "element face %" PRIu64 "\nproperty list uchar uint vertex_indices\n",
                layout->faces);
    fputs("end_header\n", stream);
}

static void write_vertices(const baked_part *baked, const ply_layout *layout, byte_writer *writer)
{
    const uint32_t number = (uint32_t)(baked->part - baked->lit->scene->parts);
    for (size_t i = 0; i < baked->part->posed->vertex_count; i++) {
        float values[3];
        if (layout->doubles) {
            writer_doubles(writer, baked_wide_position(baked, i).xyz, 3);
        } else {
            baked_position(baked, i, values);
            writer_words(writer, values, 3);
        }
        if (layout->normals) {
            baked_normal(baked, i, values);
            writer_words(writer, values, 3);
        }
        if (layout->texcoords) {
            geometry_texcoord(baked->part->posed, i, values);
            writer_words(writer, values, 2);
        }
        baked_color(baked, i, writer_room(writer, 4));
        if (layout->parts)
            writer_words(writer, &number, 1);
    }
}

static void write_faces(const baked_part *baked, byte_writer *writer)
{
    for (size_t i = 0; i < baked->part->posed->triangle_count; i++) {
        uint32_t corners[3];
        if (!baked_triangle(baked, i, corners))
            continue;
        for (int corner = 0; corner < 3; corner++)
            corners[corner] += (uint32_t)baked->first;
        *writer_room(writer, 1) = 3;
        writer_words(writer, corners, 3);
    }
}

exit_status write_ply(const lit_scene *lit, FILE *stream)
{
    const scene *s = lit->scene;
    if (s->vertex_count > UINT32_MAX)
        return message_error(STATUS_BAD_INPUT, "%s: %" PRIu64 " vertices pass PLY's limit of 2^32",
                             s->path, s->vertex_count);
    const ply_layout layout = plan_layout(lit);
    write_header(s, &layout, stream);

    byte_writer writer = {.stream = stream};
    for (uint64_t faces = 0; faces < 2; faces++) {
        size_t first = 0;
        for (const scene_part *part = s->parts; part < s->parts + s->part_count; part++) {
            const baked_part baked = bake_part(lit, part, first, part->world);
            if (faces)
                write_faces(&baked, &writer);
            else
                write_vertices(&baked, &layout, &writer);
            first += part->posed->vertex_count;
            progress_update(NULL, faces * s->vertex_count + first, 2 * s->vertex_count);
        }
    }
    writer_flush(&writer);
    return STATUS_DONE;
}
