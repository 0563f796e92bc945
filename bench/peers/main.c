/* The race behind bench/compare.py: `vlit bench`'s own, with the peers as further contestants. Each
 * input is a name such as eight/wine/resident, or eight/vulkan/buffer@16 for that many lights. The
 * results go to standard output as JSON. */
#include "peers.h"

#include "console/message.h"
#include "console/output.h"
#include "flags/device.h"
#include "modes/modes.h"
#include "timing/race.h"

#include <stdlib.h>
#include <string.h>

/* Lavapipe reads the variable each time that an instance lists its devices. */
static vlit_result create_with_one_thread(const vlit_options *options, vlit_context **context,
                                          vlit_error *error)
{
    const char *usual = getenv("LP_NUM_THREADS");
    char kept[32];
    snprintf(kept, sizeof kept, "%s", usual ? usual : "");
    setenv("LP_NUM_THREADS", "1", 1);
    const vlit_result result = vlit_context_create(options, context, error);
    if (usual)
        setenv("LP_NUM_THREADS", kept, 1);
    else
        unsetenv("LP_NUM_THREADS");
    return result;
}

typedef struct way {
    const char *backend;
    const char *device; /* null for the Vulkan device that the flags choose */
    const runner *how;
    bool one_thread;
    vlit_isa isa;
} way;

static const way ways[] = {
    {"vulkan", NULL, &resident_runner},
    {"vulkan", NULL, &roundtrip_runner},
    {"vulkan", NULL, &stream_runner},
    {"vulkan", NULL, &record_runner},
    {"vulkan", NULL, &mesh_runner},
    {"vulkan", NULL, &buffer_runner},
    {"vulkan", NULL, &buffers_runner},
    {"vulkan", NULL, &pass_runner},
    {"vulkan", NULL, &packed_pass_runner},
    {"vulkan-1", NULL, &resident_runner, .one_thread = true},
    {"vulkan-1", NULL, &mesh_runner, .one_thread = true},
    {"vulkan-1", NULL, &buffer_runner, .one_thread = true},
    {"unexecuted", NULL, &unexecuted_buffer_runner},
    {"unexecuted", NULL, &unexecuted_record_runner},
    {"plain", NULL, &plain_runner},
    {"floor", NULL, &floor_runner},
    {"floor", NULL, &pass_floor_runner},
    {"shader", NULL, &pass_shader_runner},
    {"cpu", NULL, &pass_cpu_runner},
    {"cpu", "cpu", &resident_runner},
    {"cpu", "cpu", &roundtrip_runner},
    {"cpu", "cpu", &calls_runner},
    {"cpu", "cpu", &stream_runner},
    {"cpu-1", "cpu", &resident_runner, .one_thread = true},
    {"cpu-avx2", "cpu", &resident_runner, .isa = VLIT_ISA_AVX2},
    {"opengl", "reference", &opengl_runner},
    {"opengl-drawn", "reference", &drawn_opengl_runner},
    {"opengl-unsorted", "reference", &unsorted_opengl_runner},
    {"wine", "reference", &wine_runner},
};

static entry make_entry(const workload *kind, const way *chosen, const vlit_options *options)
{
    entry made = {kind, chosen->how, *options, .backend = chosen->backend};
    if (chosen->device)
        made.options.device = chosen->device;
    if (chosen->isa)
        made.options.isa = chosen->isa;
    if (chosen->one_thread) {
        made.options.threads.count = 1;
        made.create = create_with_one_thread;
    }
    return made;
}

static exit_status find_entry(const char *name, const vlit_options *options, entry *found)
{
    const size_t length = strcspn(name, "@");
    uint64_t lights = 0;
    if (name[length] && !count_parse(name + length + 1, &lights))
        return message_error(STATUS_BAD_INPUT, "'%s' needs a number of lights after the @", name);
    for (const workload *kind = workloads; kind < workloads + WORKLOAD_COUNT; kind++) {
        for (const way *each = ways; each < ways + sizeof ways / sizeof *ways; each++) {
            char known[96];
            snprintf(known, sizeof known, "%s/%s/%s", kind->name, each->backend, each->how->mode);
            if (strlen(known) == length && memcmp(known, name, length) == 0) {
                *found = make_entry(kind, each, options);
                found->light_count = lights;
                return STATUS_DONE;
            }
        }
    }
    return message_error(STATUS_BAD_INPUT, "no contestant is named '%s'", name);
}

static exit_status run_race(const arguments *args, const vlit_options *options)
{
    const race_rules rules = {.vertex_count = arguments_count(args, "vertices", 1 << 20),
                              .rounds = arguments_count(args, "rounds", 0)};
    result_list results = {0};
    entry *entries = calloc(args->input_count + 1, sizeof *entries);
    if (!entries)
        return message_out_of_memory();
    exit_status status = STATUS_DONE;
    for (size_t i = 0; !status && i < args->input_count; i++) {
        status = find_entry(args->inputs[i], options, &entries[i]);
        entries[i].unprepared = arguments_has(args, "no-prepare");
    }
    if (!status)
        status = race_run(entries, args->input_count, &rules, &results);
    if (!status)
        status = results_write_json(stdout, &results);
    if (!status)
        status = results_verdict(&results);
    free(results.items);
    free(entries);
    return status;
}

static exit_status run_peers(const arguments *args)
{
    vlit_options options;
    const exit_status status = device_options(args, &options);
    if (status)
        return status;
    wine_program = arguments_text(args, "wine-program", "process_vertices.exe");
    if (arguments_has(args, "wine-colours"))
        return compare_colors_with_wine(&options);
    if (arguments_has(args, "opengl-colours"))
        return compare_colors_with_opengl(&options);
    return run_race(args, &options);
}

int main(int argc, char **argv)
{
    static const flag flags[] = {
        {"vertices", FLAG_COUNT, "N", .least = 1, .most = UINT64_C(1000000000000)},
        {"rounds", FLAG_COUNT, "N", .least = 1, .most = RACE_MOST_ROUNDS},
        {"no-prepare", FLAG_SWITCH},
        {"wine-program", FLAG_FILE, "FILE"},
        {"wine-colours", FLAG_SWITCH},
        {"opengl-colours", FLAG_SWITCH},
        {0}};
    static const flag_group group = {"Peers", flags};
    static const command peers = {
        .name = "peers", .most_inputs = SIZE_MAX, .groups = {&group, &device_flags}};

    output_handle_signals();
    arguments args;
    cli_error error;
    exit_status status;
    if (!arguments_parse(&peers, (size_t)argc - 1, (const char *const *)argv + 1, &args, &error))
        status = message_error(STATUS_BAD_INPUT, "%s", error.message);
    else if (args.help)
        status =
            message_error(STATUS_BAD_INPUT, "bench/compare.py runs this program; see its --help");
    else
        status = run_peers(&args);
    arguments_free(&args);
    return (int)output_flush_stdout(validation_status(status));
}
