#include "vulkan/record/palettes.h"

#include <string.h>

enum {
    LONGEST_SEARCH = 16 /* along one hash, so that thousands of characters stay linear */
};

void vlit_palettes_reset(vlit_palettes *palettes)
{
    palettes->all.count = palettes->bones.count = palettes->matrices.count = 0;
    palettes->table_bytes = 0;
}

void vlit_palettes_release(vlit_palettes *palettes, const vlit_allocator *allocator)
{
    vlit_release(allocator, palettes->all.items);
    vlit_release(allocator, palettes->bones.items);
    vlit_release(allocator, palettes->matrices.items);
}

static vlit_palette_key key_of(const vlit_job *job, const vlit_draw *draw,
                               const vlit_buffer *buffer)
{
    vlit_palette_key key = {
        .source = buffer ? (uintptr_t)buffer : (uintptr_t)draw->pose->matrices,
        .offset = draw->pose->matrix_offset,
        .count = vlit_bone_count(draw),
        .dialect = (uint8_t)job->dialect,
        .normalize_normals = draw->state.normalize_normals,
        .rescale_normals = draw->state.rescale_normals,
        .back_face = draw->state.back_face,
    };
    memcpy(key.world, draw->world, sizeof key.world);
    memcpy(key.view, job->view, sizeof key.view);
    return key;
}

static uint32_t *latest_of(vlit_palettes *palettes, const vlit_palette_key *key)
{
    if (palettes->all.count == 0) {
        for (size_t i = 0; i < VLIT_COUNT(palettes->latest); i++)
            palettes->latest[i] = VLIT_NO_INDEX;
    }
    uint64_t translation[2];
    memcpy(translation, key->world + 12, sizeof translation);
    const uint64_t odd = 0x9e3779b97f4a7c15U;
    const uint64_t hash =
        ((key->source + key->offset + translation[0]) * odd + translation[1]) * odd;
    return &palettes->latest[hash >> 54];
}

static bool is_same(const vlit_palettes *palettes, const vlit_batch_palette *palette,
                    const vlit_palette_key *key, const vlit_pose *pose)
{
    /* NOLINTNEXTLINE(bugprone-suspicious-memory-comparison,cert-*): at worst, one more palette */
    if (memcmp(&palette->key, key, sizeof *key) != 0)
        return false;
    const void *kept = palette->buffer ? NULL : palettes->matrices.items + palette->first;
    return !kept || memcmp(kept, (const char *)pose->matrices + pose->matrix_offset,
                           key->count * sizeof(vlit_host_matrix)) == 0;
}

static vlit_result plan_bones(vlit_palettes *palettes, const vlit_allocator *allocator,
                              const vlit_plan *plan, const vlit_draw *draw,
                              vlit_batch_palette *palette, vlit_error *error)
{
    const size_t first = palette->first = palettes->bones.count;
    const size_t count = palette->key.count;
    VLIT_TRY(VLIT_RESERVE(allocator, &palettes->bones, first + count, error));
    VLIT_TRY(VLIT_RESERVE(allocator, &palettes->matrices, first + count, error));
    palette->shape = vlit_plan_palette(plan, draw, palettes->bones.items + first);
    memcpy(palettes->matrices.items + first,
           (const char *)draw->pose->matrices + draw->pose->matrix_offset,
           count * sizeof(vlit_host_matrix));
    palettes->bones.count = palettes->matrices.count = first + count;
    return VLIT_OK;
}

vlit_result vlit_palettes_add(vlit_palettes *palettes, const vlit_allocator *allocator,
                              const vlit_plan *plan, const vlit_draw *draw, bool reads_buffers,
                              uint32_t *index, vlit_error *error)
{
    const vlit_buffer *buffer = reads_buffers ? draw->pose->matrix_buffer : NULL;
    const vlit_palette_key key = key_of(plan->job, draw, buffer);
    uint32_t *latest = latest_of(palettes, &key);
    *index = *latest;
    for (int steps = 0; *index != VLIT_NO_INDEX && steps < LONGEST_SEARCH; steps++) {
        if (is_same(palettes, &palettes->all.items[*index], &key, draw->pose))
            return VLIT_OK;
        *index = palettes->all.items[*index].earlier;
    }

    VLIT_TRY(VLIT_RESERVE(allocator, &palettes->all, palettes->all.count + 1, error));
    vlit_batch_palette *palette = &palettes->all.items[palettes->all.count];
    *palette = (vlit_batch_palette){key, *latest, buffer, .shape = {VLIT_PALETTE_GENERAL}};
    if (!buffer)
        VLIT_TRY(plan_bones(palettes, allocator, plan, draw, palette, error));
    palettes->table_bytes += vlit_palette_bytes(palette);
    *index = *latest = (uint32_t)palettes->all.count++;
    return VLIT_OK;
}
