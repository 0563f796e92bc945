/* Contestants that cheat get no time, and honest ones take turns. Those here state their own
 * times, so nothing depends on a clock. */
#include "support/check.h"

#include "modes/modes.h"
#include "timing/race.h"
#include "timing/run.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

enum {
    VERTICES = 20000
};

static vlit_result honest(contestant *self, vlit_error *error)
{
    self->last.seconds = 1;
    return vlit_job_run(self->context, &self->work.job, error);
}

static vlit_result idle_after_the_first_run(contestant *self, vlit_error *error)
{
    return self->frame == 1 ? honest(self, error) : VLIT_OK;
}

static vlit_result repeats_its_first_colours(contestant *self, vlit_error *error)
{
    static color_pair first[VERTICES];
    if (self->frame > 1) {
        memcpy(self->field->colors, first, sizeof first);
        return VLIT_OK;
    }
    const vlit_result result = honest(self, error);
    memcpy(first, self->field->colors, sizeof first);
    return result;
}

static vlit_result misses_one_vertex_later(contestant *self, vlit_error *error)
{
    const color_pair before = self->field->colors[12345];
    const vlit_result result = honest(self, error);
    if (self->frame == 3)
        self->field->colors[12345] = before;
    return result;
}

static vlit_result one_specular_is_wrong(contestant *self, vlit_error *error)
{
    const vlit_result result = honest(self, error);
    self->field->colors[777].specular ^= 0x400;
    return result;
}

static entry on_reference(const runner *how)
{
    entry made = {&workloads[WORKLOAD_ONE], how, vlit_options_default()};
    made.options.device = "reference";
    return made;
}

static const char *written(const result_list *results, bool as_json)
{
    static char text[8192];
    FILE *stream = fmemopen(text, sizeof text, "w");
    if (as_json)
        assert_int_equal(results_write_json(stream, results), STATUS_DONE);
    else
        results_print(stream, results);
    fclose(stream);
    return text;
}

/* The cheat runs just after an honest contestant has left right colours in their shared array. */
static void assert_gets_no_time(const runner *cheat)
{
    static const runner fair = {"fair", "resident", .run = honest};
    const entry entries[] = {on_reference(&fair), on_reference(cheat)};
    result_list results = {0};
    assert_int_equal(race_run(entries, 2, &(race_rules){VERTICES, .rounds = 2}, &results), 0);
    assert_int_equal(results.items[0].outcome, OUTCOME_TIMED);
    assert_int_equal(results.items[1].outcome, OUTCOME_WRONG);
    assert_int_equal(results_verdict(&results), STATUS_DIFFERENT);

    const char *text = written(&results, true);
    json_t *root = json_loads(text, 0, NULL);
    const json_t *rows = json_object_get(root, "benchmarks");
    assert_near(json_number_value(json_object_get(json_array_get(rows, 0), "real_time")), 1000, 0);
    assert_true(json_is_true(json_object_get(json_array_get(rows, 1), "error_occurred")));
    const char *key;
    json_t *value;
    json_object_foreach(json_array_get(rows, 1), key, value)
        assert_false(strstr(key, "time") || strstr(key, "second"));
    json_decref(root);

    text = written(&results, false);
    const char *line = strstr(text, "one/cheat/");
    assert_non_null(strstr(line, "FAILED: wrong colours"));
    assert_null(strstr(line + 1, "one/cheat/"));
    free(results.items);
}

static void doing_nothing_is_refused(void **state)
{
    (void)state;
    assert_gets_no_time(&(runner){"cheat", "resident", .run = idle_after_the_first_run});
}

static void stale_colours_are_refused(void **state)
{
    (void)state;
    assert_gets_no_time(&(runner){"cheat", "resident", .run = repeats_its_first_colours});
}

static void one_unwritten_vertex_in_a_later_run_is_refused(void **state)
{
    (void)state;
    assert_gets_no_time(&(runner){"cheat", "resident", .run = misses_one_vertex_later});
}

static void one_wrong_channel_is_refused(void **state)
{
    (void)state;
    assert_gets_no_time(&(runner){"cheat", "resident", .run = one_specular_is_wrong});
}

static vlit_result streams_under_a_dimmer_light(contestant *self, vlit_error *error)
{
    const vlit_light usual = self->work.lights[0];
    self->work.lights[0].diffuse.g *= 0.8f;
    const vlit_result result = stream_runner.run(self, error);
    self->work.lights[0] = usual;
    return result;
}

static void a_wrong_stream_is_refused(void **state)
{
    (void)state;
    runner cheat = stream_runner;
    cheat.backend = "cheat";
    cheat.run = streams_under_a_dimmer_light;
    assert_gets_no_time(&cheat);
}

/* A real mode, which in one timed run is given a job that is not the one it is judged by. */
static const runner *real_mode;
static void (*spoil)(workload_job *work, float change);

static void brighten_last_draw(workload_job *work, float change)
{
    work->draws[work->job.draw_count - 1].material.emissive.g += change;
}

static void move_bones(workload_job *work, float change)
{
    for (size_t bone = 0; bone < BONES; bone++)
        work->matrices[0][bone][12] += 100 * change;
}

static vlit_result spoil_then_begin(contestant *self, vlit_error *error)
{
    if (self->frame == 2)
        spoil(&self->work, 0.03f);
    return real_mode->before ? real_mode->before(self, error) : VLIT_OK;
}

static vlit_result end_then_mend(contestant *self, vlit_error *error)
{
    const vlit_result result = real_mode->after ? real_mode->after(self, error) : VLIT_OK;
    if (self->frame == 2)
        spoil(&self->work, -0.03f);
    return result;
}

static int validation_messages;

static void count_validation(void *user, vlit_log_level level, const char *message)
{
    (void)user;
    if (level != VLIT_LOG_VALIDATION)
        return;
    print_error("%s\n", message);
    validation_messages++;
}

static void assert_only_the_spoilt_run_fails(const runner *mode, const char *device, size_t kind)
{
    real_mode = mode;
    spoil = kind == WORKLOAD_SKINNED ? move_bones : brighten_last_draw;
    runner cheat = *mode;
    cheat.before = spoil_then_begin;
    cheat.after = end_then_mend;
    entry entries[] = {{&workloads[kind], mode, vlit_options_default()},
                       {&workloads[kind], &cheat, vlit_options_default()}};
    for (size_t i = 0; i < 2; i++) {
        entries[i].options.device = device;
        entries[i].unprepared = true;
        entries[i].options.profile = VLIT_PROFILE_GPU; /* which compiles fastest */
        entries[i].options.validate = strcmp(device, "vulkan") == 0;
        entries[i].options.logger = (vlit_logger){count_validation};
    }
    result_list results = {0};
    assert_int_equal(race_run(entries, 2, &(race_rules){2000, .rounds = 1}, &results), 0);
    assert_int_equal(results.items[0].outcome, OUTCOME_TIMED);
    assert_int_equal(results.items[1].outcome, OUTCOME_WRONG);
    assert_true(results.items[1].compared > 2000); /* its first run passed */
    assert_int_equal(validation_messages, 0);
    free(results.items);
}

static void one_wrong_call_is_refused(void **state)
{
    (void)state;
    assert_only_the_spoilt_run_fails(&calls_runner, "cpu", WORKLOAD_GAME);
    assert_only_the_spoilt_run_fails(&calls_runner, "cpu", WORKLOAD_TINY);
}

static void a_wrong_pose_is_refused(void **state)
{
    (void)state;
    assert_only_the_spoilt_run_fails(&resident_runner, "reference", WORKLOAD_SKINNED);
}

#if VLIT_HAS_VULKAN
static void one_wrong_draw_in_a_frame_is_refused(void **state)
{
    (void)state;
    assert_only_the_spoilt_run_fails(&buffer_runner, "vulkan", WORKLOAD_GAME);
    assert_only_the_spoilt_run_fails(&record_runner, "vulkan", WORKLOAD_GAME);
}

static void one_wrong_draw_in_a_render_pass_is_refused(void **state)
{
    (void)state;
    assert_only_the_spoilt_run_fails(&pass_runner, "vulkan", WORKLOAD_PORT);
    assert_only_the_spoilt_run_fails(&pass_shader_runner, "vulkan", WORKLOAD_PORT);
}
#endif

static void a_stream_sample_holds_both_ends_of_every_chunk(void **state)
{
    (void)state;
    entry wanted = on_reference(&stream_runner);
    wanted.options.limits.staging_memory = 65536;
    arena field = {.vertex_count = VERTICES};
    contestant who;
    assert_int_equal(contestant_open(&who, &wanted, &field), STATUS_DONE);
    who.check = (scrutiny){.vertices = 1};
    assert_int_equal(contestant_run(&who), STATUS_DONE);
    const uint64_t least_chunks = VERTICES * (sizeof(surface_vertex) + sizeof(color_pair)) / 65536;
    assert_between(who.result.compared, 2 * least_chunks, VERTICES / 10);

    who.result.compared = 0;
    who.check.vertices = UINT64_MAX;
    assert_int_equal(contestant_run(&who), STATUS_DONE);
    assert_int_equal(who.result.compared, VERTICES);
    contestant_close(&who);
    arena_release(&field);
}

static vlit_result fails_in_its_third_run(contestant *self, vlit_error *error)
{
    if (self->frame == 3)
        return runner_fail(VLIT_ERROR_LOST, "the device was lost", error);
    return honest(self, error);
}

static void a_failure_ends_only_its_own_benchmark(void **state)
{
    (void)state;
    static const runner failing = {"a", "resident", .run = fails_in_its_third_run};
    static const runner fair = {"b", "resident", .run = honest};
    const entry entries[] = {on_reference(&failing), on_reference(&fair)};
    result_list results = {0};
    assert_int_equal(race_run(entries, 2, &(race_rules){100, .rounds = 3}, &results), 0);
    assert_int_equal(results.items[1].rounds, 3);
    assert_int_equal(results_verdict(&results), STATUS_DEVICE);
    assert_non_null(strstr(written(&results, false), "FAILED: the device was lost"));
    assert_non_null(strstr(written(&results, true), "\"error_message\": \"the device was lost"));
    free(results.items);
}

static vlit_result misses_a_late_frame(contestant *self, vlit_error *error)
{
    return self->frame == 250 ? VLIT_OK : honest(self, error);
}

static void every_frame_of_a_walk_is_compared(void **state)
{
    (void)state;
    static const runner cheat = {"a", "resident", .run = misses_a_late_frame};
    entry wanted = on_reference(&cheat);
    wanted.kind = &workloads[WORKLOAD_LEVEL];
    result_list results = {0};
    assert_int_equal(race_run(&wanted, 1, &(race_rules){100, .rounds = 1}, &results), 0);
    assert_int_equal(results.items->outcome, OUTCOME_WRONG);
    assert_int_equal(results.items->frames, 250);
    free(results.items);
}

static char turns[64];

/* The first run would be the fastest, if it counted. */
static vlit_result scripted(contestant *self, vlit_error *error)
{
    static const double by_round[] = {4, 2, 9, 3, 5};
    const size_t length = strlen(turns);
    if (length == 0 || turns[length - 1] != *self->how->backend)
        turns[length] = *self->how->backend;
    const vlit_result result = honest(self, error);
    self->last.seconds = self->frame == 1 ? 0.5 : by_round[self->result.rounds];
    return result;
}

static void contestants_take_turns_and_keep_their_best(void **state)
{
    (void)state;
    static const runner a = {"a", "resident", .run = scripted};
    static const runner b = {"b", "resident", .run = scripted};
    const entry entries[] = {on_reference(&a), on_reference(&b)};
    result_list results = {0};
    assert_int_equal(race_run(entries, 2, &(race_rules){100, .rounds = 5}, &results), 0);
    assert_string_equal(turns, "abababababab");
    const bench_result *result = results.items;
    assert_near(result->first_seconds, 0.5, 0);
    assert_near(result->best.seconds, 2, 0);
    assert_near(result->median_seconds, 4, 0);
    assert_near(result->worst_seconds, 9, 0);
    assert_false(result->stable);
    assert_int_equal(results_verdict(&results), STATUS_DONE);
    free(results.items);
}

static vlit_result settles_in_round_four(contestant *self, vlit_error *error)
{
    const vlit_result result = honest(self, error);
    self->last.seconds = self->result.rounds < 3 ? 5.0 - (double)self->result.rounds : 1;
    return result;
}

static void rounds_go_on_until_three_agree(void **state)
{
    (void)state;
    const runner slow_start = {"a", "resident", .run = settles_in_round_four};
    const entry wanted = on_reference(&slow_start);
    result_list results = {0};
    const race_rules rules = {100, .rounds = 2, .seconds = 1e9};
    assert_int_equal(race_run(&wanted, 1, &rules, &results), STATUS_DONE);
    assert_int_equal(results.items->rounds, 6);
    assert_true(results.items->stable);
    free(results.items);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(doing_nothing_is_refused),
        cmocka_unit_test(stale_colours_are_refused),
        cmocka_unit_test(one_unwritten_vertex_in_a_later_run_is_refused),
        cmocka_unit_test(one_wrong_channel_is_refused),
        cmocka_unit_test(a_wrong_stream_is_refused),
        cmocka_unit_test(one_wrong_call_is_refused),
        cmocka_unit_test(a_wrong_pose_is_refused),
#if VLIT_HAS_VULKAN
        cmocka_unit_test(one_wrong_draw_in_a_frame_is_refused),
        cmocka_unit_test(one_wrong_draw_in_a_render_pass_is_refused),
#endif
        cmocka_unit_test(a_stream_sample_holds_both_ends_of_every_chunk),
        cmocka_unit_test(a_failure_ends_only_its_own_benchmark),
        cmocka_unit_test(every_frame_of_a_walk_is_compared),
        cmocka_unit_test(contestants_take_turns_and_keep_their_best),
        cmocka_unit_test(rounds_go_on_until_three_agree),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
