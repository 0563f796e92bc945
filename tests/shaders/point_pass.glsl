// Each vertex is a point on a pixel of its own, in a row for each instance.
void place_point()
{
    const vec2 TARGET = vec2(1024.0, 4.0);
    gl_Position =
        vec4((vec2(gl_VertexIndex, gl_InstanceIndex) + 0.5) / TARGET * 2.0 - 1.0, 0.0, 1.0);
    gl_PointSize = 1.0;
}
