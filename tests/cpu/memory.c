/* The backend touches no byte but those of the elements that it is given, and survives the failure
 * of any allocation. */
#define _DEFAULT_SOURCE

#include "each_isa.h"
#include "model/format.h"
#include "support/check.h"
#include "support/scene.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define F(name) VLIT_FORMAT_##name

enum {
    /* The attributes and outputs of every draw, and then those of a pose and of geometry. */
    POSE = VLIT_ATTRIBUTES + VLIT_OUTPUTS,
    GEOMETRY = POSE + VLIT_ALL_ATTRIBUTES - VLIT_ATTRIBUTES,
    FIELDS = VLIT_ALL_ATTRIBUTES + VLIT_ALL_OUTPUTS,
    MATRICES = 200, /* so some indices of a byte lie past them */
    FILLER = 0xa5
};

/* How records lie against pages that cannot be touched. */
typedef enum fence {
    BEFORE_FIRST,
    AFTER_LAST,
    AFTER_EACH,
    FENCES
} fence;

typedef struct records {
    uint8_t *pages, *first;
    size_t mapped, size, stride;
} records;

/* Fields of one `record` number are side by side, in order. `gap` bytes follow each record. */
typedef struct arrangement {
    vlit_format formats[FIELDS];
    unsigned record[FIELDS];
    size_t gap;
    vlit_pose pose;
} arrangement;

static records map_records(size_t size, size_t gap, size_t count, fence where)
{
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    const size_t stride = where == AFTER_EACH ? 2 * page : size + gap;
    const size_t span = (count - 1) * stride + size;
    const size_t open = (span + page - 1) / page * page;
    uint8_t *pages = mmap(NULL, open + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    assert_true(pages != MAP_FAILED);
    for (size_t at = 0; at < open; at += where == AFTER_EACH ? stride : page) {
        assert_int_equal(mprotect(pages + page + at, page, PROT_READ | PROT_WRITE), 0);
        memset(pages + page + at, FILLER, page);
    }
    uint8_t *first = pages + page + (where == BEFORE_FIRST ? 0 : open - span);
    return (records){pages, first, open + 2 * page, size, stride};
}

/* Any bits are a value of a normalised format. */
static void fill_element(vlit_format format, test_random *random, uint8_t *element)
{
    const vlit_color color = test_color(random, -1, 1);
    const float value[4] = {color.r, color.g, color.b, color.a};
    for (uint32_t i = 0; i < vlit_format_size(format); i++)
        element[i] = (uint8_t)test_below(random, 256);
    uint8_t halves[8];
    vlit_format_write(VLIT_FORMAT_HALF4, value, halves);
    if (format == F(FLOAT1) || format == F(FLOAT2) || format == F(FLOAT3) || format == F(FLOAT4))
        memcpy(element, value, vlit_format_size(format));
    else if (format == F(HALF2) || format == F(HALF4))
        memcpy(element, halves, vlit_format_size(format));
    else if (format == F(UINT16X4))
        element[1] = element[3] = element[5] = element[7] = 0;
}

static void point_at(vlit_draw *draw, unsigned field, void *data, uint32_t stride,
                     vlit_format format)
{
    if (field < VLIT_ATTRIBUTES || (field >= POSE && field < GEOMETRY))
        *vlit_attribute_edit(&draw->vertices, field < POSE ? field : field - VLIT_OUTPUTS) =
            (vlit_attribute){data, stride, format};
    else
        *vlit_output_edit(draw, field - (field < POSE ? VLIT_ATTRIBUTES : VLIT_ALL_ATTRIBUTES)) =
            (vlit_output){data, stride, format};
}

static void lay_out(const arrangement *plan, fence where, records memory[FIELDS], vlit_draw *draw)
{
    const size_t count = (size_t)draw->vertex_count;
    size_t offsets[FIELDS];
    size_t sizes[FIELDS] = {0};
    for (unsigned i = 0; i < FIELDS; i++) {
        offsets[i] = sizes[plan->record[i]];
        sizes[plan->record[i]] += vlit_format_size(plan->formats[i]);
    }
    for (unsigned i = 0; i < FIELDS; i++)
        memory[i] = sizes[i] ? map_records(sizes[i], plan->gap, count, where) : (records){0};

    test_random random = {count};
    for (unsigned i = 0; i < FIELDS; i++) {
        const vlit_format format = plan->formats[i];
        const records *in = &memory[plan->record[i]];
        uint8_t *data = format ? in->first + offsets[i] : NULL;
        for (size_t vertex = 0; vertex < count && data; vertex++)
            fill_element(format, &random, data + vertex * in->stride);
        point_at(draw, i, data, (uint32_t)in->stride, format);
    }
}

static void check_gaps_and_unmap(const records *memory, size_t count, fence where)
{
    if (!memory->pages)
        return;
    for (size_t i = 0; i + 1 < count && where != AFTER_EACH; i++) {
        for (size_t at = memory->size; at < memory->stride; at++)
            assert_int_equal(memory->first[i * memory->stride + at], FILLER);
    }
    assert_int_equal(munmap(memory->pages, memory->mapped), 0);
}

/* From host memory, then resident, under a few lights and then culled. */
static void light_fenced(const arrangement *plan, fence where, size_t count)
{
    test_scene scene = test_scene_create((test_recipe){count, .vertices = count, .lights = 12});
    vlit_draw *draw = scene.draws;
    records memory[FIELDS];
    vlit_mesh *mesh = NULL;
    const records matrices = map_records(sizeof(float[16]), 0, MATRICES, AFTER_LAST);
    for (size_t j = 0; j < MATRICES; j++)
        test_similarity(&(test_random){j}, where ? 1 : 1 + (float)j / 100, 1,
                        (float *)(void *)matrices.first + 16 * j);
    vlit_pose pose = plan->pose;
    pose.matrices = pose.influences ? (const void *)matrices.first : NULL;
    pose.matrix_count = pose.influences ? MATRICES : 0;
    vlit_geometry_outputs geometry = vlit_geometry_outputs_default();
    draw->vertices.pose = &(vlit_pose_attributes){0};
    draw->pose = &pose;
    draw->geometry = &geometry;
    lay_out(plan, where, memory, draw);
    draw->state.ambient_source = VLIT_SOURCE_COLOR3;
    draw->state.emissive_source = VLIT_SOURCE_COLOR4;
    assert_ok(vlit_mesh_create(test_context(), &draw->vertices, count, &mesh, &test_error));
    for (int way = 0; way < 4; way++) {
        draw->mesh = way / 2 ? mesh : NULL;
        scene.job.light_count = way % 2 ? 12 : 2;
        test_run_and_compare(test_context(), &scene.job);
    }
    for (unsigned i = 0; i < FIELDS; i++)
        check_gaps_and_unmap(&memory[i], count, where);
    check_gaps_and_unmap(&matrices, MATRICES, AFTER_LAST);
    vlit_mesh_destroy(mesh);
    test_scene_destroy(&scene);
}

static void light_arranged(const arrangement *plan)
{
    static const size_t counts[] = {1, 15, 16, 17, 33, 64, 272};
    for (size_t i = 0; i < TEST_COUNT(counts); i++) {
        for (int where = 0; where < FENCES; where++) {
            if (where != AFTER_EACH || counts[i] == 17)
                light_fenced(plan, (fence)where, counts[i]);
        }
    }
}

static void interleaved_vertices_stay_within_their_bytes(void **state)
{
    (void)state;
    static const arrangement plans[] = {
        {{F(FLOAT3), F(FLOAT3), F(BGRA8), F(BGRA8), 0, 0, F(BGRA8), F(BGRA8)}, {[6] = 1, 1}},
        {{F(FLOAT3), F(FLOAT3), 0, 0, 0, 0, F(RGBA8), F(BGRA8)}, {0}},
        {{F(HALF4), F(SNORM10X3), 0, 0, 0, 0, F(HALF4), F(RGBA8)}, {[6] = 1, 1}},
        {{F(FLOAT4), F(FLOAT4), F(FLOAT4), F(FLOAT3), F(FLOAT4), F(HALF4), F(FLOAT4), F(HALF4)},
         {[6] = 1, 1},
         .gap = 3},
        {{F(FLOAT2), F(SNORM16X3), F(BGRA8), F(RGB8), 0, 0, F(RGBA8), F(BGRA8)}, {[6] = 1, 1}},
    };
    for (size_t i = 0; i < TEST_COUNT(plans); i++)
        light_arranged(&plans[i]);
}

static void separate_arrays_stay_within_their_bytes(void **state)
{
    (void)state;
    arrangement plans[] = {
        {{F(FLOAT3), F(FLOAT3), F(BGRA8), F(RGBA8), F(FLOAT3), F(HALF4), F(BGRA8), F(HALF4)}},
        {{F(SNORM16X4), F(SNORM8X4), F(UNORM16X4), F(FLOAT4), 0, 0, F(FLOAT4), F(RGBA8)}},
        {{F(SNORM16X3), F(SNORM8X3), F(RGB8), F(UNORM16X3), 0, 0, F(RGBA8), F(RGBA8)}},
    };
    for (size_t i = 0; i < 2 * TEST_COUNT(plans); i++) {
        arrangement *plan = &plans[i / 2];
        for (unsigned field = 0; field < FIELDS; field++)
            plan->record[field] = field;
        plan->gap = i % 2;
        light_arranged(plan);
    }
}

/* Each in one record for the attributes and one for the outputs, and then all apart. */
static void poses_and_geometry_stay_within_their_bytes(void **state)
{
    (void)state;
    arrangement plans[] = {
        {{F(FLOAT3), F(FLOAT3), [6] = F(BGRA8), F(BGRA8), F(FLOAT3),
          F(UINT8X4), [GEOMETRY] = F(FLOAT4), F(FLOAT3)},
         .pose = {4, 3}},
        {{F(FLOAT3), F(SNORM8X4), [6] = F(HALF4), 0, F(HALF2), F(UINT16X4), [GEOMETRY] = 0,
          F(HALF4)},
         .pose = {2, 2}},
        {{F(FLOAT3), [POSE] = F(FLOAT1), F(UINT8X4_BGRA), [GEOMETRY] = F(FLOAT4)}, .pose = {2, 1}},
        {{F(FLOAT3), F(FLOAT3), [6] = F(FLOAT4), F(FLOAT4), 0, 0, F(HALF4), F(FLOAT3), F(FLOAT4),
          F(FLOAT3)},
         .pose = {.tweened = true, .tween = 0.3F}},
    };
    for (size_t i = 0; i < 2 * TEST_COUNT(plans); i++) {
        arrangement *plan = &plans[i / 2];
        for (unsigned field = 0; field < FIELDS; field++) {
            const bool is_output = (field >= VLIT_ATTRIBUTES && field < POSE) || field >= GEOMETRY;
            plan->record[field] = i % 2 ? field : is_output;
        }
        light_arranged(plan);
    }
}

typedef struct heap {
    size_t until_failure, held;
} heap;

static void *allocate(void *user, size_t size)
{
    heap *self = user;
    if (self->until_failure-- == 0)
        return NULL;
    self->held++;
    return malloc(size);
}

static void release(void *user, void *memory)
{
    ((heap *)user)->held--;
    free(memory);
}

/* The one failure is reported, and the same call then succeeds. */
#define assert_ok_in_two_tries(call)                                                               \
    do {                                                                                           \
        const vlit_result first_try = (call);                                                      \
        assert_true(first_try == VLIT_OK || first_try == VLIT_ERROR_MEMORY);                       \
        failures += first_try != VLIT_OK;                                                          \
        if (first_try != VLIT_OK)                                                                  \
            assert_ok(call);                                                                       \
    } while (0)

static void any_allocation_may_fail(void **state)
{
    (void)state;
    test_scene scene =
        test_scene_create((test_recipe){1, .vertices = 300, .lights = 20, .with = TEST_BLENDED});
    int failures = 1;
    size_t tried = 0;
    for (; failures > 0; tried++) {
        heap memory = {tried, 0};
        vlit_options options = test_options(NULL);
        options.allocator = (vlit_allocator){allocate, release, &memory};
        vlit_context *context = NULL;
        vlit_mesh *mesh = NULL;
        failures = 0;
        assert_ok_in_two_tries(vlit_context_create(&options, &context, NULL));
        assert_ok_in_two_tries(vlit_mesh_create(context, &scene.draws->vertices, 300, &mesh, NULL));
        scene.draws->mesh = mesh;
        assert_ok_in_two_tries(vlit_job_run(context, &scene.job, NULL));
        assert_int_equal(failures, memory.until_failure > tried);
        test_run(context, &scene.job);
        test_compare(NULL, &scene.job);
        vlit_mesh_destroy(mesh);
        vlit_context_destroy(context);
        assert_int_equal(memory.held, 0);
    }
    assert_true(tried > 10);
    test_scene_destroy(&scene);
}

static int all_tests(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(interleaved_vertices_stay_within_their_bytes),
        cmocka_unit_test(separate_arrays_stay_within_their_bytes),
        cmocka_unit_test(poses_and_geometry_stay_within_their_bytes),
        cmocka_unit_test(any_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

int main(void)
{
    return test_each_isa(all_tests, false);
}
