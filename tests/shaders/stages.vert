#version 450
#include "point_pass.glsl"
#include "stages.glsl"

layout(location = 0) in vec4 attributes[10];

#if STAGE == IN_VERTEX || STAGE == WITHOUT_PALETTE
layout(location = 0) flat out vec4 color;

void main()
{
    color = output_of(vlit_light_vertex(vertex_from(attributes)), gl_InstanceIndex);
    place_point();
}
#else
layout(location = 0) flat out vec4 passed[10];

void main()
{
    passed = attributes;
#if STAGE == POSED_THEN_LIT
    VlitLitVertex posed = vlit_light_vertex(vertex_from(attributes));
    passed[0] = posed.position;
    passed[1].xyz = posed.normal;
#endif
    place_point();
}
#endif
