/* Choosing the call that fails. */
#include "shim/internal.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
    MOST_PATHS = 4096,
    MILLISECOND = 1000000
};

static struct {
    shim_fault fault;
    bool armed, paused;
    const char *struck;
    uint64_t path; /* a hash of the calls that could have failed since arming */
    uint64_t failed[MOST_PATHS];
    size_t failed_count;
} sweep;
static bool lost, hung;
static uint64_t hung_for, stop; /* nanoseconds */

void shim_start_sweep(shim_fault fault)
{
    sweep.fault = fault;
    sweep.failed_count = 0;
}

void shim_arm(void)
{
    sweep.armed = true;
    sweep.struck = NULL;
    sweep.path = 0;
}

const char *shim_disarm(void)
{
    sweep.armed = false;
    return sweep.struck;
}

void shim_pause_faults(bool paused)
{
    sweep.paused = paused;
}

void shim_recover(void)
{
    lost = hung = false;
}

static uint64_t mix(uint64_t hash, uint64_t value)
{
    return (hash ^ value) * 0x100000001b3U + 1;
}

bool shim_strikes(shim_fault fault, const char *name, uint64_t detail)
{
    if (!sweep.armed || sweep.paused || fault != sweep.fault)
        return false;
    /* Lavapipe itself crashes on this one. */
    if (fault == SHIM_FAULT_CALLBACKS && strcmp(name, "vkCreatePipelineLayout") == 0)
        return false;
    sweep.path = mix(mix(sweep.path, (uintptr_t)name), detail);
    for (size_t i = 0; i < sweep.failed_count; i++) {
        if (sweep.failed[i] == sweep.path)
            return false;
    }
    if (sweep.failed_count == MOST_PATHS)
        abort();
    sweep.failed[sweep.failed_count++] = sweep.path;
    sweep.armed = false;
    sweep.struck = name;
    return true;
}

VkResult shim_enter(const char *name)
{
    shim_count(name);
    if (shim_strikes(SHIM_FAULT_OUT_OF_MEMORY, name, 0))
        return strcmp(name, "vkAllocateMemory") == 0 ? VK_ERROR_OUT_OF_DEVICE_MEMORY
                                                     : VK_ERROR_OUT_OF_HOST_MEMORY;
    return shim_strikes(SHIM_FAULT_UNKNOWN, name, 0) ? VK_ERROR_UNKNOWN : VK_SUCCESS;
}

VkResult shim_enter_create(const char *name, void *handle)
{
    memset(handle, 0xdb, sizeof(void *));
    return shim_enter(name);
}

VkResult shim_enter_queue(const char *name)
{
    SHIM_TRY(shim_enter(name));
    if (shim_strikes(SHIM_FAULT_LOSS, name, 0)) {
        lost = true;
        /* Work on a lost device counts as finished, and the layer must see it so. */
        for (const shim_object *object = shim_newest(); object; object = object->older) {
            if (object->type == VK_OBJECT_TYPE_FENCE)
                vkDeviceWaitIdle(object->parent);
        }
    }
    return lost ? VK_ERROR_DEVICE_LOST : VK_SUCCESS;
}

void shim_hang(void)
{
    hung = true;
    hung_for = 0;
}

void shim_stop_next_wait(unsigned milliseconds)
{
    stop = (uint64_t)milliseconds * MILLISECOND;
}

bool shim_hangs(const char *name)
{
    if (shim_strikes(SHIM_FAULT_HANG, name, 0))
        shim_hang();
    hung = hung && hung_for < (uint64_t)SHIM_HANG_MILLISECONDS * MILLISECOND;
    return hung || stop > 0;
}

void shim_sleep_in_hang(uint64_t nanoseconds)
{
    const uint64_t longest = (uint64_t)SHIM_HANG_MILLISECONDS * MILLISECOND;
    const uint64_t asked = nanoseconds < longest ? nanoseconds : longest;
    const uint64_t slept = asked + stop;
    stop = 0;
    nanosleep(&(struct timespec){(time_t)(slept / 1000000000), (long)(slept % 1000000000)}, NULL);
    for (uint64_t i = hung_for / MILLISECOND; i < (hung_for + asked) / MILLISECOND; i++)
        shim_count("millisecond of waiting");
    hung_for += asked;
}

bool shim_is_hung(void)
{
    return hung;
}
