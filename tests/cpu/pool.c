/* The pool runs every task once, on no more threads than it may, whatever its workers are doing. */
#define _POSIX_C_SOURCE 200809L

#include "model/pool.h"
#include "support/check.h"

#include <fenv.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <time.h>

enum {
    MOST_TASKS = 40
};

typedef struct tally {
    unsigned calls[MOST_TASKS]; /* not atomic, so that ThreadSanitizer checks the pool's ordering */
    atomic_uint begun, running, crowded, wrong_mode;
    uint32_t size;
} tally;

static void nap(long microseconds)
{
    nanosleep(&(struct timespec){.tv_nsec = microseconds * 1000}, NULL);
}

static void count(void *data, uint32_t index)
{
    tally *self = data;
    self->crowded += ++self->running > self->size;
    self->wrong_mode += fegetround() != FE_TONEAREST;
    self->calls[index]++;
    self->running--;
}

/* Returns only once `size` tasks have begun, which takes as many threads. Workers then outlast the
 * caller's spinning. */
static void meet(void *data, uint32_t index)
{
    tally *self = data;
    self->begun++;
    const double deadline = vlit_seconds() + 60;
    while (self->begun < self->size && vlit_seconds() < deadline)
        nap(50);
    if (index > 0)
        nap(2000);
    if (self->begun >= self->size)
        count(data, index);
}

static void check_run(vlit_pool *pool, uint32_t tasks, vlit_task *task)
{
    tally self = {.size = pool->size};
    vlit_pool_run(pool, tasks, task, &self);
    for (uint32_t i = 0; i < MOST_TASKS; i++)
        assert_int_equal(self.calls[i], i < tasks);
    assert_int_equal(self.crowded, 0);
    assert_int_equal(self.wrong_mode, 0);
}

static void every_task_runs_once(void **state)
{
    (void)state;
    for (uint32_t size = 1; size <= 5; size++) {
        const vlit_options options = {.threads.count = size};
        vlit_pool pool = vlit_pool_make(&options);
        for (uint32_t i = 0; i < 3000; i++) {
            check_run(&pool, i % MOST_TASKS, count);
            if (i % 30 == 0) /* on both sides of the time at which workers go to sleep */
                nap((long)i / 6);
        }
        vlit_pool_release(&pool);
    }
}

static void sleeping_workers_all_come_back(void **state)
{
    (void)state;
    const vlit_options options = {.threads.count = 4};
    vlit_pool pool = vlit_pool_make(&options);
    for (long i = 0; i < 30; i++) {
        check_run(&pool, 4, meet);
        nap(i * i * 5);
    }
    vlit_pool_release(&pool);
}

/* A new thread inherits the mode that its creator has at that time. */
static void tasks_run_in_the_default_float_mode(void **state)
{
    (void)state;
    const vlit_options options = {.threads.count = 3};
    vlit_pool pool = vlit_pool_make(&options);
    fesetround(FE_UPWARD);
    check_run(&pool, 1, count);
    check_run(&pool, 3, meet);
    const int after = fegetround();
    fesetround(FE_TONEAREST);
    assert_int_equal(after, FE_UPWARD);
    vlit_pool_release(&pool);
}

static void *allocate_while_allowed(void *user, size_t size)
{
    int *allowed = user;
    return (*allowed)-- > 0 ? malloc(size) : NULL;
}

static void release(void *user, void *memory)
{
    (void)user;
    free(memory);
}

static void without_memory_the_caller_runs_them(void **state)
{
    (void)state;
    for (int first = 0; first < 2; first++) {
        int allowed = first;
        const vlit_options options = {.threads.count = 3,
                                      .allocator = {allocate_while_allowed, release, &allowed}};
        vlit_pool pool = vlit_pool_make(&options);
        check_run(&pool, 7, count);
        assert_true(allowed < 0);
        allowed = 2;
        check_run(&pool, 3, meet);
        vlit_pool_release(&pool);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_task_runs_once),
        cmocka_unit_test(sleeping_workers_all_come_back),
        cmocka_unit_test(tasks_run_in_the_default_float_mode),
        cmocka_unit_test(without_memory_the_caller_runs_them),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
