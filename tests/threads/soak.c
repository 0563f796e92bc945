/* A frame loop whose lights, states and meshes never stop changing: 100,000 frames with
 * VLIT_TEST_LONG=1, and otherwise 600. What vlit holds must stop growing. */
#include "shim/placed.h"
#include "support/check.h"

#include <inttypes.h>
#include <stdio.h>
#include <sys/resource.h>

enum {
    IN_FLIGHT = 2,
    DRAWS = 3,
    MOST_VERTICES = 130,
    MOST_LIGHTS = 24,
    MOST_PIPELINES = 24,
    PIPELINE_BYTES = 256, /* on the host; a rare variant may first be met late */
    MESH_PERIOD = 7,
    COMPARE_PERIOD = 97,
};

typedef struct slot {
    test_scene scene;
    placed_scene placed;
    vlit_frame *frame;
    engine_commands commands;
} slot;

typedef struct soak {
    vlit_context *context;
    slot slots[IN_FLIGHT];
    test_random random;
    uint64_t frames;
} soak;

static void change_lights(test_scene *scene, test_random *random)
{
    scene->job.light_count = test_below(random, MOST_LIGHTS + 1);
    for (size_t i = 0; i < scene->job.light_count; i++) {
        vlit_light *light = &scene->lights[i];
        light->enabled = !test_one_in(random, 4);
        light->type = (vlit_light_type)(1 + test_below(random, 4));
        light->position = test_point(random, 2);
        light->range = test_uniform(random, 0.5F, 3);
        light->diffuse = test_color(random, 0, 0.3F);
    }
}

/* Values change in every frame. What picks a variant changes now and then, as in a game. */
static void change_draws(soak *self, test_scene *scene, uint64_t frame)
{
    test_random *random = &self->random;
    test_random era = {frame / 500 % 12};
    const bool varied = self->frames > 1000;
    for (size_t i = 0; i < DRAWS; i++) {
        vlit_draw *draw = &scene->draws[i];
        draw->vertex_count = 1 + test_below(random, MOST_VERTICES);
        draw->material.power = (float)(1 + test_below(random, 60));
        draw->material.specular = test_color(random, 0, 1);
        draw->state.ambient = test_color(random, 0, 0.2F);
        test_similarity(random, test_uniform(random, 0.8F, 1.5F), 0.5F, draw->world);
        draw->state.specular_enable = varied ? test_one_in(&era, 2) : frame % 3 == 0;
        draw->state.local_viewer = varied && test_one_in(&era, 2);
        draw->state.ambient_source = varied && test_one_in(&era, 2) ? VLIT_SOURCE_COLOR1 : 0;
    }
}

/* A mesh holds host memory by its size. So that both halves of the run meet the same peak, all have
 * the full size for some frames at a time. */
static void replace_mesh(slot *current, test_random *random, uint64_t frame)
{
    test_scene *scene = &current->scene;
    const uint64_t fewer = test_below(random, MOST_VERTICES / 2);
    const uint64_t count = scene->vertex_count - (frame / 70 % 2 ? fewer : 0);
    test_scene_make_resident(scene, NULL);
    assert_ok(vlit_frame_record_upload(current->frame, current->commands.buffer,
                                       &scene->draws->vertices, count, &scene->mesh, &test_error));
    scene->draws[0].mesh = scene->draws[1].mesh = scene->mesh;
}

static void run_frame(soak *self, uint64_t frame)
{
    slot *current = &self->slots[frame % IN_FLIGHT];
    engine_begin(&current->commands);
    vlit_frame_reset(current->frame);
    change_lights(&current->scene, &self->random);
    change_draws(self, &current->scene, frame);
    if (frame % MESH_PERIOD == 0)
        replace_mesh(current, &self->random, frame);
    const bool compared = frame % COMPARE_PERIOD == 0;
    if (compared)
        placed_fill(&current->placed);
    placed_update_job(&current->placed);
    assert_ok(vlit_frame_record(current->frame, current->commands.buffer, &current->placed.job,
                                &test_error));
    engine_submit(&current->commands);
    if (compared) {
        engine_wait(&current->commands);
        placed_fetch(&current->placed);
        test_compare(NULL, &current->scene.job);
        test_run_and_compare(self->context, &current->scene.job);
    }
}

static void keep_larger(uint64_t *most, uint64_t value)
{
    *most = value > *most ? value : *most;
}

/* The most that vlit held in these frames, its pipelines counted apart from its other objects. */
static shim_census run_frames(soak *self, uint64_t first, uint64_t end)
{
    shim_census most = {0};
    for (uint64_t frame = first; frame < end; frame++) {
        run_frame(self, frame);
        const shim_census now = shim_take_census();
        keep_larger(&most.objects, now.objects - now.pipelines);
        keep_larger(&most.pipelines, now.pipelines);
        keep_larger(&most.device_bytes, now.device_bytes);
        keep_larger(&most.host_bytes, now.host_bytes);
    }
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    printf("to frame %" PRIu64 ": %" PRIu64 " pipelines of %" PRIu64 " compiled, %" PRIu64
           " other objects, %" PRIu64 " device bytes, %" PRIu64 " host bytes, process %ld KiB\n",
           end, most.pipelines, vlit_context_stats(self->context).pipelines_compiled, most.objects,
           most.device_bytes, most.host_bytes, usage.ru_maxrss);
    return most;
}

static void memory_stays_flat_and_pipelines_stay_few(void **state)
{
    (void)state;
    test_engine *engine = engine_create();
    soak self = {engine_import(&engine->device, NULL), .frames = test_exhaustive() ? 100000 : 600};
    for (slot *each = self.slots; each < self.slots + IN_FLIGHT; each++) {
        each->scene = test_scene_create((test_recipe){1, 0, DRAWS, MOST_VERTICES, MOST_LIGHTS});
        each->placed = placed_create(engine, &each->scene, PLACED_APART, true);
        each->commands = engine_commands_create(engine);
        assert_ok(placed_register(&each->placed, self.context, &test_error));
        assert_ok(vlit_frame_create(self.context, &each->frame, &test_error));
    }
    const shim_census early = run_frames(&self, 0, self.frames / 2);
    const shim_census late = run_frames(&self, self.frames / 2, self.frames);
    assert_true(late.objects <= early.objects);
    assert_true(late.device_bytes <= early.device_bytes);
    assert_true(late.host_bytes <=
                early.host_bytes + (late.pipelines - early.pipelines) * PIPELINE_BYTES);
    assert_true(vlit_context_stats(self.context).pipelines_compiled <= MOST_PIPELINES);

    for (slot *each = self.slots; each < self.slots + IN_FLIGHT; each++) {
        engine_commands_destroy(&each->commands);
        vlit_frame_destroy(each->frame);
        placed_destroy(&each->placed);
        test_scene_destroy(&each->scene);
    }
    test_context_destroy(self.context);
    shim_assert_clean();
    engine_destroy(engine);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(memory_stays_flat_and_pipelines_stay_few)};
    return cmocka_run_group_tests_name("soak", tests, NULL, NULL) != 0;
}
