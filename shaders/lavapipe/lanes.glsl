// On lavapipe a block belongs to one SIMD vector of the processor, whose lanes share by shuffles.

layout(local_size_x_id = VLIT_ID_LANES, local_size_y_id = VLIT_ID_WORKGROUP_BLOCKS) in;
layout(constant_id = VLIT_ID_VECTORS) const uint VECTORS = 1; // of vertices, in one round

uint LANES = gl_WorkGroupSize.x;
#define LANE gl_SubgroupInvocationID
#define EACH_VECTOR(v) UNROLL (v, VECTORS)
#define EACH_PARTNER(step) UNROLL (step, findMSB(LANES))

uint lanes_or(uint bits)
{
    EACH_PARTNER (step)
        bits |= subgroupShuffle(bits, LANE ^ 1u << step);
    return bits;
}

void lanes_bounds(inout vec3 low, inout vec3 high)
{
    EACH_PARTNER (step) {
        low = min(low, subgroupShuffle(low, LANE ^ 1u << step));
        high = max(high, subgroupShuffle(high, LANE ^ 1u << step));
    }
}

// A fetch costs the same whatever each lane asks for. So each lane loads a different 16 bytes of
// the record at `offset`, and subgroupShuffle broadcasts them. The compiler merges equal fetches.
#define BROADCAST(fetch, offset, size, i)                                                          \
    subgroupShuffle(fetch((offset) + min((i) / LANES * LANES + LANE, (size)-1)), (i) % LANES)

// Defines `Type name(uint offset)` for a record that starts at uvec4 `first` of `size`.
#define BROADCAST_LOADER(Type, name, first, count, size, fetch)                                    \
    Type name(uint offset)                                                                         \
    {                                                                                              \
        UNROLL (i, count)                                                                          \
            record[i] = BROADCAST(fetch, offset, size, first + i);                                 \
        next_word = 0;                                                                             \
        return read_##Type();                                                                      \
    }

// Defines `hold(offset)`, by which each lane loads a record of its own, and `Type held(lane)`.
#define LANE_RECORDS(Type, hold, held, size, fetch)                                                \
    uvec4 held##_data[size];                                                                       \
    void hold(uint offset)                                                                         \
    {                                                                                              \
        UNROLL (i, size)                                                                           \
            held##_data[i] = fetch(offset + i);                                                    \
    }                                                                                              \
    Type held(uint lane)                                                                           \
    {                                                                                              \
        UNROLL (i, size)                                                                           \
            record[i] = subgroupShuffle(held##_data[i], lane);                                     \
        next_word = 0;                                                                             \
        return read_##Type();                                                                      \
    }
