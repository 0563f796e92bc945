/* Culling stays tight, whatever the order of the vertices and wherever the lights are. The count of
 * pairs that the kernel evaluated shows that without a clock. */
#include "cpu/lights/tree.h"
#include "cpu/mesh.h"
#include "support/check.h"
#include "support/scene.h"

#include <stdlib.h>
#include <string.h>

enum {
    VERTICES = 70001, /* more than are sorted together from the caller's memory */
    LIGHTS = 1000,
    MOST_PARTS = 40
};

typedef struct ledger {
    size_t calls, held, fail_at;
} ledger;

static void *allocate(void *user, size_t size)
{
    ledger *self = user;
    size_t *block = ++self->calls == self->fail_at ? NULL : malloc(size + 16);
    if (!block)
        return NULL;
    self->held += *block = size;
    return (char *)block + 16;
}

static void release(void *user, void *memory)
{
    size_t *block = (void *)((char *)memory - 16);
    ((ledger *)user)->held -= *block;
    free(block);
}

static vlit_context *create(ledger *memory, uint32_t threads, uint32_t disabled)
{
    vlit_options options = test_options("cpu");
    options.allocator = (vlit_allocator){allocate, release, memory};
    options.threads.count = threads;
    options.disabled = disabled;
    return test_context_create(&options);
}

static test_scene make_shuffled(size_t vertices, unsigned with)
{
    test_scene scene =
        test_scene_create((test_recipe){1, .vertices = vertices, .lights = LIGHTS, .range = 0.3F,
                                        .output = VLIT_FORMAT_FLOAT4, .with = with});
    test_scene_shuffle_vertices(&scene, 2);
    return scene;
}

/* Ranges of the scene's one draw, each with its own material and colours. */
typedef struct parts {
    vlit_job job;
    vlit_draw draws[MOST_PARTS];
    float (*colors)[4];
    size_t size;
} parts;

static void cut(parts *self, const test_scene *scene, size_t count, size_t first, size_t step,
                size_t length)
{
    free(self->colors);
    self->size = count * length * sizeof *self->colors;
    self->colors = test_allocate(1, self->size);
    self->job = scene->job;
    self->job.draws = self->draws;
    self->job.draw_count = count;
    for (size_t i = 0; i < count; i++) {
        vlit_draw *draw = &self->draws[i];
        *draw = scene->draws[0];
        draw->first_vertex = first + i * step;
        draw->vertex_count = length;
        draw->material.power = 5 + (float)i;
        draw->diffuse = (vlit_output){self->colors + i * length, .format = VLIT_FORMAT_FLOAT4};
        draw->specular = (vlit_output){0};
    }
}

static uint64_t count_pairs(vlit_context *context, const vlit_job *job)
{
    test_run(context, job);
    test_compare_sample(context, job, 2000000);
    return vlit_context_stats(context).vertex_lights;
}

static void parts_of_a_mesh_meet_few_more_lights_than_the_whole(void **state)
{
    (void)state;
    static const size_t counts[] = {2, 3, 10, MOST_PARTS};
    ledger memory = {0};
    parts job = {0};
    vlit_context *context = create(&memory, 0, 0);
    test_scene scene = make_shuffled(VERTICES, 0);
    test_scene_make_resident(&scene, context);
    const uint64_t whole = count_pairs(context, &scene.job);
    for (size_t i = 0; i < TEST_COUNT(counts); i++) {
        cut(&job, &scene, counts[i], 1, VERTICES / counts[i] - 1, VERTICES / counts[i] - 1);
        assert_between(count_pairs(context, &job.job), 1,
                       counts[i] < 10 ? whole * 3 / 2 : whole * 5 / 2);
        const size_t calls = memory.calls;
        test_run(context, &job.job);
        assert_int_equal(memory.calls, calls);
    }
    free(job.colors);
    test_scene_destroy(&scene);
    test_context_destroy(context);
    assert_int_equal(memory.held, 0);
}

/* A range is sorted from the mesh's own rows, so those must turn back into any format. */
static void a_sorted_range_keeps_every_attribute(void **state)
{
    (void)state;
    static const unsigned kinds[] = {TEST_COMPACT, TEST_BLENDED, TEST_TWEENED | TEST_GEOMETRY};
    ledger memory = {0};
    vlit_context *context = create(&memory, 1, 0);
    for (uint32_t style = 0; style < 18; style++) {
        test_scene scene = test_scene_create(
            (test_recipe){style, style, 1, 900, 200, 0.5F, .with = kinds[style % 3]});
        test_scene_make_resident(&scene, context);
        scene.draws->state.lighting = true;
        scene.draws->first_vertex = 301;
        scene.draws->vertex_count = 400;
        test_run_and_compare(context, &scene.job);
        assert_int_equal(((const vlit_cpu_mesh *)scene.mesh)->ranges.count, 1);
        test_scene_destroy(&scene);
    }
    test_context_destroy(context);
}

/* The ranges slide, and some jobs ask for more of them than a mesh may hold. */
static void earlier_ranges_change_no_byte_and_do_not_pile_up(void **state)
{
    (void)state;
    ledger memory[2] = {{0}};
    parts job = {0};
    vlit_context *contexts[] = {create(&memory[0], 3, 0), create(&memory[1], 1, 0)};
    test_scene scene = make_shuffled(6000, 0);
    vlit_mesh *meshes[2] = {0};
    void *colors = NULL;
    size_t most_held = 0;
    for (size_t round = 0; round < 24; round++) {
        cut(&job, &scene, round % 4 == 1 ? 14 : 3, round * 50, round % 3 * 100, 2000);
        vlit_mesh_destroy(meshes[1]);
        for (size_t i = 0; i < 2; i++) {
            if (i == 1 || round == 0)
                assert_ok(vlit_mesh_create(contexts[i], &scene.draws->vertices, 6000, &meshes[i],
                                           &test_error));
            for (size_t d = 0; d < job.job.draw_count; d++)
                job.draws[d].mesh = meshes[i];
            test_run(contexts[i], &job.job);
            if (i == 0)
                colors = memcpy(test_allocate(1, job.size), job.colors, job.size);
        }
        assert_memory_equal(colors, job.colors, job.size);
        free(colors);
        test_compare_sample(contexts[1], &job.job, 100000);
        most_held = round == 1 ? memory[0].held : most_held;
        assert_true(round < 1 || memory[0].held <= most_held + most_held / 20);
    }
    for (size_t i = 0; i < 2; i++) {
        vlit_mesh_destroy(meshes[i]);
        test_context_destroy(contexts[i]);
        assert_int_equal(memory[i].held, 0);
    }
    free(job.colors);
    test_scene_destroy(&scene);
}

static void any_allocation_of_a_sort_may_fail(void **state)
{
    (void)state;
    parts job = {0};
    test_scene scene = make_shuffled(4000, 0);
    for (size_t attempt = 2, failures = 2; failures > 0; attempt++) {
        ledger memory = {0};
        vlit_context *context = create(&memory, 1, 0);
        test_scene_make_resident(&scene, attempt % 2 ? context : NULL);
        cut(&job, &scene, 2, 0, 2000, 2000);
        memory.fail_at = memory.calls + attempt / 2;
        const vlit_result result = vlit_job_run(context, &job.job, NULL);
        assert_int_equal(result, memory.calls >= memory.fail_at ? VLIT_ERROR_MEMORY : VLIT_OK);
        failures = result == VLIT_OK ? failures - 1 : 2;
        memory.fail_at = 0;
        test_run(context, &job.job);
        test_compare_sample(context, &job.job, 50000);
        test_scene_make_resident(&scene, NULL);
        test_context_destroy(context);
        assert_int_equal(memory.held, 0);
    }
    free(job.colors);
    test_scene_destroy(&scene);
}

static void the_callers_memory_is_culled_well_in_any_order(void **state)
{
    (void)state;
    static const unsigned kinds[] = {0, TEST_BLENDED | TEST_GEOMETRY};
    for (size_t i = 0; i < TEST_COUNT(kinds); i++) {
        ledger memory = {0};
        vlit_context *contexts[] = {create(&memory, 1, 0), create(&memory, 3, 0)};
        test_scene scene = make_shuffled(i == 0 ? VERTICES : 9000, kinds[i]);
        scene.draws->first_vertex = 7;
        scene.draws->vertex_count -= 7;
        const size_t size = (size_t)scene.draws->vertex_count * sizeof(float[4]);
        const uint64_t pairs = count_pairs(contexts[0], &scene.job);
        void *alone = memcpy(test_allocate(1, size), scene.outputs[0], size);
        assert_int_equal(count_pairs(contexts[1], &scene.job), pairs);
        assert_memory_equal(alone, scene.outputs[0], size);
        free(alone);

        test_scene_make_resident(&scene, contexts[0]);
        assert_between(pairs, 1, count_pairs(contexts[0], &scene.job) * 3 / 2);
        test_scene_destroy(&scene);
        test_context_destroy(contexts[0]);
        test_context_destroy(contexts[1]);
    }
}

/* The lights that the tree offers for a point in the first of four clusters. */
static uint32_t search_clusters(float spacing)
{
    static vlit_plan_light lights[4 * LIGHTS];
    static uint32_t numbers[4 * LIGHTS];
    const vlit_allocator allocator = {0};
    test_random random = {3};
    for (uint32_t i = 0; i < TEST_COUNT(lights); i++) {
        const vlit_vec3 at = test_point(&random, 10);
        lights[i] = (vlit_plan_light){
            {at.x + (float)(i & 1) * spacing, at.y, at.z + (float)(i >> 1 & 1) * spacing}, 1};
        numbers[i] = i;
    }
    vlit_tree tree = {0};
    assert_ok(vlit_tree_build(&tree, &allocator, lights, numbers, TEST_COUNT(lights), &test_error));
    const uint32_t found = vlit_tree_query(&tree, &(vlit_region){{3, 3, 3}, {3, 3, 3}}, numbers);
    vlit_tree_release(&tree, &allocator);
    return found;
}

static void the_tree_tells_apart_the_lights_of_distant_clusters(void **state)
{
    (void)state;
    for (uint32_t spacing = 30; spacing < 1000000; spacing *= 8)
        assert_between(search_clusters((float)spacing), 1, LIGHTS / 10);
}

/* Each group of vertices is one point, so its box has no size. Each light gives the same ambient
 * colour right up to its range, and floats are so coarse there that many vertices are at its edge.
 */
static void far_from_the_eye_no_light_that_reaches_is_dropped(void **state)
{
    (void)state;
    ledger memory = {0};
    vlit_context *contexts[] = {create(&memory, 1, 0), create(&memory, 1, VLIT_FEATURE_CULLING)};
    for (uint64_t seed = 0; seed < 24; seed++) {
        test_random random = {seed};
        test_scene scene = test_scene_create(
            (test_recipe){seed, .vertices = 1000, .lights = 200, .output = VLIT_FORMAT_FLOAT4});
        vlit_draw *draw = scene.draws;
        test_similarity(&random, 1, (float)(1U << (12 + seed % 8)), draw->world);
        draw->material = (vlit_material){.ambient = {1, 1, 1, 1}};
        draw->state.color_vertex = false;
        for (size_t i = 0; i < scene.vertex_count; i++)
            scene.vertices[i].position = scene.vertices[i / 16 * 16].position;
        for (size_t i = 0; i < scene.job.light_count; i++) {
            vlit_light *light = &scene.lights[i];
            *light = vlit_light_default(VLIT_LIGHT_POINT);
            light->position = test_transform(test_point(&random, 1), 1, draw->world);
            light->range = 0.5F;
            light->ambient.r = 1.0F / 256;
        }
        float culled[1000][4];
        test_run(contexts[0], &scene.job);
        memcpy(culled, scene.outputs[0], sizeof culled);
        test_run(contexts[1], &scene.job);
        double total = 0;
        for (size_t i = 0; i < TEST_COUNT(culled); i++) {
            assert_near(culled[i][0], ((const float *)scene.outputs[0])[4 * i], 1e-4);
            total += culled[i][0];
        }
        assert_true(total > 10);
        test_scene_destroy(&scene);
    }
    test_context_destroy(contexts[0]);
    test_context_destroy(contexts[1]);
}

/* Such draws skip a light for each 64 vertices that it does not reach. Each light here reaches a
 * few vertices in a row, and seldom the first of those 64. */
static void few_short_lights_reach_all_that_they_should(void **state)
{
    (void)state;
    ledger memory = {0};
    vlit_context *context = create(&memory, 1, 0);
    for (uint32_t style = 0; style < 12; style++) {
        test_scene scene = test_scene_create((test_recipe){style, style, 1, 700 + 150 * style, 8});
        test_random random = {style};
        for (size_t i = style % 3; i < scene.job.light_count; i++) {
            const test_vertex *near = &scene.vertices[test_below(&random, 700)];
            vlit_light *light = &scene.lights[i];
            *light = vlit_light_default(VLIT_LIGHT_POINT);
            light->position = test_transform(near->position, 1, scene.draws->world);
            light->position.y += 0.02F;
            light->range = 0.03F * (float)(1 + i);
            light->ambient = test_color(&random, 0.1F, 0.3F);
        }
        test_scene_make_resident(&scene, style % 2 ? context : NULL);
        test_run_and_compare(context, &scene.job);
        test_scene_destroy(&scene);
    }
    test_context_destroy(context);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(parts_of_a_mesh_meet_few_more_lights_than_the_whole),
        cmocka_unit_test(a_sorted_range_keeps_every_attribute),
        cmocka_unit_test(earlier_ranges_change_no_byte_and_do_not_pile_up),
        cmocka_unit_test(any_allocation_of_a_sort_may_fail),
        cmocka_unit_test(the_callers_memory_is_culled_well_in_any_order),
        cmocka_unit_test(the_tree_tells_apart_the_lights_of_distant_clusters),
        cmocka_unit_test(far_from_the_eye_no_light_that_reaches_is_dropped),
        cmocka_unit_test(few_short_lights_reach_all_that_they_should),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
