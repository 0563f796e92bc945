// The choices that make a kernel. Each is a specialization constant, except in the general
// pipeline, which reads them from the header and so can stand in for any other.

layout(local_size_x_id = VLIT_ID_GROUP_SIZE) in;

layout(set = 0, binding = VLIT_BINDING_HEADER, std140) uniform Header
{
    uvec4 header[VLIT_HEADER_QUADS];
};

#define UNROLLED(i, count) [[unroll]] for (uint i = 0; i < (count); i++)

#if GENERAL
#define CHOICE(type, name, id) type name = type(header[VLIT_HEADER_CHOICES + (id) / 4][(id) % 4])
const uint GROUP_SIZE = VLIT_BLOCK_VERTICES, UNROLL = 1;
#define EACH_LIGHT(i, count) for (uint i = 0; i < (count); i++)
#else
// Each goes through a variable, so that expressions of them are ordinary instructions and not
// OpSpecConstantOp, which SwiftShader would not fold: see src/vulkan/freeze.h.
#define CHOICE(type, name, id)                                                                     \
    layout(constant_id = id) const type CONSTANT_##name = type(0);                                 \
    type name = CONSTANT_##name
CHOICE(uint, GROUP_SIZE, VLIT_ID_GROUP_SIZE);
layout(constant_id = VLIT_ID_UNROLL) const uint UNROLL = 1;
#define EACH_LIGHT(i, count) UNROLLED (i, count)
#endif

CHOICE(uint, DIFFUSE_SOURCE, VLIT_ID_DIFFUSE_SOURCE);
CHOICE(uint, SPECULAR_SOURCE, VLIT_ID_SPECULAR_SOURCE);
CHOICE(uint, AMBIENT_SOURCE, VLIT_ID_AMBIENT_SOURCE);
CHOICE(uint, EMISSIVE_SOURCE, VLIT_ID_EMISSIVE_SOURCE);

CHOICE(bool, LIT, VLIT_ID_LIT);
CHOICE(bool, SPECULAR, VLIT_ID_SPECULAR);
CHOICE(bool, D3D6, VLIT_ID_D3D6);
CHOICE(bool, LOCAL_VIEWER, VLIT_ID_LOCAL_VIEWER);
CHOICE(bool, NORMALIZE, VLIT_ID_NORMALIZE);
CHOICE(uint, FOG_CURVE, VLIT_ID_FOG_CURVE);
CHOICE(bool, RADIAL_FOG, VLIT_ID_RADIAL_FOG);
CHOICE(bool, UNCLAMPED, VLIT_ID_UNCLAMPED);
CHOICE(bool, OBJECT_SPACE, VLIT_ID_OBJECT_SPACE);

CHOICE(uint, POSITION_FORMAT, VLIT_ID_INPUT_FORMATS + 0);
CHOICE(uint, NORMAL_FORMAT, VLIT_ID_INPUT_FORMATS + 1);
CHOICE(uint, COLOR1_FORMAT, VLIT_ID_INPUT_FORMATS + 2);
CHOICE(uint, COLOR2_FORMAT, VLIT_ID_INPUT_FORMATS + 3);
CHOICE(uint, COLOR3_FORMAT, VLIT_ID_INPUT_FORMATS + 4);
CHOICE(uint, COLOR4_FORMAT, VLIT_ID_INPUT_FORMATS + 5);
CHOICE(uint, DIFFUSE_FORMAT, VLIT_ID_OUTPUT_FORMATS + 0);
CHOICE(uint, SPECULAR_FORMAT, VLIT_ID_OUTPUT_FORMATS + 1);

CHOICE(uint, GROUP_VERTICES, VLIT_ID_GROUP_VERTICES);
CHOICE(uint, FETCH, VLIT_ID_FETCH);
CHOICE(uint, POSITION_WORD, VLIT_ID_INPUT_WORDS + 0);
CHOICE(uint, NORMAL_WORD, VLIT_ID_INPUT_WORDS + 1);
CHOICE(uint, COLOR1_WORD, VLIT_ID_INPUT_WORDS + 2);
CHOICE(uint, COLOR2_WORD, VLIT_ID_INPUT_WORDS + 3);
CHOICE(uint, COLOR3_WORD, VLIT_ID_INPUT_WORDS + 4);
CHOICE(uint, COLOR4_WORD, VLIT_ID_INPUT_WORDS + 5);
CHOICE(bool, BATCHED, VLIT_ID_BATCHED);
CHOICE(bool, ORDERED, VLIT_ID_ORDERED);

CHOICE(uint, LIGHTS, VLIT_ID_LIGHTS);
CHOICE(uint, DIRECTIONAL_LIGHTS, VLIT_ID_DIRECTIONAL_LIGHTS);
CHOICE(uint, POINT_LIGHTS, VLIT_ID_POINT_LIGHTS);
CHOICE(uint, SPOT_LIGHTS, VLIT_ID_SPOT_LIGHTS);
#define RIG_LIGHTS (DIRECTIONAL_LIGHTS + POINT_LIGHTS + SPOT_LIGHTS)
CHOICE(uint, TRAITS, VLIT_ID_TRAITS);
CHOICE(uint, INTEGER_POWER, VLIT_ID_INTEGER_POWER);
CHOICE(uint, SUM, VLIT_ID_SUM);

bool has_trait(uint trait)
{
    return (TRAITS & trait) != 0;
}

// An invocation lights UNROLL vertices side by side, so that they share each light that it loads.
#define EACH_VERTEX(v) UNROLLED (v, UNROLL)
#define EACH_PATH(i, v)                                                                            \
    EACH_LIGHT (i, RIG_LIGHTS)                                                                     \
        EACH_VERTEX (v)
