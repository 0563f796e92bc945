#version 450
/* The least that any lighting shader must do: load a whole vertex and store two words. The buffers
 * are padded to whole groups, so there is not even a bounds check. */

layout(local_size_x_id = 0) in;

layout(binding = 0) uniform usamplerBuffer vertices;
layout(binding = 1, std430) writeonly buffer Colors
{
    uvec2 colors[];
};

void main()
{
    int index = int(gl_GlobalInvocationID.x);
    uvec4 folded = texelFetch(vertices, 2 * index) ^ texelFetch(vertices, 2 * index + 1);
    colors[index] = folded.xy ^ folded.zw;
}
