#version 450
#include "stages.glsl"

layout(location = 0) flat in vec4 passed[10];
layout(location = 0) out vec4 pixel;

void main()
{
    VlitVertex vertex = vertex_from(passed);
    int row = int(gl_FragCoord.y);
#if STAGE == POSED_THEN_LIT
    pixel = passed[0].w != 0.0 ? output_of(vlit_light_posed(vertex), row) : vec4(0.0);
#else
    pixel = output_of(vlit_light_vertex(vertex), row);
#endif
}
