#version 450
/* With PROBE a pixel is a vertex's pair of colours, as the comparison reads them. */

layout(location = 0) in vec4 diffuse;
layout(location = 1) in vec4 specular;

#ifdef PROBE
layout(location = 0) out uvec2 pair;
#else
layout(location = 0) out vec4 color;
#endif

void main()
{
#ifdef PROBE
    pair = uvec2(packUnorm4x8(diffuse.bgra), packUnorm4x8(specular.bgra));
#else
    color = diffuse + vec4(specular.rgb, 0);
#endif
}
