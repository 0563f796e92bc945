// Reading attributes and writing colours, in every vlit_format and at any stride.

const uint NONE = 0, FLOAT3 = 1, FLOAT4 = 2, HALF4 = 3, SNORM16X4 = 4, SNORM8X4 = 5, SNORM10X3 = 6;
const uint UNORM16X4 = 7, BGRA8 = 8, RGBA8 = 9;

// With only the four storage buffers that Vulkan guarantees, the arrays have one element.
#define BUFFER(index) (SHARED_BUFFERS != 0 ? 0 : (index))

layout(set = 0, binding = VLIT_BINDING_INPUTS, std430) readonly buffer Input
{
    uint words[];
}
inputs[BUFFER(VLIT_INPUTS - 1) + 1];

layout(set = 0, binding = VLIT_BINDING_OUTPUTS, std430) writeonly buffer Output
{
    uint words[];
}
outputs[BUFFER(1) + 1];

#if TEXELS
#define INPUT_WORD(index, place)                                                                   \
    (FETCH == VLIT_FETCH_STORAGE ? inputs[BUFFER(index)].words[place]                              \
                                 : texelFetch(texels[index], int(place)).x)
#else
#define INPUT_WORD(index, place) inputs[BUFFER(index)].words[place]
#endif

// Indexing descriptors by a variable would need a device feature.
uint input_word(uint index, uint place)
{
    switch (index) {
    case 0: return INPUT_WORD(0, place);
    case 1: return INPUT_WORD(1, place);
    case 2: return INPUT_WORD(2, place);
    case 3: return INPUT_WORD(3, place);
    case 4: return INPUT_WORD(4, place);
    case 5: return INPUT_WORD(5, place);
    default: return INPUT_WORD(VLIT_INPUT_ORDER, place);
    }
}

struct Attribute {
    uint index, format;
    uint place;      // of its first word
    uint quad, word; // or of the vertex, and its own place in that
};

uint attribute_word(Attribute field, uint word)
{
#if TEXELS
    // Words of one quad come from identical fetches, which the compiler merges.
    uint within = field.word + word;
    if (FETCH == VLIT_FETCH_QUADS)
        return texelFetch(texels[VLIT_TEXELS_VERTEX_QUADS],
                          int(field.quad + within / 4))[within % 4];
#endif
    return input_word(field.index, field.place + word);
}

uint word_count(uint format)
{
    return format == NONE                                                  ? 0
           : format == FLOAT4                                              ? 4
           : format == FLOAT3                                              ? 3
           : format == HALF4 || format == SNORM16X4 || format == UNORM16X4 ? 2
                                                                           : 1;
}

vec4 unpack_bytes(uint word)
{
    return vec4(ivec4(uvec4(word, word >> 8, word >> 16, word >> 24) & 255)) * (1.0 / 255);
}

vec4 decode(uint format, uvec4 words)
{
    switch (format) {
    case FLOAT3: return vec4(uintBitsToFloat(words.xyz), 1);
    case FLOAT4: return uintBitsToFloat(words);
    case HALF4: return vec4(unpackHalf2x16(words.x), unpackHalf2x16(words.y));
    case SNORM16X4: return vec4(unpackSnorm2x16(words.x), unpackSnorm2x16(words.y));
    case SNORM8X4: return unpackSnorm4x8(words.x);
    case SNORM10X3: return vec4(max(vec3(ivec3(words.xxx << uvec3(22, 12, 2)) >> 22) / 511, -1), 1);
    case UNORM16X4: return vec4(unpackUnorm2x16(words.x), unpackUnorm2x16(words.y));
    case BGRA8: return unpack_bytes(words.x).bgra;
    case RGBA8: return unpack_bytes(words.x);
    default: return vec4(0);
    }
}

// Sets the top bit for NaN or infinity, by carrying out of an exponent of all ones. It looks at
// bits, since a device need not honour either in floats.
uint not_finite(uint format, uvec4 words, bool with_fourth)
{
    if (format == HALF4) {
        uvec2 carries =
            (words.xy & uvec2(0x7c007c00, with_fourth ? 0x7c007c00 : 0x7c00)) + 0x04000400;
        return (carries.x | carries.y) << 16 | carries.x | carries.y;
    }
    uvec4 carries = (words & 0x7f800000) + 0x00800000;
    return format == FLOAT3 || format == FLOAT4
               ? carries.x | carries.y | carries.z | (with_fourth ? carries.w : 0)
               : 0;
}

vec4 load_attribute(Attribute field, inout uint invalid)
{
    uint count = word_count(field.format);
    uvec4 words = uvec4(count > 0 ? attribute_word(field, 0) : 0, //
                        count > 1 ? attribute_word(field, 1) : 0, //
                        count > 2 ? attribute_word(field, 2) : 0, //
                        count > 3 ? attribute_word(field, 3) : 0);
    invalid |= not_finite(field.format, words, field.index >= 2);
    return decode(field.format, words);
}

struct Vertex {
    vec3 position, normal;
    vec4 color1, color2, color3, color4;
    bool valid;
};

Vertex load_vertex(Draw draw, uint index)
{
    uvec2 at = draw.starts.xy + index * draw.strides.xy;
    uvec4 colors = draw.color_starts + index * draw.color_strides;
    uint quad = at.x / 4;
    uint bad = 0;
    Vertex vertex;
    vertex.position =
        load_attribute(Attribute(0, POSITION_FORMAT, at.x, quad, POSITION_WORD), bad).xyz;
    vertex.normal = load_attribute(Attribute(1, NORMAL_FORMAT, at.y, quad, NORMAL_WORD), bad).xyz;
    vertex.color1 = load_attribute(Attribute(2, COLOR1_FORMAT, colors.x, quad, COLOR1_WORD), bad);
    vertex.color2 = load_attribute(Attribute(3, COLOR2_FORMAT, colors.y, quad, COLOR2_WORD), bad);
    vertex.color3 = load_attribute(Attribute(4, COLOR3_FORMAT, colors.z, quad, COLOR3_WORD), bad);
    vertex.color4 = load_attribute(Attribute(5, COLOR4_FORMAT, colors.w, quad, COLOR4_WORD), bad);
    vertex.valid = int(bad) >= 0;
    return vertex;
}

uint pack_bytes(vec4 color)
{
    ivec4 bytes = ivec4(clamp(color, 0, 1) * 255 + 0.5);
    return bytes.x | bytes.y << 8 | bytes.z << 16 | bytes.w << 24;
}

uvec4 encode(uint format, vec4 color)
{
    if (format == BGRA8 || format == RGBA8)
        return uvec4(pack_bytes(format == BGRA8 ? color.bgra : color), 0, 0, 0);
    float largest = format == HALF4 ? 65504 : VLIT_UNLIMITED;
    color = UNCLAMPED ? clamp(color, -largest, largest) : clamp(color, 0, 1);
    return format == HALF4 ? uvec4(packHalf2x16(color.rg), packHalf2x16(color.ba), 0, 0)
                           : floatBitsToUint(color);
}

void store_colors(Draw draw, uint index, vec4 diffuse, vec4 specular, bool valid, bool wanted)
{
    uvec2 at = draw.starts.zw + index * draw.strides.zw;
    // Lavapipe stores lane by lane, and LLVM would move the packing into that loop, a lane at a
    // time, were the last step not a selection.
    uvec4 diffuse_words = mix(uvec4(0), encode(DIFFUSE_FORMAT, diffuse), bvec4(valid));
    uvec4 specular_words = mix(uvec4(0), encode(SPECULAR_FORMAT, specular), bvec4(valid));
    if (wanted) {
        UNROLLED (i, 4) {
            if (i < word_count(DIFFUSE_FORMAT))
                outputs[0].words[at.x + i] = diffuse_words[i];
            if (i < word_count(SPECULAR_FORMAT))
                outputs[BUFFER(1)].words[at.y + i] = specular_words[i];
        }
    }
}
