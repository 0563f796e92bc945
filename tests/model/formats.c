/* Every format in and out, at any stride and alignment. */
#include "model/probe.h"
#include "model/suite.h"
#include "support/scene.h"

#include <stdlib.h>
#include <string.h>

enum {
    GUARD = 0xa5,
    MARGIN = 64
};

typedef struct literal {
    vlit_format format;
    union {
        float floats[4];
        uint16_t halves[4];
        uint8_t bytes[4];
        uint32_t word;
    } stored;
    double value[4];
} literal;

/* The fourth component of a vector is ignored, whatever it holds. */
static const literal VECTORS[] = {
    {VLIT_FORMAT_FLOAT3, {.floats = {0.5F, -0.25F, 2, NAN}}, {0.5, -0.25, 2}},
    {VLIT_FORMAT_FLOAT4, {.floats = {0.5F, -0.25F, 2, NAN}}, {0.5, -0.25, 2}},
    {VLIT_FORMAT_HALF4, {.halves = {0x3800, 0xb400, 0x4248, 0x7e00}}, {0.5, -0.25, 3.140625}},
    {VLIT_FORMAT_SNORM16X4, {.halves = {0x7fff, 0x8000, 0xe000, 5}}, {1, -1, -8192 / 32767.0}},
    {VLIT_FORMAT_SNORM16X3, {.halves = {0x7fff, 0x8000, 0xe000, 5}}, {1, -1, -8192 / 32767.0}},
    {VLIT_FORMAT_SINT16X3, {.halves = {3, 0xfffe, 1, 5}}, {3, -2, 1}},
    {VLIT_FORMAT_SINT16X4, {.halves = {3, 0xfffe, 1, 5}}, {3, -2, 1}},
    {VLIT_FORMAT_SNORM8X3, {.bytes = {0x7f, 0x80, 0xe0, 5}}, {1, -1, -32 / 127.0}},
    {VLIT_FORMAT_BGRA8, {.word = 0xcc3366ff}, {0.2, 0.4, 1}},
    {VLIT_FORMAT_RGBA8, {.bytes = {0x33, 0x66, 0xff, 0xcc}}, {0.2, 0.4, 1}},
    {VLIT_FORMAT_SNORM8X4, {.bytes = {0x7f, 0x80, 0xe0, 5}}, {1, -1, -32 / 127.0}},
    {VLIT_FORMAT_SNORM10X3,
     {.word = 0x1ffU | 0x200U << 10 | 0x380U << 20 | 2U << 30},
     {1, -1, -128 / 511.0}},
};

/* Only for positions. */
static const literal PAIRS[] = {
    {VLIT_FORMAT_FLOAT2, {.floats = {0.5F, -0.25F, NAN, NAN}}, {0.5, -0.25, 0}},
    {VLIT_FORMAT_HALF2, {.halves = {0x3800, 0xb400, 0x7e00, 0x7e00}}, {0.5, -0.25, 0}},
    {VLIT_FORMAT_SINT16X2, {.halves = {3, 0xfffe, 1, 5}}, {3, -2, 0}},
    {VLIT_FORMAT_SNORM16X2, {.halves = {0x8000, 0xe000, 0x7fff, 5}}, {-1, -8192 / 32767.0, 0}},
};

static const literal COLORS[] = {
    {VLIT_FORMAT_FLOAT4, {.floats = {0.5F, -0.25F, 2, 0.75F}}, {0.5, -0.25, 2, 0.75}},
    {VLIT_FORMAT_HALF4, {.halves = {0x3800, 0xb400, 0x4000, 0x3a00}}, {0.5, -0.25, 2, 0.75}},
    {VLIT_FORMAT_BGRA8, {.word = 0xcc3366ff}, {0.2, 0.4, 1, 0.8}},
    {VLIT_FORMAT_RGBA8, {.bytes = {0x33, 0x66, 0xff, 0xcc}}, {0.2, 0.4, 1, 0.8}},
    {VLIT_FORMAT_FLOAT3, {.floats = {0.5F, -0.25F, 2, NAN}}, {0.5, -0.25, 2, 1}},
    {VLIT_FORMAT_UNORM16X4, {.halves = {0x3333, 0x6666, 0xffff, 0xcccc}}, {0.2, 0.4, 1, 0.8}},
    {VLIT_FORMAT_UNORM16X3, {.halves = {0x3333, 0x6666, 0xffff, 0xcccc}}, {0.2, 0.4, 1, 1}},
    {VLIT_FORMAT_RGB8, {.bytes = {0x33, 0x66, 0xff, 0xcc}}, {0.2, 0.4, 1, 1}},
    {VLIT_FORMAT_SNORM8X3, {.bytes = {0x7f, 0x80, 0x20, 0}}, {1, -1, 32 / 127.0, 1}},
    {VLIT_FORMAT_SNORM8X4, {.bytes = {0x7f, 0x80, 0x20, 0}}, {1, -1, 32 / 127.0, 0}},
    {VLIT_FORMAT_SNORM16X3, {.halves = {0x7fff, 0x8000, 0x2000, 0}}, {1, -1, 8192 / 32767.0, 1}},
    {VLIT_FORMAT_SNORM16X4, {.halves = {0x7fff, 0x8000, 0x2000, 0}}, {1, -1, 8192 / 32767.0, 0}},
};

/* Positions take the first seven of the vectors' formats, and outputs the first four colours'. */
enum {
    VECTOR_POSITIONS = 7,
    POSITION_FORMATS = VECTOR_POSITIONS + TEST_COUNT(PAIRS),
    OUTPUT_FORMATS = 4
};

static const literal *position_at(size_t index)
{
    return index < VECTOR_POSITIONS ? &VECTORS[index] : &PAIRS[index - VECTOR_POSITIONS];
}

static vlit_attribute attribute_of(const literal *from)
{
    return (vlit_attribute){&from->stored, 0, from->format};
}

static void light_probe(probe *p, float diffuse[4])
{
    p->draw.diffuse = (vlit_output){diffuse, 0, VLIT_FORMAT_FLOAT4};
    test_run(test_context(), &p->job);
}

static void normals_are_decoded(void **state)
{
    (void)state;
    /* With a light either way along each axis, diffuse.rgb is N. */
    probe p = probe_default();
    for (int sign = -1; sign <= 1; sign += 2) {
        const float s = (float)sign;
        add_directional(&p, -s, 0, 0)->diffuse = (vlit_color){s, 0, 0, 0};
        add_directional(&p, 0, -s, 0)->diffuse = (vlit_color){0, s, 0, 0};
        add_directional(&p, 0, 0, -s)->diffuse = (vlit_color){0, 0, s, 0};
    }
    probe_job(&p);
    for (size_t i = 0; i < TEST_COUNT(VECTORS); i++) {
        float diffuse[4];
        p.draw.vertices.normal = attribute_of(&VECTORS[i]);
        light_probe(&p, diffuse);
        for (int c = 0; c < 3; c++)
            assert_near(diffuse[c], VECTORS[i].value[c], 1e-5);
    }
}

static void positions_are_decoded(void **state)
{
    (void)state;
    /* Each channel is 1 / d^2 from a light on one axis. */
    probe p = probe_default();
    for (int c = 0; c < 3; c++) {
        vlit_light *light = add_glow(&p, VLIT_LIGHT_POINT);
        light->position = (vlit_vec3){c == 0, c == 1, c == 2};
        light->ambient = (vlit_color){c == 0, c == 1, c == 2, 0};
        light->attenuation[0] = 0;
        light->attenuation[2] = 1;
    }
    probe_job(&p);
    for (size_t i = 0; i < POSITION_FORMATS; i++) {
        const double *v = position_at(i)->value;
        float diffuse[4];
        p.draw.vertices.position = attribute_of(position_at(i));
        light_probe(&p, diffuse);
        for (int c = 0; c < 3; c++)
            assert_near(diffuse[c], 1 / (v[0] * v[0] + v[1] * v[1] + v[2] * v[2] - 2 * v[c] + 1),
                        1e-5);
    }
}

static void colours_are_decoded(void **state)
{
    (void)state;
    probe p = probe_default();
    p.draw.state.lighting = false;
    probe_job(&p);
    for (size_t i = 0; i < TEST_COUNT(COLORS); i++) {
        float diffuse[4];
        p.draw.vertices.colors[0] = attribute_of(&COLORS[i]);
        light_probe(&p, diffuse);
        for (int c = 0; c < 4; c++)
            assert_near(diffuse[c], COLORS[i].value[c], 1e-6);
    }
    /* Infinity as half is found too. */
    float diffuse[4];
    const uint16_t infinite[4] = {0x3800, 0x7c00, 0x3800, 0x3800};
    p.draw.vertices.colors[0] = (vlit_attribute){infinite, 0, VLIT_FORMAT_HALF4};
    light_probe(&p, diffuse);
    assert_true(diffuse[0] == 0 && diffuse[1] == 0 && diffuse[2] == 0 && diffuse[3] == 0);
}

static void check_encoding(vlit_color color, bool unclamped, const literal *expected)
{
    probe p = probe_default();
    p.draw.state.lighting = false;
    p.draw.unclamped = unclamped;
    set_color(&p, 1, color);
    set_color(&p, 2, color);
    uint8_t written[2][16];
    p.draw.diffuse = (vlit_output){written[0], 0, expected->format};
    p.draw.specular = (vlit_output){written[1], 0, expected->format};
    test_run(test_context(), probe_job(&p));
    for (int i = 0; i < 2; i++)
        assert_memory_equal(written[i], &expected->stored, vlit_format_size(expected->format));
}

static void colours_are_encoded(void **state)
{
    (void)state;
    for (size_t i = 0; i < OUTPUT_FORMATS; i++) {
        const double *v = COLORS[i].value;
        check_encoding((vlit_color){(float)v[0], (float)v[1], (float)v[2], (float)v[3]}, true,
                       &COLORS[i]);
    }
}

static void bytes_round_to_nearest_and_always_clamp(void **state)
{
    (void)state;
    const vlit_color color = {100.4F / 255, 100.6F / 255, 1.5F, -0.5F};
    check_encoding(color, true, &(literal){VLIT_FORMAT_BGRA8, {.word = 0x006465ff}});
    assert_int_equal(vlit_color_pack(color), 0x006465ff);
}

static void half_clamps_to_one_or_to_its_finite_range(void **state)
{
    (void)state;
    const vlit_color color = {1e6F, -1e6F, 0.5F, 2};
    check_encoding(color, true,
                   &(literal){VLIT_FORMAT_HALF4, {.halves = {0x7bff, 0xfbff, 0x3800, 0x4000}}});
    check_encoding(color, false,
                   &(literal){VLIT_FORMAT_HALF4, {.halves = {0x3c00, 0, 0x3800, 0x3c00}}});
}

/* Any bits will do for an integer format; the others get values of up to about 1. */
static void fill_element(vlit_format format, test_random *random, uint8_t *element)
{
    const uint32_t size = vlit_format_size(format);
    for (uint32_t i = 0; i < size; i++)
        element[i] = (uint8_t)test_below(random, 256);
    if (format == VLIT_FORMAT_FLOAT2 || format == VLIT_FORMAT_FLOAT3 ||
        format == VLIT_FORMAT_FLOAT4) {
        const vlit_color value = test_color(random, -1, 1);
        memcpy(element, &value, size);
    }
    for (uint32_t i = 0; i < size && (format == VLIT_FORMAT_HALF2 || format == VLIT_FORMAT_HALF4);
         i += 2) {
        const uint16_t half = (uint16_t)(test_below(random, 0x10000) & 0xbfff);
        memcpy(element + i, &half, sizeof half);
    }
}

typedef struct layout {
    bool interleaved; /* otherwise each field has a run of its own */
    size_t skew, gap; /* bytes before the first field, and after each element */
} layout;

/* Six attributes and two outputs in one block of memory. */
typedef struct block {
    vlit_attribute fields[8];
    uint8_t *memory;
    size_t size;
} block;

static block make_block(size_t round, layout how, size_t count)
{
    block made = {0};
    uint32_t vertex_size = 0;
    for (size_t i = 0; i < 8; i++) {
        const size_t choice = round + i;
        made.fields[i].format = i == 0   ? position_at(choice % POSITION_FORMATS)->format
                                : i == 1 ? VECTORS[choice % TEST_COUNT(VECTORS)].format
                                : i < 6  ? COLORS[choice % TEST_COUNT(COLORS)].format
                                         : COLORS[choice % OUTPUT_FORMATS].format;
        made.fields[i].stride = vlit_format_size(made.fields[i].format) + (uint32_t)how.gap;
        vertex_size += made.fields[i].stride;
    }
    made.size = MARGIN + how.skew + count * vertex_size + MARGIN;
    made.memory = memset(test_allocate(made.size, 1), GUARD, made.size);
    test_random random = {round};
    size_t offset = MARGIN + how.skew;
    for (vlit_attribute *field = made.fields; field < made.fields + 8; field++) {
        field->data = made.memory;
        field->offset = offset;
        offset += field->stride * (how.interleaved ? 1 : count);
        field->stride = how.interleaved ? vertex_size : field->stride;
        for (size_t v = 0; v < count; v++)
            fill_element(field->format, &random, made.memory + field->offset + v * field->stride);
    }
    return made;
}

static vlit_output output_in(const block *in, size_t index)
{
    const vlit_attribute *field = &in->fields[index];
    return (vlit_output){in->memory, field->stride, field->format, NULL, field->offset};
}

/* Every byte but those of the outputs is as it was. */
static void assert_rest_untouched(const block *in, uint8_t *before, const vlit_draw *draw)
{
    const vlit_output *outputs[] = {&draw->diffuse, &draw->specular};
    for (size_t i = 0; i < 2; i++) {
        for (size_t v = 0; v < draw->vertex_count; v++) {
            const size_t at = (size_t)outputs[i]->offset + v * outputs[i]->stride;
            memcpy(before + at, in->memory + at, vlit_format_size(outputs[i]->format));
        }
    }
    assert_true(memcmp(before, in->memory, in->size) == 0);
}

static void check_layout(size_t round, layout how, size_t count, bool resident)
{
    block in = make_block(round, how, count);
    uint8_t *before = memcpy(test_allocate(in.size, 1), in.memory, in.size);
    test_scene scene = test_scene_create((test_recipe){.vertices = count, .lights = 2});
    vlit_draw *draw = scene.draws;
    const vlit_attribute *f = in.fields;
    draw->vertices = (vlit_vertices){f[0], f[1], {f[2], f[3], f[4], f[5]}};
    draw->state.ambient_source = VLIT_SOURCE_COLOR3;
    draw->state.emissive_source = VLIT_SOURCE_COLOR4;
    draw->state.normalize_normals = true;
    draw->unclamped = round % 2;
    draw->diffuse = round == 4 ? (vlit_output){0} : output_in(&in, 6);
    draw->specular = round == 5 ? (vlit_output){0} : output_in(&in, 7);
    test_scene_make_resident(&scene, resident ? test_context() : NULL);
    test_run_and_compare(test_context(), &scene.job);
    assert_rest_untouched(&in, before, draw);
    test_scene_destroy(&scene);
    free(before);
    free(in.memory);
}

static void any_layout_is_read_and_neighbouring_bytes_are_left_alone(void **state)
{
    (void)state;
    static const layout layouts[] = {{false, 0, 0}, {true, 1, 3},  {true, 0, 0},  {false, 3, 1},
                                     {true, 4, 4},  {false, 2, 0}, {true, 0, 300}};
    /* These rounds give each field each of its formats. */
    for (size_t round = 0; round < TEST_COUNT(COLORS); round++) {
        for (size_t i = 0; i < TEST_COUNT(layouts); i++) {
            const bool sampled = i == round % TEST_COUNT(layouts);
            if (test_exhaustive() || sampled) {
                check_layout(round, layouts[i], 67, false);
                check_layout(round, layouts[i], 67, true);
            }
            if (test_exhaustive() ? sampled || i < 2 : sampled && i < 2)
                check_layout(round, layouts[i], 16411, (round + i / 2) % 2);
        }
    }
}

int test_model_formats(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(normals_are_decoded),
        cmocka_unit_test(positions_are_decoded),
        cmocka_unit_test(colours_are_decoded),
        cmocka_unit_test(colours_are_encoded),
        cmocka_unit_test(bytes_round_to_nearest_and_always_clamp),
        cmocka_unit_test(half_clamps_to_one_or_to_its_finite_range),
        cmocka_unit_test(any_layout_is_read_and_neighbouring_bytes_are_left_alone),
    };
    return cmocka_run_group_tests_name("formats", tests, NULL, NULL);
}
