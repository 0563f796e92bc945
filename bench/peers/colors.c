/* The peers as independent oracles. Each probe changes one thing in a workload, and has the peer
 * and vlit light it. Where they differ, the probe names the cause, and the reference with that one
 * rule changed must give the peer's colours. */
#include "peers.h"

#include "console/message.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    VERTICES = 128 * 128,
    LIGHTS = 8
};

typedef struct probe {
    const char *name;
    void (*change)(vlit_draw *draw);
    void (*change_light)(vlit_light *light);
    const char *cause; /* null if the two must agree */
    color_pair (*predict)(const vlit_job *job, uint64_t vertex);
} probe;

static void scale_world(vlit_draw *draw, float x, float y, float z)
{
    for (size_t column = 0; column < 3; column++) {
        draw->world[column] *= x;
        draw->world[4 + column] *= y;
        draw->world[8 + column] *= z;
    }
}

static void fractional_power(vlit_draw *draw)
{
    draw->material.power = 20.5f;
}

static void zero_power(vlit_draw *draw)
{
    draw->material.power = 0;
}

static void infinite_viewer(vlit_draw *draw)
{
    draw->state.local_viewer = false;
}

static void specular_off(vlit_draw *draw)
{
    draw->state.specular_enable = false;
}

static void lighting_off(vlit_draw *draw)
{
    draw->state.lighting = false;
}

static void color_vertex_off(vlit_draw *draw)
{
    draw->state.color_vertex = false;
}

static void other_sources(vlit_draw *draw)
{
    draw->state.diffuse_source = VLIT_SOURCE_COLOR2;
    draw->state.specular_source = VLIT_SOURCE_MATERIAL;
    draw->state.ambient_source = VLIT_SOURCE_COLOR1;
}

static void linear_fog(vlit_draw *draw)
{
    draw->state.fog = (vlit_fog){VLIT_FOG_LINEAR, .start = 80, .end = 150};
}

static void radial_fog(vlit_draw *draw)
{
    draw->state.fog = (vlit_fog){VLIT_FOG_EXP2, .density = 0.008f, .radial = true};
}

static void stretched_and_normalized(vlit_draw *draw)
{
    scale_world(draw, -0.7f, 2, 1.2f);
    draw->state.normalize_normals = true;
}

static void short_normals(vlit_draw *draw)
{
    scale_world(draw, 1.1f, 1.1f, 1.1f);
}

static void long_normals(vlit_draw *draw)
{
    scale_world(draw, 0.9f, 0.9f, 0.9f);
}

static void rescaled_normals(vlit_draw *draw)
{
    scale_world(draw, 0.7f, 0.7f, 0.7f);
    draw->state.rescale_normals = true;
}

static void single_color(vlit_draw *draw)
{
    draw->state.separate_specular = false;
}

static void ambient_from_the_vertex(vlit_draw *draw)
{
    draw->state.diffuse_source = VLIT_SOURCE_MATERIAL;
    draw->state.ambient_source = VLIT_SOURCE_COLOR1;
}

static void short_range(vlit_light *light)
{
    light->range = 60;
}

static void steep_falloff(vlit_light *light)
{
    light->falloff = 3;
}

static void no_falloff(vlit_light *light)
{
    light->falloff = 0;
}

static void hard_cone(vlit_light *light)
{
    light->theta = light->phi;
}

static void inverted_cone(vlit_light *light)
{
    light->theta = 1.6f;
    light->phi = 0.7f;
}

static void negative_red(vlit_light *light)
{
    if (light->type == VLIT_LIGHT_SPOT)
        light->diffuse.r = light->specular.r = -0.3f;
}

static void small_attenuation(vlit_light *light)
{
    light->attenuation[0] = 0.2f;
}

static void no_attenuation(vlit_light *light)
{
    if (light->type == VLIT_LIGHT_SPOT)
        memset(light->attenuation, 0, sizeof light->attenuation);
}

typedef struct account {
    vlit_explanation whole;
    vlit_light_share shares[LIGHTS];
} account;

/* It cannot fail for a job that has just been run. */
static account explain(const vlit_job *job, uint64_t vertex)
{
    account out = {0};
    vlit_job_explain(job, 0, vertex, &out.whole, out.shares, NULL);
    return out;
}

static uint32_t pack(const double rgba[4])
{
    return vlit_color_pack(
        (vlit_color){(float)rgba[0], (float)rgba[1], (float)rgba[2], (float)rgba[3]});
}

static color_pair with_n_dot_l_clamped(const vlit_job *job, uint64_t vertex)
{
    account found = explain(job, vertex);
    double *output = found.whole.output;
    for (size_t c = 0; c < 3; c++) {
        output[c] = found.whole.emissive[c] + found.whole.ambient[c];
        for (size_t i = 0; i < LIGHTS; i++)
            output[c] += found.shares[i].diffuse.rgb[c] / fmax(found.shares[i].n_dot_l, 1);
    }
    return (color_pair){pack(output), pack(output + 4)};
}

static color_pair with_specular_at_power_zero(const vlit_job *job, uint64_t vertex)
{
    vlit_draw draw = job->draws[0];
    draw.state.specular_enable = true;
    draw.material.power = 0;
    vlit_job changed = *job;
    changed.draws = &draw;
    const account found = explain(&changed, vertex);
    return (color_pair){pack(found.whole.output), pack(found.whole.output + 4)};
}

/* The spots' k is infinite, and meets a zero outside a cone, where the surface faces away, and
 * where a highlight is too faint for a float. */
static color_pair with_nan_as_black(const vlit_job *job, uint64_t vertex)
{
    const account found = explain(job, vertex);
    color_pair colors = {pack(found.whole.output), pack(found.whole.output + 4)};
    for (size_t i = 0; i < LIGHTS; i++) {
        const vlit_light_share *share = &found.shares[i];
        const bool outside = share->ambient.reason == VLIT_REASON_OUTSIDE_CONE;
        const bool faint = powf((float)share->n_dot_h, job->draws->material.power) == 0;
        if (job->lights[i].type != VLIT_LIGHT_SPOT)
            continue;
        if (outside || share->n_dot_l <= 0)
            colors.diffuse &= 0xFF000000;
        if ((outside || faint) && share->n_dot_l > 0 && share->n_dot_h > 0)
            colors.specular &= 0xFF000000;
    }
    return colors;
}

static const probe wine_probes[] = {
    {"`eight`, as it is timed"},
    {"power 20.5", fractional_power},
    {"power 0", zero_power},
    {"infinite viewer", infinite_viewer},
    {"lighting off", lighting_off},
    {"`color_vertex` off", color_vertex_off},
    {"other material sources", other_sources},
    {"linear fog", linear_fog},
    {"radial exp2 fog", radial_fog},
    {"mirrored and stretched, with normals made unit", stretched_and_normalized},
    {"short normals", short_normals},
    {"ranges that end on the surface", NULL, short_range},
    {"falloff 3", NULL, steep_falloff},
    {"falloff 0", NULL, no_falloff},
    {"theta = phi", NULL, hard_cone},
    {"negative colours", NULL, negative_red},
    {"k above 1", NULL, small_attenuation},
    {"theta above phi", NULL, inverted_cone},
    {"long normals", long_normals, NULL, "Wine clamps N.L to 1", with_n_dot_l_clamped},
    {"specular off", specular_off, NULL, "Wine lights the specular colour at power 0",
     with_specular_at_power_zero},
    {"a0 = a1 = a2 = 0", NULL, no_attenuation, "Wine multiplies infinity by zero, and stores black",
     with_nan_as_black},
    {0}};

static const probe opengl_probes[] = {
    {"`eight-opengl`, as it is timed"},
    {"power 20.5", fractional_power},
    {"infinite viewer", infinite_viewer},
    {"highlights in the diffuse colour", single_color},
    {"ambient from the vertex, diffuse from the material", ambient_from_the_vertex},
    {"mirrored and stretched, with normals made unit", stretched_and_normalized},
    {"long normals", long_normals},
    {"rescaled normals", rescaled_normals},
    {"spot exponent 3", NULL, steep_falloff},
    {"spot exponent 0", NULL, no_falloff},
    {"negative colours", NULL, negative_red},
    {"k above 1", NULL, small_attenuation},
    {0}};

typedef struct tally {
    unsigned differing, unexplained;
    int largest; /* in 8-bit steps */
} tally;

static int steps_apart(color_pair a, color_pair b)
{
    uint8_t left[sizeof a], right[sizeof b];
    memcpy(left, &a, sizeof a);
    memcpy(right, &b, sizeof b);
    int largest = 0;
    for (size_t i = 0; i < sizeof left; i++)
        largest = abs(left[i] - right[i]) > largest ? abs(left[i] - right[i]) : largest;
    return largest;
}

static vlit_result light_both(contestant *peer, color_pair *ours, vlit_error *error)
{
    vlit_result result = peer->how->before ? peer->how->before(peer, error) : VLIT_OK;
    if (!result)
        result = peer->how->run(peer, error);
    if (!result && peer->how->after)
        result = peer->how->after(peer, error);
    vlit_draw draw = peer->work.draws[0];
    draw_set_colors(&draw, ours);
    vlit_job job = peer->work.job;
    job.draws = &draw;
    return result ? result : vlit_job_run(peer->context, &job, error);
}

static vlit_result try_probe(const probe *trial, contestant *peer, tally *found, vlit_error *error)
{
    static color_pair ours[VERTICES];
    workload_job *work = &peer->work;
    const vlit_draw usual_draw = work->draws[0];
    vlit_light usual_lights[LIGHTS];
    memcpy(usual_lights, work->lights, sizeof usual_lights);
    if (trial->change)
        trial->change(work->draws);
    for (size_t i = 0; trial->change_light && i < LIGHTS; i++)
        trial->change_light(&work->lights[i]);

    const vlit_result result = light_both(peer, ours, error);
    for (uint64_t i = 0; !result && i < VERTICES; i++) {
        const color_pair theirs = peer->field->colors[i];
        const int steps = steps_apart(ours[i], theirs);
        found->largest = steps > found->largest ? steps : found->largest;
        if (steps <= 1)
            continue;
        found->differing++;
        found->unexplained +=
            !trial->predict || steps_apart(trial->predict(&work->job, i), theirs) > 1;
    }
    work->draws[0] = usual_draw;
    memcpy(work->lights, usual_lights, sizeof usual_lights);
    return result;
}

static exit_status try_probes(contestant *peer, const probe *probes)
{
    printf("| scene | of %d vertices, more than a step apart | most steps | cause |\n"
           "| --- | ---: | ---: | --- |\n",
           VERTICES);
    exit_status status = STATUS_DONE;
    for (const probe *trial = probes; trial->name; trial++) {
        tally found = {0};
        vlit_error error;
        const vlit_result result = try_probe(trial, peer, &found, &error);
        if (result)
            return message_result(result, &error, trial->name);
        printf("| %s | %u | %d | %s", trial->name, found.differing, found.largest,
               found.differing && trial->cause ? trial->cause : "");
        if (found.unexplained) {
            printf(" **%u unexplained**", found.unexplained);
            status = STATUS_DIFFERENT;
        }
        puts(" |");
    }
    return status;
}

static exit_status compare_colors(const entry *wanted, const probe *probes)
{
    arena field = {.vertex_count = VERTICES};
    contestant peer;
    exit_status status = contestant_open(&peer, wanted, &field);
    peer.check.vertices = VERTICES;
    if (status)
        message_error(status, "%s: %s", peer.result.name, peer.result.reason);
    if (!status) {
        print_line(stdout, "Colours beside %s, %s:", peer.result.device.name,
                   peer.result.device.driver);
        putchar('\n');
        status = try_probes(&peer, probes);
    }
    contestant_close(&peer);
    arena_release(&field);
    return status;
}

exit_status compare_colors_with_wine(const vlit_options *options)
{
    return compare_colors(&(entry){&workloads[WORKLOAD_EIGHT], &wine_runner, *options},
                          wine_probes);
}

exit_status compare_colors_with_opengl(const vlit_options *options)
{
    return compare_colors(&(entry){&workloads[WORKLOAD_OPENGL], &opengl_runner, *options},
                          opengl_probes);
}
