/* Fixed-function OpenGL through surfaceless EGL, whichever driver answers. The timed draws read
 * nothing back. To show that they are lit, the same programs then draw a sample into pixels.
 *
 * A GPU's driver may skip a draw that leaves no trace, so there the timed points are drawn into an
 * image, and an occlusion query must count them all. Llvmpipe lights every vertex regardless, and
 * drawing would take it far longer than lighting. It discards them, and its invocations are
 * counted.
 *
 * Mesa makes a program for each set of states and light types, and a context keeps only 512 of them
 * compiled. A game's frame has more, so each glColorMaterial setting gets a context of its own.
 * Within a context the draws are sorted by program, or else left in the frame's order. */
#include "peers.h"

#include "workloads/random.h"

#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/gl.h>
#include <cglm/cglm.h>
#include <stdlib.h>
#include <string.h>

enum {
    SIDE = 128,        /* of the image that samples are drawn into */
    DRAWN_SIDE = 1024, /* of that image, if the timed points are drawn too */
    MOST_SAMPLES = SIDE * SIDE,
    GROUPS = 4
};

/* By group. */
static const GLenum color_materials[GROUPS] = {GL_NONE, GL_DIFFUSE, GL_AMBIENT,
                                               GL_AMBIENT_AND_DIFFUSE};

/* In the terms of glLight, and in eye space. */
typedef struct eye_light {
    vec4 position;
    vec3 direction;
    float attenuation[3], cutoff;
} eye_light;

typedef struct draw_group {
    EGLContext context; /* made when first needed */
    uint32_t enabled_lights;
    GLuint query;
} draw_group;

typedef struct queued_draw {
    uint32_t program; /* the group, and then all else that chooses one */
    uint32_t index;
} queued_draw;

typedef struct opengl_state {
    EGLDisplay display;
    bool discards;
    uint64_t counted; /* points of the last timed run */
    draw_group groups[GROUPS];
    eye_light *lights;
    queued_draw *queue;
    vlit_draw samples[MOST_SAMPLES]; /* of one vertex each */
    uint32_t pixels[2][MOST_SAMPLES];
} opengl_state;

static size_t group_of(const vlit_draw *draw)
{
    return (draw->state.diffuse_source == VLIT_SOURCE_COLOR1 ? 1u : 0u) +
           (draw->state.ambient_source == VLIT_SOURCE_COLOR1 ? 2u : 0u);
}

static const void *buffer_offset(size_t offset)
{
    return (const void *)offset; // NOLINT(performance-no-int-to-ptr): as OpenGL takes offsets
}

static void upload_vertices(const void *vertices, uint64_t count)
{
    const GLsizei stride = sizeof(surface_vertex);
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)count * stride, vertices, GL_STATIC_DRAW);
    glVertexPointer(3, GL_FLOAT, stride, buffer_offset(offsetof(surface_vertex, position)));
    glNormalPointer(GL_FLOAT, stride, buffer_offset(offsetof(surface_vertex, normal)));
    glColorPointer(GL_BGRA, GL_UNSIGNED_BYTE, stride,
                   buffer_offset(offsetof(surface_vertex, color1)));
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_NORMAL_ARRAY);
    glEnableClientState(GL_COLOR_ARRAY);
}

/* An image for each colour. The program has no vertex shader, so the fixed function lights. */
static void create_sample_target(GLsizei side)
{
    const GLenum attachments[] = {GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1};
    GLuint framebuffer, images[2];
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glGenRenderbuffers(2, images);
    for (size_t i = 0; i < 2; i++) {
        glBindRenderbuffer(GL_RENDERBUFFER, images[i]);
        glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, side, side);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachments[i], GL_RENDERBUFFER, images[i]);
    }
    glDrawBuffers(2, attachments);

    const char *source = "void main() { gl_FragData[0] = gl_Color;"
                         " gl_FragData[1] = vec4(gl_SecondaryColor.rgb, 1.0); }";
    const GLuint shader = glCreateShader(GL_FRAGMENT_SHADER), program = glCreateProgram();
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
    glLinkProgram(program);
    glUseProgram(program);
}

static bool is_llvmpipe(void)
{
    return strncmp((const char *)glGetString(GL_RENDERER), "llvmpipe", strlen("llvmpipe")) == 0;
}

/* Drawn points are spread over the image. The others land in the middle of the viewport. Neither
 * costs any clipping. */
static void project(bool spread)
{
    const double reach = SURFACE_WIDTH;
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    if (spread)
        glOrtho(-reach, reach, -reach, reach, -3 * reach, 3 * reach);
    else
        glLoadMatrixf((const GLfloat[16]){[15] = 1});
    glMatrixMode(GL_MODELVIEW);
}

static void set_up_context(const contestant *self, size_t group)
{
    opengl_state *state = self->state;
    state->discards = is_llvmpipe() && self->how != &drawn_opengl_runner;
    upload_vertices(self->work.vertices, self->field->vertex_count);
    create_sample_target(state->discards ? SIDE : DRAWN_SIDE);
    glGenQueries(1, &state->groups[group].query);
    glEnable(GL_LIGHTING);
    if (color_materials[group]) {
        glColorMaterial(GL_FRONT, color_materials[group]);
        glEnable(GL_COLOR_MATERIAL);
    }
}

/* A context checks no arguments, which is faster. The colours show whether the calls were right. */
static vlit_result enter_group(contestant *self, size_t group, vlit_error *error)
{
    static const EGLint unchecked[] = {EGL_CONTEXT_MAJOR_VERSION, 2,
                                       EGL_CONTEXT_OPENGL_NO_ERROR_KHR, EGL_TRUE, EGL_NONE};
    opengl_state *state = self->state;
    EGLContext *context = &state->groups[group].context;
    const bool is_new = !*context;
    if (is_new)
        *context = eglCreateContext(state->display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, unchecked);
    if (!*context || !eglMakeCurrent(state->display, EGL_NO_SURFACE, EGL_NO_SURFACE, *context))
        return runner_fail(VLIT_ERROR_NO_DEVICE,
                           "no surfaceless OpenGL; install libegl-mesa0 and libgl1-mesa-dri",
                           error);
    if (is_new)
        set_up_context(self, group);
    return VLIT_OK;
}

/* The nearest work that OpenGL can do, which the reference then judges it by. It has one vertex
 * colour and its own spot formula. Mesa leaves highlights out only at a power of 0. The normals are
 * unit already, and not normalising them halves the number of programs. */
static void translate_work(workload_job *work)
{
    work->job.dialect = VLIT_DIALECT_OPENGL;
    for (vlit_draw *draw = work->draws; draw < work->draws + work->job.draw_count; draw++) {
        draw->state.specular_source = VLIT_SOURCE_MATERIAL;
        draw->state.separate_specular = true;
        draw->state.normalize_normals = false;
        if (!draw->state.specular_enable) {
            draw->material.specular = (vlit_color){0, 0, 0, 1};
            draw->material.power = 0;
        }
    }
}

static vlit_result open_opengl(contestant *self, vlit_error *error)
{
    opengl_state *state = contestant_allocate_state(self, sizeof *state, error);
    if (!state)
        return VLIT_ERROR_MEMORY;
    state->lights = calloc(self->work.job.light_count + 1, sizeof *state->lights);
    state->queue = calloc(self->work.job.draw_count + MOST_SAMPLES, sizeof *state->queue);
    if (!state->lights || !state->queue)
        return runner_fail(VLIT_ERROR_MEMORY, "out of memory", error);
    translate_work(&self->work);
    /* If these fail, so does making a context. */
    state->display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    eglInitialize(state->display, NULL, NULL);
    eglBindAPI(EGL_OPENGL_API);
    const vlit_result result = enter_group(self, group_of(self->work.draws), error);
    if (result)
        return result;
    vlit_device_info *device = &self->result.device;
    *device = (vlit_device_info){.backend = VLIT_BACKEND_CPU, .threads = is_llvmpipe()};
    snprintf(device->name, sizeof device->name, "%s", (const char *)glGetString(GL_RENDERER));
    snprintf(device->driver, sizeof device->driver, "%s", (const char *)glGetString(GL_VERSION));
    return VLIT_OK;
}

/* What a type does not use keeps OpenGL's default, or Mesa would make a longer program. */
static eye_light to_eye(const vlit_light *light, mat4 view)
{
    const vlit_vec3 at = light->position, along = light->direction;
    eye_light moved = {.attenuation = {1}, .cutoff = 180};
    glm_mat4_mulv3(view, (vec3){along.x, along.y, along.z}, 0, moved.direction);
    if (light->type == VLIT_LIGHT_DIRECTIONAL) {
        glm_vec3_negate_to(moved.direction, moved.position);
        return moved;
    }
    glm_mat4_mulv(view, (vec4){at.x, at.y, at.z, 1}, moved.position);
    memcpy(moved.attenuation, light->attenuation, sizeof moved.attenuation);
    if (light->type == VLIT_LIGHT_SPOT)
        moved.cutoff = fminf(glm_deg(light->phi / 2), 90);
    return moved;
}

static void set_light(GLenum name, const vlit_light *light, const eye_light *moved)
{
    glLightfv(name, GL_DIFFUSE, &light->diffuse.r);
    glLightfv(name, GL_SPECULAR, &light->specular.r);
    glLightfv(name, GL_AMBIENT, &light->ambient.r);
    glLightfv(name, GL_POSITION, moved->position);
    glLightf(name, GL_CONSTANT_ATTENUATION, moved->attenuation[0]);
    glLightf(name, GL_LINEAR_ATTENUATION, moved->attenuation[1]);
    glLightf(name, GL_QUADRATIC_ATTENUATION, moved->attenuation[2]);
    glLightf(name, GL_SPOT_CUTOFF, moved->cutoff);
    if (light->type == VLIT_LIGHT_SPOT) {
        glLightfv(name, GL_SPOT_DIRECTION, moved->direction);
        glLightf(name, GL_SPOT_EXPONENT, light->falloff);
    }
}

static void set_enabled(GLenum capability, bool enabled)
{
    (enabled ? glEnable : glDisable)(capability);
}

/* Mesa makes a program for each sequence of types, so they are sorted. */
static void set_lights(opengl_state *state, const vlit_job *job, const vlit_draw *draw)
{
    const size_t count = draw->own_lights ? draw->light_index_count : job->light_count;
    GLenum next = GL_LIGHT0;
    glLoadIdentity();
    for (vlit_light_type type = VLIT_LIGHT_POINT; type <= VLIT_LIGHT_DIRECTIONAL; type++) {
        for (size_t i = 0; i < count; i++) {
            const size_t index = draw->own_lights ? draw->light_indices[i] : i;
            if (job->lights[index].type == type)
                set_light(next++, &job->lights[index], &state->lights[index]);
        }
    }
    uint32_t *enabled = &state->groups[group_of(draw)].enabled_lights;
    while (*enabled < count)
        glEnable(GL_LIGHT0 + (*enabled)++);
    while (*enabled > count)
        glDisable(GL_LIGHT0 + --*enabled);
}

static void set_material(const vlit_draw *draw)
{
    if (draw->state.diffuse_source != VLIT_SOURCE_COLOR1)
        glMaterialfv(GL_FRONT, GL_DIFFUSE, &draw->material.diffuse.r);
    if (draw->state.ambient_source != VLIT_SOURCE_COLOR1)
        glMaterialfv(GL_FRONT, GL_AMBIENT, &draw->material.ambient.r);
    glMaterialfv(GL_FRONT, GL_SPECULAR, &draw->material.specular.r);
    glMaterialfv(GL_FRONT, GL_EMISSION, &draw->material.emissive.r);
    glMaterialf(GL_FRONT, GL_SHININESS, draw->material.power);
}

static void set_draw(opengl_state *state, const vlit_job *job, const vlit_draw *draw)
{
    set_lights(state, job, draw);
    set_material(draw);
    glLoadMatrixf(job->view);
    glMultMatrixf(draw->world);
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, &draw->state.ambient.r);
    glLightModeli(GL_LIGHT_MODEL_LOCAL_VIEWER, draw->state.local_viewer);
    glLightModeli(GL_LIGHT_MODEL_COLOR_CONTROL,
                  draw->state.separate_specular ? GL_SEPARATE_SPECULAR_COLOR : GL_SINGLE_COLOR);
    set_enabled(GL_NORMALIZE, draw->state.normalize_normals);
    set_enabled(GL_RESCALE_NORMAL, draw->state.rescale_normals);
}

static int by_program(const void *a, const void *b)
{
    const queued_draw *left = a, *right = b;
    if (left->program != right->program)
        return left->program > right->program ? 1 : -1;
    return (left->index > right->index) - (left->index < right->index);
}

static void sort_draws(queued_draw *queue, const vlit_job *job, bool by_group_alone)
{
    for (uint32_t i = 0; i < job->draw_count; i++) {
        const vlit_draw *draw = &job->draws[i];
        uint32_t program = (uint32_t)group_of(draw) << 16 | draw->state.specular_enable;
        for (size_t k = 0; k < draw->light_index_count; k++)
            program += 1u << 4 * job->lights[draw->light_indices[k]].type;
        queue[i] = (queued_draw){by_group_alone ? program >> 16 << 16 : program, i};
    }
    qsort(queue, job->draw_count, sizeof *queue, by_program);
}

static void light_points(opengl_state *state, const vlit_job *job, size_t first, size_t end)
{
    const GLuint query = state->groups[state->queue[first].program >> 16].query;
    const GLenum counter = state->discards ? GL_VERTEX_SHADER_INVOCATIONS : GL_SAMPLES_PASSED;
    set_enabled(GL_RASTERIZER_DISCARD, state->discards);
    project(!state->discards);
    glViewport(0, 0, DRAWN_SIDE, DRAWN_SIDE);
    glBeginQuery(counter, query);
    for (size_t i = first; i < end; i++) {
        const vlit_draw *draw = &job->draws[state->queue[i].index];
        set_draw(state, job, draw);
        glDrawArrays(GL_POINTS, (GLint)draw->first_vertex, (GLsizei)draw->vertex_count);
    }
    glEndQuery(counter);
    glFinish();
    GLuint count = 0;
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &count);
    state->counted += count;
}

/* Each draw is one vertex, and gets a pixel of its own. */
static void read_points(opengl_state *state, const vlit_job *job, size_t first, size_t end)
{
    glDisable(GL_RASTERIZER_DISCARD);
    project(false);
    glClear(GL_COLOR_BUFFER_BIT);
    for (size_t i = first; i < end; i++) {
        const vlit_draw *draw = &job->draws[state->queue[i].index];
        set_draw(state, job, draw);
        glViewport((GLint)(i % SIDE), (GLint)(i / SIDE), 1, 1);
        glDrawArrays(GL_POINTS, (GLint)draw->first_vertex, 1);
    }
    for (GLenum i = 0; i < 2; i++) {
        glReadBuffer(GL_COLOR_ATTACHMENT0 + i);
        glReadPixels(0, 0, SIDE, SIDE, GL_BGRA, GL_UNSIGNED_INT_8_8_8_8_REV, state->pixels[i]);
    }
    for (size_t i = first; i < end; i++) {
        color_pair *colors = job->draws[state->queue[i].index].diffuse.data;
        *colors = (color_pair){state->pixels[0][i], state->pixels[1][i]};
    }
}

/* `draw` takes a stretch of the queue. */
static vlit_result draw_groups(contestant *self, const vlit_job *job,
                               void (*draw)(opengl_state *, const vlit_job *, size_t, size_t),
                               vlit_error *error)
{
    opengl_state *state = self->state;
    sort_draws(state->queue, job, self->how == &unsorted_opengl_runner);
    for (size_t first = 0, end = 0; first < job->draw_count; first = end) {
        const size_t group = state->queue[first].program >> 16;
        while (end < job->draw_count && state->queue[end].program >> 16 == group)
            end++;
        const vlit_result result = enter_group(self, group, error);
        if (result)
            return result;
        draw(state, job, first, end);
    }
    return VLIT_OK;
}

static vlit_result run_opengl(contestant *self, vlit_error *error)
{
    opengl_state *state = self->state;
    const vlit_job *job = &self->work.job;
    mat4 view;
    memcpy(view, job->view, sizeof view);
    for (size_t i = 0; i < job->light_count; i++)
        state->lights[i] = to_eye(&job->lights[i], view);
    state->counted = 0;
    const vlit_result result = draw_groups(self, job, light_points, error);
    if (result || state->counted >= self->work.lit_vertices)
        return result;
    return runner_fail(VLIT_ERROR_DEVICE, "the OpenGL driver left out some of the timed points",
                       error);
}

static vlit_job sample_job(const contestant *self)
{
    const uint64_t count = self->field->vertex_count;
    const uint64_t wanted = self->check.vertices < count ? self->check.vertices : count;
    vlit_job job = self->work.job;
    job.draws = ((const opengl_state *)self->state)->samples;
    job.draw_count = wanted < MOST_SAMPLES ? (size_t)wanted : MOST_SAMPLES;
    return job;
}

/* The sample has one vertex from each of as many equal stretches. */
static vlit_result draw_sample(contestant *self, vlit_error *error)
{
    opengl_state *state = self->state;
    const vlit_job job = sample_job(self);
    const vlit_draw *draw = self->work.draws;
    for (size_t i = 0; i < job.draw_count; i++) {
        const uint64_t first = self->field->vertex_count * i / job.draw_count;
        const uint64_t end = self->field->vertex_count * (i + 1) / job.draw_count;
        const uint64_t vertex = first + random_bits(self->check.seed, i) % (end - first);
        while (vertex >= draw->first_vertex + draw->vertex_count)
            draw++;
        vlit_draw *sample = &state->samples[i];
        *sample = *draw;
        sample->first_vertex = vertex;
        sample->vertex_count = 1;
        draw_set_colors(sample, &self->field->colors[vertex]);
    }
    return draw_groups(self, &job, read_points, error);
}

static vlit_result compare_opengl(contestant *self, vlit_comparison *comparison, vlit_error *error)
{
    const vlit_job job = sample_job(self);
    return vlit_job_compare(self->check.judge, &job, NULL, comparison, error);
}

/* A context takes its objects with it. The display stays, as other contestants share it. */
static void close_opengl(contestant *self)
{
    const opengl_state *state = self->state;
    if (!state)
        return;
    free(state->lights);
    free(state->queue);
    eglMakeCurrent(state->display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    for (size_t group = 0; group < GROUPS; group++) {
        if (state->groups[group].context)
            eglDestroyContext(state->display, state->groups[group].context);
    }
}

#define OPENGL_RUNNER(name)                                                                        \
    {                                                                                              \
        .backend = (name), .mode = "resident", .obstacle = peer_obstacle, .open = open_opengl,     \
        .run = run_opengl, .after = draw_sample, .compare = compare_opengl, .close = close_opengl  \
    }

const runner opengl_runner = OPENGL_RUNNER("opengl");
const runner drawn_opengl_runner = OPENGL_RUNNER("opengl-drawn");
const runner unsorted_opengl_runner = OPENGL_RUNNER("opengl-unsorted");
