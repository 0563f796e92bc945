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


def layer_settings():
    """Synchronization validation has an old switch and a new one, and the manifest tells which."""
    folders = [*os.environ.get("VK_LAYER_PATH", "").split(":"),
               *os.environ.get("VK_ADD_LAYER_PATH", "").split(":"),
               "/usr/local/share/vulkan/explicit_layer.d", "/usr/share/vulkan/explicit_layer.d"]
    manifests = (Path(folder, "VkLayer_khronos_validation.json") for folder in folders if folder)
    manifest = next(path for path in manifests if path.exists())
    switch = ({"VK_KHRONOS_VALIDATION_VALIDATE_SYNC": "true"}
              if '"validate_sync"' in manifest.read_text() else
              {"VK_LAYER_ENABLES": "VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT"})
    return {"VK_INSTANCE_LAYERS": "VK_LAYER_KHRONOS_validation", "VK_LOADER_DEBUG": "layer",
            **switch}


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
                                  env={**os.environ, **layer_settings()})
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
