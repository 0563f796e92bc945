// Turns matrices in the caller's buffers into bones, by the rules of src/plan/placement.h. An
// invocation takes one matrix, of any pose. The host does this in double, so here each number is
// the sum of two floats, and both round a bone only once.
#version 450
#extension GL_GOOGLE_include_directive : require

#include "kernel/bindings.glsl"
#include "kernel/double_float.glsl"
#include "kernel/records.glsl"

layout(local_size_x = VLIT_WORKGROUP_SIZE) in;

layout(set = 0, binding = VLIT_BINDING_INPUTS, std430) readonly buffer Matrices
{
    uint words[];
};

// The table again.
layout(set = 0, binding = VLIT_BINDING_SCRATCH, std430) writeonly buffer Results
{
    uvec4 results[];
};

RECORD(Header, VLIT_PALETTE_HEADER)
RECORD(Palette, VLIT_PALETTE)
LOADER(Header, load_header, 1, header_uvec4)
LOADER(Palette, load_palette, VLIT_PALETTE_SIZE, table_uvec4)
Header header = load_header(0);

#if ADDRESSES
#define MATRIX_WORD(at, word) WordPointer(at).words[word]
#else
#define MATRIX_WORD(at, word) words[(at.x - header.origin) / 4 + (word)]
#endif

// A row of the matrix, times world and view.
Double4 transformed_row(Palette palette, uvec2 at, uint row, inout bool faulty)
{
    uvec4 bits = uvec4(MATRIX_WORD(at, 4 * row), MATRIX_WORD(at, 4 * row + 1),
                       MATRIX_WORD(at, 4 * row + 2), MATRIX_WORD(at, 4 * row + 3));
    faulty = faulty || any(equal(bits & 0x7f800000, uvec4(0x7f800000)));
    vec4 given = uintBitsToFloat(bits);
#define TERM(i)                                                                                    \
    multiply(Double4(vec4(given[i]), vec4(0)),                                                     \
             Double4(palette.world_view[i], palette.world_view_rest[i]))
    return add(add(TERM(0), TERM(1)), add(TERM(2), TERM(3)));
}

// Scaled by a power of two that brings its largest element near 1, so that no product overflows.
// Unless `whole`, the fourth element is left out.
Double4 moderate_row(Double4 row, bool whole, out float scale)
{
    vec4 kept = vec4(1, 1, 1, whole), sizes = abs(row.high) * kept;
    uint exponent = floatBitsToUint(max(max(sizes.x, sizes.y), max(sizes.z, sizes.w))) >> 23;
    scale = uintBitsToFloat(254 - clamp(exponent, 1, 253) << 23);
    return Double4(row.high * kept * scale, row.low * kept * scale);
}

// The 3x3 minors of three rows: element i leaves out column i.
#define CROSS(b, c, first, second)                                                                 \
    subtract(multiply(SWIZZLE(b, first), SWIZZLE(c, second)),                                      \
             multiply(SWIZZLE(b, second), SWIZZLE(c, first)))
Double4 minors(Double4 a, Double4 b, Double4 c)
{
    return add(subtract(multiply(SWIZZLE(a, yxxx), CROSS(b, c, zzyy, wwwz)),
                        multiply(SWIZZLE(a, zzyy), CROSS(b, c, yxxx, wwwz))),
               multiply(SWIZZLE(a, wwwz), CROSS(b, c, yxxx, zzyy)));
}

// What they would be if none of their terms cancelled.
vec4 minor_sizes(vec4 a, vec4 b, vec4 c)
{
    return a.yxxx * (b.zzyy * c.wwwz + b.wwwz * c.zzyy) +
           a.zzyy * (b.yxxx * c.wwwz + b.wwwz * c.yxxx) +
           a.wwwz * (b.yxxx * c.zzyy + b.zzyy * c.yxxx);
}

// Column i is the part of N that comes from normal[i].
mat3 normal_matrix(Double4 rows[4], bool inverts_4x4)
{
    // Of an affine matrix, and in some dialects of any, only the upper 3x3 counts.
    vec4 last = vec4(rows[0].high.w, rows[1].high.w, rows[2].high.w, rows[3].high.w);
    bool whole = inverts_4x4 && last != vec4(0, 0, 0, 1);
    vec4 scales;
    Double4 r0 = moderate_row(rows[0], whole, scales.x),
            r1 = moderate_row(rows[1], whole, scales.y);
    Double4 r2 = moderate_row(rows[2], whole, scales.z);
    Double4 r3 = whole ? moderate_row(rows[3], true, scales.w) : Double4(vec4(0, 0, 0, 1), vec4(0));

    Double4 m0 = minors(r1, r2, r3), m1 = minors(r0, r2, r3), m2 = minors(r3, r0, r1);
    Double4 terms = multiply(r0, m0);
    Double4 pairs = subtract(SWIZZLE(terms, xzxz), SWIZZLE(terms, ywyw));
    float determinant = add(pairs, SWIZZLE(pairs, yxyx)).high.x;
    float size = dot(abs(r0.high), minor_sizes(abs(r1.high), abs(r2.high), abs(r3.high)));

    // A singular matrix takes the place of its inverse.
    const vec3 SIGNS = vec3(1, -1, 1);
    return abs(determinant) > 1e-12 * size
               ? mat3(SIGNS * m0.high.xyz / determinant * scales.x,
                      -SIGNS * m1.high.xyz / determinant * scales.y,
                      SIGNS * m2.high.xyz / determinant * scales.z)
               : transpose(mat3(rows[0].high.xyz, rows[1].high.xyz, rows[2].high.xyz));
}

void write_bone(Palette palette, uint index)
{
    uvec2 at = add_bytes(palette.matrices, 64 * index);
    bool faulty = false;
    Double4 rows[4] = {
        transformed_row(palette, at, 0, faulty), transformed_row(palette, at, 1, faulty),
        transformed_row(palette, at, 2, faulty), transformed_row(palette, at, 3, faulty)};
    mat3 normal = normal_matrix(rows, palette.inverts_4x4 != 0);
    float largest = max(max(abs(normal[2].x), abs(normal[2].y)), abs(normal[2].z));
    if (palette.rescales != 0 && largest > 0)
        normal /= largest * length(normal[2] / largest);

    // A bone that is not finite is zero, and marked by a scale of NaN.
    mat4 position = transpose(mat4(rows[0].high, rows[1].high, rows[2].high, rows[3].high));
    normal = transpose(normal) * palette.side;
    uint bone = palette.bones + index * VLIT_BONE_SIZE;
    UNROLL (i, 3) {
        results[bone + i] = faulty ? uvec4(0) : floatBitsToUint(position[i]);
        results[bone + 3 + i] =
            faulty ? uvec4(0, 0, 0, 0x7fc00000) : uvec4(floatBitsToUint(normal[i]), 0);
    }
}

void main()
{
    uint invocation = header.first + gl_GlobalInvocationID.x;
    if (invocation < header.end) {
        uint pair = 4 * header.matrices + 2 * invocation;
        write_bone(load_palette(table_word(pair)), table_word(pair + 1));
    }
}
