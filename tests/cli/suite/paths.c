/* The suite's cases under paths/ reach every kernel, and each the path that it is named for, on a
 * device with a discrete GPU's limits. The kernels and their switches are taken from layout.h, so a
 * new one fails here until it has a case. */
#include "spy.h"
#include "suite/suite.h"
#include "suite/trial_run.h"
#include "support/device.h"
#include "support/test.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define AS_ID(type, name, id) ID_##name = (id),
enum {
    VLIT_VARIANT(AS_ID) VLIT_LAVAPIPE_VARIANT(AS_ID)
};

typedef struct constant {
    const char *name;
    int id;
} constant;

#define AS_CONSTANT(type, name, id) {#name, id},

/* The case dispatches pipelines of this name at least so often. */
static const struct {
    const char *path, *pipeline;
    unsigned least;
} EXPECTED[] = {
    {"large-draw", "lighting", 1},
    {"small-draws", "lighting, packed", 1},
    {"tree", "light keys", 1},
    {"tree", "light merge", 2},
    {"tree", "light nodes", 2}, /* one a level */
    {"tree", "lighting, culled", 1},
    {"mesh", "lighting, culled", 1},
    {"carried-sums/small", "lighting, culled, carried", 3}, /* a first, a middle and a last pass */
    {"carried-sums/large", "lighting, culled, carried", 3},
    {"small-limits", "lighting", 20},
    {"buffers/large-draw", "lighting", 1},
    {"buffers/small-draws", "lighting, packed", 3}, /* one a buffer */
    {"buffers/tree", "light nodes", 2},
    {"buffers/matrices", "palette", 1},
    {"buffers/stand-in", "lighting, ubershader", 1},
    {"addresses/small-draws", "lighting, packed, by address", 1},
    {"addresses/carried-sums", "lighting, culled, carried, by address", 3},
    {"addresses/upload", "lighting, culled, by address", 1},
    {"addresses/matrices", "palette, by address", 1},
    {"addresses/stand-in", "lighting, ubershader, by address", 1}};

static checker open_device(bool discrete)
{
    spy.discrete = discrete;
    spy.count = 0;
    checker by = {.device = test_options("vulkan"), .options = vlit_compare_options_default()};
    const vlit_vulkan_setup setup = {spy_get_instance_proc_addr};
    assert_int_equal(vlit_vulkan_create(&by.device, &setup, &by.context, NULL), VLIT_OK);
    assert_int_equal(vlit_context_device(by.context)->gpu, discrete);
    return by;
}

static vlit_stats run_case(const checker *by, const suite_entry *entry, void (*change)(trial *t))
{
    trial t;
    check c = {.name = entry->name};
    assert_true(suite_prepare(entry, &t));
    if (change)
        change(&t);
    trial_run(&t, by, &c);
    trial_destroy(&t);
    if (c.status != STATUS_DONE || c.skipped)
        fail_msg("%s did not pass: %s", c.name, c.problem);
    test_assert_no_messages();
    return c.stats;
}

static unsigned count_dispatches(const char *pipeline)
{
    unsigned count = 0;
    for (const spy_pipeline *p = spy.pipelines; p < spy.pipelines + spy.count; p++)
        count += strcmp(p->name + strlen("vlit "), pipeline) == 0 ? p->dispatches : 0;
    return count;
}

/* Gives how many rows of EXPECTED are about the case. */
static size_t run_as_expected(const checker *by, const suite_entry *entry)
{
    unsigned before[TEST_COUNT(EXPECTED)];
    for (size_t i = 0; i < TEST_COUNT(EXPECTED); i++)
        before[i] = count_dispatches(EXPECTED[i].pipeline);
    run_case(by, entry, NULL);
    size_t rows = 0;
    for (size_t i = 0; i < TEST_COUNT(EXPECTED); i++) {
        if (strcmp(entry->name + strlen("paths/"), EXPECTED[i].path) != 0)
            continue;
        const unsigned count = count_dispatches(EXPECTED[i].pipeline) - before[i];
        if (count < EXPECTED[i].least)
            fail_msg("%s dispatches '%s' %u times", entry->name, EXPECTED[i].pipeline, count);
        rows++;
    }
    return rows;
}

/* The ubershader does not count, since its constants say nothing of what it did. */
static bool was_dispatched(int id, uint32_t least, uint32_t most)
{
    bool found = false;
    for (const spy_pipeline *p = spy.pipelines; p < spy.pipelines + spy.count; p++) {
        const bool applies = id == ID_kernel || (p->constants[ID_kernel] == VLIT_KERNEL_LIGHT &&
                                                 !strstr(p->name, "ubershader"));
        found |= applies && p->dispatches && p->constants[id] >= least && p->constants[id] <= most;
    }
    return found;
}

/* These three print what no case has reached, and give how much that is. */
static unsigned check_off_and_on(const constant *constants, size_t count)
{
    unsigned missed = 0;
    for (const constant *c = constants; c < constants + count; c++) {
        if (!was_dispatched(c->id, 0, 0) || !was_dispatched(c->id, 1, UINT32_MAX)) {
            print_error("no two cases differ in whether '%s' is 0\n", c->name);
            missed++;
        }
    }
    return missed;
}

/* Each value that layout.h defines with this prefix. */
static unsigned check_each_value(int id, const char *prefix)
{
    FILE *header = fopen(LAYOUT_HEADER, "r");
    assert_non_null(header);
    unsigned values = 0, missed = 0;
    for (char line[256]; fgets(line, sizeof line, header);) {
        if (strncmp(line, prefix, strlen(prefix)) != 0)
            continue;
        const uint32_t value = (uint32_t)strtoul(strchr(line + strlen(prefix), ' '), NULL, 10);
        if (!was_dispatched(id, value, value)) {
            print_error("no case reaches %s", line);
            missed++;
        }
        values++;
    }
    fclose(header);
    assert_true(values > 1);
    return missed;
}

static unsigned check_every_kernel(void)
{
    static const constant constants[] = {VLIT_VARIANT(AS_CONSTANT)};
    return check_off_and_on(constants, TEST_COUNT(constants)) +
           check_each_value(ID_kernel, "#define VLIT_KERNEL_") +
           check_each_value(ID_blocks, "#define VLIT_BLOCKS_");
}

static void every_path_is_reached_on_a_discrete_gpu(void **state)
{
    (void)state;
    const checker by = open_device(true);
    size_t count, rows = 0;
    suite_entry *entries = suite_list(VLIT_BACKEND_VULKAN, "paths/", &count);
    for (size_t i = 0; i < count; i++)
        rows += run_as_expected(&by, &entries[i]);
    assert_int_equal(rows, TEST_COUNT(EXPECTED));
    assert_int_equal(check_every_kernel(), 0);
    free(entries);
    test_context_destroy(by.context);
}

static void every_kernel_of_lavapipe_s_is_reached(void **state)
{
    (void)state;
    static const constant constants[] = {VLIT_LAVAPIPE_VARIANT(AS_CONSTANT)};
    const checker by = open_device(false);
    size_t count;
    suite_entry *entries = suite_list(VLIT_BACKEND_VULKAN, "paths/", &count);
    for (size_t i = 0; i < count; i++)
        run_case(&by, &entries[i], NULL);
    const unsigned missed = check_every_kernel() +
                            check_off_and_on(constants, TEST_COUNT(constants)) +
                            check_each_value(ID_fetch, "#define VLIT_FETCH_");
    assert_int_equal(missed, 0);
    free(entries);
    test_context_destroy(by.context);
}

/* The lights stay as many, but no local one reaches the sheet. */
static void move_lights_away(trial *t)
{
    for (size_t i = 0; i < t->job.light_count; i++)
        t->lights[i].position.z = -(float)(i + 10);
}

/* The host cannot tell the two jobs apart, so it starts both with the same budget of steps. */
static void the_watchdog_s_case_is_tried_again(void **state)
{
    (void)state;
    const checker by = open_device(true);
    size_t count;
    suite_entry *entry = suite_list(VLIT_BACKEND_VULKAN, "paths/watchdog", &count);
    assert_int_equal(count, 1);
    const vlit_stats once = run_case(&by, entry, move_lights_away);
    const vlit_stats again = run_case(&by, entry, NULL);
    assert_true(again.submissions > once.submissions);
    assert_true(again.vertex_lights > once.vertex_lights);
    free(entry);
    test_context_destroy(by.context);
}

static int suite(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_path_is_reached_on_a_discrete_gpu),
                                       cmocka_unit_test(every_kernel_of_lavapipe_s_is_reached),
                                       cmocka_unit_test(the_watchdog_s_case_is_tried_again)};
    return cmocka_run_group_tests_name("paths", tests, NULL, NULL);
}

int main(int argc, char **argv)
{
    return test_main(argc, argv, suite);
}
