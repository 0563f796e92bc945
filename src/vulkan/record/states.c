#include "vulkan/record/states.h"

#include "model/prefetch.h"

#include <string.h>

_Static_assert(VLIT_RUN_LIGHTS <= VLIT_PLAIN_SUM_LIGHTS, "what the comparison allows for");
_Static_assert(VLIT_UNCULLED_LIGHTS < VLIT_FEW_LIGHTS,
               "a count that stops there tells few from many");

void vlit_states_forget(vlit_states *states)
{
    states->all.count = states->extras.count = 0;
    vlit_lists_forget_draws(&states->lights);
    vlit_palettes_reset(&states->palettes);
}

void vlit_states_release(vlit_states *states, const vlit_allocator *allocator)
{
    vlit_release(allocator, states->all.items);
    vlit_release(allocator, states->extras.items);
    vlit_lists_release(&states->lights, allocator);
    vlit_palettes_release(&states->palettes, allocator);
}

static vlit_vector cross(vlit_vector a, vlit_vector b)
{
    double product[4];
    vlit_cross(a.v, b.v, product);
    return (vlit_vector){{product[0], product[1], product[2]}};
}

/* Meshes mostly run along their own axes, so boxes along those are the tightest. */
static void find_box_axes(const vlit_matrix *world_view, float axes[3][4])
{
    const vlit_vector x =
        vlit_with_length(vlit_transform((vlit_vector){{1, 0, 0}}, 0, world_view), 1);
    const vlit_vector y =
        vlit_with_length(vlit_transform((vlit_vector){{0, 1, 0}}, 0, world_view), 1);
    const vlit_vector across = cross(x, y);
    if (vlit_dot(across.v, across.v) < 1e-12) {
        axes[0][0] = axes[1][1] = axes[2][2] = 1;
        return;
    }
    const vlit_vector z = vlit_with_length(across, 1);
    vlit_vector_store(x, axes[0]);
    vlit_vector_store(cross(z, x), axes[1]);
    vlit_vector_store(z, axes[2]);
}

static vlit_result add_extras(vlit_states *states, const vlit_draw *draw, vlit_stored_state *state,
                              vlit_error *error)
{
    VLIT_TRY(VLIT_RESERVE(states->lights.device->allocator, &states->extras,
                          states->extras.count + 1, error));
    state->extras = (uint32_t)states->extras.count++;
    vlit_extras *extras = &states->extras.items[state->extras];
    *extras = (vlit_extras){0};
    if (state->record.model.position_output)
        memcpy(extras->projection, draw->geometry->projection, sizeof extras->projection);
    const vlit_matrix world_view = vlit_plan_world_view(states->lights.plan, draw);
    find_box_axes(&world_view, extras->box_axes);
    return VLIT_OK;
}

static vlit_result add_palette(vlit_states *states, const vlit_draw *draw, bool recorded,
                               vlit_stored_state *state, vlit_added_state *added, vlit_error *error)
{
    VLIT_TRY(vlit_palettes_add(&states->palettes, states->lights.device->allocator,
                               states->lights.plan, draw, recorded, &state->palette, error));
    const vlit_batch_palette *palette = &states->palettes.all.items[state->palette];
    added->matrices = palette->buffer;
    added->palette_bytes = (uint32_t)vlit_palette_bytes(palette);
    added->rigid = palette->shape.shape == VLIT_PALETTE_RIGID;
    if (added->rigid)
        state->record.constants.normal_scale = palette->shape.scale;
    return VLIT_OK;
}

/* Sorted by type, and in object space where that is possible, so that lavapipe can unroll them. */
static vlit_result plan_exactly(vlit_light_lists *lists, const vlit_draw *draw,
                                vlit_state_record *record, vlit_added_state *added,
                                vlit_error *error)
{
    vlit_draw_plan planned;
    vlit_few_lights few;
    vlit_plan_few_lights(lists->plan, draw, &planned, &few);
    record->constants = planned.constants;
    added->exact = (vlit_exact_lights){true, planned.model.object_space, (uint8_t)few.directional,
                                       (uint8_t)few.point, (uint8_t)few.spot};
    return record->model.lit ? vlit_lists_add_planned(lists, draw, &few, &added->lights, error)
                             : VLIT_OK;
}

static vlit_result plan_lighting(vlit_light_lists *lists, const vlit_draw *draw,
                                 uint64_t vertex_count, vlit_state_record *record,
                                 vlit_added_state *added, vlit_error *error)
{
    const vlit_device *device = lists->device;
    vlit_plan_model(lists->plan, draw, &record->model);
    const bool lit = record->model.lit;
    if (device->lanes && vertex_count >= VLIT_LARGE_VERTICES &&
        !(lit && vlit_lights_are_culled(device, vlit_lists_count(lists, draw, VLIT_FEW_LIGHTS))))
        return plan_exactly(lists, draw, record, added, error);
    if (lit)
        VLIT_TRY(vlit_lists_add(lists, draw, vertex_count, &added->lights, error));
    vlit_plan_constants(lists->plan, draw, &record->model, &record->constants);
    return VLIT_OK;
}

vlit_result vlit_states_add(vlit_states *states, const vlit_draw *draw, uint64_t vertex_count,
                            bool recorded, vlit_added_state *added, vlit_error *error)
{
    const vlit_device *device = states->lights.device;
    VLIT_TRY(VLIT_RESERVE(device->allocator, &states->all, states->all.count + 1, error));
    vlit_stored_state *state = &states->all.items[states->all.count];
    VLIT_PREFETCH_BYTES((uintptr_t)state + 2 * sizeof *state, sizeof *state);
    state->palette = state->extras = VLIT_NO_INDEX;
    state->written.generation = 0;
    *added = (vlit_added_state){(uint32_t)states->all.count, {.first_set = VLIT_NO_INDEX}};
    VLIT_TRY(plan_lighting(&states->lights, draw, vertex_count, &state->record, added, error));
    added->culled = vlit_lights_are_culled(device, added->lights.count);
    if (state->record.model.influences > 0)
        VLIT_TRY(add_palette(states, draw, recorded, state, added, error));
    if (added->culled || state->record.model.position_output)
        VLIT_TRY(add_extras(states, draw, state, error));
    state->record.lights = added->lights.list;
    states->all.count++;
    return VLIT_OK;
}

vlit_result vlit_states_add_moved(vlit_states *states, const vlit_draw *draw,
                                  vlit_added_state *added, vlit_error *error)
{
    VLIT_TRY(
        VLIT_RESERVE(states->lights.device->allocator, &states->all, states->all.count + 1, error));
    vlit_stored_state *state = &states->all.items[states->all.count];
    *state = states->all.items[added->index];
    state->written.generation = 0;
    vlit_plan_matrices(states->lights.plan, draw, &state->record.model, &state->record.constants);
    added->index = (uint32_t)states->all.count++;
    return VLIT_OK;
}

/* From the start of one field of a struct to the end of another, with no padding between. */
#define SAME_BYTES(a, b, first, last)                                                              \
    (memcmp(&(a)->first, &(b)->first,                                                              \
            (size_t)((const char *)(&(a)->last + 1) - (const char *)&(a)->first)) == 0)

bool vlit_same_switches(const vlit_state *a, const vlit_state *b)
{
    return SAME_BYTES(a, b, lighting, right_handed) && SAME_BYTES(a, b, ambient, fog.radial) &&
           SAME_BYTES(a, b, separate_specular, reserved);
}

static bool same_lights(const vlit_draw *a, const vlit_draw *b)
{
    if (!a->own_lights || !b->own_lights)
        return a->own_lights == b->own_lights;
    const size_t bytes = a->light_index_count * sizeof *a->light_indices;
    return a->light_index_count == b->light_index_count &&
           (bytes == 0 || memcmp(a->light_indices, b->light_indices, bytes) == 0);
}

bool vlit_same_state(const vlit_draw *a, const vlit_draw *b)
{
    if (!SAME_BYTES(a, b, world, material) || a->pose || b->pose || a->mesh != b->mesh ||
        a->geometry != b->geometry || a->unclamped != b->unclamped ||
        a->diffuse.format != b->diffuse.format || a->specular.format != b->specular.format)
        return false;
    bool same = true;
    for (unsigned i = 0; i < VLIT_ATTRIBUTES; i++)
        same &= vlit_draw_format(a, i) == vlit_draw_format(b, i);
    return same && vlit_same_switches(&a->state, &b->state) && same_lights(a, b);
}
