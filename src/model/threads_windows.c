/* A wrapper DLL may destroy its context in DllMain or in a static destructor. Windows then holds
 * the loader lock, under which no thread can start or end, so a plain join would wait for ever.
 * Here a join waits only for the thread's function, and the thread keeps our code loaded until it
 * ends. */
#include "model/threads.h"

#include <limits.h>
#include <stdlib.h>

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

enum {
    EXIT_MILLISECONDS = 50 /* ample for a thread to end, unless it needs the loader lock */
};

/* The thread and the join each claim it. If the thread is first, it calls the function and the join
 * frees this. If the join is first, the thread only frees this. */
typedef struct vlit_launch {
    void *(*function)(void *data);
    void *data;
    HMODULE module;
    HANDLE returned;
    LONG claimed;
} vlit_launch;

uint32_t vlit_core_count(void)
{
    DWORD_PTR allowed = 0;
    DWORD_PTR all = 0;
    uint32_t count = 0;
    GetProcessAffinityMask(GetCurrentProcess(), &allowed, &all);
    for (; allowed; allowed &= allowed - 1)
        count++;
    if (count > 0)
        return count;
    SYSTEM_INFO system; /* a process that spans processor groups has no mask */
    GetSystemInfo(&system);
    return system.dwNumberOfProcessors;
}

uint64_t vlit_process_id(void)
{
    return GetCurrentProcessId();
}

static void release_launch(vlit_launch *launch)
{
    if (launch->returned)
        CloseHandle(launch->returned);
    free(launch);
}

/* 32-bit Windows aligns a new thread's stack to 4 bytes, and GCC counts on 16. */
#if defined(__GNUC__) && defined(__i386__)
__attribute__((force_align_arg_pointer))
#endif
static DWORD WINAPI
enter(void *data)
{
    vlit_launch *launch = data;
    HMODULE module = launch->module;
    if (InterlockedExchange(&launch->claimed, 1) == 0) {
        launch->function(launch->data);
        SetEvent(launch->returned);
    } else {
        release_launch(launch);
    }
    FreeLibraryAndExitThread(module, 0);
}

bool vlit_thread_start(vlit_thread *thread, void *(*function)(void *data), void *data)
{
    static const char in_this_module = 0;
    vlit_launch *launch = malloc(sizeof *launch);
    if (!launch)
        return false;
    *launch = (vlit_launch){function, data, .returned = CreateEventW(NULL, TRUE, FALSE, NULL)};
    if (launch->returned && GetModuleHandleExA(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS,
                                               &in_this_module, &launch->module)) {
        *thread = (vlit_thread){CreateThread(NULL, 0, enter, launch, 0, NULL), launch};
        if (thread->handle)
            return true;
        FreeLibrary(launch->module);
    }
    release_launch(launch);
    return false;
}

void vlit_thread_join(vlit_thread *thread)
{
    if (InterlockedExchange(&thread->launch->claimed, 1) != 0) {
        /* When the process exits, the thread has been killed and sets no event. */
        const HANDLE either[] = {thread->launch->returned, thread->handle};
        WaitForMultipleObjects(2, either, FALSE, INFINITE);
        release_launch(thread->launch);
    }
    WaitForSingleObject(thread->handle, EXIT_MILLISECONDS);
    CloseHandle(thread->handle);
}

void vlit_thread_yield(void)
{
    SwitchToThread();
}

bool vlit_semaphore_create(vlit_semaphore *semaphore)
{
    semaphore->handle = CreateSemaphoreW(NULL, 0, LONG_MAX, NULL);
    return semaphore->handle != NULL;
}

void vlit_semaphore_destroy(vlit_semaphore *semaphore)
{
    CloseHandle(semaphore->handle);
}

void vlit_semaphore_post(vlit_semaphore *semaphore, uint32_t count)
{
    ReleaseSemaphore(semaphore->handle, (LONG)count, NULL);
}

void vlit_semaphore_wait(vlit_semaphore *semaphore)
{
    WaitForSingleObject(semaphore->handle, INFINITE);
}
