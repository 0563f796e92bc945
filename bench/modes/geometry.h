/* A workload's vertices in device-local buffers that are registered with vlit. */
#ifndef VLIT_BENCH_MODES_GEOMETRY_H
#define VLIT_BENCH_MODES_GEOMETRY_H

#include "modes/rig.h"

typedef struct mesh_place {
    VkBuffer handle;
    vlit_buffer *registered;
    VkDeviceSize offset; /* of the mesh's first vertex */
} mesh_place;

typedef struct geometry {
    gpu_buffer whole;
    vlit_buffer *registered;
    mesh_place *meshes; /* for each of the workload's */
    bool separate;      /* each is a VkBuffer of its own, in the memory of `whole` */
    vlit_pose_attributes skin;
} geometry;

/* The contestant's rig has its colours already. Close it either way. */
vlit_result geometry_open(geometry *placed, contestant *self, bool separate, vlit_error *error);
/* It touches Vulkan only if `alive`. */
void geometry_close(geometry *placed, const contestant *self, bool alive);

/* Makes a draw of the workload read its vertices there. */
void geometry_bind(const geometry *placed, uint32_t mesh, vlit_draw *draw);

vlit_result register_buffer(vlit_context *context, const gpu_buffer *buffer,
                            vlit_buffer **registered, vlit_error *error);

#endif
