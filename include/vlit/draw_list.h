/* Lighting at the draw, for code that sets a state and draws, inside a render pass.
 *
 * Vulkan allows no dispatch there. So a draw list says at once where a draw's colours will be, and
 * later records the lighting of all its draws into a command buffer that runs ahead of the pass.
 *
 *   once:           vlit_vulkan_import, vlit_buffer_register, vlit_draw_list_create
 *   each frame:     wait for the frame's fence as usual, vlit_draw_list_begin
 *     each draw:    vlit_draw_list_add_d3d or vlit_draw_list_add; bind the colours; draw
 *   before submit:  vlit_draw_list_record
 *
 * State    Each draw keeps the lights, matrices and material that it was added under. Nothing needs
 *          flushing before they change.
 * Errors   A draw that is refused leaves the list as good as it was, so skip it and go on.
 * Reuse    A mesh may be drawn any number of times. Vertices in a buffer or a mesh that are inside
 *          a range already listed under an equal state share that range's colours. */
#ifndef VLIT_DRAW_LIST_H
#define VLIT_DRAW_LIST_H

#include "d3d.h"
#include "vulkan.h"

#ifdef __cplusplus
extern "C" {
#endif

#define VLIT_MAX_FRAMES_IN_FLIGHT 16
#define VLIT_MAX_STREAMS 16

typedef struct vlit_draw_list vlit_draw_list;

/* ---- The list ---- */

/* A lit vertex is its diffuse colour and then its specular one. With fog on, the specular alpha is
 * the fog factor. */
typedef struct vlit_draw_list_desc {
    vlit_format format; /* of each: BGRA8, RGBA8, HALF4 or FLOAT4; BGRA8 if not set */
    bool diffuse_only;  /* a lit vertex has no specular colour */
    uint64_t reserved[7];
} vlit_draw_list_desc;

/* On a Vulkan context, which it must not outlive. Null `desc` means all zeros. On failure `*list`
 * is null. */
VLIT_API vlit_result vlit_draw_list_create(vlit_context *context, const vlit_draw_list_desc *desc,
                                           vlit_draw_list **list, vlit_error *error);
/* None of its frames may be pending. Null is ignored. */
VLIT_API void vlit_draw_list_destroy(vlit_draw_list *list);

/* Starts a frame. `frame_index` says which of your frames in flight it is, from 0, and the last
 * frame with that index must have finished. The list keeps memory for each index, and grows it as
 * needed, so a steady frame allocates nothing. Draws that were never recorded are dropped, with a
 * warning to the context's logger. */
VLIT_API vlit_result vlit_draw_list_begin(vlit_draw_list *list, uint32_t frame_index,
                                          vlit_error *error);

/* ---- Draws ---- */

/* What vkCmdBindVertexBuffers takes. `offset` is that of vertex 0, even if the draw's range starts
 * later, so draw with the same firstVertex or vertexOffset as without vlit. It holds until the next
 * vlit_draw_list_begin with this frame's index. The buffer also has INDEX_BUFFER, STORAGE_BUFFER
 * and TRANSFER_SRC usage. */
typedef struct vlit_binding {
    VkBuffer buffer;
    VkDeviceSize offset;
    uint32_t stride; /* for VkVertexInputBindingDescription */
    uint32_t reserved;
} vlit_binding;

/* It needs no initialising. */
typedef struct vlit_draw_bindings {
    vlit_binding colors; /* all zero if the draw was refused */
    /* Vertices in host memory are copied, and this says where to. Other entries are not written.
     * A stride is kept if it is a multiple of 4, and is otherwise rounded up to one. */
    vlit_binding copies[VLIT_MAX_STREAMS];
    uint64_t reserved[13];
} vlit_draw_bindings;

/* Adds a draw under the state that `d3d` has now, with its blending or tweening. It lights
 * `vertex_count` vertices from number `base_vertex + min_index`: pass DrawIndexedPrimitive's
 * BaseVertexIndex, MinVertexIndex and NumVertices, or 0 and DrawPrimitive's StartVertex. The
 * input's `first` moves the stream as its `offset` does: that vertex becomes number 0.
 *
 * Each stream is in a registered buffer, which is read when the lighting runs, or in host memory,
 * as for DrawPrimitiveUP. `copies` is by stream, and an FVF code describes stream 0. */
VLIT_API vlit_result vlit_draw_list_add_d3d(vlit_draw_list *list, const vlit_d3d *d3d,
                                            const vlit_d3d_input *input, int32_t base_vertex,
                                            uint32_t min_index, uint32_t vertex_count,
                                            vlit_draw_bindings *bindings, vlit_error *error);

/* Copies the job's dialect, view and lights for the calls of vlit_draw_list_add that follow, in
 * this frame and later ones. The job's draws are ignored. A list starts with vlit_job_default's,
 * and a call that fails leaves it with those that it had. */
VLIT_API vlit_result vlit_draw_list_set_lights(vlit_draw_list *list, const vlit_job *job,
                                               vlit_error *error);

/* Adds a draw under those lights. Its outputs, `geometry` and `bounds` are ignored. For an indexed
 * draw, `first_vertex` is the base vertex plus the least index.
 *
 * Each attribute is in a registered buffer or in host memory, or they are all in a mesh. `copies`
 * is by attribute: position, normal, the four colours, weights, indices, position2 and normal2. */
VLIT_API vlit_result vlit_draw_list_add(vlit_draw_list *list, const vlit_draw *draw,
                                        vlit_draw_bindings *bindings, vlit_error *error);

/* Copies what a draw needs from host memory and lighting does not, such as the indices of
 * DrawIndexedPrimitiveUP: `count` whole elements of `stride` bytes, from number `first`. They
 * are not padded. The offset is that of element 0. Call it before the frame's last
 * vlit_draw_list_record, which flushes the copy. */
VLIT_API vlit_result vlit_draw_list_copy(vlit_draw_list *list, const void *data, uint32_t stride,
                                         uint32_t first, uint32_t count, vlit_binding *binding,
                                         vlit_error *error);

/* ---- Lighting ---- */

/* Appends the lighting of the draws added since the frame began, or since the last call, to
 * `commands`, which is recording and outside a render pass. Submit it to the same queue as those
 * draws, ahead of them and behind any upload of their vertices.
 *
 * It records its own barriers: after transfers and compute shaders that wrote vertices, and before
 * whatever reads the colours. In all else it is like vlit_frame_record. On failure it has recorded
 * nothing, and the draws are still listed. */
VLIT_API vlit_result vlit_draw_list_record(vlit_draw_list *list, VkCommandBuffer commands,
                                           vlit_error *error);

/* ---- Compiling ahead ---- */

/* Between frames, add a level's draws between these two calls, without drawing them: their bindings
 * are void. The second makes pipelines as vlit_vulkan_prepare does, so that no frame of any of
 * those draws compiles one. Frames in flight need not have finished.
 *
 * A list that only prepares may be used on another thread while the context is in use. */
VLIT_API vlit_result vlit_draw_list_begin_prepare(vlit_draw_list *list, vlit_error *error);
VLIT_API vlit_result vlit_draw_list_end_prepare(vlit_draw_list *list, vlit_error *error);

#ifdef __cplusplus
}
#endif

#endif
