// The lighting kernel. An invocation lights one vertex, and a workgroup one block of 64.
//
// It is built with and without device addresses, and for each number of bindings that a device may
// have. Lavapipe has its own main, in lavapipe/light.comp, over the same files.
#version 450
#extension GL_GOOGLE_include_directive : require

#define HAS_AMBIENT true
#define HAS_CONES true

// clang-format off
#include "kernel/bindings.glsl"
#include "vlit_lighting.glsl"
#include "kernel/records.glsl"
#include "kernel/variant.glsl"
#include "kernel/formats.glsl"
#include "kernel/fields.glsl"
#include "kernel/blocks.glsl"
#include "kernel/vertices.glsl"
#include "kernel/sums.glsl"
#include "kernel/culling.glsl"
#include "kernel/workgroup.glsl"
#include "kernel/colors.glsl"
// clang-format on

layout(local_size_x = VLIT_WORKGROUP_SIZE) in;

LOADER(Range, load_range, VLIT_RANGE_SIZE, table_uvec4)
LOADER(LightList, load_light_list, VLIT_LIGHT_LIST_SIZE, table_uvec4)
LOADER(Constants, load_constants, VLIT_CONSTANTS_SIZE, table_uvec4)
LOADER(Extras, load_extras, VLIT_EXTRAS_SIZE, table_uvec4)
LOADER(Light, load_light, VLIT_LIGHT_SIZE, set_uvec4)

void add_distant_lights(inout Sums sums, VlitSurface surface, LightList list, Constants constants)
{
    for (uint i = 0; i < list.distant_count; i++) {
        Light record = load_light(set_word(list.distant + i));
        record.position = direction_to(record, constants);
        VlitLight light = unpack_light(record);
        VlitPath path = vlit_directional_path(light);
        vlit_meet_surface(path, surface);
        vlit_take_logarithm(path, surface);
        vlit_add(sums.run, vlit_terms(path, vlit_model(model.specular), surface, light));
        if (variant.culled)
            end_run(sums);
    }
}

void add_local_light(inout Sums sums, VlitSurface surface, LightList list, uint index)
{
    VlitModel equations = vlit_model(model.specular);
    equations.d3d6 = model.d3d6;
    VlitLight light = unpack_light(load_light(set_word(list.local + index)));
    vlit_add(sums.run, vlit_shine(equations, surface, light));
}

// The whole workgroup has one state here, so every loop and branch is uniform.
void add_lights_in_reach(inout Sums sums, Vertex vertex, VlitSurface surface, LightList list,
                         mat3 box_axes)
{
    uint invocation = gl_LocalInvocationIndex;
    start_reductions();
    vec3 low = vec3(VLIT_UNLIMITED), high = -low;
    widen_bounds(low, high, vertex, surface.P, box_axes);
    workgroup_bounds(low, high);
    Box box = make_box(box_axes, low, high);

    Walk walk = start_walk(list);
    if (workgroup_or(uint(invocation == 0 && has_overflowed())) != 0)
        walk.ended = true;
    while (!walk.ended) {
        uint mask =
            workgroup_or(invocation < VLIT_BRANCHES ? test_child(walk, invocation, box, list) : 0);
        if (walk.level == 0) {
            for (uint left = mask; left != 0;)
                add_local_light(sums, surface, list, walk.parent * VLIT_BRANCHES + take_bit(left));
            end_run(sums);
        }
        advance_walk(walk, mask);
    }
    if (invocation == 0 && walk.steps > header.step_budget)
        report_overflow();
}

// Sets `model` too.
Constants load_state(uint state)
{
    UNROLL (i, VLIT_MODEL_SIZE)
        record[i] = table_uvec4(state + STATE_MODEL + i);
    set_model();
    return load_constants(state + STATE_CONSTANTS);
}

void light_block(uint number)
{
    Block block = find_block(number);
    Member member = find_member(block, gl_LocalInvocationIndex);
    Range range = load_range(block.range + member.range * VLIT_RANGE_SIZE);
    uint state = range.state;
    Constants constants = load_state(state);
    Vertex vertex = load_vertex(range, member.entry, constants);
    VlitSurface surface = find_surface(vertex, constants);
    if (model.position_output != NONE || model.normal_output != NONE)
        store_geometry(vertex, surface, load_extras(state + STATE_EXTRAS).projection);

    uint carried_at = carry_offset(number, gl_LocalInvocationIndex);
    Sums sums = start_sums(carried_at);
    if (model.lit) {
        LightList list = lights_of(load_light_list(state));
        add_distant_lights(sums, surface, list, constants);
        if (variant.culled) {
            mat3 box_axes = mat3(load_extras(state + STATE_EXTRAS).box_axes);
            add_lights_in_reach(sums, vertex, surface, list, box_axes);
        } else {
            for (uint i = 0; i < list.local_count; i++)
                add_local_light(sums, surface, list, i);
        }
    }

    if (carries(VLIT_CARRY_OUT)) { // a later pass has more lights to add
        carry_sums(sums, carried_at);
    } else {
        // Loaded again, so that the state holds no registers while the lights are added. The
        // workgroup's y is 0, but keeps a compiler from merging the two loads.
        constants = load_state(state + gl_WorkGroupID.y);
        store_colors(vertex, find_colors(vertex, surface, final_sums(sums), constants));
    }
}

void main()
{
    set_variant();
    uint number = header.first_block + gl_WorkGroupID.x;
    if (number < header.end_block) // a warm-up has no blocks
        light_block(number);
}
