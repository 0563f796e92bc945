// The specialization constants, and the lighting kernel's records.

RECORD(LightList, VLIT_LIGHT_LIST)
RECORD(Header, VLIT_HEADER)
RECORD(Block, VLIT_BLOCK)
RECORD(Range, VLIT_RANGE)
RECORD(Constants, VLIT_CONSTANTS)
RECORD(Extras, VLIT_EXTRAS)
RECORD(Light, VLIT_LIGHT)

LOADER(Header, load_header, VLIT_HEADER_SIZE, header_uvec4)
Header header = load_header(0);

// Where a state's parts lie. Its light list comes first.
const uint STATE_CONSTANTS = VLIT_LIGHT_LIST_SIZE;
const uint STATE_MODEL = STATE_CONSTANTS + VLIT_CONSTANTS_SIZE;
const uint STATE_EXTRAS = VLIT_STATE_SIZE;

// spec_diffuse_source, spec_specular_source, and so on.
#define SPECIALIZE(type, name, id) layout(constant_id = id) const uint spec_##name = 0;
#define MEMBER(type, name, id) type name;
VLIT_MODEL(SPECIALIZE)
VLIT_VARIANT(SPECIALIZE)

struct Model {
    VLIT_MODEL(MEMBER)
} model;

struct Variant {
    VLIT_VARIANT(MEMBER)
} variant;

// Every constant goes through this and a variable, so that expressions of them are ordinary
// instructions. SwiftShader would not fold an OpSpecConstantOp: see src/vulkan/kernel/spirv.c.
uint choose(uint constant, uint dynamic)
{
    return mix(constant, dynamic, constant == VLIT_DYNAMIC);
}

#define SET_VARIANT(type, name, id) variant.name = type(choose(spec_##name, 0));
void set_variant()
{
    VLIT_VARIANT(SET_VARIANT)
    variant.inputs_by_address =
        choose(spec_inputs_by_address, header.flags & VLIT_INPUTS_BY_ADDRESS) != 0;
    variant.outputs_by_address =
        choose(spec_outputs_by_address, header.flags & VLIT_OUTPUTS_BY_ADDRESS) != 0;
}

// `record` holds the state's vlit_model, for the constants that are dynamic.
#define SET_MODEL(type, name, id)                                                                  \
    model.name = type(choose(spec_##name, record[id / 16][id / 4 % 4] >> 8 * (id % 4) & 255));
void set_model()
{
    VLIT_MODEL(SET_MODEL);
}

// A long list of lights belongs to the dispatch, which may be one of several passes over it.
LightList lights_of(LightList own)
{
    return variant.culled && (header.flags & VLIT_HAS_LIGHTS) != 0 ? header.lights : own;
}

// A parallel-point light is a directional one, seen from the draw's origin.
vec3 direction_to(Light light, Constants constants)
{
    return light.kind == VLIT_KIND_PARALLEL
               ? vlit_unit_any_length(light.position - transpose(constants.position)[3])
               : light.position;
}

// As the equations take it.
VlitLight unpack_light(Light light)
{
    return VlitLight(light.position, light.range_squared, light.diffuse, light.a0, light.specular,
                     light.a1, light.ambient, light.a2, light.axis, light.cone_cosine,
                     light.cone_scale, light.falloff, light.cone_floor,
                     model.d3d6 ? 0 : light.cone_floor, false);
}
