"""Coordinates in the millions, where floats are half a unit apart."""
from bake.baked import read_glb
from samples import STL
from shapes import ShapeTest
from test_gltf import Model
from test_ply import INDICES, ply
from test_x import HEADER, bone, frame, matrix, mesh

NEAR = [(0.01, 0.02, 0.3), (1.012, 0.03, 0), (0.307, 0.953, 0)]
EAST, NORTH = 612000.125, -5340000.1
FAR = [(x + EAST, y + NORTH, z) for x, y, z in NEAR]
HOME = [-EAST, -NORTH, 0]


def obj(points):
    return "".join("v {} {} {}\n".format(*p) for p in points) + "f 1 2 3\n"


def x_mesh(points, *children):
    listed = ",".join("{};{};{};".format(*p) for p in points)
    return mesh(*children).replace("0;0;0;,\n1;0;0;,\n0;1;0;", listed)


def files():
    stl = STL.replace("vertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\n",
                      "".join("vertex {} {} {}\n".format(*p) for p in FAR))
    doubles = {"vertex": ("double x,double y,double z", FAR), "face": (INDICES, [[(0, 1, 2)]])}
    return {"t.obj": obj(FAR), "t.stl": stl, "t.x": HEADER + x_mesh(FAR), "t.ply": ply(**doubles),
            "b.ply": ply("binary_little_endian", **doubles)}


class MapCoordinates(ShapeTest):
    def placed(self, name, content, **placement):
        self.write(name, content)
        return self.part("s.json", {"objects": [{"mesh": name, **placement}]})

    def test_a_scene_moves_them_to_the_origin_with_all_their_digits(self):
        world = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, *HOME, 1]
        for name, content in files().items():
            with self.subTest(name):
                self.assert_near(self.placed(name, content, translate=HOME).positions, NEAR)
                self.assert_near(self.placed(name, content, world=world).positions, NEAR)

    def test_also_when_they_are_scaled_and_turned_first(self):
        part = self.placed("t.obj", obj(FAR), scale=0.1, rotate=[-90, 0, 0],
                           translate=[-EAST / 10, 0, NORTH / 10])
        self.assert_near(part.positions, [(x / 10, z / 10, -y / 10) for x, y, z in NEAR])

    def test_stray_vertices_at_the_origin_change_nothing(self):
        part = self.placed("t.obj", obj(FAR) + "v 1 2 3\n", translate=HOME)
        self.assert_near(part.positions, NEAR)
        cloud = ply(vertex=("double x,double y,double z", [*FAR, (0, 0, 0)]))
        self.assert_near(self.placed("t.ply", cloud, translate=HOME).positions[:3], NEAR)

    def test_nodes_frames_and_joints(self):
        node = Model(NEAR)
        node.node["translation"] = [EAST, NORTH, 0]
        skinned = Model(NEAR).skin([{"translation": [EAST, NORTH, 0]}], [0] * 4, [1, 0, 0, 0])
        away = matrix(EAST, NORTH)
        for name, content in [
                ("t.gltf", node), ("t.gltf", skinned),
                ("t.x", HEADER + frame("f", away, x_mesh(NEAR))),
                ("t.x", HEADER + frame("f", away) + x_mesh(NEAR, bone("f", 1))),
                ("t.x", HEADER + frame("f", matrix()) + x_mesh(FAR, bone("f", 1)))]:
            self.assert_near(self.placed(name, content, translate=HOME).positions, NEAR)

    def test_a_bake_keeps_them_where_they_are(self):
        wanted = self.part("near.obj", obj(NEAR))
        part = self.part("t.obj", obj(FAR))
        self.assert_near(part.positions, FAR)
        self.assert_near(part.normals, wanted.normals)
        self.assert_near(read_glb(self.bake("t.obj", None, (), "out.glb"))[0].positions, FAR)

    def test_ordinary_meshes_are_still_baked_as_floats(self):
        self.assertIn(b"property float x", self.bake("t.obj", obj(NEAR), (), "o.ply").read_bytes())
