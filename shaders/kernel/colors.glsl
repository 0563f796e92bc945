// From the sums to the colours, and to the words that are stored.

vec4 select_color(uint source, Vertex vertex, vec4 material)
{
    vec4 color = model.color1_format != NONE && source == 1 ? vertex.color1 : material;
    color = model.color2_format != NONE && source == 2 ? vertex.color2 : color;
    color = model.color3_format != NONE && source == 3 ? vertex.color3 : color;
    return model.color4_format != NONE && source == 4 ? vertex.color4 : color;
}

float fog_factor(vec3 P, Constants constants)
{
    float depth = dot(P, constants.depth_axis) + constants.depth_offset;
    float f = model.radial_fog ? distance(P, eye_of(constants)) : abs(depth);
    return vlit_planned_fog(model.fog_curve, f, constants.fog_end, constants.fog_scale);
}

struct Colors {
    vec4 diffuse, specular;
};

Colors find_colors(Vertex vertex, VlitSurface surface, VlitSums sums, Constants constants)
{
    vec4 diffuse = select_color(model.diffuse_source, vertex, constants.diffuse);
    vec4 specular = select_color(model.specular_source, vertex, constants.specular);
    if (model.lit) {
        // What the material gives of Ce and of Ca * Ga is already in `base`.
        vec3 Ce = constants.base + select_color(model.emissive_source, vertex, vec4(0)).rgb;
        vec3 Ca = select_color(model.ambient_source, vertex, vec4(constants.ambient, 0)).rgb;
        vec3 Ga = model.ambient_source != 0 ? constants.ambient : vec3(0);
        diffuse = vlit_diffuse(sums, Ga, Ca, diffuse, Ce);
    }
    if (model.specular)
        specular = vlit_specular(sums, specular);
    if (model.adds_highlights) {
        diffuse.rgb += specular.rgb;
        specular.rgb = vec3(0);
    }
    if (model.fixed_alpha)
        specular.a = constants.specular.a;
    if (model.fog_curve != VLIT_CURVE_NONE)
        specular.a = fog_factor(surface.P, constants);
    return Colors(diffuse, specular);
}

// Selecting last also keeps LLVM from moving the packing into lavapipe's loop over the lanes.
uvec4 output_words(Vertex vertex, uint format, vec4 value, bool unclamped)
{
    return mix(uvec4(0), encode(format, value, unclamped), bvec4(vertex.valid));
}

void store_colors(Vertex vertex, Colors colors)
{
    uvec4 diffuse = output_words(vertex, model.diffuse_output, colors.diffuse, model.unclamped);
    uvec4 specular = output_words(vertex, model.specular_output, colors.specular, model.unclamped);
    if (vertex.wanted) {
        STORE(0, model.diffuse_output, vertex.outputs, diffuse)
        STORE(1, model.specular_output, vertex.outputs, specular)
    }
}

void store_geometry(Vertex vertex, VlitSurface surface, mat4 projection)
{
    uvec4 position = output_words(vertex, FLOAT4, projection * vec4(surface.P, 1), true);
    uvec4 normal = output_words(vertex, model.normal_output, vec4(surface.N, 0), true);
    if (vertex.wanted) {
        STORE(2, model.position_output, vertex.outputs, position)
        STORE(3, model.normal_output, vertex.outputs, normal)
    }
}
