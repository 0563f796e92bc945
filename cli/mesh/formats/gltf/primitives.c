#include "mesh/formats/gltf/primitives.h"

#include "mesh/formats/gltf/accessors.h"
#include "mesh/formats/gltf/buffers.h"
#include "mesh/formats/gltf/materials.h"
#include "mesh/formats/gltf/sharing.h"
#include "mesh/formats/gltf/unpacked.h"
#include "mesh/normals.h"
#include "mesh/read/parts.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MODE_POINTS,
    MODE_LINES,
    MODE_TRIANGLES = 4,
    MODE_STRIP,
    MODE_FAN,
    NAME_BYTES = 32,
    JOINTS_A_SET = 4
};

typedef struct primitive {
    gltf *g;
    const json_t *json, *attributes;
    const gltf_pose *pose;
    const json_t *draco_ids; /* of the attributes that are in `draco`; null if it is not used */
    draco_mesh *draco;
    gltf_paint paint;
    size_t listed;      /* the vertices that its attributes have */
    accessor_rows used; /* those of them that are read */
    accessor indices;   /* into those that are read; it has no values if the file lists none */
    bool morphed;
    mesh_geometry *geometry;
} primitive;

/* ---- Attributes ---- */

/* Writes a name such as COLOR_1, and says whether the primitive has it. */
static bool has_set(const primitive *p, const char *stem, size_t set, char name[NAME_BYTES])
{
    /* Version 1 may leave out the number of the first. */
    const bool bare = set == 0 && json_object_get(p->attributes, stem);
    (void)snprintf(name, NAME_BYTES, bare ? "%s" : "%s_%zu", stem, set);
    return json_object_get(p->attributes, name);
}

static bool check_count(const primitive *p, const char *owner, const char *name, size_t count)
{
    return count == p->listed || READER_FAIL(p->g->reader, "a %s has %zu of %s for %zu of POSITION",
                                             owner, count, name, p->listed);
}

static bool read_stored(primitive *p, const char *name, size_t width, accessor_use use,
                        accessor *values)
{
    TRY(accessor_open(p->g, json_object_get(p->attributes, name), name, width, use, values));
    const size_t id = gltf_size(p->g, p->draco_ids, name, READER_NONE);
    if (id == READER_NONE)
        return check_count(p, "mesh", name, values->count) && accessor_load(p->g, &p->used, values);
    const float *numbers = unpacked_attribute(p->draco, id, values->width);
    TRY(numbers || READER_FAIL(p->g->reader, "a mesh's Draco data lacks its %s", name));
    values->count = p->listed;
    TRY(values->numbers =
            reader_allocate(p->g->reader, values->count, values->width * sizeof(float)));
    memcpy(values->numbers, numbers, values->count * values->width * sizeof(float));
    accessor_normalize(values);
    return true;
}

static bool add_targets(primitive *p, const char *name, accessor *values)
{
    const json_t *targets = gltf_array(p->g, p->json, "targets");
    for (size_t i = 0; i < json_array_size(targets) && i < p->pose->weight_count; i++) {
        const json_t *reference = json_object_get(json_array_get(targets, i), name);
        const float weight = p->pose->weights[i];
        if (!reference || weight == 0)
            continue;
        accessor offsets;
        const size_t width = values->width < 3 ? values->width : 0;
        TRY(accessor_open(p->g, reference, name, width, values->use, &offsets) &&
            check_count(p, "morph target", name, offsets.count) &&
            accessor_load(p->g, &p->used, &offsets));
        for (size_t k = 0; k < values->count; k++) {
            for (size_t c = 0; c < values->width && c < offsets.width; c++)
                values->numbers[k * values->width + c] +=
                    weight * offsets.numbers[k * offsets.width + c];
        }
        reader_free(offsets.numbers);
        p->morphed = true;
    }
    return true;
}

static bool read_attribute(primitive *p, const char *name, size_t width, accessor_use use,
                           accessor *values)
{
    return read_stored(p, name, width, use, values) && add_targets(p, name, values);
}

static bool read_normals(primitive *p)
{
    accessor values;
    TRY(read_attribute(p, "NORMAL", 3, ACCESSOR_FRACTIONS, &values));
    memcpy(p->geometry->normals, values.numbers, values.count * sizeof(vlit_vec3));
    reader_free(values.numbers);
    if (p->morphed || !values.real)
        normals_make_unit(p->geometry);
    return true;
}

static bool read_texcoords(primitive *p, const char *name)
{
    accessor values;
    TRY(read_attribute(p, name, 2, ACCESSOR_NUMBERS, &values));
    for (size_t i = 0; i < 2 * values.count; i++)
        p->geometry->texcoords[i] = i % 2 ? 1 - values.numbers[i] : values.numbers[i];
    reader_free(values.numbers);
    return true;
}

static bool read_colors(primitive *p, const char *name, size_t set)
{
    accessor values;
    TRY(read_attribute(p, name, 0, ACCESSOR_FRACTIONS, &values));
    for (size_t i = 0; i < values.count; i++) {
        float linear[4] = {[3] = 1};
        memcpy(linear, values.numbers + i * values.width, values.width * sizeof *linear);
        for (size_t k = 0; set == 0 && k < 4; k++)
            linear[k] *= p->paint.tint[k];
        p->geometry->colors[set][i] = gltf_color(p->g, linear);
    }
    reader_free(values.numbers);
    return true;
}

/* Those of another length than the positions are left out, since the lighting needs none. */
static bool has_texcoords(const primitive *p, size_t set, char name[NAME_BYTES])
{
    gltf *g = p->g;
    TRY(has_set(p, "TEXCOORD", set, name));
    if (gltf_size(g, gltf_follow(g, p->attributes, name, "accessors"), "count", 0) ==
        gltf_size(g, gltf_follow(g, p->attributes, "POSITION", "accessors"), "count", 0))
        return true;
    reader_leave_out(g->reader, "a %s of another length than POSITION", name);
    return false;
}

/* Leaves no geometry if there are no positions. */
static bool read_vertices(primitive *p)
{
    const size_t texcoord_set = p->paint.texcoord_set;
    char name[NAME_BYTES];
    unsigned attributes = json_object_get(p->attributes, "NORMAL") ? GEOMETRY_NORMALS : 0U;
    attributes |= has_texcoords(p, texcoord_set, name) ? GEOMETRY_TEXCOORDS : 0U;
    for (unsigned i = 0; i < GEOMETRY_COLORS; i++)
        attributes |= (has_set(p, "COLOR", i, name) ? GEOMETRY_COLOR1 : 0U) << i;
    if (has_set(p, "COLOR", GEOMETRY_COLORS, name))
        reader_leave_out(p->g->reader, "the vertex colours from %s on", name);

    accessor positions;
    TRY(read_attribute(p, "POSITION", 3, ACCESSOR_NUMBERS, &positions));
    if (positions.count == 0)
        return true;
    mesh_geometry *geometry = parts_add_geometry(p->g->reader, positions.count, 0, attributes);
    TRY(p->geometry = geometry);
    memcpy(geometry->positions, positions.numbers, positions.count * sizeof(vlit_vec3));
    reader_free(positions.numbers);
    TRY(!geometry->normals || read_normals(p));
    TRY(!has_texcoords(p, texcoord_set, name) || read_texcoords(p, name));
    for (size_t i = 0; i < GEOMETRY_COLORS; i++)
        TRY(!has_set(p, "COLOR", i, name) || read_colors(p, name, i));
    return true;
}

/* ---- Triangles ---- */

/* Comes before the vertices, since it decides which of them are read. */
static bool read_indices(primitive *p)
{
    reader *r = p->g->reader;
    const json_t *reference = json_object_get(p->json, "indices");
    accessor *values = &p->indices;
    *values = (accessor){.count = p->listed};
    if (p->draco) {
        values->count = 3 * (size_t)p->draco->triangle_count;
        TRY(values->indices = reader_allocate(r, values->count, sizeof *values->indices));
        memcpy(values->indices, unpacked_indices(p->draco), values->count * sizeof(uint32_t));
    } else if (reference) {
        TRY(accessor_read(p->g, reference, "\"indices\"", 1, ACCESSOR_INDICES, values));
    }
    for (size_t i = 0; values->indices && i < values->count; i++) {
        if (values->indices[i] >= p->listed)
            return READER_FAIL(r,
                               "a face has the vertex index %zu, which is out of range; the mesh "
                               "has %zu vertices",
                               (size_t)values->indices[i], p->listed);
    }
    return p->draco || !reference || !sharing_applies(p->g, p->json) ||
           sharing_select(r, values, &p->used);
}

/* Where in the list a triangle's corner is. */
static size_t corner_place(size_t mode, size_t triangle, size_t corner)
{
    if (mode == MODE_TRIANGLES)
        return 3 * triangle + corner;
    if (mode == MODE_FAN)
        return corner == 0 ? 0 : triangle + corner;
    return triangle + (triangle % 2 && corner < 2 ? 1 - corner : corner);
}

static bool read_triangles(primitive *p)
{
    reader *r = p->g->reader;
    const size_t mode =
        p->draco_ids ? MODE_TRIANGLES : gltf_size(p->g, p->json, "mode", MODE_TRIANGLES);
    const accessor list = p->indices;
    TRY(mode <= MODE_FAN || READER_FAIL(r, "%zu is not a mode that glTF has", mode));
    if (list.count % (mode == MODE_TRIANGLES ? 3 : mode == MODE_LINES ? 2 : 1) != 0)
        return READER_FAIL(r, "a mesh ends in the middle of a triangle or a line");
    const size_t count = mode < MODE_TRIANGLES || list.count < 3 ? 0
                         : mode == MODE_TRIANGLES                ? list.count / 3
                                                                 : list.count - 2;
    mesh_geometry *geometry = p->geometry;
    if (count > 0 && !(geometry->indices = calloc(count, 3 * sizeof(uint32_t))))
        return READER_NO_MEMORY(r);
    geometry->triangle_count = count;
    for (size_t i = 0; i < 3 * count; i++) {
        const size_t place = corner_place(mode, i / 3, i % 3);
        geometry->indices[i] = list.indices ? list.indices[place] : (uint32_t)place;
    }
    return true;
}

/* ---- Skins ---- */

static bool read_influences(primitive *p, size_t set, size_t width, skin_influence *influences)
{
    char name[NAME_BYTES];
    accessor joints;
    accessor weights;
    has_set(p, "JOINTS", set, name);
    TRY(read_attribute(p, name, JOINTS_A_SET, ACCESSOR_NUMBERS, &joints));
    has_set(p, "WEIGHTS", set, name);
    TRY(read_attribute(p, name, JOINTS_A_SET, ACCESSOR_FRACTIONS, &weights));
    for (size_t i = 0; i < JOINTS_A_SET * joints.count; i++) {
        const float joint = joints.numbers[i];
        if (weights.numbers[i] == 0)
            continue;
        if (!(joint >= 0 && joint < (float)p->pose->joints.joint_count))
            return READER_FAIL(p->g->reader,
                               "a vertex has the joint %g, which is out of range; its skin has %zu",
                               (double)joint, p->pose->joints.joint_count);
        influences[i / JOINTS_A_SET * width + set * JOINTS_A_SET + i % JOINTS_A_SET] =
            (skin_influence){weights.numbers[i], (uint32_t)joint};
    }
    reader_free(joints.numbers);
    reader_free(weights.numbers);
    return true;
}

static bool apply_skin(primitive *p)
{
    reader *r = p->g->reader;
    char name[NAME_BYTES];
    size_t sets = 0;
    while (has_set(p, "JOINTS", sets, name))
        sets++;
    skin joints = p->pose->joints;
    joints.width = JOINTS_A_SET * sets;
    skin_influence *influences = skin_allocate(r, p->geometry->vertex_count, joints.width);
    TRY(joints.influences = influences);
    for (size_t set = 0; set < sets; set++)
        TRY(read_influences(p, set, joints.width, influences));
    TRY(skin_apply(r, &joints, p->geometry));
    reader_free(influences);
    return true;
}

/* ---- The whole ---- */

static bool open_draco(primitive *p)
{
    gltf *g = p->g;
    const json_t *draco = gltf_extension(g, p->json, "KHR_draco_mesh_compression");
    /* A file may hold a plain copy too. */
    if (!draco ||
        json_object_get(gltf_follow(g, p->attributes, "POSITION", "accessors"), "bufferView"))
        return true;
    byte_array packed;
    p->draco_ids = gltf_object(g, draco, "attributes");
    TRY(p->draco_ids || READER_FAIL(g->reader, "a mesh's Draco data has no \"attributes\""));
    TRY(gltf_view(g, draco, &packed));
    return unpacked_create(g->reader, packed, &p->draco);
}

static bool count_vertices(primitive *p)
{
    accessor positions;
    TRY(accessor_open(p->g, json_object_get(p->attributes, "POSITION"), "POSITION", 3,
                      ACCESSOR_NUMBERS, &positions));
    /* Draco's encoders join or split vertices, and not all of them count again. */
    p->listed = p->draco ? p->draco->vertex_count : positions.count;
    return true;
}

/* A mesh's primitives are all read before the first is placed, and may repeat one accessor. */
static bool within_limits(const primitive *p)
{
    gltf *g = p->g;
    g->vertex_count += p->geometry->vertex_count;
    g->triangle_count += p->geometry->triangle_count;
    return parts_within_limits(g->reader, g->reader->model->geometry_count, g->vertex_count,
                               g->triangle_count);
}

static bool read_geometry(primitive *p, mesh_instance *instance)
{
    reader *r = p->g->reader;
    p->paint = gltf_read_material(p->g, p->json, instance);
    TRY(open_draco(p) && count_vertices(p));
    TRY(p->listed == 0 || (read_indices(p) && read_vertices(p)));
    if (!p->geometry)
        return true;
    instance->geometry = r->model->geometry_count - 1;
    return read_triangles(p) && within_limits(p) && (!p->pose->joints.matrices || apply_skin(p)) &&
           parts_mend_listed(r, p->geometry);
}

bool gltf_read_primitive(gltf *g, const json_t *json, const gltf_pose *pose,
                         mesh_instance *instance)
{
    primitive p = {g, json, gltf_object(g, json, "attributes"), pose};
    *instance = (mesh_instance){READER_NONE};
    if (!json_object_get(p.attributes, "POSITION")) {
        reader_leave_out(g->reader, "a primitive that has no POSITION");
        return !g->reader->failed;
    }
    const bool done = read_geometry(&p, instance);
    free(p.draco);
    reader_free(p.indices.indices);
    reader_free(p.used.items);
    return done && !g->reader->failed;
}
