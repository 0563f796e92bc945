/* The pipelines of a context, one for each variant. Any thread may call these, except create and
 * destroy; the lock is never held while a pipeline compiles. */
#ifndef VLIT_VULKAN_KERNEL_PIPELINES_H
#define VLIT_VULKAN_KERNEL_PIPELINES_H

#include "vulkan/kernel/variant.h"
#include "vulkan/kernel/warm_up.h"

typedef struct vlit_pipeline {
    vlit_variant variant;
    VkPipeline handle;
    uint64_t last_used;
    uint32_t users; /* one that is held is never evicted */
    bool warm;
} vlit_pipeline;

enum {
    VLIT_MOST_MISSED = 64
};

typedef struct vlit_pipelines {
    vlit_device *device;
    vlit_layout layout;
    vlit_warm_up warm_up;
    /* Without and with device addresses. Made, and held for good, for a caller's `stand_in`. */
    vlit_pipeline *ubershaders[2];

    vlit_mutex lock; /* of what follows */
    VLIT_ARRAY(vlit_pipeline *) kept;
    uint64_t clock, compiled;
    vlit_variant missed[VLIT_MOST_MISSED]; /* any beyond these are missed again, and noted then */
    uint32_t missed_count;
} vlit_pipelines;

/* Destroy them even if this fails. */
vlit_result vlit_pipelines_create(vlit_pipelines *pipelines, vlit_device *device,
                                  vlit_error *error);
void vlit_pipelines_destroy(vlit_pipelines *pipelines);

/* If the caller asked for a stand-in, makes and holds all that recording could otherwise have to
 * compile. Call it again whenever the device may have gained addresses, on the context's thread. */
vlit_result vlit_pipelines_equip(vlit_pipelines *pipelines, vlit_error *error);

/* Holds the variant's pipeline until it is released, or gives null if it has not been made. */
vlit_pipeline *vlit_pipeline_find(vlit_pipelines *pipelines, const vlit_variant *variant);
/* The same, but makes it if need be, warms it up if `warm`, and adds that time to `seconds`. */
vlit_result vlit_pipeline_acquire(vlit_pipelines *pipelines, const vlit_variant *variant, bool warm,
                                  vlit_pipeline **pipeline, double *seconds, vlit_error *error);
void vlit_pipeline_release(vlit_pipelines *pipelines, vlit_pipeline *pipeline);

/* Holds up to `capacity` pipelines that have had no dispatch, and counts them as warm. */
size_t vlit_pipelines_acquire_cold(vlit_pipelines *pipelines, vlit_pipeline **cold,
                                   size_t capacity);
/* The variants that the ubershader has stood in for. */
void vlit_pipelines_note_missed(vlit_pipelines *pipelines, const vlit_variant *variant);
bool vlit_pipelines_take_missed(vlit_pipelines *pipelines, vlit_variant *variant);
void vlit_pipelines_count(vlit_pipelines *pipelines, vlit_stats *stats);

#endif
