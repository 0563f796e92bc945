"""Runs the command as a user would, in an empty folder. VLIT names the executable."""
import csv
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

VLIT = os.environ["VLIT"]
MODELS = Path("/usr/share/assimp/models")
ENGINE = MODELS / "glTF2/2CylinderEngine-glTF-Binary/2CylinderEngine.glb"
needs_vulkan = unittest.skipIf(os.environ.get("VLIT_VULKAN") == "0", "built without Vulkan")

# A square in the plane z = 0 whose front faces +z, with texture coordinates.
SQUARE = """v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0
vt 0 0\nvt 1 0\nvt 1 0.25\nvt 0 0.25\nvn 0 0 1
f 1/1/1 2/2/1 3/3/1\nf 1/1/1 3/3/1 4/4/1
"""


def vertex(position=(0, 0, 1), normal=(0, 0, -1), **colors):
    return {"position": position, **({"normal": normal} if normal else {}), **colors}


def lit_scene(**changes):
    """One vertex that faces one white light: 0.75 of red, so 0xffbf0000."""
    return {"version": 1, "material": {"diffuse": [0.75, 0, 0, 1]},
            "lights": [{"type": "directional", "diffuse": [1, 1, 1], "direction": [0, 0, 1]}],
            "objects": [{"vertices": [vertex()]}], **changes}


def channels(text):
    """0xAARRGGBB as red, green, blue and alpha."""
    return tuple(int(text, 16) >> shift & 255 for shift in (16, 8, 0, 24))


class CommandTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, content):
        text = content if isinstance(content, str) else json.dumps(content)
        (self.folder / name).write_text(text)
        return name

    def read(self, name):
        return (self.folder / name).read_text()

    def files(self):
        return sorted(os.listdir(self.folder))

    def start(self, *words, env=None, **options):
        """The device is the reference unless a test names another. None in `env` unsets."""
        merged = {**os.environ, "VLIT_DEVICE": "reference", "VLIT_VALIDATE": "1", "NO_COLOR": None,
                  "TERM": "xterm", **(env or {})}
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        process = subprocess.Popen(
            [VLIT, *map(str, words)], cwd=self.folder, encoding="utf-8",
            env={name: value for name, value in merged.items() if value is not None}, **options)
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def vlit(self, *words, status=0, **options):
        process = self.start(*words, **options)
        out, err = process.communicate(timeout=300)
        self.assertEqual(process.returncode, status, f"{words}\n{err}\n{(out or '')[-2000:]}")
        return subprocess.CompletedProcess(words, status, out, err)

    def refused(self, words, *phrases, status=2, **options):
        run = self.vlit(*words, status=status, **options)
        for phrase in phrases:
            self.assertIn(phrase, run.stderr)
        return run

    def rows(self, source, *flags):
        """The CSV of a file, or of a scene given as a dictionary."""
        path = self.write("scene.json", source) if isinstance(source, dict) else source
        return list(csv.DictReader(self.vlit("light", path, "-o", "-", *flags).stdout.splitlines()))
