/* A Windows program that lights vertices with IDirect3DDevice9::ProcessVertices, and times that. */
#include "wine_protocol.h"

#include <d3d9.h>
#include <fcntl.h>
#include <float.h>
#include <io.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SOURCE_FVF (D3DFVF_XYZ | D3DFVF_NORMAL | D3DFVF_DIFFUSE | D3DFVF_SPECULAR)
#define LIT_FVF (D3DFVF_XYZRHW | D3DFVF_DIFFUSE | D3DFVF_SPECULAR)

enum {
    SOURCE_STRIDE = 32
};

typedef struct lit_vertex {
    float position[4];
    D3DCOLOR colors[2];
} lit_vertex;

typedef struct pipeline {
    IDirect3DDevice9 *device;
    IDirect3DVertexBuffer9 *source, *lit;
    uint32_t count;
    D3DCOLOR *colors;
} pipeline;

static void require(bool succeeded, const char *what)
{
    if (succeeded)
        return;
    fprintf(stderr, "process_vertices.exe: %s failed\n", what);
    exit(EXIT_FAILURE);
}

#define CALL(method, ...) require(SUCCEEDED(IDirect3D##method(__VA_ARGS__)), #method)

static IDirect3DDevice9 *create_device(void)
{
    HWND window = CreateWindowA("static", "vlit", WS_OVERLAPPED, 0, 0, 64, 64, 0, 0, 0, 0);
    IDirect3D9 *direct3d = Direct3DCreate9(D3D_SDK_VERSION);
    require(window && direct3d, "Direct3DCreate9");
    D3DPRESENT_PARAMETERS present = {.BackBufferWidth = 64,
                                     .BackBufferHeight = 64,
                                     .BackBufferFormat = D3DFMT_X8R8G8B8,
                                     .SwapEffect = D3DSWAPEFFECT_DISCARD,
                                     .hDeviceWindow = window,
                                     .Windowed = TRUE};
    IDirect3DDevice9 *device;
    CALL(9_CreateDevice, direct3d, D3DADAPTER_DEFAULT, D3DDEVTYPE_HAL, window,
         D3DCREATE_SOFTWARE_VERTEXPROCESSING | D3DCREATE_FPU_PRESERVE, &present, &device);
    return device;
}

/* Both buffers are in system memory, where software vertex processing wants them. */
static pipeline read_vertices(void)
{
    pipeline p = {.device = create_device()};
    require(fread(&p.count, sizeof p.count, 1, stdin) == 1, "reading the count");
    CALL(Device9_CreateVertexBuffer, p.device, p.count * SOURCE_STRIDE, D3DUSAGE_SOFTWAREPROCESSING,
         SOURCE_FVF, D3DPOOL_SYSTEMMEM, &p.source, NULL);
    CALL(Device9_CreateVertexBuffer, p.device, p.count * (UINT)sizeof(lit_vertex),
         D3DUSAGE_SOFTWAREPROCESSING, LIT_FVF, D3DPOOL_SYSTEMMEM, &p.lit, NULL);
    p.colors = calloc(p.count, 2 * sizeof *p.colors);
    require(p.colors != NULL, "calloc");

    void *vertices;
    CALL(VertexBuffer9_Lock, p.source, 0, 0, &vertices, 0);
    require(fread(vertices, SOURCE_STRIDE, p.count, stdin) == p.count, "reading the vertices");
    CALL(VertexBuffer9_Unlock, p.source);
    CALL(Device9_SetFVF, p.device, SOURCE_FVF);
    CALL(Device9_SetStreamSource, p.device, 0, p.source, 0, SOURCE_STRIDE);
    CALL(Device9_SetRenderState, p.device, D3DRS_CLIPPING, FALSE);
    return p;
}

static D3DCOLORVALUE color_value(vlit_color color)
{
    return (D3DCOLORVALUE){color.r, color.g, color.b, color.a};
}

static DWORD float_bits(float value)
{
    DWORD bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static void set_states(IDirect3DDevice9 *device, const vlit_state *state)
{
    const struct {
        D3DRENDERSTATETYPE name;
        DWORD value;
    } states[] = {
        {D3DRS_LIGHTING, state->lighting},
        {D3DRS_SPECULARENABLE, state->specular_enable},
        {D3DRS_LOCALVIEWER, state->local_viewer},
        {D3DRS_NORMALIZENORMALS, state->normalize_normals},
        {D3DRS_COLORVERTEX, state->color_vertex},
        {D3DRS_AMBIENT,
         D3DCOLOR_XRGB(lroundf(state->ambient.r * 255), lroundf(state->ambient.g * 255),
                       lroundf(state->ambient.b * 255))},
        {D3DRS_DIFFUSEMATERIALSOURCE, state->diffuse_source},
        {D3DRS_SPECULARMATERIALSOURCE, state->specular_source},
        {D3DRS_AMBIENTMATERIALSOURCE, state->ambient_source},
        {D3DRS_EMISSIVEMATERIALSOURCE, state->emissive_source},
        {D3DRS_FOGENABLE, state->fog.mode != VLIT_FOG_NONE},
        {D3DRS_FOGVERTEXMODE, state->fog.mode},
        {D3DRS_FOGSTART, float_bits(state->fog.start)},
        {D3DRS_FOGEND, float_bits(state->fog.end)},
        {D3DRS_FOGDENSITY, float_bits(state->fog.density)},
        {D3DRS_RANGEFOGENABLE, state->fog.radial},
    };
    for (size_t i = 0; i < sizeof states / sizeof *states; i++)
        CALL(Device9_SetRenderState, device, states[i].name, states[i].value);
}

static D3DLIGHT9 direct3d_light(const vlit_light *light)
{
    return (D3DLIGHT9){
        .Type = (D3DLIGHTTYPE)light->type,
        .Diffuse = color_value(light->diffuse),
        .Specular = color_value(light->specular),
        .Ambient = color_value(light->ambient),
        .Position = {light->position.x, light->position.y, light->position.z},
        .Direction = {light->direction.x, light->direction.y, light->direction.z},
        .Range = fminf(light->range, sqrtf(FLT_MAX)),
        .Falloff = light->falloff,
        .Attenuation0 = light->attenuation[0],
        .Attenuation1 = light->attenuation[1],
        .Attenuation2 = light->attenuation[2],
        .Theta = light->theta,
        .Phi = light->phi,
    };
}

static void light_vertices(const pipeline *p, const wine_request *request)
{
    D3DMATRIX world, view;
    memcpy(&world, request->world, sizeof world);
    memcpy(&view, request->view, sizeof view);
    CALL(Device9_SetTransform, p->device, D3DTS_WORLD, &world);
    CALL(Device9_SetTransform, p->device, D3DTS_VIEW, &view);

    const vlit_material *from = &request->material;
    const D3DMATERIAL9 material = {color_value(from->diffuse), color_value(from->ambient),
                                   color_value(from->specular), color_value(from->emissive),
                                   from->power};
    CALL(Device9_SetMaterial, p->device, &material);
    set_states(p->device, &request->state);
    for (DWORD i = 0; i < sizeof request->lights / sizeof *request->lights; i++) {
        if (i < request->light_count) {
            const D3DLIGHT9 light = direct3d_light(&request->lights[i]);
            CALL(Device9_SetLight, p->device, i, &light);
        }
        CALL(Device9_LightEnable, p->device, i, i < request->light_count);
    }
    CALL(Device9_ProcessVertices, p->device, 0, 0, p->count, p->lit, NULL, 0);
}

/* It leaves zeros behind, so that no colour can be sent twice. */
static void send_colors(const pipeline *p)
{
    lit_vertex *lit;
    CALL(VertexBuffer9_Lock, p->lit, 0, 0, (void **)&lit, 0);
    for (size_t i = 0; i < p->count; i++)
        memcpy(&p->colors[2 * i], lit[i].colors, sizeof lit[i].colors);
    memset(lit, 0, p->count * sizeof *lit);
    CALL(VertexBuffer9_Unlock, p->lit);
    require(fwrite(p->colors, sizeof lit->colors, p->count, stdout) == p->count && !fflush(stdout),
            "writing the colours");
}

static double now(void)
{
    LARGE_INTEGER ticks, frequency;
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&frequency);
    return (double)ticks.QuadPart / (double)frequency.QuadPart;
}

static const char *wine_version(void)
{
    typedef const char *(*version_function)(void);
    const FARPROC found = GetProcAddress(GetModuleHandleA("ntdll.dll"), "wine_get_version");
    return found ? ((version_function)(void (*)(void))found)() : "none";
}

int main(void)
{
    _setmode(_fileno(stdin), _O_BINARY);
    _setmode(_fileno(stdout), _O_BINARY);
    const pipeline p = read_vertices();
    wine_reply reply = {0};
    snprintf(reply.version, sizeof reply.version, "%s", wine_version());

    for (wine_request request; fread(&request, sizeof request, 1, stdin) == 1;) {
        const double start = now();
        light_vertices(&p, &request);
        reply.seconds = now() - start;
        require(fwrite(&reply, sizeof reply, 1, stdout) == 1, "writing the time");
        send_colors(&p);
    }
    return EXIT_SUCCESS;
}
