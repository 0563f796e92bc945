"""OBJ with its materials, STL's colours, and the cutting of polygons."""
import struct

from bake.baked import cross
from harness import OBJ
from samples import binary_stl
from shapes import AMBIENT, PLAIN, PNG, UNLIT, ShapeTest

PAINTED = "mtllib m.mtl\nusemtl m\n"


class Obj(ShapeTest):
    def test_faces_may_name_texture_coordinates_that_it_lacks(self):
        plain = self.part("t.obj", OBJ)
        for corners in ("1/1 2/2 3/3", "1/-1 2/-2 3/-3", "1/0 2/0 3/0"):
            self.assertEqual(self.part("t.obj", OBJ.replace("1 2 3", corners)), plain)
        part = self.part("t.obj", "vt 1 1\nvn 1 0 0\n" + OBJ.replace("1 2 3", "1/1/1 2/2/1 3/3/1"))
        self.assertEqual(part.texcoords, [(1, 1), (0, 0), (0, 0)])
        self.assertEqual(part.normals, [(1, 0, 0)] * 3)
        self.assert_ignored("texture coordinates")

    def test_parts_follow_groups_and_materials_and_vertices_the_corners(self):
        self.write("m.mtl", "newmtl a\nKd 0.2\nTr 0.6\nnewmtl b\nKd 0 0 1\n")
        text = "mtllib m.mtl\n" + OBJ + "usemtl a\nf 3 1 2\ng x\nf 2 3 1\nusemtl a\nf 1 2 3\n"
        parts = self.parts("t.obj", text, AMBIENT)
        self.assertEqual([(p.positions[0], len(p.positions), p.colors[0]) for p in parts],
                         [((0, 0, 0), 3, PLAIN), ((0, 1, 0), 3, (51, 51, 51, 102)),
                          ((1, 0, 0), 3, (51, 51, 51, 102))])

    def polygon(self, corners):
        text = "".join(f"v {x} {y} {z}\n" for x, y, z in corners)
        return self.part("t.obj", text + "f " + " ".join(str(i + 1) for i in range(len(corners))))

    def test_convex_polygons_keep_their_diagonals(self):
        corners = [(0, 0, 0), (2, 0, 0), (3, 2, 0), (1, 3, 0), (-1, 2, 0)]
        self.assertEqual(self.polygon(corners[:4]).triangles, [(0, 1, 2), (0, 2, 3)])
        self.assertEqual(self.polygon(corners).triangles, [(4, 0, 1), (4, 1, 2), (4, 2, 3)])

    def test_concave_polygons_are_covered_exactly_from_any_corner_in_any_plane(self):
        dart = [(0, 0), (4, 0), (1, 1), (0, 4)]
        comb = [(0, 0), (2, 0), (5, 0), (5, 3), (4, 3), (4, 1), (3, 1), (3, 3), (2, 3), (2, 1),
                (1, 1), (1, 3), (0, 3)]
        for outline, area in [(dart, 4), (comb, 11), (comb[::-1], 11)]:
            for start in range(len(outline)):
                turned = outline[start:] + outline[:start]
                part = self.polygon([(x, y, 0, x, y)[start % 3:][:3] for x, y in turned])
                edges = [[[p - q for p, q in zip(part.positions[i], part.positions[a])]
                          for i in (b, c)] for a, b, c in part.triangles]
                self.assertEqual(sum(abs(sum(cross(*pair))) for pair in edges), 2 * area)

    def test_a_texture_and_its_options(self):
        self.write("mats/my skin.png", PNG)
        self.write("mats/m.mtl",
                   "newmtl m\nmap_Kd -bm 1 -s 2 4 -o 0.5 0.25 0 -clamp on my skin.png\n"
                   "map_d my skin.png\nnewmtl unused\nmap_Kd gone.png\n")
        text = "mtllib mats/m.mtl\nusemtl m\nvt 0 0\n" + OBJ.replace("1 2 3", "1/1 2/1 3/1")
        material, baked = self.baked_material("t.obj", text)
        info = material["pbrMetallicRoughness"]["baseColorTexture"]
        transform = info["extensions"]["KHR_texture_transform"]
        self.assertEqual((transform["scale"], transform["offset"]), ([2, 4], [0.5, -3.25]))
        self.assertEqual((material["alphaMode"], baked["samplers"][0]["wrapS"], self.warnings),
                         ("BLEND", 33071, ""))

    def test_one_warning_names_what_is_not_read(self):
        self.write("m.mtl", "newmtl m\nKd spectral a.rfl\nKs 1 1 1\nillum 1\nbump b\nbump c")
        self.parts("t.obj", f"{PAINTED}s 1\ncurv 0 1 1 2\n#MRGB ffff0000\n{OBJ}usemtl n\nf 1 2 3")
        self.assert_ignored("spectral", "illum", "bump", "smoothing", "curv", "MRGB", '"n"')
        self.assertEqual(self.warnings.count("bump"), 1)

    def test_a_library_with_a_bad_number(self):
        self.write("m.mtl", "newmtl m\nKd 1 O 0\n")
        self.refused("t.obj", PAINTED + OBJ, 'm.mtl:2: "O" is not a number', flags=UNLIT)


class Stl(ShapeTest):
    def test_both_conventions_for_colours(self):
        magics = b"COLOR=\x10\x20\x30\xff"
        for title, bits, wanted in [(b"", 0x8000 | 31, "0xff0000ff"), (b"", 0xfc00, "0xffff0000"),
                                    (magics, 31, "0xffff0000"), (magics, 0x8000, "0xff102030")]:
            content = title.ljust(80) + binary_stl()[80:-2] + struct.pack("<H", bits)
            self.assertEqual(self.diffuse("t.stl", content, UNLIT), [wanted] * 3)
