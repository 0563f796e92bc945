/* Letting a software device work on the caller's memory in place (VK_EXT_external_memory_host). */
#ifndef VLIT_VULKAN_MEMORY_HOST_IMPORT_H
#define VLIT_VULKAN_MEMORY_HOST_IMPORT_H

#include "vulkan/memory/packing.h"
#include "vulkan/memory/store.h"

enum {
    VLIT_MOST_IMPORTS = 16
};

/* Zero is an empty set. Whatever is not imported, for any reason, is simply staged. */
typedef struct vlit_imports {
    struct {
        uintptr_t start, end; /* whole pages */
        vlit_store store;
    } ranges[VLIT_MOST_IMPORTS];
    size_t count;
} vlit_imports;

/* Notes that `count` elements will be used. Neighbouring ranges merge. */
void vlit_imports_note(vlit_imports *imports, const vlit_device *device,
                       const vlit_attribute *element, uint64_t count);
/* Imports the noted ranges that are worth it. Fails only if the device is lost. */
vlit_result vlit_imports_create(vlit_imports *imports, vlit_device *device, vlit_error *error);
/* True if the elements were imported, or are absent. */
bool vlit_imports_find(const vlit_imports *imports, const vlit_attribute *element, uint64_t count,
                       vlit_field *field);
bool vlit_imports_any(const vlit_imports *imports);
void vlit_imports_destroy(vlit_imports *imports);

#endif
