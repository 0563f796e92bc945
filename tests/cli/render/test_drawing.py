"""What `vlit render` does with colours, geometry, cameras and flags."""

import numpy as np

from harness import SQUARE
from pictures import BACKGROUND, SCENES, PictureTest, box, covered

CPU = ("--device", "cpu")  # where the lighting is beside the point, this compiles less
AHEAD = {"eye": [0, 0, -5], "target": [0, 0, 0], "fov": 2 * np.degrees(np.arctan(0.5))}


def glowing(color, **keys):
    return {"shape": "sphere", "segments": 32, "material": {"emissive": color}, **keys}


def card(x, z=0, **keys):
    """A unit square that faces the camera."""
    return {"shape": "plane", "segments": 1, "scale": 0.5, "rotate": [-90, 0, 0],
            "translate": [x, 0, z], **keys}


class Colors(PictureTest):
    def test_specular_saturates_before_fog_and_alpha_is_ignored(self):
        fog = {"mode": "linear", "start": 4, "end": 8}
        scene = {"camera": AHEAD,
                 "state": {"normalize_normals": True, "local_viewer": False},
                 "material": {"diffuse": [0.8, 0.4, 0, 0], "specular": [0.6, 0.2, 0.2, 0]},
                 "lights": [{"type": "directional", "diffuse": [1, 1, 1], "specular": [1, 1, 1]}],
                 "objects": [card(-1.5), card(0, state={"specular_enable": True}),
                             card(1.5, state={"specular_enable": True, "fog": fog})]}
        row = self.render(scene, "100", "--fog-color", "0,0,1")[50]
        self.assert_color(row[20], (204, 102, 0))
        self.assert_color(row[50], (255, 153, 51))
        self.assert_color(row[80], (0.75 * 255, 0.75 * 153, 0.75 * 51 + 0.25 * 255))

    def test_a_framed_scene_has_the_highlights_of_its_picture(self):
        """The square is framed head on, so N.H is 1 at its centre and 0.9925 at its corners."""
        self.write("square.obj", SQUARE)
        for right_handed, ahead in (True, -1), (False, 1):
            scene = {"state": {"specular_enable": True, "normalize_normals": True},
                     "material": {"specular": [0.8, 0.4, 0], "power": 20},
                     "lights": [{"type": "directional", "specular": [1, 1, 1],
                                 "direction": [0, 0, ahead]}],
                     "objects": [{"mesh": "square.obj"} if right_handed
                                 else {"shape": "plane", "rotate": [-90, 0, 0]}]}
            scene["objects"][0]["translate"] = [300, 0, 100 * ahead]
            shine = 0.86 if right_handed else 1  # at the corners, and at the centre
            self.assert_color(self.render(scene, "65", *CPU)[32, 32], (204 * shine, 102 * shine, 0))

    def test_shading_is_gouraud_in_perspective(self):
        (self.folder / "ramp.obj").write_text(
            "v -1 -1 0 0 0 0\nv -1 1 0 0 0 0\nv 2 1 5 1 1 1\nv 2 -1 5 1 1 1\nf 1 2 3 4\n")
        scene = {"view": [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 5, 1],
                 "state": {"lighting": False}, "objects": [{"mesh": "ramp.obj"}]}
        picture = self.render(scene, "301", *CPU, warning="mirrored")
        self.assert_color(picture[150, 150], 255 / 3)

    def test_work_that_is_cut_up_gives_the_same_picture(self):
        """The limit cuts the work both inside and between the objects."""
        whole = self.render(SCENES / "sources.json", "220x50", "--device", "reference")
        cut = self.render(SCENES / "sources.json", "220x50",
                          "--limit", "work_per_submission=5000")
        self.assertGreater(covered(whole).mean(), 0.25)
        self.assert_color(cut, whole, 2)

    def test_a_bare_mesh_fills_the_picture(self):
        left, top, right, bottom = box(covered(self.render(SCENES / "knot.ply", "60x120", *CPU)))
        self.assert_color((right - left, left + right, top + bottom), (0.9, 1, 1), 0.04)

    def test_a_transparent_background_leaves_no_fringe(self):
        picture = self.render({"objects": [glowing([1, 0.5, 0])]}, "64", *CPU,
                              "--background", "transparent")
        alpha = picture[..., 3]
        self.assertEqual((alpha[0, 0], alpha[32, 32]), (0, 255))
        self.assertGreater(len(np.unique(alpha)), 8)
        self.assert_color(picture[(alpha > 0) & (alpha < 255)][:, :3].mean(axis=0), (255, 128, 0))


class Terms(PictureTest):
    def check_sheet(self, sheet, corners, size):
        *terms, whole = (sheet[y:, x:] for x, y in corners)
        centres = [term[size // 2, size // 2] for term in terms]
        self.assert_color(np.minimum(sum(centres), 255), whole[size, size], 3)
        labels = {(term[4:18, 4:64] == 0xE8).all(axis=2).tobytes() for term in [*terms, whole]}
        self.assertEqual(len(labels), 5)
        return centres

    def test_each_panel_holds_one_term_whatever_its_source(self):
        vertex = {"position": [0, 0, 0], "normal": [0, 0, -1], "color1": "#400000",
                  "color2": "#004000", "color3": "#000040", "color4": "#202020"}
        scene = {"camera": AHEAD, "objects": [{"vertices": [vertex]}],
                 "state": {"ambient": [1, 1, 1], "specular_enable": True,
                           "ambient_source": "color3", "emissive_source": "color4"},
                 "lights": [{"type": "directional", "diffuse": [1, 1, 1], "specular": [1, 1, 1]}]}
        sheet = self.render(scene, "400x200", "--terms")
        terms = self.check_sheet(sheet, [(0, 0), (100, 0), (0, 100), (100, 100), (200, 0)], 100)
        self.assert_color(terms, [(0, 0, 64), (64, 0, 0), (0, 64, 0), (32, 32, 32)])

        del scene["state"]["ambient_source"], scene["state"]["emissive_source"]
        scene.update(dialect="d3d6", lights=[{"type": "directional", "color": [1, 1, 1]}],
                     material={"ambient": "#000040", "emissive": "#202020", "power": 1})
        sheet = self.render(scene, "200x400", "--terms", *CPU)
        terms = self.check_sheet(sheet, [(0, 0), (100, 0), (0, 100), (100, 100), (0, 200)], 100)
        self.assert_color(terms, [(0, 0, 64), (64, 0, 0), (0, 64, 0), (32, 32, 32)])

        del vertex["normal"]
        sheet = self.render(scene, "200x400", "--terms", *CPU)
        terms = self.check_sheet(sheet, [(0, 0), (100, 0), (0, 100), (100, 100), (0, 200)], 100)
        self.assert_color(terms, [(0, 0, 0), (0, 0, 0), (0, 64, 0), (64, 0, 0)])

    def test_opengl_shows_its_highlight_once_in_either_output(self):
        for separate in False, True:
            scene = {"dialect": "opengl", "camera": {**AHEAD, "eye": [0, 0, 5]},
                     "state": {"separate_specular": separate, "ambient": [1, 1, 1]},
                     "material": {"ambient": "#000040", "diffuse": "#400000", "specular": "#004000",
                                  "emissive": "#202020"},
                     "lights": [{"type": "directional", "direction": [0, 0, -1],
                                 "diffuse": [1, 1, 1], "specular": [1, 1, 1]}],
                     "objects": [{"vertices": [{"position": [0, 0, 0], "normal": [0, 0, 1]}]}]}
            sheet = self.render(scene, "400x200", "--terms", *CPU)
            terms = self.check_sheet(sheet, [(0, 0), (100, 0), (0, 100), (100, 100), (200, 0)], 100)
            self.assert_color(terms, [(0, 0, 64), (64, 0, 0), (0, 64, 0), (32, 32, 32)])


class Sides(PictureTest):
    """Cards under a red light from the camera's side, and a blue one from the other."""

    def sides(self, cards, *flags, near=-1, **keys):
        scene = {"camera": {**AHEAD, "eye": [0, 0, 5 * near]}, "objects": cards,
                 "state": {"normalize_normals": True, "right_handed": near > 0, "ambient": "#000"},
                 "material": {"diffuse": [1, 1, 1]},
                 "lights": [{"type": "directional", "direction": [0, 0, -near], "diffuse": "#f00"},
                            {"type": "directional", "direction": [0, 0, near], "diffuse": "#00f"}],
                 **keys}
        return self.render(scene, "50", *flags)[25, [10, 25, 40]]

    def test_the_side_that_shows_is_lit_whatever_mirrors_it(self):
        back = {"diffuse": [0.4, 1, 1]}
        cards = [card(-1.5), card(0, rotate=[90, 0, 0]), card(1.5, scale=[-0.5, 0.5, 0.5])]
        red, dim, blue = (255, 0, 0), (102, 0, 0), (0, 0, 255)
        self.assert_color(self.sides(cards, *CPU, back_material=back), [red, blue, red])
        self.assert_color(self.sides(cards, *CPU, "--two-sided"), [red, red, red])
        self.assert_color(self.sides(cards, *CPU, "--two-sided", back_material=back),
                          [red, dim, red])
        self.assert_color(self.sides(cards, *CPU, "--two-sided", near=1, back_material=back,
                                     dialect="opengl"), [dim, red, dim])


class Geometry(PictureTest):
    def test_a_pose_is_drawn_and_framed(self):
        """At rest, both points are at the origin."""
        shift = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 40, 0, 0, 1]
        scene = {"state": {"lighting": False}, "objects": [
            {"blend": {"matrices": [shift]}, "vertices": [
                {"position": [0, 0, 0], "indices": [0], "weights": [1], "color1": "#f00"}]},
            {"tween": 0.5, "vertices": [
                {"position": [0, 0, 0], "position2": [160, 0, 0], "color1": "#0f0"}]}]}
        row = self.render(scene, "112x20", *CPU)[10]
        self.assert_color(row[[6, 106]], [(255, 0, 0), (0, 255, 0)])

    def test_the_nearer_surface_wins_and_up_is_up_in_either_handedness(self):
        for right_handed, near in (False, -1), (True, 1):
            scene = {"state": {"right_handed": right_handed, "normalize_normals": True},
                     "camera": {**AHEAD, "eye": [0, 0, 5 * near]},
                     "objects": [glowing([1, 0, 0], scale=0.5, translate=[0, 0, 2 * near]),
                                 glowing([0, 1, 0], scale=1.5),
                                 glowing([0, 0, 1], scale=0.3, translate=[2, 2, 0])]}
            picture = self.render(scene, "100", *CPU)
            self.assert_color([picture[50, 50], picture[50, 25], picture[10, 90]], 255 * np.eye(3))

    def test_a_scene_without_a_camera_is_framed(self):
        for size, keys in (("160x80", {"scale": 1e-6}),
                           ("80x160", {"scale": 300, "translate": [1e5, 0, -1e5]}),
                           ("100", {"shape": "plane"})):
            scene = {"state": {"normalize_normals": True}, "objects": [glowing([1, 1, 1], **keys)]}
            left, top, right, bottom = box(covered(self.render(scene, size, *CPU)))
            self.assert_color((left + right, top + bottom), 1, 0.03)
            self.assert_color(max(right - left, bottom - top), 0.9, 0.03)
            self.assertGreater(min(right - left, bottom - top), 0.4)

    def test_points_cross_tiles_whole_and_nan_is_left_out(self):
        (self.folder / "points.ply").write_text(
            "ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty float y\n"
            "property float z\nend_header\n-4 0 0\nnan 0 0\n3.6 0 0\n")
        scene = {"camera": {**AHEAD, "eye": [0, 0, 0.5]}, "state": {"lighting": False},
                 "objects": [{"mesh": "points.ply"}]}
        picture = self.render(scene, "1200x60", *CPU, "--point-size", "24", "--background", "black")
        for centre in 120, 1032:
            disc = picture[:, centre - 20:centre + 20, 0] / 255
            self.assert_color(disc.sum() / (np.pi * 12**2), 1, 0.03)
            self.assert_color(disc, disc[:, ::-1], 0.3)
        self.assertFalse(picture[:, 150:1000].any())


class Messages(PictureTest):
    def test_nothing_in_view(self):
        scene = {"camera": AHEAD, "objects": [glowing([1, 1, 1], translate=[0, 0, -9])]}
        self.assert_color(self.render(scene, "1", *CPU, warning="nothing is in view"), BACKGROUND)

    def test_a_black_scene(self):
        self.render({"objects": [glowing([0, 0, 0])]}, "3x2", *CPU, "--terms", warning="black")

    def test_a_failure_leaves_the_old_picture(self):
        old = self.folder / "old.png"
        old.write_text("kept")
        no_driver = {"VK_ICD_FILENAMES": "/none.json", "VK_DRIVER_FILES": "/none.json"}
        for flags, variables, status, cause in (
                *((["--size", size], {}, 2, "--size") for size in ("0x5", "9x", "16385", "4x4x4")),
                (["--background", "mauve"], {}, 2, "--background"),
                (["--point-size", "31"], {}, 2, "--point-size"),
                (["--device", "cpu"], no_driver, 3, "drawing needs Vulkan")):
            done = self.run_render(SCENES / "ambient.json", "-o", old, *flags, **variables)
            self.assertEqual(done.returncode, status, flags)
            self.assertIn(cause, done.stderr.decode())
        done = self.run_render(SCENES / "ambient.json", "-o", self.folder / "a.jpg")
        self.assertIn("must end in .png", done.stderr.decode())
        self.assertEqual([path.read_text() for path in self.folder.iterdir()], ["kept"])

    def test_a_full_disk(self):
        done = self.run_render(SCENES / "knot.ply", "-o", "/dev/full", "--size", "200", *CPU)
        self.assertEqual(done.returncode, 2)
        self.assertIn("No space left", done.stderr.decode())
