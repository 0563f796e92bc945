/* Poses the frames, and makes a part of each mesh's faces with one material. */
#include "mesh/formats/x/x.h"

#include "mesh/formats/x/colors.h"
#include "mesh/matrix.h"
#include "mesh/read/animation.h"
#include "mesh/read/parts.h"
#include "mesh/read/polygons.h"
#include "mesh/read/skin.h"

#include <string.h>

typedef READER_LIST(mesh_instance) x_parts;

/* ---- Frames ---- */

/* Matrices are taken apart between two keys, so that a turn does not shrink what it turns. */
static wide_matrix sample_matrices(const x_keys *keys, float tick)
{
    float fraction = 0;
    const size_t key =
        animation_find_key(&(animation_keys){keys->count, keys->ticks}, tick, &fraction);
    const float *from = keys->values + 16 * key;
    if (!(fraction > 0))
        return matrix_widen(from);
    const placement between =
        placement_between(placement_from_matrix(from), placement_from_matrix(from + 16), fraction);
    return placement_to_matrix(&between);
}

static wide_matrix apply_track(const x_track *track, float tick, wide_matrix at_rest)
{
    if (track->keys[X_MATRIX].count > 0)
        return sample_matrices(&track->keys[X_MATRIX], tick);
    float local[16];
    matrix_narrow(at_rest, local);
    placement place = placement_from_matrix(local);
    float turn[4];
    float *const values[] = {
        [X_ROTATION] = turn, [X_SCALE] = place.scale, [X_POSITION] = place.translation};
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        const x_keys *keys = &track->keys[i];
        if (keys->count > 0)
            animation_sample(&(animation_keys){keys->count, keys->ticks, keys->values,
                                               i == X_ROTATION ? 4 : 3, ANIMATION_LINEAR,
                                               i == X_ROTATION},
                             tick, values[i]);
    }
    if (track->keys[X_ROTATION].count > 0)
        memcpy(place.rotation, (float[]){-turn[1], -turn[2], -turn[3], turn[0]}, sizeof turn);
    wide_matrix posed = placement_to_matrix(&place);
    if (track->keys[X_POSITION].count == 0) /* as a float, it would be rounded */
        memcpy(posed.m + 12, at_rest.m + 12, sizeof(wide_point));
    return posed;
}

static bool pose_frames(reader *r, x_objects *objects)
{
    x_frame *frames = objects->frames.items;
    size_t chosen = READER_NONE;
    TRY(animation_choose(r, objects->animations.items, objects->animations.count, &chosen));
    for (size_t i = 0; i < objects->tracks.count; i++) {
        const x_track *track = &objects->tracks.items[i];
        const size_t frame = reader_look_up(objects->frame_names, track->frame);
        if (track->animation == chosen && frame == READER_NONE)
            reader_leave_out(r, "the animation of \"%.40s\", which is not a frame", track->frame);
        else if (track->animation == chosen)
            frames[frame].local =
                apply_track(track, r->options->time * objects->ticks_a_second, frames[frame].local);
    }
    frames[0].world = frames[0].local;
    for (size_t i = 1; i < objects->frames.count; i++)
        frames[i].world = matrix_product(frames[i].local, frames[frames[i].parent].world);
    return true;
}

/* ---- Skins ---- */

/* A bone lists its vertices. This lists each vertex's bones. */
static bool read_influences(reader *r, const x_mesh *mesh, skin *joints)
{
    size_t *counts = reader_allocate(r, mesh->vertex_count, sizeof *counts);
    TRY(counts);
    const x_bone *bones = mesh->bones.items;
    for (size_t i = 0; i < mesh->bones.count; i++) {
        for (size_t k = 0; k < bones[i].count; k++) {
            const size_t count = counts[bones[i].vertices[k]] += bones[i].weights[k] != 0;
            joints->width = count > joints->width ? count : joints->width;
        }
    }
    skin_influence *influences = skin_allocate(r, mesh->vertex_count, joints->width);
    TRY(joints->influences = influences);
    for (uint32_t i = 0; i < mesh->bones.count; i++) {
        for (size_t k = 0; k < bones[i].count; k++) {
            const size_t vertex = bones[i].vertices[k];
            if (bones[i].weights[k] != 0)
                influences[vertex * joints->width + --counts[vertex]] =
                    (skin_influence){bones[i].weights[k], i};
        }
    }
    reader_free(counts);
    return true;
}

static bool read_skin(reader *r, const x_objects *objects, const x_mesh *mesh, wide_matrix world,
                      skin *joints)
{
    *joints = (skin){.joint_count = mesh->bones.count};
    TRY(joints->matrices = reader_allocate(r, mesh->bones.count + 1, sizeof *joints->matrices));
    joints->matrices[mesh->bones.count] = world;
    for (size_t i = 0; i < mesh->bones.count; i++) {
        const x_bone *bone = &mesh->bones.items[i];
        const size_t frame = reader_look_up(objects->frame_names, bone->frame);
        if (frame != READER_NONE) {
            joints->matrices[i] = matrix_product(bone->offset, objects->frames.items[frame].world);
        } else {
            joints->matrices[i] = world;
            reader_leave_out(r, "the bone \"%.40s\", which is not a frame", bone->frame);
        }
    }
    return read_influences(r, mesh, joints);
}

/* ---- Parts ---- */

/* The faces with one material. */
typedef struct subset {
    READER_LIST(uint32_t) sizes;
    READER_LIST(uint32_t) vertices; /* this and the next have one a corner */
    READER_LIST(uint32_t) normals;
} subset;

static bool add_corner(reader *r, subset *to, uint32_t vertex, uint32_t normal)
{
    return READER_APPEND(r, to->vertices, vertex) && READER_APPEND(r, to->normals, normal);
}

static bool split_faces(reader *r, const x_mesh *mesh, subset *subsets)
{
    const uint32_t *corners = mesh->faces.corners.items;
    const uint32_t *normals = mesh->normal_corners ? mesh->normal_corners : corners;
    for (size_t face = 0, at = 0; face < mesh->faces.count; face++) {
        subset *to = &subsets[mesh->materials.count > 0 ? mesh->face_materials[face] : 0];
        TRY(READER_APPEND(r, to->sizes, mesh->faces.sizes[face]));
        for (const size_t end = at + mesh->faces.sizes[face]; at < end; at++)
            TRY(add_corner(r, to, corners[at], normals[at]));
    }
    /* With no faces, its vertices are points. */
    for (uint32_t i = 0; mesh->faces.count == 0 && i < mesh->vertex_count; i++)
        TRY(add_corner(r, subsets, i, i));
    return true;
}

static bool apply_skin(reader *r, skin joints, const subset *faces, mesh_geometry *geometry)
{
    const size_t size = joints.width * sizeof(skin_influence);
    skin_influence *influences = skin_allocate(r, geometry->vertex_count, joints.width);
    TRY(influences);
    for (size_t i = 0; i < geometry->vertex_count; i++)
        memcpy(influences + i * joints.width,
               joints.influences + faces->vertices.items[i] * joints.width, size);
    joints.influences = influences;
    TRY(skin_apply(r, &joints, geometry));
    reader_free(influences);
    return true;
}

static bool add_geometry(reader *r, const x_mesh *mesh, const subset *faces, const skin *joints,
                         wide_point origin)
{
    unsigned attributes =
        (mesh->normals ? GEOMETRY_NORMALS : 0U) | (mesh->texcoords ? GEOMETRY_TEXCOORDS : 0U);
    for (unsigned i = 0; i < GEOMETRY_COLORS; i++)
        attributes |= (mesh->colors[i] ? GEOMETRY_COLOR1 : 0U) << i;
    mesh_geometry *geometry = parts_add_geometry(r, faces->vertices.count, 0, attributes);
    TRY(geometry);
    geometry->origin = origin;
    for (size_t i = 0; i < geometry->vertex_count; i++) {
        const size_t vertex = faces->vertices.items[i];
        geometry->positions[i] = origin_subtract(mesh->positions[vertex], origin);
        if (mesh->normals)
            geometry->normals[i] = mesh->normals[faces->normals.items[i]];
        if (mesh->texcoords) {
            geometry->texcoords[2 * i] = mesh->texcoords[2 * vertex];
            geometry->texcoords[2 * i + 1] = 1 - mesh->texcoords[2 * vertex + 1];
        }
        for (size_t k = 0; k < GEOMETRY_COLORS; k++) {
            if (mesh->colors[k])
                geometry->colors[k][i] = mesh->colors[k][vertex];
        }
    }
    return polygons_cut(r, geometry, faces->sizes.items, faces->sizes.count, NULL) &&
           (!joints->matrices || apply_skin(r, *joints, faces, geometry)) &&
           (mesh->faces.count == 0 || parts_mend_corners(r, geometry));
}

static void apply_material(reader *r, const x_objects *objects, const x_material *material,
                           mesh_instance *instance)
{
    if (material->reference) {
        const size_t index = reader_look_up(objects->material_names, material->reference);
        if (index == READER_NONE) {
            reader_leave_out(r, "the material \"%.40s\", which it does not define",
                             material->reference);
            return;
        }
        material = &objects->materials.items[index];
    }
    instance->has_material = true;
    instance->material = material->colors;
    if (material->texture) {
        parts_brighten_under_texture(&instance->material.diffuse);
        instance->surface.texture =
            parts_texture(parts_add_image_file(r, r->path, material->texture));
        instance->surface.textured = instance->surface.texture.image != READER_NONE;
    }
    /* The format has no ambient colour; Direct3D programs copy the diffuse one. */
    instance->material.ambient = instance->material.diffuse;
    if (instance->material.diffuse.a < 1)
        instance->surface.alpha = MESH_ALPHA_BLEND;
}

static bool make_parts(reader *r, const x_objects *objects, const x_mesh *mesh, wide_matrix world,
                       x_parts *parts)
{
    const size_t count = mesh->materials.count > 0 ? mesh->materials.count : 1;
    subset *subsets = reader_allocate(r, count, sizeof *subsets);
    skin joints = {0};
    TRY(subsets && split_faces(r, mesh, subsets));
    TRY(mesh->bones.count == 0 || read_skin(r, objects, mesh, world, &joints));
    const wide_point origin = origin_choose(mesh->positions, mesh->vertex_count);
    for (size_t i = 0; i < count; i++) {
        if (subsets[i].vertices.count == 0)
            continue;
        TRY(add_geometry(r, mesh, &subsets[i], &joints, origin));
        mesh_instance instance = parts_instance(r);
        if (mesh->materials.count > 0)
            apply_material(r, objects, &mesh->materials.items[i], &instance);
        TRY(READER_APPEND(r, *parts, instance));
    }
    return true;
}

/* ---- The model ---- */

typedef struct placed_mesh {
    bool referenced;
    x_parts parts; /* made for the first frame that has it */
} placed_mesh;

static bool add_mesh(reader *r, const x_objects *objects, const x_frame *frame, size_t index,
                     x_parts *parts)
{
    const x_mesh *mesh = &objects->meshes.items[index];
    const char *name = frame->name;
    if (!*name && frame->parent != READER_NONE)
        name = objects->frames.items[frame->parent].name;
    TRY(parts->count > 0 || make_parts(r, objects, mesh, frame->world, parts));
    for (size_t i = 0; i < parts->count; i++) {
        mesh_instance instance = parts->items[i];
        /* Bones place a skinned mesh in the world, and its own frame has no say. */
        if (mesh->bones.count == 0)
            instance.world = frame->world;
        TRY(parts_add_instance(r, &instance, *name ? name : mesh->name));
    }
    return true;
}

static void resolve_references(reader *r, const x_objects *objects, const x_frame *frame,
                               placed_mesh *placed)
{
    for (size_t i = 0; i < frame->meshes.count; i++) {
        x_use *use = &frame->meshes.items[i];
        if (!use->reference)
            continue;
        use->mesh = reader_look_up(objects->mesh_names, use->reference);
        if (use->mesh == READER_NONE)
            reader_leave_out(r, "the reference to \"%.40s\", which is not a mesh", use->reference);
        else
            placed[use->mesh].referenced = true;
    }
}

bool x_read(reader *r)
{
    x_objects objects;
    TRY(x_read_objects(r, &objects) && pose_frames(r, &objects));
    x_scale_colors(&objects);
    placed_mesh *placed = reader_allocate(r, objects.meshes.count, sizeof *placed);
    TRY(placed);
    for (size_t i = 0; i < objects.frames.count; i++)
        resolve_references(r, &objects, &objects.frames.items[i], placed);
    for (size_t i = 0; i < objects.frames.count; i++) {
        const x_frame *frame = &objects.frames.items[i];
        for (size_t k = 0; k < frame->meshes.count; k++) {
            const x_use use = frame->meshes.items[k];
            /* One outside all frames is shown there only if no frame takes it. */
            if (use.mesh != READER_NONE && (i > 0 || use.reference || !placed[use.mesh].referenced))
                TRY(add_mesh(r, &objects, frame, use.mesh, &placed[use.mesh].parts));
        }
    }
    return true;
}
