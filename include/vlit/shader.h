/* The lighting state, for a shader of your own that includes vlit_shader.glsl.
 *
 * At each draw, one call appends a uniform block to your buffer. It gives the block's dynamic
 * offset, and the specialization constants for the pipeline. If the state is the same as at the
 * last call, it gives the same block again and writes nothing.
 *
 * The calls need no context, allocate nothing and make no Vulkan call. One that fails leaves the
 * buffer as it was. */
#ifndef VLIT_SHADER_H
#define VLIT_SHADER_H

#include "d3d.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The contents of a block and of the constants are private to the library and its GLSL. This number
 * tells a newer library which GLSL your shaders were compiled with. */
#define VLIT_SHADER_VERSION 1

#define VLIT_SHADER_MAX_LIGHTS 8
/* The `range` of the uniform buffer's descriptor. A block takes only as much of it as it needs. */
#define VLIT_SHADER_UNIFORM_RANGE 2048

/* The part of a mapped VkBuffer of yours that one frame fills. Calls write that memory and never
 * read it. Make this struct anew for each frame, from all zeros, and one for each thread. */
typedef struct vlit_uniform_buffer {
    uint32_t version;   /* VLIT_SHADER_VERSION */
    uint32_t alignment; /* minUniformBufferOffsetAlignment; 0 for 256, which suits every device */
    void *data;         /* the VkBuffer's first byte, at a multiple of 4 */
    uint64_t end;       /* where the part ends, from `data`; no descriptor's range passes it */
    uint64_t next;      /* where it starts, from `data`; calls advance it past what they write */
    /* The whole VkBuffer is also bound as a storage buffer, at the shader's VLIT_PALETTE_BINDING.
     * Blending needs this, for its matrices. */
    bool has_palette;
    uint32_t reserved[7];
    uint64_t internal[256]; /* vlit's record of the last block */
} vlit_uniform_buffer;

/* What to draw with. */
typedef struct vlit_shader_state {
    /* To cache pipelines by. Never 0. Two keys are equal exactly if their constants are. */
    uint64_t key;
    uint32_t constants[2]; /* for constant_id VLIT_FIRST_CONSTANT_ID and the next */
    uint32_t offset;       /* of the block in the VkBuffer: the dynamic offset */
    uint32_t reserved[3];
} vlit_shader_state;

/* From the job's dialect, view and lights, and one draw, which need not be among the job's.
 *
 * Your shader fetches the vertices, so the draw's attributes need only a `format`, which tells that
 * they are present. Its range of vertices and its outputs are ignored. Its pose's matrices must be
 * in host memory, and a draw that blends always gets a new block.
 *
 * Gives VLIT_ERROR_LIMIT if more than VLIT_SHADER_MAX_LIGHTS lights would shine on the draw, and
 * VLIT_ERROR_MEMORY if the buffer is full. */
VLIT_API vlit_result vlit_job_write_uniforms(const vlit_job *job, const vlit_draw *draw,
                                             vlit_uniform_buffer *buffer, vlit_shader_state *state,
                                             vlit_error *error);

/* The same from Direct3D's state. Only the `fvf` or the `declaration` of `input` is used. If a
 * declaration lists no streams, every stream counts as bound. */
VLIT_API vlit_result vlit_d3d_write_uniforms(const vlit_d3d *d3d, const vlit_d3d_input *input,
                                             vlit_uniform_buffer *buffer, vlit_shader_state *state,
                                             vlit_error *error);

#ifdef __cplusplus
}
#endif

#endif
