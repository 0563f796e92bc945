// What vlit/shader.h writes for vlit_shader.glsl. Use no name from here in your own shader: any may
// change. The library includes this file too, for the numbers.
//
// Compiled shaders must keep working with newer libraries. So a change to this layout, or to what a
// field means, takes a new VLIT_SHADER_VERSION, and the library goes on writing the older ones.
#ifndef VLIT_SHADER_LAYOUT_GLSL
#define VLIT_SHADER_LAYOUT_GLSL

// Where each field of the key starts. It ends where the next starts, and lies within one word.
#define VLIT_KEY_SPECIALIZED 0 // always 1, so a constant of 0 is one that was not given
#define VLIT_KEY_LIT 1
#define VLIT_KEY_SPECULAR 2
#define VLIT_KEY_D3D6 3
#define VLIT_KEY_DIFFUSE_SOURCE 4
#define VLIT_KEY_SPECULAR_SOURCE 7
#define VLIT_KEY_AMBIENT_SOURCE 10
#define VLIT_KEY_EMISSIVE_SOURCE 13
#define VLIT_KEY_LOCAL_VIEWER 16
#define VLIT_KEY_HAS_NORMAL 17
#define VLIT_KEY_NORMALIZE 18
#define VLIT_KEY_FOG_CURVE 19
#define VLIT_KEY_RADIAL_FOG 22
#define VLIT_KEY_UNCLAMPED 23
#define VLIT_KEY_ADDS_HIGHLIGHTS 24
#define VLIT_KEY_FIXED_ALPHA 25
#define VLIT_KEY_INFLUENCES 26
#define VLIT_KEY_DERIVES_WEIGHT 29
#define VLIT_KEY_INDEXED 30
#define VLIT_KEY_TWEENED 31
// The lights are sorted: directional, point, spot. Each of these is the end of a group.
#define VLIT_KEY_DIRECTIONAL_END 32
#define VLIT_KEY_POINT_END 36
#define VLIT_KEY_SPOT_END 40
#define VLIT_KEY_FALLOFF 44

// A bone is three rows of its matrix to camera space, and three of its normal matrix.
#define VLIT_PALETTE_BONE_ROWS 6

#ifndef VLIT_LAYOUT_NUMBERS_ONLY

// The fields of VlitLight, in camera space.
struct VlitUniformLight {
    vec3 position;
    float range_squared;
    vec3 diffuse;
    float a0;
    vec3 specular;
    float a1;
    vec3 ambient;
    float a2;
    vec3 axis;
    float cone_cosine;
    float cone_scale, falloff, inverse_range, cone_floor;
};

// As `uniform_block` in src/shader/block.c.
layout(std140, column_major, set = VLIT_SET, binding = VLIT_BINDING) uniform VlitUniforms
{
    mat3x4 position, normal;
    vec4 diffuse, specular;
    vec3 ambient;
    float power;
    vec3 base;
    float highlight_floor;
    float fog_end, fog_scale, viewer_sign, missing_normal_z;
    float tween;
    float negligible_weight; // what rounding the stored weights can leave of a last weight of 0
    uint matrix_count;
    uint first_row; // of the draw's palette
    uint last_bone; // it also serves for the matrices after it, which are equal to it
    uint zero;
    uvec2 key[1];
    VlitUniformLight lights[8];
}
vlit_uniforms;

#ifdef VLIT_PALETTE_BINDING
layout(std430, set = VLIT_SET, binding = VLIT_PALETTE_BINDING) readonly buffer VlitPalette
{
    vec4 rows[];
}
vlit_palette;
#endif

layout(constant_id = VLIT_FIRST_CONSTANT_ID) const uint VLIT_KEY_LOW = 0u;
layout(constant_id = VLIT_FIRST_CONSTANT_ID + 1) const uint VLIT_KEY_HIGH = 0u;

// The constants pass through a variable, since SwiftShader does not fold OpSpecConstantOp.
uvec2 vlit_given_key()
{
    uvec2 given = uvec2(0u);
    given.x = VLIT_KEY_LOW;
    given.y = VLIT_KEY_HIGH;
    return given;
}

// A pipeline that was given no constants reads the key from the block. It goes through an index,
// since the lavapipe of Mesa 22 compiles a shader again at each draw if it branches on a plain
// uniform.
uint vlit_key_field(int start, int bits)
{
    uvec2 given = vlit_given_key();
    uvec2 key = mix(given, vlit_uniforms.key[vlit_uniforms.zero], bvec2(given.x == 0u));
    return (start < 32 ? key.x : key.y) >> (start & 31) & ((1u << bits) - 1u);
}

bool vlit_key_flag(int start)
{
    return vlit_key_field(start, 1) != 0u;
}

#endif
#endif
