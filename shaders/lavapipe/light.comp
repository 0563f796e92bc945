// The lighting kernel for lavapipe, Mesa's software driver. Read ../light.comp first: this gives
// the same colours from the same records, in another order of work.
//
// Starting a vector and loading are what cost there. So a block has one state and up to 1,024
// vertices, and one vector takes it in rounds, of VECTORS vectors of vertices side by side. Mesa 22
// also allocates for each workgroup, so one may have several vectors, each with a block of its own.
#version 450
#extension GL_GOOGLE_include_directive : require
#extension GL_KHR_shader_subgroup_shuffle : require

// clang-format off
#include "kernel/bindings.glsl"
#include "vlit_lighting.glsl"
#include "kernel/records.glsl"
#include "kernel/variant.glsl"
#include "lavapipe/tuning.glsl"
#include "lavapipe/lanes.glsl"
#include "kernel/formats.glsl"
#include "kernel/fields.glsl"
#include "lavapipe/fields.glsl"
#include "kernel/blocks.glsl"
#include "kernel/vertices.glsl"
#include "kernel/sums.glsl"
#include "kernel/culling.glsl"
#include "kernel/colors.glsl"

// A round.
Vertex vertices[VECTORS];
VlitSurface surfaces[VECTORS];
Sums sums[VECTORS];

#include "lavapipe/lights.glsl"
#include "lavapipe/culling.glsl"
// clang-format on

const uint WHOLE_STATE = VLIT_STATE_SIZE + VLIT_EXTRAS_SIZE;
BROADCAST_LOADER(LightList, load_light_list, 0, VLIT_LIGHT_LIST_SIZE, WHOLE_STATE, table_uvec4)
BROADCAST_LOADER(Constants, load_constants, STATE_CONSTANTS, VLIT_CONSTANTS_SIZE, WHOLE_STATE,
                 table_uvec4)
BROADCAST_LOADER(Extras, load_extras, STATE_EXTRAS, VLIT_EXTRAS_SIZE, WHOLE_STATE, table_uvec4)
BROADCAST_LOADER(Range, load_range, 0, VLIT_RANGE_SIZE, VLIT_RANGE_SIZE, table_uvec4)
LANE_RECORDS(Range, hold_range, held_range, VLIT_RANGE_SIZE, table_uvec4)

void store_outputs(Vertex vertex, VlitSurface surface, Colors colors, mat4 projection)
{
    if (tuning.paired) {
        uvec2 pair = uvec2(output_words(vertex, model.diffuse_output, colors.diffuse, false).x,
                           output_words(vertex, model.specular_output, colors.specular, false).x);
        if (vertex.wanted)
            store_pair(vertex.outputs[0], pair);
    } else {
        store_colors(vertex, colors);
    }
    store_geometry(vertex, surface, projection);
}

void light_block(uint number)
{
    // A packed block has no more ranges than there are lanes, and each lane holds one.
    Block block = find_block(number);
    bool is_packed = variant.blocks == VLIT_BLOCKS_PACKED;
    Member last = find_member(block, header.block_vertices - 1);
    hold_range(block.range + min(LANE, last.range) * VLIT_RANGE_SIZE);
    Range range = is_packed ? held_range(last.range) : load_range(block.range);
    uint count = header.block_vertices - (max(last.entry + 1, range.count) - range.count);

    uint state = range.state;
    UNROLL (i, VLIT_MODEL_SIZE)
        record[i] = BROADCAST(table_uvec4, state, WHOLE_STATE, STATE_MODEL + i);
    set_model();
    Constants constants = load_constants(state);
    Extras extras = load_extras(state);
    LightList list = lights_of(load_light_list(state));
    if (tuning.unrolled)
        load_unrolled_lights(list);
    else if (holds_lights())
        hold_few_lights(list, constants);
    bool overflowed = variant.culled && lanes_or(uint(LANE == 0 && has_overflowed())) != 0;

    uint first = 0;
#define NUMBER(v) (first + v * LANES + LANE)
    do {
        EACH_VECTOR(v)
        {
            Member member = find_member(block, NUMBER(v));
            vertices[v] =
                load_vertex(is_packed ? held_range(member.range) : range, member.entry, constants);
        }
        EACH_VECTOR(v)
        {
            surfaces[v] = find_surface(vertices[v], constants);
            sums[v] = start_sums(carry_offset(number, NUMBER(v)));
        }

        if (tuning.unrolled) {
            add_unrolled_lights();
        } else if (model.lit) {
            if (HAS_DISTANT)
                add_distant_lights(list, constants);
            if (variant.culled)
                add_lights_in_reach(list, mat3(extras.box_axes), overflowed);
            else
                add_local_lights(list, constants);
        }

        EACH_VECTOR(v)
        {
            if (carries(VLIT_CARRY_OUT)) // a later pass has more lights to add
                carry_sums(sums[v], carry_offset(number, NUMBER(v)));
            else
                store_outputs(vertices[v], surfaces[v],
                              find_colors(vertices[v], surfaces[v], final_sums(sums[v]), constants),
                              extras.projection);
        }
        first += VECTORS * LANES;
    } while (first < count);
    if (overflowed && LANE == 0)
        report_overflow();
}

void main()
{
    set_variant();
    set_tuning();
    uint number =
        header.first_block + gl_WorkGroupID.x * gl_WorkGroupSize.y + gl_LocalInvocationID.y;
    if (number < header.end_block)
        light_block(number);
}
