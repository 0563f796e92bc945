/* A vkGetInstanceProcAddr above the real loader, and so above the validation layer and the driver.
 * It counts calls and objects, fails calls, and presents the device as another kind of device.
 *
 * The layer sees only the real device, so the shim itself holds vlit to what was presented: each
 * breach is a complaint. There is one shim in a process, for one thread. */
#ifndef VLIT_TESTS_SHIM_SHIM_H
#define VLIT_TESTS_SHIM_SHIM_H

#include <vlit/vulkan.h>

VKAPI_ATTR PFN_vkVoidFunction VKAPI_CALL shim_get_instance_proc_addr(VkInstance instance,
                                                                     const char *name);
/* vlit_vulkan_create through the shim, with shim_host_allocator and shim_callbacks. */
vlit_result shim_create(const vlit_options *options, vlit_context **context, vlit_error *error);

/* ---- Shapes ---- */

typedef enum shim_memory {
    SHIM_MEMORY_UNIFIED,      /* one type with every property */
    SHIM_MEMORY_SEPARATE,     /* device-local memory cannot be mapped */
    SHIM_MEMORY_WINDOW,       /* as that, but for a small window; cached memory is not coherent */
    SHIM_MEMORY_RESIZABLE,    /* the window is all of the device-local memory */
    SHIM_MEMORY_NON_COHERENT, /* unified, and nothing is coherent */
} shim_memory;

/* Zero is the real device. */
typedef struct shim_shape {
    const char *name;
    VkPhysicalDeviceType type;
    shim_memory memory;
    VkDeviceSize heap_size;
    bool minimum_limits; /* and formats, Vulkan 1.1, and no extension */
    bool large_alignments;
    bool compute_only; /* family 0 can only transfer, and family 1 only compute */
    bool no_timestamps;
    bool no_addresses;        /* VK_KHR_buffer_device_address is not offered */
    bool no_address_feature;  /* it is, but without its feature */
    bool wrapping_timestamps; /* of 36 bits, which overflow within each pair */
    bool portability;
    bool unusable_first; /* two discrete devices come first: Vulkan 1.0, and one without compute */
    bool gpu_assisted;   /* the layer instruments shaders instead of tracking hazards */
} shim_shape;

extern const shim_shape shim_shapes[];
extern const size_t shim_shape_count;

/* Presents one of shim_shapes, or the real device for null. Nothing may be alive. */
void shim_present(const char *name);
const shim_shape *shim_presented(void);
uint32_t shim_compute_family(void);
/* Whether the presented device has the bufferDeviceAddress feature. */
bool shim_offers_addresses(void);
/* The presented shape's kind of validation, for a new instance. */
const VkValidationFeaturesEXT *shim_validation(void);

/* Mistakes that the shim can make on vlit's behalf, to show that each would be caught. */
typedef enum shim_mistake {
    SHIM_MISTAKE_NONE,
    SHIM_MISTAKE_NO_FLUSH,
    SHIM_MISTAKE_NO_INVALIDATE,
    SHIM_MISTAKE_REAL_LIMITS,   /* vlit is told the real limits, but is held to the shape's */
    SHIM_MISTAKE_SHORT_BUFFERS, /* buffers that are only for storage have just 16 bytes */
} shim_mistake;

void shim_make_mistake(shim_mistake mistake);

/* vlit finds no validation layer, and so records the commands that it ships. The layer still
 * watches. It counts for the contexts that are made meanwhile, if their `validate` is off. */
void shim_hide_validation(bool hidden);

typedef enum shim_order {
    SHIM_ORDER_UNTOUCHED,
    SHIM_ORDER_ONE_BY_ONE, /* as they were recorded, with a full barrier after each */
    SHIM_ORDER_WORST,      /* the latest first, as far as their barriers allow */
} shim_order;

/* How commands run. Unless they are untouched, only one command buffer may be recording. */
void shim_set_order(shim_order chosen);
/* Records what was put off. Call it before a command that does not go through the shim. */
void shim_record_reordered(VkCommandBuffer buffer);
/* Leaves out the barrier between dispatches that has this number, from 1; 0 leaves out none. */
void shim_drop_barrier(unsigned number);

/* ---- Counting ---- */

/* Calls since shim_clear_calls whose names start with `prefix`. Beside Vulkan's names there are
 * "vlit_allocator", "vlit_vulkan_allocator", "barrier to the host", "barrier before a copy",
 * "barrier after a copy", "barrier between dispatches", "write that the host cannot see" in the
 * worst order, "unlabelled dispatch", "pipeline cache with data", "buffer with an address", "shader
 * with addresses", and "millisecond of waiting" for a fence that does not signal. */
uint64_t shim_calls(const char *prefix);
void shim_clear_calls(void);
/* Calls `watch` before each call that is counted. Null stops it. */
void shim_watch(void (*watch)(void *user, const char *name), void *user);

typedef struct shim_census {
    uint64_t objects, pipelines;
    uint64_t unnamed;           /* buffers and pipelines without a debug name */
    uint64_t without_callbacks; /* objects made without VkAllocationCallbacks */
    uint64_t imports;           /* of host memory */
    uint64_t device_bytes, host_bytes;
} shim_census;

shim_census shim_take_census(void);
/* The cache that the last pipeline was made with. */
VkPipelineCache shim_last_pipeline_cache(void);
VkPipeline shim_last_bound_pipeline(void);

/* How many there have been since the last call. Each was printed, unless a mistake was on. */
unsigned shim_take_complaints(void);
/* Fails the test on a complaint, or on any object or host memory that is still alive. */
void shim_assert_clean(void);
/* Frees what a lost context left to the device on purpose, and gives how many things that was. */
uint64_t shim_reclaim(void);

/* ---- Allocators that count, and fail when told to ---- */

vlit_allocator shim_host_allocator(void);
/* Gives memory at an offset, as a sub-allocator would. */
vlit_vulkan_allocator shim_device_allocator(VkDevice device);
extern const VkAllocationCallbacks shim_callbacks;
int64_t shim_callback_blocks(void);

/* ---- Faults ---- */

typedef enum shim_fault {
    SHIM_FAULT_HOST_ALLOCATOR,
    SHIM_FAULT_DEVICE_ALLOCATOR,
    SHIM_FAULT_CALLBACKS, /* the driver's first allocation in a call that makes one plain object */
    SHIM_FAULT_OUT_OF_MEMORY,
    SHIM_FAULT_UNKNOWN, /* VK_ERROR_UNKNOWN, which any call may give */
    SHIM_FAULT_LOSS,    /* from then on, until shim_recover */
    SHIM_FAULT_HANG,    /* as shim_hang */
    SHIM_FAULTS
} shim_fault;

/* Starts a sweep. Each time that it is armed, the shim fails one call: the first that has not yet
 * failed after the same calls as now. Repeating an operation so fails each of its calls in turn. */
void shim_start_sweep(shim_fault fault);
void shim_arm(void);
/* The name of the call that failed, or null once the sweep is complete. */
const char *shim_disarm(void);
void shim_pause_faults(bool paused);
void shim_recover(void);

enum {
    SHIM_HANG_MILLISECONDS = 200
};

/* No fence signals until shim_recover, or until waits have asked for SHIM_HANG_MILLISECONDS. */
void shim_hang(void);
/* The next wait times out, and returns this much later than it should, as in a stopped process. */
void shim_stop_next_wait(unsigned milliseconds);

/* ---- Lending ----
 *
 * Compiling would take nearly all the time of a test that makes many contexts. */

/* On this device the shim compiles each pipeline once, and lends it from then on. Null ends that.
 */
void shim_keep_pipelines(VkDevice device);
/* Contexts that ask for an instance and a device get these, and their pipelines are kept. */
void shim_lend_device(const vlit_vulkan_device *device);

#endif
