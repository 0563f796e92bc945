"""PLY: strips, colours, and the names of properties."""
import struct

from samples import CORNERS, PLY, binary_ply
from shapes import AMBIENT, PNG, UNLIT, ShapeTest

TYPES = {"char": "b", "uchar": "B", "short": "h", "ushort": "H", "int": "i", "uint": "I",
         "float": "f", "double": "d"}
FORMS = {"ascii": "", "binary_little_endian": "<", "binary_big_endian": ">"}
XYZ = "float x,float y,float z"
INDICES = "list vertex_indices"
SQUARE = [*CORNERS, (1, 1, 0)]
RED, BLUE = (255, 0, 0, 255), (0, 0, 255, 255)


def ply(form="ascii", **elements):
    """Each element is its properties and its rows. A list is of ints, and is written with its
    length."""
    header, body = f"ply\nformat {form} 1.0\n", b""
    for name, (properties, rows) in elements.items():
        header += f"element {name} {len(rows)}\n"
        header += "".join(f"property {p.replace('list', 'list int int')}\n"
                          for p in properties.split(","))
        for row in rows:
            values = []
            for words, value in zip(properties.split(","), row):
                values += ([("i", x) for x in (len(value), *value)] if words.startswith("list")
                           else [(TYPES[words.split()[0]], value)])
            body += (b"".join(struct.pack(FORMS[form] + kind, x) for kind, x in values)
                     if FORMS[form] else (" ".join(str(x) for _, x in values) + "\n").encode())
    return (header + "end_header\n").encode() + body


def rgb(kind, prefix=""):
    return "".join(f",{kind} {prefix}{name}" for name in ("red", "green", "blue"))


class Ply(ShapeTest):
    def test_strips_with_restarts_and_joins(self):
        ladder = [(i % 2, i // 2, 0) for i in range(8)]
        for form in FORMS:
            strips = [[(0, 1, 2, 3, -1, 4, 5, 6)], [(2, 3, 4, 5, 5, 5, 5, 7, 6)]]
            part = self.part("t.ply", ply(form, vertex=(XYZ, ladder), tristrips=(INDICES, strips)))
            self.assertEqual(part.triangles, [(0, 1, 2), (2, 1, 3), (4, 5, 6), (2, 3, 4), (4, 3, 5),
                                              (5, 7, 6)])

    def test_colours_of_every_type_in_every_form(self):
        stored = {"char": (-56, 100, 0), "ushort": (51400, 25700, 0),
                  "float": (200 / 255, 100 / 255, 0), "double": (200 / 255, 100 / 255, 0)}
        for form in FORMS:
            for kind in TYPES:
                with self.subTest(form=form, kind=kind):
                    row = (0, 0, 0, *stored.get(kind, (200, 100, 0)))
                    content = ply(form, vertex=(XYZ + rgb(kind), [row]))
                    self.assertEqual(self.diffuse("t.ply", content, UNLIT), ["0xffc86400"])

    def test_copies_for_the_colours_of_faces_follow_the_files_own(self):
        faces = [[(0, 1, 2), *RED[:3]], [(2, 1, 3), *BLUE[:3]], [(3, 1, 2), *BLUE[:3]]]
        for form in FORMS:
            content = ply(form, face=(INDICES + rgb("uchar"), faces), vertex=(XYZ, SQUARE))
            part = self.part("t.ply", content, UNLIT + ["--crease-angle", "180"])
            self.assertEqual(part.positions, [*SQUARE, SQUARE[2], SQUARE[1]])
            self.assertEqual(part.colors, [RED] * 3 + [BLUE] * 3)
            self.assertEqual(part.triangles, [(0, 1, 2), (4, 5, 3), (3, 5, 4)])

    def test_a_vertex_is_split_at_a_seam_and_stays_smooth(self):
        tent = [*CORNERS, (1, 1, 0.25)]
        faces = [[(0, 1, 2), (0, 0, 1, 0, 0, 1)], [(2, 1, 3), (0, 1, 5, 5, 1, 1)]]
        for form in FORMS:
            content = ply(form, vertex=(XYZ, tent), face=(INDICES + ",list texcoord", faces))
            part = self.part("t.ply", content)
            self.assertEqual(part.positions, [*tent, tent[1]])
            self.assertEqual(part.texcoords, [(0, 0), (1, 0), (0, 1), (1, 1), (5, 5)])
            self.assertEqual(part.triangles, [(0, 1, 2), (2, 4, 3)])
            self.assertEqual(part.normals[4], part.normals[1])

    def test_a_polygons_corners_keep_their_coordinates_and_its_texture(self):
        self.write("my wall.png", PNG)
        faces = [[(0, 1, 3, 2), (0, 0, 2, 0, 2, 2, 0, 2)]]
        content = ply(vertex=(XYZ, SQUARE), face=(INDICES + ",list texcoord", faces))
        content = content.replace(b"element", b"comment TextureFile my wall.png\nelement", 1)
        self.assertEqual(self.part("t.ply", content).texcoords, [(0, 0), (2, 0), (0, 2), (2, 2)])
        self.baked_material("t.ply")
        self.assertIn(PNG, (self.folder / "out.glb").read_bytes())

    def test_other_names_of_properties(self):
        for normal, color in [("normal_x normal_y normal_z", "r g b"), ("NX NY NZ", "R G B")]:
            names = XYZ + "".join(f",float {name}" for name in f"{normal} {color}".split())
            part = self.part("t.ply", ply(vertex=(names, [(0, 0, 0, 0, 1, 0, 1, 0, 0)])), UNLIT)
            self.assertEqual((part.normals, part.colors), ([(0, 1, 0)], [RED]))

    def test_a_material_and_its_power(self):
        names = ("float specular_power,float opacity" + rgb("uchar", "diffuse_")
                 + rgb("float", "specular_"))
        vertex = (XYZ + ",float nx,float ny,float nz", [(0, 0, -5, 0.6, 0, 0.8)])
        self.write("t.ply", ply(vertex=vertex, material=(names, [(2, 0.2, 255, 51, 0, 1, 1, 1)])))
        self.assertEqual(self.diffuse("t.ply", None, AMBIENT), ["0x33ff3300"])
        light = {"type": "directional", "direction": [0, 0, -1], "specular": [1, 1, 1]}
        row, = self.rows("s.json", {"objects": [{"mesh": "t.ply"}], "lights": [light],
                                    "state": {"specular_enable": True}})
        self.assertEqual(row[3][4:], "a3a3a3")  # 0.8 squared

    def test_a_header_line_that_is_not_known_is_named(self):
        self.parts("t.ply", binary_ply(extra="propery uchar red\n\nobj_info a\n"))
        self.assert_ignored('line "propery"')
        self.parts("t.ply", PLY.replace("element vertex", "Made by hand\nelement vertex"))
        self.assertEqual(self.warnings, "")
        self.refused("t.ply", PLY.replace("property list", "property\xa0list"), ":8:", "no-break")

    def test_one_warning_names_what_is_not_read(self):
        self.parts("t.ply", ply(
            vertex=(XYZ + rgb("short") + ",float f_dc_0", [(*c, 999, 0, 0, 0) for c in CORNERS]),
            face=(INDICES + rgb("uchar"), [[(0, 1, 2), 1, 2, 3]]), range_grid=("int a", [[0]]),
            material=("float red", [[1], [0]])))
        self.assert_ignored("f_dc_0", "range_grid", "colours of faces", "outside 0 to 255",
                            "every material but the first")
