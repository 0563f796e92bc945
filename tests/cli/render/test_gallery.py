"""The pixels of each example scene, against values from the equations."""

import subprocess
import sys

import numpy as np

from pictures import BACKGROUND, ROOT, SCENES, PictureTest, covered, pixels


def project(point, eye, target, fov, picture):
    """The pixel that shows a point, for a left-handed camera."""
    ahead = np.subtract(target, eye) / np.linalg.norm(np.subtract(target, eye))
    right = np.cross((0, 1, 0), ahead)
    right /= np.linalg.norm(right)
    offset = np.subtract(point, eye)
    height, width = picture.shape[:2]
    scale = height / 2 / np.tan(np.radians(fov / 2)) / (offset @ ahead)
    return picture[int(height / 2 - offset @ np.cross(ahead, right) * scale),
                   int(width / 2 + offset @ right * scale)]


class Microsoft(PictureTest):
    def example(self, name):
        return self.render(SCENES / f"{name}.json", "201")

    def at(self, picture, degrees):
        """On the equator, this far round from the viewer towards the light, which is at 45."""
        angle = np.radians(degrees)
        return project((-np.sin(angle), 0, np.cos(angle)), (0, 0, 5), (0, 0, 0), 28, picture)

    def test_ambient_is_a_flat_disc_with_a_smooth_rim(self):
        picture = self.example("ambient")
        rows, columns = np.indices((201, 201)) - 100
        distance = np.hypot(rows, columns)
        radius = 100.5 / np.tan(np.radians(14)) / np.sqrt(24)
        self.assert_color(picture[distance < radius - 1], (0x8F, 0, 0), 0)
        self.assert_color(picture[distance > radius + 1], BACKGROUND, 0)
        self.assertGreater(len(np.unique(picture[..., 0])), 12)

    def test_diffuse_follows_the_cosine(self):
        picture = self.example("diffuse")
        for degrees in -60, -35, -20, 45:
            red = 0.75 * 0xBF + 0.75 * 255 * max(np.cos(np.radians(45 - degrees)), 0)
            self.assert_color(self.at(picture, degrees), (min(red, 255), 0, 0), 2)

    def test_specular_is_added_on_top(self):
        picture = self.example("specular")
        self.assert_color(self.at(picture, 20), (255, 127, 127))
        self.assert_color(self.at(picture, -60), (0x8F, 0, 0))

    def test_emissive_is_everywhere(self):
        picture = self.example("emissive")
        self.assert_color(self.at(picture, -60), (0x8F, 191, 0))
        self.assert_color(self.at(picture, 20), (255, 255, 127))


class Others(PictureTest):
    def test_each_source_colours_its_own_term(self):
        picture = self.render(SCENES / "sources.json", "440x100")
        knots = [picture[:, 8 + 85 * i:93 + 85 * i] for i in range(5)]
        inside = [knot[np.all([np.roll(covered(knot), (y, x), (0, 1)) for y in (-1, 0, 1)
                               for x in (-1, 0, 1)], axis=0)] for knot in knots]
        plain, diffuse, ambient, specular, emissive = (np.ptp(k, axis=1) for k in inside)
        self.assertLessEqual(np.percentile(plain, 90), 1)
        self.assertLess(np.percentile(diffuse, 5), 30)
        self.assertGreater(np.percentile(diffuse, 90), 150)
        self.assert_color(np.percentile(ambient, (20, 80)), 0.5 * 0.85 * 255, 6)
        self.assertLess(np.percentile(specular, 25), 5)
        self.assertGreater(specular.max(), 120)
        self.assertGreater(np.percentile(inside[4].max(axis=1), 10), 250)

    def test_light_types(self):
        picture = self.render(SCENES / "light-types.json", "880x240")

        def floor(x, z):
            return project((x, 0, z), (0, 9, -13), (0, 0.1, 0), 7.8, picture)

        def lit(color, k):
            return 255 * (np.array((0.07, 0.08, 0.11)) + 0.9 * k * np.array(color))

        for x, z in (-3.3, -0.9), (-1.5, 0.9):
            self.assert_color(floor(x, z), lit((1, 0.85, 0.6), 0.7 / np.sqrt(1.29)))
        self.assert_color(floor(-0.5, -0.5), np.minimum(lit((0.35, 0.75, 1), 1 / 0.9), 255), 2)
        self.assert_color(floor(0.5, -0.5), lit((0.35, 0.75, 1), 0.5 / np.sqrt(1.25) / 2.5), 2)
        self.assert_color(floor(2.3, -0.3), lit((1, 0.4, 0.55), 2.2 / np.sqrt(4.97)), 2)
        self.assert_color(floor(3.4, -1), lit((0, 0, 0), 0))

    def test_one_light_in_both_dialects(self):
        for dialect, attenuation in ("d3d6", lambda d: 1 - d / 3), ("d3d9", lambda d: 1 / d):
            picture = self.render(SCENES / f"{dialect}.json", "432x300")
            for x in 0, 1.5, 2.7, 2.95:
                d = np.hypot(x, 1)
                light = np.array((1, 0.85, 0.6)) * (attenuation(d) / d if d < 3 else 0)
                self.assert_color(project((x, 0, 0), (0, 6, -6.5), (0, -0.4, 0), 40, picture),
                                  np.minimum(255 * (light + (0.07, 0.08, 0.12)), 255), 2)

    def test_one_scene_in_three_dialects(self):
        """The spot is 3 above the floor. Its axis meets it at (1.9, 0, 0)."""
        def spot(dialect, x):
            ray = np.array((x - 1.9, -3, 0.6))
            rho, cosine = 1.04**0.5 * 3 / np.linalg.norm(ray), 3 / np.linalg.norm(ray)
            inner, outer = np.cos(0.1), np.cos(0.45)
            return cosine * (rho if dialect == "opengl" else (rho - outer) / (inner - outer))

        for dialect in "d3d6", "d3d9", "opengl":
            picture = self.render(SCENES / "dialects.json", "360x180", "--dialect", dialect,
                                  "--device", "cpu", warning="no effect" * (dialect == "d3d6"))
            lit = [(-1.6, (1 - 1 / 2.1 if dialect == "d3d6" else 1) * np.array((1, 0.85, 0.6))),
                   (3, spot(dialect, 3) * np.array((0.3, 0.55, 0.85)))]
            for x, light in lit:
                self.assert_color(project((x, 0, 0), (0, 7.5, -8), (0, -0.15, 0), 19, picture),
                                  np.minimum(255 * (light + (0.07, 0.08, 0.12)), 255), 3)

    def test_each_of_a_thousand_lights_shows(self):
        picture = self.render(SCENES / "thousand-lights.json", "500", "--background", "black",
                              "--camera", "eye=0,100,0,target=0,0,0,up=0,0,1,fov=11.4")
        bright = picture.max(axis=2) > 200
        # Euler's count of blobs without holes: pixels, less edges, plus squares.
        across = bright[:, 1:] & bright[:, :-1]
        blobs = bright.sum() - across.sum() - (bright[1:] & bright[:-1]).sum()
        self.assertEqual(blobs + (across[1:] & across[:-1]).sum(), 1000)

    def assert_current(self, name, scene, shrink, *flags):
        kept = pixels(ROOT / "docs/images" / name)
        height, width = (side // shrink for side in kept.shape[:2])
        kept = kept.reshape(height, shrink, width, shrink, 3).mean(axis=(1, 3))
        self.assertLess(np.abs(self.render(scene, f"{width}x{height}", *flags) - kept).mean(), 1)

    def test_the_opening_picture_is_current(self):
        self.assert_current("hero.png", SCENES / "hero.json", 4, "--background", "#06060c",
                            "--fog-color", "#06060c")

    def test_the_pond_is_current(self):
        subprocess.run([sys.executable, "-B", SCENES / "koi.py", self.folder], check=True)
        self.assert_current("textured.png", self.folder / "pond.json", 1,
                            "--two-sided")

    def test_the_two_sided_picture_is_current(self):
        self.assert_current("two-sided.png", SCENES / "two-sided.json", 2, "--two-sided")

    def test_generated_files_are_current(self):
        subprocess.run([sys.executable, SCENES / "generate.py", self.folder], check=True)
        for name in "knot.ply", "thousand-lights.json", "hero.json":
            self.assertTrue((self.folder / name).read_text() == (SCENES / name).read_text(), name)
