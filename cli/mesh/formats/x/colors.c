#include "mesh/formats/x/colors.h"

#include "mesh/color.h"

typedef struct scales {
    color_scale vertex, diffuse, specular, alpha;
    bool counted; /* the first pass counts, and the second divides */
} scales;

static void visit(scales *all, color_scale *scale, vlit_color *color)
{
    if (all->counted) {
        *color = color_scale_apply(scale, *color);
        color->a /= color->a > 1 ? color_scale_full(&all->alpha) : 1;
    } else {
        color_scale_count_rgb(scale, *color);
        color_scale_count(&all->alpha, color->a);
    }
}

static void visit_materials(scales *all, x_material *materials, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        visit(all, &all->diffuse, &materials[i].colors.diffuse);
        visit(all, &all->specular, &materials[i].colors.specular);
    }
}

static void visit_all(scales *all, x_objects *objects)
{
    visit_materials(all, objects->materials.items, objects->materials.count);
    for (size_t i = 0; i < objects->meshes.count; i++) {
        x_mesh *mesh = &objects->meshes.items[i];
        visit_materials(all, mesh->materials.items, mesh->materials.count);
        for (size_t set = 0; set < GEOMETRY_COLORS; set++) {
            for (size_t k = 0; mesh->colors[set] && k < mesh->vertex_count; k++)
                visit(all, &all->vertex, &mesh->colors[set][k]);
        }
    }
}

void x_scale_colors(x_objects *objects)
{
    scales all = {0};
    visit_all(&all, objects);
    all.counted = true;
    visit_all(&all, objects);
}
