#include "vulkan/memory/host_import.h"

enum {
    SMALLEST = 64 << 10, /* copying less takes less time than making the objects */
    LARGEST = 256 << 20,
};

typedef struct span {
    uintptr_t start, end;
    uint32_t stride, size;
} span;

/* False if the kernel could not address the elements. */
static bool span_of(const vlit_attribute *element, uint64_t count, span *found)
{
    found->size = vlit_padded_size(element->format);
    found->stride = vlit_stride(element->stride, element->format);
    found->start = (uintptr_t)vlit_attribute_address(element, 0);
    found->end = found->start + (uintptr_t)(count - 1) * found->stride + found->size;
    return (found->start | found->stride) % 4 == 0;
}

void vlit_imports_note(vlit_imports *imports, const vlit_device *device,
                       const vlit_attribute *element, uint64_t count)
{
    span bytes;
    if (!device->import_alignment || !element->format || !span_of(element, count, &bytes))
        return;
    const uintptr_t mask = (uintptr_t)device->import_alignment - 1;
    uintptr_t start = bytes.start & ~mask;
    uintptr_t end = (bytes.end + mask) & ~mask;
    for (size_t i = imports->count; i-- > 0;) {
        if (start >= imports->ranges[i].start && end <= imports->ranges[i].end)
            return;
        if (start <= imports->ranges[i].end && imports->ranges[i].start <= end) {
            start = VLIT_MIN(start, imports->ranges[i].start);
            end = VLIT_MAX(end, imports->ranges[i].end);
            imports->ranges[i] = imports->ranges[--imports->count];
        }
    }
    if (imports->count < VLIT_MOST_IMPORTS) {
        imports->ranges[imports->count].start = start;
        imports->ranges[imports->count++].end = end;
    }
}

vlit_result vlit_imports_create(vlit_imports *imports, vlit_device *device, vlit_error *error)
{
    for (size_t i = 0; i < imports->count; i++) {
        const size_t size = imports->ranges[i].end - imports->ranges[i].start;
        void *memory = (void *)imports->ranges[i].start; /* NOLINT(performance-no-int-to-ptr) */
        vlit_error reason;
        if (size < SMALLEST || size > LARGEST)
            continue;
        const vlit_result result =
            vlit_store_import(&imports->ranges[i].store, device, memory, size, &reason);
        if (result == VLIT_ERROR_LOST)
            return VLIT_FAIL(error, result, "%s", reason.message);
        if (result != VLIT_OK)
            vlit_log(&device->options->logger, VLIT_LOG_INFO,
                     "copying host memory that could not be imported: %s", reason.message);
    }
    return VLIT_OK;
}

bool vlit_imports_find(const vlit_imports *imports, const vlit_attribute *element, uint64_t count,
                       vlit_field *field)
{
    *field = (vlit_field){0};
    span bytes;
    if (!element->format)
        return true;
    if (imports->count == 0 || !span_of(element, count, &bytes))
        return false;
    for (size_t i = 0; i < imports->count; i++) {
        const vlit_buffer *buffer = &imports->ranges[i].store.buffer;
        const uintptr_t start = imports->ranges[i].start;
        if (buffer->handle && bytes.start >= start && bytes.end <= imports->ranges[i].end) {
            *field = (vlit_field){buffer, bytes.start - start, bytes.stride, bytes.size};
            return true;
        }
    }
    return false;
}

bool vlit_imports_any(const vlit_imports *imports)
{
    for (size_t i = 0; i < imports->count; i++) {
        if (imports->ranges[i].store.buffer.handle)
            return true;
    }
    return false;
}

void vlit_imports_destroy(vlit_imports *imports)
{
    for (size_t i = 0; i < imports->count; i++)
        vlit_store_destroy(&imports->ranges[i].store);
    imports->count = 0;
}
