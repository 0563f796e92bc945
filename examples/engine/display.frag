#version 450

layout(location = 0) in vec4 diffuse;
layout(location = 1) in vec4 specular;

layout(location = 0) out vec4 pixel;

// The specular alpha is the fog factor, and the fog is black.
void main()
{
    pixel = vec4(min(diffuse.rgb + specular.rgb, 1.0) * specular.a, 1.0);
}
