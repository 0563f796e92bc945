"""Shows the geometry that a file holds by baking it."""
from bake.baked import glb_chunks, read_ply
from harness import ReaderTest

UNLIT = ["--state", "lighting=off"]
# Shows a material's diffuse colour as it is.
AMBIENT = ["--light", "point,diffuse=0,0,0", "--ambient", "1,1,1"]
PLAIN = (204, 199, 189, 255)  # the diffuse colour of a part that has no material
PNG = bytes.fromhex("89504e470d0a1a0a0000000d49484452000000010000000108060000001f15c489"
                    "0000000d49444154789c63f8cfc0f01f00050001ff89993d1d0000000049454e44ae426082")


class ShapeTest(ReaderTest):
    def bake(self, name, content, flags, output):
        run = self.light(name, content, [*flags, "--mirror-z", "off"], output)
        self.assertEqual(run.returncode, 0, run.stderr)
        self.warnings = "".join(line for line in run.stderr.splitlines(True) if "warning" in line)
        return self.folder / output

    def parts(self, name, content=None, flags=()):
        return read_ply(self.bake(name, content, flags, "out.ply"))

    def part(self, name, content=None, flags=()):
        only, = self.parts(name, content, flags)
        return only

    def baked_material(self, name, content=None):
        """The first material of its GLB, and the whole document."""
        document = glb_chunks(self.bake(name, content, (), "out.glb"))[0]
        return document["materials"][0], document

    def assert_near(self, found, wanted, delta=1e-5):
        """Two lists of vectors."""
        self.assertEqual(len(found), len(wanted))
        for one, other in zip(found, wanted):
            self.assertLess(max(abs(a - b) for a, b in zip(one, other)), delta, (found, wanted))

    def assert_ignored(self, *names):
        """One warning names them all."""
        line, = self.warnings.splitlines()
        for name in names:
            self.assertIn(name, line.partition("ignored:")[2])
