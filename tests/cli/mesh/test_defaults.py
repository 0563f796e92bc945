"""What writers mean by the odd things that they write, in each format that can have them."""
from harness import OBJ
from samples import CORNERS, STL, X, binary_stl, ply_header
from shapes import AMBIENT, PLAIN, PNG, UNLIT, ShapeTest
from test_gltf import Model
from test_ply import XYZ, ply, rgb
from test_x import HEADER, textured_binary, compressed, material, mesh

PAINTED = "mtllib m.mtl\nusemtl m\n"
MAPPED = "vt 0 0\n" + OBJ.replace("1 2 3", "1/1 2/1 3/1")


def painted_x(color, texture=None):
    return HEADER + mesh("MeshTextureCoords { 3; 0;0;, 1;0;, 0;1;; } MeshMaterialList { 1;1;0;",
                         material(color, texture=texture), "}")


def painted_ply(names, values):
    return ply(vertex=(XYZ, CORNERS), material=(names, [values]))


class Materials(ShapeTest):
    def color(self, name, content):
        return self.part(name, content, AMBIENT).colors[0]

    def test_matte_black_stays_black(self):
        self.write("m.mtl", "newmtl m\nKd 0 0 0\n")
        black = Model().paint(pbrMetallicRoughness={"baseColorFactor": [0, 0, 0, 1]})
        for name, content in [("t.obj", PAINTED + OBJ), ("t.x", painted_x("0;0;0;1")),
                              ("t.ply", painted_ply(rgb("float")[1:], (0, 0, 0))),
                              ("t.gltf", black)]:
            self.assertEqual(self.color(name, content), (0, 0, 0, 255), name)

    def test_a_whole_material_is_not_meant_to_be_invisible(self):
        self.write("m.mtl", "newmtl m\nKd 1 0 0\nTr 1.000\n")
        solid = b"COLOR=\xff\0\0\0".ljust(80) + binary_stl()[80:-1] + b"\x80"
        clear = painted_ply("float opacity" + rgb("float"), (0, 1, 0, 0))
        for name, content in [("t.obj", PAINTED + OBJ), ("t.x", painted_x("1;0;0;0")),
                              ("t.ply", clear), ("t.stl", solid)]:
            self.assertEqual(self.color(name, content), (255, 0, 0, 255), name)
            self.assertNotIn("alphaMode", self.baked_material(name)[0])

    def test_other_transparency_is_kept(self):
        for lines, alpha in [("Tr 0.8", 51), ("Tr 0", 255), ("d 0", 0), ("d 0\nTr 1", 0),
                             ("Tr 1\nd 0.2", 51), ("d 1\nTr 0.5", 255)]:
            self.write("m.mtl", f"newmtl m\n{lines}\n")
            self.assertEqual(self.color("t.obj", PAINTED + OBJ)[3], alpha, lines)

    def test_faces_before_a_usemtl_or_after_an_empty_one_have_no_material(self):
        self.write("m.mtl", "newmtl m\nKd 1 0 0\n")
        text = f"mtllib m.mtl\n{OBJ}usemtl m\nf 1 2 3\nusemtl \nf 1 2 3\n"
        self.assertEqual([part.colors[0] for part in self.parts("t.obj", text, AMBIENT)],
                         [PLAIN, (255, 0, 0, 255), PLAIN])
        self.assertEqual(self.warnings, "")

    def test_materials_from_0_to_255(self):
        self.write("m.mtl", "newmtl m\nKd 1 0 2\nnewmtl other\nKd 200 100 0\n")
        self.assertEqual(self.color("t.obj", PAINTED + OBJ), (1, 0, 2, 255))
        self.assertEqual(self.color("t.x", painted_x("200;100;0;255")), (200, 100, 0, 255))


class VertexColours(ShapeTest):
    def files(self, colors):
        obj = "".join("v {} {} {} {} {} {}\n".format(*p, *c) for p, c in zip(CORNERS, colors))
        listed = ",".join("{};{};{};{};1;".format(i, *c) for i, c in enumerate(colors))
        return [("t.obj", obj + "f 1 2 3\n"),
                ("t.x", HEADER + mesh(f"MeshVertexColors {{ 3; {listed}; }}")),
                ("t.ply", ply(vertex=(XYZ + rgb("float"),
                                      [p + c for p, c in zip(CORNERS, colors)])))]

    def test_the_whole_file_decides_that_255_is_full(self):
        for name, content in self.files([(1, 0, 1), (200, 100.2, 0), (0, 3, 0)]):
            self.assertEqual(self.part(name, content, UNLIT).colors,
                             [(1, 0, 1, 255), (200, 100, 0, 255), (0, 3, 0, 255)], name)
            self.assertEqual(self.warnings, "")

    def test_colours_a_little_above_1_are_kept(self):
        dim = ["--light", "point,diffuse=0,0,0", "--ambient", "0.2,0.2,0.2"]
        for colors, wanted in [([(2, 1, 3)] * 3, (102, 51, 153, 255)),
                               ([(5, 0.2, 0.4)] + [(0.5, 0.5, 0.5)] * 2, (255, 10, 20, 255))]:
            for name, content in self.files(colors):
                self.assertEqual(self.part(name, content, dim).colors[0], wanted, name)

    def test_vertices_without_a_colour_take_their_material(self):
        self.write("m.mtl", "newmtl m\nKd 0 0 1\n")
        red, blue = (255, 0, 0, 255), (0, 0, 255, 255)
        text = (PAINTED + OBJ + "o coloured\nv 0 0 1 1 0 0\nv 1 0 1 1 0 0\nv 0 1 1 1 0 0\n"
                "f 4 5 6\no mixed\nv 0 1 2\nf 4 5 7\n")
        self.assertEqual([part.colors for part in self.parts("t.obj", text, AMBIENT)],
                         [[blue] * 3, [red] * 3, [red, red, blue]])


class Spellings(ShapeTest):
    def test_normals_that_windows_prints_as_not_a_number_are_made_anew(self):
        names = "".join(f"property float n{axis}\n" for axis in "xyz")
        for nan in "-nan(ind)", "nan(snan)", "-1.#IND", "-1.#IND00", "1.#QNAN0", "1.#INF00e+000":
            normal = " ".join([nan] * 3)
            rows = "".join(f"{x} {y} {z} {normal}\n" for x, y, z in CORNERS)
            for name, content in [
                    ("t.obj", f"vn {normal} # none\n" + OBJ.replace("1 2 3", "1//1 2//1 3//1")),
                    ("t.ply", ply_header(extra=names) + rows + "3 0 1 2\n"),
                    ("t.stl", STL.replace("0 0 1", normal)),
                    ("t.x", HEADER + mesh(f"MeshNormals {{ 1; {nan};{nan};{nan};; 1;3;0,0,0;;}}"))]:
                self.assertEqual(self.part(name, content).normals, [(0, 0, 1)] * 3, (name, nan))

    def test_spare_bytes_after_a_binary_stl(self):
        for tail in bytes(49), bytes(50), b"endsolid" * 500:
            self.assertEqual(self.part("t.stl", binary_stl() + tail).positions, CORNERS)
        self.assert_ignored("4000 bytes")
        long_text = STL.replace("endsolid t", (STL[8:-11] * 40) + "endsolid t")
        for encoding in "utf-16", "utf-32", "utf-32-be":
            self.assertEqual(len(self.part("t.stl", long_text.encode(encoding)).triangles), 41)


class Encodings(ShapeTest):
    """The second byte of the first letter is a backslash in Shift-JIS."""
    NAME = "\u8868\u9762\\\u77f3.png"

    def setUp(self):
        super().setUp()
        self.write(self.NAME.replace("\\", "/"), PNG)

    def has_texture(self, name, *flags):
        return PNG in self.bake(name, None, flags, "out.glb").read_bytes()

    def test_a_texture_in_a_folder_with_japanese_names(self):
        text = painted_x("1;1;1;1", self.NAME)
        self.write("t.x", text.encode("cp932"))
        self.write("packed.x", compressed(text, encoding="cp932"))
        self.write("binary.x", textured_binary(self.NAME.encode("cp932")))
        self.write("t.obj", PAINTED + MAPPED)
        self.write("m.mtl", f"newmtl m\nmap_Kd {self.NAME}\n".encode("cp932"))
        cloud = ply(vertex=(XYZ + ",float s,float t", [(0, 0, 0, 0, 0)]), form="binary_big_endian")
        comment = f"comment TextureFile {self.NAME}\nelement".encode("cp932")
        self.write("t.ply", cloud.replace(b"element", comment))
        for name in "t.x", "packed.x", "binary.x", "t.obj", "t.ply":
            with self.subTest(name):
                self.assertTrue(self.has_texture(name, "--encoding", "cp932"))
                self.assertEqual(self.warnings, "")
                self.assertFalse(self.has_texture(name))
                self.assertIn("give --encoding cp932", self.warnings)
        self.assertFalse(self.has_texture("t.x", "--encoding", "shift_jis"))
        self.assertIn("need cp932", self.warnings)

    def test_unicode_is_left_alone_and_a_scene_is_decoded_too(self):
        self.write("\u77f3.x", painted_x("1;1;1;1", self.NAME))
        self.write("s.json", '{"objects": [{"mesh": "\u77f3.x"}]}'.encode("cp932"))
        self.assertTrue(self.has_texture("s.json", "--encoding", "CP932"))

    def test_a_plain_name_that_is_missing_gets_no_such_advice(self):
        self.write("t.x", (painted_x("1;1;1;1", "gone.png") + "// caf\xe9").encode("cp1252"))
        self.assertFalse(self.has_texture("t.x"))
        self.assertNotIn("encoding", self.warnings)

    def test_an_unknown_encoding(self):
        self.refused("t.x", X, "--encoding is 'japanese'", "cp932", flags=["--encoding=japanese"])
