// The whole of fixed-function lighting, under the state that vlit/shader.h wrote, for any stage.
//
//     #define VLIT_SET 0                  these three are 0 if they are not defined
//     #define VLIT_BINDING 0              a dynamic uniform buffer
//     #define VLIT_FIRST_CONSTANT_ID 0    vlit takes this one and the next
//     #define VLIT_PALETTE_BINDING 1      only for blending: the same buffer, as a storage buffer
//     #include "vlit_shader.glsl"
//
//     VlitVertex vertex = vlit_vertex(position, normal);
//     vertex.color1 = color;
//     VlitLitVertex lit = vlit_light_vertex(vertex);
//     gl_Position = projection * lit.position;
//
// The interface is these macros, the two structs, which may gain members, and the three functions
// marked "Public". As in vlit_lighting.glsl, no function returns early.
#ifndef VLIT_SHADER_GLSL
#define VLIT_SHADER_GLSL

#ifndef VLIT_SET
#define VLIT_SET 0
#endif
#ifndef VLIT_BINDING
#define VLIT_BINDING 0
#endif
#ifndef VLIT_FIRST_CONSTANT_ID
#define VLIT_FIRST_CONSTANT_ID 0
#endif

#include "vlit_lighting.glsl"
#include "vlit_shader_layout.glsl"

// Set the attributes that the host was told of. The others are not looked at.
struct VlitVertex {
    vec3 position, normal;
    vec4 color1, color2, color3, color4; // red first
    vec4 weights;
    uvec4 indices;
    vec3 position2, normal2;
};

struct VlitLitVertex {
    vec4 diffuse, specular; // with fog on, specular.a is its factor
    vec4 position;          // blended or tweened, and in camera space, with w = 1
    vec3 normal;            // as it was lit, in camera space
    bool valid;             // false for NaN, infinity or a missing matrix; the rest is then zero
};

// Public.
VlitVertex vlit_vertex(vec3 position, vec3 normal)
{
    return VlitVertex(position, normal, vec4(1.0), vec4(0.0), vec4(0.0), vec4(0.0), vec4(0.0),
                      uvec4(0u), position, normal);
}

// ---- To camera space ----

// By the exponents, since a compiler may assume that isnan is false.
bool vlit_is_finite(vec4 v)
{
    uvec4 carries = (floatBitsToUint(v) & 0x7f800000u) + 0x00800000u;
    return int(carries.x | carries.y | carries.z | carries.w) >= 0;
}

bool vlit_is_finite(vec3 v)
{
    return vlit_is_finite(vec4(v, 0.0));
}

vec3 vlit_finite_or_zero(vec3 v)
{
    return mix(vec3(0.0), v, bvec3(vlit_is_finite(v)));
}

#ifdef VLIT_PALETTE_BINDING
mat3x4 vlit_palette_rows(uint first)
{
    return mat3x4(vlit_palette.rows[first], vlit_palette.rows[first + 1u],
                  vlit_palette.rows[first + 2u]);
}

// `rest` is 1 minus the weights so far.
void vlit_add_bone(inout VlitBlend blend, inout float rest, inout bool valid, uint i,
                   float given_weight, uint given_index)
{
    uint influences = vlit_key_field(VLIT_KEY_INFLUENCES, 3);
    if (i < influences) {
        bool derived = i + 1u == influences && vlit_key_flag(VLIT_KEY_DERIVES_WEIGHT);
        float weight = derived ? rest : given_weight;
        rest -= weight;
        uint index = vlit_key_flag(VLIT_KEY_INDEXED) ? given_index : i;
        bool exists = index < vlit_uniforms.matrix_count;
        bool unused = derived ? abs(weight) < vlit_uniforms.negligible_weight : weight == 0.0;
        valid = all(bvec3(valid, vlit_is_finite(vec4(weight)), exists || unused));
        weight = exists ? weight : 0.0;

        uint bone = min(index, vlit_uniforms.last_bone);
        uint row = vlit_uniforms.first_row + bone * uint(VLIT_PALETTE_BONE_ROWS);
        blend.position += weight * vlit_palette_rows(row);
        blend.normal += weight * mat3(vlit_palette_rows(row + 3u));
    }
}
#endif

VlitBlend vlit_to_camera(VlitVertex vertex, inout bool valid)
{
    VlitBlend blend = VlitBlend(vlit_uniforms.position, mat3(vlit_uniforms.normal));
    if (vlit_key_field(VLIT_KEY_INFLUENCES, 3) > 0u) {
#ifdef VLIT_PALETTE_BINDING
        blend = vlit_no_blend();
        float rest = 1.0;
        vlit_add_bone(blend, rest, valid, 0u, vertex.weights.x, vertex.indices.x);
        vlit_add_bone(blend, rest, valid, 1u, vertex.weights.y, vertex.indices.y);
        vlit_add_bone(blend, rest, valid, 2u, vertex.weights.z, vertex.indices.z);
        vlit_add_bone(blend, rest, valid, 3u, vertex.weights.w, vertex.indices.w);
#else
        valid = false; // every matrix is missing
#endif
    }
    return blend;
}

// Tweens or blends the position and the normal, and moves them to camera space.
void vlit_pose(inout VlitVertex vertex, out bool valid)
{
    bool has_normal = vlit_key_flag(VLIT_KEY_HAS_NORMAL);
    vec3 position = vertex.position;
    vec3 normal = has_normal ? vlit_finite_or_zero(vertex.normal)
                             : vec3(0.0, 0.0, vlit_uniforms.missing_normal_z);
    valid = vlit_is_finite(position);
    if (vlit_key_flag(VLIT_KEY_TWEENED)) {
        valid = valid && vlit_is_finite(vertex.position2);
        position = vlit_tween(position, vertex.position2, vlit_uniforms.tween);
        if (has_normal)
            normal = vlit_tween(normal, vlit_finite_or_zero(vertex.normal2), vlit_uniforms.tween);
    }
    VlitBlend to_camera = vlit_to_camera(vertex, valid);
    vertex.position = vlit_blended_position(to_camera, position);
    vertex.normal = vlit_blended_normal(to_camera, normal);
}

// ---- The lights ----

VlitSurface vlit_find_surface(vec3 P, vec3 normal)
{
    vec3 N = vlit_key_flag(VLIT_KEY_NORMALIZE) ? vlit_unit_any_length(normal) : normal;
    vec3 V = vlit_key_flag(VLIT_KEY_LOCAL_VIEWER) ? vlit_unit(-P)
                                                  : vec3(0.0, 0.0, vlit_uniforms.viewer_sign);
    VlitSurface surface = vlit_surface(P, N, V, vlit_uniforms.power);
    surface.highlight_floor = vlit_uniforms.highlight_floor;
    return surface;
}

// The host has added the directional lights' ambient colours to the global one.
VlitLight vlit_load_light(uint i, bool directional)
{
    VlitUniformLight light = vlit_uniforms.lights[i];
    return VlitLight(light.position, light.range_squared, light.diffuse, light.a0, light.specular,
                     light.a1, directional ? vec3(0.0) : light.ambient, light.a2, light.axis,
                     light.cone_cosine, light.cone_scale, light.falloff, light.inverse_range,
                     light.cone_floor, directional);
}

void vlit_add_light(inout VlitSums sums, VlitSurface surface, uint i)
{
    if (i < vlit_key_field(VLIT_KEY_SPOT_END, 4)) {
        VlitModel model = vlit_model(vlit_key_flag(VLIT_KEY_SPECULAR));
        model.d3d6 = vlit_key_flag(VLIT_KEY_D3D6);
        model.cones = i >= vlit_key_field(VLIT_KEY_POINT_END, 4);
        model.falloff = vlit_key_flag(VLIT_KEY_FALLOFF);
        bool directional = i < vlit_key_field(VLIT_KEY_DIRECTIONAL_END, 4);
        VlitLight light = vlit_load_light(i, directional);
        VlitPath path = vlit_directional_path(light);
        if (!directional) {
            path = vlit_find_path(light, surface.P);
            vlit_attenuate(path, model, light);
        }
        vlit_meet_surface(path, surface);
        vlit_take_logarithm(path, surface);
        vlit_add(sums, vlit_terms(path, model, surface, light));
    }
}

// With constants, the lights are written out, so that each one's type is known whether or not a
// driver unrolls loops. Without them a loop keeps the code small, and quick to compile.
VlitSums vlit_sum_lights(VlitSurface surface)
{
    VlitSums sums = vlit_no_light();
    if (vlit_given_key().x != 0u) {
        vlit_add_light(sums, surface, 0u);
        vlit_add_light(sums, surface, 1u);
        vlit_add_light(sums, surface, 2u);
        vlit_add_light(sums, surface, 3u);
        vlit_add_light(sums, surface, 4u);
        vlit_add_light(sums, surface, 5u);
        vlit_add_light(sums, surface, 6u);
        vlit_add_light(sums, surface, 7u);
    } else {
        for (uint i = 0u; i < vlit_key_field(VLIT_KEY_SPOT_END, 4); i++)
            vlit_add_light(sums, surface, i);
    }
    return sums;
}

// ---- The colours ----

// `field` is one of the key's four sources.
vec4 vlit_select_color(int field, VlitVertex vertex, vec4 material, inout bool valid)
{
    uint source = vlit_key_field(field, 3);
    vec4 color = mix(material, vertex.color1, bvec4(source == 1u));
    color = mix(color, vertex.color2, bvec4(source == 2u));
    color = mix(color, vertex.color3, bvec4(source == 3u));
    color = mix(color, vertex.color4, bvec4(source == 4u));
    if (source != 0u)
        valid = all(bvec2(valid, vlit_is_finite(color)));
    return color;
}

float vlit_fog_factor(uint curve, vec3 P)
{
    float f = vlit_key_flag(VLIT_KEY_RADIAL_FOG) ? length(P) : abs(P.z);
    return vlit_planned_fog(curve, f, vlit_uniforms.fog_end, vlit_uniforms.fog_scale);
}

// The vertex is in camera space.
VlitLitVertex vlit_shade(VlitVertex vertex, bool valid)
{
    VlitSurface surface = vlit_find_surface(vertex.position, vertex.normal);
    VlitSums sums = vlit_sum_lights(surface);

    vec4 diffuse = vlit_select_color(VLIT_KEY_DIFFUSE_SOURCE, vertex, vlit_uniforms.diffuse, valid);
    vec4 specular =
        vlit_select_color(VLIT_KEY_SPECULAR_SOURCE, vertex, vlit_uniforms.specular, valid);
    if (vlit_key_flag(VLIT_KEY_LIT)) {
        // `base` holds what the material gives of Ce + Ca * Ga. `ambient` is Ca if the material
        // gives that, and otherwise Ga.
        vec4 ambient = vec4(vlit_uniforms.ambient, 0.0);
        vec3 Ce = vlit_select_color(VLIT_KEY_EMISSIVE_SOURCE, vertex, vec4(0.0), valid).rgb;
        vec3 Ca = vlit_select_color(VLIT_KEY_AMBIENT_SOURCE, vertex, ambient, valid).rgb;
        vec3 Ga = vlit_key_field(VLIT_KEY_AMBIENT_SOURCE, 3) != 0u ? ambient.rgb : vec3(0.0);
        diffuse = vlit_diffuse(sums, Ga, Ca, diffuse, vlit_uniforms.base + Ce);
    }
    if (vlit_key_flag(VLIT_KEY_SPECULAR))
        specular = vlit_specular(sums, specular);
    if (vlit_key_flag(VLIT_KEY_ADDS_HIGHLIGHTS)) {
        diffuse.rgb += specular.rgb;
        specular.rgb = vec3(0.0);
    }
    if (vlit_key_flag(VLIT_KEY_FIXED_ALPHA))
        specular.a = vlit_uniforms.specular.a;
    uint fog_curve = vlit_key_field(VLIT_KEY_FOG_CURVE, 3);
    if (fog_curve != 0u)
        specular.a = vlit_fog_factor(fog_curve, surface.P);
    if (!vlit_key_flag(VLIT_KEY_UNCLAMPED)) {
        diffuse = clamp(diffuse, 0.0, 1.0);
        specular = clamp(specular, 0.0, 1.0);
    }
    return VlitLitVertex(mix(vec4(0.0), diffuse, bvec4(valid)),
                         mix(vec4(0.0), specular, bvec4(valid)),
                         mix(vec4(0.0), vec4(surface.P, 1.0), bvec4(valid)),
                         mix(vec3(0.0), surface.N, bvec3(valid)), valid);
}

// Public. The vertex is in the object's space, as it is stored.
VlitLitVertex vlit_light_vertex(VlitVertex vertex)
{
    bool valid;
    vlit_pose(vertex, valid);
    return vlit_shade(vertex, valid);
}

// Public. For a position and a normal that vlit_light_vertex gave, such as those that a fragment
// shader gets interpolated.
VlitLitVertex vlit_light_posed(VlitVertex vertex)
{
    vertex.normal = vlit_finite_or_zero(vertex.normal);
    return vlit_shade(vertex, vlit_is_finite(vertex.position));
}

#endif
