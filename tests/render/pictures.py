"""Runs `vlit render` under the validation layer, and reads its pictures."""

import io
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy as np
from PIL import Image

ROOT = Path(__file__).resolve().parents[2]
SCENES = ROOT / "examples/scenes"
BACKGROUND = (0x20, 0x24, 0x2C)


def pixels(png):
    return np.asarray(Image.open(png)).astype(int)


def covered(picture):
    return (picture[..., :3] != BACKGROUND).any(axis=2)


def box(mask):
    """The left, top, right and bottom of what is set, as shares of the picture."""
    rows, columns = np.nonzero(mask)
    height, width = mask.shape
    return (columns.min() / width, rows.min() / height,
            (columns.max() + 1) / width, (rows.max() + 1) / height)


class PictureTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def run_render(self, scene, *flags, **variables):
        if isinstance(scene, dict):
            (self.folder / "scene.json").write_text(json.dumps({"version": 1, **scene}))
            scene = self.folder / "scene.json"
        environment = {**os.environ, "VLIT_VALIDATE": "1", "VLIT_DEVICE": "vulkan", **variables}
        return subprocess.run([os.environ["VLIT"], "render", scene, *flags], capture_output=True,
                              env=environment, timeout=280)

    def render(self, scene, size, *flags, warning=None):
        done = self.run_render(scene, "-o", "-", "--size", size, *flags)
        self.assertEqual(done.returncode, 0, done.stderr.decode())
        if warning:
            self.assertIn(warning, done.stderr.decode())
        else:
            self.assertEqual(done.stderr.decode(), "")
        return pixels(io.BytesIO(done.stdout))

    def assert_color(self, actual, expected, steps=1):
        self.assertLessEqual(np.abs(np.subtract(actual, expected)).max(), steps,
                             f"{actual} is not {expected}")
