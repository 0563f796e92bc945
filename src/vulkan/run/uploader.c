#include "vulkan/run/uploader.h"

#include "vulkan/device/barriers.h"

enum {
    SMALLEST_STAGING = 256 << 10,
    /* A copy of this size takes far longer than submitting it, so more would gain nothing. */
    ENOUGH_STAGING = 8 << 20,
    MOST_COPIES = 1024 /* destroying a mesh looks through them */
};

/* Meshes that were made one after the other are usually neighbours at both ends. */
static bool continues(const vlit_staged_copy *run, const vlit_staged_copy *next)
{
    return next->arena == run->arena &&
           next->region.srcOffset == run->region.srcOffset + run->region.size &&
           next->region.dstOffset == run->region.dstOffset + run->region.size;
}

static void record_copies(const vlit_uploader *uploader, VkCommandBuffer commands)
{
    const vlit_device *device = uploader->device;
    const vlit_staged_copy *copies = uploader->copies.items;
    vlit_label_begin(device, commands, "vlit mesh upload");
    vlit_record_barrier(device, commands, VLIT_BARRIER_BEFORE_COPY);
    for (size_t i = 0; i < uploader->copies.count;) {
        vlit_staged_copy run = copies[i++];
        while (i < uploader->copies.count && continues(&run, &copies[i]))
            run.region.size += copies[i++].region.size;
        device->vk.CmdCopyBuffer(commands, uploader->staging.buffer.handle, run.arena, 1,
                                 &run.region);
    }
    vlit_record_barrier(device, commands, VLIT_BARRIER_AFTER_UPLOAD);
    vlit_label_end(device, commands);
}

vlit_result vlit_uploader_flush(vlit_uploader *uploader, vlit_error *error)
{
    if (uploader->copies.count > 0) {
        vlit_submission *submission = &uploader->submission;
        VLIT_TRY(vlit_submission_begin(submission, uploader->device, error));
        record_copies(uploader, submission->commands);
        VLIT_TRY(vlit_submission_submit(submission, uploader->device, error));
        VLIT_TRY(vlit_submission_wait(submission, uploader->device, error));
    }
    uploader->copies.count = 0;
    uploader->used = 0;
    return VLIT_OK;
}

/* The buffer doubles each time that it fills, so a few small meshes cost little. */
static vlit_result make_room(vlit_uploader *uploader, VkDeviceSize size, vlit_error *error)
{
    const VkDeviceSize held = uploader->staging.buffer.size;
    const bool fits = size <= held - uploader->used;
    if (fits && uploader->copies.count < MOST_COPIES)
        return VLIT_OK;
    VLIT_TRY(vlit_uploader_flush(uploader, error));

    const VkDeviceSize budget = uploader->device->budget.staging;
    const VkDeviceSize most = size > held ? budget : VLIT_MIN(budget, ENOUGH_STAGING);
    const VkDeviceSize doubled = VLIT_MIN(VLIT_MAX(2 * held, SMALLEST_STAGING), most);
    const vlit_store_desc desc = {"vlit mesh staging", VLIT_MAX(size, doubled),
                                  VK_BUFFER_USAGE_TRANSFER_SRC_BIT, VLIT_ACCESS_UPLOAD};
    if (fits || desc.size <= held)
        return VLIT_OK;
    vlit_store_destroy(&uploader->staging);
    return vlit_store_create(&uploader->staging, uploader->device, &desc, error);
}

static vlit_result add_segment(vlit_uploader *uploader, const vlit_resident *mesh, size_t segment,
                               const vlit_vertices *vertices, vlit_error *error)
{
    const vlit_extent *extent = &mesh->segments[segment].extent;
    const vlit_store *arena = &extent->arena->store;
    if (arena->allocation.mapped)
        return vlit_resident_fill(mesh, segment, vertices, arena, extent->offset, error);

    VLIT_TRY(make_room(uploader, extent->size, error));
    VLIT_TRY(VLIT_RESERVE(uploader->device->allocator, &uploader->copies,
                          uploader->copies.count + 1, error));
    VLIT_TRY(
        vlit_resident_fill(mesh, segment, vertices, &uploader->staging, uploader->used, error));
    uploader->copies.items[uploader->copies.count++] = (vlit_staged_copy){
        mesh, arena->buffer.handle, {uploader->used, extent->offset, extent->size}};
    uploader->used += extent->size;
    return VLIT_OK;
}

vlit_result vlit_uploader_add(vlit_uploader *uploader, const vlit_resident *mesh,
                              const vlit_vertices *vertices, vlit_error *error)
{
    vlit_result result = VLIT_OK;
    for (size_t i = 0; i < mesh->segment_count && result == VLIT_OK; i++)
        result = add_segment(uploader, mesh, i, vertices, error);
    if (result == VLIT_OK && uploader->immediate)
        result = vlit_uploader_flush(uploader, error);
    if (result != VLIT_OK)
        vlit_uploader_forget(uploader, mesh);
    return result;
}

vlit_result vlit_uploader_make_immediate(vlit_uploader *uploader, vlit_error *error)
{
    VLIT_TRY(vlit_uploader_flush(uploader, error));
    uploader->immediate = true;
    return VLIT_OK;
}

void vlit_uploader_forget(vlit_uploader *uploader, const vlit_resident *mesh)
{
    size_t kept = 0;
    for (size_t i = 0; i < uploader->copies.count; i++) {
        if (uploader->copies.items[i].mesh != mesh)
            uploader->copies.items[kept++] = uploader->copies.items[i];
    }
    uploader->copies.count = kept;
    if (kept == 0)
        uploader->used = 0;
}

void vlit_uploader_release(vlit_uploader *uploader)
{
    if (!uploader->device)
        return;
    vlit_submission_destroy(&uploader->submission, uploader->device);
    vlit_store_destroy(&uploader->staging);
    vlit_release(uploader->device->allocator, uploader->copies.items);
}
