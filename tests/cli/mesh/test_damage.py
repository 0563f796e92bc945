"""Damaged files, and files past the limits."""
import os
import resource
import struct

from harness import MODELS, OBJ, ReaderTest
from samples import PLY, STL, X, binary_ply, binary_stl, glb, gltf, ply_header, take_buffer

BILLIONS = 2_000_000_000


def saw(count):
    """One polygon, with every other corner concave."""
    points = [(i, i % 2) for i in range(count - 2)] + [(count, 9), (0, 9)]
    header = ply_header("binary_little_endian", count).replace("list uchar", "list int")
    return (header.encode() + b"".join(struct.pack("<3f", x, y, 0) for x, y in points)
            + struct.pack(f"<{count + 1}i", count, *range(count)))


class Damage(ReaderTest):
    def test_no_vertices(self):
        for name, content in [("t.obj", ""), ("t.obj", "# nothing\n"), ("t.obj", "<html>\n"),
                              ("t.ply", ply_header(vertices=0, faces=0)), ("t.x", X[:17]),
                              ("t.stl", "solid\nendsolid\n"), ("t.stl", binary_stl(0)[:84]),
                              ("t.gltf", {"asset": {"version": "2.0"}})]:
            with self.subTest(content):
                self.refused(name, content, "no vertices")

    def test_cut_short(self):
        files = [("t.ply", PLY), ("t.ply", binary_ply()), ("t.stl", STL[:-3]), ("t.x", X),
                 ("t.stl", binary_stl()), ("t.glb", glb(gltf()))]
        files += [("t.x", (MODELS / f"X/test_cube_{kind}.x").read_bytes())
                  for kind in ("binary", "compressed")]
        for name, whole in files:
            for size in (len(whole) - 3, len(whole) * 9 // 10, len(whole) * 3 // 4):
                with self.subTest(name=name, size=size):
                    self.refused(name, whole[:size], "cut short")
        for text in (OBJ[:-3], OBJ[:13], "vn 0 0 1\n" + OBJ.replace("1 2 3\n", "1//1 2//1 3")):
            self.refused("t.obj", text, "cut short")
        self.refused("t.obj", OBJ.encode("utf-16")[:-1], "cut short")
        document = gltf()
        self.write("t.bin", take_buffer(document)[:-4])
        document["buffers"][0]["uri"] = "t.bin"
        self.refused("t.gltf", document, "t.bin", "cut short")

    def test_an_index_out_of_range(self):
        for name, content in [
            ("t.obj", OBJ.replace("2 3", "2 4")), ("t.obj", OBJ.replace("2 3", "2 0")),
            ("t.obj", OBJ.replace("2 3", "2 -4")), ("t.obj", OBJ.replace("2 3", "2 4294967299")),
            ("t.obj", "vn 0 0 1\n" + OBJ.replace("1 2 3", "1//1 2//1 3//2")),
            ("t.ply", PLY.replace("1 2\n", "1 3\n")), ("t.ply", binary_ply((0, 1, -1))),
            ("t.x", X.replace("3;0,1,2", "4;0,1,2,9")), ("t.gltf", gltf((0, 1, 2, 0, 1, 3))),
        ]:
            with self.subTest(content):
                self.refused(name, content, "out of range")

    def test_a_header_that_claims_billions(self):
        dense, sparse = gltf(), gltf()
        dense["accessors"][1]["count"] = sparse["accessors"][1]["count"] = BILLIONS
        del sparse["accessors"][1]["bufferView"]
        for name, content in [("t.ply", PLY.replace("vertex 3", f"vertex {BILLIONS}")),
                              ("t.ply", binary_ply(faces=BILLIONS)),
                              ("t.stl", binary_stl(BILLIONS)), ("t.gltf", dense),
                              ("t.gltf", sparse), ("t.x", X.replace("3;\n", f"{BILLIONS};\n"))]:
            with self.subTest(name):
                self.refused(name, content, str(BILLIONS))

    def test_a_million_open_brackets(self):
        for name, text in [("s.json", "[" * 10**6), ("s.json", '{"a":' * 10**6),
                           ("t.gltf", "[" * 10**6), ("t.x", X[:17] + "Frame {" * 10**6)]:
            self.refused(name, text, "nested deeper")

    def test_limits(self):
        self.refused("s.json", "[" + "[]," * 4_000_001, "limit")
        self.refused("s.json", "[" + "0," * 12_000_001, "limit")
        self.refused("s.json", {"objects": [{"shape": "sphere"}] * 12_000}, "100000000 vertices")
        self.refused("s.json", {"objects": [{"mesh": f"{i}.obj"} for i in range(4097)]}, "4096")
        for name, size in [("s.json", 128 << 20), ("t.obj", 1 << 30)]:
            os.truncate(self.write(name, ""), size + 1)
            self.refused(name, None, "larger than the limit")

    def test_a_polygon_is_refused_by_its_size(self):
        self.assertEqual(len(self.rows("t.ply", saw(3000))), 3000)
        self.refused("t.ply", saw(45_000), "45000 corners", "limit")

    def test_what_is_not_a_file(self):
        os.mkfifo(self.folder / "pipe.obj")
        os.mkfifo(self.folder / "pipe.mtl")
        (self.folder / "folder.ply").mkdir()
        self.refused("pipe.obj", None, "pipe or a device")
        self.refused("t.obj", "mtllib pipe.mtl\n" + OBJ, "pipe.mtl", "pipe or a device")
        self.refused("folder.ply", None, "directory")
        self.refused("t.png", b"\x89PNG\r\n\x1a\n\0\0", "neither a scene")

    def test_nodes_in_a_loop(self):
        document = gltf()
        document["nodes"][0]["children"] = [0]
        self.refused("t.gltf", document, "recursive")

    def test_a_material_that_is_not_a_number(self):
        self.write("m.mtl", "newmtl m\nKd nan 0 0\n")
        self.refused("t.obj", "mtllib m.mtl\nusemtl m\n" + OBJ, "material.diffuse.r is NaN")


class Capped(Damage):
    """The same in 2 GiB of address space, which a sanitizer cannot work in."""

    @staticmethod
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))

    def test_a_small_file_cannot_take_all_the_memory(self):
        document = gltf()
        document["accessors"][1] = {
            "count": 90_000_000, "type": "VEC3", "componentType": 5126,
            "sparse": {"count": 3, "indices": {"bufferView": 0, "componentType": 5125},
                       "values": {"bufferView": 1}}}
        self.refused("t.gltf", document, "no buffer view", "10000000")
