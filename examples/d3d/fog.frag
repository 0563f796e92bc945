// This game always has fog, and its vertices have no specular colour of their own. In general, add
// the specular colour only under SPECULARENABLE, and apply the fog only under FOGENABLE.
#version 450

layout(location = 0) in vec4 diffuse;
layout(location = 1) in vec4 specular; // its alpha is the fog factor
layout(location = 0) out vec4 pixel;

const vec3 FOG_COLOR = vec3(0.05, 0.06, 0.1);

void main()
{
    pixel = vec4(mix(FOG_COLOR, min(diffuse.rgb + specular.rgb, 1.0), specular.a), diffuse.a);
}
