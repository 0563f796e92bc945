/* What vlit/shader.h writes for one state, worked out by hand. Shaders that were compiled long ago
 * read it, so it must never change. Another layout takes another version, and another test. */
#include "support/check.h"

#include <vlit/shader.h>

#include <math.h>
#include <string.h>

static void write_state(vlit_uniform_buffer *buffer, vlit_shader_state *written)
{
    vlit_light lights[2];
    lights[0] = (vlit_light){VLIT_LIGHT_SPOT,        true,
                             .diffuse = {1, 2, 3},   .specular = {4, 5, 6},
                             .ambient = {7, 8, 9},   .position = {10, 11, 12},
                             .direction = {0, 3, 0}, .range = 5,
                             .falloff = 8,           .attenuation = {0.5F, 0.25F, 0.125F},
                             .phi = 2.0943951F};
    lights[1] = vlit_light_default_opengl(VLIT_LIGHT_DIRECTIONAL);
    lights[1].ambient = (vlit_color){1, 1, 1};
    vlit_job job = vlit_job_default();
    job.dialect = VLIT_DIALECT_OPENGL;
    job.view[14] = -20;
    job.lights = lights;
    job.light_count = 2;
    const float matrices[2][16] = {{[0] = 1, [5] = 1, [10] = 1, [15] = 1},
                                   {[0] = 1, [5] = 4, [10] = 1, [13] = 6, [15] = 1}};
    vlit_draw draw = vlit_draw_default();
    draw.pose = &(vlit_pose){2, 1, matrices[0], .matrix_count = 2};
    draw.vertices.pose = &(vlit_pose_attributes){.weights.format = VLIT_FORMAT_FLOAT1};
    draw.vertices.normal.format = draw.vertices.colors[0].format = VLIT_FORMAT_FLOAT3;
    draw.world[0] = 2;
    draw.material = (vlit_material){{1, 2, 3, 4}, {5, 6, 7}, {8, 9, 10}, {11, 12, 13}, 14};
    draw.state.ambient = (vlit_color){1, 1, 1};
    draw.state.fog = (vlit_fog){VLIT_FOG_LINEAR, 2, 6};
    assert_ok(vlit_job_write_uniforms(&job, &draw, buffer, written, &test_error));
}

static void version_1_has_these_bytes(void **state)
{
    (void)state;
    uint32_t memory[1024];
    vlit_uniform_buffer buffer = {1, .data = memory, .end = sizeof memory, .next = 64,
                                  .has_palette = true};
    vlit_shader_state written;
    write_state(&buffer, &written);

    /* NaN marks a word that no shader reads, or that is checked below as an integer. */
    const float X = NAN;
    /* clang-format off */
    const float rows[][4] = {
        /* Two bones. */
        {2, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, -20}, {0.5F, 0, 0, X}, {0, 1, 0, X}, {0, 0, 1, X},
        {2, 0, 0, 0}, {0, 4, 0, 6}, {0, 0, 1, -20}, {0.5F, 0, 0, X}, {0, 0.25F, 0, X}, {0, 0, 1, X},
        /* The block, up to its lights. */
        {2, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, -20}, {0.5F, 0, 0, X}, {0, 1, 0, X}, {0, 0, 1, X},
        {1, 2, 3, 4}, {8, 9, 10, 1}, {5, 6, 7, 14}, {21, 24, 27, 0}, {6, 0.25F, 1, 1},
        {0, 0.006F, X, X}, {X, X, X, X}, {X, X, X, X},
        /* The directional light, and the spot. */
        {0, 0, 1, X}, {1, 1, 1, X}, {1, 1, 1, X}, {X, X, X, X}, {X, X, X, X}, {X, X, X, X},
        {10, 11, -8, 25}, {1, 2, 3, 0.5F}, {4, 5, 6, 0.25F}, {7, 8, 9, 0.125F}, {0, -1, 0, 0.5F},
        {1, 8, 0, 0.5F}};
    /* clang-format on */
    assert_int_equal(written.offset, 256);
    assert_int_equal(buffer.next, 64 + sizeof rows);
    float found[TEST_COUNT(rows)][4];
    memcpy(found, (const char *)memory + 64, sizeof found);
    for (size_t i = 0; i < TEST_COUNT(rows) * 4; i++) {
        if (!isnan(rows[i / 4][i % 4]))
            assert_near(found[i / 4][i % 4], rows[i / 4][i % 4], 1e-6);
    }
    /* Bits 0 to 2, color1 at 4, 16, 17, linear fog at 19, 24, two influences at 26, and 29. Then
     * the three ends of the lights, and a falloff. */
    const uint32_t words[] = {2, 4, 1, 0, 0, 0, 0x291b0017, 0x1211};
    assert_memory_equal(&memory[256 / 4 + 46], words, sizeof words);
    assert_memory_equal(written.constants, words + 6, sizeof written.constants);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(version_1_has_these_bytes)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
