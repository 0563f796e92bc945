/* What the files that make workloads share. */
#ifndef VLIT_BENCH_WORKLOADS_LAYOUTS_H
#define VLIT_BENCH_WORKLOADS_LAYOUTS_H

#include "workloads/workload.h"

#include <cglm/cglm.h>

/* Each makes the meshes and draws of `count` lit vertices. False if memory ran out. */
bool lay_out_surface(workload_job *work, uint64_t count);
bool lay_out_copies(workload_job *work, uint64_t count);
bool lay_out_level(workload_job *work, uint64_t count);
bool lay_out_port(workload_job *work, uint64_t count);

/* Leaves in the job what the camera sees at this point of its walk. */
void level_look(workload_job *work, uint64_t frame);
void level_destroy(whole_level *whole);

/* Room for that many draws and meshes, and for vertices of the workload's own unless that is 0. */
bool allocate_layout(workload_job *work, size_t draws, size_t meshes, uint64_t vertices);

/* Where the surface stands. Each draw after the first is nudged and turned a little further. */
void place_draw(size_t index, mat4 world);
/* Where one of a workload's copies stands. */
void place_object(const workload_job *work, size_t index, mat4 world);
/* With the matrix and the material of that number. */
vlit_draw make_draw(const workload *kind, size_t index);
/* `seed` is the draw's own. */
void vary_states(vlit_draw *draw, uint64_t seed);
/* Appends a draw of `count` vertices from number `first` of a mesh. */
vlit_draw *add_draw(workload_job *work, vlit_draw draw, uint32_t mesh, uint64_t first,
                    uint64_t count);

/* Between half of `brightness` and all of it in each channel. */
vlit_color tint(uint64_t seed, float brightness);
/* Gives the job's lights their types and colours. */
void make_lights(workload_job *work);
/* Places them for a frame. */
void move_lights(workload_job *work, uint64_t frame);

/* The start of share `index`, when `whole` is shared out evenly. */
static inline uint64_t share_start(uint64_t whole, uint64_t index, uint64_t shares)
{
    return whole * index / shares;
}

static inline uint64_t at_most(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

#endif
