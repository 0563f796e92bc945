/* A wrapper DLL that destroys its context in DllMain, where no thread can end. With HOST, the
 * program that loads it, unloads it, and exits with it loaded. */
#include <stdio.h>
#include <windows.h>

#ifdef HOST

static HMODULE light_through_wrapper(const char *device)
{
    HMODULE wrapper = LoadLibraryA("wrapper.dll");
    int (*light)(const char *) = (int (*)(const char *))(void *)GetProcAddress(wrapper, "light");
    return light && light(device) ? wrapper : NULL;
}

int main(int argc, char **argv)
{
    for (int round = 0; round < 3; round++) {
        HMODULE wrapper = light_through_wrapper(argv[argc - 1]);
        if (!wrapper || !FreeLibrary(wrapper))
            return 1;
        for (int i = 0; i < 1000 && GetModuleHandleA("libvlit.dll"); i++)
            Sleep(10);
        if (GetModuleHandleA("libvlit.dll"))
            return 2;
    }
    if (!light_through_wrapper(argv[argc - 1]))
        return 3;
    puts("right");
    return 0;
}

#else
#include <vlit/vlit.h>

#define VERTICES 200000

static vlit_context *context;

__declspec(dllexport) int light(const char *device)
{
    static vlit_vec3 positions[VERTICES];
    static uint32_t colors[VERTICES];
    vlit_options options = vlit_options_default();
    options.device = device;
    options.threads.count = 3;
    vlit_draw draw = vlit_draw_default();
    draw.vertices.position = (vlit_attribute){.data = positions, .format = VLIT_FORMAT_FLOAT3};
    draw.vertex_count = VERTICES;
    draw.material.emissive = (vlit_color){1, 0, 1, 0};
    draw.diffuse = (vlit_output){.data = colors, .format = VLIT_FORMAT_BGRA8};
    vlit_job job = vlit_job_default();
    job.draws = &draw;
    job.draw_count = 1;
    if (vlit_context_create(&options, &context, NULL) || vlit_job_run(context, &job, NULL))
        return 0;
    for (size_t i = 0; i < VERTICES; i++) {
        if ((colors[i] & 0xffffff) != 0xff00ff)
            return 0;
    }
    return 1;
}

BOOL WINAPI DllMain(HINSTANCE instance, DWORD reason, void *reserved)
{
    (void)instance;
    (void)reserved;
    if (reason == DLL_PROCESS_DETACH)
        vlit_context_destroy(context);
    return TRUE;
}

#endif
