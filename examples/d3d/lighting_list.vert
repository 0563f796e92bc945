#version 450

layout(push_constant) uniform Push
{
    mat4 transform;
};

layout(location = 0) in vec3 position;
layout(location = 1) in vec4 lit_diffuse;
layout(location = 2) in vec4 lit_specular;
layout(location = 0) out vec4 diffuse;
layout(location = 1) out vec4 specular;

void main()
{
    gl_Position = transform * vec4(position, 1.0);
    diffuse = lit_diffuse;
    specular = lit_specular;
}
