/* Lighting on the caller's Vulkan device, in the caller's buffers and command buffers.
 *
 *   once:        vlit_vulkan_import, vlit_buffer_register, a vlit_frame for each frame in flight
 *   each frame:  wait for the frame's fence as usual, vlit_frame_reset, vlit_frame_record
 *
 * vlit needs Vulkan 1.1, a queue family with compute, and no feature or extension. It destroys
 * nothing that it did not make. Include volk.h first, if you use it. */
#ifndef VLIT_VULKAN_H
#define VLIT_VULKAN_H

#include "vlit.h"

#include <vulkan/vulkan_core.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct vlit_frame vlit_frame;

/* ---- The device ---- */

typedef struct vlit_vulkan_allocation {
    VkDeviceMemory memory;
    VkDeviceSize offset;
    void *mapped; /* the address of `offset`, for as long as it lives, if mapping was asked for */
    void *handle; /* the allocator's own, such as a VmaAllocation */
} vlit_vulkan_allocation;

/* Both or neither. vlit chooses the memory type: `requirements->memoryTypeBits` has that one bit.
 * It binds buffers to the memory, and flushes and invalidates it; for non-coherent memory the size
 * and alignment that it asks for are multiples of nonCoherentAtomSize. */
typedef struct vlit_vulkan_allocator {
    VkResult (*allocate)(void *user, const VkMemoryRequirements *requirements, uint32_t memory_type,
                         bool mapped, vlit_vulkan_allocation *allocation);
    void (*release)(void *user, const vlit_vulkan_allocation *allocation);
    void *user;
} vlit_vulkan_allocator;

/* The handles, the callbacks and `allocation_callbacks` must outlive the context. */
typedef struct vlit_vulkan_device {
    PFN_vkGetInstanceProcAddr get_instance_proc_addr;
    VkInstance instance;
    VkPhysicalDevice physical_device;
    VkDevice device;
    uint32_t api_version;  /* VkApplicationInfo::apiVersion of the instance */
    uint32_t queue_family; /* of `queue`, and of the command buffers that vlit records into */

    /* Optional. vlit_job_run, vlit_job_stream and vlit_mesh_create need it, and warming up uses it.
     * The lock, if given, is held around each vkQueueSubmit and at no other time. */
    VkQueue queue;
    void (*lock_queue)(void *user);
    void (*unlock_queue)(void *user);
    void *queue_user;

    /* What was enabled; vlit uses nothing else. It looks for VK_EXT_debug_utils, to name objects
     * and command ranges, for VK_EXT_external_memory_host, and for VK_KHR_buffer_device_address,
     * whose feature it takes to be on once a buffer with that usage is registered. */
    const char *const *instance_extensions;
    uint32_t instance_extension_count;
    const char *const *device_extensions;
    uint32_t device_extension_count;

    const VkAllocationCallbacks *allocation_callbacks; /* optional */
    vlit_vulkan_allocator memory_allocator;            /* optional */
    VkPipelineCache pipeline_cache; /* optional; made without EXTERNALLY_SYNCHRONIZED */

    /* Recording never compiles: one general pipeline stands in for each variant that is not ready,
     * until vlit_vulkan_prepare_missed has made it. Its colours are within the same tolerance, but
     * need not be the same bytes. SwiftShader cannot have it. */
    bool stand_in;

    /* The bufferDeviceAddress feature is on, as Vulkan 1.2's or as the extension's. vlit then
     * reaches buffers by address, and draws in different buffers share a dispatch. Memory from
     * `memory_allocator` is still reached through descriptors, and needs no allocation flag. */
    union {
        bool buffer_device_address;
        uint64_t buffer_device_address_word;
    };
    uint64_t reserved[7];
} vlit_vulkan_device;

/* Makes a context on the caller's device. `options` may be null; its `device` is not used. Its
 * `validate` loads nothing here: it says that a validation layer is watching, for the rare one that
 * vlit does not notice. Under a layer vlit records extra barriers, since a layer judges hazards by
 * bound range. Destroy the context once no command buffer that it recorded into is pending. */
VLIT_API vlit_result vlit_vulkan_import(const vlit_options *options,
                                        const vlit_vulkan_device *device, vlit_context **context,
                                        vlit_error *error);

/* How vlit makes an instance and a device of its own. Every field is optional. */
typedef struct vlit_vulkan_setup {
    PFN_vkGetInstanceProcAddr get_instance_proc_addr;  /* instead of the system's loader */
    const VkAllocationCallbacks *allocation_callbacks; /* must outlive the context */
    /* From vlit_vulkan_save_cache. Ignored if it is damaged, or from another device or driver. */
    const void *pipeline_cache_data;
    size_t pipeline_cache_size;
    uint64_t reserved[4];
} vlit_vulkan_setup;

/* Makes a Vulkan context with a say in how Vulkan is reached. `options->device` is null, "vulkan",
 * an index or a part of a name; the other backends' names and "auto" are refused. */
VLIT_API vlit_result vlit_vulkan_create(const vlit_options *options, const vlit_vulkan_setup *setup,
                                        vlit_context **context, vlit_error *error);

/* Writes the context's pipeline cache, with a checksum, for a later vlit_vulkan_setup, and its
 * length to `size`. With null `data` it gives only the length. */
VLIT_API vlit_result vlit_vulkan_save_cache(vlit_context *context, void *data, size_t capacity,
                                            size_t *size, vlit_error *error);

/* The handles of a Vulkan context, made or imported, with no extension lists. They stay their
 * owner's. Use the queue only while no other thread is in a call on the context. A device that vlit
 * made has VK_KHR_buffer_device_address and its feature if `buffer_device_address` is set. */
VLIT_API vlit_result vlit_vulkan_handles(const vlit_context *context, vlit_vulkan_device *device,
                                         vlit_error *error);

/* ---- Buffers ---- */

typedef struct vlit_buffer_desc {
    VkBuffer buffer; /* already bound to memory */
    VkDeviceSize size;
    /* As it was created. STORAGE_BUFFER is required. UNIFORM_TEXEL_BUFFER is optional, and makes
     * reading vertices faster on software drivers. SHADER_DEVICE_ADDRESS is optional, and spares a
     * dispatch for each buffer: see vlit_vulkan_device::buffer_device_address. */
    VkBufferUsageFlags usage;
    uint64_t reserved[4];
} vlit_buffer_desc;

/* Lets attributes and outputs name the buffer, at offsets and strides that are multiples of 4.
 * A draw may spread over several buffers, except on a device with few storage buffers a stage. With
 * fewer than 11, its attributes must share one and its outputs must share one. With fewer than 14,
 * its pose attributes must share one, and so must all its outputs but the diffuse. */
VLIT_API vlit_result vlit_buffer_register(vlit_context *context, const vlit_buffer_desc *desc,
                                          vlit_buffer **buffer, vlit_error *error);
/* Call it before destroying the VkBuffer, once no command buffer that uses it is pending. Null is
 * ignored. */
VLIT_API void vlit_buffer_release(vlit_buffer *buffer);

/* ---- Recording ---- */

/* A frame holds what recorded commands read: lights, materials and descriptor sets. It grows to
 * what its work needs and keeps that, so a steady frame allocates and creates nothing.
 * A context's first frame may submit and wait, to complete the meshes that were made before it. */
VLIT_API vlit_result vlit_frame_create(vlit_context *context, vlit_frame **frame,
                                       vlit_error *error);
/* For these two, nothing recorded through the frame may be pending, or be submitted afterwards.
 * Null is ignored. */
VLIT_API void vlit_frame_reset(vlit_frame *frame);
VLIT_API void vlit_frame_destroy(vlit_frame *frame);

/* Appends the job to `commands`, which is recording and outside a render pass. It never submits or
 * waits, and on failure it has recorded nothing. Attributes are in registered buffers or a resident
 * mesh, and outputs are in registered buffers. The job is copied. Between resets a frame takes any
 * number of jobs, for command buffers that run on one queue.
 *
 * Barriers   are yours. The work reads attributes and matrices and writes outputs in the
 *            COMPUTE_SHADER stage, with SHADER_READ and SHADER_WRITE access. Before it, order what
 *            wrote the vertices and what last used the outputs; after it, order what reads them.
 *            Validation tracks hazards by bound range, so there two jobs that write one buffer need
 *            a barrier between them.
 * State      It changes the compute pipeline and compute descriptor set 0, and so may disturb the
 *            other compute sets. Graphics state and push constants are left alone.
 * Culling    Vertices are bounded on the device each time, after their pose, so they may move.
 * Length     The submission is yours, and so is keeping it short enough for the GPU's watchdog.
 *            vlit_stats::vertex_lights is the work if every light reaches every vertex. */
VLIT_API vlit_result vlit_frame_record(vlit_frame *frame, VkCommandBuffer commands,
                                       const vlit_job *job, vlit_error *error);

/* vlit_mesh_create without a queue: appends the upload, with its barrier, to `commands`. Jobs that
 * follow it in submission order may use the mesh. The frame holds the staging memory until reset.
 */
VLIT_API vlit_result vlit_frame_record_upload(vlit_frame *frame, VkCommandBuffer commands,
                                              const vlit_vertices *vertices, uint64_t vertex_count,
                                              vlit_mesh **mesh, vlit_error *error);

/* Warming up without a queue: appends an empty dispatch of each pipeline that has had none, since
 * some drivers, lavapipe among them, compile only then. It touches none of the caller's buffers. */
VLIT_API vlit_result vlit_frame_record_warm_up(vlit_frame *frame, VkCommandBuffer commands,
                                               vlit_error *error);

/* ---- Compiling ahead ----
 *
 * These two may run on other threads while the context is in use, and at the same time as each
 * other. The allocators are then called from those threads too. With a queue, they also warm each
 * new pipeline up and wait for that. */

/* Makes the pipelines that vlit_frame_record would need for any of this job's draws under any of
 * its lights, enabled or not. Moving things, and changing colours or the lights' types, needs no
 * others. Changing these may: the dialect, a state, a layout, a pose's kind or `unclamped`; a
 * vertex count, across 16,384; and on a software device the power, and a vertex count across 64.
 * Highlights also come and go with a black specular material in opengl, and a power of 0 in d3d6.
 * Use `stand_in` for what cannot be foreseen. Draws may overlap each other here. */
VLIT_API vlit_result vlit_vulkan_prepare(vlit_context *context, const vlit_job *job,
                                         vlit_error *error);
/* Makes the pipelines that the general one has stood in for. `made` may be null. */
VLIT_API vlit_result vlit_vulkan_prepare_missed(vlit_context *context, uint32_t *made,
                                                vlit_error *error);

#ifdef __cplusplus
}
#endif

#endif
