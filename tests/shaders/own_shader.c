/* vlit_lighting.glsl in someone else's vertex shader gives the reference's colours. */
#include "point_pass.h"
#include "support/check.h"

#include <math.h>
#include <string.h>

static const uint32_t VERTEX_CODE[] =
#include "own_vertex.inc"
    ;
static const uint32_t FRAGMENT_CODE[] =
#include "own_fragment.inc"
    ;

enum {
    MAX_LIGHTS = 16,
    BONES = 3
};

/* As own_shader.vert declares them. */
typedef struct shader_light {
    vlit_vec3 position;
    float range;
    vlit_vec3 direction;
    float falloff;
    float attenuation[3];
    int32_t type;
    vlit_color diffuse, specular, ambient;
    float cone[4];
} shader_light;

typedef struct shader_scene {
    float world[16], view[16];
    vlit_color global_ambient, material_ambient, material_emissive;
    float power, fog_start, fog_end;
    int32_t light_count;
    int32_t d3d6, fog_mode;
    float fog_density;
    int32_t opengl, rescale, blended, tweened;
    float tween;
    float bones[BONES][16];
    shader_light lights[MAX_LIGHTS];
} shader_scene;

static shader_light describe_light(const vlit_light *light)
{
    return (shader_light){
        .position = light->position,
        .range = light->range,
        .direction = light->direction,
        .falloff = light->falloff,
        .attenuation = {light->attenuation[0], light->attenuation[1], light->attenuation[2]},
        .type = (int32_t)light->type,
        .diffuse = light->diffuse,
        .specular = light->specular,
        .ambient = light->ambient,
        .cone = {cosf(light->theta / 2), cosf(light->phi / 2)}};
}

static shader_scene describe(const vlit_job *job)
{
    const vlit_draw *draw = &job->draws[0];
    shader_scene uniforms = {.global_ambient = draw->state.ambient,
                             .material_ambient = draw->material.ambient,
                             .material_emissive = draw->material.emissive,
                             .power = draw->material.power,
                             .fog_start = draw->state.fog.start,
                             .fog_end = draw->state.fog.end,
                             .light_count = (int32_t)job->light_count,
                             .d3d6 = job->dialect == VLIT_DIALECT_D3D6,
                             .fog_mode = (int32_t)draw->state.fog.mode,
                             .fog_density = draw->state.fog.density,
                             .opengl = job->dialect == VLIT_DIALECT_OPENGL,
                             .rescale = draw->state.rescale_normals,
                             .blended = draw->pose->influences > 0,
                             .tweened = draw->pose->tweened,
                             .tween = draw->pose->tween};
    memcpy(uniforms.bones, draw->pose->matrices, sizeof uniforms.bones);
    memcpy(uniforms.world, draw->world, sizeof uniforms.world);
    memcpy(uniforms.view, job->view, sizeof uniforms.view);
    for (size_t i = 0; i < job->light_count; i++)
        uniforms.lights[i] = describe_light(&job->lights[i]);
    return uniforms;
}

typedef struct posing {
    vlit_pose pose;
    vlit_pose_attributes attributes;
    float bones[BONES][16];
} posing;

/* Blended, tweened or neither, from the attributes that the shader has. */
static void pose_draw(vlit_draw *draw, uint64_t seed, posing *posed)
{
    test_random random = {seed};
    for (size_t i = 0; i < BONES; i++) {
        test_similarity(&random, test_uniform(&random, 0.7F, 1.3F), 0.3F, posed->bones[i]);
        posed->bones[i][4 * i + 1] += 0.2F;
    }
    posed->attributes = (vlit_pose_attributes){.weights = draw->vertices.colors[1],
                                               .position2 = draw->vertices.normal,
                                               .normal2 = draw->vertices.position};
    posed->attributes.weights.format = VLIT_FORMAT_RGBA8;
    posed->pose = (vlit_pose){.matrices = posed->bones[0], .matrix_count = BONES, .tween = 0.3F};
    posed->pose.influences = seed % 7 < 2 ? BONES : 0;
    posed->pose.weight_count = seed % 7 < 2 ? BONES - 1 : 0;
    posed->pose.tweened = seed % 7 == 2;
    draw->vertices.pose = &posed->attributes;
    draw->pose = &posed->pose;
    draw->state.rescale_normals = seed % 5 < 2;
}

static void use_opengl(test_scene *scene, uint64_t seed)
{
    scene->job.dialect = VLIT_DIALECT_OPENGL;
    scene->draws->state.separate_specular = true;
    scene->draws->material.power = seed % 8 == 1 ? 0 : 20;
    for (size_t i = 0; i < scene->job.light_count; i++)
        scene->lights[i].falloff = 2.5F * (float)(i % 3);
}

static void seeded_scenes_match_the_reference(void **state)
{
    (void)state;
    const vlit_options options = test_options("vulkan");
    vlit_context *context = test_context_create(&options);
    point_pass pass;
    point_pass_create(&pass, context, sizeof(shader_scene));
    const pass_shaders shaders = {PASS_CODE(VERTEX_CODE), PASS_CODE(FRAGMENT_CODE), 4};
    VkPipeline pipeline = point_pass_pipeline(&pass, &shaders, NULL);

    unsigned types_seen = 0;
    for (uint64_t seed = 0; seed < 50; seed++) {
        test_scene scene = test_scene_create((test_recipe){.seed = seed,
                                                           .vertices = PASS_VERTICES,
                                                           .lights = seed % (MAX_LIGHTS + 1),
                                                           .output = VLIT_FORMAT_FLOAT4});
        for (size_t i = 0; i < scene.job.light_count; i++) {
            scene.lights[i].enabled = true;
            if (scene.lights[i].type == VLIT_LIGHT_PARALLEL_POINT)
                scene.lights[i].type = VLIT_LIGHT_DIRECTIONAL;
            types_seen |= 1U << scene.lights[i].type;
        }
        scene.draws[0].state.fog = (vlit_fog){
            .mode = (vlit_fog_mode)(1 + seed % 3), .start = 0.5F, .end = 8, .density = 0.2F};
        scene.job.dialect = seed % 4 == 3 ? VLIT_DIALECT_D3D6 : VLIT_DIALECT_D3D9;
        for (size_t i = 0; i < scene.job.light_count; i++)
            scene.lights[i].no_specular = false;
        scene.vertices[0].normal = (vlit_vec3){0, 0, 0};
        if (seed % 4 == 1)
            use_opengl(&scene, seed);
        posing posed;
        pose_draw(scene.draws, seed, &posed);

        const shader_scene uniforms = describe(&scene.job);
        point_pass_upload(&pass, &uniforms, sizeof uniforms);
        point_pass_draw(&pass, pipeline, 0, scene.draws);
        assert_int_equal(test_compare(NULL, &scene.job).compared, PASS_VERTICES);
        test_scene_destroy(&scene);
    }
    assert_int_equal(types_seen,
                     1 << VLIT_LIGHT_POINT | 1 << VLIT_LIGHT_SPOT | 1 << VLIT_LIGHT_DIRECTIONAL);
    pass.gpu.vk.DestroyPipeline(pass.gpu.handles.device, pipeline, NULL);
    point_pass_destroy(&pass);
    test_context_destroy(context);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(seeded_scenes_match_the_reference)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
