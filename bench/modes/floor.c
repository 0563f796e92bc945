/* The floor: a shader that lights nothing, and only moves the bytes that lighting must. */
#include "modes/kernel.h"

#include <string.h>

static vlit_result open_floor(contestant *self, vlit_error *error)
{
    static const uint32_t code[] =
#include "bench_floor.inc"
        ;
    if (!contestant_allocate_state(self, sizeof(kernel), error))
        return VLIT_ERROR_MEMORY;
    self->result.is_floor = true;
    self->result.bytes_per_vertex = sizeof(surface_vertex) + sizeof(color_pair);
    self->result.lights = 0;
    self->result.lights_per_vertex = 0;
    return kernel_open(self, &(kernel_desc){code, sizeof code, .texel_vertices = true}, error);
}

static vlit_result run_floor(contestant *self, vlit_error *error)
{
    return kernel_run(self, NULL, error);
}

/* Its words depend on every byte of the vertex, so no load can be left out. */
static vlit_result compare_floor(contestant *self, vlit_comparison *comparison, vlit_error *error)
{
    (void)error;
    const surface_vertex *vertices = self->work.draws[0].vertices.position.data;
    comparison->compared = self->work.draws[0].vertex_count;
    for (uint64_t i = 0; i < comparison->compared; i++) {
        uint32_t words[8];
        memcpy(words, &vertices[i], sizeof words);
        const uint32_t even = words[0] ^ words[2] ^ words[4] ^ words[6];
        const uint32_t odd = words[1] ^ words[3] ^ words[5] ^ words[7];
        const color_pair stored = self->field->colors[i];
        comparison->wrong += stored.diffuse != even || stored.specular != odd;
    }
    return VLIT_OK;
}

const runner floor_runner = {.backend = "floor",
                             .mode = "resident",
                             .obstacle = kernel_obstacle,
                             .open = open_floor,
                             .before = rig_begin,
                             .run = run_floor,
                             .after = rig_read,
                             .compare = compare_floor,
                             .close = kernel_close};
