// Every vlit_format, from words to numbers and back. The words and bytes past an element's end are
// ignored, so they may hold anything.

const uint NONE = 0, FLOAT3 = 1, FLOAT4 = 2, HALF4 = 3, SNORM16X4 = 4, SNORM8X4 = 5, SNORM10X3 = 6;
const uint UNORM16X4 = 7, BGRA8 = 8, RGBA8 = 9, FLOAT1 = 10, FLOAT2 = 11, HALF2 = 12;
const uint UNORM16X2 = 13, UINT8X4 = 14, UINT8X4_BGRA = 15, UINT16X4 = 16, SINT16X2 = 17;
const uint SINT16X3 = 18, SINT16X4 = 19, SNORM16X2 = 20, SNORM16X3 = 21, SNORM8X3 = 22;
const uint UNORM16X3 = 23, RGB8 = 24;

// `formats` has a bit for each. Until a driver knows the formats, the module holds the code for all
// of them, once for each attribute. So macros and arithmetic take the place of calls and branches.
#define AMONG(format, formats) ((formats) >> (format)&1)

const uint FLOATS = 1 << FLOAT1 | 1 << FLOAT2 | 1 << FLOAT3 | 1 << FLOAT4;
const uint HALVES = 1 << HALF2 | 1 << HALF4;
const uint TWO_WORDS = 1 << FLOAT2 | 1 << HALF4 | 1 << SNORM16X3 | 1 << SNORM16X4 | 1 << UNORM16X3 |
                       1 << UNORM16X4 | 1 << SINT16X3 | 1 << SINT16X4 | 1 << UINT16X4;
const uint TWO_COMPONENTS =
    1 << FLOAT2 | 1 << HALF2 | 1 << UNORM16X2 | 1 << SNORM16X2 | 1 << SINT16X2;
const uint THREE_COMPONENTS = 1 << FLOAT3 | 1 << SNORM10X3 | 1 << SINT16X3 | 1 << SNORM16X3 |
                              1 << SNORM8X3 | 1 << UNORM16X3 | 1 << RGB8;

// For each format, a bit of each word makes the count, less 1. NONE has none.
#define COUNT(format, ones, twos) (min(format, 1) + AMONG(format, ones) + 2 * AMONG(format, twos))
#define word_count(format) COUNT(format, TWO_WORDS | 1 << FLOAT4, 1 << FLOAT3 | 1 << FLOAT4)
#define component_count(format)                                                                    \
    COUNT(format, ~(THREE_COMPONENTS | 1 << FLOAT1 | 1 << NONE),                                   \
          ~(TWO_COMPONENTS | 1 << FLOAT1 | 1 << NONE))
#define first_components(count) lessThan(uvec4(0, 1, 2, 3), uvec4(count))

#define bytes_of(word) (uvec4(word) >> uvec4(0, 8, 16, 24) & 255)
#define halfwords_of(words) ((words).xxyy >> uvec4(0, 16, 0, 16) & 0xffff)

// What the format lacks comes from (0, 0, 0, 1).
vec4 decode(uint format, uvec4 words)
{
    vec4 value;
    switch (format) {
    case HALF2:
    case HALF4: value = vec4(unpackHalf2x16(words.x), unpackHalf2x16(words.y)); break;
    case SINT16X2:
    case SINT16X3:
    case SINT16X4: value = vec4(ivec4(words.xxyy << uvec4(16, 0, 16, 0)) >> 16); break;
    case SNORM16X2:
    case SNORM16X3:
    case SNORM16X4: value = vec4(unpackSnorm2x16(words.x), unpackSnorm2x16(words.y)); break;
    case SNORM8X3:
    case SNORM8X4: value = unpackSnorm4x8(words.x); break;
    case SNORM10X3:
        value = max(vec4(ivec4(words.xxxx << uvec4(22, 12, 2, 0)) >> 22) / 511, -1);
        break;
    case UNORM16X2:
    case UNORM16X3:
    case UNORM16X4: value = vec4(ivec4(halfwords_of(words))) * (1.0 / 65535); break;
    case BGRA8: value = vec4(ivec4(bytes_of(words.x).zyxw)) * (1.0 / 255); break;
    case RGB8:
    case RGBA8: value = vec4(ivec4(bytes_of(words.x))) * (1.0 / 255); break;
    default: value = uintBitsToFloat(words); break;
    }
    return mix(vec4(0, 0, 0, 1), value, first_components(component_count(format)));
}

uvec4 decode_indices(uint format, uvec4 words)
{
    return format == UINT8X4        ? bytes_of(words.x)
           : format == UINT8X4_BGRA ? bytes_of(words.x).zyxw
           : format == UINT16X4     ? halfwords_of(words)
                                    : uvec4(0, 1, 2, 3);
}

// Sets the top bit if one of the first `count` numbers is NaN or infinite, by carrying out of an
// exponent of all ones. It looks at bits, since a device need not honour either in floats.
uint not_finite(uint format, uvec4 words, uint count)
{
    uvec4 carries = ((words & 0x7f800000) + 0x00800000) * AMONG(format, FLOATS) |
                    ((halfwords_of(words) & 0x7c00) + 0x0400 << 16) * AMONG(format, HALVES);
    carries = mix(uvec4(0), carries, first_components(min(count, component_count(format))));
    return carries.x | carries.y | carries.z | carries.w;
}

// The low byte of each is the channel; the rest is shifted out or masked.
uvec4 to_bytes(vec4 color)
{
    vec4 scaled = clamp(color, 0, 1) * 255 + 0.5;
#if LAVAPIPE // Mesa 25 converts floats to integers a lane at a time
    return floatBitsToUint(floor(scaled) + exp2(23.0));
#else
    return uvec4(scaled);
#endif
}

uvec4 encode(uint format, vec4 value, bool unclamped)
{
    uvec4 words;
    if (format == BGRA8 || format == RGBA8) {
        uvec4 bytes = to_bytes(format == BGRA8 ? value.bgra : value);
        words = uvec4(bytes.x & 255 | bytes.y << 8 | bytes.z << 16 | bytes.w << 24, 0, 0, 0);
    } else {
        float largest = format == HALF4 ? 65504 : VLIT_UNLIMITED;
        value = unclamped ? clamp(value, -largest, largest) : clamp(value, 0, 1);
        words = format == HALF4 ? uvec4(packHalf2x16(value.xy), packHalf2x16(value.zw), 0, 0)
                                : floatBitsToUint(value);
    }
    return words;
}
