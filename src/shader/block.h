/* The bytes that vlit_shader.glsl reads, and its specialization constants. */
#ifndef VLIT_SHADER_BLOCK_H
#define VLIT_SHADER_BLOCK_H

#include "plan/plan.h"

#include <vlit/shader.h>

/* A draw's bones, which lie before its block in the same buffer. */
typedef struct vlit_shader_palette {
    uint32_t offset; /* in bytes; a multiple of 16 */
    uint32_t count;
} vlit_shader_palette;

/* How many bones the draw needs stored, and their bytes. */
uint32_t vlit_shader_bone_count(const vlit_draw *draw);
uint64_t vlit_shader_palette_size(uint32_t count);

void vlit_shader_store_palette(const vlit_plan *plan, const vlit_draw *draw, uint32_t count,
                               void *to);
/* For a valid draw of up to VLIT_SHADER_MAX_LIGHTS. Sets the state's key and constants, and returns
 * the bytes that it wrote. */
size_t vlit_shader_store_block(const vlit_plan *plan, const vlit_draw *draw,
                               vlit_shader_palette palette, void *to, vlit_shader_state *state);

#endif
