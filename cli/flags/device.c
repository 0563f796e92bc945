#include "flags/device.h"

#include "console/message.h"
#include "console/suggest.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char *const devices[] = {"vulkan", "cpu", "reference", "auto", NULL};
/* In the order of vlit_isa, vlit_profile and the fields of vlit_limits. */
static const char *const isas[] = {"auto", "baseline", "avx2", "avx512", "neon", NULL};
static const char *const profiles[] = {"auto", "gpu", "software", NULL};
static const char *const limit_names[] = {"buffer_range",
                                          "staging_memory",
                                          "work_per_submission",
                                          "group_count",
                                          "lights_per_pass",
                                          "pipelines",
                                          NULL};

static const flag flags[] = {
    {"device", FLAG_TEXT, "DEVICE",
     "vulkan (the default), a Vulkan device's index or part of its name, cpu, reference, or auto "
     "(a GPU, else cpu)",
     .letter = 'd', .choices = devices},
    {"validate", FLAG_SWITCH, NULL,
     "run under the Vulkan validation layer; any message from it makes the exit status 3"},
    {"threads", FLAG_COUNT, "N", "the most threads for work on the host; 0 is every core",
     .most = 4096},
    {"isa", FLAG_CHOICE, "ISA", "the cpu backend's instruction set", .choices = isas},
    {"profile", FLAG_CHOICE, "PROFILE", "what the Vulkan kernel is tuned for", .choices = profiles},
    {"timeout", FLAG_NUMBER, "SECONDS", "the longest wait for one submission; 60 by default"},
    {"limit", FLAG_TEXT, "NAME=N",
     "lower a limit, so that work is cut smaller: buffer_range, staging_memory, "
     "work_per_submission, group_count, lights_per_pass or pipelines",
     .repeats = true},
    {"no-culling", FLAG_SWITCH, NULL, "evaluate every light at every vertex"},
    {"no-object-space", FLAG_SWITCH, NULL, "always move the vertices, never the lights"},
    {"no-host-import", FLAG_SWITCH, NULL, "never let the device work on our memory in place"},
    {"no-unified-memory", FLAG_SWITCH, NULL, "copy through staging memory, as for a discrete GPU"},
    {"no-device-address", FLAG_SWITCH, NULL, "reach buffers through descriptors, never by address"},
    {"verbose", FLAG_SWITCH, NULL, "say which device is used, and what the library has to tell",
     .letter = 'v'},
    {0}};

const flag_group device_flags = {"Device", flags};

static bool verbose;

static void write_log(void *user, vlit_log_level level, const char *message)
{
    (void)user;
    if (level == VLIT_LOG_VALIDATION) {
        message_validation(message);
    } else if (level == VLIT_LOG_WARNING) {
        message_warning("%s", message);
    } else if (verbose) {
        message_note("%s", message);
    }
}

const char *backend_name(vlit_backend backend)
{
    return devices[backend];
}

version_text api_version_text(const vlit_device_info *device)
{
    const unsigned packed = device->api_version;
    version_text version;
    snprintf(version.text, sizeof version.text, "%u.%u.%u", packed >> 22 & 127, packed >> 12 & 1023,
             packed & 4095);
    return version;
}

static exit_status read_limit(const char *text, vlit_limits *limits)
{
    uint64_t *wide[] = {&limits->buffer_range, &limits->staging_memory,
                        &limits->work_per_submission};
    uint32_t *narrow[] = {&limits->group_count, &limits->lights_per_pass, &limits->pipelines};
    const size_t wide_count = sizeof wide / sizeof *wide;

    char name[64], advice[256];
    size_t length = strcspn(text, "="), index = 0;
    snprintf(name, sizeof name, "%.*s", (int)length, text);
    for (char *dash = name; (dash = strchr(dash, '-'));)
        *dash = '_';
    while (limit_names[index] && strcasecmp(limit_names[index], name) != 0)
        index++;
    if (!limit_names[index]) {
        suggest_choices(advice, sizeof advice, name, limit_names);
        return message_error(STATUS_BAD_INPUT, "--limit names '%s'; %s", name, advice);
    }

    uint64_t value, most = index < wide_count ? UINT64_MAX : UINT32_MAX;
    if (!text[length] || !count_parse(text + length + 1, &value) || value > most)
        return message_error(STATUS_BAD_INPUT,
                             "--limit is '%s'; it must be %s=N, with a whole number up to %" PRIu64,
                             text, limit_names[index], most);
    if (index < wide_count)
        *wide[index] = value;
    else
        *narrow[index - wide_count] = (uint32_t)value;
    return STATUS_DONE;
}

static const char *chosen_device(const arguments *args)
{
    const char *variable = getenv("VLIT_DEVICE");
    const char *name = arguments_text(args, "device", variable && *variable ? variable : "vulkan");
    for (const char *const *known = devices; *known; known++)
        if (strcasecmp(*known, name) == 0)
            return *known;
    return name;
}

exit_status device_options(const arguments *args, vlit_options *options)
{
    const char *validate = getenv("VLIT_VALIDATE");
    verbose = arguments_has(args, "verbose");

    *options = vlit_options_default();
    options->device = chosen_device(args);
    options->logger.write = write_log;
    options->validate =
        arguments_has(args, "validate") || (validate && *validate && strcmp(validate, "0") != 0);
    options->threads.count = (uint32_t)arguments_count(args, "threads", 0);
    options->isa = (vlit_isa)arguments_choice(args, "isa", VLIT_ISA_AUTO);
    options->profile = (vlit_profile)arguments_choice(args, "profile", VLIT_PROFILE_AUTO);
    options->timeout_seconds = arguments_number(args, "timeout", options->timeout_seconds);
    options->disabled =
        (arguments_has(args, "no-culling") ? VLIT_FEATURE_CULLING : 0u) |
        (arguments_has(args, "no-object-space") ? VLIT_FEATURE_OBJECT_SPACE : 0u) |
        (arguments_has(args, "no-host-import") ? VLIT_FEATURE_HOST_IMPORT : 0u) |
        (arguments_has(args, "no-unified-memory") ? VLIT_FEATURE_UNIFIED_MEMORY : 0u) |
        (arguments_has(args, "no-device-address") ? VLIT_FEATURE_DEVICE_ADDRESS : 0u);

    exit_status status = STATUS_DONE;
    for (const given_flag *f = NULL; !status && (f = arguments_next(args, "limit", f));)
        status = read_limit(f->text, &options->limits);
    return status;
}

exit_status device_create(const vlit_options *options, vlit_context **context)
{
    vlit_error error;
    vlit_result result = vlit_context_create(options, context, &error);
    exit_status status = message_result(result, &error, NULL);
    if (result == VLIT_ERROR_NO_DEVICE) {
        const char *nearest = suggest(options->device, devices);
        if (nearest && strcmp(nearest, options->device) != 0)
            message_note("did you mean --device %s?", nearest);
        else
            message_note("'vlit devices' lists the devices; --device cpu needs no Vulkan");
    }
    if (result == VLIT_OK && strcmp(options->device, "auto") == 0) {
        const vlit_device_info *device = vlit_context_device(*context);
        message_note("auto picked %s: %s (%s)", backend_name(device->backend), device->name,
                     device->driver);
    }
    return status;
}

exit_status device_open(const arguments *args, vlit_context **context)
{
    vlit_options options;
    *context = NULL;
    exit_status status = device_options(args, &options);
    return status ? status : device_create(&options, context);
}
