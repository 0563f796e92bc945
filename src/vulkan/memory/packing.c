#include "vulkan/memory/packing.h"

#include <string.h>

vlit_packing vlit_packing_of(const vlit_attribute *elements, unsigned count, uint32_t alignment)
{
    vlit_packing packing = {.count = (uint8_t)count};
    for (unsigned i = 0; i < count; i++) {
        packing.offsets[i] = (uint8_t)packing.stride;
        packing.sizes[i] = (uint8_t)vlit_element_size(elements[i].format);
        packing.stride += vlit_padded_size(elements[i].format);
    }
    packing.stride = (packing.stride + alignment - 1) & ~(alignment - 1);
    return packing;
}

/* Where the elements start, if they lie just as the packing has them and it has no padding, which
 * the last element might lack; otherwise null. */
static uint8_t *find_packed(const vlit_packing *packing, const vlit_attribute *elements)
{
    const uint8_t *start = NULL;
    uint32_t used = 0;
    for (unsigned i = 0; i < packing->count; i++) {
        const vlit_attribute *element = &elements[i];
        if (!element->format)
            continue;
        start = start ? start : vlit_attribute_address(element, 0);
        if (vlit_stride(element->stride, element->format) != packing->stride ||
            (uintptr_t)vlit_attribute_address(element, 0) != (uintptr_t)start + used)
            return NULL;
        used += packing->sizes[i];
    }
    return used == packing->stride ? (uint8_t *)start : NULL;
}

void vlit_pack(const vlit_packing *packing, const vlit_attribute *elements, uint64_t first,
               size_t count, uint8_t *to)
{
    const uint8_t *packed = find_packed(packing, elements);
    if (packed) {
        memcpy(to, packed + first * packing->stride, count * packing->stride);
        return;
    }
    /* Mapped memory may be write-combined, so runs are put together here and written whole. */
    uint8_t run[8192];
    const size_t run_vertices = VLIT_MIN(sizeof run / packing->stride, count);
    memset(run, 0, run_vertices * packing->stride);
    for (size_t done = 0; done < count; done += run_vertices) {
        const size_t size = VLIT_MIN(run_vertices, count - done);
        for (unsigned i = 0; i < packing->count; i++) {
            const vlit_attribute *element = &elements[i];
            if (element->format)
                vlit_copy_strided(run + packing->offsets[i], packing->stride,
                                  vlit_attribute_address(element, first + done),
                                  vlit_stride(element->stride, element->format), packing->sizes[i],
                                  size);
        }
        memcpy(to + done * packing->stride, run, size * packing->stride);
    }
}

void vlit_unpack(const vlit_packing *packing, const vlit_attribute *outputs, size_t count,
                 const uint8_t *from)
{
    uint8_t *packed = find_packed(packing, outputs);
    if (packed) {
        memcpy(packed, from, count * packing->stride);
        return;
    }
    for (unsigned i = 0; i < packing->count; i++) {
        if (outputs[i].format)
            vlit_copy_strided((uint8_t *)vlit_attribute_address(&outputs[i], 0), outputs[i].stride,
                              from + packing->offsets[i], packing->stride, packing->sizes[i],
                              count);
    }
}
