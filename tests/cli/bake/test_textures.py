"""Textures in a baked GLB."""
import io
import random
import struct
import zlib

from PIL import Image

from baked import glb_chunks, read_glb
from harness import MODELS
from test_bake import BakeTest
from textured import (CLAMP, MIRROR, QUARTERS, encoded, enlarged, gltf_card, write_obj_card,
                      write_x_card)

TRANSFORM = {"offset": [0.25, -0.5], "rotation": 0.5, "scale": [2, -3]}
NOISE = [[tuple(random.Random(x + 99 * y).randbytes(3)) for x in range(51)] for y in range(20)]


def png_header(width, height):
    header = b"IHDR" + struct.pack(">II5B", width, height, 8, 2, 0, 0, 0)
    whole = encoded(QUARTERS)
    return whole[:12] + header + struct.pack(">I", zlib.crc32(header)) + whole[33:]


def dds(form, width, height, data):
    """`form` is a FourCC; or flags, a count of bits and four masks."""
    stored = (struct.pack("<I4s20x", 4, form) if isinstance(form, bytes)
              else struct.pack("<I4x5I", *form))
    return struct.pack("<4s4I56xI", b"DDS ", 124, 0x1007, height, width, 32) + stored \
        + bytes(20) + data


class TextureTest(BakeTest):
    def cards(self, *cards):
        return {"camera": {}, "state": {"ambient": [1, 1, 1]}, "objects": [
            {"mesh": self.write(f"{i}.gltf", card)} for i, card in enumerate(cards)]}

    def variety(self):
        self.write("a.png", encoded(QUARTERS))
        self.write("b.jpg", encoded(NOISE, "JPEG"))
        return self.cards(
            gltf_card(sampler={"wrapS": CLAMP, "wrapT": MIRROR, "magFilter": 9728,
                               "minFilter": 9985}, alphaMode="MASK", alphaCutoff=0.25),
            gltf_card("b.jpg", {}, TRANSFORM, alphaMode="BLEND"),
            gltf_card(None, color=(1, 1, 1, 0.4), alphaMode="BLEND"), gltf_card(None))


class Textures(TextureTest):
    def baked(self, source, warning=None):
        """For each part, its material, sampler, image type and image."""
        path = self.write("scene.json", source) if isinstance(source, dict) else source
        messages = self.vlit("light", path, "-o", "out.glb").stderr
        self.assertRegex(messages, rf"\A[^\n]*warning[^\n]*{warning}.*\n\Z" if warning else r"\A\Z")
        self.document, binary = glb_chunks(self.folder / "out.glb")
        return [self.look(mesh["primitives"][0], binary) for mesh in self.document["meshes"]]

    def look(self, primitive, binary):
        material = self.document["materials"][primitive["material"]]
        self.assertIn("KHR_materials_unlit", material["extensions"])
        self.assertNotIn("baseColorFactor", material["pbrMetallicRoughness"])
        if "baseColorTexture" not in material["pbrMetallicRoughness"]:
            return material, None, None, None
        texture = self.document["textures"][
            material["pbrMetallicRoughness"]["baseColorTexture"]["index"]]
        owner, = texture.get("extensions", {"": texture}).values()
        image = self.document["images"][owner["source"]]
        view = self.document["bufferViews"][image["bufferView"]]
        return (material, self.document["samplers"][texture["sampler"]], image["mimeType"],
                binary[view["byteOffset"]:][:view["byteLength"]])

    def test_each_part_keeps_its_image_sampler_transform_and_alpha_mode(self):
        masked, blended, glass, plain = self.baked(self.variety())
        self.assertEqual((masked[0]["alphaMode"], masked[0]["alphaCutoff"]), ("MASK", 0.25))
        self.assertEqual(masked[1:], (
            {"wrapS": CLAMP, "wrapT": MIRROR, "magFilter": 9728, "minFilter": 9985},
            "image/png", encoded(QUARTERS)))
        self.assertEqual(blended[0]["pbrMetallicRoughness"]["baseColorTexture"]["extensions"],
                         {"KHR_texture_transform": TRANSFORM})
        self.assertEqual(blended[2:], ("image/jpeg", encoded(NOISE, "JPEG")))
        self.assertEqual([part[0].get("alphaMode") for part in (blended, glass, plain)],
                         ["BLEND", "BLEND", None])
        self.assertEqual((glass[3], plain[3]), (None, None))
        self.assertAlmostEqual(read_glb(self.folder / "out.glb")[2].colors[0][3], 0.4)

    def test_instances_share_one_image_and_one_material(self):
        self.write("a.png", encoded(QUARTERS))
        scene = self.cards(gltf_card())
        self.assertEqual(len(self.baked({**scene, "objects": scene["objects"] * 3})), 3)
        for kind in "images", "textures", "samplers", "materials":
            self.assertEqual(len(self.document[kind]), 1, kind)

    def test_obj_and_x_keep_the_image_the_right_way_up(self):
        self.write("a.png", encoded(QUARTERS))
        for write_card in write_obj_card, write_x_card:
            self.assertEqual(self.baked(write_card(self, "a.png"))[0][3], encoded(QUARTERS))
            part, = read_glb(self.folder / "out.glb")
            self.assertEqual([((x + 1) / 2, (y + 1) / 2) for x, y, _ in part.positions],
                             part.texcoords)

    def test_other_types_become_png_with_the_same_pixels(self):
        see_through = [[(*pixel, pixel[0]) for pixel in row] for row in NOISE]
        top_first = bytearray(encoded(NOISE[::-1], "BMP"))
        struct.pack_into("<i", top_first, 22, -len(NOISE))
        for name, rows, file in [
                ("a.bmp", NOISE, encoded(NOISE, "BMP")), ("b.bmp", NOISE, top_first),
                ("a.ppm", NOISE, encoded(NOISE, "PPM")),
                ("a.gif", QUARTERS, encoded(QUARTERS, "GIF")),
                ("a.tga", see_through, encoded(see_through, "TGA")),
                ("b.tga", NOISE, encoded(NOISE, "TGA", compression="tga_rle", orientation=1))]:
            (_, _, kind, data), = self.baked(write_obj_card(self, self.write(name, file)))
            image = Image.open(io.BytesIO(data))
            self.assertEqual((kind, image.format), ("image/png", "PNG"))
            self.assertEqual(list(image.getdata()), sum(rows, []), name)

    def pixels(self, file):
        (_, _, kind, data), = self.baked(write_x_card(self, self.write("a.dds", file)))
        self.assertEqual(kind, "image/png")
        return list(Image.open(io.BytesIO(data)).convert("RGBA").getdata())

    def test_compressed_dds_gives_what_another_decoder_does(self):
        blocks = random.Random(1).randbytes(16 * 3 * 2 + 40)  # with room for mipmaps
        files = [dds(code, 10, 7, blocks) for code in (b"DXT1", b"DXT3", b"DXT5")]
        for file, dxgi in zip(files, (71, 74, 78)):
            found = self.pixels(file)
            wanted = Image.open(io.BytesIO(file)).convert("RGBA").getdata()
            self.assertEqual(len(found), 70)
            self.assertLessEqual(max(abs(a - b) for pair in zip(found, wanted)
                                     for a, b in zip(*pair)), 1)
            header = struct.pack("<5I", dxgi, 3, 0, 1, 0)
            self.assertEqual(self.pixels(dds(b"DX10", 10, 7, header + blocks)), found)
        dim_red = b"\x88" * 8 + struct.pack("<2HI", 8 << 11, 0, 0)  # 66 at an alpha of 136
        self.assertEqual(self.pixels(dds(b"DXT2", 1, 1, dim_red)), [(123, 0, 0, 136)])

    def test_uncompressed_dds(self):
        for form, data, wanted in [
                ((0x41, 32, 0xff0000, 0xff00, 0xff, 0xff000000), b"\1\2\3\4", (3, 2, 1, 4)),
                ((0x40, 32, 0xff0000, 0xff00, 0xff, 0), b"\1\2\3\0", (3, 2, 1, 255)),
                ((0x40, 24, 0xff, 0xff00, 0xff0000, 0), b"\1\2\3", (1, 2, 3, 255)),
                ((0x40, 16, 0xf800, 0x7e0, 0x1f, 0), b"\x10\xf8", (255, 0, 132, 255)),
                ((0x41, 16, 0xf00, 0xf0, 0xf, 0xf000), b"\x34\x12", (34, 51, 68, 17)),
                ((0x20001, 16, 0xff, 0, 0, 0xff00), b"\7\x09", (7, 7, 7, 9))]:
            self.assertEqual(self.pixels(dds(form, 3, 2, data * 6)), [wanted] * 6)

    def test_webp_and_ktx2_are_carried_under_their_extensions(self):
        ktx2 = b"\xabKTX 20\xbb\r\n\x1a\n" + bytes(range(99))
        for name, file, extension in [("a.webp", encoded(NOISE, "WEBP"), "EXT_texture_webp"),
                                      ("a.ktx2", ktx2, "KHR_texture_basisu")]:
            card = gltf_card(self.write(name, file))
            card["textures"] = [{"extensions": {extension: {"source": 0}}}]
            card["extensionsRequired"] = [extension]
            for source in self.write("t.gltf", card), write_obj_card(self, name):
                self.assertEqual(self.baked(source)[0][2:], ("image/" + name[2:], file))
                self.assertEqual(list(self.document["textures"][0]["extensions"]), [extension])
                self.assertEqual(self.document["extensionsRequired"], [extension])
                self.assertIn(extension, self.document["extensionsUsed"])

    def test_a_png_beside_an_extension_is_preferred(self):
        card = gltf_card(self.write("a.png", encoded(QUARTERS)))
        card["images"].append({"uri": self.write("a.webp", encoded(NOISE, "WEBP"))})
        card["textures"][0]["extensions"] = {"EXT_texture_webp": {"source": 1}}
        self.assertEqual(self.baked(self.write("t.gltf", card))[0][2], "image/png")
        self.assertNotIn("extensionsRequired", self.document)

    def test_an_image_that_cannot_be_used_is_one_warning(self):
        flipped = bytearray(encoded(NOISE, compress_level=0))
        flipped[500] ^= 1
        photo = encoded(NOISE, "JPEG")
        codes = photo.index(b"\xff\xc4") + 5
        too_many_codes = photo[:codes] + b"\xff" * 16 + photo[codes + 16:]
        files = [(flipped, "damaged"), (too_many_codes, "damaged"),
                 (b"FORM" + bytes(200), "is not PNG"), (b"DDS " + bytes(200), "DXT1"),
                 (dds(b"DXT1", 8, 8, bytes(31)), "damaged"),
                 (dds(b"DX10", 4, 4, struct.pack("<5I", 98, 3, 0, 1, 0) + bytes(16)), "DXT1"),
                 (b"P5 2 2 65535\n" + bytes(8), "8-bit"),
                 (png_header(16385, 1), "16384"), (png_header(8193, 8192), "8192 by 8192")]
        for kind in "PNG", "JPEG", "BMP", "TGA", "PPM", "GIF":
            whole = encoded(enlarged(NOISE, 2), kind)
            files += [(whole[:len(whole) // 2], "damaged"), (whole[:-30], "damaged")]
        self.assertIsNone(self.baked(write_obj_card(self, "bad.png"), "bad.png")[0][3])
        for file, cause in files:
            self.write("bad.png", file)
            self.assertIsNone(self.baked("card.obj", f"bad.png.*{cause}")[0][3])
            self.assertNotIn("images", self.document)

    def test_images_share_a_limit(self):
        for i in range(9):
            self.write(f"{i}.png", png_header(8192, 8192))
        scene = self.cards(*(gltf_card(f"{i}.png") for i in range(9)))
        lines = self.vlit("light", self.write("scene.json", scene), "-o", "out.glb").stderr
        self.assertEqual(["2^29 pixels" in line for line in lines.splitlines()],
                         [False] * 8 + [True])


class Validator(TextureTest):
    def test_no_error_or_warning(self):
        self.write("a.tga", encoded(NOISE, "TGA"))
        self.write("cut.png", encoded(NOISE)[:-20])
        webp = self.write("webp.gltf", gltf_card(self.write("a.webp", encoded(NOISE, "WEBP"))))
        self.assert_valid([self.variety(), webp, write_obj_card(self, "a.tga"),
                           write_x_card(self, "cut.png"),
                           MODELS / "glTF2/textureTransform/TextureTransformTest.gltf",
                           MODELS / "glTF2/BoxTextured-glTF-Binary/BoxTextured.glb",
                           MODELS / "X/test.x"])
