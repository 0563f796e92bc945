/* Users' compiled shaders outlive a release, so this layout is fixed by VLIT_SHADER_VERSION. The
 * plan's records are free to change, and are therefore copied by name and never as a whole. */
#include "shader/block.h"

#define VLIT_LAYOUT_NUMBERS_ONLY
#include "vlit_shader_layout.glsl"

enum {
    ROW_BYTES = 16
};

/* As VlitUniformLight. */
typedef struct uniform_light {
    float position[3], range_squared;
    float diffuse[3], a0;
    float specular[3], a1;
    float ambient[3], a2;
    float axis[3], cone_cosine;
    float cone_scale, falloff, inverse_range, cone_floor;
} uniform_light;

/* As VlitUniforms. */
typedef struct uniform_block {
    float position[3][4], normal[3][4];
    float diffuse[4], specular[4];
    float ambient[3], power;
    float base[3], highlight_floor;
    float fog_end, fog_scale, viewer_sign, missing_normal_z;
    float tween, negligible_weight;
    uint32_t matrix_count, first_row;
    uint32_t last_bone, zeros[3];
    uint32_t key[4];
    uniform_light lights[VLIT_SHADER_MAX_LIGHTS];
} uniform_block;

_Static_assert(sizeof(uniform_block) <= VLIT_SHADER_UNIFORM_RANGE, "the descriptor covers it");
_Static_assert(VLIT_CURVE_NONE == 0 && VLIT_CURVE_EXP == 1 && VLIT_CURVE_EXP2 == 2 &&
                   VLIT_CURVE_LINEAR == 3 && VLIT_CURVE_STEP == 4,
               "as vlit_planned_fog numbers them");
_Static_assert(offsetof(vlit_bone, position) == 0 &&
                   offsetof(vlit_bone, normal) == sizeof(float[3][4]) &&
                   sizeof(vlit_bone) == sizeof(float[VLIT_PALETTE_BONE_ROWS][4]),
               "the plan writes bones straight into the palette");

/* Equal matrices at the end are stored once. Direct3D has 256, and games leave most alone. */
uint32_t vlit_shader_bone_count(const vlit_draw *draw)
{
    uint32_t count = vlit_bone_count(draw);
    if (count == 0)
        return 0;
    const void *last = vlit_pose_matrix(draw->pose, count - 1);
    for (; count > 1; count--) {
        const void *before = vlit_pose_matrix(draw->pose, count - 2);
        if (memcmp(before, last, sizeof(float[16])) != 0)
            break;
    }
    return count;
}

uint64_t vlit_shader_palette_size(uint32_t count)
{
    return (uint64_t)count * sizeof(vlit_bone);
}

void vlit_shader_store_palette(const vlit_plan *plan, const vlit_draw *draw, uint32_t count,
                               void *to)
{
    vlit_pose pose = *draw->pose;
    pose.matrix_count = count;
    pose.influences = VLIT_MIN(pose.influences, count); /* the count, for a draw without indices */
    vlit_draw shortened = *draw;
    shortened.pose = &pose;
    vlit_plan_palette(plan, &shortened, to);
}

static uint64_t key_of(const vlit_draw *draw, const vlit_model *model,
                       const vlit_few_lights *lights)
{
#define FIELD(name, value) ((uint64_t)(value) << VLIT_KEY_##name)
    const bool indexed = model->influences > 0 && vlit_draw_format(draw, VLIT_INDICES);
    return FIELD(SPECIALIZED, 1) | FIELD(LIT, model->lit) | FIELD(SPECULAR, model->specular) |
           FIELD(D3D6, model->d3d6) | FIELD(DIFFUSE_SOURCE, model->diffuse_source) |
           FIELD(SPECULAR_SOURCE, model->specular_source) |
           FIELD(AMBIENT_SOURCE, model->ambient_source) |
           FIELD(EMISSIVE_SOURCE, model->emissive_source) |
           FIELD(LOCAL_VIEWER, model->local_viewer) |
           FIELD(HAS_NORMAL, vlit_draw_format(draw, VLIT_NORMAL) != VLIT_FORMAT_NONE) |
           FIELD(NORMALIZE, model->normalize) | FIELD(FOG_CURVE, model->fog_curve) |
           FIELD(RADIAL_FOG, model->radial_fog) | FIELD(UNCLAMPED, model->unclamped) |
           FIELD(ADDS_HIGHLIGHTS, model->adds_highlights) | FIELD(FIXED_ALPHA, model->fixed_alpha) |
           FIELD(INFLUENCES, model->influences) |
           FIELD(DERIVES_WEIGHT, model->weight_count < model->influences) |
           FIELD(INDEXED, indexed) | FIELD(TWEENED, model->tweened) |
           FIELD(DIRECTIONAL_END, lights->directional) |
           FIELD(POINT_END, lights->directional + lights->point) |
           FIELD(SPOT_END, lights->directional + lights->point + lights->spot) |
           FIELD(FALLOFF, (lights->needs & VLIT_NEEDS_FALLOFF) != 0);
#undef FIELD
}

#define COPY(name)                                                                                 \
    _Static_assert(sizeof to->name == sizeof from->name, #name);                                   \
    memcpy(&to->name, &from->name, sizeof to->name)

static void copy_constants(const vlit_constants *restrict from, uniform_block *restrict to)
{
    COPY(position);
    COPY(normal);
    COPY(diffuse);
    COPY(specular);
    COPY(ambient);
    COPY(power);
    COPY(base);
    COPY(highlight_floor);
    COPY(fog_end);
    COPY(fog_scale);
    COPY(viewer_sign);
    COPY(missing_normal_z);
    COPY(tween);
    COPY(matrix_count);
}

static void copy_light(const vlit_plan_light *restrict from, bool d3d6, uniform_light *restrict to)
{
    COPY(position);
    COPY(range_squared);
    COPY(diffuse);
    COPY(a0);
    COPY(specular);
    COPY(a1);
    COPY(ambient);
    COPY(a2);
    COPY(axis);
    COPY(cone_cosine);
    COPY(cone_scale);
    COPY(falloff);
    to->inverse_range = d3d6 ? from->cone_floor : 0;
    to->cone_floor = d3d6 ? 0 : from->cone_floor;
}

size_t vlit_shader_store_block(const vlit_plan *plan, const vlit_draw *draw,
                               vlit_shader_palette palette, void *to, vlit_shader_state *state)
{
    vlit_draw_plan planned;
    vlit_few_lights lights;
    vlit_plan_few_lights(plan, draw, &planned, &lights);
    state->key = key_of(draw, &planned.model, &lights);
    state->constants[0] = (uint32_t)state->key;
    state->constants[1] = (uint32_t)(state->key >> 32);

    /* Made here and copied in one piece, since mapped memory may be write-combined. */
    uniform_block block;
    copy_constants(&planned.constants, &block);
    memcpy(block.key, (const uint32_t[4]){state->constants[0], state->constants[1]},
           sizeof block.key);
    block.negligible_weight = VLIT_NEGLIGIBLE_WEIGHT;
    block.first_row = palette.count > 0 ? palette.offset / ROW_BYTES : 0;
    block.last_bone = palette.count > 0 ? palette.count - 1 : 0;
    memset(block.zeros, 0, sizeof block.zeros);
    const uint32_t count = lights.directional + lights.point + lights.spot;
    for (uint32_t i = 0; i < count; i++)
        copy_light(&lights.lights[i], planned.model.d3d6, &block.lights[i]);
    const size_t size = offsetof(uniform_block, lights) + count * sizeof(uniform_light);
    memcpy(to, &block, size);
    return size;
}
