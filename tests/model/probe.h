/* One vertex whose colours are worked out on paper. */
#ifndef VLIT_TESTS_MODEL_PROBE_H
#define VLIT_TESTS_MODEL_PROBE_H

#include "support/check.h"

#include <math.h>

enum {
    PROBE_LIGHTS = 12
};

typedef struct probe {
    vlit_job job;
    vlit_draw draw;
    vlit_light lights[PROBE_LIGHTS];
    vlit_vec3 position, normal;
    vlit_color colors[4];
    bool has_normal, has_color[4];
    bool few_shapes; /* for tests that try hundreds of states */
} probe;

/* At (0, 0, 2), facing the eye, with a white material of power 2. Specular is on, the outputs are
 * unclamped float, and there are no lights or vertex colours. */
probe probe_default(void);

/* Each adds a light whose diffuse and specular are white. */
vlit_light *add_directional(probe *p, float x, float y, float z);
vlit_light *add_point(probe *p, float x, float y, float z);
/* A light at the eye whose only colour is a white ambient, so that diffuse.rgb shows k. A spot
 * points along +z. */
vlit_light *add_glow(probe *p, vlit_light_type type);

/* The full angle of the cone with this cosine. */
static inline float cone(float cosine)
{
    return 2 * acosf(cosine);
}

void set_color(probe *p, int number, vlit_color color);
void set_scale(float matrix[16], float x, float y, float z);

/* Points the job at the draw, the lights and the vertex, which has no outputs. */
const vlit_job *probe_job(probe *p);

/* Lights the vertex on the device under test, in draws of each shape that has its own kernel.
 * Channels are diffuse r, g, b, a, then specular; ANY is not checked. */
#define expect(p, ...) probe_expect(p, (double[8]){__VA_ARGS__}, __FILE__, __LINE__)
#define expect_diffuse(p, r, g, b, a) expect(p, r, g, b, a, ANY, ANY, ANY, ANY)
#define expect_specular(p, r, g, b, a) expect(p, ANY, ANY, ANY, ANY, r, g, b, a)
#define expect_grey(p, d, s) expect(p, d, d, d, ANY, s, s, s, ANY)
#define expect_fog(p, factor) expect_specular(p, ANY, ANY, ANY, factor)
#define ANY ((double)NAN)

void probe_expect(const probe *p, const double expected[8], const char *file, int line);

#endif
