/* The record of calls, objects and complaints. */
#include "shim/internal.h"
#include "support/scene.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_NAMES = 128,
    MOST_PRINTED = 10
};

static struct {
    const char *name;
    uint64_t count;
} calls[MOST_NAMES];
static void (*watcher)(void *user, const char *name);
static void *watcher_user;
static shim_object *newest;
static unsigned complaints;

void shim_count(const char *name)
{
    size_t i = 0;
    while (calls[i].name && calls[i].name != name)
        i++;
    if (i == MOST_NAMES - 1)
        abort();
    calls[i].name = name;
    calls[i].count++;
    if (watcher)
        watcher(watcher_user, name);
}

uint64_t shim_calls(const char *prefix)
{
    uint64_t total = 0;
    for (size_t i = 0; calls[i].name; i++)
        total += strncmp(calls[i].name, prefix, strlen(prefix)) == 0 ? calls[i].count : 0;
    return total;
}

void shim_clear_calls(void)
{
    memset(calls, 0, sizeof calls);
}

void shim_watch(void (*watch)(void *user, const char *name), void *user)
{
    watcher = watch;
    watcher_user = user;
}

void shim_complain(const char *format, ...)
{
    if (++complaints > MOST_PRINTED || !shim_is_making(SHIM_MISTAKE_NONE))
        return;
    va_list arguments;
    va_start(arguments, format);
    fputs("shim: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
}

void shim_check_limit(const char *limit, uint64_t value, uint64_t most)
{
    if (value > most)
        shim_complain("%" PRIu64 " passes %s, which is %" PRIu64, value, limit, most);
}

void shim_check_multiple(const char *alignment, uint64_t value, uint64_t multiple)
{
    if (value % multiple != 0)
        shim_complain("%" PRIu64 " is no multiple of %s, which is %" PRIu64, value, alignment,
                      multiple);
}

unsigned shim_take_complaints(void)
{
    const unsigned count = complaints;
    complaints = 0;
    return count;
}

shim_object *shim_add(shim_object object)
{
    object.older = newest;
    newest = test_allocate(1, sizeof *newest);
    *newest = object;
    return newest;
}

shim_object *shim_newest(void)
{
    return newest;
}

static shim_object **find_link(VkObjectType type, const void *handle)
{
    shim_object **link = &newest;
    while (*link && ((*link)->type != type || (*link)->handle != handle))
        link = &(*link)->older;
    return link;
}

shim_object *shim_find(VkObjectType type, const void *handle)
{
    return *find_link(type, handle);
}

static void remove_object(shim_object **link)
{
    shim_object *object = *link;
    *link = object->older;
    object->destroy(object);
    free(object->copy);
    free(object);
}

void shim_destroy(const char *name, VkObjectType type, const void *handle,
                  const VkAllocationCallbacks *callbacks)
{
    shim_count(name);
    if (!handle)
        return;
    shim_object **link = find_link(type, handle);
    if (!*link) {
        shim_complain("%s of %p, which vlit did not make or has destroyed", name, handle);
        return;
    }
    if (!callbacks != !(*link)->callbacks)
        shim_complain("%s has other allocation callbacks than the object was made with", name);
    remove_object(link);
}

shim_census shim_take_census(void)
{
    shim_census census = {0};
    for (const shim_object *object = newest; object; object = object->older) {
        const VkObjectType type = object->type;
        if (type == VK_OBJECT_TYPE_UNKNOWN) {
            census.host_bytes += object->size;
            continue;
        }
        census.objects++;
        census.pipelines += type == VK_OBJECT_TYPE_PIPELINE;
        census.unnamed +=
            !object->named && (type == VK_OBJECT_TYPE_PIPELINE || type == VK_OBJECT_TYPE_BUFFER);
        census.imports += object->imported;
        census.without_callbacks += !object->callbacks;
        census.device_bytes += type == VK_OBJECT_TYPE_DEVICE_MEMORY ? object->size : 0;
    }
    return census;
}

uint64_t shim_reclaim(void)
{
    /* A messenger's callback may use the context that has gone. */
    for (shim_object **link = &newest; *link;) {
        if ((*link)->type == VK_OBJECT_TYPE_DEBUG_UTILS_MESSENGER_EXT)
            remove_object(link);
        else
            link = &(*link)->older;
    }
    for (const shim_object *object = newest; object; object = object->older) {
        if (object->type == VK_OBJECT_TYPE_FENCE)
            vkDeviceWaitIdle(object->parent);
    }
    uint64_t count = 0;
    for (; newest; count++)
        remove_object(&newest);
    return count;
}

void shim_assert_clean(void)
{
    for (const shim_object *object = newest; object; object = object->older)
        shim_complain("leaked: VkObjectType %d (0 is host memory), of %" PRIu64 " bytes",
                      (int)object->type, object->size);
    shim_reclaim();
    const unsigned count = shim_take_complaints();
    if (count > 0)
        fail_msg("%u complaints from the shim", count);
}
