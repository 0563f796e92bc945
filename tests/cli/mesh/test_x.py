"""DirectX .x: its encodings, frames, skins and animations."""
import math
import struct
import zlib

from harness import MODELS, CommandTest
from samples import CORNERS, X
from shapes import AMBIENT, PNG, UNLIT, ShapeTest

HEADER = X[:17]
HALF = math.sqrt(0.5)


def mesh(*children):
    return X[17:-2] + "".join(children) + "}\n"


def matrix(x=0, y=0, turn=0):
    """`turn` is in degrees about z, from x towards y."""
    c, s = math.cos(math.radians(turn)), math.sin(math.radians(turn))
    return f"{c:f},{s:f},0,0, {-s:f},{c:f},0,0, 0,0,1,0, {x},{y},0,1;;"


def frame(name, place, *children):
    return f"Frame {name} {{ FrameTransformMatrix {{ {place} }} {''.join(children)} }}\n"


def bone(name, weight, offset=matrix(), vertices=(0, 1, 2)):
    return (f'SkinWeights {{ "{name}"; {len(vertices)}; {",".join(map(str, vertices))}; '
            f'{",".join([str(weight)] * len(vertices))}; {offset} }}\n')


def animation(name, kind, first, last):
    """Of the frame f, over 4,800 ticks."""
    count = first.count(",") + 1
    return (f"AnimationSet {name} {{ Animation {{ {{ f }} AnimationKey {{ {kind}; 2; "
            f"0; {count}; {first};;, 4800; {count}; {last};;; }} }} }}\n")


def material(color, name="", texture=None):
    named = f'TextureFilename {{ "{texture}"; }}' if texture else ""
    return f"Material {name} {{ {color};; 8; 0;0;0;; 0;0;0;; {named} }}\n"


def compressed(text, declared=None, encoding="utf-8"):
    """In small blocks, each of which refers back into those before it."""
    body, blocks = text.encode(encoding)[16:], b""
    for at in range(0, len(body), 20):
        packer = zlib.compressobj(wbits=-15, **({"zdict": body[:at]} if at else {}))
        packed = b"CK" + packer.compress(body[at:at + 20]) + packer.flush()
        blocks += struct.pack("<2H", len(body[at:at + 20]), len(packed)) + packed
    return b"xof 0303tzip0032" + struct.pack("<I", declared or 16 + len(body)) + blocks


def integers(*values):
    return struct.pack(f"<HI{len(values)}I", 6, len(values), *values)


def reals(*values, size=32):
    return struct.pack(f"<HI{len(values)}{'f' if size == 32 else 'd'}", 7, len(values), *values)


def binary_object(kind, *data):
    return struct.pack("<HI", 1, len(kind)) + kind + b"\x0a\0" + b"".join(data) + b"\x0b\0"


def binary(size, *children):
    return f"xof 0303bin 00{size}".encode() + binary_object(
        b"Mesh", integers(3), reals(*sum(CORNERS, ()), size=size), integers(1, 3, 0, 1, 2),
        *children)


def textured_binary(texture):
    name = binary_object(b"TextureFilename", struct.pack("<HI", 2, len(texture)), texture)
    return binary(32, binary_object(b"MeshTextureCoords", integers(3), reals(*[0] * 6)),
                  binary_object(b"MeshMaterialList", integers(1, 1, 0),
                                binary_object(b"Material", reals(*[1] * 11), name)))


class AfterThreads(CommandTest):
    def test_a_skin_is_read_after_the_command_has_used_its_threads(self):
        self.vlit("verify", "--device", "cpu", *[str(MODELS / "X/Testwuson.X")] * 2)


class DirectX(ShapeTest):
    def assert_positions(self, text, wanted, *flags):
        parts = self.parts("t.x", HEADER + text, flags)
        self.assert_near([p for part in parts for p in part.positions], wanted)

    def test_encodings(self):
        for content in (X, X.replace("Mesh ", "Mesh\xa0\xa0").replace(";,", ";,\xa0"), binary(32),
                        binary(64), compressed(X)):
            self.assertEqual(self.part("t.x", content).positions, CORNERS)
        self.refused("t.x", compressed(X).replace(b"CK", b"KC"), "block is damaged")
        self.refused("t.x", compressed(X, 2 << 30), "unpacks to more than the limit")

    def test_parts_follow_the_materials_and_vertices_the_corners(self):
        text = (HEADER + material("0;1;0;1", "green") + "Mesh { 4; 0;0;0;, 1;0;0;, 0;1;0;, 1;1;0;;"
                "3; 3;3,2,1;, 3;1,2,0;, 3;2,0,3;; MeshMaterialList { 2; 2; 1,0;"
                + material("1;0;0;1") + "{ green } } }")
        red, green = self.parts("t.x", text, AMBIENT + ["--crease-angle", "180"])
        self.assertEqual(red.positions, [(1, 0, 0), (0, 1, 0), (0, 0, 0), (1, 1, 0)])
        self.assertEqual(green.positions, [(1, 1, 0), (0, 1, 0), (1, 0, 0)])
        self.assertEqual((red.colors[0], green.colors[0]), ((255, 0, 0, 255), (0, 255, 0, 255)))
        self.refused("t.x", text.replace("{ green }", ""), "material 1", "out of range")

    def test_frames_may_refer_to_a_mesh(self):
        self.assert_positions(mesh() + frame("a", matrix(5), "{ m }") + frame("b", matrix(), "{m}"),
                              [(5, 0, 0), (6, 0, 0), (5, 1, 0), *CORNERS])

    def test_a_skin_takes_its_bones_and_not_its_frame(self):
        bones = frame("hip", matrix(turn=90), frame("knee", matrix(3)))
        normals = "MeshNormals { 1; 1;0;0;; 1; 3;0,0,0;; }"
        skinned = mesh(normals, bone("knee", 1, matrix(-1), (0, 1)))
        part = self.part("t.x", HEADER + frame("body", matrix(50), skinned) + bones)
        self.assert_near(part.positions, [(0, 2, 0), (0, 3, 0), (50, 1, 0)])
        self.assert_near(part.normals, [(0, 1, 0), (0, 1, 0), (1, 0, 0)])

    def test_more_than_four_bones_a_vertex(self):
        frames = "".join(frame(f"b{i}", matrix(i)) for i in range(10))
        self.assert_positions(frames + mesh(*(bone(f"b{i}", 0.1) for i in range(10))),
                              [(4.5, 0, 0), (5.5, 0, 0), (4.5, 1, 0)])

    def test_real_characters_stand_upright(self):
        def size(part, axis):
            return max(p[axis] for p in part.positions) - min(p[axis] for p in part.positions)

        bull = self.part(str(MODELS / "X/Testwuson.X"))
        self.assertGreater(size(bull, 2), 2 * size(bull, 1))
        man = self.parts(str(MODELS / "X/BCN_Epileptic.X"))
        heights = sorted((min(p[1] for p in part.positions), max(p[1] for p in part.positions))
                         for part in man)
        for (_, top), (bottom, next_top) in zip(heights, heights[1:]):  # legs, body and head
            self.assertTrue(bottom < top < next_top, heights)
        self.assertTrue(all(size(part, 2) < size(part, 1) for part in man))

    def test_each_kind_of_key(self):
        turned = [(2, 0, 0), (2 + HALF, HALF, 0), (2 - HALF, HALF, 0)]
        for kind, first, last, wanted in [
            (0, "1,0,0,0", f"{HALF},0,0,{-HALF}", turned),
            (1, "1,1,1", "3,5,1", [(2, 0, 0), (4, 0, 0), (2, 3, 0)]),
            (2, "0,0,0", "0,0,8", [(0, 0, 4), (1, 0, 4), (0, 1, 4)]),
            (4, matrix(), matrix(4, turn=90), turned),
        ]:
            text = frame("f", matrix(2), mesh()) + animation("a", kind, first, last)
            self.assert_positions(text, wanted, "--time", "0.5")
            self.assert_positions("AnimTicksPerSecond { 1200; }" + text, wanted, "--time", "2")
        self.refused("t.x", HEADER + text + animation("b", 1, "1,1,1", "1,1,1"), '"a", "b"',
                     flags=["--animation", "c"])

    def test_vertex_colours_and_declared_data(self):
        colors = mesh("MeshVertexColors { 1; 1; 1;0;0;1;;; }")
        self.assertEqual(self.diffuse("t.x", HEADER + colors, UNLIT),
                         ["0xffffffff", "0xffff0000", "0xffffffff"])
        words = struct.unpack("<9I", struct.pack("<8fI", 9, 9, 9, 0, 1, 0, 0.5, 0.25, 0xff102030))
        declared = ("DeclData { 4; 2;0;6;0;, 2;0;3;0;, 1;0;5;0;, 4;0;10;0;; 27; "
                    + ",".join(map(str, words * 3)) + "; }")
        part = self.part("t.x", HEADER + mesh(declared), UNLIT)
        self.assertEqual((part.normals[2], part.texcoords[2], part.colors[2], self.warnings),
                         ((0, 1, 0), (0.5, 0.75), (16, 32, 48, 255), ""))

    def test_fvf_data_with_or_without_its_positions(self):
        """A normal, a point size, two colours, and two sets of texture coordinates."""
        words = struct.unpack("<11I", struct.pack("<4f2I5f", 0, 1, 0, 9, 0x80102030, 0xff405060,
                                                  0.5, 0.25, 9, 9, 9))
        for vertex in words, (7, 7, 7, *words):
            listed = ",".join(map(str, vertex * 3))
            data = f"FVFData {{ {0x402f2}; {3 * len(vertex)}; {listed}; }}"
            flags = UNLIT + ["--state", "specular_enable=off"]
            part = self.part("t.x", HEADER + mesh(data), flags)
            self.assertEqual((part.positions, part.normals[2], part.texcoords[2], part.colors[2]),
                             (CORNERS, (0, 1, 0), (0.5, 0.75), (16, 32, 48, 128)))
            self.assertEqual(self.rows("t.x", None, UNLIT)[2][3], "0xff405060")
            self.assertEqual(self.warnings, "")

    def test_a_texture_from_its_authors_machine(self):
        self.write("skin.png", PNG)
        text = HEADER + mesh("MeshTextureCoords { 3; 0;0;, 1;0;, 0;1;; } MeshMaterialList { 1;1;0;",
                             material("1;1;1;0.5", texture="C:\\\\art\\\\Skin.png"), "}")
        self.assertEqual(self.baked_material("t.x", text)[0]["alphaMode"], "BLEND")
        self.assertIn(PNG, (self.folder / "out.glb").read_bytes())

    def test_one_warning_names_what_is_not_read(self):
        self.assert_positions("PatchMesh { 0; 0; }" + mesh(
            "FVFData { 64; 1; 0; }", bone("lost", 1), "MeshMaterialList { 1;1;0; {gone} }"),
            CORNERS)
        self.assert_ignored("PatchMesh", "FVFData", '"lost"', '"gone"')
