/* Wine's ProcessVertices, in a child process that times itself. */
#include "peers.h"
#include "wine_protocol.h"

#include <fcntl.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

const char *wine_program;

typedef struct wine_state {
    pid_t child;
    FILE *to, *from;
} wine_state;

static const char *wine_obstacle(const contestant *self)
{
    if (!workload_has_one_draw(self->work.kind) || self->work.job.dialect != VLIT_DIALECT_D3D9)
        return "this peer makes one draw, in the d3d9 dialect";
    return peer_obstacle(self);
}

/* Returns our end, and the child's in `theirs`. Neither is inherited by a later child, which would
 * keep this one from ever seeing the end of its input. */
static FILE *open_pipe(bool we_write, int *theirs)
{
    int ends[2];
    if (pipe(ends) != 0)
        return NULL;
    fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    fcntl(ends[1], F_SETFD, FD_CLOEXEC);
    *theirs = ends[!we_write];
    FILE *ours = fdopen(ends[we_write], we_write ? "wb" : "rb");
    if (!ours)
        close(ends[we_write]);
    return ours;
}

static bool start_child(wine_state *state)
{
    int input = -1, output = -1;
    state->to = open_pipe(true, &input);
    state->from = open_pipe(false, &output);
    posix_spawn_file_actions_t actions;
    if (state->to && state->from && posix_spawn_file_actions_init(&actions) == 0) {
        char *const words[] = {"wine", (char *)wine_program, NULL};
        if (posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO) != 0 ||
            posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO) != 0 ||
            posix_spawnp(&state->child, words[0], &actions, NULL, words, environ) != 0)
            state->child = 0;
        posix_spawn_file_actions_destroy(&actions);
    }
    close(input);
    close(output);
    return state->child != 0;
}

static vlit_result child_stopped(vlit_error *error)
{
    return runner_fail(VLIT_ERROR_DEVICE, "the program under Wine stopped; it needs a display",
                       error);
}

static vlit_result open_wine(contestant *self, vlit_error *error)
{
    wine_state *state = contestant_allocate_state(self, sizeof *state, error);
    if (!state)
        return VLIT_ERROR_MEMORY;
    if (!start_child(state))
        return runner_fail(VLIT_ERROR_NO_DEVICE, "cannot start wine; install that package", error);
    self->result.device = (vlit_device_info){.backend = VLIT_BACKEND_CPU,
                                             .threads = 1,
                                             .name = "IDirect3DDevice9::ProcessVertices",
                                             .driver = "Wine"};
    const uint32_t count = (uint32_t)self->field->vertex_count;
    const void *vertices = self->work.draws[0].vertices.position.data;
    const bool sent = fwrite(&count, sizeof count, 1, state->to) == 1 &&
                      fwrite(vertices, sizeof(surface_vertex), count, state->to) == count;
    return sent ? VLIT_OK : child_stopped(error);
}

/* Direct3D takes the global ambient colour in eight bits, so the reference must as well. */
static vlit_result round_ambient(contestant *self, vlit_error *error)
{
    (void)error;
    vlit_color *ambient = &self->work.draws[0].state.ambient;
    *ambient = vlit_color_unpack(vlit_color_pack(*ambient));
    return VLIT_OK;
}

static vlit_result run_wine(contestant *self, vlit_error *error)
{
    const wine_state *state = self->state;
    const vlit_job *job = &self->work.job;
    wine_request request = {.material = job->draws->material,
                            .state = job->draws->state,
                            .light_count = (uint32_t)job->light_count};
    memcpy(request.world, job->draws->world, sizeof request.world);
    memcpy(request.view, job->view, sizeof request.view);
    memcpy(request.lights, job->lights, job->light_count * sizeof *job->lights);

    const size_t count = (size_t)self->field->vertex_count;
    wine_reply reply;
    if (fwrite(&request, sizeof request, 1, state->to) != 1 || fflush(state->to) != 0 ||
        fread(&reply, sizeof reply, 1, state->from) != 1 ||
        fread(self->field->colors, sizeof(color_pair), count, state->from) != count)
        return child_stopped(error);
    self->last.seconds = reply.seconds;
    snprintf(self->result.device.driver, sizeof self->result.device.driver, "Wine %.*s",
             (int)sizeof reply.version, reply.version);
    return VLIT_OK;
}

static void close_wine(contestant *self)
{
    const wine_state *state = self->state;
    if (state && state->to)
        fclose(state->to);
    if (state && state->from)
        fclose(state->from);
    if (state && state->child)
        waitpid(state->child, NULL, 0);
}

const runner wine_runner = {.backend = "wine",
                            .mode = "resident",
                            .obstacle = wine_obstacle,
                            .open = open_wine,
                            .before = round_ambient,
                            .run = run_wine,
                            .close = close_wine};
