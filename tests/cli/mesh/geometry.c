/* What colours do not show: winding and made normals. */
#include "cli/triangles.h"
#include "mesh/normals.h"
#include "scene/reader/reader.h"

#include <string.h>

static void every_format_has_the_same_winding(void **state)
{
    (void)state;
    const char *const paths[] = {MODELS "OBJ/cube_with_vertexcolors.obj", MODELS "PLY/cube_uv.ply",
                                 MODELS "STL/triangle.stl", MODELS "X/test.x",
                                 MODELS "glTF2/BoxTextured-glTF-Binary/BoxTextured.glb"};
    for (size_t i = 0; i < TEST_COUNT(paths); i++) {
        scene loaded;
        cli_error error;
        assert_true(scene_load(paths[i], NULL, &loaded, &error));
        assert_true(area_of(loaded.geometries[0]) > 0);
        scene_free(&loaded);
    }
}

static void made_normals_do_not_depend_on_how_faces_were_cut(void **state)
{
    (void)state;
    scene box;
    cli_error error;
    const scene_options round = {.mesh = {.has_crease_angle = true, .crease_angle = 91}};
    assert_true(scene_load(MODELS "OBJ/box.obj", &round, &box, &error));
    const mesh_geometry *geometry = box.geometries[0];
    assert_int_equal(geometry->vertex_count, 8);
    for (size_t i = 0; i < 8; i++) {
        const vlit_vec3 p = geometry->positions[i];
        const float scale = 2 / sqrtf(3);
        assert_near(geometry->normals[i], (vlit_vec3){scale * p.x, scale * p.y, scale * p.z});
    }
    scene_free(&box);
}

/* Along z, with fans for caps. Vertex 2 * i is at the bottom of edge i, and the next at its top. */
static mesh_geometry *prism(uint32_t sides)
{
    const uint32_t ring = 2 * sides;
    mesh_geometry *made = geometry_create(ring + 2, (size_t)2 * ring, GEOMETRY_TEXCOORDS);
    made->positions[ring + 1].z = 1;
    for (uint32_t i = 0; i < ring; i += 2) {
        const float angle = 2 * PI * (float)i / (float)ring;
        made->positions[i] = (vlit_vec3){cosf(angle), sinf(angle), 0};
        made->positions[i + 1] = (vlit_vec3){cosf(angle), sinf(angle), 1};
        const uint32_t next = (i + 2) % ring;
        const uint32_t faces[4][3] = {{i, next, i + 1},
                                      {next, next + 1, i + 1},
                                      {ring, next, i},
                                      {ring + 1, i + 1, next + 1}};
        memcpy(made->indices + (size_t)6 * i, faces, sizeof faces);
    }
    for (size_t i = 0; i < made->vertex_count; i++)
        made->texcoords[2 * i] = (float)i;
    return made;
}

static void made_normals_keep_rims_sharp_and_walls_round(void **state)
{
    (void)state;
    mesh_geometry *can = prism(8);
    assert_true(normals_complete(can, false, MESH_CREASE_ANGLE));
    assert_int_equal(can->vertex_count, 2 * 16 + 2);
    for (size_t i = 0; i < 3 * can->triangle_count; i++) {
        const size_t vertex = can->indices[i];
        const vlit_vec3 p = can->positions[vertex];
        const bool wall = i % 12 < 6;
        assert_near(can->normals[vertex],
                    wall ? (vlit_vec3){p.x, p.y, 0} : (vlit_vec3){0, 0, 2 * p.z - 1});
        const size_t original = (size_t)can->texcoords[2 * vertex];
        assert_near(can->positions[original], p);
        assert_true(vertex == original || vertex >= 18);
    }
    geometry_destroy(can);

    mesh_geometry *nut = prism(6);
    assert_true(normals_complete(nut, true, MESH_CREASE_ANGLE));
    assert_int_equal(nut->vertex_count, 3 * 12 + 2);
    geometry_destroy(nut);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_format_has_the_same_winding),
        cmocka_unit_test(made_normals_do_not_depend_on_how_faces_were_cut),
        cmocka_unit_test(made_normals_keep_rims_sharp_and_walls_round),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
