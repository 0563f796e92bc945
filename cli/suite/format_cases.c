/* Each format and layout of vertices and outputs. */
#include "suite/suite.h"

#include <math.h>

/* Positions and normals grow alike, and the world matrix shrinks the positions again. */
static void fit_to_integers(trial *t)
{
    const float scale = 30000;
    trial_place(t->draw.world, 0.2f, 1 / scale, 0.1f);
    t->draw.state.normalize_normals = true;
    for (trial_vertex *v = t->vertices; v < t->vertices + t->vertex_count; v++) {
        const vlit_vec3 p = v->position, n = v->normal;
        v->position = (vlit_vec3){p.x * scale, p.y * scale, p.z * scale};
        v->normal = (vlit_vec3){n.x * scale, n.y * scale, n.z * scale};
    }
}

/* Such normals point away from the lights, so the back is lit. */
static void fit_to_unsigned_normals(trial *t)
{
    t->draw.state.back_face = true;
    for (trial_vertex *v = t->vertices; v < t->vertices + t->vertex_count; v++)
        v->normal = (vlit_vec3){fabsf(v->normal.x), fabsf(v->normal.y), fabsf(v->normal.z)};
}

/* Over the variants, each field takes every format that it can, and each layout is used. */
static void formats(trial *t)
{
#define F(name) VLIT_FORMAT_##name
    static const struct {
        vlit_format position, normal, color1, color2, diffuse, specular;
        trial_layout layout;
    } rows[] = {
        {F(FLOAT4), F(FLOAT4), F(FLOAT4), F(FLOAT3), F(FLOAT4), F(FLOAT4), TRIAL_PLANAR},
        {F(HALF4), F(HALF4), F(HALF4), F(UNORM16X4), F(HALF4), F(HALF4), TRIAL_INTERLEAVED},
        {F(SNORM16X4), F(SNORM16X4), F(UNORM16X4), F(RGBA8), F(RGBA8), F(RGBA8), TRIAL_IN_PLACE},
        {F(FLOAT3), F(SNORM8X4), F(RGBA8), F(HALF4), F(BGRA8), F(NONE), TRIAL_UNALIGNED},
        {F(FLOAT3), F(SNORM10X3), F(FLOAT3), F(FLOAT4), F(NONE), F(FLOAT4), TRIAL_IN_PLACE},
        {F(FLOAT2), F(SNORM8X3), F(RGB8), F(UNORM16X3), F(BGRA8), F(BGRA8), TRIAL_PLANAR},
        {F(HALF2), F(BGRA8), F(SNORM8X3), F(SNORM16X3), F(BGRA8), F(BGRA8), TRIAL_UNALIGNED},
        {F(SNORM16X2), F(RGBA8), F(SNORM8X4), F(SNORM16X4), F(BGRA8), F(BGRA8), TRIAL_IN_PLACE},
        {F(SNORM16X3), F(SNORM16X3), F(RGB8), F(RGB8), F(BGRA8), F(BGRA8), TRIAL_IN_PLACE},
        {F(SINT16X2), F(SINT16X3), F(BGRA8), F(BGRA8), F(BGRA8), F(BGRA8), TRIAL_INTERLEAVED},
        {F(SINT16X3), F(SINT16X4), F(BGRA8), F(BGRA8), F(BGRA8), F(BGRA8), TRIAL_PLANAR},
        {F(SINT16X4), F(FLOAT3), F(BGRA8), F(BGRA8), F(BGRA8), F(BGRA8), TRIAL_INTERLEAVED}};
#undef F
    trial_keep_one_light(t);
    vlit_draw *draw = &t->draw;
    draw->vertices.position.format = rows[t->variant].position;
    draw->vertices.normal.format = rows[t->variant].normal;
    draw->vertices.colors[0].format = rows[t->variant].color1;
    draw->vertices.colors[1].format = rows[t->variant].color2;
    draw->diffuse.format = rows[t->variant].diffuse;
    draw->specular.format = rows[t->variant].specular;
    t->layout = rows[t->variant].layout;
    const vlit_format position = draw->vertices.position.format;
    const vlit_format normal = draw->vertices.normal.format;
    if (position == VLIT_FORMAT_SINT16X2 || position == VLIT_FORMAT_SINT16X3 ||
        position == VLIT_FORMAT_SINT16X4)
        fit_to_integers(t);
    if (normal == VLIT_FORMAT_BGRA8 || normal == VLIT_FORMAT_RGBA8)
        fit_to_unsigned_normals(t);
}

static void unclamped(trial *t)
{
    t->draw.diffuse.format = VLIT_FORMAT_FLOAT4;
    t->draw.specular.format = VLIT_FORMAT_HALF4;
    t->draw.unclamped = true;
    t->lights[TRIAL_POINT].diffuse = t->lights[TRIAL_POINT].specular = (vlit_color){9, -3, 40, 0};
    trial_keep_one_light(t);
}

static void hold_constant(vlit_attribute *attribute, uint64_t element)
{
    attribute->offset += element * attribute->stride;
    attribute->stride = VLIT_STRIDE_CONSTANT;
}

/* Each draw has a normal and a colour of its own, which `first_vertex` must not move. */
static void vary_constants(trial *t, size_t index, vlit_draw *draw)
{
    (void)t;
    hold_constant(&draw->vertices.normal, index);
    hold_constant(&draw->vertices.colors[index % 2], index);
}

static void constants(trial *t)
{
    t->draw_count = t->vertex_count == SUITE_SMALL ? 20 : 1;
    t->vary = vary_constants;
    t->vertices[0].normal = (vlit_vec3){0.36f, 0.48f, -0.8f};
}

const suite_case format_cases[] = {{"formats/float-planar", formats, 0},
                                   {"formats/half", formats, 1},
                                   {"formats/16-bit-in-place", formats, 2},
                                   {"formats/8-bit-unaligned", formats, 3},
                                   {"formats/10-bit-specular-only", formats, 4},
                                   {"formats/unclamped", unclamped},
                                   {"formats/2d-float-three-byte-planar", formats, 5, SUITE_SMALL},
                                   {"formats/2d-half-d3dcolor-normals", formats, 6, SUITE_SMALL},
                                   {"formats/2d-16-bit-signed-colors", formats, 7, SUITE_SMALL},
                                   {"formats/three-shorts-in-place", formats, 8, SUITE_SMALL},
                                   {"formats/two-integers", formats, 9, SUITE_SMALL},
                                   {"formats/three-integers", formats, 10, SUITE_SMALL},
                                   {"formats/four-integers", formats, 11, SUITE_SMALL},
                                   {"formats/constant-normal-and-color", constants},
                                   {0}};
