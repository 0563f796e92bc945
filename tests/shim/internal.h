/* What the shim's files share. */
#ifndef VLIT_TESTS_SHIM_INTERNAL_H
#define VLIT_TESTS_SHIM_INTERNAL_H

#include "shim/shim.h"
#include "support/test.h"

/* Each file lists the functions that it wraps, and ends its list with an empty entry. */
typedef struct shim_entry {
    const char *name;
    PFN_vkVoidFunction function;
} shim_entry;

/* clang-format off */
#define SHIM_ENTRY(name) {"vk" #name, (PFN_vkVoidFunction)(1 ? wrap_##name : (PFN_vk##name)0)}
/* clang-format on */
#define SHIM_WRAP(type, name) static VKAPI_ATTR type VKAPI_CALL wrap_##name

extern const shim_entry shim_descriptor_entries[], shim_instance_entries[], shim_memory_entries[],
    shim_object_entries[], shim_physical_device_entries[], shim_pipeline_entries[],
    shim_queue_entries[];

/* What the loader gave for an extension's function when vlit last asked for it. */
PFN_vkVoidFunction shim_extension_function(const char *name);
#define SHIM_REAL(name) ((PFN_##name)shim_extension_function(#name))

/* ---- Calls ---- */

void shim_count(const char *name);
void shim_complain(const char *format, ...) __attribute__((format(printf, 1, 2)));
void shim_check_limit(const char *limit, uint64_t value, uint64_t most);
void shim_check_multiple(const char *alignment, uint64_t value, uint64_t multiple);
#define SHIM_CHECK_LIMIT(value, limit) shim_check_limit(#limit, value, shim_limits()->limit)
#define SHIM_CHECK_ALIGNED(value, limit) shim_check_multiple(#limit, value, shim_limits()->limit)

/* Whether a fault of this kind strikes here. `detail` tells apart calls of one name. */
bool shim_strikes(shim_fault fault, const char *name, uint64_t detail);
/* Counts a call that can fail, and gives the error to fail it with, or VK_SUCCESS. */
VkResult shim_enter(const char *name);
/* The same for a call that can report the loss of the device. */
VkResult shim_enter_queue(const char *name);
/* Whether the wait that starts now times out. If so, it sleeps through the second. */
bool shim_hangs(const char *name);
void shim_sleep_in_hang(uint64_t nanoseconds);
bool shim_is_hung(void);
/* The same as shim_enter, for a call that writes a handle. Vulkan leaves that undefined when the
 * call fails, so it gets rubbish. */
VkResult shim_enter_create(const char *name, void *handle);
/* The next allocation through shim_callbacks is this call's, and may fail. Null ends that. */
void shim_expose_callbacks(const char *name);

#define SHIM_TRY(call)                                                                             \
    do {                                                                                           \
        const VkResult shim_result = (call);                                                       \
        if (shim_result != VK_SUCCESS)                                                             \
            return shim_result;                                                                    \
    } while (0)

/* ---- Objects ---- */

enum {
    SHIM_DESCRIPTOR_TYPES = VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT + 1,
    SHIM_MOST_DYNAMIC = 64,
    SHIM_MOST_BINDINGS = 64
};

typedef struct shim_layout {
    VkDescriptorSetLayoutBinding bindings[SHIM_MOST_BINDINGS];
    uint32_t binding_count;
    uint32_t counts[SHIM_DESCRIPTOR_TYPES];
    uint32_t dynamic_count;
    bool dynamic_is_uniform[SHIM_MOST_DYNAMIC]; /* in the order of the dynamic offsets */
} shim_layout;

typedef struct shim_object {
    struct shim_object *older;
    VkObjectType type; /* unknown for a block of host memory */
    void *handle, *parent;
    const VkAllocationCallbacks *callbacks;
    void (*destroy)(const struct shim_object *object);
    bool named;
    bool imported;  /* memory that is the host's */
    bool addresses; /* a device has the feature */
    uint64_t size;  /* of memory, or of a shader's code */
    void *copy;     /* the code, or the host's view of non-coherent memory; freed with the object */
    uint32_t memory_type;
    uint8_t *mapped; /* the real memory, from its start */
    VkDeviceSize mapped_from, mapped_to;
    shim_layout layout;
} shim_object;

shim_object *shim_add(shim_object object);
shim_object *shim_find(VkObjectType type, const void *handle);
shim_object *shim_newest(void);
/* Destroys it, unless it is null or was not made through the shim, which is a complaint. */
void shim_destroy(const char *name, VkObjectType type, const void *handle,
                  const VkAllocationCallbacks *callbacks);

/* Defines the wrappers that make and destroy a VkName. `inspect` sees each new object, with its
 * create info. */
#define SHIM_PLAIN_OBJECT(Name, TYPE, inspect)                                                     \
    SHIM_DESTROYER(Name, TYPE)                                                                     \
    SHIM_WRAP(VkResult, Create##Name)                                                              \
    (VkDevice device, const Vk##Name##CreateInfo *info, const VkAllocationCallbacks *callbacks,    \
     Vk##Name *made)                                                                               \
    {                                                                                              \
        SHIM_TRY(shim_enter_create("vkCreate" #Name, made));                                       \
        shim_expose_callbacks("vkCreate" #Name);                                                   \
        const VkResult result = vkCreate##Name(device, info, callbacks, made);                     \
        shim_expose_callbacks(NULL);                                                               \
        if (result == VK_SUCCESS)                                                                  \
            inspect(SHIM_ADD(Name, TYPE, *made, device, callbacks), info);                         \
        return result;                                                                             \
    }

#define SHIM_ADD(Name, TYPE, handle, parent, callbacks)                                            \
    shim_add((shim_object){NULL, VK_OBJECT_TYPE_##TYPE, handle, parent, callbacks, destroy_##Name})

#define SHIM_DESTROYER(Name, TYPE)                                                                 \
    static void destroy_##Name(const shim_object *object)                                          \
    {                                                                                              \
        vkDestroy##Name(object->parent, object->handle, object->callbacks);                        \
    }                                                                                              \
    SHIM_WRAP(void, Destroy##Name)                                                                 \
    (VkDevice device, Vk##Name handle, const VkAllocationCallbacks *callbacks)                     \
    {                                                                                              \
        (void)device;                                                                              \
        shim_destroy("vkDestroy" #Name, VK_OBJECT_TYPE_##TYPE, handle, callbacks);                 \
    }

static inline void shim_inspect_nothing(shim_object *object, const void *info)
{
    (void)object;
    (void)info;
}

/* ---- Shaders ---- */

bool shim_code_uses_addresses(const uint32_t *code, size_t size);
/* Holds the workgroup's size and shared memory to the presented limits. */
void shim_check_workgroup(const VkPipelineShaderStageCreateInfo *stage);
/* Gives a copy of the code, and its size, in which each loop's header only leads to a new block
 * with its instructions. Debian 12's layer breaks the loop if it guards an access in the header,
 * where glslc puts the body of a do-while. */
uint32_t *shim_empty_loop_headers(const uint32_t *code, size_t *size);

/* ---- The order of commands ---- */

typedef struct shim_bound {
    VkPipeline pipeline;
    VkPipelineLayout layout;
    VkDescriptorSet set;
    uint32_t offset;
} shim_bound;

typedef struct shim_command {
    enum {
        SHIM_DISPATCH,
        SHIM_COPY,
        SHIM_BARRIER
    } kind;
    shim_bound bound;
    uint32_t groups[3];
    VkBuffer source, target;
    VkBufferCopy region;
    VkPipelineStageFlags from, to;
    VkAccessFlags access; /* the barrier's second scope */
} shim_command;

void shim_note_set(VkPipelineLayout layout, VkDescriptorSet set, uint32_t offset);
/* True if the command is dropped or put off, and so must not be recorded now. */
bool shim_takes(const shim_command *command);
bool shim_is_hiding_validation(void);

/* ---- Lending ---- */

bool shim_lends_on(VkDevice device);
VkPipeline shim_borrow(const VkComputePipelineCreateInfo *info);
/* Takes the place of a lent object's `destroy`. */
void shim_give_back(const shim_object *object);
/* What vkCreateInstance and vkCreateDevice are to give; null for new ones. */
const vlit_vulkan_device *shim_lent_device(void);

/* ---- The presented device ---- */

bool shim_is_making(shim_mistake mistake);
/* Turns the real limits into the shape's, which are from then on those that shim_limits gives. */
void shim_reshape_limits(VkPhysicalDeviceLimits *limits);
const VkPhysicalDeviceLimits *shim_limits(void);
VkPhysicalDeviceMemoryProperties shim_memory_properties(void);
VkDeviceSize shim_import_alignment(void);
/* The bytes in a texel, if every device can read the format from a texel buffer; otherwise 0. */
uint32_t shim_required_texel_size(VkFormat format);
bool shim_offers_extension(const char *name);
/* Counts the use, and complains unless the device has the feature. The layer cannot, where the real
 * device has more than was presented. */
void shim_use_addresses(VkDevice device, const char *use);
/* Null for one of the unusable devices. */
VkPhysicalDevice shim_usable_device(VkPhysicalDevice presented);
VkResult shim_list_devices(VkPhysicalDevice real, uint32_t *count, VkPhysicalDevice *devices);

#endif
