// A user's vertex shader, with its own uniforms, that takes its lighting from the installed file.
#version 450
#include "point_pass.glsl"
#include "vlit_lighting.glsl"

const int POINT = 1, SPOT = 2, DIRECTIONAL = 3;
const int EXP = 1, EXP2 = 2;

// In world space.
struct Light {
    vec3 position;
    float range;
    vec3 direction;
    float falloff;
    vec3 attenuation;
    int type;
    vec4 diffuse, specular, ambient;
    vec4 cone; // cos(theta / 2) and cos(phi / 2)
};

struct Scene {
    mat4 world, view;
    vec4 global_ambient, material_ambient, material_emissive;
    float power, fog_start, fog_end;
    int light_count;
    bool d3d6;
    int fog_mode;
    float fog_density;
    bool opengl, rescale, blended, tweened;
    float tween;
    mat4 bones[3];
    Light lights[16];
};

layout(set = 1, binding = 3) uniform Scenes
{
    Scene scenes[1];
};

// The index is 0. It stops Mesa 22's lavapipe from compiling the shader again for each scene.
#define SCENE scenes[gl_InstanceIndex / 4]

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec4 color1;
layout(location = 3) in vec4 color2;

layout(location = 0) flat out vec4 color;

VlitLight in_camera_space(Light light)
{
    vec3 direction = mat3(SCENE.view) * light.direction;
    vec3 at = (SCENE.view * vec4(light.position, 1.0)).xyz;
    vec3 Ld = light.diffuse.rgb, Ls = light.specular.rgb, La = light.ambient.rgb;
    VlitLight lit = SCENE.d3d6
                        ? vlit_d3d6_point_light(at, light.range, light.attenuation, Ld, false)
                        : vlit_point_light(at, light.range, light.attenuation, Ld, Ls, La);
    if (light.type == DIRECTIONAL)
        lit = vlit_directional_light(direction, Ld, SCENE.d3d6 ? Ld : Ls,
                                     SCENE.d3d6 ? vec3(0.0) : La);
    else if (light.type == SPOT && SCENE.opengl)
        lit = vlit_opengl_spot_light(lit, direction, light.cone.y, light.falloff);
    else if (light.type == SPOT)
        lit = vlit_spot_light(lit, direction, light.cone.x, light.cone.y, light.falloff);
    return lit;
}

void add_influence(inout VlitBlend blend, float weight, mat4 to_camera)
{
    mat3 normal_matrix = transpose(inverse(mat3(to_camera)));
    vlit_add_influence(blend, weight, to_camera,
                       SCENE.rescale && !SCENE.d3d6 ? vlit_rescaled(normal_matrix) : normal_matrix);
}

void main()
{
    // color2 serves as weights too, and the normal and the position as each other's second pose.
    VlitBlend blend = vlit_no_blend();
    if (SCENE.blended) {
        add_influence(blend, color2.b, SCENE.view * SCENE.world * SCENE.bones[0]);
        add_influence(blend, color2.g, SCENE.view * SCENE.world * SCENE.bones[1]);
        add_influence(blend, 1.0 - color2.b - color2.g, SCENE.view * SCENE.world * SCENE.bones[2]);
    } else {
        add_influence(blend, 1.0, SCENE.view * SCENE.world);
    }
    vec3 P = vlit_blended_position(blend, SCENE.tweened ? vlit_tween(position, normal, SCENE.tween)
                                                        : position);
    vec3 N = vlit_blended_normal(blend, SCENE.tweened ? vlit_tween(normal, position, SCENE.tween)
                                                      : normal);

    VlitModel model = vlit_model(true);
    model.d3d6 = SCENE.d3d6;
    VlitSurface surface =
        SCENE.opengl ? vlit_opengl_surface(P, N, vlit_unit(-P), SCENE.power)
                     : vlit_surface(P, SCENE.d3d6 ? vlit_unit(N) : N, vlit_unit(-P), SCENE.power);
    VlitSums sums = vlit_no_light();
    for (int i = 0; i < SCENE.light_count; i++)
        vlit_add(sums, vlit_shine(model, surface, in_camera_space(SCENE.lights[i])));

    vec4 diffuse = vlit_diffuse(sums, SCENE.global_ambient.rgb, SCENE.material_ambient.rgb, color1,
                                SCENE.material_emissive.rgb);
    vec4 specular = vlit_specular(sums, color2);
    specular.a = SCENE.fog_mode == EXP ? vlit_fog_exp(abs(P.z), SCENE.fog_density)
                 : SCENE.fog_mode == EXP2
                     ? vlit_fog_exp2(abs(P.z), SCENE.fog_density)
                     : vlit_fog_linear(abs(P.z), SCENE.fog_start, SCENE.fog_end);

    color = clamp(gl_InstanceIndex == 0 ? diffuse : specular, 0.0, 1.0);
    place_point();
}
