/* glTF's typed arrays, whatever their components, stride and sparseness. */
#ifndef VLIT_CLI_MESH_FORMATS_GLTF_ACCESSORS_H
#define VLIT_CLI_MESH_FORMATS_GLTF_ACCESSORS_H

#include "mesh/formats/gltf/document.h"

typedef enum accessor_use {
    ACCESSOR_NUMBERS,
    ACCESSOR_FRACTIONS, /* integers are normalized even if the file forgets to say so */
    ACCESSOR_INDICES
} accessor_use;

typedef struct accessor {
    size_t index;
    size_t listed; /* the elements that the file has */
    size_t count, width;
    size_t component_size;
    bool real, is_signed;
    float full; /* what a component is divided by */
    accessor_use use;
    union { /* in scratch memory; count * width */
        float *numbers;
        uint32_t *indices;
    };
} accessor;

/* A choice among an accessor's elements. All zeros chooses every one. */
typedef struct accessor_rows {
    uint32_t *items; /* ascending */
    size_t count;
} accessor_rows;

/* For qsort. */
int accessor_compare_rows(const void *a, const void *b);
/* The element's place among those chosen, or READER_NONE. */
size_t accessor_find_row(const accessor_rows *rows, uint32_t element);

/* Its description, without values. `what` names it in messages. Its elements must have `width`
 * components, but a width of 0 allows 3 or 4. */
bool accessor_open(gltf *g, const json_t *reference, const char *what, size_t width,
                   accessor_use use, accessor *opened);
/* The same, and its values. */
bool accessor_read(gltf *g, const json_t *reference, const char *what, size_t width,
                   accessor_use use, accessor *read);
/* The values of an accessor that was opened. The rows must be among its elements. */
bool accessor_load(gltf *g, const accessor_rows *rows, accessor *opened);
/* For values that came from elsewhere as they were stored. */
void accessor_normalize(const accessor *values);

#endif
