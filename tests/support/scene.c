#include "support/scene.h"

#include "model/format.h"
#include "support/check.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* What a style decides, and what a seed decides. */
typedef struct dice {
    test_random style, values;
    bool plain;
} dice;

void *test_allocate(size_t count, size_t size)
{
    void *memory = calloc(count ? count : 1, size);
    if (!memory)
        abort();
    return memory;
}

static vlit_light_type choose_type(dice *roll, const test_recipe *recipe, size_t index)
{
    static const vlit_light_type plain[] = {VLIT_LIGHT_DIRECTIONAL, VLIT_LIGHT_POINT,
                                            VLIT_LIGHT_SPOT, VLIT_LIGHT_POINT};
    if (recipe->range > 0)
        return index % 3 == 2 ? VLIT_LIGHT_SPOT : VLIT_LIGHT_POINT;
    return roll->plain ? plain[index % 4] : (vlit_light_type)(1 + test_below(&roll->style, 4));
}

/* The ends of what a light may be. */
static void vary_light(vlit_light *light, test_random *style, vlit_dialect dialect)
{
    static const float falloffs[] = {0, 0.3F, 1, 1, 2, 7.5F};
    light->enabled = !test_one_in(style, 10);
    light->no_specular = test_one_in(style, 4);
    light->falloff = falloffs[test_below(style, TEST_COUNT(falloffs))];
    if (test_one_in(style, 4))
        light->ambient = (vlit_color){0};
    if (test_one_in(style, 6))
        light->specular = (vlit_color){0};
    if (test_one_in(style, 6))
        light->diffuse.g = -light->diffuse.g;
    if (test_one_in(style, 4))
        light->theta = test_one_in(style, 2) ? light->phi : 1.2F * light->phi;
    if (test_one_in(style, 4))
        light->attenuation[1] = light->attenuation[2] = 0;
    else if (test_one_in(style, 6))
        light->attenuation[0] = 0;
    else if (dialect == VLIT_DIALECT_D3D6 && test_one_in(style, 3))
        light->attenuation[1] = -light->attenuation[1];
}

static vlit_light make_light(dice *roll, const test_recipe *recipe, size_t index,
                             vlit_dialect dialect)
{
    test_random *random = &roll->values;
    /* Dim enough that sums seldom clamp, which would hide mistakes. */
    const float brightness = recipe->range > 0 ? 0.3F : fminf(1, 3 / (float)recipe->lights);
    vlit_light light = vlit_light_default(choose_type(roll, recipe, index));
    light.diffuse = test_color(random, 0, brightness);
    light.specular = test_color(random, 0, brightness);
    light.ambient = test_color(random, 0, brightness / 4);
    light.position = test_point(random, 2);
    /* Roughly at the middle of the scene, and not of unit length. */
    const vlit_vec3 aim = test_point(random, 1);
    light.direction =
        (vlit_vec3){aim.x - light.position.x, aim.y - light.position.y, aim.z - light.position.z};
    if (recipe->range > 0)
        light.range = recipe->range * test_uniform(random, 0.5F, 1.5F);
    else if (!roll->plain && test_one_in(&roll->style, 2))
        light.range = test_uniform(random, 1, 4);
    light.attenuation[0] = test_uniform(random, 0.5F, 1.2F);
    light.attenuation[1] = test_uniform(random, 0, 0.3F);
    light.attenuation[2] = test_uniform(random, 0.02F, 0.2F);
    light.phi = test_uniform(random, 0.6F, 3);
    light.theta = light.phi * test_uniform(random, 0, 0.9F);
    if (!roll->plain)
        vary_light(&light, &roll->style, dialect);
    return light;
}

static void vary_draw(vlit_draw *draw, test_random *style)
{
    static const float powers[] = {0, 0.5F, 1, 8, 20.5F, 33, 128};
    vlit_state *state = &draw->state;
    state->lighting = !test_one_in(style, 16);
    state->specular_enable = !test_one_in(style, 4);
    state->local_viewer = !test_one_in(style, 3);
    state->normalize_normals = test_one_in(style, 2);
    state->color_vertex = !test_one_in(style, 5);
    state->right_handed = test_one_in(style, 2);
    state->diffuse_source = (vlit_source)test_below(style, 5);
    state->specular_source = (vlit_source)test_below(style, 5);
    state->ambient_source = (vlit_source)test_below(style, 5);
    state->emissive_source = test_one_in(style, 3) ? VLIT_SOURCE_COLOR4 : VLIT_SOURCE_MATERIAL;
    state->fog = (vlit_fog){(vlit_fog_mode)test_below(style, 4), 3, 7, 0.2F};
    state->fog.radial = test_one_in(style, 2);
    draw->material.power = powers[test_below(style, TEST_COUNT(powers))];
    draw->unclamped = test_one_in(style, 2);
    for (unsigned i = 0; i < 4; i++) {
        if (test_one_in(style, 4))
            draw->vertices.colors[i] = (vlit_attribute){0};
    }
    if (test_one_in(style, 16))
        draw->vertices.normal = (vlit_attribute){0};
}

/* What all the scene's draws have in common. */
static vlit_draw make_pattern(const test_scene *scene, dice *roll)
{
    const test_vertex *first = scene->vertices;
    vlit_draw draw = vlit_draw_default();
    draw.vertices.position = (vlit_attribute){&first->position, sizeof *first, VLIT_FORMAT_FLOAT3};
    draw.vertices.normal = (vlit_attribute){&first->normal, sizeof *first, VLIT_FORMAT_FLOAT3};
    for (unsigned i = 0; i < (roll->plain ? 2U : 4U); i++)
        draw.vertices.colors[i] =
            (vlit_attribute){&first->colors[i], sizeof *first, VLIT_FORMAT_BGRA8};
    draw.state.specular_enable = true;
    draw.material.power = 20;
    if (!roll->plain)
        vary_draw(&draw, &roll->style);
    return draw;
}

static void place_draw(vlit_draw *draw, test_random *random, bool sheared)
{
    /* A normal that is not nearly unit would make every highlight black or saturated. */
    const float spread = draw->state.normalize_normals ? 0.3F : 0.04F;
    test_similarity(random, 1 + test_uniform(random, -spread, spread), 0.5F, draw->world);
    for (int i = 0; i < 9 && sheared; i++)
        draw->world[i / 3 * 4 + i % 3] += test_uniform(random, -spread, spread);
    draw->material.diffuse = test_color(random, 0.2F, 1);
    draw->material.specular = test_color(random, 0.2F, 1);
    draw->material.ambient = test_color(random, 0.2F, 1);
    draw->material.emissive = test_color(random, 0, 0.1F);
    draw->state.ambient = test_color(random, 0, 0.2F);
}

/* Neighbours lie close together, as in a real mesh, so that culling has something to find. */
static void make_sheet(test_vertex *vertices, size_t count, test_random *random)
{
    const size_t side = (size_t)ceil(sqrt((double)count));
    for (size_t i = 0; i < count; i++) {
        const size_t row = i / side;
        const float x = ((float)(i % side) + test_uniform(random, 0, 1)) / (float)side * 2 - 1;
        const float y = ((float)row + test_uniform(random, 0, 1)) / (float)side * 2 - 1;
        vertices[i].position = (vlit_vec3){x, y, 0.3F * sinf(3 * x) * cosf(2 * y)};
        vertices[i].normal = test_direction(random);
        for (int c = 0; c < 4; c++)
            vertices[i].colors[c] = vlit_color_pack(test_color(random, 0, c == 3 ? 0.4F : 1));
    }
}

static void store_weights(vlit_format format, const float weights[4], uint8_t *element)
{
    uint8_t wide[16];
    switch (format) {
    case VLIT_FORMAT_UNORM16X2:
    case VLIT_FORMAT_UNORM16X4:
        for (size_t i = 0; i < 4; i++)
            memcpy(wide + 2 * i, &(uint16_t){(uint16_t)lrintf(weights[i] * 65535)}, 2);
        break;
    case VLIT_FORMAT_HALF2:
    case VLIT_FORMAT_HALF4: vlit_format_write(VLIT_FORMAT_HALF4, weights, wide); break;
    case VLIT_FORMAT_BGRA8:
    case VLIT_FORMAT_RGBA8: vlit_format_write(format, weights, wide); break;
    default: memcpy(wide, weights, sizeof wide); break;
    }
    memcpy(element, wide, vlit_format_size(format));
}

/* Neighbours share most of their matrices, as in a real mesh. */
static void weigh_vertices(test_scene *scene, const vlit_pose *pose, test_random *random)
{
    const vlit_pose_attributes *attributes = scene->pose_attributes;
    for (size_t i = 0; i < scene->vertex_count; i++) {
        test_pose_vertex *vertex = &scene->pose_vertices[i];
        float weights[4] = {0};
        float rest = 1;
        for (uint32_t k = 0; k < pose->influences; k++) {
            const float share = test_one_in(random, 4) ? 0 : test_uniform(random, 0, 1);
            weights[k] = k + 1 == pose->influences ? rest : rest * share;
            rest -= weights[k];
            const uint16_t index =
                (uint16_t)((i / 50 * 7 + test_below(random, 4)) % pose->matrix_count);
            const bool swapped = attributes->indices.format == VLIT_FORMAT_UINT8X4_BGRA && k < 3;
            if (attributes->indices.format == VLIT_FORMAT_UINT16X4)
                memcpy(&vertex->indices[2 * k], &index, sizeof index);
            else
                vertex->indices[swapped ? 2 - k : k] = (uint8_t)index;
        }
        store_weights(attributes->weights.format, weights, vertex->weights);
    }
}

/* Style 0 has what most engines have: four byte indices, three float weights, rigid matrices. */
static vlit_pose choose_blending(test_scene *scene, dice *roll)
{
    static const vlit_format weight_formats[] = {
        VLIT_FORMAT_FLOAT1, VLIT_FORMAT_FLOAT2,   VLIT_FORMAT_HALF2, VLIT_FORMAT_UNORM16X2,
        VLIT_FORMAT_FLOAT3, VLIT_FORMAT_FLOAT4,   VLIT_FORMAT_HALF4, VLIT_FORMAT_BGRA8,
        VLIT_FORMAT_RGBA8,  VLIT_FORMAT_UNORM16X4};
    static const vlit_format index_formats[] = {VLIT_FORMAT_NONE, VLIT_FORMAT_UINT8X4,
                                                VLIT_FORMAT_UINT8X4_BGRA, VLIT_FORMAT_UINT16X4};
    vlit_pose pose = {.influences = 4, .weight_count = 3};
    vlit_format weights = VLIT_FORMAT_FLOAT3;
    vlit_format indices = VLIT_FORMAT_UINT8X4;
    if (!roll->plain) {
        pose.influences = 1 + test_below(&roll->style, 4);
        pose.weight_count = pose.influences - test_below(&roll->style, 2);
        indices = index_formats[test_below(&roll->style, TEST_COUNT(index_formats))];
        do
            weights = weight_formats[test_below(&roll->style, TEST_COUNT(weight_formats))];
        while (vlit_format_components(weights) < pose.weight_count);
    }
    pose.matrix_count = indices == VLIT_FORMAT_UINT16X4 ? 300 : indices ? 24 : pose.influences;
    const test_pose_vertex *first = scene->pose_vertices;
    scene->pose_attributes->weights = (vlit_attribute){first->weights, sizeof *first, weights};
    if (indices)
        scene->pose_attributes->indices = (vlit_attribute){first->indices, sizeof *first, indices};
    return pose;
}

static void add_blending(test_scene *scene, dice *roll)
{
    const vlit_pose pose = choose_blending(scene, roll);
    const uint32_t kind = roll->plain ? 0 : test_below(&roll->style, 3);
    const float spread = scene->draws->state.normalize_normals ? 0.3F : 0.04F;
    const size_t count = scene->job.draw_count * pose.matrix_count;
    scene->matrices = test_allocate(count, sizeof *scene->matrices);
    for (size_t j = 0; j < count; j++) {
        const float scale = kind > 0 ? 1 + test_uniform(&roll->values, -spread, spread) : 1;
        test_similarity(&roll->values, scale, 0.3F, scene->matrices[j]);
        for (int i = 0; i < 9 && kind == 2 && j % 2; i++)
            scene->matrices[j][i / 3 * 4 + i % 3] += test_uniform(&roll->values, -spread, spread);
    }
    weigh_vertices(scene, &pose, &roll->values);
    for (size_t i = 0; i < scene->job.draw_count; i++) {
        scene->poses[i] = pose;
        scene->poses[i].matrices = scene->matrices[0];
        scene->poses[i].matrix_offset = i * pose.matrix_count * sizeof *scene->matrices;
    }
}

/* The second pose lies far enough off that the bounds of the first would be wrong. */
static void add_tweening(test_scene *scene, test_random *random)
{
    float bend[16];
    test_similarity(random, 1, 0.8F, bend);
    for (size_t i = 0; i < scene->vertex_count; i++) {
        scene->pose_vertices[i].position2 = test_transform(scene->vertices[i].position, 1, bend);
        scene->pose_vertices[i].normal2 = test_direction(random);
    }
    const test_pose_vertex *first = scene->pose_vertices;
    *scene->pose_attributes = (vlit_pose_attributes){
        .position2 = {&first->position2, sizeof *first, VLIT_FORMAT_FLOAT3},
        .normal2 = {&first->normal2, sizeof *first, VLIT_FORMAT_FLOAT3},
    };
    for (size_t i = 0; i < scene->job.draw_count; i++)
        scene->poses[i] = (vlit_pose){.tweened = true, .tween = test_uniform(random, -0.1F, 1.1F)};
}

static void add_poses(test_scene *scene, dice *roll, bool blended)
{
    scene->pose_vertices = test_allocate(scene->vertex_count, sizeof *scene->pose_vertices);
    scene->pose_attributes = test_allocate(1, sizeof *scene->pose_attributes);
    scene->poses = test_allocate(scene->job.draw_count, sizeof *scene->poses);
    if (blended)
        add_blending(scene, roll);
    else
        add_tweening(scene, &roll->values);
    for (size_t i = 0; i < scene->job.draw_count; i++) {
        scene->draws[i].vertices.pose = scene->pose_attributes;
        scene->draws[i].pose = &scene->poses[i];
    }
}

static void add_geometry(test_scene *scene, dice *roll)
{
    const bool half = !roll->plain && test_one_in(&roll->style, 2);
    scene->geometry = test_allocate(scene->job.draw_count, sizeof *scene->geometry);
    scene->placed = test_allocate(scene->vertex_count, sizeof *scene->placed);
    for (size_t i = 0; i < scene->job.draw_count; i++) {
        test_placed_vertex *first = &scene->placed[scene->draws[i].first_vertex];
        vlit_geometry_outputs *geometry = &scene->geometry[i];
        geometry->position = (vlit_output){first->position, sizeof *first, VLIT_FORMAT_FLOAT4};
        geometry->normal = (vlit_output){first->normal, sizeof *first,
                                         half ? VLIT_FORMAT_HALF4 : VLIT_FORMAT_FLOAT3};
        for (int k = 0; k < 16; k++)
            geometry->projection[k] = test_uniform(&roll->values, -2, 2);
        scene->draws[i].geometry = geometry;
    }
}

/* Of a vector within -1..1. Integers that are not normalised get 64 steps to a unit. */
static void store_vector(vlit_format format, vlit_vec3 *vector)
{
    const float values[4] = {vector->x, vector->y, vector->z, 0};
    const bool whole = format >= VLIT_FORMAT_SINT16X2 && format <= VLIT_FORMAT_SINT16X4;
    int16_t shorts[4];
    int8_t bytes[4];
    for (size_t c = 0; c < 4; c++) {
        shorts[c] = (int16_t)lrintf(values[c] * (whole ? 64.0F : 32767.0F));
        bytes[c] = (int8_t)lrintf(values[c] * 127);
    }
    if (format != VLIT_FORMAT_FLOAT2 && format != VLIT_FORMAT_FLOAT3)
        memcpy(vector,
               vlit_format_size(format) == vlit_format_components(format) ? (void *)bytes : shorts,
               vlit_format_size(format));
}

#define PICK(random, array) (array)[test_below(random, TEST_COUNT(array))]

static void make_compact(test_scene *scene, test_random *style)
{
    static const vlit_format positions[] = {VLIT_FORMAT_FLOAT2,    VLIT_FORMAT_SINT16X2,
                                            VLIT_FORMAT_SINT16X3,  VLIT_FORMAT_SINT16X4,
                                            VLIT_FORMAT_SNORM16X2, VLIT_FORMAT_SNORM16X3};
    static const vlit_format normals[] = {VLIT_FORMAT_FLOAT3,    VLIT_FORMAT_SNORM8X3,
                                          VLIT_FORMAT_SNORM16X3, VLIT_FORMAT_SINT16X3,
                                          VLIT_FORMAT_BGRA8,     VLIT_FORMAT_RGBA8};
    static const vlit_format colors[] = {VLIT_FORMAT_RGB8, VLIT_FORMAT_SNORM8X3,
                                         VLIT_FORMAT_SNORM8X4};
    vlit_vertices vertices = scene->draws->vertices;
    const vlit_format position = vertices.position.format = PICK(style, positions);
    for (unsigned i = VLIT_NORMAL; i < VLIT_ATTRIBUTES; i++) {
        vlit_attribute *attribute = vlit_attribute_edit(&vertices, i);
        if (!attribute->format)
            continue;
        attribute->format = i == VLIT_NORMAL ? PICK(style, normals) : PICK(style, colors);
        attribute->stride = test_one_in(style, 3) ? VLIT_STRIDE_CONSTANT : attribute->stride;
    }
    for (size_t i = 0; i < scene->vertex_count; i++) {
        store_vector(position, &scene->vertices[i].position);
        store_vector(vertices.normal.format, &scene->vertices[i].normal);
    }
    const bool whole = position >= VLIT_FORMAT_SINT16X2 && position <= VLIT_FORMAT_SINT16X4;
    for (size_t i = 0; i < scene->job.draw_count; i++) {
        scene->draws[i].vertices = vertices;
        scene->draws[i].state.normalize_normals = true;
        for (int k = 0; k < 12 && whole; k++)
            scene->draws[i].world[k] /= 64;
    }
}

/* After all else, so that the rest of a scene is the same with and without them. */
static void add_extras(test_scene *scene, dice *roll, unsigned with)
{
    const uint32_t states = roll->plain ? 0 : test_below(&roll->style, 8);
    for (size_t i = 0; i < scene->job.draw_count; i++) {
        scene->draws[i].state.separate_specular = states & 1;
        scene->draws[i].state.rescale_normals = states & 2;
        scene->draws[i].state.back_face = states & 4;
    }
    if (with & (TEST_BLENDED | TEST_TWEENED))
        add_poses(scene, roll, with & TEST_BLENDED);
    if (with & TEST_GEOMETRY)
        add_geometry(scene, roll);
    if (with & TEST_COMPACT)
        make_compact(scene, &roll->style);
}

test_scene test_scene_create(test_recipe recipe)
{
    const size_t draws = recipe.draws ? recipe.draws : 1;
    const vlit_format output = recipe.output ? recipe.output : VLIT_FORMAT_BGRA8;
    const size_t size = vlit_format_size(output);
    dice roll = {{~(uint64_t)recipe.style}, {recipe.seed}, recipe.style == 0};
    test_scene scene = {.job = vlit_job_default(), .vertex_count = draws * recipe.vertices};
    scene.job.lights = scene.lights = test_allocate(recipe.lights, sizeof *scene.lights);
    scene.job.light_count = recipe.lights;
    scene.job.draws = scene.draws = test_allocate(draws, sizeof *scene.draws);
    scene.job.draw_count = draws;
    scene.vertices = test_allocate(scene.vertex_count, sizeof *scene.vertices);
    scene.outputs[0] = test_allocate(scene.vertex_count, size);
    scene.outputs[1] = test_allocate(scene.vertex_count, size);

    scene.job.dialect = recipe.with & TEST_OPENGL ? VLIT_DIALECT_OPENGL
                        : recipe.style % 4 == 3   ? VLIT_DIALECT_D3D6
                                                  : VLIT_DIALECT_D3D9;
    const vlit_draw pattern = make_pattern(&scene, &roll);
    const bool sheared = !roll.plain && test_one_in(&roll.style, 2);
    test_similarity(&roll.values, 1, 1, scene.job.view);
    scene.job.view[14] += pattern.state.right_handed ? -5 : 5;
    for (size_t i = 0; i < recipe.lights; i++)
        scene.lights[i] = make_light(&roll, &recipe, i, scene.job.dialect);
    for (size_t i = 0; i < draws; i++) {
        const size_t first = i * recipe.vertices;
        vlit_draw *draw = &scene.draws[i];
        *draw = pattern;
        draw->first_vertex = first;
        draw->vertex_count = recipe.vertices;
        draw->diffuse = (vlit_output){(char *)scene.outputs[0] + first * size, 0, output};
        draw->specular = (vlit_output){(char *)scene.outputs[1] + first * size, 0, output};
        place_draw(draw, &roll.values, sheared);
        make_sheet(scene.vertices + first, recipe.vertices, &roll.values);
    }
    if (recipe.with)
        add_extras(&scene, &roll, recipe.with);
    return scene;
}

void test_scene_destroy(test_scene *scene)
{
    vlit_mesh_destroy(scene->mesh);
    free(scene->lights);
    free(scene->draws);
    free(scene->vertices);
    free(scene->outputs[0]);
    free(scene->outputs[1]);
    free(scene->light_indices);
    free(scene->pose_vertices);
    free(scene->pose_attributes);
    free(scene->poses);
    free(scene->matrices);
    free(scene->geometry);
    free(scene->placed);
    *scene = (test_scene){0};
}

void test_scene_make_resident(test_scene *scene, vlit_context *context)
{
    vlit_mesh_destroy(scene->mesh);
    scene->mesh = NULL;
    if (context)
        assert_ok(vlit_mesh_create(context, &scene->draws[0].vertices, scene->vertex_count,
                                   &scene->mesh, &test_error));
    for (size_t i = 0; i < scene->job.draw_count; i++)
        scene->draws[i].mesh = scene->mesh;
}

void test_scene_choose_lights(test_scene *scene, uint64_t seed, uint32_t most)
{
    test_random random = {seed};
    free(scene->light_indices);
    scene->light_indices = test_allocate(scene->job.draw_count * most, sizeof(uint32_t));
    for (size_t i = 0; i < scene->job.draw_count; i++) {
        vlit_draw *draw = &scene->draws[i];
        uint32_t *indices = scene->light_indices + i * most;
        draw->own_lights = true;
        draw->light_indices = indices;
        draw->light_index_count = test_below(&random, most + 1);
        for (uint32_t k = 0; k < draw->light_index_count; k++)
            indices[k] = test_below(&random, (uint32_t)scene->job.light_count);
    }
}

void test_scene_shuffle_vertices(test_scene *scene, uint64_t seed)
{
    test_random random = {seed};
    for (size_t left = scene->vertex_count; left > 1; left--) {
        test_vertex *chosen = &scene->vertices[test_below(&random, (uint32_t)left)];
        const test_vertex last = scene->vertices[left - 1];
        scene->vertices[left - 1] = *chosen;
        *chosen = last;
    }
}
