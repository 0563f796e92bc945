#include "scene/reader/bare_mesh.h"

#include "mesh/color.h"

vlit_state bare_mesh_state(void)
{
    vlit_state state = vlit_state_default();
    state.specular_enable = true;
    state.normalize_normals = true;
    state.ambient_source = VLIT_SOURCE_COLOR1;
    state.specular_source = VLIT_SOURCE_MATERIAL;
    return state;
}

vlit_material bare_mesh_material(const vlit_material *file, const lighting_style *style)
{
    vlit_material material = {
        .diffuse = COLOR_PLAIN,
        .specular = {0.3F, 0.3F, 0.3F, 1},
        .power = 32,
    };
    if (file)
        material = *file;
    /* Exporters write these two with little thought: an ambient of 0 or 1, and a power of 0 that
     * would put a highlight on everything. */
    material.ambient = lighting_material(&style->material, material).diffuse;
    if (material.power < 2) {
        material.specular = (vlit_color){0, 0, 0, material.specular.a};
        material.power = 32;
    }
    return material;
}

/* `from` is where the light comes from, as the camera sees it: right, up, and towards the eye. */
static vlit_light lamp(const scene *loaded, vlit_vec3 from, vlit_color color, float shine)
{
    const float *view = loaded->view;
    const float z = loaded->right_handed ? from.z : -from.z;
    vlit_light light = vlit_light_default(VLIT_LIGHT_DIRECTIONAL);
    light.direction = (vlit_vec3){-(from.x * view[0] + from.y * view[1] + z * view[2]),
                                  -(from.x * view[4] + from.y * view[5] + z * view[6]),
                                  -(from.x * view[8] + from.y * view[9] + z * view[10])};
    light.diffuse = color;
    light.specular = (vlit_color){shine * color.r, shine * color.g, shine * color.b, 1};
    light.no_specular = shine == 0;
    return light;
}

/* Points without normals take no other light, and a scan's colours hold their own shadows. */
static vlit_color ambient_for(const mesh_geometry *geometry)
{
    if (!geometry->normals)
        return (vlit_color){1, 1, 1, 1};
    if (geometry->triangle_count == 0 && geometry->colors[0])
        return (vlit_color){0.7F, 0.7F, 0.7F, 1};
    return (vlit_color){0.17F, 0.18F, 0.21F, 1};
}

void bare_mesh_light(scene *loaded, const lighting_style *style)
{
    if (style->state.emissive_source != VLIT_SOURCE_MATERIAL)
        return;
    for (size_t i = 0; i < loaded->part_count && !style->has_ambient; i++)
        loaded->parts[i].state.ambient = ambient_for(loaded->parts[i].geometry);
    if (loaded->light_count > 0)
        return;
    const vlit_light lights[BARE_MESH_LIGHTS] = {
        lamp(loaded, (vlit_vec3){-0.55F, 0.65F, 0.7F}, (vlit_color){0.86F, 0.8F, 0.7F, 1}, 0.8F),
        lamp(loaded, (vlit_vec3){0.8F, -0.1F, 0.55F}, (vlit_color){0.2F, 0.24F, 0.32F, 1}, 0),
        lamp(loaded, (vlit_vec3){0.55F, 0.45F, -0.75F}, (vlit_color){0.4F, 0.42F, 0.46F, 1}, 0.5F),
    };
    for (size_t i = 0; i < BARE_MESH_LIGHTS; i++)
        loaded->lights[loaded->light_count++] = lights[i];
}
