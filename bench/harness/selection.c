#include "harness/selection.h"

#include "modes/modes.h"
#include "reports/machine.h"

#include "console/message.h"
#include "console/suggest.h"
#include "flags/device.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define MOST_VERTICES UINT64_C(1000000000000)

enum {
    MOST_LIGHTS = 1 << 24,
    /* A GPU gets enough vertices to be far past its cache, if its memory and the host's have this
     * many bytes for each. That leaves room for every contestant of a race. */
    GPU_VERTICES = 1 << 24,
    ROOM_FOR_A_VERTEX = 768
};

const char *const mode_names[MODE_COUNT + 1] = {
    "resident", "roundtrip", "calls",  "stream",
#if VLIT_HAS_VULKAN
    "record",   "mesh",      "buffer", "buffers", "pass", "packed-pass",
#endif
};

/* Copies the text up to a comma, without its blanks, and returns what follows, or null at the end.
 * A comma in brackets stays, as in "llvmpipe (LLVM 15.0.6, 256 bits)". */
static const char *take_item(const char *text, char item[ITEM_SIZE])
{
    text += strspn(text, " ");
    size_t length = 0;
    for (int depth = 0; text[length] && (text[length] != ',' || depth > 0); length++)
        depth += (text[length] == '(') - (text[length] == ')');
    const char *rest = text[length] ? text + length + 1 : NULL;
    while (length > 0 && text[length - 1] == ' ')
        length--;
    snprintf(item, ITEM_SIZE, "%.*s", (int)length, text);
    return rest;
}

bool list_has(const value_list *list, uint64_t value)
{
    for (size_t i = 0; i < list->count; i++) {
        if (list->values[i] == value)
            return true;
    }
    return false;
}

static exit_status read_name(const flag *from, const char *item, uint64_t *index)
{
    for (*index = 0; from->choices[*index]; ++*index) {
        if (strcasecmp(from->choices[*index], item) == 0)
            return STATUS_DONE;
    }
    char advice[256];
    suggest_choices(advice, sizeof advice, item, from->choices);
    return message_error(STATUS_BAD_INPUT, "--%s has '%s'; %s", from->name, item, advice);
}

/* A leading zero is refused, since "1,000" would otherwise be a list of two. */
static exit_status read_count(const flag *from, const char *item, uint64_t most, uint64_t *count)
{
    if (item[0] != '0' && count_parse(item, count) && *count >= 1 && *count <= most)
        return STATUS_DONE;
    return message_error(STATUS_BAD_INPUT,
                         "--%s has '%s'; it takes whole numbers from 1 to %" PRIu64
                         ", such as 5000 or 1e6, with commas only between them",
                         from->name, item, most);
}

/* Of names if the flag has choices, and otherwise of counts up to `most`. */
static exit_status read_list(const arguments *args, const char *name, uint64_t most,
                             value_list *list)
{
    for (const given_flag *given = NULL; (given = arguments_next(args, name, given));) {
        for (const char *rest = given->text; rest;) {
            char item[ITEM_SIZE];
            rest = take_item(rest, item);
            uint64_t value = 0;
            const exit_status status = given->flag->choices
                                           ? read_name(given->flag, item, &value)
                                           : read_count(given->flag, item, most, &value);
            if (status)
                return status;
            if (list_has(list, value))
                continue;
            if (list->count == LIST_CAPACITY)
                return message_error(STATUS_BAD_INPUT, "--%s has more than %d values", name,
                                     LIST_CAPACITY);
            list->values[list->count++] = value;
        }
    }
    return STATUS_DONE;
}

uint64_t vertices_for_gpu(uint64_t heap_bytes, uint64_t host_bytes)
{
    const uint64_t room = host_bytes && host_bytes < heap_bytes ? host_bytes : heap_bytes;
    uint64_t count = GPU_VERTICES;
    while (count > USUAL_VERTICES && count * ROOM_FOR_A_VERTEX > room)
        count /= 2;
    return count;
}

static uint64_t suitable_vertices(const vlit_context *context)
{
#if VLIT_HAS_VULKAN
    if (vlit_context_device(context)->gpu)
        return vertices_for_gpu(device_heap_bytes(context), machine_memory_bytes());
#endif
    (void)context;
    return 0;
}

exit_status selection_add_device(selection *chosen, const vlit_context *context)
{
    const vlit_device_info *info = vlit_context_device(context);
    chosen_device device = {.backend = info->backend, .gpu = info->gpu};
    if (info->backend == VLIT_BACKEND_VULKAN)
        snprintf(device.name, sizeof device.name, "%" PRIu32, info->index);
    else
        snprintf(device.name, sizeof device.name, "%s", backend_name(info->backend));

    for (size_t i = 0; i < chosen->device_count; i++) {
        if (strcmp(chosen->devices[i].name, device.name) == 0)
            return STATUS_DONE;
    }
    if (chosen->device_count == LIST_CAPACITY)
        return message_error(STATUS_BAD_INPUT, "--device has more than %d values", LIST_CAPACITY);
    chosen->devices[chosen->device_count++] = device;

    const uint64_t suitable = suitable_vertices(context);
    if (suitable && (!chosen->gpu_vertices || suitable < chosen->gpu_vertices))
        chosen->gpu_vertices = suitable;
    return STATUS_DONE;
}

/* From here on, the device goes by a name that means it alone, so "auto" is settled once. */
static exit_status add_device(selection *chosen, const char *name)
{
    static const char *const known[] = {"vulkan", "cpu", "reference", "auto"};
    if (!*name)
        return message_error(STATUS_BAD_INPUT, "--device has an empty name in its list");
    vlit_options options = chosen->options;
    options.device = name;
    for (size_t i = 0; i < sizeof known / sizeof *known; i++)
        options.device = strcasecmp(known[i], name) == 0 ? known[i] : options.device;
    vlit_context *context = NULL;
    exit_status status = device_create(&options, &context);
    if (!status)
        status = selection_add_device(chosen, context);
    vlit_context_destroy(context);
    return status;
}

static exit_status read_devices(const arguments *args, selection *chosen)
{
    exit_status status = device_options(args, &chosen->options);
    for (const char *rest = chosen->options.device; !status && rest;) {
        char item[ITEM_SIZE];
        rest = take_item(rest, item);
        status = add_device(chosen, item);
    }
    bool vulkan = false;
    for (size_t i = 0; i < chosen->device_count; i++)
        vulkan |= chosen->devices[i].backend == VLIT_BACKEND_VULKAN;
    if (!status && chosen->baselines && !vulkan)
        return message_error(STATUS_BAD_INPUT, "--baselines are Vulkan shaders; add a Vulkan "
                                               "device, as in --device vulkan,cpu");
    return status;
}

static exit_status check_record_only(const selection *chosen)
{
    if (chosen->baselines)
        return message_error(STATUS_BAD_INPUT, "--baselines must execute; drop --record-only");
    for (size_t i = 0; i < chosen->modes.count; i++) {
        const uint64_t how = chosen->modes.values[i];
        if (how != MODE_RECORD && how != MODE_BUFFER && how != MODE_BUFFERS)
            return message_error(
                STATUS_BAD_INPUT,
                "--mode %s must execute; --record-only takes record, buffer and buffers",
                mode_names[how]);
    }
    return STATUS_DONE;
}

static exit_status check_ratios(const arguments *args)
{
    static const char *const others[] = {"workload", "mode", "lights", "baselines", "record-only"};
    for (size_t i = 0; i < sizeof others / sizeof *others; i++) {
        if (arguments_has(args, others[i]))
            return message_error(STATUS_BAD_INPUT, "--ratios chooses its own benchmarks; drop --%s",
                                 others[i]);
    }
    return STATUS_DONE;
}

exit_status selection_read(const arguments *args, selection *chosen)
{
    *chosen = (selection){.baselines = arguments_has(args, "baselines"),
                          .record_only = arguments_has(args, "record-only"),
                          .unprepared = arguments_has(args, "no-prepare")};
    exit_status status = read_list(args, "workload", 0, &chosen->workloads);
    if (!status)
        status = read_list(args, "mode", 0, &chosen->modes);
    if (!status)
        status = read_list(args, "vertices", MOST_VERTICES, &chosen->vertices);
    if (!status)
        status = read_list(args, "lights", MOST_LIGHTS, &chosen->lights);
    if (!status)
        status = read_list(args, "ratios", 0, &chosen->ratios);
    if (!status && chosen->ratios.count)
        status = check_ratios(args);
    if (!status && chosen->record_only)
        status = check_record_only(chosen);
    return status ? status : read_devices(args, chosen);
}
