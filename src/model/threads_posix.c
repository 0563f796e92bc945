#define _GNU_SOURCE /* for the affinity mask */

#include "model/threads.h"

#include <sched.h>
#include <signal.h>
#include <unistd.h>

uint32_t vlit_core_count(void)
{
#ifdef __linux__
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (uint32_t)CPU_COUNT(&allowed);
#endif
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (uint32_t)online : 1;
}

uint64_t vlit_process_id(void)
{
    return (uint64_t)getpid();
}

/* A thread inherits its creator's mask, so it is never without it. The signals that a thread's own
 * instructions raise are left as the caller has them: if one is blocked, the process dies without
 * running the handler with which an emulator or a tracer watches its memory. */
bool vlit_thread_start(vlit_thread *thread, void *(*function)(void *data), void *data)
{
    sigset_t blocked;
    sigset_t callers;
    sigfillset(&blocked);
    sigdelset(&blocked, SIGSEGV);
    sigdelset(&blocked, SIGBUS);
    sigdelset(&blocked, SIGSYS);
    pthread_sigmask(SIG_BLOCK, &blocked, &callers);
    const bool started = pthread_create(&thread->handle, NULL, function, data) == 0;
    pthread_sigmask(SIG_SETMASK, &callers, NULL);
    return started;
}

void vlit_thread_join(vlit_thread *thread)
{
    pthread_join(thread->handle, NULL);
}

void vlit_thread_yield(void)
{
    sched_yield();
}

bool vlit_semaphore_create(vlit_semaphore *semaphore)
{
    semaphore->count = 0;
    if (pthread_mutex_init(&semaphore->mutex, NULL) != 0)
        return false;
    if (pthread_cond_init(&semaphore->posted, NULL) == 0)
        return true;
    pthread_mutex_destroy(&semaphore->mutex);
    return false;
}

void vlit_semaphore_destroy(vlit_semaphore *semaphore)
{
    pthread_cond_destroy(&semaphore->posted);
    pthread_mutex_destroy(&semaphore->mutex);
}

void vlit_semaphore_post(vlit_semaphore *semaphore, uint32_t count)
{
    pthread_mutex_lock(&semaphore->mutex);
    semaphore->count += count;
    pthread_mutex_unlock(&semaphore->mutex);
    for (uint32_t i = 0; i < count; i++)
        pthread_cond_signal(&semaphore->posted);
}

void vlit_semaphore_wait(vlit_semaphore *semaphore)
{
    pthread_mutex_lock(&semaphore->mutex);
    while (semaphore->count == 0)
        pthread_cond_wait(&semaphore->posted, &semaphore->mutex);
    semaphore->count--;
    pthread_mutex_unlock(&semaphore->mutex);
}
