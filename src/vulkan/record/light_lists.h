/* Converting a job's lights, and listing those that each draw takes, in host memory.
 *
 * Short lists are added to the open light set, which holds each light once. A long list has sets of
 * its own: one, or as many as it takes to fit the bindings. */
#ifndef VLIT_VULKAN_RECORD_LIGHT_LISTS_H
#define VLIT_VULKAN_RECORD_LIGHT_LISTS_H

#include "plan/lights.h"
#include "vulkan/record/light_set.h"

/* The lights that a draw takes. */
typedef struct vlit_draw_lights {
    vlit_light_list list; /* if it is short */
    uint32_t first_set;   /* VLIT_NO_INDEX for a draw that is not lit */
    uint32_t long_sets;   /* how many, or 0 if it is short */
    uint32_t count;       /* that are enabled */
    uint32_t listed;      /* enabled or not */
    uint32_t needs;       /* VLIT_NEEDS_ */
} vlit_draw_lights;

typedef struct vlit_converted_light {
    uint64_t generation; /* it is in the open set only while this is the lists' */
    uint32_t offset, needs;
} vlit_converted_light;

/* Zero is empty; it keeps its memory from one use to the next. */
typedef struct vlit_light_lists {
    const vlit_device *device;
    const vlit_plan *plan;
    vlit_space camera;

    VLIT_ARRAY(vlit_light_set) sets;
    vlit_uvec4s short_data, long_data;
    uint32_t open_set;

    uint64_t generation;                        /* changes with the lights and the open set */
    VLIT_ARRAY(vlit_converted_light) converted; /* numbered as the job's */
    VLIT_ARRAY(uint32_t) numbers;               /* of the list that is being made */
    bool has_jobs;
    vlit_draw_lights jobs; /* the list of all the job's lights, once a draw has taken it */
} vlit_light_lists;

static inline const vlit_uvec4 *vlit_set_data(const vlit_light_lists *lists,
                                              const vlit_light_set *set)
{
    return (set->is_long ? lists->long_data.items : lists->short_data.items) + set->first;
}

/* Whether a list of this length is walked through a tree. A short one is too if it takes passes. */
static inline bool vlit_lights_are_culled(const vlit_device *device, uint32_t count)
{
    return count > VLIT_MIN(VLIT_UNCULLED_LIGHTS, device->budget.pass);
}

void vlit_lists_reset(vlit_light_lists *lists, const vlit_device *device);
/* Keeps only the list of all the job's lights, and only if it is long. */
void vlit_lists_forget_draws(vlit_light_lists *lists);
void vlit_lists_release(vlit_light_lists *lists, const vlit_allocator *allocator);

/* The lists that follow are of this plan's lights. The earlier ones stay. */
vlit_result vlit_lists_set_lights(vlit_light_lists *lists, const vlit_plan *plan,
                                  vlit_error *error);
/* How many of the draw's lights are enabled, counting no further than `most`. */
uint32_t vlit_lists_count(const vlit_light_lists *lists, const vlit_draw *draw, uint32_t most);
vlit_result vlit_lists_add(vlit_light_lists *lists, const vlit_draw *draw, uint64_t vertex_count,
                           vlit_draw_lights *lights, vlit_error *error);
/* A list of lights that were planned for this draw alone. They lie side by side, in their order. */
vlit_result vlit_lists_add_planned(vlit_light_lists *lists, const vlit_draw *draw,
                                   const vlit_few_lights *few, vlit_draw_lights *lights,
                                   vlit_error *error);

#endif
