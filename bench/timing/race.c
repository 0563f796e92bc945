#include "timing/race.h"

#include "reports/machine.h"
#include "timing/run.h"

#include "console/message.h"
#include "console/progress.h"

#include <math.h>
#include <stdlib.h>

#define TURN_SECONDS 0.03
#define SLOW_TURN_SECONDS 0.2 /* a turn has a second run, with warm caches, if it is shorter */
#define PATIENCE_SECONDS 10.0
#define STABLE_SPREAD 0.05 /* between the best round and the third best */

enum {
    USUAL_ROUNDS = 5
};

typedef struct lane {
    contestant who;
    double rounds[RACE_MOST_ROUNDS]; /* the best run of each, fastest first */
    double seconds_spent;
} lane;

typedef struct race {
    const race_rules *rules;
    arena field;
    /* It compares timed runs on the calling thread, and so leaves no other thread spinning. */
    vlit_context *quiet_judge;
    lane *lanes;
    size_t count;
} race;

/* As many vertices as `work` pairs of vertex and light pay for, between 2 and `most`. */
static uint64_t sample_size(const contestant *who, uint64_t work, uint64_t most)
{
    const uint64_t vertices = (uint64_t)((double)work / fmax(who->result.lights_per_vertex, 1));
    return vertices < 2 ? 2 : vertices < most ? vertices : most;
}

/* The first run compiles, and touches new memory. Its colours get the closest look. */
static void warm_up(const race *event, contestant *who)
{
    const bool all = event->rules->compare_all;
    who->check = (scrutiny){.vertices = all ? UINT64_MAX : sample_size(who, 1 << 24, 1 << 17),
                            .judge = who->context};
    vlit_draw *draw = who->work.draws;
    const uint64_t whole = draw->vertex_count;
    if (!all && who->warm_up_vertices && who->warm_up_vertices < whole)
        draw->vertex_count = who->warm_up_vertices;
    const bool shortened = draw->vertex_count < whole;
    contestant_run(who);
    if (shortened)
        draw->vertex_count = whole;
    who->result.first_seconds = who->prepare_seconds + who->last.seconds;
}

static void add_round(lane *track, double seconds)
{
    bench_result *result = &track->who.result;
    size_t place = (size_t)result->rounds++;
    for (; place > 0 && track->rounds[place - 1] > seconds; place--)
        track->rounds[place] = track->rounds[place - 1];
    track->rounds[place] = seconds;

    const double *sorted = track->rounds;
    result->median_seconds = (sorted[(result->rounds - 1) / 2] + sorted[result->rounds / 2]) / 2;
    result->worst_seconds = sorted[result->rounds - 1];
    result->stable = result->rounds >= 3 && sorted[2] <= sorted[0] * (1 + STABLE_SPREAD);
}

/* 0 stands for no time. */
static void keep_least(double *least, double seconds)
{
    if (seconds > 0 && (*least == 0 || seconds < *least))
        *least = seconds;
}

/* Processor time is averaged over a turn: another thread's is counted late, so one run's could be
 * too low. */
static void take_turn(const race *event, lane *track)
{
    contestant *who = &track->who;
    bench_result *result = &who->result;
    const uint64_t millions = 1 + (result->vertices >> 21);
    const uint64_t scale = millions < 256 ? millions : 256;
    who->check = (scrutiny){.vertices = scale * sample_size(who, 1 << 19, 1 << 10),
                            .judge = event->quiet_judge};
    machine_settle();

    const double start = clock_seconds();
    double best = INFINITY, elapsed = 0, processor_seconds = 0;
    int runs = 0;
    for (; elapsed < (runs < 2 ? SLOW_TURN_SECONDS : TURN_SECONDS); runs++) {
        who->check.seed = result->runs + 1;
        contestant_run(who);
        if (result->outcome != OUTCOME_TIMED)
            return;
        if (result->runs++ == 0 || who->last.seconds < result->best.seconds)
            result->best = who->last;
        keep_least(&result->least_host_seconds, who->last.host_seconds);
        keep_least(&result->least_device_seconds, who->last.device_seconds);
        processor_seconds += who->last.processor_seconds;
        best = fmin(best, who->last.seconds);
        elapsed = clock_seconds() - start;
    }
    keep_least(&result->least_processor_seconds, processor_seconds / runs);
    track->seconds_spent += elapsed;
    add_round(track, best);
}

static bool owes_round(const race *event, const lane *track)
{
    const uint64_t rounds = track->who.result.rounds;
    if (event->rules->rounds)
        return rounds < event->rules->rounds;
    return rounds < USUAL_ROUNDS && track->seconds_spent < PATIENCE_SECONDS;
}

static bool has_time(const race *event, const lane *track)
{
    return track->seconds_spent < event->rules->seconds &&
           track->who.result.rounds < RACE_MOST_ROUNDS;
}

static bool running(const lane *track)
{
    return track->who.result.outcome == OUTCOME_TIMED;
}

static bool needs_round(const race *event)
{
    for (const lane *track = event->lanes; track < event->lanes + event->count; track++) {
        const bool unsettled = !track->who.result.stable && has_time(event, track);
        if (running(track) && (owes_round(event, track) || unsettled))
            return true;
    }
    return false;
}

/* The others may need the memory that it holds. */
static void close_if_out(lane *track)
{
    if (!running(track))
        contestant_close(&track->who);
}

static void run_rounds(race *event)
{
    const uint64_t planned = event->rules->rounds ? event->rules->rounds : USUAL_ROUNDS;
    for (size_t i = 0; i < event->count; i++) {
        if (running(&event->lanes[i]))
            warm_up(event, &event->lanes[i].who);
        close_if_out(&event->lanes[i]);
        progress_update(NULL, i + 1, (planned + 1) * event->count);
    }
    for (uint64_t round = 1; needs_round(event); round++) {
        for (size_t i = 0; i < event->count; i++) {
            lane *track = &event->lanes[i];
            if (running(track) && (owes_round(event, track) || has_time(event, track)))
                take_turn(event, track);
            close_if_out(track);
            progress_update(NULL, round * event->count + i + 1,
                            ((round > planned ? round : planned) + 1) * event->count);
        }
    }
}

/* The system may promise more memory than it has, and end the process when it is touched. */
static exit_status check_memory(const entry *entries, size_t count, const race_rules *rules)
{
    const double vertices = (double)rules->vertex_count;
    double bytes = 0, arrays = 0;
    for (size_t i = 0; i < count; i++) {
        bytes += (double)entries[i].light_count * 2 * sizeof(vlit_light);
        if (entries[i].how->streams)
            continue;
        arrays = vertices * (sizeof(surface_vertex) + sizeof(color_pair));
        if (!entries[i].how->in_place)
            bytes += vertices * sizeof(surface_vertex);
        bytes += vertices * workload_extra_bytes(entries[i].kind);
    }
    const double memory = (double)machine_memory_bytes();
    if (memory == 0 || bytes + arrays <= memory)
        return STATUS_DONE;
    return message_error(STATUS_BAD_INPUT,
                         "these benchmarks need %.1f GiB at once, and the machine has %.1f GiB of "
                         "memory; ask for less, or for --mode stream",
                         (bytes + arrays) / 0x1p30, memory / 0x1p30);
}

static exit_status open_race(race *event, const entry *entries)
{
    vlit_options options = vlit_options_default();
    options.device = "reference";
    options.threads.count = 1;
    vlit_error error;
    const exit_status status =
        message_result(vlit_context_create(&options, &event->quiet_judge, &error), &error, NULL);
    for (size_t i = 0; !status && i < event->count; i++) {
        contestant_open(&event->lanes[i].who, &entries[i], &event->field);
        close_if_out(&event->lanes[i]);
    }
    return status;
}

static exit_status collect(const race *event, result_list *results)
{
    bench_result *items = realloc(results->items, (results->count + event->count) * sizeof *items);
    if (!items)
        return message_out_of_memory();
    results->items = items;
    const uint64_t peak = machine_peak_bytes();
    for (size_t i = 0; i < event->count; i++) {
        items[results->count] = event->lanes[i].who.result;
        items[results->count++].peak_process_bytes = peak;
    }
    return STATUS_DONE;
}

exit_status race_run(const entry *entries, size_t count, const race_rules *rules,
                     result_list *results)
{
    exit_status status = check_memory(entries, count, rules);
    if (status || count == 0)
        return status;
    race event = {.rules = rules,
                  .field = {rules->vertex_count},
                  .lanes = calloc(count, sizeof(lane)),
                  .count = count};
    if (!event.lanes)
        return message_out_of_memory();

    machine_reset_peak();
    progress_begin(entries->kind->name);
    status = open_race(&event, entries);
    if (!status)
        run_rounds(&event);
    progress_end();
    if (!status)
        status = collect(&event, results);

    for (size_t i = 0; i < count; i++)
        contestant_close(&event.lanes[i].who);
    vlit_context_destroy(event.quiet_judge);
    arena_release(&event.field);
    free(event.lanes);
    return status;
}
