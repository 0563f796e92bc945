// The walk of kernel/culling.glsl, for a vector. A loop's body runs at least once on Mesa 22, so
// adding lights inside the walk would cost a light at every node. Instead the lights in range are
// queued as (leaf node, bit mask) pairs, one pair in each lane, and then added as one run.

struct Queue {
    uvec2 own;       // this lane's pair
    uint count;      // of the pairs that wait
    uint leaf, mask; // the pair that is being consumed
} queue;

void pop_leaf()
{
    uvec2 pair = queue.count > 0 ? subgroupShuffle(queue.own, queue.count - 1) : uvec2(0);
    queue = Queue(queue.own, queue.count - 1, pair.x, pair.y);
}

void fill_queue(inout Walk walk, Box box, LightList list)
{
    uint lights = 0;
    queue = Queue(uvec2(0), 0, 0, 0);
    if (!walk.ended) {
        do {
            uint mask = 0;
            UNROLL (i, VLIT_BRANCHES / LANES)
                mask |= test_child(walk, i * LANES + LANE, box, list);
            mask = lanes_or(mask);
            uint found = walk.level == 0 ? bitCount(mask) : 0;
            queue.own = LANE == queue.count ? uvec2(walk.parent, mask) : queue.own;
            queue.count += min(found, 1);
            lights += found;
            advance_walk(walk, mask);
        } while (!walk.ended && lights <= VLIT_RUN_LIGHTS - VLIT_BRANCHES && queue.count < LANES);
    }
    pop_leaf();
}

// Each lane fetches one of the leaf's next lights, so that their cache misses overlap. Gives how
// many there are.
uint hold_queued_lights(LightList list)
{
    uint count = min(bitCount(queue.mask), LANES);
    uint own = queue.mask;
    UNROLL (lane, LANES) {
        own = LANE == lane && queue.mask != 0 ? queue.mask : own;
        queue.mask &= queue.mask - 1;
    }
    hold_light(set_word(list.local + queue.leaf * VLIT_BRANCHES + findLSB(own)));
    return count;
}

void add_queued_lights(LightList list)
{
    do {
        uint count = hold_queued_lights(list), added = 0;
        if (queue.mask == 0)
            pop_leaf();
        do
            add_light(held_light(added), false);
        while (++added < count);
    } while (queue.mask != 0);
}

// `overflowed` ends the walk before it starts, and is set if the walk passes its budget.
void add_lights_in_reach(LightList list, mat3 box_axes, inout bool overflowed)
{
    vec3 low = vec3(VLIT_UNLIMITED), high = -low;
    EACH_VECTOR(v)
    widen_bounds(low, high, vertices[v], surfaces[v].P, box_axes);
    lanes_bounds(low, high);
    Box box = make_box(box_axes, low, high);

    Walk walk = start_walk(list);
    walk.ended = walk.ended || overflowed;
    do {
        fill_queue(walk, box, list);
        if (queue.mask != 0)
            add_queued_lights(list);
        end_runs();
    } while (!walk.ended);
    overflowed = overflowed || walk.steps > header.step_budget;
}
