// What stages.vert and stages.frag share. STAGE is a shader_stage of stages.h.
#define IN_VERTEX 0
#define IN_FRAGMENT 1
#define POSED_THEN_LIT 2
#define WITHOUT_PALETTE 3

#define VLIT_SET 1
#define VLIT_BINDING 3
#define VLIT_FIRST_CONSTANT_ID 7
#if STAGE != WITHOUT_PALETTE
#define VLIT_PALETTE_BINDING 5
#endif
#include "vlit_shader.glsl"

VlitVertex vertex_from(vec4 attributes[10])
{
    VlitVertex vertex = vlit_vertex(attributes[0].xyz, attributes[1].xyz);
    vertex.color1 = attributes[2];
    vertex.color2 = attributes[3];
    vertex.color3 = attributes[4];
    vertex.color4 = attributes[5];
    vertex.weights = attributes[6];
    vertex.indices = uvec4(attributes[7]);
    vertex.position2 = attributes[8].xyz;
    vertex.normal2 = attributes[9].xyz;
    return vertex;
}

// The geometry outputs are those of the identity as the projection.
vec4 output_of(VlitLitVertex lit, int row)
{
    return row == 0   ? lit.diffuse
           : row == 1 ? lit.specular
           : row == 2 ? lit.position
                      : vec4(lit.normal, 0.0);
}
