/* The built-in suite proves something only if each case's colours depend on what it changes. */
#include "suite/suite.h"
#include "suite/block.h"
#include "suite/trial_run.h"
#include "support/test.h"

#include <stdlib.h>
#include <string.h>

/* The reference's unrounded colours, summed with a weight for each place. */
static double fingerprint(trial *t, size_t *informative)
{
    vlit_draw draw = t->draw;
    const uint32_t stride = sizeof(trial_vertex);
    vlit_vertices *v = &draw.vertices;
    v->position = (vlit_attribute){&t->vertices->position, stride, VLIT_FORMAT_FLOAT3};
    if (v->normal.format)
        v->normal = (vlit_attribute){&t->vertices->normal, stride, VLIT_FORMAT_FLOAT3};
    for (int i = 0; i < 4; i++)
        if (v->colors[i].format)
            v->colors[i] = (vlit_attribute){&t->vertices->colors[i], stride, VLIT_FORMAT_FLOAT4};
    draw.diffuse = draw.specular = (vlit_output){0};
    draw.geometry = NULL;
    uint16_t(*indices)[4] = calloc(t->vertex_count + 1, sizeof *indices);
    for (size_t i = 0; i < 4 * t->vertex_count; i++)
        indices[i / 4][i % 4] = (uint16_t)t->vertices[i / 4].indices[i % 4];
    vlit_pose_attributes pose = {{t->vertices->weights, stride, VLIT_FORMAT_FLOAT4},
                                 .position2 = {&t->vertices->position2, stride, VLIT_FORMAT_FLOAT3},
                                 {&t->vertices->normal2, stride, VLIT_FORMAT_FLOAT3}};
    if (t->pose_attributes.indices.format)
        pose.indices = (vlit_attribute){indices, 0, VLIT_FORMAT_UINT16X4};
    v->pose = &pose;
    draw.vertex_count = t->vertex_count;
    t->job.draws = &draw;
    t->job.draw_count = 1;

    double sum = 0;
    *informative = 0;
    for (size_t i = 0; i < t->vertex_count; i++) {
        vlit_explanation e;
        assert_int_equal(vlit_job_explain(&t->job, 0, i, &e, NULL, NULL), VLIT_OK);
        for (int k = 0; k < 8; k++)
            sum += e.output[k] * (k + 1);
        for (int k = 0; k < 3; k++)
            *informative += draw.unclamped || (e.output[k] > 0 && e.output[k] < 1);
    }
    t->job.draws = NULL;
    free(indices);
    return sum;
}

static void cases_differ_from_the_plain_trial_and_do_not_saturate(void **state)
{
    (void)state;
    trial t;
    size_t count, informative;
    assert_true(trial_create(&t, SUITE_SMALL));
    const double plain = fingerprint(&t, &informative);
    trial_keep_one_light(&t);
    const double one_light = fingerprint(&t, &informative);
    trial_destroy(&t);

    suite_entry *entries = suite_list(VLIT_BACKEND_CPU, "", &count);
    assert_true(count > 100);
    for (const suite_entry *entry = entries; entry < entries + count; entry++) {
        if (entry->vertex_count != SUITE_SMALL)
            continue;
        assert_true(suite_prepare(entry, &t));
        const bool same_model = strstr(entry->name, "formats/") || t.route != TRIAL_HOST;
        const double colors = fingerprint(&t, &informative);
        if ((colors == plain || colors == one_light) && !same_model)
            fail_msg("%s changes no colour", entry->name);
        if (informative < t.vertex_count && !strstr(entry->name, "lighting-off-no-colors"))
            fail_msg("%s leaves only %zu channels unsaturated", entry->name, informative);
        trial_destroy(&t);
    }
    free(entries);
}

static void every_light_of_the_plain_trial_gives_every_term(void **state)
{
    (void)state;
    trial t;
    size_t informative;
    assert_true(trial_create(&t, SUITE_SMALL));
    const double plain = fingerprint(&t, &informative);
    for (vlit_light *light = t.lights; light < t.lights + t.job.light_count; light++) {
        vlit_color *terms[] = {&light->ambient, &light->diffuse, &light->specular};
        for (int i = 0; i < 3; i++) {
            const vlit_color kept = *terms[i];
            *terms[i] = (vlit_color){0};
            assert_true(plain - fingerprint(&t, &informative) > SUITE_SMALL / 255.0);
            *terms[i] = kept;
        }
    }
    trial_destroy(&t);
}

enum {
    MOST_FORMATS = 64,
    FIRST_COLOR = 2,
    END_OF_COLORS = 6
};

/* The four vertex colours are decoded alike, so they count as the first. */
static void note_formats(bool used[FIELDS][MOST_FORMATS])
{
    size_t count;
    suite_entry *entries = suite_list(VLIT_BACKEND_CPU, "", &count);
    for (size_t i = 0; i < count; i++) {
        trial t;
        vlit_draw draw;
        draw_extras extras;
        assert_true(suite_prepare(&entries[i], &t));
        const draw_fields of = draw_copy(&t.draw, &draw, &extras);
        for (int k = 0; k < ATTRIBUTES; k++)
            used[k > FIRST_COLOR && k < END_OF_COLORS ? FIRST_COLOR : k][of.attributes[k]->format] =
                true;
        for (int k = 0; k < OUTPUTS; k++)
            used[ATTRIBUTES + k][of.outputs[k]->format] = true;
        trial_destroy(&t);
    }
    free(entries);
}

static bool is_accepted(int field, vlit_format format)
{
    trial t;
    block b;
    assert_true(trial_create(&t, 1));
    vlit_vertices *v = &t.draw.vertices;
    vlit_attribute *const attributes[] = {&v->position, &v->normal, &v->colors[0]};
    attributes[field]->format = format;
    assert_true(block_create(&b, &t));
    const bool accepted = vlit_job_validate(&t.job, NULL) == VLIT_OK;
    block_destroy(&b);
    trial_destroy(&t);
    return accepted;
}

static void every_format_has_a_case(void **state)
{
    (void)state;
    static const char *const names[] = {"position", "normal", "colour"};
    bool used[FIELDS][MOST_FORMATS] = {{false}};
    note_formats(used);
    int format = 1;
    for (; vlit_format_size((vlit_format)format) > 0; format++) {
        bool anywhere = false;
        for (int k = 0; k < FIELDS; k++)
            anywhere |= used[k][format];
        if (!anywhere)
            fail_msg("no case has format %d", format);
        for (int k = 0; k <= FIRST_COLOR; k++)
            if (!used[k][format] && is_accepted(k, (vlit_format)format))
                fail_msg("no case has a %s of format %d", names[k], format);
    }
    assert_true(format > VLIT_FORMAT_RGB8 && is_accepted(0, VLIT_FORMAT_FLOAT3));
}

/* Stands in for a backend that writes one byte past an output. */
static void write_astray(trial *t, size_t index, vlit_draw *draw)
{
    (void)t;
    (void)index;
    output_element(&draw->specular, 3)[sizeof(uint32_t)] = 0;
}

static void a_changed_byte_outside_the_outputs_fails(void **state)
{
    (void)state;
    vlit_options options = vlit_options_default();
    options.device = "reference";
    checker by = {.options = vlit_compare_options_default()};
    assert_int_equal(vlit_context_create(&options, &by.context, NULL), VLIT_OK);
    trial t;
    assert_true(trial_create(&t, 10));
    t.layout = TRIAL_IN_PLACE;
    t.vary = write_astray;
    check c = {.name = "astray"};
    trial_run(&t, &by, &c);
    assert_int_equal(c.comparison.wrong, 0);
    assert_int_equal(c.status, STATUS_DIFFERENT);
    trial_destroy(&t);
    vlit_context_destroy(by.context);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cases_differ_from_the_plain_trial_and_do_not_saturate),
        cmocka_unit_test(every_light_of_the_plain_trial_gives_every_term),
        cmocka_unit_test(every_format_has_a_case),
        cmocka_unit_test(a_changed_byte_outside_the_outputs_fails)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
