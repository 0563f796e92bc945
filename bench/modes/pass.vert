#version 450
/* A port's vertex shader. With LIGHTS it lights the vertex itself, and otherwise it is given the
 * colours. */
#extension GL_GOOGLE_include_directive : require

#ifdef LIGHTS
#include "vlit_shader.glsl"
layout(location = 3) in vec3 normal;
#endif

/* If set, each vertex is a point in a pixel of its own, so that its colours can be compared. */
layout(constant_id = 2) const bool PROBE = false;

layout(push_constant) uniform Push
{
    mat4 to_clip;
    uint first_pixel, width, height; /* of the probe */
};

layout(location = 0) in vec3 position;
layout(location = 1) in vec4 color1;
layout(location = 2) in vec4 color2;
layout(location = 0) out vec4 diffuse;
layout(location = 1) out vec4 specular;

void main()
{
#ifdef LIGHTS
    VlitVertex vertex = vlit_vertex(position, normal);
    vertex.color1 = color1;
    vertex.color2 = color2;
    VlitLitVertex lit = vlit_light_vertex(vertex);
    diffuse = lit.diffuse;
    specular = lit.specular;
#else
    diffuse = color1;
    specular = color2;
#endif
    gl_Position = to_clip * vec4(position, 1);
    if (PROBE) {
        uint pixel = first_pixel + uint(gl_VertexIndex);
        vec2 center = vec2(pixel % width, pixel / width) + 0.5;
        gl_Position = vec4(2 * center / vec2(width, height) - 1, 0, 1);
        gl_PointSize = 1;
    }
}
