#version 450
#extension GL_GOOGLE_include_directive : require

#include "vlit_shader.glsl"

layout(push_constant) uniform Push
{
    mat4 transform;
};

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec4 color;
layout(location = 0) out vec4 diffuse;
layout(location = 1) out vec4 specular;

void main()
{
    VlitVertex vertex = vlit_vertex(position, normal);
    vertex.color1 = color;
    VlitLitVertex lit = vlit_light_vertex(vertex);

    gl_Position = transform * vec4(position, 1.0);
    diffuse = lit.diffuse;
    specular = lit.specular;
}
