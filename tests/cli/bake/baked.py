"""Reads baked files back by their specifications, into the same form."""
import json
import struct
from collections import namedtuple

# Positions and normals are in world space, and triangles are wound as seen there.
Part = namedtuple("Part", "positions normals texcoords colors triangles")


def cross(a, b):
    return [a[i - 2] * b[i - 1] - a[i - 1] * b[i - 2] for i in range(3)]


def read_ply(path):
    header, body = path.read_bytes().split(b"end_header\n", 1)
    lines = [line.split() for line in header.decode("ascii").splitlines()]
    counts = {line[1]: int(line[2]) for line in lines if line[0] == "element"}
    fields = [line[1:] for line in lines if line[0] == "property" and line[1] != "list"]
    codes = {"float": "f", "double": "d", "uchar": "B", "uint": "I"}
    layout = struct.Struct("<" + "".join(codes[kind] for kind, _ in fields))
    end = layout.size * counts["vertex"]
    rows = [dict(zip((name for _, name in fields), values))
            for values in layout.iter_unpack(body[:end])]
    faces = [face[1:] for face in struct.iter_unpack("<B3I", body[end:])]
    assert len(faces) == counts.get("face", 0)
    parts = []
    for number in range(rows[-1].get("part", 0) + 1):
        own = [i for i, row in enumerate(rows) if row.get("part", 0) == number]
        columns = [[tuple(rows[i].get(name) for name in names.split()) for i in own]
                   for names in ("x y z", "nx ny nz", "s t", "red green blue alpha")]
        parts.append(Part(*columns, [tuple(i - own[0] for i in face) for face in faces
                                     if own[0] <= face[0] <= own[-1]]))
    return parts


def glb_chunks(path):
    data = path.read_bytes()
    length = struct.unpack_from("<I", data, 12)[0]
    return json.loads(data[20:20 + length]), data[28 + length:]


def rotate(quaternion, v):
    *axis, w = quaternion
    twice = [2 * x for x in cross(axis, v)]
    return [a + w * b + c for a, b, c in zip(v, twice, cross(axis, twice))]


def read_glb(path):
    document, binary = glb_chunks(path)

    def array(index):
        if index is None:
            return []
        accessor = document["accessors"][index]
        view = document["bufferViews"][accessor["bufferView"]]
        layout = {"SCALAR": "<3I", "VEC2": "<2f", "VEC3": "<3f", "VEC4": "<4f"}[accessor["type"]]
        return list(struct.iter_unpack(layout, binary[view["byteOffset"]:][:view["byteLength"]]))

    def part(node):
        primitive, = document["meshes"][node["mesh"]]["primitives"]
        positions, normals, texcoords, colors = (
            array(primitive["attributes"].get(name))
            for name in ("POSITION", "NORMAL", "TEXCOORD_0", "COLOR_0"))
        scale, turn = node.get("scale", [1, 1, 1]), node.get("rotation", [0, 0, 0, 1])
        shift = node.get("translation", [0, 0, 0])
        step = -1 if scale[0] * scale[1] * scale[2] < 0 else 1
        return Part(
            [[a + b for a, b in zip(shift, rotate(turn, [x * s for x, s in zip(p, scale)]))]
             for p in positions],
            [rotate(turn, [x / s for x, s in zip(n, scale)]) for n in normals],
            [(u, 1 - v) for u, v in texcoords], colors,
            [triangle[::step] for triangle in array(primitive.get("indices"))])

    return [part(document["nodes"][index]) for index in document["scenes"][0]["nodes"]]
