/* Draws under a vlit_d3d. */
#include "draw_list/rig.h"

enum {
    FLOAT2 = 1,
    FLOAT3 = 2,
    D3DCOLOR = 4,
    SHORT4 = 7,
    POSITION = 0,
    NORMAL = 3,
    TEXCOORD = 5,
    TANGENT = 6,
    COLOR = 10
};

static void each_draw_keeps_the_state_that_it_was_made_under(void **state)
{
    rig *self = *state;
    const vlit_d3d_input mesh = rig_mesh(self, 40);
    const float view[16] = {0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 1, 1};
    rig_draw(self, mesh, 0, 0, 40);
    rig_move(self, 1);
    rig_draw(self, mesh, 0, 0, 40);
    rig_set_light(self, 0, 0.9F);
    rig_draw(self, mesh, 0, 0, 40);
    rig_move(self, -1); /* with another change, this is more than a move */
    rig_set_material(self, 0.9F);
    rig_draw(self, mesh, 0, 0, 40);
    assert_ok(vlit_d3d_light_enable(self->d3d, 7, false, ERR));
    rig_draw(self, mesh, 0, 0, 40);
    assert_ok(vlit_d3d_set_transform(self->d3d, VLIT_D3DTS_VIEW, view, ERR));
    rig_draw(self, mesh, 0, 0, 40);
    rig_set(self, VLIT_D3DRS_COLORVERTEX, 0);
    rig_draw(self, mesh, 0, 0, 40);
    for (uint32_t i = 100; i < 120; i++)
        rig_set_light(self, i, 0.01F);
    rig_draw(self, mesh, 0, 0, 40);
    rig_set(self, VLIT_D3DRS_LIGHTING, 0);
    rig_draw(self, mesh, 0, 0, 40);
    vlit_d3d_destroy(self->d3d);
    self->d3d = NULL;
    assert_int_equal(rig_finish(self).vertices, 9 * 40);
}

static void two_states_can_take_turns(void **state)
{
    rig *self = *state;
    const vlit_d3d_input mesh = rig_mesh(self, 10);
    vlit_d3d *states[2] = {self->d3d};
    assert_ok(vlit_d3d_create(NULL, &states[1], ERR));
    assert_ok(vlit_d3d_copy(states[1], states[0], ERR));
    for (int i = 0; i < 6; i++) {
        self->d3d = states[(i + 1) % 2];
        rig_set_light(self, 0, (float)i / 6);
        rig_draw(self, mesh, 0, 0, 10);
    }
    assert_ok(vlit_d3d_copy(states[0], states[1], ERR));
    rig_draw(self, mesh, 0, 0, 10);
    vlit_d3d_destroy(states[1]);
    rig_finish(self);
}

/* The rig reads vertex v at offset + v * stride, and fails on an offset that has wrapped. */
static void an_indexed_range_keeps_its_vertex_numbers(void **state)
{
    rig *self = *state;
    vlit_d3d_input mesh = rig_mesh(self, 200000);
    rig_draw(self, mesh, 0, 5, 10);
    rig_draw(self, mesh, 1000, 7, 10);
    rig_draw(self, mesh, -50, 70, 10);
    rig_draw(self, mesh, 199000, 990, 10); /* past the first buffer of colours */
    rig_draw(self, mesh, 0, 100, 10);
    mesh.offset = 500 * sizeof(rig_vertex);
    mesh.first = 3;
    rig_draw(self, mesh, 20, 1, 10);
    assert_int_equal(rig_finish(self).vertices, 60);
}

static void host_vertices_are_copied_at_the_call(void **state)
{
    rig *self = *state;
    for (uint32_t i = 0; i < 20; i++) {
        const uint32_t first = i % 5 == 4 ? 300 : 0;
        rig_vertex *vertices = rig_make_vertices(first + 3 + i, i);
        const vlit_draw_bindings bindings =
            rig_draw(self, (vlit_d3d_input){vertices, RIG_FVF}, 0, first, 3 + i);
        assert_int_equal(bindings.copies[0].stride, sizeof *vertices);
        rig_expect_copy(self, bindings.copies[0], vertices, sizeof *vertices, sizeof *vertices,
                        first, 3 + i);
        memset(vertices, 0xff, (first + 3 + i) * sizeof *vertices);
        free(vertices);

        const uint16_t indices[] = {(uint16_t)i, 2, 1};
        vlit_binding copy;
        assert_ok(vlit_draw_list_copy(self->list, indices, 2, i % 2, 3 - i % 2, &copy, ERR));
        assert_int_equal(copy.offset % 4, 0);
        rig_expect_copy(self, copy, indices, 2, 2, i % 2, 3 - i % 2);
    }
    rig_finish(self);
}

static void the_same_host_array_is_copied_again(void **state)
{
    rig *self = *state;
    rig_vertex *vertices = rig_make_vertices(8, 0);
    for (int i = 0; i < 3; i++) {
        vertices[i].normal[2] = 1;
        rig_draw(self, (vlit_d3d_input){vertices, RIG_FVF}, 0, 0, 8);
    }
    free(vertices);
    rig_finish(self);
}

static void a_stride_that_is_no_multiple_of_4_is_padded(void **state)
{
    rig *self = *state;
    rig_vertex *vertices = rig_make_vertices(9, 0);
    uint8_t *odd = test_allocate(1, 1 + 8 * 37 + 36); /* nothing follows the last vertex */
    for (size_t i = 0; i < 9; i++)
        memcpy(odd + 1 + 37 * i, &vertices[i], sizeof *vertices);
    const vlit_binding copy =
        rig_draw(self, (vlit_d3d_input){odd + 1, RIG_FVF, 37}, 0, 2, 7).copies[0];
    assert_int_equal(copy.stride, 40);
    rig_expect_copy(self, copy, odd + 1, 37, 36, 2, 7);
    rig_finish(self);
    free(odd);
    free(vertices);
}

static void streams_may_be_in_buffers_or_host_memory(void **state)
{
    rig *self = *state;
    rig_vertex *vertices = rig_make_vertices(30, 5);
    float normal[3] = {0, 0.6F, -0.8F};
    vlit_d3d_element elements[] = {{2, 0, FLOAT3, 0, POSITION},  {0, 0, FLOAT3, 0, NORMAL},
                                   {1, 24, D3DCOLOR, 0, COLOR},  {1, 28, SHORT4, 0, TANGENT},
                                   {3, 28, FLOAT2, 0, TEXCOORD}, {0xff, 0, 17}};
    vlit_d3d_stream streams[] = {{normal, .stride = 0},
                                 {vertices, .stride = 36},
                                 {.buffer = rig_mesh(self, 30).buffer, .stride = 36},
                                 {vertices, .stride = 36}};
    const vlit_d3d_declaration declaration = {elements, streams, 4};
    const vlit_d3d_input input = {.declaration = &declaration};
    const vlit_draw_bindings bindings = rig_draw(self, input, 4, 6, 20);
    rig_expect_copy(self, bindings.copies[0], normal, 0, 12, 10, 20);
    rig_expect_copy(self, bindings.copies[1], vertices, 36, 36, 10, 20);
    assert_null(bindings.copies[2].buffer);
    rig_expect_copy(self, bindings.copies[3], vertices, 36, 36, 10, 20);

    /* Each of these changes something in place, behind the same pointers. */
    normal[1] = -0.6F;
    rig_draw(self, input, 4, 6, 20);
    streams[1].stride = 72;
    rig_draw(self, input, 0, 0, 15);
    streams[1].data = NULL;
    rig_draw(self, input, 0, 0, 15);
    elements[1] = (vlit_d3d_element){2, 12, FLOAT3, 0, NORMAL};
    rig_draw(self, input, 0, 0, 15);
    rig_draw(self, rig_mesh(self, 5), 0, 0, 5);
    rig_finish(self);
    free(vertices);
}

static void set_bone(rig *self, uint32_t bone, float x)
{
    const float matrix[16] = {0.8F, 0.6F, 0, 0, -0.6F, 0.8F, 0, 0, 0, 0, 1, 0, x, 0, 0, 1};
    assert_ok(vlit_d3d_set_transform(self->d3d, VLIT_D3DTS_WORLD + bone, matrix, ERR));
}

static void each_blended_draw_keeps_its_matrices(void **state)
{
    rig *self = *state;
    struct {
        float position[3], weight;
        uint8_t indices[4];
        float normal[3];
    } skinned[12];
    for (uint8_t i = 0; i < 12; i++) {
        const float x = (float)i / 12;
        memcpy(&skinned[i], (float[8]){x, 1 - x, 3, x, 0, 0.6F, 0, -0.8F}, sizeof *skinned);
        memcpy(skinned[i].indices, (uint8_t[4]){i % 3, 200}, 4);
    }
    const vlit_d3d_input mesh = {.buffer = rig_upload(self, skinned, sizeof skinned),
                                 .fvf = VLIT_D3DFVF_XYZB2 | VLIT_D3DFVF_LASTBETA_UBYTE4 |
                                        VLIT_D3DFVF_NORMAL};
    rig_draw(self, mesh, 0, 0, 12);
    rig_set(self, VLIT_D3DRS_VERTEXBLEND, 1);
    for (uint32_t i = 0; i < 6; i++) {
        rig_set(self, VLIT_D3DRS_INDEXEDVERTEXBLENDENABLE, i >= 3);
        set_bone(self, i == 5 ? 200 : i % 2, (float)i - 2);
        rig_draw(self, mesh, 0, 0, 6);
        rig_draw(self, mesh, 0, 6, 6);
    }
    rig_draw(self, (vlit_d3d_input){skinned, mesh.fvf}, 0, 1, 11);
    rig_finish(self);
}

static void tweened_and_transformed_vertices_are_taken(void **state)
{
    rig *self = *state;
    const vlit_d3d_element elements[] = {{0, 0, FLOAT3, 0, POSITION, 0},
                                         {0, 12, FLOAT3, 0, NORMAL, 0},
                                         {1, 0, FLOAT3, 0, POSITION, 1},
                                         {1, 12, FLOAT3, 0, NORMAL, 1},
                                         {0xff, 0, 17}};
    const vlit_d3d_stream streams[] = {{.buffer = rig_mesh(self, 9).buffer, .stride = 36},
                                       {.buffer = rig_mesh(self, 9).buffer, .stride = 36}};
    const vlit_d3d_declaration declaration = {elements, streams, 2};
    rig_set(self, VLIT_D3DRS_VERTEXBLEND, VLIT_D3DVBF_TWEENING);
    for (int i = 0; i < 3; i++) {
        rig_set(self, VLIT_D3DRS_TWEENFACTOR, vlit_d3d_float_bits((float)i / 2));
        rig_draw(self, (vlit_d3d_input){.declaration = &declaration}, 0, 0, 9);
    }
    const uint32_t screen[] = {0, 0, 0, 0, 0x80123456, 0, 0, 0, 0, 0xff654321};
    for (int i = 0; i < 2; i++) {
        rig_move(self, (float)i + 1);
        rig_draw(self, (vlit_d3d_input){screen, VLIT_D3DFVF_XYZRHW | VLIT_D3DFVF_DIFFUSE}, 0, 0, 2);
    }
    rig_finish(self);
}

static void colours_come_in_the_lists_format(void **state)
{
    rig *self = *state;
    const vlit_d3d_input mesh = rig_mesh(self, 20);
    const vlit_draw_list_desc descs[] = {
        {VLIT_FORMAT_RGBA8, true}, {VLIT_FORMAT_FLOAT4}, {VLIT_FORMAT_HALF4, true}};
    for (size_t i = 0; i < TEST_COUNT(descs); i++) {
        rig_use_list(self, self->context, descs[i]);
        rig_draw(self, mesh, 0, 1, 7);
        rig_draw(self, mesh, 0, 8, 3);
        rig_draw(self, mesh, 0, 15, 5);
        rig_finish(self);
    }
}

static void a_draw_of_no_vertices_can_be_bound(void **state)
{
    rig *self = *state;
    const rig_vertex vertex = {0};
    assert_non_null(rig_draw(self, rig_mesh(self, 1), 0, 5, 0).colors.buffer);
    assert_non_null(rig_draw(self, (vlit_d3d_input){&vertex, RIG_FVF}, 0, 0, 0).copies[0].buffer);
    shim_clear_calls();
    assert_int_equal(rig_finish(self).vertices, 0);
    assert_int_equal(shim_calls("vkCmd"), 0);
}

int test_draw_list_d3d(void)
{
    const struct CMUnitTest tests[] = {
        RIG_TEST(each_draw_keeps_the_state_that_it_was_made_under),
        RIG_TEST(two_states_can_take_turns),
        RIG_TEST(an_indexed_range_keeps_its_vertex_numbers),
        RIG_TEST(host_vertices_are_copied_at_the_call),
        RIG_TEST(the_same_host_array_is_copied_again),
        RIG_TEST(a_stride_that_is_no_multiple_of_4_is_padded),
        RIG_TEST(streams_may_be_in_buffers_or_host_memory),
        RIG_TEST(each_blended_draw_keeps_its_matrices),
        RIG_TEST(tweened_and_transformed_vertices_are_taken),
        RIG_TEST(colours_come_in_the_lists_format),
        RIG_TEST(a_draw_of_no_vertices_can_be_bound),
        cmocka_unit_test(nothing_is_left),
    };
    return cmocka_run_group_tests_name("d3d", tests, NULL, NULL);
}
