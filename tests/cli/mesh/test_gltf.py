"""glTF: each way to store, place and pose a mesh."""
import base64
import json
import math
import os
import shutil
import struct
import subprocess
import unittest

from harness import ENGINE, MODELS
from samples import CORNERS, glb
from shapes import AMBIENT, PNG, UNLIT, ShapeTest

COMPONENTS = {"b": 5120, "B": 5121, "h": 5122, "H": 5123, "I": 5125, "f": 5126}
HALF = math.sqrt(0.5)
QUARTER_TURN = [0, 0, HALF, HALF]  # about z: x becomes y


def data_uri(data):
    return "data:application/octet-stream;base64," + base64.b64encode(data).decode()


def moved(x=0, y=0, z=0):
    return [(a + x, b + y, c + z) for a, b, c in CORNERS]


class Model(dict):
    """A document with one triangle, to be added to."""

    def __init__(self, positions=CORNERS, **stored):
        self.data = b""
        self.node, self.attributes = {"mesh": 0}, {}
        self.primitive = {"attributes": self.attributes}
        super().__init__(asset={"version": "2.0"}, scenes=[{"nodes": [0]}], nodes=[self.node],
                         meshes=[{"primitives": [self.primitive]}], accessors=[], bufferViews=[])
        self.attributes["POSITION"] = self.array(positions, **stored)

    def view(self, data, **keys):
        self["bufferViews"].append(
            {"buffer": 0, "byteOffset": len(self.data), "byteLength": len(data), **keys})
        self.data += data + bytes(-len(data) % 4)
        self["buffers"] = [{"byteLength": len(self.data), "uri": data_uri(self.data)}]
        return len(self["bufferViews"]) - 1

    def array(self, rows, kind="f", stride=0, **keys):
        rows = [row if isinstance(row, (list, tuple)) else [row] for row in rows]
        width = len(rows[0])
        data = b"".join(struct.pack(f"<{width}{kind}", *row).ljust(stride, b"\xff") for row in rows)
        self["accessors"].append({
            "bufferView": self.view(data, **({"byteStride": stride} if stride else {})),
            "count": len(rows), "componentType": COMPONENTS[kind],
            "type": {1: "SCALAR", 16: "MAT4"}.get(width, f"VEC{width}"), **keys})
        return len(self["accessors"]) - 1

    def skin(self, joints, influences, weights, **stored):
        """`joints` are nodes. Every vertex has the same influences."""
        first = len(self["nodes"])
        self["nodes"] += joints
        self["skins"] = [{"joints": list(range(first, first + len(joints)))}]
        self.node["skin"] = 0
        for i in range(0, len(weights), 4):
            self.attributes[f"JOINTS_{i // 4}"] = self.array([influences[i:i + 4]] * 3, "B")
            self.attributes[f"WEIGHTS_{i // 4}"] = self.array([weights[i:i + 4]] * 3, **stored)
        return self

    def animate(self, path, values, curve="LINEAR", node=0, **keys):
        """From 1 s to 3 s."""
        self.setdefault("animations", []).append({
            "samplers": [{"input": self.array([1, 3]), "output": self.array(values),
                          "interpolation": curve}],
            "channels": [{"sampler": 0, "target": {"node": node, "path": path}}], **keys})
        return self

    def paint(self, **material):
        self["materials"], self.primitive["material"] = [material], 0
        return self


class GltfTest(ShapeTest):
    def assert_positions(self, model, wanted, *flags):
        parts = self.parts("t.gltf", model, flags)
        self.assert_near([p for part in parts for p in part.positions], wanted)


class Storage(GltfTest):
    def test_vertices_come_as_listed_whatever_the_indices(self):
        listed = [(9, 9, 9), *CORNERS]
        for kind in "BHI":
            model = Model(listed)
            model.primitive["indices"] = model.array([3, 1, 2], kind)
            part = self.part("t.gltf", model)
            self.assertEqual((part.positions, part.triangles), (listed, [(3, 1, 2)]))

    def test_modes(self):
        for mode, wanted in [(0, []), (1, []), (2, []), (3, []), (5, [(0, 1, 2), (2, 1, 3)]),
                             (6, [(0, 1, 2), (0, 2, 3)])]:
            model = Model([*CORNERS, (1, 1, 0)])
            model.primitive["mode"] = mode
            part = self.part("t.gltf", model, ["--crease-angle", "180"])
            self.assertEqual((len(part.positions), part.triangles), (4, wanted))
        self.refused("t.gltf", Model([*CORNERS, (1, 1, 0)]), "middle of a triangle")

    def test_quantized_positions_and_normals(self):
        for kind, full in [("b", 127), ("B", 255), ("h", 32767), ("H", 65535)]:
            stored = [[full * x for x in corner] for corner in CORNERS]
            self.assert_positions(Model(stored, kind=kind, stride=8, normalized=True), CORNERS)
            self.assert_positions(Model(stored, kind=kind, stride=8), stored)
        model = Model([(-128, 0, 0), (127, 0, 0), (0, -127, 0)], kind="b", normalized=True)
        model.attributes["NORMAL"] = model.array([(0, -90, 90)] * 3, "b", 4, normalized=True)
        part = self.part("t.gltf", model)
        self.assert_near(part.positions, [(-1, 0, 0), (1, 0, 0), (0, -1, 0)])
        self.assert_near(part.normals, [(0, -HALF, HALF)] * 3)

    def test_integer_colours(self):
        for kind, color in [("B", (255, 51, 0)), ("H", (65535, 13107, 0, 65535))]:
            model = Model()
            model.attributes["COLOR_0"] = model.array([color] * 3, kind, 8, normalized=True)
            self.assertEqual(self.diffuse("t.gltf", model, UNLIT + ["--raw"])[0], "0xffff3300")

    def test_sparse_over_any_view_or_none(self):
        for stride, first in [(0, CORNERS[1]), (20, CORNERS[1]), (None, (0, 0, 0))]:
            model = Model(stride=stride or 0)
            accessor = model["accessors"][0]
            accessor["sparse"] = {
                "count": 1, "values": {"bufferView": model.view(struct.pack("<3f", 0, 5, 0))},
                "indices": {"bufferView": model.view(b"\7\2"), "byteOffset": 1,
                            "componentType": 5121}}
            if stride is None:
                del accessor["bufferView"]
            self.assert_positions(model, [(0, 0, 0), first, (0, 5, 0)])
        accessor["sparse"]["indices"]["byteOffset"] = 0
        self.refused("t.gltf", model, "sparse index 7", "out of range")

    def test_glb_chunks_need_no_padding(self):
        model = Model()
        del model["buffers"][0]["uri"]
        text = json.dumps(model).encode()
        text += b" " * ((1 - len(text)) % 4)
        for uncounted in (b"", b"   "):
            body = (struct.pack("<I4s", len(text), b"JSON") + text + uncounted
                    + struct.pack("<I4s", len(model.data), b"BIN") + model.data)
            content = struct.pack("<4sII", b"glTF", 2, 12 + len(body)) + body
            self.assertEqual(self.part("t.glb", content).positions, CORNERS)

    def extent(self, name):
        parts = self.parts(name)
        axes = list(zip(*(p for part in parts for p in part.positions)))
        return [[*map(min, axes)], [*map(max, axes)]], parts

    @unittest.skipUnless(shutil.which("gltfpack"), "needs gltfpack")
    def test_what_gltfpack_makes(self):
        model = Model()
        model.attributes["NORMAL"] = model.array([(0.6, 0, 0.8)] * 3)
        model.skin([{}], (0, 0, 0, 0), (1, 0, 0, 0))
        model["scenes"][0]["nodes"].append(1)
        model.animate("rotation", [(0, 0, 0, 1), QUARTER_TURN], node=1)
        source = self.write("t.glb", glb(model))
        for flags in ([], ["-c"], ["-cc"], ["-cf"], ["-cc", "-noq"]):
            with self.subTest(flags):
                subprocess.run(["gltfpack", "-i", source, "-o", self.folder / "p.glb", *flags],
                               check=True, capture_output=True)
                part = self.part("p.glb", None, ["--time", "9"])
                found = sorted(part.positions, key=lambda p: p[0] + p[1])
                self.assert_near(found, [(-1, 0, 0), (0, 0, 0), (0, 1, 0)], 2e-3)
                self.assert_near(part.normals, [(0, 0.6, 0.8)] * 3, 2e-2)
                self.assertEqual(self.warnings, "")

    @unittest.skipUnless(os.environ.get("VLIT_DRACO") == "1", "built without Draco")
    def test_draco(self):
        box, parts = self.extent(str(MODELS / "glTF2/draco/2CylinderEngine.gltf"))
        plain_box, plain_parts = self.extent(str(ENGINE))
        self.assert_near(box, plain_box, 0.5)
        self.assertEqual(len(parts), len(plain_parts))

    @unittest.skipUnless(os.environ.get("VLIT_DRACO") == "1", "built without Draco")
    def test_damaged_draco_data_is_an_error(self):
        source = MODELS / "glTF2/draco/2CylinderEngine.gltf"
        data = source.with_suffix(".bin").read_bytes()
        self.write("2CylinderEngine.bin", data[:20] + b"\x7f" * (len(data) - 20))
        self.refused("t.gltf", source.read_text(), "cannot be unpacked", "damaged")

    def test_version_1(self):
        plain, embedded, common = (MODELS / f"glTF/BoxTextured-glTF{kind}/BoxTextured.gltf"
                                   for kind in ("", "-Embedded", "-MaterialsCommon"))
        wanted = self.part(plain)
        self.assertEqual((len(wanted.positions), len(wanted.triangles)), (24, 12))
        text = json.dumps(json.loads(embedded.read_text()) | {"buffers": {"binary_glTF": {}}})
        text = text.replace('"buffer": "BoxTextured"', '"buffer": "binary_glTF"').encode()
        body = text + b" " * (-len(text) % 4) + plain.with_suffix(".bin").read_bytes()
        header = struct.pack("<4s4I", b"glTF", 1, 20 + len(body), len(text), 0)
        for name in (embedded, common, self.write("t.glb", header + body)):
            self.assertEqual(self.part(name), wanted)
            self.assertEqual(len(self.baked_material(name)[1]["images"]), 1)


class Placing(GltfTest):
    def test_the_chosen_scene_or_else_every_root(self):
        model = Model()
        model["nodes"].append({"mesh": 0, "translation": [5, 0, 0]})
        model["scenes"].append({"nodes": [1]})
        self.assert_positions(model, CORNERS)
        self.assert_positions({**model, "scene": 1}, moved(5))
        del model["scenes"]
        self.assert_positions(model, CORNERS + moved(5))
        model.node["extensions"] = {"KHR_node_visibility": {"visible": False}}
        self.assert_positions(model, moved(5))

    def test_instances_come_before_their_node(self):
        model = Model()
        model.node.update(translation=[0, 0, 7], extensions={"EXT_mesh_gpu_instancing": {
            "attributes": {"TRANSLATION": model.array([(0, 0, 0), (5, 0, 0)]),
                           "SCALE": model.array([(1, 1, 1), (2, 3, 1)]),
                           "ROTATION": model.array([(0, 0, 0, 127), (0, 0, 90, 90)], "b",
                                                   normalized=True),
                           "_COLOR_0": 0}}})
        self.assert_positions(model, moved(z=7) + [(5, 0, 7), (5, 2, 7), (2, 0, 7)])
        self.assert_ignored("_COLOR_0")

    def test_morph_weights_of_the_mesh_the_node_and_an_animation(self):
        model = Model()
        model.attributes["NORMAL"] = model.array([(0, 0, 1)] * 3)
        model.primitive["targets"] = [
            {"POSITION": model.array([(4, 0, 0)] * 3), "NORMAL": model.array([(2, 0, 0)] * 3)},
            {"POSITION": model.array([(0, 4, 0)] * 3)}]
        self.assert_positions(model, CORNERS)
        model["meshes"][0]["weights"] = [0.5, -1]
        self.assert_near(self.part("t.gltf", model).normals, [(HALF, 0, HALF)] * 3)
        model["nodes"].append({"mesh": 0, "weights": [0, 0.25]})
        model["scenes"][0]["nodes"].append(1)
        self.assert_positions(model, moved(2, -4) + moved(0, 1))
        self.assert_positions(model.animate("weights", [0, 0, 1, 2]), moved(2, 4) + moved(0, 1),
                              "--time", "2")

    def test_a_skin_takes_its_joints_and_not_its_node(self):
        joints = [{"rotation": QUARTER_TURN, "children": [2]}, {"translation": [3, 0, 0]}]
        model = Model().skin(joints, (1, 9, 0, 0), (255, 0, 0, 0), kind="B", normalized=True)
        model.node["translation"] = [50, 0, 0]
        model.attributes["NORMAL"] = model.array([(1, 0, 0)] * 3)
        back = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, -1, 0, 0, 1]
        model["skins"][0]["inverseBindMatrices"] = model.array([back] * 2)
        part = self.part("t.gltf", model)
        self.assert_near(part.positions, [(0, 2, 0), (0, 3, 0), (-1, 2, 0)])
        self.assert_near(part.normals, [(0, 1, 0)] * 3)

    def test_any_number_of_influences_whose_sum_is_made_1(self):
        joints = [{"translation": [i, 0, 0]} for i in range(8)]
        self.assert_positions(Model().skin(joints, [*range(8)], [0.25] * 8), moved(3.5))
        unweighted = Model().skin(joints, (7, 0, 0, 0), [0] * 4)
        unweighted.node["translation"] = [0, 2, 0]
        self.assert_positions(unweighted, moved(0, 2))
        self.refused("t.gltf", Model().skin(joints, (8, 0, 0, 0), [1] * 4), "joint 8", "range")

    def test_joints_that_mirror_or_vanish(self):
        part = self.part("t.gltf", Model().skin([{"scale": [-1, 1, 1]}], [0] * 4, [1, 0, 0, 0]))
        self.assertEqual((part.triangles, part.normals[0]), ([(0, 2, 1)], (0, 0, 1)))
        model = Model().skin([{"scale": [0, 0, 0], "translation": [1, 2, 3]}], [0] * 4, [1] * 4)
        model.attributes["NORMAL"] = model.array([(0, 0, 1)] * 3)
        self.assert_positions(model, [(1, 2, 3)] * 3)

    def test_each_curve_of_an_animation(self):
        ends = [(2, 0, 0), (6, 0, 0)]
        for time, x in [(0, 2), (1.5, 3), (3, 6), (99, 6)]:
            self.assert_positions(Model().animate("translation", ends), moved(x), f"--time={time}")
        self.assert_positions(Model().animate("translation", ends), CORNERS)
        self.assert_positions(Model().animate("translation", ends, "STEP"), moved(2), "--time=2.9")
        spline = [(99, 0, 0), ends[0], (0, 4, 0), (0, 0, 4), ends[1], (99, 0, 0)]
        self.assert_positions(Model().animate("translation", spline, "CUBICSPLINE"),
                              moved(4, 1, -1), "--time", "2")
        c, s = math.cos(math.pi / 8), math.sin(math.pi / 8)
        for end in (QUARTER_TURN, [-x for x in QUARTER_TURN]):
            self.assert_positions(Model().animate("rotation", [(0, 0, 0, 1), end]),
                                  [(0, 0, 0), (c, s, 0), (-s, c, 0)], "--time", "1.5")

    def test_animations_by_name_or_index(self):
        model = Model().animate("translation", [(1, 0, 0)] * 2, name="walk")
        model.animate("scale", [(2, 2, 2)] * 2)
        self.assert_positions(model, moved(1), "--animation", "walk")
        self.assert_positions(model, [(0, 0, 0), (2, 0, 0), (0, 2, 0)], "--animation", "1")
        self.refused("t.gltf", model, '"run"', '"walk", 1', flags=["--animation", "run"])
        self.assert_positions(Model(), CORNERS, "--time", "1")
        self.assertIn("no animation", self.warnings)


class Materials(GltfTest):
    def textured(self, image):
        model = Model()
        model.attributes["TEXCOORD_0"] = model.array([(0, 0)] * 3)
        model.attributes["TEXCOORD_1"] = model.array([(0.5, 0.25)] * 3)
        self.transform = {"offset": [0.5, 0.25], "rotation": 1.5, "scale": [2, 3]}
        self.sampler = {"wrapS": 33071, "wrapT": 33648, "magFilter": 9728, "minFilter": 9985}
        info = {"index": 0, "texCoord": 1, "extensions": {"KHR_texture_transform": self.transform}}
        model.update(textures=[{"source": 0, "sampler": 0}], samplers=[self.sampler],
                     images=[image or {"bufferView": model.view(PNG)}])
        return model.paint(pbrMetallicRoughness={"baseColorTexture": info}, alphaMode="MASK",
                           alphaCutoff=0.25, doubleSided=True)

    def test_a_texture_from_a_view_a_uri_or_a_file(self):
        self.write("a b.png", PNG)
        for image in (None, {"uri": data_uri(PNG)}, {"uri": "a%20b.png"}):
            material, baked = self.baked_material("t.gltf", self.textured(image))
            info = material["pbrMetallicRoughness"]["baseColorTexture"]
            self.assertEqual(info["extensions"]["KHR_texture_transform"], self.transform)
            self.assertEqual(baked["samplers"], [self.sampler])
            self.assertEqual([material[key] for key in ("alphaMode", "alphaCutoff", "doubleSided")],
                             ["MASK", 0.25, True])
            self.assertIn(PNG, (self.folder / "out.glb").read_bytes())
        self.assertEqual(self.part("t.gltf").texcoords[0], (0.5, 0.75))

    def test_a_missing_image_is_a_warning(self):
        _, baked = self.baked_material("t.gltf", self.textured({"uri": "a.png"}))
        self.assertNotIn("images", baked)
        self.assertIn('cannot find the image "a.png"', self.warnings)

    def test_colours_of_extensions(self):
        glossy = {"KHR_materials_pbrSpecularGlossiness": {"diffuseFactor": [1, 0.2, 0, 0.6]}}
        flags = AMBIENT + ["--raw"]
        self.assertEqual(self.diffuse("t.gltf", Model().paint(extensions=glossy), flags)[0],
                         "0x99ff3300")
        strong = {"KHR_materials_emissive_strength": {"emissiveStrength": 4}}
        model = Model().paint(emissiveFactor=[0.1, 0, 0], extensions=strong,
                              pbrMetallicRoughness={"baseColorFactor": [0, 0, 0, 1]})
        self.assertEqual(self.diffuse("t.gltf", model, flags)[0], "0xff660000")

    def test_the_first_vertex_colour_multiplies_the_base_colour(self):
        model = Model().paint(pbrMetallicRoughness={"baseColorFactor": [0.4, 1, 0, 0.5]})
        model.attributes["COLOR_0"] = model.array([(0.5, 0.2, 1, 0.4)] * 3)
        model.attributes["COLOR_1"] = model.array([(1, 1, 1)] * 3)
        self.assertEqual(self.diffuse("t.gltf", model, AMBIENT + ["--raw"])[0], "0x33333300")
        self.assertEqual(self.diffuse("t.gltf", model, AMBIENT)[0], "0x337c7c00")  # 0.2 in sRGB
        self.assertEqual(self.warnings, "")
        second = AMBIENT + ["--ambient-source", "color2", "--diffuse-source", "color2"]
        self.assertEqual(self.diffuse("t.gltf", model, second)[0], "0xffffffff")

    def test_one_warning_names_what_is_not_read(self):
        model = Model().paint(normalTexture={"index": 0}, extensions={"ACME_undeclared": {}},
                              pbrMetallicRoughness={"baseColorFactor": [1, 0, 0, 1]})
        model.attributes["COLOR_0"] = model.attributes["COLOR_4"] = 0
        model.attributes["TEXCOORD_0"] = model.array([(0, 0)])
        model.update(extensionsUsed=["ACME_used"], extensionsRequired=["ACME_materials_needed"])
        self.parts("t.gltf", model)
        self.assert_ignored("normalTexture", "ACME_undeclared", "ACME_used",
                            "ACME_materials_needed", "COLOR_4", "TEXCOORD_0")


class Sharing(GltfTest):
    """Primitives that each use a part of one list of vertices."""

    def strip(self, count):
        """Primitive i has the vertices from 2 i to 2 i + 2, listed backwards."""
        self.listed = [(i // 2, i % 2, 0) for i in range(2 * count + 1)]
        model = Model(self.listed)
        model["meshes"][0]["primitives"] = [
            {"attributes": model.attributes, "indices": model.array([i + 2, i + 1, i], "I")}
            for i in range(0, 2 * count, 2)]
        return model

    def test_each_takes_the_vertices_that_it_uses_in_their_order(self):
        model = self.strip(3)
        model.attributes["COLOR_0"] = model.array([(i, 0, 0) for i in range(7)], "B", 4)
        model.attributes["TEXCOORD_0"] = model.array([(i, 1) for i in range(7)])
        for i, part in enumerate(self.parts("t.gltf", model, UNLIT + ["--raw"])):
            used = range(2 * i, 2 * i + 3)
            self.assertEqual(part.positions, [self.listed[k] for k in used])
            self.assertEqual(part.colors, [(k, 0, 0, 255) for k in used])
            self.assertEqual(part.texcoords, [(k, 0) for k in used])
            self.assertEqual(part.triangles, [(2, 1, 0)])

    def test_accessors_of_the_same_bytes_are_one_list(self):
        model = self.strip(2)
        model["accessors"].append(model["accessors"][0])
        second = model["meshes"][0]["primitives"].pop()
        model["meshes"].append({"primitives": [
            {**second, "attributes": {"POSITION": len(model["accessors"]) - 1}}]})
        model["nodes"].append({"mesh": 1})
        model["scenes"][0]["nodes"].append(1)
        self.assert_positions(model, self.listed[:3] + self.listed[2:])

    def test_sparse_morph_targets_reach_the_right_vertices(self):
        model = self.strip(2)
        model["accessors"].append({"count": 5, "type": "VEC3", "componentType": 5126, "sparse": {
            "count": 1, "indices": {"bufferView": model.view(b"\3"), "componentType": 5121},
            "values": {"bufferView": model.view(struct.pack("<3f", 0, 0, 8))}}})
        model["meshes"][0]["weights"] = [0.5]
        for primitive in model["meshes"][0]["primitives"]:
            primitive["targets"] = [{"POSITION": len(model["accessors"]) - 1}]
        self.assert_positions(model, self.listed[:3] + [(1, 0, 0), (1, 1, 4), (2, 0, 0)])

    def test_a_skin_in_many_primitives(self):
        model = self.strip(200)
        model.skin([{}, {"translation": [0, 0, 5]}], [0] * 4, [1] * 4)
        model.attributes["JOINTS_0"] = model.array([(y, 0, 0, 0) for _, y, _ in self.listed], "B")
        model.attributes["WEIGHTS_0"] = model.array([(1, 0, 0, 0)] * len(self.listed))
        self.assert_positions(model, [(x, y, 5 * y) for i in range(0, 400, 2)
                                      for x, y, _ in self.listed[i:i + 3]])


class Extensions(GltfTest):
    def test_one_that_is_required_and_could_move_vertices_is_an_error(self):
        for place in "primitive", "node", None:
            model = Model()
            if place:
                getattr(model, place)["extensions"] = {"ACME_packing": {}}
                self.assert_positions(model, CORNERS)
                self.assert_ignored("ACME_packing")
            model["extensionsRequired"] = ["ACME_packing"]
            self.refused("t.gltf", model, "requires the extension ACME_packing")

    def test_one_that_is_about_looks_is_a_warning(self):
        model = Model().paint(extensions={"ACME_glitter": {}})
        model["extensionsRequired"] = ["ACME_glitter", "KHR_materials_sheen", "EXT_texture_avif"]
        self.assert_positions(model, CORNERS)
        self.assert_ignored(*model["extensionsRequired"])


class Damage(GltfTest):
    def packed(self, **keys):
        model = Model()
        model["bufferViews"][0]["extensions"] = {"EXT_meshopt_compression": {
            "buffer": 0, "byteLength": 36, "byteStride": 12, "count": 3, "mode": "ATTRIBUTES",
            **keys}}
        model["extensionsRequired"] = ["EXT_meshopt_compression"]
        return model

    def test_an_optional_view_that_cannot_be_unpacked_falls_back(self):
        for keys in {}, {"filter": "NEW"}, {"mode": "NEW"}:
            model = self.packed(**keys)
            del model["extensionsRequired"]
            self.assert_positions(model, CORNERS)
            self.assertEqual(self.part("t.glb", glb(model)).positions, CORNERS)
            model["buffers"].append({"byteLength": 36})
            model["bufferViews"][0]["buffer"] = 1
            model["buffers"][0]["uri"] = data_uri(model.data)
            self.refused("t.gltf", model, "bufferViews[0] cannot be unpacked")

    def test_errors_name_their_cause(self):
        def changed(key, **keys):
            model = Model()
            model[key][0].update(keys)
            return model

        draco = Model()
        del draco["accessors"][0]["bufferView"]
        draco.primitive["extensions"] = {
            "KHR_draco_mesh_compression": {"bufferView": 0, "attributes": {"POSITION": 0}}}
        for model, cause in [
            (changed("nodes", mesh=3), "meshes[3]"), (changed("nodes", scale=[1]), '"scale"'),
            (changed("nodes", children="all"), '"children" is not a list'),
            (changed("accessors", type="VEC2"), "POSITION"), (changed("accessors", count=-1), "-1"),
            (changed("accessors", count=4), "take 48 bytes"),
            (changed("bufferViews", byteStride=4), "stride of 4"),
            (changed("bufferViews", byteOffset=4), "runs past"),
            (changed("buffers", uri="gone.bin"), "gone.bin"),
            (changed("buffers", uri="data:;base64,A?"), "base64"),
            (Model().animate("scale", [(1, 1, 1)]), "1 values for 2 times"),
            (self.packed(), "damaged"), (self.packed(byteStride=3), "3 bytes"),
            (self.packed(count=99_000_000), "unpacks to more than the limit"),
            (self.packed(filter="NEW"), '"NEW"'), (draco, "KHR_draco_mesh_compression"),
        ]:
            with self.subTest(cause):
                self.refused("t.gltf", model, cause, flags=["--time", "0"])


class Limits(GltfTest):
    """A million parts take too long under a sanitizer."""

    def test_they_hold_for_what_it_instances_to(self):
        for vertices, triangles, copies in [(3, 1, 1_000_001), (30000, 1, 4000), (3, 50000, 9000)]:
            model = Model()
            model["accessors"] = [
                {"count": vertices, "type": "VEC3", "componentType": 5126},
                {"count": 3 * triangles, "type": "SCALAR", "componentType": 5121},
                {"count": copies, "type": "VEC3", "componentType": 5126}]
            model.primitive["indices"] = 1
            model.node["extensions"] = {"EXT_mesh_gpu_instancing": {"attributes": {"SCALE": 2}}}
            self.refused("t.gltf", model, "passes the limit")
        doubling = Model()
        doubling["nodes"] = [{"children": [i + 1] * 2} for i in range(60)] + [{}]
        self.refused("t.gltf", doubling, "past the limit")
