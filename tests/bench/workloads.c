/* The workloads are what the manual says that they are. */
#include "support/check.h"

#include "workloads/job.h"

#include <vlit/verify.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    SIDE = 64,
    COUNT = SIDE * SIDE
};

static surface_vertex vertices[2 * COUNT], others[COUNT];
static color_pair colors[2 * COUNT];

static void generate(size_t count, bool shuffled, surface_vertex *into)
{
    surface *grid = surface_create(count);
    assert_non_null(grid);
    surface_generate(grid, shuffled, 0, count, into);
    surface_destroy(grid);
}

static workload_job make(size_t kind, size_t count, uint64_t lights)
{
    generate(count, workloads[kind].shuffled, vertices);
    workload_job work;
    assert_true(workload_job_init(&work, &workloads[kind], count, lights, vertices, colors));
    return work;
}

static void light(const workload_job *work)
{
    vlit_options options = vlit_options_default();
    options.device = "reference";
    vlit_context *context;
    assert_int_equal(vlit_context_create(&options, &context, NULL), VLIT_OK);
    assert_int_equal(vlit_job_run(context, &work->job, NULL), VLIT_OK);
    vlit_context_destroy(context);
}

static void the_surface_is_100_wide_and_in_row_order(void **state)
{
    (void)state;
    generate(COUNT, false, vertices);
    assert_int_equal(sizeof *vertices, 32);
    assert_near(vertices[0].position[0], -50, 1e-4);
    assert_near(vertices[SIDE - 1].position[0], 50, 1e-4);
    assert_near(vertices[SIDE].position[0], -50, 1e-4);
    assert_near(vertices[COUNT - 1].position[2] - vertices[SIDE - 1].position[2], 100, 1);
}

static float slope_to(const surface_vertex *from, surface_vertex to)
{
    float along_normal = 0, squared = 0;
    for (int c = 0; c < 3; c++) {
        const float step = to.position[c] - from->position[c];
        along_normal += step * from->normal[c];
        squared += step * step;
    }
    return along_normal / sqrtf(squared);
}

static void normals_are_unit_and_stand_on_the_surface(void **state)
{
    (void)state;
    for (int i = 0; i < 100; i++) {
        const float across = (float)i / 101, along = (float)(i * 37 % 100) / 101;
        const surface_vertex at = surface_point(across, along);
        assert_near(hypotf(hypotf(at.normal[0], at.normal[1]), at.normal[2]), 1, 1e-6);
        assert_near(slope_to(&at, surface_point(across + 5e-4f, along)), 0, 0.01);
        assert_near(slope_to(&at, surface_point(across, along + 5e-4f)), 0, 0.01);
        assert_true(at.color1 >> 24 >= 160);
    }
}

static void chunks_join_up_to_the_whole(void **state)
{
    (void)state;
    surface *grid = surface_create(1000);
    for (int shuffled = 0; shuffled < 2; shuffled++) {
        surface_generate(grid, shuffled, 0, 1000, vertices);
        for (size_t first = 0; first < 1000; first += 25)
            surface_generate(grid, shuffled, first, 25, others + first);
        assert_memory_equal(vertices, others, 1000 * sizeof *vertices);
    }
    surface_destroy(grid);
}

static void vertices_past_32_bits_are_reached(void **state)
{
    (void)state;
    const uint64_t count = UINT64_C(100000) * 100000;
    surface *grid = surface_create(count);
    surface_generate(grid, false, count - 1, 1, vertices);
    surface_destroy(grid);
    const surface_vertex corner = surface_point(1, 1);
    assert_memory_equal(vertices, &corner, sizeof corner);
}

static int by_bytes(const void *a, const void *b)
{
    return memcmp(a, b, sizeof(surface_vertex));
}

static void shuffling_keeps_every_vertex_and_parts_neighbours(void **state)
{
    (void)state;
    static const size_t counts[] = {1, 2, 3, 1025, 3000, COUNT};
    for (const size_t *count = counts; count < counts + TEST_COUNT(counts); count++) {
        generate(*count, false, vertices);
        generate(*count, true, others);
        /* Two random places on a line of 100 are a third of that apart. */
        for (int axis = 0; axis < 3 && *count > 1000; axis += 2) {
            float travelled = 0;
            for (size_t i = 1; i < *count; i++)
                travelled += fabsf(others[i].position[axis] - others[i - 1].position[axis]);
            assert_near(travelled / (float)*count, 33.3, 3);
        }
        qsort(vertices, *count, sizeof *vertices, by_bytes);
        qsort(others, *count, sizeof *others, by_bytes);
        assert_memory_equal(vertices, others, *count * sizeof *vertices);
    }
}

/* The mean number of lights whose range takes in a vertex. */
static double lights_in_range(const workload_job *work, uint64_t step)
{
    vlit_light_share *shares = calloc(work->job.light_count, sizeof *shares);
    double in_range = 0, tried = 0;
    for (uint64_t vertex = step / 2; vertex < COUNT; vertex += step) {
        vlit_explanation whole;
        assert_int_equal(vlit_job_explain(&work->job, 0, vertex, &whole, shares, NULL), VLIT_OK);
        for (size_t i = 0; i < work->job.light_count; i++)
            in_range += shares[i].ambient.reason != VLIT_REASON_OUT_OF_RANGE;
        tried++;
    }
    free(shares);
    return in_range / tried;
}

static void about_six_scattered_lights_reach_a_vertex(void **state)
{
    (void)state;
    workload_job many = make(WORKLOAD_MANY, COUNT, 0), swarm = make(WORKLOAD_SWARM, COUNT, 0);
    assert_int_equal(many.job.light_count, 1024);
    assert_int_equal(swarm.job.light_count, 65536);
    assert_near(lights_in_range(&many, 7), 6, 0.6);
    assert_near(lights_in_range(&swarm, 101), 6, 1);
    workload_job_release(&many);
    workload_job_release(&swarm);
}

static void eight_has_every_type_and_colour_and_none_out_of_range(void **state)
{
    (void)state;
    workload_job work = make(WORKLOAD_EIGHT, COUNT, 0);
    int of_type[5] = {0};
    for (const vlit_light *each = work.lights; each < work.lights + work.job.light_count; each++) {
        of_type[each->type]++;
        assert_true(each->diffuse.g > 0 && each->specular.g > 0 && each->ambient.g > 0);
    }
    assert_int_equal(of_type[VLIT_LIGHT_DIRECTIONAL], 2);
    assert_int_equal(of_type[VLIT_LIGHT_POINT], 4);
    assert_int_equal(of_type[VLIT_LIGHT_SPOT], 2);
    assert_near(lights_in_range(&work, 7), 8, 0);
    assert_true(work.draws->state.specular_enable && work.draws->state.local_viewer);
    assert_near(work.draws->material.power, 20, 0);
    workload_job_release(&work);
}

static void a_batch_shares_out_the_vertices_among_different_draws(void **state)
{
    (void)state;
    workload_job work = make(WORKLOAD_BATCH, COUNT + 1000, 0);
    assert_int_equal(work.job.draw_count, 4096);
    uint64_t next = work.draws->vertex_count;
    for (const vlit_draw *draw = work.draws + 1; draw < work.draws + 4096; draw++) {
        assert_int_equal(draw->first_vertex, next);
        assert_ptr_equal(draw->diffuse.data, colors + next);
        assert_memory_not_equal(draw->world, draw[-1].world, sizeof draw->world);
        assert_memory_not_equal(&draw->material, &draw[-1].material, sizeof draw->material);
        next += draw->vertex_count;
    }
    assert_int_equal(next, COUNT + 1000);
    workload_job_release(&work);
}

/* Without vertices, which these checks do not need. */
static workload_job describe(size_t kind, uint64_t lights)
{
    workload_job work;
    assert_true(workload_job_init(&work, &workloads[kind], 1 << 20, lights, NULL, NULL));
    return work;
}

static void assert_log_uniform(size_t kind, uint64_t least, uint64_t most, double draws)
{
    workload_job work = describe(kind, 0);
    const double count = (double)work.job.draw_count;
    assert_near(count, draws, draws / 20);
    uint64_t next = 0;
    double small = 0;
    for (const vlit_draw *draw = work.draws; draw < work.draws + work.job.draw_count; draw++) {
        assert_int_equal(draw->first_vertex, next);
        next += draw->vertex_count;
        assert_between(draw->vertex_count, next == 1 << 20 ? 1 : least, most);
        small += draw->vertex_count * draw->vertex_count < least * most;
    }
    assert_int_equal(next, 1 << 20);
    assert_near(small / count, 0.5, 0.04);
    workload_job_release(&work);
}

static void the_sizes_of_a_games_draws_are_log_uniform(void **state)
{
    (void)state;
    assert_log_uniform(WORKLOAD_GAME, 24, 3000, 1700);
    assert_log_uniform(WORKLOAD_TINY, 4, 100, 35000);
}

static void a_games_states_vary_independently(void **state)
{
    (void)state;
    workload_job work = describe(WORKLOAD_TINY, 0);
    double shares[16] = {0}, powers[41] = {0};
    for (const vlit_draw *draw = work.draws; draw < work.draws + work.job.draw_count; draw++) {
        const vlit_state *is = &draw->state;
        const double share = 1 / (double)work.job.draw_count;
        shares[is->specular_enable + 2 * (is->diffuse_source == VLIT_SOURCE_COLOR1) +
               4 * (is->ambient_source == VLIT_SOURCE_COLOR1) + 8 * is->normalize_normals] += share;
        assert_near(draw->material.power, roundf(draw->material.power), 0);
        assert_between(draw->material.power, 5, 40);
        powers[(int)draw->material.power] += share;
    }
    for (int i = 0; i < 16; i++)
        assert_near(shares[i], 0.25 * (i & 4 ? 0.3 : 0.7) * (i & 8 ? 0.3 : 0.7), 0.006);
    for (int power = 5; power <= 40; power++)
        assert_near(powers[power], 1.0 / 36, 0.004);
    workload_job_release(&work);
}

static void assert_own_lights(uint64_t asked, uint32_t lights, uint32_t most)
{
    workload_job work = describe(WORKLOAD_GAME, asked);
    assert_int_equal(work.job.light_count, lights);
    bool used[200] = {0};
    double pairs = 0;
    for (const vlit_draw *draw = work.draws; draw < work.draws + work.job.draw_count; draw++) {
        assert_true(draw->own_lights);
        assert_between(draw->light_index_count, 1, most);
        pairs += (double)(draw->vertex_count * draw->light_index_count);
        for (uint32_t i = 0; i < draw->light_index_count; i++) {
            assert_between(draw->light_indices[i], 0, lights - 1);
            used[draw->light_indices[i]] = true;
            for (uint32_t before = 0; before < i; before++)
                assert_int_not_equal(draw->light_indices[before], draw->light_indices[i]);
        }
    }
    assert_null(memchr(used, false, lights));
    assert_near(work.lights_per_vertex, pairs / (1 << 20), 1e-9);
    assert_near(work.lights_per_vertex, (1 + most) / 2.0, 0.3);
    workload_job_release(&work);
}

static void a_games_draw_has_up_to_eight_different_lights(void **state)
{
    (void)state;
    assert_own_lights(0, 200, 8);
    assert_own_lights(3, 3, 3);
}

static void neighbours_mostly_share_their_four_bones(void **state)
{
    (void)state;
    const size_t count = 1 << 18;
    surface_vertex *many = malloc(count * sizeof *many);
    generate(count, false, many);
    skeleton *body = skeleton_create(many, count);
    uint64_t all = 0, before = 0;
    size_t changes = 0;
    for (const skin_vertex *skin = body->skin; skin < body->skin + count; skin++) {
        uint64_t bones = 0;
        double sum = 0;
        for (size_t i = 0; i < 4; i++) {
            assert_between(skin->bones[i], 0, 63);
            assert_false(bones >> skin->bones[i] & 1);
            assert_true(skin->weights[i] >= (i < 3 ? skin->weights[i + 1] : 0));
            bones |= UINT64_C(1) << skin->bones[i];
            sum += (double)skin->weights[i];
        }
        assert_near(sum, 1, 1e-6);
        changes += bones != before;
        all |= before = bones;
    }
    assert_int_equal(all, UINT64_MAX);
    assert_between(changes, count / 50, count / 5);
    free(body);
    free(many);
}

static void bones_are_rigid_and_all_move_in_each_frame(void **state)
{
    (void)state;
    workload_job work = make(WORKLOAD_SKINNED, COUNT, 0);
    const vlit_pose *pose = work.draws->pose;
    assert_int_equal(pose->influences, 4);
    assert_int_equal(pose->matrix_count, 64);
    float before[64][16];
    memcpy(before, pose->matrices, sizeof before);
    workload_job_animate(&work, 1);
    for (size_t bone = 0; bone < 64; bone++) {
        const float *matrix = pose->matrices + 16 * bone;
        assert_memory_not_equal(matrix, before[bone], sizeof before[bone]);
        for (size_t i = 0; i < 9; i++) {
            const float *a = matrix + 4 * (i / 3), *b = matrix + 4 * (i % 3);
            assert_near(a[0] * b[0] + a[1] * b[1] + a[2] * b[2], a == b, 1e-6);
        }
    }
    workload_job_release(&work);
}

static void the_twins_differ_only_in_their_dialect(void **state)
{
    (void)state;
    workload_job opengl = describe(WORKLOAD_OPENGL, 0), twin = describe(WORKLOAD_D3D9_TWIN, 0),
                 eight = describe(WORKLOAD_EIGHT, 0);
    assert_int_equal(opengl.job.dialect, VLIT_DIALECT_OPENGL);
    assert_int_equal(twin.job.dialect, VLIT_DIALECT_D3D9);
    assert_int_equal(eight.draws->state.specular_source, VLIT_SOURCE_COLOR2);
    for (int i = 0; i < 2; i++) {
        const workload_job *work = i ? &opengl : &twin;
        assert_int_equal(work->job.light_count, 8);
        for (size_t k = 0; k < 8; k++)
            assert_memory_equal(&work->lights[k].diffuse, &eight.lights[k].diffuse,
                                sizeof(vlit_light) - offsetof(vlit_light, diffuse));
        assert_int_equal(work->draws->state.specular_source, VLIT_SOURCE_MATERIAL);
        assert_true(work->draws->state.local_viewer && work->draws->state.specular_enable);
    }
    assert_true(opengl.draws->state.separate_specular);
    workload_job_release(&opengl);
    workload_job_release(&twin);
    workload_job_release(&eight);
}

static uint64_t count_wrong(const workload_job *work)
{
    vlit_comparison comparison;
    assert_int_equal(vlit_job_compare(NULL, &work->job, NULL, &comparison, NULL), VLIT_OK);
    return comparison.wrong;
}

static uint64_t quick_lights(size_t kind)
{
    return workloads[kind].lights > 1024 ? 1024 : 0;
}

static void old_lights_or_old_colours_fail_in_the_next_frame(void **state)
{
    (void)state;
    enum {
        FEW = 100
    };
    for (size_t kind = 0; kind < WORKLOAD_COUNT; kind++) {
        if (workloads[kind].frames)
            continue; /* its frames hold different draws, under lights that stay */
        workload_job work = make(kind, FEW, quick_lights(kind));
        for (uint64_t frame = 1; frame <= 6; frame++) {
            light(&work);
            assert_int_equal(count_wrong(&work), 0);
            const vlit_color ambient = work.draws->state.ambient;
            workload_job_animate(&work, frame);
            assert_between(count_wrong(&work), FEW * 9 / 10, FEW);
            if (kind == WORKLOAD_AMBIENT || kind == WORKLOAD_LAMPS) /* little or nothing is lit */
                continue;
            for (size_t i = 0; i < work.job.draw_count; i++)
                work.draws[i].state.ambient = ambient;
            assert_between(count_wrong(&work), FEW / 2, FEW);
        }
        workload_job_release(&work);
    }
}

static void few_colours_saturate(void **state)
{
    (void)state;
    for (size_t kind = 0; kind < WORKLOAD_COUNT; kind++) {
        workload_job work = make(kind, 400, quick_lights(kind));
        light(&work);
        int saturated = 0;
        for (int i = 0; i < 400 * 3; i++)
            saturated += (colors[i / 3].diffuse >> 8 * (i % 3) & 0xFF) == 0xFF;
        assert_between(saturated, 0, 400 * 3 / 20);
        workload_job_release(&work);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_surface_is_100_wide_and_in_row_order),
        cmocka_unit_test(normals_are_unit_and_stand_on_the_surface),
        cmocka_unit_test(chunks_join_up_to_the_whole),
        cmocka_unit_test(vertices_past_32_bits_are_reached),
        cmocka_unit_test(shuffling_keeps_every_vertex_and_parts_neighbours),
        cmocka_unit_test(about_six_scattered_lights_reach_a_vertex),
        cmocka_unit_test(eight_has_every_type_and_colour_and_none_out_of_range),
        cmocka_unit_test(a_batch_shares_out_the_vertices_among_different_draws),
        cmocka_unit_test(the_sizes_of_a_games_draws_are_log_uniform),
        cmocka_unit_test(a_games_states_vary_independently),
        cmocka_unit_test(a_games_draw_has_up_to_eight_different_lights),
        cmocka_unit_test(neighbours_mostly_share_their_four_bones),
        cmocka_unit_test(bones_are_rigid_and_all_move_in_each_frame),
        cmocka_unit_test(the_twins_differ_only_in_their_dialect),
        cmocka_unit_test(old_lights_or_old_colours_fail_in_the_next_frame),
        cmocka_unit_test(few_colours_saturate),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
