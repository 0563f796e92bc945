// The descriptors that every kernel has.
#extension GL_EXT_control_flow_attributes : require
#if ADDRESSES
#extension GL_EXT_buffer_reference : require
#extension GL_EXT_buffer_reference_uvec2 : require
#endif

#include "layout.h"

#define UNROLL(i, count) [[unroll]] for (uint i = 0; i < (count); i++)

layout(set = 0, binding = VLIT_BINDING_HEADER, std140) uniform HeaderBuffer
{
    uvec4 header_data[VLIT_HEADER_SIZE];
};

// The workgroup's z is 0. It keeps Mesa 22 from compiling the kernel again for each header's
// values.
uvec4 header_uvec4(uint offset)
{
    return header_data[offset] + gl_WorkGroupID.z;
}

#if LAVAPIPE
// It loads from a storage buffer lane by lane, with a branch for each word, but it gathers texels.
layout(set = 0, binding = VLIT_BINDING_TEXELS) uniform utextureBuffer texels[VLIT_TEXELS];
#define table_uvec4(offset) texelFetch(texels[VLIT_TEXELS_TABLE], int(offset))
#define table_word(offset) texelFetch(texels[VLIT_TEXELS_TABLE_WORDS], int(offset)).x
#else
layout(set = 0, binding = VLIT_BINDING_TABLE, std430) readonly buffer Table
{
    uvec4 table[];
};
#define table_uvec4(offset) table[offset]
#define table_word(offset) table[(offset) / 4][(offset) % 4]
#endif

// A device with few storage buffers has none to spare for the lights.
#if LIGHT_TEXELS
layout(set = 0, binding = VLIT_BINDING_LIGHTS) uniform utextureBuffer light_texels[2];
#define lights_word(offset) texelFetch(light_texels[0], int(offset)).x
#define lights_uvec4(offset) texelFetch(light_texels[1], int(offset))
#else
layout(set = 0, binding = VLIT_BINDING_LIGHTS, std430) readonly buffer Lights
{
    uvec4 lights[];
};
#define lights_word(offset) lights[(offset) / 4][(offset) % 4]
#define lights_uvec4(offset) lights[offset]
#endif

#define set_word(offset) lights_word(4 * header.light_set + (offset))
#define set_uvec4(offset) lights_uvec4(header.light_set + (offset))

#if ADDRESSES
layout(buffer_reference, std430, buffer_reference_align = 4) buffer WordPointer
{
    uint words[];
};
#endif

// The high word matters only to a device address.
uvec2 add_bytes(uvec2 address, uint bytes)
{
    uint low = address.x + bytes;
    return uvec2(low, address.y + uint(low < bytes));
}
