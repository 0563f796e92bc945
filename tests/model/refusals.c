/* Every rule of a description, with the message that names the field. */
#include "model/probe.h"
#include "model/suite.h"

/* A valid job with a directional, a point and a spot light. */
typedef struct subject {
    probe p;
    uint32_t colors[2];
} subject;

static probe *reset(subject *s)
{
    *s = (subject){probe_default(), {1, 2}};
    add_directional(&s->p, 0, 0, 1);
    add_point(&s->p, 0, 0, 0);
    add_glow(&s->p, VLIT_LIGHT_SPOT)->phi = 1;
    s->p.draw.diffuse = (vlit_output){&s->colors[0], 0, VLIT_FORMAT_BGRA8};
    s->p.draw.specular = (vlit_output){&s->colors[1], 0, VLIT_FORMAT_BGRA8};
    probe_job(&s->p);
    return &s->p;
}

/* Gives the result only if the outputs were left alone. */
static vlit_result run(subject *s)
{
    const vlit_result result = vlit_job_run(test_context(), &s->p.job, &test_error);
    assert_true(s->colors[0] == 1 && s->colors[1] == 2);
    assert_int_equal(vlit_job_run(test_context(), &s->p.job, NULL), result);
    return result;
}

/* Breaks a fresh job with `edit`, an expression in `p`. */
#define refuses_with(result, edit, text)                                                           \
    do {                                                                                           \
        subject s;                                                                                 \
        probe *p = reset(&s);                                                                      \
        (void)(edit);                                                                              \
        assert_refused(run(&s), result, text);                                                     \
    } while (0)
#define refuses(edit, text) refuses_with(VLIT_ERROR_INVALID, edit, text)

static void the_unbroken_job_runs(void **state)
{
    (void)state;
    subject s;
    test_run_and_compare(test_context(), &reset(&s)->job);
}

static void bad_lights_are_named(void **state)
{
    (void)state;
    const vlit_vec3 zero = {0};
    refuses(p->lights[0].type = (vlit_light_type)0, "lights[0].type is 0");
    refuses(p->lights[1].type = (vlit_light_type)5, "lights[1].type is 5");
    refuses(p->lights[1].attenuation[0] = -1,
            "lights[1].attenuation[0] is -1; it must not be negative");
    refuses(p->lights[2].attenuation[1] = -2, "lights[2].attenuation[1] is -2");
    refuses(p->lights[1].attenuation[2] = -3, "lights[1].attenuation[2] is -3");
    refuses(p->lights[1].attenuation[2] = NAN, "lights[1].attenuation[2] is NaN");
    refuses(p->lights[1].range = -1, "lights[1].range is -1");
    refuses(p->lights[2].range = NAN, "lights[2].range is NaN");
    refuses((p->job.dialect = VLIT_DIALECT_D3D6, p->lights[1].range = -1), "lights[1].range is -1");
    refuses(p->lights[0].direction = zero, "lights[0].direction is zero");
    refuses(p->lights[2].direction = zero, "lights[2].direction is zero");
    refuses(p->lights[0].direction.y = NAN, "lights[0].direction.y is NaN");
    refuses(p->lights[1].position.z = INFINITY, "lights[1].position.z is infinite");
    refuses((p->lights[1].type = VLIT_LIGHT_PARALLEL_POINT, p->lights[1].position.x = NAN),
            "lights[1].position.x is NaN");
    refuses(p->lights[0].diffuse.r = NAN, "lights[0].diffuse.r is NaN");
    refuses(p->lights[1].specular.g = NAN, "lights[1].specular.g is NaN");
    refuses(p->lights[2].ambient.b = -INFINITY, "lights[2].ambient.b is infinite");
    refuses(p->lights[2].theta = NAN, "lights[2].theta is NaN");
    refuses(p->lights[2].phi = NAN, "lights[2].phi is NaN");
    refuses(p->lights[2].falloff = NAN, "lights[2].falloff is NaN");
    refuses(p->lights[2].reserved[4] = 1, "lights[2].reserved is not zero");
}

static void bad_materials_and_states_are_named(void **state)
{
    (void)state;
    refuses(p->draw.material.diffuse.g = NAN, "draws[0].material.diffuse.g is NaN");
    refuses(p->draw.material.diffuse.a = NAN, "draws[0].material.diffuse.a is NaN");
    refuses(p->draw.material.specular.r = NAN, "draws[0].material.specular.r is NaN");
    refuses(p->draw.material.specular.a = NAN, "draws[0].material.specular.a is NaN");
    refuses(p->draw.material.ambient.b = NAN, "draws[0].material.ambient.b is NaN");
    refuses(p->draw.material.emissive.r = NAN, "draws[0].material.emissive.r is NaN");
    refuses(p->draw.material.power = INFINITY, "draws[0].material.power is infinite");
    refuses(p->draw.material.reserved[2] = 1, "draws[0].material.reserved is not zero");
    refuses(p->draw.state.ambient.r = NAN, "draws[0].state.ambient.r is NaN");
    refuses(p->draw.state.diffuse_source = (vlit_source)5, "draws[0].state.diffuse_source is 5");
    refuses(p->draw.state.specular_source = (vlit_source)6, "draws[0].state.specular_source is 6");
    refuses(p->draw.state.ambient_source = (vlit_source)7, "draws[0].state.ambient_source is 7");
    refuses(p->draw.state.emissive_source = (vlit_source)5, "draws[0].state.emissive_source is 5");
    refuses(p->draw.state.fog.mode = (vlit_fog_mode)4, "draws[0].state.fog.mode is 4");
    refuses((p->draw.state.fog = (vlit_fog){VLIT_FOG_LINEAR, NAN}), "state.fog.start is NaN");
    refuses((p->draw.state.fog = (vlit_fog){VLIT_FOG_LINEAR, 0, NAN}), "state.fog.end is NaN");
    refuses((p->draw.state.fog = (vlit_fog){VLIT_FOG_EXP2, 0, 1, NAN}), "state.fog.density is NaN");
    refuses(p->draw.state.reserved[3] = 1, "draws[0].state.reserved is not zero");
}

static void bad_vertices_and_outputs_are_named(void **state)
{
    (void)state;
    const vlit_buffer *buffer = (const vlit_buffer *)&test_error; /* refused before it is read */
    refuses(p->draw.vertices.position = (vlit_attribute){0}, "vertices.position is absent");
    refuses(p->draw.vertices.position.data = NULL, "draws[0].vertices.position.data is null");
    refuses(p->draw.vertices.position.format = VLIT_FORMAT_SNORM8X4, "position.format is 5");
    refuses(p->draw.vertices.normal.format = VLIT_FORMAT_FLOAT2, "vertices.normal.format is 11");
    refuses(p->draw.vertices.normal.format = (vlit_format)99, "vertices.normal.format is 99");
    refuses(p->draw.vertices.normal.format = VLIT_FORMAT_NONE, "normal has memory but no format");
    refuses(p->draw.vertices.normal.stride = 8, "normal.stride is 8; its format takes 12 bytes");
    refuses(p->draw.vertices.normal.buffer = buffer, "normal has both data and a buffer");
    refuses((p->draw.vertices.colors[3] = (vlit_attribute){p, 0, VLIT_FORMAT_SINT16X4}),
            "vertices.colors[3].format is 19");
    refuses(p->draw.vertices.reserved[3] = 1, "draws[0].vertices.reserved is not zero");
    refuses(p->draw.diffuse.format = VLIT_FORMAT_FLOAT3, "draws[0].diffuse.format is 1");
    refuses(p->draw.specular.stride = 3, "draws[0].specular.stride is 3");
    refuses(p->draw.specular.stride = VLIT_STRIDE_CONSTANT,
            "specular.stride is VLIT_STRIDE_CONSTANT");
    refuses(p->draw.specular.data = NULL, "draws[0].specular.data is null");
    refuses(p->draw.diffuse = p->draw.specular = (vlit_output){0}, "both absent");
}

static void offsets_and_strides_in_a_buffer_are_whole_words(void **state)
{
    (void)state;
    subject s;
    probe *p = reset(&s);
    const vlit_buffer *buffer = (const vlit_buffer *)&test_error;
    p->draw.vertices.normal = (vlit_attribute){NULL, 16, VLIT_FORMAT_FLOAT3, buffer, 2};
    assert_refused(vlit_job_validate(&p->job, &test_error), VLIT_ERROR_INVALID,
                   "normal.offset is 2; it must be a multiple of 4");
    p->draw.vertices.normal = (vlit_attribute){NULL, 14, VLIT_FORMAT_FLOAT3, buffer, 4};
    assert_refused(vlit_job_validate(&p->job, &test_error), VLIT_ERROR_INVALID,
                   "normal.stride is 14; it must be a multiple of 4");
    p->draw.vertices.normal = (vlit_attribute){NULL, 0, VLIT_FORMAT_SNORM16X3, buffer};
    assert_refused(vlit_job_validate(&p->job, &test_error), VLIT_ERROR_INVALID,
                   "normal.stride is 6, tightly packed; it must be a multiple of 4");
    p->draw.vertices.normal.stride = VLIT_STRIDE_CONSTANT;
    assert_ok(vlit_job_validate(&p->job, &test_error));
}

static void bad_draws_and_jobs_are_named(void **state)
{
    (void)state;
    const uint32_t indices[] = {0, 3};
    refuses(p->draw.world[7] = NAN, "draws[0].world[7] is NaN");
    refuses(p->draw.light_index_count = 1, "own_lights is off");
    refuses((p->draw.own_lights = true, p->draw.light_index_count = 1), "light_indices is null");
    refuses(
        (p->draw.own_lights = true, p->draw.light_index_count = 2, p->draw.light_indices = indices),
        "draws[0].light_indices[1] is 3, but there are 3 lights");
    refuses(p->draw.reserved[0] = 1, "draws[0].reserved is not zero");
    refuses(p->job.dialect = (vlit_dialect)3, "dialect is 3");
    refuses(p->job.view[15] = INFINITY, "view[15] is infinite");
    refuses(p->job.lights = NULL, "lights is null, but light_count is 3");
    refuses(p->job.draws = NULL, "draws is null, but draw_count is 1");
    refuses(p->job.reserved[3] = 1, "job.reserved is not zero");
    assert_refused(vlit_job_run(test_context(), NULL, &test_error), VLIT_ERROR_INVALID,
                   "job is null");
    const vlit_job empty = vlit_job_default();
    assert_refused(vlit_job_run(NULL, &empty, &test_error), VLIT_ERROR_INVALID, "context is null");
}

static void sizes_that_overflow_are_refused_with_the_limit(void **state)
{
    (void)state;
    const vlit_result limit = VLIT_ERROR_LIMIT;
    refuses_with(limit, p->draw.first_vertex = UINT64_MAX, "the limit of 64 bits");
    refuses_with(limit, p->draw.vertex_count = UINT64_MAX / 12 + 2, "pass the limit of");
    refuses_with(limit, p->draw.vertices.normal.offset = UINT64_MAX - 3, "vertices.normal");
    refuses_with(limit, p->draw.diffuse.offset = UINT64_MAX - 3, "draws[0].diffuse");
    refuses_with(limit, p->job.light_count = SIZE_MAX, "light_count passes the limit");
    refuses_with(limit, p->job.draw_count = SIZE_MAX, "draw_count passes the limit");
}

static void a_bad_later_draw_stops_the_earlier_ones(void **state)
{
    (void)state;
    subject s;
    probe *p = reset(&s);
    vlit_draw draws[2] = {p->draw, p->draw};
    draws[1].world[0] = NAN;
    p->job.draws = draws;
    p->job.draw_count = 2;
    assert_refused(run(&s), VLIT_ERROR_INVALID, "draws[1].world[0]");
}

static void a_mesh_must_be_the_contexts_own_and_long_enough(void **state)
{
    (void)state;
    subject made;
    const vlit_vertices *vertices = &reset(&made)->draw.vertices;
    vlit_mesh *own = NULL;
    assert_refused(vlit_mesh_create(test_context(), &(vlit_vertices){0}, 1, &own, &test_error),
                   VLIT_ERROR_INVALID, "vertices.position is absent");
    assert_refused(vlit_mesh_create(test_context(), vertices, UINT64_MAX, &own, &test_error),
                   VLIT_ERROR_LIMIT, "pass the limit of");
    assert_null(own);
    assert_ok(vlit_mesh_create(test_context(), vertices, 1, &own, &test_error));
    refuses((p->draw.mesh = own, p->draw.first_vertex = 1), "but the mesh has 1");
    vlit_mesh_destroy(own);

    const vlit_options options = test_options("reference");
    vlit_context *other = test_context_create(&options);
    vlit_mesh *foreign = NULL;
    assert_ok(vlit_mesh_create(other, vertices, 1, &foreign, &test_error));
    refuses(p->draw.mesh = foreign, "draws[0].mesh belongs to another context");
    vlit_mesh_destroy(foreign);
    test_context_destroy(other);
}

static void opengl_has_rules_of_its_own(void **state)
{
    (void)state;
    const vlit_dialect opengl = VLIT_DIALECT_OPENGL;
    refuses((p->job.dialect = opengl, p->lights[2].phi = 3.1416F), "lights[2].phi is 3.14159");
    refuses((p->job.dialect = opengl, p->lights[2].phi = -1), "it must be from 0 to pi");
    refuses((p->job.dialect = opengl, p->lights[1].attenuation[1] = -1), "attenuation[1] is -1");
    refuses((p->job.dialect = opengl, p->draw.state.specular_enable = false,
             p->draw.material.power = NAN),
            "material.power is NaN");
    refuses(p->draw.state.reserved_byte = 1, "draws[0].state.reserved_byte is not zero");
}

static void pose(probe *p, vlit_pose as, vlit_format indices)
{
    p->pose = as;
    p->index_format = indices;
    probe_job(p);
}

#define refuses_blended(edit, text)                                                                \
    refuses((pose(p, (vlit_pose){3, 2, .matrix_count = 4}, VLIT_FORMAT_UINT8X4), edit), text)
#define refuses_tweened(edit, text)                                                                \
    refuses((pose(p, (vlit_pose){.tweened = true}, VLIT_FORMAT_NONE), edit), text)

static void bad_poses_are_named(void **state)
{
    (void)state;
    const vlit_attribute none = {0};
    refuses_blended(p->pose.influences = 5, "draws[0].pose->influences is 5");
    refuses_blended(p->pose.weight_count = 1, "pose->weight_count is 1, but there are 3");
    refuses_blended(p->pose.weight_count = 4, "pose->weight_count is 4, but there are 3");
    refuses_blended(p->pose.influences = 0, "pose->weight_count is 2, but there are 0");
    refuses_blended(p->pose.tweened = true, "blends or tweens, not both");
    refuses_blended(p->pose.reserved_word = 1, "pose->reserved_word is not zero");
    refuses_blended(p->pose.reserved[7] = 1, "pose->reserved is not zero");
    refuses_blended(p->draw.vertices.pose = NULL, "vertices.pose->weights is absent");
    refuses_blended(p->pose_attributes.weights.format = VLIT_FORMAT_FLOAT1,
                    "pose->weights holds 1, but pose->weight_count is 2");
    refuses_blended(p->pose_attributes.weights.format = VLIT_FORMAT_UINT8X4,
                    "vertices.pose->weights.format is 14");
    refuses_blended(p->pose_attributes.indices.format = VLIT_FORMAT_RGBA8,
                    "vertices.pose->indices.format is 9");
    refuses_blended(p->pose_attributes.indices.data = NULL, "pose->indices.data is null");
    refuses_blended(p->pose_attributes.reserved[11] = 1, "vertices.pose->reserved is not zero");
    refuses_tweened(p->pose.tween = NAN, "draws[0].pose->tween is NaN");
    refuses_tweened(p->pose_attributes.position2 = none, "pose->position2 is absent");
    refuses_tweened(p->pose_attributes.normal2 = none, "pose->normal2 is absent");
    refuses_tweened(p->pose_attributes.position2.format = VLIT_FORMAT_SNORM8X4,
                    "pose->position2.format is 5");
}

static void bad_matrices_are_named(void **state)
{
    (void)state;
    const vlit_buffer *buffer = (const vlit_buffer *)&test_error;
    refuses_blended(p->matrices[3][13] = NAN, "draws[0].pose->matrices[3][13] is NaN");
    refuses_blended(p->pose.matrices = NULL, "pose->matrices is null");
    refuses_blended((p->pose.matrices = NULL, p->pose.matrix_buffer = buffer), "in host memory");
    refuses_blended(p->pose.matrix_offset = 2, "pose->matrix_offset is 2");
    refuses_blended(p->pose.matrix_count = 0, "pose->matrix_count is 0");
    refuses(pose(p, (vlit_pose){3, 2, .matrix_count = 2}, VLIT_FORMAT_NONE),
            "each of the 3 influences needs a matrix");
    refuses_with(VLIT_ERROR_LIMIT, pose(p, (vlit_pose){1, .matrix_count = 65537}, VLIT_FORMAT_NONE),
                 "the limit of 65536");
    refuses_with(VLIT_ERROR_LIMIT,
                 pose(p, (vlit_pose){1, .matrix_offset = UINT64_MAX - 3, 1}, VLIT_FORMAT_NONE),
                 "pose->matrix_offset and the matrices pass");

    /* A later draw that takes more of the same matrices. */
    subject s;
    probe *p = reset(&s);
    pose(p, (vlit_pose){1, .matrix_count = 1}, VLIT_FORMAT_UINT8X4);
    vlit_pose longer = p->pose;
    longer.matrix_count = 2;
    p->matrices[1][0] = INFINITY;
    vlit_draw draws[2] = {p->draw, p->draw};
    draws[1].pose = &longer;
    p->job.draws = draws;
    p->job.draw_count = 2;
    assert_refused(run(&s), VLIT_ERROR_INVALID, "draws[1].pose->matrices[1][0] is infinite");
}

static void a_mesh_must_have_what_the_pose_needs(void **state)
{
    (void)state;
    subject made;
    vlit_mesh *plain = NULL;
    assert_ok(
        vlit_mesh_create(test_context(), &reset(&made)->draw.vertices, 1, &plain, &test_error));
    refuses_blended(p->draw.mesh = plain, "draws[0].mesh: pose->weights is absent");
    refuses_tweened(p->draw.mesh = plain, "draws[0].mesh: pose->position2 is absent");
    vlit_mesh_destroy(plain);
}

static void add_geometry(probe *p, float placed[8])
{
    p->geometry.position = (vlit_output){placed, 0, VLIT_FORMAT_FLOAT4};
    p->geometry.normal = (vlit_output){placed + 4, 0, VLIT_FORMAT_FLOAT3};
    p->draw.geometry = &p->geometry;
}

#define refuses_geometry(edit, text) refuses((add_geometry(p, placed), p->geometry.edit), text)

static void bad_geometry_outputs_are_named(void **state)
{
    (void)state;
    float placed[8];
    refuses_geometry(position.format = VLIT_FORMAT_FLOAT3, "geometry->position.format is 1");
    refuses_geometry(normal.format = VLIT_FORMAT_FLOAT4, "geometry->normal.format is 2");
    refuses_geometry(normal.data = NULL, "draws[0].geometry->normal.data is null");
    refuses_geometry(projection[9] = NAN, "draws[0].geometry->projection[9] is NaN");
    refuses_geometry(reserved[7] = 1, "geometry->reserved is not zero");
    refuses_geometry(position.offset = 4, "geometry->normal overlaps geometry->position");
    refuses_geometry(normal.data = &s.colors[1], "geometry->normal overlaps specular");
}

/* Of three diffuse colours, 12 bytes apart from offset 24, and three specular ones. */
static vlit_result validate_specular_at(uint64_t offset, uint32_t stride)
{
    static uint8_t memory[128];
    subject s;
    probe *p = reset(&s);
    p->draw.vertex_count = 3;
    p->draw.diffuse = (vlit_output){memory, 12, VLIT_FORMAT_BGRA8, NULL, 24};
    p->draw.specular = (vlit_output){memory + offset, stride, VLIT_FORMAT_HALF4};
    return vlit_job_validate(&p->job, NULL);
}

static void outputs_may_interleave_but_not_overlap(void **state)
{
    (void)state;
    for (uint64_t offset = 0; offset < 64; offset++) {
        const bool apart = offset % 12 == 4 || offset >= 52;
        assert_int_equal(validate_specular_at(offset, 12), apart ? VLIT_OK : VLIT_ERROR_INVALID);
    }
    assert_int_equal(validate_specular_at(0, 8), VLIT_OK);
    assert_int_equal(validate_specular_at(1, 8), VLIT_ERROR_INVALID);
    assert_int_equal(validate_specular_at(28, 24), VLIT_OK);
}

static void *never_allocate(void *user, size_t size)
{
    (void)size;
    return user;
}

#define refuses_options(result, edit, text)                                                        \
    do {                                                                                           \
        vlit_options options = test_options(NULL);                                                 \
        vlit_context *context = test_context();                                                    \
        (void)(edit);                                                                              \
        assert_refused(vlit_context_create(&options, &context, &test_error), result, text);        \
        assert_null(context);                                                                      \
    } while (0)

static void bad_options_are_named(void **state)
{
    (void)state;
    const vlit_result invalid = VLIT_ERROR_INVALID;
    const vlit_result limit = VLIT_ERROR_LIMIT;
    refuses_options(invalid, options.allocator.allocate = never_allocate, "options.allocator");
    refuses_options(invalid, options.timeout_seconds = 0, "options.timeout_seconds is 0");
    refuses_options(invalid, options.disabled = 1U << 31, "options.disabled");
    refuses_options(invalid, options.profile = (vlit_profile)3, "options.profile is 3");
    refuses_options(invalid, options.isa = (vlit_isa)5, "options.isa is 5");
    refuses_options(limit, options.limits.buffer_range = 16383, "at least 16384");
    refuses_options(limit, options.limits.staging_memory = 65535, "at least 65536");
    refuses_options(invalid, options.limits.reserved[6] = 1, "options.limits.reserved");
    refuses_options(invalid, options.reserved[7] = 1, "options.reserved");
}

int test_model_refusals(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_unbroken_job_runs),
        cmocka_unit_test(bad_lights_are_named),
        cmocka_unit_test(bad_materials_and_states_are_named),
        cmocka_unit_test(bad_vertices_and_outputs_are_named),
        cmocka_unit_test(offsets_and_strides_in_a_buffer_are_whole_words),
        cmocka_unit_test(bad_draws_and_jobs_are_named),
        cmocka_unit_test(sizes_that_overflow_are_refused_with_the_limit),
        cmocka_unit_test(a_bad_later_draw_stops_the_earlier_ones),
        cmocka_unit_test(a_mesh_must_be_the_contexts_own_and_long_enough),
        cmocka_unit_test(bad_options_are_named),
        cmocka_unit_test(opengl_has_rules_of_its_own),
        cmocka_unit_test(bad_poses_are_named),
        cmocka_unit_test(bad_matrices_are_named),
        cmocka_unit_test(a_mesh_must_have_what_the_pose_needs),
        cmocka_unit_test(bad_geometry_outputs_are_named),
        cmocka_unit_test(outputs_may_interleave_but_not_overlap),
    };
    return cmocka_run_group_tests_name("refusals", tests, NULL, NULL);
}
