#include "mesh/formats/x/objects.h"

#include <inttypes.h>

enum {
    DEFAULT_TICKS_A_SECOND = 4800 /* as in D3DX */
};

static bool read_keys(x_tokens *in, x_track *track)
{
    static const uint32_t widths[] = {4, 3, 3, 16};
    const char *what = "keys of an animation";
    uint32_t type = 0;
    x_keys keys = {0};
    TRY(x_index(in, what, X_MATRIX + 2, &type) && x_count(in, what, &keys.count));
    type = type > X_MATRIX ? X_MATRIX : type; /* the manual says 3, and D3DX writes 4 */
    const size_t width = widths[type];
    TRY(keys.ticks = reader_allocate(in->reader, keys.count, sizeof(float)));
    TRY(keys.values = reader_allocate(in->reader, keys.count, width * sizeof(float)));
    for (size_t i = 0; i < keys.count; i++) {
        uint32_t count = 0;
        TRY(x_floats(in, what, 1, &keys.ticks[i]) && x_integer(in, what, &count));
        if (count != width)
            return X_FAIL(in, "a key has %" PRIu32 " numbers, where its type has %zu", count,
                          width);
        TRY(x_floats(in, what, width, keys.values + i * width));
    }
    track->keys[type] = keys;
    return x_close(in);
}

static bool read_track(x_tokens *in, x_objects *objects)
{
    x_track track = {objects->animations.count - 1, ""};
    for (x_object child; x_next_object(in, &child);) {
        if (child.type.length == 0)
            track.frame = child.name;
        else
            TRY(word_is(child.type, "AnimationKey") ? read_keys(in, &track)
                                                    : x_pass_over(in, &child));
    }
    return !in->reader->failed && READER_APPEND(in->reader, objects->tracks, track);
}

static bool read_animation(x_tokens *in, const char *name, x_objects *objects)
{
    TRY(READER_APPEND(in->reader, objects->animations, name));
    for (x_object child; x_next_object(in, &child);)
        TRY(word_is(child.type, "Animation") ? read_track(in, objects) : x_pass_over(in, &child));
    return !in->reader->failed;
}

static bool read_mesh(x_tokens *in, const char *name, size_t frame, x_objects *objects)
{
    reader *r = in->reader;
    x_mesh mesh = {name};
    const size_t index = objects->meshes.count;
    return x_read_mesh(in, &mesh) && READER_APPEND(r, objects->meshes, mesh) &&
           reader_map(r, &objects->mesh_names, name, index) &&
           READER_APPEND(r, objects->frames.items[frame].meshes, (x_use){.mesh = index});
}

static bool read_material(x_tokens *in, const char *name, x_objects *objects)
{
    x_material material;
    return x_read_material(in, &material) &&
           reader_map(in->reader, &objects->material_names, name, objects->materials.count) &&
           READER_APPEND(in->reader, objects->materials, material);
}

static bool read_child(x_tokens *in, const x_object *child, size_t frame, x_objects *objects)
{
    if (child->type.length == 0)
        return READER_APPEND(in->reader, objects->frames.items[frame].meshes, (x_use){child->name});
    if (word_is(child->type, "FrameTransformMatrix") && frame > 0)
        return x_doubles(in, "numbers of a matrix", 16, objects->frames.items[frame].local.m) &&
               x_close(in);
    if (word_is(child->type, "Mesh"))
        return read_mesh(in, child->name, frame, objects);
    if (word_is(child->type, "Material"))
        return read_material(in, child->name, objects);
    if (word_is(child->type, "AnimationSet"))
        return read_animation(in, child->name, objects);
    if (word_is(child->type, "AnimTicksPerSecond"))
        return x_floats(in, "ticks a second", 1, &objects->ticks_a_second) && x_close(in);
    return x_pass_over(in, child);
}

static bool read_frame(x_tokens *in, const char *name, size_t parent, x_objects *objects)
{
    reader *r = in->reader;
    const size_t index = objects->frames.count;
    TRY(READER_APPEND(r, objects->frames, (x_frame){name, parent, MATRIX_IDENTITY}));
    TRY(!*name || reader_map(r, &objects->frame_names, name, index));
    for (x_object child; x_next_object(in, &child);)
        TRY(word_is(child.type, "Frame") ? read_frame(in, child.name, index, objects)
                                         : read_child(in, &child, index, objects));
    return !r->failed;
}

bool x_read_objects(reader *r, x_objects *objects)
{
    x_tokens in;
    *objects = (x_objects){0};
    TRY(x_open(r, &in) && read_frame(&in, "", READER_NONE, objects));
    if (!(objects->ticks_a_second > 0))
        objects->ticks_a_second = DEFAULT_TICKS_A_SECOND;
    return true;
}
