"""Baking to PLY and GLB."""
import os
import re
import struct
import subprocess
from pathlib import Path

from baked import cross, glb_chunks, read_glb, read_ply
from harness import ENGINE, MODELS, SQUARE, CommandTest, channels, lit_scene, vertex

WORLDS = [[1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 5, 6, 7, 1],
          [0, 0, -2, 0, 0, 3, 0, 0, 4, 0, 0, 0, 1, 2, 3, 1],  # turned and stretched
          [0.6, 0.8, 0, 0, 0.8, -0.6, 0, 0, 0, 0, 1, 0, 0, 0, 9, 1],  # mirrored
          [-1, 0, 0, 0, 0, 1, 0, 0, 0, 0, -1, 0, 0, 0, 0, 1],  # half a turn
          [1, 0, 0.3, 0, 0.5, 1, 0, 0, 0, 0, 1, 0, 0, 1, 0, 1],  # sheared
          [1, 0, 0.3, 0, 0.5, -1, 0, 0, 0, 0, 1, 0, 0, 1, 2, 1]]  # sheared and mirrored
FLAT = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1]
FLAWED = SQUARE.replace("v 0 1 0", "v nan 1 0").replace("vn 0 0 1", "vn 0 0 0")


def srgb(linear):
    return linear * 12.92 if linear <= 0.0031308 else 1.055 * linear ** (1 / 2.4) - 0.055


class BakeTest(CommandTest):
    def bake(self, source, name, *flags):
        path = self.write("scene.json", source) if isinstance(source, dict) else source
        self.vlit("light", path, "-o", name, "--device", "cpu", *flags)
        return self.folder / name

    def both(self, source, *flags):
        return [read_ply(self.bake(source, "out.ply", *flags)),
                read_glb(self.bake(source, "out.glb", *flags))]

    def squares(self, worlds):
        self.write("square.obj", SQUARE)
        return lit_scene(objects=[{"mesh": "square.obj", "world": world} for world in worlds])

    def assert_valid(self, sources):
        """GLTF_VALIDATOR is the folder of Khronos's npm package."""
        paths = [self.bake(source, f"{i}.glb") for i, source in enumerate(sources)]
        run = subprocess.run(["node", Path(__file__).with_name("validate.js"),
                              os.environ["GLTF_VALIDATOR"], *paths], capture_output=True, text=True)
        self.assertEqual(run.stdout + run.stderr, "0 errors, 0 warnings\n" * len(paths))


class Bake(BakeTest):
    def assert_square(self, part, world, z_sign):
        self.assertEqual(len(part.triangles), 2)
        self.assertEqual(sorted(part.texcoords), [(0, 0), (0, 0.25), (1, 0), (1, 0.25)])
        for position, (u, v) in zip(part.positions, part.texcoords):
            for i, sign in enumerate((1, 1, z_sign)):
                expected = u * world[i] + v * 4 * world[4 + i] + world[12 + i]
                self.assertAlmostEqual(position[i], expected * sign, places=5)
        front = [world[8], world[9], world[10] * z_sign]
        for triangle in part.triangles:
            a, b, c = (part.positions[i] for i in triangle)
            face = cross([y - x for x, y in zip(a, b)], [y - x for x, y in zip(a, c)])
            normal = part.normals[triangle[0]]
            self.assertAlmostEqual(max(map(abs, cross(face, normal))), 0, places=5)
            self.assertGreater(sum(x * y for x, y in zip(face, front)), 0)
            self.assertGreater(sum(x * y for x, y in zip(normal, front)), 0)

    def test_parts_faces_texture_coordinates_and_placement_are_kept(self):
        for flags, z_sign in [([], 1), (["--mirror-z", "on"], -1)]:
            for parts in self.both(self.squares(WORLDS), *flags):
                self.assertEqual(len(parts), len(WORLDS))
                for part, world in zip(parts, WORLDS):
                    self.assert_square(part, world, z_sign)

    def test_a_x_file_becomes_right_handed(self):
        mesh = MODELS / "X/test_cube_text.x"
        for source in mesh, lit_scene(objects=[{"mesh": str(mesh)}]):
            kept, mirrored = (read_ply(self.bake(source, "out.ply", *flags))[0].positions
                              for flags in (["--mirror-z", "off"], []))
            self.assertEqual(mirrored, [(x, y, -z) for x, y, z in kept])

    def test_any_left_handed_scene_becomes_right_handed(self):
        shape = lit_scene(objects=[{"shape": "cube", "segments": 1, "translate": [0, 0, 5]}])
        for scene, flags, sign in [(shape, [], -1), (shape, ["--mirror-z", "off"], 1),
                                   ({**shape, "state": {"right_handed": True}}, [], 1),
                                   ({**self.squares(WORLDS[:1]), "view": WORLDS[0]}, [], -1)]:
            for part, in self.both(scene, *flags):
                self.assertGreater(min(sign * z for _, _, z in part.positions), 3)

    def test_instances_share_all_but_their_colours(self):
        document, _ = glb_chunks(self.bake(self.squares(WORLDS[:2]), "out.glb"))
        first, second = (mesh["primitives"][0]["attributes"] for mesh in document["meshes"])
        self.assertEqual([name for name in first if first[name] != second[name]], ["COLOR_0"])
        self.assertIn("KHR_materials_unlit", document["materials"][0]["extensions"])

    def test_colours_are_those_on_screen(self):
        """Unlit, so diffuse is color1 and specular color2. The fog factor is 0.8."""
        vertices = [vertex(color1="0x80c86400", color2="0x00643200")]
        fog = {"mode": "linear", "end": 5}
        scene = lit_scene(state={"lighting": False}, objects=[
            {"vertices": vertices, "state": state}
            for state in ({}, {"specular_enable": True}, {"specular_enable": True, "fog": fog})])
        expected = [(200, 100, 0, 128), (255, 150, 0, 128), (204, 120, 51, 128)]
        ply, glb = self.both(scene, "--fog-color", "0,0,1")
        raw = read_glb(self.bake(scene, "raw.glb", "--fog-color", "0,0,1", "--raw"))
        self.assertEqual([part.colors[0] for part in ply], expected)
        white = read_ply(self.bake(scene, "white.ply", "--fog-color", "white"))
        self.assertEqual(white[2].colors[0], (255, 171, 51, 128))
        for color, linear, stored in zip(expected, glb, raw):
            shown = [*map(srgb, linear.colors[0][:3]), linear.colors[0][3]]
            for i in range(4):
                self.assertAlmostEqual(shown[i] * 255, color[i], places=3)
                self.assertAlmostEqual(stored.colors[0][i] * 255, color[i], places=3)

    def test_opengl_adds_the_specular_output_only_if_it_is_separate(self):
        """Either way the highlight is there once, whatever specular_enable is."""
        scene = lit_scene(dialect="opengl", material={"diffuse": "#400000", "specular": "#203040"},
                          state={"ambient": [0, 0, 0]},
                          lights=[{"type": "directional", "direction": [0, 0, -1],
                                   "diffuse": [1, 1, 1], "specular": [1, 1, 1]}],
                          objects=[{"vertices": [vertex(normal=(0, 0, 1))],
                                    "state": {"separate_specular": separate, "specular_enable": on}}
                                   for separate in (False, True) for on in (False, True)])
        self.assertEqual([part.colors for part in read_ply(self.bake(scene, "out.ply"))],
                         [[(0x60, 0x30, 0x40, 255)]] * 4)

    def test_blended_and_tweened_parts_are_posed(self):
        turn = [0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]
        start = vertex((1, 0, 0), (1, 0, 0))
        scene = lit_scene(objects=[
            {"blend": {"matrices": [WORLDS[0], turn]}, "translate": [0, 0, 1],
             "vertices": [{**start, "weights": [0.5]}]},
            {"tween": 0.5, "vertices": [{**start, "position2": [3, 4, 0], "normal2": [0, 1, 0]}]}])
        for parts in self.both(scene, "--mirror-z", "off"):
            self.assertEqual([list(part.positions[0]) for part in parts],
                             [[3, 3.5, 4.5], [2, 2, 0]])
            for part in parts:
                self.assertEqual([round(x, 4) for x in part.normals[0]], [0.7071, 0.7071, 0])

    def test_every_level_lights_again_as_the_emissive_source(self):
        colors = [(i, 255 - i, i * 7 % 256) for i in range(256)]
        scene = lit_scene(state={"lighting": False}, objects=[{"vertices": [
            vertex((i, 0, 0), color1="#%02x%02x%02x" % color) for i, color in enumerate(colors)]}])
        for name, flags in [("a.ply", []), ("a.glb", []), ("raw.glb", ["--raw"])]:
            rows = self.rows(self.bake(scene, name, *flags), "--emissive-source", "color1", *flags)
            self.assertEqual([channels(row["diffuse"])[:3] for row in rows], colors)

    def test_a_real_mesh_comes_back_in_the_order_of_its_csv(self):
        mesh, matte = MODELS / "OBJ/spider.obj", ["--state", "specular_enable=off", "-d", "cpu"]
        expected = [row["diffuse"][4:] for row in self.rows(mesh, *matte)]
        for name in ("out.ply", "out.glb"):
            self.vlit("light", mesh, "-o", name, *matte)
            rows = self.rows(name, "--emissive-source", "color1")
            self.assertTrue([row["diffuse"][4:] for row in rows] == expected, name)

    def test_data_that_starts_like_a_line_end(self):
        for byte in b"\n\r ":
            x = struct.unpack("<f", bytes([byte, 10, 0x80, 0x3f]))[0]
            scene = lit_scene(objects=[{"vertices": [vertex((x, 0, 1)), vertex()]}])
            rows = self.rows(self.bake(scene, "out.ply"), "--emissive-source", "color1")
            self.assertEqual([row["diffuse"] for row in rows], ["0xffbf0000"] * 2)

    def test_assimp_reads_both_formats(self):
        triangles = sum(len(part.triangles) for part in read_glb(self.bake(ENGINE, "out.glb")))
        vertices = len(self.rows(ENGINE, "-d", "cpu"))
        for path in (self.folder / "out.glb", self.bake(ENGINE, "out.ply")):
            info = subprocess.check_output(["assimp", "info", path, "--raw"], text=True)
            self.assertEqual(int(re.search(r"Vertices: +(\d+)", info)[1]), vertices)
            self.assertEqual(int(re.search(r"Faces: +(\d+)", info)[1]), triangles)

    def test_a_vertex_that_is_not_finite_loses_its_faces(self):
        for part, in self.both(self.write("flawed.obj", FLAWED)):
            self.assertEqual((len(part.positions), len(part.triangles)), (4, 1))
            self.assertTrue(all(0 <= x <= 1 for position in part.positions for x in position))

    def test_names_stay_text(self):
        name = 'é"\\<&> end_header'
        self.write("named.obj", f"o {name}\n{SQUARE}")
        self.both(lit_scene(objects=[{"mesh": "named.obj"}] * 2))
        self.assertIn('é"\\<&>', glb_chunks(self.folder / "out.glb")[0]["nodes"][0]["name"])
        self.assertEqual((self.folder / "out.ply").read_bytes().count(b"end_header"), 1)


class Validator(BakeTest):
    def test_no_error_or_warning(self):
        huge = [x * 1e30 for x in WORLDS[1][:12]] + [0, 0, 0, 1]
        sources = [self.squares(WORLDS + [FLAT, huge]), self.write("flawed.obj", FLAWED), ENGINE,
                   MODELS / "OBJ/spider.obj", MODELS / "X/Testwuson.X", MODELS / "PLY/points.ply",
                   lit_scene(objects=[{"vertices": [vertex(normal=(0, 0, 7))]}, {"shape": "torus"},
                                      {"vertices": [vertex(normal=None)]}])]
        self.assert_valid(sources)
