/* The one way to run tasks: on the caller's job system if there is one, and otherwise on the
 * calling thread and on workers of our own. These start when a run first needs them, and end with
 * the pool.
 */
#ifndef VLIT_MODEL_POOL_H
#define VLIT_MODEL_POOL_H

#include "model/host.h"

typedef void vlit_task(void *data, uint32_t index);

/* For one thread at a time. A forked child may go on using it, and starts workers of its own. */
typedef struct vlit_pool {
    const vlit_options *options;
    uint32_t size; /* how many tasks can run at once: at least 1 */
    struct vlit_workers *workers;
} vlit_pool;

/* Starts nothing yet. The options must outlive the pool. */
vlit_pool vlit_pool_make(const vlit_options *options);
void vlit_pool_release(vlit_pool *pool);

/* Calls task(data, i) for each i below `tasks`, in the default floating-point mode, and waits. A
 * single task runs on the calling thread. So do all tasks that no worker has started by the time
 * the caller is free, so a task must never wait for another. */
void vlit_pool_run(vlit_pool *pool, uint32_t tasks, vlit_task *task, void *data);

#endif
