#include "model/pool.h"

#include "model/float_mode.h"
#include "model/threads.h"

#include <stdatomic.h>

/* A thread with nothing to do spins for this long before it sleeps. Waking it costs the caller a
 * system call and takes tens of microseconds, which is more than many runs last. */
#define SPIN_SECONDS 100e-6

typedef struct call {
    vlit_task *task;
    void *data;
} call;

typedef struct vlit_workers {
    /* All that a run passes between cores is in the first cache line. A worker reads the first two
     * fields only while it holds a task, so the caller is free to write them between runs. */
    call work;
    uint32_t tasks;
    atomic_uint unclaimed;  /* the last so many tasks */
    atomic_uint unfinished; /* the tasks, and one more until the caller goes to sleep */
    atomic_uint sleepers;   /* workers that wait for `wake`, less the posts made for them */
    atomic_bool stopping;

    _Alignas(64) bool helped; /* a worker took a task of the last run */
    uint64_t process;         /* that the threads are in */
    VLIT_ARRAY(vlit_thread) threads;
    vlit_semaphore wake, finished;
} vlit_workers;

static void run_task(void *data, uint32_t index)
{
    const call *work = data;
    const vlit_float_mode hosts = vlit_float_mode_reset();
    work->task(work->data, index);
    vlit_float_mode_restore(hosts);
}

/* Subtracts one unless the counter is zero, and returns what it was. */
static uint32_t take_one(atomic_uint *counter)
{
    unsigned before = atomic_load(counter);
    while (before > 0 && !atomic_compare_exchange_weak(counter, &before, before - 1))
        continue;
    return before;
}

static void relax(void)
{
#if defined(__GNUC__) && (defined(__x86_64__) || defined(__i386__))
    __builtin_ia32_pause();
#elif defined(__GNUC__) && defined(__aarch64__)
    __asm__ volatile("isb");
#endif
}

/* False if the time ran out. It yields every few microseconds, in case the core is wanted. */
static bool spin_until(bool (*ready)(vlit_workers *self), vlit_workers *self)
{
    for (double deadline = 0;; vlit_thread_yield()) {
        for (int i = 0; i < 256; i++, relax()) {
            if (ready(self))
                return true;
        }
        const double now = vlit_seconds();
        if (deadline == 0)
            deadline = now + SPIN_SECONDS;
        if (now > deadline)
            return false;
    }
}

static bool is_wanted(vlit_workers *self)
{
    return atomic_load(&self->unclaimed) > 0 || atomic_load(&self->stopping);
}

static bool are_finished(vlit_workers *self)
{
    return atomic_load(&self->unfinished) == 1;
}

/* The caller may have posted tasks just before it could see this sleeper, so look once more. */
static void sleep_until_wanted(vlit_workers *self)
{
    atomic_fetch_add(&self->sleepers, 1);
    if (!is_wanted(self) || take_one(&self->sleepers) == 0)
        vlit_semaphore_wait(&self->wake);
}

static void *serve(void *data)
{
    vlit_workers *self = data;
    while (!atomic_load(&self->stopping)) {
        const uint32_t left = take_one(&self->unclaimed);
        if (left > 0) {
            run_task(&self->work, self->tasks - left);
            if (atomic_fetch_sub(&self->unfinished, 1) == 1)
                vlit_semaphore_post(&self->finished, 1);
        } else if (!spin_until(is_wanted, self)) {
            sleep_until_wanted(self);
        }
    }
    return NULL;
}

static uint32_t count_awake(vlit_workers *self)
{
    return (uint32_t)self->threads.count - atomic_load(&self->sleepers);
}

/* Wakes workers, and then starts more, until `wanted` are awake or the system refuses. */
static void summon(vlit_workers *self, const vlit_allocator *allocator, uint32_t wanted)
{
    uint32_t woken = 0;
    while (count_awake(self) < wanted && take_one(&self->sleepers) > 0)
        woken++;
    if (woken > 0)
        vlit_semaphore_post(&self->wake, woken);
    while (self->threads.count < wanted &&
           VLIT_RESERVE(allocator, &self->threads, wanted, NULL) == VLIT_OK &&
           vlit_thread_start(&self->threads.items[self->threads.count], serve, self))
        self->threads.count++;
}

static vlit_workers *create_workers(const vlit_allocator *allocator)
{
    vlit_workers *self = vlit_allocate_zeroed(allocator, 1, sizeof *self, NULL);
    if (self && vlit_semaphore_create(&self->wake)) {
        self->process = vlit_process_id();
        if (vlit_semaphore_create(&self->finished))
            return self;
        vlit_semaphore_destroy(&self->wake);
    }
    vlit_release(allocator, self);
    return NULL;
}

/* A forked child has only the memory. The threads are not there to join, and one of them may have
 * held a semaphore's lock. */
void vlit_pool_release(vlit_pool *pool)
{
    vlit_workers *self = pool->workers;
    if (!self)
        return;
    if (self->process == vlit_process_id()) {
        atomic_store(&self->stopping, true);
        vlit_semaphore_post(&self->wake, (uint32_t)self->threads.count);
        for (size_t i = 0; i < self->threads.count; i++)
            vlit_thread_join(&self->threads.items[i]);
        vlit_semaphore_destroy(&self->wake);
        vlit_semaphore_destroy(&self->finished);
    }
    vlit_release(&pool->options->allocator, self->threads.items);
    vlit_release(&pool->options->allocator, self);
    pool->workers = NULL;
}

/* Noticing a fork takes a system call, so it is skipped while the workers are helping and none
 * needs waking. A child then runs all the tasks of one run itself, and notices at the next. */
static bool have_workers(vlit_pool *pool, uint32_t wanted)
{
    vlit_workers *self = pool->workers;
    if (self && (!self->helped || count_awake(self) < wanted) && self->process != vlit_process_id())
        vlit_pool_release(pool);
    if (!pool->workers)
        pool->workers = create_workers(&pool->options->allocator);
    return pool->workers != NULL;
}

/* The caller takes task 0, and then any that no worker has claimed. So it never waits for a worker
 * that is asleep or has no core, unless that one has begun a task. */
static void run_on_workers(vlit_pool *pool, uint32_t tasks, call work, uint32_t wanted)
{
    vlit_workers *self = pool->workers;
    self->work = work;
    self->tasks = tasks;
    atomic_store_explicit(&self->unfinished, tasks + 1, memory_order_relaxed);
    atomic_store(&self->unclaimed, tasks - 1);
    summon(self, &pool->options->allocator, wanted);

    uint32_t own = 0;
    for (uint32_t left = tasks; left > 0; left = take_one(&self->unclaimed), own++)
        run_task(&work, tasks - left);
    self->helped = own < tasks;
    if (atomic_fetch_sub(&self->unfinished, own) - own == 1 || spin_until(are_finished, self))
        return;
    if (atomic_fetch_sub(&self->unfinished, 1) > 1)
        vlit_semaphore_wait(&self->finished);
}

void vlit_pool_run(vlit_pool *pool, uint32_t tasks, vlit_task *task, void *data)
{
    const vlit_threads *threads = &pool->options->threads;
    const uint32_t at_once = VLIT_MIN(tasks, pool->size);
    call work = {task, data};
    if (at_once > 1 && threads->run) {
        threads->run(threads->user, tasks, run_task, &work);
    } else if (at_once > 1 && have_workers(pool, at_once - 1)) {
        run_on_workers(pool, tasks, work, at_once - 1);
    } else {
        for (uint32_t i = 0; i < tasks; i++)
            run_task(&work, i);
    }
}

vlit_pool vlit_pool_make(const vlit_options *options)
{
    const vlit_threads *threads = &options->threads;
    if (!VLIT_STARTS_THREADS && !threads->run)
        return (vlit_pool){options, 1};
    return (vlit_pool){options, threads->count ? threads->count : vlit_core_count()};
}
