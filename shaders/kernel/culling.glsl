// Finding the lights that reach a block. The block's invocations bound the very positions that they
// light, and then walk the light tree together, depth first, each testing another child of a node.
// The order is the tree's, so the sums come out the same every time.

struct Box {
    mat3 axes;
    vec3 middle, half_size; // along the axes
    vec3 centre;            // of the sphere around it, in camera space
    float radius;
};

// From the lowest and highest coordinates along the axes.
Box make_box(mat3 axes, vec3 low, vec3 high)
{
    // Several times what turning a vertex or a light to these axes can round.
    vec3 size = max(-low, high);
    float slack = 1e-6 * max(max(size.x, size.y), size.z);
    vec3 middle = low / 2 + high / 2, half_size = high / 2 - low / 2 + slack;
    return Box(axes, middle, half_size, axes * middle, length(half_size));
}

void widen_bounds(inout vec3 low, inout vec3 high, Vertex vertex, vec3 P, mat3 axes)
{
    vec3 along = P * axes;
    bool counts = vertex.wanted && vertex.valid;
    low = counts ? min(low, along) : low;
    high = counts ? max(high, along) : high;
}

// `sphere` is a centre and a squared radius.
bool sphere_reaches(Box box, vec4 sphere)
{
    vec3 gap = max(abs(sphere.xyz * box.axes - box.middle) - box.half_size, 0);
    return !(min(dot(gap, gap) * 0.9999, VLIT_UNLIMITED) > sphere.w);
}

// Whether the cone, widened by the angle that the box's sphere takes up, holds its centre.
bool cone_reaches(Box box, vec3 apex, vec3 axis, float cone_cosine)
{
    const float slack = 1e-3;
    vec3 to_light = apex - box.centre;
    float inverse_distance = inversesqrt(dot(to_light, to_light) + VLIT_TINY);
    float sine = min(box.radius * inverse_distance + slack, 1);
    float cosine = sqrt(max(1 - sine * sine, 0));
    float cone = max(cone_cosine - slack, -1);
    return sine == 1 || cone <= -cosine ||
           !(dot(to_light, axis) * inverse_distance < cone * cosine - sqrt(1 - cone * cone) * sine);
}

struct Walk {
    uint level;    // of the children that are tested next; 0 is the lights themselves
    uint parent;   // theirs
    uvec4 waiting; // for each level of nodes, a mask of those that reach and are yet to be entered
    uint steps;
    bool ended;
};

Walk start_walk(LightList list)
{
    uint top = max(findMSB(list.local_count - 1), 0) / VLIT_BRANCH_BITS;
    return Walk(top, 0, uvec4(0), 0, list.first == list.end);
}

// The child's bit, if it reaches the box and has any of this pass's lights.
uint test_child(Walk walk, uint child, Box box, LightList list)
{
    uint shift = walk.level * VLIT_BRANCH_BITS;
    uint wanted = walk.parent * VLIT_BRANCHES + child;
    uint index = clamp(wanted, list.first >> shift, list.end - 1 >> shift);
    uint level = list.tree + VLIT_LEVEL_OFFSET(walk.level, list.local_count);
    vec4 sphere = uintBitsToFloat(set_uvec4(level + index));
    bool reaches = sphere_reaches(box, sphere);
    if (HAS_CONES && walk.level == 0 && reaches) {
        vec4 cone = uintBitsToFloat(set_uvec4(set_word(list.local + index) + VLIT_LIGHT_CONE));
        reaches = cone_reaches(box, sphere.xyz, cone.xyz, cone.w);
    }
    return index == wanted && (reaches || list.tree == 0) ? 1u << child : 0;
}

// Clears the lowest set bit and gives its number.
uint take_bit(inout uint mask)
{
    uint lowest = findLSB(mask);
    mask &= mask - 1;
    return lowest;
}

// Given the children that reach, moves on to the nearest node that waits. A step is a node, a leaf
// that has lights in reach, or one of those lights.
void advance_walk(inout Walk walk, uint mask)
{
    const uvec4 LEVELS = uvec4(0, 1, 2, 3);
    walk.steps += walk.level == 0 && mask != 0 ? 2 + bitCount(mask) : 1;
    walk.waiting = mix(walk.waiting, uvec4(mask), equal(LEVELS, uvec4(walk.level)));

    uint level = walk.waiting[1] != 0 ? 1 : walk.waiting[2] != 0 ? 2 : 3;
    uint waiting = level == 1 ? walk.waiting[1] : level == 2 ? walk.waiting[2] : walk.waiting[3];
    walk.ended = waiting == 0 || walk.steps > header.step_budget;
    uint above = walk.parent >> (level - walk.level) * VLIT_BRANCH_BITS;
    walk.parent = above * VLIT_BRANCHES + take_bit(waiting);
    walk.waiting = mix(walk.waiting, uvec4(waiting), equal(LEVELS, uvec4(level)));
    walk.level = level - 1;
}

// ---- The watchdog. A block that needs more steps than its budget sets the overflow flag. Every
// block then gives up, and the host runs the job again in smaller submissions ----

bool has_overflowed()
{
    return header.overflow_token != 0 && scratch[0].x == header.overflow_token;
}

void report_overflow()
{
    atomicExchange(scratch[0].x, header.overflow_token);
}
