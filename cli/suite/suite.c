#include "suite/suite.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const suite_case *const tables[] = {model_cases,    format_cases, pose_cases, corner_cases,
                                           workload_cases, path_cases,   NULL};

static bool fill_entry(suite_entry *entry, const suite_case *source, size_t vertex_count,
                       const char *suffix, const char *filter)
{
    *entry = (suite_entry){.source = source, .vertex_count = vertex_count};
    snprintf(entry->name, sizeof entry->name, "%s%s", source->name, suffix);
    return strstr(entry->name, filter) != NULL;
}

suite_entry *suite_list(vlit_backend backend, const char *filter, size_t *count)
{
    size_t room = 1;
    for (const suite_case *const *table = tables; *table; table++)
        for (const suite_case *c = *table; c->name; c++)
            room += 2;
    suite_entry *entries = calloc(room, sizeof *entries);
    *count = 0;
    for (const suite_case *const *table = tables; entries && *table; table++) {
        if (*table == path_cases && backend != VLIT_BACKEND_VULKAN)
            continue;
        for (const suite_case *c = *table; c->name; c++) {
            if (c->vertex_count) {
                *count += fill_entry(&entries[*count], c, c->vertex_count, "", filter);
            } else {
                *count += fill_entry(&entries[*count], c, SUITE_SMALL, "/small", filter);
                *count += fill_entry(&entries[*count], c, SUITE_LARGE, "/large", filter);
            }
        }
    }
    return entries;
}

bool suite_prepare(const suite_entry *entry, trial *t)
{
    if (!trial_create(t, entry->vertex_count))
        return false;
    t->variant = entry->source->variant;
    entry->source->prepare(t);
    return true;
}
