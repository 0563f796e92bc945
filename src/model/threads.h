/* The system's threads, as far as the pool needs them. C11's threads.h is missing from macOS and
 * MinGW. */
#ifndef VLIT_MODEL_THREADS_H
#define VLIT_MODEL_THREADS_H

#include <stdbool.h>
#include <stdint.h>

#ifdef _WIN32
typedef struct vlit_thread {
    void *handle;
    struct vlit_launch *launch;
} vlit_thread;

typedef struct vlit_semaphore {
    void *handle;
} vlit_semaphore;
#else
#include <pthread.h>

typedef struct vlit_thread {
    pthread_t handle;
} vlit_thread;

/* macOS has no unnamed semaphores. */
typedef struct vlit_semaphore {
    pthread_mutex_t mutex;
    pthread_cond_t posted;
    uint32_t count;
} vlit_semaphore;
#endif

/* The cores that the affinity mask allows: at least 1. */
uint32_t vlit_core_count(void);
/* It differs in a forked child. */
uint64_t vlit_process_id(void);

/* The thread takes none of the process's signals. False if the system refuses. */
bool vlit_thread_start(vlit_thread *thread, void *(*function)(void *data), void *data);
/* Afterwards the thread uses `data` no more, and the library may be unloaded. */
void vlit_thread_join(vlit_thread *thread);
void vlit_thread_yield(void);

bool vlit_semaphore_create(vlit_semaphore *semaphore);
void vlit_semaphore_destroy(vlit_semaphore *semaphore);
void vlit_semaphore_post(vlit_semaphore *semaphore, uint32_t count);
void vlit_semaphore_wait(vlit_semaphore *semaphore);

#endif
