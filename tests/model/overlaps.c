/* Outputs that lie over attributes, or over other outputs, in one draw or in two. */
#include "model/probe.h"
#include "model/suite.h"
#include "support/scene.h"

#include <stdlib.h>
#include <string.h>

enum {
    MEMORY = 1 << 15
};

static const vlit_buffer *const BUFFERS[] = {(const vlit_buffer *)&test_error.message[0],
                                             (const vlit_buffer *)&test_error.message[64]};

static vlit_output output_at(void *data)
{
    return (vlit_output){data, sizeof(test_vertex), VLIT_FORMAT_BGRA8};
}

static void assert_overlaps(const test_scene *scene, const char *message)
{
    const size_t size = scene->vertex_count * sizeof *scene->vertices;
    void *before = memcpy(test_allocate(size, 1), scene->vertices, size);
    assert_refused(vlit_job_validate(&scene->job, &test_error), VLIT_ERROR_INVALID, message);
    assert_refused(vlit_job_run(test_context(), &scene->job, &test_error), VLIT_ERROR_INVALID,
                   message);
    assert_true(memcmp(before, scene->vertices, size) == 0);
    free(before);
}

static void an_output_over_what_its_draw_reads_is_refused(void **state)
{
    (void)state;
    test_scene scene = test_scene_create((test_recipe){.vertices = 9, .with = TEST_BLENDED});
    vlit_draw *draw = scene.draws;
    draw->diffuse = output_at(&scene.vertices->normal.z);
    assert_overlaps(&scene, "draws[0].diffuse overlaps vertices.normal");
    draw->diffuse = output_at(&scene.vertices->colors[0]);
    assert_overlaps(&scene, "draws[0].diffuse overlaps vertices.colors[0]");
    draw->diffuse = (vlit_output){&scene.vertices[7].colors[2], 0, VLIT_FORMAT_BGRA8};
    assert_overlaps(&scene, "draws[0].diffuse overlaps vertices.position");
    draw->diffuse = (vlit_output){0};
    draw->specular = (vlit_output){scene.pose_vertices, 0, VLIT_FORMAT_BGRA8};
    assert_overlaps(&scene, "draws[0].specular overlaps vertices.pose->weights");
    draw->specular.data = scene.matrices[23];
    assert_overlaps(&scene, "draws[0].specular overlaps pose->matrices");
    test_scene_destroy(&scene);
}

static void an_output_may_replace_what_no_draw_reads(void **state)
{
    (void)state;
    test_scene scene = test_scene_create((test_recipe){.draws = 3, .vertices = 70, .lights = 2});
    for (size_t i = 0; i < 3; i++) {
        test_vertex *first = &scene.vertices[scene.draws[i].first_vertex];
        scene.draws[i].state.diffuse_source = VLIT_SOURCE_MATERIAL;
        scene.draws[i].diffuse = output_at(&first->colors[0]);
        scene.draws[i].specular = output_at(&first->colors[2]);
    }
    test_run_and_compare(test_context(), &scene.job);
    scene.draws[1].first_vertex--; /* among the vertices that draw 0 writes to */
    test_run_and_compare(test_context(), &scene.job);
    scene.draws[1].vertex_count = 1;
    scene.draws[1].state.ambient_source = VLIT_SOURCE_COLOR1;
    assert_overlaps(&scene, "draws[0].diffuse overlaps draws[1].vertices.colors[0]");

    /* A mesh has its own copy. */
    test_scene_make_resident(&scene, test_context());
    assert_ok(vlit_job_run(test_context(), &scene.job, &test_error));
    test_scene_destroy(&scene);
}

static void a_mesh_that_is_drawn_twice_needs_two_outputs(void **state)
{
    (void)state;
    test_scene scene = test_scene_create((test_recipe){.draws = 3, .vertices = 10, .lights = 2});
    vlit_draw *draws = scene.draws;
    draws[2].first_vertex = 0;
    test_run_and_compare(test_context(), &scene.job);
    const vlit_output own = draws[2].diffuse;
    draws[2].diffuse = draws[0].diffuse;
    assert_overlaps(&scene, "draws[2].diffuse overlaps draws[0].diffuse");
    draws[2].diffuse = own;
    draws[1].specular.data = (uint8_t *)own.data + 39;
    draws[1].vertex_count = 1;
    assert_overlaps(&scene, "draws[2].diffuse overlaps draws[1].specular");
    draws[1].vertex_count = 0;
    test_run_and_compare(test_context(), &scene.job);
    test_scene_destroy(&scene);
}

/* Marks an element's bytes with its owner's bit, and gives the bits that were there. */
static unsigned mark(uint8_t *owners, const vlit_attribute *field, uint64_t count, unsigned bit)
{
    const uint64_t stride = field->stride == VLIT_STRIDE_CONSTANT ? 0 : field->stride;
    const uint32_t size = vlit_format_size(field->format);
    uint8_t *first = owners + (field->buffer == BUFFERS[1] ? MEMORY : 0) + field->offset;
    unsigned met = 0;
    for (uint64_t i = 0; i < count * size; i++) {
        met |= first[i / size * stride + i % size];
        first[i / size * stride + i % size] |= (uint8_t)bit;
    }
    return met;
}

/* The plain way: a byte at a time. */
static bool shares_a_byte(const vlit_job *job)
{
    enum {
        READ = 1,
        WRITTEN = 2
    };
    static uint8_t owners[2 * MEMORY];
    memset(owners, 0, sizeof owners);
    for (const vlit_draw *draw = job->draws; draw < job->draws + job->draw_count; draw++)
        mark(owners, &draw->vertices.position, draw->vertex_count, READ);
    unsigned met = 0;
    for (const vlit_draw *draw = job->draws; draw < job->draws + job->draw_count; draw++) {
        const vlit_output outputs[] = {draw->diffuse, draw->specular};
        for (const vlit_output *to = outputs; to < outputs + 2; to++)
            met |= mark(owners,
                        &(vlit_attribute){NULL, to->stride, to->format, to->buffer, to->offset},
                        draw->vertex_count, WRITTEN);
    }
    return met != 0;
}

/* Within `extent` bytes of host memory, or of either buffer. None of it is read. */
static vlit_output scatter(test_random *random, vlit_format format, bool in_buffers,
                           uint32_t extent)
{
    static uint8_t memory[MEMORY];
    const uint32_t unit = in_buffers ? 4 : 1;
    const uint32_t stride = vlit_format_size(format) + test_below(random, 40 / unit) * unit;
    const uint32_t offset = test_below(random, extent / unit) * unit;
    return in_buffers ? (vlit_output){NULL, stride, format, BUFFERS[test_below(random, 2)], offset}
                      : (vlit_output){memory, stride, format, NULL, offset};
}

static void scatter_draw(test_random *random, bool in_buffers, uint32_t extent, vlit_draw *draw)
{
    const vlit_output from = scatter(random, VLIT_FORMAT_FLOAT2, in_buffers, extent);
    const uint32_t stride = test_one_in(random, 8) ? VLIT_STRIDE_CONSTANT : from.stride;
    *draw = vlit_draw_default();
    draw->vertex_count = 1 + test_below(random, 6);
    draw->vertices.position =
        (vlit_attribute){from.data, stride, from.format, from.buffer, from.offset};
    draw->diffuse = scatter(random, VLIT_FORMAT_BGRA8, in_buffers, extent);
    if (test_one_in(random, 2))
        draw->specular = scatter(random, VLIT_FORMAT_HALF4, in_buffers, extent);
}

/* Grows a job by random draws, and keeps those that leave it valid. So it passes through every
 * size, and most of its draws come to lie between the elements of others. */
static void check_random_job(uint64_t seed, uint32_t extent, size_t attempts)
{
    test_random random = {seed};
    vlit_draw *draws = test_allocate(attempts, sizeof *draws);
    vlit_job job = vlit_job_default();
    job.draws = draws;
    for (size_t i = 0; i < attempts; i++) {
        const size_t place = test_below(&random, (uint32_t)++job.draw_count);
        draws[job.draw_count - 1] = draws[place];
        scatter_draw(&random, seed % 2, extent, &draws[place]);
        const bool overlaps = shares_a_byte(&job);
        assert_refused(vlit_job_validate(&job, &test_error),
                       overlaps ? VLIT_ERROR_INVALID : VLIT_OK, overlaps ? " overlaps " : "");
        if (overlaps)
            draws[place] = draws[--job.draw_count];
    }
    if (attempts > 100)
        assert_between(job.draw_count, 100, attempts - 50);
    free(draws);
}

static void exactly_the_jobs_that_share_a_byte_are_refused(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 200; seed++)
        check_random_job(seed, 400, 20);
    for (uint64_t seed = 0; seed < 4; seed++)
        check_random_job(seed, MEMORY - 512, 400);
}

int test_model_overlaps(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_output_over_what_its_draw_reads_is_refused),
        cmocka_unit_test(an_output_may_replace_what_no_draw_reads),
        cmocka_unit_test(a_mesh_that_is_drawn_twice_needs_two_outputs),
        cmocka_unit_test(exactly_the_jobs_that_share_a_byte_are_refused),
    };
    return cmocka_run_group_tests_name("overlaps", tests, NULL, NULL);
}
