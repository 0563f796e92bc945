"""The Direct3D example draws the manual's picture by either route, under validation.

usage: test_d3d.py PROGRAM...
"""

import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import numpy as np
from PIL import Image

PICTURE = Path(__file__).resolve().parents[2] / "docs/images/port.png"
LAYER = {"VK_INSTANCE_LAYERS": "VK_LAYER_KHRONOS_validation",
         "VK_LAYER_ENABLES": "VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT",
         "VK_LOADER_DEBUG": "layer"}


def pixels(path):
    with Image.open(path) as image:
        return np.asarray(image.convert("RGB")).astype(int)


def share_that_differs(a, b):
    """One route rounds each vertex's colours to bytes, and the other does not."""
    return (np.abs(a - b).max(axis=2) > 3).mean()


class Port(unittest.TestCase):
    def draw(self, program):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "picture.ppm")
            done = subprocess.run([program, path], capture_output=True, text=True,
                                  env={**os.environ, **LAYER})
            self.assertEqual(done.returncode, 0, done.stderr)
            self.assertRegex(done.stderr, "Insert.*VK_LAYER_KHRONOS_validation")
            self.assertNotIn("skipped", done.stderr)
            self.assertEqual(done.stdout, "")  # where the layer writes
            return pixels(path)

    def test_both_routes_draw_the_picture(self):
        by_list, by_shader = map(self.draw, sys.argv[1:])
        self.assertEqual(share_that_differs(by_list, by_shader), 0)
        # Another driver may round the edges of triangles differently.
        self.assertLess(share_that_differs(by_list, pixels(PICTURE)), 0.002)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
