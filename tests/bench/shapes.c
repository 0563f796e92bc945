/* `port` and the shapes are what the manual says that they are. */
#include "support/check.h"

#include "workloads/bunny.h"
#include "workloads/job.h"

#include <vlit/verify.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Without colours, which these checks do not need. */
static workload_job describe(size_t kind, uint64_t vertices, uint64_t lights)
{
    workload_job work;
    assert_true(workload_job_init(&work, &workloads[kind], vertices, lights, NULL, NULL));
    return work;
}

static bool same_state(const vlit_draw *a, const vlit_draw *b)
{
    return a->world[13] == b->world[13] && a->material.diffuse.r == b->material.diffuse.r &&
           a->light_indices == b->light_indices;
}

static void a_port_has_small_draws_that_share_their_state(void **state)
{
    (void)state;
    workload_job work = describe(WORKLOAD_PORT, workloads[WORKLOAD_PORT].vertices, 0);
    const double draws = (double)work.job.draw_count;
    double under_five = 0, up_to_five = 0, under_24 = 0, states = 1, lightings = 1;
    for (const vlit_draw *draw = work.draws; draw < work.draws + work.job.draw_count; draw++) {
        under_five += draw->vertex_count < 5;
        up_to_five += draw->vertex_count <= 5;
        under_24 += draw->vertex_count < 24;
        states += draw > work.draws && !same_state(draw, draw - 1);
        lightings += draw > work.draws && draw->light_indices != draw[-1].light_indices;
        assert_between(draw->light_index_count, 1, 2);
    }
    assert_int_equal(work.lit_vertices, 92000);
    assert_near(draws, 6200, 200);
    assert_true(under_five < draws / 2 + draws / 20 && up_to_five > draws / 2);
    assert_near(under_24 / draws, 0.92, 0.02);
    assert_near(states, 53, 5);
    assert_near(lightings, 2, 0);
    for (size_t i = 0; i < work.job.light_count; i++)
        assert_int_not_equal(work.lights[i].type, VLIT_LIGHT_SPOT);
    workload_job_release(&work);
}

static void a_port_has_many_meshes_whose_ranges_overlap(void **state)
{
    (void)state;
    workload_job work = describe(WORKLOAD_PORT, workloads[WORKLOAD_PORT].vertices, 0);
    double used = 0, repeats = 0;
    uint32_t newest = 0;
    for (size_t i = 0; i < work.job.draw_count; i++) {
        const vlit_draw *draw = &work.draws[i];
        const draw_detail *detail = &work.details[i];
        assert_true(draw->first_vertex + draw->vertex_count <= work.meshes[detail->mesh].count);
        assert_between(detail->used_vertices, draw->vertex_count / 4, draw->vertex_count);
        used += detail->used_vertices;
        repeats += detail->mesh < newest;
        newest = detail->mesh > newest ? detail->mesh : newest;
    }
    assert_near((double)work.mesh_count, 1340, 60);
    assert_near((double)work.lit_vertices / used, 1.6, 0.15);
    assert_near(repeats / (double)work.job.draw_count, 0.14, 0.04);
    workload_job_release(&work);
}

static float distance(const float a[3], const float b[3])
{
    return hypotf(hypotf(a[0] - b[0], a[1] - b[1]), a[2] - b[2]);
}

static void a_bunny_has_short_runs_of_neighbours(void **state)
{
    (void)state;
    enum {
        COUNT = 35000
    };
    surface_vertex *bunny = calloc(COUNT, sizeof *bunny);
    assert_true(bunny_generate(COUNT, bunny));
    double jumps = 0;
    for (size_t i = 1; i < COUNT; i++) {
        jumps += distance(bunny[i].position, bunny[i - 1].position) > BUNNY_RADIUS / 10;
        assert_near(distance(bunny[i].normal, (float[3]){0}), 1, 1e-5);
        assert_near(distance(bunny[i].position, (float[3]){0}), BUNNY_RADIUS, BUNNY_RADIUS / 3.99);
    }
    assert_near(jumps / COUNT, 0.3, 0.08);
    free(bunny);
}

/* The mean number of lights that take in a vertex of the last draw. */
static double lights_that_reach(const workload_job *work)
{
    vlit_light_share *shares = calloc(work->job.light_count, sizeof *shares);
    const size_t last = work->job.draw_count - 1;
    double reaching = 0, tried = 0;
    for (uint64_t vertex = 0; vertex < work->draws[last].vertex_count; vertex += 7) {
        vlit_explanation whole;
        assert_int_equal(vlit_job_explain(&work->job, last, vertex, &whole, shares, NULL), VLIT_OK);
        for (size_t i = 0; i < work->job.light_count; i++)
            reaching += shares[i].ambient.reason != VLIT_REASON_OUT_OF_RANGE &&
                        shares[i].ambient.reason != VLIT_REASON_OUTSIDE_CONE;
        tried++;
    }
    free(shares);
    return reaching / tried;
}

static void shapes_ask_for_as_much_light_as_their_baselines(void **state)
{
    (void)state;
    enum {
        COUNT = 12000
    };
    static const size_t kinds[] = {WORKLOAD_BUNNIES, WORKLOAD_BUNNY_HALVES, WORKLOAD_CLUSTERS,
                                   WORKLOAD_CLUSTERS_FAR, WORKLOAD_SPOTS};
    static surface_vertex vertices[COUNT];
    surface *grid = surface_create(COUNT);
    surface_generate(grid, false, 0, COUNT, vertices);
    surface_destroy(grid);
    for (size_t i = 0; i < TEST_COUNT(kinds); i++) {
        workload_job work;
        assert_true(workload_job_init(&work, &workloads[kinds[i]], COUNT, 2048, vertices, NULL));
        assert_near(lights_that_reach(&work), 6, 1.5);
        workload_job_release(&work);
    }
}

static void parts_share_a_state_and_cover_the_mesh(void **state)
{
    (void)state;
    workload_job work = describe(WORKLOAD_PARTS_100, 1001, 0);
    assert_int_equal(work.job.draw_count, 100);
    uint64_t next = 0;
    for (const vlit_draw *draw = work.draws; draw < work.draws + 100; draw++) {
        assert_true(same_state(draw, work.draws));
        assert_int_equal(draw->first_vertex, next);
        next += draw->vertex_count;
    }
    assert_int_equal(next, 1001);
    workload_job_release(&work);
}

static void every_character_has_its_own_bones(void **state)
{
    (void)state;
    workload_job work = describe(WORKLOAD_CROWD, 5000, 0);
    assert_int_equal(work.job.draw_count, 1000);
    for (const vlit_draw *draw = work.draws + 1; draw < work.draws + 1000; draw++) {
        assert_int_equal(draw->pose->matrix_count, 64);
        assert_memory_not_equal(draw->pose->matrices, draw[-1].pose->matrices, sizeof(float[16]));
    }
    workload_job_release(&work);
}

static void a_walk_sees_changing_parts_of_the_level(void **state)
{
    (void)state;
    workload_job work = describe(WORKLOAD_LEVEL, 20000, 0);
    assert_int_equal(work.job.draw_count, 2000);
    assert_int_equal(work.job.light_count, 160);
    bool light_counts[161] = {0};
    size_t different = 0;
    for (uint64_t frame = 1; frame <= 300; frame++) {
        workload_job_animate(&work, frame);
        assert_between(work.job.draw_count, 1, 250);
        different += !light_counts[work.job.light_count];
        light_counts[work.job.light_count] = true;
    }
    assert_between(different, 12, 40);
    assert_true(light_counts[8] && light_counts[9] && light_counts[16] && light_counts[17]);
    workload_job_release(&work);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_port_has_small_draws_that_share_their_state),
        cmocka_unit_test(a_port_has_many_meshes_whose_ranges_overlap),
        cmocka_unit_test(a_bunny_has_short_runs_of_neighbours),
        cmocka_unit_test(shapes_ask_for_as_much_light_as_their_baselines),
        cmocka_unit_test(parts_share_a_state_and_cover_the_mesh),
        cmocka_unit_test(every_character_has_its_own_bones),
        cmocka_unit_test(a_walk_sees_changing_parts_of_the_level),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
