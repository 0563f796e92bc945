/* From the description to the quantities in the equations: lights and draws. */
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
    if (from->type == VLIT_LIGHT_SPOT || from->type == VLIT_LIGHT_DIRECTIONAL) {
        const mat4 sizes = vlit_ref_sizes(&scene->view);
        light.direction = unit(transform(widen(from->direction), 0, &scene->view));
        light.direction_terms = transform(absolute(widen(from->direction)), 0, &sizes);
    }
    if (from->type == VLIT_LIGHT_SPOT) {
        light.co = cos((double)from->phi / 2);
        light.ci = scene->opengl ? light.co : cos((double)from->theta / 2);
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
    scene->opengl = job->dialect == VLIT_DIALECT_OPENGL;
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

static ref_transform make_transform(const ref_draw *draw, mat4 M)
{
    ref_transform result = {.M = M};
    const int size = draw->scene->d3d6 || draw->scene->opengl ? 3 : 4;
    result.normal_matrix = vlit_ref_normal_matrix(&M, size, &result.cancellation);
    if (draw->state.rescale_normals && !draw->state.normalize_normals) {
        /* The third column of the inverse is what the transpose makes of (0, 0, 1). */
        const double column = length(transform((vec3){0, 0, 1}, 0, &result.normal_matrix));
        for (int i = 0; i < 9 && column > 0; i++)
            result.normal_matrix.m[i / 3][i % 3] /= column;
    }
    return result;
}

ref_transform vlit_ref_blend_transform(const ref_draw *draw, uint32_t j)
{
    const mat4 matrix = vlit_ref_matrix(vlit_pose_matrix(&draw->pose, j));
    return make_transform(draw, vlit_ref_multiply(&matrix, &draw->WV.M));
}

static void apply_dialect(ref_draw *draw)
{
    vlit_state *state = &draw->state;
    if (draw->scene->d3d6) {
        draw->lit = draw->lit && draw->formats[VLIT_NORMAL] != VLIT_FORMAT_NONE;
        draw->highlights = draw->highlights && draw->draw->material.power != 0;
        state->local_viewer = true;
        state->normalize_normals = true;
        state->diffuse_source = VLIT_SOURCE_COLOR1;
        state->specular_source = VLIT_SOURCE_COLOR2;
        state->ambient_source = VLIT_SOURCE_MATERIAL;
        state->emissive_source = VLIT_SOURCE_MATERIAL;
    } else if (draw->scene->opengl) {
        draw->highlights = true;
        draw->highlight_output = state->separate_specular ? SPECULAR : DIFFUSE;
        state->specular_enable = true;
        state->right_handed = true;
    }
}

static void use_source(ref_draw *draw, vlit_source source)
{
    if (source != VLIT_SOURCE_MATERIAL && draw->state.color_vertex)
        draw->used[ref_source_attribute(source)] = true;
}

/* A draw with no outputs at all can only be explained, and counts as having both colours. */
static void find_used(ref_draw *draw)
{
    const vlit_state *state = &draw->state;
    const bool position = vlit_output_at(draw->draw, VLIT_POSITION_OUTPUT)->format;
    const bool normal = vlit_output_at(draw->draw, VLIT_NORMAL_OUTPUT)->format;
    const bool none =
        !draw->draw->diffuse.format && !draw->draw->specular.format && !position && !normal;
    const bool diffuse = none || draw->draw->diffuse.format;
    const bool specular = none || draw->draw->specular.format;
    const bool lit = draw->lit && (diffuse || specular);
    const bool fog = specular && state->fog.mode != VLIT_FOG_NONE;

    bool *used = draw->used;
    used[VLIT_NORMAL] = used[VLIT_NORMAL2] = lit || normal;
    used[VLIT_POSITION] = used[VLIT_POSITION2] = lit || normal || position || fog;
    used[VLIT_WEIGHTS] = used[VLIT_INDICES] = used[VLIT_POSITION];
    used[VLIT_COLOR1] = diffuse && !lit;
    used[VLIT_COLOR1 + 1] = specular && !(lit && state->specular_enable);
    if (lit && diffuse) {
        use_source(draw, state->diffuse_source);
        use_source(draw, state->ambient_source);
        use_source(draw, state->emissive_source);
    }
    if (lit && draw->highlights && (draw->highlight_output == DIFFUSE ? diffuse : specular))
        use_source(draw, state->specular_source);
}

ref_draw vlit_ref_draw(const ref_scene *scene, const vlit_draw *draw, const vlit_vertices *vertices)
{
    ref_draw result = {
        .scene = scene,
        .draw = draw,
        .vertices = vertices,
        .pose = draw->pose ? *draw->pose : (vlit_pose){0},
        .state = draw->state,
        .lit = draw->state.lighting,
        .highlights = draw->state.specular_enable,
        .highlight_output = SPECULAR,
        .light_count = draw->own_lights ? draw->light_index_count : scene->light_count,
    };
    const vlit_draw without_mesh = {.vertices = *vertices, .pose = draw->pose};
    for (unsigned i = 0; i < VLIT_ALL_ATTRIBUTES; i++)
        result.formats[i] = vlit_used_format(&without_mesh, i);
    apply_dialect(&result);
    find_used(&result);
    const mat4 world = vlit_ref_matrix(draw->world);
    result.WV = make_transform(&result, vlit_ref_multiply(&world, &scene->view));
    return result;
}
