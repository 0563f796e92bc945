/* FVF codes, strides and Direct3D's state, through ProcessVertices on buffers of the exact size. */
#include "fuzz.h"

#include <vlit/d3d.h>

static void set_light(fuzz_input *input, vlit_d3d *d3d, uint32_t index)
{
    float numbers[(sizeof(vlit_d3d_light) - sizeof(uint32_t)) / sizeof(float)];
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++)
        numbers[i] = fuzz_float(input, 1);
    vlit_d3d_light light = {.Type = fuzz_take(input, 1) % 6};
    memcpy((char *)&light + sizeof light.Type, numbers, sizeof numbers);
    vlit_d3d_set_light(d3d, index, &light, NULL);
    vlit_d3d_light_enable(d3d, index, true, NULL);
}

/* Any of these calls may be refused. */
static void change_state(fuzz_input *input, vlit_d3d *d3d)
{
    const uint32_t call = fuzz_take(input, 1) % 5;
    const uint32_t which = fuzz_take(input, call == 0 ? 1 : call == 1 ? 2 : 4);
    float matrix[16];
    switch (call) {
    case 0: vlit_d3d_set_render_state(d3d, which, fuzz_take(input, 4), NULL); break;
    case 1:
        for (size_t i = 0; i < 16; i++)
            matrix[i] = fuzz_float(input, i % 5 == 0);
        vlit_d3d_multiply_transform(d3d, which, matrix, NULL);
        break;
    case 2: set_light(input, d3d, which); break;
    case 3: vlit_d3d_light_enable(d3d, which, fuzz_take(input, 1) % 2, NULL); break;
    default: vlit_d3d_set_viewport(d3d, &(vlit_d3d_viewport){0, 0, which, 480, 0, 1}, NULL);
    }
}

/* 0 for a code that is refused, which must then be refused before any byte is touched. */
static size_t extent(uint32_t fvf, uint32_t stride, uint64_t count)
{
    uint32_t size = 0;
    vlit_error error = {""};
    const bool known = vlit_d3d_fvf_size(fvf, &size, &error) == VLIT_OK;
    FUZZ_REQUIRE(known ? size % 4 == 0 && size <= 256 : error.message[0] != 0);
    return known && count > 0 ? (size_t)(count - 1) * (stride ? stride : size) + size : 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_input input = {data, size};
    vlit_d3d_input from = {.fvf = fuzz_take(&input, 4)};
    vlit_d3d_output to = {.fvf = fuzz_take(&input, 4)};
    from.stride = fuzz_take(&input, 1);
    to.stride = fuzz_take(&input, 1);
    from.first = fuzz_take(&input, 1) % 4;
    to.first = fuzz_take(&input, 1) % 4;
    const uint32_t count = fuzz_take(&input, 1) % 40;
    const uint32_t flags = fuzz_take(&input, 1);
    vlit_d3d *d3d = NULL;
    FUZZ_REQUIRE(vlit_d3d_create(NULL, &d3d, NULL) == VLIT_OK);
    for (uint32_t changes = fuzz_take(&input, 1) % 16; changes > 0; changes--)
        change_state(&input, d3d);

    uint8_t *vertices = fuzz_block(input, extent(from.fvf, from.stride, from.first + count));
    from.data = vertices;
    to.data = fuzz_block(input, extent(to.fvf, to.stride, to.first + count));
    vlit_error error = {""};
    const vlit_result result = vlit_d3d_process_vertices(d3d, fuzz_context(flags & 128), &from, &to,
                                                         count, flags & 127, &error);
    FUZZ_REQUIRE(result == VLIT_OK || error.message[0]);
    FUZZ_REQUIRE(result <= VLIT_ERROR_LIMIT);
    free(to.data);
    free(vertices);
    vlit_d3d_destroy(d3d);
    return 0;
}
