// Adding lights to a round of vertices. Each light is loaded once for all of the round's vectors.
//
// Loops test at their end, since Mesa 22 runs the body once more after a test at the start. And
// each step of the equations is taken for every vector before the next: a step waits on a square
// root or a division, and a processor overlaps such waits only between neighbouring instructions.

LANE_RECORDS(Light, hold_light, held_light, VLIT_LIGHT_SIZE, set_uvec4)
BROADCAST_LOADER(Light, load_light, 0, VLIT_LIGHT_SIZE, VLIT_LIGHT_SIZE, set_uvec4)

VlitModel equations(bool cones)
{
    return VlitModel(choose(spec_specular, 1) != 0, model.d3d6, cones, HAS_FALLOFF,
                     tuning.whole_power ? 1 : tuning.power);
}

// There are no instructions for log2 and exp2, so it is quicker to multiply a whole power out.
void start_highlight(inout VlitPath path, VlitSurface surface)
{
    if (tuning.whole_power)
        path.n_dot_h =
            vlit_integer_power(max(path.n_dot_h, 0), uint(surface.power) % VLIT_WHOLE_POWERS);
    vlit_take_logarithm(path, surface);
}

void add_light(Light record, bool distant)
{
    VlitLight light = unpack_light(record);
    if (distant || !HAS_AMBIENT)
        light.ambient = vec3(0);
    VlitPath paths[VECTORS];
    EACH_VECTOR(v)
    paths[v] = distant ? vlit_directional_path(light) : vlit_find_path(light, surfaces[v].P);
    EACH_VECTOR(v)
    vlit_meet_surface(paths[v], surfaces[v]);
    EACH_VECTOR(v)
    {
        if (!distant)
            vlit_attenuate(paths[v], equations(HAS_CONES), light);
    }
    EACH_VECTOR(v)
    start_highlight(paths[v], surfaces[v]);
    EACH_VECTOR(v)
    vlit_add(sums[v].run, vlit_terms(paths[v], equations(false), surfaces[v], light));
}

void end_runs()
{
    EACH_VECTOR(v)
    end_run(sums[v]);
}

// ---- A few lights: each lane holds one for the whole block ----

bool holds_lights()
{
    return !variant.culled && LANES >= VLIT_UNCULLED_LIGHTS;
}

// The local lights' list follows the distant ones'.
void hold_few_lights(LightList list, Constants constants)
{
    uint count = list.distant_count + list.local_count;
    hold_light(count > 0 ? set_word(list.distant + min(LANE, count - 1)) : 0);
    if (HAS_DISTANT)
        held_light_data[VLIT_LIGHT_SPHERE].xyz =
            floatBitsToUint(direction_to(held_light(LANE), constants));
}

Light listed_light(LightList list, uint index, Constants constants)
{
    Light light;
    if (holds_lights()) {
        light = held_light(index);
    } else {
        light = load_light(set_word(list.distant + index));
        light.position = direction_to(light, constants);
    }
    return light;
}

void add_distant_lights(LightList list, Constants constants)
{
    uint index = 0;
    if (list.distant_count > 0) {
        do {
            uint end = min(index + VLIT_RUN_LIGHTS, list.distant_count);
            vec3 ambient = vec3(0); // the same for every vertex
            do {
                Light light = listed_light(list, index, constants);
                ambient += light.ambient;
                add_light(light, true);
            } while (++index < end);
            EACH_VECTOR(v)
            sums[v].run.ambient += HAS_AMBIENT ? ambient : vec3(0);
            if (variant.culled)
                end_runs();
        } while (variant.culled && index < list.distant_count);
    }
}

void add_local_lights(LightList list, Constants constants)
{
    uint index = list.distant_count;
    if (list.local_count > 0) {
        do
            add_light(listed_light(list, index, constants), false);
        while (++index < list.distant_count + list.local_count);
    }
}

// ---- Unrolled: lavapipe masks every sum that a loop carries, which this spares a large draw ----

#define EACH_LIGHT(i)                                                                              \
    UNROLL (i, tuning.directional_lights + tuning.point_lights + tuning.spot_lights)
#define EACH_PATH(i, v)                                                                            \
    EACH_LIGHT (i)                                                                                 \
    EACH_VECTOR(v)

VlitLight unrolled[VLIT_UNCULLED_LIGHTS];

// The directional lights' ambient colours are in the state's constants.
void load_unrolled_lights(LightList list)
{
    EACH_LIGHT (i) {
        unrolled[i] = unpack_light(load_light(set_word(list.distant) + i * VLIT_LIGHT_SIZE));
        if (i < tuning.directional_lights || !HAS_AMBIENT)
            unrolled[i].ambient = vec3(0);
    }
}

void add_unrolled_lights()
{
    uint first_point = tuning.directional_lights, first_spot = first_point + tuning.point_lights;
    VlitPath paths[VLIT_UNCULLED_LIGHTS][VECTORS];
    EACH_PATH (i, v)
        paths[i][v] = i < first_point ? vlit_directional_path(unrolled[i])
                                      : vlit_find_path(unrolled[i], surfaces[v].P);
    EACH_PATH (i, v)
        vlit_meet_surface(paths[i][v], surfaces[v]);
    EACH_PATH (i, v) {
        if (i >= first_point)
            vlit_attenuate(paths[i][v], equations(i >= first_spot), unrolled[i]);
    }
    EACH_PATH (i, v)
        start_highlight(paths[i][v], surfaces[v]);
    EACH_PATH (i, v)
        vlit_add(sums[v].run, vlit_terms(paths[i][v], equations(false), surfaces[v], unrolled[i]));
}
