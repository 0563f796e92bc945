// From a vertex in memory to the surface that is lit: tweened or blended, and in camera space.

struct Vertex {
    bool wanted; // if not, the invocation is idle, and stores nothing
    bool valid;  // if not, its outputs are zero
    vec3 position, normal;
    vec4 color1, color2, color3, color4;
    vec4 weights;
    uvec4 bones;
    uvec2 outputs[VLIT_FIELDS - VLIT_INPUTS];
};

// The first `count` numbers must be finite.
vec4 decode_checked(uint format, uvec4 words, uint count, inout uint faults)
{
    faults |= not_finite(format, words, count);
    return decode(format, words);
}

// Real programs have normals that are NaN. Such a vertex still gets its ambient colour and alpha.
vec3 decode_normal(uint format, uvec4 words)
{
    return int(not_finite(format, words, 3)) < 0 ? vec3(0) : decode(format, words).xyz;
}

// A small draw may fetch a colour that its sources do not select. That one may hold anything.
uint selected_channels(uint source)
{
    uvec4 sources = uvec4(model.diffuse_source, model.specular_source, model.ambient_source,
                          model.emissive_source);
    return any(equal(sources, uvec4(source))) ? 4 : 0;
}

Vertex load_vertex(Range range, uint entry, Constants constants)
{
    Vertex vertex;
    vertex.wanted = entry < range.count;
    uint index = vertex_index(range, vertex.wanted ? entry : 0);
    uvec2 at[VLIT_INPUTS];
    UNROLL (field, VLIT_INPUTS)
        at[field] = locate(range, field, index);
    UNROLL (field, VLIT_FIELDS - VLIT_INPUTS)
        vertex.outputs[field] = locate(range, VLIT_INPUTS + field, index);

    uint faults = 0;
#define LOAD(field, format, count)                                                                 \
    decode_checked(format, ATTRIBUTE(field, format, at, vertex.wanted &&count > 0), count, faults)
#define LOAD_NORMAL(field, format)                                                                 \
    decode_normal(format, ATTRIBUTE(field, format, at, vertex.wanted))
    vertex.position = LOAD(0, model.position_format, 3).xyz;
    vertex.normal = model.normal_format == NONE ? vec3(0, 0, constants.missing_normal_z)
                                                : LOAD_NORMAL(1, model.normal_format);
    vertex.color1 = LOAD(2, model.color1_format, selected_channels(1));
    vertex.color2 = LOAD(3, model.color2_format, selected_channels(2));
    vertex.color3 = LOAD(4, model.color3_format, selected_channels(3));
    vertex.color4 = LOAD(5, model.color4_format, selected_channels(4));
    vertex.weights = LOAD(6, model.weights_format, model.weight_count);
    vertex.bones =
        decode_indices(model.indices_format, ATTRIBUTE(7, model.indices_format, at, vertex.wanted));
    if (model.position2_format != NONE)
        vertex.position =
            vlit_tween(vertex.position, LOAD(6, model.position2_format, 3).xyz, constants.tween);
    if (model.normal2_format != NONE)
        vertex.normal =
            vlit_tween(vertex.normal, LOAD_NORMAL(7, model.normal2_format), constants.tween);
    vertex.valid = int(faults) >= 0;
    return vertex;
}

mat3x4 table_rows(uint offset)
{
    return mat3x4(uintBitsToFloat(table_uvec4(offset)), uintBitsToFloat(table_uvec4(offset + 1)),
                  uintBitsToFloat(table_uvec4(offset + 2)));
}

// A vertex that gives weight to a bone that is missing or not finite is not valid. But what
// rounding leaves of a derived last weight is no weight.
VlitBlend blend_bones(inout Vertex vertex, Constants constants)
{
    VlitBlend blend = vlit_no_blend();
    float rest = 1;
    UNROLL (i, 4) {
        if (i < model.influences) {
            bool stored = i < model.weight_count;
            float weight = stored ? vertex.weights[i] : rest;
            rest -= weight;
            bool usable = vertex.bones[i] < constants.matrix_count;
            uint bone = constants.palette + (usable ? vertex.bones[i] : 0) * VLIT_BONE_SIZE;
            mat3x4 position = table_rows(bone);
            mat3x4 normal = variant.rigid ? position : table_rows(bone + 3);
            if (!variant.rigid)
                usable = usable && int(not_finite(FLOAT1, table_uvec4(bone + 3).wwww, 1)) >= 0;
            bool ignored = stored ? weight == 0 : abs(weight) < VLIT_NEGLIGIBLE_WEIGHT;
            vertex.valid = vertex.valid && (usable || ignored);
            weight = usable ? weight : 0;
            blend = i == 0 ? VlitBlend(weight * position, weight * mat3(normal))
                           : VlitBlend(blend.position + weight * position,
                                       blend.normal + weight * mat3(normal));
        }
    }
    return blend;
}

// The origin, unless the host has moved the lights to object space.
vec3 eye_of(Constants constants)
{
    return transpose(constants.normal)[3];
}

VlitSurface find_surface(inout Vertex vertex, Constants constants)
{
    vec3 P = vertex.position, N = vertex.normal;
    if (!model.object_space) {
        VlitBlend to_camera = model.influences > 0
                                  ? blend_bones(vertex, constants)
                                  : VlitBlend(constants.position, mat3(constants.normal));
        P = vlit_blended_position(to_camera, P);
        N = vlit_blended_normal(to_camera, N);
    }
    if (model.object_space || variant.rigid)
        N *= constants.normal_scale;
    N = model.normalize ? vlit_unit_any_length(N) : N;
    vec3 V = model.local_viewer ? vlit_unit(eye_of(constants) - P)
                                : constants.viewer_sign * constants.depth_axis;
    VlitSurface surface = vlit_surface(P, N, V, constants.power);
    surface.highlight_floor = constants.highlight_floor;
    return surface;
}
