"""Blending, tweening and the opengl dialect in scene files. The colours are worked out by hand."""
from harness import OBJ, ReaderTest

STAY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]
TURN = [0, 0, 1, 0, 0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 0, 1]  # takes -z to +x
FACING = {"position": [0, 0, 1], "normal": [0, 0, -1]}
SECOND = {"position2": [0, 0, 5], "normal2": [1, 0, 0]}
# Red shows the -z of a normal, and green its +x.
LIGHTS = [{"type": "directional", "diffuse": [1, 0, 0], "direction": [0, 0, 1]},
          {"type": "directional", "diffuse": [0, 1, 0], "direction": [-1, 0, 0]}]


def scene(*vertices, **keys):
    return {"lights": LIGHTS, "material": {"diffuse": [1, 1, 1]},
            "objects": [{"vertices": [{**FACING, **own} for own in vertices or [{}]], **keys}]}


def blended(*vertices, matrices=(STAY, TURN), **keys):
    return scene(*vertices, blend={"matrices": matrices}, **keys)


class Poses(ReaderTest):
    def test_each_vertex_has_influences_of_its_own(self):
        cases = [({"weights": [0.2]}, "0xff33cc00"), ({"weights": [0.2, 0.4]}, "0xff336600"),
                 ({"indices": [1]}, "0xff00ff00"), ({"indices": [1], "weights": []}, "0xff00ff00"),
                 ({"indices": [1], "weights": [0.4]}, "0xff006600"),
                 ({"indices": [1, 0, 1, 0], "weights": [0.1, 0.3, 0.1]}, "0xffcc3300"),
                 ({"indices": [255, 1], "weights": [0]}, "0xff00ff00"),
                 ({"indices": [0, 255], "weights": [1]}, "0xffff0000"),
                 ({"indices": [0, 1, 255], "weights": [0.2, 0.8]}, "0xff33cc00"),
                 ({"weights": ["nan"]}, "0x00000000")]
        self.assertEqual(self.diffuse("s.json", blended(*(keys for keys, _ in cases))),
                         [color for _, color in cases])
        for keys, color in cases:
            with self.subTest(keys):
                self.assertEqual(self.diffuse("s.json", blended(keys)), [color])

    def test_the_last_of_the_most_matrices(self):
        text = blended({"indices": [65535]}, matrices=[STAY] * 65535 + [TURN])
        self.assertEqual(self.diffuse("s.json", text), ["0xff00ff00"])

    def test_the_pose_comes_before_the_world(self):
        shift = STAY[:12] + [0, 0, 1, 1]
        text = blended({"indices": [0]}, matrices=[shift], world=STAY[:10] + [3] + STAY[11:],
                       state={"fog": {"mode": "linear", "end": 10}})
        self.assertEqual(self.rows("s.json", text)[0][3], "0x66000000")

    def test_a_tween_moves_positions_and_normals(self):
        text = scene(SECOND, tween=0.2, state={"fog": {"mode": "linear", "end": 9}})
        self.assertEqual(self.rows("s.json", text)[0][2:], ["0xffcc3300", "0xcc000000"])

    def test_causes(self):
        for text, cause in [
            (blended({}), "vertices[0].weights has 0; it needs one for each of the object's"),
            (blended({"weights": [0]}, {"weights": [0, 0, 0]}), "vertices[1].weights has 3"),
            (blended({"indices": [0, 1, 0], "weights": [1]}), "the indices, which are 3"),
            (blended({"weights": [0] * 5}), "weights is a list of 5"),
            (blended({"indices": [0, 2], "weights": [0.5]}), "indices[1] is 2 and has a weight"),
            (blended({"indices": [-1]}), "indices[0] is -1"),
            (blended({"indices": [0.5]}), "indices[0] is 0.5"),
            (blended({"indices": []}), "1 to 4"), (blended({"indices": [0] * 5}), "1 to 4"),
            (blended({"weights": [1]}, matrices=[STAY]), "2 to 4, not 1"),
            (blended({"weights": [1]}, matrices=[STAY] * 5), "2 to 4, not 5"),
            (blended(matrices=[]), "blend.matrices is a list of 0"),
            (blended(matrices=STAY), "blend.matrices[0] is 1; it must be 16 numbers"),
            (blended(matrices=[STAY, STAY[1:]]), "blend.matrices[1] is a list of 15"),
            (blended(matrices=[STAY, STAY[1:] + ["nan"]]), "blend.matrices[1][15]"),
            (blended(matrices=[0] * 65537), "the limit is 65536"),
            (scene(blend={}), "blend.matrices is missing"),
            (blended(tween=0), 'tween cannot go with "blend"'),
            (scene({"weights": [1]}), 'weights goes only with a "blend"'),
            (scene({**SECOND, "indices": [0]}, tween=0), 'indices goes only with a "blend"'),
            (scene(SECOND), 'position2 goes only with a "tween"'),
            (scene(tween=0), "position2 is missing"), (scene(SECOND, tween="inf"), "finite"),
            (scene({"position2": [0, 0, 0]}, tween=0), "normal2 is missing"),
            ({"objects": [{"shape": "cube", "tween": 1}]}, 'tween goes only with "vertices"'),
            (scene(time=1), 'time goes only with "mesh"'),
        ]:
            with self.subTest(cause):
                self.refused("s.json", text, cause)


class OpenGL(ReaderTest):
    def lit(self, light, vertex=None, flags=(), **keys):
        vertex = vertex or {"position": [0, 0, -1], "color1": "#ff0000"}
        text = {"dialect": "opengl", "lights": [light], "objects": [{"vertices": [vertex]}], **keys}
        return self.rows("s.json", text, flags)[0][2:]

    def test_what_is_left_out_is_as_in_opengl(self):
        """0.2 * 0.2 + 0.8, with no normal and with no use for the vertex's colour."""
        light = {"type": "directional", "diffuse": [1, 0, 0], "direction": [0, 0, -1]}
        self.assertEqual(self.lit(light), ["0xffd60a0a", "0xff000000"])
        self.assertEqual(self.lit(light, dialect="d3d9", flags=["--dialect", "opengl"])[0],
                         "0xffd60a0a")

    def test_a_mesh_without_a_material_gets_opengl_s(self):
        self.write("m.obj", OBJ)
        self.assertEqual(self.diffuse("s.json", {"dialect": "opengl",
                                                 "objects": [{"mesh": "m.obj"}]})[0], "0xff0a0a0a")

    def test_a_spot_is_even_unless_it_has_an_exponent(self):
        light = {"type": "spot", "diffuse": [1, 0, 0], "direction": [0, 3, -4], "phi": 2}
        self.assertEqual(self.lit(light)[0], "0xffd60a0a")
        self.assertEqual(self.lit({**light, "falloff": 1})[0], "0xffad0a0a")
        self.refused("s.json", {"dialect": "opengl", "lights": [{**light, "phi": 4}],
                                "objects": [{"shape": "cube"}]}, "lights[0].phi is 4")

    def test_the_viewer_is_infinite_and_the_highlight_has_two_places(self):
        light = {"type": "directional", "specular": [0, 0.4, 0], "direction": [0, 0, -1]}
        keys = {"vertex": {"position": [9, 0, -1]}, "material": {"specular": "#fff", "power": 50}}
        self.assertEqual(self.lit(light, **keys), ["0xff0a700a", "0xff000000"])
        self.assertEqual(self.lit(light, state={"separate_specular": True}, **keys),
                         ["0xff0a0a0a", "0xff006600"])

    def test_rescaling_and_back_faces_work_in_each_dialect(self):
        for dialect in ("d3d9", "opengl"):
            with self.subTest(dialect):
                text = {**scene({"normal": [0, 0, 0.4]}, scale=4), "dialect": dialect,
                        "state": {"ambient": [0, 0, 0], "rescale_normals": True}}
                self.assertEqual(self.diffuse("s.json", text, ["--state", "back_face=on"]),
                                 ["0xff660000"])
                self.assertEqual(self.warnings, "")
