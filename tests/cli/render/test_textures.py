"""Textures in pictures."""

import io
import subprocess

import numpy as np
from PIL import Image

from harness import VLIT
from pictures import PictureTest
from textured import (BLUE, CLAMP, GREEN, MIRROR, NEAREST, QUARTERS, RED, REPEAT, WHITE, encoded,
                      enlarged, gltf_card, write_obj_card, write_x_card)

BLACK = (0, 0, 0)
FOV = 2 * np.degrees(np.arctan(1 / 50))  # a card fills the picture


class TextureTest(PictureTest):
    def setUp(self):
        super().setUp()
        self.write("a.png", encoded(QUARTERS))

    def scene(self, *meshes, eye=50, **keys):
        names = [mesh if isinstance(mesh, str) else self.write(f"{i}.gltf", mesh).name
                 for i, mesh in enumerate(meshes)]
        return {"camera": {"eye": [0, 0, eye], "target": [0, 0, 0], "fov": FOV},
                "material": {"emissive": [1, 1, 1]},
                "objects": [{"mesh": name} for name in names], **keys}

    def cells(self, scene, *flags, cells=2, warning=None):
        """The middle of each cell of a grid over the card."""
        picture = self.render(scene, str(9 * cells), "--device", "cpu",
                              "--background", "black", *flags, warning=warning)
        return picture[4::9, 4::9]


class Sampling(TextureTest):
    def test_the_image_is_the_right_way_up_from_each_format(self):
        self.assert_color(self.cells(self.scene(gltf_card())), QUARTERS, 0)
        self.write("b.bmp", encoded(enlarged(QUARTERS, 8), "BMP"))
        self.assert_color(self.cells(self.scene(write_obj_card(self, "b.bmp"))), QUARTERS)
        self.assert_color(self.cells(self.scene(write_x_card(self, "b.bmp"), eye=-50)), QUARTERS)

    def test_png_of_every_kind(self):
        colors = Image.open(io.BytesIO(encoded(QUARTERS)))
        greys = np.array([[0, 51], [204, 255]])
        for image, expected in [(colors.quantize(4), QUARTERS),
                                (Image.fromarray((greys * 257).astype("u2")), greys[..., None]),
                                (Image.fromarray(greys > 99), 255 * (greys[..., None] > 99))]:
            image.save(self.folder / "a.png")
            self.assert_color(self.cells(self.scene(gltf_card())), expected, 0)

    def test_each_way_wraps_by_its_own_mode(self):
        texels = {REPEAT: [0, 1, 0, 1], MIRROR: [0, 1, 1, 0], CLAMP: [0, 1, 1, 1]}
        for across, down in (REPEAT, MIRROR), (MIRROR, CLAMP), (CLAMP, REPEAT):
            card = gltf_card(sampler={**NEAREST, "wrapS": across, "wrapT": down},
                             transform={"scale": [2, 2]})
            self.assert_color(self.cells(self.scene(card), cells=4),
                              np.array(QUARTERS)[np.ix_(texels[down], texels[across])], 0)

    def test_the_transform_scales_then_turns_then_shifts(self):
        """The extension's own example: the lower left quarter, turned clockwise."""
        sixteen = [[(60 * x, 60 * y, 0) for x in range(4)] for y in range(4)]
        self.write("a.png", encoded(sixteen))
        turned = {"offset": [0, 1], "rotation": np.pi / 2, "scale": [0.5, 0.5]}
        self.assert_color(self.cells(self.scene(gltf_card(transform=turned))),
                          np.rot90(np.array(sixteen)[2:, :2], -1), 0)
        card = gltf_card(transform={**turned, "scale": [1, 0.5]})
        self.assert_color(self.cells(self.scene(card), cells=4)[::2],
                          np.rot90(np.array(sixteen)[:, :2], -1), 0)

    def test_filters(self):
        self.write("a.png", encoded([[BLACK, WHITE]]))
        ramp = self.cells(self.scene(gltf_card(sampler={"wrapS": CLAMP})), cells=4)[0, :, 0]
        self.assert_color(ramp, (0, 64, 191, 255), 2)
        # Every sample falls on the first of each four texels, and only mipmaps see the others.
        self.write("a.png", encoded([[WHITE, BLACK, BLACK, BLACK] * 3]))
        far = {"scale": [36 / 3, 1], "offset": [-1.5 / 12, 0]}
        for minify, expected in (9728, 255), (9729, 255), (9984, 64), (9987, 64):
            card = gltf_card(sampler={"minFilter": minify}, transform=far)
            self.assert_color(self.cells(self.scene(card)), expected, 12)


class Colors(TextureTest):
    def lit(self, **keys):
        self.write("a.png", encoded([[(255, 102, 0)]]))
        return self.scene(
            gltf_card(),
            material={"diffuse": [0.8, 0.5, 1], "specular": [0.4, 0.2, 0.2], "power": 1},
            lights=[{"type": "directional", "direction": [0, 0, -1], "diffuse": [1, 1, 1],
                     "specular": [1, 1, 1]}], **keys)

    def test_the_highlight_is_added_after_the_texture_and_fog_comes_last(self):
        scene = self.lit(state={"specular_enable": True, "fog": {"mode": "linear", "end": 200}})
        self.assert_color(self.cells(scene, "--fog-color", "0,0,1"),
                          0.75 * np.array((255, 102, 51)) + (0, 0, 64))

    def test_opengl_tints_the_highlight_unless_it_is_separate(self):
        for separate, expected in (False, (255, 71, 0)), (True, (255, 102, 51)):
            state = {"separate_specular": separate, "ambient": [0, 0, 0]}
            self.assert_color(self.cells(self.lit(dialect="opengl", state=state)), expected)

    def test_textures_and_alpha_may_be_left_out(self):
        scene = self.scene(gltf_card(color=(1, 1, 1, 0), alphaMode="MASK"))
        self.assert_color(self.render(scene, "8", "--no-textures")[4, 4], WHITE, 0)
        self.assert_color(self.render(scene, "8", "--background", "black",
                                      warning="nothing is in view")[4, 4], 0, 0)

    def test_webp_and_dds(self):
        for name, options in ("b.webp", {"lossless": True}), ("b.dds", {}):
            self.write(name, encoded(QUARTERS, name[2:].upper(), **options))
            self.assert_color(self.cells(self.scene(gltf_card(name))), QUARTERS, 0)
        self.write("b.ktx2", b"\xabKTX 20\xbb\r\n\x1a\n" + bytes(99))
        self.assert_color(self.cells(self.scene(gltf_card("b.ktx2")), warning="KTX2"), WHITE, 0)

    def test_a_damaged_image_leaves_the_lit_colour(self):
        self.write("a.png", encoded(QUARTERS)[:-20])
        self.assert_color(self.cells(self.scene(gltf_card()), warning="a.png"), WHITE, 0)

    def test_a_bake_looks_as_its_scene_did(self):
        self.write("a.png", encoded([[(*RED, 255), (*GREEN, 102)], [(*BLUE, 0), (*WHITE, 255)]]))
        scene = self.scene(gltf_card(transform={"offset": [0.5, 0]}, alphaMode="BLEND"))
        scene["material"] = {"emissive": [0.8, 0.5, 0.2]}
        subprocess.run([VLIT, "light", self.write("lit.json", scene), "-o", "baked.glb",
                        "--device", "cpu"], cwd=self.folder, check=True)
        expected = [[(0, 51, 0), (204, 0, 0)], [(204, 128, 51), BLACK]]
        self.assert_color(self.cells(scene), expected)
        self.assert_color(self.cells(self.scene("baked.glb"), "--emissive-source", "color1"),
                          expected)


class Alpha(TextureTest):
    def test_each_mode(self):
        """Alpha is the texture's times the diffuse colour's: here 0, 0.2, 0.4 and 0.8."""
        alphas = np.array([[0, 64], [128, 255]])
        self.write("a.png", encoded([[(*WHITE, int(alpha)) for alpha in row] for row in alphas]))
        for keys, expected in [({}, [[255, 255], [255, 255]]),
                               ({"alphaMode": "MASK"}, [[0, 0], [0, 255]]),
                               ({"alphaMode": "MASK", "alphaCutoff": 0.3}, [[0, 0], [255, 255]]),
                               ({"alphaMode": "BLEND"}, 0.8 * alphas)]:
            scene = self.scene(gltf_card(color=(1, 1, 1, 0.8), **keys))
            self.assert_color(self.cells(scene)[..., 0], expected)

    def test_a_mask_keeps_what_is_at_the_cutoff_and_shows_what_is_behind(self):
        self.write("b.png", encoded([[(*RED, 255), (*RED, 254)]]))
        scene = self.scene(gltf_card("b.png", depths=[1], alphaMode="MASK", alphaCutoff=1),
                           gltf_card())
        self.assert_color(self.cells(scene), [[RED, GREEN], [RED, WHITE]], 0)

    def test_layers_are_drawn_from_the_back_whatever_their_order(self):
        self.write("b.png", encoded([[(*RED, 128), (*GREEN, 128)]]))
        self.write("c.png", encoded([[(*BLUE, 128)]]))
        self.write("a.png", encoded([[BLACK]]))
        pair = gltf_card("b.png", transform={"scale": [0.5, 1]}, depths=[0.3, 0.2],
                         alphaMode="BLEND")
        parts = [pair, gltf_card("c.png", depths=[0.1], alphaMode="BLEND"), gltf_card(),
                 gltf_card("c.png", depths=[-0.1], alphaMode="BLEND")]
        for order in parts, parts[::-1]:
            self.assert_color(self.cells(self.scene(*order)), (128, 64, 32))

    def test_glass_over_a_transparent_background(self):
        scene = self.scene(gltf_card(None, color=(1, 1, 1, 0.4), alphaMode="BLEND"))
        picture = self.render(scene, "8", "--textures", "--background", "transparent")
        self.assert_color(picture[4, 4], (255, 255, 255, 102))
