/* A Direct3D 9 game after its port. It still sets a state and draws, object by object. Each
 * vlit_d3d_set_* was the device's Set*, with the same numbers and structs.
 *
 * usage: d3d_list PICTURE.ppm, or d3d_shader PICTURE.ppm */
#include "lighting.h"

#include <math.h>
#include <stdio.h>

enum {
    SIDE = 24, /* of a mesh's grid, in squares */
    MESH_VERTICES = (SIDE + 1) * (SIDE + 1),
    MESH_INDICES = 6 * SIDE * SIDE,
    FIELD = 9, /* of the game's grid, in tiles */
    FRAMES = 5,
    SUN = 0,
    LAMP = 1
};

typedef enum mesh {
    TILE,
    BALL,
    RING,
    MESHES
} mesh;

vlit_error error;
static renderer gfx;
static vlit_d3d *d3d;
static buffer vertex_buffer, index_buffer;

/* ---- Meshes: one grid of indices, bent three ways ---- */

static vertex make_vertex(mesh shape, float u, float v)
{
    if (shape == TILE)
        return (vertex){{2 * u - 1, -0.6F, 2 * v - 1},
                        {0, 1, 0},
                        (u < 0.5F) == (v < 0.5F) ? 0xff909090 : 0xff606070};
    const float turn = 6.2831853F, around = turn * u;
    const float across = shape == RING ? turn * v : turn * (v - 0.5F) / 2;
    const float hole = shape == RING ? 0.45F : 0, radius = shape == RING ? 0.2F : 0.6F;
    const float x = cosf(around), z = sinf(around), out = cosf(across), up = sinf(across);
    return (vertex){{(hole + radius * out) * x, radius * up, (hole + radius * out) * z},
                    {out * x, up, out * z},
                    0xffffffff};
}

static void create_meshes(void)
{
    /* The draw list reads vertices as a storage buffer. */
    vertex_buffer =
        buffer_create(&gfx, sizeof(vertex[MESHES][MESH_VERTICES]),
                      VK_BUFFER_USAGE_VERTEX_BUFFER_BIT | VK_BUFFER_USAGE_STORAGE_BUFFER_BIT);
    vertex *vertices = vertex_buffer.mapped;
    for (mesh shape = TILE; shape < MESHES; shape++)
        for (int v = 0; v <= SIDE; v++)
            for (int u = 0; u <= SIDE; u++)
                *vertices++ = make_vertex(shape, (float)u / SIDE, (float)v / SIDE);

    index_buffer =
        buffer_create(&gfx, sizeof(uint16_t[MESH_INDICES]), VK_BUFFER_USAGE_INDEX_BUFFER_BIT);
    uint16_t *indices = index_buffer.mapped;
    static const int corners[] = {0, 1, SIDE + 1, SIDE + 1, 1, SIDE + 2};
    for (int i = 0; i < MESH_INDICES; i++)
        indices[i] = (uint16_t)(i / 6 / SIDE * (SIDE + 1) + i / 6 % SIDE + corners[i % 6]);
}

/* ---- What the port added: DrawIndexedPrimitive on Vulkan ---- */

static void apply_transform(float matrix[16], uint32_t transform)
{
    float right[16], row[4];
    VLIT(vlit_d3d_get_transform(d3d, transform, right, &error));
    for (float *left = matrix; left < matrix + 16; left += 4) {
        for (int c = 0; c < 4; c++)
            row[c] = left[0] * right[c] + left[1] * right[4 + c] + left[2] * right[8 + c] +
                     left[3] * right[12 + c];
        for (int c = 0; c < 4; c++)
            left[c] = row[c];
    }
}

static void draw_indexed_primitive(draw_call draw)
{
    if (!lighting_bind(&gfx, d3d, &draw)) {
        fprintf(stderr, "a draw is skipped: %s\n", error.message);
        return;
    }
    float matrix[16];
    VLIT(vlit_d3d_get_transform(d3d, VLIT_D3DTS_WORLD, matrix, &error));
    apply_transform(matrix, VLIT_D3DTS_VIEW);
    apply_transform(matrix, VLIT_D3DTS_PROJECTION);
    vkCmdPushConstants(gfx.commands, gfx.layout, VK_SHADER_STAGE_VERTEX_BIT, 0, sizeof matrix,
                       matrix);
    vkCmdDrawIndexed(gfx.commands, draw.index_count, 1, draw.first_index, draw.base_vertex, 0);
}

/* ---- The old game ---- */

static void set(uint32_t state, uint32_t value)
{
    VLIT(vlit_d3d_set_render_state(d3d, state, value, &error));
}

static void set_up_scene(void)
{
    const float view[16] = {1, 0, 0, 0, 0, 0.8F, -0.6F, 0, 0, 0.6F, 0.8F, 0, 0, 1.5F, 12, 1};
    const float projection[16] = {1.125F, 0, 0, 0, 0, 2, 0, 0, 0, 0, 1.05F, 1, 0, 0, -2.1F, 0};
    VLIT(vlit_d3d_set_transform(d3d, VLIT_D3DTS_VIEW, view, &error));
    VLIT(vlit_d3d_set_transform(d3d, VLIT_D3DTS_PROJECTION, projection, &error));

    const vlit_d3d_light sun = {VLIT_LIGHT_DIRECTIONAL, .Diffuse = {0.5F, 0.5F, 0.55F},
                                .Specular = {1, 1, 1}, .Direction = {0.5F, -0.8F, 0.3F}};
    VLIT(vlit_d3d_set_light(d3d, SUN, &sun, &error));
    VLIT(vlit_d3d_light_enable(d3d, SUN, true, &error));
    set(VLIT_D3DRS_AMBIENT, 0x00181820);
    set(VLIT_D3DRS_FOGENABLE, true);
    set(VLIT_D3DRS_FOGVERTEXMODE, VLIT_FOG_LINEAR);
    set(VLIT_D3DRS_FOGSTART, vlit_d3d_float_bits(11));
    set(VLIT_D3DRS_FOGEND, vlit_d3d_float_bits(20));
}

static vlit_color hue(float angle)
{
    return (vlit_color){0.55F + 0.45F * cosf(angle), 0.55F + 0.45F * cosf(angle - 2.1F),
                        0.55F + 0.45F * cosf(angle + 2.1F), 1};
}

static void draw_mesh(mesh shape, float x, float z, float tilt)
{
    const float c = cosf(tilt), s = sinf(tilt);
    const float world[16] = {c, s, 0, 0, -s, c, 0, 0, 0, 0, 1, 0, x, 0, z, 1};
    VLIT(vlit_d3d_set_transform(d3d, VLIT_D3DTS_WORLD, world, &error));
    draw_indexed_primitive(
        (draw_call){(int32_t)shape * MESH_VERTICES, 0, MESH_VERTICES, 0, MESH_INDICES});
}

/* As games did to get past eight lights, each place sets its own lamp. */
static void draw_place(int column, int row, float time)
{
    const float x = (float)(2 * column - FIELD + 1), z = (float)(2 * row - FIELD + 1);
    const float phase = time + (float)(3 * column + 5 * row);
    const vlit_d3d_light lamp = {VLIT_LIGHT_POINT,
                                 .Diffuse = hue(phase),
                                 .Position = {x + 0.5F * cosf(phase), 0.8F, z - 0.6F},
                                 .Range = 10,
                                 .Attenuation0 = 0.3F,
                                 .Attenuation2 = 0.5F};
    VLIT(vlit_d3d_set_light(d3d, LAMP, &lamp, &error));
    VLIT(vlit_d3d_light_enable(d3d, LAMP, (column + row) % 3 != 0, &error));

    const vlit_d3d_material material = {hue(x - z), {1, 1, 1, 1}, {0.6F, 0.6F, 0.6F}, .Power = 20};
    VLIT(vlit_d3d_set_material(d3d, &material, &error));
    set(VLIT_D3DRS_DIFFUSEMATERIALSOURCE, VLIT_SOURCE_COLOR1);
    set(VLIT_D3DRS_SPECULARENABLE, false);
    draw_mesh(TILE, x, z, 0);
    set(VLIT_D3DRS_DIFFUSEMATERIALSOURCE, VLIT_SOURCE_MATERIAL);
    set(VLIT_D3DRS_SPECULARENABLE, true);
    draw_mesh((column + row) % 2 ? RING : BALL, x, z, 0.7F * sinf(phase));
}

static void draw_frame(float time)
{
    renderer_begin_frame(&gfx);
    lighting_begin_frame(&gfx);
    vkCmdBindVertexBuffers(gfx.commands, 0, 1, &vertex_buffer.handle, &(VkDeviceSize){0});
    vkCmdBindIndexBuffer(gfx.commands, index_buffer.handle, 0, VK_INDEX_TYPE_UINT16);
    for (int i = 0; i < FIELD * FIELD; i++)
        draw_place(i % FIELD, i / FIELD, time);
    lighting_end_frame(&gfx);
    renderer_submit_frame(&gfx);
}

int main(int argc, char **argv)
{
    if (argc != 2 || argv[1][0] == '-')
        fail("give the name of a PPM file to write");
    renderer_create(&gfx);
    create_meshes();
    lighting_create(&gfx, &vertex_buffer);
    VLIT(vlit_d3d_create(NULL, &d3d, &error));

    set_up_scene();
    for (int frame = 0; frame < FRAMES; frame++)
        draw_frame((float)frame / 2);
    renderer_save(&gfx, argv[1]);

    vlit_d3d_destroy(d3d);
    lighting_destroy(&gfx);
    buffer_destroy(&gfx, &index_buffer);
    buffer_destroy(&gfx, &vertex_buffer);
    renderer_destroy(&gfx);
    return 0;
}
