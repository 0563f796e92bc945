/* What the flags of `vlit bench` ask to be timed. */
#ifndef VLIT_BENCH_HARNESS_SELECTION_H
#define VLIT_BENCH_HARNESS_SELECTION_H

#include "timing/race.h"

#include "console/command.h"

enum {
    LIST_CAPACITY = 64,
    ITEM_SIZE = 256
};

/* A flag's values, from commas or from its being repeated; each appears once. */
typedef struct value_list {
    uint64_t values[LIST_CAPACITY];
    size_t count;
} value_list;

typedef enum mode {
    MODE_RESIDENT,
    MODE_ROUNDTRIP,
    MODE_CALLS,
    MODE_STREAM,
    MODE_RECORD, /* those that need Vulkan come last */
    MODE_MESH,
    MODE_BUFFER,
    MODE_BUFFERS,
    MODE_PASS,
    MODE_PACKED_PASS,
    MODE_COUNT
} mode;

extern const char *const mode_names[]; /* ends with null */

typedef struct chosen_device {
    char name[ITEM_SIZE];
    vlit_backend backend;
    bool gpu;
} chosen_device;

/* An empty list stands for the defaults. */
typedef struct selection {
    value_list workloads, modes, ratios; /* indices into their names */
    value_list vertices, lights;
    chosen_device devices[LIST_CAPACITY];
    size_t device_count;
    uint64_t gpu_vertices; /* the default size that suits all its GPUs; 0 if it has none */
    vlit_options options;
    context_maker create; /* optional, as an entry's is */
    bool baselines, record_only, unprepared;
} selection;

bool list_has(const value_list *list, uint64_t value);

/* Reads the lists, and finds that each device can be used. */
exit_status selection_read(const arguments *args, selection *chosen);
exit_status selection_add_device(selection *chosen, const vlit_context *context);

/* `host_bytes` is 0 if it is unknown. */
uint64_t vertices_for_gpu(uint64_t heap_bytes, uint64_t host_bytes);

#endif
