// Sorts a list of lights along a Hilbert curve, and builds a tree of spheres over it. No invocation
// waits for another or uses an atomic, so the tree is the same every time.
#version 450
#extension GL_GOOGLE_include_directive : require

#include "kernel/bindings.glsl"
#include "kernel/records.glsl"
#include "vlit_lighting.glsl"

layout(local_size_x = VLIT_WORKGROUP_SIZE) in;

#define SPECIALIZE(type, name, id) layout(constant_id = id) const uint spec_##name = 0;
VLIT_VARIANT(SPECIALIZE)

RECORD(Header, VLIT_TREE_HEADER)
LOADER(Header, load_header, VLIT_TREE_HEADER_SIZE, header_uvec4)
Header header = load_header(0);

// The lights' buffer again. A dispatch never reads what it writes.
layout(set = 0, binding = VLIT_BINDING_SCRATCH, std430) writeonly buffer Results
{
    uvec4 results[];
};
#define result(offset) results[header.light_set + (offset)]

// ---- Keys ----

// Interleaves ten bits of each coordinate, and takes them out of the Gray code.
uint curve_position(uvec3 cell)
{
    cell = (cell | cell << 16) & 0x030000ff;
    cell = (cell | cell << 8) & 0x0300f00f;
    cell = (cell | cell << 4) & 0x030c30c3;
    cell = (cell | cell << 2) & 0x09249249;
    uint key = cell.x << 2 | cell.y << 1 | cell.z;
    UNROLL (step, 5)
        key ^= key >> (1 << step);
    return key;
}

// After Skilling, "Programming the Hilbert curve" (2004). Unlike a Morton curve it never jumps, so
// any run of keys is compact. The high 30 bits are in x. So many keep far-apart clusters sorted.
uvec2 hilbert_key(uvec3 cell, bool is_flat)
{
    UNROLL (step, VLIT_CELL_BITS - 1) {
        uint bit = 1u << VLIT_CELL_BITS - 1 - step;
        UNROLL (axis, 3) {
            bool inverts = (cell[axis] & bit) != 0;
            uint swapped = inverts ? 0 : (cell.x ^ cell[axis]) & bit - 1;
            if (axis < 2 || !is_flat) {
                cell.x ^= inverts ? bit - 1 : swapped;
                cell[axis] ^= swapped;
            }
        }
    }
    uint high = curve_position(cell >> 10);
    return uvec2(high, curve_position(cell & 1023) ^ (high & 1) * 0x3fffffff);
}

void find_key(uint index)
{
    const uint LAST_CELL = (1 << VLIT_CELL_BITS) - 1;
    uint light = set_word(header.source + index);
    vec3 position = uintBitsToFloat(set_uvec4(light + VLIT_LIGHT_SPHERE).xyz);
    vec3 cell = clamp(vec4(position, 1) * header.to_cell, 0, LAST_CELL);
    result(header.target + index) =
        uvec4(hilbert_key(uvec3(ivec3(cell)) & LAST_CELL, header.is_flat != 0), light, 0);
}

// ---- Merging four sorted runs ----

uint sum(uvec4 v)
{
    return v.x + v.y + v.z + v.w;
}

uint least(uvec4 v)
{
    return min(min(v.x, v.y), min(v.z, v.w));
}

// The number of its run goes below the key, so that equal keys keep their order. Past the end of a
// run, the key is above all others.
uvec3 ranked_entry(uint index, uint end, uint way)
{
    uvec3 entry = set_uvec4(header.source + min(index, header.count - 1)).xyz;
    return uvec3(index < end ? entry.x : ~0u, entry.y * VLIT_MERGE_WAYS + way, entry.z);
}

// Where an invocation stands in each run, beginning with the one that it starts in.
struct Merge {
    uvec4 ways, ends;
    uvec4 next, highs, lows, lights; // the first entry of each that is still to go
} runs;

void set_next(bvec4 which, uvec3 entry)
{
    runs.highs = mix(runs.highs, entry.xxxx, which);
    runs.lows = mix(runs.lows, entry.yyyy, which);
    runs.lights = mix(runs.lights, entry.zzzz, which);
}

struct Taken {
    uvec4 entry;
    uint index;
    bool exists;
};

Taken take_least()
{
    uint high = least(runs.highs);
    uint low = least(mix(uvec4(~0u), runs.lows, equal(runs.highs, uvec4(high))));
    uint way = low % VLIT_MERGE_WAYS;
    uvec4 taken = uvec4(equal(runs.ways, uvec4(way)));
    uint index = sum(taken * runs.next), end = sum(taken * runs.ends);
    uvec4 entry = uvec4(high, low / VLIT_MERGE_WAYS, sum(taken * runs.lights), 0);
    runs.next += taken;
    set_next(bvec4(taken), ranked_entry(index + 1, end, way));
    return Taken(entry, index, index < end);
}

// Merges from the entry at `index` to the next at which an invocation starts: at most `spacing` of
// each run. Binary searches find where the other runs stand, unless short runs are merged whole.
void merge(uint index)
{
    bool whole = header.spacing > header.run;
    uint merged = index & ~(header.run * VLIT_MERGE_WAYS - 1);
    runs.ways = ((index >> findLSB(header.run)) + uvec4(0, 1, 2, 3)) % VLIT_MERGE_WAYS;
    uvec4 starts = merged + runs.ways * header.run;
    runs.ends = min(starts + header.run, header.count);
    runs.next = uvec4(index, starts.yzw);
    uvec3 own = ranked_entry(index, runs.ends.x, runs.ways.x);
    runs.highs = own.xxxx;
    runs.lows = own.yyyy;
    runs.lights = own.zzzz;

    uint stride = whole ? 1 : header.run;
    do {
        UNROLL (other, VLIT_MERGE_WAYS - 1) {
            uint i = other + 1;
            uvec3 probed = ranked_entry(runs.next[i] + stride - 1, runs.ends[i], runs.ways[i]);
            bool is_gone = !whole && (probed.x < own.x || (probed.x == own.x && probed.y < own.y));
            runs.next[i] += is_gone ? stride : 0;
            set_next(equal(uvec4(0, 1, 2, 3), uvec4(is_gone ? VLIT_MERGE_WAYS : i)), probed);
        }
        stride /= 2;
    } while (stride > 0);

    uint offset = header.target + merged + sum(runs.next - starts);
    Taken taken = take_least();
    do {
        result(offset++) = taken.entry;
        taken = take_least();
    } while (taken.exists && (whole || (taken.index & header.spacing - 1) != 0));
}

// ---- Nodes ----

// A centre and a squared radius. Past the end, the last child again.
uvec4 child_sphere(uint index, out uint light)
{
    uvec4 child = set_uvec4(header.source + min(index, header.count - 1));
    light = child.z;
    return header.is_lowest != 0 ? set_uvec4(light + VLIT_LIGHT_SPHERE) : child;
}

void bound_node(uint node)
{
    uint first = node * VLIT_BRANCHES, light;
    vec3 low = vec3(VLIT_UNLIMITED), high = -low;
    [[dont_unroll]] for (uint i = first; i < first + VLIT_BRANCHES; i++)
    {
        uvec4 sphere = child_sphere(i, light);
        if (header.is_lowest != 0 && i < header.count) {
            result(header.spheres + i) = sphere;
            result(header.sorted_list + i / 4)[i % 4] = light;
        }
        vec4 child = uintBitsToFloat(sphere);
        low = min(low, child.xyz - sqrt(max(child.w, 0)));
        high = max(high, child.xyz + sqrt(max(child.w, 0)));
    }
    vec3 centre = low / 2 + high / 2;
    float radius = 0;
    [[dont_unroll]] for (uint i = first; i < first + VLIT_BRANCHES; i++)
    {
        vec4 child = uintBitsToFloat(child_sphere(i, light));
        radius = max(radius, distance(centre, child.xyz) + sqrt(max(child.w, 0)));
    }
    radius = radius * 1.0001 + 1e-18; // for rounding, and for squares that underflow
    result(header.target + node) =
        floatBitsToUint(vec4(centre, radius < 1e19 ? radius * radius : VLIT_UNLIMITED));
}

void main()
{
    uint kernel = spec_kernel;
    uint index = header.first + gl_GlobalInvocationID.x;
    if (kernel == VLIT_KERNEL_KEYS && index < header.end)
        find_key(index);
    if (kernel == VLIT_KERNEL_MERGE && index < header.end)
        merge(index * header.spacing);
    if (kernel == VLIT_KERNEL_NODES && index < header.end)
        bound_node(index);
}
