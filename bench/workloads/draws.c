/* Draws, and the workloads that share out one surface among them or draw copies of one mesh. */
#include "workloads/bunny.h"
#include "workloads/layouts.h"
#include "workloads/random.h"

#include <stdlib.h>
#include <string.h>

bool allocate_layout(workload_job *work, size_t draws, size_t meshes, uint64_t vertices)
{
    work->job.draws = work->draws = calloc(draws, sizeof *work->draws);
    work->details = calloc(draws, sizeof *work->details);
    work->meshes = calloc(meshes, sizeof *work->meshes);
    work->mesh_count = meshes;
    if (vertices > SIZE_MAX / sizeof(surface_vertex))
        return false;
    if (vertices) {
        work->vertices = work->own_vertices = calloc((size_t)vertices, sizeof(surface_vertex));
        work->vertex_count = vertices;
    }
    return work->draws && work->details && work->meshes && (!vertices || work->own_vertices);
}

void place_draw(size_t index, mat4 world)
{
    const float nudge = index == 0 ? 0 : random_fraction(4, index);
    glm_translate_make(world, (vec3){3, nudge - 2, 5});
    glm_rotate_y(world, 0.5f + nudge / 20, world);
    glm_rotate_x(world, 0.1f, world);
}

void place_object(const workload_job *work, size_t index, mat4 world)
{
    const size_t side = (size_t)ceil(sqrt((double)work->object_count));
    const size_t column = index % side, row = index / side;
    const float middle = (float)(side - 1) / 2;
    place_draw(index, world);
    world[3][0] += ((float)column - middle) * work->kind->spacing;
    world[3][2] += ((float)row - middle) * work->kind->spacing;
}

vlit_draw make_draw(const workload *kind, size_t index)
{
    vlit_draw draw = vlit_draw_default();
    mat4 world;
    place_draw(index, world);
    memcpy(draw.world, world, sizeof draw.world);
    draw.material = (vlit_material){
        .diffuse = tint(4 * index, 1),
        .ambient = tint(4 * index + 1, 1),
        .specular = tint(4 * index + 2, 1),
        .emissive = tint(4 * index + 3, 0.03f),
        .power = kind->power,
    };
    draw.state.specular_enable = true;
    draw.state.separate_specular = kind->dialect == VLIT_DIALECT_OPENGL;
    if (kind->material_specular)
        draw.state.specular_source = VLIT_SOURCE_MATERIAL;
    if (kind->mix == LIGHTS_NONE)
        draw.state.ambient_source = VLIT_SOURCE_COLOR1;
    return draw;
}

void vary_states(vlit_draw *draw, uint64_t seed)
{
    draw->material.power = (float)(5 + random_bits(seed, 0) % 36);
    draw->state.specular_enable = random_fraction(seed, 1) < 0.5f;
    draw->state.diffuse_source =
        random_fraction(seed, 2) < 0.5f ? VLIT_SOURCE_COLOR1 : VLIT_SOURCE_MATERIAL;
    draw->state.ambient_source =
        random_fraction(seed, 3) < 0.3f ? VLIT_SOURCE_COLOR1 : VLIT_SOURCE_MATERIAL;
    draw->state.normalize_normals = random_fraction(seed, 4) < 0.3f;
}

void draw_set_colors(vlit_draw *draw, color_pair *colors)
{
    draw->diffuse = (vlit_output){.data = colors, .stride = sizeof *colors, VLIT_FORMAT_BGRA8};
    draw->specular = draw->diffuse;
    draw->specular.offset = offsetof(color_pair, specular);
}

vlit_draw *add_draw(workload_job *work, vlit_draw draw, uint32_t mesh, uint64_t first,
                    uint64_t count)
{
    draw.vertices =
        surface_attributes(work->vertices ? work->vertices + work->meshes[mesh].first : NULL);
    draw.first_vertex = first;
    draw.vertex_count = count;
    draw_set_colors(&draw, work->colors ? work->colors + work->lit_vertices : NULL);
    work->lit_vertices += count;
    work->details[work->job.draw_count].mesh = mesh;
    work->draws[work->job.draw_count] = draw;
    return &work->draws[work->job.draw_count++];
}

/* All different, and in no order. */
static void choose_lights(vlit_draw *draw, uint64_t seed, size_t light_count,
                          uint32_t chosen[MOST_OWN_LIGHTS])
{
    const uint64_t wanted = 1 + random_bits(seed, 0) % at_most(light_count, MOST_OWN_LIGHTS);
    uint32_t count = 0;
    for (uint64_t attempt = 1; count < wanted; attempt++) {
        chosen[count] = (uint32_t)(random_bits(seed, attempt) % light_count);
        uint32_t first = 0;
        while (chosen[first] != chosen[count])
            first++;
        count += first == count;
    }
    draw->own_lights = true;
    draw->light_indices = chosen;
    draw->light_index_count = count;
}

/* The vertex after the last of draw `index`, which starts at `first`. */
static uint64_t draw_end(const workload *kind, uint64_t vertex_count, size_t index, uint64_t first)
{
    const double least = kind->varied_draws.least_vertices, most = kind->varied_draws.most_vertices;
    if (most > 0) {
        const double size = least * pow(most / least, (double)random_fraction(6, index));
        return at_most(first + (uint64_t)lround(size), vertex_count);
    }
    const uint32_t asked = kind->equal_draws ? kind->equal_draws : kind->parts;
    const uint32_t shares = asked ? asked : 1;
    return vertex_count < shares ? index + 1 : share_start(vertex_count, index + 1, shares);
}

bool lay_out_surface(workload_job *work, uint64_t count)
{
    const workload *kind = work->kind;
    size_t draws = 1;
    for (uint64_t first = draw_end(kind, count, 0, 0); first < count; draws++)
        first = draw_end(kind, count, draws, first);
    if (!allocate_layout(work, draws, 1, 0))
        return false;
    work->meshes->count = count;

    for (size_t i = 0; i < draws; i++) {
        vlit_draw draw = make_draw(kind, kind->parts ? 0 : i);
        if (kind->varied_draws.most_vertices) {
            vary_states(&draw, random_bits(7, i));
            choose_lights(&draw, random_bits(8, i), work->job.light_count,
                          work->details[i].own_lights);
        }
        const uint64_t first = work->lit_vertices;
        add_draw(work, draw, 0, first, draw_end(kind, count, i, first) - first);
    }
    return true;
}

static bool generate_original(workload_job *work)
{
    if (work->kind->layout == LAYOUT_BUNNIES)
        return bunny_generate((size_t)work->vertex_count, work->own_vertices);
    surface *grid = surface_create(work->vertex_count);
    if (!grid)
        return false;
    surface_generate(grid, false, 0, (size_t)work->vertex_count, work->own_vertices);
    surface_destroy(grid);
    return true;
}

/* Where the count does not divide, some copies lack the last vertex. */
bool lay_out_copies(workload_job *work, uint64_t count)
{
    const workload *kind = work->kind;
    const size_t objects = work->object_count;
    const size_t parts = (size_t)at_most(kind->parts + !kind->parts, count / objects);
    if (!allocate_layout(work, objects * parts, 1, (count + objects - 1) / objects))
        return false;
    work->meshes->count = work->vertex_count;

    for (size_t i = 0; i < objects; i++) {
        vlit_draw draw = make_draw(kind, i);
        mat4 world;
        place_object(work, i, world);
        memcpy(draw.world, world, sizeof draw.world);
        const uint64_t size = share_start(count, i + 1, objects) - work->lit_vertices;
        for (size_t part = 0; part < parts; part++) {
            const uint64_t first = share_start(size, part, parts);
            add_draw(work, draw, 0, first, share_start(size, part + 1, parts) - first);
        }
    }
    return generate_original(work);
}
