/* The caller's uniform buffer: its rules, room in it, and its record of the last block. */
#ifndef VLIT_SHADER_BUFFER_H
#define VLIT_SHADER_BUFFER_H

#include <vlit/shader.h>

vlit_result vlit_uniform_buffer_check(const vlit_uniform_buffer *buffer, vlit_error *error);

/* Gives the offsets of a palette of that many bytes and of the block after it. */
vlit_result vlit_uniform_buffer_find_room(const vlit_uniform_buffer *buffer, uint64_t palette_size,
                                          uint32_t *palette, uint32_t *block, vlit_error *error);

/* A block's inputs are bytes that say all that it was made from: equal inputs give equal blocks.
 * They start with one of these, as a uint32_t. */
enum {
    VLIT_INPUTS_OF_JOB = 1,
    VLIT_INPUTS_OF_D3D = 2
};

enum {
    VLIT_MOST_INPUT_BYTES = 1920
};

/* Gives the last block's state, if that block had these inputs and is still the buffer's last. A
 * size of 0 stands for inputs that cannot be written down, and matches nothing. */
bool vlit_uniform_buffer_reuse(const vlit_uniform_buffer *buffer, const void *inputs, size_t size,
                               vlit_shader_state *state);
void vlit_uniform_buffer_remember(vlit_uniform_buffer *buffer, const void *inputs, size_t size,
                                  const vlit_shader_state *state);

#endif
