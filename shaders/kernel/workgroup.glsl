// Reductions over a GPU's workgroup, through shared memory: Vulkan 1.1 does not promise subgroup
// arithmetic. All invocations must call them together.

shared uint shared_masks[3];
shared int shared_minima[6];
uint next_mask = 0;

void start_reductions()
{
    if (gl_LocalInvocationIndex == 0)
        shared_masks[0] = 0;
    if (gl_LocalInvocationIndex < 6)
        shared_minima[gl_LocalInvocationIndex] = 0x7fffffff;
    barrier();
}

// Three words take turns, so one barrier is enough: while one is gathered, the last may still be
// being read, and the next is cleared.
uint workgroup_or(uint bits)
{
    uint gathered = next_mask;
    next_mask = gathered == 2 ? 0 : gathered + 1;
    if (gl_LocalInvocationIndex == 0)
        shared_masks[next_mask] = 0;
    if (bits != 0)
        atomicOr(shared_masks[gathered], bits);
    barrier();
    return shared_masks[gathered];
}

// Between a float's bits and an integer that sorts as the float does; its own inverse.
ivec3 sortable(ivec3 bits)
{
    return bits ^ (bits >> 31 & 0x7fffffff);
}

// Widens each invocation's bounds to hold them all. A workgroup does it once.
void workgroup_bounds(inout vec3 low, inout vec3 high)
{
    ivec3 lowest = sortable(floatBitsToInt(low)), highest = sortable(floatBitsToInt(-high));
    UNROLL (axis, 3) {
        atomicMin(shared_minima[axis], lowest[axis]);
        atomicMin(shared_minima[axis + 3], highest[axis]);
    }
    barrier();
    UNROLL (axis, 3) {
        lowest[axis] = shared_minima[axis];
        highest[axis] = shared_minima[axis + 3];
    }
    low = intBitsToFloat(sortable(lowest));
    high = -intBitsToFloat(sortable(highest));
}
