/* Draws from the plain structs. */
#include "draw_list/rig.h"

#include "model/format.h"

/* The draw, with its vertices in one of the rig's buffers. */
static vlit_draw in_buffer(const test_scene *scene, size_t index, const vlit_buffer *buffer)
{
    vlit_draw draw = scene->draws[index];
    for (unsigned i = 0; i < VLIT_ATTRIBUTES; i++) {
        vlit_attribute *attribute = vlit_attribute_edit(&draw.vertices, i);
        if (!attribute->format)
            continue;
        attribute->offset += (uint64_t)((const char *)attribute->data - (char *)scene->vertices);
        attribute->data = NULL;
        attribute->buffer = buffer;
    }
    return draw;
}

static const vlit_buffer *upload(rig *self, const test_scene *scene)
{
    return rig_upload(self, scene->vertices, scene->vertex_count * sizeof *scene->vertices);
}

static void random_scenes_are_lit_from_anywhere(void **state)
{
    rig *self = *state;
    static const unsigned kinds[] = {0, TEST_OPENGL, TEST_BLENDED, TEST_TWEENED};
    for (uint32_t style = 0; style < (test_exhaustive() ? 16U : 4U); style++) {
        test_scene scene = test_scene_create(
            (test_recipe){style, style, 3, 50, 2 + 4 * (style % 4), .with = kinds[style % 4]});
        if (style % 2)
            test_scene_choose_lights(&scene, style, 4);
        const vlit_buffer *buffer = upload(self, &scene);
        for (size_t i = 0; i < 3; i++) {
            const vlit_draw placed = in_buffer(&scene, i, buffer);
            rig_draw_structs(self, &scene.job, &scene.draws[i]);
            rig_draw_structs(self, &scene.job, &placed);
        }
        test_scene_destroy(&scene);
    }
    rig_finish(self);
}

static void the_d3d6_dialect_and_a_vlit_d3d_share_a_frame(void **state)
{
    rig *self = *state;
    const vlit_d3d_input mesh = rig_mesh(self, 10);
    test_scene scene = test_scene_create((test_recipe){1, 0, 1, 20, 2});
    scene.job.dialect = VLIT_DIALECT_D3D6;
    assert_ok(vlit_draw_list_set_lights(self->list, &scene.job, ERR));
    for (int i = 0; i < 4; i++) { /* the lights outlast other draws, and frames */
        vlit_draw_bindings bindings;
        rig_draw(self, mesh, 0, 0, 10);
        assert_ok(vlit_draw_list_add(self->list, scene.draws, &bindings, ERR));
        rig_expect(self, &scene.job, scene.draws, 0, bindings.colors);
        if (i % 2)
            rig_finish(self);
    }
    test_scene_destroy(&scene);
}

static void what_changes_in_place_is_seen(void **state)
{
    rig *self = *state;
    test_scene scene = test_scene_create((test_recipe){2, 0, 1, 30, 3, .with = TEST_BLENDED});
    const size_t size = scene.vertex_count * sizeof *scene.pose_vertices;
    vlit_draw draw = in_buffer(&scene, 0, upload(self, &scene));
    vlit_pose_attributes attributes = *draw.vertices.pose;
    const vlit_buffer *pose_buffer = rig_upload(self, scene.pose_vertices, size);
    for (vlit_attribute *each = &attributes.weights; each <= &attributes.indices; each++) {
        if (each->format)
            *each = (vlit_attribute){
                NULL, each->stride, each->format, pose_buffer,
                each->offset + (uint64_t)((const char *)each->data - (char *)scene.pose_vertices)};
    }
    draw.vertices.pose = &attributes;
    uint32_t indices[] = {0, 1};
    for (int change = 0; change < 12; change++) {
        switch (change) {
        case 1: scene.lights[0].diffuse.r += 1; break;
        case 2: scene.job.view[13] += 1; break;
        case 3: scene.matrices[0][12] += 1; break;
        case 4: draw.world[14] += 1; break;
        case 5: draw.material.emissive.b += 0.3F; break;
        case 6: draw.state.local_viewer = false; break;
        case 7: draw.state.fog = (vlit_fog){VLIT_FOG_LINEAR, -5, 9}; break;
        case 8: draw.state.back_face = true; break;
        case 9:
            draw.light_indices = indices, draw.light_index_count = 2, draw.own_lights = 1;
            break;
        case 10: indices[0] = 2; break;
        case 11: draw.vertices.normal.offset = draw.vertices.position.offset; break;
        default: break;
        }
        rig_draw_structs(self, &scene.job, &draw);
        rig_draw_structs(self, &scene.job, &draw);
    }
    assert_int_equal(rig_finish(self).vertices, 12 * 30);
    test_scene_destroy(&scene);
}

/* Under few lights and under many, of which one is parallel-point and so follows the draw. */
static void draws_of_any_size_may_only_move(void **state)
{
    rig *self = *state;
    for (size_t lights = 2; lights <= 12; lights += 10) {
        test_scene scene = test_scene_create((test_recipe){7, 0, 1, 200, lights});
        scene.job.dialect = VLIT_DIALECT_D3D6;
        scene.lights[0] = vlit_light_default(VLIT_LIGHT_PARALLEL_POINT);
        scene.lights[0].diffuse = (vlit_color){0.5F, 0.4F, 0.3F};
        test_random random = {lights};
        for (int i = 0; i < 8; i++) {
            if (i != 5)
                test_similarity(&random, 1, 2, scene.draws->world);
            scene.draws->vertex_count = i / 2 % 2 != (i == 5) ? 200 : 10;
            rig_draw_structs(self, &scene.job, scene.draws);
        }
        test_scene_destroy(&scene);
    }
    rig_finish(self);
}

static void matrices_may_be_in_a_buffer(void **state)
{
    rig *self = *state;
    test_scene scene = test_scene_create((test_recipe){3, 0, 2, 30, 2, .with = TEST_BLENDED});
    const size_t size = scene.poses->matrix_count * sizeof *scene.matrices;
    vlit_pose pose = *scene.poses;
    pose.matrices = NULL;
    pose.matrix_buffer = rig_upload(self, scene.matrices, 2 * size);
    scene.draws->pose = &pose;
    for (pose.matrix_offset = 0; pose.matrix_offset <= size; pose.matrix_offset += size)
        rig_draw_structs(self, &scene.job, scene.draws);
    vlit_draw_bindings bindings;
    assert_invalid(vlit_draw_list_add(self->list, scene.draws, &bindings, ERR),
                   "pose->matrices reaches");
    rig_finish(self);
    test_scene_destroy(&scene);
}

static void parts_of_a_resident_mesh_are_lit_and_shared(void **state)
{
    rig *self = *state;
    test_scene scene = test_scene_create((test_recipe){4, 0, 1, 600, 40, 0.6F});
    test_scene_make_resident(&scene, self->context);
    vlit_draw draw = *scene.draws;
    static const uint32_t parts[][2] = {{100, 200}, {300, 100}, {500, 100}, {150, 50}, {0, 7}};
    for (size_t i = 0; i < TEST_COUNT(parts); i++) {
        draw.first_vertex = parts[i][0];
        draw.vertex_count = parts[i][1];
        rig_draw_structs(self, &scene.job, &draw);
    }
    vlit_draw_bindings bindings;
    draw.vertex_count = 601;
    assert_invalid(vlit_draw_list_add(self->list, &draw, &bindings, ERR), "the mesh has 600");
    assert_int_equal(rig_finish(self).vertices, 407);
    test_scene_destroy(&scene);
}

/* Each array is just long enough, for the sanitizers. */
static void client_arrays_are_copied_with_their_strides(void **state)
{
    rig *self = *state;
    test_scene scene = test_scene_create((test_recipe){5, 0, 1, 6, 2, .with = TEST_OPENGL});
    const float interleaved[] = {0, 0, -1, 1, 2, 3, 9, 0, 1, 0, 4, 5, 6, 9, 1, 0, 0, 7, 8, 9};
    const uint8_t colors[] = {10, 20, 30, 40, 50, 60, 70, 80, 90};
    vlit_draw draw = *scene.draws;
    draw.state.color_vertex = true;
    draw.state.diffuse_source = VLIT_SOURCE_COLOR1;
    draw.vertices = (vlit_vertices){{interleaved + 3, 28, VLIT_FORMAT_FLOAT3},
                                    {interleaved, 28, VLIT_FORMAT_FLOAT3},
                                    {{colors, 0, VLIT_FORMAT_RGB8}}};
    for (uint32_t first = 0; first < 3; first++) {
        draw.first_vertex = first;
        draw.vertex_count = 3 - first;
        const vlit_draw_bindings bindings = rig_draw_structs(self, &scene.job, &draw);
        assert_int_equal(bindings.copies[0].stride, 28);
        assert_int_equal(bindings.copies[2].stride, 4);
        if (first < 2)
            assert_int_equal(bindings.copies[0].offset, bindings.copies[1].offset + 12);
        rig_expect_copy(self, bindings.copies[0], interleaved + 3, 28, 12, first, 3 - first);
        rig_expect_copy(self, bindings.copies[1], interleaved, 28, 12, first, 3 - first);
        rig_expect_copy(self, bindings.copies[2], colors, 3, 3, first, 3 - first);
    }
    rig_finish(self);
    test_scene_destroy(&scene);
}

static void a_constant_normal_is_taken_by_its_value(void **state)
{
    rig *self = *state;
    test_scene scene = test_scene_create((test_recipe){6, 0, 1, 20, 2});
    vlit_draw draw = in_buffer(&scene, 0, upload(self, &scene));
    float normal[3] = {0, 0, -1};
    draw.vertices.normal = (vlit_attribute){normal, VLIT_STRIDE_CONSTANT, VLIT_FORMAT_FLOAT3};
    for (int i = 0; i < 4; i++) {
        normal[2] = i < 2 ? -1 : 1;
        rig_draw_structs(self, &scene.job, &draw);
    }
    assert_int_equal(rig_finish(self).vertices, 2 * 20);
    test_scene_destroy(&scene);
}

int test_draw_list_structs(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(random_scenes_are_lit_from_anywhere),
        RIG_TEST(the_d3d6_dialect_and_a_vlit_d3d_share_a_frame),
        RIG_TEST(what_changes_in_place_is_seen),
        RIG_TEST(draws_of_any_size_may_only_move),
        RIG_TEST(matrices_may_be_in_a_buffer),
        RIG_TEST(parts_of_a_resident_mesh_are_lit_and_shared),
        RIG_TEST(client_arrays_are_copied_with_their_strides),
        RIG_TEST(a_constant_normal_is_taken_by_its_value),
        cmocka_unit_test(nothing_is_left),
    };
    return cmocka_run_group_tests_name("structs", tests, NULL, NULL);
}
