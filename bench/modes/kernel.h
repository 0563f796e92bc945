/* A compute shader of the benchmark's own, over the arena's vertices, on a contestant's device.
 *
 * Its bindings are the vertices, the colours, the start of the parameters as uniforms, and the rest
 * of them. Its workgroup size is constant 0, and the first two are padded to whole groups. */
#ifndef VLIT_BENCH_MODES_KERNEL_H
#define VLIT_BENCH_MODES_KERNEL_H

#include "modes/dynamic.h"

enum {
    KERNEL_UNIFORM_BYTES = 256 /* no device asks for a larger alignment of what follows */
};

typedef struct kernel_desc {
    const uint32_t *code;
    size_t code_size;
    bool texel_vertices;   /* two texels of four words each, instead of a storage buffer */
    size_t parameter_size; /* 0, or more than KERNEL_UNIFORM_BYTES */
} kernel_desc;

/* As many vertices as one binding and one dispatch can take. */
typedef struct kernel_slice {
    VkBufferView texels;
    VkDescriptorSet set;
} kernel_slice;

typedef struct kernel {
    rig base;
    bool texel_vertices;
    uint32_t group_size;
    gpu_buffer vertices;
    dynamic_buffer parameters;
    kernel_slice *slices;
    uint32_t slice_count;
    uint64_t slice_vertices;
    VkDescriptorSetLayout set_layout;
    VkDescriptorPool pool;
    VkPipelineLayout layout;
    VkPipeline pipeline;
} kernel;

/* The functions of a runner whose state begins with a kernel. It takes rig_begin and rig_read. */
const char *kernel_obstacle(const contestant *self);
vlit_result kernel_open(contestant *self, const kernel_desc *desc, vlit_error *error);
/* Hands over the parameters, dispatches, and waits. It allocates
 * nothing and submits once, and the colours stay on the device, all as in the mode `buffer`. */
vlit_result kernel_run(contestant *self, const void *parameters, vlit_error *error);
void kernel_close(contestant *self);

#endif
