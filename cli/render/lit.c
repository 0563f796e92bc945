#include "render/lit.h"

#include "render/drawing.h"
#include "render/translucent.h"
#include "scene/job.h"

#include <stdlib.h>
#include <string.h>

typedef enum term {
    TERM_AMBIENT,
    TERM_DIFFUSE,
    TERM_SPECULAR,
    TERM_EMISSIVE,
    TERM_SUM,
    TERM_COUNT
} term;

typedef struct panel {
    term shown;
    picture_area area;
} panel;

static const float PANEL_ASPECT = 4.0F / 3;

static bool shows(term shown, term asked)
{
    return shown == asked || shown == TERM_SUM;
}

/* Terms share an output, so one is isolated by blackening the others. The diffuse colour stays,
 * because it carries the alpha. */
static void isolate_in_light(vlit_light *light, vlit_dialect dialect, term shown)
{
    const bool gives_highlight = dialect == VLIT_DIALECT_D3D6 && shown == TERM_SPECULAR;
    if (!shows(shown, TERM_DIFFUSE) && !gives_highlight)
        light->diffuse = (vlit_color){0};
    if (!shows(shown, TERM_SPECULAR))
        light->specular = (vlit_color){0};
}

static void isolate_in_draw(vlit_draw *draw, term shown)
{
    if (!shows(shown, TERM_AMBIENT)) {
        draw->material.ambient = (vlit_color){0};
        draw->state.ambient_source = VLIT_SOURCE_MATERIAL;
    }
    if (!shows(shown, TERM_EMISSIVE)) {
        draw->material.emissive = (vlit_color){0};
        draw->state.emissive_source = VLIT_SOURCE_MATERIAL;
    }
}

/* vlit_job_run, unlike a recording, keeps each submission short enough for a GPU's watchdog. */
static vlit_result light_side(stage *set, const camera *lens, stage_side side, term shown,
                              vlit_error *error)
{
    const scene *loaded = set->loaded;
    vlit_light *lights = calloc(loaded->light_count + 1, sizeof *lights);
    scene_job work;
    cli_error cause;
    if (!lights || !scene_job_create(loaded, VLIT_FORMAT_RGBA8, &work, &cause)) {
        free(lights);
        return gpu_out_of_memory(error);
    }
    /* Highlights and fog are those of the picture's own viewpoint, even one that was chosen here.
     */
    memcpy(work.job.view, lens->view, sizeof work.job.view);
    work.job.lights = lights;
    for (size_t i = 0; i < loaded->light_count; i++) {
        lights[i] = loaded->lights[i];
        isolate_in_light(&lights[i], loaded->dialect, shown);
    }
    for (size_t p = 0; p < loaded->part_count; p++) {
        vlit_draw *draw = &work.draws[p];
        if (!loaded->camera.given)
            draw->state.right_handed = loaded->right_handed;
        if (side == STAGE_BACK) {
            draw->material = loaded->parts[p].back_material;
            draw->state.back_face = !draw->state.back_face;
        }
        isolate_in_draw(draw, shown);
    }
    vlit_result result = vlit_job_run(set->options->context, &work.job, error);
    if (!result)
        result = stage_set_colors(set, side, work.diffuse, work.specular, error);
    scene_job_free(&work);
    free(lights);
    return result;
}

/* The colour of a part that is not lit counts as emissive, so that the terms add up. */
static void choose_outputs(const scene *loaded, stage_item *item, term shown)
{
    const scene_part *part = item->part;
    const bool d3d6 = loaded->dialect == VLIT_DIALECT_D3D6;
    const bool lit = part->state.lighting && (!d3d6 || part->geometry->normals);
    item->diffuse = lit ? !d3d6 || shown != TERM_SPECULAR : shows(shown, TERM_EMISSIVE);
    item->specular = scene_part_adds_specular(loaded, part) && shows(shown, TERM_SPECULAR);
    item->fog = part->state.fog.mode != VLIT_FOG_NONE && shown == TERM_SUM;
}

static vlit_result draw_panel(stage *set, const camera *lens, panel which, picture *drawn,
                              vlit_error *error)
{
    for (size_t i = 0; i < set->item_count; i++)
        choose_outputs(set->loaded, &set->items[i], which.shown);
    vlit_result result = light_side(set, lens, STAGE_FRONT, which.shown, error);
    if (!result && set->options->two_sided)
        result = light_side(set, lens, STAGE_BACK, which.shown, error);
    return result ? result : draw_stage(set, lens, drawn, which.area, error);
}

/* The last panel is the largest. */
static vlit_result draw_panels(const scene *loaded, const render_options *options,
                               const panel *panels, size_t count, picture *drawn, vlit_error *error)
{
    const camera lens = options->zoom ? camera_zoomed(loaded)
                                      : camera_of_scene(loaded, count > 1 ? PANEL_ASPECT : 0);
    const picture_area largest = panels[count - 1].area;
    stage set;
    vlit_result result = stage_open(&set, loaded, options, largest.width, largest.height, error);
    if (!result)
        result = translucent_sort(&set, &lens, error);
    for (size_t i = 0; !result && i < count; i++)
        result = draw_panel(&set, &lens, panels[i], drawn, error);
    stage_close(&set);
    return result;
}

/* The terms in two rows of two. Their sum takes the other half: beside them, or below. */
static void lay_out(uint32_t width, uint32_t height, panel panels[TERM_COUNT])
{
    const bool wide = (float)width >= (float)height * PANEL_ASPECT;
    const uint32_t across = width / (wide ? 4 : 2);
    const uint32_t down = height / (wide ? 2 : 4);
    for (uint32_t i = 0; i < TERM_SUM; i++)
        panels[i] = (panel){(term)i, {i % 2 * across, i / 2 * down, across, down}};
    const uint32_t x = wide ? 2 * across : 0;
    const uint32_t y = wide ? 0 : 2 * down;
    panels[TERM_SUM] = (panel){TERM_SUM, {x, y, width - x, height - y}};
}

static vlit_result draw_terms(const scene *loaded, const render_options *options, picture *drawn,
                              vlit_error *error)
{
    static const char *const names[TERM_COUNT] = {"AMBIENT", "DIFFUSE", "SPECULAR", "EMISSIVE",
                                                  "SUM"};
    panel panels[TERM_COUNT];
    lay_out(options->width, options->height, panels);
    const vlit_result result = draw_panels(loaded, options, panels, TERM_COUNT, drawn, error);
    const vlit_color rule = vlit_color_unpack(0xff606670);
    for (size_t i = 0; !result && i < TERM_COUNT; i++) {
        const picture_area area = panels[i].area;
        if (area.x > 0)
            picture_fill(drawn, (picture_area){area.x, area.y, 1, area.height}, rule);
        if (area.y > 0)
            picture_fill(drawn, (picture_area){area.x, area.y, area.width, 1}, rule);
        picture_label(drawn, area, 0, names[i], picture_ink(options->background));
    }
    return result;
}

vlit_result lit_draw(const scene *loaded, const render_options *options, picture *drawn,
                     vlit_error *error)
{
    const panel whole = {TERM_SUM, {0, 0, options->width, options->height}};
    return options->terms ? draw_terms(loaded, options, drawn, error)
                          : draw_panels(loaded, options, &whole, 1, drawn, error);
}
