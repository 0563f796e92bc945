/* Holds vlit_shader.glsl against the reference, on scenes that are kept outside the project.
 *
 * usage: shader_cases FILE...      Each line of a file is a JSON object with a "name" and a
 * "scene".
 */
#include "scene/job.h"
#include "scene/reader/reader.h"
#include "stages.h"
#include "support/check.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

static char **paths;
static size_t shortened;

/* A scene with too many lights is lit with as many as a shader takes. */
static void drop_extra_lights(renderer *r, scene *loaded, const vlit_job *job)
{
    size_t kept = job->light_count;
    for (size_t i = 0; i < job->draw_count; i++) {
        vlit_uniform_buffer buffer = renderer_begin(r);
        vlit_shader_state state;
        while (vlit_job_write_uniforms(job, &job->draws[i], &buffer, &state, NULL) ==
               VLIT_ERROR_LIMIT) {
            assert_true(kept > VLIT_SHADER_MAX_LIGHTS);
            loaded->lights[--kept].enabled = false;
        }
    }
    shortened += kept < job->light_count;
}

static void run_case(renderer *r, const json_t *found)
{
    const char *name = json_string_value(json_object_get(found, "name"));
    char *text = json_dumps(json_object_get(found, "scene"), JSON_COMPACT);
    assert_true(name && text);
    scene loaded;
    scene_job lit = {0};
    cli_error error;
    if (!scene_parse("case.json", text, strlen(text), NULL, &loaded, &error) ||
        !scene_job_create(&loaded, VLIT_FORMAT_FLOAT4, &lit, &error))
        fail_msg("%s: %s", name, error.message);
    drop_extra_lights(r, &loaded, &lit.job);
    /* Only the vertex stage is specialized, since each key costs a pipeline. */
    for (shader_stage stage = IN_VERTEX; stage <= IN_FRAGMENT; stage++) {
        renderer_run(r, stage, stage == IN_VERTEX, &lit.job);
        vlit_comparison comparison;
        assert_ok(vlit_job_compare(NULL, &lit.job, NULL, &comparison, &test_error));
        if (comparison.wrong > 0)
            print_error("%s, in the %s shader:\n", name,
                        stage == IN_VERTEX ? "vertex" : "fragment");
        test_assert_passed(&comparison);
        assert_int_equal(comparison.compared, loaded.vertex_count);
    }
    scene_job_free(&lit);
    scene_free(&loaded);
    free(text);
}

static void every_case_matches_the_reference(void **state)
{
    renderer *r = *state;
    size_t count = 0;
    char *line = NULL;
    size_t capacity = 0;
    for (char **path = paths; *path; path++) {
        FILE *file = fopen(*path, "r");
        if (!file)
            fail_msg("%s cannot be opened", *path);
        for (; getline(&line, &capacity, file) > 0; count++) {
            json_error_t error;
            json_t *found = json_loads(line, 0, &error);
            if (!found)
                fail_msg("%s: %s", *path, error.text);
            run_case(r, found);
            json_decref(found);
        }
        fclose(file);
    }
    free(line);
    assert_true(count > 0);
    print_message("%zu cases, %zu of them without their last lights; %zu pipelines\n", count,
                  shortened, r->pipeline_count);
}

int main(int argc, char **argv)
{
    paths = argv + (argc > 0);
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_case_matches_the_reference)};
    return cmocka_run_group_tests(tests, renderer_create, renderer_destroy);
}
