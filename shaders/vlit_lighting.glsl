// Direct3D's and OpenGL's fixed-function vertex lighting, for any shader stage. It declares no
// resources: you supply the lights. vlit_shader.glsl builds on it, and takes them from vlit.
//
//     VlitModel model = vlit_model(true);
//     VlitSurface surface = vlit_surface(P, N, vlit_unit(-P), power);
//     VlitSums sums = vlit_no_light();
//     vlit_add(sums, vlit_shine(model, surface, vlit_point_light(...)));      for each light
//     diffuse = clamp(vlit_diffuse(sums, Ga, Ca, Cd, Ce), 0.0, 1.0);
//     specular = clamp(vlit_specular(sums, Cs), 0.0, 1.0);
//
// Positions and directions are all in one space, usually the camera's. Pass the model as a constant
// and the compiler removes what it switches off. Make models, surfaces and lights with their
// functions, since those structs may gain members.
//
// No function returns early: inlining one leaves an OpSwitch with only a default, which crashes
// Adreno's compiler.
#ifndef VLIT_LIGHTING_GLSL
#define VLIT_LIGHTING_GLSL

const float VLIT_UNLIMITED = 3.402823466e38;
// k and the specular factor stop at 2^50, which saturates any colour and still gives 0 times 0.
const float VLIT_LOG2_SATURATED = 50.0;
const float VLIT_SATURATED = 1125899906842624.0;
// Added to a squared length: too small to change it, but it keeps inversesqrt defined at zero.
const float VLIT_TINY = 2e-38;
// An L + V no longer than 2^-14 counts as zero: its direction would be mostly rounding.
const float VLIT_LEAST_HALFWAY_SQUARED = 1.0 / 268435456.0;

struct VlitModel {
    bool specular;
    bool d3d6;          // its attenuation formula
    bool cones;         // false if no light has one
    bool falloff;       // false if every falloff is 1
    uint integer_power; // from 1 to 255, to multiply the power out; 0 for VlitSurface.power
};

struct VlitSurface {
    vec3 P, N, V;
    float power;
    float highlight_limit; // not used
    float highlight_floor; // N.H is raised to this
};

struct VlitLight {
    vec3 position; // L, for a directional light
    float range_squared;
    vec3 diffuse;
    float a0;
    vec3 specular;
    float a1;
    vec3 ambient;
    float a2;
    vec3 axis; // against the way the light travels
    float cone_cosine;
    float cone_scale, falloff, inverse_range, cone_floor;
    bool directional;
};

// The three sums over the lights, before the material's colours.
struct VlitSums {
    vec3 ambient, diffuse, specular;
};

// Direct3D 7 to 9 or OpenGL, with any lights and any power.
VlitModel vlit_model(bool specular)
{
    return VlitModel(specular, false, true, true, 0u);
}

// V is the unit vector towards the viewer.
VlitSurface vlit_surface(vec3 P, vec3 N, vec3 V, float power)
{
    return VlitSurface(P, N, V, power, VLIT_UNLIMITED, 0.0);
}

// In OpenGL 0^0 is 1, so a power of 0 gives a highlight wherever N.L > 0.
VlitSurface vlit_opengl_surface(vec3 P, vec3 N, vec3 V, float power)
{
    VlitSurface surface = vlit_surface(P, N, V, power);
    surface.highlight_floor = power <= 0.0 ? VLIT_TINY : 0.0;
    return surface;
}

// Zero stays zero.
vec3 vlit_unit(vec3 v)
{
    return v * inversesqrt(dot(v, v) + VLIT_TINY);
}

// The same for a vector whose square may not fit a float: first scaled by a power of two.
vec3 vlit_unit_any_length(vec3 v)
{
    uvec3 exponents = floatBitsToUint(v) & 0x7f800000u;
    uint largest = max(max(exponents.x, exponents.y), max(exponents.z, 0x00800000u));
    return vlit_unit(v * uintBitsToFloat(0x7f800000u - largest));
}

// ---- Before lighting: blending and tweening ----
//
//     VlitBlend blend = vlit_no_blend();
//     vlit_add_influence(blend, weight, to_camera, normal_matrix);      for each influence
//     P = vlit_blended_position(blend, position);
//     N = vlit_blended_normal(blend, normal);

// Each column gives one component of the result.
struct VlitBlend {
    mat3x4 position;
    mat3 normal;
};

VlitBlend vlit_no_blend()
{
    return VlitBlend(mat3x4(0.0), mat3(0.0));
}

// Both matrices multiply a column vector, as is usual in GLSL. `to_camera` holds the same sixteen
// floats as Direct3D's matrix * world * view, and `normal_matrix` is its inverse transpose.
void vlit_add_influence(inout VlitBlend blend, float weight, mat4 to_camera, mat3 normal_matrix)
{
    blend.position += weight * mat3x4(transpose(to_camera));
    blend.normal += weight * transpose(normal_matrix);
}

vec3 vlit_blended_position(VlitBlend blend, vec3 position)
{
    return vec4(position, 1.0) * blend.position;
}

vec3 vlit_blended_normal(VlitBlend blend, vec3 normal)
{
    return normal * blend.normal;
}

vec3 vlit_tween(vec3 first, vec3 second, float t)
{
    return (1.0 - t) * first + t * second;
}

// The normal matrix as GL_RESCALE_NORMAL has it.
mat3 vlit_rescaled(mat3 normal_matrix)
{
    float third = length(normal_matrix[2]);
    return third > 0.0 ? normal_matrix / third : normal_matrix;
}

// ---- Lights ----

VlitLight vlit_point_light(vec3 position, float range, vec3 attenuation, vec3 diffuse,
                           vec3 specular, vec3 ambient)
{
    return VlitLight(position, range < 1e19 ? range * range : VLIT_UNLIMITED, diffuse,
                     max(attenuation.x, 1.0 / VLIT_SATURATED), specular, attenuation.y, ambient,
                     attenuation.z, vec3(0.0), -1.0, 1.0, 1.0, 0.0, 0.0, false);
}

VlitLight vlit_directional_light(vec3 direction, vec3 diffuse, vec3 specular, vec3 ambient)
{
    VlitLight light = vlit_point_light(-vlit_unit_any_length(direction), VLIT_UNLIMITED,
                                       vec3(1.0, 0.0, 0.0), diffuse, specular, ambient);
    light.directional = true;
    return light;
}

// A point light with a cone, given the cosines of theta / 2 and phi / 2. Take those on the host:
// Vulkan's cos may be off by 2^-11.
VlitLight vlit_spot_light(VlitLight light, vec3 direction, float ci, float co, float falloff)
{
    light.axis = -vlit_unit_any_length(direction);
    light.cone_cosine = min(ci, co);
    light.cone_scale = ci > co ? 1.0 / (ci - co) : 1e30;
    light.falloff = falloff;
    return light;
}

// A point light with OpenGL's cone, given the cosine of GL_SPOT_CUTOFF, and GL_SPOT_EXPONENT.
VlitLight vlit_opengl_spot_light(VlitLight light, vec3 direction, float cosine, float exponent)
{
    light.axis = -vlit_unit_any_length(direction);
    light.cone_cosine = light.cone_floor = clamp(cosine, 0.0, 0.99999994);
    light.falloff = exponent;
    return light;
}

// For a model with d3d6 set, where d = range is dark.
VlitLight vlit_d3d6_point_light(vec3 position, float range, vec3 attenuation, vec3 color,
                                bool no_specular)
{
    VlitLight light = vlit_point_light(position, range, attenuation, color,
                                       no_specular ? vec3(0.0) : color, vec3(0.0));
    light.a0 = attenuation.x;
    light.inverse_range = range > 0.0 && range < 1e19 ? 1.0 / range : 0.0;
    light.range_squared = light.range_squared > VLIT_TINY
                              ? uintBitsToFloat(floatBitsToUint(light.range_squared) - 1u)
                              : -1.0;
    return light;
}

// ---- One light on one vertex ----

// What the steps below have found so far. vlit_shine takes them in turn; a kernel may take each for
// several lights or vertices before the next. Only vlit_shine and vlit_shine_from will stay as they
// are from one release to the next.
struct VlitPath {
    vec3 L;
    float d, d_squared, k, n_dot_l, n_dot_h, log2_n_dot_h;
};

float vlit_power(float log2_base, float power)
{
    return exp2(min(power * log2_base, VLIT_LOG2_SATURATED));
}

// By squaring. With a constant power, only the multiplications that it needs are left.
float vlit_integer_power(float x, uint power)
{
    float x2 = x * x, x4 = x2 * x2, x8 = x4 * x4, x16 = x8 * x8;
    float x32 = x16 * x16, x64 = x32 * x32, x128 = x64 * x64;
    vec4 low = mix(vec4(1.0), vec4(x, x2, x4, x8), notEqual(power & uvec4(1, 2, 4, 8), uvec4(0)));
    vec4 high = mix(vec4(1.0), vec4(x16, x32, x64, x128),
                    notEqual(power & uvec4(16, 32, 64, 128), uvec4(0)));
    return low.x * low.y * low.z * low.w * high.x * high.y * high.z * high.w;
}

float vlit_attenuation(VlitModel model, VlitLight light, float d, float d_squared)
{
    float u = 1.0 - d * light.inverse_range;
    return model.d3d6
               ? clamp(light.a0 + (light.a1 + light.a2 * u) * u, -VLIT_SATURATED, VLIT_SATURATED)
               : 1.0 / (light.a0 + light.a1 * d + light.a2 * d_squared);
}

// k times the spot factor.
float vlit_within_cone(VlitModel model, VlitLight light, vec3 L, float k)
{
    float rho = min(dot(L, light.axis), 1.0);
    float inside = (rho - light.cone_cosine) * light.cone_scale;
    float t = min(inside + light.cone_floor, 1.0);
    // The inner cone is exactly 1, which log2 does not promise. A falloff of 1 takes the plain
    // product, so that such a light gives the same bits whether or not model.falloff is set.
    bool curved = all(bvec3(model.falloff, t < 1.0, light.falloff != 1.0));
    float lit = curved
                    ? clamp(k * vlit_power(log2(t), light.falloff), -VLIT_SATURATED, VLIT_SATURATED)
                    : k * t;
    return inside > 0.0 ? lit : 0.0;
}

// The first two steps at once, where the light is known to be directional.
VlitPath vlit_directional_path(VlitLight light)
{
    return VlitPath(light.position, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0);
}

// `from` is P, but for a parallel-point light: the object's origin.
VlitPath vlit_find_path(VlitLight light, vec3 from)
{
    vec3 D = light.position - (light.directional ? vec3(0.0) : from);
    float d_squared = dot(D, D);
    float inverse_d = inversesqrt(d_squared + VLIT_TINY);
    return VlitPath(D * inverse_d, d_squared * inverse_d, d_squared, 0.0, 0.0, 0.0, 0.0);
}

void vlit_attenuate(inout VlitPath path, VlitModel model, VlitLight light)
{
    float k = vlit_attenuation(model, light, path.d, path.d_squared);
    if (model.cones)
        k = vlit_within_cone(model, light, path.L, k);
    path.k = path.d_squared <= light.range_squared ? k : 0.0;
}

void vlit_meet_surface(inout VlitPath path, VlitSurface surface)
{
    vec3 H = path.L + surface.V;
    path.n_dot_l = dot(surface.N, path.L);
    float squared = dot(H, H);
    float n_dot_h = dot(surface.N, H) * inversesqrt(squared); // not used where that is undefined
    path.n_dot_h = squared > VLIT_LEAST_HALFWAY_SQUARED ? n_dot_h : 0.0;
}

// Where N.H is not above zero the logarithm is undefined, and is not used.
void vlit_take_logarithm(inout VlitPath path, VlitSurface surface)
{
    path.log2_n_dot_h = log2(max(path.n_dot_h, surface.highlight_floor));
}

float vlit_highlight(VlitPath path, VlitModel model, VlitSurface surface)
{
    float multiplied = vlit_integer_power(max(path.n_dot_h, 0.0), model.integer_power);
    bool is_positive = path.n_dot_h > 0.0 || surface.highlight_floor > 0.0;
    float factor = model.integer_power != 0u ? min(multiplied, VLIT_SATURATED)
                   : is_positive             ? vlit_power(path.log2_n_dot_h, surface.power)
                                             : 0.0;
    return path.n_dot_l > 0.0 ? factor : 0.0;
}

VlitSums vlit_terms(VlitPath path, VlitModel model, VlitSurface surface, VlitLight light)
{
    float highlight = model.specular ? vlit_highlight(path, model, surface) : 0.0;
    return VlitSums(path.k * light.ambient, path.k * max(path.n_dot_l, 0.0) * light.diffuse,
                    path.k * highlight * light.specular);
}

VlitSums vlit_shine_from(VlitModel model, VlitSurface surface, VlitLight light, vec3 from)
{
    VlitPath path = vlit_find_path(light, from);
    vlit_attenuate(path, model, light);
    vlit_meet_surface(path, surface);
    vlit_take_logarithm(path, surface);
    return vlit_terms(path, model, surface, light);
}

VlitSums vlit_shine(VlitModel model, VlitSurface surface, VlitLight light)
{
    return vlit_shine_from(model, surface, light, surface.P);
}

// ---- From the sums to the colours, which are then clamped once. Without a separate specular
// colour, OpenGL first adds the specular rgb to the diffuse ----

VlitSums vlit_no_light()
{
    return VlitSums(vec3(0.0), vec3(0.0), vec3(0.0));
}

void vlit_add(inout VlitSums sums, VlitSums terms)
{
    sums.ambient += terms.ambient;
    sums.diffuse += terms.diffuse;
    sums.specular += terms.specular;
}

vec4 vlit_diffuse(VlitSums sums, vec3 Ga, vec3 Ca, vec4 Cd, vec3 Ce)
{
    return vec4(Ce + Ca * (Ga + sums.ambient) + Cd.rgb * sums.diffuse, Cd.a);
}

vec4 vlit_specular(VlitSums sums, vec4 Cs)
{
    return vec4(Cs.rgb * sums.specular, Cs.a);
}

// ---- Fog, at f = |P.z| or |P|. The factor replaces the specular alpha ----

float vlit_fog_linear(float f, float start, float end)
{
    return start == end ? float(f < end) : clamp((end - f) / (end - start), 0.0, 1.0);
}

float vlit_fog_exp(float f, float density)
{
    return exp(min(-f * density, 0.0));
}

float vlit_fog_exp2(float f, float density)
{
    return exp(-(f * density) * (f * density));
}

// Any of these, from the numbers that vlit's host code prepares; not for your own use. The curves
// are 1 for exp, 2 for exp2, 3 for linear, and 4 for linear with start = end.
float vlit_planned_fog(uint curve, float f, float end, float scale)
{
    float scaled = f * scale;
    return curve == 4u   ? float(f < end)
           : curve == 3u ? clamp((end - f) * scale, 0.0, 1.0)
                         : exp2(curve == 1u ? -max(scaled, 0.0) : -scaled * scaled);
}

#endif
