/* A light set is lights, lists and trees that are bound together. Its offsets count from its own
 * start, so it can be copied anywhere. */
#ifndef VLIT_VULKAN_RECORD_LIGHT_SET_H
#define VLIT_VULKAN_RECORD_LIGHT_SET_H

#include "vulkan/record/light_store.h"

typedef struct vlit_light_set {
    bool is_long;
    bool is_jobs;          /* part of the list of all the job's lights */
    size_t first;          /* uvec4 of the lists' data */
    uint32_t size;         /* that the host has written */
    uint32_t device_size;  /* with what the device adds if it sorts the list */
    vlit_light_list list;  /* a long one's */
    uint32_t unsorted;     /* if the device sorts it: the word of the host's list of local lights */
    vlit_tree_header cube; /* and its `to_cell` and `is_flat` */
    vlit_placed_set placed;
} vlit_light_set;

#endif
