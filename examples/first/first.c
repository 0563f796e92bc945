#include <stdio.h>
#include <vlit/vlit.h>

int main(int argc, char **argv)
{
    const float positions[2][3] = {{0, 0, 5}, {1, 0, 5}};
    const float normals[2][3] = {{0, 0, -1}, {0.8F, 0, -0.6F}};
    uint32_t colors[2] = {0};

    vlit_light sun = vlit_light_default(VLIT_LIGHT_DIRECTIONAL); /* shines along +z */
    sun.diffuse = (vlit_color){1, 1, 1, 0};

    vlit_draw draw = vlit_draw_default();
    draw.vertices.position = (vlit_attribute){.data = positions, .format = VLIT_FORMAT_FLOAT3};
    draw.vertices.normal = (vlit_attribute){.data = normals, .format = VLIT_FORMAT_FLOAT3};
    draw.vertex_count = 2;
    draw.material.diffuse = (vlit_color){1, 0.4F, 0, 1};
    draw.diffuse = (vlit_output){.data = colors, .format = VLIT_FORMAT_BGRA8};

    vlit_job job = vlit_job_default();
    job.lights = &sun, job.light_count = 1;
    job.draws = &draw, job.draw_count = 1;

    vlit_options options = vlit_options_default();
    options.device = argc > 1 ? argv[1] : "auto";
    vlit_context *context = NULL;
    vlit_error error;
    const bool failed =
        vlit_context_create(&options, &context, &error) || vlit_job_run(context, &job, &error);
    if (failed)
        fprintf(stderr, "%s\n", error.message);
    else
        printf("0x%08x 0x%08x\n", (unsigned)colors[0], (unsigned)colors[1]);
    vlit_context_destroy(context);
    return failed;
}
