// Direct3D 9 code after a port. Each comment holds the call that the line below it replaced.
#include <vlit/d3d.h>

#include <cstdio>
#include <memory>
#include <stdexcept>

namespace
{

struct Vertex {
    float x, y, z, nx, ny, nz, u, v;
};
constexpr uint32_t VERTEX_FVF = VLIT_D3DFVF_XYZ | VLIT_D3DFVF_NORMAL | VLIT_D3DFVF_TEX1;

struct ScreenVertex {
    float x, y, z, rhw;
    uint32_t diffuse, specular;
    float u, v;
};
constexpr uint32_t SCREEN_FVF =
    VLIT_D3DFVF_XYZRHW | VLIT_D3DFVF_DIFFUSE | VLIT_D3DFVF_SPECULAR | VLIT_D3DFVF_TEX1;

// Calls a vlit function with its last argument, the error, and throws if it fails.
template <typename Function, typename... Arguments>
void call(Function function, Arguments... arguments)
{
    vlit_error error;
    if (function(arguments..., &error) != VLIT_OK)
        throw std::runtime_error(error.message);
}

using Context = std::unique_ptr<vlit_context, decltype(&vlit_context_destroy)>;
using State = std::unique_ptr<vlit_d3d, decltype(&vlit_d3d_destroy)>;

Context makeContext(const char *device)
{
    vlit_options options = vlit_options_default();
    options.device = device;
    vlit_context *context = nullptr;
    call(vlit_context_create, &options, &context);
    return {context, vlit_context_destroy};
}

State makeState()
{
    vlit_d3d *d3d = nullptr;
    call(vlit_d3d_create, nullptr, &d3d);
    State state = {d3d, vlit_d3d_destroy};
    // What Direct3D would accept in silence, such as a light that can have no effect.
    const vlit_logger logger = {
        [](void *, vlit_log_level, const char *message) { std::fprintf(stderr, "%s\n", message); },
        nullptr};
    call(vlit_d3d_set_logger, d3d, &logger);
    return state;
}

void setUpScene(vlit_d3d *d3d)
{
    const float world[16] = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 4, 1};
    const float projection[16] = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 1, 0, 0, -1, 0};
    const vlit_d3d_viewport viewport = {0, 0, 640, 480, 0, 1};
    // device->SetTransform(D3DTS_WORLD, &world);
    call(vlit_d3d_set_transform, d3d, VLIT_D3DTS_WORLD, world);
    call(vlit_d3d_set_transform, d3d, VLIT_D3DTS_PROJECTION, projection);
    // device->SetViewport(&viewport);
    call(vlit_d3d_set_viewport, d3d, &viewport);

    vlit_d3d_material material = {};
    material.Diffuse = material.Ambient = {1, 0.6F, 0.2F, 1};
    material.Specular = {0.4F, 0.4F, 0.4F, 0};
    material.Power = 20;
    // device->SetMaterial(&material);
    call(vlit_d3d_set_material, d3d, &material);

    vlit_d3d_light torch = {};
    torch.Type = VLIT_LIGHT_POINT;
    torch.Diffuse = torch.Specular = {1, 1, 1, 0};
    torch.Range = 100;
    torch.Attenuation0 = 1;
    torch.Attenuation1 = 0.375F;
    // device->SetLight(42, &torch);
    call(vlit_d3d_set_light, d3d, 42U, &torch);
    // device->LightEnable(42, TRUE);
    call(vlit_d3d_light_enable, d3d, 42U, true);
    // device->SetRenderState(D3DRS_AMBIENT, 0x00323232);
    call(vlit_d3d_set_render_state, d3d, VLIT_D3DRS_AMBIENT, 0x00323232U);
    call(vlit_d3d_set_render_state, d3d, VLIT_D3DRS_SPECULARENABLE, 1U);
}

void process(const char *title, const vlit_d3d *d3d, vlit_context *context)
{
    const Vertex vertex = {0, 0, 0, 0, 0, -1, 0.5F, 0.5F};
    ScreenVertex lit = {};
    // device->SetFVF(VERTEX_FVF); device->SetStreamSource(0, source, 0, sizeof(Vertex));
    const vlit_d3d_input input = {&vertex, VERTEX_FVF};
    const vlit_d3d_output output = {&lit, SCREEN_FVF};
    // device->ProcessVertices(0, 0, 1, destination, nullptr, 0);
    call(vlit_d3d_process_vertices, d3d, context, &input, &output, 1U, 0U);
    std::printf("%s: at %g, %g diffuse 0x%08x specular 0x%08x\n", title, lit.x, lit.y,
                static_cast<unsigned>(lit.diffuse), static_cast<unsigned>(lit.specular));
}

} // namespace

int main(int argc, char **argv)
try {
    const Context context = makeContext(argc > 1 ? argv[1] : "auto");
    const State d3d = makeState(), saved = makeState();
    setUpScene(d3d.get());

    // device->CreateStateBlock(D3DSBT_ALL, &saved);
    call(vlit_d3d_copy, saved.get(), d3d.get());
    call(vlit_d3d_light_enable, d3d.get(), 42U, false);
    process("torch off", d3d.get(), context.get());

    // saved->Apply();
    call(vlit_d3d_copy, d3d.get(), saved.get());
    process("restored", d3d.get(), context.get());
    return 0;
} catch (const std::exception &failure) {
    std::fprintf(stderr, "%s\n", failure.what());
    return 1;
}
