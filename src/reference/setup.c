/* From the description to the quantities in the equations: lights, draws and vertices. */
#include "reference/equations.h"

#include "model/format.h"

#include <float.h>

static vec3 widen(vlit_vec3 vector)
{
    return (vec3){vector.x, vector.y, vector.z};
}

static void widen_rgb(vlit_color color, double rgb[3])
{
    rgb[0] = color.r;
    rgb[1] = color.g;
    rgb[2] = color.b;
}

static ref_reach load_reach(const ref_scene *scene, const vlit_light *light)
{
    ref_reach reach = {.range = light->enabled ? INFINITY : -1};
    if (!light->enabled || light->type == VLIT_LIGHT_DIRECTIONAL)
        return reach;
    reach.position = transform(widen(light->position), 1, &scene->view);
    if (light->type != VLIT_LIGHT_PARALLEL_POINT && light->range < FLT_MAX)
        reach.range = light->range;
    return reach;
}

static ref_light load_light(const ref_scene *scene, const vlit_light *from)
{
    ref_light light = {
        .type = from->type,
        .a0 = from->attenuation[0],
        .a1 = from->attenuation[1],
        .a2 = from->attenuation[2],
        .falloff = from->falloff,
    };
    if (from->type == VLIT_LIGHT_SPOT || from->type == VLIT_LIGHT_DIRECTIONAL)
        light.direction = unit(transform(widen(from->direction), 0, &scene->view));
    if (from->type == VLIT_LIGHT_SPOT) {
        light.ci = cos((double)from->theta / 2);
        light.co = cos((double)from->phi / 2);
    }
    widen_rgb(from->diffuse, light.Ld);
    if (!scene->d3d6) {
        widen_rgb(from->ambient, light.La);
        widen_rgb(from->specular, light.Ls);
    } else if (!from->no_specular) {
        widen_rgb(from->diffuse, light.Ls);
    }
    return light;
}

vlit_result vlit_ref_scene_load(ref_scene *scene, const vlit_job *job,
                                const vlit_allocator *allocator, vlit_error *error)
{
    VLIT_TRY(VLIT_RESERVE(allocator, &scene->reaches, job->light_count, error));
    VLIT_TRY(VLIT_RESERVE(allocator, &scene->lights, job->light_count, error));
    scene->d3d6 = job->dialect == VLIT_DIALECT_D3D6;
    scene->view = vlit_ref_matrix(job->view);
    scene->light_count = job->light_count;
    scene->enabled_count = 0;
    for (size_t i = 0; i < job->light_count; i++) {
        const vlit_light *light = &job->lights[i];
        scene->reaches.items[i] = load_reach(scene, light);
        scene->lights.items[i] = light->enabled ? load_light(scene, light) : (ref_light){0};
        scene->enabled_count += light->enabled;
    }
    return VLIT_OK;
}

void vlit_ref_scene_release(ref_scene *scene, const vlit_allocator *allocator)
{
    vlit_release(allocator, scene->reaches.items);
    vlit_release(allocator, scene->lights.items);
}

size_t vlit_ref_light_count(const ref_scene *scene, const vlit_draw *draw)
{
    if (!draw->state.lighting)
        return 0;
    return draw->own_lights ? draw->light_index_count : scene->enabled_count;
}

ref_draw vlit_ref_draw(const ref_scene *scene, const vlit_draw *draw, const vlit_vertices *vertices)
{
    ref_draw result = {
        .scene = scene,
        .draw = draw,
        .vertices = vertices,
        .state = draw->state,
        .lit = draw->state.lighting,
        .highlights = draw->state.specular_enable,
        .light_count = draw->own_lights ? draw->light_index_count : scene->light_count,
    };
    if (scene->d3d6) {
        result.lit = result.lit && vertices->normal.format != VLIT_FORMAT_NONE;
        result.highlights = result.highlights && draw->material.power != 0;
        result.state.local_viewer = true;
        result.state.normalize_normals = true;
        result.state.diffuse_source = VLIT_SOURCE_COLOR1;
        result.state.specular_source = VLIT_SOURCE_COLOR2;
        result.state.ambient_source = VLIT_SOURCE_MATERIAL;
        result.state.emissive_source = VLIT_SOURCE_MATERIAL;
    }
    const mat4 world = vlit_ref_matrix(draw->world);
    result.WV = vlit_ref_multiply(&world, &scene->view);
    result.normal_matrix =
        vlit_ref_normal_matrix(&result.WV, scene->d3d6 ? 3 : 4, &result.cancellation);
    return result;
}

/* Leaves the values of absent attributes alone. False if one holds NaN or infinity. */
static bool read_attributes(const vlit_vertices *vertices, uint64_t index,
                            float values[VLIT_ATTRIBUTES][4])
{
    bool finite = true;
    for (unsigned i = 0; i < VLIT_ATTRIBUTES; i++) {
        const vlit_attribute *attribute = vlit_attribute_at(vertices, i);
        if (attribute->format == VLIT_FORMAT_NONE)
            continue;
        vlit_format_read(attribute->format, vlit_attribute_address(attribute, index), values[i]);
        for (int c = 0; c < (i < 2 ? 3 : 4); c++)
            finite = finite && isfinite(values[i][c]);
    }
    return finite;
}

static vlit_selected_color select_color(const ref_draw *draw, vlit_source source,
                                        vlit_color material, float (*colors)[4])
{
    if (source == VLIT_SOURCE_MATERIAL || !draw->state.color_vertex ||
        draw->vertices->colors[source - VLIT_SOURCE_COLOR1].format == VLIT_FORMAT_NONE)
        return (vlit_selected_color){{material.r, material.g, material.b, material.a},
                                     VLIT_SOURCE_MATERIAL};
    const float *color = colors[source - VLIT_SOURCE_COLOR1];
    return (vlit_selected_color){{color[0], color[1], color[2], color[3]}, source};
}

ref_vertex vlit_ref_vertex(const ref_draw *draw, uint64_t element)
{
    float values[VLIT_ATTRIBUTES][4] = {[2] = {1, 1, 1, 1}};
    if (!read_attributes(draw->vertices, draw->draw->first_vertex + element, values))
        return (ref_vertex){.valid = false};

    const vlit_state *state = &draw->state;
    const vlit_material *material = &draw->draw->material;
    float(*colors)[4] = &values[2];
    ref_vertex vertex;
    vertex.valid = true;
    vertex.position = (vec3){values[0][0], values[0][1], values[0][2]};
    vertex.normal = (vec3){values[1][0], values[1][1], values[1][2]};
    vertex.P = transform(vertex.position, 1, &draw->WV);
    vertex.N = transform(vertex.normal, 0, &draw->normal_matrix);
    if (state->normalize_normals)
        vertex.N = unit(vertex.N);
    vertex.V = state->local_viewer ? unit(scale(vertex.P, -1))
                                   : (vec3){0, 0, state->right_handed ? 1 : -1};
    vertex.Cd = select_color(draw, state->diffuse_source, material->diffuse, colors);
    vertex.Cs = select_color(draw, state->specular_source, material->specular, colors);
    vertex.Ca = select_color(draw, state->ambient_source, material->ambient, colors);
    vertex.Ce = select_color(draw, state->emissive_source, material->emissive, colors);
    for (int c = 0; c < CHANNELS; c++)
        vertex.unlit[c] = colors[c / 4][c % 4];
    return vertex;
}
